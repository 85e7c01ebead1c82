//! The module and the two directions of its line, on one clock.

use crate::line::{Line, MAX_BYTES};
use crate::module::Module;
use crate::{Clock, Options};
use std::collections::VecDeque;
use std::io;
use std::time::{Duration, Instant};

pub(crate) struct World {
    pub(crate) module: Module,
    pub(crate) to_module: Line,
    pub(crate) to_host: Line,
    pub(crate) now: Duration,
    /// A real serial port paces the bytes itself.
    pub(crate) has_real_line: bool,
    /// The module's receive buffer.
    waiting: VecDeque<u8>,
    /// The bytes lost to a full receive buffer since the module last read from it.
    lost_bytes: usize,
    /// On the real clock: an instant, and what `now` was then.
    origin: Option<(Instant, Duration)>,
}

impl World {
    pub(crate) fn new(options: Options) -> io::Result<Self> {
        Ok(Self {
            to_module: Line::new(options.faults, 0, Duration::ZERO),
            to_host: Line::new(options.faults, u64::MAX, options.latency),
            now: Duration::ZERO,
            has_real_line: false,
            waiting: VecDeque::new(),
            lost_bytes: 0,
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
        self.run_until(self.origin.map_or(self.now, |(instant, then)| then.saturating_add(instant.elapsed())));
    }

    /// Skips ahead in time without waiting, on either clock.
    #[cfg(feature = "screen")]
    pub(crate) fn skip(&mut self, time: Duration) {
        self.run_until(self.now.saturating_add(time));
        self.origin = self.origin.map(|_| (Instant::now(), self.now));
    }

    /// When the module next has something to do.
    pub(crate) fn next_work(&self) -> Option<Duration> {
        let arrival = self.to_module.next_arrival().filter(|_| !self.is_host_held());
        let next_read = Some(self.module.busy_until()).filter(|_| !self.waiting.is_empty());
        [arrival, next_read, self.module.next_deadline()].into_iter().flatten().min()
    }

    /// Whether no byte is on its way, or waits to be read.
    pub(crate) fn is_quiet(&self) -> bool {
        self.to_module.len() == 0 && self.waiting.is_empty() && self.to_host.len() == 0
    }

    fn room(&self) -> usize {
        self.module.options.receive_buffer.map_or(MAX_BYTES, |len| len.max(1)) - self.waiting.len()
    }

    fn is_host_held(&self) -> bool {
        self.module.options.host_obeys_busy && self.room() == 0
    }

    /// Moves one byte from the line to the receive buffer, if one has arrived.
    fn fill_buffer(&mut self) {
        let (mut byte, listener) = ([0], self.listening_at(self.module.panel.baud));
        if !self.is_host_held() && self.to_module.receive(self.now, &mut byte, listener) == 1 {
            if self.room() == 0 { self.lost_bytes += 1 } else { self.waiting.extend(byte) }
        }
    }

    /// Lets the module read until it is busy with a command.
    fn empty_buffer(&mut self) {
        while self.module.busy_until() <= self.now && !self.waiting.is_empty() {
            if self.is_host_held() {
                self.to_module.hold_until(self.now);
            }
            if let lost @ 1.. = std::mem::take(&mut self.lost_bytes) {
                self.module.log.problem(format_args!("lost {lost} bytes, which came while it was BUSY"));
            }
            self.module.receive(self.waiting.pop_front().as_slice());
            self.send_output();
        }
    }

    pub(crate) fn run_until(&mut self, end: Duration) {
        self.send_output();
        while let Some(due) = self.next_work().filter(|&due| due <= end) {
            self.now = self.now.max(due);
            self.module.advance(self.now);
            self.send_output();
            self.empty_buffer();
            self.fill_buffer();
        }
        self.now = self.now.max(end);
        self.module.advance(self.now);
    }

    /// The receiver's baud rate, which a sender must match. `None` unless `strict_baud` is on.
    pub(crate) fn listening_at(&self, baud: u32) -> Option<u32> {
        self.module.options.baud.filter(|_| self.module.options.strict_baud).map(|_| baud)
    }

    /// `baud` is the host's own, if it has one.
    pub(crate) fn host_writes(&mut self, bytes: &[u8], baud: Option<u32>) {
        let own = self.module.panel.baud;
        let baud = self.is_paced().then(|| self.listening_at(own).and(baud).unwrap_or(own));
        let mut start = self.now;
        if self.module.options.echo {
            start = start.max(self.to_host.free_at()).max(self.to_module.free_at());
            self.to_host.send(start, bytes, baud);
        }
        self.to_module.send(start, bytes, baud);
        self.run_until(self.now);
    }

    fn is_paced(&self) -> bool {
        self.module.options.baud.is_some() && !self.has_real_line
    }

    fn send_output(&mut self) {
        let paced = self.is_paced();
        let start = self.now.max(self.module.busy_until());
        for (bytes, baud) in self.module.output.drain(..) {
            self.to_host.send(start, &bytes, paced.then_some(baud));
        }
    }
}
