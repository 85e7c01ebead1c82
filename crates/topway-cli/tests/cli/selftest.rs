//! `topway selftest` against modules that behave in each different way.

use crate::module::{BOTH_WAYS, Module, TCP};
use crate::run::{Output, json_lines, topway};
use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

const TAIL: &[u8] = b"\xCC\x33\xC3\x3C";
/// The last variables, the marker, and those in the middle of the strings and of the 16-bit numbers.
const TOUCHED: &str = "0x1FF80 0xFF80 0x10000 0x8FFFE 0x87FFE 0x2FFDC 0x3FFF8 0x8FDFE";

struct Report {
    output: Output,
    /// The result and the detail of each check.
    checks: BTreeMap<String, (String, String)>,
    log: tempfile::TempPath,
}

impl Report {
    fn of(port: &str, options: &str) -> Self {
        let log = tempfile::NamedTempFile::new().unwrap().into_temp_path();
        let output = topway(&format!("selftest --json --port {port} --record '{}' {options}", log.display()));
        let text = |line: &serde_json::Value, key| line[key].as_str().unwrap().to_owned();
        let lines = json_lines(&output.out);
        let checks = lines.iter().filter(|line| line["kind"] == "check");
        let checks = checks.map(|line| (text(line, "check"), (text(line, "result"), text(line, "detail")))).collect();
        Self { output, checks, log }
    }

    fn with(&self, result: &str) -> Vec<&str> {
        self.checks.iter().filter(|(_, found)| found.0 == result).map(|(name, _)| name.as_str()).collect()
    }

    #[track_caller]
    fn contradicts_only(&self, check: &str, words: &str) {
        assert_eq!((self.output.status, self.with("contradicted")), (1, vec![check]), "{:?}", self.output);
        assert!(self.checks[check].1.contains(words), "{:?}", self.checks[check]);
    }
}

/// A module that differs from the virtual one. `change` gets each of the host's frames, and may answer for the module.
fn altered(module: &Module, change: fn(Vec<u8>, &mut TcpStream) -> Vec<u8>) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = format!("tcp://{}", listener.local_addr().unwrap());
    let mut module = TcpStream::connect(module.port.strip_prefix("tcp://").unwrap()).unwrap();
    thread::spawn(move || {
        let (mut host, mut frame) = (listener.accept().unwrap().0, Vec::new());
        [&host, &module].iter().for_each(|stream| stream.set_nodelay(true).unwrap());
        let (mut answers, mut back) = (module.try_clone().unwrap(), host.try_clone().unwrap());
        thread::spawn(move || io::copy(&mut answers, &mut back));
        for byte in io::BufReader::new(host.try_clone().unwrap()).bytes().map_while(Result::ok) {
            frame.push(byte);
            if frame.ends_with(&TAIL[2..]) {
                module.write_all(&change(std::mem::take(&mut frame), &mut host)).unwrap();
            }
        }
        _ = host.shutdown(Shutdown::Both);
        _ = module.shutdown(Shutdown::Both);
    });
    port
}

fn fill(module: &Module) -> String {
    let values: Vec<_> = TOUCHED.split(' ').zip(41..).map(|(address, value)| format!("{address}={value}")).collect();
    module.run(&format!("set {}", values.join(" "))).ok();
    module.run(&format!("get {TOUCHED}")).ok()
}

#[test]
fn the_virtual_module_confirms_all_and_keeps_its_values() {
    for way in BOTH_WAYS {
        let module = Module::start(way);
        let before = fill(&module);
        let report = Report::of(&module.port, "");
        report.output.fails(0, &["will do this", "never writes the flash", "is saved in"]);
        assert_eq!((report.with("confirmed").len(), report.with("not tested")), (11, vec!["vp_backup"]));
        assert_eq!(module.run(&format!("get {TOUCHED}")).ok(), before);

        let decoded = json_lines(&topway(&format!("decode --json '{}'", report.log.display())).out);
        let mut sent: Vec<_> = decoded.iter().filter(|line| line["kind"] == "command").collect();
        assert!(sent.len() > 100);
        sent.retain(|line| {
            let name = line["message"].as_str().unwrap();
            let is_variable =
                ["str_", "n16_", "n32_", "n64_", "successive_read"].iter().any(|start| name.starts_with(start));
            !is_variable && !["hand_shake", "read_version", "read_pg_id", "usr_bin_read", "vp_preload"].contains(&name)
        });
        assert!(sent.is_empty(), "{sent:?}");
    }
}

#[test]
fn other_framings_and_an_echo_contradict_nothing() {
    for (options, not_tested) in [
        ("--framing crc", &["vp_backup"][..]),
        ("--framing length --acks off", &["ack_order", "vp_backup"]),
        ("--echo on", &["vp_backup", "window"]),
    ] {
        let module = Module::start(&format!("{TCP} {options}"));
        let report = Report::of(&module.port, options);
        assert_eq!((report.output.status, &report.with("not tested")[..]), (0, not_tested), "{:?}", report.output);
    }
}

#[test]
fn another_ack_order_is_found() {
    for (order, words) in [("before", "an ack, then a reply"), ("absent", "no ack")] {
        let module = Module::start(&format!("{TCP} --ack-order {order}"));
        Report::of(&module.port, "").contradicts_only("ack_order", words);
    }
}

#[test]
fn an_older_module_lacks_the_newer_commands() {
    let module = Module::start(&format!("{TCP} --protocol 5.04"));
    Report::of(&module.port, "").contradicts_only("vp_preload", "--protocol 5.04");
    let report = Report::of(&module.port, "--protocol 5.04");
    assert_eq!((report.output.status, report.with("not tested")), (0, vec!["vp_backup", "vp_preload"]));
}

#[test]
fn a_module_that_does_not_suit_a_panel_is_found() {
    let module = Module::start(TCP);
    let forgetful = altered(&module, |frame, _| match frame[..] {
        [0xAA, 0x3D, 0x00, 0x08, 0xFD, 0xFE, ..] => [b"\xAA\x3D\x00\x08\xFD\xFE\x00\x00", TAIL].concat(),
        _ => frame,
    });
    Report::of(&forgetful, "").contradicts_only("marker", "0x08FDFE does not keep a value");

    let module = Module::start(TCP);
    let unnumbered = altered(&module, |frame, host| {
        if frame[1] != 0x83 {
            return frame;
        }
        host.write_all(&[b"\xAA\x83\x00\x00", TAIL, b":>"].concat()).unwrap();
        Vec::new()
    });
    Report::of(&unnumbered, "").contradicts_only("successive_read", "not a panel");
}

#[test]
fn a_small_buffer_limits_the_window() {
    let module = Module::start(&format!("{TCP} --receive-buffer 100 --processing-time 5"));
    Report::of(&module.port, "").contradicts_only("window", "--window 64");
}

#[test]
fn the_latency_is_measured() {
    let module = Module::start(&format!("{TCP} --latency 40 --baud 115200"));
    let report = Report::of(&module.port, "");
    assert_eq!(report.with("not tested"), ["vp_backup"], "a slow line is not a noisy one");
    let median: f64 = report.checks["latency"].1.split(' ').nth(3).unwrap().parse().unwrap();
    assert!(median >= 35.0, "{median}");
}

#[test]
fn replies_in_another_framing_are_found() {
    let module = Module::start(TCP);
    let port = altered(&module, |frame, _| [&frame[..1], &frame[3..]].concat());
    Report::of(&port, "--framing length").contradicts_only("reply_framing", "a reply in basic framing");
}

#[test]
fn a_shorter_string_is_found() {
    let module = Module::start(TCP);
    let port = altered(&module, |frame, _| match frame[1] {
        0x42 if frame.len() > 100 => [&frame[..6 + 63], &[0], TAIL].concat(),
        _ => frame,
    });
    Report::of(&port, "").contradicts_only("string_limit", "stored 63 of 127");
}

#[test]
fn a_shorter_region_is_found() {
    let module = Module::start(TCP);
    let port = altered(&module, |frame, host| {
        let is_beyond = frame[1..].starts_with(&[0x3E, 0x00, 0x08, 0xFF]);
        if is_beyond { host.write_all(b"!>").map(|()| Vec::new()).unwrap() } else { frame }
    });
    Report::of(&port, "").contradicts_only("region_ends", "0x08FFFE");
}

#[test]
fn an_answer_to_a_malformed_frame_is_found() {
    let module = Module::start(TCP);
    let port = altered(&module, |frame, host| match frame.ends_with(TAIL) {
        true => frame,
        false => host.write_all(b"!>").map(|()| Vec::new()).unwrap(),
    });
    Report::of(&port, "").contradicts_only("malformed_frame", "a refusal");
}

#[test]
fn a_module_that_does_not_answer_gets_no_write() {
    let module = Module::start(&format!("{TCP} --framing crc"));
    let report = Report::of(&module.port, "--timeout 100");
    report.output.fails(1, &["does not answer", "topway probe"]);
    let decoded = topway(&format!("decode '{}'", report.log.display())).out;
    assert!(!decoded.is_empty() && decoded.lines().all(|line| line == "host    hand_shake"), "{decoded}");
}

#[test]
fn a_noisy_line_gets_no_write_and_the_module_no_blame() {
    for seed in 1..=5 {
        let module = Module::start(&format!("{TCP} --corrupt 0.003 --seed {seed}"));
        let report = Report::of(&module.port, "--timeout 300");
        report.output.fails(1, &["the line damages bytes", "nothing was written"]);
        let decoded = topway(&format!("decode '{}'", report.log.display())).out;
        let mut sent = decoded.lines().filter_map(|line| line.strip_prefix("host    "));
        assert!(
            report.checks.is_empty() && sent.all(|name| ["hand_shake", "read_version"].contains(&name)),
            "{decoded}"
        );
    }
}

#[test]
fn a_contradiction_that_does_not_repeat_is_not_reported() {
    static IS_FIRST: AtomicBool = AtomicBool::new(true);
    let module = Module::start(TCP);
    let port = altered(&module, |frame, _| match frame[1] {
        0x42 if frame.len() > 100 && IS_FIRST.swap(false, Ordering::Relaxed) => [&frame[..6 + 63], &[0], TAIL].concat(),
        _ => frame,
    });
    let report = Report::of(&port, "");
    assert_eq!((report.output.status, report.with("not tested")), (0, vec!["string_limit", "vp_backup"]));
    assert!(report.checks["string_limit"].1.contains("the line may be noisy"));
}

#[test]
fn a_line_that_turns_noisy_is_not_taken_for_a_contradiction() {
    static IS_NOISY: AtomicBool = AtomicBool::new(false);
    let module = Module::start(TCP);
    let port = altered(&module, |frame, _| match frame[1] {
        0x42 if frame.len() > 100 => (IS_NOISY.store(true, Ordering::Relaxed), Vec::new()).1,
        0x30 if IS_NOISY.load(Ordering::Relaxed) => Vec::new(),
        _ => frame,
    });
    let report = Report::of(&port, "");
    report.output.fails(1, &["the line damages bytes", "restart the module"]);
    assert_eq!(report.with("contradicted"), [""; 0]);
}

#[cfg(unix)]
#[test]
fn ctrl_c_restores_the_variables() {
    use rustix::process::{Pid, Signal, kill_process};
    let (module, folder) = (Module::start(TCP), tempfile::tempdir().unwrap());
    let before = fill(&module);
    let child = crate::run::command(&format!("selftest --port {}", module.port)).current_dir(&folder).spawn().unwrap();
    module.log_until("xxxxxxxx");
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8(output.stderr).unwrap().contains("interrupted"));
    assert_eq!(module.run(&format!("get {TOUCHED}")).ok(), before);
    assert!(folder.path().join("topway-selftest.log").exists());
}
