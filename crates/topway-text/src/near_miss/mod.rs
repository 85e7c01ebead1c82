//! Bytes that are almost a message: which one was meant, and what is wrong. All of it follows from the spec.
//!
//! `envelope` finds the frame's end, and checks its length and CRC. `size` and `values` check its parameters, with the
//! help of `layout`. `foreign` knows bytes that are not a frame at all, and `gatherer` cuts a stream's junk into pieces.

mod envelope;
mod foreign;
mod gatherer;
mod layout;
mod size;
mod values;

pub use gatherer::Gatherer;

use crate::{MessageInfo, Side, spaced_hex};
use std::ops::Range;
use topway::Dialect;

/// What is known of bytes that are almost a message.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct NearMiss {
    /// The message that was meant.
    pub meant: Option<&'static str>,
    /// The wrong bytes, or the byte before which some are missing.
    pub mark: Range<usize>,
    /// The right frame, if only one fits.
    pub corrected: Option<Vec<u8>>,
    /// Whether the bytes may hold a password.
    pub is_secret: bool,
}

/// A near miss at the front of some bytes.
struct Explained {
    len: usize,
    reason: String,
    miss: NearMiss,
}

impl Explained {
    /// The reason is `name is 1 byte short` if `problem` starts with `is`, and otherwise `name: problem`.
    fn new(
        len: usize,
        meant: Option<&'static MessageInfo>,
        problem: &str,
        mark: Range<usize>,
        corrected: Option<Vec<u8>>,
    ) -> Self {
        let joint = if problem.starts_with("is ") { " " } else { ": " };
        let reason = meant.map_or(problem.to_owned(), |info| format!("{}{joint}{problem}", info.name));
        let start = mark.start.min(len - 1);
        let (mark, is_secret) = (start..mark.end.clamp(start + 1, len), meant.is_some_and(MessageInfo::has_secret));
        Self { len, reason, miss: NearMiss { meant: meant.map(|info| info.name), mark, corrected, is_secret } }
    }

    /// With `is_expected`, a frame should start here, so little evidence is enough. In noise, it needs a header and a tail.
    fn at_front(bytes: &[u8], from: Side, dialect: Dialect, is_expected: bool) -> Option<Self> {
        let foreign = || is_expected.then(|| foreign::explain(bytes, from, dialect)).flatten();
        envelope::explain(bytes, from, dialect, is_expected).or_else(foreign)
    }
}

/// One problem with a message's parameters.
struct Finding {
    problem: String,
    /// In the parameters.
    mark: Range<usize>,
    /// The right code and parameters.
    repair: Option<(u8, Vec<u8>)>,
}

impl Finding {
    /// If a cause with another repair is as likely, it is named too, and no repair is offered.
    fn or_equally(self, other: Option<Self>) -> Self {
        let Some(other) = other.filter(|it| it.repair != self.repair) else { return self };
        Self { problem: format!("{}; or the frame {}", self.problem, other.problem), repair: None, ..self }
    }
}

/// `1 byte`, `2 bytes`.
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(u64::MAX);
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl NearMiss {
    /// The bytes with a mark under them, and the right frame. Unless `is_whole`, a long frame shows only the mark's row.
    pub fn lines(&self, bytes: &[u8], is_whole: bool) -> Vec<String> {
        const ROW_LEN: usize = 16;
        const SHORT_LEN: usize = 3 * ROW_LEN;
        if self.is_secret {
            return vec!["#       the bytes are hidden, since they may hold a password".to_owned()];
        }
        let mut lines = Vec::new();
        for (row, start) in bytes.chunks(ROW_LEN).zip((0..).step_by(ROW_LEN)) {
            let (first, end) = (self.mark.start.max(start), self.mark.end.min(start + row.len()));
            if is_whole || bytes.len() <= SHORT_LEN || (first == self.mark.start && first < end) {
                lines.push(format!("#       {}", spaced_hex(row)));
                lines.extend(
                    (first < end).then(|| {
                        format!("#       {}{}", "   ".repeat(first - start), "^".repeat(3 * (end - first) - 1))
                    }),
                );
            }
        }
        let corrected = self.corrected.iter().filter(|frame| is_whole || frame.len() <= SHORT_LEN);
        let rows = corrected.flat_map(|frame| frame.chunks(ROW_LEN)).enumerate();
        lines.extend(
            rows.map(|(index, row)| format!("# {} {}", if index == 0 { "right" } else { "     " }, spaced_hex(row))),
        );
        lines
    }
}
