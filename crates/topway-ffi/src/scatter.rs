//! A module's messages to the header's structs, by table. Typed code takes a kilobyte more flash.
//!
//! A row of `SCATTER` is a code, the number of fixed bytes, a byte about the payload, and then the place in the
//! struct of each fixed byte. The generator writes the rows from the spec and from the structs' layouts.

use crate::decoder::{TOPWAY_ITEM_UNKNOWN, fields, label, topway_id};
use crate::generated::{SCATTER, topway_fields, topway_item};
use crate::status::TOPWAY_OK;
use core::mem::MaybeUninit;
use topway::internal::native_swap;

/// The low bits of the payload's byte say in which word its pointer lies. Its length follows the pointer.
const WORDS: u8 = 0x0F;
pub(crate) const NOTHING: u8 = 0;
pub(crate) const BYTES: u8 = 1 << 4;
pub(crate) const TEXT: u8 = 2 << 4;
/// As wide as the variables at the message's leading address.
const SIZED: u8 = 4 << 4;
/// Their size follows their count.
pub(crate) const NUMBERS: u8 = BYTES | SIZED;
/// Text, or a number.
pub(crate) const VARIABLE: u8 = TEXT | SIZED;
pub(crate) const EVENT: u8 = 1 << 7;

/// A place that no message uses, for bytes that are not fields.
pub(crate) const NOWHERE: u8 = size_of::<topway_fields>() as u8 - 1;

/// Where byte `index` of a big-endian number goes, if the number lies at `offset`.
pub(crate) const fn place(offset: usize, width: u8, index: u8) -> u8 {
    assert!(offset + width as usize <= NOWHERE as usize);
    offset as u8 + (index ^ native_swap(width))
}

pub(crate) const fn words(offset: usize) -> u8 {
    (offset / size_of::<usize>()) as u8
}

pub(crate) struct Row(*const u8);

#[inline(always)]
pub(crate) fn row(code: u8) -> Option<Row> {
    let core::ops::Range { mut start, end } = SCATTER.as_ptr_range();
    // SAFETY: `start` is always at a row, which has at least three bytes.
    unsafe {
        while *start != code {
            start = start.add(3 + usize::from(*start.add(1)));
            if start == end {
                return None;
            }
        }
    }
    Some(Row(start))
}

impl Row {
    /// `params` must be those of a valid frame with this row's code.
    #[inline(always)]
    pub(crate) unsafe fn store(self, params: &[u8], fields: &mut MaybeUninit<topway_fields>) -> topway_id {
        // SAFETY: a valid frame has all its fixed bytes, and the row's places lie in its struct.
        unsafe {
            let (code, fixed, payload) = (*self.0, *self.0.add(1), *self.0.add(2));
            let (fields, fixed) = (fields.as_mut_ptr().cast::<u8>(), usize::from(fixed));
            for index in 0..fixed {
                fields.add(usize::from(*self.0.add(3 + index))).write(*params.get_unchecked(index));
            }

            let (mut pointer, mut len) = (params.as_ptr().add(fixed), params.len() - fixed);
            let words = fields.cast::<usize>().add(usize::from(payload & WORDS));
            if payload & SIZED != 0 {
                let mut width = width_at(params);
                if payload & BYTES != 0 {
                    len >>= width.trailing_zeros() % usize::BITS;
                    words.add(2).write(width);
                } else {
                    // A number goes first in the struct, over its sign.
                    fields.cast::<i64>().write(if width == 0 { 0 } else { (*pointer as i8 >> 7).into() });
                    while width != 0 {
                        width -= 1;
                        fields
                            .add((7 - width) ^ usize::from(native_swap(8)))
                            .write(*params.as_ptr().add(params.len() - 1 - width));
                        (pointer, len) = (core::ptr::null(), 1);
                    }
                }
            }
            if payload & (BYTES | TEXT) != 0 {
                words.cast::<*const u8>().write(pointer);
                words.add(1).write(len - usize::from(payload & TEXT != 0));
            }
            (0x200 + 2 * u32::from(payload & EVENT)) | u32::from(code)
        }
    }
}

/// The width of the variables at the address that starts `params`.
#[inline(always)]
unsafe fn width_at(params: &[u8]) -> usize {
    // SAFETY: the caller's promise that there is an address.
    let address = u32::from_be_bytes(unsafe { params.as_ptr().cast::<[u8; 4]>().read() });
    // SAFETY: the frame is valid, so it was sized by this address.
    unsafe { topway::Region::value_width_at(address).unwrap_unchecked().into() }
}

/// Makes an item of a valid frame from a module, given with its code and parameters.
#[inline(always)]
pub(crate) unsafe fn store_frame(frame: &[u8], (code, params): (u8, &[u8]), item: &mut MaybeUninit<topway_item>) {
    // SAFETY: the caller's promise, and the row is that code's.
    let id = row(code).map_or(TOPWAY_ITEM_UNKNOWN, |row| unsafe { row.store(params, fields(item)) });
    label(item, id, TOPWAY_OK, frame);
}
