//! Text in which only the bytes that cannot be printed are numbers, as in `\xAA0`, `[AA]0` or `od -c`.

use crate::hex::{digit, push_hex};
use crate::log::text::row::{Literal, Row};
use crate::log::text::signs::is_acks;

/// Reads up to `quote`, or to the end if there is none. Returns the length, and whether any escape was a number.
pub(super) fn unescape(text: &[u8], quote: Option<u8>, out: &mut Vec<u8>) -> Option<(usize, bool)> {
    let (mut at, mut has_numbers) = (0, false);
    loop {
        let (len, is_number) = match text[at..] {
            [] => return quote.is_none().then_some((at, has_numbers)),
            [byte, ..] if Some(byte) == quote => return Some((at + 1, has_numbers)),
            [b'\\', b'x', high, low, ..] if digit(low).is_some() => (push_hex(&[high, low], out).then_some(4)?, true),
            [b'\\', b'x', only, ..] => (digit(only).map(|byte| out.push(byte)).map(|()| 3)?, true),
            [b'\\', b'u', b'0', b'0', high, low, ..] => (push_hex(&[high, low], out).then_some(6)?, true),
            [b'\\', b'0'..=b'7', ..] => {
                let digits = text[at + 1..].iter().take(3).take_while(|it| matches!(it, b'0'..=b'7'));
                out.push(digits.clone().fold(0, |value, digit| value * 8 + u32::from(digit - b'0')).try_into().ok()?);
                (1 + digits.count(), true)
            }
            [b'\\', escape, ..] => {
                let known = b"nrtabfve\\'\"/?".iter().position(|&known| known == escape)?;
                out.push(b"\n\r\t\x07\x08\x0C\x0B\x1B\\'\"/?"[known]);
                (2, false)
            }
            // A Latin-1 character stands for its byte.
            [lead @ (0xC2 | 0xC3), next @ 0x80..=0xBF, ..] => {
                out.push(lead << 6 | next & 0x3F);
                (2, true)
            }
            [byte, ..] => {
                out.push(byte);
                (1, false)
            }
        };
        (at, has_numbers) = (at + len, has_numbers || is_number);
    }
}

/// The byte of an escape at the start of `text`, and the escape's length.
fn escape_at(text: &[u8]) -> Option<(u8, usize)> {
    let closes = |open: u8, close: u8| [b"[]", b"{}", b"<>"].contains(&&[open, close]);
    let (high, low, len) = match *text {
        [open, b'0', b'x', high, low, close, ..] if closes(open, close) => (high, low, 6),
        [open, high, low, close, ..] if closes(open, close) => (high, low, 4),
        [b'\\', b's', ..] => return Some((b' ', 2)),
        [b'\\', b'n', ..] => return Some((b'\n', 2)),
        [b'\\', b'r', ..] => return Some((b'\r', 2)),
        [b'\\', b't', ..] => return Some((b'\t', 2)),
        [b'\\', b'\\', ..] => return Some((b'\\', 2)),
        [b'\\', high, low, ..] => (high, low, 3),
        _ => return None,
    };
    Some((digit(high)? << 4 | digit(low)?, len))
}

/// The place of the first escape, if the line mixes escapes and characters. `[AA] [30]` is only two numbers.
pub(super) fn first_mixed(line: &[u8]) -> Option<usize> {
    let openers = || (0..line.len()).filter(|&at| matches!(line[at], b'[' | b'{' | b'<' | b'\\'));
    // Times and counters are in brackets too, but they have no letter.
    let high_escapes = || openers().filter_map(|at| Some((at, escape_at(&line[at..]).filter(|it| it.0 >= 0xA0)?.1)));
    let is_before_character = |(at, len): (usize, usize)| {
        let is_character = |next: &u8| next.is_ascii_graphic() && !b",;:|-)]}'\"".contains(next);
        line.get(at + len).is_some_and(is_character) && escape_at(&line[at + len..]).is_none()
    };
    let (first, _) = high_escapes().next()?;
    (high_escapes().count() > 1 && high_escapes().any(is_before_character)).then_some(first)
}

/// The place of the first escape, and the bytes from there to the end of the line.
pub(super) fn in_brackets(line: &[u8]) -> Option<(usize, Vec<u8>)> {
    let first = first_mixed(line)?;
    let opener = line[first];
    let word_start = line[..first].iter().rposition(u8::is_ascii_whitespace).map_or(0, |at| at + 1);
    let mut start = (word_start..=first).find(|&at| line[at] == opener && escape_at(&line[at..]).is_some())?;
    while start >= 2 && is_acks(&line[start - 2..start]) {
        start -= 2;
    }
    let (mut bytes, mut at) = (Vec::new(), start);
    // A tab starts another column.
    while let Some(&character) = line.get(at).filter(|&&it| it != b'\t') {
        let (byte, len) = escape_at(&line[at..]).filter(|_| character == opener).unwrap_or((character, 1));
        bytes.push(byte);
        at += len;
    }
    (at == line.len()).then_some((start, bytes))
}

/// A row of `od -c` or `hexdump -c`: an offset, and then four columns for each byte.
///
/// With `is_expected`, such rows have come before, so a row of digits alone counts too.
pub(super) fn in_columns(number: u64, line: &[u8], is_expected: bool) -> Option<Row> {
    let start = line.iter().position(|byte| !byte.is_ascii_hexdigit()).filter(|len| (6..=7).contains(len))?;
    let (cells, rest) = line[start..].as_chunks::<4>();
    // `hexdump` fills up its last row with spaces. That row ends with a tail or an ack.
    let is_filled = [b"<", b">"].iter().any(|end| line.trim_ascii_end().ends_with(*end));
    let count = cells.iter().rposition(|cell| !is_filled || cell != b"    ")? + 1;
    let (mut bytes, mut has_character) = (Vec::new(), is_expected);
    for cell in &cells[..count] {
        match *cell {
            [b' ', b' ', b' ', character] => bytes.push(character),
            [b' ', b' ', b'\\', _] => _ = unescape(&cell[2..], None, &mut bytes)?,
            [b' ', high @ b'0'..=b'3', middle @ b'0'..=b'7', low @ b'0'..=b'7'] => {
                bytes.push((high - b'0') << 6 | (middle - b'0') << 3 | (low - b'0'));
            }
            _ => return None,
        }
        // Rows of `od -tu1` and `hexdump -b` look much the same, but have only digits and spaces.
        has_character |= cell[1] == b' ' && (cell[2] == b'\\' || !matches!(cell[3], b'0'..=b'9' | b' '));
    }
    let (offset, literal) = (String::from_utf8(line[..start].to_vec()).ok(), Some(Literal { bytes, is_exact: true }));
    (rest.is_empty() && has_character).then(|| Row {
        offset,
        literal,
        is_clear: true,
        ..Row::blank(number, line.trim_ascii_end())
    })
}
