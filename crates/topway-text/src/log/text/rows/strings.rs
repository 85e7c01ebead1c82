//! Bytes that are written as characters: with the escapes of C, Python, JSON and strace, or in Base64.

use super::escapes::{self, unescape};
use crate::frames::TAIL_START;
use crate::log::text::row::Literal;
use crate::log::text::signs::{ends_message, has_header, is_acks};
use data_encoding::BASE64;
use std::ops::Range;

pub(super) struct Found {
    pub(super) place: Range<usize>,
    pub(super) literal: Literal,
}

impl Found {
    fn exact(place: Range<usize>, bytes: Vec<u8>) -> Self {
        Self { place, literal: Literal { bytes, is_exact: true } }
    }

    pub(super) fn is_exact(&self) -> bool {
        self.literal.is_exact
    }
}

/// All strings in quotes. Neighbours are joined.
pub(super) fn quoted(line: &[u8]) -> Vec<Found> {
    /// Each quote that is never closed costs a pass over the line.
    const MOST_STRAY_QUOTES: usize = 4;
    let (mut all, mut at, mut strays) = (Vec::<Found>::new(), 0, 0);
    while let Some(start) =
        memchr::memchr2(b'"', b'\'', &line[at..]).map(|it| at + it).filter(|_| strays < MOST_STRAY_QUOTES)
    {
        let (before, mut bytes) = (&line[..start], Vec::new());
        let has_b = before.strip_suffix(b"b").is_some_and(|it| !it.last().is_some_and(u8::is_ascii_alphanumeric));
        let opens = has_b || !before.last().is_some_and(u8::is_ascii_alphanumeric);
        let Some((len, has_numbers)) =
            opens.then(|| unescape(&line[start + 1..], Some(line[start]), &mut bytes)).flatten()
        else {
            (at, strays) = (start + 1, strays + usize::from(opens));
            continue;
        };
        at = start + 1 + len;
        let may_be_hex =
            bytes.iter().all(|it| it.is_ascii_hexdigit() || it.is_ascii_whitespace() || b":-,".contains(it));
        let (start, is_exact) = (start - usize::from(has_b), has_numbers || is_acks(&bytes) || (has_b && !may_be_hex));
        let continues = |last: &&mut Found| {
            let is_of_bytes = (has_b || has_numbers) && (last.is_exact() || line[last.place.start] == b'b');
            is_of_bytes && line[last.place.end..start].iter().all(|it| b" ,+".contains(it))
        };
        if let Some(last) = all.last_mut().filter(continues) {
            last.literal.bytes.extend(bytes);
            (last.place.end, last.literal.is_exact) = (at, last.is_exact() || is_exact);
        } else {
            all.push(Found { place: start..at, literal: Literal { bytes, is_exact } });
        }
    }
    all
}

/// The line's string that is most likely to be its bytes.
pub(super) fn find(line: &[u8]) -> Option<Found> {
    let mut quoted = quoted(line).into_iter().max_by_key(Found::is_exact);
    let in_brackets = || escapes::in_brackets(line).map(|(start, bytes)| Found::exact(start..line.len(), bytes));
    quoted
        .take_if(|it| it.is_exact())
        .or_else(in_brackets)
        .or_else(|| base64(line))
        .or(quoted)
        .or_else(|| unquoted(line))
}

/// `\xAA0\xCC3\xC3<` or `:>` at the end of a line. `\xAA \x30` is two numbers.
fn unquoted(line: &[u8]) -> Option<Found> {
    let is_mixed = |at: usize| line.get(at + 4).is_some_and(|next| !b"\\ ,;:".contains(next));
    let escapes = || memchr::memmem::find_iter(line, b"\\x");
    let last_word = line.iter().rposition(u8::is_ascii_whitespace).map_or(0, |at| at + 1);
    let start =
        escapes().next().filter(|_| escapes().any(is_mixed)).or(Some(last_word).filter(|&at| is_acks(&line[at..])))?;
    let mut bytes = Vec::new();
    unescape(&line[start..], None, &mut bytes)?;
    Some(Found::exact(start..line.len(), bytes))
}

/// Most words are valid Base64, so only one that starts with a frame or holds only acks counts.
pub(super) fn base64(line: &[u8]) -> Option<Found> {
    let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || b"+/".contains(byte);
    // The header gives a `q`, an ack an `O`, and a nak an `I`.
    let starts = memchr::memchr3_iter(b'q', b'O', b'I', line).filter(|&at| !line[..at].last().is_some_and(is_in_word));
    starts.into_iter().find_map(|start| {
        let len = line[start..].iter().take_while(|byte| is_in_word(byte)).count().next_multiple_of(4);
        let bytes = BASE64.decode(line.get(start..start + len)?).ok()?;
        let is_traffic = ends_message(&bytes) || (has_header(&bytes) && TAIL_START.iter().all(|it| bytes.contains(it)));
        is_traffic.then(|| Found::exact(start..start + len, bytes))
    })
}
