//! One line of a log to its bytes. A line is understood whole or not at all.

use super::source::Source;
use super::table::{Columns, Dump};
use super::{Entry, Line, hex, prefix};
use crate::Side;

const NOT_BYTES: &str = "not bytes in any form that is known";

#[derive(Default)]
pub(super) struct Parser {
    /// A mark holds until the next one, since tools wrap long frames and put marks on lines of their own.
    from: Option<Side>,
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
            if self.dump.read(text, out).is_some() || (!may_be_time && hex::read(text, out)) {
                return Ok(self.from);
            }
        }

        let plain = prefix::without_decoration(text);
        let (from, rest) = if self.source.is_open() { (None, &*plain) } else { prefix::strip(&plain) };
        self.from = from.or(self.from);
        let code = self.source.without_comments(rest);
        let code = code.trim_ascii();
        if code.is_empty() || (!self.source.is_open() && hex::read(code, out)) || self.source.read(code, out).is_some()
        {
            return Ok(self.from);
        }
        self.columns = Columns::from_header(text);
        if self.columns.is_some() { Ok(None) } else { Err(NOT_BYTES) }
    }
}

/// Whether some line spells out bytes: enough of them not to be chance.
pub(super) fn any_holds_bytes(text: &[u8]) -> bool {
    let (mut parser, mut bytes) = (Parser::default(), Vec::new());
    text.split(|byte| matches!(byte, b'\n' | b'\r')).any(|text| {
        parser.read(&Line { number: 0, text, is_partial: false }, &mut bytes).is_ok()
            && bytes.len() >= 6
            && bytes.contains(&topway::internal::HEADER)
    })
}
