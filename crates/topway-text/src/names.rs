use crate::catalog::SYSTEM_ADDRESSES;
use crate::suggestion;
use std::collections::HashMap;

/// The names that a project gives to variables and pages.
#[derive(Clone, Debug, Default)]
pub struct Names {
    variables: Table,
    pages: Table,
}

#[derive(Clone, Debug, Default)]
struct Table {
    shown: HashMap<u32, String>,
    accepted: Vec<(String, u32)>,
}

impl Table {
    fn add(&mut self, number: u32, name: Option<&str>, identifier: &str) {
        self.shown.extend(name.map(|name| (number, name.to_owned())));
        self.accepted.extend(name.into_iter().chain([identifier]).map(|name| (name.to_owned(), number)));
    }

    /// The same case wins; failing that, any case will do.
    fn matches(&self, name: &str) -> Vec<u32> {
        let having = |same: &dyn Fn(&str) -> bool| {
            let mut numbers: Vec<_> =
                self.accepted.iter().filter(|entry| same(&entry.0)).map(|entry| entry.1).collect();
            numbers.sort_unstable();
            numbers.dedup();
            Some(numbers).filter(|numbers| !numbers.is_empty())
        };
        having(&|other| other == name).or_else(|| having(&|other| other.eq_ignore_ascii_case(name))).unwrap_or_default()
    }

    fn resolve(&self, what: &str, name: &str, show: fn(u32) -> String) -> Result<u32, String> {
        match self.matches(name).as_slice() {
            [only] => Ok(*only),
            [] if self.accepted.is_empty() => {
                Err(format!("`{name}` is not a number, and no project is given to name a {what}"))
            }
            [] => {
                let hint = suggestion(name, self.accepted.iter().map(|entry| entry.0.as_str()));
                Err(format!("`{name}` is neither a number nor a {what} in the project{hint}"))
            }
            several => {
                let candidates: Vec<_> = several.iter().map(|&number| show(number)).collect();
                Err(format!("`{name}` is ambiguous; it could be {}", candidates.join(", ")))
            }
        }
    }
}

impl Names {
    /// Adds a variable, which answers to its name and to its identifier.
    pub fn add_variable(&mut self, address: u32, name: Option<&str>, identifier: &str) {
        self.variables.add(address, name, identifier);
    }

    /// Adds a page, which answers to its name and to its identifier.
    pub fn add_page(&mut self, id: u16, name: Option<&str>, identifier: &str) {
        self.pages.add(id.into(), name, identifier);
    }

    /// An address that was typed as a number or as a name.
    pub fn parse_address(&self, word: &str) -> Result<u32, String> {
        match crate::parse_integer(word) {
            Some(number) if self.variables.matches(word).iter().any(|&named| i128::from(named) != number) => {
                Err(format!(
                    "`{word}` is ambiguous: it is an address and a variable's name; write {number:#08X} or the variable's constant"
                ))
            }
            Some(number) => u32::try_from(number).map_err(|_| format!("{word} is not an address")),
            None => self.address_of(word),
        }
    }

    /// The address of a project's variable, or else of a timer or register in the spec.
    pub fn address_of(&self, name: &str) -> Result<u32, String> {
        match SYSTEM_ADDRESSES.iter().find(|entry| entry.0.eq_ignore_ascii_case(name)) {
            Some(system) if self.variables.matches(name).is_empty() => Ok(system.1),
            _ => self.variables.resolve("variable", name, |address| format!("{address:#08X}")),
        }
    }

    pub(crate) fn page_of(&self, name: &str) -> Result<u32, String> {
        self.pages.resolve("page", name, |id| id.to_string())
    }

    /// The project's name for an address.
    pub fn variable_at(&self, address: u32) -> Option<&str> {
        self.variables.shown.get(&address).map(String::as_str)
    }

    pub(crate) fn page_at(&self, id: u32) -> Option<&str> {
        self.pages.shown.get(&id).map(String::as_str)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.variables.shown.is_empty() && self.pages.shown.is_empty()
    }
}
