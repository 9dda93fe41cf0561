//! Builds plans backward from the due date, on a grid of cumulative quantities.
//!
//! It is a dynamic program that keeps only a varied handful of partial plans at each grid point.
//! Each call draws its own grid and weights, so that each finds other plans.

use rand::RngExt;

use crate::batch_maintenance::BatchOrder;
use crate::batch_maintenance::bound::TimePrices;
use crate::batch_maintenance::draft::{Costing, Draft, Lot, Prices, is_late, outlasts, wear_cost};
use crate::batch_maintenance::sizing::MAX_SIZED;
use crate::search::{Clock, Rng};

/// About how many batches one call tries, per batch of the plan and at most.
const WORK_PER_BATCH: f64 = 120_000.0;
const MAX_WORK: f64 = 10_000_000.0;
const MAX_CELLS: usize = 40_000;
/// Partial plans count as alike if their ages and cover fall in the same one of so many bands.
const BANDS: usize = 8;
/// A machine is in its last run or an earlier one, and partial plans compete only within a phase.
const PHASES: usize = 4;
/// Under a tight due date they also compete only with those that leave about as much time to spare.
const MARGINS: usize = 8;

/// The batches from a grid point to the due date.
#[derive(Debug, Clone, Copy, Default)]
struct Tail {
    /// Their cost, with that of delaying all the earlier parts.
    cost: f64,
    /// `cost`, plus a guess at what their state will cost the earlier batches.
    rank: f64,
    /// The first of them.
    size: f64,
    maintained: [bool; 2],
    /// The others, as an index of `Beam::tails`.
    rest: usize,
    batches: usize,
    ages: [f64; 2],
    in_last_run: [bool; 2],
    /// How long before the due date each machine is needed.
    needed: [f64; 2],
    /// How long the second machine has for the batch before, without delaying the first machine.
    cover: f64,
    /// The cover that can be added by making batches wait, and what a unit of it costs.
    spare: f64,
    spare_price: f64,
    /// Its phase and its band of time to spare.
    league: usize,
}

/// What time and age are worth at one grid point.
struct Point {
    made: f64,
    /// What a delay on each machine costs per unit of time.
    delay: [f64; 2],
    per_age: [f64; 2],
    per_cover: f64,
}

struct Beam<'a> {
    order: &'a BatchOrder,
    prices: Prices,
    /// The tails kept per grid point and league.
    width: usize,
    /// The parts by which a limit may be passed, for the quadratic program to mend.
    leeway: f64,
    /// The cover that spans all the bands.
    ample_cover: f64,
    /// The bands of time to spare per unit of time; 0 if the due date is not tight.
    margin_scale: f64,
    tails: Vec<Tail>,
    /// The best candidate of each band, and the bands in use.
    table: Vec<Option<Tail>>,
    used: Vec<usize>,
}

/// A few plans, the most promising first. They may break a limit by a little.
pub(super) fn search(
    costing: &Costing,
    like: &Draft,
    time_prices: &TimePrices,
    rng: &mut Rng,
    clock: &Clock,
) -> Vec<Vec<Lot>> {
    let (order, prices, count) = (costing.order, costing.prices, like.lots.len());
    let mut cells = ((count.max(8) as f64 * rng.random_range(8.0..28.0)) as usize).min(MAX_CELLS);
    if order.integer_sizes && order.quantity <= 1.5 * cells as f64 {
        cells = order.quantity as usize;
    }
    let cell = order.quantity / cells as f64;
    let largest = like.lots.iter().map(|lot| lot.size).fold(0.0, f64::max) * rng.random_range(1.3..2.5);
    let work =
        (WORK_PER_BATCH * count as f64 * 2f64.powf(rng.random_range(-1.0..1.5))).min(MAX_WORK) as usize;
    let reach = ((largest / cell) as usize + 2).min(cells).min(work / cells);
    let tight =
        time_prices.due_date > 0.0 || is_late(order, 1.05 * costing.timing.clone().fit(order, &like.lots));
    let margins = if tight && rng.random_bool(0.8) { MARGINS } else { 1 };
    let slack =
        order.due_date - order.machines[0].work(order.quantity).max(order.machines[1].work(order.quantity));
    let mut beam = Beam {
        order,
        prices,
        width: (work / (cells * reach * PHASES * margins.div_ceil(4))).clamp(2, 200),
        leeway: if !order.integer_sizes && count <= MAX_SIZED && rng.random_bool(0.3) {
            cell / 2.0
        } else {
            0.0
        },
        ample_cover: order.machines[1].work(largest),
        tails: vec![Tail { in_last_run: [true; 2], ..Tail::default() }],
        margin_scale: if margins > 1 { margins as f64 / slack } else { 0.0 },
        table: vec![None; PHASES * margins * BANDS.pow(3)],
        used: Vec::new(),
    };
    let doublings = if rng.random_bool(0.6) { -0.5..0.7 } else { -1.5..2.5 };
    let hurry = time_prices.due_date * 2f64.powf(rng.random_range(doublings));
    let (age_weight, cover_weight) = (rng.random_range(0.5..1.2), rng.random_range(0.0..0.4));
    let point = |k: usize| {
        let made = if order.integer_sizes { (k as f64 * cell).round() } else { k as f64 * cell };
        let shared = prices.between.min(prices.after);
        let delay = [shared * made + hurry, (prices.after - shared) * made];
        let dual = time_prices.at(&prices, made);
        let per_age = [0, 1].map(|m| {
            let machine = &order.machines[m];
            age_weight * (machine.maintenance_cost + machine.maintenance_time * dual[m])
                / machine.weibull_scale
        });
        let per_cover = cover_weight * delay[0] + (1.0 - cover_weight) * (delay[0] - dual[0]).max(0.0);
        Point { made, delay, per_age, per_cover }
    };
    let points: Vec<Point> = (0..=cells).map(point).collect();
    let mut kept = vec![0..1; cells + 1];
    for from in (0..cells).rev() {
        if clock.expired().is_some() {
            return Vec::new();
        }
        for to in from + 1..=cells.min(from + reach) {
            kept[to].clone().for_each(|rest| beam.prepend(rest, &points[from], &points[to]));
        }
        kept[from] = if from > 0 { beam.maintain(&points[from]) } else { beam.finish() };
    }
    kept[0]
        .clone()
        .take(12)
        .map(|first| {
            beam.chain(beam.tails[first])
                .map(|tail| Lot { size: tail.size, maintained: tail.maintained })
                .collect()
        })
        .collect()
}

impl Beam<'_> {
    /// Offers the batch between two points, ahead of the tail `rest`.
    fn prepend(&mut self, rest: usize, from: &Point, to: &Point) {
        let ([first, second], prices) = (&self.order.machines, &self.prices);
        let size = to.made - from.made;
        let old = self.tails[rest];
        let mut tail = Tail { size, maintained: [false; 2], rest, batches: old.batches + 1, ..old };
        for (m, machine) in self.order.machines.iter().enumerate() {
            tail.ages[m] += machine.work(size);
            if !tail.in_last_run[m] && outlasts(machine, tail.ages[m] - self.leeway * machine.unit_time) {
                return;
            }
        }
        let on_second = second.unit_time * size;
        if tail.spare_price >= to.delay[0] && tail.spare_price > 0.0 {
            tail.spare = 0.0;
        }
        let short = (on_second - tail.cover).max(0.0);
        let borrowed = short.min(tail.spare);
        tail.cost += prices.setup
            + (prices.square - prices.after * second.unit_time) * size * size
            + borrowed * tail.spare_price
            + (short - borrowed) * to.delay[0]
            + on_second * to.delay[1]
            + first.work(size) * from.delay[0]
            + second.setup_time * from.delay[1];
        let (left, added) = (tail.spare - borrowed, (tail.cover - on_second).max(0.0));
        tail.spare = left + added;
        tail.spare_price = tail.spare_price * left / tail.spare.max(f64::MIN_POSITIVE)
            + (prices.between - prices.after).max(0.0) * size;
        tail.cover = first.work(size) - second.setup_time;
        tail.needed = [
            old.needed[0].max(old.needed[1] + on_second) + first.work(size),
            old.needed[1] + second.work(size),
        ];
        self.offer(tail, from);
    }

    /// Keeps `tail` if it can be on time and is the best of its band.
    fn offer(&mut self, mut tail: Tail, at: &Point) {
        let margin = |m: usize| self.order.due_date - tail.needed[m] - self.least_time(&tail, m, at.made);
        let margin = margin(0).min(margin(1));
        if is_late(self.order, self.order.due_date - margin) {
            return;
        }
        let phase = 2 * usize::from(tail.in_last_run[0]) + usize::from(tail.in_last_run[1]);
        tail.league = ((margin * self.margin_scale) as usize).min(MARGINS - 1) * PHASES + phase;
        let (mut band, mut rank) = (tail.league, tail.cost);
        let band_of = |share: f64| ((share * BANDS as f64) as usize).min(BANDS - 1);
        for (m, machine) in self.order.machines.iter().enumerate() {
            let age = tail.ages[m];
            rank += at.per_age[m] * age;
            band *= BANDS;
            if tail.in_last_run[m] {
                // In the last run, ages differ only by their setups.
                band += tail.batches % BANDS;
            } else {
                band += band_of(age / machine.weibull_scale);
            }
        }
        let cover = (tail.cover + tail.spare).min(self.ample_cover);
        tail.rank =
            rank - at.per_cover * cover + tail.spare_price.min(at.per_cover) * (cover - tail.cover).max(0.0);
        band = band * BANDS + band_of(cover / self.ample_cover);
        match &mut self.table[band] {
            Some(rival) if rival.rank <= tail.rank => {}
            Some(rival) => *rival = tail,
            empty => {
                *empty = Some(tail);
                self.used.push(band);
            }
        }
    }

    /// The least time in which machine `m` makes the `parts` that come before `tail`.
    fn least_time(&self, tail: &Tail, m: usize, parts: f64) -> f64 {
        let machine = &self.order.machines[m];
        let work = machine.unit_time * (parts - self.leeway);
        if parts == 0.0 {
            return work;
        }
        if tail.in_last_run[m] || self.margin_scale == 0.0 {
            return work + machine.setup_time;
        }
        let room = (machine.weibull_scale - machine.setup_time).max(f64::MIN_POSITIVE);
        let stops = ((work - (room - tail.ages[m]).max(0.0)) / room - 1e-9).ceil().max(0.0);
        work + stops * machine.maintenance_time + stops.max(1.0) * machine.setup_time
    }

    /// Empties the table, and returns the best `width` of each league.
    fn select(&mut self, width: usize) -> Vec<Tail> {
        let mut tails: Vec<Tail> = self.used.drain(..).filter_map(|band| self.table[band].take()).collect();
        tails.sort_by(|a, b| a.rank.total_cmp(&b.rank));
        let mut taken = [0; PHASES * MARGINS];
        tails.retain(|tail| {
            taken[tail.league] += 1;
            taken[tail.league] <= width
        });
        tails
    }

    /// Tries maintenance on either machine, both or neither, and stores the tails to keep.
    fn maintain(&mut self, at: &Point) -> std::ops::Range<usize> {
        for tail in self.select(4 * self.width) {
            let wear = [0, 1].map(|m| self.wear(tail, m));
            for maintained in [[false, false], [true, false], [false, true], [true, true]] {
                let mut tail = Tail { maintained, ..tail };
                for (m, machine) in self.order.machines.iter().enumerate().filter(|(m, _)| maintained[*m]) {
                    tail.cost += wear[m] + machine.maintenance_cost + machine.maintenance_time * at.delay[m];
                    tail.cover += if m == 0 { machine.maintenance_time } else { -machine.maintenance_time };
                    tail.needed[m] += machine.maintenance_time;
                    (tail.ages[m], tail.in_last_run[m]) = (0.0, false);
                }
                self.offer(tail, at);
            }
        }
        let tails = self.select(self.width);
        self.store(tails)
    }

    /// Stores the whole plans, the cheapest first.
    fn finish(&mut self) -> std::ops::Range<usize> {
        let mut plans = self.select(usize::MAX);
        plans.iter_mut().for_each(|plan| plan.cost += self.wear(*plan, 0) + self.wear(*plan, 1));
        plans.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        self.store(plans)
    }

    fn store(&mut self, tails: Vec<Tail>) -> std::ops::Range<usize> {
        let from = self.tails.len();
        self.tails.extend(tails);
        from..self.tails.len()
    }

    /// What it costs to begin machine `m`'s last run with this tail, unless a later batch did.
    fn wear(&self, tail: Tail, m: usize) -> f64 {
        let sizes = self.chain(tail).map(|tail| tail.size);
        if tail.in_last_run[m] {
            wear_cost(&self.order.machines[m], tail.ages[m], tail.batches, sizes)
        } else {
            0.0
        }
    }

    /// The tail and its ever shorter tails, in time order.
    fn chain(&self, tail: Tail) -> impl Iterator<Item = Tail> {
        std::iter::successors(Some(tail), |tail| (tail.rest > 0).then(|| self.tails[tail.rest]))
    }
}
