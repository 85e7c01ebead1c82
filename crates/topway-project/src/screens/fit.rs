//! Warnings about writes that the protocol allows, but that do not fit the project.

use super::{Element, Kind};
use crate::Project;
use topway::Region;

impl Project {
    /// A variable's name and address, for a message.
    pub(crate) fn label_of(&self, address: u32) -> String {
        let name = self.variables.iter().find(|it| it.address == address).and_then(|it| it.name.as_deref());
        name.map_or_else(|| format!("{address:#08X}"), |name| format!("{name:.80} ({address:#08X})"))
    }

    pub(crate) fn text_misfit(&self, first: u32, count: u16, len: usize) -> Option<String> {
        let written = first..first + u32::from(count) * Region::Str.item_size();
        let room = |(page, element): (u16, &Element)| match element.kind {
            Kind::String { max_length: room @ 1.., .. } => {
                Some((room, page, element.id, element.address.filter(|address| written.contains(address))?))
            }
            _ => None,
        };
        let (room, page, id, address) = self.screens.all_elements().filter_map(room).min()?;
        let name = self.label_of(address);
        (len > room as usize)
            .then(|| format!("the text for {name} has {len} bytes, but string {id} on page {page} shows only {room}"))
    }

    pub(crate) fn graph_misfit(&self, first: u32, count: u32) -> Option<String> {
        let point_size = u64::from(Region::G16.item_size());
        let arrays = self.variables.iter().filter(|it| it.region == Region::G16 && it.address <= first);
        let array = arrays.max_by_key(|it| it.address)?;
        let (length, skipped) = (u64::from(array.length?), u64::from(first - array.address) / point_size);
        let (name, end) = (self.label_of(array.address), skipped + u64::from(count));
        (end > length).then(|| format!("the write ends at point {end} of {name}, but that array has only {length}"))
    }
}
