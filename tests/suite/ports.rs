//! What goes wrong in real ports: UART errors, flow control, closing, and peers that go away.

use embedded_io::ErrorKind;
use std::collections::VecDeque;
use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::thread;
use std::time::Duration;
use topway::event::KeyDown;
use topway::port::{Polled, Tcp, Uart};
use topway::*;
use topway_sim::{Options, Simulator};
use topway_tests::wire::unhex;

const LEVEL: N16Address = N16Address::at::<0x08_0000>();
const NAME: StrAddress = StrAddress::at::<0x80>();

/// Each write gets the next answer, in which `E` is an error that is reported once.
#[derive(Default)]
struct FaultyUart {
    answers: VecDeque<&'static str>,
    received: VecDeque<Result<u8, ErrorKind>>,
    /// As embassy-rp's `BufferedUart`: `read_ready` does not see an error, and nothing is received behind one.
    hides_errors: bool,
}

impl embedded_io::ErrorType for FaultyUart {
    type Error = ErrorKind;
}

impl embedded_io::ReadReady for FaultyUart {
    fn read_ready(&mut self) -> Result<bool, ErrorKind> {
        Ok(self.received.front().is_some_and(|next| next.is_ok() || !self.hides_errors))
    }
}

impl embedded_io::Read for FaultyUart {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        buffer[0] = self.received.pop_front().expect("a read that would block")?;
        Ok(1)
    }
}

impl embedded_io_async::Read for FaultyUart {
    async fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        while self.received.is_empty() {
            embassy_futures::yield_now().await;
        }
        embedded_io::Read::read(self, buffer)
    }
}

impl embedded_io::Write for FaultyUart {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        for word in self.answers.pop_front().unwrap_or_default().split_whitespace() {
            match word {
                "E" => self.received.push_back(Err(ErrorKind::Other)),
                _ => self.received.extend(unhex(word).into_iter().map(Ok)),
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> Result<(), ErrorKind> {
        Ok(())
    }
}

fn ticking() -> impl FnMut() -> u32 {
    let mut ticks = 0;
    move || {
        ticks += 1;
        ticks / 10
    }
}

fn recovers(port: impl Port<Error = ErrorKind>) {
    let mut display = Display::new(port, Config::new().acks(Acks::Off).retries(1));
    assert_eq!(display.get(LEVEL), Ok(7), "an error between frames costs nothing");
    assert_eq!(display.get_text(NAME).unwrap().as_bytes(), b"abc", "a text that lacks a byte is asked for again");
}

#[test]
fn a_uart_error_is_damaged_input() {
    let uart = |hides_errors| FaultyUart {
        answers: ["E AA3E0007CC33C33C", "AA4361 E 6300CC33C33C", "AA304F4B00CC33C33C", "AA4361626300CC33C33C"].into(),
        hides_errors,
        ..FaultyUart::default()
    };
    recovers(Uart::new(uart(false), ticking()));
    recovers(Uart::new(Polled::new(uart(true)), ticking()));
}

#[test]
fn errors_without_end_are_a_failure_of_the_port() {
    let uart = FaultyUart { received: [Err(ErrorKind::Other); 1000].into(), ..FaultyUart::default() };
    assert_eq!(
        Display::new(Uart::new(uart, ticking()), Config::new()).get(LEVEL),
        Err(LinkError::Port(ErrorKind::Other))
    );
}

#[cfg(unix)]
fn on_a_pty(change: impl FnOnce(&mut port::SerialOptions)) -> (Simulator, Display<port::Serial>) {
    let (module, pty) = (Simulator::new(Options::default()).unwrap(), topway_sim::Pty::open().unwrap());
    let (server, path, mut options) = (module.clone(), pty.path(), port::SerialOptions::default());
    thread::spawn(move || server.serve_pty(pty));
    change(&mut options);
    (module, Display::new(port::Serial::open_with(&path, options).unwrap(), Config::new().timeout_ms(10_000)))
}

#[test]
#[cfg(unix)]
fn values_may_hold_xoff_and_the_byte_that_marks_bad_parity() {
    let xon_xoff = on_a_pty(|options| options.flow = port::FlowControl::XonXoff);
    for (module, mut display) in [xon_xoff, on_a_pty(|options| options.parity = port::Parity::Even)] {
        for value in [19, 0x1311, -256, -1, 17] {
            module.set(LEVEL, value);
            assert_eq!(display.get(LEVEL).unwrap(), value);
        }
    }
}

#[test]
#[cfg(unix)]
fn a_blocked_signal_stays_blocked() {
    use nix::sys::signal::{SigSet, Signal, raise};
    let (_module, mut display) = on_a_pty(|_| {});
    let mut blocked = SigSet::empty();
    blocked.add(Signal::SIGUSR1);
    blocked.thread_block().unwrap();
    raise(Signal::SIGUSR1).unwrap();
    display.set(LEVEL, 1).unwrap();
    assert!(display.next_event(20).unwrap().is_none());
    assert_eq!(blocked.wait(), Ok(Signal::SIGUSR1));
}

#[test]
#[cfg(unix)]
fn an_xoff_between_frames_holds_the_next_write_until_xon() {
    let (module, mut display) = on_a_pty(|options| options.flow = port::FlowControl::XonXoff);
    display.set(LEVEL, 1).unwrap();
    module.print(b"\x13");
    module.inject(KeyDown { page: 0, key: 1 }).unwrap();
    display.next_event(10_000).unwrap().unwrap();
    let writer = thread::spawn(move || display.set(LEVEL, 2));
    thread::sleep(Duration::from_millis(100));
    assert_eq!(module.get(LEVEL), 1);
    module.print(b"\x11");
    writer.join().unwrap().unwrap();
}

fn connected(config: Config) -> (Display<Tcp>, TcpStream) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let display = Display::new(Tcp::connect(listener.local_addr().unwrap()).unwrap(), config);
    (display, listener.accept().unwrap().0)
}

#[test]
fn all_writes_reach_a_slow_server_that_sends_a_touch() {
    for end in [drop, |display: Display<Tcp>| display.close().unwrap()] {
        let (mut display, mut server) = connected(Config::new().acks(Acks::Off).timeout_ms(100));
        let reader = thread::spawn(move || {
            let (mut received, mut piece) = (0, [0; 2000]);
            thread::sleep(Duration::from_millis(300));
            server.write_all(&unhex("AA79000104CC33C33C")).unwrap();
            while let Ok(len @ 1..) = server.read(&mut piece) {
                received += piece[..len].iter().filter(|&&byte| byte == 0x3D).count();
                if piece[..len].ends_with(&unhex("AA30CC33C33C")) {
                    server.write_all(&unhex("AA304F4B00CC33C33C")).unwrap();
                }
                thread::sleep(Duration::from_millis(10));
            }
            received
        });
        (0..3000).for_each(|_| display.set(LEVEL, 1).unwrap());
        end(display);
        assert_eq!(reader.join().unwrap(), 3000);
    }
}

#[test]
fn closing_says_in_plain_words_when_writes_did_not_arrive() {
    let (mut display, mut server) = connected(Config::new().acks(Acks::Off));
    display.set(LEVEL, 1).unwrap();
    server.read_exact(&mut [0]).unwrap();
    drop(server);
    let error = display.close().unwrap_err().to_string();
    assert!(error.contains("the connection is lost"), "{error}");
}

#[test]
fn an_orderly_close_confirms_nothing_if_the_module_has_ever_answered() {
    let (mut display, mut server) = connected(Config::new().acks(Acks::Off));
    let gateway = thread::spawn(move || {
        server.read_exact(&mut [0; 6]).unwrap();
        server.write_all(&unhex("AA320001CC33C33C")).unwrap();
        // The write, and the handshake after it.
        server.read_exact(&mut [0; 12 + 6]).unwrap();
    });
    assert_eq!(display.send(topway::command::ReadPgId).unwrap(), 1);
    display.set(LEVEL, 1).unwrap();
    assert!(matches!(display.close(), Err(topway::LinkError::Port(_))));
    gateway.join().unwrap();
}

#[test]
fn a_connection_is_kept_alive() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let stream = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
    let _port = Tcp::new(stream.try_clone().unwrap()).unwrap();
    assert!(socket2::SockRef::from(&stream).keepalive().unwrap());
}

#[test]
fn a_read_waits_for_all_that_a_port_still_holds() {
    /// Takes any number of bytes at once, as a socket does.
    struct Deep(topway_sim::SimPort, Vec<u8>);

    impl Port for Deep {
        type Error = std::io::Error;

        fn read(&mut self, buffer: &mut [u8], timeout_ms: u32) -> std::io::Result<usize> {
            if timeout_ms != 0 && !self.1.is_empty() {
                Port::write(&mut self.0, self.1.drain(..self.1.len().min(100)).as_slice())?;
                return Ok(0);
            }
            Port::read(&mut self.0, buffer, timeout_ms)
        }

        fn write(&mut self, bytes: &[u8]) -> std::io::Result<()> {
            self.1.extend(bytes);
            Ok(())
        }

        fn now_ms(&mut self) -> u32 {
            Port::now_ms(&mut self.0)
        }

        fn set_baud(&mut self, _: u32) -> std::io::Result<()> {
            Ok(())
        }
    }

    let mut options = Options::default();
    (options.baud, options.acks) = (Some(115_200), false);
    let mut display = Display::new(Deep(Simulator::new(options).unwrap().port(), Vec::new()), Config::new());
    let mut last = [0];
    display.write_flash(Address::at::<0>(), &[7; 64 * 1024]).unwrap();
    display.read_flash(Address::at::<0xFFFF>(), &mut last).unwrap();
    assert_eq!(last, [7]);
}

#[test]
fn a_shadow_outlives_its_display() {
    let mut shadow = Shadow::new([Slot::number(LEVEL)]).unwrap();
    shadow.set(LEVEL, 7).unwrap();
    for _ in 0..2 {
        let module = Simulator::new(Options::default()).unwrap();
        shadow.invalidate();
        Display::new(module.port(), Config::new()).flush(&mut shadow).unwrap();
        assert_eq!(module.get(LEVEL), 7);
    }
}

#[test]
fn a_displays_futures_can_move_between_threads() {
    fn run_elsewhere(work: impl Future<Output = i16> + Send) -> i16 {
        thread::scope(|scope| scope.spawn(|| embassy_futures::block_on(work)).join().unwrap())
    }
    let mut display = AsyncDisplay::new(Simulator::new(Options::default()).unwrap().port(), Config::new());
    let value = run_elsewhere(async {
        display.update(&mut [Change::number(LEVEL, 1)]).await.unwrap();
        display.flush(&mut Shadow::new([Slot::number(LEVEL)]).unwrap()).await.unwrap();
        display.get_many(&mut [Reading::new(LEVEL)]).await.unwrap();
        display.write_flash(Address::at::<0>(), &[1]).await.unwrap();
        display.read_flash(Address::at::<0>(), &mut [0]).await.unwrap();
        display.set_bitmap(Address::at::<0x04_0000>(), &[1]).await.unwrap();
        display.get_array(LEVEL, &mut [0]).await.unwrap();
        display.set_array(LEVEL, &[7]).await.unwrap();
        display.next_event(0).await.unwrap();
        display.get(LEVEL).await.unwrap()
    });
    assert_eq!(value, 7);
}
