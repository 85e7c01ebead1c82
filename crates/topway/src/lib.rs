//! Drive a TOPWAY Smart LCD over its serial protocol, V5.04 or V6.12.
//!
//! The crate needs no allocator, has no unsafe code, and does not panic on any input.
//! Nothing in it has been tried on hardware.
//!
//! On a PC, start with the `panel` module: you set variables, and the screen stays right.
//!
//! A [`Display`] or an [`AsyncDisplay`] sends each [`command`] over a [`port`], and returns its typed reply and every
//! [`Event`]. Both are built on the [`Link`], which does no I/O. A [`Plan`] or a [`Shadow`] updates many variables with
//! the fewest bytes. You can also encode and decode frames without a link:
//!
//! ```
//! use topway::{command, Decoder, Encode, Event, Framing, Item, N16Address, Response};
//!
//! // A misaligned or out-of-range constant does not compile.
//! const TEMPERATURE: N16Address = N16Address::at::<0x08_0000>();
//!
//! let mut buffer = [0; command::N16Write::MAX_LEN];
//! let bytes = command::N16Write::new(TEMPERATURE, -2).encode(Framing::Basic, &mut buffer)?;
//! assert_eq!(bytes, b"\xAA\x3D\x00\x08\x00\x00\xFF\xFE\xCC\x33\xC3\x3C");
//!
//! let mut decoder = Decoder::from_module(Framing::Basic, [0; topway::MAX_EVENT_LEN]);
//! let mut received: &[u8] = b"\xAA\x79\x00\x01\x04\xCC\x33\xC3\x3C";
//! while let Some(item) = decoder.decode(&mut received) {
//!     if let Item::Message(Response::Event(Event::KeyDown(press))) = item {
//!         assert_eq!((press.page, press.key), (1, 4));
//!     }
//! }
//! # Ok::<(), topway::Error>(())
//! ```
//!
//! # Features
//!
//! None is on by default.
//!
//! | Feature | Adds |
//! | --- | --- |
//! | `std` | `port::Tcp` and `Encode::to_vec` |
//! | `serial` | `std`, `port::Serial` for a host's serial ports, and the `panel` |
//! | `embedded-io` | `port::Uart`, for a blocking UART |
//! | `embedded-io-async` | `port::AsyncUart`; with `embedded-io`, `port::Polled` |
//! | `serde` | `Serialize` and a validating `Deserialize` for messages. Text, data and arrays borrow, so deserialising them needs a zero-copy format, such as postcard |
//! | `defmt` | `defmt::Format` for messages and errors |
//! | `small` | The smaller, slower code that bare-metal targets always get. Behaviour is the same |

#![no_std]
#![forbid(unsafe_code)]
#![deny(clippy::panic, clippy::unwrap_used, clippy::expect_used, clippy::indexing_slicing, clippy::unreachable)]

#[cfg(feature = "std")]
extern crate std;

mod address;
mod batch;
pub mod bp1;
mod bytes;
mod check;
mod color;
mod crc;
mod decode;
mod dialect;
mod display;
mod encode;
mod error;
mod format;
mod link;
mod number_space;
#[cfg(feature = "serial")]
pub mod panel;
/// The panel needs the feature `serial`.
#[cfg(not(feature = "serial"))]
pub mod panel {
    pub use crate::format::Format;
}
mod plan;
pub mod port;
mod raw;
mod request;
mod text;
mod values;

mod generated {
    include!(concat!(env!("OUT_DIR"), "/generated.rs"));
}

pub use address::{Address, Space};
pub use color::Color;
pub use decode::{Decoder, FromHost, FromModule, Item, Response, Sender, SkipReason};
pub use dialect::Dialect;
pub use display::{AsyncDisplay, AsyncPort, Display, Port};
pub use encode::{Encode, Frame, FrameBytes};
pub use error::{Error, Limit};
pub use generated::public::*;
pub use link::{Acks, Config, Echo, Link, LinkError, Stats, Step};
pub use number_space::NumberSpace;
pub use plan::{Change, Flush, PLAN_SCRATCH_LEN, Plan, PlannedWrite, Reading, Shadow, Slot};
pub use raw::{Raw, RawQuery};
pub use request::Request;
pub use text::Text;
pub use values::{Number, Value, Values};

/// For the other topway crates, which are released together with this one. Not public API.
#[doc(hidden)]
pub mod internal {
    pub use crate::batch::{Batch, Next, Outbound, Pipeline, transfer};
    pub use crate::decode::{Front, Kind, Stream, front, parse};
    pub use crate::display::{finish, has_unconfirmed_writes, may_be_one_way, run_batch};
    pub use crate::encode::{Parts, Payload, SCRATCH_LEN, fill_piece, native_swap};
    pub use crate::generated::wire::*;
    pub use crate::link::{Action, Core, Drain, Heard, Outcome, RequestInfo, StartError};
    pub use crate::plan::{Entry, FlushBatch, Mark, ReadBatch, Role, UpdateBatch, shadow_reboots, slot_with_storage};
    #[cfg(all(unix, feature = "serial"))]
    pub use crate::port::serial::terminal::{read_terminal, write_terminal};
    pub use crate::request::{Answer, ReplyRules};
}

mod sealed {
    #[allow(unreachable_pub, reason = "unreachable on purpose")]
    pub trait Sealed {}
}
