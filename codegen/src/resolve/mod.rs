//! The parsed files to one model. A reference that leads nowhere is reported here.

mod example;
mod field;
mod message;
mod protocol;
mod tables;

use crate::model::{Kind, Space, Spec};
use crate::parse::{Parsed, schema};
use crate::{Diagnostic, Diagnostics, Location};

pub(crate) fn spec(files: &[Parsed]) -> Result<Spec, Diagnostics> {
    let mut errors = Diagnostics::default();
    let protocol = protocol::only(files)?;

    // Every item of one list, from all files, with its location.
    macro_rules! each {
        ($list:ident) => {
            files.iter().flat_map(|(at, file)| {
                file.$list.iter().map(move |item| (at.item(stringify!($list), &item.name), item))
            })
        };
    }

    let regions = errors.gather(each!(regions).map(|(at, raw)| tables::region(&protocol, at, raw)));
    let enums = errors.gather(each!(enums).map(|(at, raw)| tables::enumeration(&protocol, at, raw)));
    let modules = errors.gather(each!(modules).map(|(at, raw)| tables::module(&protocol, at, raw)));
    errors.stop_if_any()?;

    let mut spaces: Vec<_> = (regions.iter().enumerate())
        .map(|(index, region)| Space {
            at: region.at.clone(),
            name: region.name.clone(),
            regions: vec![index],
            doc: region.doc.clone(),
        })
        .collect();
    spaces.extend(errors.gather(each!(groups).map(|(at, raw)| tables::group(&regions, at, raw))));
    let mut spec =
        Spec { protocol, regions, spaces, named_addresses: Vec::new(), enums, modules, messages: Vec::new() };
    spec.named_addresses = errors.gather(each!(named_addresses).map(|(at, raw)| tables::named_address(&spec, at, raw)));
    errors.stop_if_any()?;

    let commands = each!(commands).map(|(at, raw)| (Kind::Command, at, raw));
    let events = each!(events).map(|(at, raw)| (Kind::Event, at, raw));
    for (kind, at, raw) in commands.chain(events) {
        match message::with_reply(&spec, kind, at, raw) {
            Ok(messages) => spec.messages.extend(messages),
            Err(error) => errors.push(error),
        }
    }
    errors.stop_if_any()?;
    Ok(spec)
}

/// The position of `name` among `names`, which are each a `what`.
fn find<'a>(
    at: &Location,
    what: &str,
    name: &str,
    names: impl Iterator<Item = &'a String> + Clone,
) -> Result<usize, Diagnostic> {
    names.clone().position(|other| other == name).ok_or_else(|| {
        let known = names.map(String::as_str).collect::<Vec<_>>().join(", ");
        at.error(format!("no {what} is named `{name}` (known: {known})"))
    })
}

fn version(versions: &[crate::model::Version], at: &Location, name: &str) -> Result<usize, Diagnostic> {
    find(at, "version", name, versions.iter().map(|version| &version.name))
}

fn required<'a, T>(at: &Location, key: &str, value: &'a Option<T>) -> Result<&'a T, Diagnostic> {
    value.as_ref().ok_or_else(|| at.error(format!("missing key `{key}`")))
}

fn hex_bytes(at: &Location, text: &str) -> Result<Vec<u8>, Diagnostic> {
    let digits: Option<Vec<u32>> = text.chars().filter(|c| !c.is_whitespace()).map(|c| c.to_digit(16)).collect();
    match digits {
        Some(digits) if digits.len() % 2 == 0 => {
            Ok(digits.chunks(2).map(|pair| (pair[0] * 16 + pair[1]) as u8).collect())
        }
        _ => Err(at.error(format!("`{text}` is not pairs of hex digits"))),
    }
}

/// The fields of a message in wire order, with bit fields unpacked.
fn named_fields(raw: &[schema::Field]) -> impl Iterator<Item = &schema::Field> + Clone {
    let unpacked = raw.iter().flat_map(|field| field.parts.as_deref().unwrap_or(std::slice::from_ref(field)));
    unpacked.filter(|field| field.name.is_some())
}
