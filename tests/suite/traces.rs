//! Runs `vectors/link/*.trace` against the link. The README there describes the format.

use std::collections::HashMap;
use std::fs;
use topway::{Config, Encode, Framing, Link, LinkError, Response, Step};
use topway_tests::wire::unhex;
use topway_text::connection::{ACKS, ECHOES, acks_name};
use topway_text::{Draft, Message, Side, Style, spaced_hex};

/// Just short of where the link's clock wraps.
const CLOCK_START: u32 = u32::MAX - 50;
/// Nothing may happen for this long after the last line.
const QUIET_END_MS: u32 = 1500;

#[derive(Clone, Debug, PartialEq)]
struct Line {
    ms: u32,
    verb: String,
    rest: String,
}

impl Line {
    fn parse(text: &str) -> Self {
        let words: Vec<_> = text.split_whitespace().collect();
        let rest = match words[1..] {
            ["in" | "out" | "event", ..] => spaced_hex(&unhex(&words[2..].concat())),
            ["done", "ok", _, ..] => format!("ok {}", spaced_hex(&unhex(&words[3..].concat()))),
            _ => words[2..].join(" "),
        };
        Self { ms: words[0].parse().unwrap(), verb: words[1].to_owned(), rest }
    }

    fn is_input(&self) -> bool {
        ["call", "in", "cancel", "fail", "damage", "stats"].contains(&self.verb.as_str())
    }
}

fn pairs(text: &str) -> HashMap<&str, &str> {
    text.split_whitespace().filter_map(|word| word.split_once('=')).collect()
}

fn new_link(settings: &str) -> Link<Vec<u8>> {
    let (mut config, mut buffer_len) = (Config::new(), topway::MAX_EVENT_LEN);
    for (key, value) in pairs(settings) {
        match key {
            "framing" => config.dialect = Framing::from_name(value).unwrap().into(),
            "acks" => config.acks = ACKS.iter().find(|entry| entry.0 == value).unwrap().1,
            "echo" => config.echo = ECHOES.iter().find(|entry| entry.0 == value).unwrap().1,
            "baud" => config.baud = value.parse().unwrap(),
            "timeout_ms" => config.timeout_ms = value.parse().unwrap(),
            "retries" => config.retries = value.parse().unwrap(),
            "buffer" => buffer_len = value.parse().unwrap(),
            _ => panic!("no setting is named {key}"),
        }
    }
    Link::new(config, vec![0; buffer_len]).unwrap()
}

/// A link, and the trace of what it really does.
struct Run {
    link: Link<Vec<u8>>,
    request: Option<Draft>,
    next_write_fails: bool,
    ms: u32,
    seen: Vec<Line>,
}

impl Run {
    fn now(&self) -> u32 {
        CLOCK_START.wrapping_add(self.ms)
    }

    fn note(&mut self, verb: &str, rest: impl ToString) {
        match self.seen.last_mut() {
            Some(last) if verb == "out" && (last.ms, last.verb.as_str()) == (self.ms, verb) => {
                last.rest += &format!(" {}", rest.to_string());
            }
            _ => self.seen.push(Line { ms: self.ms, verb: verb.to_owned(), rest: rest.to_string() }),
        }
    }

    fn apply(&mut self, line: &Line) {
        if line.verb == "stats" {
            return self.note("stats", self.stats(&line.rest));
        }
        self.seen.push(line.clone());
        match line.verb.as_str() {
            "in" => return self.poll(&unhex(&line.rest)),
            "call" => self.call(&line.rest),
            "cancel" => self.link.cancel(),
            "damage" => self.link.report_damage(),
            "fail" => self.next_write_fails = true,
            other => panic!("no input is named {other}"),
        }
        self.poll(&[]);
    }

    fn stats(&self, wanted: &str) -> String {
        let (stats, config) = (self.link.stats(), self.link.config());
        let value = |key| match key {
            "dropped_bytes" => stats.dropped_bytes.to_string(),
            "oversized_frames" => stats.oversized_frames.to_string(),
            "reboots" => stats.reboots.to_string(),
            "baud" => config.baud.to_string(),
            "acks" => acks_name(config.acks).to_owned(),
            _ => panic!("no figure is named {key}"),
        };
        let keys = wanted.split(' ').map(|word| word.split_once('=').unwrap().0);
        keys.map(|key| format!("{key}={}", value(key))).collect::<Vec<_>>().join(" ")
    }

    fn call(&mut self, text: &str) {
        let (now, mut request) = (self.now(), None);
        let started = if text.starts_with("wait_for_boot") {
            self.link.start_wait_for_boot(pairs(text)["timeout_ms"].parse().unwrap(), now)
        } else if text == "settle" {
            self.link.start_settle(now)
        } else {
            let line = text.replacen("raw_query", "raw", 1);
            let draft = Draft::from_line(Side::Host, &line, &Style::default()).unwrap().unwrap();
            match request.insert(draft).message().unwrap() {
                Message::Command(command) => self.link.start(&command, now),
                Message::Raw(raw) if line != text => self.link.start(&raw.with_reply(), now),
                Message::Raw(raw) => self.link.start(&raw, now),
                Message::Response(_) => panic!("{text} is no command"),
            }
        };
        match started {
            Ok(()) => self.request = request,
            Err(LinkError::Busy) => self.note("busy", ""),
            Err(other) => panic!("{text}: {other}"),
        }
    }

    fn poll(&mut self, mut input: &[u8]) {
        let dialect = self.link.config().dialect;
        loop {
            match self.link.poll(self.now(), &mut input) {
                Step::WriteRequest => self.write(&self.request.as_ref().unwrap().encode(dialect).unwrap()),
                Step::Write(bytes) => self.write(bytes),
                Step::SetBaud(baud) => self.note("baud", baud),
                Step::Event => self.note("event", spaced_hex(&self.link.event().unwrap().to_vec(dialect).unwrap())),
                Step::Done(result) => self.note("done", self.describe(result)),
                Step::Wait(0) => {}
                _ => return,
            }
        }
    }

    fn write(&mut self, bytes: &[u8]) {
        if std::mem::take(&mut self.next_write_fails) {
            self.link.cancel();
            return self.note("done", "port");
        }
        self.note("out", spaced_hex(bytes));
        self.link.written(self.now());
    }

    fn describe(&self, result: Result<(), LinkError>) -> String {
        match (result, self.request.as_ref().map(|draft| draft.message().unwrap())) {
            (Ok(()), Some(Message::Command(command))) => match self.link.reply(&command).unwrap() {
                Some(reply) => {
                    format!("ok {}", spaced_hex(&Response::Reply(reply).to_vec(self.link.config().dialect).unwrap()))
                }
                None => "ok".to_owned(),
            },
            (Ok(()), _) => "ok".to_owned(),
            (Err(LinkError::Nak), _) => "nak".to_owned(),
            (Err(LinkError::Timeout { .. }), _) => "timeout".to_owned(),
            (Err(LinkError::ReplyTooLarge), _) => "too_large".to_owned(),
            (Err(other), _) => other.to_string(),
        }
    }
}

/// What the link did, if that differs from the trace.
fn difference(trace: &str) -> Option<String> {
    let mut lines = trace.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let (name, settings) = (lines.next().unwrap(), lines.next().unwrap());
    let expected: Vec<_> = lines.map(Line::parse).collect();
    let mut run = Run { link: new_link(settings), request: None, next_write_fails: false, ms: 0, seen: Vec::new() };
    for ms in 0..=expected.last().unwrap().ms + QUIET_END_MS {
        run.ms = ms;
        let inputs: Vec<_> = expected.iter().filter(|line| line.ms == ms && line.is_input()).collect();
        if inputs.iter().all(|line| line.verb == "stats") {
            run.poll(&[]);
        }
        inputs.into_iter().for_each(|line| run.apply(line));
    }
    let show = |line: &Line| {
        format!("{} {:<5}{:<7}{}\n", if expected.contains(line) { ' ' } else { '*' }, line.ms, line.verb, line.rest)
    };
    (run.seen != expected).then(|| format!("{name}:\n{}", run.seen.iter().map(show).collect::<String>()))
}

#[test]
fn the_link_follows_every_trace() {
    let files = fs::read_dir(topway_tests::root().join("tests/vectors/link")).unwrap();
    let texts: Vec<_> = files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    let traces: Vec<_> = texts.iter().flat_map(|text| text.split("\ntrace ").skip(1)).collect();
    let differences: Vec<_> = traces.iter().filter_map(|trace| difference(trace)).collect();
    assert!(traces.len() >= 50, "only {} traces were found", traces.len());
    assert!(differences.is_empty(), "the link did this instead:\n\n{}", differences.join("\n"));
}

#[test]
fn a_trace_that_the_link_does_not_follow_fails() {
    let trace = |end| format!("name\nset acks=off\n0 call disp_page page=1\n0 out AA70 0001 CC33C33C\n{end}");
    assert_eq!(difference(&trace("0 done ok")), None);
    assert!(["", "1 done ok", "0 done nak"].iter().all(|end| difference(&trace(end)).is_some()));
}
