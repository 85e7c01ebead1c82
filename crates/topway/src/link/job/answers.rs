//! What a received ack, reply or piece of noise means to a job.

use super::{Job, Stage};
use crate::link::Acks;
use crate::link::line::Line;
use crate::link::outcome::{Heard, Outcome};
use crate::link::request_info::RequestInfo;
use crate::request::Answer;

/// This many resyncs with no ack show that acks are off. Two are not enough: the first reply may be a boot's greeting,
/// which has no ack, and the second one's ack comes after its reply.
const RESYNCS_WITHOUT_ACK: u8 = 3;

impl Job {
    /// The request, if its answer can come now.
    fn awaited(&self, line: &Line) -> Option<&RequestInfo> {
        self.request_info().filter(|_| matches!(self.stage, Stage::AwaitingAnswer { .. }) && !line.echo.is_due())
    }

    pub(in crate::link) fn awaits_resync(&self) -> bool {
        matches!(self.stage, Stage::AwaitingResync)
    }

    /// A byte came that is not a filtered echo.
    pub(in crate::link) fn on_byte(&mut self) {
        if !matches!(self.stage, Stage::Queued) {
            self.heard = self.heard.max(Heard::Bytes);
        }
    }

    /// Whether a match proves that the line echoes. For a read it does not: the reply can have the same bytes.
    pub(in crate::link) fn trusts_echo(&self) -> bool {
        let is_resync = matches!(self.stage, Stage::WritingResync | Stage::AwaitingResync);
        is_resync || self.request_info().is_some_and(|request| !request.has_reply())
    }

    /// Bytes came that are neither a message nor text.
    pub(in crate::link) fn on_debris(&mut self, oversized_code: Option<u8>, line: &mut Line) {
        self.any_debris = true;
        let is_its_reply =
            |request: &RequestInfo| request.rules.answer == Answer::UpTo && Some(request.code) == oversized_code;
        if self.awaited(line).is_some_and(is_its_reply) {
            self.heard = Heard::OversizedFrame;
        }
        // The debris may be a damaged answer, or may contain a false one. So counting answers no longer proves
        // anything.
        if matches!(self.stage, Stage::AwaitingAnswer { is_in_burst: true }) {
            line.alignment.on_doubt();
        }
    }

    /// If the text was the reply, the job fails now: a retry would bring the same text.
    pub(in crate::link) fn on_text_skipped(&mut self, line: &mut Line) {
        if self.heard == Heard::OversizedFrame && self.awaited(line).is_some() {
            self.abandon(line);
            self.time_out(line);
        }
    }

    /// The port has lost a byte.
    pub(in crate::link) fn on_damage(&mut self, line: &mut Line) {
        self.on_byte();
        self.on_debris(None, line);
        // Retry or fail: a text that lost a byte still looks valid, and some ports report a loss before the bytes
        // around it.
        if self.awaited(line).is_some_and(|request| request.rules.answer == Answer::UpTo) {
            self.fail_attempt(line);
        }
    }

    /// Returns whether the ack was this job's.
    pub(in crate::link) fn on_ack(&mut self, is_doubtful: bool, line: &mut Line) -> bool {
        let is_read = self.request_info().is_some_and(RequestInfo::has_reply);
        match self.stage {
            Stage::AwaitingResync => line.ack_order.on_ack_before_reply(),
            Stage::AwaitingAnswer { .. } if is_read => line.ack_order.on_ack_before_reply(),
            Stage::AwaitingAnswer { .. } if !line.echo.is_due() => {
                // If this ack is false, the real one must not count as the next write's ack.
                if is_doubtful {
                    line.alignment.on_doubt();
                }
                self.on_answer(line);
                self.succeed(Outcome::Completed, line);
            }
            _ => return false,
        }
        true
    }

    pub(in crate::link) fn on_nak(&mut self, line: &mut Line) {
        if let Some(request) = self.awaited(line) {
            line.alignment.on_unanswered(request.code);
            self.stage = Stage::Finished(Outcome::Nak);
        } else if let (Stage::WritingRequest { is_refused }, false) = (&mut self.stage, line.echo.is_due()) {
            *is_refused = true;
        }
    }

    /// Returns whether the frame was the awaited reply. One that `is_foreign` can answer only an unlisted command.
    pub(in crate::link) fn on_reply(&mut self, code: u8, params: &[u8], is_foreign: bool, line: &mut Line) -> bool {
        let was_in_step = line.alignment.is_in_step();
        let is_its_reply = |request: &RequestInfo| {
            code == request.code && request.rules.is_met_by(params) && (!is_foreign || request.rules.is_unlisted)
        };
        if self.awaited(line).is_some_and(is_its_reply) {
            self.on_answer(line);
            self.succeed(Outcome::Replied, line);
        } else if self.awaits_resync() && code == line.alignment.next_resync().code() && !is_foreign {
            self.on_answer(line);
            line.alignment.on_resync_reply();
            if line.config.acks == Acks::Auto && self.resyncs >= RESYNCS_WITHOUT_ACK {
                line.config.acks = Acks::Off;
            }
            self.queue(line);
        } else {
            return false;
        }
        line.on_reply(was_in_step);
        true
    }
}
