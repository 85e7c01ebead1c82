//! What is on the screen at one moment. It refers to no variable, so it can be drawn while the module goes on.

use topway::command::BacklightCtrl;
use topway::{Codepage, Country};
use topway_project::internal::{Align, Dial, Picture, Rect, Rgb};

/// The shapes on the screen, from the back to the front.
#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    pub(crate) shapes: Vec<Shape>,
    pub(crate) charset: (Country, Codepage),
    /// The page that it shows.
    pub page: u16,
    /// The backlight's level.
    pub backlight: u8,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Shape {
    pub(crate) rect: Rect,
    /// Nothing is drawn outside this, which is less than `rect` at the edge of a pop-up.
    pub(crate) visible: Rect,
    pub(crate) figure: Figure,
    /// The variable that it shows.
    pub(crate) address: Option<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Figure {
    Fill(Rgb),
    /// `corner` is the offset of the picture's top left corner from the shape's.
    Picture {
        picture: Picture,
        corner: (i32, i32),
        see_through: Option<Rgb>,
    },
    Text(Text),
    /// Each point is a fraction of the shape's height.
    Graph {
        points: Vec<f32>,
        dot: (i32, i32),
        color: Rgb,
    },
    QrCode {
        data: Vec<u8>,
        modules: u32,
        module_size: u32,
        color: Rgb,
        background: Rgb,
    },
    Gauge {
        center: (i32, i32),
        dial: Dial,
        share: f32,
        colors: [Rgb; 2],
        track: Option<Rgb>,
    },
    Knob {
        radii: (i32, i32),
        angle: f32,
    },
    /// Turns what is under it into its negative.
    Invert,
    /// Darkens what is under it.
    Shade,
    /// A placeholder for what cannot be drawn.
    Outline,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Text {
    pub(crate) text: String,
    pub(crate) font: String,
    pub(crate) align: Align,
    pub(crate) is_multiline: bool,
    /// If it is too wide, its start is cut off and not its end.
    pub(crate) keeps_its_end: bool,
    pub(crate) color: Rgb,
}

/// Something on the screen that a viewer can label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it")]
pub enum Outline {
    Element {
        rect: Rect,
        kind: &'static str,
        id: u32,
        address: Option<u32>,
        is_enabled: bool,
    },
    /// A dialog's button, with its caption.
    Button(Rect, &'static str),
}

impl Shape {
    pub(crate) fn new(rect: Rect, figure: Figure) -> Self {
        Self { rect, visible: rect, figure, address: None }
    }
}

/// The highest level that the spec allows.
pub fn full_backlight() -> u8 {
    (1..=u8::MAX).rfind(|&level| BacklightCtrl::new(level).is_ok()).unwrap_or(1)
}

impl Scene {
    /// A screen with nothing on it.
    pub fn dark(page: u16) -> Self {
        Self { shapes: Vec::new(), charset: (Country::Usa, Codepage::Cp437), page, backlight: full_backlight() }
    }

    /// The frontmost text for which `sought` returns an area. A text is hidden if a pop-up or a dialog covers all of
    /// that area.
    fn front_text(&self, sought: impl Fn(&Shape) -> Option<Rect>) -> Option<&str> {
        self.shapes.iter().enumerate().rev().find_map(|(index, shape)| {
            let (Figure::Text(text), area) = (&shape.figure, sought(shape)?) else { return None };
            let covers = |it: &Shape| matches!(it.figure, Figure::Fill(_)) && area.within(it.visible) == area;
            (!self.shapes[index..].iter().any(covers)).then_some(text.text.as_str())
        })
    }

    /// The text of the frontmost element that shows a variable.
    pub fn text_of(&self, address: u32) -> Option<&str> {
        self.front_text(|shape| (shape.address == Some(address)).then_some(shape.visible))
    }

    /// The text of the frontmost element at a point.
    pub fn text_at(&self, (x, y): (i32, i32)) -> Option<&str> {
        self.front_text(|shape| shape.visible.contains((x, y)).then_some(Rect::new(x, y, 1, 1)))
    }
}
