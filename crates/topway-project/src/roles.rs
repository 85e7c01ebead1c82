//! What a panel needs to know of each variable, worked out from the pages.

use crate::screens::{Call, Element, Kind};
use crate::{Project, Variable};
use std::collections::HashMap;
use topway::command::StrWrite;
use topway::internal::MARKER_ADDRESS;
use topway::{Region, system};

/// The kind of panel variable that suits a variable of the project.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "internal, and docs/projects.md explains each")]
pub enum Role {
    Number { decimals: u8, is_unsigned: bool, is_editable: bool },
    Color,
    Text { length: u8, is_editable: bool },
    Button,
    Graph { points: u16 },
}

/// A variable that a panel can have.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "internal")]
pub struct PanelVariable<'a> {
    pub variable: &'a Variable,
    pub role: Role,
    /// Whether an element or a page's function names it.
    pub is_used: bool,
}

/// One way in which a page uses a variable.
#[derive(Clone, Copy)]
enum Use<'a> {
    Element(&'a Kind),
    Function,
    Color,
    /// It hides an element, or chooses an animation.
    Control,
}

impl Use<'_> {
    fn call(&self) -> Option<&Call> {
        if let Self::Element(Kind::TouchKey(key)) = self { key.call.as_ref() } else { None }
    }

    /// An unknown element may be a slider. Reading its variable does no harm, and overwriting an edit would.
    fn writes(&self) -> bool {
        self.call().is_some()
            || matches!(self, Self::Function | Self::Element(Kind::RingSlider { .. } | Kind::Unknown { .. }))
    }

    fn stores_a_press(&self) -> bool {
        let is_zero = |value: &str| value.trim().trim_start_matches("0x").bytes().all(|digit| digit == b'0');
        self.call().is_some_and(|call| call.plain_text() == "vp:=value" && !is_zero(&call.value))
    }
}

fn uses_by(element: &Element) -> impl Iterator<Item = (Option<u32>, Use<'_>)> {
    let chooser = if let Kind::Animation { chosen_by, .. } = element.kind { chosen_by } else { None };
    let color = element.kind.text_style().and_then(|style| style.color_from);
    let own = (element.address, Use::Element(&element.kind));
    [own, (element.enable, Use::Control), (chooser, Use::Control), (color, Use::Color)].into_iter()
}

fn uses(project: &Project) -> HashMap<u32, Vec<Use<'_>>> {
    let mut uses: HashMap<_, Vec<_>> = HashMap::new();
    for layout in project.screens.pages.values() {
        let functions = layout.functions.iter().map(|function| (function.address, Use::Function));
        for (address, how) in layout.elements.iter().flat_map(uses_by).chain(functions) {
            address.into_iter().for_each(|address| uses.entry(address).or_default().push(how));
        }
    }
    uses
}

fn kinds<'a>(uses: &[Use<'a>]) -> impl Iterator<Item = &'a Kind> {
    uses.iter().filter_map(|how| if let Use::Element(kind) = how { Some(*kind) } else { None })
}

fn text_role(uses: &[Use<'_>]) -> Role {
    const MOST: u32 = StrWrite::MAX_COUNT as u32;
    let lengths = kinds(uses).map(|kind| match kind {
        Kind::String { max_length, .. } => *max_length,
        // A key that only deletes or opens a keypad has no length of its own.
        Kind::TouchKey(key) => key.call.as_ref().map_or(1, |call| call.max_length),
        _ => MOST,
    });
    let length = lengths.map(|length| if length == 0 { MOST } else { length.min(MOST) }).max().unwrap_or(MOST);
    Role::Text { length: length as u8, is_editable: uses.iter().any(Use::writes) }
}

fn number_role(variable: &Variable, uses: &[Use<'_>]) -> Role {
    let all = |holds: fn(&Use<'_>) -> bool| !uses.is_empty() && uses.iter().all(holds);
    // A timer counts by itself.
    let is_timer = (system::TIMER0.get()..=system::TIMER7.get()).contains(&variable.address);
    let is_editable = is_timer || uses.iter().any(Use::writes);
    let is_color = variable.region == Region::N16 && uses.iter().any(|how| matches!(how, Use::Color));
    if is_color && !is_editable {
        return Role::Color;
    }
    if variable.region != Region::N64 && all(|how| how.stores_a_press()) {
        return Role::Button;
    }
    let greatest_signed = i64::MAX >> (i64::BITS - 8 * variable.region.item_size());
    let passes_the_sign = uses.iter().filter_map(Use::call).any(|it| !it.is_signed && it.limits.max > greatest_signed);
    let is_mask = all(|how| matches!(how, Use::Element(Kind::BitIcon { .. })));
    let decimals =
        kinds(uses).find_map(|it| if let Kind::Number { decimals, .. } = it { Some(*decimals) } else { None });
    Role::Number { decimals: decimals.unwrap_or(0), is_unsigned: is_color || is_mask || passes_the_sign, is_editable }
}

fn graph_role(variable: &Variable, uses: &[Use<'_>]) -> Option<Role> {
    let shown = kinds(uses).find_map(|kind| if let Kind::Graph { length, .. } = kind { *length } else { None });
    let room = (Region::G16.last() + 1 - variable.address) / Region::G16.item_size();
    let points = u16::try_from(variable.length.or(shown)?.min(room)).ok()?;
    (points > 0).then_some(Role::Graph { points })
}

/// Bitmaps and registers are left out, and so is a second name for an address.
pub(crate) fn panel_variables(project: &Project) -> Vec<PanelVariable<'_>> {
    let (uses, mut seen) = (uses(project), std::collections::HashSet::new());
    let usable = project.variables.iter().filter(|it| it.address.is_multiple_of(it.region.alignment()));
    let with_role = usable.filter(|it| seen.insert(it.address)).filter_map(|variable| {
        let uses = uses.get(&variable.address).map_or(&[][..], Vec::as_slice);
        let role = match variable.region {
            Region::Str => text_role(uses),
            Region::N16 | Region::N32 | Region::N64 => number_role(variable, uses),
            Region::G16 => graph_role(variable, uses)?,
            _ => return None,
        };
        Some(PanelVariable { variable, role, is_used: !uses.is_empty() })
    });
    with_role.collect()
}

/// The usual address, or the nearest one below it that the project does not have.
pub(crate) fn marker(project: &Project) -> u32 {
    let step = Region::N16.item_size();
    let mut is_taken = vec![false; ((MARKER_ADDRESS - Region::N16.first()) / step + 1) as usize];
    let declared = project.variables.iter().map(|it| (it.address, it.length.unwrap_or(1).max(1)));
    for (address, items) in declared.chain(uses(project).into_keys().map(|address| (address, 1))) {
        let first = address.checked_sub(Region::N16.first()).map(|offset| (offset / step) as usize);
        let from_first = first.and_then(|first| is_taken.get_mut(first..)).unwrap_or_default();
        from_first.iter_mut().take(items as usize).for_each(|taken| *taken = true);
    }
    is_taken.iter().rposition(|taken| !taken).map_or(MARKER_ADDRESS, |index| Region::N16.first() + index as u32 * step)
}
