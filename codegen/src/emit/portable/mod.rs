//! The generated half of the plain C99 library, and of its Arduino class.

mod arduino;
mod commands;
mod draft;
mod messages;
mod spec_header;
mod statuses;
mod syntax;

use crate::model::Spec;

/// Each file's path in `bindings/portable`, and its text. The header `topway.h` is cbindgen's.
pub fn portable(spec: &Spec) -> Vec<(&'static str, String)> {
    vec![
        ("src/topway_spec.h", spec_header::file(spec)),
        ("src/topway_addresses.c", draft::addresses(spec)),
        ("src/topway_encoders.c", commands::encoders(spec)),
        ("src/topway_commands.c", commands::requests(spec)),
        ("src/topway_messages.c", messages::file(spec)),
        ("src/topway_statuses.c", statuses::file(spec)),
        ("src/TopwayCommands.h", arduino::class(spec)),
        ("src/TopwayPanelCommands.h", arduino::queue(spec)),
        ("keywords.txt", arduino::keywords(spec)),
    ]
}
