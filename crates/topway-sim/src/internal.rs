//! For the command line and the Python package, which are released in step with this crate. Not public API.

use crate::{EditEvents, Simulator};
use std::time::Duration;
use topway_text::variables::{Found, Source};

#[cfg(feature = "screen")]
pub use crate::screen::ScreenInternals;

pub const EDIT_EVENTS: [(&str, EditEvents); 3] =
    [("reporting", EditEvents::Reporting), ("always", EditEvents::Always), ("never", EditEvents::Never)];

/// Access to variables whose kind is known only at run time.
pub trait SimulatorInternals {
    /// Presets a variable or a register.
    fn preset(&self, assignment: &topway_text::Assignment) -> Result<(), String>;
    /// The first `most` variables, graphs and registers that have been written since the last boot, with their lengths.
    fn written_variables(&self, most: usize) -> Vec<(u32, u32)>;
    /// Lets time pass on the virtual clock, but only while the module boots.
    fn pass_boot_time(&self, time: Duration);
    /// A variable or a register.
    fn peek(&self, source: Source) -> Found;
}

impl SimulatorInternals for Simulator {
    fn preset(&self, assignment: &topway_text::Assignment) -> Result<(), String> {
        self.change(|world| {
            let module = &mut world.module;
            assignment.change().into_iter().for_each(|it| module.memory.set_value(it.address().get(), it.value()));
            assignment.reg_write().map_or(Ok(()), |write| module.preset_register(write.address().get(), write.value()))
        })
    }

    fn written_variables(&self, most: usize) -> Vec<(u32, u32)> {
        let module = &self.lock().module;
        let singles = module.memory.written().chain(module.written_registers()).map(|address| (address, 1));
        singles.chain(module.memory.written_graphs()).take(most).collect()
    }

    fn pass_boot_time(&self, time: Duration) {
        self.change(|world| {
            if let Some(end) = world.module.boots_at().filter(|_| !world.has_real_clock()) {
                world.run_until(end.min(world.now.saturating_add(time)));
            }
        });
    }

    fn peek(&self, source: Source) -> Found {
        let module = &self.lock().module;
        match source {
            Source::Text(at) => Found::Text(module.memory.text(at.get()).to_vec()),
            Source::Register(at) => Found::Number(module.read_register(at.get()).into()),
            Source::Number(at) => Found::Number(module.memory.number(at.get(), at.region().item_size() as usize)),
        }
    }
}
