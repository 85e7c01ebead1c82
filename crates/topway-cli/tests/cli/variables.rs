//! `get` and `set`.

use crate::module::{Module, TCP};
use crate::run::{json_lines, topway};
use serde_json::json;

#[test]
fn each_region_has_its_command() {
    let module = Module::start(TCP);
    module.run("set 0x80000=-2 0x20000=70000 0x30000=-5000000000 '0x80=a=b c' 0x100=007 0xFFFF21=9").ok();
    let values = module.run("get 0xFFFF21 0x100 0x80 0x30000 0x20000 0x80000 0x80000").ok();
    assert_eq!(values, "9\n007\na=b c\n-5000000000\n70000\n-2\n-2\n");
    let lines = json_lines(&module.run("get --json 0x80000 0x80").ok());
    assert_eq!(
        (&lines[0]["address"], &lines[0]["value"], &lines[1]["text"]),
        (&json!(0x80000), &json!(-2), &json!("a=b c"))
    );

    module.run("set --float 0x20000=1.5").ok();
    assert_eq!(module.run("get 0x20000").ok() + &module.run("get --float 0x20000").ok(), "1069547520\n1.5\n");
    module.run("set --codepage 1252 0x80=é").ok();
    assert_eq!(module.run("get --codepage 1252 0x80").ok(), "é\n");
    assert_eq!(json_lines(&module.run("get --json 0x80").ok())[0]["text_hex"], "e9");
}

#[test]
fn neighbours_share_a_command() {
    let module = Module::start(TCP);
    module.run("--acks on set 0x80004=3 0x80000=9 0x80002=2 0x80000=1").ok();
    assert_eq!(module.run("--acks on get 0x80002 0x80004 0x80000").ok(), "2\n3\n1\n");
    let expected = ["successive_write address=0x080000 values=1,2,3", "successive_read address=0x080000 count=3"];
    assert_eq!(module.commands(""), expected);
}

#[test]
fn a_dry_run_needs_no_port() {
    assert_eq!(topway("set 0x80000=-2 --dry-run").ok(), "AA 3D 00 08 00 00 FF FE CC 33 C3 3C\n");
    let hundred: String = (0..100).map(|index| format!(" {}={index}", 0x80000 + 2 * index)).collect();
    assert_eq!(topway(&format!("set --dry-run{hundred}")).ok().split_whitespace().count(), 211);
}

#[test]
fn nothing_is_sent_unless_all_is_valid() {
    let module = Module::start(TCP);
    let long = format!("0x80={}", "x".repeat(128));
    for (wrong, word) in [
        ("0x80002=32768", "32767"),
        ("0x80001=1", "0x080001"),
        ("0x40000=1", "0x040000"),
        (&long, "127"),
        ("0x80002=x", "`x`"),
        ("0xFFFF00=256", "255"),
        ("Speed=1", "Speed"),
        ("0xFFFF21=1 --protocol 5.04", "0xFFFF21"),
    ] {
        module.run(&format!("set 0x80000=1 {wrong}")).fails(1, &[word]);
    }
    module.run("set 0x80000").fails(2, &["ADDRESS=VALUE"]);
    module.run("get 0x80000 0x60000").fails(1, &["0x060000", "g16_write"]);
    for action in ["get 0xFFFE00", "set 0xFFFE00=1"] {
        module.run(action).fails(1, &["0xFFFE00", "0x08FFFF", "0xFFFF00"]);
    }
    assert_eq!(module.commands(""), [""; 0]);
}

#[test]
fn a_refusal_is_a_line_of_json_too() {
    for args in ["get Nameless", "get 0x80001", "set Nameless=1", "set 0x80000=40000", "set --float 0x20000=inf"] {
        let output = topway(&format!("--port sim {args} --json"));
        assert_eq!((output.status, &json_lines(&output.out)[0]["error"]), (1, &json!("refused")), "{args}");
    }
}
