//! The calls of `topway.Display` and `topway.AsyncDisplay`.

use crate::codec::{Codec, TextStyle};
use crate::convert::{self, Parts, integer, setting, storage_address};
use crate::errors::{refused, refused_field};
use crate::project::Project;
use crate::shadow::Shadow;
use crate::shared::Shared;
use crate::simulator::Simulator;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::time::Duration;
use topway::port::SerialOptions;
use topway::{Address, Config, Response, Space};
use topway_text::connection::{ACKS, ECHOES, FLOWS, PARITIES};
use topway_text::variables;
use topway_text::{Assignment, Message, Side, Style};

/// The pause between two checks for an event, while other threads make requests.
const EVENT_PAUSE: Duration = Duration::from_millis(2);

#[pyclass(frozen)]
pub struct Link {
    shared: Shared,
    style: TextStyle,
    shadow: Shadow,
}

/// A buffer of `count` bytes. They must fit between `start` and the end of its region.
fn buffer<S: Space>(start: Address<S>, count: &Bound<'_, PyAny>) -> PyResult<Vec<u8>> {
    convert::count(start, count, 1).map(|count| vec![0; count])
}

impl Link {
    fn address<S: Space>(&self, given: &Bound<'_, PyAny>) -> PyResult<Address<S>> {
        convert::address(given, &self.style.get().names)
    }

    fn assignments(&self, pairs: &[(Bound<'_, PyAny>, Bound<'_, PyAny>)]) -> PyResult<Vec<Assignment>> {
        let style = self.style.get();
        pairs.iter().map(|(address, value)| convert::assignment(address, value, &style)).collect()
    }

    /// A response borrows the display's buffer, so it is converted to Python's values while the display is locked.
    fn received(&self, response: Option<Response<'_>>) -> Option<PyResult<(&'static str, &'static str, Py<PyDict>)>> {
        let message = Message::Response(response?);
        Python::try_attach(|py| {
            convert::message(py, &message, &self.style.get()).map(|(kind, name, fields)| (kind, name, fields.unbind()))
        })
    }
}

fn bind<'py>(
    py: Python<'py>,
    parts: Option<PyResult<(&'static str, &'static str, Py<PyDict>)>>,
) -> PyResult<Option<Parts<'py>>> {
    Ok(parts.transpose()?.map(|(kind, name, fields)| (kind, name, fields.into_bound(py))))
}

#[pymethods]
impl Link {
    #[new]
    fn new(
        port: &Bound<'_, PyAny>,
        codec: Codec,
        serial: (Option<Bound<'_, PyAny>>, String, String),
        link: (String, Option<u32>, Bound<'_, PyAny>),
        echo: &str,
        window: &Bound<'_, PyAny>,
        project: Option<&Project>,
    ) -> PyResult<Self> {
        let ((baud, parity, flow), (acks, timeout_ms, retries)) = (serial, link);
        let mut config = Config::new().dialect(codec.dialect).retries(integer("retries", &retries)?);
        config.acks = setting("acks", &acks, ACKS.into_iter())?;
        config.echo = setting("echo", echo, ECHOES.into_iter())?;
        config.window = integer("window", window)?;
        config.baud = baud.map_or(Ok(config.baud), |baud| convert::baud(&baud))?;
        config.timeout_ms = timeout_ms.unwrap_or(config.timeout_ms);
        let mut options = SerialOptions::default();
        options.baud = config.baud;
        options.parity = setting("parity", &parity, PARITIES.into_iter())?;
        options.flow = setting("flow", &flow, FLOWS.into_iter())?;
        let owner = (!port.is_instance_of::<Simulator>()).then(std::process::id);
        let port = match port.cast::<Simulator>() {
            Ok(simulator) => Box::new(simulator.get().module.port()),
            Err(_) => {
                let name: String = port.extract()?;
                port.py().detach(|| crate::port::open(&name, options))?
            }
        };
        let style = Style { names: project.map(|it| it.names.clone()).unwrap_or_default(), ..codec.style };
        Ok(Self { shared: Shared::new(port, config, owner), style: TextStyle::new(style), shadow: Shadow::default() })
    }

    fn close(&self, py: Python<'_>, is_urgent: bool) -> PyResult<()> {
        self.shared.close(py, is_urgent)
    }

    fn codepage(&self) -> &'static str {
        self.style.codepage()
    }

    fn set_codepage(&self, codec: Codec) {
        self.style.change(|style| style.codepage = codec.style.codepage);
    }

    fn set_cancelled(&self, is_cancelled: bool) {
        self.shared.set_cancelled(is_cancelled);
    }

    fn address_of(&self, name: &Bound<'_, PyAny>) -> PyResult<u32> {
        convert::address_number(name, &self.style.get().names)
    }

    fn page_of(&self, name: &Bound<'_, PyAny>) -> PyResult<u16> {
        convert::page(name, &self.style.get().names)
    }

    fn send<'py>(&self, name: &str, fields: &Bound<'py, PyDict>) -> PyResult<Option<Parts<'py>>> {
        let style = self.style.get();
        let resolved = convert::resolve_names(Side::Host, name, fields, &style.names)?;
        let draft = convert::draft(Side::Host, name, &resolved, &style)?;
        let message = draft.message().map_err(refused)?;
        let reply = self.shared.with(fields.py(), |display| match message {
            Message::Command(command) => Ok(self.received(display.send(command)?.map(Response::Reply))),
            Message::Raw(raw) => display.send(raw).map(|()| None),
            Message::Response(_) => Ok(None),
        });
        bind(fields.py(), reply?)
    }

    fn next_event<'py>(&self, py: Python<'py>, timeout_ms: u32) -> PyResult<Option<Parts<'py>>> {
        let patience = Duration::from_millis(timeout_ms.into());
        if self.shared.stays_taken(py, patience)? {
            return Ok(None);
        }
        // Another thread cannot interrupt a read. So while others make requests, wait without holding the display.
        let (inside_ms, outside) = match self.shared.is_crowded() {
            true => (0, patience.min(EVENT_PAUSE)),
            false => (timeout_ms, Duration::ZERO),
        };
        let event = self.shared.with(py, |display| {
            display.port_mut().defer_signals();
            let event = display.next_event(inside_ms)?;
            event.iter().try_for_each(|event| self.shadow.observe(event))?;
            Ok(self.received(event.map(Response::Event)))
        })?;
        if event.is_none() {
            py.detach(|| std::thread::sleep(outside));
        }
        bind(py, event)
    }

    fn wait_for_boot(&self, py: Python<'_>, timeout_ms: u32) -> PyResult<()> {
        self.shared.with(py, |display| display.wait_for_boot(timeout_ms))
    }

    fn get_many<'py>(&self, py: Python<'py>, addresses: Vec<Bound<'py, PyAny>>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let style = self.style.get();
        let sources = addresses.iter().map(|at| convert::source(at, &style.names)).collect::<PyResult<Vec<_>>>()?;
        let values = self.shared.with(py, |display| variables::read_all(display, &sources))?;
        values.iter().map(|value| convert::found(py, value, &style)).collect()
    }

    fn check_values(&self, pairs: Vec<(Bound<'_, PyAny>, Bound<'_, PyAny>)>) -> PyResult<()> {
        self.assignments(&pairs).map(drop)
    }

    fn update(&self, py: Python<'_>, pairs: Vec<(Bound<'_, PyAny>, Bound<'_, PyAny>)>) -> PyResult<()> {
        let assignments = self.assignments(&pairs)?;
        self.shared.with(py, |display| variables::write_all(display, &assignments))
    }

    fn flush(&self, py: Python<'_>) -> PyResult<()> {
        self.shared.with(py, |display| self.shadow.flush(display))
    }

    fn shadow_get<'py>(&self, at: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let value = self.shadow.get(self.address_of(at)?);
        value.map(|value| convert::found(at.py(), &value, &self.style.get())).transpose()
    }

    fn shadow_addresses(&self) -> Vec<u32> {
        self.shadow.addresses()
    }

    fn shadow_update(&self, pairs: Vec<(Bound<'_, PyAny>, Bound<'_, PyAny>)>) -> PyResult<()> {
        let assignments = self.assignments(&pairs)?;
        let changes = assignments.iter().map(Assignment::change).collect::<Option<Vec<_>>>();
        let register = || refused_field("address", "is a register; the shadow holds only number and string variables");
        self.shadow.set(&changes.ok_or_else(register)?);
        Ok(())
    }

    fn shadow_host_only(&self, addresses: Vec<Bound<'_, PyAny>>) -> PyResult<()> {
        self.shadow.mark_host_only(addresses.iter().map(|at| self.address(at)).collect::<PyResult<_>>()?);
        Ok(())
    }

    fn shadow_invalidate(&self) {
        self.shadow.invalidate();
    }

    fn get_float(&self, at: &Bound<'_, PyAny>) -> PyResult<f32> {
        self.address(at).and_then(|start| self.shared.with(at.py(), |display| display.get_float(start)))
    }

    fn set_float(&self, at: &Bound<'_, PyAny>, given: f64) -> PyResult<()> {
        let value = given as f32;
        if given.is_finite() && !value.is_finite() {
            return Err(refused_field("value", format!("{given:e} does not fit a 32-bit float")));
        }
        self.address(at).and_then(|start| self.shared.with(at.py(), |display| display.set_float(start, value)))
    }

    fn set_graph(&self, at: &Bound<'_, PyAny>, points: Vec<Bound<'_, PyAny>>) -> PyResult<()> {
        let points = convert::points(&points)?;
        self.address(at).and_then(|start| self.shared.with(at.py(), |display| display.set_graph(start, &points)))
    }

    fn set_bitmap(&self, at: &Bound<'_, PyAny>, data: &[u8]) -> PyResult<()> {
        self.address(at).and_then(|start| self.shared.with(at.py(), |display| display.set_bitmap(start, data)))
    }

    fn write_flash(&self, at: &Bound<'_, PyAny>, data: &[u8]) -> PyResult<()> {
        storage_address(at).and_then(|start| self.shared.with(at.py(), |display| display.write_flash(start, data)))
    }

    fn read_flash(&self, at: &Bound<'_, PyAny>, count: &Bound<'_, PyAny>) -> PyResult<Vec<u8>> {
        let start = storage_address(at)?;
        let mut data = buffer(start, count)?;
        self.shared.with(at.py(), |display| display.read_flash(start, &mut data)).map(|()| data)
    }

    fn read_usr_bin(&self, at: &Bound<'_, PyAny>, count: &Bound<'_, PyAny>) -> PyResult<Vec<u8>> {
        let start = storage_address(at)?;
        let mut data = buffer(start, count)?;
        self.shared.with(at.py(), |display| display.read_usr_bin(start, &mut data)).map(|()| data)
    }
}
