//! The codec's cases, shared by criterion and by callgrind.

mod peers;

use std::hint::black_box;
use topway::command::{N16Write, SuccessiveWrite};
use topway::{
    Change, Decoder, Encode, Framing, Item, MAX_FRAME_LEN, N16Address, NumberAddress, PLAN_SCRATCH_LEN, Plan, Sender,
};

/// One piece of work, set up and ready to repeat. It returns how many items it got through.
pub type Work = Box<dyn FnMut() -> usize>;

/// How many frames one run of a small case handles.
const FRAMES: usize = 10_000;
const FIRST: N16Address = N16Address::at::<0x08_0000>();
/// As a program reads a file or a port.
const CHUNK_LEN: usize = 4096;

/// A case's name, and how to set it up.
pub type Case = (&'static str, fn() -> Work);

pub const CASES: &[Case] = &[
    ("decode_crc/topway", || decode_commands(Framing::Crc, traffic(FRAMES, Framing::Crc))),
    ("decode_crc/mavlink", peers::mavlink_decode),
    ("encode_crc/topway", encode_crc),
    ("encode_crc/mavlink", peers::mavlink_encode),
    ("decode_basic/topway", || decode_commands(Framing::Basic, traffic(FRAMES, Framing::Basic))),
    ("decode_basic/splitter", || peers::splitter(traffic(FRAMES, Framing::Basic))),
    ("crc_2k/topway", crc_2k),
    ("crc_2k/crc", peers::crc_2k),
    ("plan/300", || plan(300)),
    ("plan/30000", || plan(30_000)),
];

fn address(index: usize) -> N16Address {
    FIRST.offset(index as u32 % 1000).unwrap()
}

fn four_values(index: usize) -> [i16; 4] {
    [index as i16, -2, (index * 7) as i16, 1000]
}

/// Commands of 21 bytes in CRC framing, or of 12 in basic framing.
pub fn traffic(frames: usize, framing: Framing) -> Vec<u8> {
    let frame = |index| match framing {
        Framing::Crc => {
            SuccessiveWrite::from_values(NumberAddress::from(address(index)), &four_values(index))?.to_vec(framing)
        }
        _ => N16Write::new(address(index), index as i16).to_vec(framing),
    };
    let bytes: Vec<u8> = (0..frames).flat_map(|index| frame(index).unwrap()).collect();
    assert_eq!(bytes.len(), frames * if framing == Framing::Crc { 21 } else { 12 });
    bytes
}

pub fn decode_commands(framing: Framing, bytes: Vec<u8>) -> Work {
    Box::new(move || count_messages(Decoder::from_host(black_box(framing), [0; MAX_FRAME_LEN]), &bytes))
}

pub fn decode_responses(framing: Framing, bytes: Vec<u8>) -> Work {
    Box::new(move || count_messages(Decoder::from_module(black_box(framing), [0; MAX_FRAME_LEN]), &bytes))
}

fn count_messages(mut decoder: Decoder<impl Sender, [u8; MAX_FRAME_LEN]>, bytes: &[u8]) -> usize {
    let mut count = 0;
    for mut chunk in bytes.chunks(CHUNK_LEN) {
        while let Some(item) = black_box(&decoder.decode(&mut chunk)) {
            count += usize::from(matches!(item, Item::Message(_)));
        }
    }
    count
}

/// Checks the fields, then encodes.
fn encode_crc() -> Work {
    let inputs: Vec<_> = (0..FRAMES).map(|index| (NumberAddress::from(address(index)), four_values(index))).collect();
    let mut buffer = [0; 64];
    Box::new(move || {
        for (address, values) in &inputs {
            let command = SuccessiveWrite::from_values(*address, values).unwrap();
            black_box(command.encode(black_box(Framing::Crc), &mut buffer).unwrap());
        }
        inputs.len()
    })
}

/// Gives a frame its header, length and CRC.
fn crc_2k() -> Work {
    let mut frame = peers::two_kib();
    Box::new(move || {
        Framing::Crc.seal(black_box(&mut frame));
        1
    })
}

/// Nine in ten of some adjacent variables, in order.
fn plan(variables: u32) -> Work {
    let mut random = fastrand::Rng::with_seed(1);
    let change = |index| (random.u8(..10) > 0).then(|| Change::number(FIRST.offset(index).unwrap(), random.i16(0..3)));
    let changes: Vec<_> = (0..variables).filter_map(change).collect();
    Box::new(move || {
        let (mut changes, mut scratch) = (changes.clone(), [0; PLAN_SCRATCH_LEN]);
        let mut plan = Plan::new(&mut changes, Framing::Basic, &mut scratch);
        while black_box(plan.next_write()).is_some() {}
        changes.len()
    })
}
