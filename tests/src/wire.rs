//! Frames built from the manual's description, with nothing from the code under test.

use topway::Framing;

pub const FRAMINGS: [Framing; 3] = [Framing::Basic, Framing::Length, Framing::Crc];
pub const TAIL: [u8; 4] = [0xCC, 0x33, 0xC3, 0x3C];
/// The bytes most likely to confuse a decoder.
pub const FRAMING_BYTES: [u8; 11] = [0xAA, 0xCC, 0x33, 0xC3, 0x3C, b':', b'!', b'>', 0x00, 0x11, 0x13];

/// CRC-16/MODBUS as a long division, a bit at a time.
pub fn crc16(bytes: &[u8]) -> u16 {
    let mut remainder = 0xFFFF_u16;
    for bit in bytes.iter().flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1 == 1)) {
        let carry = (remainder & 0x8000 != 0) != bit;
        remainder = (remainder << 1) ^ if carry { 0x8005 } else { 0 };
    }
    remainder.reverse_bits()
}

pub fn frame(framing: Framing, code: u8, params: &[u8]) -> Vec<u8> {
    let mut body = [&[code], params, &TAIL].concat();
    if framing == Framing::Basic {
        return [vec![0xAA], body].concat();
    }
    if framing == Framing::Crc {
        body.truncate(body.len() - 2);
        body.extend(crc16(&body).to_le_bytes());
    }
    [vec![0xAA], u16::try_from(body.len()).unwrap().to_be_bytes().to_vec(), body].concat()
}

pub fn unhex(text: &str) -> Vec<u8> {
    let digits: String = text.split_whitespace().collect();
    (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap()).collect()
}
