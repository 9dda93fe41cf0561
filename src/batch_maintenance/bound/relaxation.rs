//! The cheapest plan when machine time is bought at given prices instead of being scheduled.

use std::collections::VecDeque;

use crate::batch_maintenance::BatchOrder;
use crate::batch_maintenance::draft::{Prices, wear_cost};

/// A price on each machine's time, as a function of the parts already made, S.
///
/// The first machine's is φ(S), linear between the knots, and the second's is c₁₂ S + λ − φ(S).
/// They are dual feasible if neither is negative, φ rises no faster than c₁₁, and φ(q) = 0.
#[derive(Debug, Clone)]
pub(in crate::batch_maintenance) struct TimePrices {
    /// Values of S, from 0 to q.
    pub knots: Vec<f64>,
    /// φ at each knot.
    pub first: Vec<f64>,
    /// λ: what one more unit of time before the due date is worth.
    pub due_date: f64,
    /// The share of a setup's cost that is charged to each machine's stops instead of to the
    /// batches. Every stop is followed by a setup, so any shares that sum to 1 or less are valid.
    pub setup_shares: [f64; 2],
}

impl TimePrices {
    /// The knot before `parts`, and the share of the way to the next.
    pub(super) fn locate(&self, parts: f64) -> (usize, f64) {
        let k = self.knots.partition_point(|&knot| knot <= parts).clamp(1, self.knots.len() - 1) - 1;
        (k, (parts - self.knots[k]) / (self.knots[k + 1] - self.knots[k]))
    }

    /// The price of each machine's time once `parts` are made.
    pub fn at(&self, prices: &Prices, parts: f64) -> [f64; 2] {
        let (k, share) = self.locate(parts);
        let first = self.first[k] + share * (self.first[k + 1] - self.first[k]);
        [first, prices.after * parts + self.due_date - first]
    }

    /// Removes what a solver's tolerance left of dual infeasibility.
    pub(super) fn make_feasible(&mut self, prices: &Prices) {
        self.due_date = self.due_date.max(0.0);
        let mut previous = (0.0, self.due_date);
        for (first, &knot) in self.first.iter_mut().zip(&self.knots) {
            let rise = previous.1 + prices.between * (knot - previous.0);
            *first = first.min(rise).min(prices.after * knot + self.due_date).max(0.0);
            previous = (knot, *first);
        }
        self.first.last_mut().into_iter().for_each(|last| *last = 0.0);
    }
}

/// Shortest paths over a grid of cumulative quantities: one for the batches and one for each
/// machine's stops. Index k stands for k cells of parts made.
pub(in crate::batch_maintenance) struct Relaxation<'a> {
    order: &'a BatchOrder,
    prices: Prices,
    /// Parts per cell.
    cell: f64,
    time_prices: [Vec<f64>; 2],
    setup_shares: [f64; 2],
    /// What is paid whatever the plan.
    pub fixed: f64,
    /// The least cost of the batches from k on.
    pub batches_from: Vec<f64>,
    next_batch: Vec<usize>,
    /// The least cost of a machine's stops and wear, if a run starts at k.
    pub runs_from: [Vec<f64>; 2],
    next_stop: [Vec<Option<usize>>; 2],
}

impl<'a> Relaxation<'a> {
    /// With `off_grid`, the value also bounds plans whose batches end between grid points. Every
    /// knot must then be a grid point.
    ///
    /// Such a plan is the mean of plans on the grid: round all its cumulative quantities up or
    /// down by one random threshold. Inside a cell the cost is quadratic, so rounding raises the
    /// mean cost only by a multiple of the squared cell, which is taken off each batch here.
    pub fn solve(order: &'a BatchOrder, time: &TimePrices, cells: usize, off_grid: bool) -> Self {
        let (prices, cell) = (Prices::of(order), order.quantity / cells as f64);
        let mut relaxation = Relaxation {
            order,
            prices,
            cell,
            time_prices: [0, 1].map(|m| (0..=cells).map(|k| time.at(&prices, k as f64 * cell)[m]).collect()),
            setup_shares: time.setup_shares,
            fixed: prices.fixed - time.due_date * order.due_date,
            batches_from: vec![0.0; cells + 1],
            next_batch: vec![cells; cells + 1],
            runs_from: Default::default(),
            next_stop: Default::default(),
        };
        relaxation.choose_batches(off_grid);
        (0..2).for_each(|m| relaxation.choose_stops(m, off_grid));
        relaxation
    }

    pub fn value(&self) -> f64 {
        self.fixed + self.batches_from[0] + self.runs_from[0][0] + self.runs_from[1][0]
    }

    /// The cost of the batch between two grid points.
    #[inline(always)]
    pub fn batch(&self, from: usize, to: usize) -> f64 {
        let ([first, second], [on_first, on_second]) = (&self.order.machines, &self.time_prices);
        let size = (to - from) as f64 * self.cell;
        let share = if from == 0 { 1.0 } else { 1.0 - self.setup_shares[0] - self.setup_shares[1] };
        share * self.setup(from)
            + (on_first[from] * first.unit_time + on_second[to] * second.unit_time + self.square() * size)
                * size
    }

    /// The cost of maintaining machine `m` at a grid point.
    pub fn stop(&self, m: usize, at: usize) -> f64 {
        let machine = &self.order.machines[m];
        machine.maintenance_cost
            + machine.maintenance_time * self.time_prices[m][at]
            + self.setup_shares[m] * self.setup(at)
    }

    fn setup(&self, at: usize) -> f64 {
        let time = |m: usize| self.time_prices[m][at] * self.order.machines[m].setup_time;
        self.prices.setup + time(0) + time(1)
    }

    /// Calls `buy(machine, parts made, time)` for all the machine time of the cheapest plan.
    pub(super) fn purchases(&self, mut buy: impl FnMut(usize, f64, f64)) {
        let [first, second] = &self.order.machines;
        let mut from = 0;
        while from + 1 < self.next_batch.len() {
            let to = self.next_batch[from];
            let (before, after) = (from as f64 * self.cell, to as f64 * self.cell);
            buy(0, before, first.work(after - before));
            buy(1, before, second.setup_time);
            buy(1, after, second.unit_time * (after - before));
            from = to;
        }
        for (m, next) in self.next_stop.iter().enumerate() {
            for at in std::iter::successors(next[0], |&at| next[at]) {
                buy(m, at as f64 * self.cell, self.order.machines[m].maintenance_time);
            }
        }
    }

    /// The second machine's price counts a batch as waiting during its own processing.
    fn square(&self) -> f64 {
        self.prices.square - self.prices.after * self.order.machines[1].unit_time
    }

    fn choose_batches(&mut self, off_grid: bool) {
        let cells = self.batches_from.len() - 1;
        // The curvature that a batch's start and its end bring, in the cells beside each point.
        let [at_start, at_end] = [(0, -1.0), (1, 1.0)].map(|(m, sign): (usize, f64)| {
            let price = &self.time_prices[m];
            let rise = |k: usize| if k < cells { (sign * (price[k + 1] - price[k])).max(0.0) } else { 0.0 };
            let own = self.square().max(0.0) * self.cell / 2.0;
            let curvature =
                |k: usize| self.order.machines[m].unit_time * rise(k).max(rise(k.saturating_sub(1))) + own;
            (0..=cells).map(|k| if off_grid { curvature(k) * self.cell } else { 0.0 }).collect::<Vec<_>>()
        });
        for from in (0..cells).rev() {
            let mut best = (f64::INFINITY, from + 1);
            // A batch of one cell also stands for the smaller ones that round to nothing.
            let mut share = 1.0;
            for (to, at_end) in at_end.iter().enumerate().skip(from + 1) {
                let cost = self.batch(from, to) - share * (at_start[from] + at_end) + self.batches_from[to];
                if cost < best.0 {
                    best = (cost, to);
                }
                share = 0.25;
            }
            (self.batches_from[from], self.next_batch[from]) = best;
        }
    }

    /// Counts one setup in each run's age, which is the fewest that it can have.
    fn choose_stops(&mut self, m: usize, off_grid: bool) {
        let (machine, cells) = (&self.order.machines[m], self.batches_from.len() - 1);
        let room =
            (machine.weibull_scale * (1.0 + 1e-9) - machine.setup_time) / machine.unit_time / self.cell;
        let reach = if off_grid { room.ceil() } else { room.floor() } as usize;
        let (mut costs, mut next) = (vec![0.0; cells + 1], vec![None; cells + 1]);
        // The stops within reach that no nearer one beats, the cheapest first.
        let mut stops: VecDeque<(usize, f64)> = VecDeque::new();
        for from in (0..cells).rev() {
            if off_grid || from + 1 < cells {
                let cost = self.stop(m, from + 1) + costs[from + 1];
                while stops.pop_back_if(|last| last.1 >= cost).is_some() {}
                stops.push_back((from + 1, cost));
            }
            while stops.pop_front_if(|farthest| farthest.0 - from > reach).is_some() {}
            let rest = (cells - from - usize::from(off_grid)) as f64 * self.cell;
            costs[from] =
                if rest > 0.0 { wear_cost(machine, machine.work(rest), 1, [rest].into_iter()) } else { 0.0 };
            if let Some(&(at, cost)) = stops.front().filter(|stop| stop.1 < costs[from]) {
                (costs[from], next[from]) = (cost, Some(at));
            }
        }
        (self.runs_from[m], self.next_stop[m]) = (costs, next);
    }
}
