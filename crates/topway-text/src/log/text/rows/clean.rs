//! Takes out of a line what would be misread as bytes or as a mark.

use super::{escapes, strings};
use std::borrow::Cow;

/// Terminal colours, a byte-order mark in mid-file, wide and no-break spaces, and the end-of-file mark of DOS.
pub(super) fn without_decoration(mut text: &[u8]) -> Cow<'_, [u8]> {
    if text.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\t')) {
        return text.into();
    }
    let mut plain = Vec::with_capacity(text.len());
    while let [first, ..] = *text {
        let len = match text {
            [0x1B, b'[', rest @ ..] => rest.iter().take(16).position(u8::is_ascii_alphabetic).map(|at| at + 3),
            [0xEF, 0xBB, 0xBF, ..] | [0xE2, 0x80, 0xAF, ..] | [0xE3, 0x80, 0x80, ..] => Some(3),
            [0xC2, 0xA0, ..] => Some(2),
            [0x0B | 0x0C | 0x1A, ..] => Some(1),
            _ => None,
        };
        plain.extend(len.map_or(Some(first), |_| (first != 0x1B).then_some(b' ')));
        text = &text[len.unwrap_or(1)..];
    }
    plain.into()
}

/// Turns `0x30 (0)`, `48 '0'` and `0x00 ([NUL])` into the number alone.
pub(super) fn without_characters(line: &[u8]) -> Cow<'_, [u8]> {
    let mut plain = Cow::Borrowed(line);
    for at in memchr::memchr2_iter(b'(', b'\'', line) {
        let Some(before) = line[..at].strip_suffix(b" ") else { continue };
        let digit_count = before.iter().rev().take(4).take_while(|byte| byte.is_ascii_hexdigit()).count();
        let digits = str::from_utf8(&before[before.len() - digit_count..]).unwrap_or_default();
        let values = || [10, 16].into_iter().filter_map(|radix| u8::from_str_radix(digits, radix).ok());
        let len = match line[at..] {
            [b'(', shown, b')', ..] | [b'\'', shown, b'\'', ..] if values().any(|value| value == shown) => 3,
            [b'(', b'[', b'A'..=b'Z', _, b']', b')', ..] if digit_count > 0 => 6,
            [b'(', b'[', b'A'..=b'Z', _, _, b']', b')', ..] if digit_count > 0 => 7,
            _ => continue,
        };
        plain.to_mut()[at..at + len].fill(b' ');
    }
    plain
}

/// Splits a line into its code and its `//` and `/* */` comments. Quoted text is left alone.
pub(super) fn split_comments(text: &[u8], in_comment: &mut bool) -> (Vec<u8>, Vec<u8>) {
    if !*in_comment && (!text.contains(&b'/') || is_bare_data(text)) {
        return (text.to_vec(), Vec::new());
    }
    let (mut code, mut comments, mut quote, mut rest) = (Vec::new(), Vec::new(), None, text);
    while let [byte, after @ ..] = rest {
        // Not in a URL or a path.
        let may_open = quote.is_none() && code.last().is_none_or(|last| b" \t;,{})".contains(last));
        let follows_hex = quote.is_none() && code.last().is_some_and(u8::is_ascii_hexdigit);
        let mut len = 1;
        match (*byte, after.first()) {
            (b'*', Some(b'/')) if *in_comment => (*in_comment, len) = (false, 2),
            _ if *in_comment => comments.push(*byte),
            (b'/', Some(b'*')) if may_open => (*in_comment, len) = (true, 2),
            (b'/', Some(b'/')) if may_open || follows_hex => {
                comments.extend(after);
                break;
            }
            (b'\\', Some(&escaped)) if quote.is_some() => {
                code.extend([b'\\', escaped]);
                len = 2;
            }
            _ => {
                code.push(*byte);
                if matches!(byte, b'"' | b'\'') && quote.is_none_or(|open| open == *byte) {
                    quote = quote.xor(Some(*byte));
                }
            }
        }
        rest = &rest[len..];
    }
    (code, comments)
}

/// Whether the line has bytes that are written as characters with no quotes, so that `//` may be two of them.
fn is_bare_data(text: &[u8]) -> bool {
    let slashes_at = memchr::memmem::find(text, b"//");
    let is_escaped = |at| escapes::first_mixed(text).is_some_and(|first| first < at) && !text[..at].contains(&b';');
    slashes_at.is_some_and(|at| is_escaped(at) || strings::base64(text).is_some_and(|it| it.place.contains(&at)))
}
