//! The frame CRC: bit by bit where flash is scarce, 16 bytes at a time elsewhere.

use crate::generated::wire::{CRC_FINAL_XOR, CRC_INITIAL, CRC_POLYNOMIAL};

/// The state is a whole word, which spares small processors a truncation at every step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Crc(u32);

impl Crc {
    pub(crate) const NEW: Self = Self(CRC_INITIAL.reverse_bits() as u32);

    #[must_use]
    #[inline(always)]
    pub(crate) const fn add(self, byte: u8) -> Self {
        // A marker bit above the state counts the eight steps, which spares a register.
        let mut state = (self.0 ^ byte as u32) | 1 << 24;
        loop {
            state = (state >> 1) ^ ((state & 1) * CRC_POLYNOMIAL.reverse_bits() as u32);
            if state >> 17 == 0 {
                return Self(state & 0xFFFF);
            }
        }
    }

    /// In wire order.
    pub(crate) const fn finish(self) -> [u8; 2] {
        (self.0 as u16 ^ CRC_FINAL_XOR).to_le_bytes()
    }

    #[cfg(small)]
    #[inline(always)]
    pub(crate) const fn of(mut bytes: &[u8]) -> [u8; 2] {
        let mut crc = Self::NEW;
        while let [byte, rest @ ..] = bytes {
            (crc, bytes) = (crc.add(*byte), rest);
        }
        crc.finish()
    }

    #[cfg(not(small))]
    #[inline]
    pub(crate) const fn of(bytes: &[u8]) -> [u8; 2] {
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
