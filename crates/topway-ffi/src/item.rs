//! Filling in a `topway_item`.

use crate::generated::{self, TOPWAY_ITEM_UNKNOWN, topway_fields, topway_item, topway_values};
use crate::status::{TOPWAY_OK, topway_status};
use crate::{args, cast};
use core::ffi::c_char;
use core::mem::MaybeUninit;
use core::ptr;
use topway::Region;

/// What a topway_item is: a TOPWAY_COMMAND_*, TOPWAY_REPLY_*, TOPWAY_EVENT_* or TOPWAY_ITEM_*.
pub type topway_id = u32;

/// Sets all of an item but its fields.
pub(crate) fn label(item: &mut MaybeUninit<topway_item>, id: topway_id, status: topway_status, bytes: &[u8]) {
    let item = item.as_mut_ptr();
    // SAFETY: `item` is valid for writes, and nothing is read from it.
    unsafe { ((*item).id, (*item).status, (*item).bytes, (*item).length) = (id, status, bytes.as_ptr(), bytes.len()) };
}

/// Fills in an item from a valid frame of a module, given with its code and parameters.
pub(crate) fn store_frame(item: &mut MaybeUninit<topway_item>, frame: &[u8], (code, params): (u8, &[u8])) {
    let id = generated::store_response(code, params, fields(item));
    label(item, id.unwrap_or(TOPWAY_ITEM_UNKNOWN), TOPWAY_OK, frame);
}

/// The size in bytes of the variable at `address`, or 0 for a string variable.
fn width_at(address: u32) -> usize {
    Region::value_width_at(address).unwrap_or(0).into()
}

/// Received numbers, as wide as the variables at `address`.
pub(crate) fn values(address: u32, bytes: &[u8]) -> topway_values {
    let value_size = width_at(address);
    topway_values { bytes: bytes.as_ptr(), count: bytes.len().checked_div(value_size).unwrap_or(0), value_size }
}

/// A received variable: its number, its text and that text's length.
pub(crate) fn variable(address: u32, bytes: &[u8]) -> (i64, *const c_char, usize) {
    match (width_at(address), bytes) {
        (0, [text @ .., _nul]) => (0, cast::c_string(bytes), text.len()),
        (_, [first, rest @ ..]) => {
            let sign_extended = i64::from(first.cast_signed());
            (rest.iter().fold(sign_extended, |number, &byte| number << 8 | i64::from(byte)), ptr::null(), 0)
        }
        _ => (0, ptr::null(), 0),
    }
}

/// An item that is still to be filled in. `item` must be NULL or writable.
pub(crate) unsafe fn unfilled<'a>(item: *mut topway_item) -> Result<&'a mut MaybeUninit<topway_item>, topway_status> {
    args::non_null(item)?;
    // SAFETY: it is not NULL, so it is writable.
    Ok(unsafe { cast::unfilled(item) })
}

pub(crate) fn fields(item: &mut MaybeUninit<topway_item>) -> &mut MaybeUninit<topway_fields> {
    // SAFETY: the pointer stays inside `item`.
    unsafe { cast::unfilled(&raw mut (*item.as_mut_ptr()).fields) }
}
