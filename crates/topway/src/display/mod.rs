//! The link joined to a port. The blocking and the async form are made from one text, in `shell` and `helpers`.

mod helpers;
mod port;
mod queue;
mod shell;

pub use port::{AsyncPort, Port};

use crate::{Config, Link, MAX_EVENT_LEN, MAX_RESPONSE_LEN, Stats};
use queue::EventQueue;

/// Bytes taken from the port at a time.
const STAGING_LEN: usize = if cfg!(small) { 16 } else { 512 };
/// Room for about 70 touches on a microcontroller, and 9,000 on a host.
const DEFAULT_EVENTS_LEN: usize = if cfg!(any(target_os = "none", target_os = "espidf")) { 512 } else { 64 * 1024 };

/// All of a display but its port.
struct State<const RX: usize, const EVENTS: usize> {
    link: Link<[u8; RX]>,
    events: EventQueue<EVENTS>,
    /// `staging[unread]` came from the port and has not reached the link.
    staging: [u8; STAGING_LEN],
    unread: core::ops::Range<usize>,
    /// The bytes read in this request since the port was last empty.
    backlog: u16,
}

macro_rules! display {
    ($(#[$doc:meta])* $name:ident, $port:ident, [$($async:tt)?], [$($await:tt)*]) => {
        $(#[$doc])*
        ///
        /// It holds a receive buffer of `RX` bytes and an event queue of `EVENTS` bytes, in which a touch takes 7.
        /// The default `RX` holds any reply. With less, arrays and transfers go in smaller pieces.
        pub struct $name<P, const RX: usize = MAX_RESPONSE_LEN, const EVENTS: usize = DEFAULT_EVENTS_LEN> {
            port: P,
            state: State<RX, EVENTS>,
        }

        impl<P> $name<P> {
            /// A display on `port`. Nothing is sent until the first request.
            pub const fn new(port: P, config: Config) -> Self {
                Self::with_buffers(port, config)
            }
        }

        impl<P, const RX: usize, const EVENTS: usize> $name<P, RX, EVENTS> {
            /// As [`new`](Self::new), with buffers of your choice: `::<_, 140, 256>::with_buffers(…)`.
            /// Each must be at least [`MAX_EVENT_LEN`].
            pub const fn with_buffers(port: P, config: Config) -> Self {
                const { assert!(RX >= MAX_EVENT_LEN && EVENTS >= MAX_EVENT_LEN, "a buffer is too small for an event") };
                let link = Link::with_checked_buffer(config, [0; RX]);
                Self { port, state: State { link, events: EventQueue::NEW, staging: [0; STAGING_LEN], unread: 0..0, backlog: 0 } }
            }

            /// The settings now. See [`Link::config`].
            pub const fn config(&self) -> Config {
                self.state.link.config()
            }

            /// What the link has noticed so far.
            pub fn stats(&self) -> Stats {
                self.state.link.stats()
            }

            /// The port. Bytes that you read from it are lost to the display.
            pub fn port_mut(&mut self) -> &mut P {
                &mut self.port
            }

            /// Gives the port back.
            pub fn into_port(self) -> P {
                self.port
            }
        }

        impl<P, const RX: usize, const EVENTS: usize> core::fmt::Debug for $name<P, RX, EVENTS> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name)).field("link", &self.state.link).finish_non_exhaustive()
            }
        }

        shell::shell!($name, $port, [$($async)?], [$($await)*]);
        helpers::helpers!($name, $port, [$($async)?], [$($await)*]);
    };
}

display! {
    /// A module on a blocking [`Port`].
    Display, Port, [], []
}

display! {
    /// A module on an [`AsyncPort`]. Any of its futures may be dropped: the next call gets back in step first.
    AsyncDisplay, AsyncPort, [async], [.await]
}
