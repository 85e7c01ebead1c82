//! Runs a panel against the virtual module, on a simulated clock.

mod bench;
mod portable;
mod rust;

pub use bench::{Bench, Damage, Wiring};
pub use portable::Portable;
pub use rust::Rust;

use topway::Framing;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number { editable: bool, unsigned: bool, decimals: u8 },
    Text { editable: bool, length: u8 },
    Button,
    Graph(u16),
}

pub const SHOWN: Kind = Kind::Number { editable: false, unsigned: false, decimals: 0 };
pub const EDITABLE: Kind = Kind::Number { editable: true, unsigned: false, decimals: 0 };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notice {
    KeyDown(u16, u8),
    KeyRelease(u16, u8),
    Started,
}

/// The host's end of the line.
pub trait Endpoint {
    fn receive(&mut self, bytes: &[u8]) -> Vec<Notice>;
    fn send(&mut self, now_ms: u32, out: &mut [u8]) -> usize;
}

/// What the scenarios need of a panel. A variable is named by its address.
pub trait Subject: Endpoint {
    fn new(baud: u32, framing: Framing) -> Self;
    /// Returns whether the panel accepts the variable.
    fn add(&mut self, address: u32, kind: Kind) -> bool;
    /// For a graph, this adds a point.
    fn set(&mut self, address: u32, value: i64);
    fn set_double(&mut self, address: u32, value: f64);
    fn set_text(&mut self, address: u32, text: &[u8]);
    fn get(&mut self, address: u32) -> i64;
    fn get_double(&mut self, address: u32) -> f64;
    fn text(&mut self, address: u32) -> Vec<u8>;
    fn was_edited(&mut self, address: u32) -> bool;
    fn take_press(&mut self, address: u32) -> i64;
    /// Returns whether there was room for the command.
    fn beep(&mut self, loops: u8) -> bool;
    fn show_page(&mut self, page: u16);
    fn page(&mut self) -> u16;
    fn is_online(&mut self) -> bool;
    fn has_read_edits(&mut self) -> bool;
}
