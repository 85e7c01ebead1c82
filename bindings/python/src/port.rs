//! A port whose waits Ctrl-C can end.

use pyo3::prelude::*;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use topway::Port;

/// The longest time between two looks at Python's signals.
pub const SLICE: Duration = Duration::from_millis(50);

pub struct Interruptible {
    port: Box<dyn Port<Error = io::Error> + Send>,
    checked: Instant,
    /// What a signal's handler raised. The port fails until this is taken.
    pub raised: Option<PyErr>,
    /// Set by a signal's handler that closes the display in mid-request.
    is_closed: Arc<AtomicBool>,
}

impl Interruptible {
    pub fn new(port: Box<dyn Port<Error = io::Error> + Send>, is_closed: Arc<AtomicBool>) -> Self {
        Self { port, checked: Instant::now(), raised: None, is_closed }
    }

    fn check(&mut self) -> io::Result<()> {
        if self.raised.is_none() && self.checked.elapsed() >= SLICE {
            // A thread that outlives the interpreter cannot attach.
            self.raised = Python::try_attach(|py| py.check_signals().err()).flatten();
            self.checked = Instant::now();
        }
        if self.is_closed.load(Ordering::SeqCst) {
            return Err(io::Error::other("the display is closed"));
        }
        if self.raised.is_some() { Err(io::ErrorKind::Interrupted.into()) } else { Ok(()) }
    }
}

impl Port for Interruptible {
    type Error = io::Error;

    fn read(&mut self, buffer: &mut [u8], timeout_ms: u32) -> io::Result<usize> {
        self.check()?;
        self.port.read(buffer, timeout_ms.min(SLICE.as_millis() as u32))
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        // A bitmap takes seconds, so it is interrupted between pieces. An ordinary frame is one piece.
        bytes.chunks(256).try_for_each(|piece| self.check().and_then(|()| self.port.write(piece)))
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
}
