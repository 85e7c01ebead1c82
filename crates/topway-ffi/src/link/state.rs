//! The contents of a `topway_link`, and its calls to the callbacks.
//!
//! A callback may call the library again. So the link is never borrowed mutably, and its core is borrowed for one step
//! at a time.

use crate::generated::{TOPWAY_ITEM_UNKNOWN, topway_callbacks, topway_item, topway_link};
use crate::status::*;
use crate::{args, cast, item};
use core::cell::{Cell, UnsafeCell};
use core::ffi::c_void;
use core::mem::MaybeUninit;
use core::ptr::{self, NonNull};
use topway::Config;
use topway::internal::{
    Action, Core, Heard, MAX_HEAD, Outcome, Parts, Payload, ReplyRules, RequestInfo, SCRATCH_LEN, StartError,
};

/// Which call is further up the stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Running {
    Nothing,
    Poll,
    /// A callback must not start a request now, because nothing would poll it.
    Blocking,
}

/// The started request, kept until it is written, and for retries.
#[derive(Clone, Copy)]
struct Started {
    payload: Payload<'static>,
    head: [u8; MAX_HEAD],
    head_len: u8,
}

#[repr(C)]
pub(crate) struct Link {
    callbacks: &'static topway_callbacks,
    pub(super) running: Cell<Running>,
    /// A blocking call has read this, and the core has not taken it yet.
    pub(super) unread_byte: Cell<Option<u8>>,
    /// The started request is a raw one, so its reply is no message of the spec.
    is_raw: Cell<bool>,
    context: *mut c_void,
    buffer: NonNull<[u8]>,
    started: Cell<Started>,
    core: UnsafeCell<Core>,
}

// SAFETY: it starts with a reference to the callbacks.
unsafe impl cast::Opaque for topway_link {
    type State = Link;
}

impl Link {
    pub(super) fn new(
        config: Config,
        callbacks: &'static topway_callbacks,
        context: *mut c_void,
        buffer: NonNull<[u8]>,
    ) -> Self {
        Self {
            callbacks,
            running: Cell::new(Running::Nothing),
            unread_byte: Cell::new(None),
            is_raw: Cell::new(false),
            context,
            buffer,
            started: Cell::new(Started { payload: Payload::NONE, head: [0; MAX_HEAD], head_len: 0 }),
            core: UnsafeCell::new(Core::new(config)),
        }
    }

    /// `work` must not reach the link or its callbacks.
    pub(crate) fn with_core<T>(&self, work: impl FnOnce(&mut Core) -> T) -> T {
        // SAFETY: no other borrow can begin before `work` returns, since no callback runs in it.
        work(unsafe { &mut *self.core.get() })
    }

    /// Like `with_core`, with the receive buffer too. Only a poll or a blocking call may use it: neither is
    /// re-entrant.
    pub(super) fn with_buffer<T>(&self, work: impl FnOnce(&mut Core, &mut [u8]) -> T) -> T {
        // SAFETY: the buffer was lent for as long as the link lives, and items that point into it have expired.
        self.with_core(|core| work(core, unsafe { &mut *self.buffer.as_ptr() }))
    }

    pub(crate) fn config(&self) -> Config {
        self.with_core(|core| core.config())
    }

    pub(crate) fn capacity(&self) -> usize {
        self.buffer.len()
    }

    pub(super) fn callbacks(&self) -> &topway_callbacks {
        self.callbacks
    }

    fn is_busy(&self) -> bool {
        self.with_core(|core| core.is_busy())
    }

    pub(super) fn cancel(&self) {
        self.with_core(Core::cancel);
    }

    /// The link, unless this is a call from one of its callbacks.
    pub(super) fn idle(&self) -> Result<&Self, topway_status> {
        args::require(self.running.get() == Running::Nothing, TOPWAY_ERROR_BUSY).map(|()| self)
    }

    pub(crate) fn check_startable(&self) -> Result<(), topway_status> {
        args::require(self.running.get() != Running::Blocking && !self.is_busy(), TOPWAY_ERROR_BUSY)
    }

    pub(super) fn check_blocking(&self) -> Result<(), topway_status> {
        self.idle()?.check_startable()?;
        args::require(self.callbacks.read.is_some() && self.callbacks.now_ms.is_some(), TOPWAY_ERROR_NULL)
    }

    pub(super) fn start_job(
        &self,
        start: impl FnOnce(&mut Core, u32) -> Result<(), StartError>,
    ) -> Result<topway_status, topway_status> {
        self.check_startable()?;
        let now = self.now();
        match self.with_core(|core| start(core, now)) {
            Ok(()) => Ok(TOPWAY_OK),
            Err(StartError::Busy) => Err(TOPWAY_ERROR_BUSY),
            Err(StartError::BufferTooShort(_)) => Err(TOPWAY_ERROR_CAPACITY),
        }
    }

    pub(crate) fn start_request(
        &self,
        head: &[u8],
        payload: &Payload<'static>,
        rules: &ReplyRules,
    ) -> Result<topway_status, topway_status> {
        let (config, capacity) = (self.config(), self.capacity());
        let parts = Parts { framing: config.dialect.framing(), head, payload: *payload };
        self.start_job(|core, now| core.start(RequestInfo::new(*rules, &parts), capacity, now))?;
        let mut started = Started { payload: *payload, head: [0; MAX_HEAD], head_len: head.len() as u8 };
        started.head.iter_mut().zip(head).for_each(|(kept, &byte)| *kept = byte);
        self.started.set(started);
        self.is_raw.set(rules.is_unlisted);
        Ok(TOPWAY_OK)
    }

    /// See `topway_link_poll`.
    pub(super) fn poll(&self, given_now: u32, mut input: &[u8]) -> Result<topway_status, topway_status> {
        self.running.set(Running::Poll);
        let mut now = if self.callbacks.now_ms.is_some() { self.now() } else { given_now };
        loop {
            let was_fed = !input.is_empty() || self.unread_byte.get().is_some();
            let stepped = self.step(now, &mut input, true).and_then(|action| match action {
                Action::WriteRequest => {
                    self.write_started(|parts| self.write_request(parts, || Ok(()))).map(|()| action)
                }
                _ => Ok(action),
            });
            match stepped {
                Ok(Action::Wait(_)) if !was_fed => break,
                Ok(Action::Done(outcome)) => self.report_done(status_of(outcome), outcome == Outcome::Replied),
                Ok(_) => {}
                Err(failure) => self.report_done(failure, false),
            }
            // A write or a start may have read the clock since, and time must not run backwards.
            now = self.with_core(|core| core.now());
        }
        self.running.set(Running::Nothing);
        Ok(if self.is_busy() { TOPWAY_PENDING } else { TOPWAY_OK })
    }

    /// Polls once, and does what the core asks, except that the caller writes the request. An error ends the job.
    pub(super) fn step(&self, now: u32, input: &mut &[u8], is_drained: bool) -> Result<Action, topway_status> {
        let action = match self.unread_byte.get() {
            Some(_) => {
                let is_drained = is_drained && input.is_empty();
                self.feed_unread_byte(|core, buffer, byte| core.poll(buffer, now, byte, is_drained))
            }
            None => self.with_buffer(|core, buffer| core.poll(buffer, now, input, is_drained)),
        };
        match action {
            Action::Event => self.report_event(),
            Action::SetBaud(baud) => {
                // SAFETY: the program gave this function with this context.
                self.check_port(self.callbacks.set_baud.is_none_or(|set| unsafe { set(self.context, baud) } == 0))?;
            }
            Action::Write(bytes) => {
                self.write(bytes)?;
                self.on_written();
            }
            _ => {}
        }
        Ok(action)
    }

    /// Hands the unread byte, if there is one, to `work`, and keeps it if `work` leaves it.
    pub(super) fn feed_unread_byte<T>(&self, work: impl FnOnce(&mut Core, &mut [u8], &mut &[u8]) -> T) -> T {
        let byte = self.unread_byte.get();
        let mut input = byte.as_slice();
        let result = self.with_buffer(|core, buffer| work(core, buffer, &mut input));
        self.unread_byte.set(input.first().copied());
        result
    }

    pub(super) fn write_started<T>(&self, write: impl FnOnce(&Parts<'_>) -> T) -> T {
        let Started { payload, head, head_len } = self.started.get();
        let head = head.get(..head_len.into()).unwrap_or_default();
        write(&Parts { framing: self.config().dialect.framing(), head, payload })
    }

    /// Runs `between` between any two pieces.
    pub(super) fn write_request(
        &self,
        parts: &Parts<'_>,
        between: impl Fn() -> Result<(), topway_status>,
    ) -> Result<(), topway_status> {
        let (mut bytes, mut piece) = (parts.bytes(), [0; SCRATCH_LEN]);
        loop {
            self.write(topway::internal::fill_piece(&mut bytes, &mut piece))?;
            if bytes.len() == 0 {
                self.on_written();
                return Ok(());
            }
            between()?;
        }
    }

    fn write(&self, bytes: &[u8]) -> Result<(), topway_status> {
        // SAFETY: the callback gets a slice's own pointer and length.
        let took = |write: unsafe extern "C" fn(_, _, _) -> i32| unsafe {
            write(self.context, bytes.as_ptr(), bytes.len()) == 0
        };
        self.check_port(self.callbacks.write.is_some_and(took))
    }

    fn on_written(&self) {
        // Flow control may have delayed the write, so the wait for the answer starts only now.
        let now = self.now();
        self.with_core(|core| core.written(now));
    }

    /// Waits for a byte, unless one is still unread. Returns whether there is one.
    pub(super) fn read(&self, timeout_ms: u32) -> Result<bool, topway_status> {
        if let (None, Some(read)) = (self.unread_byte.get(), self.callbacks.read) {
            let mut byte = 0;
            // SAFETY: the callback writes at most the one byte.
            let count = unsafe { read(self.context, &raw mut byte, timeout_ms) };
            self.check_port(count >= 0)?;
            self.unread_byte.set((count > 0).then_some(byte));
        }
        Ok(self.unread_byte.get().is_some())
    }

    fn check_port(&self, has_worked: bool) -> Result<(), topway_status> {
        args::require(has_worked, TOPWAY_ERROR_PORT).inspect_err(|_| self.cancel())
    }

    /// The callback's time or, on a link without one, that of the last poll.
    pub(super) fn now(&self) -> u32 {
        match self.callbacks.now_ms {
            // SAFETY: the program gave this function with this context.
            Some(now_ms) => unsafe { now_ms(self.context) },
            None => self.with_core(|core| core.now()),
        }
    }

    fn store_last_frame(&self, item: &mut MaybeUninit<topway_item>) -> *const topway_item {
        self.with_buffer(|core, buffer| item::store_frame(item, core.last_bytes(buffer), core.last_frame(buffer)));
        item.as_ptr()
    }

    pub(super) fn report_event(&self) {
        if let Some(on_event) = self.callbacks.on_event {
            // SAFETY: the item lives until the callback has returned.
            unsafe { on_event(self.context, self.store_last_frame(&mut MaybeUninit::uninit())) };
        }
    }

    fn report_done(&self, status: topway_status, has_reply: bool) {
        if let Some(on_done) = self.callbacks.on_done {
            let mut item = MaybeUninit::uninit();
            let reply = match (has_reply, self.is_raw.get()) {
                (false, _) => ptr::null(),
                (true, false) => self.store_last_frame(&mut item),
                (true, true) => self.with_buffer(|core, buffer| {
                    item::label(&mut item, TOPWAY_ITEM_UNKNOWN, TOPWAY_OK, core.last_frame(buffer).1);
                    item.as_ptr()
                }),
            };
            // SAFETY: the reply is NULL, or lives until the callback has returned.
            unsafe { on_done(self.context, status, reply) };
        }
    }
}

pub(super) fn status_of(outcome: Outcome) -> topway_status {
    match outcome {
        Outcome::Completed | Outcome::Replied => TOPWAY_OK,
        Outcome::Nak => TOPWAY_ERROR_NAK,
        Outcome::Timeout(Heard::OversizedFrame) => TOPWAY_ERROR_CAPACITY,
        Outcome::Timeout(_) => TOPWAY_ERROR_TIMEOUT,
    }
}
