//! Timing for a move that puts operations at times of its own: those in their way are pushed aside,
//! and all others stay.

use super::Schedule;
use crate::arithmetic::{larger, smaller};
use crate::job_shop::search::tuning::{PUSHES_AT_LEAST, PUSHES_PER_CHANGE};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Direction {
    Later,
    Earlier,
}

impl Direction {
    pub fn opposite(self) -> Self {
        match self {
            Direction::Later => Direction::Earlier,
            Direction::Earlier => Direction::Later,
        }
    }
}

impl Schedule<'_> {
    /// Removes overlaps by pushing operations one way, starting from those that the edit has changed.
    ///
    /// With `yielding` these give way too, and the plan is valid afterwards. It fails on a cycle,
    /// which shows as a push without end, and where an operation leaves the time from 0 to `limit`.
    #[inline]
    pub fn push(&mut self, direction: Direction, yielding: bool, limit: f64) -> bool {
        self.queue.clear();
        let count = self.len() as u32;
        self.queue.extend(self.journal.iter().map(|entry| entry.0).filter(|&op| op < count));
        let changed = self.queue.len();
        let mut next = 0;
        while let Some(&op) = self.queue.get(next) {
            if yielding && next < changed {
                match direction {
                    Direction::Later => self.yield_later(op),
                    Direction::Earlier => self.yield_earlier(op, limit),
                }
            }
            let node = self.node(op);
            let outside = node.start < -self.rules.slack || node.end > limit + self.rules.slack;
            if (yielding && outside) || next > PUSHES_PER_CHANGE * changed + PUSHES_AT_LEAST {
                return false;
            }
            match direction {
                Direction::Later => self.push_followers(op),
                Direction::Earlier => self.push_leaders(op),
            }
            next += 1;
        }
        true
    }

    #[inline(always)]
    pub fn setup_time(&self, op: u32) -> f64 {
        let node = self.node(op);
        self.rules.setup(self, node.before, node).time
    }

    /// Moves an operation after those before it in its job and on its machine.
    #[inline]
    fn yield_later(&mut self, op: u32) {
        let node = self.node(op);
        let ready = self.ready(op);
        // A ring's own node ends at 0.
        let free = self.node(node.before).end;
        let start = self.rules.earliest_start(op, node, larger(ready, node.start), free, self.setup_time(op));
        self.set_start(op, start);
    }

    #[inline]
    fn yield_earlier(&mut self, op: u32, limit: f64) {
        let node = self.node(op);
        let mut end_by = smaller(node.end, limit);
        if !self.shop.ops[op as usize].last {
            end_by = smaller(end_by, self.node(op + 1).start);
        }
        if self.is_op(node.after) {
            end_by = smaller(end_by, self.node(node.after).start - self.setup_time(node.after));
        }
        self.end_by(op, end_by);
    }

    #[inline]
    fn end_by(&mut self, op: u32, end_by: f64) {
        let start = self.rules.latest_start(op, self.node(op), end_by, self.setup_time(op));
        // Where no start is early enough, any time before 0 makes the push fail.
        self.set_start(op, larger(start, -self.rules.mean_time - self.node(op).time));
    }

    #[inline]
    fn push_followers(&mut self, op: u32) {
        let end = self.node(op).end - self.rules.slack;
        if !self.shop.ops[op as usize].last && self.node(op + 1).start < end {
            self.yield_later(op + 1);
            self.queue.push(op + 1);
        }
        let after = self.node(op).after;
        if self.is_op(after) && self.node(after).start - self.setup_time(after) < end {
            self.yield_later(after);
            self.queue.push(after);
        }
    }

    #[inline]
    fn push_leaders(&mut self, op: u32) {
        let start = self.node(op).start;
        if !self.shop.ops[op as usize].first && self.node(op - 1).end > start + self.rules.slack {
            self.end_by(op - 1, start);
            self.queue.push(op - 1);
        }
        let before = self.node(op).before;
        let setup_start = start - self.setup_time(op);
        if self.is_op(before) && self.node(before).end > setup_start + self.rules.slack {
            self.end_by(before, setup_start);
            self.queue.push(before);
        }
    }
}
