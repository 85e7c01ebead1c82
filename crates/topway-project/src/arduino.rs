//! A project as an Arduino header, and a first sketch for that header. The project's own text is never written.

use crate::emit::{NOTICE, keys, report_in_words};
use crate::roles::{PanelVariable, Role, marker, panel_variables};
use crate::{Project, screens::Report};
use std::collections::HashSet;
use std::fmt::Write;
use topway::internal::MARKER_ADDRESS;
use topway::{DEFAULT_BAUD, Framing};

/// The sketch's variables get this much RAM, which leaves room on a Mega.
const RAM_FOR_VARIABLES: u32 = 5000;

/// `VP_SET_POINT` gives `SetPoint`. A name that starts with a digit, or could be a macro such as `PI`, keeps its `Vp`.
fn type_name(identifier: &str) -> String {
    let mut name = String::new();
    for word in identifier.split('_').skip(1).filter(|word| !word.is_empty()) {
        let (first, rest) = word.split_at(1);
        match first.as_bytes()[0].is_ascii_digit() {
            true if name.is_empty() => name += word,
            true => name += &format!("_{word}"),
            false => name += &format!("{first}{}", rest.to_ascii_lowercase()),
        }
    }
    let is_safe = name.starts_with(|c: char| c.is_ascii_uppercase()) && name.contains(|c: char| c.is_ascii_lowercase());
    if is_safe && !name.starts_with("Vp") { name } else { format!("Vp{name}") }
}

fn type_of(it: &PanelVariable<'_>) -> String {
    let address = format!("{:#08X}", it.variable.address);
    let editable = |is_editable| if is_editable { "Editable" } else { "" };
    match it.role {
        Role::Number { decimals, is_unsigned, is_editable } => {
            let options = match (decimals, is_unsigned) {
                (0, false) => String::new(),
                (_, false) => format!(", {decimals}"),
                (_, true) => format!(", {decimals}, TOPWAY_UNSIGNED"),
            };
            format!("Topway{}Number<{address}{options}>", editable(is_editable))
        }
        Role::Color => format!("TopwayColor<{address}>"),
        Role::Text { length, is_editable } => format!("Topway{}Text<{address}, {length}>", editable(is_editable)),
        Role::Button => format!("TopwayButton<{address}>"),
        Role::Graph { points } => format!("TopwayGraph<{address}, {points}>"),
    }
}

pub(crate) fn header(project: &Project) -> String {
    let (marker, mut body, mut seen) = (marker(project), String::new(), HashSet::new());
    let framing = project.framing.unwrap_or(Framing::Basic).name().to_uppercase();
    _ = writeln!(body, "constexpr topway_framing FRAMING = TOPWAY_FRAMING_{framing};");
    let mut with_marker = "";
    if marker != MARKER_ADDRESS {
        body += "// The project uses the marker's usual address. Each variable below moves the marker here.\n";
        body += "// If you declare none of them, call `panel.setMarker(ui::MARKER)`.\n";
        _ = writeln!(body, "constexpr uint32_t MARKER = {marker:#08X};");
        with_marker = "::WithMarker<MARKER>";
    }
    body += "\n// Declare the variables that your sketch needs: `ui::Name name(panel);`\n";
    for it in panel_variables(project) {
        let note = if it.is_used { "" } else { "  // on no page" };
        _ = writeln!(body, "using {} = ::{}{with_marker};{note}", type_name(&it.variable.identifier), type_of(&it));
    }
    for page in project.pages.iter().filter(|page| seen.insert(page.id)) {
        _ = writeln!(body, "\nconstexpr uint16_t {} = {};", page.identifier, page.id);
        for (name, id, report) in keys(project, page) {
            _ = writeln!(body, "constexpr uint8_t {name} = {id};  // {}", report_in_words(report));
        }
    }
    format!("// {NOTICE}\n#pragma once\n\n#include <TopwayPanel.h>\n\nnamespace ui {{\n\n{body}\n}}  // namespace ui\n")
}

/// About what the variable takes on an AVR.
fn ram_of(role: Role) -> u32 {
    match role {
        Role::Text { length, .. } => 14 + 2 * u32::from(length),
        Role::Graph { points } => 58 + 2 * u32::from(points),
        _ => 28,
    }
}

/// What `loop` does with a variable. Numbers and texts are assigned, so that the first upload shows that the wiring works.
fn use_of(name: &str, role: Role) -> String {
    match role {
        Role::Number { is_editable: true, .. } | Role::Text { is_editable: true, .. } => {
            format!("if ({name}.wasEdited()) {{\n  }}")
        }
        Role::Button => format!("if ({name}.wasPressed()) {{\n  }}"),
        Role::Number { .. } => format!("{name} = 21;"),
        Role::Color => format!("// {name} = TOPWAY_RGB(255, 0, 0);"),
        Role::Text { .. } => format!("{name} = F(\"Hello\");"),
        Role::Graph { .. } => format!("// {name}.add(analogRead(A0));  // for example, every 100 ms"),
    }
}

/// A handler with a branch for each of the first keys that it can hear of, and the line that registers it.
fn key_handler(project: &Project, name: &str, is_reported: fn(Report) -> bool) -> (String, String) {
    const MOST_BRANCHES: usize = 12;
    let branches = project.pages.iter().flat_map(|page| {
        let reported = keys(project, page).into_iter().filter(|key| is_reported(key.2));
        reported.map(|(key, ..)| format!("  if (page == ui::{} && key == ui::{key}) {{\n  }}\n", page.identifier))
    });
    let mut branches: Vec<_> = branches.take(MOST_BRANCHES + 1).collect();
    if branches.is_empty() {
        return Default::default();
    }
    if let Some(last) = branches.get_mut(MOST_BRANCHES) {
        *last = "  // ui.h has more keys.\n".into();
    }
    let handler = format!("void {name}(uint16_t page, uint8_t key) {{\n{}}}\n\n", branches.concat());
    (handler, format!("  panel.{name}({name});\n"))
}

pub(crate) fn sketch(project: &Project) -> String {
    let (mut declarations, mut uses, mut left_out, mut ram) = (String::new(), String::new(), String::new(), 0);
    for it in panel_variables(project).into_iter().filter(|it| it.is_used) {
        let ty = type_name(&it.variable.identifier);
        // The prefix keeps the name apart from keywords, and from Arduino's own names.
        let name = format!("ui{ty}");
        if ram + ram_of(it.role) > RAM_FOR_VARIABLES {
            _ = writeln!(left_out, "// ui::{ty} {name}(panel);");
            continue;
        }
        ram += ram_of(it.role);
        _ = writeln!(declarations, "ui::{ty} {name}(panel);");
        _ = writeln!(uses, "  {}", use_of(&name, it.role));
    }
    if !left_out.is_empty() {
        declarations +=
            &format!("\n// These do not fit a Mega's RAM too. A shorter TopwayText takes less.\n{left_out}");
    }
    let (on_down, register_down) = key_handler(project, "onKeyDown", |report| report.on_press);
    let (on_release, register_release) = key_handler(project, "onKeyRelease", |report| report.on_release);
    format!(
        "// A first sketch, for you to edit. Make ui.h with `topway project PATH --emit arduino`, and put it beside this file.
#include \"ui.h\"

// If your board has a second UART, write Serial1 in place of each Serial.
TopwayPanel panel(Serial);

// These take about {ram} bytes of RAM on an AVR. Delete those that you do not need.
{declarations}
{on_down}{on_release}void setup() {{
  Serial.begin({DEFAULT_BAUD});
{register_down}{register_release}  panel.begin({DEFAULT_BAUD}, ui::FRAMING);
}}

void loop() {{
{uses}  panel.poll();
}}
"
    )
}
