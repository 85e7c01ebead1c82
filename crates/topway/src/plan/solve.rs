//! The cheapest way to cover sorted variables with single, successive and fill commands.
//!
//! A variable may only ever get its new value, so commands do not overlap, and this is a shortest-path problem. It is
//! solved from the last variable backwards. Each variable is then marked with the command that starts there.

use crate::command::*;
use crate::{Framing, Region, Value, reply};

/// Whether a variable is part of a plan.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// It must be covered.
    Required,
    /// It may be covered, if that merges the commands of its neighbours.
    Optional,
    /// It must not be covered.
    Untouchable,
}

/// One variable of a plan. It is a trait because the C library has its own types for this.
pub trait Entry {
    /// A valid address of a string or number variable.
    fn address(&self) -> u32;
    /// What to write, which is valid for that address.
    fn value(&self) -> Value<'_>;
    /// Whether it is part of the plan.
    fn role(&self) -> Role {
        Role::Required
    }
    /// Storage for the planner.
    fn mark(&self) -> Mark;
    /// See [`mark`](Self::mark).
    fn set_mark(&mut self, mark: Mark);
}

/// What the planner notes at each variable. Any bits are a valid `Mark`.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Mark {
    /// The bytes that it takes to cover this variable and all after it.
    pub(super) cost: u32,
    /// How many entries follow this one in the command that starts here.
    pub(super) more: u16,
    pub(super) how: u8,
}

pub(super) const SKIP: u8 = 0;
pub(super) const SINGLE: u8 = 1;
pub(super) const FILL: u8 = 2;
pub(super) const SUCCESSIVE: u8 = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Write,
    /// Without a checksum, one damaged byte in a fill's count could overwrite thousands of variables.
    #[cfg(feature = "serial")]
    WriteWithoutFills,
    Read,
}

/// The bytes that each kind of command takes for one variable, with its reply if it has one.
struct Prices {
    single: usize,
    fill: Option<(usize, usize)>,
    /// Without the values.
    successive: Option<usize>,
}

fn prices(goal: Goal, framing: Framing, value: Value<'_>) -> Prices {
    let frame = |params: usize| framing.overhead() + params;
    macro_rules! number {
        ($write:ident, $fill:ident, $read:ident) => {
            match goal {
                Goal::Read => Prices {
                    single: frame($read::FIXED_LEN) + frame(reply::$read::FIXED_LEN),
                    fill: None,
                    successive: Some(frame(SuccessiveRead::FIXED_LEN) + frame(reply::SuccessiveRead::FIXED_LEN)),
                },
                _ => Prices {
                    single: frame($write::FIXED_LEN),
                    fill: Some((frame($fill::FIXED_LEN), $fill::MAX_COUNT)),
                    successive: Some(frame(SuccessiveWrite::FIXED_LEN)),
                },
            }
        };
    }
    match value {
        Value::N16(_) => number!(N16Write, N16Fill, N16Read),
        Value::N32(_) => number!(N32Write, N32Fill, N32Read),
        Value::N64(_) => number!(N64Write, N64Fill, N64Read),
        Value::Text(text) => {
            let with_nul = text.as_bytes().len() + 1;
            Prices {
                single: frame(StrWrite::FIXED_LEN + with_nul),
                fill: Some((frame(StrFill::FIXED_LEN + with_nul), StrFill::MAX_COUNT)),
                successive: None,
            }
        }
    }
}

/// Marks `entries`, which are sorted by address. One successive command carries at most `room` bytes of values.
pub(super) fn solve<E: Entry>(entries: &mut [E], goal: Goal, framing: Framing, room: usize) {
    // For the current entry: the end of the run that one command could cover, the end of the run of equal values, and
    // the best last entry for a successive command.
    let (mut run_end, mut equal_end, mut best_last) = (0, 0, 0);
    for index in (0..entries.len()).rev() {
        let view: &[E] = entries;
        let Some(entry) = view.get(index) else { return };
        let (address, value) = (entry.address(), entry.value());
        let cost_from = |index: usize| view.get(index).map_or(0, |entry| entry.mark().cost as usize);
        let distance =
            |last: usize| view.get(last).map_or(usize::MAX, |last| last.address().wrapping_sub(address) as usize);
        let size = if value.width() == 0 { Region::Str.item_size() as usize } else { value.width().into() };

        // A read may pass over variables that nobody asked for. A write must not.
        let next = view.get(index + 1).filter(|next| {
            next.role() != Role::Untouchable
                && next.value().width() == value.width()
                && (goal == Goal::Read || distance(index + 1) == size)
        });
        if next.is_none() {
            (run_end, best_last) = (index + 1, index);
        }
        if next.is_none_or(|next| next.value() != value) {
            equal_end = index + 1;
        }

        let prices = prices(goal, framing, value);
        let mut best = (prices.single + cost_from(index + 1), index, SINGLE);
        let mut consider = |cost: usize, last: usize, how: u8| {
            if cost <= best.0 {
                best = (cost, last, how);
            }
        };
        if let Some(header) = prices.successive {
            let reach = room.min(SuccessiveWrite::MAX_COUNT * size);
            let is_in_reach =
                |last: usize| distance(last).saturating_add(size) <= reach && last - index <= u16::MAX.into();
            let rest = |last: usize| distance(last) + size + cost_from(last + 1);
            // As the start moves back, the best last entry stays the best until it is out of reach. A tie goes to the
            // nearest entry, so each new search finds a more costly one, and only a few searches are needed within one
            // reach.
            if !is_in_reach(best_last) {
                best_last = (index..run_end)
                    .take_while(|&last| is_in_reach(last))
                    .min_by_key(|&last| rest(last))
                    .unwrap_or(index);
            } else if rest(index) <= rest(best_last) {
                best_last = index;
            }
            if is_in_reach(best_last) {
                consider(header + rest(best_last), best_last, SUCCESSIVE);
            }
        }
        if let Some((price, most)) = prices.fill.filter(|_| goal == Goal::Write) {
            let end = equal_end.min(index + most);
            consider(price + cost_from(end), end - 1, FILL);
        }
        let is_repeat = index.checked_sub(1).is_some_and(|before| distance(before) == 0);
        if entry.role() == Role::Untouchable
            || ((entry.role() == Role::Optional || is_repeat) && cost_from(index + 1) <= best.0)
        {
            best = (cost_from(index + 1), index, SKIP);
        }
        let mark = Mark { cost: best.0 as u32, more: (best.1 - index) as u16, how: best.2 };
        entries.get_mut(index).into_iter().for_each(|entry| entry.set_mark(mark));
    }
}

/// The first command from `position` on: its kind, and the entries that it covers.
pub(super) fn next_command<E: Entry>(entries: &[E], mut position: usize) -> Option<(u8, core::ops::Range<usize>)> {
    loop {
        let (start, mark) = (position, entries.get(position)?.mark());
        position += 1 + usize::from(mark.more);
        // A longer fill costs no more bytes, but end it at the last changed variable anyway.
        let needed = entries.get(start..position)?.iter().rposition(|entry| entry.role() == Role::Required);
        if let (Some(last), false) = (needed, mark.how == SKIP) {
            return Some((mark.how, start..start + last + 1));
        }
    }
}
