//! A display that threads can share. Whatever waits does so without the GIL.

use crate::codec::Codec;
use crate::convert::{self, Parts, integer, setting};
use crate::errors::{Error, closed, link_error, port_error, refused, refused_field};
use crate::port::{Interruptible, SLICE};
use crate::simulator::Simulator;
use parking_lot::{Mutex, MutexGuard};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, ThreadId};
use topway::port::SerialOptions;
use topway::{Address, Config, LinkError, Region, Response, Space};
use topway_text::connection::{ACKS, FLOWS, PARITIES, is_serial};
use topway_text::variables::{self, Found, Source};
use topway_text::{Assignment, Message, Side, Style};

type Display = topway::Display<Interruptible>;
type Failure = LinkError<io::Error>;

#[pyclass(frozen)]
pub struct Link {
    display: Mutex<Option<Box<Display>>>,
    /// The thread that holds the display. A signal's handler runs on it, and must not wait for it.
    holder: Mutex<Option<ThreadId>>,
    is_closed: Arc<AtomicBool>,
    /// The line outlives the connection.
    is_serial: bool,
    style: Style,
}

fn address<S: Space>(given: &Bound<'_, PyAny>) -> PyResult<Address<S>> {
    Address::new(integer("address", given)?).map_err(refused)
}

fn buffer(region: Region, count: &Bound<'_, PyAny>) -> PyResult<Vec<u8>> {
    match (integer("count", count)?, (region.last() - region.first()) as usize + 1) {
        (count, most) if count > most => Err(refused_field("count", format!("{count} is not allowed (up to {most})"))),
        (count, _) => Ok(vec![0; count]),
    }
}

impl Link {
    fn is_held_by_this_thread(&self) -> bool {
        *self.holder.lock() == Some(thread::current().id())
    }

    fn lock(&self) -> PyResult<MutexGuard<'_, Option<Box<Display>>>> {
        if self.is_held_by_this_thread() {
            return Err(Error::new_err(
                "a signal's handler cannot use the display during a request, except to close it",
            ));
        }
        loop {
            match self.display.try_lock_for(SLICE) {
                Some(guard) => return Ok(guard),
                None => Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()))?,
            }
        }
    }

    fn with<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut Display) -> Result<T, Failure> + Send,
    ) -> PyResult<T> {
        py.detach(|| {
            let mut guard = self.lock()?;
            let display = guard.as_mut().ok_or_else(closed)?;
            *self.holder.lock() = Some(thread::current().id());
            let result = work(display).map_err(link_error);
            *self.holder.lock() = None;
            let raised = display.port_mut().raised.take();
            guard.take_if(|_| self.is_closed.load(Ordering::SeqCst));
            // A thread that waits for events must not keep the others out.
            MutexGuard::unlock_fair(guard);
            raised.map_or(result, Err)
        })
    }

    /// What was received borrows the display, so it is turned into Python's values before that is let go.
    fn received(&self, response: Option<Response<'_>>) -> Option<PyResult<(&'static str, &'static str, Py<PyDict>)>> {
        let message = Message::Response(response?);
        Python::try_attach(|py| {
            convert::message(py, &message, &self.style).map(|(kind, name, fields)| (kind, name, fields.unbind()))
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
    ) -> PyResult<Self> {
        let ((baud, parity, flow), (acks, timeout_ms, retries)) = (serial, link);
        let mut config = Config::new().dialect(codec.dialect).retries(integer("retries", &retries)?);
        config.acks = setting("acks", &acks, ACKS.into_iter())?;
        config.baud = baud.map_or(Ok(config.baud), |baud| integer("baud", &baud))?;
        config.timeout_ms = timeout_ms.unwrap_or(config.timeout_ms);
        let mut options = SerialOptions::default();
        options.baud = config.baud;
        options.parity = setting("parity", &parity, PARITIES.into_iter())?;
        options.flow = setting("flow", &flow, FLOWS.into_iter())?;
        if config.baud == 0 {
            return Err(refused_field("baud", "0 is not allowed"));
        }
        let is_serial = port.extract::<String>().is_ok_and(|name| is_serial(&name));
        let port = match port.cast::<Simulator>() {
            Ok(simulator) => Box::new(simulator.get().module.port()),
            Err(_) => {
                let name: String = port.extract()?;
                let opened = port.py().detach(|| topway::port::open(&name, options));
                opened.map_err(|error| port_error(format!("cannot open {name}: {error}"), &error))?
            }
        };
        let is_closed = Arc::new(AtomicBool::new(false));
        let display = Mutex::new(Some(Box::new(Display::new(Interruptible::new(port, is_closed.clone()), config))));
        Ok(Self { display, holder: Mutex::new(None), is_closed, is_serial, style: codec.style })
    }

    fn close(&self, py: Python<'_>) -> PyResult<()> {
        if self.is_held_by_this_thread() {
            self.is_closed.store(true, Ordering::SeqCst);
            return Ok(());
        }
        py.detach(|| {
            let Some(mut display) = self.lock()?.take() else { return Ok(()) };
            // Only for the sake of whoever opens the line next, so its failure is no error here.
            _ = self.is_serial.then(|| display.settle());
            display.port_mut().raised.take().map_or(Ok(()), Err)
        })
    }

    fn send<'py>(&self, name: &str, fields: &Bound<'py, PyDict>) -> PyResult<Option<Parts<'py>>> {
        let draft = convert::draft(Side::Host, name, fields, &self.style)?;
        let message = draft.message().map_err(refused)?;
        let reply = self.with(fields.py(), |display| match message {
            Message::Command(command) => Ok(self.received(display.send(command)?.map(Response::Reply))),
            Message::Raw(raw) => display.send(raw).map(|()| None),
            Message::Response(_) => Ok(None),
        });
        bind(fields.py(), reply?)
    }

    fn next_event<'py>(&self, py: Python<'py>, timeout_ms: u32) -> PyResult<Option<Parts<'py>>> {
        // Another thread's request may outlast this wait.
        let patience = std::time::Duration::from_millis(timeout_ms.into());
        if !self.is_held_by_this_thread() && py.detach(|| self.display.try_lock_for(patience).is_none()) {
            return Ok(None);
        }
        bind(py, self.with(py, |display| Ok(self.received(display.next_event(timeout_ms)?.map(Response::Event))))?)
    }

    fn wait_for_boot(&self, py: Python<'_>, timeout_ms: u32) -> PyResult<()> {
        self.with(py, |display| display.wait_for_boot(timeout_ms))
    }

    fn get_many<'py>(&self, py: Python<'py>, addresses: Vec<Bound<'py, PyAny>>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let source = |given| Source::new(integer("address", given)?).map_err(refused);
        let sources = addresses.iter().map(source).collect::<PyResult<Vec<_>>>()?;
        let value = |found| match found {
            Found::Number(number) => Ok(i64::into_pyobject(number, py)?.into_any()),
            Found::Text(bytes) => Ok(convert::text(py, &bytes, &self.style)),
        };
        self.with(py, |display| variables::read_all(display, &sources))?.into_iter().map(value).collect()
    }

    fn update(&self, py: Python<'_>, pairs: Vec<(Bound<'_, PyAny>, Bound<'_, PyAny>)>) -> PyResult<()> {
        let assignment =
            |(address, value): &(_, _)| match (integer("address", address)?, convert::input("value", value)?) {
                (address, topway_text::Input::Str(_))
                    if matches!(Source::new(address), Ok(Source::Number(_) | Source::Register(_))) =>
                {
                    Err(refused_field("value", format!("for {address:#08X} cannot be a str")))
                }
                (address, value) => Assignment::new(address, value, &self.style).map_err(refused),
            };
        let assignments = pairs.iter().map(assignment).collect::<PyResult<Vec<_>>>()?;
        self.with(py, |display| variables::write_all(display, &assignments))
    }

    fn get_float(&self, at: &Bound<'_, PyAny>) -> PyResult<f32> {
        address(at).and_then(|start| self.with(at.py(), |display| display.get_float(start)))
    }

    fn set_float(&self, at: &Bound<'_, PyAny>, given: f64) -> PyResult<()> {
        let value = given as f32;
        if given.is_finite() && !value.is_finite() {
            return Err(refused_field("value", format!("{given:e} does not fit a 32-bit float")));
        }
        address(at).and_then(|start| self.with(at.py(), |display| display.set_float(start, value)))
    }

    fn set_graph(&self, at: &Bound<'_, PyAny>, points: Vec<Bound<'_, PyAny>>) -> PyResult<()> {
        let points = points.iter().map(|point| integer("points", point)).collect::<PyResult<Vec<i16>>>()?;
        address(at).and_then(|start| self.with(at.py(), |display| display.set_graph(start, &points)))
    }

    fn set_bitmap(&self, at: &Bound<'_, PyAny>, data: &[u8]) -> PyResult<()> {
        address(at).and_then(|start| self.with(at.py(), |display| display.set_bitmap(start, data)))
    }

    fn write_flash(&self, at: &Bound<'_, PyAny>, data: &[u8]) -> PyResult<()> {
        address(at).and_then(|start| self.with(at.py(), |display| display.write_flash(start, data)))
    }

    fn read_flash(&self, at: &Bound<'_, PyAny>, count: &Bound<'_, PyAny>) -> PyResult<Vec<u8>> {
        let (start, mut data) = (address(at)?, buffer(Region::Flash, count)?);
        self.with(at.py(), |display| display.read_flash(start, &mut data)).map(|()| data)
    }

    fn read_usr_bin(&self, at: &Bound<'_, PyAny>, count: &Bound<'_, PyAny>) -> PyResult<Vec<u8>> {
        let (start, mut data) = (address(at)?, buffer(Region::UsrBin, count)?);
        self.with(at.py(), |display| display.read_usr_bin(start, &mut data)).map(|()| data)
    }
}
