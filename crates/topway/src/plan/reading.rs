use super::solve::{self, Entry, Goal, Mark, SUCCESSIVE};
use super::sort;
use crate::command::SuccessiveRead;
use crate::{Framing, NumberAddress, Region, Value, reply};
use core::ops::Range;

/// One number variable to read, and then its value. See [`Display::get_many`](crate::Display::get_many).
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Reading {
    // The C library lays its own struct over this one.
    value: i64,
    address: u32,
    /// Its place in the caller's slice.
    order: u32,
    mark: Mark,
}

impl Reading {
    /// A variable that has not been read yet.
    pub fn new(address: impl Into<NumberAddress>) -> Self {
        Self { value: 0, address: address.into().get(), order: 0, mark: Mark::default() }
    }

    /// The variable's address.
    pub const fn address(&self) -> u32 {
        self.address
    }

    /// What was read, or 0 before that.
    pub const fn value(&self) -> i64 {
        self.value
    }
}

impl Entry for Reading {
    fn address(&self) -> u32 {
        self.address
    }

    /// Only its width matters.
    fn value(&self) -> Value<'_> {
        Value::narrow(0, Region::value_width_at(self.address).unwrap_or(0))
    }

    fn mark(&self) -> Mark {
        self.mark
    }

    fn set_mark(&mut self, mark: Mark) {
        self.mark = mark;
    }
}

/// The reads that take the fewest bytes, in both directions together. Dropping it puts the readings back in order.
#[derive(Debug)]
pub struct Reads<'r> {
    readings: &'r mut [Reading],
    cursor: usize,
    covered: Range<usize>,
}

impl<'r> Reads<'r> {
    /// `capacity` is the length of the receive buffer.
    pub fn new(readings: &'r mut [Reading], framing: Framing, capacity: usize) -> Self {
        readings.iter_mut().zip(0..).for_each(|(reading, order)| reading.order = order);
        sort::sort_by_key(readings, |reading| reading.address.into());
        solve::solve(
            readings,
            Goal::Read,
            framing,
            capacity.saturating_sub(framing.overhead() + reply::SuccessiveRead::FIXED_LEN),
        );
        Self { readings, cursor: 0, covered: 0..0 }
    }

    /// The address of the next read, and the command if it is not the region's own read of one variable.
    pub fn next_read(&mut self) -> Option<(NumberAddress, Option<SuccessiveRead>)> {
        let how;
        (how, self.covered) = solve::next_command(self.readings, &mut self.cursor)?;
        let covered = self.readings.get(self.covered.clone())?;
        let first = NumberAddress::new(covered.first()?.address).ok()?;
        let count = (covered.last()?.address - first.get()).checked_div(first.region().item_size())? + 1;
        Some((first, (how == SUCCESSIVE).then(|| SuccessiveRead::new(first, count as u8).ok()).flatten()))
    }

    /// Takes that read's values: `value_at` gives each by its distance, in variables, from the first.
    pub fn store(&mut self, value_at: impl Fn(usize) -> Option<i64>) {
        let rest = self.readings.get_mut(self.covered.start..).unwrap_or_default();
        let Some(&first) = rest.first() else { return };
        let width = u32::from(Entry::value(&first).width());
        // This goes on past the covered readings, to any repeats of the last one's address.
        for reading in rest {
            let index = (reading.address - first.address).checked_div(width).unwrap_or(u32::MAX);
            let Some(value) = value_at(index as usize) else { return };
            reading.value = value;
        }
    }
}

impl Drop for Reads<'_> {
    fn drop(&mut self) {
        sort::sort_by_key(self.readings, |reading| reading.order.into());
    }
}
