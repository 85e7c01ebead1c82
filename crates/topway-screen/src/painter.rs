//! From a scene to pixels.

use crate::Image;
use crate::canvas::Canvas;
use crate::figures::{self, GaugeColors};
use crate::pictures::Pictures;
use crate::problems::Problems;
use crate::scene::{Figure, Scene, Shape, full_backlight};
use crate::text::Fonts;
use std::sync::Arc;
use topway_project::internal::{Picture, Rect, Screens};

/// Drawing stops once a page's shapes have covered the screen's area this many times.
const MAX_LAYERS: i64 = 64;
/// The size for a project that does not give one.
const USUAL_SCREEN: Rect = Rect::new(0, 0, 800, 480);

/// Draws the scenes of one project, and caches its pictures and glyphs.
pub struct Painter {
    screens: Arc<Screens>,
    screen: Rect,
    pictures: Pictures,
    fonts: Fonts,
    problems: Problems,
}

impl Painter {
    /// The screen's size comes from the project's header, or else from its first background.
    pub fn new(screens: Arc<Screens>) -> Self {
        let (mut pictures, mut problems) = (Pictures::default(), Problems::default());
        let stated = screens.header.map(|header| Rect::new(0, 0, header.width as i32, header.height as i32));
        let screen = stated.or_else(|| {
            let first = screens.pages.values().find_map(|layout| layout.background)?;
            pictures.get(Picture::Background(first), &screens.resources, &mut problems).map(Image::rect)
        });
        Self { screen: screen.unwrap_or(USUAL_SCREEN), screens, pictures, fonts: Fonts::default(), problems }
    }

    /// The whole screen.
    pub fn screen(&self) -> Rect {
        self.screen
    }

    /// What could not be drawn since the last call. Each names its file.
    pub fn take_problems(&mut self) -> Vec<String> {
        std::mem::take(&mut self.problems.untold)
    }

    /// The scene's pixels.
    pub fn paint(&mut self, scene: &Scene) -> Image {
        let area = |rect: Rect| i64::from(rect.width) * i64::from(rect.height);
        let mut image = Image::filled(self.screen.width as u32, self.screen.height as u32, [0; 3]);
        let mut area_left = MAX_LAYERS * area(self.screen);
        for shape in &scene.shapes {
            let mut canvas = Canvas::new(&mut image, shape.visible);
            area_left -= area(canvas.clip);
            if area_left < 0 {
                self.problems
                    .add(format!("a page covers the screen more than {MAX_LAYERS} times; the rest is not drawn"));
                break;
            }
            self.paint_shape(&mut canvas, shape, scene);
        }
        dim(&mut Canvas::new(&mut image, self.screen), scene.backlight);
        image
    }

    fn paint_shape(&mut self, canvas: &mut Canvas<'_>, &Shape { rect, ref figure, .. }: &Shape, scene: &Scene) {
        let resources = &self.screens.resources;
        match *figure {
            Figure::Fill(color) => canvas.fill(rect, color),
            Figure::Picture { picture, corner, see_through } => {
                match self.pictures.get(picture, resources, &mut self.problems) {
                    Some(image) => canvas.copy(image, (rect.x + corner.0, rect.y + corner.1), see_through),
                    None if matches!(picture, Picture::Background(_)) => {}
                    None => figures::outline(canvas, rect),
                }
            }
            Figure::Text(ref text) => {
                self.fonts.get(&text.font, resources, &mut self.problems).write(canvas, rect, text, scene.charset);
            }
            Figure::Graph { ref points, dot, color } => figures::graph(canvas, rect, points, dot, color),
            Figure::QrCode { ref data, modules, module_size, color, background } => {
                figures::qr_code(canvas, rect, data, (modules, module_size), [color, background]);
            }
            Figure::Gauge { center, dial, share, colors: [first, last], track } => {
                figures::gauge(canvas, rect, center, (dial, share), GaugeColors { first, last, track });
            }
            Figure::Knob { radii, angle } => figures::knob(canvas, rect, radii, angle),
            Figure::Invert => canvas.recolor(|level| !level),
            Figure::Shade => canvas.recolor(|level| level / 2),
            Figure::Outline => figures::outline(canvas, rect),
        }
    }
}

/// At level 0 a tenth of the light is left, so that a person can still find the keys.
fn dim(canvas: &mut Canvas<'_>, backlight: u8) {
    let full = u32::from(full_backlight());
    if u32::from(backlight) < full {
        canvas.recolor(|level| (u32::from(level) * (full + 9 * u32::from(backlight)) / (10 * full)) as u8);
    }
}
