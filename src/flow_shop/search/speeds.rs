//! The speeds for a fixed order, by a beam search over its operations.
//!
//! Partial plans are ranked by the relaxation of what remains, and the best is kept in each of many
//! narrow bands of processing time so far. So one pass gives a stretch of the front, not only the plan that the
//! prices favour.

use std::sync::Arc;

use super::relaxation::{LEVELS, Relaxation, backward, highest};
use crate::flow_shop::aim::Aim;
use crate::flow_shop::compact::{Archive, Candidate, Compact, Sums, larger};
use crate::search::Clock;

#[derive(Clone, Copy, Default)]
struct Partial {
    /// When each machine is free, or set up if its next operation is the one to decide.
    free: [f64; 2],
    sums: Sums,
    bound: f64,
    parent: u16,
    speed: u8,
}

/// Offers the plans found for `order` to the archive. Gives up if the clock expires.
pub(super) fn choose(
    shop: &Compact,
    order: &[u16],
    aim: &Aim,
    width: usize,
    clock: &Clock,
    archive: &mut Archive,
) {
    let relaxation = Relaxation::<LEVELS>::new(shop, &aim.prices);
    let Relaxation { delay, work } = &relaxation;
    let arcs = relaxation.arcs(shop, order);
    let mut tails = vec![[0.0; LEVELS]; arcs.len() + 1];
    (0..arcs.len()).rev().for_each(|i| tails[i] = backward(tails[i + 1], &arcs[i]));
    let mean_time = shop.times.iter().flatten().sum::<f64>() / (2 * shop.jobs) as f64;
    let least_slack = 0.1 * aim.prices.makespan * mean_time * shop.rate(0, shop.useful[0][0]).duration;
    let slack = aim.worth_below.map_or(5.0 * least_slack, |worth| larger(worth - tails[0][0], least_slack));

    let mut beam = vec![Partial::default()];
    let mut grown = Vec::new();
    let mut trail: Vec<Vec<(u16, u8)>> = Vec::with_capacity(2 * order.len());
    let mut previous = shop.depot();
    for (position, job) in order.iter().map(|&job| usize::from(job)).enumerate() {
        if position % 8 == 7 && clock.expired().is_some() {
            return;
        }
        let setup = shop.setup(previous, job);
        for machine in 0..2 {
            // The next arc holds this job's second operation, which is no longer ahead once it is decided.
            let decided = if machine == 1 { shop.times[job][1] } else { 0.0 };
            let ahead: [f64; LEVELS] = std::array::from_fn(|k| {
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
                    let rest = highest::<LEVELS>(|k| delay[0][k] * first + delay[1][k] * second + ahead[k]);
                    let bound = aim.prices.of_sums(sums) + rest;
                    Partial { free: [first, second], sums, bound, parent: parent as u16, speed }
                }));
            }
            beam = select(&mut grown, slack, width);
            trail.push(beam.iter().map(|partial| (partial.parent, partial.speed)).collect());
        }
        previous = job;
    }
    for (index, plan) in beam.iter().enumerate() {
        archive.offer(shop.values(plan.free[1], plan.sums), || Arc::new(retrace(order, &trail, index)));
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
    let scale = (width - 1) as f64 / larger(high - low, f64::MIN_POSITIVE * 1e6);
    let mut bands: Vec<Option<&Partial>> = vec![None; width];
    for partial in grown.iter() {
        let band = &mut bands[((partial.sums.duration - low) * scale) as usize];
        if band.is_none_or(|best| partial.bound < best.bound) {
            *band = Some(partial);
        }
    }
    bands.into_iter().flatten().copied().collect()
}

fn retrace(order: &[u16], trail: &[Vec<(u16, u8)>], mut index: usize) -> Candidate {
    let mut speeds = vec![[0; 2]; order.len()];
    for (step, choices) in trail.iter().enumerate().rev() {
        let (parent, speed) = choices[index];
        (speeds[usize::from(order[step / 2])][step % 2], index) = (speed, parent.into());
    }
    Candidate { order: order.to_vec(), speeds }
}
