//! The life of one request. `Core` is the whole link but its buffer, and the C library uses it directly.

use super::fence::{Fence, PADDING};
use super::receive::Inbox;
use super::timers::{Timers, wire_ms};
use super::{Acks, Config, Stats};
use crate::Baud;
use crate::command::Bp1Write;
use crate::decode::Stream;
use crate::encode::Parts;
use crate::request::{Answer, Terms};

/// What a port is taken to hold unsent at most, when writes follow each other with no answer between.
const MAX_BACKLOG_BYTES: u32 = 4096;
/// Allowed for on top of a reply's parameters: its framing, an ack, and a handshake's text.
const ANSWER_OVERHEAD_BYTES: u32 = 32;

/// A module that puts the link out of step again after every fence must not hold a request for ever.
const MAX_FENCES: u8 = 8;
/// No reply is this long, so a stray header of one that has no length swallows nothing.
const NO_DATA_REPLY: u16 = u16::MAX;

/// A [`Step`](super::Step) without its data.
#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs, reason = "see `Step`")]
pub enum Action {
    WriteRequest,
    Write,
    SetBaud,
    Event,
    Done,
    Wait,
}

/// A `Result<(), LinkError>` in one byte.
#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs, reason = "see `LinkError`")]
pub enum Outcome {
    Success,
    Nak,
    Silence,
    Timeout,
    ReplyTooLarge,
    Busy,
}

/// What the link needs to know of a request's bytes.
#[derive(Clone, Copy)]
pub struct Sizes {
    len: u32,
    pub(super) code: u8,
    is_upload: bool,
}

impl Sizes {
    /// Of a request.
    #[inline(always)]
    pub fn of(parts: &Parts<'_>) -> Self {
        Self { len: parts.len() as u32, code: parts.head.first().copied().unwrap_or(0), is_upload: parts.is_upload() }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Phase {
    Idle,
    /// Idle, and the last poll said `Done`.
    JustDone,
    /// Over, and the next poll says so.
    Finished,
    /// The module changes its rate once the request has reached it.
    ChangingBaud,
    Queued,
    Padding,
    WritingFence,
    AwaitingFence,
    WritingRequest,
    AwaitingAnswer,
}

/// See the module.
// Bytes come first, where Thumb's short instructions reach them.
#[repr(C)]
pub struct Core {
    pub(super) phase: Phase,
    pub(super) outcome: Outcome,
    pub(super) fence: Fence,
    /// Whether this request has already tried `other_baud`.
    swapped: bool,
    /// How many fences this attempt has sent.
    pub(super) fences: u8,
    pub(super) inbox: Inbox,
    pub(super) config: Config,
    pub(super) terms: Terms,
    pub(super) sizes: Sizes,
    pub(super) timers: Timers,
    retries_left: u32,
    /// The rate on the other side of the last change, or 0. A lost ack or a reboot may leave the module there.
    other_baud: u32,
    /// Zeros to write before anything else.
    pub(super) padding: u32,
    /// The length of bitmaps whose end the module has not been seen to reach.
    pub(super) unconfirmed: u32,
    pub(super) stream: Stream,
}

#[inline(always)]
const fn new_stream(config: Config) -> Stream {
    let mut stream = Stream::new(config.dialect);
    stream.expect(NO_DATA_REPLY);
    stream
}

/// Apart, so that it becomes a table.
#[inline(never)]
fn bits_a_second(baud: Baud) -> u32 {
    baud.into()
}

impl Core {
    /// A link that has sent nothing.
    #[inline(always)]
    pub const fn new(config: Config) -> Self {
        Self {
            phase: Phase::Idle,
            outcome: Outcome::Success,
            fence: Fence::IN_STEP,
            inbox: Inbox::NEW,
            swapped: false,
            fences: 0,
            terms: Terms::ONCE,
            sizes: Sizes { len: 0, code: 0, is_upload: false },
            stream: new_stream(config),
            config,
            timers: Timers::NEW,
            retries_left: 0,
            other_baud: 0,
            padding: 0,
            unconfirmed: 0,
        }
    }

    /// Changes the settings of a link that has sent nothing.
    #[inline(always)]
    pub fn configure(&mut self, config: Config) {
        (self.config, self.stream) = (config, new_stream(config));
    }

    /// See [`Link::start`](super::Link::start). `capacity` is the buffer's length.
    #[cfg_attr(small, inline(always))]
    pub fn start(&mut self, terms: &Terms, sizes: Sizes, capacity: usize, now: u32) -> Outcome {
        if self.is_busy() {
            return Outcome::Busy;
        }
        if terms.least_buffer(self.config.dialect.framing()) > capacity {
            return Outcome::ReplyTooLarge;
        }
        (self.terms, self.sizes, self.swapped, self.outcome) = (*terms, sizes, false, Outcome::Silence);
        (self.retries_left, self.fences) = (self.config.retries.into(), 0);
        self.timers.advance(now);
        self.queue();
        Outcome::Success
    }

    /// A request of no bytes, which is over once the link is in step.
    pub fn start_wait_for_boot(&mut self, timeout_ms: u32, now: u32) -> Outcome {
        let outcome = self.start(&Terms::ONCE, Sizes { len: 0, code: 0, is_upload: false }, usize::MAX, now);
        if outcome == Outcome::Success {
            (self.fence.is_needed, self.inbox.reboots.is_missed) = (true, true);
            self.retries_left = timeout_ms.saturating_sub(1) / self.config.timeout_ms.max(1);
        }
        outcome
    }

    /// Whether a request is under way.
    pub fn is_busy(&self) -> bool {
        self.phase > Phase::JustDone
    }

    /// See [`Link::cancel`](super::Link::cancel).
    pub fn cancel(&mut self) {
        self.abandon();
        self.phase = Phase::Idle;
    }

    /// See [`Link::poll`](super::Link::poll). Unless `input` `is_all` that has come, no request times out.
    #[cfg_attr(small, inline(never))]
    pub fn poll(&mut self, buffer: &mut [u8], now: u32, input: &mut &[u8], is_all: bool) -> Action {
        self.timers.advance(now);
        match self.phase {
            Phase::JustDone => self.phase = Phase::Idle,
            Phase::Padding | Phase::WritingFence | Phase::WritingRequest => self.give_up_attempt(),
            _ => {}
        }
        let was_fed = !input.is_empty();
        if self.receive(buffer, input) {
            return Action::Event;
        }
        if is_all && self.timers.left == 0 && matches!(self.phase, Phase::AwaitingFence | Phase::AwaitingAnswer) {
            if self.phase == Phase::AwaitingFence && self.other_baud != 0 && !self.swapped {
                // This attempt is free, since the last may only have used the wrong rate.
                self.abandon();
                self.swapped = true;
                self.queue();
                return self.swap_baud();
            }
            self.swapped = false;
            self.give_up_attempt();
        }
        match self.phase {
            Phase::Finished => {
                self.phase = Phase::JustDone;
                Action::Done
            }
            Phase::ChangingBaud if self.timers.left == 0 => {
                self.phase = Phase::Finished;
                self.swap_baud()
            }
            // All that arrived before the request must be read before it, so that none is taken for its answer.
            Phase::Queued if !was_fed || self.timers.left == 0 => self.next_write(),
            _ => Action::Wait,
        }
    }

    /// See [`Link::written`](super::Link::written).
    pub fn written(&mut self, now: u32) {
        self.timers.advance(now);
        let reply_len = if self.phase == Phase::WritingRequest { self.terms.reply_len.into() } else { 0 };
        let answer_ms = self.timers.backlog + wire_ms(reply_len + ANSWER_OVERHEAD_BYTES, self.config.baud);
        self.timers.left = self.config.timeout_ms.saturating_add(answer_ms);
        match self.phase {
            Phase::Padding => {
                self.padding = self.padding.saturating_sub(PADDING.len() as u32);
                self.phase = Phase::Queued;
            }
            Phase::WritingFence => self.phase = Phase::AwaitingFence,
            Phase::WritingRequest if self.terms.answer == Answer::Ack && self.config.acks == Acks::Off => {
                self.succeed()
            }
            Phase::WritingRequest => self.phase = Phase::AwaitingAnswer,
            _ => {}
        }
    }

    /// The bytes for [`Action::Write`].
    pub fn own_bytes(&self) -> &'static [u8] {
        if self.phase == Phase::Padding { &PADDING } else { self.fence.frame(self.config.dialect.framing()) }
    }

    /// The time for [`Action::Wait`].
    pub fn wait_ms(&self) -> u32 {
        let own = match self.phase {
            Phase::Idle | Phase::JustDone => u32::MAX,
            Phase::Queued if !self.awaits_old_ack() => 0,
            _ => self.timers.left,
        };
        own.min(self.receive_wait_ms())
    }

    /// The time of the last call.
    pub fn now(&self) -> u32 {
        self.timers.now
    }

    /// The result for [`Action::Done`].
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// The code and parameters of the last frame that came.
    #[cfg_attr(small, inline(never))]
    pub fn last_frame<'b>(&self, buffer: &'b [u8]) -> (u8, &'b [u8]) {
        self.stream.unwrap(self.stream.found(buffer))
    }

    /// The whole of that frame.
    #[inline(always)]
    pub fn last_bytes<'b>(&self, buffer: &'b [u8]) -> &'b [u8] {
        self.stream.found(buffer)
    }

    /// Whether the request is one that has a reply.
    pub fn has_reply(&self) -> bool {
        self.terms.answer != Answer::Ack
    }

    /// See [`Link::config`](super::Link::config).
    pub const fn config(&self) -> Config {
        self.config
    }

    /// See [`Link::stats`](super::Link::stats).
    pub fn stats(&self) -> Stats {
        Stats {
            dropped_bytes: self.stream.dropped(),
            oversized_frames: self.inbox.oversized_frames,
            reboots: self.inbox.reboots.count,
        }
    }

    pub(crate) fn may_get_late_answer(&self) -> bool {
        self.config.acks != Acks::Auto && matches!(self.outcome, Outcome::Silence | Outcome::Timeout)
    }

    pub(crate) fn may_get_trailing_ack(&self) -> bool {
        self.config.acks == Acks::On && self.inbox.ack_is_owed
    }

    pub(super) fn has_just_succeeded(&self) -> bool {
        self.phase == Phase::JustDone && self.outcome == Outcome::Success
    }

    pub(super) fn queue(&mut self) {
        (self.phase, self.timers.left) = (Phase::Queued, self.config.timeout_ms);
    }

    pub(super) fn succeed(&mut self) {
        // Nothing is known of what an unlisted command does, or sends back.
        self.fence.is_needed |= self.terms.is_unlisted;
        self.inbox.reboots.was_used = true;
        (self.outcome, self.timers.left) = (Outcome::Success, self.timers.backlog);
        self.phase = if self.terms.baud.is_some() { Phase::ChangingBaud } else { Phase::Finished };
    }

    /// An ack that trails an old reply must not be taken for this request's.
    fn awaits_old_ack(&self) -> bool {
        let is_next = self.config.acks == Acks::On && !self.fence.is_needed && self.sizes.len != 0;
        is_next && self.inbox.ack_is_owed && self.terms.answer == Answer::Ack
    }

    #[inline(always)]
    fn next_write(&mut self) -> Action {
        if self.awaits_old_ack() {
            if self.timers.left != 0 {
                return Action::Wait;
            }
            self.fence.is_needed = self.inbox.miss_trailing_ack();
        }
        self.inbox.was_led = false;
        let (mut action, mut len) = (Action::Write, PADDING.len() as u32);
        if self.padding != 0 {
            self.phase = Phase::Padding;
        } else if self.fence.is_needed || self.config.acks == Acks::Auto {
            if self.fences == MAX_FENCES {
                (self.phase, self.outcome) = (Phase::JustDone, Outcome::Timeout);
                return Action::Done;
            }
            (self.phase, self.fences) = (Phase::WritingFence, self.fences + 1);
        } else if self.sizes.len == 0 {
            (self.phase, self.outcome) = (Phase::JustDone, Outcome::Success);
            return Action::Done;
        } else {
            (self.phase, action, len) = (Phase::WritingRequest, Action::WriteRequest, self.sizes.len);
            // Until now the last request's length held, in case its reply came late.
            self.stream.expect(if self.terms.answer == Answer::Requested {
                self.terms.reply_len
            } else {
                NO_DATA_REPLY
            });
            if self.sizes.is_upload {
                self.unconfirmed = self.unconfirmed.max(len);
            }
            if let Some(baud) = self.terms.baud {
                self.other_baud = bits_a_second(baud);
            }
        }
        self.timers.backlog =
            self.timers.backlog.min(wire_ms(MAX_BACKLOG_BYTES, self.config.baud)) + wire_ms(len, self.config.baud);
        action
    }

    fn swap_baud(&mut self) -> Action {
        core::mem::swap(&mut self.config.baud, &mut self.other_baud);
        if self.other_baud == self.config.baud {
            self.other_baud = 0;
        }
        Action::SetBaud
    }

    /// Notes what the module may still send, or still be waiting for.
    fn abandon(&mut self) {
        if self.phase < Phase::ChangingBaud || self.phase == Phase::Queued {
            return;
        }
        self.inbox.reboots.is_missed = true;
        let is_fence = matches!(self.phase, Phase::WritingFence | Phase::AwaitingFence);
        self.fence.unanswered(if is_fence { self.fence.code() } else { self.sizes.code });
        let cut_short = match self.phase {
            Phase::WritingRequest => self.sizes.len,
            Phase::WritingFence => 1,
            _ => 0,
        };
        self.padding = self.padding.max(cut_short).max(self.unconfirmed).min(Bp1Write::MAX_LEN as u32);
        // If that is not enough, the bitmap's length was corrupted on its way.
        self.unconfirmed = if self.unconfirmed < Bp1Write::MAX_COUNT as u32 { 4 * self.unconfirmed } else { 0 };
    }

    fn give_up_attempt(&mut self) {
        let may_repeat = self.terms.repeatable || self.phase < Phase::WritingRequest;
        self.abandon();
        if may_repeat && self.retries_left != 0 {
            (self.retries_left, self.fences) = (self.retries_left - 1, 0);
            self.queue();
        } else {
            self.phase = Phase::Finished;
        }
    }
}
