//! Bytes in source code: C arrays, `Serial.write(…)` calls and Python literals.

use super::prefix::pattern;
use super::{hex, push_hex};
use regex::bytes::Regex;
use std::sync::LazyLock;
use topway::internal::{ACK, NAK};

/// What is still open from earlier lines.
#[derive(Default)]
pub(super) struct Source {
    in_array: bool,
    in_comment: bool,
}

impl Source {
    /// Inside braces, `10` is ten.
    pub(super) fn is_open(&self) -> bool {
        self.in_array || self.in_comment
    }

    /// The line without its `//`, `/* */` and `#` comments. Quoted text is left alone.
    pub(super) fn without_comments(&mut self, text: &[u8]) -> Vec<u8> {
        let (mut kept, mut quote, mut rest) = (Vec::new(), None, text);
        while let [byte, after @ ..] = rest {
            let mut len = 1;
            match (*byte, after.first(), quote) {
                (b'*', Some(b'/'), _) if self.in_comment => (self.in_comment, len) = (false, 2),
                _ if self.in_comment => {}
                (b'/', Some(b'*'), None) => (self.in_comment, len) = (true, 2),
                (b'/', Some(b'/'), None) | (b'#', _, None) => break,
                (b'\\', Some(&escaped), Some(_)) => {
                    kept.extend([b'\\', escaped]);
                    len = 2;
                }
                _ => {
                    kept.push(*byte);
                    if matches!(byte, b'"' | b'\'') && quote.is_none_or(|open| open == *byte) {
                        quote = quote.xor(Some(*byte));
                    }
                }
            }
            rest = &rest[len..];
        }
        kept
    }

    /// Appends the bytes of a line of code. `None` if it is not one that is understood whole.
    pub(super) fn read(&mut self, text: &[u8], out: &mut Vec<u8>) -> Option<()> {
        static ARRAY_START: LazyLock<Regex> = LazyLock::new(|| pattern(r"^(?:[\w\s*:<>,\[\]]*=\s*(?:\{|$)|\{)"));
        static CALL: LazyLock<Regex> =
            LazyLock::new(|| pattern(r"^[\w.>-]*(?i:write|send|putc)\w*\s*\(((?:\(\w+\))?[^()]*)\)\s*;?\s*"));
        static LIST: LazyLock<Regex> =
            LazyLock::new(|| pattern(r"^(?:\w+\s*=\s*)?(?:(?:bytes|bytearray)\()?\[([^\]]*)\]\)?[;,]?$"));
        static LITERAL: LazyLock<Regex> =
            LazyLock::new(|| pattern(r#"^(?:[\w\s*\[\]]+=\s*)?(?:[\w.]+\()*(b?)(['"].*['"])\)*[;,]?$"#));

        if let Some(found) = LITERAL.captures(text).filter(|_| !self.in_array) {
            let inside = &found[2][1..found[2].len() - 1];
            let is_escaped = !found[1].is_empty() || inside.starts_with(b"\\x") || inside == ACK || inside == NAK;
            return if is_escaped { literal(&found[2], out) } else { hex::read(inside, out).then_some(()) };
        }
        if let Some(found) = LIST.captures(text) {
            let list = &found[1];
            return if list.contains(&b',') { numbers(list, out) } else { hex::read(list, out).then_some(()) };
        }
        if CALL.is_match(text) {
            let mut rest = text;
            while let Some(found) = CALL.captures(rest) {
                // With a second argument it would be a length, not a byte.
                number(found[1].rsplit(|&byte| byte == b')').next()?, out)?;
                rest = &rest[found[0].len()..];
            }
            return rest.is_empty().then_some(());
        }
        let rest = match ARRAY_START.find(text) {
            Some(start) => {
                self.in_array |= start.as_bytes().ends_with(b"{");
                &text[start.end()..]
            }
            None if self.in_array => text,
            None => return None,
        };
        let end = rest.iter().position(|&byte| byte == b'}');
        self.in_array &= end.is_none();
        let (list, after) = rest.split_at(end.unwrap_or(rest.len()));
        after.iter().all(|byte| b"};, \t".contains(byte)).then_some(())?;
        numbers(list, out)
    }
}

fn numbers(list: &[u8], out: &mut Vec<u8>) -> Option<()> {
    list.split(|&byte| byte == b',').filter(|item| !item.trim_ascii().is_empty()).try_for_each(|item| number(item, out))
}

/// A C or Python constant from 0 to 255.
fn number(text: &[u8], out: &mut Vec<u8>) -> Option<()> {
    match text.trim_ascii() {
        quoted @ [b'\'', .., b'\''] => return literal(quoted, out),
        // Octal in C, and more often a hex byte without its 0x.
        [b'0', b'0'..=b'9', ..] if text.trim_ascii().iter().any(|&digit| digit != b'0') => return None,
        text => {
            out.push(crate::parse_integer(str::from_utf8(text).ok()?.trim_end_matches(['u', 'U']))?.try_into().ok()?)
        }
    }
    Some(())
}

/// One quoted literal with Python's escapes.
fn literal(text: &[u8], out: &mut Vec<u8>) -> Option<()> {
    let (&quote, mut rest) = text.split_first()?;
    loop {
        let len = match *rest {
            [last] if last == quote => return Some(()),
            [b'\\', b'x', high, low, ..] => push_hex(&[high, low], out).then_some(4)?,
            [b'\\', b'0', next, ..] if !next.is_ascii_digit() => {
                out.push(0);
                2
            }
            [b'\\', escape, ..] => {
                out.push(b"\n\r\t\\'\""[b"nrt\\'\"".iter().position(|&known| known == escape)?]);
                2
            }
            [byte @ b' '..=b'~', ..] if byte != quote => {
                out.push(byte);
                1
            }
            _ => return None,
        };
        rest = &rest[len..];
    }
}
