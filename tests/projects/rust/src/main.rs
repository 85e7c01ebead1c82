//! Uses the constants of the awkward project.

use topway::command::{DispPage, RegRead};
use topway::{Config, Display};

mod ui {
    include!(concat!(env!("OUT_DIR"), "/ui.rs"));
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut options = topway_sim::Options::default();
    (options.dialect, options.acks) = (topway::Framing::Crc.into(), false);
    let module = topway_sim::Simulator::new(options)?;
    let mut display = Display::new(module.port(), Config::new().dialect(ui::PROJECT_FRAMING).acks(ui::PROJECT_ACKS));
    display.set(ui::VP_IF, -2)?;
    display.set(ui::VP_NULL, i64::MIN)?;
    display.set_text(ui::VP_WEN_DU, "warm")?;
    display.set_graph(ui::VP_060000, &[0; ui::LENGTH_OF_VP_060000])?;
    display.set_bitmap(ui::VP_LOGO, &[1; ui::WIDTH_OF_VP_LOGO / 8 * ui::HEIGHT_OF_VP_LOGO])?;
    display.send(DispPage::new(ui::PG_MENU_0010)?)?;
    assert_eq!(display.send(RegRead::new(ui::VP_TIMER_CTRL0))?, 0);
    assert_eq!((display.get(topway::N16Address::at::<0x08_0006>())?, module.panel().page), (-2, 10));
    Ok(())
}
