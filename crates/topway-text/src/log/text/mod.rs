//! A log that spells out its bytes. It is read in four stages, and each decides one thing:
//!
//! 1. `rows`: which part of a line may be bytes, and what the rest of the line says of them.
//! 2. `readings`: which sources of lines write traffic, and in which notation. That needs a batch of rows.
//! 3. `sift`: which rows of those sources only repeat a neighbour, or are a stray number.
//! 4. `pieces`: which mark, time and place in a dump each row's bytes get from the rows above.

mod dump;
mod number;
mod pieces;
mod readings;
mod row;
mod rows;
mod sift;
mod signs;

pub use readings::Notation;
pub(super) use rows::has_date;

use super::input::Input;
use super::{BATCH_LEN, Entry, Flow, Line, Lines, Output, Overrides, Report};
use pieces::Pieces;
use readings::{Reading, Sources};
use row::Row;
use rows::Parser;
use std::io::{self, Read};

pub(super) struct Reader<R> {
    lines: Lines<R>,
    overrides: Overrides,
    parser: Parser,
    batch: Vec<Row>,
    batch_len: usize,
    sources: Sources,
    pieces: Pieces,
}

impl<R: Read> Reader<R> {
    pub(super) fn new(input: Input<R>, overrides: Overrides, report: &mut Report) -> io::Result<Self> {
        let lines = Lines::over(input)?;
        let encoding = if lines.is_utf16() { "UTF-16 " } else { "" };
        report.explain(format!("the input is {encoding}text that spells out the bytes (--input text)"));
        let (parser, sources, pieces) = Default::default();
        Ok(Self { lines, overrides, parser, batch: Vec::new(), batch_len: 0, sources, pieces })
    }

    /// Reads one line.
    pub(super) fn read(&mut self, output: &mut Output) -> io::Result<Flow> {
        /// Counted for each row beside its text, so that empty lines fill a batch too.
        const ROW_LEN: usize = 16;
        let flow = match self.lines.next_piece(boundary) {
            Ok(Some(line)) => {
                self.batch_len += line.text.len() + ROW_LEN;
                self.batch.extend(self.parser.read(&line, &self.overrides));
                Ok(Flow::More)
            }
            Ok(None) => Ok(Flow::Ended),
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => Ok(Flow::Paused),
            Err(error) => Err(error),
        };
        match flow {
            Ok(Flow::More) if self.batch_len < BATCH_LEN => {}
            Ok(Flow::More) => self.finish_batch(output, false),
            Ok(Flow::Paused) => {
                self.finish_batch(output, true);
                self.pieces.pause(output);
            }
            Ok(Flow::Ended) | Err(_) => {
                self.finish_batch(output, false);
                self.pieces.finish(output);
                let unclosed = |line| format!("line {line}: the comment or array that starts here is never closed");
                output.entries.extend(self.parser.opened_at.map(unclosed).map(Entry::Unreadable));
            }
        }
        flow
    }

    /// With `may_wait`, rows that are only single numbers and make no frame yet are kept until more rows come.
    fn finish_batch(&mut self, output: &mut Output, may_wait: bool) {
        rows::compare_neighbours(&mut self.batch);
        let readings = self.sources.judge(&self.batch, &self.overrides, &mut output.report);
        let is_ready = |row: &Row| (row.is_clear && row.numbers.len() != 1) || self.sources.is_proven(row);
        if may_wait && !self.batch.iter().any(is_ready) {
            return;
        }
        let traffic = sift::traffic(&mut self.batch, &readings);
        for (row, traffic) in self.batch.drain(..).zip(traffic) {
            self.pieces.take(&row, traffic, &self.overrides, output);
        }
        self.batch_len = 0;
    }
}

/// Where the start of a long line of hex can be cut without splitting a byte.
fn boundary(text: &[u8]) -> Option<usize> {
    const LONGEST_NUMBER: usize = 4096;
    let is_separator = |byte: &u8| b" \t,;:-\\".contains(byte);
    text.iter().all(|byte| byte.is_ascii_hexdigit() || is_separator(byte) || b"xXhH$".contains(byte)).then_some(())?;
    let last = text.iter().rposition(is_separator).map_or(0, |at| at + usize::from(text[at] != b'\\'));
    // Some of an unbroken run stays behind, so that an odd digit at its end is not taken for a byte.
    Some(if text.len() - last < LONGEST_NUMBER { last } else { last + ((text.len() - last) & !1) - 2 })
}

/// Whether some lines spell out a frame's tail in any notation, which shows that the file is text and not a raw capture.
pub(super) fn spells_tail<'a>(lines: impl Iterator<Item = &'a [u8]>) -> bool {
    let (mut parser, overrides) = (Parser::default(), Overrides::default());
    // Bytes that are not ASCII could be a tail themselves.
    let ascii = |line: &[u8]| line.iter().map(|&byte| if byte.is_ascii() { byte } else { b'.' }).collect::<Vec<_>>();
    let rows: Vec<Row> =
        lines.flat_map(|line| parser.read(&Line { number: 0, text: &ascii(line) }, &overrides)).collect();
    let rows: Vec<&Row> = rows.iter().filter(|row| row.has_data()).collect();
    let (_, tally) = Reading::choose(&rows, Reading::default(), &overrides);
    tally.in_frames + tally.traces > 0
}
