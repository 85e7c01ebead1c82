//! Pages and elements, as far as the format is understood.
#![allow(missing_docs, reason = "internal, and docs/screens.md explains each field")]

use std::fmt;

pub type Rgb = [u8; 3];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rect {
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

impl Rect {
    pub const fn new(x: i32, y: i32, width: i32, height: i32) -> Self {
        Self { x, y, width, height }
    }

    pub fn right(self) -> i32 {
        self.x + self.width
    }

    pub fn bottom(self) -> i32 {
        self.y + self.height
    }

    pub fn center(self) -> (i32, i32) {
        (self.x + self.width / 2, self.y + self.height / 2)
    }

    pub fn contains(self, (x, y): (i32, i32)) -> bool {
        (self.x..self.right()).contains(&x) && (self.y..self.bottom()).contains(&y)
    }

    pub fn is_empty(self) -> bool {
        self.width <= 0 || self.height <= 0
    }

    pub fn moved(self, (right, down): (i32, i32)) -> Self {
        Self { x: self.x + right, y: self.y + down, ..self }
    }

    /// The part that lies in `other` too. It may be empty.
    pub fn within(self, other: Self) -> Self {
        let (x, y) = (self.x.max(other.x), self.y.max(other.y));
        Self::new(x, y, (self.right().min(other.right()) - x).max(0), (self.bottom().min(other.bottom()) - y).max(0))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    pub width: u32,
    pub height: u32,
    pub start_page: Option<u16>,
    pub backlight: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    pub color: Rgb,
    pub background: Option<u32>,
    pub jump: Option<Jump>,
    pub elements: Vec<Element>,
    /// They run when the page is entered.
    pub functions: Vec<Function>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Jump {
    pub seconds: u32,
    pub page: u16,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Function {
    pub address: Option<u32>,
    pub call: Call,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Element {
    /// Unique among the page's elements of one type.
    pub id: u32,
    pub rect: Rect,
    pub address: Option<u32>,
    /// A variable that hides the element while it is 0.
    pub enable: Option<u32>,
    pub kind: Kind,
}

impl Element {
    /// Its own variable, and those that control it.
    pub(super) fn variables(&self) -> impl Iterator<Item = u32> {
        let chooser = if let Kind::Animation { chosen_by, .. } = self.kind { chosen_by } else { None };
        let color = self.kind.text_style().and_then(|style| style.color_from);
        [self.address, self.enable, chooser, color].into_iter().flatten()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    TouchKey(Key),
    String { style: TextStyle, max_length: u32 },
    StaticString { style: TextStyle, text: String },
    Number { style: TextStyle, decimals: u8 },
    Clock { style: TextStyle, format: String },
    Animation { animation: Option<u32>, chosen_by: Option<u32>, frame_ms: u32, loops: bool, see_through: Option<Rgb> },
    Graph { limits: Limits, length: Option<u32>, dot: (i32, i32), color: Rgb },
    IndexedIcon { first_icon: Option<u32>, limits: Limits, see_through: Option<Rgb> },
    BitIcon { icon_if_set: Option<u32>, icon_if_clear: Option<u32>, mask: u32, see_through: Option<Rgb> },
    QrCode { modules: u32, module_size: u32, color: Rgb, background: Rgb },
    Tachometer { center: (i32, i32), dial: Dial, colors: [Rgb; 2], track: Option<Rgb> },
    RingSlider { radii: (i32, i32), dial: Dial, report: Report },
    Unknown { type_code: u32 },
}

impl Kind {
    pub fn name(&self) -> &'static str {
        match self {
            Self::TouchKey(_) => "touch_key",
            Self::String { .. } => "string",
            Self::StaticString { .. } => "static_string",
            Self::Number { .. } => "number",
            Self::Clock { .. } => "clock",
            Self::Animation { .. } => "animation",
            Self::Graph { .. } => "graph",
            Self::IndexedIcon { .. } => "indexed_icon",
            Self::BitIcon { .. } => "bit_icon",
            Self::QrCode { .. } => "qr_code",
            Self::Tachometer { .. } => "tachometer",
            Self::RingSlider { .. } => "ring_slider",
            Self::Unknown { .. } => "unknown",
        }
    }

    pub fn text_style(&self) -> Option<&TextStyle> {
        match self {
            Self::String { style, .. }
            | Self::StaticString { style, .. }
            | Self::Number { style, .. }
            | Self::Clock { style, .. } => Some(style),
            _ => None,
        }
    }

    pub fn key(&self) -> Option<&Key> {
        if let Self::TouchKey(key) = self { Some(key) } else { None }
    }

    /// The pictures that the element names. A variable may choose others.
    pub(super) fn pictures(&self) -> impl Iterator<Item = Picture> {
        let pictures = match *self {
            Self::TouchKey(Key { pressed: Pressed::Shows(picture), .. }) => [Some(picture), None],
            Self::Animation { animation, .. } => [animation.map(|animation| Picture::Frame(animation, 0)), None],
            Self::IndexedIcon { first_icon, .. } => [first_icon.map(Picture::Icon), None],
            Self::BitIcon { icon_if_set, icon_if_clear, .. } => {
                [icon_if_set, icon_if_clear].map(|id| id.map(Picture::Icon))
            }
            _ => [None; 2],
        };
        pictures.into_iter().flatten()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Key {
    pub report: Report,
    pub pressed: Pressed,
    /// The colour that is transparent in the pressed icon.
    pub see_through: Option<Rgb>,
    pub call: Option<Call>,
    pub target_page: Option<u16>,
    pub popup: Option<Popup>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Report {
    pub on_press: bool,
    pub on_release: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pressed {
    #[default]
    Unchanged,
    Inverted,
    /// An icon at the key's corner, or the key's own area of a background.
    Shows(Picture),
}

/// A part of another page, shown over this one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Popup {
    pub page: u16,
    pub area: Rect,
    pub shown_at: (i32, i32),
}

impl Popup {
    /// The offset from a point on the pop-up's page to that point on the screen.
    pub fn offset(self) -> (i32, i32) {
        (self.shown_at.0 - self.area.x, self.shown_at.1 - self.area.y)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    /// As the editor shows it, such as `VP := VP + Value`.
    pub text: String,
    pub value: String,
    pub limits: Limits,
    pub is_signed: bool,
    pub max_length: u32,
}

impl Call {
    /// The most bytes that it may leave in a string.
    pub fn room(&self) -> usize {
        let most = topway::Region::Str.item_size() as usize - 1;
        if self.max_length == 0 { most } else { most.min(self.max_length as usize) }
    }

    /// Without spaces and in lower case, because the editor's versions differ in both.
    pub fn plain_text(&self) -> String {
        self.text.chars().filter(|c| !c.is_whitespace()).collect::<String>().to_ascii_lowercase()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Limits {
    pub min: i64,
    pub max: i64,
}

impl Limits {
    /// Like `clamp`, but it does not panic if the limits are in the wrong order.
    pub fn hold(self, value: i64) -> i64 {
        value.min(self.max).max(self.min)
    }

    /// The position of `value` between the minimum and the maximum, from 0 to 1.
    pub fn share(self, value: i64) -> f32 {
        let share = (value as f64 - self.min as f64) / (self.max as f64 - self.min as f64);
        if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) as f32 }
    }
}

/// Angles are degrees, clockwise from the top.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dial {
    pub start_angle: i32,
    pub sweep: i32,
    pub limits: Limits,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextStyle {
    /// Its name in the editor, such as `24_ASCII_SysBold`.
    pub font: String,
    pub align: Align,
    pub is_multiline: bool,
    pub color: Rgb,
    pub background: Option<Rgb>,
    /// A variable that holds the text's colour as RGB565.
    pub color_from: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Center,
    Right,
}

impl Align {
    pub(super) const ALL: [Self; 3] = [Self::Left, Self::Center, Self::Right];

    pub fn name(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Center => "center",
            Self::Right => "right",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Picture {
    Background(u32),
    Icon(u32),
    /// An animation's number, and a frame's place in it.
    Frame(u32, usize),
}

/// Where its file should be.
impl fmt::Display for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Background(id) => write!(f, "Resource/Background Images/DP{id:04}-*.bmp"),
            Self::Icon(id) => write!(f, "Resource/Icons/DI{id:04}-*.bmp"),
            Self::Frame(id, _) => write!(f, "Resource/Animations/ANI{id:03}"),
        }
    }
}
