//! `topway describe`, and the help that comes from the spec.

use crate::failure::{Failure, Outcome};
use crate::terminal;
use topway_text::{FieldKind, Kind, MESSAGES, MessageInfo, RAW, Side, suggestion};

pub(crate) const SYNTAX: &str = "Numbers are decimal or 0x hex. Lists are values=1,2,3. Data is data=0102ff or data=@FILE.\n\
    `topway describe NAME` shows a message's fields.";

fn all() -> impl Iterator<Item = &'static MessageInfo> + Clone {
    MESSAGES.iter().chain([&RAW])
}

pub(crate) fn run(name: Option<&str>) -> Outcome {
    let Some(name) = name else { return terminal::line(listing(&Side::BOTH)) };
    let found: Vec<_> = all().filter(|info| info.name.eq_ignore_ascii_case(name)).map(details).collect();
    if found.is_empty() {
        let hint = suggestion(name, all().map(|info| info.name));
        return Err(Failure::Usage(format!("no message is named `{name}`{hint}")));
    }
    terminal::line(found.join("\n\n"))
}

/// What these sides send, one message a line.
pub(crate) fn listing(sides: &[Side]) -> String {
    let sections =
        [(Kind::Command, "Commands"), (Kind::Reply, "Replies"), (Kind::Event, "Events"), (Kind::Ack, "Acks")];
    let mut text = String::new();
    for (kind, title) in sections.into_iter().filter(|(kind, _)| sides.contains(&kind.side())) {
        text += &format!("{title}, from the {}:\n", kind.side().name());
        for info in all().filter(|info| info.kind == kind) {
            let code = info.code.map(|code| format!("{code:#04X}")).unwrap_or_default();
            text += &format!("  {:<20}{code:<6}{}\n", info.name, info.doc);
        }
        text += "\n";
    }
    text + SYNTAX
}

fn details(info: &MessageInfo) -> String {
    let code = info.code.map(|code| format!(", code {code:#04X}")).unwrap_or_default();
    let side = info.kind.side().name();
    let mut lines = vec![
        format!("{}: {} from the {side}{code}, since V{} ({})", info.name, info.kind.name(), info.since, info.grade),
        format!("  {}", info.doc),
    ];
    lines.extend(info.notes.iter().map(|note| format!("  {note}")));
    lines.push(String::new());
    let width = info.fields.iter().map(|field| field.name.len()).max().unwrap_or(0);
    for field in info.fields {
        let unit = if field.unit.is_empty() { String::new() } else { format!("; unit: {}", field.unit) };
        lines.push(format!("  {:width$}  {}", field.name, field.doc));
        lines.push(format!("  {:width$}  {}{unit}", "", field.limits));
        if let FieldKind::Enum(choices) = field.kind {
            let numbered = choices.iter().filter(|choice| choice.number == Some(choice.wire.into()));
            lines.extend(numbered.map(|choice| format!("  {:width$}    {:>2} {}", "", choice.wire, choice.name)));
        }
    }
    if !info.fields.is_empty() {
        lines.push(String::new());
    }
    let from = if info.kind == Kind::Command { "" } else { "--from module " };
    lines.push(format!("  $ topway encode {from}{}\n  {}", info.example.0, info.example.1));
    lines.join("\n")
}
