//! Reading and writing whatever is at some addresses.

use crate::Assignment;
use topway::command::RegRead;
use topway::{
    Display, Encode, Error, LinkError, NumberAddress, Port, Reading, RegAddress, Region, StrAddress, VariableAddress,
};

/// An address that can be read.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "the types say it")]
pub enum Source {
    Number(NumberAddress),
    Text(StrAddress),
    Register(RegAddress),
}

/// What was there.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "the types say it")]
pub enum Found {
    Number(i64),
    Text(Vec<u8>),
}

impl Source {
    /// Goes by the address's region.
    pub fn new(address: u32) -> Result<Self, Error> {
        match Region::of(address) {
            Some(Region::Reg) => RegAddress::new(address).map(Self::Register),
            Some(Region::Str) => StrAddress::new(address).map(Self::Text),
            _ => VariableAddress::new(address).and_then(|_| NumberAddress::new(address)).map(Self::Number),
        }
    }
}

/// The values in the order asked. Neighbouring numbers share a command.
pub fn read_all<P: Port>(display: &mut Display<P>, sources: &[Source]) -> Result<Vec<Found>, LinkError<P::Error>> {
    let number =
        |source: &Source| if let Source::Number(address) = *source { Some(Reading::new(address)) } else { None };
    let mut readings: Vec<_> = sources.iter().filter_map(number).collect();
    display.get_many(&mut readings)?;
    let mut numbers = readings.iter().map(Reading::value);
    let find = |source: &Source| {
        Ok(match *source {
            Source::Number(_) => Found::Number(numbers.next().unwrap_or_default()),
            Source::Text(address) => Found::Text(display.get_text(address)?.as_bytes().to_vec()),
            Source::Register(address) => Found::Number(display.send(RegRead::new(address))?.into()),
        })
    };
    sources.iter().map(find).collect()
}

/// Writes the variables in the fewest bytes, then the registers in order. Nothing is sent unless all is valid.
pub fn write_all<P: Port>(display: &mut Display<P>, assignments: &[Assignment]) -> Result<(), LinkError<P::Error>> {
    let mut registers = assignments.iter().filter_map(Assignment::reg_write);
    registers.clone().try_for_each(|write| write.frame(display.config().dialect).map(drop))?;
    display.update(&mut assignments.iter().filter_map(Assignment::change).collect::<Vec<_>>())?;
    registers.try_for_each(|write| display.send(write))
}
