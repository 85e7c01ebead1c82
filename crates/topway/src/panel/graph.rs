//! A panel's graph. A new point scrolls it. That is not safe to repeat, so healing writes the points instead.

use super::commands::Batch;
use crate::G16Address;
use crate::command::{G16Write, G16WriteRotate};
use std::collections::VecDeque;
use std::vec::Vec;

/// With more new points than this, writing them all is the quicker way to catch up.
const MOST_UNSCROLLED: usize = 16;
const POINTS_IN_A_WRITE: usize = 100;

pub(super) struct Points {
    start: G16Address,
    points: VecDeque<i16>,
    pub(super) has_value: bool,
    /// How many of the newest points the display has not scrolled in yet.
    unscrolled: usize,
    /// The points to write again. The run wraps from the right end to the left.
    rewrite_from: usize,
    rewrite_count: usize,
}

impl Points {
    /// `count` is not 0.
    pub(super) fn new(start: G16Address, count: u16) -> Self {
        let points = std::vec![0; count.into()].into();
        Self { start, points, has_value: false, unscrolled: 0, rewrite_from: 0, rewrite_count: 0 }
    }

    pub(super) fn len(&self) -> usize {
        self.points.len()
    }

    pub(super) fn add(&mut self, point: i16) {
        self.points.pop_front();
        self.points.push_back(point);
        self.unscrolled += 1;
        if !self.has_value || self.unscrolled > MOST_UNSCROLLED.min(self.len()) {
            (self.has_value, self.unscrolled) = (true, 0);
            self.send_again();
        }
    }

    pub(super) fn send_again(&mut self) {
        self.rewrite_count = if self.has_value { self.len() } else { 0 };
    }

    pub(super) fn is_unsent(&self) -> bool {
        self.unscrolled + self.rewrite_count > 0
    }

    pub(super) fn write(&mut self, batch: &mut Batch) {
        while self.unscrolled > 0 {
            let point = self.points.get(self.len() - self.unscrolled).copied().unwrap_or(0);
            if !G16WriteRotate::new(self.start, self.len() as u16, point).is_ok_and(|it| batch.add(&it)) {
                return;
            }
            self.unscrolled -= 1;
            // The points that are still wrong move left too.
            if self.rewrite_count > 0 {
                self.rewrite_from = (self.rewrite_from + self.len() - 1) % self.len();
            }
        }
        while self.rewrite_count > 0 {
            let run = self.points.iter().skip(self.rewrite_from).take(self.rewrite_count.min(POINTS_IN_A_WRITE));
            let run: Vec<_> = run.copied().collect();
            let write = self.start.offset(self.rewrite_from as u32).and_then(|at| G16Write::new(at, &run));
            if !write.is_ok_and(|write| batch.add(&write)) {
                return;
            }
            self.rewrite_count -= run.len();
            self.rewrite_from = if self.rewrite_count == 0 { 0 } else { (self.rewrite_from + run.len()) % self.len() };
        }
    }
}
