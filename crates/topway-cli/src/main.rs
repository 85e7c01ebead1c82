//! The `topway` command.

mod args;
mod decode;
mod describe;
mod encode;
mod failure;
mod script;
mod terminal;

use args::{Action, Cli};
use clap::Parser;
use clap::error::ErrorKind;
use failure::{Failure, Outcome};
use std::process::ExitCode;

fn main() -> ExitCode {
    let outcome = match Cli::try_parse() {
        Ok(cli) => run(&cli),
        Err(error) => match message_asked_about(&error) {
            Some(name) => describe::run(Some(name)),
            None => error.exit(),
        },
    };
    Failure::exit_code(outcome)
}

fn run(cli: &Cli) -> Outcome {
    match &cli.action {
        Action::Encode(args) => encode::run(args, &cli.common.settings()?),
        Action::Decode(args) => decode::run(args, &cli.common.settings()?),
        Action::Describe { name } => describe::run(name.as_deref()),
    }
}

/// `topway encode n16_write --help` is a question about that message.
fn message_asked_about(error: &clap::Error) -> Option<&'static str> {
    let named = |word| topway_text::MESSAGES.iter().map(|info| info.name).find(|&name| word == name);
    std::env::args_os().skip(1).find_map(named).filter(|_| error.kind() == ErrorKind::DisplayHelp)
}
