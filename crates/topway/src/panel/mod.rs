//! Keeps a screen equal to your variables, through restarts, noise, edits and a port that comes and goes.
//!
//! ```no_run
//! use std::time::Duration;
//! use topway::N16Address;
//! use topway::panel::{Event, Format, Options, Panel};
//!
//! let panel = Panel::open("COM3", Options::default())?; // also with no adapter plugged in
//! let temperature = panel.number(N16Address::at::<0x08_0000>(), Format::SHOWN.decimals(1))?;
//! let set_point = panel.number(N16Address::at::<0x08_0002>(), Format::EDITABLE.decimals(1))?;
//! set_point.set(21);
//! loop {
//!     temperature.set(20.5);
//!     if let Some(Event::Edited { .. }) = panel.next_event(Duration::from_millis(200)) {
//!         println!("the set point is now {}", set_point.get());
//!     }
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod commands;
mod driver;
mod echo;
mod engine;
mod graph;
mod handles;
mod inbox;
#[doc(hidden)]
pub mod internal;
mod receiver;
mod store;
mod variable;

pub use crate::format::Format;
pub use handles::{Graph, Number, TextVariable};

use crate::event::{KeyDown, KeyRelease};
use crate::{Codepage, Command, Error, Framing, G16Address, N16Address, NumberAddress, Port, StrAddress};
use driver::{AnyPort, Driver, Shared};
use internal::{Kind, close_panel};
use std::boxed::Box;
use std::string::String;
use std::sync::Arc;
use std::time::Duration;
use std::{fmt, io};

/// The settings of a [`Panel`]. Start from the default, and change what you need.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The project's framing.
    pub framing: Framing,
    /// The baud rate, parity and flow control. Behind a TCP gateway, give the baud rate of its serial line.
    pub serial: crate::port::SerialOptions,
    /// An N16 variable that the project does not use. The panel notices a restart by it.
    pub marker: N16Address,
    /// It says where a text may be cut. With `None`, any byte above 0x80 may start a two-byte character.
    pub codepage: Option<Codepage>,
}

impl Default for Options {
    fn default() -> Self {
        let marker = N16Address::at::<{ crate::internal::MARKER_ADDRESS }>();
        Self { framing: Framing::default(), serial: Default::default(), marker, codepage: None }
    }
}

/// What a [`Panel`] tells your program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A key was pressed. It comes after the edits that were made before it.
    KeyDown(KeyDown),
    /// A key was released.
    KeyRelease(KeyRelease),
    /// The operator has changed an editable variable.
    #[non_exhaustive]
    Edited {
        /// The variable.
        address: u32,
    },
    /// A button was pressed. It comes after the edits that were made before it.
    #[non_exhaustive]
    Pressed {
        /// The button's variable.
        address: u32,
        /// What the key stored in it.
        value: i32,
    },
    /// The display answers, for the first time or again.
    Online,
    /// The display cannot be reached. It comes once, until the display is online again.
    #[non_exhaustive]
    Offline {
        /// Why, in plain words.
        reason: String,
    },
    /// The display has restarted. The panel restores the screen.
    Restarted,
    /// The oldest events were dropped, because you did not read them.
    #[non_exhaustive]
    EventsLost {
        /// How many.
        count: u32,
    },
}

/// Why a command was not queued, or why closing failed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PanelError {
    /// The command has a reply, is longer than a panel sends at once, or changes the baud rate. Use a `Display`.
    #[non_exhaustive]
    Unsuitable {
        /// The command's name.
        command: &'static str,
    },
    /// The display is online, but the program sends commands faster than the line can carry them.
    QueueFull,
    /// Some changes are not known to have arrived.
    #[non_exhaustive]
    Undelivered {
        /// Why, in plain words.
        reason: String,
    },
}

impl fmt::Display for PanelError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unsuitable { command } => {
                write!(f, "a panel cannot send this {command}: it has a reply, is too long, or changes the baud rate")
            }
            Self::QueueFull => f.write_str("too many commands wait for the display"),
            Self::Undelivered { reason } => write!(f, "some changes may not have reached the display: {reason}"),
        }
    }
}

impl std::error::Error for PanelError {}

/// A display that shows your variables. Only [`next_event`](Self::next_event) and closing wait.
///
/// Threads may share it. Dropping it closes it, but cannot report a failure.
pub struct Panel {
    shared: Arc<Shared>,
    driver: Driver,
}

impl Panel {
    /// Opens a serial port or `tcp://HOST:PORT` in a thread, and again whenever that fails. This call fails only if
    /// `name` can never be right, or if the thread cannot start.
    pub fn open(name: &str, options: Options) -> io::Result<Self> {
        let cannot_open =
            |name: &str, error: io::Error| io::Error::new(error.kind(), std::format!("cannot open {name}: {error}"));
        crate::port::tcp_address(name).map_err(|error| cannot_open(name, error))?;
        let name = String::from(name);
        Self::open_with(
            move || crate::port::open(&name, options.serial).map_err(|error| cannot_open(&name, error)),
            options,
        )
    }

    /// Like [`open`](Self::open), with your own way to open a port.
    ///
    /// A port with no [baud rate](Port::baud) is taken for a connection, and is replaced if it is silent for 3 s.
    pub fn open_with<P: Port<Error = io::Error> + Send + 'static>(
        mut open: impl FnMut() -> io::Result<P> + Send + 'static,
        options: Options,
    ) -> io::Result<Self> {
        let shared = Arc::new(Shared::new(options));
        let open = Box::new(move || Ok(Box::new(open()?) as AnyPort));
        Ok(Self { driver: Driver::spawn(shared.clone(), open)?, shared })
    }

    /// A panel with no thread, for tests on a virtual clock. It works only during [`next_event`](Self::next_event),
    /// [`run_for`](Self::run_for) and closing.
    pub fn stepped(port: impl Port<Error = io::Error> + Send + 'static, options: Options) -> Self {
        Self { shared: Arc::new(Shared::new(options)), driver: Driver::stepped(Box::new(port)) }
    }

    /// Adds a number, a colour or a float. Each of these calls fails if the address is taken.
    pub fn number(&self, address: impl Into<NumberAddress>, format: Format) -> Result<Number, Error> {
        self.add(address.into().get(), Kind::Number(format)).map(Number)
    }

    /// Adds a text of up to `length` bytes. Of `format`, only whether it is editable counts.
    pub fn text(&self, address: StrAddress, length: usize, format: Format) -> Result<TextVariable, Error> {
        self.add(address.get(), Kind::Text { length, is_editable: format.is_editable }).map(TextVariable)
    }

    /// Adds an N16 or N32 variable in which keys store a value other than 0. Each press is an [`Event::Pressed`].
    pub fn button(&self, address: impl Into<NumberAddress>) -> Result<(), Error> {
        self.add(address.into().get(), Kind::Button).map(drop)
    }

    /// Adds a graph.
    pub fn graph(&self, address: G16Address, points: u16) -> Result<Graph, Error> {
        self.add(address.get(), Kind::Graph { points }).map(Graph)
    }

    fn add(&self, address: u32, kind: Kind) -> Result<handles::Handle, Error> {
        self.shared.lock().store.add(address, kind)?;
        Ok(handles::Handle { shared: self.shared.clone(), address })
    }

    /// Shows a page. From then on, a restarted display goes back to the page that it last showed.
    pub fn show_page(&self, page: u16) -> Result<(), Error> {
        self.shared.lock().store.show_page(page)
    }

    /// The page that the display shows, or that you have just asked for. It is 0 until the display has answered.
    pub fn page(&self) -> u16 {
        self.shared.lock().store.page()
    }

    /// Queues a command. The last backlight, screen saver, touch sound, code page and element colours are sent again
    /// after each restart. Any other command is sent once. While the display is offline, only the newest 1,000 wait.
    pub fn send<'a>(&self, command: impl Into<Command<'a>>) -> Result<(), PanelError> {
        self.shared.lock().queue(command.into())
    }

    /// Whether the display answers.
    pub fn is_online(&self) -> bool {
        self.offline_reason().is_none()
    }

    /// Why the display cannot be reached, or `None` if it is online.
    pub fn offline_reason(&self) -> Option<String> {
        self.shared.lock().inbox.offline_reason.clone()
    }

    /// The oldest event, or `None` if none comes in time.
    pub fn next_event(&self, timeout: Duration) -> Option<Event> {
        self.driver.wait(&self.shared, timeout, |engine| engine.inbox.pop())
    }

    /// Lets time pass, and leaves the events in their queue.
    pub fn run_for(&self, time: Duration) {
        self.driver.wait(&self.shared, time, |_| None::<()>);
    }

    /// Sends what is unsent, and closes the port. It gives up after 3 s, or later if the display answers and there
    /// is much to send.
    pub fn close(self) -> Result<(), PanelError> {
        close_panel(&self, false, || true)
    }
}

impl Drop for Panel {
    fn drop(&mut self) {
        _ = close_panel(self, std::thread::panicking(), || true);
    }
}

impl fmt::Debug for Panel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Panel").field("offline_reason", &self.offline_reason()).finish_non_exhaustive()
    }
}
