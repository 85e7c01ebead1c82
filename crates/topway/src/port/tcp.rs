use super::stream::{WRITE_SLICE, bytes_or_none, write_all};
use crate::Port;
use std::io::{self, Read};
use std::net::{TcpStream, ToSocketAddrs};
use std::time::{Duration, Instant};

/// A module with Ethernet, or a serial server.
#[derive(Debug)]
pub struct Tcp {
    stream: TcpStream,
    opened: Instant,
}

impl Tcp {
    /// Connects to `HOST:PORT`, giving each of its addresses five seconds.
    pub fn connect(address: impl ToSocketAddrs) -> io::Result<Self> {
        let mut connected = Err(io::Error::new(io::ErrorKind::NotFound, "the host has no address"));
        for address in address.to_socket_addrs()? {
            connected = connected.or_else(|_| TcpStream::connect_timeout(&address, Duration::from_secs(5)));
        }
        Self::new(connected?)
    }

    /// Takes over a connection.
    pub fn new(stream: TcpStream) -> io::Result<Self> {
        stream.set_nodelay(true)?;
        stream.set_write_timeout(Some(WRITE_SLICE))?;
        Ok(Self { stream, opened: Instant::now() })
    }
}

impl Port for Tcp {
    type Error = io::Error;

    fn read(&mut self, buffer: &mut [u8], timeout_ms: u32) -> io::Result<usize> {
        if timeout_ms != 0 {
            self.stream.set_read_timeout(Some(Duration::from_millis(timeout_ms.into())))?;
            return bytes_or_none(self.stream.read(buffer));
        }
        self.stream.set_nonblocking(true)?;
        let read = bytes_or_none(self.stream.read(buffer));
        self.stream.set_nonblocking(false).and(read)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.write_while(bytes, &mut || Ok(()))
    }

    fn write_while(&mut self, bytes: &[u8], go_on: &mut dyn FnMut() -> io::Result<()>) -> io::Result<()> {
        write_all(&mut self.stream, bytes, go_on)
    }

    fn now_ms(&mut self) -> u32 {
        self.opened.elapsed().as_millis() as u32
    }

    fn set_baud(&mut self, _: u32) -> io::Result<()> {
        Ok(())
    }
}

/// Closing with unread input resets the connection, which can cost the module the last writes.
impl Drop for Tcp {
    fn drop(&mut self) {
        const MOST_READS: usize = 64;
        let _ = (0..MOST_READS).find(|_| !matches!(Port::read(self, &mut [0; 4096], 0), Ok(1..)));
    }
}
