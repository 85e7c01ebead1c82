//! Names and loose values to a checked message.

mod assignment;
mod field;
mod json;
mod words;

pub use assignment::Assignment;
pub use field::parse_integer;
pub use words::split_words;

use crate::catalog::{Fault, build};
use crate::{Datum, FieldKind, MESSAGES, Message, MessageInfo, Refusal, Side, Style, suggestion};
use field::{Reading, Stored};
use topway::{Dialect, Raw};

/// A value as it was given, before its field's type is applied.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    /// Typed by a person, who may also write `@FILE` for data.
    Word(String),
    /// A string from JSON or Python.
    Str(String),
    /// A number.
    Int(i128),
    /// A boolean.
    Bool(bool),
    /// A list of numbers.
    List(Vec<i128>),
    /// Bytes that need no decoding.
    Bytes(Vec<u8>),
}

/// A message that owns its data.
#[derive(Clone, Debug)]
pub struct Draft {
    info: &'static MessageInfo,
    values: Vec<Stored>,
}

impl Draft {
    /// Gives each field its value. Ranges are checked by [`message`](Self::message).
    pub fn new(info: &'static MessageInfo, mut given: Vec<(String, Input)>, style: &Style) -> Result<Self, Refusal> {
        let keys = |index: usize| -> Vec<String> {
            let field = &info.fields[index];
            match field.kind {
                FieldKind::Text { .. } => vec![field.name.to_owned(), format!("{}_hex", field.name)],
                FieldKind::Variable { .. } => vec![field.name.to_owned(), "text".to_owned(), "text_hex".to_owned()],
                _ => vec![field.name.to_owned()],
            }
        };
        let all_keys: Vec<_> = (0..info.fields.len()).map(keys).collect();
        if let Some((key, _)) = given.iter().find(|(key, _)| !all_keys.iter().flatten().any(|known| known == key)) {
            return Err(unknown_field(info, key));
        }

        let mut values = Vec::new();
        for (field, keys) in info.fields.iter().zip(&all_keys) {
            let refuse = |text: String| Refusal::of_field(info.name, field.name, text);
            let mut mine = given.extract_if(.., |(key, _)| keys.contains(key));
            let (key, input) = match (mine.next(), mine.next()) {
                (Some(only), None) => only,
                (Some(_), Some(_)) => return Err(refuse("is given more than once".to_owned())),
                (None, _) if info.code.is_none() && field.name == "data" => (String::new(), Input::Bytes(Vec::new())),
                (None, _) => return Err(refuse(format!("is missing (allowed: {})", field.limits))),
            };
            let stored = Reading { field, key: &key, earlier: &values, style }.read(input);
            values.push(stored.map_err(refuse)?);
        }
        Ok(Self { info, values })
    }

    /// From a name and words of the form `field=value`.
    pub fn from_words(side: Side, name: &str, words: &[String], style: &Style) -> Result<Self, Refusal> {
        let info = MessageInfo::find(side, name)?;
        let pair = |word: &String| match word.split_once('=') {
            Some((key, value)) => Ok((key.to_owned(), Input::Word(value.to_owned()))),
            None => Err(Refusal::new(format!("{}: {} is not of the form field=value", info.name, quote(info, word)))),
        };
        Self::new(info, words.iter().map(pair).collect::<Result<_, _>>()?, style)
    }

    /// From a line in either the `field=value` syntax or the JSON form. `None` for a blank line or a comment.
    pub fn from_line(side: Side, line: &str, style: &Style) -> Result<Option<Self>, Refusal> {
        if line.trim_start().starts_with('{') {
            return json::draft(side, line, style).map(Some);
        }
        let words = split_words(line)?;
        // A line that `topway decode` printed starts with its side.
        let (side, words) = match words.split_first() {
            Some((first, rest @ [_, ..])) => Side::from_name(first).map_or((side, &words[..]), |side| (side, rest)),
            _ => (side, &words[..]),
        };
        words.split_first().map(|(name, words)| Self::from_words(side, name, words, style)).transpose()
    }

    /// The message's description.
    pub fn info(&self) -> &'static MessageInfo {
        self.info
    }

    /// The typed message. A command's ranges are checked here; a module's message is checked when framed.
    pub fn message(&self) -> Result<Message<'_>, Refusal> {
        let fields: Vec<_> = self.values.iter().map(Stored::datum).collect();
        let built = match (MESSAGES.iter().position(|info| std::ptr::eq(info, self.info)), fields.as_slice()) {
            (Some(index), _) => build(index, &fields),
            (None, &[Datum::Int(code), Datum::Bytes(data)]) => {
                Raw::new(code as u8, data).map(Message::Raw).map_err(Fault::from)
            }
            (None, _) => Err(Fault::Mismatch),
        };
        built.map_err(|fault| match fault {
            Fault::Refused(error) => error.into(),
            Fault::Address(field, error) => {
                Refusal::of_field(self.info.name, field, error.to_string().trim_start_matches("address "))
            }
            Fault::Mismatch => Refusal::new(format!("{}: the values do not match the fields", self.info.name)),
        })
    }

    /// The message's bytes.
    pub fn encode(&self, dialect: Dialect) -> Result<Vec<u8>, Refusal> {
        let message = self.message()?;
        let frame = message.frame(dialect)?;
        let mut bytes = vec![0; frame.len()];
        frame.write_into(&mut bytes)?;
        Ok(bytes)
    }
}

/// A stray word beside a password is probably part of it.
fn quote(info: &MessageInfo, word: &str) -> String {
    if info.has_secret() { "a word".to_owned() } else { format!("`{}`", crate::refusal::abridge(word)) }
}

fn unknown_field(info: &MessageInfo, key: &str) -> Refusal {
    let names = info.fields.iter().map(|field| field.name);
    let known = if info.fields.is_empty() { "none".to_owned() } else { names.clone().collect::<Vec<_>>().join(", ") };
    Refusal::new(format!(
        "{}: {} is not a field (fields: {known}){}",
        info.name,
        quote(info, key),
        suggestion(key, names)
    ))
}
