//! The speeds for a fixed order, by a beam search over its operations.
//!
//! Partial plans are ranked by the relaxation of what remains, and the best is kept in each of many
//! narrow bands of processing time so far. So one pass gives a stretch of the front, not only the plan
//! that the prices favour.

use std::sync::Arc;

use super::relaxation::{LEVELS, Relaxation, backward, highest, levels};
use crate::arithmetic::larger;
use crate::flow_shop::aim::Aim;
use crate::flow_shop::compact::{Archive, Candidate, Compact, Prices, Sums};
use crate::search::Clock;
use crate::search::pareto::Values;

#[derive(Clone, Copy)]
pub(super) struct Beam<'a> {
    pub shop: &'a Compact,
    pub clock: &'a Clock,
    pub order: &'a [u16],
    /// The number of bands.
    pub width: usize,
    /// A plan with this order, whose running total of processing time the beam stays close to.
    pub around: Option<&'a Candidate>,
}

#[derive(Clone, Copy, Default)]
struct Partial {
    /// When each machine is free, or set up if its next operation is the one to decide.
    free: [f64; 2],
    sums: Sums,
    bound: f64,
    parent: u16,
    speed: u8,
}

/// For each operation and surviving partial plan, its parent and its speed.
type Trail = Vec<Vec<(u16, u8)>>;

impl Beam<'_> {
    /// Offers the plans found to the archive.
    pub fn offer(&self, aim: &Aim, archive: &mut Archive) {
        let (plans, trail) = self.run(&aim.prices, aim.worth_below);
        for (index, plan) in plans.iter().enumerate() {
            archive
                .offer(self.shop.values(plan.free[1], plan.sums), || Arc::new(self.retrace(&trail, index)));
        }
    }

    /// The cheapest plan found, unless the clock expires.
    pub fn best(&self, prices: &Prices) -> Option<(Values, Candidate)> {
        let (plans, trail) = self.run(prices, Some(f64::NEG_INFINITY));
        let (index, plan) = plans.iter().enumerate().min_by(|a, b| a.1.bound.total_cmp(&b.1.bound))?;
        Some((self.shop.values(plan.free[1], plan.sums), self.retrace(&trail, index)))
    }

    fn run(&self, prices: &Prices, worth_below: Option<f64>) -> (Vec<Partial>, Trail) {
        match levels(self.shop, prices).len() {
            ..=LEVELS => self.run_with::<LEVELS>(prices, worth_below),
            _ => self.run_with::<24>(prices, worth_below),
        }
    }

    fn run_with<const K: usize>(&self, prices: &Prices, worth_below: Option<f64>) -> (Vec<Partial>, Trail) {
        let (shop, relaxation) = (self.shop, Relaxation::<K>::new(self.shop, prices));
        let Relaxation { delay, work } = &relaxation;
        let arcs = relaxation.arcs(shop, self.order);
        let mut tails = vec![[0.0; K]; arcs.len() + 1];
        (0..arcs.len()).rev().for_each(|i| tails[i] = backward(tails[i + 1], &arcs[i]));
        let typical = shop.typical_duration();
        let least_slack = 0.1 * prices.makespan * typical;
        let slack = worth_below.map_or(5.0 * least_slack, |worth| larger(worth - tails[0][0], least_slack));

        let (mut beam, mut grown, mut trail) = (vec![Partial::default()], Vec::new(), Trail::new());
        let (mut previous, mut followed) = (shop.depot(), 0.0);
        for (position, job) in self.order.iter().map(|&job| usize::from(job)).enumerate() {
            if position % 8 == 7 && self.clock.expired().is_some() {
                return (Vec::new(), trail);
            }
            let setup = shop.setup(previous, job);
            for machine in 0..2 {
                // The next arc holds this job's second operation, which is no longer ahead once it is decided.
                let decided = if machine == 1 { shop.times[job][1] } else { 0.0 };
                let ahead: [f64; K] = std::array::from_fn(|k| {
                    arcs[position + 1][k] + tails[position + 2][k] - work[1][k] * decided
                });
                grown.clear();
                for (speed, operation) in shop.options(job, machine) {
                    grown.extend(beam.iter().enumerate().map(|(parent, partial)| {
                        let [mut first, mut second] = partial.free;
                        if machine == 0 {
                            first += setup[0] + operation.duration;
                            second = larger(first, second + setup[1]);
                        } else {
                            second += operation.duration;
                        }
                        let sums = partial.sums.plus(operation);
                        let rest = highest::<K>(|k| delay[0][k] * first + delay[1][k] * second + ahead[k]);
                        let bound = prices.of_sums(sums) + rest;
                        Partial { free: [first, second], sums, bound, parent: parent as u16, speed }
                    }));
                }
                if let Some(plan) = self.around {
                    followed += shop.operation(job, machine, plan.speeds[job][machine]).duration;
                    grown.retain(|partial| (partial.sums.duration - followed).abs() <= 3.0 * typical);
                }
                beam =
                    select(&mut grown, if self.around.is_some() { f64::INFINITY } else { slack }, self.width);
                trail.push(beam.iter().map(|partial| (partial.parent, partial.speed)).collect());
            }
            previous = job;
        }
        (beam, trail)
    }

    fn retrace(&self, trail: &Trail, mut index: usize) -> Candidate {
        let mut speeds = vec![[0; 2]; self.order.len()];
        for (step, choices) in trail.iter().enumerate().rev() {
            let (parent, speed) = choices[index];
            (speeds[usize::from(self.order[step / 2])][step % 2], index) = (speed, parent.into());
        }
        Candidate { order: self.order.to_vec(), speeds }
    }
}

/// The best of each band of summed duration, among those within `slack` of the best of all.
fn select(grown: &mut Vec<Partial>, slack: f64, width: usize) -> Vec<Partial> {
    let limit = grown.iter().map(|partial| partial.bound).fold(f64::INFINITY, f64::min) + slack;
    grown.retain(|partial| partial.bound <= limit);
    if grown.len() <= width {
        return grown.clone();
    }
    let durations = grown.iter().map(|partial| partial.sums.duration);
    let (low, high) = durations.fold((f64::INFINITY, 0.0), |(low, high), x| (x.min(low), larger(x, high)));
    let scale = (width - 1) as f64 / larger(high - low, 1e-300);
    let mut bands: Vec<Option<&Partial>> = vec![None; width];
    for partial in grown.iter() {
        let band = &mut bands[((partial.sums.duration - low) * scale) as usize];
        if band.is_none_or(|best| partial.bound < best.bound) {
            *band = Some(partial);
        }
    }
    bands.into_iter().flatten().copied().collect()
}
