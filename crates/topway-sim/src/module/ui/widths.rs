//! Lists a number or a text that is too wide for its element. Each value is checked as soon as it is on the screen.

use crate::module::Module;
use topway_project::internal::{Element, ProjectInternals};
use topway_screen::is_enabled;
use topway_text::printable;

impl Module {
    /// Checks the elements whose variables have been written since the last call.
    pub(in crate::module) fn check_widths(&mut self) {
        let Some(changed) = self.memory.changed.take() else { return };
        let has_changed = |it: &Element| [it.address, it.enable].iter().flatten().any(|at| changed.contains(at));
        self.check_widths_on(self.panel.page, has_changed);
        if let Some((popup, ..)) = self.front_page().filter(|front| front.0 != self.panel.page) {
            self.check_widths_on(popup, has_changed);
        }
    }

    pub(super) fn check_widths_on(&mut self, page: u16, is_chosen: impl Fn(&Element) -> bool) {
        let Some(ui) = &self.ui else { return };
        for element in ui.project.screens().elements(page).iter().filter(|it| is_chosen(it)) {
            let Some(address) = element.address.filter(|_| is_enabled(element, self)) else { continue };
            let Some(text) = ui.ruler.borrow_mut().cut_text(element, self) else { continue };
            let (name, kind, id) = (ui.project.name_of(address), element.kind.name(), element.id);
            let cause = format!("cuts off {name}: it is too wide for {kind} {id} on page {page}");
            self.log.problem_with(cause, vec![format!("text  {}", printable(&text))]);
        }
    }
}
