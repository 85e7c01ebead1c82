//! A number in a line. Whether it is bytes, and in which base, is decided later.

use super::signs::{ends_message, has_header};
use crate::hex::push_hex;
use std::ops::Range;
use std::rc::Rc;

/// The prefix, suffix or sign that gives a number its base.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dress {
    Bare,
    Negative,
    Hex,
    Binary,
    Octal,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Number {
    pub(super) line: Rc<[u8]>,
    /// That of its digits.
    pub(super) place: Range<usize>,
    pub(super) dress: Dress,
}

impl Number {
    pub(super) fn digits(&self) -> &[u8] {
        &self.line[self.place.clone()]
    }

    pub(super) fn text(&self) -> &str {
        str::from_utf8(self.digits()).unwrap_or_default()
    }

    pub(super) fn width(&self) -> usize {
        self.place.len()
    }

    pub(super) fn has_letter(&self) -> bool {
        self.digits().iter().any(u8::is_ascii_alphabetic)
    }

    /// `radix` is for a number with no prefix or suffix.
    pub(super) fn value(&self, radix: u32) -> Option<u64> {
        let radix = match self.dress {
            Dress::Bare => radix,
            Dress::Negative => 10,
            Dress::Hex => 16,
            Dress::Binary => 2,
            Dress::Octal => 8,
        };
        u64::from_str_radix(self.text(), radix).ok()
    }

    /// In decimal and in hex.
    pub(super) fn values(&self) -> impl Iterator<Item = u64> {
        [10, 16].into_iter().filter_map(|radix| self.value(radix))
    }

    /// Whether it may be unbroken hex from a frame. Such a number must never be left out as an offset or a time.
    pub(super) fn may_be_traffic(&self) -> bool {
        let mut bytes = Vec::new();
        self.width() >= 4
            && self.has_letter()
            && push_hex(&self.digits()[..self.width() & !1], &mut bytes)
            && (has_header(&bytes) || ends_message(&bytes))
    }

    /// The text between two numbers, in either order.
    pub(super) fn gap_to(&self, other: &Self) -> &[u8] {
        &self.line[self.place.end.min(other.place.end)..self.place.start.max(other.place.start)]
    }
}
