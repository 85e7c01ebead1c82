//! `topway selftest`.

mod answers;
mod check;
mod heard;
mod line;
mod memory;
mod panel;
mod stop;
mod timing;
mod variable;
mod wire;

use crate::failure::{Failure, Outcome};
use crate::settings::Settings;
use crate::transcript::Transcript;
use crate::{interrupt, terminal};
use check::{Check, Finding, Verdict};
use serde_json::json;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use stop::Stop;
use topway_text::printable;
use wire::Wire;

/// Those that could confuse a module come last, when nothing is left to restore.
const CHECKS: [Check; 12] = [
    answers::ACK_ORDER,
    answers::REPLY_FRAMING,
    timing::LATENCY,
    memory::STRING_LIMIT,
    memory::REGION_ENDS,
    panel::MARKER,
    panel::READ_REPLY,
    memory::PRELOAD,
    memory::BACKUP,
    answers::REFUSAL,
    answers::MALFORMED_FRAME,
    timing::WINDOW,
];

const PROMISE: &str = "It restores each variable that it writes, also after Ctrl-C. It never writes the flash, formats, \
    calibrates, or changes the clock, the project or the baud rate.";

#[derive(clap::Args)]
#[command(after_help = format!("{PROMISE} The exit status is 1 if the module contradicts an assumption."))]
pub(crate) struct Args {
    /// Save the exchange here; by default, in a new topway-selftest.log
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,

    /// Start without asking; it asks only on a terminal
    #[arg(long)]
    yes: bool,

    /// Print one JSON object for each check
    #[arg(long)]
    pub(crate) json: bool,
}

pub(crate) fn run(args: &Args, settings: &Settings) -> Outcome {
    announce(args, settings.port_name()?)?;
    let port = settings.open_port()?;
    interrupt::catch()?;
    let mut transcript = Transcript::create(&args.record.clone().unwrap_or_else(unused_log_name))?;
    let config = settings.config();
    transcript.comment(&format!(
        "topway {} selftest, --framing {}",
        env!("CARGO_PKG_VERSION"),
        config.dialect.framing()
    ));

    let mut wire = Wire::new(port, config, &settings.style.names, &mut transcript);
    let outcome = run_checks(&mut wire, args.json);
    let path = transcript.path().display().to_string();
    transcript.finish()?;
    remark(args.json, &format!("The exchange is saved in {path}. Please attach it if you report a bug."))?;
    outcome
}

/// With `json`, standard output is kept for the results.
fn remark(json: bool, text: &str) -> Outcome {
    if json {
        terminal::note(text);
        return Ok(());
    }
    terminal::line(printable(text))
}

fn announce(args: &Args, port: &str) -> Outcome {
    remark(args.json, &format!("The self-test will do this on {port}:"))?;
    let mut plans = [line::PLAN].into_iter().chain(CHECKS.iter().filter_map(|check| check.plan));
    plans.try_for_each(|plan| remark(args.json, &format!("- {plan}")))?;
    remark(args.json, PROMISE)?;
    if !args.yes && io::stdin().is_terminal() {
        remark(args.json, "Press Enter to start, or Ctrl-C to leave.")?;
        if io::stdin().read_line(&mut String::new()).map_err(Failure::about("standard input"))? == 0 {
            return Err(Failure::Failed("the self-test was not started".to_owned()));
        }
    }
    Ok(())
}

/// An earlier run's log may be the one that shows the bug.
fn unused_log_name() -> PathBuf {
    let numbered = (2_u32..).map(|number| format!("topway-selftest-{number}.log"));
    let mut names = ["topway-selftest.log".to_owned()].into_iter().chain(numbered);
    names.find(|name| !Path::new(name).exists()).unwrap_or_default().into()
}

fn run_checks(wire: &mut Wire<'_>, json: bool) -> Outcome {
    let greeting = wire.greet().map_err(Stop::into_failure)?;
    wire.comment(&greeting);
    remark(json, &greeting)?;
    line::measure(wire, "nothing was written").map_err(Stop::into_failure)?;
    let (mut is_contradicted, mut stop) = (false, None);
    for check in &CHECKS {
        let result = if stop.is_none() {
            check.run_and_confirm(wire)
        } else {
            Ok(Finding::not_tested("the self-test has stopped"))
        };
        let Finding { verdict, detail } = result.unwrap_or_else(|cause| match cause {
            Stop::Unclear(why) => Finding::not_tested(why),
            _ => Finding::not_tested(stop.insert(cause).to_string()),
        });
        is_contradicted |= verdict == Verdict::Contradicted;
        let (name, assumption, verdict) = (check.name, check.assumption, verdict.name());
        wire.comment(&format!("{name}: {verdict}: {detail}"));
        terminal::line(match json {
            true => {
                json!({"kind": "check", "check": name, "assumption": assumption, "result": verdict, "detail": detail})
                    .to_string()
            }
            false => format!("{verdict:12}  {name}: {assumption}\n{:12}  {}", "", printable(&detail)),
        })?;
    }
    stop.map_or(Failure::reported_if(is_contradicted), |stop| Err(stop.into_failure()))
}
