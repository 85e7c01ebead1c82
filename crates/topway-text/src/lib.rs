//! TOPWAY messages as text: the `field=value` syntax, the JSON form, code pages and serial logs.
//!
//! The command line, the virtual module and the Python package share this crate.
//! It is internal: its API may change in any release.

mod catalog;
mod codepage;
#[cfg(feature = "serial")]
pub mod connection;
mod conversation;
mod exchanges;
pub mod frames;
mod hex;
mod input;
#[cfg(feature = "logs")]
pub mod log;
mod names;
mod near_miss;
mod output;
mod reader;
mod refusal;
pub mod variables;

pub use catalog::{
    Choice, Content, Datum, FieldInfo, FieldKind, Kind, MESSAGES, Message, MessageInfo, RAW, Side, Width,
};
pub use codepage::{decode_text, decode_text_lossy, encode_text, parse_codepage};
pub use conversation::Conversation;
pub use exchanges::{Awaited, Exchanges};
pub use input::{Assignment, Draft, Input, parse_integer, split_words};
pub use names::Names;
pub use near_miss::{Gatherer, NearMiss, counted};
pub use output::{Shown, json_string, printable, shown, spaced_hex};
pub use reader::{Junk, JunkKind, Reader, Record, Sink};
pub use refusal::{Refusal, suggestion};

/// How text and names are read and shown.
#[derive(Clone, Debug, Default)]
pub struct Style {
    /// The module's code page. Without one, text is ASCII.
    pub codepage: Option<topway::Codepage>,
    /// The names in the user's project.
    pub names: Names,
}
