//! Refreshes 100 adjacent numbers and 10 strings on a virtual module that is paced at the default baud rate.

use std::io;
use topway::{Acks, Config, DEFAULT_BAUD, Display, N16Address, Port, Shadow, Slot, StrAddress};
use topway_sim::{Options, SimPort, Simulator};

const NUMBERS: usize = 100;
const STRINGS: usize = 10;
const TEXT_LEN: usize = 16;
const REFRESHES: u32 = 1000;

struct Counting(SimPort, usize);

impl Port for Counting {
    type Error = io::Error;

    fn read(&mut self, buffer: &mut [u8], timeout_ms: u32) -> io::Result<usize> {
        self.0.read(buffer, timeout_ms)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.1 += bytes.len();
        self.0.write(bytes)
    }

    fn now_ms(&mut self) -> u32 {
        self.0.now_ms()
    }

    fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        self.0.set_baud(baud)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Way {
    FramePerVariable,
    FramePerChange,
    Shadow,
}

fn number(index: usize) -> N16Address {
    N16Address::at::<0x08_0000>().offset(index as u32).unwrap()
}

fn string(index: usize) -> StrAddress {
    StrAddress::at::<0>().offset((index - NUMBERS) as u32).unwrap()
}

fn text(value: i16) -> String {
    format!("{value:>TEXT_LEN$}")
}

/// Bytes a refresh, refreshes a second, and the share of the time that the line was busy.
fn run(way: Way, percent: u8, acks: Acks) -> Result<[f64; 3], Box<dyn std::error::Error>> {
    let mut options = Options::default();
    (options.baud, options.acks) = (Some(DEFAULT_BAUD), acks == Acks::On);
    let module = Simulator::new(options)?;
    let mut display = Display::new(Counting(module.port(), 0), Config::new().acks(acks));
    let mut storage = [[0; 2 * TEXT_LEN]; STRINGS];
    let texts = storage.iter_mut().zip(NUMBERS..).map(|(storage, index)| Slot::text(string(index), storage));
    let slots: Vec<_> = (0..NUMBERS).map(|index| Slot::number(number(index)).host_only()).chain(texts).collect();
    let mut shadow = Shadow::new(slots)?;

    let (mut random, mut values) = (fastrand::Rng::with_seed(1), [0_i16; NUMBERS + STRINGS]);
    let mut start = (module.now(), 0);
    for refresh in 0..=REFRESHES {
        for (index, value) in values.iter_mut().enumerate() {
            let changes = refresh == 0 || random.u8(..100) < percent;
            *value = value.wrapping_add(if changes { random.i16(1..) } else { 0 });
            match way {
                Way::Shadow if index < NUMBERS => shadow.set(number(index), *value)?,
                Way::Shadow => shadow.set_text(string(index), text(*value).as_str())?,
                Way::FramePerChange if !changes => {}
                _ if index < NUMBERS => display.set(number(index), *value)?,
                _ => display.set_text(string(index), text(*value).as_str())?,
            }
        }
        display.flush(&mut shadow)?;
        // A read waits until the line is empty. The first refresh, which sends everything, is not counted.
        if refresh == 0 || refresh == REFRESHES {
            assert_eq!(display.get(number(0))?, values[0]);
        }
        if refresh == 0 {
            start = (module.now(), display.port_mut().1);
        }
    }
    assert!((0..NUMBERS).all(|index| module.get(number(index)) == values[index]));
    assert!((NUMBERS..values.len()).all(|index| module.get_text(string(index)) == text(values[index]).as_bytes()));
    let (seconds, bytes) = ((module.now() - start.0).as_secs_f64(), (display.port_mut().1 - start.1) as f64);
    let refreshes = f64::from(REFRESHES);
    Ok([bytes / refreshes, refreshes / seconds, bytes * 10.0 / f64::from(DEFAULT_BAUD) / seconds])
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("| Changing | Way | Bytes | Refreshes a second, acks off | Line busy | Acks on | Line busy |");
    for percent in [5, 30, 100] {
        for way in [Way::FramePerVariable, Way::FramePerChange, Way::Shadow] {
            let ([bytes, off, off_busy], [_, on, on_busy]) =
                (run(way, percent, Acks::Off)?, run(way, percent, Acks::On)?);
            let (off_busy, on_busy) = (100.0 * off_busy, 100.0 * on_busy);
            println!("| {percent}% | {way:?} | {bytes:.0} | {off:.1} | {off_busy:.1}% | {on:.1} | {on_busy:.1}% |");
        }
    }
    Ok(())
}
