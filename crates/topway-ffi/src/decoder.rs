//! The streaming decoder.

use crate::generated::{self, topway_decoder, topway_fields, topway_framing, topway_item, topway_protocol};
use crate::status::{self, *};
use crate::{args, scatter};
use core::mem::MaybeUninit;
use core::slice;
use topway::internal::{Kind, Stream};
use topway::{FromHost, FromModule, Item, Limit};

/// What a topway_item is: a TOPWAY_COMMAND_*, TOPWAY_REPLY_*, TOPWAY_EVENT_* or TOPWAY_ITEM_*.
pub type topway_id = u32;

/// `:>`, the module carried out the command.
pub const TOPWAY_ITEM_ACK: topway_id = 1;
/// `!>`, the module refused the command.
pub const TOPWAY_ITEM_NAK: topway_id = 2;
/// A piece of the bitmap data that follows a host's command.
pub const TOPWAY_ITEM_DATA: topway_id = 3;
/// A sound frame whose code is not in the spec.
pub const TOPWAY_ITEM_UNKNOWN: topway_id = 4;
/// A sound frame that breaks its message's layout or, from a host, its ranges.
pub const TOPWAY_ITEM_INVALID: topway_id = 5;
/// Bytes that are not a frame.
pub const TOPWAY_ITEM_SKIPPED: topway_id = 6;

type Step = unsafe fn(&mut State, &mut &[u8], bool, &mut MaybeUninit<topway_item>) -> topway_status;

/// What a `topway_decoder` holds.
#[repr(C)]
struct State {
    /// First, so that zeroed memory can be told from a decoder.
    buffer: *mut u8,
    capacity: usize,
    /// Set by the init function, so that a program links only the direction that it uses.
    step: Step,
    stream: Stream,
}

const _: () = assert!(TOPWAY_ERROR_NOISE + Kind::UploadCutShort as u32 == TOPWAY_ERROR_UPLOAD_CUT_SHORT);
const _: () =
    assert!(size_of::<State>() <= size_of::<topway_decoder>() && align_of::<State>() <= align_of::<topway_decoder>());

/// Sets up a decoder for replies, events and acks.
/// @param buffer Yours, and in use for as long as the decoder. It must hold the longest frame that you want:
///   TOPWAY_MAX_EVENT_LEN, TOPWAY_MAX_RESPONSE_LEN or a TOPWAY_*_MAX_LEN. A longer frame is reported as skipped.
///   A buffer that could hold no frame with a CRC gets TOPWAY_ERROR_CAPACITY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_decoder_init_from_module(
    decoder: *mut topway_decoder,
    framing: topway_framing,
    buffer: *mut u8,
    capacity: usize,
) -> topway_status {
    // SAFETY: the contract of the header.
    status::of(|| unsafe {
        let stream = Stream::new(generated::framing_from(framing).ok_or(TOPWAY_ERROR_FRAMING)?.into());
        init(decoder, State { buffer, capacity, step: step_module, stream })
    })
}

/// Sets up a decoder for commands. One with a value out of range comes out as TOPWAY_ITEM_INVALID.
/// @param buffer As above. TOPWAY_MAX_FRAME_LEN bytes hold any command.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_decoder_init_from_host(
    decoder: *mut topway_decoder,
    protocol: topway_protocol,
    framing: topway_framing,
    buffer: *mut u8,
    capacity: usize,
) -> topway_status {
    // SAFETY: the contract of the header.
    status::of(|| unsafe {
        init(
            decoder,
            State { buffer, capacity, step: step_host, stream: Stream::new(args::dialect(protocol, framing)?) },
        )
    })
}

/// Takes bytes from `*input` until an item is complete, moving `*input` and `*length` past them.
/// `*input` must not be NULL. Call it until it returns TOPWAY_PENDING, which means that the input is used up.
/// The items do not depend on how the input is cut, and a failed frame never swallows a valid one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_decoder_decode(
    decoder: *mut topway_decoder,
    input: *mut *const u8,
    length: *mut usize,
    item: *mut topway_item,
) -> topway_status {
    // SAFETY: the contract of the header, and each pointer is checked for NULL.
    status::of(|| unsafe {
        let (input, length) = input.as_mut().zip(length.as_mut()).ok_or(TOPWAY_ERROR_NULL)?;
        args::non_null(*input)?;
        let mut bytes = slice::from_raw_parts(*input, *length);
        let status = step(decoder, &mut bytes, false, item);
        (*input, *length) = (bytes.as_ptr(), bytes.len());
        Ok(status)
    })
}

/// Gives up on a partial frame, at the end of the input or after a packet timeout.
/// What is buffered is rescanned, so call it until it returns TOPWAY_PENDING.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_decoder_expire(decoder: *mut topway_decoder, item: *mut topway_item) -> topway_status {
    // SAFETY: the contract of the header.
    unsafe { step(decoder, &mut &[][..], true, item) }
}

/// Says how many bytes the pending flash_read or usr_bin_read asked for. It holds until the next call.
/// In basic framing those replies have no length of their own. With 0, which is how a decoder starts,
/// such a reply ends at the first tail, even if that is part of the data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_decoder_expect_data_len(decoder: *mut topway_decoder, length: u16) -> topway_status {
    status::of(|| {
        // SAFETY: the contract of the header.
        unsafe { (*state(decoder)?).stream.expect(length) };
        Ok(TOPWAY_OK)
    })
}

/// How many bytes have come out as unknown, invalid or skipped. It stops at UINT32_MAX.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_decoder_dropped(decoder: *const topway_decoder, count: *mut u32) -> topway_status {
    // SAFETY: the contract of the header, and each pointer is checked for NULL.
    status::of(|| unsafe {
        args::non_null(count)?;
        count.write((*state(decoder)?).stream.dropped());
        Ok(TOPWAY_OK)
    })
}

#[inline(always)]
unsafe fn init(decoder: *mut topway_decoder, state: State) -> Result<topway_status, topway_status> {
    args::non_null(decoder)?;
    args::non_null(state.buffer)?;
    if state.capacity < topway::Framing::Crc.overhead() {
        return Err(TOPWAY_ERROR_CAPACITY);
    }
    // SAFETY: it is not NULL, and a `State` fits, as asserted above.
    unsafe { decoder.cast::<State>().write(state) };
    Ok(TOPWAY_OK)
}

/// `decoder` must be NULL, zeroed or initialised.
#[inline(always)]
unsafe fn state(decoder: *const topway_decoder) -> Result<*mut State, topway_status> {
    // SAFETY: the caller's promise.
    unsafe { args::initialised(decoder.cast_mut()) }
}

unsafe fn step(
    decoder: *mut topway_decoder,
    input: &mut &[u8],
    expired: bool,
    item: *mut topway_item,
) -> topway_status {
    // SAFETY: the caller's promise.
    status::of(|| unsafe {
        let state = &mut *state(decoder)?;
        let item = item.cast::<MaybeUninit<topway_item>>().as_mut().ok_or(TOPWAY_ERROR_NULL)?;
        Ok((state.step)(state, input, expired, item))
    })
}

unsafe fn step_module(
    state: &mut State,
    input: &mut &[u8],
    expired: bool,
    out: &mut MaybeUninit<topway_item>,
) -> topway_status {
    // SAFETY: the buffer is the one that was given to `init`.
    let (stream, buffer) = (&mut state.stream, unsafe { slice::from_raw_parts_mut(state.buffer, state.capacity) });
    let kind = stream.advance::<FromModule>(buffer, input, expired);
    let bytes = stream.found(buffer);
    let (mut id, mut status) = (TOPWAY_ITEM_SKIPPED, TOPWAY_OK);
    if kind < Kind::Refused {
        status = TOPWAY_ERROR_NOISE + kind as u32;
    } else if kind <= Kind::Valid {
        // SAFETY: these kinds are whole frames.
        unsafe { core::hint::assert_unchecked(bytes.len() >= stream.framing().overhead()) };
        let (code, params) = stream.unwrap(bytes);
        match scatter::row(code) {
            // SAFETY: the frame is valid, and the row is its code's.
            Some(row) if kind == Kind::Valid => id = unsafe { row.store(params, fields(out)) },
            Some(_) => (id, status) = (TOPWAY_ITEM_INVALID, TOPWAY_ERROR_LAYOUT),
            None => id = TOPWAY_ITEM_UNKNOWN,
        }
    } else if kind <= Kind::Nak {
        id = if kind == Kind::Ack { TOPWAY_ITEM_ACK } else { TOPWAY_ITEM_NAK };
    } else {
        return TOPWAY_PENDING;
    }
    label(out, id, status, bytes)
}

unsafe fn step_host(
    state: &mut State,
    input: &mut &[u8],
    expired: bool,
    out: &mut MaybeUninit<topway_item>,
) -> topway_status {
    // SAFETY: the buffer is the one that was given to `init`.
    let (stream, buffer) = (&mut state.stream, unsafe { slice::from_raw_parts_mut(state.buffer, state.capacity) });
    let Some(item) = stream.decode::<FromHost>(buffer, input, expired) else { return TOPWAY_PENDING };
    let code = if let Item::Invalid { bytes, .. } = item { stream.unwrap(bytes).0 } else { 0 };
    let refusal = |error: topway::Error| match error.limit() {
        Limit::NotIn(_) => TOPWAY_ERROR_PROTOCOL,
        _ if error.field_position() == 0 => TOPWAY_ERROR_LAYOUT,
        _ => status::of_field(status::refusal(code, false), error),
    };
    let (id, status) = match item {
        Item::Message(command) => (generated::store_command(command, fields(out)), TOPWAY_OK),
        Item::Upload(upload) => (generated::store_upload(upload, fields(out)), TOPWAY_OK),
        Item::Data { .. } => (TOPWAY_ITEM_DATA, TOPWAY_OK),
        Item::Invalid { error, .. } => (TOPWAY_ITEM_INVALID, refusal(error)),
        Item::Skipped { reason, .. } => (TOPWAY_ITEM_SKIPPED, status::of_skip(reason)),
        _ => (TOPWAY_ITEM_UNKNOWN, TOPWAY_OK),
    };
    label(out, id, status, stream.found(buffer))
}

#[inline(always)]
pub(crate) fn fields(item: &mut MaybeUninit<topway_item>) -> &mut MaybeUninit<topway_fields> {
    // SAFETY: a member of memory that may be uninitialised, as memory that may be uninitialised.
    unsafe { &mut *(&raw mut (*item.as_mut_ptr()).fields).cast() }
}

/// Sets all of an item but its fields.
#[inline(always)]
pub(crate) fn label(
    item: &mut MaybeUninit<topway_item>,
    id: topway_id,
    status: topway_status,
    bytes: &[u8],
) -> topway_status {
    let item = item.as_mut_ptr();
    // SAFETY: `item` is valid for writes, and nothing is read from it.
    unsafe { ((*item).id, (*item).status, (*item).bytes, (*item).length) = (id, status, bytes.as_ptr(), bytes.len()) };
    TOPWAY_OK
}
