//! A thermostat's screen, as a panel.

use std::time::Duration;
use topway::Error;
use topway::panel::{Event, Number, Panel, TextVariable};

pub mod ui {
    include!(concat!(env!("OUT_DIR"), "/ui.rs"));
}

pub struct Thermostat {
    temperature: Number,
    set_point: Number,
    heating: Number,
    status: TextVariable,
}

impl Thermostat {
    pub fn start(panel: &Panel) -> Result<Self, Error> {
        panel.show_page(ui::PG_MAIN)?;
        panel.number(ui::VP_HUMIDITY, ui::FORMAT_OF_VP_HUMIDITY)?.set(45);
        let history = panel.graph(ui::VP_HISTORY, ui::LENGTH_OF_VP_HISTORY as u16)?;
        [188, 190, 193, 197, 200, 202, 204, 205].into_iter().for_each(|tenths| history.add(tenths));
        let set_point = panel.number(ui::VP_SET_POINT, ui::FORMAT_OF_VP_SET_POINT)?;
        set_point.set(21);
        Ok(Self {
            temperature: panel.number(ui::VP_TEMPERATURE, ui::FORMAT_OF_VP_TEMPERATURE)?,
            set_point,
            heating: panel.number(ui::VP_HEATING, ui::FORMAT_OF_VP_HEATING)?,
            status: panel.text(ui::VP_STATUS, ui::TEXT_LENGTH_OF_VP_STATUS, ui::FORMAT_OF_VP_STATUS)?,
        })
    }

    /// Shows the temperature, and waits a moment for one event.
    pub fn step(&self, panel: &Panel) {
        self.temperature.set(20.5); // Read your sensor here.
        let is_heating = self.temperature.get() < self.set_point.get();
        self.heating.set(is_heating);
        self.status.set(if is_heating { "Heating" } else { "Idle" });
        let Some(event) = panel.next_event(Duration::from_millis(200)) else { return };
        println!("{event:?}");
        if let Event::KeyDown(press) = event {
            match (press.page, press.key) {
                (ui::PG_MAIN, ui::KEY_MAIN_1) => self.set_point.set(self.set_point.get() + 0.5),
                (ui::PG_MAIN, ui::KEY_MAIN_2) => self.set_point.set(self.set_point.get() - 0.5),
                _ => {}
            }
        }
    }
}
