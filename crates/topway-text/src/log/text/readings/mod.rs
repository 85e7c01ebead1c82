//! Stage 2: which of a log's sources write traffic, and how each is read.

mod lead;
mod notation;
mod reading;

pub use notation::Notation;
pub(super) use reading::{Bytes, Reading};

use super::row::{Row, Source};
use super::signs::{has_header, has_tail};
use crate::log::tally::{Stream, Tally};
use crate::log::{Overrides, Report};
use std::collections::{BTreeMap, HashMap};

/// Sources beyond this many are judged again in each batch.
const MOST_REMEMBERED: usize = 1024;

pub(super) type Readings = HashMap<Source, Reading>;

#[derive(Default)]
pub(super) struct Sources {
    /// Those that have written frames.
    proven: Readings,
    usual: Option<Reading>,
}

/// A source that is not proven yet, with its best reading.
struct Candidate<'a> {
    source: &'a Source,
    rows: Vec<&'a Row>,
    has_clear_rows: bool,
    reading: Reading,
    tally: Tally,
}

impl<'a> Candidate<'a> {
    fn new(source: &'a Source, rows: Vec<&'a Row>, usual: Reading, overrides: &Overrides) -> Self {
        let ((best, tally), has_clear_rows) =
            (Reading::choose(&rows, usual, overrides), rows.iter().any(|it| it.is_clear));
        let is_given = overrides.notation.is_some() || overrides.skip.is_some();
        let reading = if is_given || has_clear_rows || tally.valid() + tally.traces > 0 { best } else { usual };
        Self { source, rows, has_clear_rows, reading, tally }
    }

    /// Whether it is traffic, although it has no valid frame.
    fn counts_anyway(&self, log_has_frames: bool) -> bool {
        // Other data, such as a MAC address, can hold a header and a code by chance, but seldom starts with them.
        let mut rows = self.rows.iter().filter_map(|row| self.reading.read(row));
        let is_damaged = self.tally.suggests_traffic() && rows.any(|it| has_header(&it.bytes) || has_tail(&it.bytes));
        let is_nameless = *self.source == Source::default();
        if log_has_frames {
            self.has_clear_rows && (is_nameless || is_damaged)
        } else {
            self.has_clear_rows || is_nameless
        }
    }
}

impl Sources {
    pub(super) fn is_proven(&self, row: &Row) -> bool {
        self.proven.contains_key(&row.source)
    }

    /// The reading of each source that is traffic.
    pub(super) fn judge(&mut self, rows: &[Row], overrides: &Overrides, report: &mut Report) -> Readings {
        let rows: Vec<&Row> = rows.iter().filter(|row| row.has_data()).collect();
        let mut new = BTreeMap::<&Source, Vec<&Row>>::new();
        rows.iter().filter(|row| !self.is_proven(row)).for_each(|row| new.entry(&row.source).or_default().push(row));
        let of_all = || (new.len() > 1).then(|| Reading::choose(&rows, Reading::default(), overrides));
        let usual = self.usual.or_else(|| Some(of_all().filter(|it| it.1.proves_traffic())?.0)).unwrap_or_default();
        let mut candidates: Vec<_> = new.into_iter().map(|it| Candidate::new(it.0, it.1, usual, overrides)).collect();

        // Comments count only in a log that has no other frames.
        let with_frames = candidates.iter().filter(|it| it.tally.in_frames > 0).map(|it| it.source);
        if overrides.only.is_none() && self.proven.keys().chain(with_frames).any(|source| !source.is_comment) {
            candidates.retain(|it| !it.source.is_comment);
        }
        let mut readings = self.proven.clone();
        for it in candidates.iter().filter(|it| it.tally.proves_traffic()) {
            readings.insert(it.source.clone(), it.reading);
            if it.tally.in_frames > 0 && self.proven.len() < MOST_REMEMBERED {
                self.proven.insert(it.source.clone(), it.reading);
                self.usual.get_or_insert(it.reading);
            }
        }
        if candidates.iter().any(|it| !readings.contains_key(it.source)) {
            add_parts_of_frames(&rows, &candidates, &mut readings);
        }
        let has_frames = !readings.is_empty();
        for it in &candidates {
            if readings.contains_key(it.source) || overrides.only.is_some() || it.counts_anyway(has_frames) {
                readings.insert(it.source.clone(), it.reading);
                let (example, reading) = (it.rows[0].quoted(), it.reading.describe());
                report.explain(format!("lines like `{example}` are traffic (--only), with {reading}"));
            }
        }
        readings
    }
}

/// Adds the sources whose bytes make frames only together with those of others.
fn add_parts_of_frames(rows: &[&Row], candidates: &[Candidate<'_>], readings: &mut Readings) {
    let mut best = (0, 0);
    // A stray number in the midst of a frame would spoil it, so clear rows are tried first.
    for takes_all in [false, true] {
        let tried = candidates.iter().filter(|it| takes_all || it.has_clear_rows);
        let tried: Readings = tried.map(|it| (it.source.clone(), it.reading)).chain(readings.clone()).collect();
        let read: Vec<_> =
            rows.iter().filter_map(|row| Some((&row.source, tried.get(&row.source)?.read(row)?))).collect();
        let stream = Stream::of(read.iter().map(|(_, read)| &read.bytes[..])).with_damaged_frames();
        let score = (stream.tally.in_frames, stream.tally.traces);
        if score > std::mem::replace(&mut best, score) {
            let mut balance = HashMap::<&Source, i64>::new();
            for ((source, _), is_framed) in read.iter().zip(stream.parts()) {
                *balance.entry(source).or_default() += is_framed.iter().map(|&it| if it { 1 } else { -1 }).sum::<i64>();
            }
            readings.extend(balance.into_iter().filter(|it| it.1 > 0).map(|(it, _)| (it.clone(), tried[it])));
        }
    }
}
