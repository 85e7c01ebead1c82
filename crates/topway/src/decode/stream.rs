use super::scan::{Kind, Scanner};
use super::{Item, Sender, SkipReason, probe};
use crate::error::{Cause, Rule};
use crate::generated::wire::HEADER;
use crate::{Dialect, Raw, bytes};

/// A decoder without its buffer or its direction, which must each be the same in every call.
pub struct Stream {
    /// `buffer[start..end]` holds the last item that was found, and then the bytes after it.
    start: usize,
    end: usize,
    /// The length of that item.
    found: usize,
    /// Scanning this many bytes or fewer would tell nothing new.
    too_few: usize,
    scanner: Scanner,
    upload_left: u32,
    dropped: u32,
}

impl Stream {
    /// An empty stream.
    #[inline]
    pub const fn new(dialect: Dialect) -> Self {
        let scanner = Scanner { dialect, shared: false, requested: 0, clear: 0 };
        Self { scanner, start: 0, end: 0, found: 0, too_few: 0, upload_left: 0, dropped: 0 }
    }

    /// Sets the data length of a reply that has no length field. With 0, it ends at the first tail.
    pub const fn expect(&mut self, len: u16) {
        self.scanner.requested = len as usize;
        self.too_few = 0;
    }

    pub(crate) fn buffered(&self) -> usize {
        self.end - self.start - self.found.max(self.scanner.shared.into())
    }

    pub(crate) fn is_idle(&self) -> bool {
        self.buffered() == 0 && self.upload_left == 0
    }

    /// How many bytes were in no message.
    pub fn dropped(&self) -> u32 {
        self.dropped
    }

    /// Subtracts bytes that were dropped on purpose, such as an echo, from the count.
    pub(crate) fn uncount(&mut self, len: u32) {
        if self.dropped != u32::MAX {
            self.dropped = self.dropped.saturating_sub(len);
        }
    }

    /// The usual case without the copy: nothing is buffered, and `input` starts with a whole valid message.
    #[cfg(not(small))]
    #[inline(never)]
    pub(super) fn in_place<'a, 'i: 'a, S: Sender>(
        &self,
        capacity: usize,
        input: &mut &'i [u8],
    ) -> Option<Item<'a, S::Message<'a>>> {
        if self.start + self.found != self.end || self.scanner.shared || (!S::IS_MODULE && self.upload_left != 0) {
            return None;
        }
        super::in_place::read::<S>(input, self.scanner.dialect, self.scanner.requested, capacity)
    }

    /// The next item, which lies in `buffer`. `expired` says that no more input will come.
    #[cfg_attr(not(small), inline(never))]
    pub fn decode<'a, 'i: 'a, S: Sender>(
        &mut self,
        buffer: &'a mut [u8],
        input: &mut &'i [u8],
        expired: bool,
    ) -> Option<Item<'a, S::Message<'a>>> {
        if buffer.is_empty() {
            let (byte, rest) = input.split_first()?;
            (*input, self.dropped) = (rest, self.dropped.saturating_add(1));
            return Some(Item::Skipped { bytes: core::slice::from_ref(byte), reason: SkipReason::TooLarge });
        }
        let kind = self.advance::<S>(buffer, input, expired);
        let bytes = self.found(buffer);
        if let Some(reason) = kind.skip_reason() {
            return Some(Item::Skipped { bytes, reason });
        }
        Some(match kind {
            Kind::Ack | Kind::Nak => Item::Message(S::ack(kind == Kind::Ack)?),
            Kind::Data => Item::Data { bytes, remaining: self.upload_left },
            Kind::Valid | Kind::Refused => {
                let (code, params) = self.unwrap(bytes);
                match self.scanner.item::<S>(bytes) {
                    None => Item::Unknown { bytes, raw: Raw { code, params } },
                    Some(Ok(item)) if kind == Kind::Valid => item,
                    Some(Ok(_)) => {
                        Item::Invalid { bytes, error: Rule::BLANK.refuse(params.len() as i64, Cause::Layout) }
                    }
                    Some(Err(error)) => Item::Invalid { bytes, error },
                }
            }
            _ => return None,
        })
    }

    /// The framing.
    #[inline]
    pub fn framing(&self) -> crate::Framing {
        self.scanner.dialect.framing()
    }

    /// A whole frame's code and parameters.
    #[inline]
    pub fn unwrap<'a>(&self, frame: &'a [u8]) -> (u8, &'a [u8]) {
        probe::unwrap(frame, self.scanner.dialect.framing())
    }

    /// The bytes of the item that [`advance`](Self::advance) last found.
    #[inline]
    pub fn found<'a>(&self, buffer: &'a [u8]) -> &'a [u8] {
        buffer.get(self.start()..self.start() + self.found).unwrap_or_default()
    }

    /// The last item, and the bytes after it.
    pub(crate) fn held<'a>(&self, buffer: &'a [u8]) -> &'a [u8] {
        buffer.get(self.start()..self.end).unwrap_or_default()
    }

    /// Drops the bytes after the last item.
    pub(crate) fn drop_the_rest(&mut self) {
        let held = self.end - self.start();
        self.count_dropped((held - self.found) as u32);
        self.found = held;
    }

    pub(crate) fn count_dropped(&mut self, len: u32) {
        self.dropped = self.dropped.saturating_add(len);
    }

    /// The `small` build moves the bytes down after each item, so it needs no offset.
    #[inline]
    fn start(&self) -> usize {
        if cfg!(small) { 0 } else { self.start }
    }

    /// Moves input into `buffer`, which must not be empty, until the next item is known or the input is used up.
    #[inline(never)]
    pub fn advance<S: Sender>(&mut self, buffer: &mut [u8], input: &mut &[u8], expired: bool) -> Kind {
        loop {
            self.release(buffer);
            let window = buffer.get(self.start()..self.end).unwrap_or_default();
            let reach = if expired { 0 } else { buffer.len() };
            let (kind, len) = if !S::IS_MODULE && self.upload_left != 0 {
                self.next_data(window.len(), reach)
            } else if window.len() > self.too_few.min(reach) {
                self.scanner.scan::<S>(window, reach)
            } else {
                (Kind::Need, self.too_few + 1)
            };
            if kind != Kind::Need {
                self.note::<S>(kind, window.get(..len).unwrap_or(window));
                if kind != Kind::Spent {
                    return kind;
                }
            } else {
                self.too_few = len - 1;
                if input.is_empty() {
                    return kind;
                }
                self.refill(buffer, input);
            }
        }
    }

    fn next_data(&mut self, held: usize, reach: usize) -> (Kind, usize) {
        let left = usize::try_from(self.upload_left).unwrap_or(usize::MAX);
        if held < left.min(reach) {
            (Kind::Need, left.min(reach))
        } else if held == 0 {
            self.upload_left = 0;
            (Kind::UploadCutShort, 0)
        } else {
            self.upload_left -= held.min(left) as u32;
            (Kind::Data, held.min(left))
        }
    }

    #[inline]
    fn note<S: Sender>(&mut self, kind: Kind, bytes: &[u8]) {
        match kind {
            _ if kind <= Kind::Refused => self.dropped = self.dropped.saturating_add(bytes.len() as u32),
            Kind::Valid if !S::IS_MODULE => {
                if let Some(Ok(Item::Upload(upload))) = self.scanner.item::<S>(bytes) {
                    self.upload_left = upload.data_len();
                }
            }
            _ => {}
        }
        // If a frame lost its last CRC byte and that byte equals the header, the next frame's header completes it. So
        // keep that byte: it may start the next frame.
        self.scanner.shared =
            kind == Kind::Valid && matches!(bytes, [.., HEADER]) && (S::IS_MODULE || self.upload_left == 0);
        (self.found, self.too_few) = (bytes.len(), 0);
    }

    /// Removes the last item from the buffer.
    #[inline]
    fn release(&mut self, buffer: &mut [u8]) {
        if self.found != 0 {
            let len = core::mem::take(&mut self.found) - usize::from(self.scanner.shared);
            self.scanner.clear = self.scanner.clear.saturating_sub(len);
            if cfg!(small) { self.compact(buffer, len) } else { self.start += len }
        }
    }

    #[inline]
    fn compact(&mut self, buffer: &mut [u8], start: usize) {
        if let Some(occupied) = buffer.get_mut(..self.end) {
            bytes::shift_down(occupied, start);
        }
        self.end -= start;
    }

    #[cfg(small)]
    #[inline]
    pub(crate) fn refill(&mut self, buffer: &mut [u8], input: &mut &[u8]) {
        if let (Some(slot), [byte, rest @ ..]) = (buffer.get_mut(self.end), *input) {
            (*slot, *input) = (*byte, rest);
            self.end += 1;
        }
    }

    #[cfg(not(small))]
    #[inline]
    pub(crate) fn refill(&mut self, buffer: &mut [u8], input: &mut &[u8]) {
        let held = self.end - self.start;
        if held == 0 || self.start + self.too_few >= buffer.len() {
            let start = core::mem::take(&mut self.start);
            self.compact(buffer, start);
        }
        // Take only the rest of the frame, so that the next frame can be read in place. If its length is unknown, take
        // more.
        let wanted = match self.too_few.saturating_sub(held) {
            0 if held < crate::Framing::Length.overhead() => crate::Framing::Length.overhead(),
            0 => 64,
            missing => missing + 1,
        };
        let free = buffer.get_mut(self.end..).unwrap_or_default();
        let taken = input.split_off(..wanted.min(free.len()).min(input.len())).unwrap_or_default();
        bytes::copy(free, taken);
        self.end += taken.len();
    }
}
