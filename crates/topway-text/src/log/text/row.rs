//! What the first stage makes of a line.

use super::number::Number;
use crate::log::Mark;
use std::rc::Rc;

pub(super) const MISTYPED: &str = "one of its bytes is mistyped";
pub(super) const CUT: &str = "the log has left out the rest of its bytes";

/// Lines with the same names in their prefix come from one place in a program, so they are read alike.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Source {
    pub(super) names: Rc<str>,
    pub(super) is_comment: bool,
}

/// Bytes that are written as characters: in quotes, with escapes, or in code.
pub(super) struct Literal {
    pub(super) bytes: Vec<u8>,
    /// It cannot be read in another way. `b'3a3e'` can.
    pub(super) is_exact: bool,
}

#[derive(Default)]
pub(super) struct Row {
    pub(super) number: u64,
    pub(super) text: Rc<[u8]>,
    pub(super) time: Option<Rc<str>>,
    pub(super) mark: Option<Mark>,
    pub(super) source: Source,
    /// All of its prefix that stays the same from line to line.
    pub(super) label: Rc<str>,
    /// The digits of the `0010` in `0010: AA 30`.
    pub(super) offset: Option<String>,
    pub(super) numbers: Vec<Number>,
    pub(super) literal: Option<Literal>,
    /// Why it gives no bytes, or not all of them.
    pub(super) problem: Option<&'static str>,
    /// Its form alone shows that it holds bytes. Otherwise it may be prose with a number in it.
    pub(super) is_clear: bool,
    /// The line also showed its bytes in a column of text.
    pub(super) had_text_column: bool,
    /// A neighbouring row shows the same bytes in another way.
    pub(super) is_repeat: bool,
    /// A comment or another part of the line spells out bytes too.
    pub(super) has_other_bytes: bool,
    /// Its bytes stand behind a `#` that may start a comment.
    pub(super) may_be_comment: bool,
}

impl Row {
    pub(super) fn blank(number: u64, text: &[u8]) -> Self {
        Self { number, text: text.into(), ..Self::default() }
    }

    pub(super) fn has_data(&self) -> bool {
        !self.is_repeat && (!self.numbers.is_empty() || self.literal.is_some() || self.problem.is_some())
    }

    pub(super) fn only_number(&self) -> Option<&Number> {
        if let ([only], None) = (&self.numbers[..], &self.literal) { Some(only) } else { None }
    }

    /// Whether the two are marked as coming from different sides.
    pub(super) fn is_opposite_of(&self, other: &Self) -> bool {
        self.mark.zip(other.mark).is_some_and(|(one, other)| one.side() != other.side())
    }

    /// Its start, for a message.
    pub(super) fn quoted(&self) -> String {
        crate::printable(String::from_utf8_lossy(&self.text[..self.text.len().min(80)]).trim())
    }
}

pub(super) fn text_of(bytes: &[u8]) -> Rc<str> {
    String::from_utf8_lossy(bytes).into()
}
