//! `topway decode`.

mod fit;
mod session;

use crate::args::{Settings, one_of, side};
use crate::failure::{Failure, Outcome};
use crate::terminal;
use session::Session;
use std::io;
use std::path::PathBuf;
use topway_text::Side;
use topway_text::log::{Entry, Format, LogReader};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A raw capture, or a log from a serial tool; - is standard input
    #[arg(default_value = "-")]
    file: PathBuf,

    /// Who sent the bytes that the log does not mark; whichever fits unless given
    #[arg(long, value_parser = side())]
    from: Option<Side>,

    /// Print the JSON form
    #[arg(long)]
    json: bool,

    /// Whether the input is the bytes themselves or spells them out; detected unless given
    #[arg(long, value_parser = one_of(["raw", "text"], |name| Some(if name == "raw" { Format::Raw } else { Format::Text })))]
    input: Option<Format>,
}

pub(crate) fn run(args: &Args, settings: &Settings) -> Outcome {
    let (name, input) = terminal::open_input(&args.file)?;
    let unreadable = Failure::about::<io::Error>(&name);
    let mut log = LogReader::new(input, args.input).map_err(&unreadable)?;
    let mut session = Session::new(settings, args.from, args.json);
    let mut any_unreadable = false;
    loop {
        match log.next_entry() {
            Ok(Some(Entry::Bytes(from, bytes))) => session.feed(from, bytes)?,
            Ok(Some(Entry::Drained)) => session.pause()?,
            Ok(Some(Entry::Unreadable { line, text, reason })) => {
                let text = if text.is_empty() { text } else { format!(": {text}") };
                terminal::error(format_args!("{name}: line {line}: {reason}{text}"));
                any_unreadable = true;
            }
            Ok(None) => break,
            Err(error) => {
                session.finish()?;
                return Err(unreadable(error));
            }
        }
    }
    let any_junk = session.finish()?;
    Failure::reported_if(any_junk || any_unreadable)
}
