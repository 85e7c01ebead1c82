//! Bytes spelled in hex: `AA 30`, `aa30`, `AA:30`, `0xAA, 0x30`, `\xAA\x30`, `AAh`, `$AA`.

fn digit(byte: u8) -> Option<u8> {
    char::from(byte).to_digit(16).map(|digit| digit as u8)
}

/// Appends pairs of hex digits. On anything else it returns false.
pub(crate) fn push_hex(digits: &[u8], out: &mut Vec<u8>) -> bool {
    let pairs = digits.chunks_exact(2);
    pairs.remainder().is_empty()
        && pairs
            .into_iter()
            .all(|pair| digit(pair[0]).zip(digit(pair[1])).map(|(high, low)| out.push(high << 4 | low)).is_some())
}

fn is_separator(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t' | b',' | b';' | b':' | b'-' | b'\\' | 0x0B | 0x0C | 0x1A)
}

/// Appends the bytes of a line that holds nothing else. Otherwise it appends nothing and returns false.
pub(super) fn read(text: &[u8], out: &mut Vec<u8>) -> bool {
    let start = out.len();
    let mut tokens = text.split(is_separator).filter(|token| !token.is_empty());
    let is_hex = tokens.all(|token| {
        let digits = match token {
            [b'0', b'x' | b'X', digits @ ..] | [b'x' | b'$', digits @ ..] | [digits @ .., b'h' | b'H'] => digits,
            digits => digits,
        };
        match digits {
            // Arduino's `print(byte, HEX)` drops the leading zero.
            [only] => digit(*only).map(|byte| out.push(byte)).is_some(),
            _ => !digits.is_empty() && push_hex(digits, out),
        }
    });
    if !is_hex {
        out.truncate(start);
    }
    is_hex
}

/// Where the start of a long line of hex can be cut without splitting a byte.
pub(super) fn boundary(text: &[u8]) -> Option<usize> {
    const LONGEST_TOKEN: usize = 4096;
    let token = text.iter().rposition(is_separator).map_or(0, |at| at + 1);
    // Some of an unbroken run stays behind, so that an odd digit at its end is not taken for a byte.
    let cut = if text.len() - token < LONGEST_TOKEN { token } else { token + ((text.len() - token) & !1) - 2 };
    read(&text[..cut], &mut Vec::new()).then_some(cut)
}
