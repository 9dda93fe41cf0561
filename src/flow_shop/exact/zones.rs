//! Where a front of two objectives can still be improved, and whether a partial plan can get there.
//!
//! A new point must lie below and left of one of the corners between neighbouring known points. The
//! corners are grouped into at most 64 zones. A zone is out of a partial plan's reach if, for some weighted
//! sum, the plan's best completion costs more than each of the zone's corners.

use rayon::prelude::*;

use super::labels::Halt;
use super::tails::Tails;
use crate::flow_shop::aim::Aim;
use crate::flow_shop::compact::{Archive, Compact, Sums};
use crate::search::Clock;
use crate::search::pareto::rounding;

const WINDOWS: usize = 8;

/// With three or four objectives there are no sums, and everything stays within reach.
pub(super) struct Zones(Vec<WeightedSum>);

struct WeightedSum {
    tails: Tails,
    /// Each zone's dearest corner, in ascending order.
    costs: Vec<f64>,
    /// The zones from each place in `costs` on, as bits.
    zones_from: Vec<u64>,
}

impl Zones {
    pub fn new(shop: &Compact, known: &Archive, clock: &Clock) -> Result<Self, Halt> {
        if shop.objectives.len() > 2 {
            return Ok(Zones(Vec::new()));
        }
        let below = |value: f64| value - rounding(value);
        let points: Vec<[f64; 2]> = known.entries().iter().map(|entry| [entry.0[0], entry.0[1]]).collect();
        let mut zones = vec![vec![[below(points[0][0]), f64::INFINITY]]];
        let mut weights = vec![[1.0, 0.0]];
        let mut add = |aim: Aim| weights.push([aim.weights[0], aim.weights[1]]);
        if shop.lone_objective {
            // Only a tie with the best known value needs the second objective.
            zones.push(vec![[points[0][0] + rounding(points[0][0]), below(points[0][1])]]);
            [1e-3, 0.1].into_iter().for_each(|share| add(Aim::blend(shop, known, [1.0, share, 0.0, 0.0])));
        } else {
            let corners: Vec<_> =
                points.windows(2).map(|pair| [below(pair[1][0]), below(pair[0][1])]).collect();
            zones.extend(corners.chunks(corners.len().div_ceil(62).max(1)).map(<[_]>::to_vec));
            zones.push(vec![[f64::INFINITY, below(points[points.len() - 1][1])]]);
            // Alternating halves of the front rule most plans out soonest.
            for i in (0..WINDOWS).map(|i| (3 + 5 * i) % WINDOWS) {
                add(Aim::window(shop, known, (i as f64 + 0.5) / WINDOWS as f64, 1.0 / WINDOWS as f64));
            }
            add(Aim::blend(shop, known, [0.0, 1.0, 0.0, 0.0]));
        }
        weights.dedup();
        let sums = weights.into_par_iter().map(|weights| WeightedSum::new(shop, weights, &zones, clock));
        sums.collect::<Result<_, _>>().map(Zones)
    }

    /// Those of the zones `open` that a partial plan may still reach.
    pub fn within_reach(&self, mut open: u64, left: usize, last: usize, free: [f64; 2], sums: Sums) -> u64 {
        for sum in &self.0 {
            let bound = sum.tails.bound(left, last, free, sums);
            open &= sum.zones_from[sum.costs.partition_point(|&cost| cost < bound)];
            if open == 0 {
                break;
            }
        }
        open
    }
}

impl WeightedSum {
    fn new(shop: &Compact, weights: [f64; 2], zones: &[Vec<[f64; 2]>], clock: &Clock) -> Result<Self, Halt> {
        let cost =
            |corner: &[f64; 2]| (0..2).filter(|&k| weights[k] > 0.0).map(|k| weights[k] * corner[k]).sum();
        let mut dearest: Vec<(f64, usize)> = zones
            .iter()
            .map(|corners| corners.iter().map(cost).fold(f64::NEG_INFINITY, f64::max))
            .zip(0..)
            .collect();
        dearest.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(WeightedSum {
            tails: Tails::new(shop, shop.weighted(&weights), clock)?,
            costs: dearest.iter().map(|zone| zone.0).collect(),
            zones_from: (0..=zones.len())
                .map(|from| dearest[from..].iter().map(|zone| 1 << zone.1).sum())
                .collect(),
        })
    }
}
