//! Getting back in step.
//!
//! A module answers in order, so once it has answered a new request, no older answer can still come. That
//! request is the fence. But a late answer to an earlier fence looks the same. So when more than one of a
//! kind may be unanswered, a fence of the other kind follows, until one is answered that was alone.

use crate::Framing;
use crate::command::{HandShake, ReadVersion};

const LONGEST: usize = Framing::Crc.overhead();

/// Ends a frame or a bitmap that the module is still waiting for. Zeros are neither a tail nor a header.
pub(super) static PADDING: [u8; 16] = [0; 16];

#[expect(clippy::indexing_slicing, reason = "runs at compile time")]
static FRAMES: [[[u8; LONGEST]; 2]; Framing::ALL.len()] = {
    let mut frames = [[[0; LONGEST]; 2]; Framing::ALL.len()];
    let mut index = 0;
    while index < 2 * Framing::ALL.len() {
        let framing = Framing::ALL[index / 2];
        let frame = frames[framing as usize][index % 2].split_at_mut(framing.overhead()).0;
        frame[framing.prefix_len()] = Fence::CODES[index % 2];
        framing.seal(frame);
        index += 1;
    }
    frames
};

pub(super) struct Fence {
    /// An answer to something older may still come.
    pub(super) is_needed: bool,
    /// An answer with the fence's code may be to something older.
    pub(super) is_ambiguous: bool,
    is_second_kind: bool,
}

impl Fence {
    const CODES: [u8; 2] = [HandShake::CODE, ReadVersion::CODE];
    pub(super) const IN_STEP: Self = Self { is_needed: false, is_ambiguous: false, is_second_kind: false };

    pub(super) fn code(&self) -> u8 {
        if self.is_second_kind { ReadVersion::CODE } else { HandShake::CODE }
    }

    pub(super) fn frame(&self, framing: Framing) -> &'static [u8] {
        match FRAMES.get(framing as usize) {
            Some([first, second]) => {
                if self.is_second_kind { second } else { first }.get(..framing.overhead()).unwrap_or(&[])
            }
            None => &[],
        }
    }

    /// A request with this code may yet be answered.
    pub(super) fn unanswered(&mut self, code: u8) {
        self.is_needed = true;
        self.is_ambiguous |= code == self.code();
    }

    pub(super) fn answered(&mut self) {
        self.is_needed = self.is_ambiguous;
        self.is_second_kind = self.is_ambiguous && !self.is_second_kind;
        self.is_ambiguous = false;
    }
}
