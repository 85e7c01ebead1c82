//! `uno_panel EMULATOR ELF`: times the sketch `PanelTimes` on an emulated Uno, against the virtual module.
//!
//! Both run on one simulated clock. Each figure is the worst of several tries, in basic and in CRC framing.

use std::collections::BTreeMap;
use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use topway::Framing;
use topway::event::KeyDown;
use topway_sim::Faults;
use topway_tests::panel::{Bench, Endpoint, Notice, Wiring};

const ALWAYS_CHANGING: u8 = 0x80;
const SLOW_LOOP: u8 = 0x40;
const CRC_FRAMING: u8 = 0x20;
const LAST_SETTING: u32 = 0x08_0004;
const CYCLES_IN_A_MICROSECOND: u32 = 16;
const PATIENCE_MS: u64 = 30_000;

struct Uno {
    emulator: Child,
    arrived: Vec<u8>,
    /// What the sketch reads, and what it has written last.
    dial: u8,
    said: u8,
    longest_poll: u32,
}

impl Endpoint for Uno {
    fn receive(&mut self, bytes: &[u8]) -> Vec<Notice> {
        self.arrived.extend(bytes);
        Vec::new()
    }

    fn send(&mut self, _: u32, out: &mut [u8]) -> usize {
        // simavr's UART takes the time of 11 bits for a byte, and drops bytes that come faster.
        let count = self.arrived.len().min(10);
        let step: Vec<_> = [self.dial, count as u8].into_iter().chain(self.arrived.drain(..count)).collect();
        self.emulator.stdin.as_mut().expect("piped").write_all(&step).expect("the emulator runs");
        let (answer, mut head) = (self.emulator.stdout.as_mut().expect("piped"), [0; 6]);
        answer.read_exact(&mut head).expect("the emulator runs");
        let [said, cycles @ .., count] = head;
        (self.said, self.longest_poll) = (said, self.longest_poll.max(u32::from_be_bytes(cycles)));
        answer.read_exact(&mut out[..count.into()]).expect("the emulator runs");
        count.into()
    }
}

fn shows(bench: &Bench<Uno>, value: u8) -> bool {
    let numbers = (0..17).map(|row| 0x08_0100 + 2 * row).chain([0x02_0000, 0x02_0004]);
    numbers.into_iter().all(|address| bench.shown(address) == i64::from(value))
        && [0x80, 0x100].iter().all(|&at| bench.shown_text(at) == [&[b'A' + value], &b"he value is now"[..]].concat())
}

fn shows_all(bench: &Bench<Uno>, value: u8) -> bool {
    shows(bench, value) && bench.shown(0x08_0000) == 210 && bench.module.panel().page == 1
}

fn measure(emulator: Child, framing: Framing, note: &mut impl FnMut(&'static str, u128)) {
    let base = if framing == Framing::Crc { CRC_FRAMING } else { 0 };
    let uno = Uno { emulator, arrived: Vec::new(), dial: base | 1, said: 0, longest_poll: 0 };
    // The panel asks less often after a few seconds of silence, so the end of a long boot is noticed later.
    let boot_ms = if framing == Framing::Crc { 5000 } else { 2000 };
    // The emulated UART has its own buffers.
    let mut bench = Bench::around(uno, Wiring { framing, boot_ms, send_buffer: 4096, ..Wiring::PLAIN });
    for _ in 0..3 {
        bench.module.reboot_silently();
        bench.run(bench.wiring.boot_ms);
        note(
            "ms until the screen is right after a boot",
            bench.time_until(PATIENCE_MS, |it| shows_all(it, 1)).as_millis(),
        );
        bench.run(77);
    }
    for value in 2..12 {
        bench.panel.dial = base | value;
        note("ms until 21 changed values are shown", bench.time_until(PATIENCE_MS, |it| shows(it, value)).as_millis());
        bench.run(37);
    }
    for (name, dial) in
        [("ms until an edit is seen, idle line", 1), ("ms until an edit is seen, full line", ALWAYS_CHANGING)]
    {
        bench.panel.dial = base | dial;
        for value in 1..8 {
            bench.run(3 * u64::from(value));
            bench.edit(LAST_SETTING, value.into());
            note(name, bench.time_until(PATIENCE_MS, |it| it.panel.said == value).as_millis());
        }
    }
    for (seed, value) in (0..).zip(12..16) {
        let mut faults = Faults::default();
        (faults.seed, faults.corrupt, faults.drop) = (seed, 0.01, 0.01);
        bench.module.set_faults(faults);
        bench.panel.dial = base | value;
        bench.run(300);
        bench.module.set_faults(Faults::default());
        note(
            "ms until the screen is right after noise",
            bench.time_until(PATIENCE_MS, |it| shows(it, value)).as_millis(),
        );
    }

    // A loop that is slow finds the UART's buffers full, which makes the longest polls.
    bench.panel.dial = base | SLOW_LOOP | ALWAYS_CHANGING;
    bench.run(500);
    for dial in [SLOW_LOOP, 1] {
        bench.panel.dial = base | dial;
        let before = bench.panel.said;
        (0..100).for_each(|key| assert!(bench.module.inject(KeyDown { page: 1, key }).expect("a valid event")));
        bench.run(500);
        if dial != SLOW_LOOP {
            note("keys lost in a burst of 100", (100 - bench.panel.said.wrapping_sub(before)).into());
        }
    }
    note("µs of the longest poll", (bench.panel.longest_poll / CYCLES_IN_A_MICROSECOND).into());

    bench.run(500);
    (bench.bytes_sent, bench.bytes_received) = (0, 0);
    bench.run(4000);
    note(
        "% of the line in use when idle",
        ((bench.bytes_sent + bench.bytes_received) * 100).div_ceil(4 * 11_520) as u128,
    );
    drop(bench.panel.emulator.stdin.take());
    assert!(bench.panel.emulator.wait().expect("it was started").success());
}

fn main() {
    let words: Vec<_> = std::env::args().skip(1).collect();
    let [emulator, sketch] = &words[..] else { panic!("usage: uno_panel EMULATOR ELF") };
    let mut worst = BTreeMap::new();
    for framing in [Framing::Basic, Framing::Crc] {
        let mut command = Command::new(emulator);
        let child = command.args([sketch, "--stepped"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        measure(child.expect("the emulator starts"), framing, &mut |name, figure| {
            let entry = worst.entry(name).or_insert(0);
            *entry = figure.max(*entry);
        });
    }
    worst.iter().for_each(|(name, figure)| println!("{name}: {figure}"));
}
