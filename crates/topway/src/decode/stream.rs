use super::scan::{Kind, Scanner, Step, View};
use super::{DataLen, Item, Sender, SkipReason, probe};
use crate::error::{Cause, Rule};
use crate::generated::wire::HEADER;
use crate::{Dialect, Raw};

/// A decoder without its buffer, which must be the same one in every call.
pub(crate) struct Stream<S> {
    scanner: Scanner<S>,
    /// The bytes not yet handed out are `buffer[start..end]`.
    start: usize,
    end: usize,
    /// Scanning fewer bytes than this would tell nothing new.
    need: usize,
    upload_left: u32,
    dropped: u32,
}

/// An item that lies in the buffer until the stream next advances.
#[derive(Clone, Copy)]
pub(crate) struct Found {
    pub(crate) kind: Kind,
    start: usize,
    end: usize,
}

impl Found {
    pub(crate) fn bytes(self, buffer: &[u8]) -> &[u8] {
        buffer.get(self.start..self.end).unwrap_or_default()
    }
}

impl<S: Sender> Stream<S> {
    pub(crate) const fn new(dialect: Dialect) -> Self {
        Self { scanner: Scanner::new(dialect), start: 0, end: 0, need: 1, upload_left: 0, dropped: 0 }
    }

    pub(crate) fn expect(&mut self, data_len: DataLen) {
        self.scanner.data_len = data_len;
        self.need = 1;
    }

    pub(crate) fn buffered(&self) -> usize {
        self.end - self.start - usize::from(self.scanner.shared)
    }

    pub(crate) fn is_idle(&self) -> bool {
        self.buffered() == 0 && self.upload_left == 0
    }

    pub(crate) fn dropped(&self) -> u32 {
        self.dropped
    }

    /// The usual case without the copy: nothing is buffered, and `input` starts with a whole valid message.
    #[cfg(not(small))]
    #[inline(always)]
    pub(super) fn in_place<'a, 'i: 'a>(&self, capacity: usize, input: &mut &'i [u8]) -> Option<S::Message<'a>> {
        use crate::generated::wire::ACK;
        if self.start != self.end || (!S::IS_MODULE && self.upload_left != 0) {
            return None;
        }
        let Scanner { dialect, data_len, .. } = self.scanner;
        if input.first() != Some(&HEADER) {
            let (ack, rest) = (S::ack(true)?, input.strip_prefix(&ACK).filter(|_| capacity >= ACK.len())?);
            *input = rest;
            return Some(ack);
        }
        let probe::Probe::Sound(len) = probe::probe::<S>(input, dialect.framing(), data_len) else { return None };
        let (frame, rest) = input.split_at_checked(len)?;
        if len > capacity || frame.last() == Some(&HEADER) {
            return None;
        }
        let (code, params) = probe::unwrap(frame, dialect.framing());
        let message = S::parse(code, params, dialect.protocol())?.ok()?;
        *input = rest;
        Some(message)
    }

    #[cfg_attr(not(small), inline(never))]
    pub(super) fn decode<'a, 'i: 'a>(
        &mut self,
        buffer: &'a mut [u8],
        input: &mut &'i [u8],
        expired: bool,
    ) -> Option<Item<'a, S::Message<'a>>> {
        if buffer.is_empty() {
            let bytes = input.split_off(..1)?;
            self.dropped = self.dropped.saturating_add(1);
            return Some(Item::Skipped { bytes, reason: SkipReason::TooLarge });
        }
        let found = self.advance(buffer, input, expired)?;
        let bytes = found.bytes(buffer);
        Some(match found.kind {
            Kind::Ack | Kind::Nak => Item::Message(S::ack(found.kind == Kind::Ack)?),
            Kind::Data => Item::Data { bytes, remaining: self.upload_left },
            Kind::Skipped(reason) => Item::Skipped { bytes, reason },
            Kind::Valid | Kind::Refused | Kind::Spent => {
                let (code, params) = self.unwrap(bytes);
                match self.scanner.item(bytes) {
                    None => Item::Unknown { bytes, raw: Raw { code, params } },
                    Some(Ok(item)) if found.kind == Kind::Valid => item,
                    Some(Ok(_)) => {
                        Item::Invalid { bytes, error: Rule::BLANK.refuse(params.len() as i64, Cause::Layout) }
                    }
                    Some(Err(error)) => Item::Invalid { bytes, error },
                }
            }
        })
    }

    /// A whole frame's code and parameters.
    pub(crate) fn unwrap<'a>(&self, frame: &'a [u8]) -> (u8, &'a [u8]) {
        probe::unwrap(frame, self.scanner.dialect.framing())
    }

    /// Moves input into `buffer`, which must not be empty, until the next item is known.
    pub(crate) fn advance(&mut self, buffer: &mut [u8], input: &mut &[u8], expired: bool) -> Option<Found> {
        loop {
            let view = View { window: buffer.get(self.start..self.end)?, capacity: buffer.len(), expired };
            let step = if !S::IS_MODULE && self.upload_left != 0 {
                self.next_data(view)
            } else if view.window.len() >= self.need || (expired && !view.window.is_empty()) {
                self.scanner.scan(view)
            } else {
                Step::Need(self.need)
            };
            match step {
                Step::Found(kind, len) => {
                    let found = Found { kind, start: self.start, end: self.start + len };
                    self.consume(kind, found.bytes(buffer));
                    if kind != Kind::Spent {
                        return Some(found);
                    }
                }
                Step::Need(need) => {
                    self.need = need;
                    if input.is_empty() {
                        return None;
                    }
                    self.refill(buffer, input)?;
                }
            }
        }
    }

    fn next_data(&mut self, view: View<'_>) -> Step {
        let piece = usize::try_from(self.upload_left).map_or(view.capacity, |left| left.min(view.capacity));
        let len = piece.min(view.window.len());
        if len < piece && !view.expired {
            Step::Need(piece)
        } else if len == 0 {
            self.upload_left = 0;
            Step::Found(Kind::Skipped(SkipReason::UploadCutShort), 0)
        } else {
            self.upload_left -= len as u32;
            Step::Found(Kind::Data, len)
        }
    }

    #[inline(always)]
    fn consume(&mut self, kind: Kind, bytes: &[u8]) {
        match kind {
            Kind::Refused | Kind::Skipped(_) => self.dropped = self.dropped.saturating_add(bytes.len() as u32),
            Kind::Valid if !S::IS_MODULE => {
                if let Some(Ok(Item::Upload(upload))) = self.scanner.item(bytes) {
                    self.upload_left = upload.data_len();
                }
            }
            _ => {}
        }
        // A frame that lost a last CRC byte equal to the header is completed by the next frame's header.
        // Such a byte is kept, so that the next frame is not lost with it.
        self.scanner.shared =
            kind == Kind::Valid && bytes.last() == Some(&HEADER) && (S::IS_MODULE || self.upload_left == 0);
        let len = bytes.len() - usize::from(self.scanner.shared);
        self.start += len;
        self.scanner.clear = self.scanner.clear.saturating_sub(len);
        self.need = 1;
    }

    #[inline(always)]
    fn refill(&mut self, buffer: &mut [u8], input: &mut &[u8]) -> Option<()> {
        let held = self.end - self.start;
        if held == 0 || self.start + self.need > buffer.len() {
            let occupied = buffer.get_mut(..self.end)?;
            occupied.copy_within(self.start.min(occupied.len()).., 0);
            (self.start, self.end) = (0, held);
        }
        // Taking just the rest of a frame lets the next one be read in place. A search for an end gets more.
        let wanted = if self.need > held + 1 { self.need - held } else { 64 };
        let free = buffer.get_mut(self.end..)?;
        let taken = input.split_off(..wanted.min(free.len()).min(input.len()))?;
        free.get_mut(..taken.len())?.copy_from_slice(taken);
        self.end += taken.len();
        Some(())
    }
}
