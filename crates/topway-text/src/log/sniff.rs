//! Raw bytes or text, and in which encoding.

use super::{BLOCK_LEN, Format, line};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use std::io::{self, Read};
use topway::internal::{ACK, HEADER, NAK, TAIL};

/// Reads until the format is plain, so that a live pipe is not held up. Returns what it read.
pub(super) fn format(input: &mut impl Read) -> io::Result<(Vec<u8>, Format)> {
    let mut head = Vec::new();
    loop {
        let ended = read_some(input, &mut head)? == 0 || head.len() >= BLOCK_LEN;
        if let Some(format) = judge(&head, ended) {
            return Ok((head, format));
        }
    }
}

/// Appends what one read gives.
pub(super) fn read_some(input: &mut impl Read, buffer: &mut Vec<u8>) -> io::Result<usize> {
    let start = buffer.len();
    buffer.resize(start + BLOCK_LEN, 0);
    let result = loop {
        match input.read(&mut buffer[start..]) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => break result,
        }
    };
    buffer.truncate(start + result.as_ref().map_or(0, |&len| len));
    result
}

/// UTF-16, known by its mark or by ASCII with every other byte zero.
pub(super) fn utf16(head: &[u8]) -> Option<&'static Encoding> {
    let mostly = |unit: fn(&[u8]) -> bool| {
        head.len() >= 4 && 2 * head.chunks_exact(2).filter(|pair| unit(pair)).count() > head.len() / 2
    };
    match head {
        [0xFF, 0xFE, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] => Some(UTF_16BE),
        _ if mostly(|pair| pair[1] == 0 && is_text(pair[0])) => Some(UTF_16LE),
        _ if mostly(|pair| pair[0] == 0 && is_text(pair[1])) => Some(UTF_16BE),
        _ => None,
    }
}

fn is_text(byte: u8) -> bool {
    matches!(byte, b' '..=b'~' | b'\t'..=b'\r' | 0x1A | 0x1B)
}

fn judge(head: &[u8], ended: bool) -> Option<Format> {
    // Every framing has these two bytes, and neither UTF-8 nor a Chinese code page can.
    if memchr::memmem::find(head, &TAIL[..2]).is_some() || head.first() == Some(&HEADER) {
        return Some(Format::Raw);
    }
    let decoded = utf16(head).map(|encoding| encoding.decode(head).0);
    let text = decoded.as_deref().map_or(head, str::as_bytes);
    let complete = if ended { text } else { &text[..memchr::memrchr2(b'\n', b'\r', text).unwrap_or(0)] };
    if line::any_holds_bytes(complete) {
        return Some(Format::Text);
    }
    let only_acks = text.trim_ascii().chunks(2).all(|pair| pair == ACK || pair == NAK) && !text.trim_ascii().is_empty();
    let controls = text.iter().filter(|&&byte| byte.is_ascii() && !is_text(byte)).count();
    let plain = text.iter().filter(|&&byte| is_text(byte)).count();
    ended.then_some(if only_acks || controls * 100 > text.len() || plain * 4 < text.len() {
        Format::Raw
    } else {
        Format::Text
    })
}
