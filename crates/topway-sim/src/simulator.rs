use crate::world::World;
use crate::{Faults, Options, Panel, SimPort};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{fmt, io};
use topway::command::{G16Write, StrWrite};
use topway::{Address, Error, Event, G16Address, Number, NumberSpace, Region, Space, StrAddress, Text, Value};

/// A virtual module. A clone is another handle to the same module, and may be used from any thread.
#[derive(Clone)]
pub struct Simulator(Arc<(Mutex<World>, Condvar)>);

impl Simulator {
    /// A module that has booted. It fails only if the flash file cannot be used.
    pub fn new(options: Options) -> io::Result<Self> {
        Ok(Self(Arc::new((Mutex::new(World::new(options)?), Condvar::new()))))
    }

    /// The host's end of the line, for a [`Display`](topway::Display). Use one at a time.
    pub fn port(&self) -> SimPort {
        SimPort::new(self.clone())
    }

    /// Touches the panel, presses a key, or edits a variable as a person would.
    ///
    /// Returns whether the event was sent. No event is sent while the screen is suspended or the module boots. After
    /// `set_sys_config`, only the touch events that it selected are sent.
    pub fn inject<'a>(&self, event: impl Into<Event<'a>>) -> Result<bool, Error> {
        self.change(|world| world.module.inject(event.into()))
    }

    /// Puts bytes on the line, as a script on the module may.
    pub fn print(&self, bytes: &[u8]) {
        self.change(|world| world.module.emit(bytes.to_vec()));
    }

    /// Reboots the module. It loses everything except flash and the clock, ignores input for the boot time, and then
    /// sends a handshake reply.
    pub fn reboot(&self) {
        self.change(|world| world.module.reboot(true));
    }

    /// Like [`reboot`](Self::reboot), with no handshake reply. A real module sends one only if a script does.
    pub fn reboot_silently(&self) {
        self.change(|world| world.module.reboot(false));
    }

    /// Changes the injected faults, and restarts their random sequence from the seed.
    pub fn set_faults(&self, faults: Faults) {
        self.change(|world| [&mut world.to_module, &mut world.to_host].map(|line| line.set_faults(faults)));
    }

    /// Calls `log` with one readable line for each message, and with the reason for each refusal. `log` must not call
    /// the simulator.
    pub fn on_log(&self, log: impl FnMut(&str) + Send + 'static) {
        self.lock().module.log.sink = Some(Box::new(log));
    }

    #[doc(hidden)]
    pub fn set_log_style(&self, style: topway_text::Style) {
        self.lock().module.log.style = style;
    }

    /// The time since the module was made.
    pub fn now(&self) -> Duration {
        self.lock().now
    }

    /// Lets time pass. On the virtual clock it returns at once.
    pub fn sleep(&self, time: Duration) {
        let mut world = self.lock();
        let end = world.now.saturating_add(time);
        while world.now < end {
            world = self.wait(world, end);
        }
    }

    /// A number variable.
    pub fn get<S: NumberSpace>(&self, address: Address<S>) -> S::Value {
        Number::narrow(self.lock().module.memory.number(address.get(), size_of::<S::Value>()))
    }

    /// A string variable.
    pub fn get_text(&self, address: StrAddress) -> Vec<u8> {
        self.lock().module.memory.text(address.get()).to_vec()
    }

    /// Up to `count` points of a graph, as far as the region's end.
    pub fn get_graph(&self, start: G16Address, count: usize) -> Vec<i16> {
        self.lock().module.memory.points(start, count)
    }

    /// Presets a number variable, with no event.
    pub fn set<S: NumberSpace>(&self, address: Address<S>, value: S::Value) {
        self.lock().module.memory.set_numbers(address.get(), size_of::<S::Value>(), [value.into()]);
    }

    /// Presets a string variable, with no event.
    pub fn set_text<'t>(&self, address: StrAddress, text: impl Into<Text<'t>>) -> Result<(), Error> {
        let write = StrWrite::new(address, text)?;
        self.lock().module.memory.set_value(address.get(), Value::Text(write.text()));
        Ok(())
    }

    /// Presets the points of a graph, with no event.
    pub fn set_graph(&self, start: G16Address, points: &[i16]) -> Result<(), Error> {
        let write = G16Write::new(start, points)?;
        self.lock().module.memory.set_numbers(start.get(), write.values().width(), write.values().iter());
        Ok(())
    }

    /// Up to `len` bytes of any region, as far as its end. Numbers are big-endian.
    pub fn get_bytes<S: Space>(&self, address: Address<S>, len: usize) -> Vec<u8> {
        let (module, at, region) = (&self.lock().module, address.get(), address.region());
        let len = len.min(address.room());
        match region {
            Region::Flash => module.storage.read_flash(at, len),
            Region::UsrBin => module.storage.read_usr_bin(at, len),
            Region::Reg => (at..).take(len).map(|register| module.read_register(register)).collect(),
            _ => module.memory.bytes(at, len).to_vec(),
        }
    }

    /// What a person would see and hear, and the settings that no command reads back.
    pub fn panel(&self) -> Panel {
        self.lock().module.panel.clone()
    }

    pub(crate) fn lock(&self) -> MutexGuard<'_, World> {
        let mut world = self.0.0.lock().unwrap_or_else(PoisonError::into_inner);
        world.catch_up();
        world
    }

    /// Changes the world, and wakes whoever waits on it.
    pub(crate) fn change<T>(&self, change: impl FnOnce(&mut World) -> T) -> T {
        let mut world = self.lock();
        let result = change(&mut world);
        world.catch_up();
        self.0.1.notify_all();
        result
    }

    /// Lets time pass until `end`, or less if anything may have happened.
    pub(crate) fn wait<'a>(&self, mut world: MutexGuard<'a, World>, end: Duration) -> MutexGuard<'a, World> {
        let end = world.next_work().map_or(end, |due| due.min(end));
        if world.has_real_clock() {
            let time = end.saturating_sub(world.now);
            world = self.0.1.wait_timeout(world, time).unwrap_or_else(PoisonError::into_inner).0;
            world.catch_up();
        } else {
            world.run_until(end);
        }
        world
    }
}

impl fmt::Debug for Simulator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Simulator").field("now", &self.now()).finish_non_exhaustive()
    }
}
