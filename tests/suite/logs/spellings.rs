//! Ways to write down bytes, and lines that must not pass in silence.

use super::{HAND_SHAKE, bytes, read, read_with};
use proptest::collection::vec;
use proptest::sample::select;
use topway::Framing;
use topway_tests::invariants;
use topway_tests::wire::unhex;
use topway_text::log::{MAX_LINE_LEN, Notation, Overrides};

#[test]
fn bytes_are_read_however_they_are_spelled() {
    let spellings = [
        "AA-30-CC-33-C3-3C",
        "0xAA,0x30,0xCC,\n0x33,0xC3,0x3C",
        r"\xAA\x30\xCC\x33\xC3\x3C",
        "AAh 30h CCh 33h C3h 3Ch",
        "[AA 30 CC 33 C3 3C]",
        "[170, 48, 204, 51, 195, 60]",
        "AA\u{A0}30 CC 33 C3 3C  # hand shake",
        "10:21:00.053 -> AA 30 CC 33 C3 3C",
        "10:21:00 AA 30 CC 33 C3 3C",
        "2026-12-03 10:21:00 AA 30 CC 33 C3 3C",
        "const uint8_t hello[] =\n{\n  0xAA, 48, /* tail: 0x00 */\n  0xCC, '3', 0xC3, 60\n};",
        "Serial.write(0xAA); Serial.write((byte)48);\nuart_send_byte(0xCC);\nSerial1.write(51);\nputc(0xC3);\nputc(0x3c);",
        r"port.write(b'\xaa0\xcc3\xc3<')",
        "bytes.fromhex('aa30cc33c33c')",
        "00000000: aa30 cc33 c33c                           .0.3.<",
        "00000000  aa 30 cc 33 c3 3c                                 |.0.3.<|\n00000006",
        "\"Time [s]\";\"Value\"\n0,1;0xAA\n0,2;0x30\n;\n0,3;0xCC\n0,4;0x33\n0,5;0xC3\n0,6;0x3C",
        "AA 30 CC\r33 C3 3C\r\x1A",
        "10:21:00: AA 30 CC 33 C3 3C",
        "#1 AA 30 CC\n#2 33 C3 3C",
        "12345: AA 30 CC  33 C3 3C",
        "00000000: AA 30 CC  33 C3 3C",
        "0000   aa 30 cc 33   .0.3\n0004   c3 3c         .<",
        "0000   aa 30 cc 33\n0004   c3 3c",
        "000000 aa 30 cc 33\n000004 c3 3c\n000006",
        "ffaa 30 ffcc 33 ffc3 3c",
        "FFFFFFAA 30 FFFFFFCC 33 FFFFFFC3 3C",
        "[-86, 48, -52, 51, -61, 60]",
        "170\n48\n204\n51\n195\n60",
        "10101010 110000 11001100 110011 11000011 111100",
        "0000000 30aa 33cc 3cc3\n0000006",
        "0000000 252 060 314 063 303 074\n0000006",
        "b'aa30cc33c33c'",
        "<Buffer aa 30 cc 33 c3 3c>",
        r#"write(3, "\2520\3143\303<", 6) = 6"#,
        "Got: AA Got: 30 Got: CC Got: 33 Got: C3 Got: 3C",
        "data[0]=AA data[1]=30 data[2]=CC data[3]=33 data[4]=C3 data[5]=3C",
        "$AA $30 $CC $33 $C3 $3C",
        r#"Serial.write(0xAA); Serial.print("0"); Serial.print("\xCC\x33\xC3\x3C");"#,
        "12:00:01 # AA 30 CC 33 C3 3C",
        "[AA]0[CC]3[C3]<",
        "{AA}0{CC}3{C3}<",
        r"\AA0\CC3\C3<",
        "qjDMM8M8",
        "AA_30_CC_33_C3_3C",
        "TXAA30CC33C33C",
        "[16#AA, 16#30, 16#CC, 16#33, 16#C3, 16#3C]",
        "8'haa\n8'h30\n8'hcc\n8'h33\n8'hc3\n8'h3c",
        "0000000 030252 031714 036303\n0000006",
        "0000000   12458   13260   15555\n0000006",
        "0000000 252 060 314 063 303 074        \n0000006",
        "0000000 252   0 314   3 303   <        \n0000006",
        "0000000 252   0 314   3 303   <\n0000006",
        "170\tAA\n48\t30\n204\tCC\n51\t33\n195\tC3\n60\t3C",
        "0xaa\n0x30 (0)\n0xcc\n0x33 (3)\n0xc3\n0x3c (<)",
        "head=AA cmd=30 tail=CC 33 C3 3C",
        "01:07 AA 30 CC 33 C3 3C",
        "Uint8Array(6) [\n  170, 48, 204,\n  51, 195, 60\n]",
        "| # | Bytes |\n|---|---|\n| 1 | AA 30 CC 33 C3 3C |",
        "Data,Bytes\nAA 30 CC 33 C3 3C,6",
    ];
    for text in spellings {
        assert_eq!(bytes(text), format!(">{HAND_SHAKE}"), "{text}");
    }
    assert_eq!(bytes("AA 70 0 3 CC 33 C3 3C"), ">aa700003cc33c33c");
    assert_eq!(bytes("12345: AA 70 0 3 CC 33 C3 3C"), ">aa700003cc33c33c");
    assert_eq!(bytes("[AA:70:00:03:00:CC:33:C3:3C]"), ">aa70000300cc33c33c");
}

#[test]
fn a_byte_that_the_terminal_wrapped_is_joined() {
    assert_eq!(bytes("AA 70 00 0\n3 CC 33 C\n3 3C"), ">aa700003cc33c33c");
    // With no leading zeros, the same digits are two bytes.
    assert_eq!(bytes("AA 70 0\n3 CC 33 C3 3C"), ">aa700003cc33c33c");
}

#[test]
fn numbers_between_frames_are_no_traffic_unless_they_look_like_bytes() {
    let between = |line| bytes(format!("AA 30 CC 33 C3 3C\n{line}\nAA 30 CC 33 C3 3C"));
    for line in ["115200", "512", "7  0.00004  SUCCESS"] {
        assert_eq!(between(line), format!(">{HAND_SHAKE}{HAND_SHAKE}"), "{line}");
    }
    assert_eq!(between("00"), format!(">{HAND_SHAKE}00{HAND_SHAKE}"));
    assert_eq!(bytes("-1\n170\n48\n-1\n204\n51\n195\n60"), format!(">{HAND_SHAKE}"));
    assert_eq!(bytes("-86\n62\n-1\n-2\n-52\n51\n-61\n60"), "<aa3efffecc33c33c");
}

#[test]
fn bytes_that_are_logged_twice_count_once_but_a_resent_frame_twice() {
    let twice = "rx: AA 79 00 01 04 CC 33 C3 3C\nparsing: AA 79 00 01 04 CC 33 C3 3C\nrx: 3A 3E\nparsing: 3A 3E";
    assert_eq!(bytes(twice), "<aa79000104cc33c33c3a3e");
    assert_eq!(bytes("Read 2 bytes: ':>'\n0x3ffb4a10   3a 3e   |:>|"), "<3a3e");
    assert_eq!(bytes("first: AA 30 CC 33 C3 3C\nagain: AA 30 CC 33 C3 3C"), format!(">{HAND_SHAKE}{HAND_SHAKE}"));
}

#[test]
fn a_sketch_that_prints_its_frame_as_text_sends_those_characters() {
    assert_eq!(bytes(r#"Serial.print("AA30CC33C33C");"#)[1..], *"414133304343333343333343");
    assert_eq!(bytes("Serial.print(0xAA, HEX);\nSerial.print(0x30);")[1..], *"41413438");
}

#[test]
fn an_ack_in_decimal_is_found_in_a_log_that_mixes_notations() {
    let log = "TX: AA 42 00 00 00 80 48 65 6C 6C 6F 00 CC 33 C3 3C\nRX: 170 62 0 7 204 51 195 60\nRX: 58 62";
    assert_eq!(bytes(log), ">aa420000008048656c6c6f00cc33c33c<aa3e0007cc33c33c3a3e");
}

#[test]
fn a_compressed_file_is_refused() {
    for start in [&b"\x1F\x8B\x08\0\0\0"[..], b"PK\x03\x04\x14\0"] {
        let error = read_with(start, 1, Framing::Basic, Overrides::default()).unwrap_err();
        assert!(error.to_string().contains("compressed"), "{error}");
    }
}

#[test]
fn a_star_in_a_dump_repeats_the_row_before() {
    let dump = |end| format!("00000000  aa 30 cc 33 c3 3c  |.0.3.<|\n*\n{end}");
    assert_eq!(bytes(dump("00000012")), format!(">{}", HAND_SHAKE.repeat(3)));
    assert_eq!(bytes(dump("0000000c  3a 3e  |:>|\n0000000e")), format!(">{}<3a3e", HAND_SHAKE.repeat(2)));
    assert!(read(dump("ffffffff")).problems[0].contains("too many rows"));
}

#[test]
fn utf16_reads_the_same_with_or_without_its_mark() {
    for text in ["\u{FEFF}[10:21:00.968]发→◇AA 30 CC 33 C3 3C □\r\n", ">>> AA 30 CC 33 C3 3C\n"] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(bytes(text.encode_utf16().flat_map(order).collect::<Vec<_>>()), format!(">{HAND_SHAKE}"));
        }
    }
}

#[test]
fn lines_with_no_traffic_are_counted_in_one_note() {
    let read = read("Port opened at 115200 baud\r\nAA 30 CC 33 C3 3C\r\n\r\n[wifi] signal -67 dB, channel 11\r\n");
    assert_eq!((read.bytes, read.problems.len()), (format!(">{HAND_SHAKE}"), 0));
    assert_eq!(read.notes, ["2 lines have no traffic (the first is line 1)"]);
}

#[test]
fn bytes_that_cannot_be_read_are_reported_with_their_line() {
    let cases = [
        ("AA 30 CC 33 C3 3C\nAA 3G", "line 2: one of its bytes is mistyped"),
        ("AA 30 CC 33 C3 3C\nAA 300", "line 2: it holds a number that is not a byte"),
        ("Serial.write(0xAA);\nSerial.write(value >> 8);", "line 2: "),
        ("Time,Value,Framing Error\n0.1,0xAA,\n0.2,0x30,Error", "line 3: the analyser marked"),
        ("AA 30 CC 33 C3 3C\n/* never closed\nAA 30", "line 2: the comment or array"),
        ("zAAz30zCCz33zC3z3C", "line 1: it seems to hold a frame"),
        ("uint8_t x[] = {0xAA, 256};", "line 1: "),
        ("<Buffer aa 30 cc 33 c3 3c ... 20 more bytes>", "line 1: the log has left out"),
    ];
    for (text, problem) in cases {
        assert!(matches!(&read(text).problems[..], [only] if only.starts_with(problem)), "{text}: {:?}", read(text));
    }
}

#[test]
fn bytes_in_a_comment_are_not_dropped_in_silence() {
    for comment in [" # ", "\n// ", "\n#", "\n#disabled: "] {
        let read = read(format!("AA 30 CC 33 C3 3C{comment}AA 31 CC 33 C3 3C"));
        assert!(read.bytes == format!(">{HAND_SHAKE}") && read.notes[0].contains("left out"), "{read:?}");
    }
}

#[test]
fn bytes_in_a_comment_are_not_read_in_silence() {
    for comment in ["# ", "#", "# was: ", "delay 5 # "] {
        let read = read(format!("{comment}AA 30 CC 33 C3 3C"));
        assert!(read.bytes == format!(">{HAND_SHAKE}") && read.notes[0].contains("behind a `#`"), "{read:?}");
    }
    for text in ["12:00:01 # AA 30 CC 33 C3 3C", "#1: AA 30 CC 33 C3 3C", "#AA #30 #CC #33 #C3 #3C"] {
        assert_eq!((read(text).bytes, read(text).notes.len()), (format!(">{HAND_SHAKE}"), 0), "{text}");
    }
}

#[test]
fn options_override_the_guesses() {
    let with = |text: &str, overrides| read_with(text.as_bytes(), 1, Framing::Basic, overrides).unwrap().bytes;
    assert_eq!(with("10 20 30", Overrides { notation: Some(Notation::Decimal), ..Overrides::default() }), ">0a141e");
    assert_eq!(with("10 20 30", Overrides { skip: Some(1), ..Overrides::default() }), ">2030");
    let two_ports = "lcd: AA 30 CC 33 C3 3C\ngps: AA 31 CC 33 C3 3C";
    assert_eq!(with(two_ports, Overrides { only: Some("gps".into()), ..Overrides::default() }), ">aa31cc33c33c");
    let marks = [None, Some("lcd".into())];
    assert_eq!(with(two_ports, Overrides { marks, ..Overrides::default() }), format!("<{HAND_SHAKE}>aa31cc33c33c"));
}

#[test]
fn raw_captures_are_not_taken_for_text() {
    for hex in ["3a3e", "3a3e213e", "fffecc33c33c", "aa", "626f6f74206f6b0d0a aa30cc33c33c", "0001020304"] {
        assert_eq!(bytes(unhex(hex))[1..], hex.replace(' ', ""));
    }
}

#[test]
fn a_long_line_streams_if_it_is_hex_and_is_refused_if_not() {
    let read = |text: String| read_with(text.as_bytes(), usize::MAX, Framing::Basic, Overrides::default());
    for unit in ["aa30cc33c33c", "0xAA, 0x30, 0xCC, 0x33, 0xC3, 0x3C, "] {
        let count = MAX_LINE_LEN / unit.len() + 1000;
        assert!(read(unit.repeat(count)).unwrap().bytes[1..] == HAND_SHAKE.repeat(count));
    }
    assert_eq!(read("prose ".repeat(MAX_LINE_LEN)).unwrap_err().to_string(), "line 1 is longer than 1048576 bytes");
}

#[test]
fn any_mix_of_log_fragments_keeps_the_invariants() {
    let fragments = [
        "AA", "30", " ", "\n", "\r", "0x", ",", "[", "]", "{", "}", "b'", "'", "\\x", "\"", ">>>", "RX", ":", "/*",
        "#", "Value", "=", "(", ")", "write", "0000", "  ", "*", "|",
    ];
    topway_tests::check(500, vec(select(fragments.to_vec()), 0..40), |parts| {
        invariants::log_reader(parts.concat().as_bytes())
    });
}
