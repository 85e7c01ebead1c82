use super::Sender;
use crate::Framing;
use crate::crc::Crc;
use crate::generated::wire::{MAX_PARAMS, TAIL};

/// The verdict on bytes that start with the header. It comes with a length.
/// More bytes never change it, unless it is `Need`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Probe {
    /// A frame with the right layout, tail and CRC.
    Sound,
    /// It takes that many bytes to tell.
    Need,
    /// No message, but its length says that it ends there. With 0, only a tail can say where it ends.
    Claims,
    BadTail,
}

#[inline(always)]
pub(super) fn probe<S: Sender>(window: &[u8], framing: Framing, mut requested: usize) -> (Probe, usize) {
    let (mut claimed, mut most) = (0, MAX_PARAMS);
    let (code, params) = match window {
        [_, code, params @ ..] if !framing.has_length() => (code, params),
        [_, high, low, code, params @ ..] => {
            // A length too short for a tail wraps round to one that no message has.
            requested = u16::from_be_bytes([*high, *low]).wrapping_sub(1 + TAIL.len() as u16).into();
            (claimed, most) = (requested + Framing::Length.overhead(), requested.min(most));
            (code, params)
        }
        _ => return (Probe::Need, window.len() + 1),
    };

    // A length that the layout contradicts is not waited for, so a corrupt one holds nothing up.
    if let Some(shape) = S::shape(*code) {
        let (size, is_final) = shape.size(params, requested);
        let mut len = window.len() - params.len() + size;
        if size <= most {
            if !is_final {
                return (Probe::Need, len);
            }
            len += TAIL.len();
            if claimed == 0 || claimed == len {
                return (window.get(..len).map_or(Probe::Need, |frame| check_end(frame, framing)), len);
            }
        }
    }
    (Probe::Claims, claimed)
}

/// Judges a whole frame by its tail and CRC. One with a wrong CRC still `Claims` its length.
#[cfg_attr(not(small), inline(always))]
pub(super) fn check_end(frame: &[u8], framing: Framing) -> Probe {
    let ([_, _, _, _, _, _, ..], [_, _, _, covered @ .., _, _], Some(end)) = (frame, frame, frame.last_chunk()) else {
        return Probe::BadTail;
    };
    let end = u32::from_le_bytes(*end);
    let difference = end ^ u32::from_le_bytes(TAIL);
    if framing.has_crc() && difference as u16 == 0 {
        if u32::from(u16::from_le_bytes(Crc::of(covered))) == end >> 16 { Probe::Sound } else { Probe::Claims }
    } else if difference == 0 {
        Probe::Sound
    } else {
        Probe::BadTail
    }
}

/// A whole frame's code and parameters.
#[inline(always)]
pub(super) fn unwrap(frame: &[u8], framing: Framing) -> (u8, &[u8]) {
    match frame.get(framing.prefix_len()..) {
        Some([code, params @ .., _, _, _, _]) => (*code, params),
        _ => (0, &[]),
    }
}
