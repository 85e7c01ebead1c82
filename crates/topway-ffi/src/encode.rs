//! What all encoders end in. The `unsafe fn`s need `out` and `written` to be NULL or writable.

use crate::args;
use crate::generated::{framing_from, topway_framing};
use crate::status::{
    self, TOPWAY_ERROR_ARGUMENT, TOPWAY_ERROR_CAPACITY, TOPWAY_ERROR_FRAMING, TOPWAY_OK, topway_status,
};
use core::slice;
use topway::Raw;
use topway::internal::{Parts, Payload};

/// A frame with any code and any parameters, for what the manuals leave out.
/// @param data The parameters; may be NULL if there are none. At most 65,530 bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_encode_raw(
    framing: topway_framing,
    code: u8,
    data: *const u8,
    data_length: usize,
    out: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> topway_status {
    // SAFETY: the contract of the header.
    status::of(|| unsafe {
        let params = Payload::bytes(raw(code, data, data_length)?.data());
        message(framing, &[code], params, out, capacity, written)
    })
}

pub(crate) unsafe fn raw<'a>(code: u8, data: *const u8, len: usize) -> Result<Raw<'a>, topway_status> {
    args::require(len <= Raw::MAX_COUNT, TOPWAY_ERROR_ARGUMENT)?;
    // SAFETY: the caller's promise.
    Raw::new(code, unsafe { args::bytes(data, len) }?).map_err(|_| TOPWAY_ERROR_ARGUMENT)
}

/// Frames a message that was checked.
#[inline(never)]
pub(crate) unsafe fn message(
    framing: topway_framing,
    head: &[u8],
    payload: Payload<'_>,
    out: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> Result<topway_status, topway_status> {
    let parts = Parts { framing: framing_from(framing).ok_or(TOPWAY_ERROR_FRAMING)?, head, payload };
    // SAFETY: the caller's promise.
    parts.fill(unsafe { output(out, capacity, parts.len(), written) }?);
    Ok(TOPWAY_OK)
}

/// The first `len` bytes of `out`. This sets `*written`, so nothing may fail after it.
#[inline(always)]
pub(crate) unsafe fn output<'a>(
    out: *mut u8,
    capacity: usize,
    len: usize,
    written: *mut usize,
) -> Result<&'a mut [u8], topway_status> {
    args::non_null(out)?;
    args::non_null(written)?;
    args::require(len <= capacity, TOPWAY_ERROR_CAPACITY)?;
    // SAFETY: neither is NULL, and `out` has `capacity` bytes.
    unsafe {
        written.write(len);
        Ok(slice::from_raw_parts_mut(out, len))
    }
}

/// Byte `i` comes from `from[i ^ swap]`.
#[inline(always)]
pub(crate) unsafe fn copy(from: *const u8, to: *mut u8, mut len: usize, swap: usize) {
    while len != 0 {
        len -= 1;
        // SAFETY: the caller's promise that both have `len` bytes. Volatile, so that firmware need not link memcpy.
        unsafe { to.add(len).write(from.add(len ^ swap).read_volatile()) };
    }
}
