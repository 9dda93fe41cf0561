//! Simulated annealing of the job order, costed by the relaxation.
//!
//! A move cuts three arcs and swaps the two stretches between the cuts, which reverses nothing and
//! includes moving one job. Most are refused by a bound that takes a few additions.

use rand::{Rng as _, RngExt};

use super::assignment::{Assignment, SUCCESSORS};
use super::relaxation::{LEVELS, Relaxation, backward, forward, highest, levels};
use super::slice::Slice;
use crate::flow_shop::compact::{Compact, Prices};
use crate::search::Rng;

const BATCH: u64 = 256;
/// The last temperature, in the unit of [`Annealer::heat`].
const COLD: f64 = 0.07;

pub(super) struct Annealer<'a> {
    pub shop: &'a Compact,
    pub assignments: &'a [Assignment],
    pub prices: Prices,
    /// The first temperature, in typical steps between good orders.
    pub heat: f64,
}

impl Annealer<'_> {
    /// The best order of the cooler half of the run.
    pub fn run(&self, start: &[u16], slice: Slice<'_>, rng: &mut Rng) -> Vec<u16> {
        match levels(self.shop, &self.prices).len() {
            ..=2 => self.run_with::<2>(start, slice, rng),
            3..=4 => self.run_with::<4>(start, slice, rng),
            5..=6 => self.run_with::<6>(start, slice, rng),
            _ => self.run_with::<LEVELS>(start, slice, rng),
        }
    }

    fn run_with<const K: usize>(&self, start: &[u16], slice: Slice<'_>, rng: &mut Rng) -> Vec<u16> {
        let shop = self.shop;
        let mut tour = Tour::<K>::new(shop, Relaxation::new(shop, &self.prices), start);
        // A move changes setups, and waits too, which weigh less in a long order.
        let step = self.guide(0.5).step + 0.7 * shop.typical_duration() / (shop.jobs as f64).sqrt();
        let luck: [f64; 256] = std::array::from_fn(|i| -((i as f64 + 0.5) / 256.0).ln());
        let (mut best, mut best_cost) = (start.to_vec(), f64::INFINITY);
        let (mut share, mut guide) = (tour.first_machine_share(), self.guide(0.5));
        for (batch, spent) in slice.batches(BATCH).enumerate() {
            if batch % 16 == 0 {
                share += 0.05 * (tour.first_machine_share() - share);
                // The machine with time to spare still counts for something.
                guide = self.guide(share.clamp(0.13, 0.87));
            }
            let temperature = self.prices.makespan * step * self.heat * (COLD / self.heat).powf(spent);
            for _ in 0..BATCH {
                let bits = rng.next_u64();
                let Some(cuts) = tour.propose(guide, bits, rng) else { continue };
                let limit = tour.cost() + temperature * luck[(bits >> 56) as usize];
                if tour.try_swap(cuts, limit) && spent >= 0.5 && tour.cost() < best_cost {
                    best_cost = tour.cost();
                    best.copy_from_slice(tour.order());
                }
            }
        }
        if tour.cost() < best_cost { tour.order().to_vec() } else { best }
    }

    fn guide(&self, share: f64) -> &Assignment {
        &self.assignments[(share * (self.assignments.len() - 1) as f64).round() as usize]
    }
}

/// An order between two visits of the depot. Arc `i` leaves `nodes[i]`.
struct Tour<'a, const K: usize> {
    shop: &'a Compact,
    relaxation: Relaxation<K>,
    nodes: Vec<u16>,
    /// For each node, the arc that enters it.
    entering: Vec<u16>,
    arcs: Vec<[f64; K]>,
    /// The longest paths over the arcs before `i`, and over those from `i` on.
    heads: Vec<[f64; K]>,
    tails: Vec<[f64; K]>,
    /// The sum of the arcs before `i`, at each level.
    sums: Vec<[f64; K]>,
}

impl<'a, const K: usize> Tour<'a, K> {
    fn new(shop: &'a Compact, relaxation: Relaxation<K>, order: &[u16]) -> Self {
        let depot = [shop.depot() as u16];
        let zeros = vec![[0.0; K]; shop.jobs + 2];
        let mut tour = Tour {
            shop,
            nodes: [&depot, order, &depot].concat(),
            entering: vec![0; shop.jobs + 1],
            arcs: relaxation.arcs(shop, order),
            relaxation,
            heads: zeros.clone(),
            tails: zeros.clone(),
            sums: zeros,
        };
        tour.refresh(0, shop.jobs);
        tour
    }

    fn order(&self) -> &[u16] {
        &self.nodes[1..=self.shop.jobs]
    }

    fn cost(&self) -> f64 {
        self.tails[0][0]
    }

    /// Updates what depends on the arcs `from..=to`.
    fn refresh(&mut self, from: usize, to: usize) {
        let (mut head, mut sum, mut tail) = (self.heads[from], self.sums[from], self.tails[to + 1]);
        for (i, arc) in self.arcs.iter().enumerate().skip(from) {
            (head, sum) = (forward(head, arc), std::array::from_fn(|k| sum[k] + arc[k]));
            (self.heads[i + 1], self.sums[i + 1]) = (head, sum);
        }
        for i in (0..=to).rev() {
            tail = backward(tail, &self.arcs[i]);
            self.tails[i] = tail;
        }
        (from..=to).for_each(|i| self.entering[usize::from(self.nodes[i + 1])] = i as u16);
    }

    /// How much of the makespan's price the longest path puts on the first machine, on average.
    fn first_machine_share(&self) -> f64 {
        let shares = &self.relaxation.delay[0];
        let share_at = |i: usize| {
            let through = |k: usize| self.heads[i][k] + self.arcs[i][k] + self.tails[i + 1][k];
            (0..K).max_by(|&a, &b| through(a).total_cmp(&through(b))).map_or(0.0, |k| shares[k])
        };
        (0..self.arcs.len()).map(share_at).sum::<f64>()
            / (self.arcs.len() as f64 * shares[0]).max(f64::MIN_POSITIVE)
    }

    /// Three arcs to cut, in ascending order. Mostly two of the new arcs lead to promising successors.
    fn propose(&self, guide: &Assignment, bits: u64, rng: &mut Rng) -> Option<[usize; 3]> {
        let count = self.arcs.len();
        let byte = |index: u32| ((bits >> (8 * index)) & 0xFF) as usize;
        let toward = |arc: usize, byte: usize| {
            let rank = (byte * (byte + 128) * SUCCESSORS) / (256 * 384);
            usize::from(self.entering[usize::from(guide.successors[usize::from(self.nodes[arc])][rank])])
        };
        let a = ((bits & 0xFF_FFFF) as usize * count) >> 24;
        if byte(3) < 2 {
            // Long setups part the families of similar jobs, so cutting there moves whole families.
            let setup = |arc: usize| {
                self.shop.setup(self.nodes[arc].into(), self.nodes[arc + 1].into()).iter().sum::<f64>()
            };
            let mut long_setup =
                || (0..6).map(|_| rng.random_range(0..count)).max_by(|&a, &b| setup(a).total_cmp(&setup(b)));
            let mut cuts = [long_setup()?, long_setup()?, long_setup()?];
            cuts.sort_unstable();
            return (cuts[0] < cuts[1] && cuts[1] < cuts[2]).then_some(cuts);
        }
        let (b, c) = if byte(3) >= 12 {
            let b = toward(a, byte(4));
            (b, toward(b, byte(5)))
        } else {
            let b = (a + 1 + byte(4) % 3) % count;
            (b, if byte(3) < 8 { rng.random_range(0..count) } else { (b + 1 + byte(5) % 4) % count })
        };
        // In the other cyclic order the new arcs would close three separate cycles.
        [[a, b, c], [b, c, a], [c, a, b]].into_iter().find(|cuts| cuts[0] < cuts[1] && cuts[1] < cuts[2])
    }

    /// Makes the move if the cost is then at most `limit`.
    fn try_swap(&mut self, [p, q, r]: [usize; 3], limit: f64) -> bool {
        let node = |i: usize| usize::from(self.nodes[i]);
        let joins = [(node(p), node(q + 1)), (node(r), node(p + 1)), (node(q), node(r + 1))];
        let mut change = [0.0; 2];
        for (cut, (from, to)) in [p, r, q].into_iter().zip(joins) {
            let (new, old) = (self.shop.setup(from, to), self.shop.setup(from, node(cut + 1)));
            change = [change[0] + new[0] - old[0], change[1] + new[1] - old[1]];
        }
        // A path that keeps one level from the first cut to the last sees only the setups change.
        let (head, tail, delay) = (&self.heads[p], &self.tails[r + 1], &self.relaxation.delay);
        let (before, after) = (&self.sums[p], &self.sums[r + 1]);
        let bound = highest::<K>(|k| {
            head[k] + after[k] - before[k] + tail[k] + delay[0][k] * change[0] + delay[1][k] * change[1]
        });
        if bound > limit {
            return false;
        }
        let new = joins.map(|(from, to)| self.relaxation.arc(self.shop, from, to));
        let paths = self.arcs[q + 1..r].iter().fold(forward(*head, &new[0]), forward);
        let paths = forward(paths, &new[1]);
        let (from, to) = (&self.sums[p + 1], &self.sums[q]);
        if highest::<K>(|k| paths[k] + to[k] - from[k] + new[2][k] + tail[k]) > limit {
            return false;
        }
        let paths = forward(self.arcs[p + 1..q].iter().fold(paths, forward), &new[2]);
        let cost = highest::<K>(|k| paths[k] + tail[k]);
        if cost > limit {
            return false;
        }
        self.nodes[p + 1..=r].rotate_left(q - p);
        self.arcs[p + 1..=r].rotate_left(q - p);
        (self.arcs[p], self.arcs[p + r - q], self.arcs[r]) = (new[0], new[1], new[2]);
        self.refresh(p, r);
        #[cfg(feature = "check-moves")]
        {
            // Idle time is a difference, so the cost can be far smaller than its terms.
            let terms = self.relaxation.delay[0][0] * self.shop.typical_duration() * self.shop.jobs as f64;
            let whole = self.relaxation.cost(self.shop, self.order());
            approx::assert_relative_eq!(cost, whole, epsilon = 1e-9 * terms, max_relative = 1e-9);
        }
        true
    }
}
