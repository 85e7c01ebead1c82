//! One way to turn rows into bytes, and the choice of the way that gives the most frames.

use super::lead::{self, Edges, Lead};
use super::notation::Notation;
use crate::Side;
use crate::log::Overrides;
use crate::log::tally::Tally;
use crate::log::text::row::{CUT, Row};
use crate::log::text::signs::{has_header, is_acks};

/// The choice rests on about this many numbers.
const SAMPLE_LEN: usize = 4096;

/// What a reading makes of a row.
pub(in crate::log::text) struct Bytes {
    /// How many numbers stand before them.
    pub(in crate::log::text) lead: usize,
    pub(in crate::log::text) bytes: Vec<u8>,
}

#[derive(Clone, Copy)]
pub(in crate::log::text) struct Reading {
    pub(in crate::log::text) notation: Notation,
    lead: Lead,
}

impl Default for Reading {
    fn default() -> Self {
        Self { notation: Notation::default(), lead: Lead::Count(0) }
    }
}

impl Reading {
    /// Hex, after an offset if there is one.
    pub(in crate::log::text) const OF_DUMP: Self =
        Self { notation: Notation::Hex, lead: Lead::Odd(Edges { front: 1, back: 0 }) };

    /// Whether it takes the row's numbers, and not its string.
    pub(in crate::log::text) fn takes_numbers(self, row: &Row) -> bool {
        match (&row.literal, self.notation) {
            (Some(literal), notation) => !literal.is_exact && notation != Notation::Escaped,
            (None, notation) => row.is_clear || notation != Notation::Escaped,
        }
    }

    pub(in crate::log::text) fn read(self, row: &Row) -> Option<Bytes> {
        if row.problem.is_some_and(|problem| problem != CUT) {
            return None;
        }
        if !self.takes_numbers(row) {
            return row.literal.as_ref().map(|literal| Bytes { lead: 0, bytes: literal.bytes.clone() });
        }
        let (mut lead, numbers) = match self.lead {
            Lead::Count(count) => (count, row.numbers.get(count..)?),
            Lead::Odd(most) => lead::without_odd_edges(&row.numbers, most),
        };
        let mut bytes = Vec::with_capacity(numbers.len());
        for (index, number) in numbers.iter().enumerate() {
            // In `0010 AA 30` the first number is an offset, though it could be a byte that was extended.
            let is_offset = (index, self.notation) == (0, Notation::Extended)
                && matches!(number.digits(), [b'0', b'0', _, _, ..])
                && numbers.last().is_some_and(|last| last.width() <= 2);
            if is_offset || self.notation.push(number, &mut bytes).is_none() {
                // In any notation, a long number before the bytes is a time or an offset.
                let is_long = number.width() > 3 || (self.notation != Notation::Decimal && !number.has_letter());
                lead += (bytes.is_empty() && is_long && index < 2 && !number.may_be_traffic()).then_some(1)?;
            }
        }
        (!bytes.is_empty()).then_some(Bytes { lead, bytes })
    }

    /// For a row that cannot be read so: another notation in which it starts with a header, or is acks.
    pub(in crate::log::text) fn read_otherwise(row: &Row) -> Option<Bytes> {
        let mut all =
            Notation::NAMES.iter().filter_map(|&(_, notation)| Self { notation, ..Self::default() }.read(row));
        all.find(|it| (has_header(&it.bytes) && it.bytes.len() > 1) || is_acks(&it.bytes))
    }

    pub(in crate::log::text) fn describe(self) -> String {
        let lead = match self.lead {
            Lead::Count(0) => String::new(),
            Lead::Count(count) => format!(", after {} (--skip {count})", crate::counted(count, "other number")),
            Lead::Odd(_) => ", without the offsets or counts beside them (--skip 0 keeps those)".to_owned(),
        };
        format!("bytes in {0} notation (--notation {0}){lead}", self.notation.name())
    }

    /// The tally of the rows' bytes, and how many numbers could not be read.
    fn tally(self, rows: &[&Row], by_label: Option<&[&Row]>) -> (Tally, usize) {
        let tally_of = |rows: &[&Row]| {
            let (mut bytes, mut lost) = (Vec::new(), 0);
            for row in rows {
                self.read(row).map_or_else(|| lost += row.numbers.len().max(1), |read| bytes.extend(read.bytes));
            }
            // One number can hold a megabyte.
            (Tally::of(&bytes[..bytes.len().min(4 * SAMPLE_LEN)], &Side::BOTH), lost)
        };
        let (in_order, lost) = tally_of(rows);
        let apart = by_label.filter(|_| in_order.valid() < in_order.len).map(tally_of);
        apart.filter(|it| it.0.valid() > in_order.valid()).unwrap_or((in_order, lost))
    }

    /// `usual` is chosen unless another reading is better.
    pub(in crate::log::text) fn choose(rows: &[&Row], usual: Self, overrides: &Overrides) -> (Self, Tally) {
        let rows = sample_of(rows);
        let by_label = sorted_by_channel(rows);
        let notations = overrides.notation.map_or_else(|| notations_for(rows, usual.notation), |given| vec![given]);
        let leads = overrides.skip.map_or_else(|| lead::candidates(rows), |count| vec![Lead::Count(count)]);

        let mut best: Option<(i64, Self, Tally)> = None;
        for notation in notations {
            let mut tried = Vec::new();
            for &lead in &leads {
                let reading = Self { notation, lead };
                let (tally, lost) = reading.tally(rows, by_label.as_deref());
                if lost == 0 && tally.len > 0 && tally.valid() == tally.len {
                    return (reading, tally);
                }
                // A trace stands for a damaged frame, of which most bytes are right.
                tried.push(((4 * tally.valid() + 6 * tally.traces) as i64 - lost as i64, lost, reading, tally));
            }
            // Offsets that are read as bytes can make a text longer, and so the score higher. So junk counts against a lead.
            let junk = |lost: usize, tally: &Tally| (tally.len - tally.valid() + lost) as i64;
            let cleanest = tried.into_iter().min_by_key(|(score, lost, _, tally)| junk(*lost, tally) - score);
            if let Some((score, _, reading, tally)) = cleanest.filter(|it| best.is_none_or(|best| it.0 > best.0)) {
                best = Some((score, reading, tally));
            }
        }
        best.map_or((usual, Tally::default()), |(_, reading, tally)| (reading, tally))
    }
}

fn sample_of<'a>(rows: &'a [&'a Row]) -> &'a [&'a Row] {
    let mut len = 0;
    let fills_sample = |row: &&Row| {
        len += row.numbers.len().max(1);
        len >= SAMPLE_LEN
    };
    rows.iter().position(fills_sample).map_or(rows, |last| &rows[..=last])
}

/// The bytes of the two sides may be interleaved. If there are only a few labels, each may be one side's channel.
fn sorted_by_channel<'a>(rows: &[&'a Row]) -> Option<Vec<&'a Row>> {
    let mut rows = rows.to_vec();
    rows.sort_by_key(|row| &*row.label);
    (2..=4).contains(&rows.chunk_by(|a, b| a.label == b.label).count()).then_some(rows)
}

/// Those that are worth a try, with `usual` first.
fn notations_for(rows: &[&Row], usual: Notation) -> Vec<Notation> {
    let has_strings = rows.iter().any(|row| row.literal.as_ref().is_some_and(|it| !it.is_exact));
    let has_numbers = rows.iter().any(|row| !row.numbers.is_empty());
    let may_fit = |notation| if notation == Notation::Escaped { has_strings || !has_numbers } else { has_numbers };
    let others = Notation::NAMES.iter().map(|entry| entry.1).filter(|&it| it != usual && may_fit(it));
    [usual].into_iter().chain(others).collect()
}
