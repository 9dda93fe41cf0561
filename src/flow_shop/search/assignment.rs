//! The setups alone, relaxed to an assignment of a successor to each job.
//!
//! It gives lower bounds, first orders, and the successors worth trying.

use super::relaxation::work_cost;
use crate::flow_shop::compact::{Compact, Prices};
use crate::search::Clock;

/// The length of each list of promising successors.
pub(super) const SUCCESSORS: usize = 12;

/// The solution for one blend of the two machines' setups.
pub(super) struct Assignment {
    /// The first machine's part in the blend.
    pub share: f64,
    /// No order has less blended setup time.
    bound: f64,
    /// The assignment's cycles, joined into one.
    pub order: Vec<u16>,
    /// For each job and the depot, by ascending reduced cost.
    pub successors: Vec<[u16; SUCCESSORS]>,
    /// The median reduced cost of a middling successor: the size of a typical step between good orders.
    pub step: f64,
}

impl Assignment {
    pub fn solve(shop: &Compact, share: f64, clock: &Clock) -> Self {
        let nodes = shop.jobs + 1;
        let blend = |from: usize, to: usize| {
            let setup = shop.setup(from, to);
            if from == to { f64::INFINITY } else { share * setup[0] + (1.0 - share) * setup[1] }
        };
        let mut costs: Vec<Vec<f64>> =
            (0..nodes).map(|i| (0..nodes).map(|j| blend(i, j)).collect()).collect();
        let (next, bound) = reduce(&mut costs, clock);
        let successors: Vec<[u16; SUCCESSORS]> = (costs.iter().enumerate())
            .map(|(from, row)| {
                // Starting after `from` spreads ties over all the jobs.
                let mut others: Vec<usize> = (1..nodes).collect();
                let by_cost = |a: &usize, b: &usize| {
                    row[(from + a) % nodes].total_cmp(&row[(from + b) % nodes]).then(a.cmp(b))
                };
                if others.len() > SUCCESSORS {
                    others.select_nth_unstable_by(SUCCESSORS, by_cost);
                    others.truncate(SUCCESSORS);
                }
                others.sort_by(by_cost);
                std::array::from_fn(|rank| ((from + others[rank % others.len()]) % nodes) as u16)
            })
            .collect();
        let mut steps: Vec<f64> = costs
            .iter()
            .zip(&successors)
            .map(|(row, best)| row[usize::from(best[4.min(nodes - 2)])])
            .collect();
        steps.sort_by(f64::total_cmp);
        Assignment { share, bound, order: joined(next, &costs), successors, step: steps[nodes / 2] }
    }
}

/// Shortest augmenting paths. Turns `costs` into reduced costs, and returns each row's column and the
/// dual value. If the time runs out the rest is assigned anyhow, and the dual value is still a bound.
fn reduce(costs: &mut [Vec<f64>], clock: &Clock) -> (Vec<usize>, f64) {
    let size = costs.len();
    let (mut row_price, mut column_price) = (vec![0.0; size], vec![0.0; size]);
    let (mut column_of, mut row_of) = (vec![usize::MAX; size], vec![None; size]);
    for start in (0..size).take_while(|_| clock.expired().is_none()) {
        let (mut distance, mut via) = (vec![f64::INFINITY; size], vec![start; size]);
        let (mut open, mut closed): (Vec<usize>, Vec<usize>) = ((0..size).collect(), Vec::new());
        let (mut row, mut reached) = (start, 0.0);
        let mut column = loop {
            let (mut nearest, mut least) = (0, f64::INFINITY);
            for (at, &column) in open.iter().enumerate() {
                let through = reached + costs[row][column] - row_price[row] - column_price[column];
                if through < distance[column] {
                    (distance[column], via[column]) = (through, row);
                }
                if distance[column] < least || (distance[column] == least && row_of[column].is_none()) {
                    (nearest, least) = (at, distance[column]);
                }
            }
            let column = open.swap_remove(nearest);
            reached = least;
            let Some(owner) = row_of[column] else { break column };
            closed.push(column);
            row = owner;
        };
        row_price[start] += reached;
        for (column, owner) in closed.into_iter().filter_map(|column| Some((column, row_of[column]?))) {
            row_price[owner] += reached - distance[column];
            column_price[column] -= reached - distance[column];
        }
        while column != usize::MAX {
            row_of[column] = Some(via[column]);
            column = std::mem::replace(&mut column_of[via[column]], column);
        }
    }
    let free = (0..size).filter(|&column| row_of[column].is_none());
    column_of
        .iter_mut()
        .filter(|column| **column == usize::MAX)
        .zip(free)
        .for_each(|(slot, free)| *slot = free);
    for (row, price) in costs.iter_mut().zip(&row_price) {
        row.iter_mut().zip(&column_price).for_each(|(cost, column)| *cost -= price + column);
    }
    (column_of, row_price.iter().chain(&column_price).sum())
}

/// Splices each cycle into the depot's by the cheapest exchange of two arcs.
fn joined(mut next: Vec<usize>, costs: &[Vec<f64>]) -> Vec<u16> {
    let depot = next.len() - 1;
    let cycle = |next: &[usize], start: usize| -> Vec<usize> {
        std::iter::successors(Some(start), |&node| Some(next[node]).filter(|&node| node != start)).collect()
    };
    let mut tour = cycle(&next, depot);
    while let Some(outside) =
        (tour.len() < next.len()).then(|| (0..depot).find(|job| !tour.contains(job))).flatten()
    {
        let other = cycle(&next, outside);
        let pairs = tour.iter().flat_map(|&a| other.iter().map(move |&b| (a, b)));
        let priced = pairs.map(|(a, b)| (costs[a][next[b]] + costs[b][next[a]], a, b));
        if let Some((_, a, b)) = priced.min_by(|x, y| x.0.total_cmp(&y.0)) {
            next.swap(a, b);
        }
        tour.extend(other);
    }
    cycle(&next, depot)[1..].iter().map(|&job| job as u16).collect()
}

/// A cost that no plan is below. `assignments` are in ascending order of share, from 0 to 1.
///
/// Any fixed split of the makespan's price between the machines gives a bound. The least setup time is
/// concave in the split, so between two solved blends it lies above their chord.
pub(super) fn lower_bound(shop: &Compact, prices: &Prices, assignments: &[Assignment]) -> f64 {
    let full = prices.makespan;
    let work = |machine: usize, delay: f64| work_cost(shop, prices, machine, delay);
    let total = [0, 1].map(|m| shop.times.iter().map(|times| times[m]).sum::<f64>());
    let least = |of: &dyn Fn(usize) -> f64| (0..shop.jobs).map(of).fold(f64::INFINITY, f64::min);
    let bound_at = |share: f64, setups: f64| {
        let rest = (1.0 - share) * full;
        let (first, second) = (work(0, share * full), work(1, rest));
        // The first arc may put the whole price on the first machine, and the last on the second.
        let (first_gain, second_gain) = (work(0, full) - first, work(1, full) - second);
        let head = least(&|job| {
            let setup = shop.setup(shop.depot(), job);
            first_gain * shop.times[job][0] + rest * (setup[0] - setup[1])
        });
        let tail = least(&|job| second_gain * shop.times[job][1]);
        full * setups + first * total[0] + second * total[1] + head.max(0.0) + tail
    };
    let between = |pair: &[Assignment], t: f64| {
        let mix = |a: f64, b: f64| a + t * (b - a);
        bound_at(mix(pair[0].share, pair[1].share), mix(pair[0].bound, pair[1].bound))
    };
    let bounds =
        assignments.windows(2).flat_map(|pair| (0..=16).map(move |i| between(pair, f64::from(i) / 16.0)));
    bounds.fold(0.0, f64::max)
}
