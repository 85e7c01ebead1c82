//! One line of a log to its bytes. A line is understood whole or not at all.

use super::dump::Dump;
use super::prefix::Stripped;
use super::source::Source;
use super::table::Columns;
use super::{Entry, Line, hex, prefix};
use crate::Side;

const NOT_BYTES: &str = "not bytes in any form that is known";

#[derive(Default)]
pub(super) struct Parser {
    /// A mark holds until the next one, since tools wrap long frames and put marks on lines of their own.
    from: Option<Side>,
    /// A `<-` has followed a time, so a `->` there is a mark too.
    has_arrows: bool,
    columns: Option<Columns>,
    dump: Dump,
    source: Source,
    /// The line on which the open array or comment began.
    opened_at: Option<u64>,
}

impl Parser {
    /// Appends the line's bytes, and returns their sender. On an error it appends nothing.
    pub(super) fn read(&mut self, line: &Line<'_>, out: &mut Vec<u8>) -> Result<Option<Side>, &'static str> {
        let start = out.len();
        let result = self.read_text(line.text.trim_ascii(), out).inspect_err(|_| out.truncate(start));
        self.opened_at = self.source.is_open().then(|| self.opened_at.unwrap_or(line.number));
        result
    }

    /// A comment that is never closed would otherwise hide the rest of the file.
    pub(super) fn finish(&mut self) -> Option<Entry<'static>> {
        let line = self.opened_at.take()?;
        Some(Entry::Unreadable {
            line,
            text: String::new(),
            reason: "the comment or array that starts here is never closed",
        })
    }

    fn read_text(&mut self, text: &[u8], out: &mut Vec<u8>) -> Result<Option<Side>, &'static str> {
        if let Some(columns) = &self.columns {
            return columns.read(text, out).or_else(|reason| Columns::from_header(text).map(|_| None).ok_or(reason));
        }
        if !self.source.is_open() {
            // The usual line, without the cost of the patterns. A time could pass for hex, so it takes the long way.
            let may_be_time = text.iter().take(12).any(|byte| matches!(byte, b':' | b'-'));
            if self.dump.read(text, out)? || (!may_be_time && hex::read(text, out)) {
                return Ok(self.from);
            }
        }

        let plain = prefix::without_decoration(text);
        let stripped = if self.source.is_open() {
            Stripped { rest: &plain, ..Stripped::default() }
        } else {
            prefix::strip(&plain)
        };
        let late = || prefix::from_late_mark(&plain).map(prefix::strip);
        if self.read_stripped(stripped, out)
            || (!self.source.is_open() && late().is_some_and(|it| self.read_stripped(it, out)))
        {
            return Ok(self.from);
        }
        self.columns = Columns::from_header(text);
        if self.columns.is_some() { Ok(None) } else { Err(NOT_BYTES) }
    }

    /// Returns whether it is understood. If not, it appends nothing.
    fn read_stripped(&mut self, Stripped { rest, from, arrow }: Stripped<'_>, out: &mut Vec<u8>) -> bool {
        let (code, start) = (self.source.without_comments(rest), out.len());
        let code = code.trim_ascii();
        let is_read = code.is_empty()
            || (!self.source.is_open() && hex::read(code, out))
            || self.source.read(code, out).is_some();
        // A damaged line of bytes still marks those that follow, and prose such as `read error` does not.
        if is_read || code.split(|&byte| byte == b' ').next().is_some_and(|word| hex::read(word, out)) {
            self.has_arrows |= arrow == Some(Side::Module);
            self.from = from.or(arrow.filter(|_| self.has_arrows)).or(self.from);
        }
        if !is_read {
            out.truncate(start);
        }
        is_read
    }
}

/// Whether some line spells out bytes: enough of them not to be chance.
pub(super) fn any_holds_bytes(text: &[u8]) -> bool {
    let (mut parser, mut bytes) = (Parser::default(), Vec::new());
    text.split(|byte| matches!(byte, b'\n' | b'\r')).any(|line| {
        let is_read = parser.read(&Line { number: 0, text: line, is_partial: false }, &mut bytes).is_ok();
        // Only a dump's `*` gives more bytes than there is text.
        is_read && bytes.len() >= 6 && (bytes.len() > text.len() || bytes.contains(&topway::internal::HEADER))
    })
}
