//! The `protocol` section.

use super::lookup::{hex_bytes, version};
use crate::model::{Ack, Framing, Protocol, Version};
use crate::parse::{Parsed, schema};
use crate::{Diagnostic, Location};

pub(super) fn only(files: &[Parsed]) -> Result<Protocol, Diagnostic> {
    let mut all = files.iter().filter_map(|(at, file)| Some((at.key("protocol"), file.protocol.as_ref()?)));
    match (all.next(), all.next()) {
        (Some((at, raw)), None) => protocol(at, raw),
        (Some((first, _)), Some((at, _))) => Err(at.error(format!("duplicate of {first}"))),
        (None, _) => Err(Location::file("the spec").error("no file has the key `protocol`")),
    }
}

fn protocol(at: Location, raw: &schema::Protocol) -> Result<Protocol, Diagnostic> {
    let versions: Vec<_> = raw
        .versions
        .iter()
        .map(|raw| Version { name: raw.name.clone(), number: raw.number, doc: raw.doc.clone() })
        .collect();
    let framing = |raw: &schema::Framing| {
        Ok(Framing {
            name: raw.name.clone(),
            number: raw.number,
            since: version(&versions, &at.item("framings", &raw.name).key("since"), &raw.since)?,
            grade: raw.grade,
            length: raw.length,
            crc: raw.crc,
            doc: raw.doc.clone(),
        })
    };
    let ack = |name, raw: &schema::Ack| {
        let at = at.key(name);
        let since = version(&versions, &at.key("since"), &raw.since)?;
        Ok(Ack { name, bytes: exactly(&at.key("bytes"), &raw.bytes)?, since, grade: raw.grade, doc: raw.doc.clone() })
    };
    let [header] = exactly(&at.key("header"), &raw.header)?;
    Ok(Protocol {
        header,
        tail: exactly(&at.key("tail"), &raw.tail)?,
        framings: raw.framings.iter().map(framing).collect::<Result<_, _>>()?,
        crc: raw.crc.clone(),
        acks: [ack("ack", &raw.ack)?, ack("nak", &raw.nak)?],
        serial: raw.serial.clone(),
        tcp: raw.tcp.clone(),
        boot: raw.boot.clone(),
        marker: raw.marker.clone(),
        resync: raw.resync.clone(),
        notes: raw.notes.clone(),
        versions,
        at,
    })
}

fn exactly<const N: usize>(at: &Location, text: &str) -> Result<[u8; N], Diagnostic> {
    let wrong_size = |bytes: Vec<u8>| at.error(format!("has {} bytes, but the runtime needs {N}", bytes.len()));
    hex_bytes(at, text)?.try_into().map_err(wrong_size)
}
