//! The ways to spell bytes as numbers.

use crate::hex::{digit, push_hex};
use crate::log::text::number::{Dress, Number};

/// How a log spells its bytes. A number with a prefix, such as `0xAA`, keeps its own base.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    /// `AA 30`, `aa30`.
    #[default]
    Hex,
    /// `170 48`, `-86 48`.
    Decimal,
    /// A string such as `"\xAA0"`.
    Escaped,
    /// `ffaa 30`, `00AA 0030`: one byte in each number.
    Extended,
    /// `30aa`: little-endian words.
    Words,
    /// `10101010 110000`.
    Binary,
    /// `252 060`.
    Octal,
    /// `030252`: little-endian words, as `od` prints them.
    OctalWords,
    /// `12458`: little-endian words.
    DecimalWords,
}

impl Notation {
    /// The more usual come first.
    pub const NAMES: [(&str, Self); 9] = [
        ("hex", Self::Hex),
        ("decimal", Self::Decimal),
        ("escaped", Self::Escaped),
        ("extended", Self::Extended),
        ("words", Self::Words),
        ("binary", Self::Binary),
        ("octal", Self::Octal),
        ("octal-words", Self::OctalWords),
        ("decimal-words", Self::DecimalWords),
    ];

    pub(in crate::log::text) fn name(self) -> &'static str {
        Self::NAMES.iter().find(|entry| entry.1 == self).map_or("", |entry| entry.0)
    }

    pub(in crate::log::text) fn is_words(self) -> bool {
        matches!(self, Self::Words | Self::OctalWords | Self::DecimalWords)
    }

    /// Appends the bytes of one number. If it has none in this notation, it appends nothing.
    pub(in crate::log::text) fn push(self, number: &Number, out: &mut Vec<u8>) -> Option<()> {
        let (digits, start) = (number.digits(), out.len());
        let byte = |radix, most_digits| number.value(radix).filter(|_| digits.len() <= most_digits)?.try_into().ok();
        let only: u8 = match (number.dress, self) {
            (Dress::Negative, Self::Decimal) => i8::try_from(-(number.value(10)? as i64)).ok()? as u8,
            (Dress::Binary | Dress::Octal, _) => byte(0, 8)?,
            (Dress::Bare, Self::Decimal) => byte(10, 3)?,
            (Dress::Bare, Self::Octal) => byte(8, 4)?,
            (_, Self::OctalWords | Self::DecimalWords) => {
                let (radix, width) = if self == Self::OctalWords { (8, 6) } else { (10, 5) };
                let word = u16::try_from(number.value(radix).filter(|_| digits.len() <= width)?).ok()?;
                out.extend(word.to_le_bytes());
                return Some(());
            }
            (Dress::Bare, Self::Binary) => {
                u8::from_str_radix(Some(number.text().trim_start_matches("0b")).filter(|it| it.len() <= 8)?, 2).ok()?
            }
            (_, Self::Extended) => {
                let (extension, low) = digits.split_at(digits.len().saturating_sub(2));
                let byte = low.iter().try_fold(0, |byte, &it| Some(byte << 4 | digit(it)?))?;
                let fill = if byte >= 0x80 && extension.first() != Some(&b'0') { 0xF } else { 0 };
                extension.iter().all(|&it| digit(it) == Some(fill)).then_some(byte)?
            }
            // Arduino's `print(byte, HEX)` drops the leading zero.
            _ if digits.len() == 1 => digit(digits[0])?,
            _ => {
                push_hex(digits, out).then_some(())?;
                if self == Self::Words {
                    out[start..].reverse();
                }
                return Some(());
            }
        };
        out.push(only);
        Some(())
    }
}
