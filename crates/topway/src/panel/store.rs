//! What the program wants on the screen, and which of it is still to be written or read.

use super::commands::{Batch, Commands};
use super::graph::Points;
use super::variable::{Data, Kind, State, Variable};
use super::{Options, PanelError};
use crate::command::{DispPage, G16WriteRotate, StrWrite};
use crate::error::{Cause, Rule};
use crate::format::Format;
use crate::{Address, Change, Command, Error, NumberAddress, Region, StrAddress, VariableAddress, check, plan};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound::{Excluded, Unbounded};
use std::vec::Vec;

/// The page is an editable variable with this key, which is no address.
pub(super) const PAGE: u32 = u32::MAX - 1;
/// A page that does not exist, or that jumps on at once, never reads back. Then the panel takes the display's page.
const MOST_PAGE_WRITES: u8 = 5;
/// About the bytes of a frame with an address and no value, and of its ack.
pub(super) const FRAME_COST: usize = 15;
/// A shown variable is sent again once in this many sweeps, unless that would make a sweep long.
const SWEEPS_TO_HEAL: usize = 8;
const MOST_HEALED_BYTES: usize = 400;

const ADDRESS: &Rule = &Rule { field: "address", regions: Region::ALL, ..Rule::BLANK };
const FLOAT: &Rule = &Rule { field: "address", regions: &[Region::N32], ..Rule::BLANK };
const BUTTON: &Rule = &Rule { field: "address", regions: &[Region::N16, Region::N32], ..Rule::BLANK };
const DECIMALS: &Rule = &Rule { field: "decimals", allowed: &[0..=19], ..Rule::BLANK };
const LENGTH: &Rule = &Rule { field: "length", allowed: &[1..=StrWrite::MAX_COUNT as i64], ..Rule::BLANK };

/// The first key after `last`, or else the first of all.
pub(super) fn next_in_turn<K: Ord + Copy>(keys: &BTreeSet<K>, last: K) -> Option<&K> {
    keys.range((Excluded(last), Unbounded)).next().or(keys.first())
}

/// A method does nothing, or gives 0, for an address that has no variable of its kind.
#[allow(missing_docs, missing_debug_implementations, reason = "internal")]
pub struct Store {
    pub options: Options,
    pub(super) variables: BTreeMap<u32, Variable>,
    graphs: BTreeMap<u32, Points>,
    commands: Commands,
    unsent: BTreeSet<u32>,
    /// The shown variables and the graphs that were written since the last reply.
    unanswered: Vec<u32>,
    /// The editable variables that are read at their next turn.
    pub(super) due: BTreeSet<u32>,
    /// The program has changed something that is not known to have arrived.
    pub(super) has_undelivered: bool,
    /// `None` until the program asks for a page.
    page_writes: Option<u8>,
    /// The last variable that was written, and the last that was healed.
    written: u32,
    healed: u32,
    /// How many bytes healing may still send. A large graph overdraws it.
    healing_credit: isize,
    batches: usize,
}

#[allow(missing_docs, reason = "internal")]
impl Store {
    pub(super) fn new(options: Options) -> Self {
        Self {
            options,
            variables: [(PAGE, Variable::new(Kind::Number(Format::EDITABLE), Region::N16))].into(),
            graphs: BTreeMap::new(),
            commands: Commands::default(),
            unsent: BTreeSet::new(),
            unanswered: Vec::new(),
            due: BTreeSet::new(),
            has_undelivered: false,
            page_writes: None,
            written: PAGE,
            healed: PAGE,
            healing_credit: 0,
            batches: 0,
        }
    }

    pub fn add(&mut self, address: u32, kind: Kind) -> Result<(), Error> {
        check::that(self.kind_of(address).is_none(), address, Cause::Taken, ADDRESS)?;
        self.replace(address, kind)
    }

    /// Like `add`, but any variable at the address is forgotten, unless it is of this very kind.
    pub fn replace(&mut self, address: u32, kind: Kind) -> Result<(), Error> {
        let is_in = |rule: &'static Rule| {
            check::that(rule.regions.iter().any(|it| it.contains(address)), address, Cause::Outside, rule)
        };
        let is_allowed = |value: i64, rule: &'static Rule| {
            check::that(rule.allowed.iter().any(|it| it.contains(&value)), value, Cause::Value, rule)
        };
        check::that(address != self.options.marker.get(), address, Cause::Taken, ADDRESS)?;
        let region = match kind {
            _ if self.kind_of(address) == Some(kind) => return Ok(()),
            Kind::Graph { points } => {
                let start = G16WriteRotate::new(Address::new(address)?, points, 0)?.address();
                self.graphs.insert(address, Points::new(start, points));
                return Ok(());
            }
            Kind::Text { length, .. } => {
                is_allowed(length.try_into().unwrap_or(i64::MAX), LENGTH).and(StrAddress::new(address))?.region()
            }
            Kind::Button => is_in(BUTTON).and(NumberAddress::new(address))?.region(),
            Kind::Number(format) if format.is_float => is_in(FLOAT).and(NumberAddress::new(address))?.region(),
            Kind::Number(format) => {
                is_allowed(format.decimals.into(), DECIMALS).and(NumberAddress::new(address))?.region()
            }
        };
        let mut variable = Variable::new(kind, region);
        // A press from before the program started is cleared, and does not count.
        if kind == Kind::Button {
            variable.state = State::Unsent;
        }
        self.variables.insert(address, variable);
        self.due.remove(&address);
        self.unanswered.retain(|&it| it != address);
        self.change(address, |_| {});
        Ok(())
    }

    pub fn kind_of(&self, address: u32) -> Option<Kind> {
        let graph = || self.graphs.get(&address).map(|it| Kind::Graph { points: it.len() as u16 });
        self.variables.get(&address).filter(|_| address != PAGE).map(|it| it.kind).or_else(graph)
    }

    /// Every change of a variable goes through here, so that `unsent` stays true.
    pub(super) fn change<T>(&mut self, address: u32, change: impl FnOnce(&mut Variable) -> T) -> Option<T> {
        let variable = self.variables.get_mut(&address)?;
        let result = change(variable);
        _ = if variable.is_unsent() { self.unsent.insert(address) } else { self.unsent.remove(&address) };
        Some(result)
    }

    fn set(&mut self, address: u32, data_for: impl FnOnce(&Variable) -> Option<Data>) {
        let is_new = self.change(address, |variable| {
            let data = data_for(variable).filter(|it| variable.state == State::Empty || *it != variable.value);
            data.map(|data| variable.set(data)).is_some()
        });
        self.has_undelivered |= is_new == Some(true);
    }

    pub fn set_real(&mut self, address: u32, value: f64) {
        self.set(address, |variable| variable.data_of_real(value));
    }

    pub fn set_integer(&mut self, address: u32, value: i128) {
        self.set(address, |variable| variable.data_of_integer(value));
    }

    /// Without regard to decimals or to the sign.
    pub fn set_bits(&mut self, address: u32, bits: i128) {
        self.set(address, |variable| Some(variable.data_of_bits(bits)));
    }

    pub fn set_text(&mut self, address: u32, text: &[u8]) {
        let codepage = self.options.codepage;
        self.set(address, |variable| Some(variable.data_of_text(text, codepage)));
    }

    pub fn add_point(&mut self, address: u32, value: f64) {
        if let Some(graph) = self.graphs.get_mut(&address).filter(|_| !value.is_nan()) {
            graph.add(value.round() as i16);
            self.has_undelivered = true;
        }
    }

    pub fn real(&self, address: u32) -> f64 {
        self.variables.get(&address).map_or(0.0, Variable::real)
    }

    pub fn integer(&self, address: u32) -> i128 {
        self.variables.get(&address).map_or(0, Variable::integer)
    }

    /// Whether the number has decimals, or is a float.
    pub fn is_real(&self, address: u32) -> bool {
        self.variables.get(&address).map(Variable::format).is_some_and(|it| it.is_float || it.decimals > 0)
    }

    pub fn text(&self, address: u32) -> Vec<u8> {
        match self.variables.get(&address).map(|it| &it.value) {
            Some(Data::Text(text)) => text.clone(),
            _ => Vec::new(),
        }
    }

    pub fn has_value(&self, address: u32) -> bool {
        self.variables.get(&address).is_some_and(|it| it.state != State::Empty)
    }

    pub fn show_page(&mut self, page: u16) -> Result<(), Error> {
        DispPage::new(page)?;
        (self.page_writes, self.has_undelivered) = (Some(0), true);
        self.change(PAGE, |variable| {
            // The operator may just have left this very page. If so, the next reading differs and the page is written.
            if variable.state == State::Settled {
                variable.state = State::Unconfirmed;
            }
            variable.set(Data::Number(page.into()));
        });
        Ok(())
    }

    pub fn page(&self) -> u16 {
        self.integer(PAGE) as u16
    }

    pub(super) fn queue(&mut self, command: Command<'_>, is_offline: bool) -> Result<(), PanelError> {
        match command {
            Command::DispPage(it) => {
                return self.show_page(it.page()).or(Err(PanelError::Unsuitable { command: command.name() }));
            }
            Command::SetCodepage(it) => self.options.codepage = Some(it.codepage()),
            _ => {}
        }
        self.has_undelivered |= self.commands.add(command, self.options.framing, is_offline)?;
        Ok(())
    }
}

impl Store {
    pub(super) fn has_unsent(&self) -> bool {
        !self.unsent.is_empty() || self.commands.has_unsent() || self.graphs.values().any(Points::is_unsent)
    }

    pub(super) fn is_all_delivered(&self) -> bool {
        !self.has_unsent() && self.variables.values().all(|it| it.state != State::Unconfirmed)
    }

    /// Editable variables are sent again only to a display that has lost them. Otherwise an edit could be overwritten.
    pub(super) fn send_again(&mut self, has_restarted: bool) {
        for (&address, variable) in &mut self.variables {
            if variable.state != State::Empty && (has_restarted || !variable.is_editable()) {
                variable.state = State::Unsent;
                self.unsent.insert(address);
                if variable.kind == Kind::Button {
                    variable.value = Data::Number(0);
                }
            }
        }
        self.graphs.values_mut().for_each(Points::send_again);
        self.commands.send_again();
        self.page_writes = self.page_writes.map(|_| 0);
        // This counts as a round of healing. More of it now would only delay the screen.
        self.healing_credit = -(self.costs(false).map(|it| it.1).sum::<usize>() as isize);
    }

    pub(super) fn on_answer(&mut self) {
        self.unanswered.clear();
        self.commands.unanswered.clear();
    }

    /// If a read gets no reply, the writes before it may be lost too. A later reply must not count as their proof.
    pub(super) fn repeat_unanswered(&mut self) {
        core::mem::take(&mut self.unanswered).into_iter().for_each(|address| self.repeat(address));
        self.commands.repeat_unanswered();
    }

    fn repeat(&mut self, address: u32) {
        self.change(address, |variable| variable.state = State::Unsent);
        self.graphs.get_mut(&address).into_iter().for_each(Points::send_again);
    }

    pub(super) fn expect_edits(&mut self) {
        self.due.extend(self.variables.iter().filter(|it| it.1.is_editable()).map(|it| *it.0));
    }

    /// The bytes that each variable with a value takes to write, or if it is editable to read. Neighbours share a frame.
    fn costs(&self, of_editables: bool) -> impl Iterator<Item = (u32, usize)> {
        let frames = if of_editables { 2 * FRAME_COST } else { FRAME_COST };
        let chosen = self.variables.iter().filter(move |(_, it)| it.is_editable() == of_editables);
        let mut end = None;
        let variables =
            chosen.filter(move |(_, it)| of_editables || it.state != State::Empty).map(move |(&address, it)| {
                let is_adjacent = end.replace(address.wrapping_add(it.width.into())) == Some(address);
                match &it.value {
                    Data::Text(text) => (address, text.len() + if of_editables { 2 * frames } else { frames }),
                    Data::Number(_) => (address, usize::from(it.width) + if is_adjacent { 0 } else { frames }),
                }
            });
        let graphs = self.graphs.iter().filter(move |(_, it)| it.has_value && !of_editables);
        variables.chain(graphs.map(|(&address, it)| (address, FRAME_COST + it.len() * 5 / 2)))
    }

    /// About the bytes that it takes to write everything.
    pub(super) fn total_cost(&self) -> usize {
        let variables: usize = self.costs(false).chain(self.costs(true)).map(|it| it.1).sum();
        variables + self.commands.unsent_bytes()
    }

    /// Makes all editable variables due, and heals the next shown ones. Returns about the bytes that a sweep takes.
    pub(super) fn begin_sweep(&mut self) -> usize {
        const COLORS_IN_A_SWEEP: usize = 2;
        self.expect_edits();
        self.commands.heal(COLORS_IN_A_SWEEP);
        let mut shown: Vec<_> = self.costs(false).collect();
        shown.sort_unstable_by_key(|it| (it.0 <= self.healed, it.0));
        let allowance = shown.iter().map(|it| it.1).sum::<usize>().div_ceil(SWEEPS_TO_HEAL).min(MOST_HEALED_BYTES);
        self.healing_credit = self.healing_credit.min(0) + allowance as isize;
        for (address, cost) in shown {
            if self.healing_credit <= 0 {
                break;
            }
            (self.healed, self.healing_credit) = (address, self.healing_credit - cost as isize);
            self.repeat(address);
        }
        self.costs(true).map(|it| it.1).sum::<usize>() + allowance + (COLORS_IN_A_SWEEP + 3) * FRAME_COST
    }

    /// Fills `batch`. The page goes first, because entering a page can change variables. The rest takes turns.
    pub(super) fn write(&mut self, batch: &mut Batch) {
        if self.unsent.contains(&PAGE) {
            let may_write = self.page_writes.is_some_and(|writes| writes < MOST_PAGE_WRITES);
            if may_write && DispPage::new(self.page()).is_ok_and(|command| batch.add(&command)) {
                self.page_writes = self.page_writes.map(|writes| writes + 1);
                self.on_written(PAGE);
            } else {
                self.change(PAGE, |page| page.state = State::Empty);
            }
        }
        self.batches = self.batches.wrapping_add(1);
        let turns = 2 + self.graphs.len();
        for turn in 0..turns {
            match (self.batches % turns + turn) % turns {
                0 => while self.write_variables(batch).is_some() {},
                1 => self.commands.write(batch),
                graph => self.write_graph(graph - 2, batch),
            }
        }
    }

    fn write_graph(&mut self, index: usize, batch: &mut Batch) {
        if let Some((&address, graph)) = self.graphs.iter_mut().nth(index) {
            let frames = batch.frames.len();
            graph.write(batch);
            self.unanswered.extend((batch.frames.len() > frames).then_some(address));
        }
    }

    /// Adds one command for the next unsent variables, if it fits.
    fn write_variables(&mut self, batch: &mut Batch) -> Option<()> {
        let first = *next_in_turn(&self.unsent, self.written)?;
        let change = |&address: &u32| {
            Change::new(VariableAddress::new(address).ok()?, self.variables.get(&address)?.as_value()).ok()
        };
        let mut scratch = std::vec![0; batch.room().saturating_sub(FRAME_COST)];
        // Given more than fits in one command, the planner would put the short remainder first, each time.
        let most = scratch.len().checked_div(self.variables.get(&first)?.width.into()).unwrap_or(0).max(1);
        let mut changes: Vec<_> = self.unsent.range(first..).take(most).map_while(change).collect();
        let addresses: Vec<_> = changes.iter().map(|change| change.address().get()).collect();
        let (write, count) = plan::first_write_without_fills(&mut changes, batch.framing, &mut scratch)?;
        batch.add(&write).then_some(())?;
        for &address in addresses.get(..count)? {
            self.written = address;
            self.on_written(address);
        }
        Some(())
    }

    fn on_written(&mut self, address: u32) {
        let is_editable = self.change(address, |variable| {
            variable.on_written();
            variable.is_editable()
        });
        if is_editable == Some(true) {
            self.due.insert(address);
        } else {
            self.unanswered.push(address);
        }
    }
}
