//! `topway demo`: the example project, a host program for it, and the view.

use crate::failure::{Failure, Outcome};
use crate::terminal;
use crate::view::{Traffic, View};
use std::fs;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use topway::command::RtcSet;
use topway::panel::{self, Event, Format, Panel};
use topway_project::Project;
use topway_project::internal::ProjectInternals;
use topway_screen::demo::{self, HEATING, HISTORY, HISTORY_LEN, HUMIDITY, SET_POINT, STATUS, TEMPERATURE};
use topway_sim::{Clock, Options, Screen};
use topway_text::{Names, Style};

const STEP: Duration = Duration::from_secs(2);
/// In tenths of a degree, like all temperatures here.
const KEY_STEP: f64 = 5.0;

#[derive(clap::Args)]
#[command(after_help = "It prints the address of its page, and runs until you press Ctrl-C.")]
pub(crate) struct Args {
    /// Serve the page at this address; port 0 picks a free port
    #[arg(long, value_name = "HOST:PORT", default_value = "127.0.0.1:0")]
    view: String,

    /// Do not start a browser
    #[arg(long)]
    no_browser: bool,

    /// Only write the demo's project to this new folder, for use with --project
    #[arg(long, value_name = "FOLDER", conflicts_with_all = ["view", "no_browser"])]
    save: Option<PathBuf>,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let files = demo::files().map_err(Failure::about("cannot make the demo's project"))?;
    if let Some(folder) = &args.save {
        return save(&files, folder).map_err(Failure::about(folder.display()));
    }
    let project = Project::from_files(&files).map_err(Failure::about("cannot read the demo's project"))?;
    let mut options = Options::default();
    options.clock = Clock::Real;
    let style = Style { codepage: Some(options.codepage), names: Names::of(&project) };
    let (screen, traffic) = (Screen::new(&project, options)?, Traffic::default());
    let (view, log) = (View::listen(&args.view)?, traffic.clone());
    screen.module().set_log_style(style);
    screen.module().on_log(move |line| log.add(line));

    let module = screen.module().clone();
    let panel = Panel::open_with(move || Ok(module.port()), panel::Options::default());
    let panel = panel.map_err(Failure::about("cannot start the demo's program"))?;
    set_clock(&panel)?;
    terminal::line(view.url())?;
    terminal::note("open that address in a browser; Ctrl-C ends the demo");
    if !args.no_browser && io::stdout().is_terminal() {
        // If there is no browser to start, the address has been printed.
        _ = open::that_detached(view.url());
    }
    view.serve(&screen, &traffic);
    Ok(thermostat(&panel)?)
}

fn save(files: &[(String, Vec<u8>)], folder: &Path) -> io::Result<()> {
    if fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(io::Error::other("the folder is not empty"));
    }
    files.iter().try_for_each(|(name, bytes)| {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        fs::write(path, bytes)
    })
}

fn set_clock(panel: &Panel) -> Outcome {
    let now = time::OffsetDateTime::now_local().unwrap_or_else(|_| time::OffsetDateTime::now_utc());
    let year = now.year().rem_euclid(100) as u8;
    let command = RtcSet::new(year, now.month().into(), now.day(), now.hour(), now.minute(), now.second())?;
    panel.send(command).map_err(Failure::about("cannot set the clock"))
}

/// The host's program. It talks to the module only over the line.
fn thermostat(panel: &Panel) -> Result<(), topway::Error> {
    // A person may change the temperature too, in the list of variables.
    let (temperature, set_point) =
        (panel.number(TEMPERATURE, Format::EDITABLE)?, panel.number(SET_POINT, Format::EDITABLE)?);
    let (heating, status) = (panel.number(HEATING, Format::SHOWN)?, panel.text(STATUS, 16, Format::SHOWN)?);
    let history = panel.graph(HISTORY, HISTORY_LEN)?;
    temperature.set(205);
    set_point.set(220);
    panel.number(HUMIDITY, Format::SHOWN)?.set(45);
    [188, 190, 193, 197, 200, 202, 204, 205].into_iter().for_each(|point| history.add(point));
    panel.show_page(demo::MAIN_PAGE)?;
    let mut next_step = Instant::now();
    loop {
        if Instant::now() >= next_step {
            next_step = Instant::now() + STEP;
            let is_heating = temperature.get() < set_point.get();
            temperature.set(temperature.get() + if is_heating { 3.0 } else { -1.0 });
            heating.set(u8::from(is_heating));
            status.set(if is_heating { "Heating" } else { "Idle" });
            history.add(temperature.get());
        }
        let step = match panel.next_event(next_step.saturating_duration_since(Instant::now())) {
            Some(Event::KeyDown(press)) if press.page == demo::MAIN_PAGE && press.key == demo::KEY_WARMER => KEY_STEP,
            Some(Event::KeyDown(press)) if press.page == demo::MAIN_PAGE && press.key == demo::KEY_COOLER => -KEY_STEP,
            _ => continue,
        };
        set_point.set((set_point.get() + step).clamp(demo::SET_POINTS.0.into(), demo::SET_POINTS.1.into()));
    }
}
