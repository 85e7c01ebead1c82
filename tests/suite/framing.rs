//! Properties of the framing, over streams made of the vectors.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use topway::{Encode, Framing, Raw};
use topway_tests::cases::confusing_byte;
use topway_tests::items::{Found, Setup, What};
use topway_tests::wire::{FRAMING_BYTES, FRAMINGS, crc16, frame};
use topway_tests::{check, invariants, vectors};
use topway_text::Side;

/// The vectors that are one frame and nothing more.
fn frames(from: Side, framing: Framing) -> Vec<Vec<u8>> {
    let is_frame = |name: &str| !["ack", "nak"].contains(&name) && !name.starts_with("bp1");
    vectors::all()
        .iter()
        .filter(|vector| vector.from == from && is_frame(&vector.name))
        .map(|vector| vector.bytes(framing))
        .collect()
}

fn delivered_frames(found: &[Found]) -> Vec<Vec<u8>> {
    found.iter().filter(|found| found.is_message() && found.bytes.len() > 2).map(|found| found.bytes.clone()).collect()
}

fn each_setup(mut test: impl FnMut(Setup, Vec<Vec<u8>>)) {
    for from in Side::BOTH {
        for framing in FRAMINGS {
            test(Setup::new(from, framing), frames(from, framing));
        }
    }
}

#[test]
fn arbitrary_bytes_keep_the_invariants() {
    for from in Side::BOTH {
        check(1000, vec(confusing_byte(), 0..300), |bytes| invariants::decoder(from, &bytes));
    }
}

#[test]
fn any_chunking_and_any_buffer_give_the_same_items() {
    each_setup(|setup, _| {
        let all: Vec<_> = vectors::all()
            .iter()
            .filter(|vector| vector.from == setup.from)
            .map(|vector| vector.bytes(setup.dialect.framing()))
            .collect();
        let piece = prop_oneof![
            3 => select(all.clone()),
            2 => (select(all), any::<Index>()).prop_map(|(frame, cut)| frame[..cut.index(frame.len())].to_vec()),
            1 => vec(confusing_byte(), 1..9),
        ];
        let capacity = prop_oneof![0..40_usize, Just(140), Just(4096)];
        check(200, (vec(piece, 1..20), vec(1..24_usize, 1..5), capacity), |(pieces, sizes, capacity)| {
            let (setup, stream) = (Setup { capacity, ..setup }, pieces.concat());
            assert_eq!(setup.decode_in_chunks(&stream, &sizes), setup.decode(&stream));
        });
    });
}

#[test]
fn a_truncated_frame_is_not_delivered() {
    each_setup(|setup, frames| {
        for frame in frames {
            for len in 1..frame.len() {
                assert_eq!(
                    delivered_frames(&setup.decode(&frame[..len])),
                    Vec::<Vec<u8>>::new(),
                    "{:02x?}",
                    &frame[..len]
                );
            }
        }
    });
}

#[test]
fn no_single_bit_flip_gets_past_the_crc() {
    for from in Side::BOTH {
        for frame in frames(from, Framing::Crc) {
            for bit in 0..8 * frame.len() {
                let mut stream = [&frame[..], &frame[..]].concat();
                stream[bit / 8] ^= 1 << (bit % 8);
                assert_eq!(delivered_frames(&Setup::new(from, Framing::Crc).decode(&stream)), [&frame[..]]);
            }
        }
    }
}

#[test]
fn garbage_between_frames_loses_none() {
    each_setup(|setup, frames| {
        // In basic framing a stray header and code can join a frame's tail; see docs/guarantees.md.
        let joins = |bytes: &Vec<u8>| {
            setup.dialect.framing() == Framing::Basic
                && bytes.windows(2).any(|pair| pair[0] == 0xAA && !FRAMING_BYTES[..4].contains(&pair[1]))
        };
        let garbage = vec(confusing_byte(), 0..12).prop_filter("might join a frame", move |bytes| !joins(bytes));
        check(100, vec((garbage, select(frames)), 1..12), |parts| {
            let stream: Vec<u8> = parts.iter().flat_map(|(garbage, frame)| [&garbage[..], frame].concat()).collect();
            let sent: Vec<_> = parts.into_iter().map(|part| part.1).collect();
            assert_eq!(delivered_frames(&setup.decode(&stream)), sent);
        });
    });
}

#[test]
fn with_crc_every_intact_frame_is_delivered_and_no_damaged_one() {
    for from in Side::BOTH {
        let damage = (any::<bool>(), any::<Index>(), 1..=255_u8);
        check(
            30,
            (vec(select(frames(from, Framing::Crc)), 200), vec(damage, 20), 1..64_usize),
            |(frames, damage, chunk)| {
                let (mut stream, mut intact) = (Vec::new(), Vec::new());
                for (index, mut frame) in frames.into_iter().enumerate() {
                    match (index % 10, &damage[index / 10]) {
                        (4, (true, at, _)) => frame.truncate(at.index(frame.len())),
                        (4, (false, at, flips)) => *at.get_mut(&mut frame) ^= flips,
                        _ => intact.push(frame.clone()),
                    }
                    stream.extend(frame);
                }
                assert_eq!(
                    delivered_frames(&Setup::new(from, Framing::Crc).decode_in_chunks(&stream, &[chunk])),
                    intact
                );
            },
        );
    }
}

#[test]
fn a_payload_of_framing_bytes_is_just_a_payload() {
    check(
        300,
        (vec(select(&FRAMING_BYTES[..]), 1..60), select(&FRAMINGS[..]), 1..9_usize),
        |(data, framing, chunk)| {
            let flash_write = frame(framing, 0x90, &[&[0, 0, 0, 0, 0, data.len() as u8], &data[..]].concat());
            let found = Setup::new(Side::Host, framing).decode_in_chunks(&flash_write, &[chunk]);
            assert!(
                matches!(&found[..], [Found { what: What::Message(text), .. }] if text.contains(&format!("{data:?}"))),
                "{found:?}"
            );
        },
    );
}

#[test]
fn the_crc_matches_a_bit_by_bit_one() {
    assert_eq!(crc16(b"123456789"), 0x4B37);
    check(300, (any::<u8>(), vec(any::<u8>(), 0..200)), |(code, params)| {
        let raw = Raw::new(code, &params).unwrap();
        let expected = frame(Framing::Crc, code, &params);
        assert_eq!(raw.to_vec(Framing::Crc).unwrap(), expected);
        assert_eq!(raw.frame(Framing::Crc).unwrap().bytes().collect::<Vec<_>>(), expected);
    });
}
