//! Measures the line before anything is written.
//!
//! Without a CRC, noise can move a write to a variable that nobody restores. It also looks like a fault of the module.

use super::stop::Stop;
use super::wire::{Until, Wire};
use topway::command::HandShake;

/// These carry about 4,000 bytes, and a change to any of them shows.
const HANDSHAKES: usize = 128;

pub(super) const PLAN: &str = "measure the line with handshakes, and stop if it damages a byte";

/// `consequence` is what a bad line means at this point.
pub(super) fn measure(wire: &mut Wire<'_>, consequence: &str) -> Result<(), Stop> {
    let (request, mut first) = (wire.frame(HandShake::CODE, &[]), None);
    for number in 1..=HANDSHAKES {
        // The last ack must not be left for the next check.
        let answer = wire.exchange(&request, if number < HANDSHAKES { Until::Replies(1) } else { Until::Settled })?;
        let fault = match answer.replies(HandShake::CODE).next() {
            Some(text) if first.get_or_insert_with(|| text.to_vec()) == text => continue,
            Some(_) => "another text than the first".to_owned(),
            None => answer.describe(),
        };
        return Err(Stop::Noisy(format!(
            "the line damages bytes (handshake {number} of {HANDSHAKES} got {fault}), so {consequence}"
        )));
    }
    Ok(())
}
