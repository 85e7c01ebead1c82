//! A port that stops waiting on Ctrl-C, when the display is closed, or when an asyncio task is cancelled.

use crate::errors::{Error, port_error};
use pyo3::prelude::*;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};
use topway::Port;
use topway::port::SerialOptions;

/// The longest time between two checks for Python's signals.
pub const SLICE: Duration = Duration::from_millis(50);

pub type HostPort = Box<dyn Port<Error = io::Error> + Send>;

pub fn check_signals() -> PyResult<()> {
    // A thread that outlives the interpreter cannot attach.
    Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()))
}

/// Call it without the GIL. A DNS lookup and a TCP connect cannot be interrupted, so they run in another thread.
pub fn open(name: &str, options: SerialOptions) -> PyResult<HostPort> {
    let ((sender, receiver), owned) = (mpsc::channel(), name.to_owned());
    thread::Builder::new().spawn(move || drop(sender.send(topway::port::open(&owned, options))))?;
    loop {
        match receiver.recv_timeout(SLICE) {
            Ok(opened) => return opened.map_err(|error| port_error(format!("cannot open {name}: {error}"), &error)),
            Err(RecvTimeoutError::Timeout) => check_signals()?,
            Err(RecvTimeoutError::Disconnected) => return Err(Error::new_err(format!("cannot open {name}"))),
        }
    }
}

struct Watch {
    /// When Python's signal handlers last had a chance to run. `None` if they must wait until the call is over.
    checked: Option<Instant>,
    /// What a signal handler raised, or the error for a cancelled call. The port fails until this is taken.
    raised: Option<PyErr>,
    /// Set by a thread or a signal handler that closes the display during a request.
    is_closed: Arc<AtomicBool>,
    /// Set when the asyncio task that made the request is cancelled.
    is_cancelled: Arc<AtomicBool>,
}

impl Watch {
    fn check(&mut self) -> io::Result<()> {
        if self.raised.is_none() && self.checked.is_some_and(|checked| checked.elapsed() >= SLICE) {
            (self.raised, self.checked) = (check_signals().err(), Some(Instant::now()));
        }
        if self.is_closed.load(Ordering::SeqCst) {
            return Err(io::Error::other("the display is closed"));
        }
        if self.raised.is_some() { Err(io::ErrorKind::Interrupted.into()) } else { Ok(()) }
    }
}

pub struct Interruptible {
    port: HostPort,
    watch: Watch,
}

impl Interruptible {
    pub fn new(port: HostPort, is_closed: Arc<AtomicBool>, is_cancelled: Arc<AtomicBool>) -> Self {
        Self { port, watch: Watch { checked: None, raised: None, is_closed, is_cancelled } }
    }

    /// A handler that runs during a call cannot use the display. So it does only if the call has taken long.
    pub fn begin_call(&mut self) {
        self.watch.checked = Some(Instant::now());
    }

    /// For a call that is known to be short.
    pub fn defer_signals(&mut self) {
        self.watch.checked = None;
    }

    /// Lets `close` make its last request, after the display is marked as closed.
    pub fn ignore_closing(&mut self) {
        (self.watch.is_closed, self.watch.is_cancelled) = Default::default();
    }

    pub fn take_raised(&mut self) -> Option<PyErr> {
        self.watch.raised.take()
    }
}

impl Port for Interruptible {
    type Error = io::Error;

    fn read(&mut self, buffer: &mut [u8], timeout_ms: u32) -> io::Result<usize> {
        // Cancelling stops a read but not a write, so that the module gets whole frames.
        if self.watch.is_cancelled.load(Ordering::SeqCst) {
            self.watch.raised.get_or_insert_with(|| Error::new_err("the call was cancelled"));
        }
        self.watch.check()?;
        self.port.read(buffer, timeout_ms.min(SLICE.as_millis() as u32))
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        // A bitmap takes seconds, so check for Ctrl-C between its pieces. An ordinary frame is one piece.
        bytes.chunks(256).try_for_each(|piece| {
            self.watch.check()?;
            self.port.write_while(piece, &mut || self.watch.check())
        })
    }

    fn now_ms(&mut self) -> u32 {
        self.port.now_ms()
    }

    fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        self.port.set_baud(baud)
    }

    fn baud(&self) -> Option<u32> {
        self.port.baud()
    }

    fn take_damage(&mut self) -> bool {
        self.port.take_damage()
    }

    fn mark_delivered(&mut self) {
        self.port.mark_delivered();
    }

    fn longest_delivery_ms(&self) -> u32 {
        self.port.longest_delivery_ms()
    }

    fn finish(&mut self, _: &mut dyn FnMut() -> io::Result<()>) -> io::Result<bool> {
        self.port.finish(&mut || self.watch.check())
    }
}

/// Frees the port without waiting: a normal close has waited already. Closing the handle is not enough, because a
/// child process may have a copy of it.
impl Drop for Interruptible {
    fn drop(&mut self) {
        self.port.mark_delivered();
        _ = self.port.finish(&mut || Ok(()));
    }
}
