//! A decoder's items in a form that can be kept and compared.

use std::fmt::Debug;
use topway::{Decoder, Dialect, Item, Sender, SkipReason};
use topway_text::Side;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum What {
    /// A message or an upload, as `Debug` shows it.
    Message(String),
    Data,
    Unknown,
    Invalid(topway::Error),
    Skipped(SkipReason),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Found {
    pub what: What,
    /// The stretch of input that it used up.
    pub bytes: Vec<u8>,
}

impl Found {
    pub fn is_message(&self) -> bool {
        matches!(self.what, What::Message(_))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Setup {
    pub from: Side,
    pub dialect: Dialect,
    pub capacity: usize,
}

impl Setup {
    pub fn new(from: Side, dialect: impl Into<Dialect>) -> Self {
        Self { from, dialect: dialect.into(), capacity: topway::MAX_FRAME_LEN }
    }

    pub fn decode(self, input: &[u8]) -> Vec<Found> {
        self.decode_in_chunks(input, &[usize::MAX])
    }

    /// Feeds chunks of these sizes in turn, then expires. It checks that every byte is accounted for.
    pub fn decode_in_chunks(self, input: &[u8], sizes: &[usize]) -> Vec<Found> {
        let buffer = vec![0; self.capacity];
        match self.from {
            Side::Host => run(Decoder::from_host(self.dialect, buffer), input, sizes),
            Side::Module => run(Decoder::from_module(self.dialect, buffer), input, sizes),
        }
    }
}

fn describe<M: Debug>(item: Item<'_, M>) -> (What, Option<Vec<u8>>) {
    match item {
        Item::Message(message) => (What::Message(format!("{message:?}")), None),
        Item::Upload(upload) => (What::Message(format!("{upload:?}")), None),
        Item::Data { bytes, .. } => (What::Data, Some(bytes.to_vec())),
        Item::Unknown { bytes, .. } => (What::Unknown, Some(bytes.to_vec())),
        Item::Invalid { bytes, error } => (What::Invalid(error), Some(bytes.to_vec())),
        Item::Skipped { bytes, reason } => (What::Skipped(reason), Some(bytes.to_vec())),
        other => panic!("{other:?} is new to these tests"),
    }
}

fn run<S: Sender>(mut decoder: Decoder<S, Vec<u8>>, input: &[u8], sizes: &[usize]) -> Vec<Found>
where
    for<'a> S::Message<'a>: Debug,
{
    let (mut found, mut reported, mut fed) = (Vec::new(), 0, 0);
    let mut keep = |(what, shown): (What, Option<Vec<u8>>), end: usize| {
        let bytes = input[reported..end].to_vec();
        assert!(shown.is_none_or(|shown| shown == bytes), "{what:?} does not show the bytes at {reported}");
        found.push(Found { what, bytes });
        reported = end;
    };
    for &size in sizes.iter().cycle() {
        let mut chunk = &input[fed..][..size.max(1).min(input.len() - fed)];
        fed += chunk.len();
        while let Some(item) = decoder.decode(&mut chunk).map(describe) {
            keep(item, fed - chunk.len() - decoder.buffered());
        }
        assert!(chunk.is_empty(), "None must mean that the input is used up");
        if fed == input.len() {
            break;
        }
    }
    while let Some(item) = decoder.expire().map(describe) {
        keep(item, fed - decoder.buffered());
    }
    assert_eq!(reported, input.len(), "every byte must come out");
    let junk = found.iter().filter(|found| !found.is_message() && found.what != What::Data);
    assert_eq!(decoder.dropped() as usize, junk.map(|found| found.bytes.len()).sum::<usize>());
    assert!(decoder.is_idle());
    found
}
