//! Statuses, and their texts.

use crate::cast;
use crate::generated::{GENERAL_TEXTS, REFUSAL_TEXTS, REFUSALS, REFUSED_FIELDS, UNKNOWN_STATUS_TEXT};
pub(crate) use crate::generated::{
    TOPWAY_END, TOPWAY_ERROR_ADDRESS, TOPWAY_ERROR_ARGUMENT, TOPWAY_ERROR_BAD_CRC, TOPWAY_ERROR_BAD_LENGTH,
    TOPWAY_ERROR_BAD_TAIL, TOPWAY_ERROR_BUSY, TOPWAY_ERROR_CAPACITY, TOPWAY_ERROR_CUT_SHORT, TOPWAY_ERROR_FRAMING,
    TOPWAY_ERROR_LAYOUT, TOPWAY_ERROR_NAK, TOPWAY_ERROR_NOISE, TOPWAY_ERROR_NULL, TOPWAY_ERROR_PORT,
    TOPWAY_ERROR_PROTOCOL, TOPWAY_ERROR_TIMEOUT, TOPWAY_ERROR_TOO_LARGE, TOPWAY_ERROR_UPLOAD_CUT_SHORT,
    TOPWAY_ERROR_VALUE, TOPWAY_OK, TOPWAY_PENDING,
};
use core::ffi::c_char;
use topway::{Error, SkipReason};

/// TOPWAY_OK, TOPWAY_PENDING, TOPWAY_END, a TOPWAY_ERROR_*, or a TOPWAY_REFUSED_* that names a message and its field.
/// Later versions may add statuses.
pub type topway_status = u32;

/// Returns a static string that describes any status. For a TOPWAY_REFUSED_*, it names the message, the field and
/// the limit. Calling this function links all the strings, which takes a few kilobytes.
#[unsafe(no_mangle)]
pub extern "C" fn topway_status_text(status: topway_status) -> *const c_char {
    let text = of_refusal(&REFUSAL_TEXTS, status).or_else(|| nth(&GENERAL_TEXTS, status.try_into().ok()?));
    text.unwrap_or(cast::c_string(&UNKNOWN_STATUS_TEXT))
}

/// The name of the field that a TOPWAY_REFUSED_* status is about, such as "address". NULL for any other status.
#[unsafe(no_mangle)]
pub extern "C" fn topway_status_field(status: topway_status) -> *const c_char {
    of_refusal(&REFUSED_FIELDS, status).unwrap_or_default()
}

fn of_refusal(strings: &'static [u8], status: topway_status) -> Option<*const c_char> {
    nth(strings, REFUSALS.iter().position(|&refusal| u32::from(refusal) == status)?)
}

fn nth(mut strings: &'static [u8], index: usize) -> Option<*const c_char> {
    for _ in 0..index {
        strings = strings.get(strings.iter().position(|&byte| byte == 0)? + 1..)?;
    }
    strings.first().map(|_| cast::c_string(strings))
}

/// `refusal` is the status of the message's field number 0.
pub(crate) fn of_field(refusal: topway_status, error: Error) -> topway_status {
    refusal + u32::from(error.field_position())
}

pub(crate) fn of_skip(reason: SkipReason) -> topway_status {
    match reason {
        SkipReason::BadTail => TOPWAY_ERROR_BAD_TAIL,
        SkipReason::BadCrc => TOPWAY_ERROR_BAD_CRC,
        SkipReason::BadLength => TOPWAY_ERROR_BAD_LENGTH,
        SkipReason::TooLarge => TOPWAY_ERROR_TOO_LARGE,
        SkipReason::CutShort => TOPWAY_ERROR_CUT_SHORT,
        SkipReason::UploadCutShort => TOPWAY_ERROR_UPLOAD_CUT_SHORT,
        _ => TOPWAY_ERROR_NOISE,
    }
}

/// Lets a function's body use `?`.
pub(crate) fn of(body: impl FnOnce() -> Result<topway_status, topway_status>) -> topway_status {
    match body() {
        Ok(status) | Err(status) => status,
    }
}

pub(crate) fn ok(status: topway_status) -> Result<(), topway_status> {
    if status == TOPWAY_OK { Ok(()) } else { Err(status) }
}

impl From<cast::Null> for topway_status {
    fn from(_: cast::Null) -> Self {
        TOPWAY_ERROR_NULL
    }
}
