use super::shape::{DataLen, Size};
use super::{Sender, SkipReason};
use crate::Framing;
use crate::crc::Crc;
use crate::generated::wire::TAIL;

/// The verdict on bytes that start with the header. More bytes never change it, unless it is `Need`.
pub(super) enum Probe {
    /// A frame of this length with the right layout, tail and CRC.
    Sound(usize),
    /// It takes this many bytes to tell.
    Need(usize),
    /// No message, but its length says that it ends here.
    Claims(usize),
    /// No message, and only a tail can say where it ends.
    Open,
    Broken(SkipReason),
}

#[inline(always)]
pub(super) fn probe<S: Sender>(window: &[u8], framing: Framing, mut data_len: DataLen) -> Probe {
    let Some((&code, mut params)) = window.get(framing.prefix_len()..).and_then(<[u8]>::split_first) else {
        return Probe::Need(framing.prefix_len() + 1);
    };
    let mut claimed = None;
    if let (true, &[_, high, low, ..]) = (framing.has_length(), window) {
        let Some(len) = u16::from_be_bytes([high, low]).checked_sub(1 + TAIL.len() as u16) else {
            return Probe::Broken(SkipReason::BadLength);
        };
        claimed = Some(usize::from(len));
        params = params.get(..len.into()).unwrap_or(params);
        data_len = DataLen::Exactly(len);
    }

    let size = match S::shape(code) {
        Some(shape) => shape.size(params, data_len),
        None => Size::Unknowable,
    };
    // A length that the layout contradicts is not waited for, so a corrupt one holds nothing up.
    let len = match size {
        Size::Exactly(len) if claimed.is_none_or(|claimed| len == claimed) => framing.overhead() + len,
        Size::Need(len) if claimed.is_none_or(|claimed| len <= claimed) => {
            return Probe::Need(framing.prefix_len() + 1 + len);
        }
        _ => return claimed.map_or(Probe::Open, |claimed| Probe::Claims(framing.overhead() + claimed)),
    };
    match window.get(..len).map(|frame| check_end(frame, framing)) {
        None => Probe::Need(len),
        Some(Ok(())) => Probe::Sound(len),
        Some(Err(SkipReason::BadCrc)) => Probe::Claims(len),
        Some(Err(reason)) => Probe::Broken(reason),
    }
}

/// Checks a whole frame's tail and CRC.
#[cfg_attr(not(small), inline(always))]
pub(super) fn check_end(frame: &[u8], framing: Framing) -> Result<(), SkipReason> {
    let [tail0, tail1, ..] = TAIL;
    match frame {
        [.., a, b, c, d] if !framing.has_crc() && [*a, *b, *c, *d] == TAIL => Ok(()),
        [_, _, _, covered @ .., low, high] if framing.has_crc() && covered.last_chunk() == Some(&[tail0, tail1]) => {
            if Crc::of(covered) == [*low, *high] {
                Ok(())
            } else {
                Err(SkipReason::BadCrc)
            }
        }
        _ => Err(SkipReason::BadTail),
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
