//! A virtual module that runs a project, and its screenshots.

use crate::codec::Codec;
use crate::convert::{self, integer, setting};
use crate::errors::{Error, refused, refused_field};
use crate::project::Project;
use crate::simulator::Simulator;
use pyo3::exceptions::PyAssertionError;
use pyo3::prelude::*;
use std::path::PathBuf;
use std::time::Duration;
use topway_sim::internal::{EDIT_EVENTS, ScreenInternals};
use topway_sim::{Clock, Options, ScreenError};
use topway_text::variables::Source;
use topway_text::{Refusal, Style};

const CLOCKS: [(&str, Clock); 2] = [("virtual", Clock::Virtual), ("real", Clock::Real)];

#[pyclass(frozen)]
pub struct Screen {
    screen: topway_sim::Screen,
    #[pyo3(get)]
    module: Py<Simulator>,
}

fn point(x: &Bound<'_, PyAny>, y: &Bound<'_, PyAny>) -> PyResult<(u16, u16)> {
    Ok((integer("x", x)?, integer("y", y)?))
}

fn not_done(error: ScreenError) -> PyErr {
    refused(Refusal::new(error.to_string()))
}

#[pymethods]
impl Screen {
    #[new]
    fn new(
        project: &Bound<'_, Project>,
        codec: Codec,
        acks: bool,
        flash_file: Option<PathBuf>,
        usr_bin: &[u8],
        edit_events: &str,
        clock: &str,
    ) -> PyResult<Self> {
        let (py, project, mut options) = (project.py(), project.get(), Options::default());
        (options.dialect, options.acks) = (codec.dialect, acks);
        (options.flash_file, options.usr_bin) = (flash_file, usr_bin.to_vec());
        options.codepage = codec.style.codepage.unwrap_or(options.codepage);
        options.edit_events = setting("edit_events", edit_events, EDIT_EVENTS.into_iter())?;
        options.clock = setting("clock", clock, CLOCKS.into_iter())?;
        let screen = topway_sim::Screen::new(&project.project, options).and_then(|it| it.require_pages().map(|()| it));
        let screen = screen.map_err(|error| Error::new_err(error.to_string()))?;
        let style = Style { names: project.names.clone(), ..codec.style };
        Ok(Self { module: Py::new(py, Simulator::around(screen.module().clone(), style))?, screen })
    }

    fn show_page(&self, page: &Bound<'_, PyAny>) -> PyResult<()> {
        self.screen.show_page(convert::page(page, &self.module.get().style.get().names)?).map_err(not_done)
    }

    fn advance(&self, py: Python<'_>, seconds: f64) -> PyResult<()> {
        const A_YEAR: f64 = 366.0 * 24.0 * 3600.0;
        let time = Duration::try_from_secs_f64(seconds).ok().filter(|_| seconds <= A_YEAR);
        let time =
            time.ok_or_else(|| refused_field("seconds", format!("{seconds} is not allowed (0 seconds to one year)")))?;
        py.detach(|| self.screen.advance(time));
        Ok(())
    }

    fn tap(&self, x: &Bound<'_, PyAny>, y: &Bound<'_, PyAny>) -> PyResult<()> {
        point(x, y).and_then(|(x, y)| self.screen.tap(x, y).map_err(not_done))
    }

    fn tap_key(&self, key: &Bound<'_, PyAny>) -> PyResult<()> {
        let id = match key.extract::<String>() {
            Ok(constant) => self.screen.id_of_key(&constant).map_err(not_done)?,
            Err(_) => integer("key", key)?,
        };
        self.screen.tap_key(id).map_err(not_done)
    }

    fn problems(&self, py: Python<'_>) -> Vec<(String, Vec<String>, u64)> {
        py.detach(|| self.screen.problems()).into_iter().map(|it| (it.cause, it.details, it.count)).collect()
    }

    fn press(&self, x: &Bound<'_, PyAny>, y: &Bound<'_, PyAny>) -> PyResult<()> {
        point(x, y).and_then(|(x, y)| self.screen.press(x, y).map_err(not_done))
    }

    fn drag(&self, x: &Bound<'_, PyAny>, y: &Bound<'_, PyAny>) -> PyResult<()> {
        point(x, y).and_then(|(x, y)| self.screen.drag(x, y).map_err(not_done))
    }

    fn release(&self) {
        self.screen.release();
    }

    fn text_of(&self, at: &Bound<'_, PyAny>) -> PyResult<Option<String>> {
        let address = convert::address_number(at, &self.module.get().style.get().names)?;
        Source::new(address).map_err(refused)?;
        Ok(self.screen.scene().text_of(address).map(String::from))
    }

    fn text_at(&self, x: &Bound<'_, PyAny>, y: &Bound<'_, PyAny>) -> PyResult<Option<String>> {
        point(x, y).map(|(x, y)| self.screen.text_at(x, y))
    }

    fn screenshot(&self, py: Python<'_>) -> Image {
        Image(py.detach(|| self.screen.screenshot()))
    }
}

/// A picture of the screen.
#[pyclass(frozen, eq, module = "topway")]
#[derive(PartialEq)]
pub struct Image(topway_sim::Image);

#[pymethods]
impl Image {
    /// The width in pixels.
    #[getter]
    fn width(&self) -> u32 {
        self.0.width()
    }

    /// The height in pixels.
    #[getter]
    fn height(&self) -> u32 {
        self.0.height()
    }

    /// The red, green and blue values of one pixel, each from 0 to 255.
    fn pixel(&self, x: &Bound<'_, PyAny>, y: &Bound<'_, PyAny>) -> PyResult<(u8, u8, u8)> {
        let (x, y) = (integer("x", x)?, integer("y", y)?);
        let field = if x < self.width() { "y" } else { "x" };
        let outside =
            || refused_field(field, format!("is outside the picture, which is {}x{}", self.width(), self.height()));
        self.0.pixel(x, y).map(Into::into).ok_or_else(outside)
    }

    /// Writes a PNG file.
    fn save(&self, path: PathBuf) -> PyResult<()> {
        Ok(self.0.save(path)?)
    }

    /// Raises `AssertionError` unless every pixel equals that of the PNG at `path`.
    ///
    /// If they differ, it writes two files beside `path`: `NAME.actual.png` is this picture, and `NAME.diff.png` shows
    /// the differences in red. With the environment variable `TOPWAY_UPDATE_SCREENSHOTS=1`, it saves this picture at
    /// `path` instead of comparing.
    fn compare(&self, path: PathBuf) -> PyResult<()> {
        self.0.compare(path).map_err(|mismatch| PyAssertionError::new_err(mismatch.to_string()))
    }

    fn __repr__(&self) -> String {
        format!("{:?}", self.0)
    }
}
