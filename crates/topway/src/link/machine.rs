//! The link without its buffer. It passes input to the line and the job, and tells the caller what to do next.

use super::echo::Belief;
use super::job::Job;
use super::line::{Delivery, Line};
use super::outcome::{Action, Outcome, StartError};
use super::receiver::{Incoming, Verdict};
use super::request_info::RequestInfo;
use super::timing::{Backlog, gap_ms, packet_timeout_ms};
use super::{Acks, Config, Echo, Stats};
use crate::generated::wire::is_event;

/// A link without its buffer, as the displays and the C library use it. Pass the same buffer in every call.
pub struct Core {
    line: Line,
    job: Option<Job>,
    /// The time of the last call.
    now: u32,
}

impl Core {
    /// A link that has sent nothing.
    pub const fn new(config: Config) -> Self {
        Self { line: Line::new(config), job: None, now: 0 }
    }

    /// See [`Link::start`](super::Link::start). `capacity` is the buffer's length.
    pub fn start(&mut self, request: RequestInfo, capacity: usize, now: u32) -> Result<(), StartError> {
        self.check_idle(now)?;
        let needed = request.rules.least_buffer(self.line.config.dialect.framing());
        if needed > capacity {
            return Err(StartError::BufferTooShort(needed));
        }
        self.job = Some(Job::request(request, &self.line));
        Ok(())
    }

    /// See [`Link::start_wait_for_boot`](super::Link::start_wait_for_boot).
    pub fn start_wait_for_boot(&mut self, timeout_ms: u32, now: u32) -> Result<(), StartError> {
        self.check_idle(now)?;
        self.job = Some(Job::wait_for_boot(timeout_ms, &mut self.line));
        Ok(())
    }

    /// See [`Link::start_settle`](super::Link::start_settle).
    pub fn start_settle(&mut self, now: u32) -> Result<(), StartError> {
        self.check_idle(now)?;
        self.job = Some(Job::settle(&mut self.line));
        Ok(())
    }

    fn check_idle(&mut self, now: u32) -> Result<(), StartError> {
        if self.is_busy() {
            return Err(StartError::Busy);
        }
        self.advance_clock(now);
        Ok(())
    }

    /// Whether a job is under way.
    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// See [`Link::cancel`](super::Link::cancel).
    pub fn cancel(&mut self) {
        if let Some(job) = &mut self.job {
            job.abandon(&mut self.line);
        }
        self.end_job();
    }

    fn end_job(&mut self) {
        self.job = None;
        self.line.echo.stop();
    }

    /// See [`Link::report_damage`](super::Link::report_damage).
    pub fn report_damage(&mut self) {
        self.line.report_damage();
    }

    /// See [`Link::poll`](super::Link::poll). Unless the port `is_drained`, no wait for an answer runs out.
    pub fn poll(&mut self, buffer: &mut [u8], now: u32, input: &mut &[u8], is_drained: bool) -> Action {
        if let Some(job) = self.job.as_mut().filter(|job| job.is_writing()) {
            job.fail_attempt(&mut self.line);
        }
        let was_fed = !input.is_empty();
        if self.listen(buffer, now, input) {
            return Action::Event;
        }
        let action = match &mut self.job {
            Some(job) => job.poll(&mut self.line, was_fed, is_drained),
            None => Action::Wait(u32::MAX),
        };
        match action {
            Action::Done(_) => self.end_job(),
            Action::Wait(ms) => return Action::Wait(ms.min(self.silence_ms())),
            _ => {}
        }
        action
    }

    /// Takes input until an event comes, the job is over or the input is used up. Returns whether an event came.
    ///
    /// Unlike a poll, this may be called between the pieces of a write.
    pub fn listen(&mut self, buffer: &mut [u8], now: u32, input: &mut &[u8]) -> bool {
        self.advance_clock(now);
        if !input.is_empty() {
            self.line.on_input();
        }
        // The reply must stay in the buffer until the caller has seen it.
        while !self.job.as_ref().is_some_and(Job::is_finished) {
            match self.next_incoming(buffer, input) {
                Some(incoming) if self.take(incoming, buffer) => return true,
                Some(_) => {}
                None => break,
            }
        }
        false
    }

    /// Whether to [`listen`](Self::listen) during a long write, because its echo could overflow the port.
    pub fn may_echo(&self) -> bool {
        self.line.echo.belief() != Belief::Absent
    }

    /// See [`Link::written`](super::Link::written).
    pub fn written(&mut self, now: u32) {
        self.advance_clock(now);
        if let Some(job) = &mut self.job {
            job.on_written(&mut self.line);
        }
    }

    fn advance_clock(&mut self, now: u32) {
        let elapsed_ms = now.wrapping_sub(core::mem::replace(&mut self.now, now));
        self.line.pass_time(elapsed_ms);
        if let Some(job) = &mut self.job {
            job.pass_time(elapsed_ms);
        }
    }

    fn next_incoming(&mut self, buffer: &mut [u8], input: &mut &[u8]) -> Option<Incoming> {
        if self.line.quiet_ms() >= self.echo_hold_ms() {
            self.line.echo.release();
        }
        let Self { line, job, .. } = self;
        loop {
            if let Some(incoming) = line.receiver.next(buffer, line.is_damaged()) {
                return Some(incoming);
            }
            if line.take_damage() {
                return Some(line.receiver.on_damage());
            }
            let byte = line.echo.next_byte(input);
            if line.echo.has_matched() && job.as_ref().is_some_and(Job::trusts_echo) {
                line.echo.on_proof();
            }
            let Some(byte) = byte else { break };
            job.iter_mut().for_each(Job::on_byte);
            if let Some(incoming) = line.receiver.push(buffer, byte) {
                return Some(incoming);
            }
        }
        let stalled = line.receiver.next(buffer, line.quiet_ms() >= packet_timeout_ms(&line.config));
        stalled.or_else(|| if line.quiet_ms() >= gap_ms(&line.config) { line.receiver.on_gap() } else { None })
    }

    /// How much silence shows that the bytes which the echo filter holds back are not the start of an echo.
    fn echo_hold_ms(&self) -> u32 {
        // The held byte may be the last CRC byte of a frame, equal to the header by chance. Do not delay that frame for
        // long.
        let may_end_a_frame = self.line.echo.held() == 1 && self.line.receiver.is_in_a_frame();
        if may_end_a_frame { gap_ms(&self.line.config) } else { packet_timeout_ms(&self.line.config) }
    }

    /// How long the line may stay silent before the link must act.
    fn silence_ms(&self) -> u32 {
        let Line { echo, receiver, config, .. } = &self.line;
        let limit = if echo.held() != 0 || receiver.is_in_a_frame() {
            self.echo_hold_ms()
        } else if receiver.holds_a_verdict() {
            gap_ms(config)
        } else {
            return u32::MAX;
        };
        limit.saturating_sub(self.line.quiet_ms())
    }

    /// Returns whether it is an event.
    fn take(&mut self, incoming: Incoming, buffer: &[u8]) -> bool {
        let (code, params) = self.line.receiver.last_frame(buffer);
        match incoming {
            Incoming::Verdict(verdict) => self.on_verdict(verdict, false),
            Incoming::DoubtfulVerdict(verdict) => self.on_verdict(verdict, true),
            Incoming::Frame => {
                let is_prompt = self.job.as_ref().is_none_or(|job| job.is_prompt(&self.line));
                self.line.reboots.on_frame(is_prompt && !self.line.alignment.is_ambiguous());
                if is_event(code) {
                    return true;
                }
                if !self.offer_reply(code, params, false) {
                    self.line.on_stray_reply(code);
                }
            }
            Incoming::ForeignFrame if self.offer_reply(code, params, true) => {}
            Incoming::Damage => self.job.iter_mut().for_each(|job| job.on_damage(&mut self.line)),
            Incoming::SkippedText => self.job.iter_mut().for_each(|job| job.on_text_skipped(&mut self.line)),
            junk => self.on_junk(junk, buffer),
        }
        false
    }

    fn offer_reply(&mut self, code: u8, params: &[u8], is_foreign: bool) -> bool {
        self.job.as_mut().is_some_and(|job| job.on_reply(code, params, is_foreign, &mut self.line))
    }

    fn on_junk(&mut self, junk: Incoming, buffer: &[u8]) {
        let own_len = self.line.echo.claim_noise(self.line.receiver.last_bytes(buffer).len() as u32);
        self.line.receiver.uncount(own_len);
        let is_oversized = matches!(junk, Incoming::Oversized) && own_len == 0;
        let oversized_code = if is_oversized { self.line.receiver.skip_oversized(buffer) } else { None };
        if let Some(job) = self.job.as_mut().filter(|_| !matches!(junk, Incoming::Text)) {
            job.on_debris(oversized_code, &mut self.line);
        }
    }

    fn on_verdict(&mut self, verdict: Verdict, is_doubtful: bool) {
        let Self { line, job, .. } = self;
        match line.config.acks {
            Acks::Off => return,
            // Before the first resync, an ack or a nak can only be left over from another program.
            Acks::Auto if !line.has_replied() && !job.as_ref().is_some_and(Job::awaits_resync) => return,
            _ => line.config.acks = Acks::On,
        }
        let was_owed = line.ack_order.take_owed();
        if verdict == Verdict::Nak {
            // The nak may have been part of a script's text, and then the real answer is still to come.
            line.alignment.on_doubt();
            job.iter_mut().for_each(|job| job.on_nak(line));
        } else if !job.as_mut().is_some_and(|job| job.on_ack(is_doubtful, line)) {
            line.on_stray_ack(was_owed);
        }
    }

    /// The time of the last call.
    pub fn now(&self) -> u32 {
        self.now
    }

    /// The code and the parameters of the last frame that came.
    pub fn last_frame<'b>(&self, buffer: &'b [u8]) -> (u8, &'b [u8]) {
        self.line.receiver.last_frame(buffer)
    }

    /// The whole of that frame.
    pub fn last_bytes<'b>(&self, buffer: &'b [u8]) -> &'b [u8] {
        self.line.receiver.last_bytes(buffer)
    }

    /// See [`Link::config`](super::Link::config).
    pub const fn config(&self) -> Config {
        let echo = match self.line.echo.belief() {
            Belief::Present => Echo::On,
            Belief::Absent => Echo::Off,
            Belief::Unknown | Belief::Unlikely => Echo::Auto,
        };
        self.line.config.echo(echo)
    }

    /// Changes the setting, and forgets what was found out.
    pub fn set_echo(&mut self, echo: Echo) {
        self.line.config.echo = echo;
        self.line.echo.assume(echo);
    }

    /// Changes the setting.
    pub fn set_window(&mut self, bytes: u16) {
        self.line.config.window = bytes;
    }

    /// The port reports that the written bytes may need this long to leave it.
    pub(crate) fn assume_backlog(&mut self, ms: u32, now: u32) {
        self.advance_clock(now);
        self.line.backlog.raise_to(ms);
    }

    /// Whether settling would send a resync, to confirm that the module has read the last writes.
    pub(crate) fn can_confirm_writes(&self) -> bool {
        self.line.delivery() == Delivery::Unconfirmed
    }

    pub(crate) fn has_replied(&self) -> bool {
        self.line.has_replied()
    }

    pub(crate) fn assume_baud(&mut self, baud: u32) {
        self.line.config.baud = baud;
    }

    /// See [`Link::stats`](super::Link::stats).
    pub fn stats(&self) -> Stats {
        let (dropped_bytes, reboots) = (self.line.receiver.dropped_bytes(), self.line.reboots.count());
        Stats { dropped_bytes, oversized_frames: self.line.receiver.oversized_frames(), reboots }
    }

    pub(crate) fn result<E>(&self, outcome: Outcome) -> Result<(), super::LinkError<E>> {
        outcome.into_result(self.line.has_replied())
    }

    /// Whether a write has succeeded that the module is not known to have read.
    pub(crate) fn has_unconfirmed_writes(&self) -> bool {
        self.line.delivery() != Delivery::Confirmed
    }
}

/// A burst is a run of commands that are in flight together. The pipeline keeps track of it.
impl Core {
    pub(crate) fn allows_writing_ahead(&self) -> bool {
        self.job.as_ref().is_some_and(|job| job.allows_writing_ahead(&self.line))
    }

    /// The caller writes the next command of the burst, and then calls [`written`](Self::written).
    pub(crate) fn write_ahead(&mut self, len: u16) {
        if let Some(job) = &mut self.job {
            job.write_ahead(len, &mut self.line);
        }
    }

    /// Waits for the answer to the oldest command that was written ahead.
    pub(crate) fn await_next(&mut self, request: RequestInfo) {
        self.job = Some(Job::next_of_burst(request, &mut self.line));
    }

    /// Every command of the burst has had an answer. Returns whether the answers certainly belong to those commands.
    pub(crate) fn end_burst(&mut self) -> bool {
        self.line.backlog = Backlog::EMPTY;
        self.line.alignment.is_in_step()
    }
}
