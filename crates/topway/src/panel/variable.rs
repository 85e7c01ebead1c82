//! One number, text or button of a panel: its value, and how that converts to the units shown.

use crate::format::Format;
use crate::{Codepage, Region, Text, Value};
use std::vec::Vec;

/// What a panel's variable is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "internal")]
pub enum Kind {
    Number(Format),
    Text { length: usize, is_editable: bool },
    Button,
    Graph { points: u16 },
}

/// A number as the module holds it, with a sign, or a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Data {
    Number(i64),
    Text(Vec<u8>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    /// Never set or read, so never written.
    Empty,
    /// The display is believed to have the value.
    Settled,
    /// Editable, and written but not yet read back.
    Unconfirmed,
    /// The program has changed it since it was last written.
    Changed,
    /// It must be written, whatever was written before.
    Unsent,
}

pub(super) struct Variable {
    pub(super) kind: Kind,
    pub(super) width: u8,
    pub(super) value: Data,
    /// For a shown variable, what was last written. Setting that value again is no change.
    pub(super) written: Option<Data>,
    pub(super) state: State,
    /// The number of the last read that has settled its value.
    pub(super) last_read: u64,
    /// How often since then two readings in a row have differed.
    pub(super) unequal_pairs: u8,
}

impl Variable {
    pub(super) fn new(kind: Kind, region: Region) -> Self {
        let width = region.value_width();
        let value = if width == 0 { Data::Text(Vec::new()) } else { Data::Number(0) };
        Self { kind, width, value, written: None, state: State::Empty, last_read: 0, unequal_pairs: 0 }
    }

    pub(super) fn is_editable(&self) -> bool {
        match self.kind {
            Kind::Number(format) => format.is_editable,
            Kind::Text { is_editable, .. } => is_editable,
            _ => true,
        }
    }

    pub(super) fn is_unsent(&self) -> bool {
        matches!(self.state, State::Changed | State::Unsent)
    }

    pub(super) fn set(&mut self, value: Data) {
        self.state = match self.state {
            State::Empty | State::Unsent => State::Unsent,
            unchanged if value == self.value => unchanged,
            _ if self.written.as_ref() == Some(&value) => State::Settled,
            _ => State::Changed,
        };
        self.value = value;
    }

    pub(super) fn on_written(&mut self) {
        if self.is_editable() {
            self.state = State::Unconfirmed;
        } else {
            (self.state, self.written) = (State::Settled, Some(self.value.clone()));
        }
    }

    pub(super) fn as_value(&self) -> Value<'_> {
        match &self.value {
            Data::Number(number) => Value::narrow(*number, self.width),
            Data::Text(text) => Value::Text(Text::new(text)),
        }
    }

    pub(super) fn format(&self) -> Format {
        if let Kind::Number(format) = self.kind { format } else { Format::SHOWN }
    }

    fn scale(&self) -> i128 {
        10_i128.pow(self.format().decimals.into())
    }

    fn bits(&self) -> u32 {
        u8::BITS * u32::from(self.width.max(1))
    }

    /// The number on the wire, with or without its sign.
    pub(super) fn raw(&self) -> i128 {
        let Data::Number(number) = self.value else { return 0 };
        if self.format().is_unsigned { i128::from(number).rem_euclid(1 << self.bits()) } else { number.into() }
    }

    /// Keeps the low bits.
    pub(super) fn data_of_bits(&self, bits: i128) -> Data {
        Data::Number(Value::narrow(bits as i64, self.width).as_number().unwrap_or(0))
    }

    fn data_of_raw(&self, raw: i128) -> Data {
        let least = if self.format().is_unsigned { 0 } else { -(1 << (self.bits() - 1)) };
        self.data_of_bits(raw.clamp(least, least + (1 << self.bits()) - 1))
    }

    pub(super) fn data_of_real(&self, value: f64) -> Option<Data> {
        if self.format().is_float {
            return Some(self.data_of_bits((value as f32).to_bits().into()));
        }
        (!value.is_nan()).then(|| self.data_of_raw((value * self.scale() as f64).round() as i128))
    }

    pub(super) fn data_of_integer(&self, value: i128) -> Option<Data> {
        match self.format().is_float {
            true => self.data_of_real(value as f64),
            false => Some(self.data_of_raw(value.saturating_mul(self.scale()))),
        }
    }

    pub(super) fn real(&self) -> f64 {
        match self.format().is_float {
            true => f32::from_bits(self.raw() as u32).into(),
            false => self.raw() as f64 / self.scale() as f64,
        }
    }

    pub(super) fn integer(&self) -> i128 {
        match self.format().is_float {
            true => self.real().round() as i128,
            false => (self.raw() + self.raw().signum() * (self.scale() / 2)) / self.scale(),
        }
    }

    /// As many whole characters as fit.
    pub(super) fn data_of_text(&self, text: &[u8], codepage: Option<Codepage>) -> Data {
        let Kind::Text { length, .. } = self.kind else { return Data::Text(Vec::new()) };
        let text = text.split(|&byte| byte == 0).next().unwrap_or_default();
        let mut end = 0;
        while let Some(&byte) = text.get(end) {
            match text.len().min(end + 1 + usize::from(starts_a_pair(codepage, byte))) {
                next if next <= length => end = next,
                _ => break,
            }
        }
        Data::Text(text.get(..end).unwrap_or_default().to_vec())
    }
}

fn starts_a_pair(codepage: Option<Codepage>, byte: u8) -> bool {
    match codepage {
        // The katakana between these ranges take one byte.
        Some(Codepage::Cp932) => matches!(byte, 0x81..0xA0 | 0xE0..),
        None | Some(Codepage::Gb2312 | Codepage::Gbk | Codepage::EucKr | Codepage::Big5) => byte > 0x80,
        Some(_) => false,
    }
}
