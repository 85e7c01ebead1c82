//! The events that wait for the program, and whether the display is online.

use super::Event;
use std::collections::VecDeque;
use std::string::String;

const MOST_EVENTS: usize = 10_000;
const MOST_UNWATCHED: usize = 16;

#[allow(missing_docs, missing_debug_implementations, reason = "internal")]
pub struct Inbox {
    events: VecDeque<Event>,
    lost: u32,
    /// The changes of state that no watcher has seen.
    pub(super) unwatched: VecDeque<Event>,
    pub offline_reason: Option<String>,
    pub(super) has_said_offline: bool,
}

impl Inbox {
    pub(super) fn new() -> Self {
        let offline_reason = Some("the display has not answered yet".into());
        Self { events: VecDeque::new(), lost: 0, unwatched: VecDeque::new(), offline_reason, has_said_offline: false }
    }

    pub(super) fn push(&mut self, event: Event) {
        if self.events.len() >= MOST_EVENTS {
            self.events.pop_front();
            self.lost = self.lost.saturating_add(1);
        }
        self.events.push_back(event);
    }

    /// The oldest event.
    pub fn pop(&mut self) -> Option<Event> {
        match core::mem::take(&mut self.lost) {
            0 => self.events.pop_front(),
            count => Some(Event::EventsLost { count }),
        }
    }

    /// How many events `pop` would give.
    pub fn count(&self) -> usize {
        self.events.len() + usize::from(self.lost > 0)
    }

    pub(super) fn change_state(&mut self, event: Event) {
        self.unwatched.push_back(event.clone());
        self.unwatched.drain(..self.unwatched.len().saturating_sub(MOST_UNWATCHED));
        self.push(event);
    }

    pub(super) fn go_offline(&mut self, reason: String) {
        if !core::mem::replace(&mut self.has_said_offline, true) {
            self.change_state(Event::Offline { reason: reason.clone() });
        }
        self.offline_reason = Some(reason);
    }

    /// Returns whether it was offline.
    pub(super) fn go_online(&mut self) -> bool {
        let was_offline = self.offline_reason.take().is_some();
        if was_offline {
            self.has_said_offline = false;
            self.change_state(Event::Online);
        }
        was_offline
    }
}
