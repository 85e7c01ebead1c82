//! One finger: what it lands on, what is reported, and what happens when it lifts.

use super::Overlay;
use super::calls::BUFFER;
use super::dialogs::OpenDialog;
use crate::module::Module;
use topway::event::{KeyDown, KeyRelease, TouchDown, TouchRelease};
use topway::{Event, TouchReport};
use topway_project::internal::ProjectInternals;
use topway_project::internal::{Element, Kind, Rect, Report, key_identifier};
use topway_screen::{Pressing, dial, is_enabled};

type Point = (i32, i32);

pub(super) struct Finger {
    at: (u16, u16),
    /// What it landed on, and where that is on the screen.
    target: Option<(Target, Rect)>,
    /// Sent when it lifts, even if the page has changed by then.
    key_release: Option<KeyRelease>,
}

#[derive(Clone, Copy, PartialEq)]
enum Target {
    Element(Pressing),
    Button(&'static str),
}

fn point((x, y): (u16, u16)) -> Point {
    (x.into(), y.into())
}

impl Finger {
    /// Its target, unless it has slid off.
    fn held(&self) -> Option<Target> {
        self.target.filter(|(_, rect)| rect.contains(point(self.at))).map(|(target, _)| target)
    }

    pub(super) fn key(&self) -> Option<Pressing> {
        if let Target::Element(key) = self.held()? { Some(key) } else { None }
    }

    pub(super) fn button(&self) -> Option<&'static str> {
        if let Target::Button(caption) = self.held()? { Some(caption) } else { None }
    }

    pub(super) fn lose_target(&mut self) {
        self.target = None;
    }
}

fn takes_touch(element: &Element, rect: Rect, at: Point) -> bool {
    let (right, down) = (at.0 - rect.center().0, at.1 - rect.center().1);
    let square = |length: i32| i64::from(length).pow(2);
    rect.contains(at)
        && match element.kind {
            Kind::TouchKey(_) => true,
            Kind::RingSlider { radii: (inner, outer), .. } => {
                (square(inner)..=square(outer)).contains(&(square(right) + square(down)))
            }
            _ => false,
        }
}

impl Module {
    /// The page that takes touches, the part of it that shows, and how far that is moved.
    pub(super) fn front_page(&self) -> Option<(u16, Rect, Point)> {
        let ui = self.ui.as_ref()?;
        match &ui.overlay {
            None => Some((self.panel.page, ui.screen, (0, 0))),
            Some(Overlay::Popup(popup, _)) => Some((popup.page, popup.area, popup.offset())),
            Some(Overlay::Dialog(_)) => None,
        }
    }

    fn target_at(&self, at: Point) -> Option<(Target, Rect)> {
        let ui = self.ui.as_ref()?;
        if let Some(Overlay::Dialog(dialog)) = &ui.overlay {
            let (rect, caption) = dialog.look(self, None).buttons(ui.screen).find(|(rect, _)| rect.contains(at))?;
            return Some((Target::Button(caption), rect));
        }
        let (page, _, offset) = self.front_page().filter(|&(_, area, offset)| area.moved(offset).contains(at))?;
        let mut elements = ui.project.screens().elements(page).iter().enumerate();
        let (index, element) =
            elements.rfind(|(_, it)| is_enabled(it, self) && takes_touch(it, it.rect.moved(offset), at))?;
        Some((Target::Element(Pressing { page, index }), element.rect.moved(offset)))
    }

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

    /// Restarts the page's timed jump and the screen saver.
    fn note_use(&mut self) {
        if let Some(ui) = &mut self.ui {
            (ui.touched_at, ui.idle_since) = (self.now, self.now);
        }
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
        let pages = self.ui.iter().flat_map(|ui| &ui.project.pages);
        let id = constant.rsplit('_').next().and_then(|id| id.parse().ok());
        let found =
            id.and_then(|id| Some((pages.into_iter().find(|page| key_identifier(page, id) == constant)?.id, id)));
        let (page, id) = found.ok_or_else(|| format!("the project has no key `{constant:.60}`"))?;
        match self.front_page() {
            Some((front, ..)) if front != page => {
                Err(format!("{constant} is on page {page}, but page {front} is shown"))
            }
            _ => Ok(id),
        }
    }

    /// Notes that the panel is in use, and returns the element that the finger landed on.
    fn note_touch(&mut self, finger: &Finger) -> Option<(u16, Element, Rect)> {
        self.note_use();
        let ui = self.ui.as_ref()?;
        let (Target::Element(Pressing { page, index }), rect) = finger.target? else { return None };
        Some((page, ui.project.screens().elements(page).get(index)?.clone(), rect))
    }

    pub(super) fn report<'a>(&mut self, event: impl Into<Event<'a>>) {
        let event = event.into();
        if let Err(error) = self.inject(event) {
            self.log.remark(format_args!("does not send {}: {error}", event.name()));
        }
    }

    pub(crate) fn press(&mut self, (x, y): (u16, u16)) {
        self.release();
        if let Some(why) = self.why_no_touch() {
            return self.log.remark(format_args!("ignores a touch: {why}"));
        }
        if self.panel.touch_report == Some(TouchReport::Down) {
            self.report(TouchDown { x, y });
        }
        let mut finger = Finger { at: (x, y), target: self.target_at(point((x, y))), key_release: None };
        if let Some((page, Element { id, kind: Kind::TouchKey(touched), .. }, _)) = self.note_touch(&finger) {
            match u8::try_from(id) {
                Ok(key) => {
                    touched.report.on_press.then(|| self.report(KeyDown { page, key }));
                    finger.key_release = touched.report.on_release.then_some(KeyRelease { page, key });
                }
                Err(_) => self
                    .log
                    .problem(format_args!("does not report key {id}: the id does not fit the one byte of an event")),
            }
        }
        let Some(ui) = &mut self.ui else { return };
        ui.overlay.take_if(|overlay| {
            matches!(overlay, Overlay::Popup(popup, _) if !popup.area.moved(popup.offset()).contains(point((x, y))))
        });
        ui.finger = Some(finger);
        self.drag((x, y));
    }

    pub(crate) fn drag(&mut self, to: (u16, u16)) {
        let Some(mut finger) = self.ui.as_mut().and_then(|ui| ui.finger.take()) else { return };
        finger.at = to;
        if let Some((_, element, rect)) = self.note_touch(&finger).filter(|_| self.why_no_touch().is_none())
            && let (Kind::RingSlider { dial, report, .. }, Some(address)) = (element.kind, element.address)
        {
            let (x, y) = point(to);
            self.move_slider(address, dial::value_at(dial, (x - rect.center().0, y - rect.center().1)), report);
        }
        if let Some(ui) = &mut self.ui {
            ui.finger = Some(finger);
        }
    }

    fn move_slider(&mut self, address: u32, value: i64, report: Report) {
        let old = self.memory.number_at(address);
        self.memory.set_number_at(Some(address), value);
        if self.memory.number_at(address) != old {
            self.report_edit(address, report);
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

    /// Lifts the finger as if it had slid off its key: the release is reported, but the key does nothing.
    pub(crate) fn cancel_touch(&mut self) {
        self.ui.iter_mut().flat_map(|ui| &mut ui.finger).for_each(Finger::lose_target);
        self.release();
    }

    /// Runs a key's call, and then jumps.
    fn use_key(&mut self, element: &Element) {
        let Some(key) = element.kind.key() else { return };
        let dialog = key.call.as_ref().and_then(|call| OpenDialog::of_call(&call.plain_text(), call, element, self));
        let overlay = key.popup.map(|popup| Overlay::Popup(popup, element.clone())).or(dialog.map(Overlay::Dialog));
        if let Some(call) = key.call.as_ref().filter(|_| overlay.is_none()) {
            self.run_call(call, element.address, key.report);
        }
        // An entry that was given up must not start the next one.
        if key.popup.is_some() && key.call.is_some() && element.address.is_some_and(|address| address != BUFFER) {
            self.memory.set_text(BUFFER, b"");
        }
        key.target_page.into_iter().for_each(|page| self.jump(page));
        if let Some(ui) = self.ui.as_mut().filter(|_| overlay.is_some()) {
            ui.overlay = overlay;
        }
    }

    pub(crate) fn release(&mut self) {
        let finger = self.ui.as_mut().and_then(|ui| ui.finger.take());
        let Some(finger) = finger.filter(|_| self.why_no_touch().is_none()) else { return };
        if self.panel.touch_report == Some(TouchReport::Release) {
            self.report(TouchRelease { x: finger.at.0, y: finger.at.1 });
        }
        finger.key_release.into_iter().for_each(|event| self.report(event));
        match (finger.held(), self.note_touch(&finger)) {
            (Some(Target::Button(caption)), _) => self.use_dialog_button(caption),
            (Some(_), Some((_, element, _))) => self.use_key(&element),
            _ => {}
        }
    }
}
