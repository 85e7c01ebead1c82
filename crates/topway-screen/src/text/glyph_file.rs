//! The glyphs of a font that the user generated: one bit a pixel, highest first, each row in whole bytes.
//!
//! Font `16x32_Calibri_160` has two files. `160A_16x32.bin` holds codes 0 to 127, in one bank for each country.
//! `160B_16x32.bin` holds codes 128 to 255, in one bank for each code page. A file that has the font's own name holds
//! the codes in order.

use super::name::{Face, cell_size};
use super::{Charset, Glyph};
use crate::problems::Problems;
use topway::{Codepage, Country};
use topway_project::internal::{File, Resources};

const MAX_FILE_MIB: u64 = 16;
const BANK_LEN: usize = 128;

#[derive(Default)]
pub(super) struct GlyphFiles {
    cell: (i32, i32),
    by_country: Vec<u8>,
    by_codepage: Vec<u8>,
    in_order: Vec<u8>,
}

impl GlyphFiles {
    pub(super) fn find(font: &str, face: Face, resources: &Resources, problems: &mut Problems) -> Self {
        let Some(cell) = cell_size(font).filter(|cell| Some(cell.0) == face.cell_width) else { return Self::default() };
        let mut files = Self { cell, ..Self::default() };
        let bank_bytes = BANK_LEN * files.glyph_bytes();
        let mut read = |name: String| {
            let file = resources.fonts.iter().find(|file| file.file_name().eq_ignore_ascii_case(&name));
            let banks = file.map(|file| read_banks(file, bank_bytes)).transpose();
            banks.map_err(|problem| problems.add(problem)).ok().flatten().unwrap_or_default()
        };
        let (id, (width, height)) = (font.rsplit('_').next().unwrap_or_default(), cell);
        files.by_country = read(format!("{id}A_{width}x{height}.bin"));
        files.by_codepage = read(format!("{id}B_{width}x{height}.bin"));
        files.in_order = read(format!("{font}.bin"));
        let missing = [('A', &files.by_country), ('B', &files.by_codepage)].into_iter().find(|it| it.1.is_empty());
        if let Some((half, _)) = missing.filter(|_| id.parse::<u16>().is_ok() && files.in_order.is_empty()) {
            problems.add(format!("Resource/Font/{id}{half}_{width}x{height}.bin is missing, so another font is drawn"));
        }
        files
    }

    pub(super) fn len(&self) -> usize {
        self.by_country.len() + self.by_codepage.len() + self.in_order.len()
    }

    fn row_bytes(&self) -> usize {
        (self.cell.0 as usize).div_ceil(8)
    }

    fn glyph_bytes(&self) -> usize {
        self.row_bytes() * self.cell.1 as usize
    }

    fn bits(&self, c: char, (country, codepage): Charset) -> Option<&[u8]> {
        if self.len() == 0 {
            return None;
        }
        let [code] = topway_text::encode_text(Some(codepage), c.encode_utf8(&mut [0; 4])).ok()?[..] else {
            return None;
        };
        let (banks, bank) = match code.is_ascii() {
            true => (&self.by_country, Country::ALL.iter().position(|&it| it == country)?),
            false => (&self.by_codepage, Codepage::ALL.iter().position(|&it| it == codepage)?),
        };
        let banked = banks.chunks(self.glyph_bytes()).nth(bank * BANK_LEN + usize::from(code) % BANK_LEN);
        banked.or_else(|| self.in_order.chunks(self.glyph_bytes()).nth(code.into()))
    }

    pub(super) fn width_of(&self, c: char, charset: Charset) -> Option<i32> {
        self.bits(c, charset).map(|_| self.cell.0)
    }

    pub(super) fn glyph(&self, c: char, charset: Charset) -> Option<Glyph> {
        let bits = self.bits(c, charset)?;
        let is_set = |x: i32, y: i32| bits[y as usize * self.row_bytes() + x as usize / 8] & 0x80 >> (x % 8) != 0;
        Some(Glyph::of_cell(self.cell.0, self.cell.1, is_set))
    }
}

fn read_banks(file: &File, bank_bytes: usize) -> Result<Vec<u8>, String> {
    file.parse(MAX_FILE_MIB, |bytes| match bytes.len() {
        len if len > 0 && len % bank_bytes == 0 => Ok(bytes.to_vec()),
        len => Err(format!("it has {len} bytes, but {BANK_LEN} glyphs of its size take {bank_bytes}")),
    })
}
