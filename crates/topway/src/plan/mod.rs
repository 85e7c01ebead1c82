//! Writes or reads many variables with the fewest bytes.
//!
//! `solve` chooses the commands and `write` makes them. `change`, `reading`, `shadow` and `slot` are what callers fill
//! in, and `update`, `reading` and `flush` make batches of them.

mod change;
#[cfg(feature = "serial")]
mod first;
mod flush;
mod reading;
mod shadow;
mod slot;
mod solve;
mod sort;
mod update;
mod write;

pub use change::{Change, Plan};
#[cfg(feature = "serial")]
pub(crate) use first::{end_of_first_read, first_write_without_fills};
pub use flush::{Flush, FlushBatch};
pub use reading::{ReadBatch, Reading};
pub use shadow::{Shadow, shadow_reboots};
pub use slot::{Slot, slot_with_storage};
pub use solve::{Entry, Mark, Role};
pub use update::UpdateBatch;
pub use write::PlannedWrite;

/// With a scratch buffer of this many bytes, a plan can use the longest frames. A smaller one also works: the plan is
/// then the best one whose frames fit.
pub const PLAN_SCRATCH_LEN: usize = crate::command::SuccessiveWrite::MAX_COUNT * size_of::<i64>();
