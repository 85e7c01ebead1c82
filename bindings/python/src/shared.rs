//! A display that several threads share, one at a time. Every wait releases the GIL, and Ctrl-C ends it.

use crate::errors::{Error, closed, forked, link_error, undelivered};
use crate::port::{HostPort, Interruptible, SLICE, check_signals};
use parking_lot::{Mutex, MutexGuard};
use pyo3::prelude::*;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};
use topway::{Config, LinkError};

pub type Display = topway::Display<Interruptible>;
pub type Failure = LinkError<io::Error>;

/// After a thread had to wait for the display, more requests are expected for this long.
const CROWDED: Duration = Duration::from_secs(1);

pub struct Shared {
    display: Mutex<Option<Box<Display>>>,
    /// The thread that holds the display. A signal handler may run on that thread, and must not wait for the lock.
    holder: Mutex<Option<ThreadId>>,
    last_queued: Mutex<Option<Instant>>,
    is_closed: Arc<AtomicBool>,
    is_cancelled: Arc<AtomicBool>,
    /// A signal handler called `close` during a request. The request closes the port when it ends.
    is_close_owed: AtomicBool,
    was_interrupted: AtomicBool,
    /// The process that opened the port. `None` for a virtual module: a forked child has its own copy.
    owner: Option<u32>,
}

impl Shared {
    pub fn new(port: HostPort, config: Config, owner: Option<u32>) -> Self {
        let (is_closed, is_cancelled) = (Arc::<AtomicBool>::default(), Arc::<AtomicBool>::default());
        let port = Interruptible::new(port, is_closed.clone(), is_cancelled.clone());
        let display = Mutex::new(Some(Box::new(Display::new(port, config))));
        Self {
            display,
            holder: Mutex::new(None),
            last_queued: Mutex::new(None),
            is_closed,
            is_cancelled,
            is_close_owed: false.into(),
            was_interrupted: false.into(),
            owner,
        }
    }

    /// While this is set, a request fails at its next read.
    pub fn set_cancelled(&self, is_cancelled: bool) {
        self.is_cancelled.store(is_cancelled, Ordering::SeqCst);
    }

    /// Call it before taking a lock. In a forked child, a lock that another thread held is never released.
    fn check_owner(&self) -> PyResult<()> {
        if self.is_inherited() { Err(forked()) } else { Ok(()) }
    }

    fn is_inherited(&self) -> bool {
        self.owner.is_some_and(|owner| owner != std::process::id())
    }

    fn is_held_by_this_thread(&self) -> bool {
        *self.holder.lock() == Some(thread::current().id())
    }

    fn lock(&self) -> PyResult<MutexGuard<'_, Option<Box<Display>>>> {
        if self.is_held_by_this_thread() {
            return Err(Error::new_err(
                "a signal handler cannot use the display during a request; it can only close it",
            ));
        }
        if self.display.is_locked() {
            *self.last_queued.lock() = Some(Instant::now());
        }
        loop {
            match self.display.try_lock_for(SLICE) {
                Some(guard) => return Ok(guard),
                None => check_signals()?,
            }
        }
    }

    pub fn is_crowded(&self) -> bool {
        self.last_queued.lock().is_some_and(|queued| queued.elapsed() < CROWDED)
    }

    /// Whether another thread still holds the display after `patience`.
    pub fn stays_taken(&self, py: Python<'_>, patience: Duration) -> PyResult<bool> {
        self.check_owner()?;
        Ok(!self.is_held_by_this_thread() && py.detach(|| self.display.try_lock_for(patience).is_none()))
    }

    pub fn with<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut Display) -> Result<T, Failure> + Send,
    ) -> PyResult<T> {
        self.check_owner()?;
        py.detach(|| {
            let mut guard = self.lock()?;
            let display = guard.as_mut().filter(|_| !self.is_closed.load(Ordering::SeqCst)).ok_or_else(closed)?;
            *self.holder.lock() = Some(thread::current().id());
            display.port_mut().begin_call();
            let result = work(display).map_err(link_error);
            *self.holder.lock() = None;
            let raised = display.port_mut().take_raised();
            self.was_interrupted.store(raised.is_some(), Ordering::SeqCst);
            let to_close = guard.take_if(|_| self.is_close_owed.load(Ordering::SeqCst));
            // A fair unlock, so that a thread that waits for events in a loop does not block the others.
            MutexGuard::unlock_fair(guard);
            let finished = to_close.map_or(Ok(()), |display| finish(*display, false));
            raised.map_or(finished.and(result), Err)
        })
    }

    /// Ends any running request. Then, unless `is_urgent`, it waits until all writes have arrived.
    pub fn close(&self, py: Python<'_>, is_urgent: bool) -> PyResult<()> {
        if self.is_inherited() {
            return Ok(());
        }
        if self.is_held_by_this_thread() {
            // This is a signal handler. The request that it interrupted closes the display.
            self.is_closed.store(true, Ordering::SeqCst);
            self.is_close_owed.store(true, Ordering::SeqCst);
            return Ok(());
        }
        // A thread that only waits for events releases the display within one slice.
        let is_orderly = !self.stays_taken(py, 2 * SLICE)? && !self.was_interrupted.load(Ordering::SeqCst);
        self.is_closed.store(true, Ordering::SeqCst);
        py.detach(|| {
            let display = self.lock()?.take();
            display.filter(|_| !is_urgent).map_or(Ok(()), |display| finish(*display, is_orderly))
        })
    }
}

/// After an interrupted request, this waits only for unconfirmed writes, and not for that request's late answer.
fn finish(mut display: Display, is_orderly: bool) -> PyResult<()> {
    if !is_orderly && !topway::internal::has_unconfirmed_writes(&display) {
        return Ok(());
    }
    display.port_mut().ignore_closing();
    display.port_mut().begin_call();
    let finished = topway::internal::finish(&mut display).map_err(undelivered);
    display.port_mut().take_raised().map_or(finished, Err)
}

/// A forked child must not close the port: that would read from it, unlock it or shut it down for the parent too.
impl Drop for Shared {
    fn drop(&mut self) {
        if self.is_inherited() {
            std::mem::forget(self.display.get_mut().take());
        }
    }
}
