//! Decodes, prints and records a copy of the traffic.

use super::pump::Chunk;
use super::summary::Summary;
use crate::failure::Outcome;
use crate::printer::{Printer, Times};
use crate::settings::Settings;
use crate::terminal;
use crate::transcript::{Transcript, seconds};
use std::time::Duration;
use topway_text::{Conversation, Record, Sink};

/// After this much silence, an unfinished frame is shown as it is.
const PACKET_TIMEOUT: Duration = Duration::from_secs(1);
/// How long lines may wait to be printed while the traffic never pauses.
const PRINT_PERIOD: Duration = Duration::from_millis(20);

pub(super) struct Observer<'a> {
    conversation: Conversation,
    output: Output<'a>,
    transcript: Option<Transcript>,
    json: bool,
}

struct Output<'a> {
    printer: Printer<'a>,
    times: Times<Duration>,
    summary: Summary,
    /// The time of the latest bytes.
    now: Duration,
    printed_at: Duration,
    printed: Outcome,
}

impl Output<'_> {
    fn sink(&mut self) -> impl Sink {
        |record: Record<'_>, offset| {
            let time = self.times.of(&record, offset).copied().unwrap_or(self.now);
            self.summary.add_record(&record, time, self.now);
            if self.printed.is_ok() {
                self.printer.print(&record, Some(&seconds(time)), None);
            }
        }
    }

    fn flush(&mut self) {
        if self.printed.is_ok() {
            self.printed = self.printer.flush();
        }
        self.printed_at = self.now;
    }
}

impl<'a> Observer<'a> {
    pub(super) fn new(settings: &'a Settings, json: bool, transcript: Option<Transcript>) -> Self {
        let (printer, summary) = (Printer::new(&settings.style, json), Summary::new(settings.config()));
        let (times, now, printed_at) = Default::default();
        let output = Output { printer, times, summary, now, printed_at, printed: Ok(()) };
        Self { conversation: Conversation::new(settings.dialect), output, transcript, json }
    }

    pub(super) fn take(&mut self, &Chunk { time, from, ref bytes }: &Chunk) {
        self.expire(time);
        self.transcript.iter_mut().for_each(|transcript| transcript.bytes(time, from, bytes));
        self.output.now = time;
        self.output.times.add(from, bytes.len(), time);
        self.output.summary.add_bytes(from, bytes.len(), time);
        self.conversation.feed(from, bytes, &mut self.output.sink());
        if time >= self.output.printed_at + PRINT_PERIOD {
            self.output.flush();
        }
    }

    /// No bytes have come for a moment.
    pub(super) fn pause(&mut self, now: Duration) {
        self.expire(now);
        self.output.flush();
    }

    fn expire(&mut self, now: Duration) {
        if now >= self.output.now + PACKET_TIMEOUT {
            self.conversation.finish(&mut self.output.sink());
        }
    }

    pub(super) fn cannot_print(&self) -> bool {
        self.output.printed.is_err()
    }

    pub(super) fn finish(mut self) -> Outcome {
        self.conversation.finish(&mut self.output.sink());
        self.output.flush();
        let Output { summary, printed, .. } = self.output;
        let printed = printed.and_then(|()| terminal::line(summary.finish(self.json)));
        self.transcript.map_or(Ok(()), Transcript::finish).and(printed)
    }
}
