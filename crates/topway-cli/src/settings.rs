//! The options that every action shares, and the settings made from them.

use crate::failure::{Failure, Outcome};
use crate::parsers::{choice, one_of};
use crate::terminal;
use std::path::{Path, PathBuf};
use topway::port::{FlowControl, Parity};
use topway::{Acks, Codepage, Config, Dialect, Echo, Framing, Model, Protocol};
use topway_project::Project;
use topway_project::internal::ProjectInternals;
use topway_sim::{Clock, Options};
use topway_text::connection::{ACKS, ECHOES, FLOWS, PARITIES, is_serial};
use topway_text::{Draft, Message, Names, Style};

#[derive(clap::Args)]
#[command(next_help_heading = "Protocol")]
pub(crate) struct Common {
    /// The editor project, which gives the framing, the ack setting, names for addresses and pages, and the screens
    #[arg(long, global = true, env = "TOPWAY_PROJECT", value_name = "PATH")]
    pub(crate) project: Option<PathBuf>,

    /// The framing that the module's project uses; basic by default
    #[arg(long, global = true, env = "TOPWAY_FRAMING", ignore_case = true,
        value_parser = one_of(Framing::ALL.iter().map(|framing| framing.name()), Framing::from_name))]
    framing: Option<Framing>,

    /// The protocol version; the newest by default
    #[arg(long, global = true, env = "TOPWAY_PROTOCOL",
        value_parser = one_of(Protocol::ALL.iter().map(|protocol| protocol.name()), Protocol::from_name))]
    protocol: Option<Protocol>,

    /// The module's model; you then get a note if you use something that its manual does not have
    #[arg(long, global = true, env = "TOPWAY_MODEL", value_name = "NAME", ignore_case = true,
        value_parser = one_of(Model::ALL.iter().map(|model| model.name), Model::from_name))]
    model: Option<Model>,

    /// The module's code page, such as 1252, cp437 or gbk; without it, text must be ASCII
    #[arg(long, global = true, env = "TOPWAY_CODEPAGE", value_name = "NAME", value_parser = topway_text::parse_codepage)]
    codepage: Option<Codepage>,

    #[command(flatten)]
    link: Link,
}

#[derive(Clone, clap::Args)]
#[group(id = "link")]
#[command(next_help_heading = "Link")]
pub(crate) struct Link {
    /// A serial port such as COM3 or /dev/ttyUSB0, tcp://HOST:PORT, or `sim` for a built-in virtual module
    #[arg(long, global = true, env = "TOPWAY_PORT")]
    port: Option<String>,

    #[arg(long, global = true, env = "TOPWAY_BAUD", value_parser = clap::value_parser!(u32).range(1..),
        help = format!("The baud rate; {} by default", topway::DEFAULT_BAUD))]
    pub(crate) baud: Option<u32>,

    /// Whether the module acknowledges commands; by default, detected with handshakes
    #[arg(long, global = true, env = "TOPWAY_ACKS", ignore_case = true, value_parser = choice(&ACKS))]
    pub(crate) acks: Option<Acks>,

    /// Whether the line returns the host's own bytes, as many RS-485 adapters do; by default, detected
    #[arg(long, global = true, env = "TOPWAY_ECHO", ignore_case = true, value_parser = choice(&ECHOES))]
    echo: Option<Echo>,

    /// Send this many bytes of commands ahead without waiting for answers, which is faster when answers are slow;
    /// `probe` suggests a value
    #[arg(long, global = true, env = "TOPWAY_WINDOW", value_name = "BYTES", default_value_t = 0)]
    window: u16,

    #[arg(long, global = true, env = "TOPWAY_TIMEOUT", value_name = "MS", value_parser = clap::value_parser!(u32).range(1..),
        help = format!("How long the module may take to answer, on top of the transmission time; {} by default", Config::new().timeout_ms))]
    pub(crate) timeout: Option<u32>,

    /// How many times to retry after a timeout; only commands that are safe to repeat are resent
    #[arg(long, global = true, env = "TOPWAY_RETRIES", value_name = "N", default_value_t = 0)]
    retries: u8,

    /// The serial port's parity
    #[arg(long, global = true, env = "TOPWAY_PARITY", default_value = "none", value_parser = choice(&PARITIES))]
    pub(crate) parity: Parity,

    /// The serial port's flow control; rts-cts obeys the module's BUSY line
    #[arg(long, global = true, env = "TOPWAY_FLOW", default_value = "none", value_parser = choice(&FLOWS))]
    pub(crate) flow: FlowControl,
}

pub(crate) struct Settings {
    pub(crate) dialect: Dialect,
    pub(crate) style: Style,
    pub(crate) link: Link,
    /// The model. `None` if --protocol is given, because that says what the firmware supports.
    model: Option<Model>,
    /// Empty if none is given.
    pub(crate) project: Project,
    pub(crate) project_path: Option<PathBuf>,
}

impl Common {
    pub(crate) fn settings(&self) -> Outcome<Settings> {
        let project = self.project.as_deref().map(open_project).transpose()?.unwrap_or_default();
        let framing = self.framing.or(project.framing).unwrap_or_default();
        let dialect = Dialect::new(self.protocol.unwrap_or_default(), framing)?;
        let model = self.model.filter(|_| self.protocol.is_none());
        if let Some(model) = model.filter(|model| Dialect::new(model.protocol, framing).is_err()) {
            note_newer(model, &format!("{framing} framing"));
        }
        let mut link = self.link.clone();
        link.acks = link.acks.or(project.acks);
        Ok(Settings {
            dialect,
            style: Style { codepage: self.codepage, names: Names::of(&project) },
            link,
            model,
            project,
            project_path: self.project.clone(),
        })
    }
}

impl Settings {
    pub(crate) fn config(&self) -> Config {
        let (link, default) = (&self.link, Config::new());
        default
            .dialect(self.dialect)
            .baud(link.baud.unwrap_or(default.baud))
            .acks(link.acks.unwrap_or_default())
            .timeout_ms(link.timeout.unwrap_or(default.timeout_ms))
            .retries(link.retries)
            .echo(link.echo.unwrap_or_default())
            .window(link.window)
    }

    /// The options of a virtual module that suits these settings.
    pub(crate) fn sim_options(&self) -> Options {
        let mut options = Options::default();
        (options.dialect, options.acks, options.clock) = (self.dialect, self.link.acks != Some(Acks::Off), Clock::Real);
        options.echo = self.link.echo == Some(Echo::On);
        options.codepage = self.style.codepage.unwrap_or(options.codepage);
        options.host_obeys_busy = self.link.flow == FlowControl::RtsCts;
        options
    }

    pub(crate) fn port_name(&self) -> Outcome<&str> {
        let missing = "no port is given; use --port or TOPWAY_PORT with a device, tcp://HOST:PORT or sim";
        self.link.port.as_deref().filter(|name| !name.is_empty()).ok_or_else(|| Failure::Usage(missing.to_owned()))
    }

    pub(crate) fn is_serial(&self) -> bool {
        self.port_name().is_ok_and(is_serial)
    }

    /// Warns about a valid message that may not fit the project or the model.
    pub(crate) fn note_doubts_about(&self, draft: &Draft) {
        if let Ok(Message::Command(command)) = draft.message() {
            self.project.misfit(&command).into_iter().for_each(terminal::note);
        }
        let lacks_it = |model: &Model| draft.encode(Dialect::from(model.protocol)).is_err();
        if let Some(model) = self.model.filter(lacks_it) {
            note_newer(model, &format!("this {}", draft.info().name));
        }
    }
}

/// Later firmware may support more than a model's data sheet says, so this is a note and not an error.
fn note_newer(Model { name, protocol, .. }: Model, what: &str) {
    terminal::note(format_args!(
        "{name} comes with the V{protocol} manual, which does not have {what}; it may need newer firmware"
    ));
}

pub(crate) fn open_project(path: &Path) -> Outcome<Project> {
    let project = Project::open(path).map_err(|error| Failure::Failed(error.to_string()))?;
    project.warnings.iter().for_each(terminal::note);
    Ok(project)
}
