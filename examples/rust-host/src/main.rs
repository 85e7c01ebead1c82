//! Runs the thermostat on a port: `cargo run -- /dev/ttyUSB0`.

use thermostat::{Thermostat, ui};
use topway::panel::{Options, Panel};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let name = std::env::args().nth(1).ok_or("usage: thermostat PORT")?;
    let mut options = Options::default();
    options.framing = ui::PROJECT_FRAMING;
    let panel = Panel::open(&name, options)?;
    let thermostat = Thermostat::start(&panel)?;
    loop {
        thermostat.step(&panel);
    }
}
