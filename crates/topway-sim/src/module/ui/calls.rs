//! What a key's call does.

use super::Overlay;
use crate::EditEvents;
use crate::module::Module;
use topway::event::VpValue;
use topway::{Region, Text, Value};
use topway_project::internal::{Call, Element, Report};
use topway_screen::State;
use topway_text::{decode_text_lossy, encode_text, parse_integer};

/// The string variable that the keys of a pop-up keypad type into.
const BUFFER: u32 = Region::Str.first();

fn number_of(call: &Call) -> Result<i64, String> {
    let number = parse_integer(call.value.trim()).and_then(|number| i64::try_from(number).ok());
    number.ok_or_else(|| format!("its value `{:.40}` is not a number", call.value))
}

fn types_into_buffer(call: &Call) -> bool {
    ["buf:=con(", "buff:=con("].iter().any(|start| call.plain_text().starts_with(start))
}

impl Module {
    pub(super) fn run_call(&mut self, call: &Call, address: Option<u32>, report: Report) {
        let Some(ui) = &mut self.ui else { return };
        match call.plain_text().as_str() {
            "capslock" => ui.has_caps_lock ^= true,
            "esc" | "enter" if ui.overlay.is_none() => {
                let (text, page) = (&call.text, self.panel.page);
                self.log.problem(format_args!("does not run `{text:.60}` on page {page}: it works only in a pop-up"));
            }
            "esc" => ui.overlay = None,
            "enter" => {
                if let Some(Overlay::Popup(_, opener)) = ui.overlay.take() {
                    self.enter_buffer(&opener);
                }
            }
            _ => self.edit(call, address).into_iter().for_each(|address| self.report_edit(address, report)),
        }
    }

    /// Empties the buffer when a keypad pops up, so that an entry that was given up does not start the next one. A menu
    /// leaves it alone, because programs also use it as an ordinary string.
    pub(super) fn start_entry(&mut self, popup_page: u16, variable: Option<u32>) {
        let screens = self.screens();
        let mut calls = screens.elements(popup_page).iter().filter_map(|it| it.kind.key()?.call.as_ref());
        if variable != Some(BUFFER) && calls.any(types_into_buffer) {
            self.memory.set_text(BUFFER, b"");
        }
    }

    /// Moves what was typed in a pop-up to the variable of the key that opened it.
    fn enter_buffer(&mut self, opener: &Element) {
        let typed = self.memory.text(BUFFER).to_vec();
        let (Some(address), Some(key)) = (opener.address, opener.kind.key()) else { return };
        let Some(call) = &key.call else { return };
        self.memory.set_text(BUFFER, b"");
        match self.store_entry(address, &typed, call) {
            Ok(()) => self.report_edit(address, key.report),
            Err(why) => self.log.problem(format_args!("does not accept a keypad's entry: {why}")),
        }
    }

    /// Stores typed text in a string, or its number in a number variable.
    pub(super) fn store_entry(&mut self, address: u32, typed: &[u8], call: &Call) -> Result<(), String> {
        if self.text(address).is_some() {
            self.memory.set_text(address, &typed[..typed.len().min(call.room())]);
            return Ok(());
        }
        let (min, max) = (call.limits.min, call.limits.max);
        let number =
            str::from_utf8(typed).ok().and_then(|text| text.parse().ok()).filter(|it| (min..=max).contains(it));
        self.store_number(address, number.ok_or_else(|| format!("enter a number from {min} to {max}"))?)
    }

    /// Runs a call that changes a variable, and returns the variable's address.
    pub(super) fn edit(&mut self, call: &Call, address: Option<u32>) -> Option<u32> {
        let done = self.try_edit(call, address);
        done.map_err(|why| self.log.problem(format_args!("does not run `{:.60}`: {why}", call.text))).ok()
    }

    fn try_edit(&mut self, call: &Call, address: Option<u32>) -> Result<u32, String> {
        let (name, variable) = (call.plain_text(), address.ok_or("it names no variable"));
        let codepage = self.panel.codepage;
        let value_as_text = || {
            encode_text(Some(codepage), &call.value)
                .map_err(|c| format!("its value has `{c}`, which is not in the code page"))
        };
        match name.as_str() {
            "vp:=value" if self.text(variable?).is_some() => self.store_entry(variable?, &value_as_text()?, call)?,
            "vp:=value" => self.store_number(variable?, number_of(call)?)?,
            "vp:=vp+value" => self.step(variable?, number_of(call)?, call)?,
            "vp:=vp-value" => self.step(variable?, number_of(call)?.saturating_neg(), call)?,
            "vp:=concatenate(vp,value)" => self.append(variable?, &value_as_text()?, call)?,
            "vp:=dellastchar(vp)" => {
                let shorter = self.without_last_character(self.text(variable?).ok_or("its variable is not a string")?);
                self.memory.set_text(variable?, &shorter);
            }
            _ if types_into_buffer(call) => {
                let [capital, normal] = (number_of(call)? as u16).to_be_bytes();
                let wants_capital = self.ui.as_ref().is_some_and(|ui| ui.has_caps_lock);
                let typed = if (wants_capital || normal == 0) && capital != 0 { capital } else { normal };
                return self.append(BUFFER, &[typed], call).map(|()| BUFFER);
            }
            _ => return Err("that call is not simulated".into()),
        }
        Ok(variable?)
    }

    fn store_number(&mut self, address: u32, number: i64) -> Result<(), String> {
        if Region::of(address) == Some(Region::Reg) {
            return self.write_register(address, number as u8);
        }
        self.memory.number_at(address).ok_or("its variable is not a number")?;
        self.memory.set_number_at(address, number);
        Ok(())
    }

    fn step(&mut self, address: u32, step: i64, call: &Call) -> Result<(), String> {
        let mut old = self.number(address).ok_or("its variable is not a number")?;
        let bits = Region::of(address).map_or(0, Region::item_size) * u8::BITS;
        if !call.is_signed && bits < i64::BITS {
            old = old.rem_euclid(1 << bits);
        }
        self.store_number(address, call.limits.hold(old.saturating_add(step)))
    }

    fn append(&mut self, address: u32, more: &[u8], call: &Call) -> Result<(), String> {
        let text = [self.text(address).ok_or("its variable is not a string")?, more].concat();
        if text.len() > call.room() {
            return Err(format!("the text is full at {} bytes", call.room()));
        }
        self.memory.set_text(address, &text);
        Ok(())
    }

    /// A character may take two bytes.
    pub(super) fn without_last_character(&self, text: &[u8]) -> Vec<u8> {
        let characters = |len: usize| decode_text_lossy(self.panel.codepage, &text[..len]).chars().count();
        let len = (0..text.len()).rev().find(|&len| characters(len) < characters(text.len()));
        text[..len.unwrap_or(0)].to_vec()
    }

    /// Sends `vp_value` for a variable that a person has changed, if the options say so.
    pub(super) fn report_edit(&mut self, address: u32, report: Report) {
        let is_sent = match self.options.edit_events {
            EditEvents::Reporting => report != Report::default(),
            EditEvents::Always => true,
            EditEvents::Never => false,
        };
        let text = self.text(address).map(<[u8]>::to_vec);
        let value = match (Region::of(address), self.memory.number_at(address), &text) {
            (Some(Region::N16), Some(number), _) => Value::N16(number as i16),
            (Some(Region::N32), Some(number), _) => Value::N32(number as i32),
            (_, Some(number), _) => Value::N64(number),
            (_, _, Some(text)) => Value::Text(Text::new(text)),
            _ => return,
        };
        if is_sent {
            self.report(VpValue { address, value });
        }
    }
}
