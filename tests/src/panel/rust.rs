//! The Rust panel's engine as a subject.

use super::{Endpoint, Kind, Notice, Subject};
use std::collections::{HashMap, HashSet, VecDeque};
use topway::Framing;
use topway::command::BuzzerCtrl;
use topway::panel::internal::{self, Engine};
use topway::panel::{Event, Format, Options};

pub struct Rust {
    pub engine: Engine,
    unsent: VecDeque<u8>,
    edited: HashSet<u32>,
    presses: HashMap<u32, i64>,
    notices: Vec<Notice>,
    has_started: bool,
}

impl Subject for Rust {
    fn new(baud: u32, framing: Framing) -> Self {
        let mut options = Options::default();
        (options.serial.baud, options.framing) = (baud, framing);
        let (unsent, edited, presses, notices) = Default::default();
        Self { engine: Engine::new(options), unsent, edited, presses, notices, has_started: false }
    }

    fn add(&mut self, address: u32, kind: Kind) -> bool {
        let kind = match kind {
            Kind::Number { editable, unsigned, decimals } => {
                let format = if editable { Format::EDITABLE } else { Format::SHOWN }.decimals(decimals);
                internal::Kind::Number(if unsigned { format.unsigned() } else { format })
            }
            Kind::Text { editable, length } => internal::Kind::Text { length: length.into(), is_editable: editable },
            Kind::Button => internal::Kind::Button,
            Kind::Graph(points) => internal::Kind::Graph { points },
        };
        self.engine.store.add(address, kind).is_ok()
    }

    fn set(&mut self, address: u32, value: i64) {
        self.engine.store.set_integer(address, value.into());
        self.engine.store.add_point(address, value as f64);
    }

    fn set_double(&mut self, address: u32, value: f64) {
        self.engine.store.set_real(address, value);
    }

    fn set_text(&mut self, address: u32, text: &[u8]) {
        self.engine.store.set_text(address, text);
    }

    fn get(&mut self, address: u32) -> i64 {
        self.engine.store.integer(address) as i64
    }

    fn get_double(&mut self, address: u32) -> f64 {
        self.engine.store.real(address)
    }

    fn text(&mut self, address: u32) -> Vec<u8> {
        self.engine.store.text(address)
    }

    fn was_edited(&mut self, address: u32) -> bool {
        self.receive_events();
        self.edited.remove(&address)
    }

    fn take_press(&mut self, address: u32) -> i64 {
        self.receive_events();
        self.presses.remove(&address).unwrap_or(0)
    }

    fn beep(&mut self, loops: u8) -> bool {
        self.engine.queue(BuzzerCtrl::new(loops, 1, 1, 5, 5).expect("a valid beep").into()).is_ok()
    }

    fn show_page(&mut self, page: u16) {
        self.engine.store.show_page(page).expect("a page number");
    }

    fn page(&mut self) -> u16 {
        self.engine.store.page()
    }

    fn is_online(&mut self) -> bool {
        self.engine.inbox.offline_reason.is_none()
    }

    /// This panel holds a key back until then.
    fn has_read_edits(&mut self) -> bool {
        true
    }
}

impl Rust {
    fn receive_events(&mut self) {
        while let Some(event) = self.engine.inbox.pop() {
            match event {
                Event::KeyDown(it) => self.notices.push(Notice::KeyDown(it.page, it.key)),
                Event::KeyRelease(it) => self.notices.push(Notice::KeyRelease(it.page, it.key)),
                Event::Edited { address, .. } => _ = self.edited.insert(address),
                Event::Pressed { address, value, .. } => _ = self.presses.insert(address, value.into()),
                Event::Online if !std::mem::replace(&mut self.has_started, true) => self.notices.push(Notice::Started),
                Event::Restarted => self.notices.push(Notice::Started),
                _ => {}
            }
        }
    }
}

impl Endpoint for Rust {
    fn receive(&mut self, bytes: &[u8]) -> Vec<Notice> {
        self.engine.receive(bytes);
        self.receive_events();
        std::mem::take(&mut self.notices)
    }

    fn send(&mut self, now_ms: u32, out: &mut [u8]) -> usize {
        if self.unsent.is_empty() {
            self.unsent.extend(self.engine.poll(now_ms));
        }
        let len = out.len().min(self.unsent.len());
        out.iter_mut().zip(self.unsent.drain(..len)).for_each(|(slot, byte)| *slot = byte);
        len
    }
}
