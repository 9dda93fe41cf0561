//! The whole front of one order, roughly: the corners of its convex hull, and blends between them.
//!
//! The makespan is convex in the durations. So a plan whose running totals follow a weighted mean of two
//! plans' is no worse than that mean, give or take one operation.

use std::collections::VecDeque;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::speeds::Beam;
use crate::flow_shop::aim::Aim;
use crate::flow_shop::compact::{Archive, Candidate, Compact};
use crate::search::pareto::Values;

const MOST_SOLVES: usize = 30;

/// Offers about `points` plans over the whole front of two objectives, and a quarter as many more whose
/// first objective lies in `stretch`. `known` sets the objectives' scales.
pub(super) fn trace(
    beam: &Beam<'_>,
    known: &Archive,
    stretch: &RangeInclusive<f64>,
    points: usize,
) -> Archive {
    let (shop, mut found) = (beam.shop, corners(beam, known));
    let corners = found.entries().to_vec();
    let (low, high) = found.extent();
    let mut blend = Candidate { order: beam.order.to_vec(), speeds: vec![[0; 2]; shop.jobs] };
    for pair in corners.windows(2) {
        let [(from, left), (to, right)] = [&pair[0], &pair[1]];
        let length: f64 = (0..2).map(|k| (to[k] - from[k]) / (high[k] - low[k])).map(f64::abs).sum();
        let count = (points as f64 * length / 2.0) as usize;
        let even = (1..=count).map(|i| i as f64 / (count + 1) as f64);
        let dense = (0..points / 4).map(|i| {
            let target = stretch.start() + (stretch.end() - stretch.start()) * i as f64 / (points / 4) as f64;
            (target - from[0]) / (to[0] - from[0])
        });
        let dense = dense.take(if stretch.start() < stretch.end() { points } else { 0 });
        for share in even.chain(dense).filter(|share| (0.0..1.0).contains(share)) {
            dither(shop, [left, right], share, &mut blend);
            found.offer(shop.values_of(&blend), || Arc::new(blend.clone()));
        }
    }
    found
}

/// The best plans for the two objectives, then for the chord between each two neighbours in turn.
fn corners(beam: &Beam<'_>, known: &Archive) -> Archive {
    let shop = beam.shop;
    let mut corners = Archive::new(2);
    let mut solve = |aim: Aim| {
        let (values, plan) = beam.best(&aim.prices)?;
        corners.offer(values, || Arc::new(plan));
        Some(values)
    };
    let ends = [0, 1].map(|objective| solve(Aim::extreme(shop, known, objective)));
    let mut chords: VecDeque<(Values, Values)> = ends[0].zip(ends[1]).into_iter().collect();
    for _ in 0..MOST_SOLVES {
        let Some((left, right)) = chords.pop_front() else { break };
        if left[0] < right[0] && left[1] > right[1] {
            let aim = Aim::chord(shop, &left, &right);
            let cost = |values: &Values| aim.weights[0] * values[0] + aim.weights[1] * values[1];
            let area = aim.weights[0] * aim.weights[1];
            if let Some(middle) =
                solve(aim.clone()).filter(|middle| cost(middle) < cost(&left) - 0.005 * area)
            {
                chords.extend([(left, middle), (middle, right)]);
            }
        }
    }
    corners
}

/// Gives each operation the speed of one of two plans, so that each machine's total follows their mean.
fn dither(shop: &Compact, plans: [&Candidate; 2], share: f64, blend: &mut Candidate) {
    let mut behind = [0.0; 2];
    for job in blend.order.iter().map(|&job| usize::from(job)) {
        for (m, behind) in behind.iter_mut().enumerate() {
            let speeds = plans.map(|plan| plan.speeds[job][m]);
            let [first, second] = speeds.map(|speed| shop.operation(job, m, speed).duration);
            let wanted = *behind + first + share * (second - first);
            let choice = usize::from((wanted - second).abs() < (wanted - first).abs());
            (blend.speeds[job][m], *behind) = (speeds[choice], wanted - [first, second][choice]);
        }
    }
}
