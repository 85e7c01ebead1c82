//! Text to lines, whatever its line ends, in UTF-16 or any encoding that keeps ASCII as it is.

use super::sniff;
use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};
use std::io::{self, Chain, Cursor, Read};

/// The most bytes in one line.
pub const MAX_LINE_LEN: usize = 1024 * 1024;

/// One line, without its end.
pub struct Line<'a> {
    /// From 1.
    pub number: u64,
    /// UTF-8 if the input was UTF-16, and otherwise as it came.
    pub text: &'a [u8],
    /// This is a piece of a line that is too long to hold.
    pub(super) is_partial: bool,
}

impl Line<'_> {
    pub(super) fn too_long(&self) -> io::Error {
        io::Error::new(io::ErrorKind::InvalidData, format!("line {} is longer than {MAX_LINE_LEN} bytes", self.number))
    }
}

/// Reads lines in bounded memory.
pub struct Lines<R> {
    input: DecodeReaderBytes<Chain<Cursor<Vec<u8>>, R>, Vec<u8>>,
    buffer: Vec<u8>,
    start: usize,
    /// `buffer[start..searched]` holds no line end.
    searched: usize,
    number: u64,
    after_cr: bool,
}

impl<R: Read> Lines<R> {
    /// Reads the first bytes of `input` to learn its encoding.
    pub fn new(mut input: R) -> io::Result<Self> {
        let mut head = Vec::new();
        while head.len() < 4 && !head.contains(&b'\n') && sniff::read_some(&mut input, &mut head)? > 0 {}
        if head.starts_with(&[0xFF, 0xFE, 0, 0]) || head.starts_with(&[0, 0, 0xFE, 0xFF]) {
            return Err(io::Error::new(io::ErrorKind::InvalidData, "the text is UTF-32; save it as UTF-8 or UTF-16"));
        }
        let mut builder = DecodeReaderBytesBuilder::new();
        builder.encoding(sniff::utf16(&head)).utf8_passthru(true).strip_bom(true);
        Ok(Self {
            input: builder.build(Cursor::new(head).chain(input)),
            buffer: Vec::new(),
            start: 0,
            searched: 0,
            number: 1,
            after_cr: false,
        })
    }

    /// Whether the next line is already here, so that asking for it will not wait.
    pub fn has_line(&self) -> bool {
        let rest = &self.buffer[self.start..];
        memchr::memchr2(b'\n', b'\r', rest.strip_prefix(b"\n").filter(|_| self.after_cr).unwrap_or(rest)).is_some()
    }

    /// The next line. One past [`MAX_LINE_LEN`] is an error.
    pub fn next_line(&mut self) -> io::Result<Option<Line<'_>>> {
        self.next_piece(|_| None)
    }

    /// As `next_line`, but a long line comes in pieces if `boundary` finds a place to cut it.
    pub(super) fn next_piece(&mut self, boundary: fn(&[u8]) -> Option<usize>) -> io::Result<Option<Line<'_>>> {
        let (end, is_partial) = loop {
            if self.start < self.buffer.len() && std::mem::take(&mut self.after_cr) && self.buffer[self.start] == b'\n'
            {
                self.start += 1;
            }
            self.searched = self.searched.max(self.start);
            let line_end = memchr::memchr2(b'\n', b'\r', &self.buffer[self.searched..]).map(|at| self.searched + at);
            if line_end.unwrap_or(self.buffer.len()) - self.start > MAX_LINE_LEN {
                let text = &self.buffer[self.start..self.start + MAX_LINE_LEN];
                let too_long = || Line { number: self.number, text, is_partial: true }.too_long();
                break (self.start + boundary(text).ok_or_else(too_long)?, true);
            }
            if let Some(end) = line_end {
                break (end, false);
            }
            self.buffer.drain(..self.start);
            (self.start, self.searched) = (0, self.buffer.len());
            if sniff::read_some(&mut self.input, &mut self.buffer)? == 0 {
                if self.buffer.is_empty() {
                    return Ok(None);
                }
                self.buffer.push(b'\n');
            }
        };
        let line = Line { number: self.number, text: &self.buffer[self.start..end], is_partial };
        self.start = end;
        if !is_partial {
            self.after_cr = self.buffer[end] == b'\r';
            self.start += 1;
            self.number += 1;
        }
        Ok(Some(line))
    }
}
