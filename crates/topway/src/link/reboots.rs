//! Noticing that the module has rebooted.
//!
//! Not every module sends a handshake at boot, and one that does may be taken for a fence's answer. Time then tells a
//! boot from a frame that was merely lost: after that, the first fence is answered at once, and with its ack.

/// No boot is shorter.
const BOOT_MS: u32 = 2000;
/// A module that is running answers a fence within this.
pub(super) const PROMPT_MS: u32 = 50;

pub(super) struct Reboots {
    /// A request has succeeded, so a boot is no longer the first.
    pub(super) was_used: bool,
    /// Since the last frame, a wait has run out or a boot has been waited for.
    pub(super) is_missed: bool,
    /// The last frame ended a long absence, but came too promptly to be taken for a boot's handshake.
    is_in_doubt: bool,
    pub(super) count: u16,
}

impl Reboots {
    pub(super) const NONE: Self = Self { was_used: false, is_missed: false, is_in_doubt: false, count: 0 };

    #[inline(always)]
    pub(super) fn count_if(&mut self, has_rebooted: bool) {
        self.count = self.count.wrapping_add(has_rebooted.into());
    }

    /// A frame came, the first for `unheard_ms`, and perhaps only after a fence `went_unanswered` for a while.
    #[inline(always)]
    pub(super) fn on_frame(&mut self, unheard_ms: u32, went_unanswered: bool) {
        let was_away = core::mem::take(&mut self.is_missed) && self.was_used && unheard_ms >= BOOT_MS;
        self.count_if(was_away && went_unanswered);
        self.is_in_doubt = was_away && !went_unanswered;
    }

    /// The ack that the last frame should have had did not come.
    #[inline(always)]
    pub(super) fn on_missing_ack(&mut self) {
        self.count_if(self.is_in_doubt);
    }
}
