//! Ctrl-C as a request to stop, for actions that have something to finish.

use crate::failure::{Failure, Outcome};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{io, thread};

/// After Ctrl-C, a write gets at least this long.
const PATIENCE: Duration = Duration::from_secs(1);

static IS_CAUGHT: AtomicBool = AtomicBool::new(false);
static IS_REQUESTED: AtomicBool = AtomicBool::new(false);

/// From now on, Ctrl-C and the signals that end a program only set a flag.
pub(crate) fn catch() -> Outcome {
    IS_CAUGHT.store(true, Ordering::Relaxed);
    ctrlc::set_handler(|| IS_REQUESTED.store(true, Ordering::Relaxed)).map_err(Failure::about("cannot catch Ctrl-C"))
}

pub(crate) fn is_requested() -> bool {
    IS_REQUESTED.load(Ordering::Relaxed)
}

/// A write to a full pipe never looks at the flag. So it gets a thread of its own, which Ctrl-C can leave behind.
pub(crate) fn write(bytes: &[u8], write: fn(&[u8]) -> io::Result<()>) -> io::Result<()> {
    if !IS_CAUGHT.load(Ordering::Relaxed) || bytes.is_empty() {
        return write(bytes);
    }
    let (bytes, (done, result)) = (bytes.to_vec(), mpsc::channel());
    thread::Builder::new().spawn(move || done.send(write(&bytes)))?;
    loop {
        let was_requested = is_requested();
        match result.recv_timeout(PATIENCE) {
            Ok(written) => return written,
            Err(RecvTimeoutError::Timeout) if !was_requested => {}
            Err(_) => return Err(io::Error::other("nothing reads it")),
        }
    }
}
