//! `send`, `monitor` and `probe`, and the options of the link.

use crate::module::{BOTH_WAYS, Module, TCP};
use crate::run::{command, finish, json_lines, piped, topway};
use serde_json::json;
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;

#[test]
fn a_script_runs_over_one_connection_in_every_setting() {
    // The value is the tail, and the text holds what a tty that is not raw would eat.
    let script = "n32_write address=0x20000 value=-869022916\nstr_write address=0x80 text_hex=11130d0a\n\
        # a comment\n{\"message\":\"n32_read\",\"fields\":{\"address\":131072}}\nstr_read address=0x80\n";
    for way in BOTH_WAYS {
        for (framing, acks) in [("basic", "on"), ("length", "off"), ("crc", "on"), ("basic", "off")] {
            let module = Module::start(&format!("{way} --framing {framing} --acks {acks}"));
            for given in [acks, "auto"] {
                let out = module.piped(&format!("send --stdin --json --framing {framing} --acks {given}"), script).ok();
                let fields: Vec<_> = json_lines(&out).iter().map(|line| line["fields"].clone()).collect();
                assert_eq!(fields, [json!({"value": 0xCC33_C33C_u32 as i32}), json!({"text": "\x11\x13\r\n"})]);
            }
        }
    }
}

#[test]
fn the_built_in_module_answers() {
    assert_eq!(topway("--port sim send read_pg_id").ok(), "module  read_pg_id page=0\n");
    assert_eq!(topway("send disp_page page=1 --port sim").ok(), "");
    let from_the_environment = finish(command("send read_pg_id --json").env("TOPWAY_PORT", "sim"), b"").ok();
    let expected = json!({"from": "module", "kind": "reply", "message": "read_pg_id", "fields": {"page": 0}});
    assert_eq!(json_lines(&from_the_environment), [expected]);
}

#[test]
fn there_is_no_default_port() {
    for action in ["send hand_shake", "get 0", "set 0=a", "monitor", "probe"] {
        topway(action).fails(2, &["--port"]);
    }
    for port in ["tcp://", "tcp://:1234", "tcp://localhost", "tcp://localhost:x"] {
        topway(&format!("send hand_shake --port {port}")).fails(2, &["tcp://HOST:PORT"]);
    }
    topway("send hand_shake --port no/such/device").fails(1, &["no/such/device", "topway ports"]);
    topway("send hand_shake --port Cargo.toml").fails(1, &["cannot open Cargo.toml"]);
}

#[test]
fn a_failure_stops_a_script_unless_told_otherwise() {
    let script = "n16_read address=0x80001\nraw code=0x01\nread_pg_id\n";
    let stopped = piped("--port sim send --stdin --json", script);
    stopped.fails(1, &["line 1", "0x080001"]);
    assert_eq!(json_lines(&stopped.out).len(), 1);

    let carried_on = piped("--port sim send --stdin --json --keep-going", script);
    carried_on.fails(1, &["line 1", "line 2", "!>"]);
    let lines: Vec<_> =
        json_lines(&carried_on.out).iter().map(|line| json!([line["kind"], line["error"], line["line"]])).collect();
    assert_eq!(lines, [json!(["error", "refused", 1]), json!(["error", "nak", 2]), json!(["reply", null, null])]);
}

#[test]
fn silence_is_a_timeout_that_says_what_to_check() {
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = format!("--port tcp://{} --timeout 20", silent.local_addr().unwrap());
    let sent = topway(&format!("{port} send read_pg_id --json"));
    sent.fails(1, &["timeout", "baud"]);
    assert_eq!(json_lines(&sent.out)[0]["error"], "timeout");
    topway(&format!("{port} probe")).fails(1, &["no module answered", "power", "TX to RX"]);
}

#[test]
fn json_output_ends_with_the_failure() {
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let silent = format!("--port tcp://{} --timeout 20", silent.local_addr().unwrap());
    let mut cases = vec![
        (format!("{silent} get 0x80000"), "timeout"),
        (format!("{silent} probe"), "timeout"),
        ("--port sim get 0x80001".to_owned(), "refused"),
        ("--port sim get Speed".to_owned(), "refused"),
    ];
    let actions = ["send read_pg_id", "send --stdin", "get 0x80000", "monitor", "probe"];
    cases.extend(actions.map(|action| (format!("--port no/such/device {action}"), "port")));
    for (args, cause) in cases {
        let run = topway(&format!("{args} --json"));
        let lines: Vec<_> = json_lines(&run.out).iter().map(|line| json!([line["kind"], line["error"]])).collect();
        assert_eq!((run.status, lines), (1, vec![json!(["error", cause])]), "{args}");
    }
}

#[test]
fn formatting_needs_yes_however_it_is_spelt() {
    let module = Module::start(TCP);
    module.run("send u_drv_format").fails(1, &["--yes"]);
    module.run("send raw code=0xE2 data=55aa5aa5").fails(1, &["--yes"]);
    module.piped("send --stdin --acks on", "u_drv_format\n").fails(1, &["--yes"]);
    module.run("send u_drv_format --yes --acks on").ok();
    assert_eq!(module.commands(""), ["u_drv_format"]);
}

#[test]
fn the_password_reaches_no_log() {
    let module = Module::start(TCP);
    let sent =
        module.piped("send --stdin --json --keep-going", "u_drv_unlock password=hunter2\nu_drv_unlock hunter2\n");
    let everything = format!("{sent:?} {:?}", module.log_until("u_drv_unlock"));
    assert!(sent.status == 1 && !everything.contains("hunter2"), "{everything}");
}

#[test]
fn a_raw_command_can_have_a_reply() {
    let out = topway("--port sim send raw code=0x32 --raw-reply --json").ok();
    assert_eq!(json_lines(&out)[0]["bytes"], "aa320000cc33c33c");
}

#[test]
fn events_are_printed_while_a_script_is_idle_and_by_the_monitor() {
    for action in ["send --stdin", "monitor --count 1"] {
        let mut module = Module::start(TCP);
        let mut client = command(&format!("--port {} {action} --json", module.port)).spawn().unwrap();
        let mut out = BufReader::new(client.stdout.take().unwrap());
        let first = std::thread::spawn(move || {
            let mut line = String::new();
            out.read_line(&mut line).map(|_| line)
        });
        // Nothing shows when the client has connected.
        while !first.is_finished() {
            module.tell("key_down page=1 key=4");
            std::thread::sleep(std::time::Duration::from_millis(20));
        }
        assert_eq!(json_lines(&first.join().unwrap().unwrap())[0]["fields"], json!({"page": 1, "key": 4}));
        assert!(client.wait().unwrap().success());
    }
    assert_eq!(topway("--port sim monitor --duration 10").ok(), "");
}

#[test]
fn a_touch_just_before_a_reply_is_printed_first() {
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = format!("--port tcp://{} --acks off", server.local_addr().unwrap());
    let answer = std::thread::spawn(move || {
        for mut client in server.incoming().take(2).map(Result::unwrap) {
            BufReader::new(&client).skip_until(0x3C).unwrap();
            client.write_all(b"\xAA\x73\x00\x0A\x00\x14\xCC\x33\xC3\x3C\xAA\x3E\xFF\xFE\xCC\x33\xC3\x3C").unwrap();
        }
    });
    let out = topway(&format!("{port} send n16_read address=0x80000")).ok();
    assert_eq!(out, "module  touch_down x=10 y=20\nmodule  n16_read value=-2\n");
    let got = topway(&format!("{port} get 0x80000"));
    assert!(got.out == "-2\n" && got.err.contains("touch_down"), "{got:?}");
    answer.join().unwrap();
}

#[test]
#[cfg(unix)]
fn a_touch_that_comes_while_the_line_settles_is_shown() {
    use serialport::{SerialPort, TTYPort};
    for action in ["send n16_read address=0x80000", "get 0x80000"] {
        let (mut module, host) = TTYPort::pair().unwrap();
        module.set_timeout(std::time::Duration::from_secs(30)).unwrap();
        let run = command(&format!("--port {} --acks on {action} --json", host.name().unwrap())).spawn().unwrap();
        BufReader::new(&mut module).skip_until(0x3C).unwrap();
        module.write_all(b"\xAA\x3E\xFF\xFE\xCC\x33\xC3\x3C\xAA\x79\x00\x01\x04\xCC\x33\xC3\x3C:>").unwrap();
        let out = String::from_utf8(run.wait_with_output().unwrap().stdout).unwrap();
        assert!(out.contains("key_down") && out.contains("-2"), "{out}");
    }
}

#[test]
#[cfg(unix)]
fn probe_finds_the_settings_with_handshakes_alone() {
    for (baud, framing, acks) in [(115_200, "basic", "on"), (38_400, "crc", "off"), (57_600, "length", "on")] {
        let settings = format!("--baud {baud} --framing {framing}");
        let module = Module::start(&format!("--pty --strict-baud {settings} --acks {acks}"));
        let found = &json_lines(&module.run("probe --json").ok())[0];
        assert_eq!(json!([found["baud"], found["framing"], found["acks"]]), json!([baud, framing, acks]));
        let commands = module.commands(&settings);
        assert!(!commands.is_empty() && commands.iter().all(|line| line == "hand_shake"), "{commands:?}");
    }
}

#[test]
#[cfg(unix)]
fn a_script_follows_a_change_of_speed() {
    let module = Module::start("--pty --strict-baud");
    let script = "set_sys_config baud=19200 touch_enabled=on touch_report=key\nread_pg_id\n";
    assert_eq!(module.piped("send --stdin", script).ok(), "module  read_pg_id page=0\n");
    module.run("send read_pg_id --timeout 50").fails(1, &["timeout"]);
}

#[test]
fn completions_know_the_commands() {
    let script = topway("completions bash").ok();
    assert!(["--keep-going", "n16_write", "monitor"].iter().all(|word| script.contains(word)));
}

#[test]
#[cfg(unix)]
fn a_run_leaves_no_answer_for_the_next() {
    // At this speed a trailing ack is still on its way when a run could end.
    let module = Module::start("--pty --baud 1200");
    module.run("set 0x80000=1 0x80002=2 --acks on").ok();
    assert_eq!(module.run("get 0x80000 --acks on").ok(), "1\n");
    module.run("send raw code=1 --acks on").fails(1, &["!>"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_pty_has_one_client_at_a_time_even_if_that_is_killed() {
    let module = Module::start("--pty");
    let mut first = command(&format!("--port {} send --stdin", module.port)).spawn().unwrap();
    writeln!(first.stdin.as_ref().unwrap(), "disp_page page=3").unwrap();
    module.log_until("disp_page");
    module.run("send read_pg_id").fails(1, &["in use"]);
    first.kill().unwrap();
    first.wait().unwrap();
    assert_eq!(module.run("send read_pg_id").ok(), "module  read_pg_id page=3\n");
}

#[test]
fn an_empty_variable_is_unset() {
    let settings = [("TOPWAY_BAUD", ""), ("TOPWAY_ACKS", ""), ("TOPWAY_PROJECT", ""), ("TOPWAY_PORT", "sim")];
    assert_eq!(finish(command("get 0x80000").envs(settings), b"").ok(), "0\n");
}
