//! Only the first command of a plan, for a panel, which sends a little at a time.

use super::solve::{self, Goal};
use super::{Change, PlannedWrite, Reading};
use crate::Framing;

/// The command for the first of these sorted changes, and how many it covers.
pub(crate) fn first_write_without_fills<'a>(
    changes: &'a mut [Change<'_>],
    framing: Framing,
    scratch: &'a mut [u8],
) -> Option<(PlannedWrite<'a>, usize)> {
    solve::solve(changes, Goal::WriteWithoutFills, framing, scratch.len());
    let covered = solve::next_command(changes, 0)?.1;
    Some((PlannedWrite::covering(changes.get(covered.clone())?, scratch)?, covered.end))
}

/// The last address that the first read of these sorted variables covers, if its values may take `room` bytes.
pub(crate) fn end_of_first_read(readings: &mut [Reading], framing: Framing, room: usize) -> Option<u32> {
    solve::solve(readings, Goal::Read, framing, room);
    Some(readings.get(solve::next_command(readings, 0)?.1)?.last()?.address())
}
