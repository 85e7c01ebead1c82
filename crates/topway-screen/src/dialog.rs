//! A simple replacement for the module's built-in keyboards and dialogs, whose pictures are not part of a project.

use crate::scene::{Figure, Shape, Text};
use topway_project::internal::{Align, Rect, Rgb};

const PANEL: Rgb = [0x2B, 0x30, 0x38];
const BUTTON: Rgb = [0x4A, 0x52, 0x5E];
const PRESSED_BUTTON: Rgb = [0x2F, 0x7D, 0xE1];
const WHITE: Rgb = [0xFF; 3];
const BLACK: Rgb = [0; 3];
const GAP: i32 = 3;
/// Above the buttons are the title and the entry.
const HEAD_ROWS: usize = 2;

/// A title, a line of entry, and rows of buttons.
#[derive(Clone, Debug)]
pub struct Dialog<'a> {
    /// What is asked for.
    pub title: String,
    /// What has been typed.
    pub entry: String,
    /// The buttons' captions.
    pub rows: &'a [&'a [&'static str]],
    /// The caption of the button under the finger.
    pub pressed: Option<&'a str>,
}

impl Dialog<'_> {
    fn panel(&self, screen: Rect) -> Rect {
        let columns = self.rows.iter().map(|row| row.len()).max().unwrap_or(0) as i32;
        let (width, height) = (screen.width * columns.clamp(6, 10) / 10, self.row_height(screen) * self.row_count());
        Rect::new((screen.width - width) / 2, (screen.height - height) / 2, width, height)
    }

    fn row_count(&self) -> i32 {
        (HEAD_ROWS + self.rows.len()) as i32
    }

    fn row_height(&self, screen: Rect) -> i32 {
        screen.height / self.row_count().max(7)
    }

    fn cell(&self, screen: Rect, row: usize, column: usize, columns: usize) -> Rect {
        let (panel, height) = (self.panel(screen), self.row_height(screen));
        let edge = |column: usize| panel.x + GAP + (panel.width - GAP) * column as i32 / columns as i32;
        Rect::new(edge(column), panel.y + row as i32 * height, edge(column + 1) - edge(column) - GAP, height - GAP)
    }

    /// Each button's place on the screen, and its caption.
    pub fn buttons(&self, screen: Rect) -> impl Iterator<Item = (Rect, &'static str)> {
        self.rows.iter().zip(HEAD_ROWS..).flat_map(move |(captions, row)| {
            let place = move |column| self.cell(screen, row, column, captions.len());
            captions.iter().enumerate().map(move |(column, &caption)| (place(column), caption))
        })
    }

    pub(crate) fn shapes(&self, screen: Rect) -> Vec<Shape> {
        let font_height = self.row_height(screen) * 5 / 9;
        let labelled = |rect: Rect, text: &str, color, background| {
            let font = format!("{font_height}_ASCII_Sys");
            let text = Text {
                text: text.to_owned(),
                font,
                align: Align::Center,
                is_multiline: false,
                keeps_its_end: true,
                color,
            };
            let line = rect.moved((0, (rect.height - font_height) / 2));
            [
                Shape::new(rect, Figure::Fill(background)),
                Shape { visible: rect, ..Shape::new(line, Figure::Text(text)) },
            ]
        };
        let mut shapes = vec![Shape::new(screen, Figure::Shade), Shape::new(self.panel(screen), Figure::Fill(PANEL))];
        shapes.extend(labelled(self.cell(screen, 0, 0, 1), &self.title, WHITE, PANEL));
        shapes.extend(labelled(self.cell(screen, 1, 0, 1), &self.entry, BLACK, WHITE));
        for (rect, caption) in self.buttons(screen) {
            shapes.extend(labelled(
                rect,
                caption,
                WHITE,
                if self.pressed == Some(caption) { PRESSED_BUTTON } else { BUTTON },
            ));
        }
        shapes
    }
}
