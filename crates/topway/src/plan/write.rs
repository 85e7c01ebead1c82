use super::solve::{self, Entry, FILL, Goal, Mark, SUCCESSIVE};
use super::sort;
use crate::command::*;
use crate::request::Terms;
use crate::sealed::Sealed;
use crate::{Address, Command, Dialect, Encode, Error, Frame, Framing, NumberAddress, Request, Value, Values, bytes};
use core::ops::Range;

macro_rules! planned_writes {
    ($($name:ident $(<$lifetime:lifetime>)?),*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        enum Any<'a> { $($name($name $(<$lifetime>)?)),* }

        impl Encode for PlannedWrite<'_> {
            fn frame(&self, dialect: impl Into<Dialect>) -> Result<Frame<'_>, Error> {
                let dialect: Dialect = dialect.into();
                match &self.0 { $(Any::$name(command) => command.frame(dialect)),* }
            }
        }

        impl Request for PlannedWrite<'_> {
            type Reply<'r> = ();

            fn terms(&self) -> Terms {
                match &self.0 { $(Any::$name(command) => command.terms()),* }
            }

            fn reply(&self, _: &[u8]) -> Option<()> {
                Some(())
            }
        }

        impl<'a> From<PlannedWrite<'a>> for Command<'a> {
            fn from(write: PlannedWrite<'a>) -> Self {
                match write.0 { $(Any::$name(command) => command.into()),* }
            }
        }
    };
}

planned_writes!(
    N16Write,
    N32Write,
    N64Write,
    StrWrite<'a>,
    N16Fill,
    N32Fill,
    N64Fill,
    StrFill<'a>,
    SuccessiveWrite<'a>
);

/// One command of a plan. It converts to a [`Command`], but links less code than one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PlannedWrite<'a>(Any<'a>);

impl Sealed for PlannedWrite<'_> {}

/// A place in a plan. The entries and the scratch buffer must be the same in every call.
#[derive(Clone, Debug)]
pub struct Writes {
    /// How many entries are in the plan.
    len: usize,
    cursor: usize,
    /// The entries of the last command.
    pub(super) covered: Range<usize>,
}

impl Writes {
    /// Plans entries in any order. Of those with one address, the last counts.
    pub fn of_unsorted<E: Entry + Copy>(entries: &mut [E], framing: Framing, scratch_len: usize) -> Self {
        for (entry, order) in entries.iter_mut().zip(0..) {
            entry.set_mark(Mark { cost: order, ..Mark::default() });
        }
        sort::sort_by_key(entries, |entry| u64::from(entry.address()) << 32 | u64::from(entry.mark().cost));
        let mut len = 0;
        for index in 0..entries.len() {
            if entries.get(index).map(Entry::address) != entries.get(index + 1).map(Entry::address) {
                sort::swap(entries, len, index);
                len += 1;
            }
        }
        // Values that lost are overwritten, so that planning the same entries again gives the same result.
        let Some((winners, losers)) = entries.split_at_mut_checked(len) else {
            return Self::of_sorted::<E>(&mut [], framing, 0);
        };
        winners.last().into_iter().for_each(|&last| losers.fill(last));
        Self::of_sorted(winners, framing, scratch_len)
    }

    pub(super) fn of_sorted<E: Entry>(entries: &mut [E], framing: Framing, scratch_len: usize) -> Self {
        solve::solve(entries, Goal::Write, framing, scratch_len);
        Self { len: entries.len(), cursor: 0, covered: 0..0 }
    }

    /// Moves to the next command. Returns whether there is one.
    pub fn advance<E: Entry>(&mut self, entries: &[E]) -> bool {
        self.covered = entries
            .get(..self.len)
            .and_then(|entries| solve::next_command(entries, &mut self.cursor))
            .map_or(0..0, |found| found.1);
        !self.covered.is_empty()
    }

    /// The command that [`advance`](Self::advance) came to.
    pub fn current<'a, E: Entry>(&self, entries: &'a [E], scratch: &'a mut [u8]) -> Option<PlannedWrite<'a>> {
        let covered = entries.get(self.covered.clone())?;
        let (first, count) = (covered.first()?, covered.len() as u16);
        let at = first.address();
        Some(PlannedWrite(match (first.mark().how, first.value()) {
            (SUCCESSIVE, value) => {
                let width = usize::from(value.width()).max(1);
                for (index, entry) in covered.iter().enumerate() {
                    let number = entry.value().as_number()?.to_be_bytes();
                    bytes::copy(scratch.get_mut(index * width..)?, number.get(number.len() - width..)?);
                }
                let values = Values::from_be_bytes(scratch.get(..covered.len() * width)?, width)?;
                Any::SuccessiveWrite(SuccessiveWrite::from_values(NumberAddress::new(at).ok()?, values).ok()?)
            }
            (FILL, Value::N16(value)) => Any::N16Fill(N16Fill::new(Address::new(at).ok()?, count, value).ok()?),
            (FILL, Value::N32(value)) => Any::N32Fill(N32Fill::new(Address::new(at).ok()?, count, value).ok()?),
            (FILL, Value::N64(value)) => Any::N64Fill(N64Fill::new(Address::new(at).ok()?, count, value).ok()?),
            (FILL, Value::Text(text)) => Any::StrFill(StrFill::new(Address::new(at).ok()?, count, text).ok()?),
            (_, Value::N16(value)) => Any::N16Write(N16Write::new(Address::new(at).ok()?, value)),
            (_, Value::N32(value)) => Any::N32Write(N32Write::new(Address::new(at).ok()?, value)),
            (_, Value::N64(value)) => Any::N64Write(N64Write::new(Address::new(at).ok()?, value)),
            (_, Value::Text(text)) => Any::StrWrite(StrWrite::new(Address::new(at).ok()?, text).ok()?),
        }))
    }
}
