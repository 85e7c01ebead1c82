//! Turns the module's bytes into frames and acks, and keeps false acks out.
//!
//! An ack is two bare bytes, and a frame's payload may hold the same two. So an ack that comes among the remains of a
//! damaged frame, its debris, counts only if no more debris follows it.

use crate::decode::{Kind, Stream};
use crate::generated::wire::TAIL;
use crate::{Dialect, FromModule, MAX_EVENT_LEN};

/// Longer than any reply. So noise that looks like the start of a reply with no length field is skipped at once.
const NO_DATA_REPLY: u16 = u16::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Ack,
    Nak,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Incoming {
    /// A reply or an event.
    Frame,
    /// A well-formed frame that is not a module's message.
    ForeignFrame,
    Verdict(Verdict),
    /// A verdict that came among debris. It may be false.
    DoubtfulVerdict(Verdict),
    /// Bytes that are not a frame, but are all ASCII and not NUL: probably a script's output. Other such bytes are
    /// `Debris`.
    Text,
    Debris,
    /// The start of a frame that is too long for the buffer.
    Oversized,
    /// The last byte of such a frame, which held a text.
    SkippedText,
    /// The port lost bytes here.
    Damage,
}

/// It takes one byte, because the C library's link has a fixed size.
#[derive(Clone, Copy)]
enum Context {
    Clean,
    /// The last bytes were debris.
    AfterDebris,
    /// A verdict came after debris, and is held until it is clear what follows.
    Holding(Verdict),
    /// Like `Holding`, and a valid frame has followed. The frame is returned after the verdict.
    FrameWaits,
    ForeignFrameWaits,
    /// The buffered bytes belong to an unfinished frame whose length fits its code. Ignore acks and naks among them.
    InStalledFrame,
}

pub(super) struct Receiver {
    stream: Stream,
    context: Context,
    oversized_frames: u16,
    /// The most bytes that are still to be dropped of a text that did not fit.
    skip_left: u8,
}

impl Receiver {
    pub(super) const fn new(dialect: Dialect) -> Self {
        let mut stream = Stream::new(dialect);
        stream.expect(NO_DATA_REPLY);
        Self { stream, context: Context::Clean, oversized_frames: 0, skip_left: 0 }
    }

    /// Says how long the awaited reply is, if nothing in it says so.
    pub(super) fn expect_data_len(&mut self, len: Option<u16>) {
        self.stream.expect(len.unwrap_or(NO_DATA_REPLY));
    }

    /// Adds a byte. [`next`](Self::next) must have returned `None`.
    pub(super) fn push(&mut self, buffer: &mut [u8], byte: u8) -> Option<Incoming> {
        if self.skip_left == 0 {
            self.stream.refill(buffer, &mut &[byte][..]);
            return None;
        }
        self.count_off(byte);
        self.stream.count_dropped(1);
        (self.skip_left == 0).then_some(Incoming::SkippedText)
    }

    /// The frame ends with the tail after its text's NUL.
    fn count_off(&mut self, byte: u8) {
        let tail_len = TAIL.len() as u8;
        self.skip_left = if byte == 0 && self.skip_left > tail_len { tail_len } else { self.skip_left - 1 };
    }

    /// Counts an [`Incoming::Oversized`], and returns its code. If it holds a text, all of its frame is dropped.
    pub(super) fn skip_oversized(&mut self, buffer: &[u8]) -> Option<u8> {
        self.oversized_frames = self.oversized_frames.wrapping_add(1);
        let held = self.stream.held(buffer);
        // Only a text is found to be too long as late as this. Its NUL cannot have come earlier, or the tail would fit.
        let late = buffer.len().saturating_sub(TAIL.len());
        if held.len() > late && buffer.len() < MAX_EVENT_LEN {
            self.skip_left = (MAX_EVENT_LEN - late) as u8;
            held.iter().skip(late).for_each(|&byte| self.count_off(byte));
            self.stream.drop_the_rest();
        }
        held.get(self.stream.framing().prefix_len()).copied()
    }

    /// The next thing in the bytes so far. If they have `expired`, a partial frame is given up.
    pub(super) fn next(&mut self, buffer: &mut [u8], expired: bool) -> Option<Incoming> {
        if expired {
            self.skip_left = 0;
        }
        let waiting = match self.context {
            Context::FrameWaits => Some(Incoming::Frame),
            Context::ForeignFrameWaits => Some(Incoming::ForeignFrame),
            _ => None,
        };
        if waiting.is_some() {
            self.context = Context::Clean;
            return waiting;
        }
        loop {
            let verdict = match self.stream.advance::<FromModule>(buffer, &mut &[][..], expired) {
                Kind::Need if matches!(self.context, Context::InStalledFrame) => {
                    self.context = Context::AfterDebris;
                    return None;
                }
                Kind::Need => return None,
                Kind::Valid => return Some(self.on_frame(Incoming::Frame)),
                Kind::Refused => return Some(self.on_frame(Incoming::ForeignFrame)),
                Kind::Ack => Verdict::Ack,
                Kind::Nak => Verdict::Nak,
                kind => return Some(self.on_junk(kind, self.stream.found(buffer), expired)),
            };
            match self.context {
                Context::Clean => return Some(Incoming::Verdict(verdict)),
                Context::InStalledFrame => {}
                _ => self.context = Context::Holding(verdict),
            }
        }
    }

    fn on_frame(&mut self, frame: Incoming) -> Incoming {
        if let Context::Holding(verdict) = core::mem::replace(&mut self.context, Context::Clean) {
            self.context = if frame == Incoming::Frame { Context::FrameWaits } else { Context::ForeignFrameWaits };
            return Incoming::DoubtfulVerdict(verdict);
        }
        frame
    }

    fn on_junk(&mut self, kind: Kind, bytes: &[u8], expired: bool) -> Incoming {
        // The tail starts with a binary byte and then a printable one. A single fault cannot destroy both, so a damaged
        // frame holds a binary byte or this printable one.
        let [_, printable_in_tail, ..] = TAIL;
        let (mut is_binary, mut may_be_a_tail) = (false, false);
        for &byte in bytes {
            is_binary |= byte == 0 || !byte.is_ascii();
            may_be_a_tail |= byte == printable_in_tail;
        }
        // A length that fits its code is unlikely to be noise, so the bytes that follow belong to that frame.
        let framing = self.stream.framing();
        let has_stalled =
            expired && kind == Kind::CutShort && framing.has_length() && bytes.len() > framing.prefix_len();
        self.context = match self.context {
            Context::InStalledFrame => Context::InStalledFrame,
            _ if has_stalled => Context::InStalledFrame,
            _ if is_binary => Context::AfterDebris,
            Context::Holding(_) if may_be_a_tail => Context::AfterDebris,
            context => context,
        };
        match kind {
            Kind::TooLarge => Incoming::Oversized,
            _ if is_binary => Incoming::Debris,
            _ => Incoming::Text,
        }
    }

    /// The port has lost bytes, so what comes next may be the rest of a frame.
    pub(super) fn on_damage(&mut self) -> Incoming {
        self.context = Context::AfterDebris;
        Incoming::Damage
    }

    /// The line has been silent for a while, so no more debris follows a verdict that is held.
    pub(super) fn on_gap(&mut self) -> Option<Incoming> {
        let (Context::Holding(verdict), true) = (self.context, !self.is_in_a_frame()) else { return None };
        self.context = Context::Clean;
        Some(Incoming::DoubtfulVerdict(verdict))
    }

    pub(super) fn holds_a_verdict(&self) -> bool {
        matches!(self.context, Context::Holding(_))
    }

    pub(super) fn is_in_a_frame(&self) -> bool {
        self.skip_left != 0 || !self.stream.is_idle()
    }

    pub(super) fn is_after_debris(&self) -> bool {
        !matches!(self.context, Context::Clean)
    }

    /// The bytes of the last thing that came.
    pub(super) fn last_bytes<'b>(&self, buffer: &'b [u8]) -> &'b [u8] {
        self.stream.found(buffer)
    }

    /// The code and the parameters of the last frame.
    pub(super) fn last_frame<'b>(&self, buffer: &'b [u8]) -> (u8, &'b [u8]) {
        self.stream.unwrap(self.last_bytes(buffer))
    }

    pub(super) fn dropped_bytes(&self) -> u32 {
        self.stream.dropped()
    }

    pub(super) fn oversized_frames(&self) -> u16 {
        self.oversized_frames
    }

    /// Some of the bytes that were just dropped were the host's own.
    pub(super) fn uncount(&mut self, len: u32) {
        self.stream.uncount(len);
    }
}

#[cfg(test)]
mod tests {
    extern crate std;
    use super::Incoming::{Debris, DoubtfulVerdict, Frame, Text};
    use super::Verdict::Ack;
    use super::*;
    use std::vec::Vec;

    const KEY: &[u8] = b"\xAA\x79\x00\x01\x04\xCC\x33\xC3\x3C";

    /// What comes out of these bytes and a gap after them, without repeats.
    fn received(pieces: &[&[u8]]) -> Vec<Incoming> {
        let (mut receiver, mut buffer, mut all) = (Receiver::new(Dialect::DEFAULT), [0; 32], Vec::new());
        for byte in pieces.concat() {
            receiver.push(&mut buffer, byte);
            all.extend(core::iter::from_fn(|| receiver.next(&mut buffer, false)));
        }
        all.extend(receiver.on_gap());
        all.dedup();
        all
    }

    #[test]
    fn text_is_no_reason_to_doubt_an_ack() {
        assert_eq!(received(&[b"t=23\r\n:>"]), [Text, Incoming::Verdict(Ack)]);
    }

    #[test]
    fn an_ack_after_debris_waits_for_a_gap_or_a_frame() {
        assert_eq!(received(&[b"\x00:>"]), [Debris, DoubtfulVerdict(Ack)]);
        assert_eq!(received(&[b"\x00:>", KEY, b":>"]), [Debris, DoubtfulVerdict(Ack), Frame, Incoming::Verdict(Ack)]);
    }

    #[test]
    fn more_debris_cancels_it() {
        assert_eq!(received(&[b"\x00:>\xCC", KEY]), [Debris, Frame]);
        assert_eq!(received(&[b"\x00:>\x33", KEY]), [Debris, Text, Frame]);
    }
}
