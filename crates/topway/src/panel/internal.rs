//! What the Python package and the tests need of a panel.

pub use super::engine::Engine;
pub use super::variable::Kind;

use super::{Event, Panel, PanelError};
use std::boxed::Box;
use std::time::Duration;

const CLOSING: Duration = Duration::from_secs(3);
const URGENT_CLOSING: Duration = Duration::from_millis(500);
/// The panel waits for a reply after every few writes, so a slow adapter needs several times the bytes' own time.
const CLOSING_STRETCH: u32 = 4;
/// The time between two calls of `go_on`.
const SLICE: Duration = Duration::from_millis(100);

/// Like [`Panel::close`], for a panel that is shared. It gives up early if `is_urgent`, or when `go_on` is false.
pub fn close_panel(panel: &Panel, is_urgent: bool, mut go_on: impl FnMut() -> bool) -> Result<(), PanelError> {
    let (shared, driver) = (&panel.shared, &panel.driver);
    let longest = if is_urgent { URGENT_CLOSING } else { CLOSING + CLOSING_STRETCH * shared.lock().time_to_write() };
    let is_delivered = |engine: &mut Engine| (!engine.store.has_undelivered).then_some(());
    let (mut waited, mut result) = (Duration::ZERO, Ok(()));
    while result.is_ok() && !shared.is_stopped() && driver.wait(shared, SLICE, is_delivered).is_none() {
        waited += SLICE;
        let offline_reason = panel.offline_reason();
        if waited >= longest || (waited >= CLOSING && offline_reason.is_some()) || !go_on() {
            let reason = offline_reason.unwrap_or_else(|| "the display has not confirmed them in time".into());
            result = Err(PanelError::Undelivered { reason });
        }
    }
    driver.stop(shared);
    result
}

/// Gives `work` the panel's engine, for variables whose kind is known only at run time.
pub fn with_engine<T>(panel: &Panel, work: impl FnOnce(&mut Engine) -> T) -> T {
    work(&mut panel.shared.lock())
}

/// Calls `watch` for each change of state, with no lock held. Changes from before this call are included.
pub fn watch_state(panel: &Panel, watch: impl Fn(&Event) + Send + Sync + 'static) {
    _ = panel.shared.watch.set(Box::new(watch));
}
