//! A serial device on Windows.

use super::failures::{gone, in_use};
use super::options::SerialOptions;
use super::whole_write::write_in_pieces;
use serialport::{COMPort, SerialPort};
use std::io::{self, ErrorKind, Read, Write};
use std::time::Duration;

pub(super) struct Device {
    pub(super) port: COMPort,
    baud: u32,
}

impl Device {
    pub(super) fn has_marks(_: SerialOptions) -> bool {
        false
    }

    pub(super) fn open(path: &str, options: SerialOptions) -> io::Result<Self> {
        match options.builder(path).open_native() {
            Ok(mut port) => {
                raise_control_lines(&mut port);
                Ok(Self { port, baud: options.baud })
            }
            Err(_) if is_in_use(path) => Err(in_use()),
            Err(error) => Err(error.into()),
        }
    }

    pub(super) fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        // Windows applies all settings again. That lowers DTR and RTS for a moment, which restarts some boards.
        if baud != self.baud {
            self.port.set_baud_rate(baud)?;
            raise_control_lines(&mut self.port);
            self.baud = baud;
        }
        Ok(())
    }

    pub(super) fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        // Windows does not define a timeout of 0 together with the other timeouts that serialport sets.
        if timeout.is_zero() && self.port.bytes_to_read().map_err(gone)? == 0 {
            return Err(ErrorKind::TimedOut.into());
        }
        self.port.set_timeout(timeout.max(Duration::from_millis(1))).map_err(gone)?;
        self.port.read(buffer).map_err(gone)
    }

    /// A write cannot be paused and resumed safely here, so `go_on` is not called.
    pub(super) fn write(&mut self, bytes: &[u8], _go_on: &mut dyn FnMut() -> io::Result<()>) -> io::Result<()> {
        write_in_pieces(bytes, self.baud, |piece, timeout| {
            self.port.set_timeout(timeout).map_err(gone)?;
            self.port.write(piece).map_err(gone)
        })
    }

    pub(super) fn unlock(&mut self) {}
}

/// Linux raises both when it opens a port, and boards with native USB send nothing until DTR is up.
///
/// DTR goes first, because RTS alone resets an ESP32 or an ESP8266. A port without these lines is no error.
fn raise_control_lines(port: &mut COMPort) {
    _ = port.write_data_terminal_ready(true);
    _ = port.write_request_to_send(true);
}

/// serialport gives the same kind of error for a port that is in use and for one that does not exist.
fn is_in_use(path: &str) -> bool {
    use std::os::windows::fs::OpenOptionsExt;
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    let path = std::format!("{}{path}", if path.starts_with('\\') { "" } else { r"\\.\" });
    let opened = std::fs::File::options().read(true).write(true).share_mode(0).open(path);
    matches!(opened.map_err(|error| error.raw_os_error()), Err(Some(ACCESS_DENIED | SHARING_VIOLATION)))
}
