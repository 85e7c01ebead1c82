//! Every pointer cast of the library: from the types of the header to what they really hold.

use core::ffi::{c_char, c_void};
use core::mem::MaybeUninit;
use core::ptr::NonNull;

/// A pointer is NULL, or its object was never set up.
pub(crate) struct Null;

pub(crate) fn non_null<T>(pointer: *const T) -> Result<(), Null> {
    if pointer.is_null() { Err(Null) } else { Ok(()) }
}

/// A struct of the header that only reserves memory.
///
/// # Safety
///
/// `State` must be `repr(C)` and start with a pointer that is never NULL, so that zeroed memory can be recognised.
pub(crate) unsafe trait Opaque {
    type State;
}

const fn fits<Inner, Outer>() -> bool {
    size_of::<Inner>() <= size_of::<Outer>() && align_of::<Inner>() <= align_of::<Outer>()
}

/// The memory for an object's state. `object` must be NULL or writable.
pub(crate) unsafe fn room<'a, O: Opaque>(object: *mut O) -> Result<&'a mut MaybeUninit<O::State>, Null> {
    const { assert!(fits::<O::State, O>()) };
    non_null(object)?;
    // SAFETY: the state fits, and `MaybeUninit` asks nothing of the bytes that are there.
    Ok(unsafe { &mut *object.cast() })
}

/// `object` must be NULL, zeroed or initialised.
unsafe fn initialised<O: Opaque>(object: *const O) -> Result<*mut O::State, Null> {
    non_null(object)?;
    // SAFETY: zeroed memory and every state start with a pointer.
    non_null(unsafe { object.cast::<*const c_void>().read() })?;
    Ok(object.cast_mut().cast())
}

/// The state of an object that callbacks may reach too. `object` must be NULL, zeroed or initialised.
pub(crate) unsafe fn state<'a, O: Opaque>(object: *const O) -> Result<&'a O::State, Null> {
    // SAFETY: only `room` makes an object's first word other than zero, and its caller writes a whole state.
    unsafe { Ok(&*initialised(object)?) }
}

/// Like `state`, for a call that no callback can re-enter.
pub(crate) unsafe fn state_mut<'a, O: Opaque>(object: *mut O) -> Result<&'a mut O::State, Null> {
    // SAFETY: it is a state as above, and the header allows one thread at a time.
    unsafe { Ok(&mut *initialised(object)?) }
}

/// Memory that is still to be filled in. `place` must be writable.
pub(crate) unsafe fn unfilled<'a, T>(place: *mut T) -> &'a mut MaybeUninit<T> {
    // SAFETY: `MaybeUninit` has the layout of what it wraps.
    unsafe { &mut *place.cast() }
}

/// The bytes of a text or an array.
pub(crate) fn bytes<T>(items: *const T) -> *const u8 {
    items.cast()
}

pub(crate) fn bytes_mut<T>(items: *mut T) -> *mut u8 {
    items.cast()
}

/// An array whose numbers are known to have the size of `T`.
pub(crate) fn numbers<T>(numbers: *const c_void) -> *const T {
    numbers.cast()
}

pub(crate) fn numbers_mut<T>(numbers: *mut c_void) -> *mut T {
    numbers.cast()
}

pub(crate) fn start_of(bytes: &mut [u8]) -> NonNull<u8> {
    NonNull::from(bytes).cast()
}

/// `text` must be followed by a NUL.
pub(crate) fn c_string(text: &[u8]) -> *const c_char {
    text.as_ptr().cast()
}

/// An array of the header's structs, as what each of them holds.
pub(crate) fn array<Outer, Inner>(items: *mut Outer) -> *mut Inner {
    const { assert!(fits::<Inner, Outer>() && size_of::<Inner>() == size_of::<Outer>()) };
    items.cast()
}

/// The same memory, as an array of smaller items with no gaps between them.
pub(crate) fn packed<Outer, Inner>(items: *mut Outer) -> *mut Inner {
    const { assert!(fits::<Inner, Outer>()) };
    items.cast()
}
