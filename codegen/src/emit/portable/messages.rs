//! What a module sends: how long each message is, and its fields.

use super::syntax::{function, source, when};
use crate::emit::declarations::{c_name, constant, fields_type, id_name, output};
use crate::model::{Content, Kind, Message, Region, Spec, Type};

pub(super) fn plus(offset: usize) -> String {
    if offset == 0 { String::new() } else { format!(" + {offset}") }
}

fn code(message: &Message) -> String {
    constant(&format!("{}_code", c_name(message)))
}

fn strings<const N: usize>(texts: [&str; N]) -> [String; N] {
    texts.map(str::to_owned)
}

pub(super) fn file(spec: &Spec) -> String {
    let parsers: String =
        spec.sent_by(false).filter(|message| !message.fields.is_empty()).map(|it| parser(spec, it)).collect();
    let parts = [
        lengths(spec),
        kinds(spec),
        widths(spec),
        parsers,
        dispatch(spec, Kind::Reply),
        dispatch(spec, Kind::Event),
        versions(spec),
    ];
    source("What a module sends: how long each message is, and its fields.", &parts.concat())
}

/// Cases that do the same are put together.
fn switch(cases: impl Iterator<Item = (String, Vec<String>)>, default: &str) -> String {
    let mut groups: Vec<(Vec<String>, Vec<String>)> = Vec::new();
    for (label, body) in cases {
        match groups.iter_mut().find(|group| group.1 == body) {
            Some(group) => group.0.push(label),
            None => groups.push((vec![label], body)),
        }
    }
    let mut text = "switch (code) {\n".to_owned();
    for (labels, body) in groups {
        text.extend(labels.iter().map(|label| format!("    case {label}:\n")));
        text.extend(body.iter().map(|statement| format!("        {statement}\n")));
    }
    format!("{text}    default:\n        {default}\n    }}")
}

fn lengths(spec: &Spec) -> String {
    let length = |message: &Message| match (message.payload().map(|field| &field.ty), message.fixed_len) {
        (None, fixed) => fixed.to_string(),
        (Some(Type::Text { .. }), fixed) => format!("topway_params_text(params, {fixed})"),
        (Some(Type::Variable { .. }), fixed) => format!("topway_params_variable(params, {fixed})"),
        (Some(ty), fixed) => match message.length_slot() {
            Some(slot) => {
                format!("topway_params_counted(params, {fixed}, {}, {})", slot.int.width, ty.width_from().is_some())
            }
            None => format!("topway_params_requested(params, {fixed})"),
        },
    };
    let cases = spec.sent_by(false).map(|message| (code(message), vec![format!("return {};", length(message))]));
    let body = switch(cases, "return TOPWAY_MAX_PARAMS + 1;");
    function("unsigned topway_params_length", &strings(["uint8_t code", "topway_params *params"]), &[body])
}

fn kinds(spec: &Spec) -> String {
    let events: Vec<_> = spec.of_kind(Kind::Event).map(|event| format!("code == {}", code(event))).collect();
    let is_event = if events.is_empty() { "(void)code, false".to_owned() } else { events.join(" ||\n           ") };
    function("bool topway_is_event", &strings(["uint8_t code"]), &[format!("return {is_event};")])
}

fn widths(spec: &Spec) -> String {
    let (bits, pages) = spec.width_pages();
    let mut regions: Vec<_> = pages.into_iter().flatten().collect();
    regions.dedup_by_key(|region| region.first);
    let case = |region: &&Region| {
        let [first, last] = ["first", "last"].map(|end| constant(&format!("{}_{end}", region.name)));
        let from = if region.first == 0 { String::new() } else { format!("page >= {first} >> {bits} && ") };
        when(&format!("{from}page <= {last} >> {bits}"), &format!("return {};", region.value_width()))
    };
    // A narrow number is compared with less code.
    let page = format!("const uint{0}_t page = (uint{0}_t)(address >> {bits});", if bits < 16 { 32 } else { 16 });
    let cases = regions.iter().map(case).chain(strings(["return TOPWAY_NO_WIDTH;"]));
    let body: Vec<_> = [page].into_iter().chain(cases).collect();
    function("uint8_t topway_width_of", &strings(["uint32_t address"]), &body)
}

/// Whether a blocking call hands over this reply's whole struct, and so needs its parser.
pub(super) fn has_shared_parser(spec: &Spec, message: &Message) -> bool {
    spec.partner(message).and_then(|request| output(spec, request)).is_some_and(|output| output.field.is_none())
}

pub(super) fn parser_signature(message: &Message) -> (String, [String; 3]) {
    let fields = format!("{} *fields", fields_type(message));
    (format!("void topway_parse_{}", c_name(message)), strings(["const uint8_t *params", "unsigned length", &fields]))
}

fn parser(spec: &Spec, message: &Message) -> String {
    let mut body = Vec::new();
    for slot in &message.slots {
        if let Content::Field(index) = slot.content {
            let (name, at) = (&message.fields[index].name, plus(slot.offset));
            body.push(match slot.int.width {
                1 => format!("fields->{name} = params[{}];", slot.offset),
                width => format!("topway_frame_number(&fields->{name}, params{at}, {width});"),
            });
        }
    }
    let start = format!("params{}", plus(message.fixed_len));
    let rest = |less: usize| {
        if message.fixed_len + less == 0 {
            "length".to_owned()
        } else {
            format!("length - {}", message.fixed_len + less)
        }
    };
    match message.payload().map(|field| (&field.ty, &field.name)) {
        None => body.push("(void)length;".to_owned()),
        Some((Type::Text { .. }, name)) => body.extend([
            format!("fields->{name} = (const char *){start};"),
            format!("fields->{name}_length = {};", rest(1)),
        ]),
        Some((Type::Bytes { .. }, name)) => {
            body.extend([format!("fields->{name} = {start};"), format!("fields->{name}_length = {};", rest(0))]);
        }
        Some((Type::Array { .. }, name)) => body.extend([
            format!("fields->{name}.bytes = {start};"),
            format!("fields->{name}.value_size = topway_width_at(params);"),
            format!("fields->{name}.count = ({}) / fields->{name}.value_size;", rest(0)),
        ]),
        Some((_, name)) => {
            body.insert(0, "const uint8_t width = topway_width_at(params);".to_owned());
            body.extend([
                format!("topway_frame_widen(&fields->{name}, {start}, width);"),
                format!("fields->text = width == 0 ? (const char *){start} : NULL;"),
                format!("fields->text_length = width == 0 ? {} : 0;", rest(1)),
            ]);
        }
    }
    let (opening, parameters) = parser_signature(message);
    function(&format!("{}{opening}", if has_shared_parser(spec, message) { "" } else { "static " }), &parameters, &body)
}

fn dispatch(spec: &Spec, kind: Kind) -> String {
    let case = |message: &Message| {
        let parse = format!("topway_parse_{0}(params, length, &fields->{0});", c_name(message));
        let id = format!("return {};", constant(&id_name(message)));
        (code(message), Some(parse).filter(|_| !message.fields.is_empty()).into_iter().chain([id]).collect())
    };
    let parameters = strings(["uint8_t code", "const uint8_t *params", "unsigned length", "topway_fields *fields"]);
    let body = switch(spec.of_kind(kind).map(case), "return TOPWAY_ITEM_UNKNOWN;");
    function(&format!("unsigned topway_parse_{}", kind.name()), &parameters, &[body])
}

fn versions(spec: &Spec) -> String {
    let protocol = &spec.protocol;
    let mut body = Vec::new();
    for (index, version) in protocol.versions.iter().enumerate() {
        let name = constant(&format!("protocol_{}", version.name));
        let default = if index + 1 == protocol.versions.len() { " || protocol == 0" } else { "" };
        let lacked = protocol.framings.iter().filter(|framing| framing.since > index);
        let lacked: String = lacked
            .map(|framing| format!(" && framing != {}", constant(&format!("framing_{}", framing.name))))
            .collect();
        body.push(when(&format!("protocol == {name}{default}{lacked}"), &format!("return 0x{:02X};", 1_u32 << index)));
    }
    body.extend(strings(["(void)framing;", "return 0;"]));
    function("uint8_t topway_version_bit", &strings(["topway_protocol protocol", "uint8_t framing"]), &body)
}
