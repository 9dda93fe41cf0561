//! Times for an operation to move to.
//!
//! The cost is piecewise linear in the times, so the best ones lie where an operation meets a
//! price step, a date or another operation. These aim at those.

use rand::RngExt;

use super::Mover;
use crate::job_shop::search::schedule::Node;
use crate::job_shop::search::tuning::{STARTS_TRIED, TIE_NOISE};

impl Mover<'_, '_> {
    /// For an operation that is to take `time`.
    pub(super) fn near_start(&mut self, op: u32, time: f64) -> f64 {
        let Node { start, before, after, .. } = *self.schedule.node(op);
        let operation = &self.shop.ops[op as usize];
        let unit = self.schedule.rules.unit;
        let grid = self.scales.grid;
        let sign = if self.rng.random() { 1.0 } else { -1.0 };
        let steps = sign * f64::from(self.few(9));
        let free_end = self.schedule.rules.latest_free_end(operation.job);
        match self.below(9) {
            0 if !operation.first => self.schedule.node(op - 1).end,
            1 if !operation.last => self.schedule.node(op + 1).start - time,
            1 if free_end < self.shop.horizon => free_end - time,
            2 if self.schedule.is_op(before) => self.right_after(before, op),
            3 if self.schedule.is_op(after) => self.right_before(after, time),
            4 => ((start / grid).round() + steps - sign) * grid,
            5 => (((start + time) / grid).round() + steps - sign) * grid - time,
            6 => self.beside_another_machine(start, time, sign > 0.0).unwrap_or(start + steps * unit),
            7 => start + (sign * self.rng.random::<f64>() * 2.0 * self.scales.time / unit).round() * unit,
            _ => start + steps * unit,
        }
    }

    /// Anywhere between the operation's neighbours in its job.
    pub(super) fn far_start(&mut self, op: u32, time: f64) -> f64 {
        let (from, to) = self.job_window(op);
        let edge = self.on_grid(from, to);
        (edge - if self.rng.random() { time } else { 0.0 }).min(to - time).max(from)
    }

    /// The start at which an operation's draw costs least, of those in the gaps of `machine` that
    /// hold it. Where there are too many to try, a sample is.
    pub(super) fn cheapest_room(&mut self, op: u32, machine: u32, time: f64) -> Option<f64> {
        let (from, to) = self.job_window(op);
        let grid = self.scales.grid;
        let stride = grid * ((to - from) / grid / STARTS_TRIED).ceil().max(1.0);
        let offset = self.on_grid(0.0, stride) - if self.rng.random() { time } else { 0.0 };
        let schedule = &*self.schedule;
        let mut best: Option<(f64, f64)> = None;
        let mut offer = |start: f64| {
            // A little noise settles ties at random.
            let cost = self.shop.rates.between(start, start + time)
                + self.scales.rate * time * TIE_NOISE * self.rng.random::<f64>();
            if best.is_none_or(|(least, _)| cost < least) {
                best = Some((cost, start));
            }
        };
        let mut opens = from;
        let busy =
            schedule.sequence(machine).map(|other| (schedule.node(other).start, schedule.node(other).end));
        for (closes, reopens) in busy.chain([(to, to)]) {
            let last = closes.min(to) - time;
            if opens <= last {
                offer(opens);
                offer(last);
                let first = ((opens - offset) / stride).ceil() * stride + offset;
                (0..)
                    .map(|step| first + f64::from(step) * stride)
                    .take_while(|&start| start < last)
                    .for_each(&mut offer);
            }
            opens = opens.max(reopens);
        }
        best.map(|(_, start)| start)
    }

    /// From when the operation's job is ready for it to when it must have ended.
    fn job_window(&self, op: u32) -> (f64, f64) {
        let is_last = self.shop.ops[op as usize].last;
        (self.schedule.ready(op), if is_last { self.reach(op) } else { self.schedule.node(op + 1).start })
    }

    /// The latest end that is worth trying for the job of `op`.
    pub(super) fn reach(&self, op: u32) -> f64 {
        let node = self.schedule.node(op);
        let deadline = self.schedule.rules.deadline(node.job as usize);
        if self.shop.objective.varies_with_time() {
            deadline
        } else {
            deadline.min(self.schedule.makespan() + node.time)
        }
    }

    pub(super) fn on_grid(&mut self, from: f64, to: f64) -> f64 {
        let time = from + self.rng.random::<f64>() * (to - from);
        (time / self.scales.grid).round() * self.scales.grid
    }

    pub(super) fn right_after(&self, before: u32, op: u32) -> f64 {
        self.schedule.node(before).end + self.schedule.setup_time(op)
    }

    pub(super) fn right_before(&self, after: u32, time: f64) -> f64 {
        self.schedule.node(after).start - self.schedule.setup_time(after) - time
    }

    /// Taking turns with an operation elsewhere lowers the peak.
    fn beside_another_machine(&mut self, start: f64, time: f64, later: bool) -> Option<f64> {
        let machine = self.below(self.shop.machines.len()) as u32;
        let other = self.schedule.place_for(machine, start + time);
        let node = self.schedule.is_op(other).then(|| self.schedule.node(other))?;
        Some(if later { node.end } else { node.start - time })
    }

    /// The start of the first gap on `machine` from `edge` on, or back, that holds `time`. After
    /// passing a few operations it settles for their boundary.
    pub(super) fn nearest_room(&mut self, machine: u32, mut edge: f64, time: f64, forwards: bool) -> f64 {
        let patience = 2 * self.below(4);
        let schedule = &*self.schedule;
        let mut before = schedule.place_for(machine, edge);
        for passed in 0.. {
            let after = schedule.node(before).after;
            let opens = if schedule.is_op(before) { schedule.node(before).end } else { f64::NEG_INFINITY };
            let closes = if schedule.is_op(after) { schedule.node(after).start } else { f64::INFINITY };
            edge = if forwards { edge.max(opens) } else { edge.min(closes) };
            let fits = if forwards { edge + time <= closes } else { edge - time >= opens };
            if fits || passed == patience {
                break;
            }
            before = if forwards { after } else { schedule.node(before).before };
        }
        if forwards { edge } else { edge - time }
    }
}
