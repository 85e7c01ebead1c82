//! The module's log.

use super::problems::Problems;
use std::fmt::Display;
use topway_text::{Junk, Message, Style, printable};

type Sink = Box<dyn FnMut(&str) + Send>;

#[derive(Default)]
pub(crate) struct Log {
    pub(crate) sink: Option<Sink>,
    pub(crate) style: Style,
    pub(crate) problems: Problems,
}

impl Log {
    pub(super) fn message(&mut self, message: Message<'_>) {
        if let Some(sink) = &mut self.sink {
            sink(&message.to_readable(&self.style));
        }
    }

    pub(crate) fn comment(&mut self, text: impl Display) {
        if let Some(sink) = &mut self.sink {
            sink(&format!("# {text}"));
        }
    }

    pub(crate) fn remark(&mut self, text: impl Display) {
        self.comment(format_args!("the module {text}"));
    }

    pub(crate) fn problem(&mut self, cause: impl Display) {
        self.problem_with(cause, Vec::new());
    }

    /// Each of the `details` starts with a label of five columns, and a space.
    pub(crate) fn problem_with(&mut self, cause: impl Display, details: Vec<String>) {
        let cause = printable(&format!("the module {cause}"));
        [&cause].into_iter().chain(&details).for_each(|line| self.comment(line));
        self.problems.add(cause, details);
    }
}

/// The bytes are shown only if their command is known and has no secret, because other bytes may contain a password.
pub(super) fn marked_bytes(junk: &Junk<'_>) -> Vec<String> {
    let miss = junk.near_miss.as_ref().filter(|miss| miss.meant.is_some() && !miss.is_secret);
    let lines = miss.into_iter().flat_map(|miss| miss.lines(junk.bytes, false));
    lines.map(|line| line.trim_start_matches("# ").to_owned()).collect()
}
