//! Removes the panel's own frames from the input, on a line that echoes. Their data could look like a key or a reply.
//!
//! Only basic framing needs it. With a length field, the decoder takes each such frame whole.

use crate::generated::wire::{ACK, NAK};
use std::collections::VecDeque;
use std::vec::Vec;

const MOST_FRAMES: usize = 64;

#[derive(Default)]
pub(super) struct EchoFilter {
    /// The frames that may still come back, and whether each is a read.
    sent: VecDeque<(Vec<u8>, bool)>,
    /// Input that is the start of one of them.
    held: Vec<u8>,
    has_seen_echo: bool,
}

impl EchoFilter {
    /// A reply can start with the very bytes of its read. So a read is removed only once a write has come back.
    pub(super) fn expect(&mut self, frame: &[u8], is_read: bool) {
        if self.has_seen_echo || !is_read {
            self.sent.push_back((frame.to_vec(), is_read));
            self.sent.drain(..self.sent.len().saturating_sub(MOST_FRAMES));
        }
    }

    /// A read whose echo was lost must not swallow a later reply. Writes stay, because this answer may be a late one.
    pub(super) fn on_answer(&mut self) {
        self.sent.retain(|(_, is_read)| !is_read);
    }

    /// The ack of one write can arrive inside the echo of the next.
    fn is_ack_inside_a_write(&self, byte: u8) -> bool {
        let mut writes =
            self.sent.iter().filter(|(frame, is_read)| !is_read && frame.starts_with(&self.held)).peekable();
        (ACK.contains(&byte) || NAK.contains(&byte))
            && self.held.len() > 1
            && writes.peek().is_some()
            && writes.all(|(frame, _)| frame.get(self.held.len()) != Some(&byte))
    }

    /// The input that is known to be the module's.
    pub(super) fn pass(&mut self, input: &[u8]) -> Vec<u8> {
        let mut passed = Vec::with_capacity(input.len());
        for &byte in input {
            if self.is_ack_inside_a_write(byte) {
                continue;
            }
            self.held.push(byte);
            while !self.held.is_empty() && !self.sent.iter().any(|(frame, _)| frame.starts_with(&self.held)) {
                passed.push(self.held.remove(0));
            }
            if let Some(index) = self.sent.iter().position(|(frame, _)| *frame == self.held) {
                self.sent.drain(..=index);
                self.held.clear();
                self.has_seen_echo = true;
            }
        }
        passed
    }
}
