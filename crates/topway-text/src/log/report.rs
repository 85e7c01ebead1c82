//! What was guessed about a file, and what of it was passed over.

use crate::{counted, printable};

/// How many of something there were, and where the first was.
#[derive(Default)]
pub(super) struct Count(Option<(u64, u64)>);

impl Count {
    pub(super) fn add(&mut self, place: u64) {
        let (count, first) = self.0.get_or_insert((0, place));
        (*count, *first) = (*count + 1, place.min(*first));
    }

    fn note(&self, noun: &str, what: &str) -> Option<String> {
        let (count, first) = self.0?;
        let (verb, which) = if count == 1 { ("has", "") } else { ("have", "the first is ") };
        Some(format!("{} {verb} {what} ({which}{noun} {first})", counted(count, noun)))
    }
}

/// How a file was read.
#[derive(Default)]
pub struct Report {
    pub(super) lines_without_traffic: Count,
    pub(super) lines_left_out: Count,
    pub(super) comments_read: Count,
    pub(super) packets_left_out: Count,
    warnings: Vec<String>,
    guesses: Vec<String>,
}

fn add_once(list: &mut Vec<String>, text: &str) {
    const MOST: usize = 50;
    if list.len() < MOST && !list.iter().any(|known| known == text) {
        list.push(text.to_owned());
    }
}

impl Report {
    pub(super) fn explain(&mut self, guess: impl AsRef<str>) {
        add_once(&mut self.guesses, guess.as_ref());
    }

    pub(super) fn warn(&mut self, warning: &str) {
        add_once(&mut self.warnings, warning);
    }

    /// Each guess, with the option that overrides it.
    pub fn guesses(&self) -> impl Iterator<Item = String> {
        self.guesses.iter().map(|guess| printable(guess))
    }

    /// What the user must be told in any case.
    pub fn notes(&self) -> impl Iterator<Item = String> {
        let counts = [
            self.lines_without_traffic.note("line", "no traffic"),
            self.lines_left_out.note(
                "line",
                "bytes that were left out, as a comment or as other data; --only TEXT reads the lines that hold TEXT",
            ),
            self.comments_read.note("line", "bytes behind a `#`, which were read as traffic and not as a comment"),
            self.packets_left_out
                .note("packet", "data of another protocol, and no frame; --only PORT reads a connection anyway"),
        ];
        counts.into_iter().flatten().chain(self.warnings.iter().cloned())
    }
}
