//! Captures and logs, as serial tools save them, to bytes.
//!
//! `sniff` tells raw bytes from text, `lines` cuts text into lines, and `line` reads one,
//! with the help of `prefix`, `hex`, `dump`, `source` and `table`.

mod dump;
mod hex;
mod line;
mod lines;
mod prefix;
mod sniff;
mod source;
mod table;

pub(crate) use hex::push_hex;
pub use lines::{Line, Lines, MAX_LINE_LEN};

use crate::Side;
use std::io::{self, BufRead, BufReader, Chain, Cursor, Read};

const BLOCK_LEN: usize = 64 * 1024;

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// The bytes themselves.
    Raw,
    /// The bytes spelled out.
    Text,
}

/// One piece of a log.
#[derive(Debug, PartialEq, Eq)]
pub enum Entry<'a> {
    /// Bytes, and their sender if the log shows it.
    Bytes(Option<Side>, &'a [u8]),
    /// A line that could not be read as bytes.
    Unreadable {
        /// From 1.
        line: u64,
        /// The start of the line.
        text: String,
        /// What is wrong with it.
        reason: &'static str,
    },
    /// All that has arrived is read, so the next call may have to wait.
    Drained,
}

enum Source<R> {
    Raw(BufReader<Chain<Cursor<Vec<u8>>, R>>),
    Text(Box<Lines<Chain<Cursor<Vec<u8>>, R>>>, line::Parser),
}

/// Reads a capture or a log of any size in bounded memory.
pub struct LogReader<R> {
    source: Source<R>,
    bytes: Vec<u8>,
    drained: bool,
}

impl<R: Read> LogReader<R> {
    /// Reads the start of `input` to learn its format, unless that is given.
    pub fn new(mut input: R, format: Option<Format>) -> io::Result<Self> {
        let (head, guess) = sniff::format(&mut input)?;
        let input = Cursor::new(head).chain(input);
        let source = match format.unwrap_or(guess) {
            Format::Raw => Source::Raw(BufReader::with_capacity(BLOCK_LEN, input)),
            Format::Text => Source::Text(Box::new(Lines::new(input)?), line::Parser::default()),
        };
        Ok(Self { source, bytes: Vec::new(), drained: true })
    }

    /// The next piece, or `None` at the end. A line past [`MAX_LINE_LEN`] is an error, unless it is all hex.
    pub fn next_entry(&mut self) -> io::Result<Option<Entry<'_>>> {
        self.bytes.clear();
        loop {
            let has_more = matches!(&self.source, Source::Text(lines, _) if lines.has_line());
            if !has_more && !std::mem::replace(&mut self.drained, true) {
                return Ok(Some(Entry::Drained));
            }
            self.drained = false;
            let (lines, parser) = match &mut self.source {
                Source::Text(lines, parser) => (lines, parser),
                Source::Raw(input) => {
                    self.bytes.extend_from_slice(input.fill_buf()?);
                    input.consume(self.bytes.len());
                    return Ok((!self.bytes.is_empty()).then_some(Entry::Bytes(None, &self.bytes)));
                }
            };
            let Some(line) = lines.next_piece(hex::boundary)? else { return Ok(parser.finish()) };
            match parser.read(&line, &mut self.bytes) {
                Ok(_) if self.bytes.is_empty() => {}
                Ok(from) => return Ok(Some(Entry::Bytes(from, &self.bytes))),
                Err(_) if line.is_partial => return Err(line.too_long()),
                Err(reason) => {
                    let text = crate::printable(&String::from_utf8_lossy(&line.text[..line.text.len().min(80)]));
                    return Ok(Some(Entry::Unreadable { line: line.number, text, reason }));
                }
            }
        }
    }
}
