//! The TOPWAY Smart LCD serial protocol, as the YAML that `topway-codegen` reads.

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../", $name)))),*]
    };
}

/// Each file of the spec, as its name and its text.
pub const FILES: &[(&str, &str)] = files![
    "protocol.yaml",
    "memory.yaml",
    "enums.yaml",
    "modules.yaml",
    "commands-system.yaml",
    "commands-display.yaml",
    "commands-variables.yaml",
    "events.yaml",
];
