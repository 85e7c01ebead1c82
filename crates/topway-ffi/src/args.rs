//! C arguments to Rust values. Each `unsafe fn` here needs its pointer to be NULL or valid for what is asked of it.

use crate::generated::{framing_from, protocol_from, topway_framing, topway_protocol};
use crate::status::{TOPWAY_ERROR_FRAMING, TOPWAY_ERROR_NULL, TOPWAY_ERROR_PROTOCOL, topway_status};
use core::ffi::{c_char, c_void};
use core::slice;
use topway::{Dialect, Region, Text, Value, Values};

/// 0 or 1. Any other value is refused.
pub type topway_bool = u32;

#[inline(always)]
pub(crate) fn boolean(value: topway_bool) -> Option<bool> {
    (value <= 1).then_some(value == 1)
}

#[inline(always)]
pub(crate) fn dialect(protocol: topway_protocol, framing: topway_framing) -> Result<Dialect, topway_status> {
    let framing = framing_from(framing).ok_or(TOPWAY_ERROR_FRAMING)?;
    let protocol = if protocol == 0 { Some(topway::Protocol::default()) } else { protocol_from(protocol) };
    protocol.and_then(|protocol| Dialect::new(protocol, framing).ok()).ok_or(TOPWAY_ERROR_PROTOCOL)
}

#[inline(always)]
pub(crate) fn require(holds: bool, otherwise: topway_status) -> Result<(), topway_status> {
    if holds { Ok(()) } else { Err(otherwise) }
}

#[inline(always)]
pub(crate) fn non_null<T>(pointer: *const T) -> Result<(), topway_status> {
    require(!pointer.is_null(), TOPWAY_ERROR_NULL)
}

/// The state inside an opaque object, whose first word is not zero once it is initialised.
#[inline(always)]
pub(crate) unsafe fn initialised<Opaque, State>(object: *mut Opaque) -> Result<*mut State, topway_status> {
    non_null(object)?;
    // SAFETY: the caller's promise that the object is zeroed or initialised.
    non_null(unsafe { object.cast::<*const c_void>().read() })?;
    Ok(object.cast())
}

/// NULL will do for no bytes.
#[inline(always)]
pub(crate) unsafe fn bytes<'a>(data: *const u8, len: usize) -> Result<&'a [u8], topway_status> {
    if len == 0 {
        return Ok(&[]);
    }
    non_null(data)?;
    // SAFETY: the caller's promise, and it is not NULL.
    Ok(unsafe { slice::from_raw_parts(data, len) })
}

/// A length past `max` is refused before anything is made of it.
#[inline(always)]
pub(crate) unsafe fn bytes_up_to<'a>(
    data: *const u8,
    len: usize,
    max: usize,
    refused: topway_status,
) -> Result<&'a [u8], topway_status> {
    non_null(data)?;
    // SAFETY: the caller's promise, and it is not NULL.
    if len <= max { Ok(unsafe { slice::from_raw_parts(data, len) }) } else { Err(refused) }
}

/// Counts at most one byte past `max`, which is enough to refuse it. `text` must not be NULL.
#[inline(always)]
pub(crate) unsafe fn text_len(text: *const c_char, max: usize) -> usize {
    let mut len = 0;
    // SAFETY: a C string is readable up to its NUL, and this stops there.
    while len <= max && unsafe { *text.add(len) } != 0 {
        len += 1;
    }
    len
}

#[inline(always)]
pub(crate) unsafe fn text<'a>(text: *const c_char, max: usize) -> Result<Text<'a>, topway_status> {
    non_null(text)?;
    // SAFETY: the caller's promise, and it is not NULL.
    Ok(Text::new(unsafe { slice::from_raw_parts(text.cast(), text_len(text, max)) }))
}

#[inline(always)]
pub(crate) unsafe fn values<'a>(
    values: *const c_void,
    count: usize,
    size: usize,
    max: usize,
    refused: topway_status,
) -> Result<Values<'a>, topway_status> {
    non_null(values)?;
    if count > max || !matches!(size, 2 | 4 | 8) {
        return Err(refused);
    }
    // SAFETY: the caller's promise, and the product is small.
    Values::from_ne_bytes(unsafe { slice::from_raw_parts(values.cast(), count * size) }, size).ok_or(refused)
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
        // SAFETY: the caller's promise.
        return unsafe { text(string, max) }.map(Value::Text);
    }
    match Region::of(address).map(Region::item_size) {
        Some(2) => number.try_into().map(Value::N16).map_err(|_| refused),
        Some(4) => number.try_into().map(Value::N32).map_err(|_| refused),
        _ => Ok(Value::N64(number)),
    }
}

/// NULL will do for no items.
#[inline(always)]
pub(crate) unsafe fn slice_mut<'a, T>(items: *mut T, len: usize) -> Result<&'a mut [T], topway_status> {
    if len == 0 {
        return Ok(&mut []);
    }
    non_null(items)?;
    // SAFETY: the caller's promise, and it is not NULL.
    Ok(unsafe { slice::from_raw_parts_mut(items, len) })
}
