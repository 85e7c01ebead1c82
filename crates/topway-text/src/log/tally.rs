//! How much of some bytes is valid, in any framing. This is what chooses between the ways to read a file.

use crate::frames::{Start, TAIL_START};
use crate::{MessageInfo, Side};
use std::ops::{Add, Range};
use topway::Framing;
use topway::internal::{ACK, HEADER, NAK, TAIL};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub(super) len: usize,
    pub(super) in_frames: usize,
    pub(super) in_acks: usize,
    /// Tails, and headers with a known code, that belong to no valid frame.
    pub(super) traces: usize,
}

impl Tally {
    pub(super) fn of(bytes: &[u8], senders: &[Side]) -> Self {
        Self::with_places(bytes, senders, |_| {})
    }

    /// Calls `found` with the place of each frame and ack.
    pub(super) fn with_places(bytes: &[u8], senders: &[Side], mut found: impl FnMut(Range<usize>)) -> Self {
        let (mut tally, mut at) = (Self { len: bytes.len(), ..Self::default() }, 0);
        let last_tail = memchr::memmem::rfind(bytes, TAIL_START).unwrap_or(0);
        while let Some(rest) = bytes.get(at..).filter(|rest| !rest.is_empty()) {
            let is_ack = senders.contains(&Side::Module) && (rest.starts_with(&ACK) || rest.starts_with(&NAK));
            let frame = (rest[0] == HEADER && at < last_tail).then(|| frame_len(rest, senders)).flatten();
            let Some(len) = frame.or(is_ack.then_some(ACK.len())) else {
                let is_known = |code: &u8| senders.iter().any(|&side| MessageInfo::with_code(side, *code).is_some());
                tally.traces += usize::from(
                    rest.starts_with(TAIL_START) || (rest[0] == HEADER && rest.get(1).is_some_and(is_known)),
                );
                at += 1;
                continue;
            };
            *(if is_ack { &mut tally.in_acks } else { &mut tally.in_frames }) += len;
            found(at..at + len);
            at += len;
        }
        tally
    }

    pub(super) fn valid(self) -> usize {
        self.in_frames + self.in_acks
    }

    /// Two bytes of other data can look like an ack.
    pub(super) fn proves_traffic(self) -> bool {
        self.in_frames > 0 || (self.in_acks > 0 && 2 * self.in_acks >= self.len)
    }

    /// Whether it has more traces of frames than other data would.
    pub(super) fn suggests_traffic(self) -> bool {
        self.traces > 0 && self.traces * 200 >= self.len
    }
}

impl Add for Tally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            len: self.len + other.len,
            in_frames: self.in_frames + other.in_frames,
            in_acks: self.in_acks + other.in_acks,
            traces: self.traces + other.traces,
        }
    }
}

/// The bytes of several parts of a log, and which of them belong to messages.
pub(super) struct Stream {
    bytes: Vec<u8>,
    places: Vec<Range<usize>>,
    is_framed: Vec<bool>,
    pub(super) tally: Tally,
}

impl Stream {
    pub(super) fn of<'a>(parts: impl Iterator<Item = &'a [u8]>) -> Self {
        let (mut bytes, mut places) = (Vec::new(), Vec::new());
        for part in parts {
            places.push(bytes.len()..bytes.len() + part.len());
            bytes.extend(part);
        }
        let mut is_framed = vec![false; bytes.len()];
        let tally = Tally::with_places(&bytes, &Side::BOTH, |place| is_framed[place].fill(true));
        Self { bytes, places, is_framed, tally }
    }

    /// Also counts the bytes from each other header to the first tail behind it, whose bytes may be in any order.
    pub(super) fn with_damaged_frames(mut self) -> Self {
        let mut start = None;
        for at in 0..self.bytes.len() {
            let ends_tail =
                self.bytes[..=at].last_chunk::<4>().is_some_and(|last| TAIL.iter().all(|it| last.contains(it)));
            start = start.or((self.bytes[at] == HEADER).then_some(at)).filter(|_| !self.is_framed[at]);
            if let Some(first) = start.take_if(|first| ends_tail && *first < at) {
                self.is_framed[first..=at].fill(true);
            }
        }
        self
    }

    /// For each part: which of its bytes belong to a message.
    pub(super) fn parts(&self) -> impl DoubleEndedIterator<Item = &[bool]> + ExactSizeIterator {
        self.places.iter().map(|place| &self.is_framed[place.clone()])
    }
}

fn frame_len(bytes: &[u8], senders: &[Side]) -> Option<usize> {
    let in_framing =
        |&framing: &Framing| senders.iter().find_map(|&side| Start::of(bytes, side, framing.into(), 0).message_len());
    Framing::ALL.iter().find_map(in_framing)
}
