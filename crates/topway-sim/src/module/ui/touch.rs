//! One finger: what it lands on, what is reported, and what happens when it lifts.

use super::Overlay;
use super::dialogs::OpenDialog;
use crate::module::Module;
use topway::TouchReport;
use topway::event::{KeyDown, KeyRelease, TouchDown, TouchRelease};
use topway_project::internal::ProjectInternals;
use topway_project::internal::{Element, Kind, Rect, Report};
use topway_screen::{Pressing, dial, is_enabled};

pub(super) type Point = (i32, i32);

pub(super) struct Finger {
    at: (u16, u16),
    /// What it landed on, and where that is on the screen.
    target: Option<(Target, Rect)>,
    /// Sent when it lifts, even if the page has changed by then.
    key_release: Option<KeyRelease>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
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
    pub(super) fn target_at(&self, at: Point) -> Option<(Target, Rect)> {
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

    /// Restarts the page's timed jump and the screen saver.
    pub(super) fn note_use(&mut self) {
        if let Some(ui) = &mut self.ui {
            (ui.touched_at, ui.idle_since) = (self.now, self.now);
        }
    }

    /// Notes that the panel is in use, and returns the element that the finger landed on.
    fn note_touch(&mut self, finger: &Finger) -> Option<(u16, Element, Rect)> {
        self.note_use();
        let ui = self.ui.as_ref()?;
        let (Target::Element(Pressing { page, index }), rect) = finger.target? else { return None };
        Some((page, ui.project.screens().elements(page).get(index)?.clone(), rect))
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

    pub(super) fn move_slider(&mut self, address: u32, value: i64, report: Report) {
        let old = self.memory.number_at(address);
        self.memory.set_number_at(address, value);
        if self.memory.number_at(address) != old {
            self.report_edit(address, report);
        }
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
        key.target_page.into_iter().for_each(|page| self.jump(page));
        if let Some(popup) = key.popup {
            self.start_entry(popup.page, element.address);
            self.check_widths_on(popup.page, |_| true);
        }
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
