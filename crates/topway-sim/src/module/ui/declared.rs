//! The addresses that a project declares. A write to any other shows nothing, as after a variable has moved.

use std::collections::BTreeMap;
use topway::internal::MARKER_ADDRESS;
use topway::{Command, Region};
use topway_project::Project;
use topway_project::internal::ProjectInternals;

/// The first address of each variable or array, and the address after it.
pub(super) struct Declared(BTreeMap<u32, u32>);

impl Declared {
    pub(super) fn by(project: &Project) -> Self {
        let spans = project.variables.iter().map(|it| {
            let length = it.length.unwrap_or(if it.region == Region::G16 { u32::MAX } else { 1 });
            (
                it.address,
                it.address.saturating_add(length.saturating_mul(it.region.item_size())).min(it.region.last() + 1),
            )
        });
        let markers = [MARKER_ADDRESS, project.marker()].map(|address| (address, address + 1));
        // A project with no variables at all says nothing about them.
        Self(if project.variables.is_empty() {
            [(0, u32::MAX)].into()
        } else {
            markers.into_iter().chain(spans).collect()
        })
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
            _ => return None,
        };
        let mut written = (first..).step_by(Region::of(first)?.item_size() as usize).take(count);
        written.find(|address| self.0.range(..=address).next_back().is_none_or(|(_, end)| end <= address))
    }
}
