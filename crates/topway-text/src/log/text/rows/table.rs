//! Bytes in columns, such as a logic analyser's CSV export.

use super::{marks, plain};
use crate::log::text::row::{Row, Source, text_of};

pub(super) struct Columns {
    separator: u8,
    count: usize,
    /// The columns with bytes. If there is one for each direction, each comes with its name.
    values: Vec<(usize, String)>,
    time: Option<usize>,
    /// Each may name the sender, or the channel.
    channels: Vec<usize>,
    errors: Vec<usize>,
}

fn cells(text: &[u8], separator: u8) -> Vec<&[u8]> {
    let mut quoted = false;
    let split = text.split(move |&byte| {
        quoted ^= byte == b'"';
        byte == separator && !quoted
    });
    split
        .map(<[u8]>::trim_ascii)
        .map(|cell| if let [b'"', it @ .., b'"'] = cell { it.trim_ascii() } else { cell })
        .collect()
}

impl Columns {
    pub(super) fn from_header(text: &[u8]) -> Option<Self> {
        b",;\t|".iter().filter(|it| text.contains(it)).find_map(|&separator| Self::with_separator(text, separator))
    }

    fn with_separator(header: &[u8], separator: u8) -> Option<Self> {
        let names: Vec<_> =
            cells(header, separator).iter().map(|it| String::from_utf8_lossy(it).to_lowercase()).collect();
        let named = |wanted: &[&str]| (0..names.len()).filter(|&it| wanted.contains(&&*names[it])).collect::<Vec<_>>();
        let with = |part| (0..names.len()).filter(|&it| names[it].contains(part)).collect::<Vec<_>>();
        // The surest names come first: `bytes` may be a count, and `data` may be text beside the hex.
        let value = ["hex", "payload", "value", "data", "bytes"].iter().find_map(|name| named(&[name]).pop());
        let values = match (value, &named(&["tx", "txd", "rx", "rxd"])[..]) {
            (Some(index), _) => vec![(index, String::new())],
            (None, both @ [_, _]) => both.iter().map(|&it| (it, names[it].clone())).collect(),
            _ => return None,
        };
        let channels = named(&["name", "analyzer name", "direction", "dir", "channel", "port", "source", "type"]);
        let (time, errors) = (with("time").first().copied(), with("error"));
        // `data` is also the type of a row.
        let is_header = names.iter().all(|name| !name.starts_with(|c: char| c.is_ascii_digit()));
        is_header.then_some(Self { separator, count: names.len(), values, time, channels, errors })
    }

    /// `None` if the line is not a part of this table.
    pub(super) fn read(&self, number: u64, text: &[u8]) -> Option<Vec<Row>> {
        let (cells, is_rule) = (cells(text, self.separator), text.iter().all(|byte| b"-=+|: \t".contains(byte)));
        if !is_rule && (cells.len() <= self.values[0].0.max(1) || cells.len() > self.count) {
            return None;
        }
        if is_rule || Self::from_header(text).is_some() {
            return Some(Vec::new());
        }
        let cell = |index: &usize| cells.get(*index).copied().unwrap_or_default();
        let is_error = |cell: &[u8]| !cell.is_empty() && !cell.eq_ignore_ascii_case(b"false") && cell != b"0";
        let row = |(index, name): &(usize, String)| {
            let row = plain::rows(number, cell(index)).swap_remove(0);
            let problem = match row.has_data() {
                _ if self.errors.iter().map(cell).any(is_error) => Some("the analyser marked this byte as an error"),
                false if !row.text.is_empty() => Some("the value is not a number; export the data as hex"),
                _ => row.problem,
            };
            let channel = [self.channels.iter().map(cell).collect(), vec![name.as_bytes()]].concat().join(&b' ');
            let (mark, label) = (marks::find(channel.trim_ascii(), b""), text_of(channel.trim_ascii()));
            let time = self.time.as_ref().map(cell).map(text_of);
            Row { time, mark, label, source: Source::default(), problem, is_clear: true, may_be_comment: false, ..row }
        };
        Some(self.values.iter().filter(|(index, name)| name.is_empty() || !cell(index).is_empty()).map(row).collect())
    }
}
