//! Captures and logs, as any tool saves them, to bytes and their senders.
//!
//! `sniff` tells raw bytes, text and packets apart. `text` and `packets` each give pieces of bytes, and `senders`
//! settles who sent them. Wherever a file can be read in several ways, the `tally` of valid frames chooses.

mod input;
mod lines;
mod packets;
mod report;
mod senders;
mod sniff;
mod tally;
mod text;

pub use lines::{Line, Lines, MAX_LINE_LEN};
pub use report::Report;
pub use senders::{Placed, Senders};
pub use text::Notation;

use crate::Side;
use input::Input;
use std::collections::VecDeque;
use std::io::{self, Read};
use std::rc::Rc;

/// How much is gathered before anything is guessed from it.
const BATCH_LEN: usize = 256 * 1024;

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// The bytes themselves.
    Raw,
    /// The bytes spelled out.
    Text,
    /// Network packets, as pcap or pcapng.
    Packets,
}

/// What the user has said about a file. Whatever is left out is guessed.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    /// What it holds.
    pub format: Option<Format>,
    /// How its bytes are spelled.
    pub notation: Option<Notation>,
    /// How many numbers stand before the bytes of a line, with nothing to set them apart.
    pub skip: Option<usize>,
    /// The traffic is in the lines or connections that hold this text, and in no others.
    pub only: Option<String>,
    /// For the host and for the module: a text that its lines, or its address and port, hold.
    pub marks: [Option<String>; 2],
}

impl Overrides {
    fn excludes(&self, text: &[u8]) -> bool {
        self.only.as_ref().is_some_and(|only| memchr::memmem::find(text, only.as_bytes()).is_none())
    }

    /// The side whose mark `text` holds.
    fn named_in(&self, text: &[u8]) -> Option<Side> {
        let holds = |mark: &String| memchr::memmem::find(text, mark.as_bytes()).is_some();
        Side::BOTH.into_iter().find(|&side| self.marks[side as usize].as_ref().is_some_and(holds))
    }

    /// If only one side's mark is given, all other text belongs to the other side.
    fn sender_of(&self, text: &[u8]) -> Option<Side> {
        self.named_in(text).or(match self.marks {
            [None, Some(_)] => Some(Side::Host),
            [Some(_), None] => Some(Side::Module),
            _ => None,
        })
    }
}

/// What a log says of the sender.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// The user has said so, or the frames have shown it.
    Sure(Side),
    /// Such as `TX`. The log may have been taken from the other end.
    Firm(Side),
    /// Such as `->` after a time, which may not be a mark at all.
    Weak(Side),
}

impl Mark {
    /// Whom it names.
    pub fn side(self) -> Side {
        let (Self::Sure(side) | Self::Firm(side) | Self::Weak(side)) = self;
        side
    }
}

/// Some bytes, and what the log says of them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Piece {
    /// The bytes.
    pub bytes: Vec<u8>,
    /// Who sent them.
    pub mark: Option<Mark>,
    /// What may tell two unnamed channels apart.
    pub label: Rc<str>,
    /// As the log writes it.
    pub time: Option<Rc<str>>,
    /// The two ends of a TCP connection.
    pub connection: Option<Rc<str>>,
}

/// One step through a log.
#[derive(Debug, PartialEq, Eq)]
pub enum Entry {
    /// Bytes.
    Piece(Piece),
    /// Traffic that is lost: where it is, and why.
    Unreadable(String),
    /// A connection has ended.
    Closed(Rc<str>),
    /// The input has paused, so what is held back should be shown.
    Paused,
}

/// What the readers have found, and not handed on yet.
#[derive(Default)]
struct Output {
    entries: VecDeque<Entry>,
    report: Report,
}

/// How far the input has come.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Flow {
    More,
    Paused,
    Ended,
}

enum Source<R> {
    Raw(Input<R>),
    Text(Box<text::Reader<R>>),
    Packets(Box<packets::Reader<R>>),
}

/// Reads a capture or a log of any size in bounded memory.
///
/// An input that is live says that it has paused with [`io::ErrorKind::WouldBlock`].
pub struct LogReader<R> {
    source: Source<R>,
    output: Output,
    /// Set at the end of the input. It is handed on after all that came before it.
    end: Option<io::Result<()>>,
}

impl<R: Read> LogReader<R> {
    /// Reads the start of `input` to learn its format, unless that is given.
    pub fn new(input: R, overrides: Overrides) -> io::Result<Self> {
        let (mut input, mut output) = (Input::new(input), Output::default());
        let format = overrides.format.map_or_else(|| sniff::format(&mut input, &mut output.report), Ok)?;
        let source = match format {
            Format::Raw => {
                output.report.explain("the input is the bytes themselves (--input raw)");
                Source::Raw(input)
            }
            Format::Text => Source::Text(Box::new(text::Reader::new(input, overrides, &mut output.report)?)),
            Format::Packets => Source::Packets(Box::new(packets::Reader::new(input, overrides))),
        };
        Ok(Self { source, output, end: None })
    }

    /// The next step, or `None` at the end. A line past [`MAX_LINE_LEN`] is an error, unless it is all hex.
    pub fn next_entry(&mut self) -> io::Result<Option<Entry>> {
        while self.output.entries.is_empty() && self.end.is_none() {
            let output = &mut self.output;
            let flow = match &mut self.source {
                Source::Raw(input) => read_raw(input, output),
                Source::Text(reader) => reader.read(output),
                Source::Packets(reader) => reader.read(output),
            };
            match flow {
                Ok(Flow::More) => {}
                Ok(Flow::Paused) => output.entries.push_back(Entry::Paused),
                ended => self.end = Some(ended.map(drop)),
            }
        }
        match self.output.entries.pop_front() {
            None => self.end.replace(Ok(())).unwrap_or(Ok(())).map(|()| None),
            entry => Ok(entry),
        }
    }

    /// How the file has been read so far.
    pub fn report(&mut self) -> &mut Report {
        &mut self.output.report
    }
}

fn read_raw(input: &mut Input<impl Read>, output: &mut Output) -> io::Result<Flow> {
    let flow = if input.held().is_empty() { input.fill()? } else { Flow::More };
    let bytes = input.held().to_vec();
    input.consume(bytes.len());
    output.entries.extend((!bytes.is_empty()).then(|| Entry::Piece(Piece { bytes, ..Piece::default() })));
    Ok(flow)
}
