//! Bytes with no marks. They are held until their frames show whether one side or both have sent them.

use super::Placed;
use super::roles::{Evidence, Pass, Role, Verdict};
use crate::frames::Start;
use crate::log::tally::Tally;
use crate::log::{BATCH_LEN, Piece, Report};
use crate::{Exchanges, Side, Style};
use std::collections::VecDeque;
use std::rc::Rc;
use topway::Dialect;

/// Older requests than this are taken to have gone unanswered.
const MAX_PENDING: usize = 64;

pub(super) struct Pairing {
    dialect: Dialect,
    is_mixed: bool,
    bytes: Vec<u8>,
    /// Where each time starts to hold.
    times: VecDeque<(usize, Option<Rc<str>>)>,
    pending: Exchanges,
    evidence: Evidence,
    placed_len: usize,
}

impl Pairing {
    pub(super) fn new(dialect: Dialect, is_mixed: bool) -> Self {
        let (bytes, times, evidence) = Default::default();
        Self { dialect, is_mixed, bytes, times, pending: Exchanges::new(MAX_PENDING), evidence, placed_len: 0 }
    }

    pub(super) fn is_idle(&self) -> bool {
        self.bytes.is_empty()
    }

    /// After a whole batch from one side, the rest is taken to be that side's too, which is twice as fast.
    pub(super) fn only_sender(&self) -> Option<Side> {
        let Verdict::Only(side) = self.evidence.verdict() else { return None };
        (self.placed_len >= BATCH_LEN && !self.is_mixed && self.is_idle()).then_some(side)
    }

    pub(super) fn push(&mut self, piece: Piece) {
        if self.times.back().is_none_or(|last| last.1 != piece.time) {
            self.times.push_back((self.bytes.len(), piece.time));
        }
        self.bytes.extend(piece.bytes);
    }

    /// Without `is_final`, it keeps the bytes whose sender may become clearer when more come.
    pub(super) fn place(&mut self, is_final: bool, out: &mut Vec<Placed>, report: &mut Report) {
        if self.bytes.is_empty() {
            return;
        }
        let (pending, evidence) = (self.pending.clone(), self.evidence);
        let mut pass =
            Pass { bytes: &self.bytes, dialect: self.dialect, is_final, pending, evidence, parts: Vec::new() };
        let len = pass.run();
        let verdict = match pass.evidence.verdict() {
            _ if self.is_mixed => Verdict::Both,
            Verdict::Open | Verdict::NoFrames if !is_final && self.bytes.len() < BATCH_LEN => return,
            // Frames in another framing still show their sender.
            Verdict::NoFrames => {
                let [host, module] =
                    Side::BOTH.map(|side| Tally::of(&self.bytes, &[side])).map(|it| (it.in_frames, it.traces));
                Verdict::Only(if module > host { Side::Module } else { Side::Host })
            }
            verdict => verdict,
        };
        report.explain(match verdict {
            Verdict::Only(side) => format!("the bytes have no marks, and they fit the {0} (--from {0})", side.name()),
            _ => "the bytes have no marks, so requests are paired with their replies (--from both)".to_owned(),
        });
        if is_final && verdict == Verdict::Only(Side::Module) && pass.evidence.has_only_orphans() {
            report.warn(
                "the frames were read as the module's replies; if the host sent them, --from host says what is wrong",
            );
        }
        let Pass { mut parts, pending, evidence, .. } = pass;
        (self.pending, self.evidence, self.placed_len) = (pending, evidence, self.placed_len + len);
        if let Verdict::Only(side) = verdict {
            let is_settled = self.placed_len >= BATCH_LEN / 2 && evidence.verdict() == verdict;
            self.placed_len = if is_settled { BATCH_LEN } else { self.placed_len };
            parts = vec![(if is_settled { self.bytes.len() } else { len }, Role::Junk(side))];
        }
        let mut start = 0;
        for (len, role) in parts {
            let side = match role {
                Role::Command => Some(Side::Host),
                Role::Answer | Role::Orphan => Some(Side::Module),
                Role::Either(side) => side.filter(|_| verdict == Verdict::Both),
                Role::Junk(side) => Some(side),
            };
            self.hand_on(start, start + len, side, out);
            start += len;
        }
        self.bytes.drain(..start);
        self.times.iter_mut().for_each(|time| time.0 = time.0.saturating_sub(start));
    }

    fn hand_on(&mut self, mut start: usize, end: usize, side: Option<Side>, out: &mut Vec<Placed>) {
        while start < end {
            while self.times.get(1).is_some_and(|next| next.0 <= start) {
                self.times.pop_front();
            }
            let stop = self.times.get(1).filter(|_| side.is_some()).map_or(end, |next| next.0.min(end));
            let bytes = self.bytes[start..stop].to_vec();
            let from = side.ok_or_else(|| both_meanings(&bytes, self.dialect));
            let time = self.times.front().and_then(|time| time.1.clone());
            let is_leading_noise = self.evidence.verdict() == Verdict::NoFrames;
            out.push(Placed { from, bytes, time, is_leading_noise });
            start = stop;
        }
    }
}

fn both_meanings(frame: &[u8], dialect: Dialect) -> String {
    let meaning = |side| match Start::of(frame, side, dialect, frame.len() - dialect.framing().overhead()) {
        Start::Message(message, _) => {
            message.to_readable(&Style::default()).split_whitespace().collect::<Vec<_>>().join(" ")
        }
        _ => String::new(),
    };
    format!("it is ambiguous, and fits both directions: `{}` or `{}`", meaning(Side::Host), meaning(Side::Module))
}
