//! Converts C arguments to Rust values. Each `unsafe fn` here needs a pointer that is NULL or valid for its length.

use crate::cast;
use crate::generated::{framing_from, protocol_from, topway_framing, topway_protocol};
use crate::status::{TOPWAY_ERROR_FRAMING, TOPWAY_ERROR_NULL, TOPWAY_ERROR_PROTOCOL, topway_status};
use core::ffi::c_char;
use core::ptr::NonNull;
use core::slice;
use topway::{Dialect, Framing, Region, Text, Value, Values};

/// 0 or 1. Any other value is refused.
pub type topway_bool = u32;

pub(crate) fn boolean(value: topway_bool) -> Option<bool> {
    (value <= 1).then_some(value == 1)
}

pub(crate) fn framing(framing: topway_framing) -> Result<Framing, topway_status> {
    framing_from(framing).ok_or(TOPWAY_ERROR_FRAMING)
}

pub(crate) fn dialect(protocol: topway_protocol, framing: topway_framing) -> Result<Dialect, topway_status> {
    let framing = self::framing(framing)?;
    let protocol = if protocol == 0 { Some(topway::Protocol::default()) } else { protocol_from(protocol) };
    protocol.and_then(|protocol| Dialect::new(protocol, framing).ok()).ok_or(TOPWAY_ERROR_PROTOCOL)
}

pub(crate) fn require(holds: bool, otherwise: topway_status) -> Result<(), topway_status> {
    if holds { Ok(()) } else { Err(otherwise) }
}

pub(crate) fn non_null<T>(pointer: *const T) -> Result<(), topway_status> {
    Ok(cast::non_null(pointer)?)
}

/// The pointer may be NULL if `len` is 0.
pub(crate) unsafe fn slice<'a, T>(items: *const T, len: usize) -> Result<&'a [T], topway_status> {
    if len == 0 {
        return Ok(&[]);
    }
    non_null(items)?;
    // SAFETY: it is not NULL, so the caller guarantees `len` items.
    Ok(unsafe { slice::from_raw_parts(items, len) })
}

/// The caller's memory, to be borrowed again in each call. The pointer may be NULL if `len` is 0.
pub(crate) fn memory<T>(items: *mut T, len: usize) -> Result<NonNull<[T]>, topway_status> {
    let start = if len == 0 { Some(NonNull::dangling()) } else { NonNull::new(items) };
    Ok(NonNull::slice_from_raw_parts(start.ok_or(TOPWAY_ERROR_NULL)?, len))
}

/// The pointer may be NULL if `len` is 0.
pub(crate) unsafe fn slice_mut<'a, T>(items: *mut T, len: usize) -> Result<&'a mut [T], topway_status> {
    // SAFETY: the caller guarantees `len` items, and the header says that outputs overlap no input.
    memory(items, len).map(|mut items| unsafe { items.as_mut() })
}

/// Refuses a length above `max` before it makes a slice of that length.
pub(crate) unsafe fn bytes_up_to<'a>(
    data: *const u8,
    len: usize,
    max: usize,
    refused: topway_status,
) -> Result<&'a [u8], topway_status> {
    non_null(data)?;
    // SAFETY: it is not NULL, so the caller guarantees `len` bytes.
    if len <= max { Ok(unsafe { slice::from_raw_parts(data, len) }) } else { Err(refused) }
}

/// Reads at most `max + 1` bytes, which is enough for the later check to refuse a text that is too long.
pub(crate) unsafe fn text<'a>(text: *const c_char, max: usize) -> Result<Text<'a>, topway_status> {
    non_null(text)?;
    let mut len = 0;
    // SAFETY: a C string is readable up to its NUL, and this stops there.
    while len <= max && unsafe { *text.add(len) } != 0 {
        len += 1;
    }
    // SAFETY: these are the bytes that were just read.
    Ok(Text::new(unsafe { slice::from_raw_parts(cast::bytes(text), len) }))
}

pub(crate) unsafe fn values<'a, T>(
    values: *const T,
    count: usize,
    size: usize,
    max: usize,
    refused: topway_status,
) -> Result<Values<'a>, topway_status> {
    non_null(values)?;
    if count > max || !matches!(size, 2 | 4 | 8) {
        return Err(refused);
    }
    // SAFETY: the caller guarantees `count` values of this size, and the product is too small to overflow.
    Values::from_ne_bytes(unsafe { slice::from_raw_parts(cast::bytes(values), count * size) }, size).ok_or(refused)
}

/// `string` if there is one, or else `number` at the width of the variable at `address`.
pub(crate) unsafe fn variable<'a>(
    address: u32,
    number: i64,
    string: *const c_char,
    max: usize,
    refused: topway_status,
) -> Result<Value<'a>, topway_status> {
    if !string.is_null() {
        // SAFETY: a `string` that is not NULL is a C string.
        return unsafe { text(string, max) }.map(Value::Text);
    }
    match Region::of(address).map(Region::item_size) {
        Some(2) => number.try_into().map(Value::N16).map_err(|_| refused),
        Some(4) => number.try_into().map(Value::N32).map_err(|_| refused),
        _ => Ok(Value::N64(number)),
    }
}
