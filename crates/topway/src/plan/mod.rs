//! Many variables in the fewest bytes.
//!
//! `solve` chooses the commands, `write` makes them, and `change`, `reading` and `shadow` are what callers fill in.

mod change;
mod reading;
mod shadow;
mod solve;
mod sort;
mod write;

pub use change::{Change, Plan};
pub use reading::{Reading, Reads};
pub use shadow::{Flush, Shadow, Slot};
pub use solve::{Entry, Mark, Role};
pub use write::{PlannedWrite, Writes};

/// A scratch buffer of this many bytes lets a plan use the longest frames. With fewer, it is the best that fits.
pub const PLAN_SCRATCH_LEN: usize = crate::command::SuccessiveWrite::MAX_COUNT * size_of::<i64>();
