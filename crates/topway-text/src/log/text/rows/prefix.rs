//! What the text around a row's bytes says of them.

use super::marks;
use super::tokens::{Kind, Token};
use crate::log::Mark;
use crate::log::text::number::Dress;
use crate::log::text::row::{Row, Source, text_of};
use std::ops::Range;
use std::rc::Rc;

pub(super) const INDENTED: &str = "(indented)";

/// Sets the mark, the source and the label of a row whose bytes stand at `data`.
pub(super) fn describe(row: &mut Row, tokens: &[Token], data: Range<usize>, is_comment: bool) {
    let (before, behind) = (&row.text[..data.start], &row.text[data.end..]);
    let mark_behind = marks::find(behind, b"");
    // A word such as `sent` behind the bytes is a weak mark.
    let weak = match mark_behind {
        Some(Mark::Firm(side)) if !behind.iter().any(|byte| b"#<>".contains(byte)) => Some(Mark::Weak(side)),
        _ => None,
    };
    row.mark = marks::find(before, &row.text[data.start..]).or(weak);
    // After a time alone, `#` only ends the prefix.
    row.may_be_comment =
        is_comment || (before.windows(2).any(|it| it == b"# ") && before.iter().any(u8::is_ascii_lowercase));
    row.source = Source { names: names(row, tokens, &data, mark_behind.is_some()), is_comment };
    row.label = label(row, tokens, data.start);
}

fn names(row: &Row, tokens: &[Token], data: &Range<usize>, has_mark_behind: bool) -> Rc<str> {
    // Around a lone number every word counts, so that `length=6` or `6 items` is not taken for one more byte.
    let is_lone_number = !row.is_clear && row.literal.is_none();
    let is_behind = |token: &Token| is_lone_number && token.place.start >= data.end && token.place.len() > 2;
    let words = tokens.iter().filter(|it| it.kind == Kind::Word && (it.place.end <= data.start || is_behind(it)));
    let names = words.flat_map(|word| marks::names_in(&row.text[word.place.clone()], !row.is_clear));
    // A single letter is a log level, unless it is an argument before the bytes.
    let is_in_list = row.text[..data.start].ends_with(b", ");
    let mut names: Vec<_> = names.filter(|name| name.len() > 1 || is_in_list).collect();
    // The number in a heading such as `12 Sending:` is not one of the bytes below it.
    names.extend((is_lone_number && has_mark_behind).then_some(&b"(heading)"[..]));
    text_of(&without_counters(&names.join(&b' ')))
}

/// The prefix stops at `end`.
fn label(row: &Row, tokens: &[Token], end: usize) -> Rc<str> {
    let (line, count) = (&*row.text, row.numbers.len());
    let varies = |token: &&Token| match token.number() {
        Some(it) => it.width() > 1 || it.dress != Dress::Bare || (count > 1 && it.value(10) == Some(count as u64)),
        None => token.kind == Kind::Time,
    };
    let (mut kept, mut at) = (Vec::new(), 0);
    for token in tokens.iter().take_while(|token| token.place.end <= end).filter(varies) {
        kept.extend(&line[at..token.place.start.max(at)]);
        at = token.place.end;
    }
    kept.extend(&line[at..end]);
    kept.retain(|&byte| byte != b' ');
    let indent = if line.first().is_some_and(u8::is_ascii_whitespace) { INDENTED } else { "" };
    text_of(&[indent.as_bytes(), &without_counters(&kept)].concat())
}

/// One digit may name a channel. More are a counter or a time.
fn without_counters(text: &[u8]) -> Vec<u8> {
    let groups = text.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let kept: Vec<_> = groups.filter(|group| group.len() == 1 || !group[0].is_ascii_digit()).collect();
    kept.concat().trim_ascii().to_vec()
}
