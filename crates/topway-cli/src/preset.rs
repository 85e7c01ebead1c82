//! `NAME=VALUE` for a virtual module: sets a variable directly, with no command from a host and no event.

use topway::command::G16Write;
use topway::{G16Address, Region};
use topway_project::internal::ProjectInternals;
use topway_sim::Screen;
use topway_sim::internal::ScreenInternals;
use topway_sim::internal::SimulatorInternals;
use topway_text::{Assignment, Input, Names, Refusal, Style, parse_integer};

pub(crate) enum Preset {
    Variable(Assignment),
    Graph(G16Address, Vec<i16>),
}

impl Preset {
    pub(crate) fn parse(word: &str, names: &Names, screen: &Screen) -> Result<Self, Refusal> {
        let form = || Refusal::new(format!("`{word}` is not of the form NAME=VALUE"));
        let (target, value) = word.split_once('=').ok_or_else(form)?;
        Self::new(names.parse_address(target)?, value, screen)
    }

    /// Text is converted to the module's current code page. A graph takes a list of points.
    pub(crate) fn new(address: u32, value: &str, screen: &Screen) -> Result<Self, Refusal> {
        if Region::of(address) != Some(Region::G16) {
            let style = Style { codepage: Some(screen.module().panel().codepage), ..Style::default() };
            return Assignment::new(address, Input::Word(value.to_owned()), &style).map(Self::Variable);
        }
        let point = |word: &str| {
            let point = parse_integer(word.trim()).and_then(|number| number.try_into().ok());
            point.ok_or_else(|| Refusal::new(format!("{address:#08X}: the point `{word:.40}` is not a 16-bit number")))
        };
        let (start, points) =
            (G16Address::new(address)?, value.split(',').map(point).collect::<Result<Vec<i16>, _>>()?);
        G16Write::new(start, &points[..])?;
        Ok(Self::Graph(start, points))
    }

    pub(crate) fn apply(&self, screen: &Screen) -> Result<(), Refusal> {
        match self {
            Self::Variable(assignment) => screen.module().preset(assignment).map_err(Refusal::new),
            Self::Graph(start, points) => Ok(screen.module().set_graph(*start, points)?),
        }
    }

    /// A warning, if it does not fit the project.
    pub(crate) fn misfit(&self, screen: &Screen) -> Option<String> {
        match self {
            Self::Variable(assignment) => crate::project::misfit(&screen.project(), assignment),
            Self::Graph(start, points) => screen.project().misfit(&G16Write::new(*start, &points[..]).ok()?.into()),
        }
    }
}
