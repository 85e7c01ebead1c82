/// A start bit, eight data bits, a parity bit and a stop bit, times a thousand milliseconds.
const BIT_MS_PER_BYTE: u32 = 11_000;

/// Countdowns in milliseconds, which a wrapping clock cannot confuse.
pub(super) struct Timers {
    pub(super) now: u32,
    /// Until the present wait is over.
    pub(super) left: u32,
    /// Since the last byte came.
    pub(super) quiet: u32,
    /// Since the last frame or answer came. A module may print other bytes while it boots.
    pub(super) unheard: u32,
    /// Until all that was written has left the port.
    pub(super) backlog: u32,
}

impl Timers {
    pub(super) const NEW: Self = Self { now: 0, left: 0, quiet: 0, unheard: 0, backlog: 0 };

    pub(super) fn advance(&mut self, now: u32) {
        let elapsed = now.wrapping_sub(self.now);
        self.now = now;
        self.left = self.left.saturating_sub(elapsed);
        self.backlog = self.backlog.saturating_sub(elapsed);
        self.quiet = self.quiet.saturating_add(elapsed);
        self.unheard = self.unheard.saturating_add(elapsed);
    }
}

/// How long `bytes` take on the line, rounded up. No transfer is long enough to overflow.
#[cfg_attr(small, inline(never))]
pub(super) fn wire_ms(bytes: u32, baud: u32) -> u32 {
    bytes.wrapping_mul(BIT_MS_PER_BYTE).checked_div(baud).unwrap_or(0) + 1
}
