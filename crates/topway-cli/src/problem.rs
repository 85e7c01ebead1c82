//! Why an exchange with a module failed, and the JSON line that says so.

use crate::failure::{Failure, Outcome};
use crate::terminal;
use std::io;
use topway::LinkError;
use topway_text::{Refusal, json_string};

pub(crate) const PORT: &str = "port";
pub(crate) const REFUSED: &str = "refused";
const TIMEOUT: &str = "timeout";

#[derive(Debug)]
pub(crate) struct Problem {
    /// The `error` of the JSON form.
    pub(crate) cause: &'static str,
    pub(crate) text: String,
}

impl Problem {
    pub(crate) fn port(text: String) -> Self {
        Self { cause: PORT, text }
    }

    pub(crate) fn timeout(text: String) -> Self {
        Self { cause: TIMEOUT, text }
    }

    /// `message` is the command's name, and `line` its place in a script.
    pub(crate) fn print_json(&self, message: Option<&str>, line: Option<u64>) -> Outcome {
        let message = message.map(|name| format!("\"message\":\"{name}\",")).unwrap_or_default();
        let line = line.map(|line| format!("\"line\":{line},")).unwrap_or_default();
        let (cause, reason) = (self.cause, json_string(&self.text));
        terminal::line(format_args!(
            "{{\"from\":\"host\",\"kind\":\"error\",{message}{line}\"error\":\"{cause}\",\"reason\":{reason}}}"
        ))
    }
}

/// With `json`, the problem that ended a run is also its last line of output.
pub(crate) fn ending(json: bool, outcome: Outcome) -> Outcome {
    if let (true, Err(Failure::Problem(problem))) = (json, &outcome) {
        // The problem matters more than a closed pipe.
        _ = problem.print_json(None, None);
    }
    outcome
}

impl From<Refusal> for Problem {
    fn from(refusal: Refusal) -> Self {
        Self { cause: REFUSED, text: refusal.to_string() }
    }
}

impl From<LinkError<io::Error>> for Problem {
    fn from(error: LinkError<io::Error>) -> Self {
        let cause = match error {
            LinkError::Refused(_) => REFUSED,
            LinkError::Nak => "nak",
            LinkError::Timeout { .. } => TIMEOUT,
            LinkError::EventsLost(_) => "events_lost",
            LinkError::Port(_) => PORT,
            _ => "link",
        };
        Self { cause, text: error.to_string() }
    }
}
