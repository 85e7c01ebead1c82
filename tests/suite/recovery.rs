//! Particular streams, and what must come of them.

use topway::{Decoder, Framing, Item, Protocol, Reply, Response, SkipReason};
use topway_tests::items::{Setup, What};
use topway_tests::wire::{FRAMINGS, crc16, frame, unhex};
use topway_text::Side;

/// One word and a length for each item, with neighbouring skips joined.
fn outline(setup: Setup, stream: &[u8]) -> String {
    let mut words: Vec<(String, usize)> = Vec::new();
    for found in setup.decode(stream) {
        let word = match found.what {
            What::Message(text) => text
                .trim_start_matches("Reply(")
                .trim_start_matches("Event(")
                .split(['(', ' '])
                .next()
                .unwrap()
                .to_owned(),
            What::Invalid(error) => format!("invalid:{}", error.field().unwrap_or("message")),
            What::Skipped(_) => "skipped".to_owned(),
            other => format!("{other:?}").to_lowercase(),
        };
        match words.last_mut() {
            Some(last) if word == "skipped" && last.0 == word => last.1 += found.bytes.len(),
            _ => words.push((word, found.bytes.len())),
        }
    }
    words.iter().map(|(word, len)| format!("{word} {len}")).collect::<Vec<_>>().join(", ")
}

fn basic(from: Side, hex: &str) -> String {
    outline(Setup::new(from, Framing::Basic), &unhex(hex))
}

#[test]
fn a_frame_ends_by_its_layout_not_at_a_tail() {
    assert_eq!(basic(Side::Host, "AA 44 00020000 CC33C33C CC33C33C"), "N32Write 14");
    assert_eq!(basic(Side::Module, "AA 3E 00CC CC33C33C"), "N16Read 8");
}

#[test]
fn a_code_means_one_thing_in_each_direction() {
    assert_eq!(basic(Side::Host, "AA 79 05 CC33C33C"), "BuzzerTouchSound 7");
    assert_eq!(basic(Side::Module, "AA 79 000104 CC33C33C"), "KeyDown 9");
}

#[test]
fn a_frame_behind_a_false_start_is_found() {
    assert_eq!(basic(Side::Host, "AA AA 30 CC33C33C"), "skipped 1, HandShake 6");
    assert_eq!(basic(Side::Host, "AA 4D 00060000 0400 AA 30 CC33C33C"), "skipped 8, HandShake 6");
    assert_eq!(basic(Side::Module, "AA 55 3A3E AA 3E FFFE CC33C33C"), "skipped 2, Ack 2, N16Read 8");
}

#[test]
fn an_unknown_or_invalid_frame_swallows_no_valid_one() {
    assert_eq!(basic(Side::Host, "AA EE AA55A55A CC33C33C"), "unknown 10");
    assert_eq!(basic(Side::Host, "AA EE 01 AA 30 CC33C33C"), "skipped 3, HandShake 6");
    assert_eq!(basic(Side::Host, "AA 3D 00080001 AA30 CC33C33C"), "skipped 6, HandShake 6");
    // The valid frame reaches past the end of the unknown one.
    assert_eq!(basic(Side::Host, "AA EE AA 44 00020000 CC33C33C CC33C33C"), "skipped 2, N32Write 14");
}

#[test]
fn a_host_value_out_of_range_is_invalid_and_a_module_value_is_delivered() {
    assert_eq!(basic(Side::Host, "AA 70 03E8 CC33C33C"), "invalid:page 8");
    assert_eq!(basic(Side::Host, "AA E2 55AA5AA6 CC33C33C"), "invalid:magic 10");
    assert_eq!(basic(Side::Host, "AA E0 55AA5AA5 07 84 00 CC33C33C"), "invalid:reserved 13");
    assert_eq!(basic(Side::Host, "AA 82 00000000 01 0001 CC33C33C"), "invalid:address 13");
    assert_eq!(basic(Side::Module, "AA 9B FF0000FFFFFF CC33C33C"), "RtcRead 12");
}

#[test]
fn the_older_version_lacks_what_the_newer_added() {
    let old = |hex| outline(Setup::new(Side::Host, Protocol::V5_04), &unhex(hex));
    assert_eq!(old("AA 95 01 00000000 00080000 0001 CC33C33C"), "invalid:message 17");
    assert_eq!(old("AA 3B 00FFFF08 00 CC33C33C"), "invalid:address 11");
    assert_eq!(old("AA 3B 00FFFF07 00 CC33C33C"), "RegWrite 11");
}

#[test]
fn a_corrupt_length_holds_up_nothing() {
    for length in ["FFFF", "0700"] {
        let stream = [unhex(&format!("AA {length} 3E FFFE CC33 0000")), frame(Framing::Crc, 0x79, &[0, 1, 4])].concat();
        let (mut decoder, mut input, mut events) =
            (Decoder::from_module(Framing::Crc, vec![0; 70_000]), &stream[..], 0);
        while let Some(item) = decoder.decode(&mut input) {
            events += usize::from(matches!(item, Item::Message(Response::Event(_))));
        }
        assert_eq!(events, 1, "without waiting for the end of the input");
    }
}

#[test]
fn a_frame_too_big_for_the_buffer_is_reported_and_the_stream_goes_on() {
    for framing in FRAMINGS {
        let stream =
            [frame(framing, 0x90, &[&[0, 0, 0, 0, 0, 100], &[7; 100][..]].concat()), frame(framing, 0x30, &[])]
                .concat();
        let found = Setup { capacity: 32, ..Setup::new(Side::Host, framing) }.decode(&stream);
        assert_eq!(found[0].what, What::Skipped(SkipReason::TooLarge));
        assert_eq!(found.last().unwrap().what, What::Message("HandShake(HandShake)".to_owned()));
    }
}

#[test]
fn bitmap_data_comes_in_pieces_and_is_never_scanned() {
    let stream = unhex("AA 4B 00040000 00000014 CC33C33C  AA30CC33C33C AA30CC33C33C 0102030405060708  AA30CC33C33C");
    let setup = Setup { capacity: 16, ..Setup::new(Side::Host, Framing::Basic) };
    assert_eq!(outline(setup, &stream), "Bp1Write 14, data 16, data 4, HandShake 6");
    assert_eq!(setup.decode(&stream[..17]).last().unwrap().what, What::Skipped(SkipReason::UploadCutShort));
}

#[test]
fn expiry_rescans_what_is_buffered_and_the_stream_goes_on() {
    let mut decoder = Decoder::from_module(Framing::Basic, [0; 64]);
    assert_eq!(decoder.decode(&mut &unhex("AA 49 3A3E")[..]), None);
    assert_eq!(decoder.expire(), Some(Item::Skipped { bytes: &[0xAA, 0x49], reason: SkipReason::CutShort }));
    assert_eq!(decoder.expire(), Some(Item::Message(Response::Ack)));
    assert_eq!(decoder.expire(), None);
    assert_eq!(decoder.decode(&mut &b"!>"[..]), Some(Item::Message(Response::Nak)));
    assert_eq!(decoder.dropped(), 2);
}

#[test]
fn a_data_reply_takes_its_length_from_the_request_or_else_the_first_tail() {
    let stream = unhex("AA 91 01 CC33C33C 02 CC33C33C");
    for (len, expected) in [(Some(6), &stream[2..8]), (None, &stream[2..3])] {
        let mut decoder = Decoder::from_module(Framing::Basic, [0; 64]);
        decoder.expect_data_len(len);
        let item = decoder.decode(&mut &stream[..]);
        assert!(
            matches!(item, Some(Item::Message(Response::Reply(Reply::FlashRead(reply)))) if reply.data == expected)
        );
    }
}

#[test]
fn an_ack_inside_a_frame_with_a_bad_crc_is_no_ack() {
    let mut stream = frame(Framing::Crc, 0x3E, b":>");
    *stream.last_mut().unwrap() ^= 1;
    assert_eq!(outline(Setup::new(Side::Module, Framing::Crc), &stream), "skipped 10");
    // But one that stands where a lost CRC should be is real.
    assert_eq!(outline(Setup::new(Side::Module, Framing::Crc), &[&stream[..8], b":>"].concat()), "skipped 8, Ack 2");
}

#[test]
fn a_frame_that_lost_a_last_byte_of_aa_does_not_take_the_next_header_with_it() {
    let value = (0..=u16::MAX)
        .map(u16::to_be_bytes)
        .find(|value| crc16(&[0x3E, value[0], value[1], 0xCC, 0x33]) >> 8 == 0xAA)
        .unwrap();
    let (first, second) = (frame(Framing::Crc, 0x3E, &value), frame(Framing::Crc, 0x79, &[0, 1, 4]));
    let setup = Setup::new(Side::Module, Framing::Crc);
    assert_eq!(outline(setup, &[&first[..9], &second].concat()), "N16Read 10, KeyDown 10");
    assert_eq!(
        outline(setup, &[&first[..], &second, &first, b":>", &first].concat()),
        "N16Read 10, KeyDown 11, N16Read 10, Ack 2, N16Read 10"
    );
}
