//! `topway sim`.

mod console;
mod follow;

use crate::failure::{Failure, Outcome};
use crate::parsers::choice;
use crate::settings::Settings;
use crate::view::{Traffic, View};
use crate::{connection, terminal};
use follow::Follower;
use std::fs::File;
use std::io::Read;
use std::path::PathBuf;
use std::time::Duration;
use topway::command::VpPreload;
use topway::{Echo, Space, space};
use topway_sim::{AckOrder, EditEvents, Faults, Options, Screen};
use topway_text::connection::ECHOES;
use topway_text::{FieldInfo, FieldKind, MessageInfo, Side};

const ACK_ORDERS: [(&str, AckOrder); 3] =
    [("after", AckOrder::After), ("before", AckOrder::Before), ("absent", AckOrder::Absent)];

fn ms(time: Duration) -> u32 {
    time.as_millis() as u32
}

fn chance(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|chance| (0.0..=1.0).contains(chance)).ok_or("not a probability from 0 to 1")
}

#[derive(clap::Args)]
#[command(after_help = console::HELP, group = clap::ArgGroup::new("where"))]
#[command(group = clap::ArgGroup::new("use").args(["pty", "listen", "serial", "view"]).multiple(true).required(true))]
pub(crate) struct Args {
    /// Serve on a new pseudo-terminal
    #[arg(long, group = "where")]
    pty: bool,

    /// Serve on TCP; port 0 picks a free port
    #[arg(long, group = "where", value_name = "HOST:PORT")]
    listen: Option<String>,

    /// Serve on this serial port, for a microcontroller that is wired to it; --baud sets its baud rate
    #[arg(long, group = "where", value_name = "DEVICE", conflicts_with = "strict_baud")]
    serial: Option<String>,

    /// Show the screen, the variables and the traffic in a browser; with no address or with port 0, it picks a free
    /// port. Without --pty, --listen or --serial, it is a preview
    #[arg(long, value_name = "HOST:PORT", num_args = 0..=1, default_missing_value = "127.0.0.1:0")]
    view: Option<String>,

    /// When a touch that changes a variable sends vp_value; `reporting` means only for keys that the project sets to
    /// report
    #[arg(long, value_name = "WHEN", default_value = "reporting", value_parser = choice(&topway_sim::internal::EDIT_EVENTS))]
    edit_events: EditEvents,

    /// Keep the flash in this raw image, which is created if it is missing
    #[arg(long, value_name = "FILE")]
    flash: Option<PathBuf>,

    /// The contents of usr.bin
    #[arg(long, value_name = "FILE")]
    usr_bin: Option<PathBuf>,

    /// The silence after which a partial frame or bitmap is dropped; 0 for never
    #[arg(long, value_name = "MS", default_value_t = Options::default().packet_timeout.map_or(0, ms))]
    packet_timeout: u32,

    /// How often a running timer counts
    #[arg(long, value_name = "MS", default_value_t = ms(Options::default().timer_tick),
        value_parser = clap::value_parser!(u32).range(1..))]
    timer_tick: u32,

    /// How long a reboot takes
    #[arg(long, value_name = "MS", default_value_t = ms(Options::default().boot_time))]
    boot_time: u32,

    /// When the ack of a read is sent: after the reply, before it, or not at all
    #[arg(long, default_value = "after", value_parser = choice(&ACK_ORDERS))]
    ack_order: AckOrder,

    /// Garble the bytes if the pty's client is set to a different baud rate than --baud
    #[arg(long, conflicts_with = "listen")]
    strict_baud: bool,

    /// Return the host's own bytes, as many RS-485 adapters do
    #[arg(long, env = "TOPWAY_ECHO", ignore_case = true, value_parser = choice(&ECHOES), num_args = 0..=1,
        default_missing_value = "on")]
    echo: Option<Echo>,

    /// An extra delay before each byte reaches the host; a USB adapter adds about 16
    #[arg(long, value_name = "MS", default_value_t = 0)]
    latency: u32,

    /// How long each command takes
    #[arg(long, value_name = "MS", default_value_t = 0)]
    processing_time: u32,

    /// How many bytes can wait while a command is processed; more are lost, unless --flow rts-cts makes the host obey
    /// BUSY
    #[arg(long, value_name = "BYTES", value_parser = clap::value_parser!(u32).range(1..))]
    receive_buffer: Option<u32>,

    /// Log nothing
    #[arg(long)]
    quiet: bool,

    /// The probability, from 0 to 1, that a byte is lost
    #[arg(long, help_heading = "Faults", value_name = "CHANCE", default_value = "0", value_parser = chance)]
    drop: f64,

    /// The probability that a byte is corrupted
    #[arg(long, help_heading = "Faults", value_name = "CHANCE", default_value = "0", value_parser = chance)]
    corrupt: f64,

    /// The probability that a byte, and all bytes after it, are delayed
    #[arg(long, help_heading = "Faults", value_name = "CHANCE", default_value = "0", value_parser = chance)]
    delay: f64,

    /// The longest delay for --delay
    #[arg(long, help_heading = "Faults", value_name = "MS", default_value_t = ms(Faults::default().max_delay))]
    max_delay: u32,

    /// The probability that a byte arrives in a separate read from the byte before
    #[arg(long, help_heading = "Faults", value_name = "CHANCE", default_value = "0", value_parser = chance)]
    split: f64,

    /// The random seed, which decides which bytes get a fault
    #[arg(long, help_heading = "Faults", value_name = "N", default_value_t = 0)]
    seed: u64,
}

pub(crate) fn run(args: &Args, settings: &Settings) -> Outcome {
    let screen = Screen::new(&settings.project, options(args, settings)?);
    let screen = screen.map_err(Failure::about("cannot start the virtual module"))?;
    let (module, view) = (screen.module(), args.view.as_deref().map(View::listen).transpose()?);
    let announce = |port: Option<String>| {
        let traffic = Traffic::default();
        if !args.quiet || view.is_some() {
            console::log(module, &settings.style, !args.quiet, view.as_ref().map(|_| traffic.clone()));
        }
        let follower = settings.project_path.as_deref().map(|path| Follower::start(&screen, path));
        terminal::line(port.into_iter().chain(view.iter().map(View::url)).collect::<Vec<_>>().join("\n"))?;
        view.into_iter().for_each(|view| view.serve(&screen, &traffic));
        console::obey(&screen, &settings.style, follower);
        Outcome::Ok(())
    };
    let error = match (&args.serial, &args.listen) {
        (Some(device), _) => {
            let port = settings.open_device(device)?;
            announce(Some(device.clone()))?;
            module.serve_port(port)
        }
        (None, Some(address)) => {
            let (name, listener) = connection::listen(address)?;
            announce(Some(name))?;
            module.serve_tcp(&listener)
        }
        (None, None) if !args.pty => {
            announce(None)?;
            loop {
                module.sleep(Duration::from_secs(1));
            }
        }
        #[cfg(unix)]
        (None, None) => {
            let pty = topway_sim::Pty::open().map_err(Failure::about("cannot open a pty"))?;
            announce(Some(pty.path()))?;
            module.serve_pty(pty)
        }
        #[cfg(not(unix))]
        (None, None) => return Err(connection::no_ptys()),
    };
    Err(Failure::Failed(format!("the virtual module's port failed: {error}")))
}

fn options(args: &Args, settings: &Settings) -> Outcome<Options> {
    let time = |ms: u32| Duration::from_millis(ms.into());
    let mut options = settings.sim_options();
    options.baud = settings.link.baud.or(args.strict_baud.then_some(topway::DEFAULT_BAUD));
    options.strict_baud = args.strict_baud;
    options.echo |= args.echo == Some(Echo::On);
    (options.ack_order, options.edit_events) = (args.ack_order, args.edit_events);
    options.packet_timeout = Some(time(args.packet_timeout)).filter(|timeout| !timeout.is_zero());
    (options.timer_tick, options.boot_time) = (time(args.timer_tick), time(args.boot_time));
    (options.latency, options.processing_time) = (time(args.latency), time(args.processing_time));
    options.receive_buffer = args.receive_buffer.map(|len| len as usize);
    options.flash_file = args.flash.clone();
    let faults = &mut options.faults;
    (faults.seed, faults.drop, faults.corrupt, faults.split) = (args.seed, args.drop, args.corrupt, args.split);
    (faults.delay, faults.max_delay) = (args.delay, time(args.max_delay));
    if let Some(path) = &args.usr_bin {
        let most = reach_into_usr_bin();
        let read = File::open(path).and_then(|file| file.take(most + 1).read_to_end(&mut options.usr_bin));
        if read.map_err(Failure::about(path.display()))? as u64 > most {
            return Err(Failure::Failed(format!(
                "{} is longer than the {most} bytes that commands can reach in usr.bin",
                path.display()
            )));
        }
    }
    Ok(options)
}

/// `vp_preload` reaches further than `usr_bin_read`: from its largest offset it loads up to a whole region.
fn reach_into_usr_bin() -> u64 {
    let preload = MessageInfo::with_code(Side::Host, VpPreload::CODE).map_or(&[][..], |info| info.fields);
    let largest = |field: &FieldInfo| if let FieldKind::Int { largest, .. } = field.kind { largest as u64 } else { 0 };
    let longest_region = space::Variable::REGIONS.iter().map(|region| region.last() - region.first() + 1).max();
    preload.iter().map(largest).max().unwrap_or(0) + u64::from(longest_region.unwrap_or(0))
}
