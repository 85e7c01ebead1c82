//! From a log's bytes to printed lines, once their sender is known.

use super::fit::{self, Fit};
use crate::args::Settings;
use crate::failure::{Failure, Outcome};
use crate::terminal;
use std::cmp::Ordering;
use std::mem;
use topway_text::{Conversation, Reader, Record, Side, Style};

/// How much of each side is kept for the advice at the end.
const SAMPLE_LEN: usize = 64 * 1024;
/// How much may wait for its sender to become clear.
const MAX_UNPLACED: usize = 256 * 1024;
/// A lead of a few frames settles the sender without waiting for more.
const CLEAR_LEAD: usize = 32;
const FLUSH_AT: usize = 64 * 1024;

struct Printer<'a> {
    style: &'a Style,
    json: bool,
    out: Vec<u8>,
    junk_bytes: u64,
}

impl Printer<'_> {
    fn sink(&mut self) -> impl FnMut(Record<'_>) {
        |record| {
            if let Record::Junk(junk) = &record {
                self.junk_bytes += junk.bytes.len() as u64;
            }
            if self.json {
                record.write_json(self.style, &mut self.out)
            } else {
                record.write_readable(self.style, &mut self.out)
            }
        }
    }

    fn flush(&mut self) -> Outcome {
        terminal::write(&self.out)?;
        self.out.clear();
        Ok(())
    }
}

pub(super) struct Session<'a> {
    settings: &'a Settings,
    printer: Printer<'a>,
    /// The sender of unmarked bytes.
    from: Option<Side>,
    conversation: Option<Conversation>,
    unplaced: Vec<u8>,
    /// How long `unplaced` was when it was last judged.
    judged: usize,
    /// Bytes that were reported before any sender fitted.
    passed_over: u64,
    samples: [Vec<u8>; 2],
    /// The log has named a sender.
    is_marked: bool,
}

impl<'a> Session<'a> {
    pub(super) fn new(settings: &'a Settings, from: Option<Side>, json: bool) -> Self {
        let printer = Printer { style: &settings.style, json, out: Vec::new(), junk_bytes: 0 };
        Self {
            settings,
            printer,
            from,
            conversation: None,
            unplaced: Vec::new(),
            judged: 0,
            passed_over: 0,
            samples: Default::default(),
            is_marked: false,
        }
    }

    pub(super) fn feed(&mut self, marked: Option<Side>, bytes: &[u8]) -> Outcome {
        self.is_marked |= marked.is_some();
        match marked.or(self.from) {
            Some(from) => {
                self.place(Urgency::Now)?;
                self.decode(from, bytes)
            }
            None => {
                self.unplaced.extend_from_slice(bytes);
                if self.unplaced.len() < MAX_UNPLACED { Ok(()) } else { self.place(Urgency::Full) }
            }
        }
    }

    /// The input may now be slow to come, so what can be printed is.
    pub(super) fn pause(&mut self) -> Outcome {
        if self.unplaced.len() > self.judged + self.judged / 8 && self.passed_over == 0 {
            self.place(Urgency::IfClear)?;
        }
        self.printer.flush()
    }

    /// Returns whether any bytes were not messages.
    pub(super) fn finish(mut self) -> Outcome<bool> {
        self.place(Urgency::Now)?;
        if let Some(conversation) = &mut self.conversation {
            conversation.finish(&mut self.printer.sink());
        }
        self.printer.flush()?;
        let junk_bytes = self.printer.junk_bytes;
        if junk_bytes > 0 {
            terminal::error(format_args!("{junk_bytes} of the input's bytes belong to no valid message"));
            fit::advice(&self.samples, self.settings.dialect, self.is_marked).into_iter().for_each(terminal::hint);
        }
        Ok(junk_bytes > 0)
    }

    fn decode(&mut self, from: Side, bytes: &[u8]) -> Outcome {
        let sample = &mut self.samples[from as usize];
        sample.extend_from_slice(&bytes[..bytes.len().min(SAMPLE_LEN - sample.len())]);
        let offsets = Side::BOTH.map(|side| if side == from { self.passed_over } else { 0 });
        let conversation = self.conversation.get_or_insert_with(|| Conversation::new(self.settings.dialect, offsets));
        // In pieces, so that the text of a long line's messages does not pile up.
        for piece in bytes.chunks(FLUSH_AT / 4) {
            conversation.feed(from, piece, &mut self.printer.sink());
            if self.printer.out.len() >= FLUSH_AT {
                self.printer.flush()?;
            }
        }
        Ok(())
    }

    /// Chooses the sender of the unplaced bytes, if it can or must.
    fn place(&mut self, urgency: Urgency) -> Outcome {
        if self.unplaced.is_empty() {
            return Ok(());
        }
        self.judged = self.unplaced.len();
        let judge = if urgency == Urgency::Now || self.passed_over == 0 { Fit::best } else { Fit::of };
        let [host, module] = Side::BOTH.map(|side| judge(&self.unplaced, side, self.settings.dialect));
        let fits_neither = host.in_frames == 0 && module.in_frames == 0;
        let from = match (urgency, host.cmp(&module)) {
            (Urgency::IfClear, _) if host.in_frames.abs_diff(module.in_frames) < CLEAR_LEAD => return Ok(()),
            (Urgency::Full, _) if fits_neither => return self.pass_over(),
            (_, Ordering::Equal) if !fits_neither => {
                return Err(Failure::Usage(
                    "these bytes fit both directions; say who sent them with --from host or --from module".to_owned(),
                ));
            }
            (_, Ordering::Less) => Side::Module,
            _ => Side::Host,
        };
        self.from = Some(from);
        let bytes = mem::take(&mut self.unplaced);
        self.decode(from, &bytes)
    }

    /// Reports bytes that hold no frame of either side, and keeps those in which one may be starting.
    fn pass_over(&mut self) -> Outcome {
        let len = self.unplaced.len() - topway::MAX_FRAME_LEN;
        let mut reader = Reader::new(Side::Host, self.settings.dialect).starting_at(self.passed_over);
        reader.feed(&self.unplaced[..len], &mut self.printer.sink());
        reader.finish(&mut self.printer.sink());
        self.unplaced.drain(..len);
        self.passed_over += len as u64;
        self.printer.flush()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Urgency {
    IfClear,
    /// There is no room for more.
    Full,
    Now,
}
