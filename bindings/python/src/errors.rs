//! Rust's errors to the classes in `topway.errors`.

use pyo3::prelude::*;
use std::io;
use topway::LinkError;
use topway_text::Refusal;

pyo3::import_exception!(topway.errors, Error);
pyo3::import_exception!(topway.errors, EventsLostError);
pyo3::import_exception!(topway.errors, LinkTimeoutError);
pyo3::import_exception!(topway.errors, NakError);
pyo3::import_exception!(topway.errors, PortError);
pyo3::import_exception!(topway.errors, RefusedError);

pub fn refused(refusal: impl Into<Refusal>) -> PyErr {
    let refusal = refusal.into();
    RefusedError::new_err((refusal.to_string(), refusal.field))
}

pub fn refused_field(field: &str, text: impl std::fmt::Display) -> PyErr {
    RefusedError::new_err((format!("{field} {text}"), field.to_owned()))
}

pub fn port_error(text: impl ToString) -> PyErr {
    PortError::new_err(text.to_string())
}

pub fn link_error(error: LinkError<io::Error>) -> PyErr {
    let text = error.to_string();
    match error {
        LinkError::Refused(error) => refused(error),
        LinkError::Nak => NakError::new_err(text),
        LinkError::Timeout { .. } => LinkTimeoutError::new_err(text),
        LinkError::EventsLost(count) => EventsLostError::new_err((text, count)),
        LinkError::Port(_) => port_error(text),
        _ => Error::new_err(text),
    }
}
