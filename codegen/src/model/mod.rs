//! The resolved spec: every reference is an index, and every size is worked out.
//! Back ends read this and nothing else.
#![allow(missing_docs, reason = "most fields are the keys of docs/spec-language.md")]

mod describe;
mod message;
mod sample;

pub use describe::{hex, spaced_hex};
pub use message::*;
pub use sample::{Sample, Value};

use crate::Location;
use serde::Deserialize;
use std::num::NonZeroI16;

/// The decoder finds a variable's width in a table with a byte for each page.
pub const MAX_WIDTH_PAGES: usize = 256;

/// The least and the greatest value, both allowed.
pub type Bounds = (i64, i64);

#[derive(Debug)]
pub struct Spec {
    pub protocol: Protocol,
    pub regions: Vec<Region>,
    /// One for each region, in the same order, and then the groups.
    pub spaces: Vec<Space>,
    pub named_addresses: Vec<NamedAddress>,
    pub enums: Vec<Enum>,
    pub modules: Vec<Module>,
    pub messages: Vec<Message>,
}

impl Spec {
    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &Message> {
        self.messages.iter().filter(move |message| message.kind == kind)
    }

    pub fn sent_by(&self, host: bool) -> impl Iterator<Item = &Message> {
        self.messages.iter().filter(move |message| (message.kind == Kind::Command) == host)
    }

    /// A command's reply, or a reply's command.
    pub fn partner(&self, message: &Message) -> Option<&Message> {
        message.partner.map(|index| &self.messages[index])
    }

    /// The reads that a link sends to resynchronise: those that `resync` names, or else the first two suitable ones. A
    /// checked spec has two.
    pub fn resync_commands(&self) -> Vec<&Message> {
        let is_text = |field: &Field| matches!(field.ty, Type::Text { .. });
        let will_do = |command: &&Message| {
            let has_text_reply = self.partner(command).and_then(Message::payload).is_some_and(is_text);
            has_text_reply && command.repeatable && command.since == 0 && command.max_params() == 0
        };
        let mut candidates: Vec<_> = self.of_kind(Kind::Command).filter(will_do).collect();
        if let Some(names) = &self.protocol.resync {
            candidates =
                names.iter().filter_map(|name| candidates.iter().copied().find(|it| it.name == *name)).collect();
            candidates.dedup_by_key(|command| command.code);
        }
        candidates.truncate(2);
        candidates
    }

    pub fn version(&self, index: usize) -> &str {
        &self.protocol.versions[index].name
    }

    /// The regions that an address field may point into; none for other fields.
    pub fn regions_of(&self, field: &Field) -> Vec<&Region> {
        match field.ty {
            Type::Address { space, .. } => {
                self.spaces[space].regions.iter().map(|&region| &self.regions[region]).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Whether the field is the address of a variable, which a project can name. Flash and usr.bin have no variables.
    pub fn is_variable_address(&self, field: &Field) -> bool {
        matches!(field.ty, Type::Address { .. })
            && self.regions_of(field).iter().all(|region| region.memory == self.regions[0].memory)
    }

    /// Divides the addresses into pages of 2^n bytes, up to the last region that a `width_from` can reach. Returns n
    /// and each page's region. It returns at most one page more than [`MAX_WIDTH_PAGES`].
    pub fn width_pages(&self) -> (u32, Vec<Option<&Region>>) {
        let regions = self.width_regions();
        let edges = regions.iter().flat_map(|region| [region.first, region.last.wrapping_add(1)]);
        let bits = edges.map(u32::trailing_zeros).min().unwrap_or(0).min(31);
        let last_page = regions.iter().map(|region| region.last >> bits).max().unwrap_or(0);
        let region_of = |page: u32| regions.iter().copied().find(|region| region.contains((page << bits).into()));
        (bits, (0..=last_page).take(MAX_WIDTH_PAGES + 1).map(region_of).collect())
    }

    fn width_regions(&self) -> Vec<&Region> {
        let sizes = |region: &&Region| {
            self.messages.iter().any(|message| {
                let address = message.payload().and_then(|field| field.ty.width_from());
                address.is_some_and(|address| {
                    self.regions_of(&message.fields[address]).iter().any(|other| other.name == region.name)
                })
            })
        };
        self.regions.iter().filter(sizes).collect()
    }

    /// The most bytes that a message takes, with any data after its frame.
    pub fn max_len(&self, message: &Message) -> usize {
        self.max_overhead() + message.fixed_len + message.max_payload
    }

    /// The longest frame among messages of these kinds.
    pub fn max_frame_len(&self, kinds: &[Kind]) -> usize {
        let messages = self.messages.iter().filter(|message| kinds.contains(&message.kind));
        self.max_overhead() + messages.map(Message::max_params).max().unwrap_or(0)
    }

    /// The bytes that the longest framing puts around a message's parameters.
    pub fn max_overhead(&self) -> usize {
        let (header, length, code) = (1, 2, 1);
        header + length + code + self.protocol.tail.len()
    }
}

#[derive(Debug)]
pub struct Protocol {
    pub at: Location,
    pub versions: Vec<Version>,
    pub header: u8,
    pub tail: [u8; 4],
    pub framings: Vec<Framing>,
    pub crc: Crc,
    /// `ack`, then `nak`.
    pub acks: [Ack; 2],
    pub serial: Serial,
    pub tcp: Tcp,
    pub boot: Boot,
    pub marker: Marker,
    /// As written. See [`Spec::resync_commands`].
    pub resync: Option<[String; 2]>,
    pub notes: Vec<Note>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Grade {
    Manual,
    Field,
    Assumed,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Note {
    pub grade: Grade,
    pub doc: String,
}

#[derive(Debug)]
pub struct Version {
    pub name: String,
    pub number: u16,
    pub doc: String,
}

#[derive(Debug)]
pub struct Framing {
    pub name: String,
    pub number: u8,
    pub since: usize,
    pub grade: Grade,
    pub length: bool,
    pub crc: bool,
    pub doc: String,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Crc {
    pub name: String,
    pub grade: Grade,
    pub polynomial: u16,
    pub initial: u16,
    pub reflected: bool,
    pub final_xor: u16,
    pub check: u16,
    pub doc: String,
}

#[derive(Debug)]
pub struct Ack {
    pub name: &'static str,
    pub bytes: [u8; 2],
    pub since: usize,
    pub grade: Grade,
    pub doc: String,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Serial {
    pub grade: Grade,
    pub baud: u32,
    pub doc: String,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tcp {
    pub grade: Grade,
    pub port: u16,
    pub doc: String,
}

/// For older spec files, which do not have this key.
impl Default for Tcp {
    fn default() -> Self {
        Self {
            grade: Grade::Field,
            port: 1234,
            doc: "Editor projects for modules with Ethernet contain this port number.".to_owned(),
        }
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Boot {
    pub grade: Grade,
    pub ms: (u32, u32),
    pub doc: String,
}

/// For older spec files, which do not have this key.
impl Default for Boot {
    fn default() -> Self {
        Self { grade: Grade::Field, ms: (2000, 5000), doc: "The module ignores all input while it boots.".to_owned() }
    }
}

/// The variable by which a panel notices that the module has restarted.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Marker {
    pub grade: Grade,
    pub address: u32,
    pub value: NonZeroI16,
    pub doc: String,
}

/// For older spec files, which do not have this key.
impl Default for Marker {
    fn default() -> Self {
        Self {
            grade: Grade::Assumed,
            address: 0x08_FDFE,
            value: const { NonZeroI16::new(0x7057).unwrap() },
            doc: "A variable that the project does not use keeps what is written to it, and is 0 after a boot.".into(),
        }
    }
}

#[derive(Debug)]
pub struct Region {
    pub at: Location,
    pub name: String,
    /// Regions with the same `memory` are in one address space.
    pub memory: String,
    pub first: u32,
    pub last: u32,
    pub item_size: u8,
    pub align: u8,
    /// `None` for text.
    pub holds: Option<Int>,
    pub since: usize,
    pub grade: Grade,
    pub doc: String,
    pub notes: Vec<Note>,
}

impl Region {
    pub fn contains(&self, address: i64) -> bool {
        (i64::from(self.first)..=i64::from(self.last)).contains(&address)
    }

    /// The bytes of one value on the wire, or 0 for text.
    pub fn value_width(&self) -> usize {
        self.holds.map_or(0, |int| int.width)
    }

    /// How many items fit from `address` to the region's end.
    pub fn room(&self, address: i64) -> i64 {
        (i64::from(self.last) + 1 - address) / i64::from(self.item_size)
    }
}

/// The regions that one type of address may point into.
#[derive(Debug)]
pub struct Space {
    pub at: Location,
    pub name: String,
    pub regions: Vec<usize>,
    pub doc: String,
}

#[derive(Debug)]
pub struct NamedAddress {
    pub at: Location,
    pub name: String,
    pub region: usize,
    pub address: u32,
    pub values: Option<usize>,
    pub since: usize,
    pub grade: Grade,
    pub doc: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ShownAs {
    Name,
    Number,
    Wire,
}

#[derive(Debug)]
pub struct Enum {
    pub at: Location,
    pub name: String,
    pub shown_as: ShownAs,
    pub since: usize,
    pub grade: Grade,
    pub doc: String,
    pub values: Vec<Variant>,
}

#[derive(Debug)]
pub struct Variant {
    pub wire: u8,
    pub name: String,
    /// The spec's `number`, or else `wire`.
    pub number: u32,
    pub doc: String,
}

#[derive(Debug)]
pub struct Module {
    pub at: Location,
    pub name: String,
    pub resolution: (u16, u16),
    pub interfaces: Vec<String>,
    pub grade: Grade,
    pub protocol: usize,
    pub protocol_grade: Grade,
    pub doc: String,
}

/// An integer type on the wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Int {
    pub signed: bool,
    pub width: usize,
}

impl Int {
    pub const U8: Self = Self { signed: false, width: 1 };
    pub const U16: Self = Self { signed: false, width: 2 };
    pub const U32: Self = Self { signed: false, width: 4 };

    pub fn named(name: &str) -> Option<Self> {
        let signed = [2, 4, 8].map(|width| Self { signed: true, width });
        [Self::U8, Self::U16, Self::U32].into_iter().chain(signed).find(|int| int.name() == name)
    }

    pub fn name(self) -> String {
        format!("{}{}", if self.signed { 'i' } else { 'u' }, self.width * 8)
    }

    pub fn bounds(self) -> Bounds {
        let unused = 64 - 8 * self.width;
        if self.signed { (i64::MIN >> unused, i64::MAX >> unused) } else { (0, i64::MAX >> (unused - 1)) }
    }
}
