//! A dump's column of text only shows the bytes beside it again. It must not be read as more bytes, as a mark or as a comment.

use crate::hex::push_hex;
use crate::log::text::signs::is_acks;

/// No tool's row is longer, and the search for its text is quadratic.
const MAX_ROW_LEN: usize = 256;
/// What tools show for a byte that cannot be printed.
const STAND_INS: &[u8] = b".?_";

/// A row of a dump, without its column of text and any columns behind that.
pub(super) fn without_column(row: &[u8]) -> &[u8] {
    const FULL_ROW: std::ops::RangeInclusive<usize> = 9..=34;
    /// The width of sixteen bytes in hex.
    const FULL_HEX_LEN: usize = 47;
    if row.len() > MAX_ROW_LEN {
        return row;
    }
    // After a single space, only text that does not look like more bytes is worth the search.
    let is_unlike_hex =
        |three: &[u8]| !three.contains(&b' ') || three.iter().any(|it| *it != b' ' && !it.is_ascii_hexdigit());
    let last_unlike_hex = row.windows(3).rposition(is_unlike_hex).map_or(0, |at| at + 2);
    let starts_gap = |&at: &usize| match row[at..] {
        _ if !row[at - 1].is_ascii_hexdigit() => false,
        [b' ', b' ' | b'|' | b';' | b'#', ..] | [b'\t' | b'|', ..] => true,
        [b' ', ref text @ ..] if at < last_unlike_hex => {
            FULL_ROW.contains(&text.len()) || !text.is_ascii() || (at >= FULL_HEX_LEN && text.len() < *FULL_ROW.start())
        }
        _ => false,
    };
    let is_shown = |&at: &usize| {
        let rest = row[at..].trim_ascii();
        [Words::BigEndian, Words::LittleEndian, Words::Bits].into_iter().any(|words| {
            let bytes = backwards(&row[..at], words);
            // With few bytes, only the dots of unprintable ones tell a column of text from more hex.
            let is_clear = |text: &&[u8]| bytes.len() >= 8 || text.contains(&b'.') || is_acks(text);
            !bytes.is_empty()
                && without_last_columns(rest).filter(is_clear).chain([rest]).any(|text| shows(text, &bytes))
        })
    };
    (1..row.len()).filter(starts_gap).find(is_shown).map_or(row, |at| &row[..at])
}

/// `text` without its last column, if it has several, and without its last two.
fn without_last_columns(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let ends = (1..text.len()).rev().filter(|&at| text[at - 1] != b' ' && text[at..].starts_with(b"  "));
    ends.take(2).map(|end| &text[..end])
}

/// How the words of a row hold its bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Words {
    BigEndian,
    LittleEndian,
    /// One byte in binary.
    Bits,
}

/// The bytes at the end of `row`, from the last one back.
fn backwards(row: &[u8], kind: Words) -> Vec<u8> {
    let mut words = row.rsplit(|byte| b" \t-|".contains(byte)).filter(|word| !word.is_empty()).peekable();
    if kind == Words::Bits {
        let byte = |word: &[u8]| u8::from_str_radix(str::from_utf8(word).ok().filter(|it| it.len() == 8)?, 2).ok();
        return words.map_while(byte).collect();
    }
    let (mut width, mut bytes) = (words.peek().map_or(0, |word| word.len()), Vec::new());
    for (index, word) in words.enumerate() {
        // A row of words may end with a shorter one.
        width = if index == 1 && word.len() <= 8 { width.max(word.len()) } else { width };
        let start = bytes.len();
        if word.len() > width || !push_hex(word, &mut bytes) {
            bytes.truncate(start);
            break;
        }
        if kind == Words::BigEndian {
            bytes[start..].reverse();
        }
    }
    bytes
}

/// The text may stand between signs such as `|`, and may also start or end with such a sign itself.
fn shows(text: &[u8], backwards: &[u8]) -> bool {
    let opened = text.split_first().filter(|(first, _)| b"|>[;#".contains(first)).map(|(_, rest)| rest);
    let closed = opened.and_then(<[u8]>::split_last).filter(|(last, _)| b"|<]".contains(last)).map(|(_, rest)| rest);
    // The row's first word may have been its offset.
    let without = |offset_len: usize| &backwards[..backwards.len().saturating_sub(offset_len)];
    [Some(text), opened, closed, text.strip_suffix(b"|")].into_iter().flatten().any(|text| {
        (0..=4)
            .any(|offset_len| (offset_len == 0 || backwards.len() > 2) && matches_backwards(text, without(offset_len)))
    })
}

fn matches_backwards(text: &[u8], backwards: &[u8]) -> bool {
    // Most tries fail here, which is cheap.
    let is_kept = |byte: &&u8| byte.is_ascii_graphic() && !STAND_INS.contains(byte);
    if backwards.is_empty()
        || text.is_empty()
        || !text.iter().rev().filter(is_kept).eq(backwards.iter().filter(is_kept))
    {
        return false;
    }
    // Tools show each other byte as a dot, as a blank or as a character of some code page, but never as more than one.
    let is_visible = |c: &char| !c.is_whitespace() && *c != '│';
    let shown_len = str::from_utf8(text).map_or_else(
        |_| text.iter().map(|&byte| char::from(byte)).filter(is_visible).count(),
        |text| text.chars().filter(is_visible).count(),
    );
    (backwards.iter().filter(|byte| byte.is_ascii_graphic()).count()..=backwards.len()).contains(&shown_len)
}
