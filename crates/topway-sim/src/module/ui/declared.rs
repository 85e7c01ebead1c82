//! The addresses that a project declares. A write to any other shows nothing, as after a variable has moved.

use std::ops::Range;
use topway::internal::MARKER_ADDRESS;
use topway::{Command, Region};
use topway_project::internal::ProjectInternals;
use topway_project::{Project, Variable};
use topway_text::Names;

/// The addresses of the variables and arrays, in order. No two ranges overlap. It is empty if the project lists no
/// variable, and so says nothing about them.
pub(super) struct Declared(Vec<Range<u32>>);

fn addresses_of(variable: &Variable) -> Range<u32> {
    let Variable { address, region, length, .. } = *variable;
    // A bitmap's padding is not known, so it may reach as far as a graph that has no length.
    let length = length.unwrap_or(if matches!(region, Region::G16 | Region::Bp1) { u32::MAX } else { 1 });
    address..address.saturating_add(length.saturating_mul(region.item_size())).min(region.last() + 1)
}

impl Declared {
    pub(super) fn by(project: &Project) -> Self {
        let mut ranges: Vec<_> = project.variables.iter().map(addresses_of).collect();
        if !ranges.is_empty() {
            ranges.extend([MARKER_ADDRESS, project.marker()].map(|address| address..address + 1));
        }
        ranges.sort_by_key(|range| range.start);
        ranges.dedup_by(|later, earlier| {
            let overlaps = later.start < earlier.end;
            earlier.end = earlier.end.max(if overlaps { later.end } else { 0 });
            overlaps
        });
        Self(ranges)
    }

    fn has(&self, address: u32) -> bool {
        let next = self.0.get(self.0.partition_point(|range| range.end <= address));
        self.0.is_empty() || next.is_some_and(|range| range.contains(&address)) || Names::is_system(address)
    }

    /// The first address that `command` writes and the project lacks.
    pub(super) fn lacks(&self, command: &Command<'_>) -> Option<u32> {
        let (first, count) = match command {
            Command::StrWrite(it) => (it.address().get(), 1),
            Command::N16Write(it) => (it.address().get(), 1),
            Command::N32Write(it) => (it.address().get(), 1),
            Command::N64Write(it) => (it.address().get(), 1),
            Command::StrFill(it) => (it.address().get(), it.count().into()),
            Command::N16Fill(it) => (it.address().get(), it.count().into()),
            Command::N32Fill(it) => (it.address().get(), it.count().into()),
            Command::N64Fill(it) => (it.address().get(), it.count().into()),
            Command::SuccessiveWrite(it) => (it.address().get(), it.values().len()),
            // Points past the end of an array have their own warning.
            Command::G16Write(it) => (it.address().get(), 1),
            Command::G16WriteRotate(it) => (it.address().get(), 1),
            Command::Bp1Write(it) => (it.address().get(), 1),
            Command::Bp1WriteCompress(it) => (it.address().get(), 1),
            _ => return None,
        };
        let mut written = (first..).step_by(Region::of(first)?.item_size() as usize).take(count);
        written.find(|&address| !self.has(address))
    }
}
