//! The list of mistakes, which outlives the log.

/// When the list is full, it keeps its first half, and the latest causes. So noise hides neither the first mistakes nor
/// a new one.
const MOST: usize = 200;
const LEFT_OUT: &str = "the list is full, so some problems are left out here";

/// A mistake of the program or of the project, which the virtual module has noticed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(not(feature = "screen"), allow(unreachable_pub, reason = "only a screen gives out its problems"))]
pub struct Problem {
    /// What the module did, and why. The words may change in a later version.
    pub cause: String,
    /// For the latest time: lines with the bytes and their marks, or with the text that did not fit.
    pub details: Vec<String>,
    /// How often it has happened.
    pub count: u64,
}

#[derive(Default)]
pub(crate) struct Problems(pub(crate) Vec<Problem>);

impl Problems {
    pub(crate) fn add(&mut self, cause: String, details: Vec<String>) {
        let list = &mut self.0;
        match list.iter_mut().find(|known| known.cause == cause) {
            Some(known) => (known.count, known.details) = (known.count + 1, details),
            None => list.push(Problem { cause, details, count: 1 }),
        }
        if list.len() > MOST {
            // One entry takes the place of all that are left out, and counts them.
            let count = list.drain(MOST / 2..MOST / 2 + 2).map(|problem| problem.count).sum();
            list.insert(MOST / 2, Problem { cause: LEFT_OUT.into(), details: Vec::new(), count });
        }
    }
}
