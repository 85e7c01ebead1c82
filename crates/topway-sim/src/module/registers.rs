//! The system registers, and the timers that they control.

use super::{Module, calendar};
use std::collections::BTreeMap;
use std::time::Duration;
use topway::command::RtcSet;
use topway::event::VpValue;
use topway::system::*;
use topway::{Codepage, Country, Region, Response, TimerMode, Value};

const TIMERS: usize = (TIMER_CTRL7.get() - TIMER_CTRL0.get()) as usize + 1;

pub(super) struct Registers {
    /// The registers that have been written. The six clock registers keep their values here until `RTC_SET`.
    written: BTreeMap<u32, u8>,
    /// When each timer next counts, if it runs.
    ticks: [Option<Duration>; TIMERS],
}

impl Registers {
    pub(super) fn new() -> Self {
        Self { written: BTreeMap::new(), ticks: [None; TIMERS] }
    }

    pub(super) fn next_tick(&self) -> Option<Duration> {
        self.ticks.iter().flatten().min().copied()
    }

    fn get(&self, register: u32) -> u8 {
        self.written.get(&register).copied().unwrap_or(0)
    }
}

impl Module {
    pub(crate) fn read_register(&self, register: u32) -> u8 {
        let clock = calendar::bytes(self.calendar.read(self.now));
        let [time_high, time_low] = self.panel.saver_timeout.to_be_bytes();
        let live = [
            (BUZZER, self.panel.touch_sound),
            (BACKLIGHT, self.panel.backlight),
            (SAVER_BACKLIGHT, self.panel.saver_backlight),
            (SAVER_TIME1_HIGH, time_high),
            (SAVER_TIME1_LOW, time_low),
            (CODEPAGE, self.panel.codepage as u8),
            (COUNTRY, self.panel.country as u8),
        ];
        let mut live =
            live.into_iter().map(|(address, value)| (address.get(), value)).chain((RTC_YEAR.get()..).zip(clock));
        live.find(|entry| entry.0 == register).map_or(self.registers.get(register), |entry| entry.1)
    }

    pub(crate) fn write_register(&mut self, register: u32, value: u8) -> Result<(), String> {
        let [time_high, time_low] = self.panel.saver_timeout.to_be_bytes();
        let unknown = |what| format!("{value} is not a {what}");
        match register {
            _ if register == BUZZER => self.panel.touch_sound = value,
            _ if register == BACKLIGHT => self.panel.set_backlight(value),
            _ if register == SAVER_BACKLIGHT => self.panel.set_saver_backlight(value),
            _ if register == SAVER_TIME1_HIGH => self.panel.saver_timeout = u16::from_be_bytes([value, time_low]),
            _ if register == SAVER_TIME1_LOW => self.panel.saver_timeout = u16::from_be_bytes([time_high, value]),
            _ if register == CODEPAGE => {
                self.panel.codepage = Codepage::from_wire(value).ok_or_else(|| unknown("code page"))?
            }
            _ if register == COUNTRY => {
                self.panel.country = Country::from_wire(value).ok_or_else(|| unknown("country"))?
            }
            _ if register == RTC_SET && value != 0 => {
                // A field that was not written since the last time keeps the clock's value.
                let mut fields = calendar::bytes(self.calendar.read(self.now));
                for (register, field) in (RTC_YEAR.get()..).zip(&mut fields) {
                    *field = self.registers.written.remove(&register).unwrap_or(*field);
                }
                self.calendar.set(self.now, fields);
                return Ok(());
            }
            _ => {}
        }
        self.registers.written.insert(register, value);
        if let Some(tick) = self.registers.ticks.get_mut(register.wrapping_sub(TIMER_CTRL0.get()) as usize) {
            let runs = matches!(TimerMode::from_wire(value), Some(TimerMode::CountDown | TimerMode::CountUp));
            *tick = runs.then(|| self.now.saturating_add(self.options.timer_tick.max(MIN_TICK)));
        }
        Ok(())
    }

    /// As a person does it: a clock register changes the clock at once.
    pub(crate) fn preset_register(&mut self, register: u32, value: u8) -> Result<(), String> {
        let mut fields = calendar::bytes(self.calendar.read(self.now));
        let Some(field) = fields.get_mut(register.wrapping_sub(RTC_YEAR.get()) as usize) else {
            return self.write_register(register, value);
        };
        *field = value;
        let [year, month, day, hour, minute, second] = fields;
        calendar::date(fields)
            .and(RtcSet::new(year, month, day, hour, minute, second).ok())
            .ok_or("with that value, the clock has no valid date and time")?;
        self.calendar.set(self.now, fields);
        Ok(())
    }

    pub(crate) fn written_registers(&self) -> impl Iterator<Item = u32> {
        self.registers.written.keys().copied()
    }

    pub(super) fn tick_timers(&mut self) {
        for timer in 0..TIMERS {
            let Some(due) = self.registers.ticks[timer].filter(|&due| due <= self.now) else { continue };
            self.registers.ticks[timer] = Some(due.saturating_add(self.options.timer_tick.max(MIN_TICK)));
            let address = TIMER0.get() + timer as u32 * Region::N32.item_size();
            let old = self.memory.number(address, size_of::<i32>()) as i32;
            let (new, end) = match TimerMode::from_wire(self.registers.get(TIMER_CTRL0.get() + timer as u32)) {
                Some(TimerMode::CountDown) => (if old > 0 { old - 1 } else { old }, 0),
                _ => (old.saturating_add(1), i32::MAX),
            };
            self.memory.set_value(address, Value::N32(new));
            if new == end && new != old {
                self.respond(Response::Event(VpValue { address, value: Value::N32(new) }.into()));
            }
        }
    }
}

/// With a tick of zero length, the simulated time could never advance.
const MIN_TICK: Duration = Duration::from_millis(1);
