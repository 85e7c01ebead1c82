//! The spec as it is written. `docs/spec-language.md` explains each key.

use crate::model::{Boot, Crc, Grade, Marker, Note, Serial, ShownAs, Tcp};
use serde::Deserialize;
use std::collections::BTreeMap;

pub(crate) type Bounds = (i64, i64);

#[derive(Deserialize)]
pub(crate) struct Header {
    pub(crate) format: u32,
}

macro_rules! schema {
    ($(struct $name:ident { $($(#[$meta:meta])* $field:ident: $ty:ty,)* })*) => {$(
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        pub(crate) struct $name { $($(#[$meta])* pub(crate) $field: $ty,)* }
    )*};
}

schema! {
    struct File {
        #[serde(rename = "format")]
        _format: u32,
        protocol: Option<Protocol>,
        #[serde(default)] regions: Vec<Region>,
        #[serde(default)] groups: Vec<Group>,
        #[serde(default)] named_addresses: Vec<NamedAddress>,
        #[serde(default)] enums: Vec<Enum>,
        #[serde(default)] modules: Vec<Module>,
        #[serde(default)] commands: Vec<Message>,
        #[serde(default)] events: Vec<Message>,
    }

    struct Protocol {
        versions: Vec<Version>,
        header: String,
        tail: String,
        framings: Vec<Framing>,
        crc: Crc,
        ack: Ack,
        nak: Ack,
        serial: Serial,
        #[serde(default)] tcp: Tcp,
        #[serde(default)] boot: Boot,
        #[serde(default)] marker: Marker,
        resync: Option<[String; 2]>,
        #[serde(default)] notes: Vec<Note>,
    }

    struct Version {
        name: String,
        number: u16,
        doc: String,
    }

    struct Framing {
        name: String,
        number: u8,
        since: String,
        grade: Grade,
        #[serde(default)] length: bool,
        #[serde(default)] crc: bool,
        doc: String,
    }

    struct Ack {
        bytes: String,
        since: String,
        grade: Grade,
        doc: String,
    }

    struct Region {
        name: String,
        space: String,
        range: (u32, u32),
        item_size: u8,
        align: u8,
        holds: String,
        since: String,
        grade: Grade,
        doc: String,
        #[serde(default)] notes: Vec<Note>,
    }

    struct Group {
        name: String,
        regions: Vec<String>,
        doc: String,
    }

    struct NamedAddress {
        name: String,
        region: String,
        address: u32,
        r#enum: Option<String>,
        since: String,
        grade: Grade,
        doc: String,
    }

    struct Enum {
        name: String,
        shown_as: ShownAs,
        since: String,
        grade: Grade,
        doc: String,
        values: Vec<Variant>,
    }

    struct Variant {
        wire: u8,
        name: String,
        number: Option<u32>,
        doc: String,
    }

    struct Module {
        name: String,
        resolution: (u16, u16),
        interfaces: Vec<String>,
        grade: Grade,
        protocol: ModuleProtocol,
        doc: String,
    }

    struct ModuleProtocol {
        version: String,
        grade: Grade,
    }

    struct Message {
        name: String,
        code: u8,
        since: String,
        grade: Grade,
        doc: String,
        repeatable: Option<bool>,
        destructive: Option<bool>,
        may_silence: Option<bool>,
        changes_baud: Option<String>,
        #[serde(default)] notes: Vec<Note>,
        #[serde(default)] fields: Vec<Field>,
        #[serde(default)] examples: Vec<Example>,
        reply: Option<Reply>,
    }

    struct Reply {
        doc: String,
        fields: Vec<Field>,
        #[serde(default)] examples: Vec<Example>,
    }

    struct Field {
        r#type: String,
        name: Option<String>,
        doc: Option<String>,
        unit: Option<String>,
        range: Option<Bounds>,
        also: Option<Vec<i64>>,
        range_by: Option<RangeBy>,
        is_page: Option<bool>,
        range_in: Option<BTreeMap<String, Bounds>>,
        r#enum: Option<String>,
        r#in: Option<String>,
        span: Option<String>,
        echoes: Option<String>,
        length: Option<Bounds>,
        secret: Option<bool>,
        after_frame: Option<bool>,
        requested_by: Option<String>,
        of: Option<String>,
        width_from: Option<String>,
        bytes: Option<String>,
        r#as: Option<String>,
        parts: Option<Vec<Field>>,
        bits: Option<(u8, u8)>,
    }

    struct RangeBy {
        field: String,
        cases: BTreeMap<String, Bounds>,
    }

    struct Example {
        #[serde(default)] fields: BTreeMap<String, serde_yaml::Value>,
        bytes: String,
    }
}

impl Field {
    /// The keys that were written, apart from `type`.
    pub(crate) fn keys(&self) -> Vec<&'static str> {
        macro_rules! present {
            ($($key:ident)*) => { [$((stringify!($key), self.$key.is_some())),*] };
        }
        let all = present!(name doc unit range also range_by is_page range_in r#enum r#in span echoes length
            secret after_frame requested_by of width_from bytes r#as parts bits);
        all.into_iter().filter(|key| key.1).map(|key| key.0.trim_start_matches("r#")).collect()
    }
}
