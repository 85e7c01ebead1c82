//! What each received item means to the request under way.

use super::Acks;
use super::exchange::{Core, Outcome, Phase};
use super::reboots::{PROMPT_MS, Reboots};
use super::timers::wire_ms;
use crate::FromModule;
use crate::command::HandShake;
use crate::decode::Kind;
use crate::generated::wire::{TAIL, is_event};
use crate::request::Answer;

/// The rest of a damaged frame comes within this, even through a USB adapter.
const SETTLE_MS: u32 = 20;

/// What shows that acks are off. The first reply may be a boot's handshake, which has no ack, and the second one's ack
/// would come only before the third.
const FENCES_WITHOUT_ACK: u8 = 3;

/// How many replies in a row may go without a trailing ack before none is expected.
const TRAILING_UNPROVEN: u8 = 2;
const TRAILING_SEEN: u8 = 4;

/// What has been learnt from the bytes so far.
pub(super) struct Inbox {
    /// The last reply's ack may still come.
    pub(super) ack_is_owed: bool,
    /// Belief that an ack follows each reply, rather than leading it or being absent.
    trailing: u8,
    /// An ack came while the last reply was awaited.
    pub(super) was_led: bool,
    /// With no belief in trailing acks: acks lead their replies, rather than being absent.
    acks_lead: bool,
    /// The last bytes were the remains of a frame, whose payload may have held `:>`.
    in_debris: bool,
    /// An ack or nak among debris. It counts unless more debris follows.
    doubtful: Option<Kind>,
    pub(super) answered_once: bool,
    pub(super) oversized_frames: u16,
    pub(super) reboots: Reboots,
}

impl Inbox {
    pub(super) const NEW: Self = Self {
        ack_is_owed: false,
        trailing: TRAILING_UNPROVEN,
        was_led: false,
        acks_lead: false,
        in_debris: false,
        doubtful: None,
        answered_once: false,
        oversized_frames: 0,
        reboots: Reboots::NONE,
    };

    /// An owed ack did not come. Returns whether it may only be late.
    pub(super) fn miss_trailing_ack(&mut self) -> bool {
        (self.ack_is_owed, self.trailing) = (false, self.trailing.saturating_sub(1));
        self.acks_lead = self.was_led;
        if !self.was_led {
            self.reboots.on_missing_ack();
        }
        self.trailing != 0
    }

    /// A wrong belief that no ack trails would shift every ack by one, so any sign against it counts.
    #[inline(always)]
    fn learn_from_reply(&mut self, is_in_step: bool) {
        if !core::mem::replace(&mut self.answered_once, true)
            && is_in_step
            && self.was_led
            && self.trailing == TRAILING_UNPROVEN
        {
            (self.trailing, self.acks_lead) = (0, true);
        } else if self.trailing == 0 && is_in_step && self.was_led != self.acks_lead {
            self.trailing = TRAILING_UNPROVEN;
        }
    }
}

impl Core {
    /// Reads until an event comes, the request is over or the input is used up. Returns whether it was an event.
    #[inline(always)]
    pub(super) fn receive(&mut self, buffer: &mut [u8], input: &mut &[u8]) -> bool {
        if !input.is_empty() {
            self.timers.quiet = 0;
            if self.outcome == Outcome::Silence && self.phase > Phase::Queued {
                self.outcome = Outcome::Timeout;
            }
        }
        let mut in_stalled_frame = false;
        while self.phase != Phase::Finished {
            let expired = self.timers.quiet >= self.packet_timeout_ms();
            let kind = self.stream.advance::<FromModule>(buffer, input, expired);
            match kind {
                Kind::Need => {
                    if self.inbox.doubtful.is_some() && self.stream.is_idle() && self.timers.quiet >= self.settle_ms() {
                        self.leave_debris();
                    }
                    break;
                }
                Kind::Ack | Kind::Nak if in_stalled_frame => {}
                Kind::Ack | Kind::Nak if self.inbox.in_debris => self.inbox.doubtful = Some(kind),
                Kind::Ack | Kind::Nak => self.on_ack(kind),
                Kind::Valid | Kind::Refused => {
                    self.leave_debris();
                    self.note_sign_of_life();
                    let (code, params) = self.last_frame(buffer);
                    if kind == Kind::Valid && is_event(code) {
                        return true;
                    }
                    if kind == Kind::Valid || self.terms.is_unlisted {
                        self.on_reply(code, params);
                    }
                }
                _ => {
                    let bytes = self.stream.found(buffer);
                    // A length that fits its code is no accident, so what follows is that frame's own.
                    in_stalled_frame |= expired
                        && kind == Kind::CutShort
                        && bytes.len() > 3
                        && self.config.dialect.framing().has_length();
                    self.on_junk(kind, bytes);
                }
            }
        }
        false
    }

    #[inline(always)]
    fn note_sign_of_life(&mut self) {
        let is_late =
            self.phase == Phase::AwaitingFence && self.timers.left < self.config.timeout_ms.saturating_sub(PROMPT_MS);
        self.inbox.reboots.on_frame(core::mem::take(&mut self.timers.unheard), is_late || self.fence.is_ambiguous);
    }

    /// How long until silence alone changes something.
    pub(super) fn receive_wait_ms(&self) -> u32 {
        if !self.stream.is_idle() {
            self.packet_timeout_ms().saturating_sub(self.timers.quiet)
        } else if self.inbox.doubtful.is_some() {
            self.settle_ms().saturating_sub(self.timers.quiet)
        } else {
            u32::MAX
        }
    }

    /// Short of the timeout, so that an answer held up behind a false header is still found in time.
    fn packet_timeout_ms(&self) -> u32 {
        (self.config.timeout_ms - self.config.timeout_ms / 4).max(self.settle_ms())
    }

    fn settle_ms(&self) -> u32 {
        SETTLE_MS + wire_ms(2, self.config.baud)
    }

    #[inline(always)]
    fn on_junk(&mut self, kind: Kind, mut bytes: &[u8]) {
        if kind == Kind::TooLarge {
            self.inbox.oversized_frames = self.inbox.oversized_frames.wrapping_add(1);
            if self.phase == Phase::AwaitingAnswer && self.terms.answer == Answer::UpTo {
                self.outcome = Outcome::ReplyTooLarge;
            }
        }
        // A script's text is no reason to doubt an ack. One fault cannot take both bytes that start a tail.
        let [_, printable_in_tail, ..] = TAIL;
        while let [byte, rest @ ..] = bytes {
            let is_binary = (*byte as i8) <= 0;
            self.inbox.in_debris |= is_binary;
            if is_binary || *byte == printable_in_tail {
                self.inbox.doubtful = None;
            }
            bytes = rest;
        }
    }

    fn leave_debris(&mut self) {
        self.inbox.in_debris = false;
        if let Some(kind) = self.inbox.doubtful.take() {
            // If it settles a write wrongly, the real ack must not settle the next.
            self.fence.is_needed |= self.phase == Phase::AwaitingAnswer && !self.has_reply();
            self.on_ack(kind);
        }
    }

    fn on_ack(&mut self, kind: Kind) {
        match self.config.acks {
            Acks::Off => return,
            // Before the first handshake it can only be a leftover.
            Acks::Auto if self.phase != Phase::AwaitingFence && !self.inbox.answered_once => return,
            _ => self.config.acks = Acks::On,
        }
        let was_owed = core::mem::take(&mut self.inbox.ack_is_owed);
        if kind == Kind::Nak {
            // If it was a script's text, the real answer is still to come.
            self.fence.is_needed = true;
            if self.phase == Phase::AwaitingAnswer {
                self.fence.unanswered(self.sizes.code);
                (self.phase, self.outcome) = (Phase::Finished, Outcome::Nak);
            }
        } else if self.phase == Phase::AwaitingAnswer && self.terms.answer == Answer::Ack {
            self.caught_up();
            self.succeed();
        } else if self.phase <= Phase::Queued {
            self.inbox.trailing = TRAILING_SEEN;
            self.fence.is_needed |= !was_owed;
        } else {
            self.inbox.was_led = true;
        }
    }

    #[inline(always)]
    fn on_reply(&mut self, code: u8, params: &[u8]) {
        let is_in_step = !self.fence.is_needed;
        if self.phase == Phase::AwaitingAnswer && code == self.sizes.code && self.terms.is_met_by(params) {
            self.caught_up();
            self.succeed();
        } else if self.phase == Phase::AwaitingFence && code == self.fence.code() {
            self.caught_up();
            self.fence.answered();
            if self.fences >= FENCES_WITHOUT_ACK && self.config.acks == Acks::Auto {
                self.config.acks = Acks::Off;
            }
            self.queue();
        } else {
            if code == self.fence.code() && self.fence.is_ambiguous {
                // A late fence: the module was only slow, and waits for no bitmap.
                (self.padding, self.unconfirmed) = (0, 0);
            } else {
                self.inbox.reboots.count_if(code == HandShake::CODE);
            }
            self.fence.is_needed = true;
            return;
        }
        self.inbox.learn_from_reply(is_in_step);
        self.inbox.ack_is_owed = self.config.acks != Acks::Off && self.inbox.trailing != 0;
    }

    /// An answer shows that the module has read all that was written.
    fn caught_up(&mut self) {
        (self.timers.backlog, self.timers.unheard, self.unconfirmed) = (0, 0, 0);
    }
}
