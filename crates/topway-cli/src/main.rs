//! The `topway` command.

mod bitmap;
mod cli;
mod completions;
mod connection;
mod decode;
mod demo;
mod describe;
mod encode;
mod failure;
mod flash;
mod get;
mod interrupt;
mod monitor;
mod parsers;
mod preset;
mod printer;
mod probe;
mod problem;
mod project;
mod report;
mod screenshot;
mod script;
mod selftest;
mod send;
mod set;
mod settings;
mod sim;
mod spy;
mod terminal;
mod transcript;
mod view;

use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches};
use cli::{Action, Cli};
use failure::Outcome;
use std::process::ExitCode;

fn main() -> ExitCode {
    let outcome = match parse() {
        Ok(cli) => run(&cli),
        Err(error) => match message_asked_about(&error) {
            Some(name) => describe::run(Some(name)),
            None => {
                if error.use_stderr() {
                    note_a_stray_quote();
                }
                error.exit()
            }
        },
    };
    if outcome.is_err() {
        note_a_stray_quote();
    }
    report::exit_code(outcome)
}

/// Windows reads the end of `"My folder\"` as a quote inside the path, and adds the later arguments to it.
fn note_a_stray_quote() {
    // In `NAME=VALUE`, a quote is a part of the text.
    let is_text = |arg: &str| !arg.starts_with('-') && arg.split('"').next().is_some_and(|start| start.contains('='));
    let has_one =
        |arg: &str| !is_text(arg) && arg.matches('"').count() == 1 && (arg.ends_with('"') || arg.contains("\" "));
    if std::env::args_os().any(|arg| has_one(&arg.to_string_lossy())) {
        terminal::note("an argument has a stray quote; on Windows, remove the backslash from the end of a quoted path");
    }
}

/// An empty `TOPWAY_*` variable counts as unset.
fn parse() -> Result<Cli, clap::Error> {
    let is_empty = |arg: &clap::Arg| arg.get_env().and_then(std::env::var_os).is_some_and(|value| value.is_empty());
    let command = Cli::command().mut_args(|arg| if is_empty(&arg) { arg.env(None) } else { arg });
    Cli::from_arg_matches(&command.try_get_matches()?)
}

fn run(cli: &Cli) -> Outcome {
    let settings = || cli.common.settings();
    match &cli.action {
        Action::Send(args) => report::with_json_error(args.json, send::run(args, &settings()?)),
        Action::Get(args) => report::with_json_error(args.json, get::run(args, &settings()?)),
        Action::Set(args) => report::with_json_error(args.json, set::run(args, &settings()?)),
        Action::Monitor(args) => report::with_json_error(args.json, monitor::run(args, &settings()?)),
        Action::Probe(args) => report::with_json_error(args.json, probe::run(args, &settings()?)),
        Action::Spy(args) => spy::run(args, &settings()?),
        Action::Selftest(args) => report::with_json_error(args.json, selftest::run(args, &settings()?)),
        Action::Ports { json } => connection::list_ports(*json),
        Action::Flash(action) => flash::run(action, &settings()?),
        Action::Bitmap(args) => bitmap::run(args, &settings()?),
        Action::Sim(args) => sim::run(args, &settings()?),
        Action::Screenshot(args) => screenshot::run(args, &settings()?),
        Action::Demo(args) => demo::run(args),
        Action::Project(args) => project::run(args, cli.common.project.as_deref()),
        Action::Encode(args) => encode::run(args, &settings()?),
        Action::Decode(args) => decode::run(args, &settings()?),
        Action::Describe { name } => describe::run(name.as_deref()),
        Action::Completions(args) => completions::run(args, Cli::command()),
    }
}

/// `topway encode n16_write --help` is a question about that message.
fn message_asked_about(error: &clap::Error) -> Option<&'static str> {
    let named = |word| topway_text::MESSAGES.iter().map(|info| info.name).find(|&name| word == name);
    std::env::args_os().skip(1).find_map(named).filter(|_| error.kind() == ErrorKind::DisplayHelp)
}
