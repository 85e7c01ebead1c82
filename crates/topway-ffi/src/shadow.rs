//! The shadow copy.

use crate::args::{self, topway_bool};
use crate::generated::{
    TOPWAY_EVENT_VP_VALUE, framing_from, topway_framing, topway_item, topway_link, topway_plan, topway_shadow,
    topway_slot,
};
use crate::link;
use crate::plan::{self, Plan, Source};
use crate::status::{self, *};
use core::ffi::{c_char, c_void};
use core::ptr::{self, NonNull};
use topway::event::VpValue;
use topway::{Framing, Limit, NumberAddress, Slot, StrAddress, Value};

type Shadow = topway::Shadow<'static, &'static mut [Slot<'static>]>;

/// What a `topway_shadow` holds.
#[repr(C)]
struct State {
    /// First and never NULL, so that zeroed memory can be told from a shadow.
    is_initialised: NonNull<c_void>,
    shadow: Shadow,
    /// Counts what makes a plan out of date.
    edits: u32,
}

const _: () =
    assert!(size_of::<State>() <= size_of::<topway_shadow>() && size_of::<Slot<'_>>() <= size_of::<topway_slot>());

/// Sets up one slot for topway_shadow_init.
/// @param host_only Whether nothing but the host changes the variable: no key, script or timer. A flush may then
///   resend it unchanged, where that joins two commands into a shorter one.
/// @param storage For a string variable, twice as many bytes as its longest text, in use for as long as the shadow.
///   NULL for a number variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_slot_init(
    slot: *mut topway_slot,
    address: u32,
    host_only: topway_bool,
    storage: *mut u8,
    storage_length: usize,
) -> topway_status {
    // SAFETY: the contract of the header, and a `Slot` fits, as asserted above.
    status::of(|| unsafe {
        args::non_null(slot)?;
        let made = match (NumberAddress::new(address), StrAddress::new(address)) {
            (Ok(address), _) => Slot::number(address),
            (_, Ok(address)) => Slot::text(address, args::slice_mut(storage, storage_length)?),
            _ => return Err(TOPWAY_ERROR_ADDRESS),
        };
        slot.cast::<Slot<'_>>().write(if args::boolean(host_only).ok_or(TOPWAY_ERROR_ARGUMENT)? {
            made.host_only()
        } else {
            made
        });
        Ok(TOPWAY_OK)
    })
}

/// Sets up a shadow. Set its values freely, then flush: only what differs from the panel is sent.
/// @param slots Each set up by topway_slot_init, in any order. They are the shadow's from now on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_shadow_init(
    shadow: *mut topway_shadow,
    slots: *mut topway_slot,
    count: usize,
) -> topway_status {
    // SAFETY: the contract of the header. A `Slot` is no larger than a `topway_slot`, so each moves down or stays.
    status::of(|| unsafe {
        args::non_null(shadow)?;
        args::non_null(slots)?;
        let packed = slots.cast::<Slot<'static>>();
        for index in 0..count {
            ptr::copy(slots.add(index).cast(), packed.add(index), 1);
        }
        let made = Shadow::new(args::slice_mut(packed, count)?).map_err(|_| TOPWAY_ERROR_ADDRESS)?;
        shadow.cast::<State>().write(State { is_initialised: NonNull::dangling(), shadow: made, edits: 0 });
        Ok(TOPWAY_OK)
    })
}

/// Sets a number variable in the shadow.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_shadow_set(shadow: *mut topway_shadow, address: u32, value: i64) -> topway_status {
    // SAFETY: the contract of the header.
    status::of(|| unsafe { apply(shadow, address, value, ptr::null()) })
}

/// Sets a string variable in the shadow, which copies the text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_shadow_set_text(
    shadow: *mut topway_shadow,
    address: u32,
    text: *const c_char,
) -> topway_status {
    // SAFETY: the contract of the header.
    status::of(|| args::non_null(text).and_then(|()| unsafe { apply(shadow, address, 0, text) }))
}

/// The number that was last set, or that a person last entered. TOPWAY_PENDING if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_shadow_get(
    shadow: *const topway_shadow,
    address: u32,
    value: *mut i64,
) -> topway_status {
    // SAFETY: the contract of the header, and each pointer is checked for NULL.
    status::of(|| unsafe {
        let shadow = &(*args::initialised::<_, State>(shadow.cast_mut())?).shadow;
        args::non_null(value)?;
        let address = NumberAddress::new(address).map_err(|_| TOPWAY_ERROR_ADDRESS)?;
        value.write(shadow.get(address).and_then(Value::as_number).ok_or(TOPWAY_PENDING)?);
        Ok(TOPWAY_OK)
    })
}

/// Takes in an edit that was made on the panel, and ignores other items. Call it from `on_event`.
/// The edit becomes the variable's value, unless the program has set one that is not sent yet.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_shadow_observe(shadow: *mut topway_shadow, item: *const topway_item) -> topway_status {
    // SAFETY: the contract of the header, and the item's id says which member of its union is set.
    status::of(|| unsafe {
        args::initialised::<_, State>(shadow)?;
        args::non_null(item)?;
        if (*item).id == TOPWAY_EVENT_VP_VALUE {
            let edit = (*item).fields.vp_value;
            let change = plan::change(edit.address, edit.value, edit.text)?;
            of(shadow)?.observe(&VpValue { address: edit.address, value: change.value() }.into());
        }
        Ok(TOPWAY_OK)
    })
}

/// Forgets what the panel shows, so that the next flush sends every value. Call it after a reboot.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_shadow_invalidate(shadow: *mut topway_shadow) -> topway_status {
    // SAFETY: the contract of the header.
    status::of(|| unsafe { of(shadow) }.map(Shadow::invalidate).map(|()| TOPWAY_OK))
}

/// Sends what has changed in a shadow, and blocks until it is done. On an error, all that was not confirmed stays
/// dirty. So it does with TOPWAY_PENDING, when a callback changed the shadow meanwhile: flush again.
/// It resends everything if the link has seen the module's boot handshake.
/// @param scratch As for topway_update.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_flush(
    link: *mut topway_link,
    shadow: *mut topway_shadow,
    scratch: *mut u8,
    scratch_length: usize,
) -> topway_status {
    // SAFETY: the contract of the header.
    status::of(|| unsafe {
        let framing = link::blocking_framing(link)?;
        of(shadow)?.note_reboots((*link::state(link)?).core.stats().reboots);
        Ok(plan_of(shadow, framing, scratch, scratch_length)?.run(link))
    })
}

/// Plans what topway_flush would send. The shadow and the scratch memory must last as long as the plan.
/// A change to the shadow makes the plan out of date: it then gives TOPWAY_PENDING, and you plan again.
/// Set no text while a command of the plan is under way on a link.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_plan_shadow(
    plan: *mut topway_plan,
    framing: topway_framing,
    shadow: *mut topway_shadow,
    scratch: *mut u8,
    scratch_length: usize,
) -> topway_status {
    // SAFETY: the contract of the header.
    status::of(|| unsafe {
        args::non_null(plan)?;
        plan.cast::<Plan>().write(plan_of(
            shadow,
            framing_from(framing).ok_or(TOPWAY_ERROR_FRAMING)?,
            scratch,
            scratch_length,
        )?);
        Ok(TOPWAY_OK)
    })
}

// Every `unsafe fn` below needs `shadow` to be NULL, zeroed or initialised, and other pointers to be valid or NULL.

/// The shadow, for an edit.
unsafe fn of(shadow: *mut topway_shadow) -> Result<&'static mut Shadow, topway_status> {
    // SAFETY: see above.
    unsafe {
        let state = args::initialised::<_, State>(shadow)?;
        (*state).edits = (*state).edits.wrapping_add(1);
        Ok(&mut (*state).shadow)
    }
}

unsafe fn apply(
    shadow: *mut topway_shadow,
    address: u32,
    number: i64,
    text: *const c_char,
) -> Result<topway_status, topway_status> {
    // SAFETY: see above.
    match unsafe { of(shadow)?.apply(plan::change(address, number, text)?) } {
        Ok(()) => Ok(TOPWAY_OK),
        Err(error) => Err(if error.limit() == Limit::OneSlot { TOPWAY_ERROR_ADDRESS } else { TOPWAY_ERROR_CAPACITY }),
    }
}

unsafe fn plan_of(
    shadow: *mut topway_shadow,
    framing: Framing,
    scratch: *mut u8,
    scratch_length: usize,
) -> Result<Plan, topway_status> {
    // SAFETY: see above.
    unsafe {
        let flush = of(shadow)?.plan(framing, args::slice_mut(scratch, scratch_length)?);
        let edits = &raw const (*shadow.cast::<State>()).edits;
        Ok(Plan::new(framing, Source::Shadow { flush, edits, planned_at: *edits }))
    }
}
