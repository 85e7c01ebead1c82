//! Checks of what a panel assumes.

use super::check::{Check, Finding};
use super::stop::Stop;
use super::variable::Variable;
use super::wire::Wire;
use topway::command::SuccessiveRead;
use topway::internal::{MARKER_ADDRESS, MARKER_VALUE};
use topway::{NumberAddress, Region};
use topway_text::spaced_hex;

pub(super) const MARKER: Check = Check {
    name: "marker",
    assumption: "the address of a panel's marker keeps a value",
    plan: Some("write the variable that a panel uses as its marker"),
    run: marker,
};

pub(super) const READ_REPLY: Check = Check {
    name: SuccessiveRead::NAME,
    assumption: "its reply repeats the address and the count, so that a panel can tell replies apart",
    plan: None,
    run: read_reply,
};

/// With a project that has the usual address, a panel takes a lower one.
fn marker_variable(wire: &Wire<'_>) -> Variable {
    let mut addresses = (Region::N16.first()..=MARKER_ADDRESS).rev().step_by(Region::N16.item_size() as usize);
    let address = addresses.find(|&address| wire.names.variable_at(address).is_none());
    Variable { region: Region::N16, address: address.unwrap_or(MARKER_ADDRESS) }
}

fn marker(wire: &mut Wire<'_>) -> Result<Finding, Stop> {
    let variable = marker_variable(wire);
    // A panel may have left the marker's value there already, so another value is tried too.
    let keeps_values = |wire: &mut Wire<'_>, _: &[u8]| {
        let mut keeps =
            |value: i16| Ok(variable.write(wire, &value.to_be_bytes())?.is_some_and(|it| it == value.to_be_bytes()));
        Ok(keeps(!MARKER_VALUE)? && keeps(MARKER_VALUE)?)
    };
    let works = variable.read(wire)?.is_some() && variable.borrow(wire, keeps_values)?;
    let verdict =
        if works { "keeps a value" } else { "does not keep a value; move the marker to a variable of your project" };
    Ok(Finding::new(works, format!("{:#08X} {verdict}", variable.address)))
}

fn read_reply(wire: &mut Wire<'_>) -> Result<Finding, Stop> {
    let address = marker_variable(wire).address;
    let read = NumberAddress::new(address).and_then(|address| SuccessiveRead::new(address, 1));
    let head = [&address.to_be_bytes()[..], &[1]].concat();
    Ok(match wire.ask(&read.map_err(|error| Stop::Unclear(error.to_string()))?)? {
        Some(reply) if reply.starts_with(&head) => {
            Finding::new(true, format!("the reply starts with {}", spaced_hex(&head)))
        }
        Some(reply) => {
            Finding::new(false, format!("the reply is {}; use blocking calls, not a panel", spaced_hex(&reply)))
        }
        None => Finding::new(false, "no reply had that layout; use blocking calls, not a panel"),
    })
}
