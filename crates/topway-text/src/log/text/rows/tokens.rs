//! A line as times, words, and numbers that may be bytes. All else is the gaps between them.

use super::time;
use crate::log::text::number::Dress::{Bare, Binary, Hex, Negative, Octal};
use crate::log::text::number::Number;
use std::ops::Range;
use std::rc::Rc;

#[derive(PartialEq, Eq)]
pub(super) enum Kind {
    Time,
    Word,
    Number(Number),
}

pub(super) struct Token {
    /// It includes a number's sign, prefix and suffix.
    pub(super) place: Range<usize>,
    pub(super) kind: Kind,
}

impl Token {
    pub(super) fn number(&self) -> Option<&Number> {
        if let Kind::Number(number) = &self.kind { Some(number) } else { None }
    }
}

/// The tokens that start at or behind `start`.
pub(super) fn from(tokens: &[Token], start: usize) -> &[Token] {
    &tokens[tokens.partition_point(|it| it.place.start < start)..]
}

fn is_in_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_'
}

fn word_len(text: &[u8]) -> usize {
    text.iter().take_while(|byte| is_in_word(byte)).count()
}

pub(super) fn split(line: &Rc<[u8]>) -> Vec<Token> {
    let (mut tokens, mut at) = (Vec::with_capacity(line.len() / 3 + 1), 0);
    while let Some(gap) = line[at..].iter().position(u8::is_ascii_alphanumeric) {
        let token = token_at(line, at + gap, tokens.last());
        at = token.place.end;
        tokens.push(token);
    }
    name_other_numbers(line, &mut tokens);
    tokens
}

fn token_at(line: &Rc<[u8]>, start: usize, previous: Option<&Token>) -> Token {
    let rest = &line[start..];
    let token = |len: usize, kind| Token { place: start..start + len, kind };
    let continues_bytes = previous.is_some_and(|it| {
        it.number().is_some() && it.place.len() <= 2 && it.place.end + 1 == start && b":.-".contains(&line[start - 1])
    });
    if !continues_bytes && rest[0].is_ascii_digit() {
        if let Some(len) = time::len_at(rest) {
            return token(len, Kind::Time);
        }
        if let Some(len) = time::fraction_len_at(rest) {
            let is_first = previous.is_none() || line[..start].trim_ascii_end().ends_with(b"[");
            return token(len, if is_first { Kind::Time } else { Kind::Word });
        }
    }
    if previous.is_none() && time::starts_with_minutes(rest) {
        return token("00:00".len(), Kind::Time);
    }
    let is_pair = |at: usize| {
        rest.get(at..at + 2).is_some_and(|pair| pair.iter().all(u8::is_ascii_hexdigit))
            && !rest.get(at + 2).is_some_and(u8::is_ascii_alphanumeric)
    };
    let is_solid_hex = |text: &[u8]| word_len(text) >= 4 && text[..word_len(text)].iter().all(u8::is_ascii_hexdigit);
    // In `'ab'`, `xb'` and `0a b'`, the `b` is a digit.
    let may_open_string = || {
        ![&rest[1..2], b"x"].iter().any(|end| line[..start].ends_with(end))
            && previous.is_none_or(|it| it.number().is_none())
    };
    let len = match rest {
        // As PLCs and Verilog write them.
        [b'1', b'6', b'#', ..] | [b'8', b'\'', b'h', ..] if is_pair(3) => {
            return token(5, Kind::Number(Number { line: Rc::clone(line), place: start + 3..start + 5, dress: Hex }));
        }
        // `AA_30`.
        [_, _, b'_', ..] if is_pair(0) && is_pair(3) => 2,
        // `TXAA30`.
        [b'T' | b'R', b'X', digits @ ..] if is_solid_hex(digits) => 2,
        // Some programs print `0xAA0x30`.
        [b'0', b'x', _, low, b'0', b'x', ..] if low.is_ascii_hexdigit() => 4,
        [b'b', b'\'' | b'"', ..] if may_open_string() => return token(1, Kind::Word),
        _ => word_len(rest),
    };
    number(line, start..start + len).unwrap_or_else(|| match rest[len..] {
        // `uart-1` and `lcd.c` are names.
        [b'-' | b'.', ..] if word_len(&rest[len + 1..]) == 1 => token(len + 2, Kind::Word),
        _ => token(len, Kind::Word),
    })
}

fn number(line: &Rc<[u8]>, place: Range<usize>) -> Option<Token> {
    let (word, before) = (&line[place.clone()], &line[..place.start]);
    let (is_hex, is_decimal) = (|it: &[u8]| has_only(it, 16), |it: &[u8]| has_only(it, 10));
    let suffix = [&b"_u8"[..], b"u8", b"u", b"U"].iter().find(|it| word.ends_with(it)).map_or(0, |it| it.len());
    let is_signed =
        before.strip_suffix(b"-").is_some_and(|it| !it.last().is_some_and(|it| is_in_word(it) || b"-<".contains(it)));
    // How many bytes before the word belong to it, and how many at its start and end are no digits.
    let (outside, first, last, dress) = match (before.last(), word) {
        (_, [b'0', b'x' | b'X', it @ ..]) if is_hex(&it[..it.len().saturating_sub(suffix)]) => (0, 2, suffix, Hex),
        (_, [b'0', b'b', it @ ..] | [b'B', it @ ..]) if it.len() == 8 && has_only(it, 2) => {
            (0, word.len() - 8, 0, Binary)
        }
        (_, [b'0', b'o', it @ ..]) if has_only(it, 8) => (0, 2, 0, Octal),
        (Some(b'\\'), [b'x', it @ ..]) | (Some(b'&'), [b'H', it @ ..]) if is_hex(it) => (1, 1, 0, Hex),
        (_, [b'x', _, _]) if is_hex(&word[1..]) => (0, 1, 0, Hex),
        (_, [b'h', b'0'..=b'9' | b'A'..=b'F', b'0'..=b'9' | b'A'..=b'F']) => (0, 1, 0, Hex),
        (_, [b'0', _, _, b'h' | b'H']) if is_hex(&word[..3]) => (0, 1, 1, Hex),
        (_, [_, _, b'h' | b'H'] | [b'0'..=b'9', b'h' | b'H']) if is_hex(&word[..word.len() - 1]) => (0, 0, 1, Hex),
        (Some(b'$' | b'%'), [_] | [_, _]) if is_hex(word) => (1, 0, 0, Hex),
        _ if is_signed && word.len() <= 3 && is_decimal(word) => (1, 0, 0, Negative),
        _ if is_hex(word) && !is_english(word) => (0, 0, 0, Bare),
        _ => return None,
    };
    let number = Number { line: Rc::clone(line), place: place.start + first..place.end - last, dress };
    Some(Token { place: place.start - outside..place.end, kind: Kind::Number(number) })
}

fn has_only(digits: &[u8], radix: u32) -> bool {
    !digits.is_empty() && digits.iter().all(|&digit| char::from(digit).is_digit(radix))
}

/// Such as `add`, `Feed` and `dB`.
fn is_english(word: &[u8]) -> bool {
    let is_capitalised = word[0].is_ascii_uppercase() && word[1..].iter().all(u8::is_ascii_lowercase);
    let is_wordlike = word.len() > 2 && (word.len() % 2 == 1 || is_capitalised);
    word == b"dB" || (is_wordlike && word.iter().all(u8::is_ascii_alphabetic))
}

/// Turns numbers that are not bytes into words. Their neighbours show that, as in `6 bytes` or `len=6`.
fn name_other_numbers(line: &[u8], tokens: &mut [Token]) {
    const UNITS: [&str; 6] = ["bytes", "chars", "ms", "us", "baud", "more"];
    const SIZES: [&str; 6] = ["len", "length", "size", "count", "line", "offset"];
    let is_one_of = |token: Option<&Token>, words: &[&str]| {
        token.is_some_and(|it| words.iter().any(|word| line[it.place.clone()].eq_ignore_ascii_case(word.as_bytes())))
    };
    for index in 0..tokens.len() {
        let (token, previous) = (&tokens[index], index.checked_sub(1).map(|index| &tokens[index]));
        let Some(number) = token.number().filter(|it| it.dress == Bare && !it.has_letter()) else {
            continue;
        };
        let (before, after) = (&line[..token.place.start], &line[token.place.end..]);
        let is_padded = matches!(number.digits(), [b'0', _, ..]);
        let has_unit = after.starts_with(b" ") && !after.starts_with(b"  ") && is_one_of(tokens.get(index + 1), &UNITS)
            || line[token.place.start..].starts_with(b"1 byte") && !before.ends_with(b"byte: ");
        // The 5 in `write(5, …)` and in `Uint8Array(5) [`.
        let is_handle = before.ends_with(b"(")
            && previous.is_some_and(|it| it.place.end + 1 == before.len())
            && (after.starts_with(b", \"") || after.starts_with(b") ["));
        // The milliseconds in `I (300)` and `[1234]`.
        let is_in_brackets =
            matches!((before, after), ([_, b' ', b'('], [b')', b' ', ..]) | ([b'['], [b']', b' ', ..]));
        if is_in_brackets && after.len() > 2 && !after[2..].starts_with(b"[") {
            tokens[index].kind = Kind::Time;
        } else if is_handle || (!is_padded && (has_unit || is_one_of(previous, &SIZES))) {
            tokens[index].kind = Kind::Word;
        }
    }
}
