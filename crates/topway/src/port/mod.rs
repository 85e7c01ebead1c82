//! Ready-made ports, each behind a feature.

#[cfg(feature = "embedded-io-async")]
mod async_uart;
#[cfg(any(feature = "embedded-io", feature = "embedded-io-async"))]
mod line_errors;
#[cfg(all(feature = "embedded-io", feature = "embedded-io-async"))]
mod polled;
#[cfg(feature = "serial")]
pub(crate) mod serial;
#[cfg(feature = "std")]
mod stream;
#[cfg(feature = "std")]
mod tcp;
#[cfg(feature = "embedded-io")]
mod uart;

#[cfg(feature = "embedded-io-async")]
pub use async_uart::AsyncUart;
#[cfg(all(feature = "embedded-io", feature = "embedded-io-async"))]
pub use polled::Polled;
#[cfg(feature = "serial")]
pub use serial::{FlowControl, Parity, Serial, SerialInfo, SerialOptions};
#[cfg(feature = "std")]
pub use tcp::Tcp;
#[cfg(feature = "embedded-io")]
pub use uart::Uart;

/// Opens `tcp://HOST:PORT`, or else the serial port of that name. The options apply only to a serial port.
#[cfg(feature = "serial")]
pub fn open(
    name: &str,
    options: SerialOptions,
) -> std::io::Result<std::boxed::Box<dyn crate::Port<Error = std::io::Error> + Send>> {
    use std::boxed::Box;
    Ok(match tcp_address(name)? {
        Some(address) => Box::new(Tcp::connect(address)?),
        None => Box::new(Serial::open_with(name, options)?),
    })
}

/// The `HOST:PORT` in `name`, or `None` if it names a serial port.
#[cfg(feature = "serial")]
pub(crate) fn tcp_address(name: &str) -> std::io::Result<Option<&str>> {
    let Some(address) = name.strip_prefix("tcp://").map(|address| address.trim_end_matches('/')) else {
        return Ok(None);
    };
    match address.rsplit_once(':') {
        Some((host, port)) if !host.is_empty() && port.parse::<u16>().is_ok() => Ok(Some(address)),
        _ => Err(std::io::Error::new(std::io::ErrorKind::InvalidInput, "not of the form tcp://HOST:PORT")),
    }
}
