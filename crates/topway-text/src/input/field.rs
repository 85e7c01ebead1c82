//! One loose value to its field's type. An error's text follows the field's name.

use super::Input;
use crate::refusal::abridge;
use crate::{Choice, Datum, FieldInfo, FieldKind, Style, Width, encode_text, parse_codepage};
use std::fs::File;
use std::io::Read;
use topway::{Color, Region, Text, Value, Values};

#[derive(Clone, Debug)]
pub(super) enum Stored {
    Int(i64),
    Bytes(Vec<u8>),
    /// Big-endian, with the width of each.
    Numbers(Vec<u8>, usize),
    Number(Value<'static>),
    VariableText(Vec<u8>),
}

impl Stored {
    pub(super) fn datum(&self) -> Datum<'_> {
        match self {
            Self::Int(number) => Datum::Int(*number),
            Self::Bytes(bytes) => Datum::Bytes(bytes),
            Self::Numbers(bytes, width) => {
                Values::from_be_bytes(bytes, *width).map_or(Datum::Bytes(bytes), Datum::Values)
            }
            Self::Number(value) => Datum::Variable(*value),
            Self::VariableText(bytes) => Datum::Variable(Value::Text(Text::new(bytes))),
        }
    }
}

/// A decimal, `0x` or `0b` integer, which may have a sign and `_` between digits.
pub fn parse_integer(text: &str) -> Option<i128> {
    let text = text.trim().replace('_', "").to_ascii_lowercase();
    let (negative, rest) =
        text.strip_prefix('-').map_or((false, text.strip_prefix('+').unwrap_or(&text)), |rest| (true, rest));
    let prefixed = |prefix, radix| rest.strip_prefix(prefix).map(|digits| (digits, radix));
    let (digits, radix) = prefixed("0x", 16).or_else(|| prefixed("0b", 2)).unwrap_or((rest, 10));
    let magnitude = i128::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with(['+', '-']))?;
    Some(if negative { -magnitude } else { magnitude })
}

fn hex_bytes(text: &str) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    for group in text.split([' ', ',', ':', '\t']) {
        let digits = group.strip_prefix("0x").unwrap_or(group);
        if !crate::hex::push_hex(digits.as_bytes(), &mut bytes) {
            return Err("must be pairs of hex digits".to_owned());
        }
    }
    Ok(bytes)
}

fn read_file(path: &str, max: usize) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(max as u64 + 1).read_to_end(&mut bytes));
    match read {
        Ok(len) if len <= max => Ok(bytes),
        Ok(_) => Err(format!("from {path} is longer than the {max} bytes allowed")),
        Err(error) => Err(format!("cannot be read from {path}: {error}")),
    }
}

pub(super) struct Reading<'a> {
    pub(super) field: &'a FieldInfo,
    /// The name under which the value was given.
    pub(super) key: &'a str,
    pub(super) earlier: &'a [Stored],
    pub(super) style: &'a Style,
}

impl Reading<'_> {
    pub(super) fn read(&self, input: Input) -> Result<Stored, String> {
        let names = &self.style.names;
        let name = match &input {
            Input::Word(word) | Input::Str(word) if parse_integer(word).is_none() => Some(word.as_str()),
            _ => None,
        };
        match (self.field.kind, &input) {
            (FieldKind::Int { is_page: true, .. }, Input::Word(word)) => names.check_page(word)?,
            (FieldKind::Address { nameable: true }, Input::Word(word)) => names.check_address(word)?,
            _ => {}
        }
        Ok(match (self.field.kind, name) {
            (FieldKind::Int { is_page: true, .. }, Some(name)) => Stored::Int(names.page_of(name)?.into()),
            (FieldKind::Address { nameable: true }, Some(name)) => Stored::Int(names.address_of(name)?.into()),
            // A field that takes every signed number of its width holds a variable's value.
            (FieldKind::Int { min, max, .. }, Some(name)) if min == !max => {
                let bits = self.bit_pattern(name, (max.count_ones() as usize + 1) / 8);
                Stored::Int(bits.unwrap_or_else(|| Err(self.not_allowed(&input)))?)
            }
            (FieldKind::Int { min, max, .. }, _) => Stored::Int(self.integer(&input, min, max)?),
            (FieldKind::Address { .. }, _) => Stored::Int(self.integer(&input, 0, u32::MAX.into())?),
            (FieldKind::Color, Some(name)) => {
                Stored::Int(self.web_color(name).ok_or_else(|| self.not_allowed(&input))?)
            }
            (FieldKind::Color, None) => Stored::Int(self.integer(&input, 0, u16::MAX.into())?),
            (FieldKind::Bool, _) => Stored::Int(self.boolean(&input).ok_or_else(|| self.not_allowed(&input))?),
            (FieldKind::Enum(choices), _) => {
                let chosen = choose(choices, &input).or_else(|| choose(choices, &codepage_in(&input)?));
                Stored::Int(chosen.ok_or_else(|| self.not_allowed(&input))?)
            }
            (FieldKind::Text { secret }, _) => Stored::Bytes(self.text(input, secret)?),
            (FieldKind::Bytes { max }, _) => Stored::Bytes(self.data(input, max)?),
            (FieldKind::Array(Width::Fixed(width)), _) => self.numbers(input, width)?,
            (FieldKind::Array(Width::At(address)), _) => self.numbers(input, self.width_at(address))?,
            (FieldKind::Variable { .. }, _) if self.key != self.field.name => {
                Stored::VariableText(self.text(input, false)?)
            }
            (FieldKind::Variable { address }, _) => {
                let width = self.width_at(address);
                let number = match name.and_then(|name| self.bit_pattern(name, width)) {
                    Some(bits) => bits?,
                    None => fit(number_in(&input).ok_or_else(|| self.not_allowed(&input))?, width)?,
                };
                Stored::Number(match width {
                    2 => Value::N16(number as i16),
                    4 => Value::N32(number as i32),
                    _ => Value::N64(number),
                })
            }
        })
    }

    fn not_allowed(&self, input: &Input) -> String {
        let shown = match input {
            Input::Word(word) if parse_integer(word).is_some() => abridge(word),
            Input::Word(word) | Input::Str(word) => format!("`{}`", abridge(word)),
            Input::Int(number) => number.to_string(),
            Input::Bool(flag) => flag.to_string(),
            Input::List(_) => "as a list".to_owned(),
            Input::Bytes(_) => "as bytes".to_owned(),
        };
        let limits = if matches!(self.field.kind, FieldKind::Color) {
            "0 to 65535 in RGB565, or #RRGGBB"
        } else {
            self.field.limits
        };
        format!("{shown} is not allowed ({limits})")
    }

    fn integer(&self, input: &Input, min: i64, max: i64) -> Result<i64, String> {
        let number = number_in(input).and_then(|number| i64::try_from(number).ok());
        let hint =
            || number_in(input).filter(|_| min == !max).map(|it| signed_hint(it, max.into())).unwrap_or_default();
        number.filter(|number| (min..=max).contains(number)).ok_or_else(|| self.not_allowed(input) + &hint())
    }

    fn web_color(&self, text: &str) -> Option<i64> {
        let [red, green, blue] = hex_bytes(text.strip_prefix('#')?).ok()?.try_into().ok()?;
        Some(Color::rgb(red, green, blue).0.into())
    }

    /// `#RRGGBB` or `bits:0xF800`, as the signed number of `width` bytes that has those bits.
    fn bit_pattern(&self, text: &str, width: usize) -> Option<Result<i64, String>> {
        let color = || self.web_color(text).map(i128::from);
        let (bits, count) = (color().or_else(|| parse_integer(text.strip_prefix("bits:")?))?, 8 * width);
        let too_wide = || format!("`{}` is not allowed ({count} bits, with no sign)", abridge(text));
        Some(if (0..1 << count).contains(&bits) {
            Ok((bits << (128 - count) >> (128 - count)) as i64)
        } else {
            Err(too_wide())
        })
    }

    fn boolean(&self, input: &Input) -> Option<i64> {
        match input {
            Input::Bool(flag) => Some((*flag).into()),
            Input::Int(flag @ 0..=1) => Some(*flag as i64),
            Input::Word(word) => match word.to_ascii_lowercase().as_str() {
                "true" | "on" | "yes" | "1" => Some(1),
                "false" | "off" | "no" | "0" => Some(0),
                _ => None,
            },
            _ => None,
        }
    }

    fn text(&self, input: Input, secret: bool) -> Result<Vec<u8>, String> {
        match input {
            Input::Bytes(bytes) => Ok(bytes),
            Input::Word(hex) | Input::Str(hex) if self.key.ends_with("_hex") => hex_bytes(&hex),
            Input::Word(text) | Input::Str(text) => encode_text(self.style.codepage, &text).map_err(|lacking| {
                let shown = if secret {
                    "a character".to_owned()
                } else {
                    format!("`{lacking}` (U+{:04X})", u32::from(lacking))
                };
                match self.style.codepage {
                    Some(page) => format!("has {shown}, which code page {page} lacks"),
                    None => format!("has {shown}, which is not ASCII; choose the module's code page"),
                }
            }),
            _ => Err("must be text".to_owned()),
        }
    }

    fn data(&self, input: Input, max: usize) -> Result<Vec<u8>, String> {
        match input {
            Input::Bytes(bytes) => Ok(bytes),
            Input::Word(word) if word.starts_with('@') => read_file(&word[1..], max),
            Input::Word(hex) | Input::Str(hex) => hex_bytes(&hex).map_err(|rule| format!("`{}` {rule}", abridge(&hex))),
            other => Err(self.not_allowed(&other)),
        }
    }

    /// For an address that holds no numbers any width will do, since the address is refused next.
    fn width_at(&self, address: usize) -> usize {
        let region = match self.earlier.get(address) {
            Some(&Stored::Int(address)) => Region::of(address as u32),
            _ => None,
        };
        region.map(|region| region.item_size() as usize).filter(|width| [2, 4].contains(width)).unwrap_or(8)
    }

    fn numbers(&self, input: Input, width: usize) -> Result<Stored, String> {
        let numbers = match input {
            Input::List(numbers) => numbers,
            Input::Word(list) if list.trim().is_empty() => Vec::new(),
            Input::Word(list) => {
                let item = |item: &str| {
                    parse_integer(item).ok_or_else(|| format!("item `{}` is not an integer", abridge(item)))
                };
                list.split(',').map(item).collect::<Result<_, _>>()?
            }
            other => return Err(self.not_allowed(&other)),
        };
        let mut bytes = Vec::with_capacity(numbers.len() * width);
        for number in numbers {
            bytes.extend(&fit(number, width).map_err(|rule| format!("item {rule}"))?.to_be_bytes()[8 - width..]);
        }
        Ok(Stored::Numbers(bytes, width))
    }
}

fn number_in(input: &Input) -> Option<i128> {
    match input {
        Input::Int(number) => Some(*number),
        Input::Word(word) | Input::Str(word) => parse_integer(word),
        _ => None,
    }
}

fn fit(number: i128, width: usize) -> Result<i64, String> {
    let max = i128::from(i64::MAX >> (64 - 8 * width));
    if (-max - 1..=max).contains(&number) {
        Ok(number as i64)
    } else {
        Err(format!("{number} is not allowed ({} to {max}){}", -max - 1, signed_hint(number, max)))
    }
}

/// For a number that would fit if it were unsigned, such as 0xFFFE in 16 bits.
fn signed_hint(number: i128, max: i128) -> String {
    let span = 2 * (max + 1);
    if (max + 1..span).contains(&number) { format!("; for those bits, give {}", number - span) } else { String::new() }
}

/// The spec's name for a code page that is given in any way that `--codepage` takes.
fn codepage_in(input: &Input) -> Option<Input> {
    let page = match input {
        Input::Word(name) | Input::Str(name) => parse_codepage(name),
        other => parse_codepage(&number_in(other)?.to_string()),
    };
    Some(Input::Str(page.ok()?.name().to_owned()))
}

fn choose(choices: &[Choice], input: &Input) -> Option<i64> {
    let is_it = |choice: &&Choice| match (number_in(input), input) {
        (Some(number), _) => choice.number.map(i128::from) == Some(number),
        (None, Input::Word(name) | Input::Str(name)) => choice.name.eq_ignore_ascii_case(name),
        _ => false,
    };
    choices.iter().find(is_it).map(|choice| choice.wire.into())
}
