//! The tests that span crates, as one binary so that they link once.

mod api;
mod bp1;
mod codepages;
mod conversation;
mod framing;
mod helpers;
mod host_panel;
mod link;
mod logs;
mod near_misses;
mod planner;
mod ports;
mod recovery;
mod screens;
mod serde_support;
mod shadow;
mod shells;
mod sim_effects;
mod sim_line;
mod single_source;
mod traces;
mod vectors;
mod window;
mod wiring;

mod messages {
    include!(concat!(env!("OUT_DIR"), "/generated.rs"));
}
