//! Records as lines of text. Nothing written here can send a control sequence to a terminal.

mod json;
mod readable;

pub use json::json_string;

use crate::{Choice, Datum, FieldInfo, FieldKind, Style, decode_text};
use std::borrow::Cow;
use topway::{Value, Values};

/// A field's value, ready to show.
#[allow(missing_docs, reason = "the types say it")]
pub enum Shown<'a> {
    Int(i64),
    Bool(bool),
    Name(&'static str),
    Text(Cow<'a, str>),
    /// Text that the code page cannot read.
    TextHex(&'a [u8]),
    Data(&'a [u8]),
    List(Values<'a>),
}

/// The key and the value under which a field is shown.
#[inline]
pub fn shown<'a>(field: &'static FieldInfo, datum: Datum<'a>, style: &Style) -> (&'static str, Shown<'a>) {
    let text = |bytes| decode_text(style.codepage, bytes).map_or(Shown::TextHex(bytes), Shown::Text);
    let value = match (field.kind, datum) {
        (FieldKind::Bool, Datum::Int(flag)) => Shown::Bool(flag != 0),
        (FieldKind::Enum(choices), Datum::Int(wire)) => {
            match choices.iter().find(|choice| i64::from(choice.wire) == wire) {
                Some(Choice { number: None, name, .. }) => Shown::Name(name),
                choice => Shown::Int(choice.and_then(|choice| choice.number).map_or(wire, i64::from)),
            }
        }
        (_, Datum::Int(number)) => Shown::Int(number),
        (FieldKind::Text { .. }, Datum::Bytes(bytes)) => text(bytes),
        (_, Datum::Bytes(bytes)) => Shown::Data(bytes),
        (_, Datum::Values(values)) => Shown::List(values),
        (_, Datum::Variable(Value::Text(string))) => return ("text", text(string.as_bytes())),
        (_, Datum::Variable(number)) => Shown::Int(number.as_number().unwrap_or_default()),
    };
    (field.name, value)
}

/// The project's name for an address or a page.
fn name_of<'s>(field: &FieldInfo, datum: Datum<'_>, style: &'s Style) -> Option<&'s str> {
    match (field.kind, datum) {
        (FieldKind::Address { nameable: true }, Datum::Int(address)) => style.names.variable_at(address as u32),
        (FieldKind::Int { is_page: true, .. }, Datum::Int(page)) => style.names.page_at(page as u32),
        _ => None,
    }
}

/// Control characters, and those that reorder or break a line without being seen.
fn is_unsafe(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61C}' | '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}')
}

/// `text` with whatever could steer a terminal spelled out as an escape.
pub fn printable(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unsafe(c) { out.extend(c.escape_default()) } else { out.push(c) }
    }
    out
}

/// Bytes as `AA 3D 00`.
pub fn spaced_hex(bytes: &[u8]) -> String {
    let digit = |nibble: u8| char::from(b"0123456789ABCDEF"[usize::from(nibble)]);
    bytes.iter().flat_map(|byte| [' ', digit(byte >> 4), digit(byte & 15)]).skip(1).collect()
}

fn push_hex(out: &mut Vec<u8>, bytes: &[u8]) {
    let digit = |nibble: u8| nibble + if nibble < 10 { b'0' } else { b'a' - 10 };
    let start = out.len();
    out.resize(start + 2 * bytes.len(), 0);
    for (pair, byte) in out[start..].chunks_exact_mut(2).zip(bytes) {
        pair.copy_from_slice(&[digit(byte >> 4), digit(byte & 15)]);
    }
}

#[inline]
fn push(out: &mut Vec<u8>, text: &str) {
    out.extend_from_slice(text.as_bytes());
}

#[inline]
fn push_int(out: &mut Vec<u8>, number: impl itoa::Integer) {
    push(out, itoa::Buffer::new().format(number));
}

fn push_list(out: &mut Vec<u8>, values: Values<'_>) {
    for (index, number) in values.iter().enumerate() {
        if index > 0 {
            out.push(b',');
        }
        push_int(out, number);
    }
}
