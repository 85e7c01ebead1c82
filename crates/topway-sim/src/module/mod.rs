//! The module itself: bytes in, effects, and bytes out.

mod calendar;
mod effects;
mod log;
mod memory;
mod panel;
mod problems;
mod receiver;
mod registers;
mod storage;
#[cfg_attr(not(feature = "screen"), path = "no_ui.rs")]
mod ui;

pub use panel::{Colors, Panel};
#[cfg(feature = "screen")]
pub use problems::Problem;
#[cfg(feature = "screen")]
pub(crate) use problems::Problems;
pub(crate) use ui::Ui;

use crate::{AckOrder, Options};
use calendar::Calendar;
use log::Log;
use memory::Memory;
use receiver::Receiver;
use registers::Registers;
use std::time::Duration;
use std::{io, mem};
use storage::Storage;
use topway::{Command, Encode, Error, Event, Raw, Response, TouchReport, reply};
use topway_text::Message;

const GREETING: &str = "Topway HMT Ready";

pub(crate) struct Module {
    pub(crate) options: Options,
    pub(crate) panel: Panel,
    pub(crate) memory: Memory,
    pub(crate) storage: Storage,
    pub(crate) log: Log,
    /// The project that it runs, if any.
    pub(crate) ui: Option<Ui>,
    /// Bytes for the host, each run with the baud rate at which it is sent.
    pub(crate) output: Vec<(Vec<u8>, u32)>,
    /// When the current command is done.
    busy_until: Duration,
    registers: Registers,
    calendar: Calendar,
    /// `None` while an item that borrows from it is handled.
    receiver: Option<Receiver>,
    now: Duration,
    boots_at: Option<Duration>,
    greets_after_boot: bool,
}

impl Module {
    pub(crate) fn new(options: Options) -> io::Result<Self> {
        Ok(Self {
            panel: Panel::at_boot(&options),
            memory: Memory::new(),
            storage: Storage::open(&options)?,
            log: Log::default(),
            ui: None,
            output: Vec::new(),
            busy_until: Duration::ZERO,
            registers: Registers::new(),
            calendar: Calendar::new(),
            receiver: Some(Receiver::new(&options)),
            now: Duration::ZERO,
            boots_at: None,
            greets_after_boot: false,
            options,
        })
    }

    /// The time of the next thing that happens without any input.
    pub(crate) fn next_deadline(&self) -> Option<Duration> {
        [self.expires_at(), self.boots_at, self.registers.next_tick(), self.next_jump()].into_iter().flatten().min()
    }

    pub(crate) fn busy_until(&self) -> Duration {
        self.busy_until
    }

    pub(crate) fn advance(&mut self, now: Duration) {
        self.now = now;
        if self.expires_at().is_some_and(|due| due <= now) {
            self.expire();
        }
        if self.boots_at.take_if(|due| *due <= now).is_some() && self.greets_after_boot {
            self.respond(Response::Reply(reply::HandShake { text: GREETING.into() }.into()));
        }
        self.tick_timers();
        self.jump_if_due();
        self.check_widths();
    }

    pub(crate) fn reboot(&mut self, greets: bool) {
        self.log.remark(if greets { "reboots" } else { "reboots silently" });
        self.greets_after_boot = greets;
        (self.panel, self.memory, self.registers) = (Panel::at_boot(&self.options), Memory::new(), Registers::new());
        self.receiver = Some(Receiver::new(&self.options));
        self.boots_at = Some(self.now.saturating_add(self.options.boot_time));
        self.start_project();
    }

    pub(crate) fn inject(&mut self, event: Event<'_>) -> Result<bool, Error> {
        event.frame(self.options.dialect)?;
        let is_chosen = |report| self.panel.touch_report.is_none_or(|chosen| chosen == report);
        let is_reported = match event {
            Event::TouchDown(_) => is_chosen(TouchReport::Down),
            Event::TouchRelease(_) => is_chosen(TouchReport::Release),
            Event::KeyDown(_) | Event::KeyRelease(_) => is_chosen(TouchReport::Key),
            _ => true,
        };
        if let Some(why) = self.why_no_touch().or((!is_reported).then_some("set_sys_config chose another touch_report"))
        {
            self.log.remark(format_args!("does not send {}: {why}", event.name()));
            return Ok(false);
        }
        if let Event::VpValue(edit) = event {
            self.memory.set_value(edit.address, edit.value);
        }
        self.respond(Response::Event(event));
        Ok(true)
    }

    fn why_no_touch(&self) -> Option<&'static str> {
        let obstacles = [
            (self.boots_at.is_some(), "the module is booting"),
            (self.panel.suspended, "the screen is suspended"),
            (!self.panel.touch_enabled, "the touch panel is off"),
        ];
        obstacles.into_iter().find_map(|(holds, why)| holds.then_some(why))
    }

    pub(crate) fn emit(&mut self, bytes: Vec<u8>) {
        self.output.push((bytes, self.panel.baud));
    }

    fn log_message(&mut self, message: Message<'_>) {
        // With a screen, a text reads as it is shown.
        if self.ui.is_some() {
            self.log.style.codepage = Some(self.panel.codepage);
        }
        self.log.message(message);
    }

    pub(crate) fn boots_at(&self) -> Option<Duration> {
        self.boots_at
    }

    fn run(&mut self, command: Command<'_>) {
        self.log_message(Message::Command(command));
        self.busy_until = self.now.saturating_add(self.options.processing_time);
        let old_baud = self.panel.baud;
        let mut scratch = Vec::new();
        let reply = match self.apply(command, &mut scratch) {
            Ok(reply) => reply,
            Err(reason) => return self.refuse(format_args!("{}: {reason}", command.name())),
        };
        self.show_effect(&command);
        // The ack of a baud rate change is still sent at the old rate.
        let new_baud = mem::replace(&mut self.panel.baud, old_baud);
        let answers = match (reply.map(Response::Reply), self.options.ack_order) {
            (reply @ Some(_), AckOrder::Absent) => [reply, None],
            (reply, AckOrder::Before) => [Some(Response::Ack), reply],
            (reply, _) => [reply, Some(Response::Ack)],
        };
        answers.into_iter().flatten().for_each(|response| self.respond(response));
        self.panel.baud = new_baud;
    }

    fn refuse(&mut self, reason: impl std::fmt::Display) {
        self.log.problem(format_args!("refuses {reason}"));
        self.respond(Response::Nak);
    }

    fn respond(&mut self, response: Response<'_>) {
        if matches!(response, Response::Ack | Response::Nak) && !self.options.acks {
            return;
        }
        self.log_message(Message::Response(response));
        let dialect = self.options.dialect;
        // A clock that was set to month 0 must read back as 0. The encoder refuses that, so send a raw frame.
        let bytes = response.to_vec(dialect).or_else(|error| match response {
            Response::Reply(topway::Reply::RtcRead(time)) => {
                Raw::new(reply::RtcRead::CODE, &calendar::bytes(time))?.to_vec(dialect)
            }
            _ => Err(error),
        });
        self.emit(bytes.unwrap_or_default());
    }
}
