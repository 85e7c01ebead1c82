//! Frames with one mistake each. The true cause must be named.

use proptest::prelude::any;
use proptest::sample::{Index, select};
use topway::Framing;
use topway_tests::vectors::{self, Vector};
use topway_tests::wire::{FRAMINGS, TAIL, frame, unhex};
use topway_text::{Content, MessageInfo, NearMiss, Reader, Record, Side, spaced_hex};

/// The first record of some bytes from a host, which must be a near miss.
#[track_caller]
fn explained(bytes: &[u8], framing: Framing) -> (String, NearMiss) {
    let (mut reader, mut records) = (Reader::new(Side::Host, framing.into()), Vec::new());
    let mut keep = |record: Record<'_>, _| match record {
        Record::Junk(junk) => records.push(junk.near_miss.map(|miss| (junk.reason.clone(), miss)).ok_or(junk.reason)),
        Record::Message(message) => records.push(Err(message.info().name.to_owned())),
    };
    reader.feed(bytes, &mut keep);
    reader.finish(&mut keep);
    records.swap_remove(0).unwrap_or_else(|other| panic!("{} gave `{other}`", spaced_hex(bytes)))
}

#[test]
fn the_usual_mistakes_get_their_cause_their_mark_and_the_right_frame() {
    let bytes = |text: &str| unhex(&text.replace('T', "CC33C33C"));
    let cases = [
        (
            "AA 3D 00080000 0001 33CC3CC3",
            "n16_write: the tail's bytes are swapped; it is CC 33 C3 3C",
            8,
            "AA 3D 00080000 0001 T",
        ),
        ("AA E0 55AA5AA5 07 83 T", "set_sys_config is 1 byte short (reserved)", 8, "AA E0 55AA5AA5 07 83 00 T"),
        ("AA 42 00000080 4869 T", "str_write: no NUL ends the text", 8, "AA 42 00000080 486900 T"),
        (
            "AA 82 00080000 04 00010002 T",
            "the count is 4 but 2 values follow; it counts values, not bytes",
            6,
            "AA 82 00080000 02 00010002 T",
        ),
        ("AA 3D 00000800 0001 T", "its bytes look reversed; did you mean 0x080000?", 2, "AA 3D 00080000 0001 T"),
        ("AA E0 55AA5AA5 07 07 00 T", "is 0x07, but bit 2 is reserved", 7, "AA E0 55AA5AA5 07 03 00 T"),
        ("AA 3D 00020000 FFFE T", "0x020000 is in n32, whose command is n32_write", 2, "AA 44 00020000 FFFFFFFE T"),
        ("AA 3D 00013880 0001 T", "80000 in decimal, so a 0x may be missing", 2, "AA 3D 00080000 0001 T"),
        ("AA 70 03 T", "disp_page is 1 byte short (page)", 2, "AA 70 0003 T"),
        ("AA 70 0003", "disp_page: the tail is missing", 3, "AA 70 0003 T"),
        ("70 0003 T", "disp_page: the header AA is missing", 0, "AA 70 0003 T"),
        ("C2AA 70 0003 C38C33C3833C", "encoded as UTF-8", 0, "AA 70 0003 T"),
        ("3F 70 0003 3F333F3C", "disp_page: each byte from 0x80 on was replaced by `?`", 0, ""),
        ("0D0A AA 70 0003 T", "a line end (CR LF)", 0, ""),
        ("AA 42 00080000 486900 T", "whose command is n16_write (0x3D); or its bytes look reversed", 2, ""),
        ("AA 42 00000080 0000 T", "is 1 byte too long: its first NUL ends the text", 7, "AA 42 00000080 00 T"),
        ("AA 42 00000080 004100 T", "its first NUL ends the text; or the frame is 1 byte too long (address)", 7, ""),
        ("AA EE 07 33CC3CC3", "no message has the code 0xEE; also, the tail's bytes are swapped", 1, ""),
        ("AA EE 07 33CC3CC3 0D0A", "0xEE; also, the tail's bytes are swapped", 1, ""),
        ("AA 43 00000080 00 T", "(address); or the frame has zeros behind its last field", 2, ""),
        ("AA 42 000080 00 T", "no NUL ends the text; or the frame is 1 byte short (address)", 6, ""),
        ("AA 3D 00080000 01 CC33C3", "the tail is 2 bytes short", 8, ""),
        ("AA EE 07", "no message has the code 0xEE; also, no tail ends the frame", 1, ""),
        ("AA 70 03 3CC333CC", "(page); also, the tail's bytes are swapped", 2, "AA 70 0003 T"),
        ("AA 42 00000080 4869 33CC3CC3", "no NUL ends the text; also, the tail's bytes", 8, "AA 42 00000080 486900 T"),
        ("70 0003 33CC3CC3", "the header AA is missing; also, the tail's bytes are swapped", 0, "AA 70 0003 T"),
        ("5AA5 05 82 1000 0001", "a frame for a DWIN panel", 0, ""),
        ("70616765 2031 FFFFFF", "a frame for a Nextion panel", 6, ""),
    ];
    for (given, cause, mark, right) in cases {
        let (reason, miss) = explained(&bytes(given), Framing::Basic);
        assert!(reason.contains(cause), "{given}: {reason}");
        assert_eq!((miss.mark.start, miss.corrected.unwrap_or_default()), (mark, bytes(right)), "{given}");
    }
}

#[test]
fn a_text_that_is_too_long_is_marked_without_its_address() {
    let bytes = frame(Framing::Basic, 0x42, &[&[0, 0, 0, 0x80], &[b'x'; 128][..], &[0]].concat());
    assert_eq!(explained(&bytes, Framing::Basic).1.mark, 6..bytes.len() - TAIL.len());
}

#[test]
fn a_password_stays_hidden() {
    let vector = vectors::all().into_iter().find(|it| it.name == "u_drv_unlock").unwrap();
    let bytes = vector.bytes(Framing::Basic);
    let (_, miss) = explained(&bytes[..bytes.len() - 1], Framing::Basic);
    assert!(matches!(&miss.lines(&bytes, true)[..], [only] if only.contains("hidden")));
}

struct Command {
    info: &'static MessageInfo,
    code: u8,
    params: Vec<u8>,
}

/// The vectors of commands, but for those whose data could pass for the end or the start of a frame.
fn commands() -> Vec<Command> {
    let command = |vector: Vector| {
        let info =
            MessageInfo::sent_by(Side::Host).find(|info| info.name == vector.name && vector.from == Side::Host)?;
        let bytes = vector.bytes(Framing::Basic);
        let params =
            bytes[2..].strip_suffix(&TAIL).filter(|it| !info.is_upload && !it.windows(2).any(|it| it == &TAIL[..2]))?;
        Some(Command { info, code: bytes[1], params: params.to_vec() })
    };
    vectors::all().into_iter().filter_map(command).collect()
}

/// `damage` gives the bytes, and words that the reason must hold. With `is_certain`, only the true frame fits.
fn check_damage(is_certain: bool, damage: impl Fn(&Command, Framing, Index, u8) -> Option<(Vec<u8>, String)>) {
    let (all, tried) = (commands(), std::cell::Cell::new(0));
    let choices = (0..all.len(), select(&FRAMINGS[..]), any::<Index>(), 1..=u8::MAX);
    topway_tests::check(1500, choices, |(index, framing, place, byte)| {
        let command = &all[index];
        let Some((bytes, cause)) = damage(command, framing, place, byte) else { return };
        tried.set(tried.get() + 1);
        let (reason, miss) = explained(&bytes, framing);
        let shown = format!("{}: {reason}", spaced_hex(&bytes));
        assert!(miss.meant == Some(command.info.name) && cause.split('…').all(|part| reason.contains(part)), "{shown}");
        if is_certain {
            assert_eq!(miss.corrected, Some(frame(framing, command.code, &command.params)), "{shown}");
        }
    });
    assert!(tried.get() >= 30);
}

#[test]
fn a_damaged_tail_is_named() {
    check_damage(true, |command, framing, place, _| {
        let mut bytes = frame(framing, command.code, &command.params);
        let tail_at = bytes.len() - TAIL.len();
        let cause = match place.index(3) {
            0 => (bytes.swap(tail_at, tail_at + 1), "the tail's bytes are swapped"),
            1 => (bytes.truncate(tail_at), "the tail is missing"),
            _ => (bytes.truncate(tail_at + 3), "the tail is 1 byte short"),
        };
        Some((bytes, cause.1.to_owned()))
    });
}

#[test]
fn a_wrong_length_or_crc_gets_the_right_one() {
    check_damage(true, |command, framing, place, byte| {
        let mut bytes = frame(framing, command.code, &command.params);
        let end = bytes.len();
        let (at, cause) = match (framing, place.index(2)) {
            (Framing::Basic, _) => return None,
            (Framing::Crc, 0) => (end - 1, format!("the CRC is…must be {}", spaced_hex(&bytes[end - 2..]))),
            _ => (2, format!("the length is…must be {} ", end - 3)),
        };
        bytes[at] ^= byte;
        Some((bytes, cause))
    });
}

#[test]
fn a_frame_in_another_framing_is_named() {
    check_damage(true, |command, framing, place, _| {
        let other = Some(*place.get(&FRAMINGS)).filter(|&other| other != framing)?;
        Some((frame(other, command.code, &command.params), format!("has {other} framing")))
    });
}

#[test]
fn a_field_that_is_too_short_or_too_long_is_among_those_named() {
    check_damage(false, |command, framing, place, byte| {
        let has_fixed_size =
            command.info.slots.last()?.offset + command.info.slots.last()?.width == command.params.len();
        let slot = Some(place.get(command.info.slots)).filter(|_| has_fixed_size)?;
        let Content::Field(field) = slot.content else { return None };
        let mut params = command.params.clone();
        // As when a program sends a number with the wrong width, and the value fits in both.
        let size = match byte % 2 {
            0 => (params.insert(slot.offset, 0), "too long").1,
            _ if slot.width > 1 && params[slot.offset] == 0 => (params.remove(slot.offset), "short").1,
            _ => return None,
        };
        Some((frame(framing, command.code, &params), format!("is 1 byte {size} (…{}", command.info.fields[field].name)))
    });
}

#[test]
fn a_text_with_no_nul_and_a_count_of_bytes_are_named() {
    check_damage(true, |command, framing, _, _| {
        let mut params = command.params.clone();
        let cause = match command.info.name {
            "str_write" | "str_fill" => (params.pop(), "no NUL ends the text").1,
            "successive_write" => (params[4] = u8::try_from(params.len() - 5).ok()?, "it counts values, not bytes").1,
            _ => return None,
        };
        Some((frame(framing, command.code, &params), cause.to_owned()))
    });
}

#[test]
fn a_nul_inside_a_text_never_moves_the_write() {
    for (address, text) in
        [0_u32, 0x80, 0x100, 0x1_0000].into_iter().flat_map(|it| [(it, &b"\0"[..]), (it, b"\0A"), (it, b"\x80\0A")])
    {
        for (code, count) in [(0x42, &[][..]), (0x46, &[0, 1])] {
            let fields = [&address.to_be_bytes(), count].concat();
            let (reason, miss) =
                explained(&frame(Framing::Basic, code, &[&fields, text, &[0]].concat()), Framing::Basic);
            assert!(reason.contains("its first NUL ends the text"), "{reason}");
            assert!(miss.corrected.is_none_or(|right| right[2..].starts_with(&fields)), "{reason}");
        }
    }
}

#[test]
fn the_command_for_another_region_is_named() {
    check_damage(false, |command, framing, place, _| {
        let (own, verb) = command.info.name.split_once('_').filter(|it| it.0.starts_with('n'))?;
        let (region, address) = *place.get(&[("n16", 0x80000_u32), ("n32", 0x20000), ("n64", 0x30000)]);
        let params = [&address.to_be_bytes(), &command.params[4..]].concat();
        (region != own).then(|| (frame(framing, command.code, &params), format!("whose command is {region}_{verb}")))
    });
}

#[test]
fn a_frame_that_was_sent_as_text_is_named() {
    check_damage(true, |command, framing, place, _| {
        let hex = spaced_hex(&frame(framing, command.code, &command.params));
        let spellings =
            [hex.replace(' ', ""), hex.to_lowercase() + "\r\n", format!("0x{}", hex.replace(' ', ", 0x")), hex];
        (command.params.len() < 100)
            .then(|| (place.get(&spellings).clone().into_bytes(), "hex digits in ASCII".to_owned()))
    });
}
