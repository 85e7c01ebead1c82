//! Groups the numbers of a line into runs, and says how much each looks like bytes.

use super::marks;
use super::tokens::{self, Kind, Token};
use crate::log::Mark;
use crate::log::text::Notation;
use crate::log::text::number::{Dress, Number};
use crate::log::text::signs::{ends_message, has_header, has_tail};
use std::ops::Range;

pub(super) struct Run {
    pub(super) place: Range<usize>,
    pub(super) numbers: Vec<Number>,
    /// It clearly is a list of bytes, even with no frame in it. One or two numbers could mean anything.
    pub(super) is_list: bool,
    /// A mistyped byte follows it, such as `3G`.
    pub(super) is_damaged: bool,
    pub(super) sighting: Option<Sighting>,
}

/// The bytes of a run, if they start or end a message.
pub(super) struct Sighting {
    pub(super) bytes: Vec<u8>,
    pub(super) notation: Notation,
}

/// A run that may still grow.
type Group = (Range<usize>, Vec<Number>);

impl Run {
    fn new((place, numbers): Group, is_before_mistyped_byte: bool) -> Self {
        let has_lettered_byte = numbers.iter().any(|it| it.width() >= 2 && it.has_letter());
        let is_list = match &numbers[..] {
            [only] => only.width() >= 12 && has_lettered_byte,
            all if has_lettered_byte || all.len() >= 8 || all.iter().all(|it| it.dress == Dress::Hex) => true,
            all @ [_, second, third, _, ..] => {
                let is_even = all.iter().all(|it| it.width() <= 3 || it.width() == second.width());
                is_even && second.width() <= third.width().max(3)
            }
            _ => false,
        };
        let sighting = [Notation::Hex, Notation::Decimal].into_iter().find_map(|notation| {
            let mut bytes = Vec::new();
            numbers.iter().try_for_each(|number| notation.push(number, &mut bytes))?;
            (has_header(&bytes) || ends_message(&bytes)).then_some(Sighting { bytes, notation })
        });
        Self { place, numbers, is_list, is_damaged: has_lettered_byte && is_before_mistyped_byte, sighting }
    }

    pub(super) fn ends_message(&self) -> bool {
        self.sighting.as_ref().is_some_and(|it| ends_message(&it.bytes))
    }

    pub(super) fn is_bytes(&self) -> bool {
        self.is_list || self.ends_message()
    }

    pub(super) fn has_dressed_byte(&self) -> bool {
        self.numbers.iter().any(|it| it.dress != Dress::Bare && it.width() <= 2)
    }
}

pub(super) fn is_mistyped_byte(word: &[u8]) -> bool {
    let digits = word.strip_prefix(b"0x").unwrap_or(word);
    let has_digit = digits.iter().any(|byte| matches!(byte, b'0'..=b'9' | b'O'));
    digits.len() == 2
        && has_digit
        && !digits.iter().all(u8::is_ascii_hexdigit)
        && word != b"OK"
        && !word.ends_with(b"s")
}

pub(super) fn find(line: &[u8], tokens: &mut [Token]) -> Vec<Run> {
    let has_indexes = drop_indexes(line, tokens);
    drop_echoes(line, tokens);
    let mut groups: Vec<Group> = Vec::new();
    for (token, number) in tokens.iter().filter_map(|token| Some((token, token.number()?))) {
        match groups.last_mut() {
            Some((place, numbers)) if is_separator(&line[place.end..token.place.start], numbers, number) => {
                numbers.push(number.clone());
                place.end = token.place.end;
            }
            _ => groups.push((token.place.clone(), vec![number.clone()])),
        }
    }
    let run = |group: Group| {
        let next = tokens::from(tokens, group.0.end).first().filter(|next| next.kind == Kind::Word);
        let adjacent = next.filter(|next| matches!(&line[group.0.end..next.place.start], b" " | b"," | b", "));
        Run::new(group, adjacent.is_some_and(|next| is_mistyped_byte(&line[next.place.clone()])))
    };
    join_labelled(line, groups, has_indexes).into_iter().map(run).collect()
}

fn is_separator(gap: &[u8], earlier: &[Number], next: &Number) -> bool {
    let widths = [earlier.last().map_or(0, Number::width), next.width()];
    let mut signs = gap.iter().filter(|byte| !byte.is_ascii_whitespace() && !b"'\",;".contains(byte));
    match (gap, [signs.next(), signs.next(), signs.next()]) {
        (b":" | b"-" | b"\\", _) | (_, [None | Some(b'|'), None, _]) => true,
        (b"." | b"/" | b"_" | b"#" | b" #", _) => widths == [2, 2],
        (b" - ", _) => earlier.len() > 1,
        (_, [Some(&close), Some(&open), None]) => {
            [b"][", b"><", b"}{", b")("].contains(&&[close, open]) && widths[0].abs_diff(widths[1]) < 3
        }
        _ => false,
    }
}

/// Makes words of the 0 and the 1 in `data[0]=AA data[1]=30`. Returns whether there were any.
fn drop_indexes(line: &[u8], tokens: &mut [Token]) -> bool {
    let is_index =
        |it: &Token| it.number().is_some() && matches!(line[it.place.end..], [b']' | b'=', ..] | [b':', b' ', ..]);
    let places: Vec<_> = (0..tokens.len()).filter(|&index| is_index(&tokens[index])).collect();
    let counts_up = |pair: &&[usize]| {
        let numbers: Vec<_> = tokens[pair[0]..=pair[1]].iter().filter_map(Token::number).collect();
        let [one, _, next] = numbers[..] else { return false };
        [10, 16].into_iter().any(|radix| one.value(radix).is_some_and(|it| it.checked_add(1) == next.value(radix)))
    };
    let indexes: Vec<_> = places.windows(2).filter(counts_up).flatten().copied().collect();
    indexes.iter().for_each(|&index| tokens[index].kind = Kind::Word);
    !indexes.is_empty()
}

/// Of `170 (0xAA)` and `48'0'`, it keeps one number.
fn drop_echoes(line: &[u8], tokens: &mut [Token]) {
    for index in 1..tokens.len() {
        let (first, second) = (&tokens[index - 1], &tokens[index]);
        let gap = line[first.place.end..second.place.start.max(first.place.end)].trim_ascii();
        let (Some(one), Some(other), b"(" | b"'" | b"('" | b"=" | b"/") = (first.number(), second.number(), gap) else {
            continue;
        };
        if second.place.len() == 1 && one.values().any(|value| value == u64::from(line[second.place.start])) {
            tokens[index].kind = Kind::Word;
        } else if (one.dress != other.dress || gap == b"(") && one.values().any(|a| other.values().any(|b| a == b)) {
            let bare = if one.dress == Dress::Bare && other.dress != Dress::Bare { index - 1 } else { index };
            tokens[bare].kind = Kind::Word;
        }
    }
}

/// Joins the numbers of `Got: AA Got: 30`.
fn join_labelled(line: &[u8], groups: Vec<Group>, has_indexes: bool) -> Vec<Group> {
    if groups.len() < 2 {
        return groups;
    }
    let label = |text: &[u8]| -> Vec<u8> {
        let letters: Vec<u8> = text.iter().copied().filter(u8::is_ascii_alphabetic).collect();
        if letters.is_empty() { text.iter().copied().filter(u8::is_ascii_punctuation).collect() } else { letters }
    };
    let starts = [0].into_iter().chain(groups.iter().map(|(place, _)| place.end));
    let labels: Vec<_> = starts.zip(&groups).map(|(start, (place, _))| label(&line[start..place.start])).collect();
    let mut joined: Vec<Group> = Vec::new();
    for (index, (place, numbers)) in groups.into_iter().enumerate() {
        let (own, earlier) = (&labels[index], labels[..index].last());
        let has_word = own.first().is_some_and(u8::is_ascii_alphabetic);
        // The first label of a line has the logger's prefix before it.
        let is_as_before = (has_word || has_indexes) && earlier.is_some_and(|it| it.ends_with(own));
        let repeats = earlier == Some(own) || labels.get(index + 1) == Some(own);
        let continues = |last: &Number| {
            // Without a word, only the same sign between single bytes, again and again, is a label.
            let is_alike = !has_word && numbers.len() == 1 && last.width() == numbers[0].width();
            // A whole frame in unbroken hex is not one byte of a labelled series.
            last.width() <= 8 && (is_as_before || (repeats && (has_indexes || is_alike)))
        };
        match joined.last_mut() {
            Some(last) if last.1.last().is_some_and(continues) => {
                last.0.end = place.end;
                last.1.extend(numbers);
            }
            _ => joined.push((place, numbers)),
        }
    }
    joined
}

/// Joins the runs of `head=AA cmd=30 tail=CC 33 C3 3C`, up to `end`.
pub(super) fn join_fields(line: &[u8], runs: Vec<Run>, end: usize) -> Vec<Run> {
    let (mut joined, mut header) = (Vec::<Run>::new(), None);
    for mut run in runs {
        let gap = &line[joined.last().map_or(0, |last| last.place.end)..run.place.start];
        header.take_if(|_| matches!(marks::find(gap, b""), Some(Mark::Firm(_))));
        let bytes = run.sighting.as_ref().filter(|_| run.place.start < end).map_or(&[][..], |it| &it.bytes);
        if has_header(bytes) {
            header = (!has_tail(bytes)).then_some(joined.len());
        } else if let Some(first) = header.take_if(|_| has_tail(bytes)) {
            let (place, is_damaged) = (joined[first].place.start..run.place.end, run.is_damaged);
            run = Run::new((place, joined.drain(first..).chain([run]).flat_map(|it| it.numbers).collect()), is_damaged);
        }
        joined.push(run);
    }
    joined
}
