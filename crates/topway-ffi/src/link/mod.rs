//! The link.
//!
//! Callbacks may call back in, so no reference to the state is held across one.

mod run;

pub(crate) use run::*;

use crate::args;
use crate::generated::{topway_callbacks, topway_item, topway_link, topway_link_config, topway_link_stats};
use crate::status::{self, *};
use crate::{encode, scatter};
use core::ffi::c_void;
use core::mem::MaybeUninit;
use core::{ptr, slice};
use topway::internal::{Action, Core, MAX_HEAD, Outcome, Parts, Payload, Sizes, Terms, native_swap};
use topway::{Acks, Baud, Config, Framing, Link, Protocol, Request};

/// Whether the module answers each command with `:>` or `!>`. It is a setting of the module's project.
pub type topway_acks = u32;
/// Find out with up to three handshakes before the first request.
pub const TOPWAY_ACKS_AUTO: topway_acks = 0;
/// A write succeeds when its ack comes.
pub const TOPWAY_ACKS_ON: topway_acks = 1;
/// A write succeeds when it is written, and a refusal cannot be seen.
pub const TOPWAY_ACKS_OFF: topway_acks = 2;

/// The shortest buffer that a link takes: enough for a handshake, a touch and a number.
pub const TOPWAY_LINK_MIN_BUFFER_LEN: usize = 32;
const _: () = assert!(TOPWAY_LINK_MIN_BUFFER_LEN == Link::MIN_BUFFER_LEN);

/// Sends all of `bytes`, and returns 0; or anything else if the port failed. `bytes` holds only during the call.
pub type topway_write_fn = Option<unsafe extern "C" fn(context: *mut c_void, bytes: *const u8, length: usize) -> i32>;
/// Waits at most `timeout_ms` for a byte. Returns 1 with it in `*byte`, 0 for none, or -1 if the port failed.
/// It may return 0 early, so it need not wait at all.
pub type topway_read_fn = Option<unsafe extern "C" fn(context: *mut c_void, byte: *mut u8, timeout_ms: u32) -> i32>;
/// Milliseconds from any start. It may wrap.
pub type topway_now_fn = Option<unsafe extern "C" fn(context: *mut c_void) -> u32>;
/// Changes the port's speed, and returns 0; or anything else if the port failed.
pub type topway_set_baud_fn = Option<unsafe extern "C" fn(context: *mut c_void, baud: u32) -> i32>;
/// Takes a TOPWAY_EVENT_*, which holds only during the call.
pub type topway_event_fn = Option<unsafe extern "C" fn(context: *mut c_void, event: *const topway_item)>;
/// Takes the end of a started request. `reply` holds only during the call, and is NULL unless a read succeeded.
pub type topway_done_fn =
    Option<unsafe extern "C" fn(context: *mut c_void, status: topway_status, reply: *const topway_item)>;

/// Which call is further up the stack.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Running {
    Nothing,
    Poll,
    /// Nothing would carry on a request that a callback started now.
    Blocking,
}

/// What a `topway_link` holds.
#[repr(C)]
pub(crate) struct State {
    /// First, so that zeroed memory can be told from a link.
    callbacks: *const topway_callbacks,
    running: Running,
    /// A blocking call read `byte`, and the link has not taken it yet.
    has_byte: bool,
    byte: u8,
    head_len: u8,
    pub(crate) core: Core,
    context: *mut c_void,
    buffer: *mut u8,
    pub(crate) capacity: usize,
    /// The request, kept for when it is its turn and for retries.
    payload: MaybeUninit<Payload<'static>>,
    head: MaybeUninit<[u8; MAX_HEAD]>,
}

const _: () =
    assert!(size_of::<State>() <= size_of::<topway_link>() && align_of::<State>() <= align_of::<topway_link>());

/// Sets up a link, which sends nothing until the first request. Never call it from that link's callbacks.
/// @param config Copied. NULL stands for the defaults.
/// @param callbacks Not copied: it must last as long as the link, so make it `static const`.
/// @param context Handed to every callback.
/// @param buffer Yours, and in use for as long as the link. It must hold the longest reply and event that you want:
///   TOPWAY_LINK_MIN_BUFFER_LEN for numbers and touches, TOPWAY_MAX_EVENT_LEN for strings too,
///   TOPWAY_MAX_RESPONSE_LEN for anything.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_link_init(
    link: *mut topway_link,
    config: *const topway_link_config,
    callbacks: *const topway_callbacks,
    context: *mut c_void,
    buffer: *mut u8,
    capacity: usize,
) -> topway_status {
    // SAFETY: the contract of the header, and each pointer is checked for NULL. A `State` fits, as asserted above.
    status::of(|| unsafe {
        args::non_null(link)?;
        args::non_null(buffer)?;
        args::require(callbacks.as_ref().is_some_and(|callbacks| callbacks.write.is_some()), TOPWAY_ERROR_NULL)?;
        args::require((*callbacks).reserved.iter().all(|word| word.is_null()), TOPWAY_ERROR_ARGUMENT)?;
        args::require(capacity >= TOPWAY_LINK_MIN_BUFFER_LEN, TOPWAY_ERROR_CAPACITY)?;
        let config = config.as_ref().map_or(Ok(Config::new()), settings)?;
        let state = link.cast::<State>();
        ((*state).callbacks, (*state).context, (*state).buffer, (*state).capacity, (*state).running) =
            (callbacks, context, buffer, capacity, Running::Nothing);
        ((*state).has_byte, (*state).byte) = (false, 0);
        copy_words(&const { Core::new(Config::new()) }, &raw mut (*state).core);
        (*state).core.configure(config);
        Ok(TOPWAY_OK)
    })
}

/// Volatile, so that firmware need not link memcpy and memset.
#[inline(always)]
unsafe fn copy_words(from: &Core, to: *mut Core) {
    let (from, to) = (ptr::from_ref(from).cast::<MaybeUninit<u32>>(), to.cast::<MaybeUninit<u32>>());
    for index in 0..size_of::<Core>() / size_of::<u32>() {
        // SAFETY: the caller's promise that `to` is writable. A `Core` has `u32`s, so it is a whole number of them.
        unsafe { to.add(index).write(from.add(index).read_volatile()) };
    }
}

#[inline(always)]
fn settings(given: &topway_link_config) -> Result<Config, topway_status> {
    let mut config = Config::new();
    args::require(given.reserved.iter().all(|&word| word == 0), TOPWAY_ERROR_ARGUMENT)?;
    config.dialect = args::dialect(given.protocol, given.framing)?;
    config.retries = u8::try_from(given.retries).map_err(|_| TOPWAY_ERROR_ARGUMENT)?;
    config.acks = match given.acks {
        TOPWAY_ACKS_AUTO => Acks::Auto,
        TOPWAY_ACKS_ON => Acks::On,
        TOPWAY_ACKS_OFF => Acks::Off,
        _ => return Err(TOPWAY_ERROR_ARGUMENT),
    };
    let or_default = |given, default| if given == 0 { default } else { given };
    Ok(config.baud(or_default(given.baud, config.baud)).timeout_ms(or_default(given.timeout_ms, config.timeout_ms)))
}

/// Runs a link by polling: hand it the time and all bytes that have come, or none. It takes them all, writes what
/// is due, and calls `on_event` and `on_done`. Call it when bytes come, and every few milliseconds.
/// Returns TOPWAY_PENDING while a request is under way, and otherwise TOPWAY_OK. How a request ended, a failed
/// write included, goes only to `on_done`.
/// @param now_ms Milliseconds from any start; it may wrap. It is ignored if the link has a `now_ms` callback.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_link_poll(
    link: *mut topway_link,
    now_ms: u32,
    bytes: *const u8,
    length: usize,
) -> topway_status {
    // SAFETY: the contract of the header.
    status::of(|| unsafe {
        let (state, mut input) = (idle_state(link)?, args::bytes(bytes, length)?);
        let mut item = MaybeUninit::uninit();
        (*state).running = Running::Poll;
        let mut now = (*(*state).callbacks).now_ms.map_or(now_ms, |now_ms| now_ms((*state).context));
        loop {
            let was_fed = !input.is_empty() || (*state).has_byte;
            match step(state, now, &mut input, true, &mut item) {
                (Action::Wait, _) if !was_fed => break,
                (Action::Done, status) => {
                    let has_reply = status == TOPWAY_OK && (*state).core.has_reply();
                    if let Some(on_done) = (*(*state).callbacks).on_done {
                        on_done((*state).context, status, if has_reply { item.as_ptr() } else { ptr::null() });
                    }
                }
                _ => {}
            }
            // A write or a start may have read the clock since, and time must not run backwards.
            now = (*state).core.now();
        }
        (*state).running = Running::Nothing;
        Ok((*state).core.is_busy().into())
    })
}

/// Blocks until an event has gone to `on_event`, and returns TOPWAY_OK; or for `timeout_ms`, and returns
/// TOPWAY_PENDING. With 0 it only looks. Call it between blocking calls, or events wait for the next one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_wait_for_event(link: *mut topway_link, timeout_ms: u32) -> topway_status {
    // SAFETY: the contract of the header.
    status::of(|| unsafe {
        check_blocking(link)?;
        Ok(block(link.cast(), Some(timeout_ms), &mut MaybeUninit::uninit()))
    })
}

/// Blocks, sending handshakes, until the module answers or about `timeout_ms` has passed. A boot takes 2 to 5 s.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_wait_for_boot(link: *mut topway_link, timeout_ms: u32) -> topway_status {
    // SAFETY: the contract of the header.
    status::of(|| unsafe {
        check_blocking(link)?;
        Ok(finish(link, topway_start_wait_for_boot(link, timeout_ms), &mut MaybeUninit::uninit()))
    })
}

/// Starts topway_wait_for_boot on a link that is polled.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_start_wait_for_boot(link: *mut topway_link, timeout_ms: u32) -> topway_status {
    // SAFETY: the contract of the header.
    status::of(|| unsafe {
        let state = startable_state(link)?;
        let now = now(state);
        Ok(of_outcome((*state).core.start_wait_for_boot(timeout_ms, now)))
    })
}

/// Sends any code with any parameters, for what the manuals leave out, and waits for the ack.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_raw(
    link: *mut topway_link,
    code: u8,
    data: *const u8,
    data_length: usize,
) -> topway_status {
    // SAFETY: the contract of the header.
    status::of(|| unsafe {
        check_blocking(link)?;
        Ok(finish(link, topway_start_raw(link, code, data, data_length), &mut MaybeUninit::uninit()))
    })
}

/// Starts topway_raw on a link that is polled.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_start_raw(
    link: *mut topway_link,
    code: u8,
    data: *const u8,
    data_length: usize,
) -> topway_status {
    // SAFETY: the contract of the header.
    status::of(|| unsafe {
        let raw = encode::raw(code, data, data_length)?;
        Ok(start(link, &[code], &Payload::bytes(raw.data()), &raw.terms()))
    })
}

/// Gives up the started request, if there is one, without `on_done`. The link gets back in step before the next.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_link_cancel(link: *mut topway_link) -> topway_status {
    // SAFETY: the contract of the header.
    status::of(|| unsafe {
        (*idle_state(link)?).core.cancel();
        Ok(TOPWAY_OK)
    })
}

/// What the link has noticed so far.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_link_get_stats(
    link: *const topway_link,
    stats: *mut topway_link_stats,
) -> topway_status {
    // SAFETY: the contract of the header, and each pointer is checked for NULL.
    status::of(|| unsafe {
        let core = &(*state(link.cast_mut())?).core;
        args::non_null(stats)?;
        let (counts, config) = (core.stats(), core.config());
        stats.write(topway_link_stats {
            dropped_bytes: counts.dropped_bytes,
            oversized_frames: counts.oversized_frames.into(),
            reboots: counts.reboots.into(),
            baud: config.baud,
            acks: match config.acks {
                Acks::On => TOPWAY_ACKS_ON,
                Acks::Off => TOPWAY_ACKS_OFF,
                _ => TOPWAY_ACKS_AUTO,
            },
            reserved: [0; 3],
        });
        Ok(TOPWAY_OK)
    })
}
