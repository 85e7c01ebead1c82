//! A virtual module that runs a project, with methods to touch it and to see its screen.

use crate::module::{Module, Problem, Problems, Ui};
use crate::world::World;
use crate::{Options, Simulator};
use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use topway::{Acks, Address, Dialect, Space};
use topway_project::Project;
use topway_project::internal::ProjectInternals;
use topway_screen::{Image, Outline, Painter, Ruler, Scene};
use topway_text::{Names, printable};

/// A virtual module that runs an editor project: it draws the pages, and reacts to touch. It needs the feature `screen`.
///
/// A clone is another handle to the same module, and may be used from any thread.
///
/// ```no_run
/// use topway::{Config, Display, N16Address};
///
/// const SET_POINT: N16Address = N16Address::at::<0x08_0002>();
///
/// let screen = topway_sim::Screen::open("ui")?;
/// let mut display = Display::new(screen.module().port(), Config::new());
/// display.set(SET_POINT, 215)?;
/// assert_eq!(screen.text_of(SET_POINT).as_deref(), Some("21.5"));
/// screen.screenshot().compare("tests/warm.png")?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Screen {
    module: Simulator,
    loaded: Arc<Mutex<Loaded>>,
}

/// Lock it before the module, or alone.
struct Loaded {
    project: Arc<Project>,
    painter: Painter,
    /// What is wrong with the files. Unlike the module's problems, these end with this version of the project.
    problems: Problems,
}

impl Loaded {
    fn of(project: Project) -> (Self, Ruler) {
        let (painter, (ruler, of_fonts)) =
            (Painter::new(Arc::clone(project.screens())), Ruler::new(Arc::clone(project.screens())));
        let warnings = [&project.warnings[..], &of_fonts].concat();
        let mut loaded = Self { project: Arc::new(project), painter, problems: Problems::default() };
        warnings.iter().for_each(|warning| loaded.list(&format!("warns: {warning}")));
        (loaded, ruler)
    }

    fn list(&mut self, what_it_does: &str) {
        let cause = printable(&format!("the module {what_it_does}"));
        if self.problems.0.iter().all(|known| known.cause != cause) {
            self.problems.add(cause, Vec::new());
        }
    }
}

impl Screen {
    /// Runs the project at `path`, with its framing and ack setting, on the virtual clock.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ScreenError> {
        let project = Project::open(path).map_err(ScreenError::of)?;
        let options = Options {
            dialect: project.framing.map(Dialect::from).unwrap_or_default(),
            acks: project.acks != Some(Acks::Off),
            ..Options::default()
        };
        let screen = Self::new(&project, options)?;
        screen.require_pages().map(|()| screen)
    }

    /// Runs `project` with settings of your choice. It takes none from the project's `Config.ini`.
    pub fn new(project: &Project, options: Options) -> Result<Self, ScreenError> {
        let (module, (loaded, ruler)) =
            (Simulator::new(options).map_err(ScreenError::of)?, Loaded::of(project.clone()));
        module.change(|world| {
            world.module.ui = Some(Ui::new(Arc::clone(&loaded.project), ruler, loaded.painter.screen(), world.now));
            world.module.start_project();
        });
        Ok(Self { module, loaded: Arc::new(loaded.into()) })
    }

    /// The module, for its port, its variables and its log.
    pub fn module(&self) -> &Simulator {
        &self.module
    }

    /// The page that is shown.
    pub fn page(&self) -> u16 {
        self.module.lock().module.panel.page
    }

    /// Goes to a page, as a key would.
    pub fn show_page(&self, page: u16) -> Result<(), ScreenError> {
        if !self.project().pages.iter().any(|it| it.id == page) {
            return Err(ScreenError(format!("the project has no page {page}")));
        }
        self.module.change(|world| world.module.enter_page(page));
        Ok(())
    }

    /// Skips ahead in time without waiting, on either clock. Timed page jumps, timers and animations follow.
    pub fn advance(&self, time: Duration) {
        self.module.change(|world| world.skip(time));
    }

    /// Presses a point and releases it. It fails only if the point is outside the screen.
    pub fn tap(&self, x: u16, y: u16) -> Result<(), ScreenError> {
        self.touch(x, y, |module, at| {
            module.press(at);
            module.release();
        })
    }

    /// Taps a key of the page, or of the pop-up over it. It fails if a finger could not reach that key.
    pub fn tap_key(&self, id: u8) -> Result<(), ScreenError> {
        let (x, y) = self.place_of_key(id)?;
        self.tap(x, y)
    }

    /// Puts a finger on a point, and holds it there.
    pub fn press(&self, x: u16, y: u16) -> Result<(), ScreenError> {
        self.touch(x, y, Module::press)
    }

    /// Slides the finger to another point.
    pub fn drag(&self, x: u16, y: u16) -> Result<(), ScreenError> {
        self.touch(x, y, Module::drag)
    }

    /// Lifts the finger.
    pub fn release(&self) {
        self.module.change(|world| world.module.release());
    }

    /// The text of the element that shows a variable, or `None` if no such element is on the screen.
    pub fn text_of<S: Space>(&self, variable: Address<S>) -> Option<String> {
        self.scene().text_of(variable.get()).map(String::from)
    }

    /// The text of the element at a point, such as a clock or a static text.
    pub fn text_at(&self, x: u16, y: u16) -> Option<String> {
        self.scene().text_at((x.into(), y.into())).map(String::from)
    }

    /// A picture of the screen. If one of the project's pictures cannot be read, the module's log names it.
    pub fn screenshot(&self) -> Image {
        self.paint(&self.scene())
    }

    /// The mistakes that the module has noticed: those in the project's files, and then the others in the order in which
    /// each first happened. The list is bounded.
    pub fn problems(&self) -> Vec<Problem> {
        // Only drawing finds a picture that cannot be read.
        self.screenshot();
        self.problems_so_far()
    }

    fn loaded(&self) -> MutexGuard<'_, Loaded> {
        self.loaded.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn touch(&self, x: u16, y: u16, act: impl FnOnce(&mut Module, (u16, u16))) -> Result<(), ScreenError> {
        let (width, height) = self.size();
        if self.require_pages().is_ok() && (x >= width || y >= height) {
            return Err(ScreenError(format!("x={x} y={y} is outside the screen, which is {width}x{height}")));
        }
        self.module.change(|world| act(&mut world.module, (x, y)));
        Ok(())
    }
}

/// What the command line and the Python package need of a [`Screen`].
#[doc(hidden)]
pub trait ScreenInternals {
    /// The width and the height, in pixels.
    fn size(&self) -> (u16, u16);
    /// The project that it runs.
    fn project(&self) -> Arc<Project>;
    /// Goes on with another version of the project.
    fn reload(&self, project: Project);
    /// Like `problems`, without drawing.
    fn problems_so_far(&self) -> Vec<Problem>;
    /// Empties that list.
    fn clear_problems(&self);
    /// Logs a problem with the project's files, and lists it until the next reload.
    fn add_file_problem(&self, what_it_does: &str);
    /// The id of a key of the current page, from its constant.
    fn id_of_key(&self, constant: &str) -> Result<u8, ScreenError>;
    /// Types into an open dialog.
    fn type_key(&self, key: &str);
    /// Fails if the project has no page to draw.
    fn require_pages(&self) -> Result<(), ScreenError>;
    /// A point at which this key of the current page can be touched.
    fn place_of_key(&self, id: u8) -> Result<(u16, u16), ScreenError>;
    /// Moves a slider by a few steps, as arrow keys do in the browser.
    fn nudge_slider(&self, id: u32, steps: i8) -> Result<(), ScreenError>;
    /// Ends a touch, but not as a release.
    fn cancel_touch(&self);
    /// Where the elements of the current page are.
    fn outlines(&self) -> Vec<Outline>;
    /// What is to be drawn now.
    fn scene(&self) -> Scene;
    /// Does not lock the module while it draws, so drawing never delays the line.
    fn paint(&self, scene: &Scene) -> Image;
}

impl ScreenInternals for Screen {
    fn size(&self) -> (u16, u16) {
        let screen = self.loaded().painter.screen();
        (screen.width as u16, screen.height as u16)
    }

    fn project(&self) -> Arc<Project> {
        Arc::clone(&self.loaded().project)
    }

    fn reload(&self, project: Project) {
        let (names, (new, ruler)) = (Names::of(&project), Loaded::of(project));
        let mut loaded = self.loaded();
        *loaded = new;
        self.module.change(|World { module, .. }| {
            module.log.style.names = names;
            module.log.remark("loads the project again");
            loaded.problems.0.iter().for_each(|problem| module.log.comment(&problem.cause));
            module.replace_project(Arc::clone(&loaded.project), ruler, loaded.painter.screen());
        });
    }

    fn problems_so_far(&self) -> Vec<Problem> {
        [&self.loaded().problems.0[..], &self.module.lock().module.log.problems.0].concat()
    }

    fn clear_problems(&self) {
        self.loaded().problems.0.clear();
        self.module.lock().module.log.problems.0.clear();
    }

    fn add_file_problem(&self, what_it_does: &str) {
        self.loaded().list(what_it_does);
        self.module.lock().module.log.remark(printable(what_it_does));
    }

    fn id_of_key(&self, constant: &str) -> Result<u8, ScreenError> {
        self.module.lock().module.id_of_key(constant).map_err(ScreenError)
    }

    fn type_key(&self, key: &str) {
        self.module.change(|world| world.module.type_key(key));
    }

    fn require_pages(&self) -> Result<(), ScreenError> {
        match self.project().screens().pages.is_empty() {
            true => Err(ScreenError(
                "there is no page to draw; the editor saves a project's pages in Resource/Pages".into(),
            )),
            false => Ok(()),
        }
    }

    fn place_of_key(&self, id: u8) -> Result<(u16, u16), ScreenError> {
        self.module.lock().module.place_of_key(id).map_err(ScreenError)
    }

    fn nudge_slider(&self, id: u32, steps: i8) -> Result<(), ScreenError> {
        let moved = self.module.change(|world| world.module.nudge_slider(id, steps));
        moved.ok_or_else(|| ScreenError(format!("slider {id} cannot be touched now")))
    }

    fn cancel_touch(&self) {
        self.module.change(|world| world.module.cancel_touch());
    }

    fn outlines(&self) -> Vec<Outline> {
        self.module.lock().module.outlines()
    }

    fn scene(&self) -> Scene {
        self.module.lock().module.scene().unwrap_or_else(|| Scene::dark(0))
    }

    fn paint(&self, scene: &Scene) -> Image {
        let mut loaded = self.loaded();
        let (image, mut problems) = (loaded.painter.paint(scene), loaded.painter.take_problems());
        problems.retain(|problem| !loaded.project.warnings.iter().any(|warning| warning.starts_with(problem)));
        drop(loaded);
        problems.iter().for_each(|problem| self.add_file_problem(&format!("warns: {problem}")));
        image
    }
}

impl fmt::Debug for Screen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Screen").field("page", &self.page()).finish_non_exhaustive()
    }
}

/// Why a project cannot be run, or a touch cannot be made.
#[derive(Clone, PartialEq, Eq)]
pub struct ScreenError(String);

impl ScreenError {
    fn of(cause: impl fmt::Display) -> Self {
        Self(cause.to_string())
    }
}

impl fmt::Display for ScreenError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// The same as `Display`, since a test shows its error this way.
impl fmt::Debug for ScreenError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for ScreenError {}
