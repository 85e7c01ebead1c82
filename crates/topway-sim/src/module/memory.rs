//! The variables, graphs and bitmaps. Callers pass only spans that a valid message has checked.

use topway::{Region, Value, Values};

pub(crate) struct Memory(Vec<u8>);

impl Memory {
    pub(super) fn new() -> Self {
        let end =
            Region::ALL.iter().filter(|&&region| region != Region::Reg).map(|region| region.last() as usize + 1).max();
        Self(vec![0; end.unwrap_or(0)])
    }

    pub(crate) fn bytes(&self, address: u32, len: usize) -> &[u8] {
        &self.0[address as usize..][..len]
    }

    pub(super) fn bytes_mut(&mut self, address: u32, len: usize) -> &mut [u8] {
        &mut self.0[address as usize..][..len]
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

    /// What was restored from flash may have no NUL.
    pub(crate) fn text(&self, address: u32) -> &[u8] {
        let slot = self.bytes(address, Region::Str.item_size() as usize - 1);
        slot.split(|&byte| byte == 0).next().unwrap_or(slot)
    }

    /// Writes one value to `count` adjacent variables.
    pub(super) fn fill(&mut self, address: u32, count: u16, value: Value<'_>) {
        let size = Region::of(address).map_or(1, Region::item_size) as usize;
        for at in (address..).step_by(size).take(count.into()) {
            match value {
                Value::Text(text) => self.write(at, &[text.as_bytes(), &[0]].concat()),
                number => self.set_numbers(at, size, number.as_number()),
            }
        }
    }

    pub(crate) fn set_value(&mut self, address: u32, value: Value<'_>) {
        self.fill(address, 1, value);
    }
}
