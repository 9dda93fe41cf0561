//! A lower bound for every cycle time between two probes.
//!
//! Let the multiplier of the capacity run linearly in *T* from one probe's to the other's. For
//! fixed loads the Lagrangian is then κ/*T* plus a linear function of *T*, with one κ for all
//! loads. Its minimum over the loads is κ/*T* plus a concave function, which lies above its chord.

use std::cmp::Ordering;

use super::loads::{Capacity, LoadProblem, Probe};

/// A range of cycle times. The one with the lowest bound is the greatest, to top a heap.
#[derive(Clone, Copy)]
pub(super) struct Interval<'a> {
    pub problem: &'a LoadProblem,
    pub capacity: Capacity,
    pub ends: [Probe; 2],
    pub bound: f64,
}

impl<'a> Interval<'a> {
    pub fn new(problem: &'a LoadProblem, capacity: Capacity, ends: [Probe; 2]) -> Self {
        let [left, right] = ends;
        let (a, b) = (left.cycle, right.cycle);
        let kappa = kappa(problem, capacity, &left, (right.multiplier - left.multiplier) / (b - a));
        let rise = (right.bound - left.bound) / (b - a);
        // The chord plus κ/T, written so that a large κ cancels nothing.
        let bound_at = |t: f64| left.bound + rise * (t - a) - kappa * (t - a) * (b - t) / (a * b * t);
        let lowest = (kappa / (rise + kappa / (a * b))).sqrt();
        let inside = if (a..b).contains(&lowest) { bound_at(lowest) } else { f64::INFINITY };
        Interval { problem, capacity, ends, bound: left.bound.min(right.bound).min(inside) }
    }
}

/// A bound for every cycle longer than `last`'s. With a multiplier that grows as fast as the
/// dearest stock, the linear part never falls, so only κ/*T* is left to gain.
pub(super) fn bound_beyond(problem: &LoadProblem, capacity: Capacity, last: &Probe) -> f64 {
    last.bound - kappa(problem, capacity, last, problem.dearest_stock()).max(0.0) / last.cycle
}

fn kappa(problem: &LoadProblem, capacity: Capacity, from: &Probe, slope: f64) -> f64 {
    problem.per_cycle + capacity.reserved * (from.multiplier - slope * from.cycle)
}

impl Ord for Interval<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound)
    }
}

impl PartialOrd for Interval<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Interval<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Interval<'_> {}
