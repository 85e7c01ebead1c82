//! Bytes in source code: arrays, and calls such as `Serial.write(…)` and `Serial.print(…)`.

use super::escapes::unescape;
use crate::log::text::row::{Literal, Row, Source};
use crate::log::text::signs::spells_frame;
use regex::bytes::Regex;
use std::sync::LazyLock;

/// What is still open from earlier lines.
#[derive(Default)]
pub(super) struct Code {
    pub(super) in_array: bool,
    /// The last line ended with `=`.
    awaits_array: bool,
}

/// The bytes of a line of code.
struct Statement {
    /// What they are written to, such as `Serial1`.
    target: Vec<u8>,
    bytes: Result<Vec<u8>, &'static str>,
    /// It is only text, as a message for people would be.
    is_text: bool,
}

fn pattern(source: &str) -> Regex {
    Regex::new(&format!("(?-u){source}")).expect("the patterns are constants, and tests use each")
}

impl Code {
    /// `None` if the line is not such code.
    pub(super) fn read(&mut self, number: u64, line: &[u8]) -> Option<Vec<Row>> {
        let text = line.trim_ascii();
        let awaits_array = std::mem::replace(&mut self.awaits_array, text.ends_with(b"="));
        let Statement { target, bytes, is_text } = match self.array(text, awaits_array) {
            _ if self.awaits_array && text.contains(&b'[') => return Some(Vec::new()),
            Some(bytes) => Statement { target: Vec::new(), bytes, is_text: false },
            None => calls(Some(text).filter(|it| it.ends_with(b";") || it.ends_with(b")"))?)?,
        };
        let source = Source { names: format!("{}()", String::from_utf8_lossy(&target)).into(), is_comment: false };
        let row = Row { source, is_clear: !is_text, ..Row::blank(number, line) };
        Some(match bytes {
            Ok(bytes) if bytes.is_empty() => Vec::new(),
            Ok(bytes) => vec![Row { literal: Some(Literal { bytes, is_exact: true }), ..row }],
            Err(problem) => vec![Row { problem: Some(problem), ..row }],
        })
    }

    fn array(&mut self, text: &[u8], awaits_array: bool) -> Option<Result<Vec<u8>, &'static str>> {
        static START: LazyLock<Regex> = LazyLock::new(|| pattern(r"^[\w\s*:<>,\[\]]*=\s*(?:new \w+\[\]\s*)?\{"));
        let declared = text.contains(&b'{').then(|| START.find(text)).flatten().map(|start| &text[start.end()..]);
        let rest = declared.or(text.strip_prefix(b"{")).or(self.in_array.then_some(text))?;
        let (list, after) = rest.split_at(rest.iter().position(|&byte| byte == b'}').unwrap_or(rest.len()));
        let mut bytes = Vec::new();
        let items = list.split(|&byte| byte == b',').filter(|item| !item.trim_ascii().is_empty());
        let is_read = items.clone().all(|item| constant(item, &mut bytes).is_some());
        let is_code = (is_read && after.iter().all(|byte| b"};, \t".contains(byte)))
            || (text.contains(&b',')
                && (self.in_array || awaits_array || declared.is_some())
                && memchr::memmem::find(list, b"0x").is_some());
        self.in_array = is_code && after.is_empty();
        is_code.then_some(is_read.then_some(bytes).ok_or("not every item of the array is a constant from 0 to 255"))
    }
}

fn calls(text: &[u8]) -> Option<Statement> {
    static CALL: LazyLock<Regex> = LazyLock::new(|| {
        let arguments = r#"(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)'|[^;"'])*"#;
        pattern(&format!(r"^([\w.>-]*?)((?i:write|send|putc|print|transmit)\w*)\s*\(({arguments})\)\s*(?:;\s*|$)"))
    });
    let (mut statement, mut rest) = (Statement { target: Vec::new(), bytes: Ok(Vec::new()), is_text: true }, text);
    while !rest.is_empty() {
        let found = CALL.captures(rest)?;
        let (function, argument, mut bytes) = (&found[2], found[3].trim_ascii(), Vec::new());
        let is_read = match function {
            b"print" | b"println" => printed(argument, &mut bytes),
            _ if function.starts_with(b"print") => return None,
            _ => quoted(argument, &mut bytes).or_else(|| constant(argument, &mut bytes)),
        };
        // Such a call may hold a list or a string of bytes, or send a buffer that is spelled out elsewhere.
        if is_read.is_none() && argument.iter().any(|byte| b",'\"[".contains(byte)) && !argument.ends_with(b"]")
            || argument.starts_with(b"[")
        {
            return None;
        }
        bytes.extend(if function == b"println" { &b"\r\n"[..] } else { b"" });
        let is_byte = argument.starts_with(b"0x") || spells_frame(&bytes);
        statement.is_text &= function.starts_with(b"print") && bytes.is_ascii() && !is_byte;
        statement.target = found[1].to_vec();
        match (is_read, &mut statement.bytes) {
            (Some(()), Ok(all)) => all.extend(bytes),
            _ => statement.bytes = Err("what it sends is only known when the program runs"),
        }
        rest = &rest[found[0].len()..];
    }
    Some(statement)
}

/// What Arduino's `print` sends. Of a number, that is its digits.
fn printed(argument: &[u8], out: &mut Vec<u8>) -> Option<()> {
    let in_flash = argument.strip_prefix(b"F(").and_then(|it| it.strip_suffix(b")"));
    if argument.is_empty() || quoted(in_flash.unwrap_or(argument), out).is_some() {
        return Some(());
    }
    if argument.starts_with(b"'") || argument.starts_with(b"(char)") || argument.starts_with(b"char(") {
        return constant(argument, out);
    }
    let (number, base) = str::from_utf8(argument).ok().map(|it| it.split_once(',').unwrap_or((it, "DEC")))?;
    let number = crate::parse_integer(number.trim())?;
    out.extend(match base.trim() {
        "DEC" => number.to_string().into_bytes(),
        "HEX" => format!("{number:X}").into_bytes(),
        _ => return None,
    });
    Some(())
}

fn quoted(text: &[u8], out: &mut Vec<u8>) -> Option<()> {
    let ([quote @ b'"', inside @ ..], mut bytes) = (text, Vec::new()) else { return None };
    (unescape(inside, Some(*quote), &mut bytes)?.0 == inside.len()).then(|| out.extend(bytes))
}

/// A constant from 0 to 255, with any cast.
fn constant(text: &[u8], out: &mut Vec<u8>) -> Option<()> {
    let text = str::from_utf8(text).ok()?.trim();
    let is_type = |name: &str| ["byte", "char", "uint8_t", "unsigned char", "u8", "int"].contains(&name);
    let after_cast = text.strip_prefix('(').and_then(|it| it.split_once(')')).filter(|it| is_type(it.0));
    let in_cast = text.strip_suffix(')').and_then(|it| it.split_once('(')).filter(|it| is_type(it.0));
    let text = after_cast.or(in_cast).map_or(text, |it| it.1.trim());
    let byte = match text.as_bytes() {
        [b'\'', inside @ ..] => return unescape(inside, Some(b'\''), out).filter(|it| it.0 == inside.len()).map(drop),
        // Octal in C, and more often a hex byte without its 0x.
        [b'0', b'0'..=b'9', ..] if text.bytes().any(|digit| digit != b'0') => return None,
        [b'0', b'b', ..] => u8::from_str_radix(&text[2..], 2).ok()?,
        [b'-', ..] => text.parse::<i8>().ok()? as u8,
        _ => crate::parse_integer(text.trim_end_matches(['u', 'U']))?.try_into().ok()?,
    };
    out.push(byte);
    Some(())
}
