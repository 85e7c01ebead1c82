//! What a check is, and how it can end.

use super::line;
use super::stop::Stop;
use super::wire::Wire;

pub(super) struct Check {
    pub(super) name: &'static str,
    pub(super) assumption: &'static str,
    /// What it does to the module, if it does anything.
    pub(super) plan: Option<&'static str>,
    pub(super) run: fn(&mut Wire<'_>) -> Result<Finding, Stop>,
}

impl Check {
    /// One damaged byte can contradict anything. So a contradiction counts only if it repeats exactly, on a line that is still clean.
    pub(super) fn run_and_confirm(&self, wire: &mut Wire<'_>) -> Result<Finding, Stop> {
        let first = (self.run)(wire)?;
        if first.verdict != Verdict::Contradicted {
            return Ok(first);
        }
        if (self.run)(wire)?.detail != first.detail {
            return Ok(Finding::not_tested(format!(
                "two tries differed, so the line may be noisy; in the first, {}",
                first.detail
            )));
        }
        line::measure(wire, "a write may have gone to another variable, and you should restart the module")
            .map(|()| first)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Confirmed,
    Contradicted,
    NotTested,
}

impl Verdict {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Confirmed => "confirmed",
            Self::Contradicted => "contradicted",
            Self::NotTested => "not tested",
        }
    }
}

pub(super) struct Finding {
    pub(super) verdict: Verdict,
    /// What the module did.
    pub(super) detail: String,
}

impl Finding {
    pub(super) fn new(holds: bool, detail: impl Into<String>) -> Self {
        Self { verdict: if holds { Verdict::Confirmed } else { Verdict::Contradicted }, detail: detail.into() }
    }

    pub(super) fn not_tested(why: impl Into<String>) -> Self {
        Self { verdict: Verdict::NotTested, detail: why.into() }
    }
}
