//! Matches answers to requests, for a tool that only listens. The link does the same for its own requests.
//!
//! Answers carry no number. But a module answers in order, and a reply has its request's code.

use std::collections::VecDeque;
use std::mem;
use topway::internal::Answer;
use topway::{Command, Request};

/// The reply that a request waits for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Awaited {
    /// That of the request and of its reply.
    pub code: u8,
    /// The length of the reply's data, if only the request gives it.
    pub data_len: Option<u16>,
}

impl Awaited {
    /// `None` for a command that gets only an ack.
    pub fn by(command: &Command<'_>) -> Option<Self> {
        let rules = command.reply_rules();
        let data_len = (rules.answer == Answer::Requested).then_some(rules.reply_len);
        (rules.answer != Answer::Ack).then(|| Self { code: command.code(), data_len })
    }
}

#[derive(Clone)]
struct Waiting<T> {
    /// `None` for a write.
    reply: Option<Awaited>,
    /// Its ack has come before its reply.
    is_acked: bool,
    note: T,
}

/// Where the module puts the ack of a read. All acks look the same, so this tells them from those of writes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum AckOrder {
    /// Nowhere, as far as is known.
    Unseen,
    BeforeReply,
    AfterReply,
}

/// The requests that wait for an answer. Each has a note of the caller's, which comes back with its answer.
#[derive(Clone)]
pub struct Exchanges<T = ()> {
    limit: usize,
    waiting: VecDeque<Waiting<T>>,
    unanswered: Vec<T>,
    order: AckOrder,
    /// The last answer was a reply with no ack before it.
    reply_lacks_ack: bool,
    /// Acks that were given to reads which then got no reply. If such a read was lost, its ack was a later write's.
    spare_acks: usize,
}

impl<T> Exchanges<T> {
    /// If more than `limit` requests wait, the oldest counts as unanswered.
    pub fn new(limit: usize) -> Self {
        let (waiting, unanswered, reply_lacks_ack, spare_acks) = Default::default();
        Self { limit, waiting, unanswered, order: AckOrder::Unseen, reply_lacks_ack, spare_acks }
    }

    /// The host has sent a request. With no `reply`, it waits for an ack.
    pub fn request(&mut self, reply: Option<Awaited>, note: T) {
        self.waiting.push_back(Waiting { reply, is_acked: false, note });
        self.give_up(self.waiting.len().saturating_sub(self.limit));
    }

    /// The replies that may come, oldest first.
    pub fn awaited(&self) -> impl Iterator<Item = Awaited> {
        self.waiting.iter().filter_map(|request| request.reply)
    }

    /// A reply has come. It answers the oldest request that it `fits`, so the earlier ones will get no answer.
    pub fn reply(&mut self, fits: impl Fn(Awaited) -> bool) -> Option<T> {
        let follows_bare_reply = mem::replace(&mut self.reply_lacks_ack, true);
        self.give_up(self.waiting.iter().position(|request| request.reply.is_some_and(&fits))?);
        let request = self.waiting.pop_front()?;
        (self.reply_lacks_ack, self.spare_acks) = (!request.is_acked, 0);
        self.order = match self.order {
            _ if request.is_acked => AckOrder::BeforeReply,
            AckOrder::AfterReply if !follows_bare_reply => AckOrder::AfterReply,
            _ => AckOrder::Unseen,
        };
        Some(request.note)
    }

    /// An ack has come. It answers the oldest write, unless it belongs to a read.
    pub fn ack(&mut self) -> Option<T> {
        let follows_bare_reply = mem::take(&mut self.reply_lacks_ack);
        let is_of_read = match self.order {
            AckOrder::AfterReply => follows_bare_reply,
            AckOrder::BeforeReply => self.waiting.front().is_some_and(|next| next.reply.is_some() && !next.is_acked),
            AckOrder::Unseen => false,
        };
        if !is_of_read && let Some(write) = self.waiting.iter().position(|request| request.reply.is_none()) {
            return self.waiting.remove(write).map(|request| request.note);
        }
        if follows_bare_reply {
            self.order = AckOrder::AfterReply;
        } else if let Some(read) = self.waiting.iter_mut().find(|request| !request.is_acked) {
            read.is_acked = true;
        }
        None
    }

    /// A nak has come. It answers the oldest request.
    pub fn nak(&mut self) -> Option<T> {
        self.reply_lacks_ack = false;
        self.waiting.pop_front().map(|request| request.note)
    }

    /// Stops waiting for the oldest requests, for as long as they are late.
    pub fn expire(&mut self, is_late: impl Fn(&T) -> bool) {
        self.give_up(self.waiting.iter().take_while(|request| is_late(&request.note)).count());
    }

    /// The requests that were given up since the last call.
    pub fn take_unanswered(&mut self) -> Vec<T> {
        mem::take(&mut self.unanswered)
    }

    fn give_up(&mut self, count: usize) {
        for request in self.waiting.drain(..count) {
            self.spare_acks += usize::from(request.is_acked);
            match request.reply {
                None if self.spare_acks > 0 => self.spare_acks -= 1,
                _ => self.unanswered.push(request.note),
            }
        }
    }
}
