//! Stage 1: from lines to rows. Once it is `clean`, a line is a row of a `table`, a statement in `code`, or `plain`.

mod clean;
mod code;
mod escapes;
mod marks;
mod neighbours;
mod plain;
mod prefix;
mod runs;
mod strings;
mod table;
mod text_column;
mod time;
mod tokens;

pub(super) use neighbours::compare_neighbours;
pub(in crate::log) use time::has_date;

use super::row::Row;
use crate::log::{Line, Mark, Overrides};
use code::Code;
use std::rc::Rc;
use table::Columns;

#[derive(Default)]
pub(super) struct Parser {
    in_comment: bool,
    code: Code,
    columns: Option<Columns>,
    has_bytes: bool,
    /// As `od -c` prints them.
    has_character_rows: bool,
    /// The line that numbers the columns of a dump. It may come again above each dump.
    ruler: Option<Rc<[u8]>>,
    /// The line on which the open array or comment began.
    pub(super) opened_at: Option<u64>,
}

impl Parser {
    /// Most lines give one row. A blank one, or one that is only syntax, gives none.
    pub(super) fn read(&mut self, line: &Line<'_>, overrides: &Overrides) -> Vec<Row> {
        let mut rows = self.rows_of(line.number, &clean::without_decoration(line.text));
        let has_parts = rows.iter().filter(|row| row.has_data()).count() > 1;
        for row in &mut rows {
            if overrides.marks.iter().any(Option::is_some) {
                let text = if has_parts { &row.text } else { line.text };
                let is_continuation = row.mark.is_none() && row.label.trim_start_matches(prefix::INDENTED).is_empty();
                let is_marked = !(is_continuation && overrides.named_in(text).is_none());
                row.mark = overrides.sender_of(text).filter(|_| is_marked).map(Mark::Sure);
            }
            if overrides.excludes(line.text) {
                // It may still be a heading that gives the direction.
                *row = Row { number: row.number, mark: row.mark, time: row.time.take(), ..Row::default() };
            }
        }
        rows
    }

    fn rows_of(&mut self, number: u64, line: &[u8]) -> Vec<Row> {
        if let Some(row) = escapes::in_columns(number, line, self.has_character_rows) {
            self.has_character_rows = true;
            return vec![row];
        }
        let line = clean::without_characters(line);
        let without_column = text_column::without_column(line.trim_ascii_end());
        let (text, comments) = clean::split_comments(without_column, &mut self.in_comment);
        let (text, had_text_column) = (text.trim_ascii_end(), without_column != line.trim_ascii_end());
        let is_blank = text.iter().all(|byte| b",; \t".contains(byte));
        let mut rows = (is_blank.then(Vec::new))
            .or_else(|| self.columns.as_ref()?.read(number, text))
            .or_else(|| self.code.read(number, text))
            .unwrap_or_else(|| self.plain_rows(number, text, had_text_column));
        if !comments.is_empty() && plain::spells_bytes(&comments) {
            rows.push(Row { has_other_bytes: true, ..Row::blank(number, b"") });
        }
        self.opened_at = (self.in_comment || self.code.in_array).then(|| self.opened_at.unwrap_or(number));
        rows
    }

    fn plain_rows(&mut self, number: u64, text: &[u8], had_text_column: bool) -> Vec<Row> {
        let mut rows = plain::rows(number, text);
        let first = &mut rows[0];
        first.had_text_column = had_text_column;
        let counts_to_15 = || first.numbers.iter().map(|it| it.value(16)).eq((0..16).map(Some));
        if self.ruler.as_deref() == Some(text) || (!self.has_bytes && counts_to_15()) {
            (*first, self.ruler) = (Row::blank(number, text), Some(text.into()));
        }
        if first.is_clear {
            self.has_bytes = true;
        } else if let Some(columns) = Columns::from_header(text) {
            self.columns = Some(columns);
            rows.clear();
        }
        rows
    }
}
