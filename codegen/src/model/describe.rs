//! The words that every back end uses for the same facts.

use super::{Bounds, Element, Enum, Example, Field, Grade, Message, Region, ShownAs, Spec, Type, Value, Variant};
use std::fmt;

/// An address as the manuals print it.
pub fn hex(address: impl Into<i64>) -> String {
    format!("0x{:06X}", address.into())
}

pub fn spaced_hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}

fn range((min, max): Bounds) -> String {
    if min == max { min.to_string() } else { format!("{min} to {max}") }
}

impl fmt::Display for Grade {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Manual => "manual",
            Self::Field => "field",
            Self::Assumed => "assumed",
        })
    }
}

impl Region {
    /// Its bounds and alignment.
    pub fn limits(&self) -> String {
        let align = if self.align > 1 { format!(", a multiple of {}", self.align) } else { String::new() };
        format!("{} to {}{align}", hex(self.first), hex(self.last))
    }
}

impl Enum {
    /// A value as people write it.
    pub fn shown(&self, value: &Variant) -> String {
        match self.shown_as {
            ShownAs::Name => value.name.clone(),
            ShownAs::Number | ShownAs::Wire => value.number.to_string(),
        }
    }

    /// The numbers of its values, with neighbours joined.
    pub fn runs(&self, number: impl Fn(&Variant) -> i64) -> Vec<Bounds> {
        let mut numbers: Vec<_> = self.values.iter().map(number).collect();
        numbers.sort_unstable();
        numbers.chunk_by(|a, b| a + 1 == *b).map(|run| (run[0], run[run.len() - 1])).collect()
    }
}

impl Spec {
    /// The values that a field may take.
    pub fn limits(&self, message: &Message, field: &Field) -> String {
        let ranges = |all: &[Bounds]| all.iter().map(|&bounds| range(bounds)).collect::<Vec<_>>().join(", ");
        match &field.ty {
            Type::Int { by: Some(by), .. } => {
                let cases = self.enums[by.of_enum].values.iter().zip(&by.cases);
                let cases = cases.map(|(case, &bounds)| format!("{} for {}", range(bounds), case.name));
                cases.collect::<Vec<_>>().join(", ")
            }
            Type::Int { int, allowed, .. } if int.width == 8 && allowed == &[int.bounds()] => {
                "any signed 64-bit number".to_owned()
            }
            Type::Int { allowed, .. } => ranges(allowed),
            Type::Bool => "false or true".to_owned(),
            Type::Color => "RGB565".to_owned(),
            Type::Enum(index) => match &self.enums[*index] {
                all if all.shown_as == ShownAs::Wire => ranges(&all.runs(|value| value.wire.into())),
                all => all.values.iter().map(|value| all.shown(value)).collect::<Vec<_>>().join(", "),
            },
            Type::Address { span, narrowed, .. } => {
                let named = |region: &Region| format!("{} {}", region.name.to_uppercase(), region.limits());
                let mut parts: Vec<_> = self.regions_of(field).into_iter().map(named).collect();
                parts.extend(narrowed.iter().map(|&(version, (min, max))| {
                    format!("in V{} only {} to {}", self.version(version), hex(min), hex(max))
                }));
                parts.extend(span.map(|span| format!("`{}` must fit in the region", message.fields[span].name)));
                parts.join("; ")
            }
            Type::Text { length, .. } => format!("{} bytes, no NUL", range(*length)),
            Type::Bytes { length, .. } => format!("{} bytes", range(*length)),
            Type::Array { length, element: Element::Fixed(int) } => {
                format!("{} signed {}-bit numbers", range(*length), int.width * 8)
            }
            Type::Array { length, .. } => format!("{} signed numbers", range(*length)),
            Type::Variable { length, .. } => format!("a signed number, or {} bytes of text", range(*length)),
        }
    }

    /// A field's description, limits and unit as sentences.
    pub fn explain(&self, message: &Message, field: &Field) -> String {
        let unit = field.unit.as_ref().map(|unit| format!(" Unit: {unit}.")).unwrap_or_default();
        format!("{} Allowed: {}.{unit}", field.doc, self.limits(message, field))
    }

    /// A message's code and the version that has it, as a sentence.
    pub fn provenance(&self, message: &Message) -> String {
        format!("Code 0x{:02X}, since V{} ({}).", message.code, self.version(message.since), message.grade)
    }

    /// An example as `topway encode` takes it.
    pub fn command_line(&self, message: &Message, example: &Example) -> String {
        let mut line = message.name.clone();
        for (field, value) in message.fields.iter().zip(&example.values) {
            let mut name = field.name.as_str();
            let text = match (&field.ty, value) {
                (Type::Address { .. }, Value::Int(address)) => hex(*address),
                (Type::Color, Value::Int(color)) => format!("0x{color:04X}"),
                (Type::Bool, Value::Int(flag)) => (*flag != 0).to_string(),
                (Type::Enum(index), Value::Int(wire)) => {
                    let all = &self.enums[*index];
                    all.values
                        .iter()
                        .filter(|value| i64::from(value.wire) == *wire)
                        .map(|value| all.shown(value))
                        .collect()
                }
                (_, Value::Int(number)) => number.to_string(),
                (_, Value::List(items)) => items.iter().map(i64::to_string).collect::<Vec<_>>().join(","),
                (Type::Bytes { .. }, Value::Bytes(bytes)) => bytes.iter().map(|byte| format!("{byte:02x}")).collect(),
                (ty, Value::Bytes(text)) => {
                    if matches!(ty, Type::Variable { .. }) {
                        name = "text";
                    }
                    format!("{:?}", String::from_utf8_lossy(text))
                }
            };
            line += &format!(" {name}={text}");
        }
        line
    }
}
