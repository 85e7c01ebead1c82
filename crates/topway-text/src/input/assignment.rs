//! A loose value for whatever is at an address.

use super::Input;
use super::field::{Reading, Stored};
use crate::variables::Source;
use crate::{Datum, FieldInfo, FieldKind, Refusal, Style};
use topway::command::RegWrite;
use topway::{Change, RegAddress, VariableAddress};

/// A new value for a variable or a register, which owns its text.
#[derive(Clone, Debug)]
pub struct Assignment {
    address: u32,
    value: Stored,
}

impl Assignment {
    /// Reads `value` as the address's region requires, and checks both.
    pub fn new(address: u32, value: Input, style: &Style) -> Result<Self, Refusal> {
        let (key, kind, limits) = match Source::new(address)? {
            Source::Register(_) => ("value", FieldKind::BYTE, "0 to 255"),
            Source::Text(_) => ("text", FieldKind::Variable { address: 0 }, "text"),
            Source::Number(_) => ("value", FieldKind::Variable { address: 0 }, "an integer, #RRGGBB or bits:0xF800"),
        };
        let field = FieldInfo { name: "value", doc: "", limits, unit: "", kind };
        let value = Reading { field: &field, key, earlier: &[Stored::Int(address.into())], style }.read(value);
        let refuse = |text: String| Refusal::of_field(&format!("{address:#08X}"), "value", text);
        let value = value.map_err(refuse)?;
        let assignment = Self { address, value };
        assignment.checked_change().map_err(|error| refuse(error.to_string().trim_start_matches("value ").into()))?;
        Ok(assignment)
    }

    /// The change, if this is for a variable.
    pub fn change(&self) -> Option<Change<'_>> {
        self.checked_change().ok()?
    }

    /// The command, if this is for a register.
    pub fn reg_write(&self) -> Option<RegWrite> {
        let Stored::Int(value) = self.value else { return None };
        Some(RegWrite::new(RegAddress::new(self.address).ok()?, value as u8))
    }

    fn checked_change(&self) -> Result<Option<Change<'_>>, topway::Error> {
        let Datum::Variable(value) = self.value.datum() else { return Ok(None) };
        Change::new(VariableAddress::new(self.address)?, value).map(Some)
    }
}
