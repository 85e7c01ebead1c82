//! From a page's elements and the module's state to a scene.

use crate::scene::{Figure, Scene, Shape, Text};
use crate::{Dialog, dial, format, text};
use std::time::Duration;
use topway::{Codepage, Color, Country, Region};
use topway_project::internal::{Align, Element, Key, Kind, Picture, Popup, Pressed, Rect, Rgb, Screens, TextStyle};
use topway_text::decode_text_lossy;

/// What drawing needs to know about the module. A method returns `None` if the address has no variable of that kind.
pub trait State {
    /// A number variable or a register.
    fn number(&self, address: u32) -> Option<i64>;
    /// A string variable.
    fn text(&self, address: u32) -> Option<&[u8]>;
    /// Up to `count` points of a graph.
    fn points(&self, address: u32, count: usize) -> Option<Vec<i16>>;
    /// The colours that the host gave an element.
    fn colors(&self, element: topway::Element, page: u16, id: u8) -> TextColors;
    /// How strings are read.
    fn charset(&self) -> (Country, Codepage);
    /// The real-time clock.
    fn clock(&self) -> DateTime;
    /// How long the page has been shown.
    fn time_on_page(&self) -> Duration;
    /// The key under the finger.
    fn pressing(&self) -> Option<Pressing>;
}

/// A key, by its page and its place in that page's list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it")]
pub struct Pressing {
    pub page: u16,
    pub index: usize,
}

/// The colours that the host set. `None` means the colour that the project sets.
#[derive(Clone, Copy, Debug, Default)]
pub struct TextColors {
    /// Of the text.
    pub foreground: Option<Color>,
    /// `Some(None)` is transparent.
    pub background: Option<Option<Color>>,
}

/// What the clock reads.
#[derive(Clone, Copy, Debug)]
pub struct DateTime {
    /// As the module gives it.
    pub time: topway::reply::RtcRead,
    /// The year in full.
    pub year: i32,
    /// From 0 for Monday. A date that does not exist has none.
    pub weekday: Option<u8>,
}

/// Whether an element is shown, and takes touches.
pub fn is_enabled(element: &Element, state: &impl State) -> bool {
    element.enable.and_then(|address| state.number(address)) != Some(0)
}

/// What an element reads, if it is one with text.
pub(crate) fn shown_text(element: &Element, state: &impl State) -> Option<String> {
    Some(match &element.kind {
        Kind::String { style, max_length } => {
            let bytes = element.address.and_then(|address| state.text(address)).unwrap_or_default();
            let shown = bytes.get(..*max_length as usize).filter(|_| *max_length != 0).unwrap_or(bytes);
            decode_text_lossy(text::codepage_of_font(&style.font).unwrap_or(state.charset().1), shown)
        }
        Kind::Number { decimals, .. } => {
            let value = element.address.and_then(|address| state.number(address));
            value.map(|value| format::number(value, *decimals)).unwrap_or_default()
        }
        Kind::Clock { format, .. } => format::clock(format, state.clock()),
        Kind::StaticString { text, .. } => text.clone(),
        _ => return None,
    })
}

fn rgb(Color(color): Color) -> Rgb {
    let widen = |shift: u16, max: u16| ((color >> shift & max) * 255 / max) as u8;
    [widen(11, 0x1F), widen(5, 0x3F), widen(0, 0x1F)]
}

impl Scene {
    /// A page, with a pop-up or a dialog over it.
    pub fn compose(
        screens: &Screens,
        screen: Rect,
        state: &impl State,
        (page, popup, dialog): (u16, Option<Popup>, Option<Dialog<'_>>),
    ) -> Self {
        let mut shapes = Composer { screens, state, page }.page(screen);
        if let Some(popup) = popup {
            let parts = Composer { screens, state, page: popup.page }.page(screen).into_iter();
            shapes.extend(parts.map(|shape| Shape {
                rect: shape.rect.moved(popup.offset()),
                visible: shape.visible.within(popup.area).moved(popup.offset()),
                ..shape
            }));
        }
        shapes.extend(dialog.into_iter().flat_map(|dialog| dialog.shapes(screen)));
        shapes.retain(|shape| !shape.visible.within(screen).is_empty());
        Self { shapes, charset: state.charset(), ..Self::dark(page) }
    }
}

struct Composer<'a, S> {
    screens: &'a Screens,
    state: &'a S,
    page: u16,
}

impl<S: State> Composer<'_, S> {
    fn page(&self, screen: Rect) -> Vec<Shape> {
        let layout = self.screens.pages.get(&self.page);
        let mut shapes = vec![Shape::new(screen, Figure::Fill(layout.map_or([0; 3], |layout| layout.color)))];
        let Some(layout) = layout else { return shapes };
        shapes.extend(layout.background.map(|id| Shape::new(screen, picture(Picture::Background(id), None))));
        let pressed =
            self.state.pressing().filter(|it| it.page == self.page).and_then(|it| layout.elements.get(it.index));
        let look = pressed
            .and_then(|element| Some(Shape::new(element.rect, pressed_look(element.rect, element.kind.key()?)?)));
        // A pressed picture is drawn under the key's caption. An inversion is drawn over it, so it inverts the caption
        // too.
        let (over, under): (Vec<_>, Vec<_>) = look.into_iter().partition(|shape| shape.figure == Figure::Invert);
        shapes.extend(under);
        for element in layout.elements.iter().filter(|element| is_enabled(element, self.state)) {
            let figures = self.figures(element).into_iter().flatten();
            shapes.extend(figures.map(|figure| Shape { address: element.address, ..Shape::new(element.rect, figure) }));
        }
        shapes.extend(over);
        shapes
    }

    fn figures(&self, element: &Element) -> [Option<Figure>; 2] {
        match element.kind.text_style() {
            Some(style) => self.text_figures(element, style),
            None => [self.figure(element), None],
        }
    }

    fn number(&self, element: &Element) -> Option<i64> {
        self.state.number(element.address?)
    }

    fn text_figures(&self, element: &Element, style: &TextStyle) -> [Option<Figure>; 2] {
        let host_colors = |kind| u8::try_from(element.id).ok().map(|id| self.state.colors(kind, self.page, id));
        let Some(text) = shown_text(element, self.state) else { return [None, None] };
        let (align, colors) = match element.kind {
            Kind::String { .. } => (style.align, host_colors(topway::Element::String)),
            Kind::Number { .. } => (style.align, host_colors(topway::Element::Number)),
            // The editor centres a clock, whatever its file says.
            Kind::Clock { .. } => (Align::Center, None),
            _ => (style.align, None),
        };
        let colors = colors.unwrap_or_default();
        let from_variable = style.color_from.and_then(|address| self.state.number(address));
        let color = colors.foreground.or(from_variable.map(|color| Color(color as u16))).map_or(style.color, rgb);
        let background = colors.background.map_or(style.background, |color| color.map(rgb));
        let text = Text {
            text,
            font: style.font.clone(),
            align,
            is_multiline: style.is_multiline,
            keeps_its_end: false,
            color,
        };
        [background.map(Figure::Fill), Some(Figure::Text(text))]
    }

    fn figure(&self, element: &Element) -> Option<Figure> {
        Some(match element.kind {
            Kind::Animation { animation, chosen_by, frame_ms, loops, see_through } => {
                let chosen = chosen_by.and_then(|address| self.state.number(address));
                let id = chosen.map_or(animation, |id| id.try_into().ok())?;
                let count = self.screens.resources.frame_count(id).max(1) as u128;
                let steps = self.state.time_on_page().as_millis().checked_div(frame_ms.into()).unwrap_or(0);
                let frame = if loops { steps % count } else { steps.min(count - 1) };
                picture(Picture::Frame(id, frame as usize), see_through)
            }
            Kind::IndexedIcon { first_icon, limits, see_through } => {
                let value = self.number(element).filter(|value| (limits.min..=limits.max).contains(value))?;
                picture(Picture::Icon(first_icon?.checked_add((value - limits.min).try_into().ok()?)?), see_through)
            }
            Kind::BitIcon { icon_if_set, icon_if_clear, mask, see_through } => {
                let is_set = self.number(element)? & i64::from(mask) != 0;
                picture(Picture::Icon(if is_set { icon_if_set } else { icon_if_clear }?), see_through)
            }
            Kind::Graph { limits, length, dot, color } => {
                // At most one point for each pixel of the element's width.
                let width = element.rect.width.max(0) as u32;
                let count = length.unwrap_or(width / dot.0.max(1) as u32).min(width);
                let address = element.address.filter(|&address| Region::of(address) == Some(Region::G16))?;
                let points = self.state.points(address, count as usize)?;
                Figure::Graph { points: points.into_iter().map(|it| limits.share(it.into())).collect(), dot, color }
            }
            Kind::QrCode { modules, module_size, color, background } => {
                let data = self.state.text(element.address?).filter(|text| !text.is_empty())?.to_vec();
                Figure::QrCode { data, modules, module_size, color, background }
            }
            Kind::Tachometer { center, dial, colors, track } => {
                Figure::Gauge { center, dial, share: dial.limits.share(self.number(element)?), colors, track }
            }
            Kind::RingSlider { radii, dial, .. } => {
                Figure::Knob { radii, angle: dial::angle_at(dial, dial.limits.share(self.number(element)?)) }
            }
            Kind::Unknown { .. } => Figure::Outline,
            _ => return None,
        })
    }
}

fn picture(picture: Picture, see_through: Option<Rgb>) -> Figure {
    Figure::Picture { picture, corner: (0, 0), see_through }
}

fn pressed_look(rect: Rect, key: &Key) -> Option<Figure> {
    match key.pressed {
        Pressed::Unchanged => None,
        Pressed::Inverted => Some(Figure::Invert),
        Pressed::Shows(picture @ Picture::Background(_)) => {
            Some(Figure::Picture { picture, corner: (-rect.x, -rect.y), see_through: None })
        }
        Pressed::Shows(icon) => Some(picture(icon, key.see_through)),
    }
}
