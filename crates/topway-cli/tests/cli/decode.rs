use crate::run::{command, json_lines, piped, topway};
use serde_json::json;
use std::io::{BufRead, BufReader, Write};

const HAND_SHAKE: &[u8] = b"\xAA\x30\xCC\x33\xC3\x3C";

#[test]
fn junk_has_its_kind_offset_bytes_and_reason() {
    let output = piped(
        "decode --json --from host",
        "01 02  AA EE 07 CC 33 C3 3C  AA 70 03 E8 CC 33 C3 3C  AA 30 CC 33 C3 3C  AA 3D",
    );
    let junk = |kind, offset, bytes, reason| json!({"from": "host", "kind": kind, "offset": offset, "bytes": bytes, "reason": reason});
    let mut invalid = junk("invalid", 9, "aa7003e8cc33c33c", "disp_page: page 1000 is not allowed (0 to 999)");
    (invalid["meant"], invalid["mark"], invalid["corrected"]) = (json!("disp_page"), json!([2, 4]), json!(null));
    let mut cut_short = junk("skipped", 23, "aa3d", "n16_write: the frame is cut short");
    (cut_short["meant"], cut_short["mark"], cut_short["corrected"]) = (json!("n16_write"), json!([1, 2]), json!(null));
    let expected = [
        junk("skipped", 0, "0102", "no frame starts here"),
        junk("unknown", 2, "aaee07cc33c33c", "no message has the code 0xEE"),
        invalid,
        json!({"from": "host", "kind": "command", "message": "hand_shake", "fields": {}}),
        cut_short,
    ];
    assert_eq!((output.status, json_lines(&output.out)), (1, expected.to_vec()));
}

#[test]
fn a_bitmap_that_is_cut_short_swallows_no_frame() {
    let output = piped("decode --from host", "AA 4B 00040000 00000100 CC33C33C 0102 AA30CC33C33C");
    let lines: Vec<_> = output.out.lines().collect();
    assert!(
        lines[0].starts_with("host    invalid at byte 0 (bp1_write: data is cut short at 8 of 256 bytes): AA 4B"),
        "{output:?}"
    );
    assert_eq!(lines[1..], ["host    skipped at byte 14 (no frame starts here): 01 02", "host    hand_shake"]);
}

#[test]
fn the_sender_is_the_one_that_fits_or_is_asked_for() {
    assert_eq!(piped("decode", "AA 79 05 CC 33 C3 3C").ok(), "host    buzzer_touch_sound duration=5\n");
    assert_eq!(piped("decode", "AA 79 00 01 04 CC 33 C3 3C").ok(), "module  key_down page=1 key=4\n");
    assert_eq!(piped("decode", ":>").ok(), "module  ack\n");
    let either = "AA 91 00 00 00 00 00 06 CC 33 C3 3C";
    piped("decode", either).fails(1, &["ambiguous", "--from"]);
    assert_eq!(piped("decode --from module", either).ok(), "module  flash_read data=000000000006\n");
    piped("decode", "").fails(0, &["note: the input holds no message"]);
}

#[test]
fn the_sender_is_found_behind_much_garbage() {
    let output = piped("decode --json", [&vec![1; 600_000][..], b"\xAA\x3E\xFF\xFE\xCC\x33\xC3\x3C\x07"].concat());
    let lines = json_lines(&output.out);
    let skipped: usize = lines.iter().filter_map(|line| line["bytes"].as_str()).map(|hex| hex.len() / 2).sum();
    assert_eq!(
        (skipped, &lines[lines.len() - 2]["fields"], &lines[lines.len() - 1]["offset"]),
        (600_001, &json!({"value": -2}), &json!(600_008))
    );
}

#[test]
fn a_wrong_option_gets_a_hint() {
    piped("decode", "aa000530cc3364da").fails(1, &["try --framing crc"]);
    piped("decode", "aa000530cc33c33c").fails(1, &["try --framing length"]);
    piped("decode --framing crc", HAND_SHAKE).fails(1, &["try --framing basic"]);
    piped("decode --from module", HAND_SHAKE).fails(1, &["try --from host"]);
    piped("decode --from host", "RX: AA 30 CC 33 C3 3C").fails(1, &["marks of direction look swapped"]);
    piped("decode --protocol 5.04", "aa000530cc3364da").fails(1, &["try --framing crc --protocol 6.12"]);
}

#[test]
fn a_near_miss_shows_its_mark_and_the_right_frame_and_gets_no_other_hint() {
    let output = piped("decode", "AA 30 CC 33 C3 3C\nAA 3D 00 08 00 00 00 01 33 CC 3C C3");
    let lines = [
        "#       AA 3D 00 08 00 00 00 01 33 CC 3C C3",
        "#                               ^^^^^^^^^^^",
        "# right AA 3D 00 08 00 00 00 01 CC 33 C3 3C",
    ];
    assert!(output.out.lines().skip(2).eq(lines), "{output:?}");
    assert_eq!((output.status, &*output.err), (1, "error: 12 of the input's bytes belong to no valid message\n"));
}

#[test]
fn times_and_guesses_are_shown_on_request() {
    let log = "[10:21:00.053] lcd: 170 48 204\n[10:21:00.054] lcd: 51 195 60\n";
    assert_eq!(piped("decode --times", log).ok(), "10:21:00.053  host    hand_shake\n");
    assert_eq!(json_lines(&piped("decode --times --json", log).ok())[0]["time"], "10:21:00.053");
    piped("decode --explain", log).fails(0, &["(--input text)", "(--notation decimal)", "(--from host)"]);
    piped("decode --times", HAND_SHAKE).fails(0, &["the log has no times"]);
}

#[test]
fn unreadable_text_is_reported_with_its_line() {
    let output = piped("decode", "AA 30 CC 33 C3 3C\n\x1B AA 30 3G\nAA 30 CC 33 C3 3C\n");
    assert_eq!(output.out.lines().count(), 2);
    output.fails(1, &["line 2", r"\u{1b} AA 30 3G"]);
    topway("decode no-such-file").fails(1, &["no-such-file"]);
}

#[test]
fn text_cannot_steer_the_terminal() {
    let frame = "AA 43 1B 5B 32 4A 0D 7F FE 00 CC 33 C3 3C";
    assert_eq!(piped("decode --from module", frame).ok(), "module  str_read text_hex=1b5b324a0d7ffe\n");
    assert_eq!(
        piped("decode --from module --codepage 1255", frame).ok(),
        "module  str_read text=\"\\u{1b}[2J\\r\\u{7f}\\u{200f}\"\n"
    );
    let json = piped("decode --from module --codepage 1255 --json", frame).ok();
    assert!(json.trim_end().bytes().all(|byte| byte.is_ascii_graphic()));
    assert_eq!(json_lines(&json)[0]["fields"]["text"], "\x1B[2J\r\x7F\u{200F}");
}

#[test]
fn a_live_pipe_is_decoded_as_it_comes_and_may_close() {
    let mut child = command("decode --from host").spawn().unwrap();
    let (mut stdin, mut stdout) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    stdin.write_all(HAND_SHAKE).unwrap();
    let mut line = String::new();
    stdout.read_line(&mut line).unwrap();
    assert_eq!(line, "host    hand_shake\n");
    drop(stdout);
    while stdin.write_all(&HAND_SHAKE.repeat(1000)).is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
