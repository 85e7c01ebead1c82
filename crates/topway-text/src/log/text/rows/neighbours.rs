//! What only the row above or below can show.

use super::plain;
use crate::log::text::number::{Dress, Number};
use crate::log::text::readings::Reading;
use crate::log::text::row::Row;

pub(in crate::log::text) fn compare_neighbours(rows: &mut [Row]) {
    join_split_bytes(rows);
    mark_strings_above_dumps(rows);
}

/// A terminal that wraps its lines can cut a byte in two. The first digit is moved down to the second.
fn join_split_bytes(rows: &mut [Row]) {
    // Without leading zeros, a single digit is a whole byte.
    let is_padded = |it: &Number| it.width() > 8 || matches!(it.digits(), [b'0', _]);
    if !rows.iter().any(|row| row.is_clear && row.numbers.iter().any(is_padded)) {
        return;
    }
    for index in 1..rows.len() {
        let [upper, lower] = &mut rows[index - 1..=index] else { continue };
        if let Some((&digit, rest)) = upper.text.split_last().filter(|_| is_cut_between(upper, lower)) {
            *lower = plain::rows(lower.number, &[&[digit], &*lower.text].concat()).swap_remove(0);
            *upper = plain::rows(upper.number, rest.trim_ascii_end()).swap_remove(0);
        }
    }
}

fn is_cut_between(upper: &Row, lower: &Row) -> bool {
    let ([before @ .., last], [first, after @ ..]) = (&upper.numbers[..], &lower.numbers[..]) else { return false };
    let is_odd = |number: &Number| number.width() % 2 == 1;
    [last, first].into_iter().all(|half| is_odd(half) && half.dress == Dress::Bare && half.width() != 3)
        && upper.is_clear
        && (upper.number + 1, last.place.end, first.place.start) == (lower.number, upper.text.len(), 0)
        // An offset of seven digits stands before bytes of another width.
        && (first.width() == 1 || after.is_empty())
        && !before.iter().chain(after.iter().rev().skip(1)).any(is_odd)
}

/// Some programs print their bytes as a string, and below it as a hex dump. Only the dump is kept, since a string may
/// be cut short.
fn mark_strings_above_dumps(rows: &mut [Row]) {
    for index in 1..rows.len() {
        let [upper, lower] = &mut rows[index - 1..=index] else { continue };
        let Some(literal) = upper.literal.as_ref().filter(|_| lower.had_text_column) else { continue };
        let dumped = Reading::OF_DUMP.read(lower).map(|it| it.bytes).unwrap_or_default();
        let len = dumped.len().min(literal.bytes.len());
        upper.is_repeat = len > 0 && !lower.is_opposite_of(upper) && dumped[..len] == literal.bytes[..len];
    }
}
