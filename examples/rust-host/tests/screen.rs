//! Tests the thermostat against its screen, with no display: `cargo test`.

use std::error::Error;
use std::time::Duration;
use thermostat::{Thermostat, ui};
use topway::panel::{Options, Panel};
use topway_sim::Screen;

#[test]
fn the_warmer_key_raises_the_set_point_and_a_restart_keeps_it() -> Result<(), Box<dyn Error>> {
    let screen = Screen::open("../ui")?;
    let panel = Panel::stepped(screen.module().port(), Options::default());
    let thermostat = Thermostat::start(&panel)?;
    let run_a_moment = || (0..3).for_each(|_| thermostat.step(&panel));
    run_a_moment();
    screen.tap_key(ui::KEY_MAIN_1)?;
    run_a_moment();
    screen.screenshot().compare("../screenshots/warmer.png")?;

    screen.module().reboot_silently();
    panel.run_for(Duration::from_secs(3));

    assert_eq!(screen.text_of(ui::VP_SET_POINT).as_deref(), Some("21.5"));
    Ok(())
}

#[test]
fn the_settings_close_after_a_minute() -> Result<(), Box<dyn Error>> {
    let screen = Screen::open("../ui")?;
    screen.tap(450, 20)?;
    assert_eq!(screen.page(), ui::PG_SETTINGS);

    screen.advance(Duration::from_secs(60));
    assert_eq!(screen.page(), ui::PG_MAIN);
    Ok(())
}
