//! The log reader, on forms beyond the saved samples. Those go through the built command.

use proptest::collection::vec;
use proptest::sample::select;
use topway::Framing;
use topway_tests::invariants::{self, Trickle};
use topway_tests::wire::unhex;
use topway_text::log::{Entry, LogReader, MAX_LINE_LEN};
use topway_text::{Conversation, Record, Side, Style};

const HAND_SHAKE: &str = "aa30cc33c33c";

/// The bytes in hex, with `>` or `<` where the sender changes and `?N` for an unreadable line N.
fn read_by(input: &[u8], chunk: usize) -> std::io::Result<String> {
    let (mut log, mut text, mut last) = (LogReader::new(Trickle(input, chunk), None)?, String::new(), None);
    while let Some(entry) = log.next_entry()? {
        match entry {
            Entry::Bytes(from, bytes) => {
                if std::mem::replace(&mut last, from) != from {
                    text.push(if from == Some(Side::Host) { '>' } else { '<' });
                }
                text.extend(bytes.iter().map(|byte| format!("{byte:02x}")));
            }
            Entry::Unreadable { line, .. } => text += &format!("?{line} "),
            Entry::Drained => {}
        }
    }
    Ok(text)
}

fn read(input: impl AsRef<[u8]>) -> String {
    let whole = read_by(input.as_ref(), usize::MAX).unwrap();
    assert_eq!(read_by(input.as_ref(), 1).unwrap(), whole, "a slow pipe must give the same");
    whole
}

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
    ];
    for text in spellings {
        assert_eq!(read(text), HAND_SHAKE, "{text}");
    }
    assert_eq!(read("AA 70 0 3 CC 33 C3 3C"), "aa700003cc33c33c");
    assert_eq!(read("12345: AA 70 0 3 CC 33 C3 3C"), "aa700003cc33c33c");
    assert_eq!(read("[AA:70:00:03:00:CC:33:C3:3C]"), "aa70000300cc33c33c");
}

#[test]
fn a_star_in_a_dump_repeats_the_row_before() {
    let dump = |end| format!("00000000  aa 30 cc 33 c3 3c  |.0.3.<|\n*\n{end}");
    assert_eq!(read(dump("00000012")), HAND_SHAKE.repeat(3));
    assert_eq!(read(dump("0000000c  3a 3e  |:>|\n0000000e")), HAND_SHAKE.repeat(2) + "3a3e");
    assert_eq!(read(dump("ffffffff")), format!("{HAND_SHAKE}?3 "));
}

#[test]
fn marks_give_the_sender_until_the_next_one() {
    let logs = [
        "TX: AA 30 CC\n33 C3 3C\nRX: 3A 3E",
        "> AA 30 CC 33 C3 3C\n< 3A 3E",
        "Sent (6 bytes): AA 30 CC 33 C3 3C\nReceived (2 bytes): 3A 3E",
        "\x1B[0;36m[10:21:00][D][uart_debug:114]: >>> AA:30:CC:33:C3:3C\x1B[0m\n[D][uart_debug:114]: <<< 3A:3E",
        "12/3/2026 10:21:00.053 AM [TX] - AA 30 CC 33 C3 3C\n12/3/2026 10:21:00.060 AM [RX] - 3A 3E",
        "name,type,data\nTX,data,0xAA30CC33C33C\nRX,data,0x3A\nRX,data,0x3E",
        "[10:21:00.123 TX] AA 30 CC 33 C3 3C\n[UART RX] 3A 3E",
        "TX：AA 30 CC 33 C3 3C\nRX：3A 3E",
        "[1234] TX: AA 30 CC 33 C3 3C\n2026-12-03 10:21:00,053 - lcd - DEBUG - RX: 3A 3E",
        "[10:21:00.968]OUT→◇AA 30 CC 33 C3 3C □\n[10:21:00.970]IN←◆3A 3E",
        ">>> \"\\xAA0\\xCC3\\xC3<\"\n<<< \":>\"",
    ];
    for text in logs {
        assert_eq!(read(text), format!(">{HAND_SHAKE}<3a3e"), "{text}");
    }
    assert_eq!(read("10:21:00.123 <- 3A 3E\n10:21:00.200 -> AA 30 CC 33 C3 3C"), format!("<3a3e>{HAND_SHAKE}"));
    assert_eq!(read("TX: AA 30 CC\nread error\n33 C3 3C\nRX: 3A 3G\n3A 3E"), ">aa30cc?2 33c33c?4 <3a3e");
}

#[test]
fn utf16_reads_the_same_with_or_without_its_mark() {
    for text in ["\u{FEFF}[10:21:00.968]发→◇AA 30 CC 33 C3 3C □\r\n", ">>> AA 30 CC 33 C3 3C\n"] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(read(text.encode_utf16().flat_map(order).collect::<Vec<_>>()), format!(">{HAND_SHAKE}"));
        }
    }
}

#[test]
fn a_line_that_is_not_all_bytes_gives_none_and_is_reported() {
    assert_eq!(
        read("Port opened\r\nAA 30 CC 33 C3 3C\r\n\r\nAA 3G\r\nAA 300\r\nSerial.write(buffer, 6);"),
        format!("?1 {HAND_SHAKE}?4 ?5 ?6 ")
    );
    assert_eq!(read("Time,Value,Framing Error\n0.1,0xAA,\n0.2,0x30,Error\n0.3,48,"), "aa?3 ?4 ");
    assert_eq!(read("AA 30 CC 33 C3 3C\n/* never closed\nAA 30"), format!("{HAND_SHAKE}?2 "));
    assert_eq!(read("uint8_t x[] = {0xAA, 256};"), "?1 ");
    let hiding_bytes = [
        "[TX AA 30 CC 33 C3 3C]",
        r"[b'\xaaB\x00Hi']",
        "[0xAAu8, 0x30]",
        "[len=6 aa30cc33c33c]",
        "00000000: aa30 cc33 c33c  and 3A 3E",
        "AA 30 CC 33 C3 3C then RX: 3A 3E",
    ];
    for text in hiding_bytes {
        assert_eq!(read(text), "?1 ", "{text}");
    }
}

#[test]
fn raw_captures_are_not_taken_for_text() {
    for hex in ["3a3e", "3a3e213e", "fffecc33c33c", "aa", "626f6f74206f6b0d0a aa30cc33c33c", "0001020304"] {
        assert_eq!(read(unhex(hex)), hex.replace(' ', ""));
    }
}

#[test]
fn a_long_line_streams_if_it_is_hex_and_is_refused_if_not() {
    for unit in ["aa30cc33c33c", "0xAA, 0x30, 0xCC, 0x33, 0xC3, 0x3C, "] {
        let count = MAX_LINE_LEN / unit.len() + 1000;
        assert!(read_by(unit.repeat(count).as_bytes(), usize::MAX).unwrap() == HAND_SHAKE.repeat(count));
    }
    let error = read_by("prose ".repeat(MAX_LINE_LEN).as_bytes(), usize::MAX).unwrap_err();
    assert_eq!(error.to_string(), "line 1 is longer than 1048576 bytes");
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

fn data_replies(lines: &[(Side, &str)]) -> Vec<String> {
    let (mut conversation, mut out) = (Conversation::new(Framing::Basic.into(), [0, 0]), Vec::new());
    let mut print = |record: Record<'_>| record.write_readable(&Style::default(), &mut out);
    lines.iter().for_each(|(from, hex)| conversation.feed(*from, &unhex(hex), &mut print));
    conversation.finish(&mut print);
    String::from_utf8(out)
        .unwrap()
        .lines()
        .filter_map(|line| line.strip_prefix("module  "))
        .map(str::to_owned)
        .collect()
}

#[test]
fn replies_are_sized_by_their_own_request() {
    let (ask2, ask5) = ((Side::Host, "AA 91 00000000 0002 CC33C33C"), (Side::Host, "AA 91 00000000 0005 CC33C33C"));
    let (two, five) =
        ((Side::Module, "AA 91 0102 CC33C33C"), [(Side::Module, "AA 91 07 CC33"), (Side::Module, "C33C CC33C33C")]);
    assert_eq!(
        data_replies(&[ask2, ask5, two, five[0], five[1]]),
        ["flash_read data=0102", "flash_read data=07cc33c33c"]
    );
    assert_eq!(
        data_replies(&[ask2, ask5, five[0], five[1]]),
        ["flash_read data=07cc33c33c"],
        "the first went unanswered"
    );
}
