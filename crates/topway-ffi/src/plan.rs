//! Many variables in the fewest bytes.

use crate::generated::{framing_from, topway_change, topway_framing, topway_link, topway_plan, topway_reading};
use crate::generated::{topway_n16_read, topway_n32_read, topway_n64_read};
use crate::status::{self, *};
use crate::{args, encode, link};
use core::ffi::{c_char, c_void};
use core::mem::MaybeUninit;
use core::ptr::NonNull;
use core::slice;
use topway::command::StrWrite;
use topway::internal::{Entry, Mark, Reads, Writes};
use topway::{
    Change, Encode, Flush, Framing, NumberAddress, PlannedWrite, Reading, Region, Request, Text, Value, VariableAddress,
};

/// Scratch memory of this many bytes lets a plan use the longest frames. With fewer, it is the best that fits.
pub const TOPWAY_PLAN_SCRATCH_LEN: usize = 2040;
const _: () = assert!(TOPWAY_PLAN_SCRATCH_LEN == topway::PLAN_SCRATCH_LEN);

/// A `topway_change` that was checked.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Checked {
    value: i64,
    address: u32,
    text_len: u32,
    mark: Mark,
    text: *const c_char,
    reserved: *mut c_void,
}

const _: () =
    assert!(size_of::<Checked>() == size_of::<topway_change>() && size_of::<Reading>() == size_of::<topway_reading>());

impl Entry for Checked {
    fn address(&self) -> u32 {
        self.address
    }

    fn value(&self) -> Value<'_> {
        if self.text.is_null() {
            return Value::narrow(self.value, Region::value_width_at(self.address).unwrap_or(0));
        }
        // SAFETY: the text was measured when it was checked, and the caller keeps it for as long as the plan.
        Value::Text(Text::new(unsafe { slice::from_raw_parts(self.text.cast(), self.text_len as usize) }))
    }

    fn mark(&self) -> Mark {
        self.mark
    }

    fn set_mark(&mut self, mark: Mark) {
        self.mark = mark;
    }
}

pub(crate) enum Source {
    Changes {
        changes: &'static [Checked],
        scratch: &'static mut [u8],
        writes: Writes,
    },
    /// The flush holds only while the shadow's count of edits, at `edits`, is still `planned_at`.
    Shadow {
        flush: Flush<'static, 'static>,
        edits: *const u32,
        planned_at: u32,
    },
}

/// What a `topway_plan` holds.
#[repr(C)]
pub(crate) struct Plan {
    /// First and never NULL, so that zeroed memory can be told from a plan.
    is_initialised: NonNull<c_void>,
    framing: Framing,
    /// The last command was not handed over, and is due again.
    is_held: bool,
    source: Source,
}

const _: () = assert!(size_of::<Plan>() <= size_of::<topway_plan>() && align_of::<Plan>() <= align_of::<topway_plan>());

impl Plan {
    pub(crate) fn new(framing: Framing, source: Source) -> Self {
        Self { is_initialised: NonNull::dangling(), framing, is_held: false, source }
    }

    fn is_stale(&self) -> bool {
        // SAFETY: the caller keeps the shadow for as long as the plan.
        matches!(self.source, Source::Shadow { edits, planned_at, .. } if unsafe { *edits } != planned_at)
    }

    /// Hands the next command to `take`. If that fails, the same command comes next time.
    fn next(&mut self, take: impl FnOnce(PlannedWrite<'_>, Framing) -> topway_status) -> topway_status {
        if self.is_stale() {
            return TOPWAY_PENDING;
        }
        let write = match &mut self.source {
            Source::Changes { changes, scratch, writes } => {
                (self.is_held || writes.advance(changes)).then(|| writes.current(changes, scratch)).flatten()
            }
            Source::Shadow { flush, .. } if self.is_held => flush.current(),
            Source::Shadow { flush, .. } => flush.next_write(),
        };
        let Some(write) = write else { return TOPWAY_END };
        let status = take(write, self.framing);
        self.is_held = status != TOPWAY_OK;
        status
    }

    fn confirm(&mut self) {
        if let (false, Source::Shadow { flush, .. }) = (self.is_held || self.is_stale(), &mut self.source) {
            flush.confirm();
        }
    }

    /// `link` must be NULL, zeroed or initialised.
    unsafe fn start(&mut self, link: *mut topway_link) -> topway_status {
        self.next(|write, framing| match write.frame(framing) {
            // SAFETY: the caller's promise. The payload lies in memory that the caller keeps for as long as the plan.
            Ok(frame) => unsafe { link::start(link, frame.parts().head, &frame.parts().payload, &write.terms()) },
            Err(_) => TOPWAY_ERROR_PROTOCOL,
        })
    }

    /// `link` must have passed `link::check_blocking`.
    pub(crate) unsafe fn run(mut self, link: *mut topway_link) -> topway_status {
        loop {
            // SAFETY: the caller's promise.
            match unsafe { link::finish(link, self.start(link), &mut MaybeUninit::uninit()) } {
                TOPWAY_OK => self.confirm(),
                TOPWAY_END => return TOPWAY_OK,
                failure => return failure,
            }
        }
    }
}

/// `text` must be NULL or a C string.
pub(crate) unsafe fn change<'a>(address: u32, number: i64, text: *const c_char) -> Result<Change<'a>, topway_status> {
    let address = VariableAddress::new(address).map_err(|_| TOPWAY_ERROR_ADDRESS)?;
    // SAFETY: the caller's promise.
    let value = unsafe { args::text(text, StrWrite::MAX_COUNT) }.map_or(Value::N64(number), Value::Text);
    Change::new(address, value).map_err(|_| TOPWAY_ERROR_VALUE)
}

/// The pointers must be as `topway_plan_changes` says.
unsafe fn of_changes(
    framing: Framing,
    changes: *mut topway_change,
    count: usize,
    scratch: *mut u8,
    scratch_length: usize,
) -> Result<Plan, topway_status> {
    // SAFETY: the caller's promise. Each change is given its hidden members before a reference to it is made.
    unsafe {
        let scratch = args::slice_mut(scratch, scratch_length)?;
        args::require(count == 0 || !changes.is_null(), TOPWAY_ERROR_NULL)?;
        for index in 0..count {
            let given = changes.add(index).cast::<Checked>();
            args::require((*given).reserved.is_null(), TOPWAY_ERROR_ARGUMENT)?;
            (*given).text_len = match change((*given).address, (*given).value, (*given).text)?.value() {
                Value::Text(text) => text.as_bytes().len() as u32,
                _ => 0,
            };
            (*given).mark = Mark::default();
        }
        let changes = args::slice_mut(changes.cast::<Checked>(), count)?;
        let writes = Writes::of_unsorted(changes, framing, scratch.len());
        Ok(Plan::new(framing, Source::Changes { changes, scratch, writes }))
    }
}

/// Makes any changes in the fewest bytes, and blocks until they are made. Nothing is sent unless all are valid.
/// No other variable is touched. The changes may be in any order, and the last for an address wins;
/// they are sorted, and those that lose are overwritten.
/// @param scratch Holds the values of one command. See TOPWAY_PLAN_SCRATCH_LEN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_update(
    link: *mut topway_link,
    changes: *mut topway_change,
    count: usize,
    scratch: *mut u8,
    scratch_length: usize,
) -> topway_status {
    // SAFETY: the contract of the header.
    status::of(|| unsafe {
        Ok(of_changes(link::blocking_framing(link)?, changes, count, scratch, scratch_length)?.run(link))
    })
}

/// Plans what topway_update would send. The changes, their texts and the scratch memory must last as long as the plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_plan_changes(
    plan: *mut topway_plan,
    framing: topway_framing,
    changes: *mut topway_change,
    count: usize,
    scratch: *mut u8,
    scratch_length: usize,
) -> topway_status {
    // SAFETY: the contract of the header, and a `Plan` fits, as asserted above.
    status::of(|| unsafe {
        args::non_null(plan)?;
        plan.cast::<Plan>().write(of_changes(
            framing_from(framing).ok_or(TOPWAY_ERROR_FRAMING)?,
            changes,
            count,
            scratch,
            scratch_length,
        )?);
        Ok(TOPWAY_OK)
    })
}

/// Encodes a plan's next command, or returns TOPWAY_END. After an error the same command comes again.
/// TOPWAY_SUCCESSIVE_WRITE_MAX_LEN bytes are always enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_encode_plan(
    plan: *mut topway_plan,
    out: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> topway_status {
    let encode = |write: PlannedWrite<'_>, framing| {
        let frame = write.frame(framing).map_err(|_| TOPWAY_ERROR_PROTOCOL)?;
        // SAFETY: the contract of the header.
        frame.parts().fill(unsafe { encode::output(out, capacity, frame.len(), written) }?);
        Ok(TOPWAY_OK)
    };
    status::of(|| {
        // SAFETY: the contract of the header.
        let plan = unsafe { &mut *args::initialised::<_, Plan>(plan)? };
        Ok(plan.next(|write, framing| status::of(|| encode(write, framing))))
    })
}

/// Starts a plan's next command on a link that is polled, or returns TOPWAY_END. If it cannot start, the same
/// command comes again. One that starts and then fails does not: plan again to repeat it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_start_plan(link: *mut topway_link, plan: *mut topway_plan) -> topway_status {
    // SAFETY: the contract of the header.
    status::of(|| unsafe {
        // The command under way may still need the scratch memory.
        link::startable_state(link)?;
        Ok((*args::initialised::<_, Plan>(plan)?).start(link))
    })
}

/// Says that a plan's last command succeeded. In a shadow's plan, its variables stay dirty until then.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_plan_confirm(plan: *mut topway_plan) -> topway_status {
    // SAFETY: the contract of the header.
    status::of(|| unsafe {
        (*args::initialised::<_, Plan>(plan)?).confirm();
        Ok(TOPWAY_OK)
    })
}

/// Reads number variables, in any order, merging neighbours where that takes fewer bytes. It blocks.
/// After an error, some of the values may have been read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_get_many(
    link: *mut topway_link,
    readings: *mut topway_reading,
    count: usize,
) -> topway_status {
    // SAFETY: the contract of the header. Each reading is made whole before a reference to it is.
    status::of(|| unsafe {
        let framing = link::blocking_framing(link)?;
        args::require(count == 0 || !readings.is_null(), TOPWAY_ERROR_NULL)?;
        for index in 0..count {
            NumberAddress::new((*readings.add(index)).address).map_err(|_| TOPWAY_ERROR_ADDRESS)?;
            (*readings.add(index)).opaque = [0; 3];
        }
        let mut reads = Reads::new(args::slice_mut(readings.cast(), count)?, framing, (*link::state(link)?).capacity);
        while let Some((first, successive)) = reads.next_read() {
            if let Some(read) = successive {
                let mut reply = MaybeUninit::uninit();
                status::ok(link::finish(
                    link,
                    link::start(link, &read.head(), &read.payload(), &read.terms()),
                    &mut reply,
                ))?;
                let values = crate::values::from_c(&(*reply.as_ptr()).fields.successive_read_reply.values)?;
                reads.store(|index| values.get(index));
                continue;
            }
            let (mut n16, mut n32, mut n64) = (0, 0, 0);
            status::ok(match first.region() {
                Region::N16 => topway_n16_read(link, first.get(), &mut n16),
                Region::N32 => topway_n32_read(link, first.get(), &mut n32),
                _ => topway_n64_read(link, first.get(), &mut n64),
            })?;
            reads.store(|index| (index == 0).then_some(i64::from(n16) + i64::from(n32) + n64));
        }
        Ok(TOPWAY_OK)
    })
}
