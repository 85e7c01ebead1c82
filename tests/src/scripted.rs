//! A port whose far end follows a script, on a virtual clock.

use crate::wire::unhex;
use std::collections::VecDeque;
use std::convert::Infallible;
use topway::{Decoder, Framing, FromHost, Item, Port};

pub const GREETING: &str = "AA30 546F7077617920484D54205265616479 00 CC33C33C";
pub const VERSION: &str = "AA31 312E303600 CC33C33C";

/// For each command that is expected, its name and what comes back. In that text `+N` waits N ms, `>` is an ack,
/// `!` is a nak, and the rest is hex. The module answers in order.
pub struct Scripted {
    script: VecDeque<(&'static str, String)>,
    decoder: Decoder<FromHost, Vec<u8>>,
    incoming: VecDeque<(u64, u8)>,
    pub is_deaf: bool,
    pub now: u64,
    pub written: Vec<u8>,
    pub bauds: Vec<u32>,
}

impl Scripted {
    pub fn new(script: &[(&'static str, &str)]) -> Self {
        Self {
            script: script.iter().map(|(name, answer)| (*name, (*answer).to_owned())).collect(),
            decoder: Decoder::from_host(Framing::Basic, vec![0; 4096]),
            incoming: VecDeque::new(),
            // Just short of where the link's clock wraps.
            now: u64::from(u32::MAX) - 500,
            is_deaf: false,
            written: Vec::new(),
            bauds: Vec::new(),
        }
    }

    pub fn say(&mut self, text: &str) {
        let mut at = self.incoming.back().map_or(self.now, |last| last.0.max(self.now));
        for word in text.split_whitespace() {
            let bytes = match word {
                ">" => b":>".to_vec(),
                "!" => b"!>".to_vec(),
                _ if word.starts_with('+') => {
                    at += word.parse::<u64>().unwrap();
                    continue;
                }
                _ => unhex(word),
            };
            self.incoming.extend(bytes.into_iter().map(|byte| (at, byte)));
        }
    }
}

impl Port for Scripted {
    type Error = Infallible;

    fn read(&mut self, buffer: &mut [u8], timeout_ms: u32) -> Result<usize, Infallible> {
        let end = self.now + u64::from(timeout_ms);
        self.now = self.incoming.front().map_or(end, |first| first.0.clamp(self.now, end));
        let len = self.incoming.iter().take(buffer.len()).take_while(|byte| byte.0 <= self.now).count();
        buffer.iter_mut().zip(self.incoming.drain(..len)).for_each(|(slot, byte)| *slot = byte.1);
        Ok(len)
    }

    fn write(&mut self, mut bytes: &[u8]) -> Result<(), Infallible> {
        self.written.extend(bytes);
        while let Some(item) = self.decoder.decode(&mut bytes).filter(|_| !self.is_deaf) {
            let name = match item {
                Item::Message(command) => command.name(),
                Item::Data { remaining: 0, .. } => "bitmap",
                Item::Unknown { .. } => "raw",
                _ => continue,
            };
            let (expected, answer) = self.script.pop_front().unwrap_or_else(|| panic!("{name} was not expected"));
            assert_eq!(name, expected);
            self.say(&answer);
        }
        Ok(())
    }

    fn now_ms(&mut self) -> u32 {
        self.now as u32
    }

    fn set_baud(&mut self, baud: u32) -> Result<(), Infallible> {
        self.bauds.push(baud);
        Ok(())
    }
}

impl Drop for Scripted {
    fn drop(&mut self) {
        assert!(std::thread::panicking() || self.script.is_empty(), "never sent: {:?}", self.script);
    }
}
