//! `topway probe`.

use crate::args::Settings;
use crate::connection::Display;
use crate::failure::{Failure, Outcome};
use crate::problem::Problem;
use crate::terminal;
use topway::command::HandShake;
use topway::{Baud, Config, Dialect, Framing, LinkError, Port};
use topway_text::connection::acks_name;
use topway_text::{json_string, printable};

/// Short, since most tries go unanswered.
const TIMEOUT_MS: u32 = 150;

#[derive(clap::Args)]
#[command(after_help = format!("It tries --baud first, and waits --timeout at each try; {TIMEOUT_MS} ms unless given."))]
pub(crate) struct Args {
    /// Print one JSON object
    #[arg(long)]
    pub(crate) json: bool,
}

pub(crate) fn run(args: &Args, settings: &Settings) -> Outcome {
    let first = settings.config().baud;
    let others =
        Baud::ALL.iter().rev().map(|&baud| u32::from(baud)).filter(|&baud| baud != first && settings.is_serial());
    // A frame without a length would leave a module that expects one waiting, so those with one go first.
    let dialects =
        Framing::ALL.iter().rev().filter_map(|&framing| Dialect::new(settings.dialect.protocol(), framing).ok());
    let config = Config::new().timeout_ms(settings.link.timeout.unwrap_or(TIMEOUT_MS));
    let (mut port, mut heard_at) = (settings.open_port()?, Vec::new());
    for baud in [first].into_iter().chain(others) {
        port.set_baud(baud).map_err(|error| Problem::port(format!("cannot set {baud} baud: {error}")))?;
        for dialect in dialects.clone() {
            let mut display = Display::new(port, config.baud(baud).dialect(dialect));
            match display.send(HandShake).map(|text| String::from_utf8_lossy(text.as_bytes()).into_owned()) {
                Ok(greeting) => return show(args, settings.is_serial(), display.config(), &greeting),
                Err(LinkError::Timeout { heard: false, .. }) => {}
                Err(error @ LinkError::Port(_)) => return Err(error.into()),
                Err(_) => heard_at.push(baud.to_string()),
            }
            port = display.into_port();
        }
    }
    heard_at.dedup();
    let problem = Problem::timeout(format!("no module answered a handshake on {}", settings.port_name()?));
    terminal::error(&problem.text);
    if args.json {
        _ = problem.print_json(None, None);
    }
    if !heard_at.is_empty() && settings.is_serial() {
        terminal::hint(format_args!("bytes that were no answer came at {} baud; check --parity", heard_at.join(", ")));
    }
    terminal::hint("check that the module has power and has booted, which takes up to 5 s");
    terminal::hint("check the wiring: TX to RX, RX to TX, a common ground, and RS-232 against TTL levels");
    terminal::hint("unplug the module's USB cable, and close any other program that has the port open");
    terminal::hint("for a baud rate that set_sys_config does not offer, give --baud; for a slow link, --timeout");
    Err(Failure::Reported)
}

fn show(args: &Args, is_serial: bool, found: Config, greeting: &str) -> Outcome {
    let (framing, acks) = (found.dialect.framing(), acks_name(found.acks));
    let baud = Some(found.baud).filter(|_| is_serial);
    if args.json {
        let (baud, greeting) = (baud.map_or("null".to_owned(), |baud| baud.to_string()), json_string(greeting));
        return terminal::line(format_args!(
            "{{\"kind\":\"probe\",\"baud\":{baud},\"framing\":\"{framing}\",\"acks\":\"{acks}\",\"handshake\":{greeting}}}"
        ));
    }
    let baud = baud.map(|baud| format!("--baud {baud} ")).unwrap_or_default();
    terminal::line(format_args!("{baud}--framing {framing} --acks {acks}  # {}", printable(greeting)))
}
