//! `topway get`.

use crate::args::Settings;
use crate::connection::Display;
use crate::failure::{Failure, Outcome};
use crate::terminal;
use topway::command::RegRead;
use topway::{NumberAddress, Reading, RegAddress, Region, StrAddress, VariableAddress};
use topway_text::{Style, decode_text, json_string, printable, spaced_hex};

#[derive(clap::Args)]
#[command(after_help = "It prints one value a line, in the order asked. Neighbours are read with one command.")]
pub(crate) struct Args {
    /// A string or number variable, or a register
    #[arg(required = true, value_name = "ADDRESS")]
    addresses: Vec<String>,

    /// Print one JSON object a line, with the address
    #[arg(long)]
    json: bool,

    /// Read 32-bit variables as floats
    #[arg(long)]
    float: bool,
}

#[derive(Clone, Copy)]
enum Target {
    Number(NumberAddress),
    Text(StrAddress),
    Register(RegAddress),
}

enum Found {
    Number(i64),
    Float(f32),
    Text(Vec<u8>),
}

pub(crate) fn run(args: &Args, settings: &Settings) -> Outcome {
    let style = &settings.style;
    let addresses = args.addresses.iter().map(|word| style.names.parse_address(word).map_err(Failure::Failed));
    let addresses = addresses.collect::<Outcome<Vec<_>>>()?;
    let targets = addresses.iter().map(|&address| target(address)).collect::<Result<Vec<_>, _>>()?;
    let values = settings.with_display(args.json, |display| read(display, &targets, args.float))?;
    addresses.iter().zip(&values).try_for_each(|(&address, value)| match args.json {
        true => terminal::line(json(address, value, style)),
        false => terminal::line(readable(address, value, style)),
    })
}

fn target(address: u32) -> Result<Target, topway::Error> {
    match Region::of(address) {
        Some(Region::Reg) => RegAddress::new(address).map(Target::Register),
        Some(Region::Str) => StrAddress::new(address).map(Target::Text),
        _ => VariableAddress::new(address).and_then(|_| NumberAddress::new(address)).map(Target::Number),
    }
}

fn read(display: &mut Display, targets: &[Target], as_floats: bool) -> Outcome<Vec<Found>> {
    let number =
        |target: &Target| if let Target::Number(address) = *target { Some(Reading::new(address)) } else { None };
    let mut readings: Vec<_> = targets.iter().filter_map(number).collect();
    display.get_many(&mut readings)?;
    let mut numbers = readings.iter().map(Reading::value);
    let find = |target: &Target| {
        Ok(match *target {
            Target::Number(address) if as_floats && address.region() == Region::N32 => {
                Found::Float(f32::from_bits(numbers.next().unwrap_or_default() as u32))
            }
            Target::Number(_) => Found::Number(numbers.next().unwrap_or_default()),
            Target::Text(address) => Found::Text(display.get_text(address)?.as_bytes().to_vec()),
            Target::Register(address) => Found::Number(display.send(RegRead::new(address))?.into()),
        })
    };
    targets.iter().map(find).collect()
}

fn readable(address: u32, value: &Found, style: &Style) -> String {
    match value {
        Found::Number(number) => number.to_string(),
        Found::Float(number) => number.to_string(),
        Found::Text(bytes) => decode_text(style.code_page, bytes).map_or_else(
            || {
                terminal::note(format_args!("{address:#08X} is shown in hex; give the module's --codepage"));
                spaced_hex(bytes)
            },
            |text| printable(&text),
        ),
    }
}

fn json(address: u32, value: &Found, style: &Style) -> String {
    let value = match value {
        Found::Number(number) => format!("\"value\":{number}"),
        Found::Float(number) if number.is_finite() => format!("\"value\":{number:?}"),
        Found::Float(number) => format!("\"value\":\"{number}\""),
        Found::Text(bytes) => match decode_text(style.code_page, bytes) {
            Some(text) => format!("\"text\":{}", json_string(&text)),
            None => format!("\"text_hex\":\"{}\"", spaced_hex(bytes).replace(' ', "").to_lowercase()),
        },
    };
    let name = style.names.variable_at(address).map(|name| format!("\"name\":{},", json_string(name)));
    format!("{{\"kind\":\"variable\",\"address\":{address},{}{value}}}", name.unwrap_or_default())
}
