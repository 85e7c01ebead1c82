//! Both sides of a line, where a request says how long its reply is.

use crate::{Awaited, Exchanges, Message, Reader, Record, Side, Sink};
use std::mem;
use topway::internal::{HEADER, TAIL};
use topway::{Dialect, Framing, Response};

/// Older requests than this are taken to have gone unanswered.
const MAX_PENDING: usize = 64;
const MAX_HELD: usize = 64 * 1024;

/// Turns the bytes of both sides into records.
pub struct Conversation {
    host: Reader,
    module: Reader,
    /// Only in basic framing do replies need sizing.
    sizes_replies: bool,
    /// The requests whose replies need sizing.
    pending: Exchanges,
    /// The reply that the module's decoder was told to expect.
    expected: Option<Awaited>,
    /// The module's bytes, gathered while it is unclear which request they answer.
    held: Vec<u8>,
}

impl Conversation {
    /// An empty conversation.
    pub fn new(dialect: Dialect) -> Self {
        Self {
            host: Reader::new(Side::Host, dialect),
            module: Reader::new(Side::Module, dialect),
            sizes_replies: dialect.framing() == Framing::Basic,
            pending: Exchanges::new(MAX_PENDING),
            expected: None,
            held: Vec::new(),
        }
    }

    /// Reads the next bytes that `from` sent.
    pub fn feed(&mut self, from: Side, bytes: &[u8], sink: &mut impl Sink) {
        if from == Side::Module {
            self.host.flush(sink);
            if self.pending.awaited().nth(1).is_some() && self.held.len() < MAX_HELD {
                self.held.extend_from_slice(bytes);
            } else {
                self.release(sink);
                self.read_module(bytes, sink);
            }
            return;
        }
        self.release(sink);
        self.module.flush(sink);
        let Self { host, pending, sizes_replies, .. } = self;
        host.feed(bytes, &mut |record: Record<'_>, offset| {
            if let (true, Record::Message(Message::Command(command))) = (*sizes_replies, &record)
                && let Some(awaited) = Awaited::by(command).filter(|it| it.data_len.is_some())
            {
                pending.request(Some(awaited), ());
            }
            sink(record, offset);
        });
    }

    /// Reports bytes whose sender is not known. They count as the host's.
    pub fn pass_over(&mut self, bytes: &[u8], reason: String, sink: &mut impl Sink) {
        self.release(sink);
        self.host.pass_over(bytes, reason, sink);
    }

    /// Counts `len` bytes in the offsets of one side, without reading or reporting them.
    pub fn advance_offset(&mut self, of: Side, len: usize, sink: &mut impl Sink) {
        self.release(sink);
        if of == Side::Host { &mut self.host } else { &mut self.module }.advance_offset(len, sink);
    }

    /// Reports what is held back, as at the end of the input.
    pub fn finish(&mut self, sink: &mut impl Sink) {
        self.release(sink);
        self.host.finish(sink);
        self.module.finish(sink);
    }

    fn release(&mut self, sink: &mut impl Sink) {
        let held = mem::take(&mut self.held);
        self.read_module(&held, sink);
    }

    fn read_module(&mut self, mut bytes: &[u8], sink: &mut impl Sink) {
        loop {
            // A request may have gone unanswered, so the oldest one whose length meets a tail wins.
            let fits = |it: &Awaited| {
                let tail = it.data_len.and_then(|len| bytes.get(2 + usize::from(len)..));
                bytes.starts_with(&[HEADER, it.code]) && tail.is_some_and(|tail| tail.starts_with(&TAIL))
            };
            let fitting = self.pending.awaited().find(fits).filter(|_| self.module.buffered() == 0);
            self.expected = fitting.or(self.expected).or(self.pending.awaited().next());
            let Some(expected @ Awaited { code, data_len }) = self.expected else { break };
            self.module.expect_data_len(data_len);
            let mut answered = false;
            let found = self.module.step(Some(&mut bytes), &mut |record: Record<'_>, offset| {
                answered |= matches!(record, Record::Message(Message::Response(Response::Reply(reply))) if reply.code() == code);
                sink(record, offset);
            });
            if answered {
                self.pending.reply(|awaited| awaited == expected);
                self.expected = None;
                self.module.expect_data_len(None);
            }
            if !found {
                return;
            }
        }
        self.module.feed(bytes, sink);
    }
}
