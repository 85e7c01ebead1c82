//! Writing and reading many variables in the fewest bytes.

use crate::generated::{topway_change, topway_link, topway_reading};
use crate::link::BlockingLink;
use crate::status::{self, *};
use crate::{args, cast};
use core::ffi::{c_char, c_void};
use core::slice;
use topway::command::StrWrite;
use topway::internal::{Entry, Mark, ReadBatch, UpdateBatch};
use topway::{Change, NumberAddress, Reading, Region, Text, Value, VariableAddress};

/// With this much scratch memory, a plan can use the longest frames. Less also works: the plan is then the best one
/// whose frames fit.
pub const TOPWAY_PLAN_SCRATCH_LEN: usize = 2040;
const _: () = assert!(TOPWAY_PLAN_SCRATCH_LEN == topway::PLAN_SCRATCH_LEN);

/// A `topway_change` that was checked.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct CheckedChange {
    value: i64,
    address: u32,
    text_len: u32,
    mark: Mark,
    text: *const c_char,
    reserved: *mut c_void,
}

impl Entry for CheckedChange {
    fn address(&self) -> u32 {
        self.address
    }

    fn value(&self) -> Value<'_> {
        if self.text.is_null() {
            return Value::narrow(self.value, Region::value_width_at(self.address).unwrap_or(0));
        }
        // SAFETY: the text was measured when it was checked, and the caller keeps it for as long as the plan.
        Value::Text(Text::new(unsafe { slice::from_raw_parts(cast::bytes(self.text), self.text_len as usize) }))
    }

    fn mark(&self) -> Mark {
        self.mark
    }

    fn set_mark(&mut self, mark: Mark) {
        self.mark = mark;
    }
}

/// `text` must be NULL or a C string.
pub(crate) unsafe fn change<'a>(address: u32, number: i64, text: *const c_char) -> Result<Change<'a>, topway_status> {
    let address = VariableAddress::new(address).map_err(|_| TOPWAY_ERROR_ADDRESS)?;
    // SAFETY: `text` is NULL or a C string. NULL gives an error here, and the value is then the number.
    let value = unsafe { args::text(text, StrWrite::MAX_COUNT) }.map_or(Value::N64(number), Value::Text);
    Change::new(address, value).map_err(|_| TOPWAY_ERROR_VALUE)
}

/// Checks all changes. `changes` must be NULL or have `count` of them, whose texts are NULL or C strings.
pub(crate) unsafe fn check_changes<'a>(
    changes: *mut topway_change,
    count: usize,
) -> Result<&'a mut [CheckedChange], topway_status> {
    args::require(count == 0 || !changes.is_null(), TOPWAY_ERROR_NULL)?;
    let changes: *mut CheckedChange = cast::array(changes);
    for index in 0..count {
        // SAFETY: this reads only the members that the program sets, and makes no reference to the others.
        unsafe {
            let given = changes.add(index);
            args::require((*given).reserved.is_null(), TOPWAY_ERROR_ARGUMENT)?;
            (*given).text_len = match change((*given).address, (*given).value, (*given).text)?.value() {
                Value::Text(text) => text.as_bytes().len() as u32,
                _ => 0,
            };
            (*given).mark = Mark::default();
        }
    }
    // SAFETY: every member of every change has a value now.
    unsafe { args::slice_mut(changes, count) }
}

/// Writes many variables with the fewest bytes on the line, and blocks until it is done. It sends nothing unless
/// all changes are valid, and writes no other variable.
/// If the module reboots during the call, all changes are sent again. After a second reboot, the result is
/// TOPWAY_PENDING.
/// @param changes They may be in any order. If an address appears twice, the last change is used. The call modifies
///   this array: it sorts the changes, and overwrites the unused duplicates.
/// @param scratch Working memory for the values of one command. See TOPWAY_PLAN_SCRATCH_LEN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_update(
    link: *mut topway_link,
    changes: *mut topway_change,
    count: usize,
    scratch: *mut u8,
    scratch_length: usize,
) -> topway_status {
    // SAFETY: the changes and the scratch memory are this call's own until it returns.
    status::of(|| unsafe {
        let mut link = BlockingLink::new(cast::state(link)?)?;
        let scratch = args::slice_mut(scratch, scratch_length)?;
        link.run_batch(&mut UpdateBatch::new(check_changes(changes, count)?, link.framing(), scratch))
    })
}

/// Reads number variables, given in any order, and blocks. It reads nearby variables with one command where that
/// takes fewer bytes. After an error, some of the values may have been read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_get_many(
    link: *mut topway_link,
    readings: *mut topway_reading,
    count: usize,
) -> topway_status {
    // SAFETY: each reading's own members get a value before a reference to it is made.
    status::of(|| unsafe {
        let mut link = BlockingLink::new(cast::state(link)?)?;
        args::require(count == 0 || !readings.is_null(), TOPWAY_ERROR_NULL)?;
        for index in 0..count {
            NumberAddress::new((*readings.add(index)).address).map_err(|_| TOPWAY_ERROR_ADDRESS)?;
            (*readings.add(index)).opaque = [0; 3];
        }
        let readings = args::slice_mut(cast::array::<_, Reading>(readings), count)?;
        link.run_batch(&mut ReadBatch::new(readings, link.framing(), link.room_for_params()))
    })
}
