//! Messages on standard input, one a line.

use crate::failure::{Failure, Outcome};
use std::io::{self, StdinLock};
use topway_text::log::Lines;
use topway_text::{Draft, Refusal, Side, Style};

pub(crate) struct Script<'a> {
    lines: Lines<StdinLock<'static>>,
    from: Side,
    style: &'a Style,
}

impl<'a> Script<'a> {
    pub(crate) fn new(from: Side, style: &'a Style) -> Outcome<Self> {
        Ok(Self { lines: Lines::new(io::stdin().lock()).map_err(Failure::about("standard input"))?, from, style })
    }

    /// The next line that is not blank or a comment, with its number.
    pub(crate) fn next(&mut self) -> Outcome<Option<(u64, Result<Draft, Refusal>)>> {
        while let Some(line) = self.lines.next_line().map_err(Failure::about("standard input"))? {
            let text = str::from_utf8(line.text)
                .map_err(|_| Refusal::new("the text is not UTF-8; save it as UTF-8 or UTF-16"));
            // A Windows shell may end its output with the old end-of-file mark.
            let text = text.map(|text| text.trim_matches(['\u{1A}', '\u{FEFF}']));
            if let Some(draft) = text.and_then(|text| Draft::from_line(self.from, text, self.style)).transpose() {
                return Ok(Some((line.number, draft)));
            }
        }
        Ok(None)
    }
}
