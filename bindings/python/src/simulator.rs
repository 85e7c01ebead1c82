//! The virtual module.

use crate::codec::{Codec, TextStyle};
use crate::convert::{self, address, integer};
use crate::errors::{refused, refused_field};
use crate::project::Project;
use parking_lot::Mutex;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::collections::{BTreeSet, VecDeque};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;
use topway::{Bp1Address, Port, Response};
use topway_sim::internal::SimulatorInternals;
use topway_sim::{Clock, Faults, Options};
use topway_text::{Message, Side, Style};

const LOG_LEN: usize = 10_000;

#[pyclass(frozen)]
pub struct Simulator {
    pub module: topway_sim::Simulator,
    pub style: TextStyle,
    log: Arc<Mutex<Log>>,
}

#[derive(Default)]
struct Log {
    lines: VecDeque<String>,
    /// The warnings that Python has not taken yet.
    warnings: BTreeSet<String>,
}

impl Log {
    fn add(&mut self, line: &str) {
        const MOST_WARNINGS: usize = 100;
        if self.lines.len() == LOG_LEN {
            self.lines.pop_front();
        }
        self.lines.push_back(line.to_owned());
        let warning = line.strip_prefix("# the module warns: ").filter(|_| self.warnings.len() < MOST_WARNINGS);
        self.warnings.extend(warning.map(String::from));
    }
}

impl Simulator {
    pub fn around(module: topway_sim::Simulator, style: Style) -> Self {
        let log = Arc::new(Mutex::new(Log::default()));
        let shared = Arc::clone(&log);
        module.set_log_style(style.clone());
        module.on_log(move |line| shared.lock().add(line));
        Self { module, style: TextStyle::new(style), log }
    }

    fn change_style(&self, change: impl FnOnce(&mut Style)) {
        self.style.change(change);
        self.module.set_log_style(Style::clone(&self.style.get()));
    }
}

#[pymethods]
impl Simulator {
    #[new]
    fn new(
        codec: Codec,
        acks: bool,
        baud: Option<&Bound<'_, PyAny>>,
        flash_file: Option<PathBuf>,
        usr_bin: &[u8],
        echo: bool,
        latency_ms: u32,
    ) -> PyResult<Self> {
        let (baud, mut options) = (baud.map(convert::baud).transpose()?, Options::default());
        (options.dialect, options.acks, options.baud, options.clock) = (codec.dialect, acks, baud, Clock::Real);
        (options.echo, options.latency) = (echo, Duration::from_millis(latency_ms.into()));
        (options.flash_file, options.usr_bin) = (flash_file, usr_bin.to_vec());
        Ok(Self::around(topway_sim::Simulator::new(options)?, codec.style))
    }

    fn inject(&self, name: &str, fields: &Bound<'_, PyDict>) -> PyResult<bool> {
        let style = self.style.get();
        let fields = convert::resolve_names(Side::Module, name, fields, &style.names)?;
        match convert::draft(Side::Module, name, &fields, &style)?.message().map_err(refused)? {
            Message::Response(Response::Event(event)) => self.module.inject(event).map_err(refused),
            _ => Err(refused_field("event", format!("must be a class of topway.event, not {name}"))),
        }
    }

    fn get<'py>(&self, at: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let style = self.style.get();
        convert::found(at.py(), &self.module.peek(convert::source(at, &style.names)?), &style)
    }

    fn set(&self, at: &Bound<'_, PyAny>, value: &Bound<'_, PyAny>) -> PyResult<()> {
        let assignment = convert::assignment(at, value, &self.style.get())?;
        self.module.preset(&assignment).map_err(|why| refused_field("value", format!("is not allowed: {why}")))
    }

    fn set_graph(&self, at: &Bound<'_, PyAny>, points: Vec<Bound<'_, PyAny>>) -> PyResult<()> {
        self.module.set_graph(address(at, &self.style.get().names)?, &convert::points(&points)?).map_err(refused)
    }

    fn get_graph(&self, at: &Bound<'_, PyAny>, count: &Bound<'_, PyAny>) -> PyResult<Vec<i16>> {
        let start = address(at, &self.style.get().names)?;
        Ok(self.module.get_graph(start, convert::count(start, count, size_of::<i16>())?))
    }

    fn get_bitmap(&self, at: &Bound<'_, PyAny>, count: &Bound<'_, PyAny>) -> PyResult<Vec<u8>> {
        let start: Bp1Address = address(at, &self.style.get().names)?;
        Ok(self.module.get_bytes(start, convert::count(start, count, 1)?))
    }

    fn set_codepage(&self, codec: Codec) {
        self.change_style(|style| style.codepage = codec.style.codepage);
    }

    fn set_names(&self, project: &Project) {
        self.change_style(|style| style.names = project.names.clone());
    }

    fn set_faults(&self, seed: &Bound<'_, PyAny>, drop: f64, corrupt: f64, delay: f64, split: f64) -> PyResult<()> {
        let chances = [("drop", drop), ("corrupt", corrupt), ("delay", delay), ("split", split)];
        if let Some((field, chance)) = chances.iter().find(|entry| !(0.0..=1.0).contains(&entry.1)) {
            return Err(refused_field(field, format!("{chance} is not allowed (0 to 1)")));
        }
        let (seed, mut faults) = (integer("seed", seed)?, Faults::default());
        (faults.seed, faults.drop, faults.corrupt, faults.delay, faults.split) = (seed, drop, corrupt, delay, split);
        self.module.set_faults(faults);
        Ok(())
    }

    fn print(&self, bytes: &[u8]) {
        self.module.print(bytes);
    }

    fn reboot(&self, silent: bool) {
        if silent { self.module.reboot_silently() } else { self.module.reboot() }
    }

    /// Gives the host's bytes to the module, and returns the bytes that the module has sent so far.
    fn exchange(&self, py: Python<'_>, bytes: &[u8]) -> PyResult<Vec<u8>> {
        let (mut port, mut sent) = (self.module.port(), vec![0; topway::MAX_FRAME_LEN]);
        let len = py.detach(|| port.write(bytes).and_then(|()| port.read(&mut sent, 0)))?;
        sent.truncate(len);
        Ok(sent)
    }

    fn pass_boot_time(&self, ms: u32) {
        self.module.pass_boot_time(std::time::Duration::from_millis(ms.into()));
    }

    fn now(&self) -> f64 {
        self.module.now().as_secs_f64()
    }

    fn page(&self) -> u16 {
        self.module.panel().page
    }

    fn log(&self) -> Vec<String> {
        // Reading the clock makes the module do the work that is due, which may add lines.
        self.module.now();
        self.log.lock().lines.iter().cloned().collect()
    }

    fn take_warnings(&self) -> Vec<String> {
        std::mem::take(&mut self.log.lock().warnings).into_iter().collect()
    }
}
