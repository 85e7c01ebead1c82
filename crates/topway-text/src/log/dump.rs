//! Hex dumps, whose offsets and text must not be taken for bytes: `xxd`, `hexdump -C`, `od -tx1` and Wireshark's.

use super::{MAX_LINE_LEN, hex};

/// No tool's row is longer, and the search for its text is quadratic.
const MAX_ROW_LEN: usize = 256;

#[derive(Default)]
pub(super) struct Dump {
    next_offset: Option<u64>,
    last_row: Vec<u8>,
    /// A `*` has said that the last row repeats up to the next offset.
    repeats: bool,
}

impl Dump {
    /// Appends a row's bytes. Returns whether the line belongs to a dump.
    pub(super) fn read(&mut self, text: &[u8], out: &mut Vec<u8>) -> Result<bool, &'static str> {
        if text == b"*" && self.next_offset.is_some() {
            self.repeats = true;
            return Ok(true);
        }
        let (digits, rest) = text.split_at(text.iter().take(9).take_while(|byte| byte.is_ascii_hexdigit()).count());
        let Some(offset) = offset_in(digits).filter(|_| text.len() <= MAX_ROW_LEN) else { return Ok(false) };
        let follows = self.next_offset.is_some_and(|next| offset == next || (self.repeats && offset > next));
        let row = match rest {
            [] if follows && digits.len() >= 6 => Some(Vec::new()),
            [b':', b' ', rest @ ..] => row_with_text(rest).or_else(|| bytes_in(rest)),
            [b' ', rest @ ..] => row_with_text(rest).or_else(|| {
                // With no colon and no text, only its place in a series tells an offset from bytes.
                let starts = offset == 0 && (digits.len() >= 6 || rest.starts_with(b"  "));
                let is_bytewise = rest.split(|&byte| byte == b' ').all(|token| matches!(token.len(), 0 | 2));
                bytes_in(rest).filter(|_| (starts || follows) && is_bytewise)
            }),
            _ => None,
        };
        let Some(row) = row else { return Ok(false) };
        let repeated = self.next_offset.filter(|_| self.repeats).map_or(0, |next| offset.saturating_sub(next));
        self.repeats = false;
        self.next_offset = (!row.is_empty()).then(|| offset + row.len() as u64);
        let last_row = std::mem::replace(&mut self.last_row, row);
        if repeated > MAX_LINE_LEN as u64 {
            return Err("the `*` before it stands for too many rows; dump with -v");
        }
        out.extend(last_row.iter().cycle().take(repeated as usize).chain(&self.last_row));
        Ok(true)
    }
}

/// Only `od` prints seven digits with single bytes, and they are octal.
fn offset_in(digits: &[u8]) -> Option<u64> {
    let digits = str::from_utf8(digits).ok().filter(|digits| (4..=8).contains(&digits.len()))?;
    u64::from_str_radix(digits, if digits.len() == 7 { 8 } else { 16 }).ok()
}

fn bytes_in(text: &[u8]) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    (hex::read(text, &mut bytes) && !bytes.is_empty()).then_some(bytes)
}

/// The bytes of a row that ends with those same bytes as text.
fn row_with_text(row: &[u8]) -> Option<Vec<u8>> {
    let squeezed = |text: &[u8]| text.iter().copied().filter(|&byte| byte != b' ').collect::<Vec<_>>();
    memchr::memmem::find_iter(row, b"  ").find_map(|gap| {
        let (bytes, text) = (bytes_in(&row[..gap])?, squeezed(&row[gap..]));
        let shown: Vec<_> = bytes.iter().map(|&byte| if matches!(byte, b' '..=b'~') { byte } else { b'.' }).collect();
        let shown = squeezed(&shown);
        (text == shown || matches!(&text[..], [b'|' | b'>', inside @ .., b'|' | b'<'] if inside == shown))
            .then_some(bytes)
    })
}
