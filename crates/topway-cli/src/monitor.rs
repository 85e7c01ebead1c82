//! `topway monitor`.

use crate::args::Settings;
use crate::connection::event_line;
use crate::failure::{Failure, Outcome};
use crate::problem::Problem;
use crate::terminal;
use std::time::{Duration, Instant};
use topway::{LinkError, Stats};

#[derive(clap::Args)]
#[command(after_help = "It sends nothing, and runs until it is interrupted or the port closes.")]
pub(crate) struct Args {
    /// Print one JSON object a line
    #[arg(long)]
    pub(crate) json: bool,

    /// Stop after this many events
    #[arg(long, value_name = "N")]
    count: Option<u64>,

    /// Stop after this long
    #[arg(long, value_name = "MS")]
    duration: Option<u32>,
}

pub(crate) fn run(args: &Args, settings: &Settings) -> Outcome {
    /// How often bytes that are no event are reported.
    const REPORT: Duration = Duration::from_secs(1);
    let display = &mut settings.connect()?.display;
    let end = args.duration.map(|ms| Instant::now() + Duration::from_millis(ms.into()));
    let (mut shown, mut reported, mut any_lost) = (0, display.stats(), false);
    while args.count.is_none_or(|count| shown < count) {
        let left = end.map_or(REPORT, |end| end.saturating_duration_since(Instant::now()));
        match display.next_event(left.min(REPORT).as_millis() as u32) {
            Ok(Some(event)) => {
                terminal::write(&event_line(event, args.json, &settings.style))?;
                shown += 1;
            }
            Ok(None) => {}
            Err(lost @ LinkError::EventsLost(_)) => {
                terminal::error(&lost);
                if args.json {
                    Problem::from(lost).print_json(None, None)?;
                }
                any_lost = true;
            }
            Err(error) => return Err(error.into()),
        }
        report(std::mem::replace(&mut reported, display.stats()), reported);
        if left.is_zero() {
            break;
        }
    }
    Failure::reported_if(any_lost)
}

fn report(before: Stats, now: Stats) {
    if now.reboots != before.reboots {
        terminal::note("a handshake reply came unasked; the module may have rebooted");
    }
    if now.dropped_bytes != before.dropped_bytes {
        terminal::note(format_args!(
            "{} bytes were no event: script output, noise, or another baud rate or framing",
            now.dropped_bytes.wrapping_sub(before.dropped_bytes)
        ));
    }
}
