//! Byte searches: plain loops where flash is scarce, `memchr` elsewhere.

use crate::generated::wire::TAIL;

pub(crate) fn nul(bytes: &[u8]) -> Option<usize> {
    #[cfg(small)]
    return bytes.iter().position(|&byte| byte == 0);
    #[cfg(not(small))]
    return memchr::memchr(0, bytes);
}

pub(crate) fn tail(bytes: &[u8]) -> Option<usize> {
    #[cfg(small)]
    return (0..bytes.len()).find(|&at| is_tail(bytes, at));
    #[cfg(not(small))]
    return memchr::memmem::find(bytes, &TAIL);
}

#[inline]
pub(crate) fn is_tail(bytes: &[u8], at: usize) -> bool {
    bytes.get(at..).and_then(<[u8]>::first_chunk) == Some(&TAIL)
}
