//! The life of one job: what to write next, and when to give up. `docs/link.md` has the diagram.

use super::echo::{Belief, Fingerprint};
use super::line::{Delivery, Line};
use super::outcome::{Action, Heard, Outcome};
use super::padding::ZEROS;
use super::reboots::PROMPT_MS;
use super::request_info::RequestInfo;
use super::timing::{Backlog, gap_ms, wire_ms};
use super::{Acks, Echo};
use crate::request::Answer;

mod answers;

/// Added to a reply's parameters when calculating the timeout: its framing, an ack, and a greeting's text.
const ANSWER_OVERHEAD_BYTES: u32 = 32;
/// Ends a job whose link goes out of step again after every resync.
const MAX_RESYNCS: u8 = 8;
/// The wait for an echo, or for the ack after a reply. These come at once or not at all.
const SHORT_WAIT_MS: u32 = 100;

/// What the program asked for.
#[derive(Clone, Copy)]
enum Task {
    Request(RequestInfo),
    /// Over as soon as the link is in step.
    WaitForBoot,
    /// Over when nothing more is on its way in either direction.
    Settle {
        /// The module has never answered, so its TX may not be connected. Silence is then not a failure.
        may_be_one_way: bool,
    },
}

#[derive(Clone, Copy)]
enum Stage {
    /// Nothing is on the line. The next poll chooses what to write.
    Queued,
    WritingZeros,
    WritingResync,
    AwaitingResync,
    WritingRequest {
        /// A nak has come already, in the middle of a long request.
        is_refused: bool,
    },
    /// With acks off: only the echo of the write is awaited, so that it can be filtered.
    AwaitingEcho,
    AwaitingAnswer {
        /// Other commands are in flight together with this one.
        is_in_burst: bool,
    },
    /// The next command of a burst is being written, while this one's answer is still awaited.
    WritingAhead {
        len: u16,
    },
    /// The request has succeeded. The port changes its speed once the request has left it.
    ChangingBaud,
    /// The last bytes are leaving the port, or the last ack is coming.
    Settling,
    Finished(Outcome),
}

pub(super) struct Job {
    task: Task,
    stage: Stage,
    /// Until the wait of this stage is over.
    ms_left: u32,
    retries_left: u32,
    /// How many resyncs this attempt has sent.
    resyncs: u8,
    heard: Heard,
    /// Something that is neither a message nor text has come since the last write.
    any_debris: bool,
    has_tried_other_baud: bool,
    has_checked_echo: bool,
}

impl Job {
    fn new(task: Task, retries: u32, line: &Line) -> Self {
        Self {
            task,
            stage: Stage::Queued,
            ms_left: line.config.timeout_ms,
            retries_left: retries,
            resyncs: 0,
            heard: Heard::Nothing,
            any_debris: false,
            has_tried_other_baud: false,
            has_checked_echo: false,
        }
    }

    pub(super) fn request(request: RequestInfo, line: &Line) -> Self {
        Self::new(Task::Request(request), line.config.retries.into(), line)
    }

    /// A request that was written ahead, and is now the oldest of its burst.
    pub(super) fn next_of_burst(request: RequestInfo, line: &mut Line) -> Self {
        let mut job = Self::new(Task::Request(request), 0, line);
        line.ack_order.on_new_command();
        expect_reply(&request, line);
        job.wait_for_answer(Stage::AwaitingAnswer { is_in_burst: true }, line);
        job
    }

    pub(super) fn wait_for_boot(timeout_ms: u32, line: &mut Line) -> Self {
        line.alignment.on_doubt();
        line.reboots.on_missed();
        Self::new(Task::WaitForBoot, timeout_ms.saturating_sub(1) / line.config.timeout_ms.max(1), line)
    }

    pub(super) fn settle(line: &mut Line) -> Self {
        let confirms_writes = line.delivery() == Delivery::Unconfirmed;
        let takes_in_late_answer = line.is_answer_overdue() && line.config.acks != Acks::Auto;
        let may_be_one_way = !line.has_replied() && line.alignment.is_in_step();
        let retries = if confirms_writes && !may_be_one_way { line.config.retries } else { 0 };
        let mut job = Self::new(Task::Settle { may_be_one_way }, retries.into(), line);
        if confirms_writes || takes_in_late_answer {
            line.alignment.on_doubt();
        } else {
            job.begin_settling(line);
        }
        job
    }

    pub(super) fn pass_time(&mut self, elapsed_ms: u32) {
        self.ms_left = self.ms_left.saturating_sub(elapsed_ms);
    }

    pub(super) fn is_finished(&self) -> bool {
        matches!(self.stage, Stage::Finished(_))
    }

    pub(super) fn is_writing(&self) -> bool {
        matches!(
            self.stage,
            Stage::WritingZeros | Stage::WritingResync | Stage::WritingRequest { .. } | Stage::WritingAhead { .. }
        )
    }

    fn request_info(&self) -> Option<&RequestInfo> {
        if let Task::Request(request) = &self.task { Some(request) } else { None }
    }

    /// Decides what to do, now that the input is used up. `was_fed` says whether there was any input. No timeout
    /// expires unless the port `is_drained`, because the answer may still be in it.
    pub(super) fn poll(&mut self, line: &mut Line, was_fed: bool, is_drained: bool) -> Action {
        let is_time_up = self.ms_left == 0;
        match self.stage {
            Stage::AwaitingResync
                if is_time_up && is_drained && line.has_other_baud() && !self.has_tried_other_baud =>
            {
                // This costs no retry, since the resync may only have gone out at the wrong speed.
                self.abandon(line);
                self.has_tried_other_baud = true;
                self.queue(line);
                return Action::SetBaud(line.swap_baud());
            }
            Stage::AwaitingResync | Stage::AwaitingAnswer { .. } if is_time_up && is_drained => self.fail_attempt(line),
            Stage::AwaitingEcho if line.echo.is_through() || (is_time_up && is_drained) => {
                line.echo.on_waited_in_vain();
                self.succeed(Outcome::Completed, line);
            }
            Stage::ChangingBaud if is_time_up => {
                self.stage = Stage::Finished(Outcome::Completed);
                return Action::SetBaud(line.swap_baud());
            }
            _ => {}
        }
        // Read all earlier input before a write, so that none of it is taken for the answer.
        if matches!(self.stage, Stage::Queued)
            && !line.echo.has_released()
            && (self.ms_left == 0 || !was_fed && self.hold_ms(line) == 0)
            && let Some(write) = self.next_write(line)
        {
            return write;
        }
        if matches!(self.stage, Stage::Settling)
            && (self.ms_left == 0 || line.config.acks == Acks::On && !line.ack_order.is_owed())
        {
            self.stage = Stage::Finished(Outcome::Completed);
        }
        match self.stage {
            Stage::Finished(outcome) => Action::Done(outcome),
            Stage::Queued => Action::Wait(self.hold_ms(line).min(self.ms_left)),
            _ => Action::Wait(self.ms_left),
        }
    }

    fn queue(&mut self, line: &mut Line) {
        line.echo.stop();
        (self.stage, self.ms_left) = (Stage::Queued, line.config.timeout_ms);
    }

    /// The ack that follows an old reply must not be taken for the ack of this write.
    fn awaits_old_ack(&self, line: &Line) -> bool {
        let is_write = self.request_info().is_some_and(|request| !request.has_reply());
        is_write && line.config.acks == Acks::On && line.alignment.is_in_step() && line.ack_order.is_owed()
    }

    /// How long the next write must wait if nothing more comes.
    fn hold_ms(&self, line: &Line) -> u32 {
        let module_may_be_sending = line.ack_order.is_owed() || line.receiver.is_in_a_frame();
        if self.awaits_old_ack(line) {
            self.ms_left
        } else if line.echo.belief() == Belief::Present && module_may_be_sending {
            // A line that echoes is half duplex: wait, so that this write does not collide with the module's bytes.
            gap_ms(&line.config).saturating_sub(line.quiet_ms())
        } else {
            0
        }
    }

    fn needs_resync(&self, line: &Line) -> bool {
        // A read that is not repeatable gets no retry if its reply is mistaken for its echo. So detect the echo first.
        let is_only_chance =
            self.request_info().is_some_and(|request| request.has_reply() && !request.rules.repeatable);
        let must_learn_echo = is_only_chance && !line.echo.is_decided() && self.resyncs == 0;
        !line.alignment.is_in_step() || line.config.acks == Acks::Auto || must_learn_echo
    }

    /// Leaves `Queued`.
    fn next_write(&mut self, line: &mut Line) -> Option<Action> {
        if self.awaits_old_ack(line) {
            line.on_missing_ack();
        }
        line.ack_order.on_new_command();
        self.any_debris = false;
        if line.padding.is_due() {
            self.begin_write(Stage::WritingZeros, ZEROS.len() as u32, None, line);
            return Some(Action::Write(&ZEROS));
        }
        match self.task {
            _ if self.needs_resync(line) && self.resyncs == MAX_RESYNCS => self.time_out(line),
            _ if self.needs_resync(line) => return Some(self.write_resync(line)),
            Task::Request(request) => return Some(self.write_request(&request, line)),
            Task::WaitForBoot => self.stage = Stage::Finished(Outcome::Completed),
            Task::Settle { .. } => self.begin_settling(line),
        }
        None
    }

    fn write_resync(&mut self, line: &mut Line) -> Action {
        let frame = line.alignment.next_resync().frame(line.config.dialect.framing());
        // Filter a resync even if the line seems not to echo, so that a wrong guess gets corrected.
        let filtered = (line.config.echo != Echo::Off).then(|| Fingerprint::of(frame));
        self.resyncs += 1;
        self.begin_write(Stage::WritingResync, frame.len() as u32, filtered, line);
        Action::Write(frame)
    }

    fn write_request(&mut self, request: &RequestInfo, line: &mut Line) -> Action {
        // The last request's reply length was kept until now, in case that reply came late.
        expect_reply(request, line);
        if request.is_bitmap {
            line.padding.on_bitmap(request.len());
        }
        if let Some(baud) = request.rules.baud {
            line.on_baud_command(baud.into());
        }
        let is_dangerous = request.has_dangerous_echo(line.config.acks);
        let is_filtered = match line.echo.belief() {
            Belief::Absent => false,
            Belief::Unlikely => is_dangerous && is_answered(request, line),
            Belief::Unknown | Belief::Present => is_dangerous,
        };
        let stage = Stage::WritingRequest { is_refused: false };
        self.begin_write(stage, request.len(), is_filtered.then_some(request.fingerprint), line);
        Action::WriteRequest
    }

    fn begin_write(&mut self, stage: Stage, len: u32, filtered: Option<Fingerprint>, line: &mut Line) {
        match filtered {
            Some(fingerprint) => line.echo.expect(fingerprint),
            None => line.echo.expect_as_noise(len),
        }
        line.backlog.add(len, line.config.baud);
        self.stage = stage;
    }

    /// Whether another command may be written while this one's answer is awaited.
    pub(super) fn allows_writing_ahead(&self, line: &Line) -> bool {
        let is_waiting = matches!(self.stage, Stage::AwaitingAnswer { .. });
        let is_calm = line.alignment.is_in_step() && !self.any_debris && !line.receiver.is_after_debris();
        let is_full_duplex = line.echo.belief() == Belief::Absent;
        is_waiting && is_calm && is_full_duplex && self.request_info().is_some_and(RequestInfo::may_share_the_line)
    }

    pub(super) fn write_ahead(&mut self, len: u16, line: &mut Line) {
        // The answers of a burst cannot be told apart, so only the burst as a whole can be sent again.
        self.retries_left = 0;
        self.begin_write(Stage::WritingAhead { len }, len.into(), None, line);
    }

    /// The write that the last poll asked for is complete.
    pub(super) fn on_written(&mut self, line: &mut Line) {
        match (self.stage, self.task) {
            (Stage::WritingZeros, _) => {
                line.padding.on_zeros_written();
                self.queue(line);
            }
            (Stage::WritingResync, _) => self.wait_for_answer(Stage::AwaitingResync, line),
            (Stage::WritingAhead { .. }, _) => self.wait_for_answer(Stage::AwaitingAnswer { is_in_burst: true }, line),
            (Stage::WritingRequest { is_refused: true }, _) => self.stage = Stage::Finished(Outcome::Nak),
            (Stage::WritingRequest { .. }, Task::Request(request)) if !is_answered(&request, line) => {
                line.on_write_without_ack(request.rules.may_silence);
                if line.echo.is_on() {
                    let patience = if line.echo.is_decided() { line.config.timeout_ms } else { SHORT_WAIT_MS };
                    (self.stage, self.ms_left) = (Stage::AwaitingEcho, patience.saturating_add(line.backlog.ms()));
                } else {
                    self.succeed(Outcome::Completed, line);
                }
            }
            (Stage::WritingRequest { .. }, _) => {
                self.wait_for_answer(Stage::AwaitingAnswer { is_in_burst: false }, line)
            }
            _ => {}
        }
    }

    fn wait_for_answer(&mut self, stage: Stage, line: &Line) {
        let request = self.request_info().filter(|_| !matches!(stage, Stage::AwaitingResync));
        let answer_ms = wire_ms(request.map_or(0, RequestInfo::reply_len) + ANSWER_OVERHEAD_BYTES, line.config.baud);
        self.stage = stage;
        self.ms_left = line.config.timeout_ms.saturating_add(line.backlog.ms() + answer_ms);
    }

    fn begin_settling(&mut self, line: &Line) {
        self.stage = Stage::Settling;
        self.ms_left = match line.config.acks {
            Acks::On => SHORT_WAIT_MS,
            _ if line.delivery() == Delivery::Confirmed => 0,
            _ => line.backlog.ms(),
        };
    }

    /// Whether a frame that comes now is early enough to be the answer of a module that was already running.
    pub(super) fn is_prompt(&self, line: &Line) -> bool {
        !matches!(self.stage, Stage::AwaitingResync) || self.ms_left >= line.config.timeout_ms.saturating_sub(PROMPT_MS)
    }

    fn on_answer(&mut self, line: &mut Line) {
        line.on_answer(self.any_debris);
        if !matches!(self.stage, Stage::AwaitingAnswer { is_in_burst: true }) {
            line.backlog = Backlog::EMPTY;
        }
    }

    fn succeed(&mut self, outcome: Outcome, line: &mut Line) {
        line.reboots.on_success();
        self.stage = Stage::Finished(outcome);
        let Task::Request(request) = &self.task else { return };
        // The command is not in the spec, so the module may send anything after it.
        if request.rules.is_unlisted {
            line.alignment.on_doubt();
        }
        if request.rules.baud.is_some() {
            (self.stage, self.ms_left) = (Stage::ChangingBaud, line.backlog.ms());
        }
    }

    /// The link stops waiting. Records what the module may still send, or may still be waiting for.
    pub(super) fn abandon(&mut self, line: &mut Line) {
        let (code, len) = self.request_info().map_or((0, 0), |request| (request.code, request.len()));
        let resync_code = line.alignment.next_resync().code();
        match self.stage {
            Stage::WritingResync => line.on_abandoned(resync_code, 1),
            Stage::AwaitingResync => line.on_abandoned(resync_code, 0),
            Stage::WritingRequest { .. } => line.on_abandoned(code, len),
            Stage::WritingAhead { len } => line.on_abandoned(code, len.into()),
            Stage::WritingZeros | Stage::AwaitingAnswer { .. } | Stage::ChangingBaud => line.on_abandoned(code, 0),
            Stage::Queued | Stage::AwaitingEcho | Stage::Settling | Stage::Finished(_) => {}
        }
    }

    /// A wait has run out, or a write was cut short.
    pub(super) fn fail_attempt(&mut self, line: &mut Line) {
        let has_sent_request =
            !matches!(self.stage, Stage::WritingZeros | Stage::WritingResync | Stage::AwaitingResync);
        let may_repeat = !has_sent_request || self.request_info().is_some_and(|request| request.rules.repeatable);
        // What was taken for the echo may have been a reply with the same bytes. A resync shows whether the line echoes.
        let must_check_echo = line.echo.has_matched() && !line.echo.is_decided() && !self.has_checked_echo;
        if line.echo.has_matched() {
            self.heard = self.heard.max(Heard::Echo);
        }
        self.abandon(line);
        if may_repeat && must_check_echo {
            self.has_checked_echo = true;
        } else if may_repeat && self.retries_left != 0 {
            self.retries_left -= 1;
        } else {
            return self.time_out(line);
        }
        (self.resyncs, self.has_tried_other_baud) = (0, false);
        self.queue(line);
    }

    fn time_out(&mut self, line: &mut Line) {
        self.stage = Stage::Finished(Outcome::Timeout(self.heard));
        if let Task::Settle { may_be_one_way: true } = self.task {
            // The next write must not wait for an answer that cannot come.
            line.forget_resync();
            self.stage = Stage::Finished(Outcome::Completed);
        }
    }
}

/// Whether the module answers the request at all.
fn is_answered(request: &RequestInfo, line: &Line) -> bool {
    request.has_reply() || line.config.acks != Acks::Off
}

fn expect_reply(request: &RequestInfo, line: &mut Line) {
    line.receiver.expect_data_len((request.rules.answer == Answer::Requested).then_some(request.rules.reply_len));
}
