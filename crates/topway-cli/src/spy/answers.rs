//! Counts the requests that got no answer, and times those that got one.

use std::collections::BTreeMap;
use std::time::Duration;
use topway::Response;
use topway_text::{Awaited, Exchanges};

const MOST_WAITING: usize = 64 * 1024;

struct Sent {
    name: &'static str,
    wants_reply: bool,
    /// When its last byte came.
    time: Duration,
    /// When the line has carried it.
    arrives: Duration,
}

/// How often each name came up.
pub(super) type Counts = BTreeMap<&'static str, u64>;

pub(super) struct Answers {
    timeout: Duration,
    exchanges: Exchanges<Sent>,
    last_answer: Duration,
    pub(super) has_seen_acks: bool,
    pub(super) refused: u64,
    pub(super) without_reply: Counts,
    pub(super) without_ack: Counts,
    /// How often each latency occurred. They are rounded, so that there are few.
    latencies: BTreeMap<Duration, u64>,
}

/// To three digits.
fn rounded(time: Duration) -> Duration {
    let micros = time.as_micros() as u64;
    let unit = 10_u64.pow(micros.checked_ilog10().unwrap_or(0).saturating_sub(2));
    Duration::from_micros(micros / unit * unit)
}

impl Answers {
    pub(super) fn new(timeout: Duration) -> Self {
        let (last_answer, has_seen_acks, refused, without_reply, without_ack, latencies) = Default::default();
        let exchanges = Exchanges::new(MOST_WAITING);
        Self { timeout, exchanges, last_answer, has_seen_acks, refused, without_reply, without_ack, latencies }
    }

    pub(super) fn request(&mut self, name: &'static str, reply: Option<Awaited>, time: Duration, arrives: Duration) {
        self.expire(time);
        self.exchanges.request(reply, Sent { name, wants_reply: reply.is_some(), time, arrives });
    }

    pub(super) fn response(&mut self, response: &Response<'_>, time: Duration) {
        self.expire(time);
        self.has_seen_acks |= matches!(response, Response::Ack | Response::Nak);
        self.refused += u64::from(matches!(response, Response::Nak));
        let answered = match response {
            Response::Reply(reply) => self.exchanges.reply(|awaited| awaited.code == reply.code()),
            Response::Ack => self.exchanges.ack(),
            Response::Nak => self.exchanges.nak(),
            _ => None,
        };
        if let Some(request) = answered {
            self.last_answer = time;
            *self.latencies.entry(rounded(time.saturating_sub(request.time))).or_default() += 1;
        }
    }

    fn expire(&mut self, now: Duration) {
        self.exchanges.expire(|request| now > request.arrives.max(self.last_answer) + self.timeout);
        for request in self.exchanges.take_unanswered() {
            let counts = if request.wants_reply { &mut self.without_reply } else { &mut self.without_ack };
            *counts.entry(request.name).or_default() += 1;
        }
    }

    pub(super) fn finish(&mut self) {
        self.expire(Duration::MAX);
    }

    /// The shortest, the median and the longest.
    pub(super) fn latency(&self) -> Option<[Duration; 3]> {
        let (total, mut so_far) = (self.latencies.values().sum::<u64>(), 0);
        let median = self.latencies.iter().find(|&(_, count)| {
            so_far += count;
            2 * so_far >= total
        });
        Some([*self.latencies.keys().next()?, *median?.0, *self.latencies.keys().next_back()?])
    }
}
