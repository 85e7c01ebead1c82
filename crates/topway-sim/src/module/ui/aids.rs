//! Using the panel without pointing at it: a key by its id or its constant, and a PC's keyboard.

use super::Overlay;
use super::touch::{Point, Target};
use crate::module::Module;
use topway_project::internal::{Element, Kind, key_identifier};
use topway_screen::{Pressing, is_enabled};

impl Module {
    /// A point at which a touch reaches a key, or else why there is none.
    pub(crate) fn place_of_key(&self, id: u8) -> Result<(u16, u16), String> {
        /// If another key covers the middle, this many points across and down are tried.
        const GRID: i32 = 16;
        self.why_no_touch().map_or(Ok(()), |why| Err(format!("key {id} cannot be touched: {why}")))?;
        let (screens, (page, _, offset)) = (self.screens(), self.front_page().ok_or("a dialog covers the keys")?);
        let keys = screens.elements(page).iter().enumerate().filter(|(_, it)| it.kind.key().is_some());
        let Some((index, key)) = keys.clone().find(|(_, key)| key.id == u32::from(id)) else {
            let ids: Vec<_> = keys.map(|(_, key)| key.id.to_string()).collect();
            let known = if ids.is_empty() { "none".to_owned() } else { ids.join(", ") };
            return Err(format!("page {page} has no key {id}; it has {known}"));
        };
        let rect = key.rect.moved(offset);
        let grid = (0..GRID * GRID).map(|step| {
            (
                rect.x + (rect.width - 1) * (step % GRID) / (GRID - 1),
                rect.y + (rect.height - 1) * (step / GRID) / (GRID - 1),
            )
        });
        let reaches =
            |&at: &Point| self.target_at(at).is_some_and(|it| it.0 == Target::Element(Pressing { page, index }));
        let found = [rect.center()].into_iter().chain(grid).find(reaches);
        found.and_then(|(x, y)| u16::try_from(x).ok().zip(u16::try_from(y).ok())).ok_or_else(|| {
            let why =
                if is_enabled(key, self) { "it is covered, or off the screen" } else { "its enable variable is 0" };
            format!("key {id} of page {page} cannot be touched: {why}")
        })
    }

    /// Uses the open dialog, for a person who has a keyboard. `key` is a character, or a browser's name for a key.
    pub(crate) fn type_key(&mut self, key: &str) {
        let Some(Overlay::Dialog(dialog)) = self.ui.as_ref().and_then(|ui| ui.overlay.as_ref()) else { return };
        if let Some(caption) = dialog.button_for(key).filter(|_| self.why_no_touch().is_none()) {
            self.note_use();
            self.use_dialog_button(caption);
        }
    }

    /// The id of the key that has this constant, if that key is on the front page.
    pub(crate) fn id_of_key(&self, constant: &str) -> Result<u8, String> {
        let find = || {
            let (pages, id) = (&self.ui.as_ref()?.project.pages, constant.rsplit('_').next()?.parse().ok()?);
            Some((pages.iter().find(|page| key_identifier(page, id) == constant)?.id, id))
        };
        let (page, id) = find().ok_or_else(|| format!("the project has no key `{constant:.60}`"))?;
        match self.front_page() {
            Some((front, ..)) if front != page => {
                Err(format!("{constant} is on page {page}, but page {front} is shown"))
            }
            _ => Ok(id),
        }
    }

    /// Moves a slider of the front page by hundredths of its range, for a person who has only a keyboard.
    pub(crate) fn nudge_slider(&mut self, id: u32, steps: i8) -> Option<()> {
        let (screens, (page, ..)) = (self.screens(), self.front_page().filter(|_| self.why_no_touch().is_none())?);
        let slider = |it: &Element| match it.kind {
            Kind::RingSlider { dial, report, .. } if it.id == id && is_enabled(it, self) => {
                Some((it.address?, dial.limits, report))
            }
            _ => None,
        };
        let (address, limits, report) = screens.elements(page).iter().find_map(slider)?;
        let step = (limits.max.saturating_sub(limits.min) / 100).max(1).saturating_mul(steps.into());
        let value = match steps {
            ..=-100 => limits.min,
            100.. => limits.max,
            _ => limits.hold(self.memory.number_at(address)?.saturating_add(step)),
        };
        self.note_use();
        self.move_slider(address, value, report);
        Some(())
    }
}
