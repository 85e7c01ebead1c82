//! Without the `screen` feature, a module has no project to run.

use super::Module;
use std::time::Duration;
use topway::Command;

pub(crate) enum Ui {}

impl Module {
    pub(super) fn start_project(&mut self) {}

    pub(super) fn show_effect(&mut self, _: &Command<'_>) {}

    pub(super) fn next_jump(&self) -> Option<Duration> {
        self.ui.as_ref().map(|ui| match *ui {})
    }

    pub(super) fn jump_if_due(&mut self) {}

    pub(super) fn check_widths(&mut self) {}
}
