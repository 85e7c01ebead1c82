//! Decides what a panel sends, and what a reply means. It does no I/O and reads no clock.
//!
//! It sends some writes and one read, and then waits for that read's reply. A sweep reads every editable variable and
//! the marker. `topway_panel.c` follows the same rules.

use super::commands::Batch;
use super::inbox::Inbox;
use super::receiver::{Heard, LONGEST_REPLY_VALUES, Receiver};
use super::store::{FRAME_COST, PAGE, Store, next_in_turn};
use super::variable::{Data, Kind, State};
use super::{Event, Options, PanelError};
use crate::command::{N16Write, ReadPgId, StrRead, SuccessiveRead};
use crate::internal::MARKER_VALUE;
use crate::{Address, Command, Encode, NumberAddress, Reading, Region, plan};
use std::collections::VecDeque;
use std::string::String;
use std::time::Duration;
use std::vec::Vec;

/// In the turns of reads, the marker has this key.
const MARKER: u32 = u32::MAX;
/// For a reply, beyond the bytes' own time.
const TIMEOUT_MS: u64 = 200;
const TRIES_FOR_A_VARIABLE: u32 = 3;
const MISSES_WHEN_OFFLINE: u32 = 4;
/// Noise can make the module wait for the rest of a long frame. Quick reads of the marker complete any such frame.
const QUICK_TIMEOUT_MS: u64 = 10;
const MISSES_WHEN_GONE: u32 = 255;
/// After those, the reads are slower. A late reply still counts, so this only says how soon a return is noticed.
const GONE_TIMEOUT_MS: u64 = 100;
const SHORTEST_SWEEP_MS: u64 = 50;
/// A sweep takes this many times the time of its bytes, so that the line is mostly free.
const SWEEP_STRETCH: u64 = 5;
/// A key waits at most this long for the edits before it.
const LONGEST_KEY_WAIT_MS: u64 = 500;
const MOST_WAITING_KEYS: usize = 1000;
/// A variable that differs in this many pairs of readings is still changing. Keys and presses do not wait for it.
const MOST_UNEQUAL_PAIRS: u8 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Read {
    Numbers { first: u32, count: u8 },
    Text(u32),
    Page,
}

/// Variables, and what was read from each.
type Readings = Vec<(u32, Data)>;

enum Task {
    /// Reads the marker, until the display answers for the first time.
    Find,
    WriteMarker,
    /// Writes what is unsent, and chooses the next read.
    Free,
    /// Reads the marker's neighbour before a text. After that reply, no older one can still come.
    Drain(u32),
    Read(Read),
    /// Reads again, because these variables seem edited.
    ReadAgain(Read, Readings),
    /// Reads the marker. If it is right, these readings are edits.
    Check(Readings),
    /// Reads the marker again, because it was wrong. Noise can change one reply.
    CheckAgain,
}

/// A key or a press that waits for the edits before it.
struct Waiting {
    event: Event,
    /// The number of the last read that had begun by then.
    after_read: u64,
    since_ms: u64,
}

/// A panel without its port.
#[allow(missing_docs, missing_debug_implementations, reason = "internal")]
pub struct Engine {
    pub store: Store,
    pub inbox: Inbox,
    receiver: Receiver,
    task: Task,
    /// The read that waits for its reply, and until when.
    asked: Option<(Read, u64)>,
    /// Reads in a row that got no reply.
    misses: u32,
    /// How many reads of variables have begun, and the last variable that was read.
    reads: u64,
    turn: u32,
    keys: VecDeque<Waiting>,
    presses: VecDeque<Waiting>,
    now_ms: u64,
    port_clock: Option<u32>,
    sweep_at_ms: u64,
}

impl Engine {
    /// Nothing is sent until the first `poll`.
    pub fn new(options: Options) -> Self {
        Self {
            store: Store::new(options),
            inbox: Inbox::new(),
            receiver: Receiver::new(options.framing),
            task: Task::Find,
            asked: None,
            misses: 0,
            reads: 0,
            turn: MARKER,
            keys: VecDeque::new(),
            presses: VecDeque::new(),
            now_ms: 0,
            port_clock: None,
            sweep_at_ms: 0,
        }
    }

    /// The port has failed, or could not be opened. The next one has its own clock, and may not echo.
    pub fn on_port_lost(&mut self, reason: String) {
        self.receiver = Receiver::new(self.store.options.framing);
        (self.asked, self.port_clock, self.misses) = (None, None, MISSES_WHEN_OFFLINE);
        self.give_up_reading();
        self.go_offline(reason);
    }

    fn go_offline(&mut self, reason: String) {
        self.keys.drain(..).for_each(|key| self.inbox.push(key.event));
        self.inbox.go_offline(reason);
    }

    fn give_up_reading(&mut self) {
        if !matches!(self.task, Task::Find) {
            self.task = Task::Check(Vec::new());
        }
    }

    fn line_ms(&self, bytes: usize) -> u64 {
        (bytes as u64 * 10_000).div_ceil(self.store.options.serial.baud.max(1).into())
    }

    /// About the time that the line needs to carry everything.
    pub(super) fn time_to_write(&self) -> Duration {
        Duration::from_millis(self.line_ms(self.store.total_cost()))
    }

    /// Queues a command.
    pub fn queue(&mut self, command: Command<'_>) -> Result<(), PanelError> {
        self.store.queue(command, self.inbox.has_said_offline)
    }

    /// How long `poll` has nothing to do, unless bytes arrive or the program changes something.
    pub fn idle_ms(&self) -> u32 {
        let until = self.asked.map_or(self.sweep_at_ms, |asked| asked.1);
        let until = self.keys.front().map_or(until, |key| until.min(key.since_ms + LONGEST_KEY_WAIT_MS));
        until.saturating_sub(self.now_ms).try_into().unwrap_or(u32::MAX)
    }

    /// The bytes to send now. Pass in all received bytes first.
    pub fn poll(&mut self, port_ms: u32) -> Vec<u8> {
        let passed = port_ms.wrapping_sub(self.port_clock.replace(port_ms).unwrap_or(port_ms));
        self.now_ms += u64::from(passed);
        self.release_keys();
        if self.asked.is_some_and(|asked| asked.1 <= self.now_ms) {
            self.on_timeout();
        }
        let mut batch = Batch { framing: self.store.options.framing, frames: Vec::new() };
        if let Some(read) = self.asked.is_none().then(|| self.next_read(&mut batch)).flatten() {
            self.ask(read, &mut batch);
        }
        batch.frames.concat()
    }

    fn is_probing_quickly(&self) -> bool {
        (MISSES_WHEN_OFFLINE..MISSES_WHEN_GONE).contains(&self.misses)
    }

    /// The same read is sent again, so a late reply still counts. After some tries, only the marker is read.
    fn on_timeout(&mut self) {
        // The reply may be stuck behind a damaged frame.
        if !self.is_probing_quickly() {
            self.receiver.expire().into_iter().for_each(|heard| self.hear(heard));
        }
        if self.asked.take().is_some() {
            self.misses = self.misses.saturating_add(1);
            self.store.repeat_unanswered();
        }
        if self.misses >= TRIES_FOR_A_VARIABLE {
            self.give_up_reading();
        }
        if self.misses >= MISSES_WHEN_OFFLINE {
            self.go_offline(
                "the display does not answer; check its power, the wires, the baud rate and the framing".into(),
            );
        }
    }

    /// Adds any writes to `batch`, and chooses the read after them.
    fn next_read(&mut self, batch: &mut Batch) -> Option<Read> {
        let marker = self.store.options.marker;
        let read_n16 = |first| Some(Read::Numbers { first, count: 1 });
        match self.task {
            Task::Find | Task::Check(_) | Task::CheckAgain => return read_n16(marker.get()),
            Task::Drain(_) => return read_n16(marker.get() ^ Region::N16.item_size()),
            Task::Read(read) | Task::ReadAgain(read, _) => return Some(read),
            Task::WriteMarker => _ = batch.add(&N16Write::new(marker, MARKER_VALUE)),
            Task::Free => {}
        }
        if self.now_ms >= self.sweep_at_ms {
            let bytes = self.store.begin_sweep();
            self.sweep_at_ms = self.now_ms + SHORTEST_SWEEP_MS + SWEEP_STRETCH * self.line_ms(bytes);
            self.store.due.insert(MARKER);
        }
        if self.store.has_unsent() {
            self.store.write(batch);
            self.store.due.insert(MARKER);
        }
        self.task = Task::Free;
        let key = *next_in_turn(&self.store.due, self.turn)?;
        (self.turn, self.reads) = (key, self.reads + 1);
        self.task = match key {
            MARKER => Task::Check(Vec::new()),
            PAGE => Task::Read(Read::Page),
            _ if Region::Str.contains(key) => Task::Drain(key),
            _ => Task::Read(self.read_numbers_from(key)),
        };
        self.next_read(batch)
    }

    fn read_numbers_from(&mut self, first: u32) -> Read {
        let due = self.store.due.range(first..).take(LONGEST_REPLY_VALUES).map_while(|&at| NumberAddress::new(at).ok());
        let mut readings: Vec<_> = due.map(Reading::new).collect();
        self.turn =
            plan::end_of_first_read(&mut readings, self.store.options.framing, LONGEST_REPLY_VALUES).unwrap_or(first);
        let width = Region::of(first).map_or(1, Region::item_size);
        Read::Numbers { first, count: ((self.turn - first) / width + 1) as u8 }
    }

    fn ask(&mut self, read: Read, batch: &mut Batch) {
        let framing = batch.framing;
        let request = match read {
            Read::Numbers { first, count } => {
                NumberAddress::new(first).and_then(|at| SuccessiveRead::new(at, count)?.to_vec(framing))
            }
            Read::Text(address) => Address::new(address).and_then(|at| StrRead::new(at).to_vec(framing)),
            Read::Page => ReadPgId.to_vec(framing),
        };
        let request = request.unwrap_or_default();
        if !framing.has_length() {
            batch.frames.iter().for_each(|frame| self.receiver.echo.expect(frame, false));
            self.receiver.echo.expect(&request, true);
        }
        batch.frames.push(request);
        let is_short = matches!(read, Read::Page | Read::Numbers { count: 1, .. });
        let bytes =
            batch.frames.iter().map(Vec::len).sum::<usize>() + if is_short { FRAME_COST } else { LONGEST_REPLY_VALUES };
        let timeout = match self.misses {
            ..MISSES_WHEN_OFFLINE => TIMEOUT_MS,
            MISSES_WHEN_OFFLINE..MISSES_WHEN_GONE => QUICK_TIMEOUT_MS,
            MISSES_WHEN_GONE.. => GONE_TIMEOUT_MS,
        };
        self.asked = Some((read, self.now_ms + timeout + self.line_ms(bytes)));
    }

    /// Takes bytes from the port.
    pub fn receive(&mut self, bytes: &[u8]) {
        self.receiver.receive(bytes).into_iter().for_each(|heard| self.hear(heard));
    }

    fn hear(&mut self, heard: Heard) {
        let readings = match (heard, self.asked.map(|asked| asked.0)) {
            (Heard::Hint, _) => return self.store.expect_edits(),
            (Heard::Key(event), _) => {
                self.store.expect_edits();
                self.keys.push_back(Waiting { event, after_read: self.reads, since_ms: self.now_ms });
                return self.release_keys();
            }
            (Heard::Numbers(address, values), Some(Read::Numbers { first, count }))
                if address == first && values.len() == count.into() =>
            {
                let addresses = (first..).step_by(Region::of(first).map_or(1, Region::item_size) as usize);
                addresses.zip(values.into_iter().map(Data::Number)).collect()
            }
            (Heard::Text(text), Some(Read::Text(address))) => {
                let cut =
                    self.store.variables.get(&address).map(|it| it.data_of_text(&text, self.store.options.codepage));
                cut.into_iter().map(|text| (address, text)).collect()
            }
            (Heard::Page(page), Some(Read::Page)) => std::vec![(PAGE, Data::Number(page.into()))],
            _ => return,
        };
        (self.asked, self.misses) = (None, 0);
        self.receiver.echo.on_answer();
        self.store.on_answer();
        if self.inbox.go_online() {
            self.store.send_again(false);
        }
        self.task = self.task_after(readings);
        self.release_keys();
    }

    fn task_after(&mut self, readings: Readings) -> Task {
        let is_marker_right = readings.first().is_some_and(|it| it.1 == Data::Number(MARKER_VALUE.into()));
        match core::mem::replace(&mut self.task, Task::Free) {
            Task::Find => self.restore(),
            Task::CheckAgain if !is_marker_right => {
                self.inbox.change_state(Event::Restarted);
                self.restore()
            }
            Task::Check(_) if !is_marker_right => Task::CheckAgain,
            Task::Check(edits) => self.on_right_marker(edits),
            Task::Drain(address) => Task::Read(Read::Text(address)),
            Task::Read(read) => match self.suspects_among(readings) {
                suspects if suspects.is_empty() => Task::Free,
                suspects => Task::ReadAgain(read, suspects),
            },
            Task::ReadAgain(_, suspects) => {
                let (equal, unequal): (Readings, _) = suspects.into_iter().partition(|it| readings.contains(it));
                unequal.into_iter().for_each(|(address, _)| self.on_unequal_pair(address));
                if equal.is_empty() { Task::Free } else { Task::Check(equal) }
            }
            Task::CheckAgain | Task::WriteMarker | Task::Free => Task::Free,
        }
    }

    /// A restart has lost the edits before any press that still waits, so those presses are dropped.
    fn restore(&mut self) -> Task {
        self.store.send_again(true);
        self.presses.clear();
        (self.turn, self.sweep_at_ms) = (MARKER, self.now_ms);
        Task::WriteMarker
    }

    fn on_read(&mut self, address: u32) {
        // A read that began before a key arrived does not show the edits before that key.
        if self.keys.back().is_none_or(|key| key.after_read < self.reads) {
            self.store.due.remove(&address);
        }
        self.store.change(address, |variable| (variable.last_read, variable.unequal_pairs) = (self.reads, 0));
    }

    fn on_unequal_pair(&mut self, address: u32) {
        let pairs = self.store.change(address, |variable| {
            variable.unequal_pairs += 1;
            variable.unequal_pairs
        });
        if pairs >= Some(MOST_UNEQUAL_PAIRS) {
            self.on_read(address);
        }
    }

    /// Confirms or repeats writes, and returns the readings that may be edits.
    fn suspects_among(&mut self, mut readings: Readings) -> Readings {
        readings.retain(|(address, data)| {
            let is_suspect = self.store.change(*address, |variable| match variable.state {
                _ if !variable.is_editable() => false,
                State::Empty => true,
                State::Settled => variable.value != *data,
                State::Unconfirmed => {
                    variable.state = if variable.value == *data { State::Settled } else { State::Unsent };
                    false
                }
                State::Changed | State::Unsent => false,
            });
            if is_suspect != Some(true) {
                self.on_read(*address);
            }
            is_suspect == Some(true)
        });
        readings
    }

    fn on_right_marker(&mut self, edits: Readings) -> Task {
        edits.into_iter().for_each(|(address, data)| self.accept(address, data));
        let oldest_read = self.oldest_read();
        let ready = self.presses.iter().take_while(|press| press.after_read < oldest_read).count();
        for Waiting { event, .. } in self.presses.drain(..ready) {
            if let Event::Pressed { address, .. } = event {
                self.store.change(address, |button| button.set(Data::Number(0)));
            }
            self.inbox.push(event);
        }
        if self.presses.is_empty() {
            self.store.due.remove(&MARKER);
        }
        self.store.has_undelivered = self.store.has_undelivered && !self.store.is_all_delivered();
        Task::Free
    }

    /// If the program has set the variable meanwhile, its value wins.
    fn accept(&mut self, address: u32, data: Data) {
        self.on_read(address);
        let edited = self.store.change(address, |variable| {
            let was_known = variable.state == State::Settled;
            if was_known || variable.state == State::Empty {
                (variable.value, variable.state) = (data, State::Settled);
            }
            was_known.then(|| (variable.kind, variable.raw() as i32))
        });
        match edited.flatten().filter(|_| address != PAGE) {
            None | Some((Kind::Button, 0)) => {}
            Some((Kind::Button, value)) => {
                self.store.expect_edits();
                self.store.due.insert(MARKER);
                let event = Event::Pressed { address, value };
                self.presses.push_back(Waiting { event, after_read: self.reads, since_ms: self.now_ms });
            }
            Some(_) => self.inbox.push(Event::Edited { address }),
        }
    }

    /// Each editable variable has been settled by a read with at least this number, or is not due.
    fn oldest_read(&self) -> u64 {
        let due = self.store.due.iter().filter_map(|address| self.store.variables.get(address));
        due.map(|variable| variable.last_read).min().unwrap_or(u64::MAX)
    }

    fn release_keys(&mut self) {
        while let Some(key) = self.keys.front() {
            let has_waited = self.now_ms >= key.since_ms + LONGEST_KEY_WAIT_MS || self.keys.len() > MOST_WAITING_KEYS;
            if !has_waited && self.inbox.offline_reason.is_none() && key.after_read >= self.oldest_read() {
                return;
            }
            self.keys.pop_front().into_iter().for_each(|key| self.inbox.push(key.event));
        }
    }
}
