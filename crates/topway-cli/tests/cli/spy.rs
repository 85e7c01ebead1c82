//! `topway spy` between a program and a module.

use crate::module::{BOTH_WAYS, Module, TCP};
use crate::run::{command, topway};
use serde_json::{Value, json};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::Child;
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::Duration;

const READ_PAGE: &[u8] = b"\xAA\x32\xCC\x33\xC3\x3C";
const PAGE_AND_ACK: &[u8] = b"\xAA\x32\x00\x00\xCC\x33\xC3\x3C:>";

struct Spy {
    child: Child,
    port: String,
    lines: Receiver<String>,
}

impl Spy {
    fn start(module_port: &str, options: &str) -> Self {
        let mut child = command(&format!("spy --port {module_port} {options}")).spawn().unwrap();
        let mut printed = BufReader::new(child.stdout.take().unwrap()).lines();
        let (port, (sender, lines)) = (printed.next().unwrap().unwrap(), channel());
        thread::spawn(move || printed.try_for_each(|line| sender.send(line.unwrap())));
        Self { child, port, lines }
    }

    fn connect(&self) -> TcpStream {
        let client = TcpStream::connect(self.port.strip_prefix("tcp://").unwrap()).unwrap();
        client.set_read_timeout(Some(Duration::from_secs(30))).unwrap();
        client
    }

    #[track_caller]
    fn line_with(&self, words: &str) -> String {
        let mut lines = std::iter::from_fn(|| self.lines.recv_timeout(Duration::from_secs(30)).ok());
        lines.find(|line| line.contains(words)).unwrap_or_else(|| panic!("no `{words}`"))
    }

    /// What it prints from here on, when Ctrl-C is pressed.
    #[cfg(unix)]
    fn stop(mut self) -> Vec<String> {
        use rustix::process::{Pid, Signal, kill_process};
        kill_process(Pid::from_child(&self.child), Signal::INT).unwrap();
        assert_eq!(self.child.wait().unwrap().code(), Some(0));
        self.lines.iter().collect()
    }
}

impl Drop for Spy {
    fn drop(&mut self) {
        _ = self.child.kill();
        self.child.wait().unwrap();
    }
}

fn exchange(mut client: &TcpStream, request: &[u8], answer: &[u8]) {
    let mut received = vec![0; answer.len()];
    client.write_all(request).and_then(|()| client.read_exact(&mut received)).unwrap();
    assert_eq!(received, answer);
}

#[test]
fn programs_work_through_it_one_after_another() {
    for way in BOTH_WAYS {
        let module = Module::start(&format!("{way} --project examples/ui"));
        let spy = Spy::start(&module.port, &format!("{way} --project examples/ui"));
        topway(&format!("set 0x80000=215 --port {}", spy.port)).ok();
        assert_eq!(topway(&format!("get 0x80000 --port {}", spy.port)).ok(), "215\n");
        let line = spy.line_with("n16_write");
        let (time, rest) = line.trim_start().split_once(' ').unwrap();
        assert!(time.parse::<f64>().is_ok() && rest.trim_start().starts_with("host"), "{line}");
        assert!(line.contains("value=215") && line.contains("Temperature"), "{line}");
        spy.line_with("n16_read value=215");
    }
}

#[test]
fn every_byte_passes_unchanged_in_both_directions() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = format!("tcp://{}", listener.local_addr().unwrap());
    thread::spawn(move || listener.accept().map(|(client, _)| io::copy(&mut &client, &mut &client)));
    let client = Spy::start(&port, TCP);
    let (spy, client) = (&client, client.connect());
    // A lone header could begin a frame. It must not wait for the rest.
    exchange(&client, b"\xAA", b"\xAA");
    let noise: Vec<u8> = (0..100_000_u32).map(|index| (index.wrapping_mul(2_654_435_761) >> 23) as u8).collect();
    let mut received = vec![0; noise.len()];
    thread::scope(|scope| {
        scope.spawn(|| (&client).write_all(&noise).unwrap());
        (&client).read_exact(&mut received).unwrap();
    });
    assert!(received == noise);
    spy.line_with("module");
}

#[test]
fn a_near_miss_is_explained() {
    let module = Module::start(TCP);
    let spy = Spy::start(&module.port, TCP);
    spy.connect().write_all(b"\xAA\x3D\x00\x08\x00\x00\x00\x01\x33\xCC\x3C\xC3").unwrap();
    assert!(spy.line_with("swapped").contains("n16_write"));
}

#[test]
fn it_ends_by_itself_after_a_duration_or_with_the_module() {
    let module = Module::start(TCP);
    let printed = topway(&format!("spy {TCP} --duration 50 --port {}", module.port)).ok();
    assert!(printed.contains("# the host sent 0 messages") && printed.contains("no request was answered"), "{printed}");

    let mut spy = Spy::start(&module.port, TCP);
    exchange(&spy.connect(), READ_PAGE, PAGE_AND_ACK);
    drop(module);
    spy.line_with("# the host sent 1 message and 6 bytes");
    assert_eq!(spy.child.wait().unwrap().code(), Some(1));
    assert!(io::read_to_string(spy.child.stderr.take().unwrap()).unwrap().contains("the module's port failed"));
}

#[cfg(unix)]
#[test]
fn the_summary_and_the_record_hold_the_whole_exchange() {
    let (module, log) = (Module::start(&format!("{TCP} --latency 30")), tempfile::NamedTempFile::new().unwrap());
    let spy = Spy::start(&module.port, &format!("{TCP} --json --record {}", log.path().display()));
    let client = spy.connect();
    let write = |address: u8| [0xAA, 0x3D, 0, 0x08, 0, address, 0, address, 0xCC, 0x33, 0xC3, 0x3C];
    exchange(&client, &[write(0), write(2), write(4)].concat(), b":>:>:>");
    exchange(&client, &write(1), b"!>");
    exchange(&client, &[b"\xAA\x32\x33\xCC\x3C\xC3", READ_PAGE].concat(), PAGE_AND_ACK);
    let mut lines: Vec<Value> = spy.stop().iter().map(|line| serde_json::from_str(line).unwrap()).collect();

    let summary = lines.pop().unwrap();
    assert_eq!([&summary["host"]["bytes"], &summary["module"]["bytes"], &summary["refused"]], [60, 18, 1]);
    assert_eq!(summary["unanswered"], json!({"read_pg_id": 1}));
    // Three frames of 12 bytes, against one successive_write of 17.
    assert_eq!(summary["planner_saves_bytes"], 19);
    assert!(summary["latency_ms"]["min"].as_f64().unwrap() >= 25.0, "{summary}");
    assert!((0.0..100.0).contains(&summary["host"]["busy_percent"].as_f64().unwrap()), "{summary}");

    let decoded = crate::run::json_lines(&topway(&format!("decode --json --times {}", log.path().display())).out);
    assert_eq!((decoded.len(), decoded), (12, lines));
}

#[cfg(target_os = "linux")]
#[test]
fn a_microcontroller_is_served_on_a_serial_port() {
    use serialport::{SerialPort, TTYPort};
    let (module, (mut board, adapter)) = (Module::start(TCP), TTYPort::pair().unwrap());
    let _spy = Spy::start(&module.port, &format!("--serial {}", adapter.name().unwrap()));
    let mut received = [0; PAGE_AND_ACK.len()];
    board.set_timeout(Duration::from_secs(30)).unwrap();
    board.write_all(READ_PAGE).and_then(|()| board.read_exact(&mut received)).unwrap();
    assert_eq!(received, PAGE_AND_ACK);
}

#[cfg(target_os = "linux")]
#[test]
fn it_follows_a_change_of_speed() {
    let module = Module::start("--pty --baud 115200 --strict-baud");
    let spy = Spy::start(&module.port, TCP);
    let client = spy.connect();
    let to_9600 = topway("encode set_sys_config baud=9600 touch_enabled=on touch_report=key").ok();
    let to_9600: Vec<_> = to_9600.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect();
    exchange(&client, &to_9600, b":>");
    exchange(&client, READ_PAGE, PAGE_AND_ACK);
}

#[cfg(unix)]
#[test]
fn a_program_that_never_reads_is_not_held_up() {
    let module = Module::start(TCP);
    let spy = Spy::start(&module.port, "--pty");
    let mut program = std::fs::File::options().write(true).open(&spy.port).unwrap();
    program.write_all(&[b"\xAA\x30\xCC\x33\xC3\x3C".repeat(5000), READ_PAGE.to_vec()].concat()).unwrap();
    spy.line_with("read_pg_id page=0");
}

#[cfg(unix)]
#[test]
fn the_acks_of_reads_are_told_from_those_of_writes() {
    let (write, page) = (b"\xAA\x70\x00\x00\xCC\x33\xC3\x3C", &PAGE_AND_ACK[..8]);
    for (order, answer) in [("after", PAGE_AND_ACK), ("before", &[b":>", page].concat()), ("absent", page)] {
        let module = Module::start(&format!("{TCP} --ack-order {order}"));
        let spy = Spy::start(&module.port, TCP);
        let client = spy.connect();
        exchange(&client, READ_PAGE, answer);
        exchange(&client, READ_PAGE, answer);
        exchange(&client, write, b":>");
        assert!(spy.stop().contains(&"# 0 requests got no answer".to_owned()), "{order}");
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_it_with_a_whole_record_while_nothing_reads_its_output() {
    use rustix::process::{Pid, Signal, kill_process};
    const READS: usize = 3000;
    let (module, log) = (Module::start(TCP), tempfile::NamedTempFile::new().unwrap());
    let mut child =
        command(&format!("spy {TCP} --port {} --record {}", module.port, log.path().display())).spawn().unwrap();
    let mut unread = BufReader::new(child.stdout.take().unwrap()).lines();
    let mut spy = Spy { child, port: unread.next().unwrap().unwrap(), lines: channel().1 };
    // The lines of these are more than a pipe holds.
    exchange(&spy.connect(), &READ_PAGE.repeat(READS), &PAGE_AND_ACK.repeat(READS));
    kill_process(Pid::from_child(&spy.child), Signal::INT).unwrap();
    assert_eq!(spy.child.wait().unwrap().code(), Some(1));
    assert!(io::read_to_string(spy.child.stderr.take().unwrap()).unwrap().contains("nothing reads it"));
    assert_eq!(topway(&format!("decode {}", log.path().display())).ok().lines().count(), 3 * READS);
}
