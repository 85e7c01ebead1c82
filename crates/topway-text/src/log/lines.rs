//! Text to lines, whatever its line ends, in UTF-16 or any encoding that keeps ASCII as it is.

use super::input::Input;
use super::{Flow, sniff};
use encoding_rs::Decoder;
use std::io::{self, Read};

/// The most bytes in one line.
pub const MAX_LINE_LEN: usize = 1024 * 1024;

/// One line, without its end.
pub struct Line<'a> {
    /// From 1.
    pub number: u64,
    /// UTF-8 if the input was UTF-16, and otherwise as it came.
    pub text: &'a [u8],
}

/// Reads lines in bounded memory.
pub struct Lines<R> {
    input: Input<R>,
    utf16: Option<Decoder>,
    buffer: Vec<u8>,
    start: usize,
    /// `buffer[start..searched]` holds no line end.
    searched: usize,
    number: u64,
    after_cr: bool,
}

impl<R: Read> Lines<R> {
    /// Reads the first bytes of `input` to learn its encoding.
    pub fn new(input: R) -> io::Result<Self> {
        Self::over(Input::new(input))
    }

    pub(super) fn over(mut input: Input<R>) -> io::Result<Self> {
        while input.held().len() < 4 && !input.held().contains(&b'\n') {
            if input.fill()? == Flow::Ended {
                input.put_back(Flow::Ended);
                break;
            }
        }
        let head = input.held();
        if head.starts_with(&[0xFF, 0xFE, 0, 0]) || head.starts_with(&[0, 0, 0xFE, 0xFF]) {
            return Err(io::Error::new(io::ErrorKind::InvalidData, "the text is UTF-32; save it as UTF-8 or UTF-16"));
        }
        let utf16 = sniff::utf16(head).map(|encoding| encoding.new_decoder_with_bom_removal());
        input.consume(if head.starts_with("\u{FEFF}".as_bytes()) { '\u{FEFF}'.len_utf8() } else { 0 });
        Ok(Self { input, utf16, buffer: Vec::new(), start: 0, searched: 0, number: 1, after_cr: false })
    }

    pub(super) fn is_utf16(&self) -> bool {
        self.utf16.is_some()
    }

    /// The next line. A line longer than [`MAX_LINE_LEN`] is an error, and so is a pause.
    pub fn next_line(&mut self) -> io::Result<Option<Line<'_>>> {
        self.next_piece(|_| None)
    }

    /// Returns false at the end of the input.
    fn read_more(&mut self) -> io::Result<bool> {
        let flow = if self.input.held().is_empty() { self.input.fill()? } else { Flow::More };
        let bytes = self.input.held();
        match &mut self.utf16 {
            None => self.buffer.extend_from_slice(bytes),
            Some(decoder) => {
                let mut text = String::with_capacity(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or_default());
                _ = decoder.decode_to_string(bytes, &mut text, false);
                self.buffer.extend(text.into_bytes());
            }
        }
        self.input.consume(bytes.len());
        match flow {
            Flow::More => return Ok(true),
            Flow::Paused => return Err(io::ErrorKind::WouldBlock.into()),
            Flow::Ended => self.input.put_back(flow),
        }
        Ok(false)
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
                let too_long = format!("line {} is longer than {MAX_LINE_LEN} bytes", self.number);
                let cut = boundary(&self.buffer[self.start..self.start + MAX_LINE_LEN]);
                break (self.start + cut.ok_or_else(|| io::Error::new(io::ErrorKind::InvalidData, too_long))?, true);
            }
            if let Some(end) = line_end {
                break (end, false);
            }
            self.buffer.drain(..self.start);
            (self.start, self.searched) = (0, self.buffer.len());
            if !self.read_more()? {
                if self.buffer.is_empty() {
                    return Ok(None);
                }
                self.buffer.push(b'\n');
            }
        };
        let line = Line { number: self.number, text: &self.buffer[self.start..end] };
        self.start = end;
        if !is_partial {
            self.after_cr = self.buffer[end] == b'\r';
            self.start += 1;
            self.number += 1;
        }
        Ok(Some(line))
    }
}
