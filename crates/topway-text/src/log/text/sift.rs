//! Stage 3: the bytes of each row, unless it only repeats a neighbour or is a stray number.

use super::number::{Dress, Number};
use super::readings::{Bytes, Reading, Readings};
use super::row::{Row, Source};
use super::signs::starts_message;
use crate::log::Mark;
use crate::log::tally::Stream;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use topway::internal::HEADER;

/// A row that is traffic.
pub(super) struct Traffic {
    pub(super) reading: Reading,
    /// `None` if it cannot be read like the other rows of its source.
    pub(super) read: Option<Bytes>,
}

impl Traffic {
    fn bytes(&self) -> &[u8] {
        self.read.as_ref().map_or(&[], |read| &read.bytes)
    }
}

/// One item for each row.
pub(super) fn traffic(rows: &mut [Row], readings: &Readings) -> Vec<Option<Traffic>> {
    let read = |row: &Row| {
        let reading = *readings.get(&row.source).filter(|_| row.has_data())?;
        Some(Traffic { reading, read: reading.read(row) })
    };
    let mut all: Vec<_> = rows.iter().map(read).collect();
    let repeating = repeating_labels(&kept(rows, &all));
    for (row, traffic) in rows.iter_mut().zip(&mut all).filter(|(row, _)| repeating.contains(&row.label)) {
        (row.is_repeat, *traffic) = (true, None);
    }
    let mut strays = strays(&kept(rows, &all)).into_iter();
    all.into_iter().map(|traffic| traffic.filter(|_| strays.next() != Some(true))).collect()
}

fn kept<'a>(rows: &'a [Row], all: &'a [Option<Traffic>]) -> Vec<(&'a Row, &'a [u8])> {
    rows.iter().zip(all).filter_map(|(row, traffic)| Some((row, traffic.as_ref()?.bytes()))).collect()
}

/// Some programs log the same bytes twice, as in `received: …` and then `parsing: …`.
///
/// A frame may also be sent twice. So all rows with a label must repeat the row above, and they must not all be equal.
fn repeating_labels(rows: &[(&Row, &[u8])]) -> HashSet<Rc<str>> {
    let mut repeated = HashMap::<&Rc<str>, Option<HashSet<&[u8]>>>::new();
    for (index, &(row, bytes)) in rows.iter().enumerate() {
        let repeats = rows[..index].last().is_some_and(|&(upper, above)| {
            row.is_clear
                && !bytes.is_empty()
                && bytes == above
                && upper.label != row.label
                && !row.is_opposite_of(upper)
        });
        match repeated.entry(&row.label).or_insert_with(|| Some(HashSet::new())) {
            Some(seen) if repeats => _ = seen.insert(bytes),
            has_own_bytes => *has_own_bytes = None,
        }
    }
    repeated.into_iter().filter_map(|(label, seen)| (seen?.len() > 1).then(|| Rc::clone(label))).collect()
}

/// How one source writes its bytes.
#[derive(Default)]
struct Habits {
    has_clear_rows: bool,
    /// How many digits the numbers in those rows have.
    widths: HashSet<usize>,
    /// It writes the header as `170` or `AA`, and not as `-86` or `FFFFFFAA`.
    is_unsigned: bool,
}

impl Habits {
    fn learn(&mut self, row: &Row) {
        let is_header = |it: &Number| it.width() <= 3 && it.values().any(|value| value == u64::from(HEADER));
        self.is_unsigned |= row.only_number().is_some_and(is_header);
        if row.is_clear {
            self.has_clear_rows = true;
            self.widths.extend(row.numbers.iter().filter(|_| row.literal.is_none()).map(Number::width));
        }
    }

    /// Arduino's `read` returns -1 when no byte has come.
    fn is_no_byte(&self, number: &Number) -> bool {
        let is_minus_one = number.dress == Dress::Negative && number.digits() == b"1";
        self.is_unsigned && (is_minus_one || number.digits().eq_ignore_ascii_case(b"FFFFFFFF"))
    }

    /// A number that looks like the source's bytes may be noise on the line, and so must be shown.
    fn is_unlike_bytes(&self, row: &Row, number: &Number) -> bool {
        let is_decimal = matches!(number.dress, Dress::Bare | Dress::Negative) && !number.has_letter();
        let behind = row.text[number.place.end..].trim_ascii_start();
        let numbers_the_line = number.place.start == 0 && behind.first().is_some_and(u8::is_ascii_alphanumeric);
        let has_other_width = number.width() > 2 && !self.widths.contains(&number.width());
        let is_marked = matches!(row.mark, Some(Mark::Firm(_) | Mark::Sure(_)));
        is_decimal
            && self.has_clear_rows
            && (self.widths.is_empty() || (!is_marked && (has_other_width || numbers_the_line)))
    }
}

/// For each row: whether it is a single number that a program prints between its frames, such as a sensor's reading.
fn strays(rows: &[(&Row, &[u8])]) -> Vec<bool> {
    if rows.iter().all(|(row, _)| row.only_number().is_none()) {
        return Vec::new();
    }
    let mut habits = HashMap::<&Source, Habits>::new();
    rows.iter().for_each(|(row, _)| habits.entry(&row.source).or_default().learn(row));
    let stream = Stream::of(rows.iter().map(|(_, bytes)| *bytes));
    // A number in the middle of a damaged frame stays, so the rows are taken from the last one back.
    let (mut strays, mut is_before_message) = (vec![false; rows.len()], true);
    for ((&(row, bytes), is_framed), is_stray) in rows.iter().zip(stream.parts()).zip(&mut strays).rev() {
        let (habits, number) = (&habits[&row.source], row.only_number());
        if is_before_message && !is_framed.contains(&true) && number.is_some_and(|it| habits.is_unlike_bytes(row, it)) {
            *is_stray = true;
        } else {
            *is_stray = number.is_some_and(|it| habits.is_no_byte(it));
            is_before_message = if bytes.is_empty() { is_before_message } else { starts_message(bytes) };
        }
    }
    strays
}
