//! The facts of the spec that the hand-written C needs.

use super::syntax::{banner, wrapped};
use super::{draft, messages};
use crate::emit::declarations::{FROM_HOST, c_name, constant};
use crate::lower::{self, Check};
use crate::model::{Content, Kind, Message, ShownAs, Spec};

const DECLARATIONS: &str = "
#define TOPWAY_NO_WIDTH 0xFF
#define TOPWAY_NOT_ON_THE_WIRE 0x100

/* The length of a module's parameters. For a code that no message has, it is more than TOPWAY_MAX_PARAMS. */
unsigned topway_params_length(uint8_t code, topway_params *params);
bool topway_is_event(uint8_t code);
/* The size in bytes of the variable at this address: 0 for a string, or TOPWAY_NO_WIDTH. */
uint8_t topway_width_of(uint32_t address);
/* Each returns the message's id. The parameters must be those of a valid frame. */
unsigned topway_parse_reply(uint8_t code, const uint8_t *params, unsigned length, topway_fields *fields);
unsigned topway_parse_event(uint8_t code, const uint8_t *params, unsigned length, topway_fields *fields);
/* A bit for the version, or 0 if it is unknown or lacks the framing. */
uint8_t topway_version_bit(topway_protocol protocol, uint8_t framing);

";

pub(super) fn file(spec: &Spec) -> String {
    let about = "Facts of the protocol, and the generated functions that the library calls. Internal to the library.";
    let constants: String =
        constants(spec).iter().map(|(name, value)| format!("#define {} {value}\n", constant(name))).collect();
    let refusal =
        format!("#define TOPWAY_REFUSAL(code, position) ((unsigned)(code) << 8 | 0x{FROM_HOST:02X} | (position))\n");
    let declare = |(opening, parameters): (String, &[String])| wrapped(&opening, parameters, ";\n");
    let mut functions = String::new();
    for space in &spec.spaces {
        let (opening, parameters) = draft::address_signature(&space.name);
        functions += &declare((opening, &parameters));
    }
    for all in spec.enums.iter().filter(|all| all.shown_as == ShownAs::Number) {
        let (opening, parameters) = draft::wire_signature(&all.name);
        functions += &declare((opening, &parameters));
    }
    for reply in spec.of_kind(Kind::Reply).filter(|reply| messages::has_shared_parser(spec, reply)) {
        let (opening, parameters) = messages::parser_signature(reply);
        functions += &declare((opening, &parameters));
    }
    let guard = "#ifndef TOPWAY_SPEC_H\n#define TOPWAY_SPEC_H\n\n";
    format!("{}{guard}{constants}{refusal}{DECLARATIONS}{functions}\n#endif\n", banner(about))
}

fn constants(spec: &Spec) -> Vec<(String, String)> {
    let protocol = &spec.protocol;
    let pair = |bytes: &[u8]| format!("0x{:02X}{:02X}u", bytes[0], bytes[1]);
    let word = |word: u16| format!("0x{word:04X}u");
    let most_params = spec.messages.iter().map(Message::max_params).max().unwrap_or(0);
    let mut all = vec![
        ("header", format!("0x{:02X}", protocol.header)),
        ("tail_start", pair(&protocol.tail)),
        ("tail_end", pair(&protocol.tail[2..])),
        ("ack", pair(&protocol.acks[0].bytes)),
        ("nak", pair(&protocol.acks[1].bytes)),
        ("crc_reversed_polynomial", word(protocol.crc.polynomial.reverse_bits())),
        ("crc_initial", word(protocol.crc.initial.reverse_bits())),
        ("crc_final_xor", word(protocol.crc.final_xor)),
        ("max_overhead", format!("{}u", spec.max_overhead())),
        ("max_params", format!("{most_params}u")),
        ("max_raw_params", format!("{}u", usize::from(u16::MAX) - 1 - protocol.tail.len())),
        ("newest_version_bit", format!("0x{:02X}", 1_u32 << (protocol.versions.len() - 1))),
        ("shortest_boot_ms", format!("{}u", protocol.boot.ms.0.min(u16::MAX.into()))),
        ("longest_boot_ms", format!("{}UL", protocol.boot.ms.1)),
        ("marker_address", format!("{:#08X}UL", protocol.marker.address)),
        ("marker_value", word(protocol.marker.value.get() as u16)),
    ];
    let resyncs = spec.resync_commands().into_iter().map(|command| constant(&format!("{}_code", command.name)));
    all.extend(["first_resync_code", "second_resync_code"].into_iter().zip(resyncs));
    let mut all: Vec<_> = all.into_iter().map(|(name, value)| (name.to_owned(), value)).collect();
    for message in spec.of_kind(Kind::Command) {
        all.extend(message.max_count().map(|(_, most)| (format!("{}_max_count", message.name), format!("{most}u"))));
    }
    all.extend(spec.messages.iter().flat_map(layout));
    all
}

/// The length of a message's fixed part, and where a module's fields are in it or how large a host's fields may be.
fn layout(message: &Message) -> Vec<(String, String)> {
    let name = c_name(message);
    let fields = message.slots.iter().filter_map(|slot| {
        let Content::Field(index) = slot.content else { return None };
        let field = &message.fields[index].name;
        if message.kind != Kind::Command {
            return Some((format!("{name}_{field}_at"), slot.offset.to_string()));
        }
        lower::checks(message, index).iter().find_map(|check| match check {
            Check::Range([(0, most)]) => Some((format!("{name}_{field}_max"), format!("{most}u"))),
            _ => None,
        })
    });
    let fixed = (message.fixed_len > 0).then(|| (format!("{name}_fixed_len"), message.fixed_len.to_string()));
    fixed.into_iter().chain(fields).collect()
}
