//! The latest lines of the module's log, which every tab reads at its own pace.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

/// Acks are usually hidden, so they do not count. Each follows another line, which limits them too.
const MAX_LINES: u64 = 1000;
/// Longer lines are cut: a bitmap's line would have a quarter of a million characters.
const MAX_LINE_LEN: usize = 600;

#[derive(Clone, Default)]
pub(crate) struct Traffic(Arc<Mutex<Lines>>);

#[derive(Default)]
struct Lines {
    latest: VecDeque<String>,
    added: Count,
    dropped: Count,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Count {
    all: u64,
    without_acks: u64,
}

impl Count {
    fn add(&mut self, line: &str) {
        self.all += 1;
        self.without_acks += u64::from(!line.split_whitespace().eq(["module", "ack"]));
    }
}

impl Traffic {
    pub(crate) fn add(&self, line: &str) {
        let line = match line.char_indices().nth(MAX_LINE_LEN) {
            Some((end, _)) => format!("{}…", &line[..end]),
            None => line.to_owned(),
        };
        let Lines { latest, added, dropped } = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        added.add(&line);
        latest.push_back(line);
        while added.without_acks - dropped.without_acks > MAX_LINES
            && let Some(oldest) = latest.pop_front()
        {
            dropped.add(&oldest);
        }
    }

    /// The lines after those that were `seen`, and how many were dropped unseen. It then updates `seen`.
    pub(super) fn after(&self, seen: &mut Count) -> (Vec<String>, u64) {
        let lines = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let seen = std::mem::replace(seen, lines.added);
        let unseen = lines.latest.range(seen.all.saturating_sub(lines.dropped.all) as usize..);
        (unseen.cloned().collect(), lines.dropped.without_acks.saturating_sub(seen.without_acks))
    }
}
