//! Pareto local search: small random changes to the archive's own plans.
//!
//! It finds the plans that no weighted sum favours, which matter most in small shops.

use std::sync::Arc;

use rand::RngExt;

use super::slice::Slice;
use crate::flow_shop::aim::Aim;
use crate::flow_shop::compact::{Archive, Candidate, Compact};
use crate::search::Rng;

const TRIALS: u64 = 32;

pub(super) fn polish(shop: &Compact, aim: &Aim, slice: Slice<'_>, rng: &mut Rng, archive: &mut Archive) {
    // A trial costs the whole plan, which takes as long as this many annealing moves.
    let moves_per_trial = 4 + shop.jobs as u64 / 5 + (shop.objectives.len() as u64 - 2) * 10;
    let mut trial = Candidate::clone(&archive.entries()[0].1);
    for _ in slice.batches(TRIALS * moves_per_trial) {
        let entries = archive.entries();
        let from = entries.partition_point(|entry| entry.0[0] < *aim.stretch.start()).min(entries.len() - 1);
        let to = entries.partition_point(|entry| entry.0[0] <= *aim.stretch.end()).max(from + 1);
        let parent = Arc::clone(&entries[rng.random_range(from..to)].1);
        for _ in 0..TRIALS {
            trial.order.copy_from_slice(&parent.order);
            trial.speeds.copy_from_slice(&parent.speeds);
            if rng.random_ratio(1, 3) {
                reorder(&mut trial.order, rng);
            }
            for _ in 0..rng.random_range(0..=3) + u32::from(trial.order == parent.order) {
                let (job, machine) = (rng.random_range(0..shop.jobs), rng.random_range(0..2));
                let (useful, speed) = (&shop.useful[machine], &mut trial.speeds[job][machine]);
                let now = useful.iter().position(|other| other == speed).unwrap_or(0);
                let next =
                    if now == 0 || (now + 1 < useful.len() && rng.random()) { now + 1 } else { now - 1 };
                *speed = useful[next.min(useful.len() - 1)];
            }
            archive.offer(shop.values_of(&trial), || Arc::new(trial.clone()));
        }
    }
}

/// Swaps two jobs, or two neighbouring stretches.
fn reorder(order: &mut [u16], rng: &mut Rng) {
    let [a, b] = [0; 2].map(|_| rng.random_range(0..order.len()));
    let stretch = &mut order[a.min(b)..=a.max(b)];
    match rng.random_range(0..4) {
        0 => stretch.swap(0, stretch.len() - 1),
        1 => stretch.rotate_left(1),
        2 => stretch.rotate_right(1),
        _ => stretch.rotate_left(rng.random_range(0..stretch.len())),
    }
}
