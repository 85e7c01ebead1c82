//! The streaming decoder.

use crate::generated::{
    self, TOPWAY_ITEM_ACK, TOPWAY_ITEM_DATA, TOPWAY_ITEM_INVALID, TOPWAY_ITEM_NAK, TOPWAY_ITEM_SKIPPED,
    TOPWAY_ITEM_UNKNOWN, topway_decoder, topway_framing, topway_item, topway_protocol,
};
use crate::status::{self, *};
use crate::{args, cast, item};
use core::mem::MaybeUninit;
use core::ptr::NonNull;
use core::slice;
use topway::internal::{Kind, Stream};
use topway::{Dialect, FromHost, FromModule, Item, Limit, Sender};

/// Returns whether it has filled in the item.
type Step = fn(&mut Stream, &mut [u8], &mut &[u8], bool, &mut MaybeUninit<topway_item>) -> bool;

/// What a `topway_decoder` holds.
#[repr(C)]
pub(crate) struct Decoder {
    /// Set by the init function, so that a program links only the direction that it uses.
    step: Step,
    buffer: NonNull<[u8]>,
    stream: Stream,
}

// SAFETY: it starts with the function that decodes.
unsafe impl cast::Opaque for topway_decoder {
    type State = Decoder;
}

/// Sets up a decoder for what a module sends: replies, events and acks.
/// @param buffer Keep it valid for as long as you use the decoder. It must hold the longest frame that you want to
///   receive: TOPWAY_MAX_EVENT_LEN, TOPWAY_MAX_RESPONSE_LEN or a TOPWAY_*_MAX_LEN. A longer frame is reported as
///   TOPWAY_ITEM_SKIPPED. If the buffer is shorter than an empty frame with a CRC, the result is
///   TOPWAY_ERROR_CAPACITY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_decoder_init_from_module(
    decoder: *mut topway_decoder,
    framing: topway_framing,
    buffer: *mut u8,
    capacity: usize,
) -> topway_status {
    // SAFETY: `decoder` is the caller's memory for one.
    status::of(|| unsafe { init(decoder, args::framing(framing)?.into(), step_module, buffer, capacity) })
}

/// Sets up a decoder for a host's commands. A command with a value out of range is reported as TOPWAY_ITEM_INVALID.
/// @param buffer As for topway_decoder_init_from_module. TOPWAY_MAX_FRAME_LEN bytes hold any command.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_decoder_init_from_host(
    decoder: *mut topway_decoder,
    protocol: topway_protocol,
    framing: topway_framing,
    buffer: *mut u8,
    capacity: usize,
) -> topway_status {
    // SAFETY: `decoder` is the caller's memory for one.
    status::of(|| unsafe { init(decoder, args::dialect(protocol, framing)?, step_host, buffer, capacity) })
}

/// Takes bytes from `*input` until an item is complete. It advances `*input` and reduces `*length` as it goes. Call
/// it again and again until it returns TOPWAY_PENDING, which means that all input is used. `*input` must not be
/// NULL.
/// You get the same items however the input is split. A damaged frame never hides a valid one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_decoder_decode(
    decoder: *mut topway_decoder,
    input: *mut *const u8,
    length: *mut usize,
    item: *mut topway_item,
) -> topway_status {
    // SAFETY: no pointer is used that is NULL, and `*input` has `*length` bytes.
    status::of(|| unsafe {
        let (input, length) = input.as_mut().zip(length.as_mut()).ok_or(TOPWAY_ERROR_NULL)?;
        args::non_null(*input)?;
        let mut bytes = slice::from_raw_parts(*input, *length);
        let status = step(decoder, &mut bytes, false, item)?;
        (*input, *length) = (bytes.as_ptr(), bytes.len());
        Ok(status)
    })
}

/// Stops waiting for the rest of a partial frame. Call it at the end of the input, or after a packet timeout. The
/// buffered bytes may hold several more items, so call it until it returns TOPWAY_PENDING.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_decoder_expire(decoder: *mut topway_decoder, item: *mut topway_item) -> topway_status {
    // SAFETY: the decoder is zeroed or initialised, and the item is the caller's to write.
    status::of(|| unsafe { step(decoder, &mut &[][..], true, item) })
}

/// Tells the decoder how many bytes your flash_read or usr_bin_read asked for, because in basic framing their
/// replies have no length field. The length applies until you call this function again.
/// A new decoder has the length 0. Such a reply then ends at the first tail, even if those bytes are really data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_decoder_expect_data_len(decoder: *mut topway_decoder, length: u16) -> topway_status {
    status::of(|| {
        // SAFETY: a decoder has no callbacks, so no other call is using it.
        unsafe { cast::state_mut(decoder) }?.stream.expect(length);
        Ok(TOPWAY_OK)
    })
}

/// Counts the bytes that were reported as unknown, invalid or skipped. The count stops at UINT32_MAX.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn topway_decoder_dropped(decoder: *const topway_decoder, count: *mut u32) -> topway_status {
    // SAFETY: the decoder is zeroed or initialised, and `count` is written only if it is not NULL.
    status::of(|| unsafe {
        args::non_null(count)?;
        count.write(cast::state(decoder)?.stream.dropped());
        Ok(TOPWAY_OK)
    })
}

/// `decoder` must be NULL or writable, and the buffer must last as long as it.
unsafe fn init(
    decoder: *mut topway_decoder,
    dialect: Dialect,
    step: Step,
    buffer: *mut u8,
    capacity: usize,
) -> Result<topway_status, topway_status> {
    // SAFETY: what it held before is not read.
    let room = unsafe { cast::room(decoder) }?;
    args::non_null(buffer)?;
    args::require(capacity >= topway::Framing::Crc.overhead(), TOPWAY_ERROR_CAPACITY)?;
    room.write(Decoder { step, buffer: args::memory(buffer, capacity)?, stream: Stream::new(dialect) });
    Ok(TOPWAY_OK)
}

/// `decoder` must be NULL, zeroed or initialised, and `item` NULL or writable.
unsafe fn step(
    decoder: *mut topway_decoder,
    input: &mut &[u8],
    expired: bool,
    item: *mut topway_item,
) -> Result<topway_status, topway_status> {
    // SAFETY: a decoder has no callbacks, so no other call is using it or the item.
    let (Decoder { step, buffer, stream }, item) = unsafe { (cast::state_mut(decoder)?, item::unfilled(item)?) };
    // SAFETY: the buffer was lent for as long as the decoder lives.
    let has_item = step(stream, unsafe { buffer.as_mut() }, input, expired, item);
    Ok(if has_item { TOPWAY_OK } else { TOPWAY_PENDING })
}

/// Unlike `step_host`, this does not use the typed messages and errors, which would take too much flash.
fn step_module(
    stream: &mut Stream,
    buffer: &mut [u8],
    input: &mut &[u8],
    expired: bool,
    out: &mut MaybeUninit<topway_item>,
) -> bool {
    let kind = stream.advance::<FromModule>(buffer, input, expired);
    let bytes = stream.found(buffer);
    let (id, status) = match (kind, kind.skip_reason()) {
        (_, Some(reason)) => (TOPWAY_ITEM_SKIPPED, status::of_skip(reason)),
        (Kind::Valid, _) => {
            item::store_frame(out, bytes, stream.unwrap(bytes));
            return true;
        }
        (Kind::Refused, _) if FromModule::shape(stream.unwrap(bytes).0).is_some() => {
            (TOPWAY_ITEM_INVALID, TOPWAY_ERROR_LAYOUT)
        }
        (Kind::Refused, _) => (TOPWAY_ITEM_UNKNOWN, TOPWAY_OK),
        (Kind::Ack, _) => (TOPWAY_ITEM_ACK, TOPWAY_OK),
        (Kind::Nak, _) => (TOPWAY_ITEM_NAK, TOPWAY_OK),
        _ => return false,
    };
    item::label(out, id, status, bytes);
    true
}

fn step_host(
    stream: &mut Stream,
    buffer: &mut [u8],
    input: &mut &[u8],
    expired: bool,
    out: &mut MaybeUninit<topway_item>,
) -> bool {
    let Some(item) = stream.decode::<FromHost>(buffer, input, expired) else { return false };
    let code = if let Item::Invalid { bytes, .. } = item { stream.unwrap(bytes).0 } else { 0 };
    let refusal = |error: topway::Error| match error.limit() {
        Limit::NotIn(_) => TOPWAY_ERROR_PROTOCOL,
        _ if error.field_position() == 0 => TOPWAY_ERROR_LAYOUT,
        _ => status::of_field(generated::command_refusals(code), error),
    };
    let (id, status) = match item {
        Item::Message(command) => (generated::store_command(command, item::fields(out)), TOPWAY_OK),
        Item::Upload(upload) => (generated::store_upload(upload, item::fields(out)), TOPWAY_OK),
        Item::Data { .. } => (TOPWAY_ITEM_DATA, TOPWAY_OK),
        Item::Invalid { error, .. } => (TOPWAY_ITEM_INVALID, refusal(error)),
        Item::Skipped { reason, .. } => (TOPWAY_ITEM_SKIPPED, status::of_skip(reason)),
        _ => (TOPWAY_ITEM_UNKNOWN, TOPWAY_OK),
    };
    item::label(out, id, status, stream.found(buffer));
    true
}
