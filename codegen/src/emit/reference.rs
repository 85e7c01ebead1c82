//! The protocol reference, as Markdown.

use super::tokens::markdown;
use crate::model::{Content, Element, Grade, Kind, Message, Note, ShownAs, Spec, Type, hex, spaced_hex};

/// `docs/protocol.md`.
pub fn reference(spec: &Spec) -> String {
    let mut page = Page::default();
    page.raw("# Protocol reference");
    page.raw("<!-- Generated from spec/ by `cargo regenerate`. Do not edit. -->");
    page.raw(
        "Nothing here has been tried on hardware. Each fact has a grade: **manual** (TOPWAY's command manuals), \
        **field** (the vendor's driver or wiki, or real projects) or **assumed**.",
    );
    page.raw(
        "[Framing](#framing) · [Memory map](#memory-map) · [Commands](#commands) · [Events](#events) · [Tables](#tables) · \
        [Modules](#modules) · [Version differences](#version-differences) · [What is assumed](#what-is-assumed)",
    );
    framing(spec, &mut page);
    memory(spec, &mut page);
    for (kind, title) in [(Kind::Command, "Commands"), (Kind::Event, "Events")] {
        messages(spec, kind, title, &mut page);
    }
    tables(spec, &mut page);
    differences(spec, &mut page);
    assumptions(spec, &mut page);
    page.0.join("\n\n") + "\n"
}

/// Blocks of Markdown.
#[derive(Default)]
struct Page(Vec<String>);

impl Page {
    fn raw(&mut self, block: impl Into<String>) {
        self.0.push(block.into());
    }

    fn text(&mut self, text: &str) {
        self.raw(markdown(text));
    }

    fn list(&mut self, items: impl IntoIterator<Item = String>) {
        let items: Vec<_> = items.into_iter().map(|item| format!("- {}", markdown(&item))).collect();
        if !items.is_empty() {
            self.raw(items.join("\n"));
        }
    }

    /// Cells are Markdown already.
    fn table<const N: usize>(&mut self, header: [&str; N], rows: impl IntoIterator<Item = [String; N]>) {
        let line = |cells: [String; N]| format!("| {} |", cells.map(|cell| cell.replace('|', "\\|")).join(" | "));
        let mut lines = vec![line(header.map(str::to_owned)), line(header.map(|_| "---".to_owned()))];
        lines.extend(rows.into_iter().map(line));
        self.raw(lines.join("\n"));
    }
}

fn code(text: impl std::fmt::Display) -> String {
    format!("`{text}`")
}

fn graded(notes: &[Note]) -> impl Iterator<Item = String> {
    notes.iter().map(|note| format!("{} ({})", note.doc, note.grade))
}

fn framing(spec: &Spec, page: &mut Page) {
    let protocol = &spec.protocol;
    page.raw("## Framing");
    page.text(&format!(
        "{} The factory baud rate is {}. ({})",
        protocol.serial.doc, protocol.serial.baud, protocol.serial.grade
    ));
    page.text(&format!("The TCP port is {}. {} ({})", protocol.tcp.port, protocol.tcp.doc, protocol.tcp.grade));
    page.raw("Numbers travel most significant byte first, except the CRC.");
    let rows = protocol.framings.iter().map(|framing| {
        let length = if framing.length { " length(2)" } else { "" };
        let tail = if framing.crc {
            format!("{} crc(2)", spaced_hex(&protocol.tail[..2]))
        } else {
            spaced_hex(&protocol.tail)
        };
        let layout = format!("{:02X}{length} code parameters {tail}", protocol.header);
        [
            code(&framing.name),
            code(layout),
            spec.version(framing.since).to_owned(),
            framing.grade.to_string(),
            markdown(&framing.doc),
        ]
    });
    page.table(["Framing", "Layout", "Since", "Grade", "Description"], rows);
    let crc = &protocol.crc;
    page.text(&format!(
        "The CRC is {}: polynomial {:#06X}, reflected, initial value {:#06X}, final XOR {:#06X}, check value {:#06X}. {} ({})",
        crc.name, crc.polynomial, crc.initial, crc.final_xor, crc.check, crc.doc, crc.grade
    ));
    let acks = protocol.acks.iter().map(|ack| {
        [
            code(ack.name),
            code(spaced_hex(&ack.bytes)),
            code(ack.bytes.escape_ascii()),
            ack.grade.to_string(),
            markdown(&ack.doc),
        ]
    });
    page.table(["Ack", "Bytes", "As text", "Grade", "Meaning"], acks);
    page.list(graded(&protocol.notes));
    let (boot, resync) = (&protocol.boot, spec.resync_commands());
    page.text(&format!("A boot takes {} to {} ms. {} ({})", boot.ms.0, boot.ms.1, boot.doc, boot.grade));
    let marker = &protocol.marker;
    page.text(&format!(
        "To notice a boot, a panel writes {:#06X} to its marker at {:#08X}. {} ({})",
        marker.value, marker.address, marker.doc, marker.grade
    ));
    let resync: Vec<_> = resync.iter().map(|command| code(&command.name)).collect();
    page.raw(format!("The [link](link.md) resynchronises by sending {}.", resync.join(" and ")));
}

fn memory(spec: &Spec, page: &mut Page) {
    page.raw("## Memory map");
    let regions = spec.regions.iter().map(|region| {
        let holds = region.holds.map_or("text".to_owned(), |int| int.name());
        let bounds = format!("{} to {}", hex(region.first), hex(region.last));
        let (size, align) = (region.item_size.to_string(), region.align.to_string());
        [
            code(&region.name),
            markdown(&region.memory),
            bounds,
            holds,
            size,
            align,
            region.grade.to_string(),
            markdown(&region.doc),
        ]
    });
    page.table(["Region", "Space", "Addresses", "Holds", "Item size", "Alignment", "Grade", "Description"], regions);
    page.list(
        spec.regions.iter().flat_map(|region| graded(&region.notes).map(|note| format!("`{}`: {note}", region.name))),
    );
    page.raw("### Timers and registers");
    let named = spec.named_addresses.iter().map(|named| {
        let values = named.values.map(|all| format!(" See [`{0}`](#{0}).", spec.enums[all].name)).unwrap_or_default();
        [code(&named.name), hex(named.address), named.grade.to_string(), markdown(&named.doc) + &values]
    });
    page.table(["Name", "Address", "Grade", "Description"], named);
}

fn messages(spec: &Spec, kind: Kind, title: &str, page: &mut Page) {
    page.raw(format!("## {title}"));
    let index = spec.of_kind(kind).map(|message| {
        [format!("[`{0}`](#{0})", message.name), format!("{:#04X}", message.code), markdown(&message.doc)]
    });
    page.table(["Name", "Code", "Description"], index);
    page.raw("Offsets count from the first byte after the code. Examples use basic framing.");
    for message in spec.of_kind(kind) {
        page.raw(format!("### {}", message.name));
        let repeat = match kind {
            Kind::Command if message.repeatable => " Safe to repeat.",
            Kind::Command => " Not safe to repeat.",
            _ => "",
        };
        page.text(&format!("{} {}{repeat}", message.doc, spec.provenance(message)));
        layout(spec, message, page);
        page.list(graded(&message.notes));
        if let Some(reply) = spec.partner(message) {
            page.raw(format!("**Reply.** {}", markdown(&reply.doc)));
            layout(spec, reply, page);
        }
    }
}

fn layout(spec: &Spec, message: &Message, page: &mut Page) {
    let field_row = |offset: usize, size: String, index: usize| {
        let field = &message.fields[index];
        let mut limits = spec.limits(message, field);
        if let Type::Enum(all) = field.ty {
            limits += &format!(" ([table](#{}))", spec.enums[all].name);
        }
        let unit = field.unit.as_ref().map(|unit| format!(" Unit: {unit}.")).unwrap_or_default();
        [offset.to_string(), size, code(&field.name), limits, markdown(&(field.doc.clone() + &unit))]
    };
    let mut rows = Vec::new();
    for slot in &message.slots {
        let fixed_row = |name: &str, values: String, doc: &str| {
            [slot.offset.to_string(), slot.int.name(), name.to_owned(), values, doc.to_owned()]
        };
        match &slot.content {
            Content::Constant { label, value } => {
                rows.push(fixed_row(label, code(spaced_hex(&value.to_be_bytes()[8 - slot.int.width..])), ""))
            }
            Content::Length => rows.push(fixed_row("length", String::new(), "How many items the next field has.")),
            Content::Field(index) => rows.push(field_row(slot.offset, slot.int.name(), *index)),
            Content::Bits(parts) => rows.extend(parts.iter().map(|part| {
                let high = part.shift + part.mask.count_ones() as u8 - 1;
                let bits =
                    if high == part.shift { format!("bit {high}") } else { format!("bits {high} to {}", part.shift) };
                field_row(slot.offset, bits, part.field)
            })),
        }
    }
    if let Some(field) = message.payload() {
        let size = match field.ty {
            Type::Text { .. } => "text, then NUL".to_owned(),
            Type::Bytes { after_frame: true, .. } => "bytes, after the tail".to_owned(),
            Type::Bytes { .. } => "bytes".to_owned(),
            Type::Array { element: Element::Fixed(int), .. } => format!("{} each", int.name()),
            _ => "the region's type".to_owned(),
        };
        rows.push(field_row(message.fixed_len, size, message.fields.len() - 1));
    }
    if !rows.is_empty() {
        page.table(["Offset", "Type", "Field", "Values", "Description"], rows);
    }
    let from = if message.kind == Kind::Command { "" } else { "--from module " };
    let examples = message.examples.iter().map(|example| {
        format!("$ topway encode {from}{}\n{}", spec.command_line(message, example), spaced_hex(&example.bytes))
    });
    page.raw(format!("```console\n{}\n```", examples.collect::<Vec<_>>().join("\n")));
}

fn tables(spec: &Spec, page: &mut Page) {
    page.raw("## Tables");
    for all in &spec.enums {
        page.raw(format!("### {}", all.name));
        page.text(&format!("{} Since V{} ({}).", all.doc, spec.version(all.since), all.grade));
        let rows = all.values.iter().map(|value| {
            let name = if all.shown_as == ShownAs::Number { all.shown(value) } else { value.name.clone() };
            [value.wire.to_string(), code(name), markdown(&value.doc)]
        });
        page.table(["On the wire", "Value", "Description"], rows);
    }
    page.raw("## Modules");
    page.raw(
        "The Protocol column gives the version of the command manual that comes with the model's data sheet. \
        Later firmware may support a newer version, so the libraries let you choose any version for any model.",
    );
    let rows = spec.modules.iter().map(|module| {
        let resolution = format!("{} × {}", module.resolution.0, module.resolution.1);
        let protocol = format!("{} ({})", spec.version(module.protocol), module.protocol_grade);
        [module.name.clone(), resolution, protocol, markdown(&module.interfaces.join(", ")), markdown(&module.doc)]
    });
    page.table(["Model", "Resolution", "Protocol", "Interfaces", "Description"], rows);
}

fn differences(spec: &Spec, page: &mut Page) {
    page.raw("## Version differences");
    let added = |what: &str, name: &str, since: usize| {
        (since > 0).then(|| format!("The {what} `{name}` needs V{}.", spec.version(since)))
    };
    let mut items: Vec<_> =
        spec.protocol.framings.iter().filter_map(|framing| added("framing", &framing.name, framing.since)).collect();
    for message in spec.messages.iter().filter(|message| message.kind != Kind::Reply) {
        items.extend(added(message.kind.name(), &message.name, message.since));
        for field in &message.fields {
            let Type::Address { narrowed, .. } = &field.ty else { continue };
            items.extend(narrowed.iter().map(|&(version, (min, max))| {
                format!(
                    "In V{}, `{}` accepts `{}` only from {} to {}.",
                    spec.version(version),
                    message.name,
                    field.name,
                    hex(min),
                    hex(max)
                )
            }));
        }
    }
    page.list(items);
}

fn assumptions(spec: &Spec, page: &mut Page) {
    page.raw("## What is assumed");
    let mut facts: Vec<(String, Grade)> =
        spec.protocol.notes.iter().map(|note| (note.doc.clone(), note.grade)).collect();
    let mut about = |name: &str, doc: &str, grade, notes: &[Note]| {
        facts.push((format!("`{name}`: {doc}"), grade));
        facts.extend(notes.iter().map(|note| (format!("`{name}`: {}", note.doc), note.grade)));
    };
    spec.protocol.framings.iter().for_each(|item| about(&item.name, &item.doc, item.grade, &[]));
    spec.regions.iter().for_each(|item| about(&item.name, &item.doc, item.grade, &item.notes));
    spec.named_addresses.iter().for_each(|item| about(&item.name, &item.doc, item.grade, &[]));
    spec.enums.iter().for_each(|item| about(&item.name, &item.doc, item.grade, &[]));
    spec.messages.iter().for_each(|item| about(&item.name, &item.doc, item.grade, &item.notes));
    for module in &spec.modules {
        about(&module.name, &format!("It speaks V{}.", spec.version(module.protocol)), module.protocol_grade, &[]);
    }
    page.list(facts.into_iter().filter(|fact| fact.1 == Grade::Assumed).map(|fact| fact.0));
}
