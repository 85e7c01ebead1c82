//! The Arduino classes' method for each command, and their handler for each event.

use super::syntax::{banner, c_type, declaration, wrapped};
use crate::emit::declarations::{CType, Parameter, comment_text, constant, id_name, inputs, output};
use crate::model::{Kind, Message, Spec};
use heck::{ToLowerCamelCase, ToUpperCamelCase};

/// The hand-written names, which the Arduino IDE highlights.
const TYPES: &str = "TopwayButton TopwayColor TopwayEditableFloat TopwayEditableNumber TopwayEditableText TopwayFloat \
    TopwayGraph TopwayLCD TopwayLCDWith TopwayNumber TopwayPanel TopwayQueue TopwayResult TopwayRows TopwayText";
const METHODS: &str = "add begin get hasReadEdits hasValue isOnline link lostEvents onBaudChange onReply onStart page \
    poll raw reason set setBitmapFromFlash setMarker setRaw showPage status take wasEdited wasPressed";

fn method_name(command: &Message) -> String {
    command.name.to_lower_camel_case()
}

fn handler_name(event: &Message) -> String {
    format!("on{}", event.name.to_upper_camel_case())
}

pub(super) fn keywords(spec: &Spec) -> String {
    let methods = METHODS.split(' ').map(str::to_owned).chain(spec.of_kind(Kind::Command).map(method_name));
    let methods = methods.chain(spec.of_kind(Kind::Event).map(handler_name)).map(|name| format!("{name}\tKEYWORD2\n"));
    let types = TYPES.split(' ').map(|name| format!("{name}\tKEYWORD1\n"));
    format!(
        "# Generated from the spec by `cargo regenerate`. Do not edit.\n{}{}",
        types.collect::<String>(),
        methods.collect::<String>()
    )
}

pub(super) fn class(spec: &Spec) -> String {
    let methods: String = spec.of_kind(Kind::Command).map(|command| method(spec, command)).collect();
    let (mut setters, mut cases, mut members) = (String::new(), String::new(), String::new());
    for event in spec.of_kind(Kind::Event) {
        let (name, parameters) = (handler_name(event), inputs(spec, event));
        let declarations = parameters.iter().map(declaration).collect::<Vec<_>>().join(", ");
        let arguments: Vec<_> = parameters.iter().map(|it| format!("fields.{}.{}", event.name, it.name)).collect();
        setters += &format!(
            "\n    /** {} */\n    void {name}(void (*handler)({declarations})) {{ {name}_ = handler; }}\n",
            comment_text(&event.doc)
        );
        cases += &format!(
            "        if (id == {} && {name}_ != nullptr) {{\n            {name}_({});\n        }}\n",
            constant(&id_name(event)),
            arguments.join(", ")
        );
        members += &format!("    void (*{name}_)({declarations}) = nullptr;\n");
    }
    format!(
        "{}#ifndef TOPWAY_COMMANDS_H
#define TOPWAY_COMMANDS_H

#include \"TopwayResult.h\"

/** Each method blocks until the module has answered. topway.h gives the limits of every argument. */
class TopwayCommands {{
public:{methods}{setters}
protected:
    void callHandler(unsigned id, const topway_fields &fields) const {{
{cases}    }}

    topway_link link_ = {{}};

private:
{members}}};

#endif
",
        banner("A method for each command, and a handler for each event. Include TopwayLCD.h.")
    )
}

/// An output that is one value is passed by reference.
fn method(spec: &Spec, command: &Message) -> String {
    let mut parameters: Vec<_> = inputs(spec, command).iter().map(|it| (declaration(it), it.name.clone())).collect();
    if let Some(output) = output(spec, command) {
        let is_one_value = output.field.is_none_or(|field| field.ty.length().is_none());
        parameters.extend(output.parameters.iter().map(|parameter @ Parameter { name, ty, .. }| match ty {
            CType::Pointer(to) if is_one_value => (format!("{}&{name}", c_type(to)), format!("&{name}")),
            _ => (declaration(parameter), name.clone()),
        }));
    }
    let (declarations, mut arguments): (Vec<_>, Vec<_>) = parameters.into_iter().unzip();
    arguments.insert(0, "&link_".to_owned());
    format!(
        "\n    /** {} */\n{}\n{}\n    }}\n",
        comment_text(&command.doc),
        wrapped(&format!("    TopwayResult {}", method_name(command)), &declarations, " {"),
        wrapped(&format!("        return topway_{}", command.name), &arguments, ";"),
    )
}

/// A bitmap is far longer than a queue takes. Nothing matches a reply to its request, so the reply to a read with
/// parameters could be that of another read, or the request's own echo.
fn suits_a_queue(command: &Message) -> bool {
    !command.is_upload() && (command.partner.is_none() || command.fields.is_empty())
}

pub(super) fn queue(spec: &Spec) -> String {
    let commands = spec.of_kind(Kind::Command).filter(|command| suits_a_queue(command));
    let methods: String = commands.map(|command| queue_method(spec, command)).collect();
    format!(
        "{}#ifndef TOPWAY_ARDUINO_PANEL_COMMANDS_H
#define TOPWAY_ARDUINO_PANEL_COMMANDS_H

#include \"TopwayPanelQueue.h\"

/** Each method checks its arguments, queues the command and returns at once. topway.h gives the arguments' limits. */
class TopwayQueueCommands : public TopwayQueueBase {{
public:{methods}
protected:
    TopwayQueueCommands(TopwayPanel &panel, uint8_t *memory, uint16_t size) : TopwayQueueBase(panel, memory, size) {{}}
}};

#endif
",
        banner("The methods of TopwayQueue. Include TopwayPanel.h.")
    )
}

fn queue_method(spec: &Spec, command: &Message) -> String {
    let fields = inputs(spec, command);
    let declarations: Vec<_> = fields.iter().map(declaration).collect();
    let framing = constant(&format!("framing_{}", spec.protocol.framings[0].name));
    let output = ["frame.bytes", "sizeof frame.bytes", "&frame.length"].map(str::to_owned);
    let arguments: Vec<_> = [framing].into_iter().chain(fields.into_iter().map(|it| it.name)).chain(output).collect();
    format!(
        "\n    /** {} */\n{}\n        Frame<{}> frame;\n{}\n    }}\n",
        comment_text(&command.doc),
        wrapped(&format!("    TopwayResult {}", method_name(command)), &declarations, " {"),
        constant(&format!("{}_max_len", command.name)),
        wrapped(&format!("        return addIfValid(topway_encode_{}", command.name), &arguments, ", frame);"),
    )
}
