use proptest::collection::vec;
use proptest::prelude::*;
use topway::{Limit, bp1};
use topway_tests::{check, invariants};

#[test]
fn the_published_examples_hold() {
    let short: (&[u8], &[u8]) = (&[0, 0, 0, 0x12, 0xFF, 0xFF, 0x34, 0], &[0, 3, 0x12, 0xFF, 2, 0x34, 0, 1]);
    for (bitmap, packed) in [short, (&[0; 600], &[0, 0xFF, 0, 0xFF, 0, 0x5A])] {
        assert_eq!(bp1::compress(bitmap, &mut [0; 16]), Ok(packed));
        assert_eq!(bp1::decompress(packed, &mut [1; 600]), Ok(bitmap));
    }
}

#[test]
fn a_run_without_a_count_and_a_short_buffer_are_refused() {
    for packed in [&[0x12, 0x00][..], &[0xFF, 0x00]] {
        assert_eq!(bp1::decompressed_len(packed).unwrap_err().field(), Some("run length"));
    }
    let error = bp1::decompress(&[0x00, 9], &mut [0; 8]).unwrap_err();
    assert_eq!((error.value(), error.limit()), (9, Limit::Capacity(8)));
}

#[test]
fn any_bitmap_comes_back() {
    let run = (prop_oneof![Just(0), Just(0xFF), any::<u8>()], prop_oneof![1..4_usize, 250..520_usize]);
    check(300, vec(run, 0..8), |runs| {
        invariants::bp1(&runs.iter().flat_map(|&(byte, len)| vec![byte; len]).collect::<Vec<_>>())
    });
}
