//! Bytes in columns: a logic analyser's CSV export.

use super::{hex, prefix};
use crate::Side;

/// The columns of a CSV file with one byte a row.
pub(super) struct Columns {
    separator: u8,
    value: usize,
    /// The analyser's name, which users often set to TX or RX.
    channel: Option<usize>,
    errors: Vec<usize>,
}

fn cells(text: &[u8], separator: u8) -> Vec<&[u8]> {
    let mut quoted = false;
    let split = text.split(move |&byte| {
        quoted ^= byte == b'"';
        byte == separator && !quoted
    });
    split
        .map(|cell| match cell.trim_ascii() {
            [b'"', inside @ .., b'"'] => inside.trim_ascii(),
            cell => cell,
        })
        .collect()
}

impl Columns {
    pub(super) fn from_header(text: &[u8]) -> Option<Self> {
        b",;\t|".iter().find_map(|&separator| {
            let names: Vec<_> =
                cells(text, separator).iter().map(|name| String::from_utf8_lossy(name).to_lowercase()).collect();
            let column = |known: &[&str]| names.iter().position(|name| known.contains(&name.as_str()));
            Some(Self {
                separator,
                value: column(&["value", "data"]).filter(|_| names.len() > 1)?,
                channel: column(&["name", "analyzer name", "direction", "channel"]),
                errors: (0..names.len()).filter(|&index| names[index].contains("error")).collect(),
            })
        })
    }

    pub(super) fn read(&self, text: &[u8], out: &mut Vec<u8>) -> Result<Option<Side>, &'static str> {
        let cells = cells(text, self.separator);
        if cells.iter().all(|cell| cell.is_empty()) {
            return Ok(None);
        }
        let cell = |index: usize| cells.get(index).copied().unwrap_or_default();
        if self.errors.iter().any(|&index| !cell(index).is_empty() && !cell(index).eq_ignore_ascii_case(b"false")) {
            return Err("the analyser marked this byte as an error");
        }
        // The analyser can also export decimal or ASCII, and `30` would be a different byte in each.
        let value = cell(self.value);
        if !value.get(..2).is_some_and(|start| start.eq_ignore_ascii_case(b"0x")) || !hex::read(value, out) {
            return Err("the value is not of the form 0xAA; export the data as hex");
        }
        Ok(self.channel.and_then(|index| prefix::strip(cell(index)).from))
    }
}
