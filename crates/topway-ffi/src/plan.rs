//! Plans, for programs that poll or do their own I/O.

use crate::generated::{topway_change, topway_framing, topway_link, topway_plan, topway_shadow};
use crate::shadow::SharedShadow;
use crate::status::{self, *};
use crate::update::{self, CheckedChange};
use crate::{args, cast, encode};
use core::ops::Range;
use core::ptr::NonNull;
use topway::Framing;
use topway::internal::{Outbound, UpdateBatch};

enum Source {
    Changes(NonNull<[CheckedChange]>),
    /// The plan is valid only while the shadow is still at this version.
    Shadow(&'static SharedShadow, u32),
}

/// What a `topway_plan` holds. It keeps only its position, and borrows its source again in each call.
#[repr(C)]
pub(crate) struct Plan {
    scratch: NonNull<u8>,
    scratch_len: usize,
    framing: Framing,
    source: Source,
    /// The positions that the last command covers. The range is empty if that command could not be handed over.
    last: Range<usize>,
}

// SAFETY: it starts with its scratch memory's pointer, which dangles if there is none.
unsafe impl cast::Opaque for topway_plan {
    type State = Plan;
}

impl Plan {
    fn new(framing: Framing, source: Source, scratch: &mut [u8]) -> Self {
        let scratch_len = scratch.len();
        Self { scratch: cast::start_of(scratch), scratch_len, framing, source, last: 0..0 }
    }

    /// Hands the next command to `take`. If that fails, the same command comes next time.
    fn next(
        &mut self,
        take: impl FnOnce(Outbound<'static>) -> Result<topway_status, topway_status>,
    ) -> Result<topway_status, topway_status> {
        // SAFETY: the program keeps the scratch memory for as long as the plan.
        let scratch = unsafe { NonNull::slice_from_raw_parts(self.scratch, self.scratch_len).as_mut() };
        let position = self.last.end;
        let command = match self.source {
            // SAFETY: the program keeps the changes for as long as the plan, and leaves them as they are.
            Source::Changes(changes) => UpdateBatch::resume(unsafe { changes.as_ref() }, scratch)
                .into_write(position)
                .map(|(write, after)| (write.into(), after)),
            Source::Shadow(shadow, version) if shadow.version() != version => return Ok(TOPWAY_PENDING),
            Source::Shadow(shadow, _) => shadow.command(self.framing, scratch, position),
        };
        let (write, after) = command.ok_or(TOPWAY_END)?;
        self.last = position..position;
        take(write).inspect(|_| self.last.end = after)
    }
}

/// Plans the commands that topway_update would send, but sends nothing. The changes, their texts and the scratch
/// memory must stay valid as long as the plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_plan_changes(
    plan: *mut topway_plan,
    framing: topway_framing,
    changes: *mut topway_change,
    count: usize,
    scratch: *mut u8,
    scratch_length: usize,
) -> topway_status {
    // SAFETY: what the plan held before is not read, and nothing else uses the changes or the scratch memory now.
    status::of(|| unsafe {
        let (room, framing) = (cast::room(plan)?, args::framing(framing)?);
        let scratch = args::slice_mut(scratch, scratch_length)?;
        let planned = UpdateBatch::new(update::check_changes(changes, count)?, framing, scratch).entries().len();
        room.write(Plan::new(framing, Source::Changes(args::memory(cast::array(changes), planned)?), scratch));
        Ok(TOPWAY_OK)
    })
}

/// Plans the commands that topway_flush would send, but sends nothing. The shadow and the scratch memory must stay
/// valid as long as the plan.
/// A new value in the shadow makes the plan out of date. topway_encode_plan and topway_start_plan then return
/// TOPWAY_PENDING, and topway_plan_confirm does nothing: make a new plan. Do not make it while a link is still
/// running a command of the old plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_plan_shadow(
    plan: *mut topway_plan,
    framing: topway_framing,
    shadow: *mut topway_shadow,
    scratch: *mut u8,
    scratch_length: usize,
) -> topway_status {
    // SAFETY: what the plan held before is not read, and the program keeps the shadow for as long as the plan.
    status::of(|| unsafe {
        let (room, framing, shadow) = (cast::room(plan)?, args::framing(framing)?, cast::state(shadow)?);
        let scratch = args::slice_mut(scratch, scratch_length)?;
        room.write(Plan::new(framing, Source::Shadow(shadow, shadow.plan(framing, scratch)?), scratch));
        Ok(TOPWAY_OK)
    })
}

/// Encodes a plan's next command, or returns TOPWAY_END if there is none. After an error, the next call tries the
/// same command again. TOPWAY_SUCCESSIVE_WRITE_MAX_LEN bytes are always enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_encode_plan(
    plan: *mut topway_plan,
    out: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> topway_status {
    status::of(|| {
        // SAFETY: encoding runs no callback, so no other call is using the plan.
        let plan = unsafe { cast::state_mut(plan) }?;
        let framing = plan.framing;
        plan.next(|write| {
            let frame = write.frame(framing);
            // SAFETY: `out` is an output, so it overlaps neither the scratch memory nor a text.
            frame.parts().fill(unsafe { encode::output(out, capacity, frame.len(), written) }?);
            Ok(TOPWAY_OK)
        })
    })
}

/// Starts a plan's next command without blocking, or returns TOPWAY_END if there is none. If the command cannot
/// start, the next call tries it again. A command that starts and then fails is not repeated: make a new plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_start_plan(link: *mut topway_link, plan: *mut topway_plan) -> topway_status {
    status::of(|| {
        // SAFETY: the link is zeroed or initialised.
        let link = unsafe { cast::state(link) }?;
        // The command under way may still need the scratch memory.
        link.check_startable()?;
        // SAFETY: the only callback that a start runs is the clock.
        unsafe { cast::state_mut(plan) }?.next(|write| {
            let frame = write.frame(link.config().dialect.framing());
            link.start_request(frame.parts().head, &write.payload(), &write.rules)
        })
    })
}

/// Tells a plan that its last command succeeded. A shadow counts that command's variables as unsent until then.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_plan_confirm(plan: *mut topway_plan) -> topway_status {
    status::of(|| {
        // SAFETY: the plan is zeroed or initialised.
        let plan = unsafe { cast::state(plan) }?;
        if let Source::Shadow(shadow, version) = plan.source {
            shadow.confirm(plan.framing, plan.last.clone(), version);
        }
        Ok(TOPWAY_OK)
    })
}
