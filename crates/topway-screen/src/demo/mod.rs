//! The thermostat of `topway demo`. `examples/ui` holds the same files, as `topway demo --save` writes them.

mod artwork;
mod pages;

use image::ImageFormat;
use std::io;
use topway::{G16Address, N16Address, Region, StrAddress};
use topway_project::internal::{Header, Variant, write_header, write_page};

/// What the thermostat is doing.
pub const STATUS: StrAddress = StrAddress::at::<0x00_0080>();
/// In tenths of a degree.
pub const TEMPERATURE: N16Address = N16Address::at::<0x08_0000>();
/// In tenths of a degree.
pub const SET_POINT: N16Address = N16Address::at::<0x08_0002>();
/// In percent.
pub const HUMIDITY: N16Address = N16Address::at::<0x08_0004>();
/// 1 while the heater is on.
pub const HEATING: N16Address = N16Address::at::<0x08_0006>();
const ROOM: StrAddress = StrAddress::at::<0x00_0100>();
/// The latest temperatures.
pub const HISTORY: G16Address = G16Address::at::<0x06_0000>();
/// The number of points in the history.
pub const HISTORY_LEN: u16 = 8;
/// The page with the two keys below.
pub const MAIN_PAGE: u16 = 0;
const SETTINGS_PAGE: u16 = 1;
/// A part of this page pops up over the settings.
const KEYPAD_PAGE: u16 = 2;
/// Asks the host for a higher set point.
pub const KEY_WARMER: u8 = 1;
/// Asks the host for a lower set point.
pub const KEY_COOLER: u8 = 2;
/// The lowest and the highest set point.
pub const SET_POINTS: (i16, i16) = (50, 300);

const NAME: &str = "thermostat";
const CONFIG: &str = "[PROJECT SETTING]\nCMD_PROMPT=1\nCMD_FORMAT=0\n";

/// The project's files: each one's path, and its bytes.
pub fn files() -> io::Result<Vec<(String, Vec<u8>)>> {
    let (width, height) = (artwork::SCREEN.width as u32, artwork::SCREEN.height as u32);
    let header = Header { width, height, start_page: Some(MAIN_PAGE), backlight: crate::full_backlight().into() };
    let mut files = vec![
        (format!("{NAME}.xml"), names().into_bytes()),
        (format!("{NAME}.tp9"), write_header(NAME, header, &[])),
        ("Resource/Config.ini".to_owned(), CONFIG.into()),
    ];
    for (id, layout) in [(MAIN_PAGE, pages::main()), (SETTINGS_PAGE, pages::settings()), (KEYPAD_PAGE, pages::keypad())]
    {
        files.push((format!("Resource/Pages/PG{id:04}"), write_page(id, &layout, Variant::Tp9)));
    }
    for (name, image) in artwork::pictures() {
        files.push((format!("Resource/{name}.bmp"), image.encode(ImageFormat::Bmp)?));
    }
    Ok(files)
}

/// The XML file, with the editor's own numbers for the kinds of node.
fn names() -> String {
    let history = format!("History(array={HISTORY_LEN})");
    let variables = [
        (STATUS.get(), "Status"),
        (ROOM.get(), "Room"),
        (TEMPERATURE.get(), "Temperature"),
        (SET_POINT.get(), "SetPoint"),
        (HUMIDITY.get(), "Humidity"),
        (HEATING.get(), "Heating"),
        (HISTORY.get(), &history),
    ];
    let groups = [
        (Region::Str, "String Variables", 1287, 1289),
        (Region::N16, "16 Bit Number Variables", 1297, 1299),
        (Region::G16, "Graph Variables", 1792, 1794),
    ];
    let mut xml = format!("<Project><TNode name=\"{NAME}\" type=\"0\">\n<TNode name=\"Pages\" type=\"256\">");
    for (id, name) in [(MAIN_PAGE, "Main"), (SETTINGS_PAGE, "Settings"), (KEYPAD_PAGE, "Keypad")] {
        xml += &format!("<TNode name=\"PG{id:04}-{name}\" type=\"258\"/>");
    }
    xml += "</TNode>\n<TNode name=\"Variables(VP)\" type=\"1280\">\n";
    for (region, title, group_type, item_type) in groups {
        xml += &format!("<TNode name=\"{title}\" type=\"{group_type}\">");
        for (address, name) in variables.iter().filter(|it| Region::of(it.0) == Some(region)) {
            xml += &format!("<TNode name=\"{address:#08X}-{name}\" type=\"{item_type}\"/>");
        }
        xml += "</TNode>\n";
    }
    xml + "</TNode></TNode></Project>\n"
}
