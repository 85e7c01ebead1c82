//! The frame CRC: bit by bit where flash is scarce, 16 bytes at a time elsewhere.

use crate::generated::wire::{CRC_FINAL_XOR, CRC_INITIAL, CRC_POLYNOMIAL};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Crc(u16);

impl Crc {
    pub(crate) const NEW: Self = Self(CRC_INITIAL.reverse_bits());

    #[must_use]
    #[inline(always)]
    pub(crate) fn add(self, byte: u8) -> Self {
        let mut state = self.0 ^ u16::from(byte);
        for _ in 0..8 {
            state = if state & 1 == 0 { state >> 1 } else { (state >> 1) ^ CRC_POLYNOMIAL.reverse_bits() };
        }
        Self(state)
    }

    /// In wire order.
    pub(crate) const fn finish(self) -> [u8; 2] {
        (self.0 ^ CRC_FINAL_XOR).to_le_bytes()
    }

    #[cfg(small)]
    pub(crate) fn of(bytes: &[u8]) -> [u8; 2] {
        bytes.iter().fold(Self::NEW, |crc, &byte| crc.add(byte)).finish()
    }

    #[cfg(not(small))]
    #[inline]
    pub(crate) fn of(bytes: &[u8]) -> [u8; 2] {
        static TABLES: crc::Crc<u16, crc::Table<16>> = crc::Crc::<u16, crc::Table<16>>::new(&crc::Algorithm {
            width: 16,
            poly: CRC_POLYNOMIAL,
            init: CRC_INITIAL,
            refin: true,
            refout: true,
            xorout: CRC_FINAL_XOR,
            // Neither takes part in the sum.
            check: 0,
            residue: 0,
        });
        TABLES.checksum(bytes).to_le_bytes()
    }
}
