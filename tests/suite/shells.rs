//! The display over embedded-io, embedded-io-async, a real pty and TCP.

use embassy_futures::{block_on, poll_once, yield_now};
use std::convert::Infallible;
use std::net::TcpListener;
use std::thread;
use std::time::Duration;
use topway::event::KeyDown;
use topway::port::{AsyncUart, Serial, Tcp, Uart};
use topway::*;
use topway_sim::{Options, SimPort, Simulator};

const WORD: N32Address = N32Address::at::<0x02_0000>();
const BITMAP: Bp1Address = Bp1Address::at::<0x04_0000>();

/// A UART that takes three bytes at a time, and whose async form yields before each step.
struct SlowUart {
    port: SimPort,
    received: Option<u8>,
}

impl SlowUart {
    fn new(module: &Simulator) -> Self {
        Self { port: module.port(), received: None }
    }

    fn has_byte(&mut self, timeout_ms: u32) -> bool {
        let mut byte = [0];
        self.received = self
            .received
            .or_else(|| (Port::read(&mut self.port, &mut byte, timeout_ms).unwrap() == 1).then_some(byte[0]));
        self.received.is_some()
    }
}

impl embedded_io::ErrorType for SlowUart {
    type Error = Infallible;
}

impl embedded_io::ReadReady for SlowUart {
    fn read_ready(&mut self) -> Result<bool, Infallible> {
        Ok(self.has_byte(1))
    }
}

impl embedded_io::Read for SlowUart {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Infallible> {
        buffer[0] = self.received.take().expect("a read that would block");
        Ok(1)
    }
}

impl embedded_io::Write for SlowUart {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Infallible> {
        let len = bytes.len().min(3);
        Port::write(&mut self.port, &bytes[..len]).unwrap();
        Ok(len)
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

impl embedded_io_async::Read for SlowUart {
    async fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Infallible> {
        while !self.has_byte(0) {
            yield_now().await;
        }
        embedded_io::Read::read(self, buffer)
    }
}

impl embedded_io_async::Write for SlowUart {
    async fn write(&mut self, bytes: &[u8]) -> Result<usize, Infallible> {
        yield_now().await;
        embedded_io::Write::write(self, bytes)
    }

    async fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

struct VirtualDelay(Simulator);

impl embedded_hal_async::delay::DelayNs for VirtualDelay {
    async fn delay_ns(&mut self, ns: u32) {
        for _ in 0..ns.div_ceil(1_000_000) {
            self.0.sleep(Duration::from_millis(1));
            yield_now().await;
        }
    }
}

fn paced() -> Simulator {
    let mut options = Options::default();
    (options.baud, options.strict_baud, options.packet_timeout) = (Some(115_200), true, None);
    Simulator::new(options).unwrap()
}

#[test]
fn a_display_works_over_embedded_io_and_follows_a_baud_change() {
    let module = paced();
    let uart = Uart::new(SlowUart::new(&module), || module.now().as_millis() as u32);
    let mut display =
        Display::new(uart.on_baud_change(|uart, baud| Port::set_baud(&mut uart.port, baud).unwrap()), Config::new());
    display.send(command::SetSysConfig::new(Baud::B9600, true, TouchReport::Key)).unwrap();
    display.set(WORD, -7).unwrap();
    assert_eq!((display.get(WORD), module.panel().baud), (Ok(-7), 9600));
}

#[test]
fn a_future_dropped_at_any_point_leaves_the_link_usable() {
    let bitmap: Vec<u8> = (1..40).collect();
    for acks in [Acks::Auto, Acks::On] {
        for polls in 0..60 {
            let module = paced();
            let uart = AsyncUart::new(SlowUart::new(&module), VirtualDelay(module.clone()), || {
                module.now().as_millis() as u32
            });
            let mut display = AsyncDisplay::new(uart, Config::new().acks(acks));
            module.inject(KeyDown { page: 1, key: 4 }).unwrap();
            let mut work = Box::pin(async {
                display.set(WORD, 0x0102_0304).await?;
                display.get(WORD).await?;
                display.set_bitmap(BITMAP, &bitmap).await
            });
            let _ = (0..polls).find(|_| poll_once(work.as_mut()).is_ready());
            drop(work);

            block_on(async {
                let other = WORD.offset(1).unwrap();
                assert_eq!(display.get(other).await, Ok(0), "after {polls} polls");
                assert_eq!((display.set(other, 5).await, module.get(other)), (Ok(()), 5));
                assert!(
                    [0, 0x0102_0304].contains(&module.get(WORD)),
                    "a write that was cut must not land as another value"
                );
                assert_eq!(display.next_event(0).await, Ok(Some(KeyDown { page: 1, key: 4 }.into())));
            });
        }
    }
}

/// Every byte value crosses in both directions, so a tty that is not raw would show.
fn exchange_over(module: &Simulator, port: impl Port<Error = std::io::Error>) {
    let mut display = Display::new(port, Config::new().timeout_ms(10_000));
    let (all_bytes, mut read): (Vec<u8>, _) = ((0..=255).cycle().take(3000).collect(), vec![0; 3000]);
    display.write_flash(Address::at::<0>(), &all_bytes).unwrap();
    module.inject(KeyDown { page: 0x11, key: 0x13 }).unwrap();
    display.read_flash(Address::at::<0>(), &mut read).unwrap();
    assert!(read == all_bytes);
    assert_eq!(display.next_event(0).unwrap(), Some(KeyDown { page: 0x11, key: 0x13 }.into()));
    display.set_bitmap(BITMAP, &[0x0D; 98_304]).unwrap();
    assert_eq!(module.get_bytes(BITMAP.offset(98_303).unwrap(), 2), [0x0D, 0]);
}

#[test]
#[cfg_attr(not(unix), ignore = "ptys are for Unix")]
fn one_client_after_another_works_over_a_real_pty() {
    #[cfg(unix)]
    {
        let (module, pty) = (Simulator::new(Options::default()).unwrap(), topway_sim::Pty::open().unwrap());
        let (server, path) = (module.clone(), pty.path());
        thread::spawn(move || server.serve_pty(pty));
        for _ in 0..2 {
            let port = Serial::open(&path, 57_600).unwrap();
            assert_eq!(port.baud(), Some(57_600));
            assert_eq!(Serial::open(&path, 57_600).unwrap_err().kind(), std::io::ErrorKind::ResourceBusy);
            exchange_over(&module, port);
        }
    }
}

#[test]
fn one_client_after_another_works_over_tcp() {
    let (module, listener) = (Simulator::new(Options::default()).unwrap(), TcpListener::bind("127.0.0.1:0").unwrap());
    let (server, address) = (module.clone(), listener.local_addr().unwrap());
    thread::spawn(move || server.serve_tcp(&listener));
    for _ in 0..2 {
        exchange_over(&module, Tcp::connect(address).unwrap());
        // A client that leaves in mid-bitmap must not spoil things for the next.
        Tcp::connect(address).unwrap().write(b"\xAA\x4B\x00\x04\x00\x00\x00\x00\x10\x00\xCC\x33\xC3\x3C\x01").unwrap();
    }
}

#[test]
fn a_peer_that_closes_is_an_error_of_the_port() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let mut display =
        Display::new(Tcp::connect(listener.local_addr().unwrap()).unwrap(), Config::new().timeout_ms(10_000));
    drop(listener.accept());
    assert!(matches!(display.get(WORD), Err(LinkError::Port(_))));
}

/// Once it is written to, it has `answer` ready, and a second passes at each read. Then it fails, or babbles.
struct Backlogged {
    answer: Vec<u8>,
    babbles: bool,
    now: u32,
}

impl Port for Backlogged {
    type Error = &'static str;

    fn read(&mut self, buffer: &mut [u8], _: u32) -> Result<usize, Self::Error> {
        if self.now == 0 {
            return Ok(0);
        }
        self.now += 1000;
        if self.answer.is_empty() {
            return if self.babbles { Ok(buffer.len()) } else { Err("closed") };
        }
        Ok(buffer.iter_mut().zip(self.answer.drain(..self.answer.len().min(16))).map(|(to, byte)| *to = byte).count())
    }

    fn write(&mut self, _: &[u8]) -> Result<(), Self::Error> {
        self.now = 1;
        Ok(())
    }

    fn now_ms(&mut self) -> u32 {
        self.now
    }

    fn set_baud(&mut self, _: u32) -> Result<(), Self::Error> {
        Ok(())
    }
}

#[test]
fn an_answer_behind_a_backlog_counts_but_endless_bytes_time_out() {
    let read =
        |answer, babbles| Display::new(Backlogged { answer, babbles, now: 0 }, Config::new().acks(Acks::Off)).get(WORD);
    for touches in 0..20 {
        let answer =
            [b"\xAA\x79\0\x01\x04\xCC\x33\xC3\x3C".repeat(touches), b"\xAA\x45\0\0\0\x07\xCC\x33\xC3\x3C".into()];
        assert_eq!(read(answer.concat(), false), Ok(7));
    }
    assert!(matches!(read(Vec::new(), true), Err(LinkError::Timeout { heard: true, .. })));
}

/// Cannot tell its speed, as a TCP bridge cannot.
struct Bridge(SimPort);

impl Port for Bridge {
    type Error = std::io::Error;

    fn read(&mut self, buffer: &mut [u8], timeout_ms: u32) -> std::io::Result<usize> {
        Port::read(&mut self.0, buffer, timeout_ms)
    }

    fn write(&mut self, bytes: &[u8]) -> std::io::Result<()> {
        Port::write(&mut self.0, bytes)
    }

    fn now_ms(&mut self) -> u32 {
        Port::now_ms(&mut self.0)
    }

    fn set_baud(&mut self, _: u32) -> std::io::Result<()> {
        Ok(())
    }
}

#[test]
fn settling_leaves_nothing_of_a_late_reply_for_the_next_link() {
    let mut options = Options::default();
    options.baud = Some(1200);
    let (module, config) = (Simulator::new(options).unwrap(), Config::new().acks(Acks::On));
    let (long, empty) = (StrAddress::at::<0>(), StrAddress::at::<0x80>());
    let mut patient = Display::new(module.port(), config);
    patient.set_text(long, "x".repeat(127).as_str()).unwrap();
    assert_eq!(patient.get_text(long).unwrap().as_bytes().len(), 127, "the port tells its speed");
    // Not knowing the line's speed, this link gives up before the reply is over.
    let mut hasty = Display::new(Bridge(module.port()), config);
    assert!(matches!(hasty.get_text(long), Err(LinkError::Timeout { .. })));
    hasty.settle().unwrap();
    let mut next = Display::new(module.port(), config);
    assert_eq!(next.get_text(empty).unwrap().as_bytes(), b"");
    assert_eq!(next.stats().dropped_bytes, 0);
}
