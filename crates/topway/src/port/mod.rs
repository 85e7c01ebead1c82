//! Ready-made ports, each behind a feature.

#[cfg(feature = "embedded-io-async")]
mod async_uart;
#[cfg(feature = "serial")]
mod serial;
#[cfg(feature = "std")]
mod tcp;
#[cfg(feature = "embedded-io")]
mod uart;

#[cfg(feature = "embedded-io-async")]
pub use async_uart::AsyncUart;
#[cfg(feature = "serial")]
pub use serial::{FlowControl, Parity, Serial, SerialOptions};
#[cfg(feature = "std")]
pub use tcp::Tcp;
#[cfg(feature = "embedded-io")]
pub use uart::Uart;

/// A write that makes no progress for this long fails, so that a stuck BUSY line or peer is no hang.
#[cfg(feature = "std")]
const WRITE_STALL: core::time::Duration = core::time::Duration::from_secs(10);

/// Takes a timeout or a signal for no bytes, and the end of the stream for an error.
#[cfg(feature = "std")]
fn bytes_or_none(read: std::io::Result<usize>) -> std::io::Result<usize> {
    use std::io::{Error, ErrorKind};
    match read {
        Ok(0) => Err(Error::new(ErrorKind::UnexpectedEof, "the other end has closed")),
        Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
            Ok(0)
        }
        other => other,
    }
}
