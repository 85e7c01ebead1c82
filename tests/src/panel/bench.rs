//! A panel and the virtual module, joined by a UART that a test can interfere with.

use super::{Endpoint, Notice, Subject};
use std::collections::VecDeque;
use std::sync::{Arc, Mutex};
use std::time::Duration;
use topway::{Dialect, Framing, N16Address, N32Address, N64Address, Port, Protocol, Region, StrAddress};
use topway_sim::{AckOrder, Options, SimPort, Simulator};

#[derive(Clone, Copy, Debug)]
pub struct Wiring {
    pub framing: Framing,
    pub baud: u32,
    /// `None` turns acks off.
    pub acks: Option<AckOrder>,
    pub echo: bool,
    pub latency_ms: u64,
    pub boot_ms: u64,
    /// The time from one poll to the next.
    pub poll_ms: u64,
    /// The sizes of the UART's buffers.
    pub send_buffer: usize,
    pub receive_buffer: usize,
}

impl Wiring {
    pub const PLAIN: Self = Self {
        framing: Framing::Basic,
        baud: 115_200,
        acks: Some(AckOrder::After),
        echo: false,
        latency_ms: 0,
        boot_ms: 2000,
        poll_ms: 1,
        send_buffer: 63,
        receive_buffer: 4096,
    };

    pub fn all() -> Vec<Self> {
        let ways = [
            Self::PLAIN,
            Self { acks: None, ..Self::PLAIN },
            Self { acks: Some(AckOrder::Before), echo: true, ..Self::PLAIN },
            Self { acks: None, echo: true, send_buffer: 1, ..Self::PLAIN },
            Self { acks: Some(AckOrder::Absent), latency_ms: 16, ..Self::PLAIN },
        ];
        crate::wire::FRAMINGS.into_iter().flat_map(|framing| ways.map(|way| Self { framing, ..way })).collect()
    }
}

/// Flips bits in the byte that follows a pattern. Each time that the pattern comes, it uses the next mask.
#[derive(Default)]
pub struct Damage {
    pattern: Vec<u8>,
    masks: VecDeque<u8>,
    recent: VecDeque<u8>,
}

impl Damage {
    pub fn after(pattern: &[u8], masks: &[u8]) -> Self {
        Self { pattern: pattern.to_vec(), masks: masks.iter().copied().collect(), recent: VecDeque::new() }
    }

    pub fn is_done(&self) -> bool {
        self.masks.is_empty()
    }

    fn pass(&mut self, byte: u8) -> u8 {
        let mask = if self.recent == self.pattern { self.masks.pop_front().unwrap_or(0) } else { 0 };
        self.recent.push_back(byte);
        self.recent.drain(..self.recent.len().saturating_sub(self.pattern.len()));
        byte ^ mask
    }
}

pub struct Bench<S> {
    pub panel: S,
    pub module: Simulator,
    pub wiring: Wiring,
    pub notices: Vec<Notice>,
    /// What the program's clock shows when the module's shows 0.
    pub clock_start: u32,
    pub bytes_sent: usize,
    pub bytes_received: usize,
    pub damage_to_module: Damage,
    pub damage_to_panel: Damage,
    /// While the cable is out, all bytes are lost.
    pub is_unplugged: bool,
    /// The most bytes that one poll reads. The others wait.
    pub read_in_a_poll: usize,
    port: SimPort,
    log: Arc<Mutex<Vec<String>>>,
    /// When the last byte will have left the UART.
    sent_by: Duration,
}

impl<S: Subject> Bench<S> {
    pub fn new(wiring: Wiring) -> Self {
        Self::around(S::new(wiring.baud, wiring.framing), wiring)
    }
}

impl<S: Endpoint> Bench<S> {
    pub fn around(panel: S, wiring: Wiring) -> Self {
        let mut options = Options::default();
        options.dialect = Dialect::new(Protocol::V6_12, wiring.framing).expect("V6.12 has every framing");
        (options.acks, options.ack_order) = (wiring.acks.is_some(), wiring.acks.unwrap_or_default());
        (options.baud, options.echo) = (Some(wiring.baud), wiring.echo);
        options.latency = Duration::from_millis(wiring.latency_ms);
        options.boot_time = Duration::from_millis(wiring.boot_ms);
        // A V5.04 module may have none.
        options.packet_timeout = None;
        let module = Simulator::new(options).expect("there is no flash file");
        Self {
            panel,
            port: module.port(),
            module,
            wiring,
            notices: Vec::new(),
            clock_start: 0,
            bytes_sent: 0,
            bytes_received: 0,
            damage_to_module: Damage::default(),
            damage_to_panel: Damage::default(),
            is_unplugged: false,
            read_in_a_poll: usize::MAX,
            log: Arc::default(),
            sent_by: Duration::ZERO,
        }
    }

    /// One poll, and the time until the next.
    pub fn tick(&mut self) {
        let mut bytes = [0; 4096];
        let arrived = self.port.read(&mut bytes[..self.read_in_a_poll.min(4096)], 0).expect("the port never fails");
        let kept = &mut bytes[..if self.is_unplugged { 0 } else { arrived.min(self.wiring.receive_buffer) }];
        kept.iter_mut().for_each(|byte| *byte = self.damage_to_panel.pass(*byte));
        self.notices.extend(self.panel.receive(kept));
        self.bytes_received += arrived;

        let (now, byte_time) = (self.module.now(), Duration::from_secs(10) / self.wiring.baud);
        let waiting = self.sent_by.saturating_sub(now).div_duration_f64(byte_time) as usize;
        let out = &mut bytes[..self.wiring.send_buffer.saturating_sub(waiting)];
        let len = self.panel.send(self.clock_start.wrapping_add(now.as_millis() as u32), out);
        out[..len].iter_mut().for_each(|byte| *byte = self.damage_to_module.pass(*byte));
        if !self.is_unplugged {
            self.port.write(&out[..len]).expect("the port never fails");
        }
        self.bytes_sent += len;
        self.sent_by = self.sent_by.max(now) + byte_time * len as u32;
        self.module.sleep(Duration::from_millis(self.wiring.poll_ms));
    }

    pub fn run(&mut self, ms: u64) {
        (0..ms.div_ceil(self.wiring.poll_ms)).for_each(|_| self.tick());
    }

    /// Runs until `holds`, and fails if that takes more than `most_ms` of simulated time. Returns the time taken.
    #[track_caller]
    pub fn time_until(&mut self, most_ms: u64, mut holds: impl FnMut(&mut Self) -> bool) -> Duration {
        let start = self.module.now();
        let end = start + Duration::from_millis(most_ms);
        while !holds(self) {
            assert!(self.module.now() < end, "not within {most_ms} ms, with {:?}", self.wiring);
            self.tick();
        }
        self.module.now() - start
    }

    #[track_caller]
    pub fn within(&mut self, most_ms: u64, holds: impl FnMut(&mut Self) -> bool) {
        self.time_until(most_ms, holds);
    }

    pub fn starts(&self) -> usize {
        self.notices.iter().filter(|notice| **notice == Notice::Started).count()
    }

    /// Forgets what the module has logged, and logs from now on.
    pub fn start_log(&mut self) {
        let log = Arc::<Mutex<Vec<String>>>::default();
        self.log = log.clone();
        self.module.on_log(move |line| log.lock().expect("no test panics in here").push(line.to_owned()));
    }

    /// The commands that the module has logged and that contain `part`.
    pub fn commands(&self, part: &str) -> Vec<String> {
        let log = self.log.lock().expect("no test panics in here");
        let commands = log.iter().filter_map(|line| line.strip_prefix("host")).map(str::trim);
        commands.filter(|line| line.contains(part)).map(str::to_owned).collect()
    }

    pub fn shown(&self, address: u32) -> i64 {
        match Region::of(address) {
            Some(Region::N16) => self.module.get(N16Address::new(address).expect("aligned")).into(),
            Some(Region::N32) => self.module.get(N32Address::new(address).expect("aligned")).into(),
            _ => self.module.get(N64Address::new(address).expect("aligned")),
        }
    }

    pub fn shown_text(&self, address: u32) -> Vec<u8> {
        self.module.get_text(StrAddress::new(address).expect("a string's address"))
    }

    /// As the operator would, with no event.
    pub fn edit(&self, address: u32, value: i64) {
        match Region::of(address) {
            Some(Region::N16) => self.module.set(N16Address::new(address).expect("aligned"), value as i16),
            Some(Region::N32) => self.module.set(N32Address::new(address).expect("aligned"), value as i32),
            _ => self.module.set(N64Address::new(address).expect("aligned"), value),
        }
    }

    pub fn edit_text(&self, address: u32, text: &[u8]) {
        self.module.set_text(StrAddress::new(address).expect("a string's address"), text).expect("the text fits");
    }

    /// Goes to a page as a key would. The panel must be idle, because this uses its line.
    pub fn go_to_page(&mut self, page: u16) {
        let dialect = Dialect::new(Protocol::V6_12, self.wiring.framing).expect("V6.12 has every framing");
        let command = topway::command::DispPage::new(page).expect("a page number");
        self.port.write(&topway::Encode::to_vec(&command, dialect).expect("it encodes")).expect("the port never fails");
    }
}
