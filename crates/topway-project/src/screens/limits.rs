//! The limits that `docs/projects.md` states. Each is several times what a real project needs.

pub(super) const HEADER_MIB: u64 = 16;
pub(super) const PAGE_MIB: u64 = 4;
pub(super) const ALL_PAGES_MIB: u64 = 64;
pub(super) const PAGES: usize = 1000;
/// The most elements, and the most functions, on one page.
pub(super) const LIST_LEN: u16 = 2048;
pub(super) const TEXT_LEN: usize = 4096;
pub(super) const SCREEN_SIDE: u32 = 4096;
pub(super) const COORDINATE: u32 = 32_767;
/// The most files under `Resource`.
pub(crate) const FILES: usize = 65_536;
