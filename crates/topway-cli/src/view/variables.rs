//! The variables that a tab lists: the project's, and any other that has been written since the last boot.

use serde_json::{Value, json};
use std::collections::BTreeMap;
use topway::internal::MARKER_ADDRESS;
use topway::{G16Address, Region};
use topway_sim::Screen;
use topway_sim::internal::{ScreenInternals, SimulatorInternals};
use topway_text::variables::{Found, Source};
use topway_text::{Names, decode_text_lossy, printable};

const MAX_ROWS: usize = 2000;
/// As many as one edit can write.
const MAX_POINTS: u32 = 1024;

#[derive(Default)]
pub(super) struct Variables {
    /// Each row, as it was last sent to the tab.
    shown: BTreeMap<u32, Row>,
    /// Whether some were left out.
    pub(super) is_full: bool,
}

#[derive(PartialEq)]
struct Row {
    name: Option<String>,
    constant: Option<String>,
    value: String,
}

impl Variables {
    /// The rows that are new or have changed. A row that has gone has no value.
    pub(super) fn changes(&mut self, screen: &Screen) -> Vec<Value> {
        let (project, mut rows) = (screen.project(), BTreeMap::new());
        let declared = project.variables.iter().map(|it| (it.address, it.length.unwrap_or(1), Some(it)));
        let written =
            screen.module().written_variables(MAX_ROWS + 1).into_iter().map(|(at, length)| (at, length, None));
        self.is_full = false;
        for (address, length, variable) in declared.chain(written) {
            let graph =
                rows.range(..address).next_back().filter(|_| Region::G16.contains(address) && variable.is_none());
            let is_inside_a_graph =
                graph.is_some_and(|(&start, &(points, _))| (address - start) / Region::G16.item_size() < points);
            if rows.len() < MAX_ROWS && !is_inside_a_graph {
                rows.entry(address).or_insert((length, variable));
            }
            self.is_full |= !is_inside_a_graph && !rows.contains_key(&address);
        }
        let gone = self.shown.keys().filter(|address| !rows.contains_key(address));
        let mut changes: Vec<_> = gone.map(|address| json!({"address": address, "value": null})).collect();
        self.shown.retain(|address, _| rows.contains_key(address));
        for (address, (length, variable)) in rows {
            let Some(value) = read(screen, address, length) else { continue };
            let name = variable.and_then(|it| it.name.as_ref()).map(|name| printable(&format!("{name:.300}")));
            let is_marker = address == MARKER_ADDRESS && variable.is_none();
            let name = name.or_else(|| is_marker.then(|| "(panel's marker)".into()));
            let row = Row { name, constant: variable.map(|it| it.identifier.clone()), value };
            if self.shown.get(&address) == Some(&row) {
                continue;
            }
            changes.push(json!({
                "address": address,
                "name": row.name,
                "constant": row.constant,
                "region": Region::of(address).map(Region::name),
                "isSystem": is_marker || Names::is_system(address),
                "value": row.value,
            }));
            self.shown.insert(address, row);
        }
        changes
    }
}

/// The value as text, because a JavaScript number cannot hold every 64-bit integer.
fn read(screen: &Screen, address: u32, length: u32) -> Option<String> {
    if let Ok(start) = G16Address::new(address) {
        let points = screen.module().get_graph(start, length.min(MAX_POINTS) as usize);
        // The spaces let a line break between two points, and not inside one.
        return Some(points.iter().map(i16::to_string).collect::<Vec<_>>().join(", "));
    }
    Some(match screen.module().peek(Source::new(address).ok()?) {
        Found::Number(number) => number.to_string(),
        Found::Text(bytes) => escaped(&decode_text_lossy(screen.module().panel().codepage, &bytes)),
    })
}

/// A field cannot show control characters, and an edit would lose them.
fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' | '\r' | '\n' | '\t' => c.escape_default().to_string(),
        _ if c.is_ascii_control() => format!("\\x{:02X}", c as u8),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

pub(super) fn unescaped(text: &str) -> Result<String, &'static str> {
    const WRONG: &str = r"write a backslash as \\; the other escapes are \r, \n, \t, and \x01 to \x7F";
    let (mut plain, mut rest) = (String::new(), text.chars());
    while let Some(c) = rest.next() {
        plain.push(match (c == '\\').then(|| rest.next()) {
            None => c,
            Some(Some('\\')) => '\\',
            Some(Some('r')) => '\r',
            Some(Some('n')) => '\n',
            Some(Some('t')) => '\t',
            Some(Some('x')) => {
                let mut digit = || rest.next().and_then(|digit| digit.to_digit(16)).ok_or(WRONG);
                char::from_u32(16 * digit()? + digit()?).filter(char::is_ascii).ok_or(WRONG)?
            }
            Some(_) => return Err(WRONG),
        });
    }
    Ok(plain)
}
