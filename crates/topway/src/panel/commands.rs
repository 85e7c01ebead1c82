//! The frames that go out before one read, and the commands that wait for their turn among them.

use super::PanelError;
use crate::request::Answer;
use crate::{Command, Encode, Framing, Request};
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::vec::Vec;

/// With the read after them, about 256 bytes go out beyond the last reply.
pub(super) const BATCH_LEN: usize = 240;
const MOST_QUEUED: usize = 10_000;
/// A fault of the line must not make `send` fail. So while offline, a command beyond these replaces the oldest.
const MOST_QUEUED_OFFLINE: usize = 1000;

pub(super) struct Batch {
    pub(super) framing: Framing,
    pub(super) frames: Vec<Vec<u8>>,
}

impl Batch {
    pub(super) fn room(&self) -> usize {
        BATCH_LEN.saturating_sub(self.frames.iter().map(Vec::len).sum())
    }

    /// Returns whether the command fits.
    pub(super) fn add(&mut self, command: &impl Encode) -> bool {
        command.to_vec(self.framing).is_ok_and(|frame| self.add_frame(&frame))
    }

    fn add_frame(&mut self, frame: &[u8]) -> bool {
        let fits = frame.len() <= self.room();
        self.frames.extend(fits.then(|| frame.to_vec()));
        fits
    }
}

/// What a command sets: its name, and for a colour also the element's type, page and id.
type Setting = (&'static str, Option<(u8, u16, u8)>);

/// `None` for a command that is an action, and leaves nothing for a restart to lose.
fn setting_of(command: &Command<'_>) -> Option<Setting> {
    let element = match command {
        Command::SetElementFg(it) => Some((it.element() as u8, it.page(), it.id())),
        Command::SetElementBg(it) => Some((it.element() as u8, it.page(), it.id())),
        Command::BacklightCtrl(_)
        | Command::ScreenSaver(_)
        | Command::BuzzerTouchSound(_)
        | Command::SetCodepage(_) => None,
        _ => return None,
    };
    Some((command.name(), element))
}

#[derive(Default)]
pub(super) struct Commands {
    actions: VecDeque<Vec<u8>>,
    settings: BTreeMap<Setting, Vec<u8>>,
    unsent: BTreeSet<Setting>,
    /// The settings that were written since the last reply.
    pub(super) unanswered: Vec<Setting>,
    /// The last setting that was written, and the last colour that was healed.
    written: Setting,
    healed: Setting,
}

impl Commands {
    /// Returns whether there is anything new to send.
    pub(super) fn add(&mut self, command: Command<'_>, framing: Framing, is_offline: bool) -> Result<bool, PanelError> {
        let rules = command.reply_rules();
        let frame = command.to_vec(framing).ok().filter(|it| it.len() <= BATCH_LEN);
        let frame = frame.filter(|_| rules.answer == Answer::Ack && rules.baud.is_none());
        let frame = frame.ok_or(PanelError::Unsuitable { command: command.name() })?;
        match setting_of(&command) {
            // The operator may have changed the backlight, so only a colour is left out if it is the same.
            Some(setting) if setting.1.is_some() && self.settings.get(&setting) == Some(&frame) => return Ok(false),
            Some(setting) => {
                self.settings.insert(setting, frame);
                self.unsent.insert(setting);
            }
            None if is_offline && self.actions.len() >= MOST_QUEUED_OFFLINE => {
                self.actions.pop_front();
                self.actions.push_back(frame);
            }
            None if self.actions.len() >= MOST_QUEUED => return Err(PanelError::QueueFull),
            None => self.actions.push_back(frame),
        }
        Ok(true)
    }

    pub(super) fn has_unsent(&self) -> bool {
        !self.actions.is_empty() || !self.unsent.is_empty()
    }

    pub(super) fn unsent_bytes(&self) -> usize {
        let settings = self.unsent.iter().filter_map(|setting| self.settings.get(setting));
        self.actions.iter().chain(settings).map(Vec::len).sum()
    }

    /// An action may not be safe to repeat, so this is only for settings.
    pub(super) fn repeat_unanswered(&mut self) {
        self.unsent.extend(self.unanswered.drain(..));
    }

    pub(super) fn send_again(&mut self) {
        self.unsent.extend(self.settings.keys());
    }

    /// Sends the next few element colours again.
    pub(super) fn heal(&mut self, count: usize) {
        let colors = self.settings.keys().filter(|setting| setting.1.is_some());
        let next: Vec<_> = colors.filter(|&&setting| setting > self.healed).take(count).copied().collect();
        self.healed = next.last().copied().unwrap_or_default();
        self.unsent.extend(next);
    }

    pub(super) fn write(&mut self, batch: &mut Batch) {
        while self.actions.front().is_some_and(|frame| batch.add_frame(frame)) {
            self.actions.pop_front();
        }
        while let Some(&setting) = super::store::next_in_turn(&self.unsent, self.written) {
            if !self.settings.get(&setting).is_none_or(|frame| batch.add_frame(frame)) {
                return;
            }
            self.unsent.remove(&setting);
            self.unanswered.push(setting);
            self.written = setting;
        }
    }
}
