//! The demo's pages.

use super::artwork::{self, CARD, COOL, GREY, LINE, NIGHT, WARM, WHITE};
use super::{
    HEATING, HISTORY, HISTORY_LEN, HUMIDITY, KEY_COOLER, KEY_WARMER, KEYPAD_PAGE, MAIN_PAGE, ROOM, SET_POINT,
    SET_POINTS, SETTINGS_PAGE, STATUS, TEMPERATURE,
};
use topway_project::internal::Align::{Center, Left, Right};
use topway_project::internal::{
    Align, Call, Dial, Element, Jump, Key, Kind, Layout, Limits, Popup, Pressed, Rect, Report, Rgb, TextStyle,
};

const DIAL: Dial =
    Dial { start_angle: 225, sweep: 270, limits: Limits { min: SET_POINTS.0 as i64, max: SET_POINTS.1 as i64 } };
const ROOM_NAME_LEN: u32 = 16;
const ON_RELEASE: Report = Report { on_press: false, on_release: true };
const KEYPAD: Rect = Rect::new(230, 46, 240, 216);

fn call(text: &str, value: String, limits: Limits) -> Option<Call> {
    Some(Call { text: text.into(), value, limits, is_signed: true, max_length: ROOM_NAME_LEN })
}

/// Numbers the elements of each type from 0, as the editor does.
struct Page(Vec<Element>);

impl Page {
    fn add(&mut self, rect: Rect, address: Option<u32>, kind: Kind) -> &mut Element {
        let id = self.0.iter().filter(|it| it.kind.type_code() == kind.type_code()).count() as u32;
        let index = self.0.len();
        self.0.push(Element { id, rect, address, enable: None, kind });
        &mut self.0[index]
    }

    /// The font is as high as `rect`.
    fn text(
        &mut self,
        rect: Rect,
        address: Option<u32>,
        (align, color): (Align, Rgb),
        kind: impl Fn(TextStyle) -> Kind,
    ) {
        let font = format!("{}_ASCII_Sys{}", rect.height, if rect.height >= 24 { "Bold" } else { "" });
        self.add(
            rect,
            address,
            kind(TextStyle { font, align, is_multiline: false, color, background: None, color_from: None }),
        );
    }

    fn caption(&mut self, rect: Rect, look: (Align, Rgb), text: &str) {
        self.text(rect, None, look, |style| Kind::StaticString { style, text: text.to_owned() });
    }

    fn number(&mut self, rect: Rect, address: u32, align: Align, decimals: u8) {
        self.text(rect, Some(address), (align, WHITE), |style| Kind::Number { style, decimals });
    }

    fn string(&mut self, rect: Rect, address: u32, look: (Align, Rgb)) {
        self.text(rect, Some(address), look, |style| Kind::String { style, max_length: ROOM_NAME_LEN });
    }

    fn key(&mut self, rect: Rect, address: Option<u32>, key: Key) -> &mut Element {
        self.add(rect, address, Kind::TouchKey(Key { pressed: Pressed::Inverted, ..key }))
    }

    /// A key that has no picture in the background.
    fn button(&mut self, rect: Rect, caption: &str, address: Option<u32>, key: Key) {
        let plate =
            |style| Kind::StaticString { style: TextStyle { background: Some(LINE), ..style }, text: " ".into() };
        self.text(rect, None, (Center, WHITE), plate);
        self.caption(Rect::new(rect.x, rect.center().1 - 8, rect.width, 16), (Center, WHITE), caption);
        self.key(rect, address, key);
    }

    /// The title, the clock, the key in the corner, and the ring with a number in it.
    fn new(title: &str, other_page: u16, shown: u32, caption: &str) -> Self {
        let mut page = Self(Vec::new());
        page.caption(Rect::new(14, 10, 140, 24), (Left, WHITE), title);
        page.text(Rect::new(324, 12, 90, 20), None, (Center, GREY), |style| Kind::Clock {
            style,
            format: "HH:mm:ss".into(),
        });
        page.key(artwork::CORNER_KEY, None, Key { target_page: Some(other_page), ..Key::default() });
        let center = (artwork::DIAL.width / 2, artwork::DIAL.height / 2);
        page.add(
            artwork::DIAL,
            Some(shown),
            Kind::Tachometer { center, dial: DIAL, colors: [COOL, WARM], track: Some(LINE) },
        );
        page.number(Rect::new(58, 120, 116, 48), shown, Center, 1);
        page.caption(Rect::new(66, 166, 100, 16), (Center, GREY), caption);
        page
    }

    fn layout(self, background: u32, jump: Option<Jump>) -> Layout {
        Layout { color: NIGHT, background: Some(background), jump, elements: self.0, functions: Vec::new() }
    }
}

pub(super) fn main() -> Layout {
    let mut page = Page::new("Thermostat", SETTINGS_PAGE, TEMPERATURE.get(), "°C now");
    page.string(Rect::new(156, 12, 166, 20), ROOM.get(), (Left, GREY));
    page.string(Rect::new(46, 234, 140, 20), STATUS.get(), (Center, WHITE));
    let flame = Kind::IndexedIcon {
        first_icon: Some(artwork::UNLIT_FLAME),
        limits: Limits { min: 0, max: 1 },
        see_through: None,
    };
    page.add(Rect::new(104, 204, artwork::FLAME_SIDE, artwork::FLAME_SIDE), Some(HEATING.get()), flame);

    page.caption(Rect::new(300, 60, 100, 16), (Center, GREY), "Set point");
    page.number(Rect::new(300, 80, 100, 40), SET_POINT.get(), Center, 1);
    for (rect, id) in [(artwork::WARMER, KEY_WARMER), (artwork::COOLER, KEY_COOLER)] {
        page.key(rect, None, Key { report: Report { on_press: true, on_release: false }, ..Key::default() }).id =
            id.into();
    }

    page.caption(Rect::new(240, 153, 80, 16), (Left, GREY), "History");
    page.caption(Rect::new(340, 153, 76, 16), (Right, GREY), "Humidity");
    page.number(Rect::new(418, 153, 26, 16), HUMIDITY.get(), Right, 0);
    page.caption(Rect::new(446, 153, 16, 16), (Left, GREY), "%");
    let dot = (artwork::HISTORY.width / i32::from(HISTORY_LEN), 3);
    let graph =
        Kind::Graph { limits: Limits { min: 170, max: 250 }, length: Some(HISTORY_LEN.into()), dot, color: WARM };
    page.add(artwork::HISTORY, Some(HISTORY.get()), graph);
    page.layout(artwork::MAIN_BACKGROUND, None)
}

pub(super) fn settings() -> Layout {
    let mut page = Page::new("Settings", MAIN_PAGE, SET_POINT.get(), "°C wanted");
    let radius = artwork::DIAL.width / 2;
    page.add(
        artwork::DIAL,
        Some(SET_POINT.get()),
        Kind::RingSlider { radii: (radius * 2 / 3, radius), dial: DIAL, report: ON_RELEASE },
    );
    page.caption(Rect::new(66, 206, 100, 16), (Center, GREY), "Drag, or:");

    let rows = [
        ("Room name", "Keyboard English", Some(ROOM.get())),
        ("Backlight", "Adjust Backlight", None),
        ("Date and time", "Adjust RTC", None),
    ];
    for (rect, (caption, action, address)) in artwork::SETTINGS_ROWS.into_iter().zip(rows) {
        let top = rect.y + if address.is_some() { 12 } else { 23 };
        page.caption(Rect::new(rect.x + 14, top, 190, 20), (Left, WHITE), caption);
        address.into_iter().for_each(|it| page.string(Rect::new(rect.x + 14, top + 24, 190, 16), it, (Left, GREY)));
        let call = call(action, String::new(), Limits::default());
        let report = if address.is_some() { ON_RELEASE } else { Report::default() };
        page.key(rect, address, Key { call, report, ..Key::default() });
    }
    let popup = Popup { page: KEYPAD_PAGE, area: KEYPAD, shown_at: (KEYPAD.x, KEYPAD.y) };
    for (x, caption, action, popup) in
        [(18, "Keypad", "PIP Keyboard", Some(popup)), (120, "Dialog", "Keyboard Number", None)]
    {
        let key = Key { call: call(action, String::new(), DIAL.limits), popup, report: ON_RELEASE, ..Key::default() };
        page.button(Rect::new(x, 230, 94, 26), caption, Some(SET_POINT.get()), key);
    }
    page.layout(artwork::SETTINGS_BACKGROUND, Some(Jump { seconds: 60, page: MAIN_PAGE }))
}

/// Each digit's key has that digit as its id.
pub(super) fn keypad() -> Layout {
    let mut page = Page(Vec::new());
    let place = |index: i32| Rect::new(KEYPAD.x + 6 + index % 3 * 78, KEYPAD.y + 46 + index / 3 * 42, 72, 36);
    page.caption(Rect::new(KEYPAD.x + 8, KEYPAD.y + 16, 110, 16), (Left, GREY), "Tenths of °C");
    page.string(Rect::new(KEYPAD.x + 120, KEYPAD.y + 12, 112, 24), topway::Region::Str.first(), (Right, WHITE));
    for digit in 0..10_u8 {
        let value = format!("0x{0:02X}{0:02X}", b'0' + digit);
        let key =
            Key { call: call("Buf := Con(Buff,Cap/Nom(Byte0/Byte1))", value, Limits::default()), ..Key::default() };
        page.button(place(if digit == 0 { 10 } else { i32::from(digit) - 1 }), &digit.to_string(), None, key);
    }
    for (index, name) in [(9, "Esc"), (11, "Enter")] {
        page.button(
            place(index),
            name,
            None,
            Key { call: call(name, String::new(), Limits::default()), ..Key::default() },
        );
    }
    Layout { color: CARD, elements: page.0, ..Layout::default() }
}
