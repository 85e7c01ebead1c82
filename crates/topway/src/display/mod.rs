//! Joins the link to a port. The macros in `shell` and `helpers` generate both the blocking and the async display.

mod helpers;
mod port;
mod queue;
mod shell;

pub use port::{AsyncPort, Port};

use crate::batch::Batch;
use crate::link::Core;
use crate::{Config, LinkError, MAX_EVENT_LEN, MAX_RESPONSE_LEN, Stats};
use queue::EventQueue;

/// Bytes taken from the port at a time.
const STAGING_LEN: usize = if cfg!(small) { 16 } else { 512 };
/// Room for about 70 touches on a microcontroller, and 9,000 on a host.
const DEFAULT_EVENTS_LEN: usize = if cfg!(any(target_os = "none", target_os = "espidf")) { 512 } else { 64 * 1024 };

/// A display without its port.
struct State<const RX: usize, const EVENTS: usize> {
    core: Core,
    buffer: [u8; RX],
    events: EventQueue<EVENTS>,
    /// `staging[unread]` came from the port and has not reached the link.
    staging: [u8; STAGING_LEN],
    unread: core::ops::Range<usize>,
}

impl<const RX: usize, const EVENTS: usize> State<RX, EVENTS> {
    /// Hands the staged bytes to `work`, and keeps those that it leaves.
    fn feed<T>(&mut self, work: impl FnOnce(&mut Core, &mut [u8], &mut &[u8]) -> T) -> T {
        let mut input = self.staging.get(self.unread.clone()).unwrap_or_default();
        let result = work(&mut self.core, &mut self.buffer, &mut input);
        self.unread.start = self.unread.end - input.len();
        result
    }

    fn queue_event(&mut self) {
        let (code, params) = self.core.last_frame(&self.buffer);
        self.events.push(code, params);
    }
}

macro_rules! display {
    ($(#[$doc:meta])* $name:ident, $port:ident, [$($async:tt)?], [$($await:tt)*]) => {
        $(#[$doc])*
        ///
        /// It holds a receive buffer of `RX` bytes and an event queue of `EVENTS` bytes. A touch takes 7 bytes of the
        /// queue. The default `RX` holds any reply. With a smaller one, arrays and long transfers are read in smaller
        /// pieces.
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
                let (core, events) = (Core::new(config), EventQueue::NEW);
                Self { port, state: State { core, buffer: [0; RX], events, staging: [0; STAGING_LEN], unread: 0..0 } }
            }

            /// The current settings. See [`Link::config`](crate::Link::config).
            pub const fn config(&self) -> Config {
                self.state.core.config()
            }

            /// The link's counters.
            pub fn stats(&self) -> Stats {
                self.state.core.stats()
            }

            /// The port. The display never sees bytes that you read from it yourself.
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
                let (config, stats) = (self.config(), self.stats());
                f.debug_struct(stringify!($name)).field("config", &config).field("stats", &stats).finish_non_exhaustive()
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
    /// A module on an [`AsyncPort`]. You may drop any of its futures: the next call first resynchronises with the
    /// module.
    AsyncDisplay, AsyncPort, [async], [.await]
}

impl<P: Port, const RX: usize, const EVENTS: usize> Display<P, RX, EVENTS> {
    /// [Settles](Self::settle) the line, waits until the port has delivered all that was written, and closes it.
    ///
    /// With acks off, a write succeeds as soon as the port has taken it, so only this call shows that the module has
    /// received it. Dropping a display also lets the port finish, but cannot report a failure.
    pub fn close(mut self) -> Result<(), LinkError<P::Error>> {
        finish(&mut self)
    }
}

/// Like [`Display::close`], but keeps the display, so that events that arrived during the call can still be read.
pub fn finish<P: Port, const RX: usize, const EVENTS: usize>(
    display: &mut Display<P, RX, EVENTS>,
) -> Result<(), LinkError<P::Error>> {
    let must_deliver = display.state.core.has_unconfirmed_writes();
    if display.state.core.can_confirm_writes() {
        display.state.core.assume_backlog(display.port.longest_delivery_ms(), display.port.now_ms());
    }
    // A late answer matters only on a serial line, where the next program to open the port would receive it.
    let settled = if must_deliver || display.port.baud().is_some() { display.settle() } else { Ok(()) };
    match (settled, display.port.finish(&mut || Ok(()))) {
        _ if !must_deliver => Ok(()),
        // If the module has ever answered, only its answer confirms the writes.
        (Err(LinkError::Port(_)), Ok(true)) if !display.state.core.has_replied() => Ok(()),
        (settled, finished) => settled.and(finished.map(drop).map_err(LinkError::Port)),
    }
}

/// Whether a write has succeeded that the module is not known to have read.
pub fn has_unconfirmed_writes<P>(display: &Display<P>) -> bool {
    display.state.core.has_unconfirmed_writes()
}

/// Call it after a successful [`finish`]. True if the writes are unconfirmed because the module has never answered.
pub fn may_be_one_way<P>(display: &Display<P>) -> bool {
    display.state.core.can_confirm_writes()
}

/// Runs a batch that another topway crate has made.
pub fn run_batch<P: Port>(display: &mut Display<P>, batch: &mut impl Batch) -> Result<(), LinkError<P::Error>> {
    display.run_batch(batch)
}
