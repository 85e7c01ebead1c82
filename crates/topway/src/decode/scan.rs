use super::probe::{self, Probe};
use super::{DataLen, Item, Sender, SkipReason, sender};
use crate::generated::wire::{ACK, HEADER, NAK, TAIL};
use crate::{Dialect, MAX_FRAME_LEN, search};
use core::marker::PhantomData;

/// Noise comes out in runs of at most this.
const NOISE_RUN: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A message or an upload.
    Valid,
    Ack,
    Nak,
    Data,
    /// Well framed, but unknown or invalid.
    Refused,
    Skipped(SkipReason),
    /// The last byte of the frame before, which turned out to start nothing.
    Spent,
}

pub(super) enum Step {
    Found(Kind, usize),
    Need(usize),
}

/// The bytes in view, and what can be hoped for beyond them.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub(super) window: &'a [u8],
    /// The window cannot grow past this.
    pub(super) capacity: usize,
    /// No more bytes will come.
    pub(super) expired: bool,
}

/// Decides what the front of a stream is. Each decision follows from the bytes alone, however they arrived.
pub(super) struct Scanner<S> {
    pub(super) dialect: Dialect,
    pub(super) data_len: DataLen,
    /// No valid frame starts after the window's first byte and before this. Remembering it keeps garbage linear.
    pub(super) clear: usize,
    /// The window's first byte ended the frame before. See `Stream::consume`.
    pub(super) shared: bool,
    sender: PhantomData<S>,
}

impl<S: Sender> Scanner<S> {
    pub(super) const fn new(dialect: Dialect) -> Self {
        Self { dialect, data_len: DataLen::ToFirstTail, clear: 0, shared: false, sender: PhantomData }
    }

    #[inline(always)]
    pub(super) fn scan(&mut self, view: View<'_>) -> Step {
        let reason = match *view.window {
            [HEADER, ..] => match self.probe(view.window) {
                Probe::Sound(len) if self.is_valid(view.window, len) => return Step::Found(Kind::Valid, len),
                Probe::Need(len) if len <= view.capacity && !view.expired => return Step::Need(len),
                _ if self.shared => return Step::Found(Kind::Spent, 1),
                Probe::Sound(len) | Probe::Claims(len) if len <= view.capacity => return self.walk(view, Some(len)),
                Probe::Open => return self.walk(view, None),
                Probe::Need(len) if len <= view.capacity => SkipReason::CutShort,
                Probe::Sound(len) | Probe::Claims(len) | Probe::Need(len) if len <= MAX_FRAME_LEN => {
                    SkipReason::TooLarge
                }
                Probe::Broken(reason) => reason,
                _ => SkipReason::BadLength,
            },
            [first, second, ..] if S::IS_MODULE && [first, second] == ACK => return Step::Found(Kind::Ack, ACK.len()),
            [first, second, ..] if S::IS_MODULE && [first, second] == NAK => return Step::Found(Kind::Nak, NAK.len()),
            _ => SkipReason::Noise,
        };
        let longest = NOISE_RUN.min(view.capacity);
        let end = longest.min(view.window.len());
        match Self::next_start(view.window, 1, end, true) {
            len if len == end && end < longest && !view.expired => Step::Need(end + 1),
            len => Step::Found(Kind::Skipped(reason), len),
        }
    }

    /// Goes through a candidate that is no message, to its `extent` or else to the first tail.
    /// It is a frame of its own only if no valid frame starts on the way.
    #[inline(always)]
    fn walk(&mut self, view: View<'_>, extent: Option<usize>) -> Step {
        let (window, framing) = (view.window, self.dialect.framing());
        let limit = extent.unwrap_or(MAX_FRAME_LEN.min(view.capacity));
        let mut from = 1;
        self.clear = self.clear.max(1);
        let reason = loop {
            let at = self.clear;
            if extent.is_none() && at >= framing.overhead() && search::is_tail(window, at - TAIL.len()) {
                return Step::Found(Kind::Refused, at);
            }
            if at >= limit {
                match extent.and_then(|len| window.get(..len)).map(|frame| probe::check_end(frame, framing)) {
                    Some(Ok(())) => return Step::Found(Kind::Refused, limit),
                    Some(Err(SkipReason::BadCrc)) => {
                        // The frame's bounds are sound, so an ack can start only where its CRC should be.
                        from = limit - 2;
                        break SkipReason::BadCrc;
                    }
                    _ => break SkipReason::BadTail,
                }
            }
            let need = match window.get(at..) {
                Some(inner @ [HEADER, ..]) => match self.probe(inner) {
                    Probe::Sound(len) if self.is_valid(inner, len) => break SkipReason::CutShort,
                    Probe::Need(len) if len <= view.capacity && !view.expired => at + len,
                    _ => 0,
                },
                Some([_, ..]) => 0,
                _ => at + 1,
            };
            match need {
                0 => self.clear += 1,
                _ if need > view.capacity || view.expired => break SkipReason::CutShort,
                _ => return Step::Need(need),
            }
        };
        // An open walk passed no tail, so no frame of any kind lies behind it.
        Step::Found(Kind::Skipped(reason), Self::next_start(window, from, self.clear.min(limit), extent.is_some()))
    }

    /// The first place from `from` where an ack or, if `frames`, a frame may start; or else `end`.
    fn next_start(window: &[u8], from: usize, end: usize, frames: bool) -> usize {
        let ([ack, _], [nak, _]) = (ACK, NAK);
        let starts = |&byte: &u8| (frames && byte == HEADER) || (S::IS_MODULE && (byte == ack || byte == nak));
        (from..end).find(|&at| window.get(at).is_some_and(starts)).unwrap_or(end)
    }

    #[inline(never)]
    fn probe(&self, window: &[u8]) -> Probe {
        probe::probe::<S>(window, self.dialect.framing(), self.data_len)
    }

    /// A module's message is valid whatever its values.
    fn is_valid(&self, window: &[u8], len: usize) -> bool {
        S::IS_MODULE || window.get(..len).is_some_and(|frame| matches!(self.item(frame), Some(Ok(_))))
    }

    pub(super) fn item<'a>(&self, frame: &'a [u8]) -> Option<Result<Item<'a, S::Message<'a>>, crate::Error>> {
        let (code, params) = probe::unwrap(frame, self.dialect.framing());
        sender::item::<S>(code, params, self.dialect.protocol())
    }
}
