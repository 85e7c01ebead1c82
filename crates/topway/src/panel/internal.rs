//! What the Python package and the tests need of a panel.

pub use super::engine::Engine;
pub use super::variable::Kind;

use super::{Event, Panel, PanelError};
use std::boxed::Box;

/// Like [`Panel::close`], for a panel that is shared. If `is_urgent`, it does not wait for what is unsent.
pub fn close_panel(panel: &Panel, is_urgent: bool) -> Result<(), PanelError> {
    let (shared, driver) = (&panel.shared, &panel.driver);
    let patience = shared.lock().time_to_deliver();
    let is_delivered = |engine: &mut Engine| (!engine.store.has_undelivered).then_some(());
    let has_failed = !is_urgent && !shared.is_stopped() && driver.wait(shared, patience, is_delivered).is_none();
    let why = panel.offline_reason().unwrap_or_else(|| "the display has not confirmed them in time".into());
    driver.stop(shared);
    if has_failed { Err(PanelError::Undelivered(why)) } else { Ok(()) }
}

/// Gives `work` the panel's engine, for variables whose kind is known only at run time.
pub fn with_engine<T>(panel: &Panel, work: impl FnOnce(&mut Engine) -> T) -> T {
    work(&mut panel.shared.lock())
}

/// Calls `watch` for each change of state, with no lock held. Changes from before this call are included.
pub fn watch_state(panel: &Panel, watch: impl Fn(&Event) + Send + Sync + 'static) {
    _ = panel.shared.watch.set(Box::new(watch));
}
