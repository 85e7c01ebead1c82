//! The panel's rules, as scenarios on a simulated clock. `tests/portable/panel_rules.py` shows that each rule has one.

mod faults;
mod kinds;
mod rules;

use topway_tests::panel::{Bench, EDITABLE, Kind, SHOWN, Subject, Wiring};

const STATUS: u32 = 0x00_0080;
const NAME: u32 = 0x00_0100;
const ROOM: u32 = 0x00_0180;
const LEVEL: u32 = 0x08_0000;
const SET_POINT: u32 = 0x08_0002;
const BUTTON: u32 = 0x08_0400;
const GRAPH: u32 = 0x06_0000;
const EDITABLE_TEXT: Kind = Kind::Text { editable: true, length: 16 };

/// The start of a reply with the set point, in basic framing. The value's high byte is included.
const SET_POINT_REPLY: [u8; 8] = [0xAA, 0x83, 0x00, 0x08, 0x00, 0x02, 0x01, 0x00];

fn with<S: Subject>(wiring: Wiring, variables: &[(u32, Kind)]) -> Bench<S> {
    let mut bench = Bench::<S>::new(wiring);
    variables.iter().for_each(|&(address, kind)| assert!(bench.panel.add(address, kind), "{address:#X}"));
    bench
}

/// It has run long enough for all to be on the screen.
fn thermostat<S: Subject>(wiring: Wiring) -> Bench<S> {
    let status = Kind::Text { editable: false, length: 127 };
    let mut bench = with::<S>(wiring, &[(STATUS, status), (LEVEL, SHOWN), (SET_POINT, EDITABLE)]);
    bench.panel.set_text(STATUS, b"Heating");
    bench.panel.set(LEVEL, 205);
    bench.panel.set(SET_POINT, 210);
    bench.within(5000, shows_thermostat);
    bench.run(300);
    bench
}

fn shows_thermostat<S: Subject>(bench: &mut Bench<S>) -> bool {
    (bench.shown(LEVEL), bench.shown(SET_POINT)) == (205, 210) && bench.shown_text(STATUS) == b"Heating"
}

/// Makes a test of each scenario for each panel.
macro_rules! scenarios {
    ($($name:ident)*) => {
        mod c {
            $(#[test] fn $name() { super::$name::<topway_tests::panel::Portable>() })*
        }
        mod rust {
            $(#[test] fn $name() { super::$name::<topway_tests::panel::Rust>() })*
        }
    };
}
use scenarios;
