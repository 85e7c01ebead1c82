//! What is wrong with a spec, and where.

use std::fmt;

/// A file and a key path in it, such as `commands[n16_write].fields[value].range`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Location {
    file: String,
    path: String,
}

impl Location {
    pub(crate) fn file(name: &str) -> Self {
        Self { file: name.to_owned(), path: String::new() }
    }

    pub(crate) fn key(&self, key: &str) -> Self {
        let dot = if self.path.is_empty() { "" } else { "." };
        Self { file: self.file.clone(), path: format!("{}{dot}{key}", self.path) }
    }

    pub(crate) fn item(&self, list: &str, name: impl fmt::Display) -> Self {
        self.key(&format!("{list}[{name}]"))
    }

    pub(crate) fn error(&self, cause: impl Into<String>) -> Diagnostic {
        Diagnostic { at: self.clone(), cause: cause.into() }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.path.as_str() {
            "" => f.write_str(&self.file),
            path => write!(f, "{}: {path}", self.file),
        }
    }
}

/// One mistake in a spec.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    at: Location,
    cause: String,
}

/// Every mistake that one stage found, printed one a line.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    pub(crate) fn push(&mut self, diagnostic: Diagnostic) {
        self.0.push(diagnostic);
    }

    /// Keeps the values, and records the mistakes.
    pub(crate) fn gather<T>(&mut self, all: impl Iterator<Item = Result<T, Diagnostic>>) -> Vec<T> {
        all.filter_map(|result| result.map_err(|error| self.push(error)).ok()).collect()
    }

    pub(crate) fn stop_if_any(&mut self) -> Result<(), Self> {
        if self.0.is_empty() { Ok(()) } else { Err(std::mem::take(self)) }
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(vec![diagnostic])
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Names come from the file, and must not reach a terminal as control codes.
        let printable = |c: char| if c.is_control() { char::REPLACEMENT_CHARACTER } else { c };
        let lines = self
            .0
            .iter()
            .map(|Diagnostic { at, cause }| format!("error: {at}: {cause}").chars().map(printable).collect::<String>());
        f.write_str(&lines.collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for Diagnostics {}
