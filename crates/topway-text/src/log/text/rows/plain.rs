//! A plain line: where to cut it if it holds several messages, and which of its runs or strings is its bytes.

use super::runs::{self, Run, is_mistyped_byte};
use super::strings::{self, Found};
use super::tokens::{self, Kind, Token};
use super::{marks, prefix};
use crate::log::Mark;
use crate::log::text::row::{CUT, MISTYPED, Row, text_of};
use crate::log::text::signs::is_acks;
use std::ops::Range;
use std::rc::Rc;

struct Parts {
    line: Rc<[u8]>,
    tokens: Vec<Token>,
    runs: Vec<Run>,
    string: Option<Found>,
    /// Where a `#` comment starts behind the bytes, or else the line's length.
    end: usize,
}

/// One row, or one for each message of a line such as `TX: … RX: …`.
pub(super) fn rows(number: u64, line: &[u8]) -> Vec<Row> {
    let (whole, is_comment) = (Parts::of(line), is_comment(line));
    let cuts = whole.cuts();
    if cuts.is_empty() {
        return vec![whole.into_row(number, is_comment)];
    }
    let bounds = [&[0], &cuts[..], &[line.len()]].concat();
    bounds.windows(2).map(|it| Parts::of(line[it[0]..it[1]].trim_ascii_start()).into_row(number, is_comment)).collect()
}

pub(super) fn spells_bytes(text: &[u8]) -> bool {
    let Parts { runs, string, .. } = Parts::of(text);
    string.is_some_and(|it| it.is_exact()) || runs.iter().any(|run| run.is_list)
}

/// `#1` numbers a line, and `#AA #30` is two bytes.
fn is_comment(line: &[u8]) -> bool {
    match line.trim_ascii_start() {
        [b'#', b'0'..=b'9', ..] => false,
        [b'#', b' ' | b'\t' | b'#' | b'!' | b'g'..=b'z' | b'G'..=b'Z', ..] => true,
        [b'#', rest @ ..] => rest.len() != 2 && !rest.contains(&b'#'),
        _ => false,
    }
}

impl Parts {
    fn of(line: &[u8]) -> Self {
        let line: Rc<[u8]> = line.into();
        let mut tokens = tokens::split(&line);
        let runs = runs::find(&line, &mut tokens);
        // After bytes, `#` starts a comment. Before them it is a part of the prefix.
        let is_leading_byte = |run: &Run| {
            run.place.start == 0 && run.numbers[0].width() <= 2 && line[run.place.end..].trim_ascii().starts_with(b"#")
        };
        let after = runs.iter().find(|run| run.is_list || is_leading_byte(run)).map_or(line.len(), |run| run.place.end);
        let end = memchr::memchr(b'#', &line[after..]).map_or(line.len(), |at| after + at);
        Self { runs: runs::join_fields(&line, runs, end), string: strings::find(&line), line, tokens, end }
    }

    /// Where to cut the line, so that each part holds one run or one string of bytes.
    fn cuts(&self) -> Vec<usize> {
        // Numbers inside such a string are only its escapes.
        if self.string.as_ref().is_some_and(Found::is_exact) {
            let mut strings = strings::quoted(&self.line);
            strings.retain(Found::is_exact);
            if self.string.iter().chain(&strings).any(|it| !is_acks(&it.literal.bytes)) {
                return strings.windows(2).map(|pair| self.cut_in(pair[0].place.end..pair[1].place.start)).collect();
            }
        }
        let runs: Vec<&Run> = self.runs.iter().filter(|run| run.place.start < self.end && run.is_bytes()).collect();
        let cut = |(index, pair): (usize, &[&Run])| {
            let (gap, one, other) = (pair[0].place.end..pair[1].place.start, &pair[0].sighting, &pair[1].sighting);
            // A program may print the same bytes in hex and in decimal.
            let are_two_messages = (one.as_ref().zip(other.as_ref()))
                .is_some_and(|(one, other)| one.notation == other.notation || one.bytes != other.bytes);
            // In `24:0A:C4:12:F3:9B tx AA 30`, the first run is only a part of the prefix.
            let is_prefix =
                index == 0 && one.is_none() && marks::find(&self.line[..pair[0].place.start], b"").is_none();
            let later = tokens::from(&self.tokens, gap.start).iter();
            let has_time = later.take_while(|it| it.place.start < gap.end).any(|it| it.kind == Kind::Time);
            let starts_entry = !is_prefix && (has_time || marks::find(&self.line[gap.clone()], b"").is_some());
            (are_two_messages || starts_entry).then(|| self.cut_in(gap))
        };
        runs.windows(2).enumerate().filter_map(cut).collect()
    }

    /// A direction may follow the bytes inside a record, as in `{"data": "…", "dir": "tx"}`.
    fn cut_in(&self, gap: Range<usize>) -> usize {
        let record_end = self.line[gap.clone()].windows(2).position(|pair| pair == b"}," || pair == b"),");
        let closers = self.line[gap.clone()].iter().take_while(|byte| b"'\"]".contains(byte)).count();
        gap.start + record_end.map_or(closers, |at| at + 1)
    }

    /// The run with the highest rank is the line's bytes. Among equal ranks, the last run wins.
    fn rank(&self, index: usize) -> impl Ord + use<> {
        let (line, run) = (&*self.line, &self.runs[index]);
        let mark = self.runs[..index].last().and_then(|it| marks::find(&line[it.place.end..run.place.start], b""));
        let follows_mark = matches!(mark, Some(Mark::Firm(_))) && run.is_bytes();
        // A short run with a tail or an ack wins against an id or an address, however many digits those have.
        let is_likely = run.numbers.len() >= 4 || run.ends_message();
        let digits: usize = run.numbers.iter().filter(|_| run.is_list).map(|it| it.width()).sum();
        let is_set_apart = matches!(line[..run.place.start], [.., b'\'' | b'"']) || run.has_dressed_byte();
        let is_last = !line[run.place.end..].iter().any(u8::is_ascii_alphanumeric);
        (follows_mark, is_likely, digits, is_set_apart, is_last, run.numbers.len())
    }

    fn offset_before(&self, index: usize) -> Option<String> {
        let (before, run) = (self.runs[..index].last()?, &self.runs[index]);
        let has_colon = self.line[before.place.end..run.place.start].trim_ascii() == b":";
        (has_colon && before.numbers.len() == 1).then(|| before.numbers[0].text().to_owned())
    }

    fn into_row(mut self, number: u64, is_comment: bool) -> Row {
        let (line, mut string) = (&*Rc::clone(&self.line), self.string.take());
        let mut row = Row { number, text: Rc::clone(&self.line), ..Row::default() };
        // Beside hex, `":>"` only shows the same bytes again as text.
        let is_echo = |it: &Found| is_acks(&it.literal.bytes) && self.runs.iter().any(|run| run.is_list);
        if string.as_ref().is_some_and(|it| it.is_exact() && !is_echo(it)) {
            self.runs.clear();
        }
        let best =
            (0..self.runs.len()).filter(|&it| self.runs[it].place.start < self.end).max_by_key(|&it| self.rank(it));
        row.offset = best.and_then(|index| self.offset_before(index));
        let run = best.map(|index| self.runs.remove(index));
        row.is_clear = run.as_ref().is_some_and(|it| it.is_list) || string.as_ref().is_some_and(Found::is_exact);
        row.has_other_bytes = self.runs.iter().any(Run::is_bytes);
        // Quotes before plain bytes are only a part of the prefix, such as a name in JSON.
        string.take_if(|it| row.is_clear && run.as_ref().is_some_and(|run| !it.place.contains(&run.place.start)));

        let places = run.iter().map(|it| &it.place).chain(string.iter().map(|it| &it.place));
        let found = places.min_by_key(|place| place.start);
        let last_word = self.tokens.last().map(|it| &it.place).filter(|it| found.is_none() && it.end == line.len());
        let mistyped = last_word.filter(|&it| is_mistyped_byte(&line[it.clone()]));
        let data = found.or(mistyped).cloned().unwrap_or(line.len()..line.len());
        let is_damaged = run.as_ref().is_some_and(|it| it.is_damaged);
        if mistyped.is_some() || is_damaged || (row.is_clear && self.runs.iter().any(|it| it.is_damaged)) {
            row.problem = Some(MISTYPED);
        } else if row.is_clear && starts_with_ellipsis(&line[data.end..]) {
            row.problem = Some(CUT);
        }
        (row.numbers, row.literal) = (run.map(|it| it.numbers).unwrap_or_default(), string.map(|it| it.literal));
        row.time = self.tokens.iter().find(|it| it.kind == Kind::Time).map(|it| text_of(&line[it.place.clone()]));
        prefix::describe(&mut row, &self.tokens, data, is_comment);
        row.is_clear |= is_damaged;
        row
    }
}

fn starts_with_ellipsis(text: &[u8]) -> bool {
    let text = text.trim_ascii_start();
    text.strip_prefix(b",").unwrap_or(text).trim_ascii_start().starts_with(b"...")
}
