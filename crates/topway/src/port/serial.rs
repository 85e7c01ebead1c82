use super::stream::{WRITE_SLICE, bytes_or_none, write_all};
use crate::{DEFAULT_BAUD, Port};
use std::boxed::Box;
use std::io;
use std::string::String;
use std::time::{Duration, Instant};
use std::vec::Vec;

/// The parity bit, which jumpers set on some modules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parity {
    /// None, as from the factory.
    #[default]
    None,
    /// Even.
    Even,
    /// Odd.
    Odd,
}

/// How the module holds the host back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FlowControl {
    /// It does not.
    #[default]
    None,
    /// The module's BUSY line is wired to the host's CTS.
    RtsCts,
    /// The bytes 0x11 and 0x13. The port then removes them from replies too, so use it with CRC framing only.
    XonXoff,
}

/// How to open a serial port. It is always raw, with 8 data bits and 1 stop bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SerialOptions {
    /// Bits a second.
    pub baud: u32,
    /// The parity bit.
    pub parity: Parity,
    /// Flow control.
    pub flow: FlowControl,
}

impl Default for SerialOptions {
    fn default() -> Self {
        Self { baud: DEFAULT_BAUD, parity: Parity::None, flow: FlowControl::None }
    }
}

/// A host's serial port.
pub struct Serial {
    port: Box<dyn serialport::SerialPort>,
    opened: Instant,
    baud: u32,
}

/// A serial port that this machine has.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct SerialInfo {
    /// What to open.
    pub path: String,
    /// What is known of it, such as a USB adapter's ids and name. It may be empty.
    pub description: String,
}

impl Serial {
    /// Opens a device such as `/dev/ttyUSB0` or `COM3`, at `baud` with no parity and no flow control.
    pub fn open(path: &str, baud: u32) -> io::Result<Self> {
        Self::open_with(path, SerialOptions { baud, ..SerialOptions::default() })
    }

    /// Opens a device with these options.
    pub fn open_with(path: &str, options: SerialOptions) -> io::Result<Self> {
        let builder = serialport::new(path, options.baud)
            .parity(match options.parity {
                Parity::None => serialport::Parity::None,
                Parity::Even => serialport::Parity::Even,
                Parity::Odd => serialport::Parity::Odd,
            })
            .flow_control(match options.flow {
                FlowControl::None => serialport::FlowControl::None,
                FlowControl::RtsCts => serialport::FlowControl::Hardware,
                FlowControl::XonXoff => serialport::FlowControl::Software,
            });
        // The terminal's own lock would outlive a killed client of a pty. The file lock that is taken with it does not.
        #[cfg(target_os = "linux")]
        let pty = std::fs::canonicalize(path).ok().filter(|path| path.starts_with("/dev/pts")).and_then(|path| {
            use rustix::fs::{Mode, OFlags};
            rustix::fs::open(path, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty()).ok()
        });
        let port = builder.open().map_err(|error| match error.kind() {
            // There the library uses this kind only for a port that is locked.
            serialport::ErrorKind::NoDevice if cfg!(unix) => {
                io::Error::new(io::ErrorKind::ResourceBusy, "it is in use; close the program that has it open")
            }
            _ => error.into(),
        });
        #[cfg(target_os = "linux")]
        pty.map(rustix::termios::ioctl_tiocnxcl).transpose()?;
        Ok(Self { port: port?, opened: Instant::now(), baud: options.baud })
    }

    /// The serial ports of this machine.
    pub fn list() -> io::Result<Vec<SerialInfo>> {
        // Without udev, the library insists on this folder, which some containers lack.
        if cfg!(target_os = "linux") && !std::path::Path::new("/sys/class/tty").is_dir() {
            return Ok(Vec::new());
        }
        let describe = |info: serialport::SerialPortInfo| SerialInfo {
            path: info.port_name,
            description: match info.port_type {
                serialport::SerialPortType::UsbPort(usb) => {
                    std::format!("USB {:04x}:{:04x} {}", usb.vid, usb.pid, usb.product.unwrap_or_default())
                }
                _ => String::new(),
            },
        };
        let mut ports: Vec<_> = serialport::available_ports()?.into_iter().map(describe).collect();
        ports.sort();
        Ok(ports)
    }
}

impl Port for Serial {
    type Error = io::Error;

    fn read(&mut self, buffer: &mut [u8], timeout_ms: u32) -> io::Result<usize> {
        self.port.set_timeout(Duration::from_millis(timeout_ms.min(i32::MAX as u32).into()))?;
        bytes_or_none(self.port.read(buffer))
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.write_while(bytes, &mut || Ok(()))
    }

    fn write_while(&mut self, bytes: &[u8], go_on: &mut dyn FnMut() -> io::Result<()>) -> io::Result<()> {
        // The timeout covers only the wait for some room, so a longer piece could block past it.
        const PIECE_LEN: usize = 128;
        self.port.set_timeout(WRITE_SLICE)?;
        bytes.chunks(PIECE_LEN).try_for_each(|piece| write_all(&mut self.port, piece, go_on))
    }

    fn now_ms(&mut self) -> u32 {
        self.opened.elapsed().as_millis() as u32
    }

    fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        self.port.set_baud_rate(baud)?;
        self.baud = baud;
        Ok(())
    }

    fn baud(&self) -> Option<u32> {
        Some(self.baud)
    }
}

impl core::fmt::Debug for Serial {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_tuple("Serial").field(&self.port.name()).finish()
    }
}
