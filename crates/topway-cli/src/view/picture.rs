//! What a tab shows of the screen, and the message that brings that up to date.

use topway_screen::Scene;
use topway_sim::internal::ScreenInternals;
use topway_sim::{Image, Screen};

const PIXEL_LEN: usize = 4;

#[derive(Default)]
pub(super) struct Picture(Option<(Scene, Image)>);

impl Picture {
    /// The rows that have changed: the first one's number as a little-endian `u32`, then their pixels as RGBA.
    pub(super) fn changes(&mut self, screen: &Screen, scene: Scene) -> Option<Vec<u8>> {
        if self.0.as_ref().is_some_and(|(shown, _)| *shown == scene) {
            return None;
        }
        let image = screen.paint(&scene);
        let row_len = image.width() as usize * PIXEL_LEN;
        let is_new = |&row: &usize| {
            let place = row * row_len..(row + 1) * row_len;
            self.0.as_ref().is_none_or(|(_, shown)| shown.as_rgba().get(place.clone()) != image.as_rgba().get(place))
        };
        let rows = 0..image.height() as usize;
        let changed = rows.clone().find(is_new).zip(rows.rev().find(is_new));
        let message = changed.map(|(first, last)| {
            [&(first as u32).to_le_bytes(), &image.as_rgba()[first * row_len..(last + 1) * row_len]].concat()
        });
        self.0 = Some((scene, image));
        message
    }
}
