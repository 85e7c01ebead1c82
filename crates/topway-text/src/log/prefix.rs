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

/// A line without its prefix, and the sender if the prefix names one.
pub(super) fn strip(mut text: &[u8]) -> (Option<Side>, &[u8]) {
    // The escapes are 发→◇ and 收←◆, then 发送 and 接收, each in UTF-8 and in GBK.
    static SENT: LazyLock<Regex> = LazyLock::new(|| {
        mark(
            "tx|txd|sent|send|out|write|host",
            r">+|-+>|=>|\xE2\x86\x92|\xE5\x8F\x91\xE2\x86\x92\xE2\x97\x87|\xB7\xA2\xA1\xFA\xA1\xF3|\xE5\x8F\x91\xE9\x80\x81|\xB7\xA2\xCB\xCD",
        )
    });
    static RECEIVED: LazyLock<Regex> = LazyLock::new(|| {
        mark(
            "rx|rxd|received|receive|recv|in|read|module",
            r"<-+|<=|<+|\xE2\x86\x90|\xE6\x94\xB6\xE2\x86\x90\xE2\x97\x86|\xCA\xD5\xA1\xFB\xA1\xF4|\xE6\x8E\xA5\xE6\x94\xB6|\xBD\xD3\xCA\xD5",
        )
    });
    // The Arduino monitor's `->` belongs to its time. `10:21:00` alone could be three bytes.
    static TIME: LazyLock<Regex> = LazyLock::new(|| {
        let date = r"(?:\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d)[ T]+";
        let clock = r"\d\d?:\d\d:\d\d";
        pattern(&format!(
            r"^(?:{date}{clock}(?:[.,:]\d+)?|{clock}(?:[.,]\d+|:\d\d\d\b)|{clock}\s|\d+\.\d+\s)(?:Z|[+-]\d\d:?\d\d)?\s*(?:[AP]M\b)?(?:\s*->|[\s:-]*)"
        ))
    });
    // A time, a level or a source in brackets, but not bytes in brackets.
    static TAG: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"^\[(?:[^\]]*(?:\d:\d\d:\d|\d\.\d|[g-wyzG-WYZ_])[^\]]*|[A-Z])\][\s:]*"));

    let mut from = None;
    loop {
        text = text.trim_ascii_start();
        let marked = [(Side::Host, &SENT), (Side::Module, &RECEIVED)]
            .into_iter()
            .find_map(|(side, mark)| Some((side, mark.find(text)?)));
        let len = match marked {
            // `RX > 3A 3E` is received: the first mark decides.
            Some((side, found)) => {
                from.get_or_insert(side);
                found.len()
            }
            None => match TIME.find(text).or_else(|| TAG.find(text)) {
                Some(found) => found.len(),
                None => return (from, text),
            },
        };
        text = &text[len..];
    }
}

fn mark(words: &str, signs: &str) -> Regex {
    let count = r"(?:\s*\(\d+(?: bytes?)?\)|\s*\[\d+\])?";
    let word = format!(r"(?i:\[(?:{words})\]|(?:#\s*)?(?:{words})\s+HEX(?:/\d+)?|(?:{words}){count}(?:[\s:=<>]|$))");
    pattern(&format!(r"^(?:{word}|{signs})(?:\s*(?:[:=]|\xEF\xBC\x9A|-\s))?"))
}
