//! Text: which font a name stands for, and how lines are laid out.

mod built_in;
mod glyph_file;
mod name;
mod segments;

pub(crate) use name::codepage_of_font;

use crate::canvas::Canvas;
use crate::problems::Problems;
use crate::scene::Text;
use glyph_file::GlyphFiles;
use name::Face;
use std::collections::HashMap;
use topway::{Codepage, Country};
use topway_project::internal::{Align, Rect, Resources};

type Charset = (Country, Codepage);

/// The font cache is cleared when it grows past this.
const CACHE_BYTES: usize = 16 << 20;

pub(crate) struct Glyph {
    /// Relative to the pen, which is at the top of the line.
    pub(crate) bounds: Rect,
    /// 0 to 255 for each pixel of `bounds`.
    pub(crate) coverage: Vec<u8>,
}

impl Glyph {
    fn of_cell(width: i32, height: i32, is_set: impl Fn(i32, i32) -> bool) -> Self {
        let places = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
        let coverage = places.map(|(x, y)| if is_set(x, y) { u8::MAX } else { 0 }).collect();
        Self { bounds: Rect::new(0, 0, width, height), coverage }
    }
}

#[derive(Default)]
pub(crate) struct Fonts(HashMap<String, Font>);

impl Fonts {
    pub(crate) fn get(&mut self, name: &str, resources: &Resources, problems: &mut Problems) -> &mut Font {
        if self.0.values().map(|font| font.bytes).sum::<usize>() > CACHE_BYTES {
            self.0.clear();
        }
        self.0.entry(name.to_owned()).or_insert_with(|| {
            let face = Face::named(name);
            let own = GlyphFiles::find(name, face, resources, problems);
            Font { face, bytes: name.len() + own.len(), own, glyphs: HashMap::new() }
        })
    }
}

pub(crate) struct Font {
    face: Face,
    own: GlyphFiles,
    glyphs: HashMap<(char, Charset), Glyph>,
    /// Roughly how much memory it uses.
    bytes: usize,
}

impl Font {
    fn advance(&self, c: char, charset: Charset) -> f32 {
        self.own.width_of(c, charset).map_or_else(|| built_in::advance(self.face, c), |width| width as f32)
    }

    fn glyph(&mut self, c: char, charset: Charset) -> &Glyph {
        self.glyphs.entry((c, charset)).or_insert_with(|| {
            let glyph = self.own.glyph(c, charset).unwrap_or_else(|| built_in::glyph(self.face, c));
            self.bytes += size_of::<Glyph>() + glyph.coverage.len();
            glyph
        })
    }

    /// Breaks at line ends, and before a word that would pass `width`. A word that is too long by itself is cut.
    fn lines(&self, text: &str, width: f32, charset: Charset) -> Vec<String> {
        let mut lines = Vec::new();
        for paragraph in text.lines() {
            let (mut line, mut used) = (String::new(), 0.0);
            for c in paragraph.chars() {
                used += self.advance(c, charset);
                if used > width && c != ' ' && !line.is_empty() {
                    let word = line.split_off(line.rfind(' ').map_or(line.len(), |space| space + 1));
                    used = word.chars().chain([c]).map(|c| self.advance(c, charset)).sum();
                    lines.push(std::mem::replace(&mut line, word).trim_end().to_owned());
                }
                line.push(c);
            }
            lines.push(line);
        }
        lines
    }

    /// Whether over half of the last character is cut off. A built-in font's widths are too rough for a stricter test.
    pub(crate) fn loses_its_end(&self, rect: Rect, text: &str, is_multiline: bool, charset: Charset) -> bool {
        let shown = text.trim_end();
        if is_multiline {
            let lines = self.lines(shown, rect.width as f32, charset).len() as i32;
            return lines > 1 && (lines - 1) * self.face.height + self.face.height / 2 > rect.height;
        }
        let mut widths = shown.chars().filter(|c| !c.is_control()).map(|c| self.advance(c, charset));
        let last = widths.next_back().unwrap_or(0.0);
        widths.sum::<f32>() + last / 2.0 > rect.width as f32
    }

    pub(crate) fn write(&mut self, canvas: &mut Canvas<'_>, rect: Rect, text: &Text, charset: Charset) {
        let (room, height) = (rect.width as f32, self.face.height);
        let lines = if text.is_multiline { self.lines(&text.text, room, charset) } else { vec![text.text.clone()] };
        for (line, y) in lines.iter().zip((rect.y..canvas.clip.bottom()).step_by(height as usize)) {
            let letters = line.chars().filter(|c| !c.is_control());
            let spare = room - letters.clone().map(|c| self.advance(c, charset)).sum::<f32>();
            let mut x = rect.x as f32
                + match text.align {
                    _ if spare < 0.0 && text.keeps_its_end => spare,
                    _ if spare < 0.0 => 0.0,
                    Align::Left => 0.0,
                    Align::Center => (spare / 2.0).floor(),
                    Align::Right => spare,
                };
            for c in letters {
                // An accent may reach into the next cell.
                let reach = Rect::new(x as i32 - height, y, 3 * height + self.face.cell_width.unwrap_or(0), height);
                if !reach.within(canvas.clip).is_empty() {
                    canvas.stamp(self.glyph(c, charset), (x.round() as i32, y), text.color);
                }
                x += self.advance(c, charset);
            }
        }
    }
}
