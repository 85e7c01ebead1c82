//! A thermostat's screen: `cargo run -- /dev/ttyUSB0`. Temperatures are in tenths of a degree.

use topway::command::DispPage;
use topway::{Change, Config, Display, Event};

mod ui {
    include!(concat!(env!("OUT_DIR"), "/ui.rs"));
}

const KEY_WARMER: u8 = 1;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let name = std::env::args().nth(1).ok_or("usage: thermostat PORT")?;
    let config = Config::new().dialect(ui::PROJECT_FRAMING).acks(ui::PROJECT_ACKS);
    let mut display = Display::new(topway::port::open(&name, Default::default())?, config);
    display.wait_for_boot(6000)?;

    display.send(DispPage::new(ui::PG_MAIN)?)?;
    // The three numbers are neighbours, so they go in one frame.
    display.update(&mut [
        Change::number(ui::VP_TEMPERATURE, 205),
        Change::number(ui::VP_SET_POINT, 210),
        Change::number(ui::VP_HUMIDITY, 45),
        Change::text(ui::VP_STATUS, "Heating")?,
    ])?;
    display.set_graph(ui::VP_HISTORY, &[188, 190, 193, 197, 200, 202, 204, 205])?;

    let key = loop {
        if let Some(Event::KeyDown(press)) = display.next_event(1000)? {
            break press.key;
        }
    };
    let set_point = display.get(ui::VP_SET_POINT)? + if key == KEY_WARMER { 5 } else { -5 };
    display.set(ui::VP_SET_POINT, set_point)?;
    println!("key {key}: the panel shows {}", display.get(ui::VP_SET_POINT)?);
    Ok(())
}
