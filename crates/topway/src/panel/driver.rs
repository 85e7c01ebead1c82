//! Carries bytes between a port and the engine: in a thread that also opens the port, or in the caller's own calls.

use super::engine::Engine;
use super::{Event, Options};
use crate::Port;
use std::boxed::Box;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::string::ToString;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

/// A read cannot be interrupted, so this is how long an assignment may wait for the thread.
const LONGEST_READ_MS: u32 = 20;
const REOPEN_PAUSE: Duration = Duration::from_millis(100);
/// A gateway can stall with its connection open, and answer again on a new one.
const LONGEST_SILENT_CONNECTION: Duration = Duration::from_secs(3);
/// A thread that is still connecting cannot be stopped, and has no port to free.
const LONGEST_STOP: Duration = Duration::from_millis(500);

pub(super) type AnyPort = Box<dyn Port<Error = io::Error> + Send>;
type Open = Box<dyn FnMut() -> io::Result<AnyPort> + Send>;
type Watch = Box<dyn Fn(&Event) + Send + Sync>;

pub(super) struct Shared {
    engine: Mutex<Engine>,
    changed: Condvar,
    is_stopped: AtomicBool,
    has_ended: AtomicBool,
    pub(super) watch: OnceLock<Watch>,
}

impl Shared {
    pub(super) fn new(options: Options) -> Self {
        let engine = Mutex::new(Engine::new(options));
        Self {
            engine,
            changed: Condvar::new(),
            is_stopped: false.into(),
            has_ended: false.into(),
            watch: OnceLock::new(),
        }
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, Engine> {
        self.engine.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.is_stopped.load(Ordering::SeqCst)
    }

    fn wait_for<T>(&self, timeout: Duration, mut take: impl FnMut(&mut Engine) -> Option<T>) -> Option<T> {
        let mut taken = None;
        let is_waiting = |engine: &mut Engine| {
            taken = take(engine);
            taken.is_none()
        };
        drop(self.changed.wait_timeout_while(self.lock(), timeout, is_waiting));
        taken
    }

    fn raise(&self, flag: &AtomicBool) {
        // With the lock, a waiter cannot miss it between its check and its sleep.
        let _engine = self.lock();
        flag.store(true, Ordering::SeqCst);
        self.changed.notify_all();
    }

    /// Changes the engine, and tells those who wait or watch.
    fn update<T>(&self, change: impl FnOnce(&mut Engine) -> T) -> T {
        let mut engine = self.lock();
        let was_undelivered = engine.store.has_undelivered;
        let result = change(&mut engine);
        if engine.inbox.count() > 0 || was_undelivered != engine.store.has_undelivered {
            self.changed.notify_all();
        }
        if let Some(watch) = self.watch.get() {
            let changes = core::mem::take(&mut engine.inbox.unwatched);
            drop(engine);
            changes.iter().for_each(watch);
        }
        result
    }

    fn step(&self, port: &mut AnyPort, most_ms: u32) -> io::Result<()> {
        let now = port.now_ms();
        let (bytes, idle_ms) = self.update(|engine| (engine.poll(now), engine.idle_ms()));
        if !bytes.is_empty() {
            port.write_while(&bytes, &mut || {
                if self.is_stopped() { Err(io::ErrorKind::Interrupted.into()) } else { Ok(()) }
            })?;
        }
        let mut buffer = [0; 1024];
        let len = port.read(&mut buffer, idle_ms.min(most_ms))?;
        // The frame that has lost a byte fails its own checks.
        port.take_damage();
        self.update(|engine| engine.receive(buffer.get(..len).unwrap_or_default()));
        Ok(())
    }

    /// Runs until the panel is closed, or the port should be opened again.
    fn use_port(&self, mut port: AnyPort) -> io::Result<()> {
        let (mut online_at, mut result) = (Instant::now(), Ok(()));
        while result.is_ok() && !self.is_stopped() {
            result = self.step(&mut port, LONGEST_READ_MS);
            if self.lock().inbox.offline_reason.is_none() {
                online_at = Instant::now();
            } else if port.baud().is_none() && online_at.elapsed() > LONGEST_SILENT_CONNECTION {
                result = Err(io::Error::other("the display does not answer through the connection"));
            }
        }
        // The panel has its own proof of delivery, so closing the port must not wait.
        port.mark_delivered();
        _ = port.finish(&mut || Ok(()));
        result
    }

    fn run(&self, open: Open) {
        // The port may be the program's own code. After its panic, the panel must not seem online for ever.
        if catch_unwind(AssertUnwindSafe(|| self.keep_open(open))).is_err() {
            self.update(|engine| engine.on_port_lost("the panel's thread has panicked".into()));
        }
        self.raise(&self.has_ended);
    }

    fn keep_open(&self, mut open: Open) {
        while !self.is_stopped() {
            let tried_at = Instant::now();
            if let Err(error) = open().and_then(|port| self.use_port(port)) {
                if !self.is_stopped() {
                    self.update(|engine| engine.on_port_lost(error.to_string()));
                }
                self.wait_for(REOPEN_PAUSE.saturating_sub(tried_at.elapsed()), |_| self.is_stopped().then_some(()));
            }
        }
    }
}

pub(super) enum Driver {
    Thread(ThreadId),
    /// `None` once it is closed.
    Stepped(Mutex<Option<AnyPort>>),
}

impl Driver {
    pub(super) fn spawn(shared: Arc<Shared>, open: Open) -> io::Result<Self> {
        let thread = thread::Builder::new().name("topway panel".into()).spawn(move || shared.run(open))?;
        Ok(Self::Thread(thread.thread().id()))
    }

    pub(super) fn stepped(port: AnyPort) -> Self {
        Self::Stepped(Mutex::new(Some(port)))
    }

    /// Lets the panel work until `take` gives something, the time has passed, or the panel is closed.
    pub(super) fn wait<T>(
        &self,
        shared: &Shared,
        timeout: Duration,
        mut take: impl FnMut(&mut Engine) -> Option<T>,
    ) -> Option<T> {
        let Self::Stepped(port) = self else {
            return shared
                .wait_for(timeout, |engine| take(engine).map(Some).or(shared.is_stopped().then_some(None)))?;
        };
        let mut guard = port.lock().unwrap_or_else(PoisonError::into_inner);
        let mut left = timeout.as_micros().div_ceil(1000);
        for steps in 1_u64.. {
            let taken = take(&mut shared.lock());
            let Some(port) = guard.as_mut().filter(|_| taken.is_none() && left > 0) else { return taken };
            let before = port.now_ms();
            let stepped = shared.step(port, left.try_into().unwrap_or(u32::MAX));
            // On a virtual line that takes no time, endless work must not stop the clock.
            let passed = port.now_ms().wrapping_sub(before) + u32::from(steps.is_multiple_of(1000));
            left = left.saturating_sub(passed.into());
            if let Err(error) = stepped {
                shared.update(|engine| engine.on_port_lost(error.to_string()));
                *guard = None;
            }
        }
        None
    }

    pub(super) fn stop(&self, shared: &Shared) {
        shared.raise(&shared.is_stopped);
        match self {
            Self::Stepped(port) => *port.lock().unwrap_or_else(PoisonError::into_inner) = None,
            // A watcher may close the panel from the panel's own thread.
            Self::Thread(id) if *id == thread::current().id() => {}
            Self::Thread(_) => {
                _ = shared.wait_for(LONGEST_STOP, |_| shared.has_ended.load(Ordering::SeqCst).then_some(()))
            }
        }
        shared.lock().inbox.offline_reason = Some("the panel is closed".into());
    }
}
