//! The shadow copy.

mod shared;
mod slots;

pub(crate) use shared::SharedShadow;

use crate::generated::{TOPWAY_EVENT_VP_VALUE, topway_item, topway_link, topway_shadow};
use crate::link::BlockingLink;
use crate::status::{self, *};
use crate::{args, cast, update};
use core::ffi::c_char;
use core::ptr;
use topway::NumberAddress;

/// Sets a number variable in the shadow.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_shadow_set(shadow: *mut topway_shadow, address: u32, value: i64) -> topway_status {
    // SAFETY: the shadow is zeroed or initialised, and there is no text to read.
    status::of(|| unsafe { cast::state(shadow)?.apply(update::change(address, value, ptr::null())?) })
}

/// Sets a string variable in the shadow, which copies the text. Returns TOPWAY_ERROR_BUSY during topway_flush.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_shadow_set_text(
    shadow: *mut topway_shadow,
    address: u32,
    text: *const c_char,
) -> topway_status {
    // SAFETY: the text is a C string, and is copied before this returns.
    status::of(|| unsafe {
        args::non_null(text)?;
        cast::state(shadow)?.apply(update::change(address, 0, text)?)
    })
}

/// Gets the number that your program last set, or that a person last entered on the panel. Returns TOPWAY_PENDING
/// if the variable has no value yet.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_shadow_get(
    shadow: *const topway_shadow,
    address: u32,
    value: *mut i64,
) -> topway_status {
    // SAFETY: the shadow is zeroed or initialised, and `value` is written only if it is not NULL.
    status::of(|| unsafe {
        let shadow = cast::state(shadow)?;
        args::non_null(value)?;
        let address = NumberAddress::new(address).map_err(|_| TOPWAY_ERROR_ADDRESS)?;
        value.write(shadow.number(address).ok_or(TOPWAY_PENDING)?);
        Ok(TOPWAY_OK)
    })
}

/// Updates the shadow with an edit that was made on the panel. Call it from `on_event`; it ignores other events.
/// The edit becomes the variable's value, unless your program has set a value that is not sent yet.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_shadow_observe(shadow: *mut topway_shadow, item: *const topway_item) -> topway_status {
    // SAFETY: the item's id says which member of its union is set, and no other is read.
    status::of(|| unsafe {
        let shadow = cast::state(shadow)?;
        args::non_null(item)?;
        if (*item).id == TOPWAY_EVENT_VP_VALUE {
            let edit = (*item).fields.vp_value;
            shadow.observe(update::change(edit.address, edit.value, edit.text)?);
        }
        Ok(TOPWAY_OK)
    })
}

/// Forgets what the panel shows, so that the next flush sends every value. Call it after a reboot or sel_project.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_shadow_invalidate(shadow: *mut topway_shadow) -> topway_status {
    status::of(|| {
        // SAFETY: the shadow is zeroed or initialised.
        unsafe { cast::state(shadow) }?.invalidate();
        Ok(TOPWAY_OK)
    })
}

/// Sends the values that have changed in a shadow, and blocks until it is done. If the link has seen signs of a
/// reboot (see topway_link_stats), it sends all values again.
/// After an error, the next flush sends every value that the module has not confirmed. TOPWAY_PENDING means that a
/// callback changed the shadow during the flush: flush again to send the rest.
/// @param scratch As for topway_update.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_flush(
    link: *mut topway_link,
    shadow: *mut topway_shadow,
    scratch: *mut u8,
    scratch_length: usize,
) -> topway_status {
    // SAFETY: callbacks may reach the link and the shadow, so both are only shared. The scratch memory is this call's.
    status::of(|| unsafe {
        let mut link = BlockingLink::new(cast::state(link)?)?;
        cast::state(shadow)?.flush(&mut link, args::slice_mut(scratch, scratch_length)?)
    })
}
