use crate::generated::wire::{MAX_PARAMS, MAX_REQUESTED, TAIL};
use crate::{Region, search};

/// A text's NUL is looked for this far: past any valid text, so that a long one can be named as such.
const TEXT_SEARCH: usize = 256;

/// As much of a message's layout as it takes to find its end.
#[derive(Clone, Copy)]
#[allow(unreachable_pub, reason = "named by a hidden method of a public trait")]
pub struct Shape {
    pub(crate) code: u8,
    /// The bytes of fixed size.
    pub(crate) fixed: u8,
    pub(crate) rest: Rest,
}

/// What follows the fixed bytes.
#[derive(Clone, Copy)]
pub(crate) enum Rest {
    Nothing,
    Text,
    /// As many bytes as the request asked for.
    Requested,
    /// Items of `width` bytes, counted by the last `count_len` fixed bytes.
    Counted {
        count_len: u8,
        width: u8,
    },
    /// The same, as wide as the variables at the address that lies at `address_at`.
    CountedValues {
        count_len: u8,
        address_at: u8,
    },
    /// One value of the variable at that address.
    Value {
        address_at: u8,
    },
}

/// How to size a reply that has no length of its own.
#[derive(Clone, Copy)]
pub(crate) enum DataLen {
    ToFirstTail,
    Exactly(u16),
}

pub(super) enum Size {
    Exactly(usize),
    /// It takes this many bytes to tell.
    Need(usize),
    Unknowable,
}

impl Shape {
    #[cfg(not(small))]
    #[expect(clippy::indexing_slicing, reason = "runs at compile time")]
    pub(super) const fn by_code(mut shapes: &[Self]) -> [Option<Self>; 256] {
        let mut table = [None; 256];
        while let [shape, rest @ ..] = shapes {
            table[shape.code as usize] = Some(*shape);
            shapes = rest;
        }
        table
    }

    /// The size of the parameters, from as many bytes after the code as have come.
    #[inline(always)]
    pub(super) fn size(&self, bytes: &[u8], data_len: DataLen) -> Size {
        match self.rest {
            Rest::Nothing => Size::Exactly(self.fixed.into()),
            _ => self.varying_size(bytes, data_len),
        }
    }

    fn varying_size(&self, bytes: &[u8], data_len: DataLen) -> Size {
        let Some((fixed, rest)) = bytes.split_at_checked(self.fixed.into()) else {
            return Size::Need(self.fixed.into());
        };
        let (count, width) = match (self.rest, data_len) {
            (Rest::Nothing, _) => (0, Some(1)),
            (Rest::Text, _) => (1, Some(0)),
            (Rest::Requested, DataLen::Exactly(len)) => (len.into(), Some(1)),
            (Rest::Requested, DataLen::ToFirstTail) => return to_first_tail(fixed.len(), rest),
            (Rest::Counted { count_len, width }, _) => (count_in(fixed, count_len), Some(width)),
            (Rest::CountedValues { count_len, address_at }, _) => {
                (count_in(fixed, count_len), width_at(fixed, address_at).filter(|&width| width != 0))
            }
            (Rest::Value { address_at }, _) => (1, width_at(fixed, address_at)),
        };
        match width {
            Some(0) => match search::nul(rest.get(..TEXT_SEARCH).unwrap_or(rest)) {
                Some(nul) => Size::Exactly(fixed.len() + nul + 1),
                None if rest.len() < TEXT_SEARCH => Size::Need(bytes.len() + 1),
                None => Size::Unknowable,
            },
            Some(width) if count <= MAX_PARAMS as u32 => match fixed.len() + count as usize * usize::from(width) {
                len @ ..=MAX_PARAMS => Size::Exactly(len),
                _ => Size::Unknowable,
            },
            _ => Size::Unknowable,
        }
    }
}

fn count_in(fixed: &[u8], count_len: u8) -> u32 {
    let count = fixed.get(fixed.len().wrapping_sub(count_len.into())..).unwrap_or_default();
    count.iter().fold(0, |count, &byte| count << 8 | u32::from(byte))
}

fn width_at(fixed: &[u8], address_at: u8) -> Option<u8> {
    Region::value_width_at(u32::from_be_bytes(*fixed.get(address_at.into()..)?.first_chunk()?))
}

fn to_first_tail(fixed_len: usize, rest: &[u8]) -> Size {
    const SEARCH: usize = MAX_REQUESTED + TAIL.len();
    // There is always a byte of data, so a tail at the very start is data.
    match search::tail(rest.get(1..SEARCH.min(rest.len())).unwrap_or_default()) {
        Some(at) => Size::Exactly(fixed_len + 1 + at),
        None if rest.len() < SEARCH => Size::Need(fixed_len + rest.len() + 1),
        None => Size::Unknowable,
    }
}
