//! Works out a panel variable's kind from its address, the project and `Panel.declare`.

use crate::errors::{refused, refused_field};
use pyo3::prelude::*;
use topway::command::StrWrite;
use topway::panel::Format;
use topway::panel::internal::Kind;
use topway::{N16Address, Region};
use topway_project::internal::Role;

#[derive(Clone, Copy, Default)]
pub enum Named {
    #[default]
    Auto,
    Float,
    Color,
    Button,
}

/// The arguments of `Panel.declare`. `None` keeps what the project says.
#[derive(Clone, Copy, Default)]
pub struct Declaration {
    pub kind: Named,
    pub is_editable: Option<bool>,
    pub is_unsigned: Option<bool>,
    pub decimals: Option<u8>,
    pub length: Option<u16>,
}

pub struct Declared {
    pub kind: Kind,
    pub is_color: bool,
}

impl Declaration {
    pub const KINDS: [(&str, Named); 4] =
        [("auto", Named::Auto), ("float", Named::Float), ("color", Named::Color), ("button", Named::Button)];

    pub fn apply(self, address: u32, role: Option<Role>) -> PyResult<Declared> {
        let (was_editable, was_unsigned, old_decimals, old_length) = match role {
            Some(Role::Number { decimals, is_unsigned, is_editable }) => (is_editable, is_unsigned, decimals, None),
            Some(Role::Text { length, is_editable }) => (is_editable, false, 0, Some(length.into())),
            Some(Role::Graph { points }) => (false, false, 0, Some(points)),
            Some(Role::Color) => (false, true, 0, None),
            Some(Role::Button) => (true, false, 0, None),
            None => (false, false, 0, None),
        };
        let (is_editable, length) = (self.is_editable.unwrap_or(was_editable), self.length.or(old_length));
        let format = if is_editable { Format::EDITABLE } else { Format::SHOWN };
        let is_plain_number = self.is_unsigned.is_some() || self.decimals.is_some();
        let named = match (self.kind, role) {
            (Named::Auto, Some(Role::Color)) if !is_plain_number => Named::Color,
            (Named::Auto, Some(Role::Button)) if !is_plain_number && self.is_editable.is_none() => Named::Button,
            (named, _) => named,
        };
        let kind = match (named, Region::of(address)) {
            (Named::Button, _) => self.only("a button", &[]).map(|()| Kind::Button)?,
            (Named::Float, _) => self.only("a float", &["editable"]).map(|()| Kind::Number(format.float()))?,
            (Named::Color, _) => {
                N16Address::new(address).map_err(refused)?;
                self.only("a colour", &["editable"]).map(|()| Kind::Number(format.unsigned()))?
            }
            (Named::Auto, Some(Region::N16 | Region::N32 | Region::N64)) => {
                self.only("a number", &["editable", "unsigned", "decimals"])?;
                let format = format.decimals(self.decimals.unwrap_or(old_decimals));
                Kind::Number(if self.is_unsigned.unwrap_or(was_unsigned) { format.unsigned() } else { format })
            }
            (Named::Auto, Some(Region::Str)) => {
                self.only("a text", &["editable", "length"])?;
                Kind::Text { length: length.map_or(StrWrite::MAX_COUNT, usize::from), is_editable }
            }
            (Named::Auto, Some(Region::G16)) => {
                self.only("a graph", &["length"])?;
                let no_length = || refused_field("address", format!("{address:#08X} is a graph; declare its length"));
                Kind::Graph { points: length.ok_or_else(no_length)? }
            }
            (Named::Auto, region) => {
                let advice = region.map_or("", |_| "; use `send` with a command, such as BacklightCtrl or RegWrite");
                let why = format!("{address:#08X} is not a number, a text or a graph{advice}");
                return Err(refused_field("address", why));
            }
        };
        Ok(Declared { kind, is_color: matches!(named, Named::Color) })
    }

    /// Refuses an argument that would have no effect on `what`.
    fn only(self, what: &str, allowed: &[&str]) -> PyResult<()> {
        let given = [
            ("editable", self.is_editable.is_some()),
            ("unsigned", self.is_unsigned.is_some()),
            ("decimals", self.decimals.is_some()),
            ("length", self.length.is_some()),
        ];
        let extra = given.into_iter().find(|(name, is_given)| *is_given && !allowed.contains(name));
        extra.map_or(Ok(()), |(name, _)| Err(refused_field(name, format!("does not apply to {what}"))))
    }
}
