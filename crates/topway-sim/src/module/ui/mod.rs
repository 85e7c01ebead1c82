//! A module that runs a project: its pages, their jumps and functions, and the finger on the panel.

mod aids;
mod calls;
mod declared;
mod dialogs;
mod outlines;
mod state;
mod touch;
mod widths;

use super::Module;
use declared::Declared;
use dialogs::OpenDialog;
use std::cell::RefCell;
use std::sync::Arc;
use std::time::Duration;
use topway::command::BacklightCtrl;
use topway::{Color, Command, Event};
use topway_project::Project;
use topway_project::internal::ProjectInternals;
use topway_project::internal::{Element, Kind, Popup, Rect, Screens};
use topway_screen::{Ruler, Scene};
use touch::Finger;

pub(crate) struct Ui {
    project: Arc<Project>,
    declared: Declared,
    /// In a cell, because it fills its cache of fonts while it reads the module.
    ruler: RefCell<Ruler>,
    screen: Rect,
    entered_at: Duration,
    touched_at: Duration,
    /// The screen saver counts from here.
    idle_since: Duration,
    overlay: Option<Overlay>,
    finger: Option<Finger>,
    has_caps_lock: bool,
    /// What stays on the screen while refresh is suspended.
    frozen: Option<Scene>,
}

/// What is shown over the page. It gets all touches.
enum Overlay {
    /// A pop-up, and the key that opened it. That key's variable receives the entry.
    Popup(Popup, Element),
    Dialog(OpenDialog),
}

impl Ui {
    pub(crate) fn new(project: Arc<Project>, ruler: Ruler, screen: Rect, now: Duration) -> Self {
        Self {
            declared: Declared::by(&project),
            project,
            ruler: ruler.into(),
            screen,
            entered_at: now,
            touched_at: now,
            idle_since: now,
            overlay: None,
            finger: None,
            has_caps_lock: false,
            frozen: None,
        }
    }
}

fn start_page(screens: &Screens) -> u16 {
    screens.header.and_then(|header| header.start_page).or(screens.pages.keys().next().copied()).unwrap_or(0)
}

impl Module {
    fn screens(&self) -> Arc<Screens> {
        self.ui.as_ref().map(|ui| Arc::clone(ui.project.screens())).unwrap_or_default()
    }

    /// Does what a module does at power-on.
    pub(crate) fn start_project(&mut self) {
        let (screens, start) = (self.screens(), self.boots_at.unwrap_or(self.now));
        let Some(old) = self.ui.take() else { return };
        self.ui = Some(Ui::new(old.project, old.ruler.into_inner(), old.screen, start));
        self.give_first_values(&screens);
        if !screens.pages.is_empty() {
            let stated = screens.header.and_then(|header| u8::try_from(header.backlight).ok());
            let level = stated.filter(|&level| BacklightCtrl::new(level).is_ok());
            self.panel.set_backlight(level.unwrap_or_else(topway_screen::full_backlight));
        }
        self.enter_page(start_page(&screens));
    }

    /// Goes on with another version of the project. The values stay, and the page too if it still exists.
    pub(crate) fn replace_project(&mut self, project: Arc<Project>, ruler: Ruler, screen: Rect) {
        let (screens, page) = (Arc::clone(project.screens()), self.panel.page);
        // The host must still get the release of a key that is held.
        self.cancel_touch();
        let Some(old) = self.ui.replace(Ui::new(project, ruler, screen, self.boots_at.unwrap_or(self.now))) else {
            return;
        };
        self.give_first_values(&screens);
        match screens.pages.contains_key(&page) || screens.pages.is_empty() {
            true => self.check_widths_on(page, |_| true),
            false => self.enter_page(start_page(&screens)),
        }
        let frozen = old.frozen.and_then(|_| self.scene());
        if let Some(ui) = &mut self.ui {
            (ui.frozen, ui.has_caps_lock) = (frozen, old.has_caps_lock);
        }
    }

    /// For the variables that control an element. They follow the project until something writes them.
    fn give_first_values(&mut self, screens: &Screens) {
        let mut values = Vec::new();
        for (_, element) in screens.all_elements() {
            if let Some(style) = element.kind.text_style() {
                let [red, green, blue] = style.color;
                values.push((style.color_from, Color::rgb(red, green, blue).0.into()));
            }
            if let Kind::Animation { animation: Some(animation), chosen_by, .. } = element.kind {
                values.push((chosen_by, animation.into()));
            }
        }
        values.extend(screens.all_elements().map(|(_, element)| (element.enable, 1)));
        let values = values.into_iter().filter_map(|(address, value)| Some((address?, value)));
        values.for_each(|(address, value)| self.memory.set_first_value(address, value));
    }

    pub(crate) fn enter_page(&mut self, page: u16) {
        let (screens, now) = (self.screens(), self.boots_at.unwrap_or(self.now));
        let Some(ui) = &mut self.ui else { return };
        (self.panel.page, ui.entered_at, ui.overlay) = (page, now, None);
        ui.finger.iter_mut().for_each(Finger::lose_target);
        match screens.pages.get(&page) {
            Some(layout) => layout.functions.iter().for_each(|it| _ = self.edit(&it.call, it.address)),
            None if screens.pages.is_empty() => {}
            None => self.log.problem(format_args!("shows nothing: the project has no page {page}")),
        }
        self.memory.changed = None;
        self.check_widths_on(page, |_| true);
    }

    /// Updates the screen after a command has been carried out.
    pub(super) fn show_effect(&mut self, command: &Command<'_>) {
        let frozen = matches!(command, Command::SuspendVpRefresh(set) if set.suspend()).then(|| self.scene()).flatten();
        let Some(ui) = &mut self.ui else { return };
        if let Some(misfit) = ui.project.misfit(command) {
            self.log.problem(format_args!("warns: {misfit}"));
        }
        if let Some(address) = ui.declared.lacks(command) {
            self.log.problem(format_args!("gets a write to {address:#08X}, but the project has no variable there"));
        }
        match command {
            Command::DispPage(show) => self.enter_page(show.page()),
            Command::SelProject(_) => self.start_project(),
            Command::ScreenSaver(_) => ui.idle_since = self.now,
            Command::SuspendVpRefresh(_) => ui.frozen = frozen,
            _ => {}
        }
    }

    fn timed_jump(&self) -> Option<(Duration, u16)> {
        let ui = self.ui.as_ref()?;
        let jump = ui.project.screens().pages.get(&self.panel.page)?.jump?;
        Some((ui.entered_at.max(ui.touched_at).saturating_add(Duration::from_secs(jump.seconds.into())), jump.page))
    }

    pub(super) fn next_jump(&self) -> Option<Duration> {
        self.timed_jump().map(|(due, _)| due)
    }

    pub(super) fn jump_if_due(&mut self) {
        if let Some((_, page)) = self.timed_jump().filter(|&(due, _)| due <= self.now) {
            self.jump(page);
        }
    }

    fn jump(&mut self, page: u16) {
        self.log.remark(format_args!("goes to page {page}"));
        self.enter_page(page);
    }

    /// The page that takes touches, the part of it that shows, and how far that is moved.
    fn front_page(&self) -> Option<(u16, Rect, (i32, i32))> {
        let ui = self.ui.as_ref()?;
        match &ui.overlay {
            None => Some((self.panel.page, ui.screen, (0, 0))),
            Some(Overlay::Popup(popup, _)) => Some((popup.page, popup.area, popup.offset())),
            Some(Overlay::Dialog(_)) => None,
        }
    }

    fn report<'a>(&mut self, event: impl Into<Event<'a>>) {
        let event = event.into();
        if let Err(error) = self.inject(event) {
            self.log.remark(format_args!("does not send {}: {error}", event.name()));
        }
    }

    /// What is on the screen now.
    pub(crate) fn scene(&self) -> Option<Scene> {
        let (ui, panel) = (self.ui.as_ref()?, &self.panel);
        let idle_seconds = self.now.saturating_sub(ui.idle_since).as_secs();
        let is_saving = panel.saver_timeout != 0 && idle_seconds >= panel.saver_timeout.into();
        let backlight = if is_saving { panel.saver_backlight } else { panel.backlight };
        let layers = match &ui.overlay {
            None => (panel.page, None, None),
            Some(Overlay::Popup(popup, _)) => (panel.page, Some(*popup), None),
            Some(Overlay::Dialog(dialog)) => {
                (panel.page, None, Some(dialog.look(self, ui.finger.as_ref().and_then(Finger::button))))
            }
        };
        let mut scene = match &ui.frozen {
            _ if self.boots_at.is_some() => Scene::dark(panel.page),
            Some(frozen) => frozen.clone(),
            None => Scene::compose(ui.project.screens(), ui.screen, self, layers),
        };
        scene.backlight = backlight;
        Some(scene)
    }
}
