//! Converts Python's values to messages, and back.

use crate::errors::{RefusedError, of_field, refused, refused_field};
use num_traits::Bounded;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyByteArray, PyBytes, PyDict, PyFloat, PyInt, PyList, PyMemoryView, PyString};
use std::fmt::Display;
use topway::{Address, Raw, Space};
use topway_text::variables::{Found, Source};
use topway_text::{
    Assignment, Draft, FieldKind, Input, Message, MessageInfo, Names, Record, Shown, Side, Style, decode_text,
    printable, shown,
};

/// A message's kind, name and fields. `topway._message.build` makes an object from them.
pub type Parts<'py> = (&'static str, &'static str, Bound<'py, PyDict>);

/// Looks `given` up in the names of a setting.
pub fn setting<T: Copy>(field: &str, given: &str, all: impl Iterator<Item = (&'static str, T)> + Clone) -> PyResult<T> {
    all.clone().find(|entry| entry.0.eq_ignore_ascii_case(given)).map(|entry| entry.1).ok_or_else(|| {
        refused_field(
            field,
            format!("{given:?} is not allowed ({})", all.map(|entry| entry.0).collect::<Vec<_>>().join(", ")),
        )
    })
}

pub fn side(name: &str) -> PyResult<Side> {
    setting("sender", name, Side::BOTH.into_iter().map(|side| (side.name(), side)))
}

pub fn integer<T: TryFrom<i128> + Bounded + Display>(field: &str, value: &Bound<'_, PyAny>) -> PyResult<T> {
    let number = value.extract::<i128>().ok().and_then(|number| number.try_into().ok());
    let (min, max) = (T::min_value(), T::max_value());
    number.ok_or_else(|| refused_field(field, format!("{value:?} is not an integer from {min} to {max}")))
}

pub fn baud(given: &Bound<'_, PyAny>) -> PyResult<u32> {
    Some(integer("baud", given)?).filter(|&baud| baud != 0).ok_or_else(|| refused_field("baud", "0 is not allowed"))
}

/// An address that is given as a number, or as a name in the project.
pub fn address_number(given: &Bound<'_, PyAny>, names: &Names) -> PyResult<u32> {
    match given.cast::<PyString>() {
        Ok(name) => names.parse_address(&name.to_string_lossy()).map_err(|why| refused_field("address", why)),
        Err(_) => integer("address", given),
    }
}

/// A page that is given as a number, or as a name in the project.
pub fn page(given: &Bound<'_, PyAny>, names: &Names) -> PyResult<u16> {
    match given.cast::<PyString>() {
        Ok(name) => names.parse_page(&name.to_string_lossy()).map_err(|why| refused_field("page", why)),
        Err(_) => integer("page", given),
    }
}

pub fn address<S: Space>(given: &Bound<'_, PyAny>, names: &Names) -> PyResult<Address<S>> {
    Address::new(address_number(given, names)?).map_err(refused)
}

/// An address in flash or usr.bin, for which a project has no names.
pub fn storage_address<S: Space>(given: &Bound<'_, PyAny>) -> PyResult<Address<S>> {
    Address::new(integer("address", given)?).map_err(refused)
}

/// The address of a variable or a register.
pub fn source(given: &Bound<'_, PyAny>, names: &Names) -> PyResult<Source> {
    Source::new(address_number(given, names)?).map_err(refused)
}

pub fn points(given: &[Bound<'_, PyAny>]) -> PyResult<Vec<i16>> {
    given.iter().map(|point| integer("points", point)).collect()
}

/// A number of items of `size` bytes. They must fit between `start` and the end of its region.
pub fn count<S: Space>(start: Address<S>, given: &Bound<'_, PyAny>, size: usize) -> PyResult<usize> {
    match (integer("count", given)?, start.room() / size) {
        (count, most) if count <= most => Ok(count),
        (count, most) => {
            Err(refused_field("count", format!("{count} is not allowed (up to {most} from this address)")))
        }
    }
}

/// A `topway.Bits`, or a colour such as `#FF0000`, as the command line spells it.
pub fn bit_pattern(value: &Bound<'_, PyAny>) -> Option<Input> {
    let word = match value.cast::<PyString>() {
        Ok(text) => Some(text.to_string()).filter(|text| text.starts_with('#') || text.starts_with("bits:")),
        Err(_) if value.is_exact_instance_of::<PyInt>() || !value.hasattr("_is_bit_pattern").ok()? => None,
        Err(_) => Some(format!("bits:{:#X}", value.extract::<u128>().ok()?)),
    };
    word.map(Input::Word)
}

/// An error shows the variable's name too, since the program may not contain its address.
fn name_before(address: u32, names: &Names) -> String {
    names.variable_at(address).map(|name| format!("{} at ", printable(name))).unwrap_or_default()
}

/// A variable, for an error's text.
pub fn described(address: u32, names: &Names) -> String {
    format!("{}{address:#08X}", name_before(address, names))
}

/// For an `int` that is too large for a float.
pub fn infinity_like(value: &Bound<'_, PyAny>) -> Option<f64> {
    let is_positive = value.cast::<PyInt>().ok()?.gt(0).ok()?;
    Some(if is_positive { f64::INFINITY } else { f64::NEG_INFINITY })
}

pub fn assignment(at: &Bound<'_, PyAny>, value: &Bound<'_, PyAny>, style: &Style) -> PyResult<Assignment> {
    let address = address_number(at, &style.names)?;
    let source = Source::new(address).map_err(refused)?;
    let (name, target) = (name_before(address, &style.names), format!("for {}", described(address, &style.names)));
    let bits = bit_pattern(value).filter(|_| matches!(source, Source::Number(_)));
    let given = bits.map_or_else(|| input(&format!("value {target}"), value), Ok);
    match given.map_err(|error| of_field(value.py(), error, "value"))? {
        Input::Str(_) if !matches!(source, Source::Text(_)) => {
            Err(refused_field("value", format!("{target} must be an integer, not a str")))
        }
        value => Assignment::new(address, value, style)
            .map_err(|refusal| RefusedError::new_err((format!("{name}{refusal}"), refusal.field))),
    }
}

pub fn input(field: &str, value: &Bound<'_, PyAny>) -> PyResult<Input> {
    if let Ok(flag) = value.cast::<PyBool>() {
        return Ok(Input::Bool(flag.is_true()));
    }
    if let Ok(text) = value.cast::<PyString>() {
        return Ok(Input::Str(text.to_cow().map_err(|_| refused_field(field, "is not valid Unicode"))?.into_owned()));
    }
    if value.is_instance_of::<PyBytes>()
        || value.is_instance_of::<PyByteArray>()
        || value.is_instance_of::<PyMemoryView>()
    {
        return Ok(Input::Bytes(PyByteArray::from(value)?.to_vec()));
    }
    if value.is_instance_of::<PyFloat>() {
        let advice = "round it, or use set_float for a 32-bit variable that holds a float";
        return Err(refused_field(field, format!("cannot be a float; {advice}")));
    }
    // This comes before the test for an iterable, because an `IntFlag` is both.
    if value.is_instance_of::<PyInt>() {
        return integer::<i64>(field, value).map(|it| Input::Int(it.into()));
    }
    match value.try_iter() {
        // An iterator may be endless, so take no more items than a frame can hold.
        Ok(items) => {
            items.take(Raw::MAX_COUNT).map(|item| integer(field, &item?)).collect::<PyResult<_>>().map(Input::List)
        }
        Err(_) => value.extract().map(Input::Int).map_err(|_| {
            let kind = value.get_type().name().map(|name| name.to_string()).unwrap_or_default();
            refused_field(field, format!("cannot be of type {kind}"))
        }),
    }
}

/// A copy of the message's `fields`, with a number in place of each name of a variable or a page.
pub fn resolve_names<'py>(
    from: Side,
    name: &str,
    fields: &Bound<'py, PyDict>,
    names: &Names,
) -> PyResult<Bound<'py, PyDict>> {
    let resolved = fields.copy()?;
    for field in MessageInfo::find(from, name).map_err(refused)?.fields {
        let Some(given) = fields.get_item(field.name)?.filter(|it| it.is_instance_of::<PyString>()) else { continue };
        match field.kind {
            FieldKind::Address { nameable: true } => resolved.set_item(field.name, address_number(&given, names)?)?,
            FieldKind::Int { is_page: true, .. } => resolved.set_item(field.name, page(&given, names)?)?,
            _ => {}
        }
    }
    Ok(resolved)
}

pub fn draft(from: Side, name: &str, fields: &Bound<'_, PyDict>, style: &Style) -> PyResult<Draft> {
    let info = MessageInfo::find(from, name).map_err(refused)?;
    let takes_str = |key: &str| {
        let kind = info.fields.iter().find(|it| it.name == key).map(|it| it.kind);
        matches!(kind, None | Some(FieldKind::Text { .. } | FieldKind::Enum(_) | FieldKind::Color))
    };
    let is_variable =
        |key: &str| info.fields.iter().any(|it| it.name == key && matches!(it.kind, FieldKind::Variable { .. }));
    let is_signed = |key: &str| {
        info.fields.iter().any(|it| it.name == key && matches!(it.kind, FieldKind::Int { min, max, .. } if min == !max))
    };
    let pair = |(key, value): (Bound<'_, PyAny>, Bound<'_, PyAny>)| {
        let key: String = key.extract()?;
        let bits = is_signed(&key).then(|| bit_pattern(&value)).flatten();
        Ok(match bits.map_or_else(|| input(&key, &value), Ok)? {
            text @ (Input::Str(_) | Input::Bytes(_)) if is_variable(&key) => ("text".to_owned(), text),
            Input::Str(_) if !takes_str(&key) => return Err(refused_field(&key, "cannot be a str")),
            other => (key, other),
        })
    };
    Draft::new(info, fields.iter().map(pair).collect::<PyResult<_>>()?, style).map_err(refused)
}

/// Text that the code page cannot read stays bytes.
pub fn text<'py>(py: Python<'py>, bytes: &[u8], style: &Style) -> Bound<'py, PyAny> {
    decode_text(style.codepage, bytes)
        .map_or_else(|| PyBytes::new(py, bytes).into_any(), |text| PyString::new(py, &text).into_any())
}

pub fn found<'py>(py: Python<'py>, found: &Found, style: &Style) -> PyResult<Bound<'py, PyAny>> {
    match found {
        Found::Number(number) => Ok(number.into_pyobject(py)?.into_any()),
        Found::Text(bytes) => Ok(text(py, bytes, style)),
    }
}

pub fn message<'py>(py: Python<'py>, message: &Message<'_>, style: &Style) -> PyResult<Parts<'py>> {
    message.with_fields(|info, values| {
        let fields = PyDict::new(py);
        for (field, &datum) in info.fields.iter().zip(values) {
            match shown(field, datum, style).1 {
                Shown::Int(number) => fields.set_item(field.name, number),
                Shown::Bool(flag) => fields.set_item(field.name, flag),
                Shown::Name(name) => fields.set_item(field.name, name),
                Shown::Text(text) => fields.set_item(field.name, text),
                Shown::TextHex(bytes) | Shown::Data(bytes) => fields.set_item(field.name, PyBytes::new(py, bytes)),
                Shown::List(values) => fields.set_item(field.name, PyList::new(py, values.iter().collect::<Vec<_>>())?),
            }?;
        }
        Ok((info.kind.name(), info.name, fields))
    })
}

pub fn record<'py>(py: Python<'py>, record: &Record<'_>, style: &Style) -> PyResult<Parts<'py>> {
    match record {
        Record::Message(found) => message(py, found, style),
        Record::Junk(junk) => {
            let fields = PyDict::new(py);
            fields.set_item("kind", junk.kind.name())?;
            fields.set_item("offset", junk.offset)?;
            fields.set_item("data", PyBytes::new(py, junk.bytes))?;
            fields.set_item("reason", &junk.reason)?;
            Ok(("junk", "", fields))
        }
    }
}
