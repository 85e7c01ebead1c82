//! Words and arrows that say who sent a line's bytes.

use crate::Side::{self, Host, Module};
use crate::log::Mark;

const FIRM_WORDS: [(Side, &[&str]); 2] = [
    (Host, &["tx", "txd", "sent", "send", "sending", "sends", "transmit", "transmitted", "xmit", "wrote", "written"]),
    (Module, &["rx", "rxd", "received", "receive", "receiving", "recv", "rcvd", "rcv"]),
];

/// These also have other uses, as in `read temperature`.
const WEAK_WORDS: [(Side, &[&str]); 2] = [
    (Host, &["write", "writing", "out", "outgoing", "request", "req", "command", "cmd", "query", "host"]),
    (Module, &["read", "in", "incoming", "got", "reply", "response", "resp", "rsp", "answer", "module"]),
];

/// These words do not tell one source of lines from another.
#[rustfmt::skip]
const FILLERS: &[&str] = &[
    "data", "frame", "packet", "byte", "bytes", "hex", "raw", "buffer", "len", "length", "size", "bytearray", "array",
    "to", "from", "trace", "debug", "info", "warn", "warning", "dbg", "inf",
];

/// Chinese and Japanese for send and receive, and arrows.
const FIRM_SIGNS: [(Side, &[&str]); 2] =
    [(Host, &["发", "發", "送信", "→", "⇒", "»"]), (Module, &["收", "受信", "←", "⇐", "«"])];
/// The Chinese words and the arrows in GBK.
const GBK_SIGNS: [[&[u8]; 2]; 2] = [[b"\xB7\xA2", b"\xA1\xFA"], [b"\xCA\xD5", b"\xA1\xFB"]];

fn side_in(table: &[(Side, &[&str]); 2], word: &[u8]) -> Option<Side> {
    // `TX1` is a mark too.
    let word = &word[..word.iter().rposition(u8::is_ascii_alphabetic)? + 1];
    table.iter().find(|(_, words)| words.iter().any(|it| it.as_bytes().eq_ignore_ascii_case(word))).map(|it| it.0)
}

fn side_of(word: &[u8]) -> Option<Side> {
    side_in(&FIRM_WORDS, word).or(side_in(&WEAK_WORDS, word))
}

fn is_filler(word: &[u8]) -> bool {
    FILLERS.iter().any(|it| it.as_bytes().eq_ignore_ascii_case(word))
}

/// The parts of a word such as `uart_tx` that say where a line comes from.
pub(super) fn names_in(word: &[u8], with_fillers: bool) -> impl Iterator<Item = &[u8]> {
    word.split(|&byte| byte == b'_').filter(move |part| (with_fillers || !is_filler(part)) && side_of(part).is_none())
}

/// The mark in `prefix`. `rest` is the remainder of its line.
pub(super) fn find(prefix: &[u8], rest: &[u8]) -> Option<Mark> {
    if prefix.is_empty() {
        return None;
    }
    let words = || prefix.rsplit(|byte| !byte.is_ascii_alphanumeric() && *byte != b'_').filter(|word| !word.is_empty());
    let holds = |sign: &[u8]| !prefix.is_ascii() && memchr::memmem::find(prefix, sign).is_some();
    let has_sign = |(side, signs): &&(Side, &[&str])| {
        signs.iter().map(|it| it.as_bytes()).chain(GBK_SIGNS[*side as usize]).any(holds)
    };
    let sign = || FIRM_SIGNS.iter().find(has_sign).map(|it| it.0);
    // Only the last word counts. Counts, the names of ports and the names of types are passed over.
    let last_word = || words().find(|word| !is_filler(word) && !word.iter().any(u8::is_ascii_digit));
    // An earlier word counts if it is a label or a call, as in `reply: Bytes[` and `write(port, `.
    let word_before = |end| prefix[..end].rsplit(|byte: &u8| !byte.is_ascii_alphanumeric()).next();
    let mut labels = memchr::memchr2_iter(b':', b'(', prefix).rev().filter_map(word_before);
    let mut weak_word =
        || side_in(&WEAK_WORDS, last_word()?).or_else(|| labels.find_map(|it| side_in(&WEAK_WORDS, it)));
    // As in `onDataReceived` and `uart_tx`.
    let part_of_name = || {
        let humps =
            words().flat_map(|it| it.chunk_by(|a, b| !(a.is_ascii_lowercase() && b.is_ascii_uppercase())).rev());
        let parts = humps.flat_map(|hump| hump.rsplit(|&byte| byte == b'_'));
        parts.filter(|part| words().all(|word| word != *part)).find_map(side_of)
    };
    let firm = words().find_map(|word| side_in(&FIRM_WORDS, word)).or_else(sign).map(Mark::Firm);
    firm.or_else(|| match (arrow(prefix, rest), weak_word()) {
        (Some(firm @ Mark::Firm(_)), _) => Some(firm),
        (arrow, word) => word.map(Mark::Weak).or(arrow).or_else(|| part_of_name().map(Mark::Weak)),
    })
}

/// Terminals put `->` or `>` after each time, so that alone is weak.
fn arrow(prefix: &[u8], rest: &[u8]) -> Option<Mark> {
    let (mut found, mut is_in_tag) = (None, false);
    for at in memchr::memchr2_iter(b'<', b'>', prefix) {
        let next = prefix.get(at + 1).or(rest.first());
        let is_doubled = next == Some(&prefix[at]) || prefix[..at].ends_with(&prefix[at..=at]);
        let is_first = prefix[..at].iter().all(|byte| b" \t-=".contains(byte));
        let side = if prefix[at] == b'>' { Host } else { Module };
        let starts_name = next.is_some_and(|next| next.is_ascii_alphanumeric() || *next == b'/');
        match side {
            Module if starts_name && !is_doubled && (prefix[at..].contains(&b'>') || rest.contains(&b'>')) => {
                is_in_tag = true
            }
            Host if std::mem::take(&mut is_in_tag) => {}
            _ if is_first || is_doubled || side == Module => found = Some(Mark::Firm(side)),
            _ => found = found.or(Some(Mark::Weak(side))),
        }
    }
    found
}
