//! The module between its two lines, on one clock.

use crate::line::Line;
use crate::module::Module;
use crate::{Clock, Options};
use std::io;
use std::time::{Duration, Instant};

pub(crate) struct World {
    pub(crate) module: Module,
    pub(crate) to_module: Line,
    pub(crate) to_host: Line,
    pub(crate) now: Duration,
    /// On the real clock: an instant, and what `now` was then.
    origin: Option<(Instant, Duration)>,
}

impl World {
    pub(crate) fn new(options: Options) -> io::Result<Self> {
        Ok(Self {
            to_module: Line::new(options.faults, 0),
            to_host: Line::new(options.faults, u64::MAX),
            now: Duration::ZERO,
            origin: (options.clock == Clock::Real).then(|| (Instant::now(), Duration::ZERO)),
            module: Module::new(options)?,
        })
    }

    pub(crate) fn use_real_clock(&mut self) {
        self.origin.get_or_insert((Instant::now(), self.now));
    }

    pub(crate) fn has_real_clock(&self) -> bool {
        self.origin.is_some()
    }

    /// Does all that is due by now.
    pub(crate) fn catch_up(&mut self) {
        self.run_until(self.origin.map_or(self.now, |(instant, then)| then + instant.elapsed()));
    }

    /// When the module next has something to do.
    pub(crate) fn next_work(&self) -> Option<Duration> {
        [self.to_module.next_arrival(), self.module.next_deadline()].into_iter().flatten().min()
    }

    pub(crate) fn run_until(&mut self, end: Duration) {
        self.send_output();
        while let Some(due) = self.next_work().filter(|&due| due <= end) {
            self.now = self.now.max(due);
            self.module.advance(self.now);
            let mut bytes = [0; 256];
            let len = self.to_module.receive(self.now, &mut bytes, self.listening_at(self.module.panel.baud));
            self.module.receive(&bytes[..len]);
            self.send_output();
        }
        self.now = self.now.max(end);
        self.module.advance(self.now);
    }

    /// The rate to hold a sender to, if rates matter.
    pub(crate) fn listening_at(&self, baud: u32) -> Option<u32> {
        self.module.options.baud.filter(|_| self.module.options.strict_baud).map(|_| baud)
    }

    /// `baud` is the host's own, if it has one.
    pub(crate) fn host_writes(&mut self, bytes: &[u8], baud: Option<u32>) {
        let own = self.module.panel.baud;
        let baud = self.module.options.baud.map(|_| self.listening_at(own).and(baud).unwrap_or(own));
        self.to_module.send(self.now, bytes, baud);
        self.run_until(self.now);
    }

    fn send_output(&mut self) {
        let paced = self.module.options.baud.is_some();
        for (bytes, baud) in self.module.output.drain(..) {
            self.to_host.send(self.now, &bytes, paced.then_some(baud));
        }
    }
}
