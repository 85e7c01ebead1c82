//! A virtual TOPWAY Smart LCD, for developing and testing without hardware.
//!
//! It follows the manuals, and the facts from real projects that the spec records. It has not been compared with a real
//! module.
//! With the feature `screen`, a `Screen` runs an editor project on it.
//!
//! ```
//! use topway::{event::KeyDown, Config, Display, Event, N16Address};
//! use topway_sim::{Options, Simulator};
//!
//! const LEVEL: N16Address = N16Address::at::<0x08_0000>();
//!
//! let module = Simulator::new(Options::default())?;
//! let mut display = Display::new(module.port(), Config::new());
//! display.set(LEVEL, -2)?;
//! assert_eq!(module.get(LEVEL), -2);
//!
//! module.inject(KeyDown { page: 1, key: 4 })?;
//! assert_eq!(display.next_event(100)?, Some(Event::KeyDown(KeyDown { page: 1, key: 4 })));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod internal;
mod line;
mod module;
mod options;
mod port;
#[cfg(unix)]
mod pty;
#[cfg(feature = "screen")]
mod screen;
mod serve;
mod simulator;
mod world;

#[cfg(feature = "screen")]
pub use module::Problem;
pub use module::{Colors, Panel};
pub use options::{AckOrder, Clock, EditEvents, Faults, Options};
pub use port::SimPort;
#[cfg(unix)]
pub use pty::Pty;
pub use simulator::Simulator;
#[cfg(feature = "screen")]
pub use {
    screen::{Screen, ScreenError},
    topway_screen::{Image, Mismatch},
};
