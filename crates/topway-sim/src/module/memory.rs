//! The variables, graphs and bitmaps. Callers pass only spans that a valid message has checked.

use std::ops::Range;
use topway::{G16Address, Region, Value, Values};

pub(crate) struct Memory {
    bytes: Vec<u8>,
    /// For each byte, whether anything has written it.
    is_written: Vec<bool>,
    /// The latest writes all lie in here. Whoever looks at them takes it.
    pub(super) changed: Option<Range<u32>>,
}

impl Memory {
    pub(super) fn new() -> Self {
        let end =
            Region::ALL.iter().filter(|&&region| region != Region::Reg).map(|region| region.last() as usize + 1).max();
        Self { bytes: vec![0; end.unwrap_or(0)], is_written: vec![false; end.unwrap_or(0)], changed: None }
    }

    pub(crate) fn bytes(&self, address: u32, len: usize) -> &[u8] {
        &self.bytes[address as usize..][..len]
    }

    pub(super) fn bytes_mut(&mut self, address: u32, len: usize) -> &mut [u8] {
        let (end, known) = (address + len as u32, self.changed.take().unwrap_or(address..address));
        self.changed = Some(known.start.min(address)..known.end.max(end));
        self.is_written[address as usize..][..len].fill(true);
        &mut self.bytes[address as usize..][..len]
    }

    pub(super) fn write(&mut self, address: u32, bytes: &[u8]) {
        self.bytes_mut(address, bytes.len()).copy_from_slice(bytes);
    }

    pub(crate) fn number(&self, address: u32, width: usize) -> i64 {
        Values::from_be_bytes(self.bytes(address, width), width).and_then(|values| values.get(0)).unwrap_or(0)
    }

    pub(crate) fn set_numbers(&mut self, address: u32, width: usize, numbers: impl IntoIterator<Item = i64>) {
        for (at, number) in (address..).step_by(width).zip(numbers) {
            self.write(at, &number.to_be_bytes()[8 - width..]);
        }
    }

    /// Reads at most 127 bytes, because a string that was restored from flash may have no NUL.
    pub(crate) fn text(&self, address: u32) -> &[u8] {
        let slot = self.bytes(address, Region::Str.item_size() as usize - 1);
        slot.split(|&byte| byte == 0).next().unwrap_or(slot)
    }

    pub(super) fn set_text(&mut self, address: u32, text: &[u8]) {
        self.write(address, &[text, &[0]].concat());
    }

    /// Up to `count` points, as far as the region's end.
    pub(crate) fn points(&self, start: G16Address, count: usize) -> Vec<i16> {
        let bytes = self.bytes(start.get(), count.saturating_mul(size_of::<i16>()).min(start.room()));
        bytes.as_chunks().0.iter().map(|&point| i16::from_be_bytes(point)).collect()
    }

    /// The string and number variables that have been written.
    pub(crate) fn written(&self) -> impl Iterator<Item = u32> {
        let regions = <topway::space::Variable as topway::Space>::REGIONS.iter();
        let variables =
            regions.flat_map(|region| (region.first()..=region.last()).step_by(region.item_size() as usize));
        variables.filter(|&address| self.is_written[address as usize])
    }

    /// Each run of graph points that have been written: its address, and its number of points.
    pub(crate) fn written_graphs(&self) -> impl Iterator<Item = (u32, u32)> {
        let (mut address, last) = (Region::G16.first(), Region::G16.last());
        let runs = self.is_written[address as usize..=last as usize].chunk_by(bool::eq);
        runs.filter_map(move |run| {
            address += run.len() as u32;
            run[0].then_some((address - run.len() as u32, run.len() as u32 / Region::G16.item_size()))
        })
    }

    /// Writes one value to `count` adjacent variables.
    pub(super) fn fill(&mut self, address: u32, count: u16, value: Value<'_>) {
        let size = Region::of(address).map_or(1, Region::item_size) as usize;
        for at in (address..).step_by(size).take(count.into()) {
            match value {
                Value::Text(text) => self.set_text(at, text.as_bytes()),
                number => self.set_numbers(at, size, number.as_number()),
            }
        }
    }

    pub(crate) fn set_value(&mut self, address: u32, value: Value<'_>) {
        self.fill(address, 1, value);
    }
}

/// For addresses from a project, which are not checked. These methods ignore one that is not a number variable.
#[cfg(feature = "screen")]
impl Memory {
    fn width_at(address: u32) -> Option<usize> {
        Some(topway::NumberAddress::new(address).ok()?.region().item_size() as usize)
    }

    /// Gives a variable the value that it has until something writes it.
    pub(super) fn set_first_value(&mut self, address: u32, number: i64) {
        if let Some(width) = Self::width_at(address).filter(|_| !self.is_written[address as usize]) {
            self.bytes[address as usize..][..width].copy_from_slice(&number.to_be_bytes()[8 - width..]);
        }
    }

    pub(super) fn number_at(&self, address: u32) -> Option<i64> {
        Some(self.number(address, Self::width_at(address)?))
    }

    pub(super) fn set_number_at(&mut self, address: u32, number: i64) {
        if let Some(width) = Self::width_at(address) {
            self.set_numbers(address, width, [number]);
        }
    }
}
