//! Turns received bytes into the few messages that matter to a panel.

use super::Event;
use super::echo::EchoFilter;
use super::store::FRAME_COST;
use crate::{Decoder, Framing, FromModule, Item, Reply, Response};
use std::vec::Vec;

/// The most bytes of values that one read asks for.
pub(super) const LONGEST_REPLY_VALUES: usize = 200;

/// What the module sent, without the borrow of the decoder.
pub(super) enum Heard {
    Numbers(u32, Vec<i64>),
    Text(Vec<u8>),
    Page(u16),
    Key(Event),
    /// The module says that a variable has changed.
    Hint,
}

impl Heard {
    fn of(item: Item<'_, Response<'_>>) -> Option<Self> {
        let Item::Message(response) = item else { return None };
        Some(match response {
            Response::Reply(Reply::SuccessiveRead(it)) => Self::Numbers(it.address, it.values.iter().collect()),
            Response::Reply(Reply::StrRead(it)) => Self::Text(it.text.as_bytes().to_vec()),
            Response::Reply(Reply::ReadPgId(it)) => Self::Page(it.page),
            Response::Event(crate::Event::KeyDown(key)) => Self::Key(Event::KeyDown(key)),
            Response::Event(crate::Event::KeyRelease(key)) => Self::Key(Event::KeyRelease(key)),
            Response::Event(crate::Event::VpValue(_)) => Self::Hint,
            _ => return None,
        })
    }
}

pub(super) struct Receiver {
    decoder: Decoder<FromModule, Vec<u8>>,
    pub(super) echo: EchoFilter,
}

impl Receiver {
    pub(super) fn new(framing: Framing) -> Self {
        let buffer = std::vec![0; LONGEST_REPLY_VALUES + 2 * FRAME_COST];
        Self { decoder: Decoder::from_module(framing, buffer), echo: EchoFilter::default() }
    }

    pub(super) fn receive(&mut self, bytes: &[u8]) -> Vec<Heard> {
        let passed = self.echo.pass(bytes);
        let mut input = &passed[..];
        core::iter::from_fn(|| self.decoder.decode(&mut input).map(Heard::of)).flatten().collect()
    }

    /// Gives up on an incomplete frame, and returns what was stuck behind it.
    pub(super) fn expire(&mut self) -> Vec<Heard> {
        core::iter::from_fn(|| self.decoder.expire().map(Heard::of)).flatten().collect()
    }
}
