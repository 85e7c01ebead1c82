//! Refuses what the YAML library would accept silently or slowly: duplicate keys,
//! deep nesting, and aliases that expand without bound.

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use std::cell::Cell;
use std::collections::HashSet;
use std::fmt;

const MAX_DEPTH: usize = 64;
/// In bytes of text, plus one for each value.
const MAX_EXPANDED: usize = 2 * super::MAX_FILE_LEN;

pub(super) fn check(text: &str) -> Result<(), String> {
    nesting(text)?;
    let budget = Cell::new(MAX_EXPANDED);
    let walk = Walk { budget: &budget, siblings: None };
    walk.deserialize(serde_yaml::Deserializer::from_str(text)).map_err(|error| error.to_string())
}

/// The scanner's time grows with the square of the bracket depth, so this runs before it.
fn nesting(text: &str) -> Result<(), String> {
    let mut depth = 0_usize;
    for (index, line) in text.lines().enumerate() {
        for byte in line.bytes() {
            match byte {
                b'[' | b'{' => depth += 1,
                b']' | b'}' => depth = depth.saturating_sub(1),
                _ => {}
            }
            if depth > MAX_DEPTH {
                return Err(format!("brackets nest more than {MAX_DEPTH} deep at line {}", index + 1));
            }
        }
    }
    Ok(())
}

struct Walk<'a> {
    budget: &'a Cell<usize>,
    /// Set while reading a key: the keys before it.
    siblings: Option<&'a mut HashSet<String>>,
}

impl Walk<'_> {
    fn child(&self) -> Walk<'_> {
        Walk { budget: self.budget, siblings: None }
    }

    fn spend<E: de::Error>(&self, cost: usize) -> Result<(), E> {
        let left = self.budget.get().checked_sub(cost);
        let too_large = || E::custom(format!("aliases expand the file past {MAX_EXPANDED} bytes"));
        self.budget.set(left.ok_or_else(too_large)?);
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for Walk<'_> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        self.spend(1)?;
        match self.siblings {
            Some(_) => deserializer.deserialize_str(self),
            None => deserializer.deserialize_any(self),
        }
    }
}

macro_rules! accept {
    ($($method:ident($($value:ty)?)),*) => {
        $(fn $method<E>(self $(, _: $value)?) -> Result<(), E> { Ok(()) })*
    };
}

impl<'de> Visitor<'de> for Walk<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a plain YAML value")
    }

    accept!(visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64), visit_unit(), visit_none());

    fn visit_str<E: de::Error>(self, text: &str) -> Result<(), E> {
        self.spend(text.len())?;
        if self.siblings.is_some_and(|keys| !keys.insert(text.to_owned())) {
            return Err(E::custom(format!("duplicate key `{text}`")));
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        while items.next_element_seed(self.child())?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let mut keys = HashSet::new();
        while map.next_key_seed(Walk { budget: self.budget, siblings: Some(&mut keys) })?.is_some() {
            map.next_value_seed(self.child())?;
        }
        Ok(())
    }
}
