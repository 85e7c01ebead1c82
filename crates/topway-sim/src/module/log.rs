//! The module's log, and the list of problems that outlives it.

use std::fmt::Display;
use topway_text::{Junk, Message, Style, printable};

type Sink = Box<dyn FnMut(&str) + Send>;

/// Later causes share one entry. So noise cannot push the first mistakes out.
const MOST_PROBLEMS: usize = 200;
const MORE_PROBLEMS: &str = "has more kinds of problem than this list can hold";

/// A mistake of the program or of the project, which the virtual module has noticed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(not(feature = "screen"), allow(unreachable_pub, reason = "only a screen gives out its problems"))]
pub struct Problem {
    /// What the module did, and why, in the log's words.
    pub cause: String,
    /// For the latest time: the bytes with their marks, or the text that did not fit.
    pub details: Vec<String>,
    /// How often it has happened.
    pub count: u64,
}

#[derive(Default)]
pub(crate) struct Log {
    pub(crate) sink: Option<Sink>,
    pub(crate) style: Style,
    pub(crate) problems: Vec<Problem>,
}

impl Log {
    pub(super) fn message(&mut self, message: Message<'_>) {
        if let Some(sink) = &mut self.sink {
            sink(&message.to_readable(&self.style));
        }
    }

    pub(crate) fn remark(&mut self, text: impl Display) {
        if let Some(sink) = &mut self.sink {
            sink(&format!("# the module {text}"));
        }
    }

    pub(crate) fn problem(&mut self, cause: impl Display) {
        self.problem_with(cause, Vec::new());
    }

    /// `details` are lines of the log.
    pub(crate) fn problem_with(&mut self, cause: impl Display, details: Vec<String>) {
        let cause = printable(&cause.to_string());
        self.remark(&cause);
        if let Some(sink) = &mut self.sink {
            details.iter().for_each(|line| sink(line));
        }
        self.list(cause, details);
    }

    /// Adds to the list, but not to the log.
    pub(crate) fn list(&mut self, cause: String, details: Vec<String>) {
        match self.problems.iter().position(|known| known.cause == cause) {
            Some(index) => {
                let known = &mut self.problems[index];
                (known.count, known.details) = (known.count + 1, details);
            }
            None if self.problems.len() >= MOST_PROBLEMS && cause != MORE_PROBLEMS => {
                self.list(MORE_PROBLEMS.to_owned(), Vec::new());
            }
            None => self.problems.push(Problem { cause, details, count: 1 }),
        }
    }
}

/// The bytes are shown only if their command is known and has no secret, because other bytes may contain a password.
pub(super) fn marked_bytes(junk: &Junk<'_>) -> Vec<String> {
    let miss = junk.near_miss.as_ref().filter(|miss| miss.meant.is_some() && !miss.is_secret);
    miss.map(|miss| miss.lines(junk.bytes, false)).unwrap_or_default()
}
