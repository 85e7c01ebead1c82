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
    /// A blocking flush is further up the stack, and its command may point into a slot's text.
    is_flushing: bool,
}

/// What a `topway_slot` holds until a shadow takes it. The shadow packs the `Slot`s into an array.
#[repr(C)]
struct Loose {
    slot: Slot<'static>,
    room: [u8; size_of::<topway_slot>() - size_of::<Slot<'static>>() - 1],
    /// Last, where packing never reaches in the last slot.
    is_ready: u8,
}

const _: () =
    assert!(size_of::<State>() <= size_of::<topway_shadow>() && size_of::<Loose>() == size_of::<topway_slot>());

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
        let made = if args::boolean(host_only).ok_or(TOPWAY_ERROR_ARGUMENT)? { made.host_only() } else { made };
        let loose = slot.cast::<Loose>();
        (&raw mut (*loose).slot).write(made);
        (*loose).is_ready = 1;
        Ok(TOPWAY_OK)
    })
}

/// Sets up a shadow. Set its values freely, then flush: only what differs from the panel is sent.
/// @param slots Each set up by topway_slot_init, in any order. On success they are the shadow's,
///   and each needs topway_slot_init again before another topway_shadow_init.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_shadow_init(
    shadow: *mut topway_shadow,
    slots: *mut topway_slot,
    count: usize,
) -> topway_status {
    // SAFETY: the contract of the header. A `Slot` is no larger than a `topway_slot`, so each moves down or stays.
    status::of(|| unsafe {
        args::non_null(shadow)?;
        args::require(count == 0 || !slots.is_null(), TOPWAY_ERROR_NULL)?;
        let (loose, packed) = (slots.cast::<Loose>(), slots.cast::<Slot<'static>>());
        args::require((0..count).rev().all(|index| (*loose.add(index)).is_ready == 1), TOPWAY_ERROR_NULL)?;
        for index in 0..count {
            (*loose.add(index)).is_ready = 0;
            ptr::copy(loose.add(index).cast(), packed.add(index), 1);
        }
        let Ok(made) = Shadow::new(args::slice_mut(packed, count)?) else {
            for index in (0..count).rev() {
                ptr::copy(packed.add(index), loose.add(index).cast(), 1);
                (*loose.add(index)).is_ready = 1;
            }
            return Err(TOPWAY_ERROR_ADDRESS);
        };
        let state = State { is_initialised: NonNull::dangling(), shadow: made, edits: 0, is_flushing: false };
        shadow.cast::<State>().write(state);
        Ok(TOPWAY_OK)
    })
}

/// Sets a number variable in the shadow.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_shadow_set(shadow: *mut topway_shadow, address: u32, value: i64) -> topway_status {
    // SAFETY: the contract of the header.
    status::of(|| unsafe { apply(shadow, address, value, ptr::null()) })
}

/// Sets a string variable in the shadow, which copies the text. During topway_flush it gets TOPWAY_ERROR_BUSY.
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
        let state = args::initialised::<_, State>(shadow)?;
        args::non_null(item)?;
        if (*item).id == TOPWAY_EVENT_VP_VALUE {
            let edit = (*item).fields.vp_value;
            let change = plan::change(edit.address, edit.value, edit.text)?;
            // No plan covers a variable that has no value, such as a timer that reports every tick.
            if (*state).shadow.get(change.address()).is_some() {
                edited(shadow)?;
            }
            (*state).shadow.observe(&VpValue { address: edit.address, value: change.value() }.into());
        }
        Ok(TOPWAY_OK)
    })
}

/// Forgets what the panel shows, so that the next flush sends every value. Call it after a reboot or sel_project.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_shadow_invalidate(shadow: *mut topway_shadow) -> topway_status {
    // SAFETY: the contract of the header.
    status::of(|| unsafe { edited(shadow) }.map(Shadow::invalidate).map(|()| TOPWAY_OK))
}

/// Sends what has changed in a shadow, and blocks until it is done. On an error, all that was not confirmed stays
/// dirty. So it does with TOPWAY_PENDING, when a callback changed the shadow meanwhile: flush again.
/// It resends everything if the link has seen signs of a reboot: see topway_link_stats.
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
        let (link_state, state) = (link::state(link)?, shadow.cast::<State>());
        edited(shadow)?.note_reboots((*link_state).core.stats().reboots);
        // A reboot may show only during the flush, which is then made once more.
        for _ in 0..2 {
            let plan = plan_of(shadow, framing, scratch, scratch_length)?;
            (*state).is_flushing = true;
            let status = plan.run(link);
            (*state).is_flushing = false;
            if status != TOPWAY_OK || !edited(shadow)?.note_reboots((*link_state).core.stats().reboots) {
                return Ok(status);
            }
        }
        Ok(TOPWAY_PENDING)
    })
}

/// Plans what topway_flush would send. The shadow and the scratch memory must last as long as the plan.
/// A new value in the shadow makes the plan out of date: it then gives TOPWAY_PENDING and confirms nothing, and you
/// plan again. So set values between plans, and never a text while a command of the plan is under way on a link.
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

/// Puts its plans out of date, and gives the shadow.
unsafe fn edited(shadow: *mut topway_shadow) -> Result<&'static mut Shadow, topway_status> {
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
    unsafe {
        let (state, change) = (args::initialised::<_, State>(shadow)?, plan::change(address, number, text)?);
        args::require(text.is_null() || !(*state).is_flushing, TOPWAY_ERROR_BUSY)?;
        // A loop that sets the same values again must not put its plan out of date.
        if (*state).shadow.get(change.address()) != Some(change.value()) {
            (*state).shadow.apply(change).map_err(|error| match error.limit() {
                Limit::OneSlot => TOPWAY_ERROR_ADDRESS,
                _ => TOPWAY_ERROR_CAPACITY,
            })?;
            edited(shadow)?;
        }
        Ok(TOPWAY_OK)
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
        let flush = edited(shadow)?.plan(framing, args::slice_mut(scratch, scratch_length)?);
        let edits = &raw const (*shadow.cast::<State>()).edits;
        Ok(Plan::new(framing, Source::Shadow { flush, edits, planned_at: *edits }))
    }
}
