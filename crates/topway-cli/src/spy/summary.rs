//! The summary that is printed at the end.

use super::answers::{Answers, Counts};
use super::savings::Savings;
use crate::connection::line_time;
use serde_json::json;
use std::time::Duration;
use topway::{Acks, Config, Encode, Request};
use topway_text::{Awaited, JunkKind, Message, RAW, Record, Side, counted};

#[derive(Default)]
struct Direction {
    bytes: u64,
    messages: u64,
    junk_bytes: u64,
    busy: Duration,
    /// When a line at this speed would have carried all the bytes so far.
    free_at: Duration,
}

pub(super) struct Summary {
    config: Config,
    directions: [Direction; 2],
    first_byte: Option<Duration>,
    answers: Answers,
    savings: Savings,
    /// Frames from the host that a module cannot parse, and so does not answer.
    malformed: Counts,
}

impl Summary {
    pub(super) fn new(config: Config) -> Self {
        let answers = Answers::new(Duration::from_millis(config.timeout_ms.into()));
        let (directions, first_byte, malformed) = Default::default();
        Self { config, directions, first_byte, answers, savings: Savings::new(config.dialect), malformed }
    }

    pub(super) fn add_bytes(&mut self, from: Side, len: usize, time: Duration) {
        let (direction, busy) = (&mut self.directions[from as usize], line_time(len as u64, self.config.baud));
        self.first_byte.get_or_insert(time);
        direction.bytes += len as u64;
        direction.busy += busy;
        direction.free_at = direction.free_at.max(time) + busy;
    }

    /// `start` and `end` are the times of its first and its last byte.
    pub(super) fn add_record(&mut self, record: &Record<'_>, start: Duration, end: Duration) {
        let direction = &mut self.directions[record.sender() as usize];
        let arrives = direction.free_at;
        let message = match record {
            Record::Message(message) => message,
            Record::Junk(junk) => {
                direction.junk_bytes += junk.bytes.len() as u64;
                let meant = junk.near_miss.as_ref().and_then(|miss| miss.meant);
                match (junk.from, junk.kind, meant) {
                    (Side::Module, ..) | (_, JunkKind::Skipped, None) => {}
                    (_, JunkKind::Skipped, Some(name)) => *self.malformed.entry(name).or_default() += 1,
                    _ => self.answers.request(meant.unwrap_or(RAW.name), None, end, arrives),
                }
                return;
            }
        };
        direction.messages += 1;
        match message {
            Message::Command(command) => {
                let rules = command.reply_rules();
                let reply_time = line_time(rules.reply_len.into(), self.config.baud);
                self.answers.request(message.info().name, Awaited::by(command), end, arrives + reply_time);
                self.savings.add(command, command.frame(self.config.dialect).map_or(0, |it| it.len() as u64), start);
                self.config.baud = rules.baud.map_or(self.config.baud, u32::from);
            }
            Message::Response(response) => self.answers.response(response, start),
            _ => {}
        }
    }

    pub(super) fn finish(mut self, json: bool) -> String {
        self.answers.finish();
        self.savings.end_burst();
        if json { self.json() } else { self.lines().map(|line| format!("# {line}")).join("\n") }
    }

    /// Without any ack, they are taken to be switched off, unless the user has said otherwise.
    fn expects_acks(&self) -> bool {
        self.answers.has_seen_acks || self.config.acks == Acks::On
    }

    fn unanswered(&self) -> Counts {
        let without_ack = self.answers.without_ack.iter().filter(|_| self.expects_acks());
        let mut all = Counts::new();
        for (name, count) in self.answers.without_reply.iter().chain(without_ack).chain(&self.malformed) {
            *all.entry(name).or_default() += count;
        }
        all
    }

    /// For each direction, between the first byte and the last.
    fn busy_percent(&self) -> [f64; 2] {
        let end = self.directions.iter().map(|direction| direction.free_at).max().unwrap_or_default();
        let span = end.saturating_sub(self.first_byte.unwrap_or_default()).max(Duration::from_nanos(1));
        self.directions.each_ref().map(|direction| (1000.0 * direction.busy.div_duration_f64(span)).round() / 10.0)
    }

    fn latency_ms(&self) -> Option<[f64; 3]> {
        Some(self.answers.latency()?.map(|time| time.as_micros() as f64 / 1000.0))
    }

    fn lines(&self) -> [String; 6] {
        let [host, module] = Side::BOTH.map(|side| {
            let Direction { bytes, messages, junk_bytes, .. } = self.directions[side as usize];
            let junk =
                if junk_bytes > 0 { format!(", {junk_bytes} of them in no valid message") } else { String::new() };
            format!("the {} sent {} and {}{junk}", side.name(), counted(messages, "message"), counted(bytes, "byte"))
        });
        let unanswered = self.unanswered();
        let mut answers = format!("{} got no answer", counted(unanswered.values().sum::<u64>(), "request"));
        if !unanswered.is_empty() {
            let names: Vec<_> = unanswered.iter().map(|(name, count)| format!("{count} {name}")).collect();
            answers += &format!(" ({})", names.join(", "));
        }
        if self.answers.refused > 0 {
            answers += &format!("; the module refused {}", self.answers.refused);
        }
        if !self.expects_acks() && !self.answers.without_ack.is_empty() {
            answers += "; no ack came at all, so acks seem to be off, and writes are not counted";
        }
        let latency = match self.latency_ms() {
            Some([least, median, most]) => format!("latency: median {median} ms, from {least} to {most} ms"),
            None => "latency: no request was answered".to_owned(),
        };
        let ([sending, receiving], baud) = (self.busy_percent(), self.config.baud);
        let busy = format!(
            "at {baud} baud the line was busy {sending}% of the time from the host, and {receiving}% from the module"
        );
        let Savings { written, saved, .. } = self.savings;
        let savings = format!(
            "the planner would have saved {saved} of the {} that wrote single variables, by merging the writes",
            counted(written, "byte")
        );
        [host, module, answers, latency, busy, savings]
    }

    fn json(&self) -> String {
        let [host, module] = Side::BOTH.map(|side| {
            let Direction { bytes, messages, junk_bytes, .. } = self.directions[side as usize];
            let busy = self.busy_percent()[side as usize];
            json!({"bytes": bytes, "messages": messages, "junk_bytes": junk_bytes, "busy_percent": busy})
        });
        let latency = self.latency_ms().map(|[min, median, max]| json!({"min": min, "median": median, "max": max}));
        let summary = json!({
            "kind": "summary", "host": host, "module": module, "baud": self.config.baud, "latency_ms": latency,
            "unanswered": self.unanswered(), "refused": self.answers.refused, "planner_saves_bytes": self.savings.saved,
        });
        summary.to_string()
    }
}
