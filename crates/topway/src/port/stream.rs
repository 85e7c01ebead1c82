//! Reading and writing a host's stream, without waiting for ever.

use std::io::{self, Error, ErrorKind, Write};
use std::time::{Duration, Instant};

/// The timeout that a stream must have for [`write_all`].
pub(super) const WRITE_SLICE: Duration = Duration::from_millis(50);
/// A write that makes no progress for this long fails, so that a stuck BUSY line or peer is no hang.
const WRITE_STALL: Duration = Duration::from_secs(10);

fn is_transient(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::WouldBlock | ErrorKind::Interrupted)
}

/// Takes a timeout or a signal for no bytes, and the end of the stream for an error.
pub(super) fn bytes_or_none(read: io::Result<usize>) -> io::Result<usize> {
    match read {
        Ok(0) => Err(Error::new(ErrorKind::UnexpectedEof, "the other end has closed")),
        Err(error) if is_transient(&error) => Ok(0),
        other => other,
    }
}

/// Calls `go_on` after each slice of time in which nothing could be written.
pub(super) fn write_all(
    stream: &mut impl Write,
    mut bytes: &[u8],
    go_on: &mut dyn FnMut() -> io::Result<()>,
) -> io::Result<()> {
    let mut last_progress = Instant::now();
    while !bytes.is_empty() {
        match stream.write(bytes).or_else(|error| if is_transient(&error) { Ok(0) } else { Err(error) })? {
            0 if last_progress.elapsed() < WRITE_STALL => go_on()?,
            0 => {
                let text = "nothing can be written; check the BUSY line and flow control";
                return Err(Error::new(ErrorKind::TimedOut, text));
            }
            len => (bytes, last_progress) = (bytes.get(len..).unwrap_or_default(), Instant::now()),
        }
    }
    Ok(())
}
