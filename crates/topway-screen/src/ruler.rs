//! Finds a text that is too wide for its element, without drawing it.

use crate::compose::{State, shown_text};
use crate::problems::Problems;
use crate::text::Fonts;
use std::collections::BTreeSet;
use std::sync::Arc;
use topway_project::internal::{Element, Screens};

/// A damaged project could name thousands. The others are read when they are needed.
const MOST_FONTS: usize = 256;

/// Measures the texts of one project. It is apart from the painter, so that the module never waits for a picture.
pub struct Ruler {
    screens: Arc<Screens>,
    fonts: Fonts,
}

impl Ruler {
    /// Reads the project's fonts, and also returns what is wrong with their files.
    pub fn new(screens: Arc<Screens>) -> (Self, Vec<String>) {
        let (mut fonts, mut problems) = (Fonts::default(), Problems::default());
        let styles = screens.all_elements().filter_map(|(_, element)| element.kind.text_style());
        for name in styles.map(|style| &style.font).collect::<BTreeSet<_>>().into_iter().take(MOST_FONTS) {
            fonts.get(name, &screens.resources, &mut problems);
        }
        (Self { screens, fonts }, problems.untold)
    }

    /// The text of an element, if its end is cut off.
    pub fn cut_text(&mut self, element: &Element, state: &impl State) -> Option<String> {
        let (style, text) = (element.kind.text_style()?, shown_text(element, state)?);
        let font = self.fonts.get(&style.font, &self.screens.resources, &mut Problems::default());
        font.loses_its_end(element.rect, &text, style.is_multiline, state.charset()).then_some(text)
    }
}
