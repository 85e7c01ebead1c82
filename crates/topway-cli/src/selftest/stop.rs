//! Why a check gives no finding.

use crate::failure::Failure;
use crate::problem::Problem;
use std::{fmt, io};

pub(super) enum Stop {
    /// The module's answers do not allow this check. The next one may still run.
    Unclear(String),
    Interrupted,
    Silent(String),
    Noisy(String),
    Port(io::Error),
    /// It says which variable, and its old value.
    NotRestored(String),
}

impl Stop {
    pub(super) fn into_failure(self) -> Failure {
        match self {
            Self::Port(_) => Problem::port(self.to_string()).into(),
            Self::Silent(text) => Problem::timeout(text).into(),
            _ => Failure::Failed(self.to_string()),
        }
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unclear(text) | Self::Silent(text) | Self::NotRestored(text) => f.write_str(text),
            Self::Interrupted => f.write_str("the self-test was interrupted; all variables are restored"),
            Self::Noisy(text) => write!(f, "{text}; check the wiring, or use a lower baud rate"),
            Self::Port(error) => write!(f, "the port failed: {error}"),
        }
    }
}
