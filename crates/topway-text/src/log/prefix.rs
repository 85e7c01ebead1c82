//! What tools put around the bytes: colours, times, tags and direction marks.

use crate::Side;
use regex::bytes::Regex;
use std::borrow::Cow;
use std::sync::LazyLock;

/// A pattern over bytes. `(?-u)` lets it name bytes of any encoding.
pub(super) fn pattern(source: &str) -> Regex {
    Regex::new(&format!("(?-u){source}")).expect("the patterns are constants, and tests use each")
}

pub(super) fn without_decoration(text: &[u8]) -> Cow<'_, [u8]> {
    // Terminal colours, a byte-order mark in mid-file, wide and no-break spaces, and SSCOM's closing box.
    static DECORATION: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r"\x1B\[[0-9;]*m|\xEF\xBB\xBF|\xC2\xA0|\xE2\x80\xAF|\xE3\x80\x80|(?:\xE2\x96\xA1|\xA1\xF5)\s*$")
    });
    DECORATION.replace_all(text, b" ")
}

#[derive(Default)]
pub(super) struct Stripped<'a> {
    pub(super) rest: &'a [u8],
    /// The sender, if the prefix names one.
    pub(super) from: Option<Side>,
    /// An arrow straight after a time. The Arduino monitor puts `->` there on every line, so that alone is no mark.
    pub(super) arrow: Option<Side>,
}

/// Whether text that would be passed over looks as if it spells out bytes.
fn holds_bytes(text: &[u8]) -> bool {
    static BYTES: LazyLock<Regex> = LazyLock::new(|| {
        let (any, lettered) = (r"(?:0x)?[0-9a-f]{2}(?:h|u8)?", r"(?:0x)?(?:[a-f][0-9a-f]|\d[a-f])(?:h|u8)?");
        pattern(&format!(
            r"(?i)\\x[0-9a-f]{{2}}|\b{lettered}[ ,:;-]+{any}\b|\b{any}[ ,:;-]+{lettered}\b|\b[0-9a-f]{{12,}}\b|(?:\d\d:){{4}}"
        ))
    });
    // A long number is a time.
    BYTES.find_iter(text).any(|found| !found.as_bytes().iter().all(u8::is_ascii_digit))
}

/// The side that a tag such as `[10:21:00 TX]` names.
fn named_in(tag: &[u8]) -> Option<Side> {
    static SIDE: LazyLock<Regex> = LazyLock::new(|| pattern(r"(?i)\b(?:(txd?|sent)|rxd?|recv|received)\b"));
    SIDE.captures(tag).map(|found| if found.get(1).is_some() { Side::Host } else { Side::Module })
}

/// From `TX:` or `RX:` on, behind a logger's prefix of any form.
pub(super) fn from_late_mark(text: &[u8]) -> Option<&[u8]> {
    static MARK: LazyLock<Regex> = LazyLock::new(|| pattern(r"\b[TR]XD?:"));
    let (before, rest) = text.split_at(MARK.find(text)?.start());
    (!holds_bytes(before)).then_some(rest)
}

/// A line without its prefix.
pub(super) fn strip(mut text: &[u8]) -> Stripped<'_> {
    // The escapes are →, then 发→◇ or OUT→◇, then 发送, in UTF-8 and in GBK; and the same for ←, 收←◆ and 接收.
    static SENT: LazyLock<Regex> = LazyLock::new(|| {
        mark(
            "tx|txd|sent|send|out|write|host",
            r">+|-+>|=>|\xE2\x86\x92|(?:OUT|\xE5\x8F\x91)\xE2\x86\x92\xE2\x97\x87|(?:OUT|\xB7\xA2)\xA1\xFA\xA1\xF3|\xE5\x8F\x91\xE9\x80\x81|\xB7\xA2\xCB\xCD",
        )
    });
    static RECEIVED: LazyLock<Regex> = LazyLock::new(|| {
        mark(
            "rx|rxd|received|receive|recv|in|read|module",
            r"<-+|<=|<+|\xE2\x86\x90|(?:IN|\xE6\x94\xB6)\xE2\x86\x90\xE2\x97\x86|(?:IN|\xCA\xD5)\xA1\xFB\xA1\xF4|\xE6\x8E\xA5\xE6\x94\xB6|\xBD\xD3\xCA\xD5",
        )
    });
    // A time, or a count such as `#1` or `1234:`. `10:21:00` alone could be three bytes.
    static TIME: LazyLock<Regex> = LazyLock::new(|| {
        let date = r"(?:\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d)[ T]+";
        let clock = r"\d\d?:\d\d:\d\d";
        pattern(&format!(
            r"^(?:{date}{clock}(?:[.,:]\d+)?|{clock}(?:[.,]\d+|:\d\d\d\b)|{clock}:?\s|\d+\.\d+\s|#\d+:?\s|(?:[0-9a-fA-F]{{4,8}}|\d{{3,}}):\s)(?:Z|[+-]\d\d:?\d\d)?\s*(?:[AP]M\b)?(?:\s*->|\s*<-+|[\s:-]*)"
        ))
    });
    // A time, a level or a source in brackets.
    static TAG: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"^\[(?:[^\]]*(?:\d:\d\d:\d|\d\.\d|[g-wyzG-WYZ_])[^\]]*|[A-Z])\][\s:]*"));

    let (mut from, mut tagged, mut arrow) = (None, None, None);
    loop {
        text = text.trim_ascii_start();
        let marked = [(Side::Host, &SENT), (Side::Module, &RECEIVED)]
            .into_iter()
            .find_map(|(side, mark)| Some((side, mark.find(text)?)));
        let found = if let Some((side, found)) = marked {
            // `RX > 3A 3E` is received: the first mark decides.
            from.get_or_insert(side);
            found
        } else if let Some(time) = TIME.find(text) {
            let sign = time.as_bytes().iter().find(|byte| matches!(byte, b'<' | b'>'));
            arrow = arrow.or(sign.map(|&sign| if sign == b'>' { Side::Host } else { Side::Module }));
            time
        } else if let Some(tag) = TAG.find(text).filter(|tag| !holds_bytes(tag.as_bytes())) {
            tagged = tagged.or(named_in(tag.as_bytes()));
            tag
        } else {
            return Stripped { rest: text, from: from.or(tagged), arrow };
        };
        text = &text[found.len()..];
    }
}

fn mark(words: &str, signs: &str) -> Regex {
    /// In UTF-8 and in GBK.
    const WIDE_COLON: &str = r"\xEF\xBC\x9A|\xA3\xBA";
    let count = r"(?:\s*\(\d+(?: bytes?)?\)|\s*\[\d+\])?";
    let word = format!(
        r"(?i:\[(?:{words})\]|(?:#\s*)?(?:{words})\s+HEX(?:/\d+)?|(?:{words}){count}(?:[\s:=<>]|{WIDE_COLON}|$))"
    );
    pattern(&format!(r"^(?:{word}|{signs})(?:\s*(?:[:=]|{WIDE_COLON}|-\s))?"))
}
