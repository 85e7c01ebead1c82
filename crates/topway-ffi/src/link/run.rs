//! Starting a request, and carrying it through the callbacks.
//!
//! Every `unsafe fn` here needs `link` to be NULL, zeroed or initialised, and `state` to be initialised.

use super::*;

#[inline(always)]
pub(crate) unsafe fn state(link: *mut topway_link) -> Result<*mut State, topway_status> {
    // SAFETY: see above.
    unsafe { args::initialised(link) }
}

#[inline(always)]
pub(super) unsafe fn idle_state(link: *mut topway_link) -> Result<*mut State, topway_status> {
    // SAFETY: see above.
    let state = unsafe { state(link) }?;
    // SAFETY: see above.
    args::require(unsafe { (*state).running } == Running::Nothing, TOPWAY_ERROR_BUSY).map(|()| state)
}

#[inline(always)]
pub(crate) unsafe fn startable_state(link: *mut topway_link) -> Result<*mut State, topway_status> {
    // SAFETY: see above.
    unsafe {
        let state = state(link)?;
        args::require((*state).running != Running::Blocking && !(*state).core.is_busy(), TOPWAY_ERROR_BUSY)?;
        Ok(state)
    }
}

pub(crate) unsafe fn protocol(link: *mut topway_link) -> Result<Protocol, topway_status> {
    // SAFETY: see above.
    Ok(unsafe { (*state(link)?).core.config() }.dialect.protocol())
}

/// A link that could not follow the module to `baud` would lose it.
#[inline(always)]
pub(crate) unsafe fn check_baud(link: *mut topway_link, baud: Option<Baud>) -> Result<(), topway_status> {
    let Some(baud) = baud else { return Ok(()) };
    // SAFETY: see above.
    unsafe {
        let state = state(link)?;
        let is_same = u32::from(baud) == (*state).core.config().baud;
        args::require(is_same || (*(*state).callbacks).set_baud.is_some(), TOPWAY_ERROR_NULL)
    }
}

#[inline(always)]
pub(crate) unsafe fn check_blocking(link: *mut topway_link) -> Result<(), topway_status> {
    // SAFETY: see above.
    status::ok(unsafe { can_block(link) })
}

pub(crate) unsafe fn blocking_framing(link: *mut topway_link) -> Result<Framing, topway_status> {
    // SAFETY: see above.
    unsafe { check_blocking(link).map(|()| (*link.cast::<State>()).core.config().dialect.framing()) }
}

#[inline(never)]
unsafe fn can_block(link: *mut topway_link) -> topway_status {
    // SAFETY: see above.
    status::of(|| unsafe {
        let state = idle_state(link)?;
        args::require(!(*state).core.is_busy(), TOPWAY_ERROR_BUSY)?;
        let callbacks = &*(*state).callbacks;
        args::require(callbacks.read.is_some() && callbacks.now_ms.is_some(), TOPWAY_ERROR_NULL).map(|()| TOPWAY_OK)
    })
}

/// The caller's payload must last until the request is over.
#[inline(never)]
pub(crate) unsafe fn start(link: *mut topway_link, head: &[u8], payload: &Payload<'_>, terms: &Terms) -> topway_status {
    // SAFETY: see above. No head is longer than `MAX_HEAD`.
    status::of(|| unsafe {
        let state = startable_state(link)?;
        let now = now(state);
        let parts = Parts { framing: (*state).core.config().dialect.framing(), head, payload: *payload };
        status::ok(of_outcome((*state).core.start(terms, Sizes::of(&parts), (*state).capacity, now)))?;
        (&raw mut (*state).payload).cast::<Payload<'_>>().write(*payload);
        encode::copy(head.as_ptr(), (&raw mut (*state).head).cast(), head.len(), 0);
        (*state).head_len = head.len() as u8;
        Ok(TOPWAY_OK)
    })
}

/// Blocks until the request is over, if it `started`. [`check_blocking`] must have passed.
#[inline(always)]
pub(crate) unsafe fn finish(
    link: *mut topway_link,
    started: topway_status,
    reply: &mut MaybeUninit<topway_item>,
) -> topway_status {
    // SAFETY: see above.
    if started == TOPWAY_OK { unsafe { block(link.cast(), None, reply) } } else { started }
}

/// Until the request is over or, with `patience`, until an event comes or that time has passed.
#[inline(never)]
pub(super) unsafe fn block(
    state: *mut State,
    patience: Option<u32>,
    item: &mut MaybeUninit<topway_item>,
) -> topway_status {
    /// What is waiting in the port is read before any time is up, since the answer may be there. But endless
    /// bytes must not hold a caller for ever.
    const MAX_WAITING_BYTES: u32 = 4096;
    // SAFETY: see above.
    unsafe {
        let Some(read) = (*(*state).callbacks).read else { return TOPWAY_ERROR_NULL };
        (*state).running = Running::Blocking;
        let (began, mut wait, mut in_a_row) = (now(state), 0, 0);
        let status = loop {
            if !(*state).has_byte {
                let count = read((*state).context, &raw mut (*state).byte, wait);
                if count < 0 {
                    (*state).core.cancel();
                    break TOPWAY_ERROR_PORT;
                }
                (*state).has_byte = count > 0;
            }
            in_a_row = if (*state).has_byte { in_a_row + 1 } else { 0 };
            let (is_drained, now) = (!(1..MAX_WAITING_BYTES).contains(&in_a_row), now(state));
            let (action, status) = step(state, now, &mut &[][..], is_drained, item);
            wait = if action == Action::Wait { (*state).core.wait_ms() } else { 0 };
            if let Some(patience) = patience {
                let left = patience.saturating_sub(now.wrapping_sub(began));
                wait = wait.min(left);
                if action == Action::Event || (left == 0 && is_drained) {
                    break (action != Action::Event).into();
                }
            } else if action == Action::Done {
                break status;
            }
        };
        (*state).running = Running::Nothing;
        status
    }
}

/// Polls once, and does what the link asks. With `Done` comes the request's status, and any reply is in `item`.
#[inline(never)]
pub(super) unsafe fn step(
    state: *mut State,
    time: u32,
    input: &mut &[u8],
    is_all: bool,
    item: &mut MaybeUninit<topway_item>,
) -> (Action, topway_status) {
    // SAFETY: see above. The buffer is the one given to `topway_link_init`.
    unsafe {
        let (callbacks, context) = (&*(*state).callbacks, (*state).context);
        let buffer = slice::from_raw_parts_mut((*state).buffer, (*state).capacity);
        let mut held = slice::from_raw_parts(&raw const (*state).byte, (*state).has_byte.into());
        let is_all = is_all && (held.is_empty() || input.is_empty());
        let action = (*state).core.poll(buffer, time, if held.is_empty() { input } else { &mut held }, is_all);
        (*state).has_byte = !held.is_empty();
        let status = of_outcome((*state).core.outcome());
        match action {
            Action::Event | Action::Done => {
                if action == Action::Event || (status == TOPWAY_OK && (*state).core.has_reply()) {
                    scatter::store_frame((*state).core.last_bytes(buffer), (*state).core.last_frame(buffer), item);
                }
                if let (Action::Event, Some(on_event)) = (action, callbacks.on_event) {
                    on_event(context, item.as_ptr());
                }
            }
            Action::SetBaud => {
                if callbacks.set_baud.is_some_and(|set_baud| set_baud(context, (*state).core.config().baud) != 0) {
                    (*state).core.cancel();
                    return (Action::Done, TOPWAY_ERROR_PORT);
                }
            }
            Action::Write | Action::WriteRequest => {
                let is_written = if action == Action::Write {
                    write(state, (*state).core.own_bytes())
                } else {
                    write_request(state)
                };
                if !is_written {
                    (*state).core.cancel();
                    return (Action::Done, TOPWAY_ERROR_PORT);
                }
                // Flow control may have held the write up, and the module's time starts only now.
                let now = now(state);
                (*state).core.written(now);
            }
            Action::Wait => {}
        }
        (action, status)
    }
}

/// Returns whether the port took it all.
#[inline(never)]
unsafe fn write_request(state: *mut State) -> bool {
    // SAFETY: see above. A request's parts were set by `start`.
    unsafe {
        let parts = Parts {
            framing: (*state).core.config().dialect.framing(),
            head: slice::from_raw_parts((&raw const (*state).head).cast(), (*state).head_len.into()),
            payload: (*state).payload.assume_init(),
        };
        parts.write_to(|bytes| write(state, bytes).then_some(()).ok_or(())).is_ok()
    }
}

#[inline(never)]
unsafe fn write(state: *mut State, bytes: &[u8]) -> bool {
    // SAFETY: see above.
    unsafe {
        (*(*state).callbacks).write.is_some_and(|write| write((*state).context, bytes.as_ptr(), bytes.len()) == 0)
    }
}

/// The callback's time or, on a link without one, that of the last poll.
pub(super) unsafe fn now(state: *mut State) -> u32 {
    // SAFETY: see above.
    unsafe {
        match (*(*state).callbacks).now_ms {
            Some(now_ms) => now_ms((*state).context),
            None => (*state).core.now(),
        }
    }
}

pub(super) fn of_outcome(outcome: Outcome) -> topway_status {
    match outcome {
        Outcome::Success => TOPWAY_OK,
        Outcome::Nak => TOPWAY_ERROR_NAK,
        Outcome::Silence | Outcome::Timeout => TOPWAY_ERROR_TIMEOUT,
        Outcome::ReplyTooLarge => TOPWAY_ERROR_CAPACITY,
        Outcome::Busy => TOPWAY_ERROR_BUSY,
    }
}

/// Copies `len` bytes of big-endian items of `size` bytes to the caller's `to`, in this machine's byte order.
pub(crate) unsafe fn copy_out(
    from: *const u8,
    len: usize,
    size: usize,
    to: *mut u8,
    capacity: usize,
) -> Result<topway_status, topway_status> {
    args::require(len <= capacity, TOPWAY_ERROR_CAPACITY)?;
    // SAFETY: the caller's promise that both have that many bytes.
    unsafe { encode::copy(from, to, len, native_swap(size as u8).into()) };
    Ok(TOPWAY_OK)
}
