//! What could not be drawn.

use std::collections::BTreeSet;

/// Problems found while drawing. Each is reported once, and only the first few are.
#[derive(Default)]
pub(crate) struct Problems {
    known: BTreeSet<String>,
    pub(crate) untold: Vec<String>,
}

impl Problems {
    pub(crate) fn add(&mut self, problem: String) {
        const MOST: usize = 100;
        if self.known.len() < MOST && self.known.insert(problem.clone()) {
            self.untold.push(problem);
        }
    }
}
