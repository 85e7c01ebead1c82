//! A shadow that is shared by a flush, its callbacks and plans. Each borrows it for one step, and keeps only a
//! position.

use crate::generated::topway_shadow;
use crate::link::BlockingLink;
use crate::status::*;
use crate::{args, cast};
use core::cell::{Cell, UnsafeCell};
use core::ops::Range;
use core::ptr::NonNull;
use topway::event::VpValue;
use topway::internal::{Batch, FlushBatch, Outbound};
use topway::{Change, Error, Framing, Limit, NumberAddress, Slot, Value};

type Shadow = topway::Shadow<'static, &'static mut [Slot<'static>]>;

/// What a `topway_shadow` holds.
#[repr(C)]
pub(crate) struct SharedShadow {
    marker: NonNull<u8>,
    shadow: UnsafeCell<Shadow>,
    /// Goes up at each change that makes a plan out of date.
    version: Cell<u32>,
    /// A blocking flush is further up the stack.
    is_flushing: Cell<bool>,
}

// SAFETY: it starts with a pointer that exists only to meet this rule.
unsafe impl cast::Opaque for topway_shadow {
    type State = SharedShadow;
}

impl SharedShadow {
    pub(super) fn new(shadow: Shadow) -> Self {
        let marker = NonNull::dangling();
        Self { marker, shadow: UnsafeCell::new(shadow), version: Cell::new(0), is_flushing: Cell::new(false) }
    }

    /// `work` must not reach the shadow in any other way.
    fn with<'a, T>(&'a self, work: impl FnOnce(&'a mut Shadow) -> T) -> T {
        // SAFETY: no callback runs in `work`. Only a command outlives `work`. It does not point into the slots, but at
        // the slot's copy of a text, which does not change until the next plan.
        work(unsafe { &mut *self.shadow.get() })
    }

    pub(crate) fn version(&self) -> u32 {
        self.version.get()
    }

    /// Returns the new version.
    fn outdate_plans(&self) -> u32 {
        self.version.set(self.version().wrapping_add(1));
        self.version()
    }

    pub(super) fn number(&self, address: NumberAddress) -> Option<i64> {
        self.with(|shadow| shadow.get(address).and_then(Value::as_number))
    }

    pub(super) fn apply(&self, change: Change<'_>) -> Result<topway_status, topway_status> {
        args::require(change.value().as_number().is_some() || !self.is_flushing.get(), TOPWAY_ERROR_BUSY)?;
        // A loop that sets the same values again must not put its plan out of date.
        if self.with(|shadow| shadow.get(change.address()) != Some(change.value())) {
            self.with(|shadow| shadow.apply(change)).map_err(|error| match error.limit() {
                Limit::OneSlot => TOPWAY_ERROR_ADDRESS,
                _ => TOPWAY_ERROR_CAPACITY,
            })?;
            self.outdate_plans();
        }
        Ok(TOPWAY_OK)
    }

    pub(super) fn observe(&self, edit: Change<'_>) {
        // No plan covers a variable that has no value, such as a timer that reports every tick.
        if self.with(|shadow| shadow.get(edit.address()).is_some()) {
            self.outdate_plans();
        }
        self.with(|shadow| shadow.observe(&VpValue { address: edit.address().get(), value: edit.value() }.into()));
    }

    pub(super) fn invalidate(&self) {
        self.outdate_plans();
        self.with(Shadow::invalidate);
    }

    /// Returns the version for which the plan is valid.
    pub(crate) fn plan(&self, framing: Framing, scratch: &mut [u8]) -> Result<u32, topway_status> {
        args::require(!self.is_flushing.get(), TOPWAY_ERROR_BUSY)?;
        self.with(|shadow| FlushBatch::new(shadow, framing, scratch).plan());
        Ok(self.outdate_plans())
    }

    /// The plan's first command from `position` on, and the position after it.
    pub(crate) fn command<'a>(
        &'a self,
        framing: Framing,
        scratch: &'a mut [u8],
        position: usize,
    ) -> Option<(Outbound<'a>, usize)> {
        self.with(|shadow| FlushBatch::new(shadow, framing, scratch).into_command(position))
            .map(|(write, after)| (write.into(), after))
    }

    /// Does nothing for a plan that is out of date, because a newer plan may have replaced it.
    pub(crate) fn confirm(&self, framing: Framing, span: Range<usize>, version: u32) {
        if version == self.version() {
            self.with(|shadow| FlushBatch::new(shadow, framing, &mut []).confirm(span));
        }
    }

    pub(super) fn flush(
        &self,
        link: &mut BlockingLink<'_>,
        scratch: &mut [u8],
    ) -> Result<topway_status, topway_status> {
        args::require(!self.is_flushing.replace(true), TOPWAY_ERROR_BUSY)?;
        let mut flush = Flush { shared: self, framing: link.framing(), scratch, version: self.version() };
        let result = link.run_batch(&mut flush);
        self.is_flushing.set(false);
        result.map(|status| if flush.is_outdated() { TOPWAY_PENDING } else { status })
    }
}

struct Flush<'a> {
    shared: &'a SharedShadow,
    framing: Framing,
    scratch: &'a mut [u8],
    version: u32,
}

impl Batch for Flush<'_> {
    fn command(&mut self, position: usize) -> Result<Option<(Outbound<'_>, usize)>, Error> {
        Ok(self.shared.command(self.framing, self.scratch, position))
    }

    fn is_lost_in_reboot(&self) -> bool {
        true
    }

    fn begin(&mut self, reboots: u16) {
        self.shared.with(|shadow| FlushBatch::new(shadow, self.framing, self.scratch).begin(reboots));
        self.version = self.shared.outdate_plans();
    }

    fn confirm(&mut self, span: Range<usize>) {
        self.shared.confirm(self.framing, span, self.shared.version());
    }

    fn is_outdated(&self) -> bool {
        self.version != self.shared.version()
    }
}
