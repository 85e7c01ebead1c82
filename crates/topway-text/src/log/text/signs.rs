//! What makes bytes look like traffic, even if they are no whole message.

use crate::frames::TAIL_START;
use regex::bytes::Regex;
use std::sync::LazyLock;
use topway::internal::{ACK, HEADER, NAK, TAIL};

pub(super) fn is_acks(bytes: &[u8]) -> bool {
    !bytes.is_empty() && bytes.chunks(ACK.len()).all(|pair| pair == ACK || pair == NAK)
}

pub(super) fn has_header(bytes: &[u8]) -> bool {
    bytes.first() == Some(&HEADER)
}

pub(super) fn starts_message(bytes: &[u8]) -> bool {
    bytes.first().is_some_and(|first| [HEADER, ACK[0], NAK[0]].contains(first))
}

pub(super) fn has_tail(bytes: &[u8]) -> bool {
    bytes.windows(TAIL_START.len()).any(|pair| pair == TAIL_START)
}

pub(super) fn ends_message(bytes: &[u8]) -> bool {
    is_acks(bytes) || has_tail(bytes)
}

/// Whether the line has the header, and later the tail, as hex or decimal numbers with a few characters between them.
pub(super) fn spells_frame(line: &[u8]) -> bool {
    static FRAME: LazyLock<Regex> = LazyLock::new(|| {
        let frame = |spell: fn(u8) -> String| {
            let byte = |&byte: &u8| match byte {
                ..0x80 => format!("(?:{}|{})", spell(byte), char::from(byte)),
                _ => spell(byte),
            };
            format!("{}.+{}", spell(HEADER), TAIL.iter().map(byte).collect::<Vec<_>>().join("[^1-9]{0,12}"))
        };
        let pattern = format!("(?i-u){}|{}", frame(|byte| format!("{byte:02x}")), frame(|byte| byte.to_string()));
        Regex::new(&pattern).expect("the pattern is constant, and tests use it")
    });
    FRAME.is_match(line)
}
