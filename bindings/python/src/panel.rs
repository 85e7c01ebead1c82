//! The calls of `topway.Panel`.

use crate::codec::{Codec, TextStyle};
use crate::convert::{self, integer, setting};
use crate::declaration::{Declaration, Declared};
use crate::errors::{Error, LinkTimeoutError, forked, port_error, refused, refused_field};
use crate::port::check_signals;
use crate::project::Project;
use crate::simulator::Simulator;
use parking_lot::Mutex;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyString};
use std::collections::{HashMap, HashSet};
use std::fmt::Display;
use std::time::Duration;
use topway::panel::internal::{Engine, Kind, close_panel, watch_state, with_engine};
use topway::panel::{Event, Options, PanelError};
use topway::{Address, Command};
use topway_project::internal::{ProjectInternals, Role};
use topway_text::connection::{FLOWS, PARITIES};
use topway_text::{Input, Message, Side, Style, encode_text, printable};

#[pyclass(frozen)]
pub struct Panel {
    /// A forked child must not touch it: its thread is gone, and its lock may be held for ever.
    panel: Option<topway::panel::Panel>,
    process: u32,
    style: TextStyle,
    roles: HashMap<u32, Role>,
    colors: Mutex<HashSet<u32>>,
}

/// A class name of `topway.panel` or `topway.event`, and its fields.
fn parts<'py>(py: Python<'py>, event: &Event) -> PyResult<Bound<'py, PyAny>> {
    match event {
        Event::KeyDown(it) => ("KeyDown", it.page, it.key).into_bound_py_any(py),
        Event::KeyRelease(it) => ("KeyRelease", it.page, it.key).into_bound_py_any(py),
        Event::Edited { address, .. } => ("Edited", address).into_bound_py_any(py),
        Event::Pressed { address, value, .. } => ("Pressed", address, value).into_bound_py_any(py),
        Event::Offline { reason, .. } => ("Offline", reason).into_bound_py_any(py),
        Event::EventsLost { count, .. } => ("EventsLost", count).into_bound_py_any(py),
        Event::Restarted => ("Restarted",).into_bound_py_any(py),
        _ => ("Online",).into_bound_py_any(py),
    }
}

impl Panel {
    fn usable(&self) -> PyResult<&topway::panel::Panel> {
        self.panel.as_ref().filter(|_| self.process == std::process::id()).ok_or_else(forked)
    }

    fn with<T>(&self, work: impl FnOnce(&mut Engine) -> T) -> PyResult<T> {
        Ok(with_engine(self.usable()?, work))
    }

    fn declare_at(&self, address: u32, declaration: Declaration) -> PyResult<Kind> {
        let Declared { kind, is_color } = declaration.apply(address, self.roles.get(&address).copied())?;
        self.with(|engine| engine.store.replace(address, kind))?.map_err(refused)?;
        _ = if is_color { self.colors.lock().insert(address) } else { self.colors.lock().remove(&address) };
        Ok(kind)
    }

    /// A variable that is new to the panel gets the project's kind, or else the plainest one for its region.
    fn variable(&self, at: &Bound<'_, PyAny>) -> PyResult<(u32, Kind)> {
        let address = self.address_of(at)?;
        let known = self.with(|engine| engine.store.kind_of(address))?;
        Ok((address, known.map_or_else(|| self.declare_at(address, Declaration::default()), Ok)?))
    }

    fn wrong_value(&self, address: u32, why: impl Display) -> PyErr {
        refused_field("value", format!("for {} {why}", convert::described(address, &self.style.get().names)))
    }

    fn wrong_kind(&self, address: u32, why: &str) -> PyErr {
        let name = self.name_at(address).map(|name| format!(" ({})", printable(&name))).unwrap_or_default();
        refused_field("address", format!("{address:#08X}{name} {why}"))
    }

    fn set_text(&self, address: u32, length: usize, value: &Bound<'_, PyAny>) -> PyResult<()> {
        let codepage = self.style.get().codepage;
        let bytes = match convert::input("value", value) {
            Ok(Input::Bytes(bytes)) => bytes,
            // No character takes less than a byte, so the rest would be cut anyway.
            Ok(Input::Str(text)) => {
                encode_text(codepage, &text.chars().take(length).collect::<String>()).map_err(|lacking| {
                    let why = match codepage {
                        Some(page) => format!("which is not in the code page {page}"),
                        None => "which is not ASCII; give the module's code page as `codepage`".into(),
                    };
                    self.wrong_value(address, format!("has {lacking:?}, {why}"))
                })?
            }
            Err(_) if value.is_instance_of::<PyString>() => {
                return Err(self.wrong_value(address, "is not valid Unicode"));
            }
            _ => return Err(self.wrong_value(address, format!("must be a str or bytes, not {value:?}"))),
        };
        self.with(|engine| engine.store.set_text(address, &bytes))
    }

    fn set_number(&self, address: u32, value: &Bound<'_, PyAny>) -> PyResult<()> {
        if convert::bit_pattern(value).is_some() {
            let assignment = convert::assignment(&address.into_bound_py_any(value.py())?, value, &self.style.get())?;
            let bits = assignment.change().and_then(|change| change.value().as_number()).unwrap_or_default();
            return self.with(|engine| engine.store.set_bits(address, bits.into()));
        }
        match value.extract::<i128>() {
            // `Display` reads a colour with a sign, so such a value means its bits.
            Ok(color @ -0x8000..0) if self.colors.lock().contains(&address) => {
                self.with(|engine| engine.store.set_bits(address, color))
            }
            Ok(integer) => self.with(|engine| engine.store.set_integer(address, integer)),
            Err(_) => {
                let real = self.real(address, value)?;
                self.with(|engine| engine.store.set_real(address, real))
            }
        }
    }

    fn real(&self, address: u32, value: &Bound<'_, PyAny>) -> PyResult<f64> {
        let real = value.extract().ok().or_else(|| convert::infinity_like(value));
        real.ok_or_else(|| self.wrong_value(address, format!("must be a number, not {value:?}")))
    }
}

#[pymethods]
impl Panel {
    #[new]
    fn new(
        port: &Bound<'_, PyAny>,
        is_stepped: bool,
        codec: Codec,
        serial: (Option<Bound<'_, PyAny>>, String, String),
        marker: Option<&Bound<'_, PyAny>>,
        project: Option<&Project>,
        watch: Py<PyAny>,
    ) -> PyResult<Self> {
        let style = Style { names: project.map(|it| it.names.clone()).unwrap_or_default(), ..codec.style };
        let ((baud, parity, flow), mut options) = (serial, Options::default());
        (options.framing, options.codepage) = (codec.dialect.framing(), style.codepage);
        options.serial.baud = baud.map_or(Ok(options.serial.baud), |baud| convert::baud(&baud))?;
        options.serial.parity = setting("parity", &parity, PARITIES.into_iter())?;
        options.serial.flow = setting("flow", &flow, FLOWS.into_iter())?;
        options.marker = match (marker, project) {
            (Some(marker), _) => convert::address(marker, &style.names)?,
            (_, Some(project)) => Address::new(project.project.marker()).map_err(refused)?,
            _ => options.marker,
        };
        let panel = match port.cast::<Simulator>().map(|simulator| simulator.get().module.clone()) {
            Ok(module) if is_stepped => topway::panel::Panel::stepped(module.port(), options),
            Ok(module) => topway::panel::Panel::open_with(move || Ok(module.port()), options)?,
            Err(_) => topway::panel::Panel::open(&port.extract::<String>()?, options)
                .map_err(|error| port_error(error.to_string(), &error))?,
        };
        watch_state(&panel, move |event| {
            Python::try_attach(|py| {
                if let Err(error) = parts(py, event).and_then(|parts| watch.call1(py, (parts,))) {
                    error.write_unraisable(py, None);
                }
            });
        });

        let variables = project.map(|it| it.project.panel_variables()).unwrap_or_default();
        let roles = variables.iter().map(|it| (it.variable.address, it.role)).collect();
        let (panel, process) = (Some(panel), std::process::id());
        let this = Self { panel, process, style: TextStyle::new(style), roles, colors: Mutex::default() };
        // The program hears of edits and presses without naming the variables first.
        for it in variables.iter().filter(|it| it.is_used && it.variable.address != options.marker.get()) {
            if let Role::Button | Role::Number { is_editable: true, .. } | Role::Text { is_editable: true, .. } =
                it.role
            {
                this.declare_at(it.variable.address, Declaration::default())?;
            }
        }
        Ok(this)
    }

    fn declare(
        &self,
        at: &Bound<'_, PyAny>,
        kind: &str,
        flags: (Option<bool>, Option<bool>),
        decimals: Option<&Bound<'_, PyAny>>,
        length: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<()> {
        let declaration = Declaration {
            kind: setting("kind", kind, Declaration::KINDS.into_iter())?,
            is_editable: flags.0,
            is_unsigned: flags.1,
            decimals: decimals.map(|decimals| integer("decimals", decimals)).transpose()?,
            length: length.map(|length| integer("length", length)).transpose()?,
        };
        self.declare_at(self.address_of(at)?, declaration).map(drop)
    }

    fn set(&self, at: &Bound<'_, PyAny>, value: &Bound<'_, PyAny>) -> PyResult<()> {
        match self.variable(at)? {
            (address, Kind::Text { length, .. }) => self.set_text(address, length, value),
            (address, Kind::Number(_)) => self.set_number(address, value),
            (address, Kind::Button) => Err(self.wrong_kind(address, "is a button; declare it editable to set it")),
            (address, Kind::Graph { .. }) => Err(self.wrong_kind(address, "is a graph; use add_point")),
        }
    }

    fn get<'py>(&self, at: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let py = at.py();
        match self.variable(at)? {
            (address, Kind::Text { .. }) => {
                Ok(convert::text(py, &self.with(|it| it.store.text(address))?, &self.style.get()))
            }
            (address, Kind::Graph { .. }) => Err(self.wrong_kind(address, "is a graph, which cannot be read")),
            (address, _) => {
                match self.with(|it| (it.store.is_real(address), it.store.real(address), it.store.integer(address)))? {
                    (true, real, _) => Ok(PyFloat::new(py, real).into_any()),
                    (.., integer) => integer.into_bound_py_any(py),
                }
            }
        }
    }

    fn has_value(&self, at: &Bound<'_, PyAny>) -> PyResult<bool> {
        self.address_of(at).and_then(|address| self.with(|engine| engine.store.has_value(address)))
    }

    fn add_point(&self, at: &Bound<'_, PyAny>, value: &Bound<'_, PyAny>) -> PyResult<()> {
        match self.variable(at)? {
            (address, Kind::Graph { .. }) => {
                let point = self.real(address, value)?;
                self.with(|engine| engine.store.add_point(address, point))
            }
            (address, _) => Err(self.wrong_kind(address, "is not a graph")),
        }
    }

    fn show_page(&self, page: &Bound<'_, PyAny>) -> PyResult<()> {
        self.usable()?.show_page(self.page_of(page)?).map_err(refused)
    }

    fn page(&self) -> PyResult<u16> {
        Ok(self.usable()?.page())
    }

    fn offline_reason(&self) -> PyResult<Option<String>> {
        Ok(self.usable()?.offline_reason())
    }

    fn send(&self, name: &str, fields: &Bound<'_, PyDict>) -> PyResult<()> {
        let style = self.style.get();
        let resolved = convert::resolve_names(Side::Host, name, fields, &style.names)?;
        let draft = convert::draft(Side::Host, name, &resolved, &style)?;
        let Message::Command(command) = draft.message().map_err(refused)? else {
            return Err(refused_field("command", "is not one of topway.command"));
        };
        self.usable()?.send(command).map_err(|error| match error {
            PanelError::Unsuitable { .. } => refused_field("command", format!("is not allowed: {error}")),
            _ => Error::new_err(error.to_string()),
        })?;
        if let Command::SetCodepage(change) = command {
            self.style.change(|style| style.codepage = Some(change.codepage()));
        }
        Ok(())
    }

    fn next_event<'py>(&self, py: Python<'py>, timeout_ms: u64) -> PyResult<Option<Bound<'py, PyAny>>> {
        let panel = self.usable()?;
        py.detach(|| panel.next_event(Duration::from_millis(timeout_ms))).map(|event| parts(py, &event)).transpose()
    }

    fn event_count(&self) -> PyResult<usize> {
        self.with(|engine| engine.inbox.count())
    }

    fn run_for(&self, py: Python<'_>, ms: u64) -> PyResult<()> {
        self.usable().map(|panel| py.detach(|| panel.run_for(Duration::from_millis(ms))))
    }

    fn close(&self, py: Python<'_>, is_urgent: bool) -> PyResult<()> {
        let Ok(panel) = self.usable() else { return Ok(()) };
        let mut raised = Ok(());
        let go_on = || {
            raised = check_signals();
            raised.is_ok()
        };
        let closed = py.detach(|| close_panel(panel, is_urgent, go_on));
        raised.and(closed.map_err(|error| LinkTimeoutError::new_err(error.to_string())))
    }

    fn address_of(&self, name: &Bound<'_, PyAny>) -> PyResult<u32> {
        convert::address_number(name, &self.style.get().names)
    }

    fn page_of(&self, name: &Bound<'_, PyAny>) -> PyResult<u16> {
        convert::page(name, &self.style.get().names)
    }

    fn name_at(&self, address: u32) -> Option<String> {
        self.style.get().names.variable_at(address).map(String::from)
    }
}

impl Drop for Panel {
    fn drop(&mut self) {
        if self.usable().is_err() {
            std::mem::forget(self.panel.take());
        }
    }
}
