use crate::printable;
use std::fmt;

/// Why some input made no message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    /// The field at fault, if one is.
    pub field: Option<&'static str>,
    /// The message's name itself was not known.
    pub is_unknown_name: bool,
    text: String,
}

impl Refusal {
    /// A refusal that says `text`.
    pub fn new(text: impl AsRef<str>) -> Self {
        Self { field: None, is_unknown_name: false, text: printable(text.as_ref()) }
    }

    pub(crate) fn unknown_name(text: String) -> Self {
        Self { is_unknown_name: true, ..Self::new(text) }
    }

    pub(crate) fn of_field(message: &str, field: &'static str, text: impl fmt::Display) -> Self {
        Self::about_field(field, format!("{message}: {field} {text}"))
    }

    pub(crate) fn about_field(field: &'static str, text: String) -> Self {
        Self { field: Some(field), ..Self::new(text) }
    }
}

impl From<topway::Error> for Refusal {
    fn from(error: topway::Error) -> Self {
        Self { field: error.field(), ..Self::new(error.to_string()) }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl std::error::Error for Refusal {}

/// "; did you mean …?" with the closest name, or nothing if none is close.
pub fn suggestion<'a>(typed: &str, names: impl Iterator<Item = &'a str>) -> String {
    let typed: String = typed.chars().take(64).collect::<String>().to_lowercase();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        strsim::jaro_winkler(&typed, &name) + strsim::normalized_damerau_levenshtein(&typed, &name)
    };
    let closest = names.map(|name| (likeness(name), name)).max_by(|a, b| a.0.total_cmp(&b.0));
    closest.filter(|closest| closest.0 > 1.2).map(|(_, name)| format!("; did you mean `{name}`?")).unwrap_or_default()
}

pub(crate) fn abridge(text: &str) -> String {
    const LONGEST: usize = 60;
    text.char_indices().nth(LONGEST).map_or(text.to_owned(), |(end, _)| format!("{}...", &text[..end]))
}
