//! The cost of a job order when its speeds are chosen at best, and may be mixed within an operation.
//!
//! That is a linear program. In its dual, the price of the makespan flows along the first machine and
//! crosses to the second bit by bit. The share left on the first machine only falls, and only the shares
//! at which some speed starts to pay matter: the levels. So the cost is a longest path through a grid of
//! the order's arcs and a few levels, and no speeds need to be searched along with the order.
//!
//! The arc from one job to the next holds both setups, the earlier job's second operation and the later
//! job's first.

use crate::arithmetic::larger;
use crate::flow_shop::compact::{Compact, Prices};

/// The most levels used. Leaving some out only lowers the cost, so it stays a bound.
pub(super) const LEVELS: usize = 8;

pub(super) struct Relaxation<const K: usize> {
    /// For each machine and level, the price of a unit of its time. The two sum to that of the makespan.
    pub delay: [[f64; K]; 2],
    /// For each machine and level, the least cost of a unit of a job's time.
    pub work: [[f64; K]; 2],
}

/// The least cost of a unit of a job's time on a machine whose own time has the price `delay`.
pub(super) fn work_cost(shop: &Compact, prices: &Prices, machine: usize, delay: f64) -> f64 {
    let rates = shop.useful[machine].iter().map(|&speed| shop.rate(machine, speed));
    rates.map(|rate| delay * rate.duration + prices.of_sums(rate)).fold(f64::INFINITY, f64::min)
}

/// The prices of the first machine's time that matter, highest first.
pub(super) fn levels(shop: &Compact, prices: &Prices) -> Vec<f64> {
    let full = prices.makespan;
    let first = break_even_prices(shop, prices, 0);
    let second = break_even_prices(shop, prices, 1).into_iter().map(|price| full - price);
    let mut levels: Vec<f64> = first.into_iter().chain(second).filter(|&x| 0.0 < x && x < full).collect();
    levels.extend([full, 0.0]);
    levels.sort_by(|a, b| b.total_cmp(a));
    levels
}

/// The prices of a machine's time at which the best speed changes.
fn break_even_prices(shop: &Compact, prices: &Prices, machine: usize) -> Vec<f64> {
    let mut hull: Vec<[f64; 2]> = Vec::new();
    let price = |a: [f64; 2], b: [f64; 2]| (a[1] - b[1]) / (b[0] - a[0]);
    for rate in shop.useful[machine].iter().map(|&speed| shop.rate(machine, speed)) {
        let next = [rate.duration, prices.of_sums(rate)];
        if hull.last().is_none_or(|last| next[0] > last[0]) {
            while matches!(hull[..], [.., a, b] if price(a, b) <= price(b, next)) {
                hull.pop();
            }
            hull.push(next);
        }
    }
    hull.windows(2).map(|pair| price(pair[0], pair[1])).collect()
}

impl<const K: usize> Relaxation<K> {
    pub fn new(shop: &Compact, prices: &Prices) -> Self {
        let levels = levels(shop, prices);
        let first: [f64; K] =
            std::array::from_fn(|k| levels[(k * (levels.len() - 1) + (K - 1) / 2) / (K - 1)]);
        let delay = [first, first.map(|share| prices.makespan - share)];
        Relaxation { delay, work: [0, 1].map(|m| delay[m].map(|delay| work_cost(shop, prices, m, delay))) }
    }

    pub fn arc(&self, shop: &Compact, from: usize, to: usize) -> [f64; K] {
        let (setup, first, second) = (shop.setup(from, to), shop.times[to][0], shop.times[from][1]);
        std::array::from_fn(|k| {
            self.delay[0][k] * setup[0]
                + self.delay[1][k] * setup[1]
                + self.work[0][k] * first
                + self.work[1][k] * second
        })
    }

    /// From the depot through the order and back.
    pub fn arcs(&self, shop: &Compact, order: &[u16]) -> Vec<[f64; K]> {
        let node = |i: usize| order.get(i).map_or(shop.depot(), |&job| job.into());
        (0..=order.len()).map(|i| self.arc(shop, node(i.wrapping_sub(1)), node(i))).collect()
    }

    pub fn cost(&self, shop: &Compact, order: &[u16]) -> f64 {
        self.arcs(shop, order).iter().fold([0.0; K], forward)[K - 1]
    }
}

/// Extends by one arc the longest paths that end at or before each level.
pub(super) fn forward<const K: usize>(mut paths: [f64; K], arc: &[f64; K]) -> [f64; K] {
    paths[0] += arc[0];
    for k in 1..K {
        paths[k] = larger(paths[k] + arc[k], paths[k - 1]);
    }
    paths
}

/// Extends backward by one arc the longest paths that start at or after each level.
pub(super) fn backward<const K: usize>(mut paths: [f64; K], arc: &[f64; K]) -> [f64; K] {
    paths[K - 1] += arc[K - 1];
    for k in (0..K - 1).rev() {
        paths[k] = larger(paths[k] + arc[k], paths[k + 1]);
    }
    paths
}

/// The greatest of `value` over the levels.
pub(super) fn highest<const K: usize>(value: impl Fn(usize) -> f64) -> f64 {
    (1..K).map(&value).fold(value(0), larger)
}
