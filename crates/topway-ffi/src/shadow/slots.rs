//! Setting up a shadow and its slots.

use super::SharedShadow;
use crate::args::{self, topway_bool};
use crate::cast;
use crate::generated::{topway_shadow, topway_slot};
use crate::status::{self, *};
use core::ptr;
use topway::{NumberAddress, Shadow, Slot, StrAddress};

/// What a `topway_slot` holds until a shadow takes it. The shadow packs the `Slot`s into an array.
#[repr(C)]
struct LooseSlot {
    slot: Slot<'static>,
    room: [u8; size_of::<topway_slot>() - size_of::<Slot<'static>>() - 1],
    /// The last byte, so that in the last slot the packed array never overwrites it.
    is_ready: u8,
}

/// Sets up one slot for topway_shadow_init.
/// @param host_only 1 if only your program changes the variable: no key, script or timer does. A flush may then
///   resend the unchanged value, if that merges two commands and saves bytes.
/// @param storage For a string variable, a buffer twice as long as its longest text. It must stay valid as long as
///   the shadow. Pass NULL for a number variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_slot_init(
    slot: *mut topway_slot,
    address: u32,
    host_only: topway_bool,
    storage: *mut u8,
    storage_length: usize,
) -> topway_status {
    // SAFETY: the slot is written without being read, and the program keeps the storage for as long as the shadow.
    status::of(|| unsafe {
        args::non_null(slot)?;
        let made = match (NumberAddress::new(address), StrAddress::new(address)) {
            (Ok(address), _) => Slot::number(address),
            (_, Ok(address)) => Slot::text(address, args::slice_mut(storage, storage_length)?),
            _ => return Err(TOPWAY_ERROR_ADDRESS),
        };
        let made = if args::boolean(host_only).ok_or(TOPWAY_ERROR_ARGUMENT)? { made.host_only() } else { made };
        let loose: *mut LooseSlot = cast::array(slot);
        (&raw mut (*loose).slot).write(made);
        (*loose).is_ready = 1;
        Ok(TOPWAY_OK)
    })
}

/// Sets up a shadow: a copy of some variables in your memory. Set its values as often as you like, then call
/// topway_flush, which sends only those that differ from the panel's.
/// @param slots Set up each one with topway_slot_init; their order does not matter. On success the shadow owns
///   them. To use them in another topway_shadow_init, call topway_slot_init on each one again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_shadow_init(
    shadow: *mut topway_shadow,
    slots: *mut topway_slot,
    count: usize,
) -> topway_status {
    // SAFETY: a `Slot` is no larger than a `topway_slot`. So each moves down or stays, and never overwrites a slot that
    // has not moved yet.
    status::of(|| unsafe {
        let room = cast::room(shadow)?;
        args::require(count == 0 || !slots.is_null(), TOPWAY_ERROR_NULL)?;
        let (loose, packed): (*mut LooseSlot, *mut Slot<'static>) = (cast::array(slots), cast::packed(slots));
        args::require((0..count).rev().all(|index| (*loose.add(index)).is_ready == 1), TOPWAY_ERROR_NULL)?;
        for index in 0..count {
            (*loose.add(index)).is_ready = 0;
            ptr::copy(&raw const (*loose.add(index)).slot, packed.add(index), 1);
        }
        let Ok(made) = Shadow::new(args::slice_mut(packed, count)?) else {
            for index in (0..count).rev() {
                ptr::copy(packed.add(index), &raw mut (*loose.add(index)).slot, 1);
                (*loose.add(index)).is_ready = 1;
            }
            return Err(TOPWAY_ERROR_ADDRESS);
        };
        room.write(SharedShadow::new(made));
        Ok(TOPWAY_OK)
    })
}
