//! The command encoders, as a tiny program each and one interpreter.
//!
//! Typed code for all 44 takes 4.7 kB of flash on a Cortex-M3. The generator writes the programs from the
//! spec, and the C tests hold each encoder to every limit in it.
//!
//! A program is a command's code and then steps, each an opcode and its operands, which are little-endian.
//!
//! | Opcode | Operands | Takes from the arguments |
//! | --- | --- | --- |
//! | a width: 1, 2 or 4 | none | a number, which it appends |
//! | the same, with `CHECKED` | greatest (3 bytes), status, least (3 bytes) | the same, once in range and aligned |
//! | `REGION` | status, a set of regions (2 bytes) | an address, which sets the room for `SPANS` |
//! | `END`, `END_BYTES`, `END_BYTES_AFTER_FRAME` | none | the bytes' pointer, if any |
//! | `END_TEXT` | status, least and greatest length | the text's pointer |
//! | `END_NUMBERS` | status, their size or 0 for the region's | their pointer and size |

use crate::generated::framing_from;
use crate::status::{self, TOPWAY_ERROR_FRAMING, TOPWAY_OK, topway_status};
use crate::{args, encode};
use core::mem::MaybeUninit;
use core::{ptr, slice};
use topway::Region;
use topway::internal::{MAX_HEAD, native_swap};

const WIDTH: u8 = 0b111;
pub(crate) const CHECKED: u8 = 1 << 3;
/// The number counts items from the address before it.
pub(crate) const SPANS: u8 = 1 << 4;
/// Times the number of low bits that must be zero.
pub(crate) const ALIGN: u8 = 1 << 5;
pub(crate) const REGION: u8 = 4 | SPANS;

pub(crate) const END: u8 = 0;
pub(crate) const END_TEXT: u8 = 1 << 3;
/// The length of this payload and the next two is the number before them.
pub(crate) const END_BYTES: u8 = 2 << 3;
pub(crate) const END_BYTES_AFTER_FRAME: u8 = 3 << 3;
pub(crate) const END_NUMBERS: u8 = 4 << 3;

/// Runs a program that has only numbers. Most firmware needs no more, and links no more.
///
/// `arguments` are what the steps take, and then `out`, `capacity` and `written`.
#[inline(never)]
pub(crate) unsafe fn run_plain(framing: u32, program: *const u8, arguments: *const usize) -> topway_status {
    // SAFETY: the caller's promise.
    status::of(|| unsafe { Machine { program, arguments }.run::<false>(framing) })
}

/// Runs any program.
#[inline(never)]
pub(crate) unsafe fn run(framing: u32, program: *const u8, arguments: *const usize) -> topway_status {
    // SAFETY: the caller's promise.
    status::of(|| unsafe { Machine { program, arguments }.run::<true>(framing) })
}

/// Its methods need the program to be well formed, and the arguments to be the ones that it takes.
struct Machine {
    program: *const u8,
    arguments: *const usize,
}

#[allow(unsafe_op_in_unsafe_fn, reason = "every line reads the program or the arguments")]
impl Machine {
    #[inline(always)]
    unsafe fn take<const N: usize>(&mut self) -> [u8; N] {
        self.program = self.program.add(N);
        self.program.sub(N).cast::<[u8; N]>().read()
    }

    #[inline(always)]
    unsafe fn argument(&mut self) -> usize {
        self.arguments = self.arguments.add(1);
        *self.arguments.sub(1)
    }

    #[inline(always)]
    unsafe fn pointer<T>(&mut self) -> *mut T {
        ptr::with_exposed_provenance_mut(self.argument())
    }

    #[inline(always)]
    unsafe fn run<const FULL: bool>(mut self, framing: u32) -> Result<topway_status, topway_status> {
        let mut head = MaybeUninit::<[u8; MAX_HEAD]>::uninit();
        let start = head.as_mut_ptr().cast::<u8>();
        start.write(self.take::<1>()[0]);
        let refused = |low: u8| u32::from(start.read_volatile()) << 8 | u32::from(low);
        let mut head_len = 1;
        let (mut number, mut item_size, mut room) = (0, 0, 0);

        let last = loop {
            let step = *self.program;
            let mut shift = 8 * usize::from(step & WIDTH);
            if shift == 0 {
                break step;
            }
            number = self.argument();
            while shift != 0 {
                shift -= 8;
                start.add(head_len).write((number >> shift) as u8);
                head_len += 1;
            }
            if step & CHECKED != 0 {
                let (greatest, least) = (u32::from_le_bytes(self.take()), u32::from_le_bytes(self.take()));
                let misaligned = number.trailing_zeros() < u32::from(step / ALIGN);
                let overruns = FULL && step & SPANS != 0 && number.wrapping_mul(item_size) > room;
                if number > greatest as usize >> 8 || number < least as usize >> 8 || misaligned || overruns {
                    return Err(refused(least as u8));
                }
            } else if FULL && step == REGION {
                let [_, status, low, high] = self.take();
                let Some(region) = region_in(u16::from_le_bytes([low, high]), number as u32) else {
                    return Err(refused(status));
                };
                (item_size, room) = (region.item_size() as usize, region.last() as usize + 1 - number);
            } else {
                self.take::<1>();
            }
        };

        let (mut data, mut len, mut size) = (ptr::null_mut::<u8>(), 0, 1);
        if FULL && last != END {
            data = self.pointer();
            args::non_null(data)?;
            if last == END_TEXT {
                let [_, status, least, greatest] = self.take();
                number = args::text_len(data.cast(), greatest.into());
                if number < least.into() || number > greatest.into() {
                    return Err(refused(status));
                }
                number += 1;
            } else if last == END_NUMBERS {
                let [_, status, fixed] = self.take();
                size = self.argument();
                if size != if fixed == 0 { item_size } else { fixed.into() } {
                    return Err(refused(status));
                }
            }
            len = number * size;
        }

        let framing = framing_from(framing).ok_or(TOPWAY_ERROR_FRAMING)?;
        let body_at = framing.prefix_len();
        let mut frame_len = framing.overhead() - 1 + head_len;
        let out = encode::output(self.pointer(), self.argument(), frame_len + len, self.pointer())?.as_mut_ptr();
        encode::copy(start, out.add(body_at), head_len, 0);
        if FULL {
            let mut payload_at = frame_len;
            if last != END_BYTES_AFTER_FRAME {
                (payload_at, frame_len) = (body_at + head_len, frame_len + len);
            }
            encode::copy(data, out.add(payload_at), len, native_swap(size as u8).into());
        }
        Ok(seal(out, frame_len, framing))
    }
}

#[inline(never)]
unsafe fn seal(frame: *mut u8, len: usize, framing: topway::Framing) -> topway_status {
    // SAFETY: the caller's promise that `frame` has `len` bytes, which include the framing's own.
    unsafe {
        core::hint::assert_unchecked(len >= framing.overhead());
        framing.seal(slice::from_raw_parts_mut(frame, len));
    }
    TOPWAY_OK
}

/// Bit `n` of `set` stands for `Region::ALL[n]`.
#[inline(always)]
fn region_in(mut set: u16, address: u32) -> Option<Region> {
    for &region in Region::ALL {
        if set & 1 != 0 && region.contains(address) && address & (region.alignment() - 1) == 0 {
            return Some(region);
        }
        set >>= 1;
    }
    None
}
