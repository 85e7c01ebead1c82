//! The numbers at the start of a run that are not bytes, but a time, an offset or a count.

use crate::log::text::number::{Dress, Number};
use crate::log::text::row::Row;

const MOST_ODD: Edges = Edges { front: 3, back: 1 };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lead {
    Count(usize),
    /// Those that look different from the other numbers, or give their count.
    Odd(Edges),
}

/// How many odd numbers a row may have. Without a limit, a byte that happens to look odd would be lost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Edges {
    pub(super) front: usize,
    pub(super) back: usize,
}

/// Numbers are left out only if they are a column of their own. A stray byte must be shown.
pub(super) fn candidates(rows: &[&Row]) -> Vec<Lead> {
    let rows: Vec<_> = rows.iter().filter(|row| row.numbers.len() > 1).collect();
    let odd_edges = |row: &&&Row| {
        let (front, rest) = without_odd_edges(&row.numbers, MOST_ODD);
        (front, row.numbers.len() - front - rest.len())
    };
    let (fronts, backs): (Vec<_>, Vec<_>) = rows.iter().map(odd_edges).unzip();
    let most_are_odd = 2 * fronts.iter().zip(&backs).filter(|&odd| odd != (&0, &0)).count() > rows.len();
    let usual = Edges { front: median(fronts), back: median(backs) };
    let counts_up = |radix| {
        let firsts: Option<Vec<u64>> = rows.iter().map(|row| row.numbers[0].value(radix)).collect();
        firsts.is_some_and(|it| it.is_sorted() && it.first() < it.last())
    };
    let mut leads = Vec::from_iter((!(most_are_odd && have_offsets(&rows))).then_some(Lead::Count(0)));
    leads.extend(most_are_odd.then_some(Lead::Odd(usual)));
    leads.extend((counts_up(10) || counts_up(16)).then_some(Lead::Count(1)));
    let count = rows.first().map_or(0, |row| row.numbers.len());
    let is_one_byte = |row: &&&Row| row.numbers.len() == count && is_one_value(&row.numbers);
    leads.extend((rows.len() > 2 && rows.iter().all(is_one_byte)).then(|| Lead::Count(count - 1)));
    leads
}

/// Whether the first number often grows by the length of the row above, as the offsets of a dump do.
///
/// Frames alone cannot always tell, because a reply of any length stays valid with offsets in it.
fn have_offsets(rows: &[&&Row]) -> bool {
    let offset = |row: &Row| Some(&row.numbers[0]).filter(|it| it.width() >= 4)?.value(16);
    let follows = |pair: &&[&&Row]| {
        let len: usize = pair[0].numbers[1..].iter().map(|it| it.width() / 2).sum();
        offset(pair[0])
            .zip(offset(pair[1]))
            .is_some_and(|(upper, lower)| len >= 8 && lower.checked_sub(upper) == Some(len as u64))
    };
    4 * rows.windows(2).filter(follows).count() > rows.len()
}

fn median(mut counts: Vec<usize>) -> usize {
    counts.sort_unstable();
    counts.get(counts.len() / 2).copied().unwrap_or(0)
}

/// Whether the numbers are one value in several bases, as in `170 AA 10101010`.
fn is_one_value(numbers: &[Number]) -> bool {
    let values = |number: &Number| [2, 8, 10, 16].map(|radix| number.value(radix));
    let is_shared = |value: &Option<u64>| value.is_some() && numbers.iter().all(|it| values(it).contains(value));
    numbers.len() <= 4 && values(&numbers[0]).iter().any(is_shared)
}

/// How many odd numbers stand in front, and the numbers between the odd ones.
pub(super) fn without_odd_edges(mut numbers: &[Number], most: Edges) -> (usize, &[Number]) {
    let mut lead = 0;
    while let [first, rest @ ..] = numbers
        && lead < most.front
        && !(first.width() == 2 && first.has_letter())
        && !first.may_be_traffic()
        && rest.first().is_some_and(|near| is_odd(first, near, rest))
    {
        (lead, numbers) = (lead + 1, rest);
    }
    if let [rest @ .., last] = numbers
        && most.back > 0
        && last.dress == Dress::Bare
        && !last.has_letter()
        && rest.last().is_some_and(|near| is_odd(last, near, rest))
    {
        numbers = rest;
    }
    (lead, numbers)
}

/// Whether `edge` does not belong with `rest`, whose nearest number is `near`.
fn is_odd(edge: &Number, near: &Number, rest: &[Number]) -> bool {
    let usual_width = rest.iter().rev().take(3).map(|it| it.width()).max().unwrap_or(0);
    let is_dressed = |number: &Number| !matches!(number.dress, Dress::Bare | Dress::Negative);
    let is_plain_decimal = edge.dress == Dress::Bare && !edge.digits().starts_with(b"0");
    let is_beside_unbroken_hex =
        is_plain_decimal && edge.width() <= 3 && near.width() >= 4 && rest.len() <= 2 && edge.gap_to(near) != b" ";
    let count = if let [solid] = rest { solid.width().div_ceil(2) } else { rest.len() };
    let counts_the_rest = is_plain_decimal && edge.value(10) == Some(count as u64);
    // In columns that are aligned to the right, a short number has a wide gap.
    let is_aligned = |a: &Number, b: &Number| {
        edge.place.end.abs_diff(near.place.end) == b.place.end - a.place.end
            && edge.width() <= 3
            && edge.gap_to(near).iter().all(|byte| b" -".contains(byte))
            && a.gap_to(b).len() > 1
    };
    let is_set_apart = matches!(rest, [.., a, b] if is_wider(edge.gap_to(near), a.gap_to(b)) && !is_aligned(a, b));
    edge.width() > usual_width.max(2)
        || is_dressed(edge) != is_dressed(near)
        || counts_the_rest
        || is_set_apart
        || is_beside_unbroken_hex
}

fn is_wider(gap: &[u8], usual: &[u8]) -> bool {
    let has_more_signs = gap.trim_ascii_end().len() > usual.trim_ascii_end().len();
    gap.len() > usual.len() || has_more_signs || (gap == b"\t" && usual != b"\t")
}
