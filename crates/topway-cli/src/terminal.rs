//! Standard input, output and error. Unlike `println!`, nothing here panics on a closed pipe.

use crate::failure::{Failure, Outcome};
use crate::interrupt;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

/// Whether `path` stands for standard input or output.
pub(crate) fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What to call the file or standard input in messages, and its bytes.
pub(crate) fn open_input(path: &Path) -> Outcome<(String, Box<dyn Read + Send>)> {
    if is_standard(path) {
        return Ok(("standard input".to_owned(), Box::new(io::stdin())));
    }
    let file = File::open(path).map_err(Failure::about(path.display()))?;
    Ok((path.display().to_string(), Box::new(file)))
}

pub(crate) fn write(bytes: &[u8]) -> Outcome {
    let write = |bytes: &[u8]| io::stdout().write_all(bytes).and_then(|()| io::stdout().flush());
    interrupt::write(bytes, write).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::PipeClosed,
        _ => Failure::Failed(format!("cannot write the output: {error}")),
    })
}

pub(crate) fn line(text: impl Display) -> Outcome {
    write(format!("{text}\n").as_bytes())
}

pub(crate) fn error(text: impl Display) {
    remark("error", text);
}

pub(crate) fn hint(text: impl Display) {
    remark("hint", text);
}

pub(crate) fn note(text: impl Display) {
    remark("note", text);
}

fn remark(label: &str, text: impl Display) {
    let line = format!("{label}: {}\n", topway_text::printable(&text.to_string()));
    // There is nowhere left to report that standard error failed.
    let _ = interrupt::write(line.as_bytes(), |bytes| io::stderr().write_all(bytes));
}
