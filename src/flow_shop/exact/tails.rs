//! For one weighted sum of the objectives, the least that the jobs still to do can cost.
//!
//! A way to finish is two numbers: its cost counted from when the first machine is free, and from when the
//! second is. The larger total applies. Few such pairs are non-dominated, so all sets of jobs can be solved
//! backward, speeds and setups included.

use super::labels::Halt;
use super::members;
use crate::arithmetic::larger;
use crate::flow_shop::compact::{Compact, Prices, Sums};
use crate::search::Clock;

/// Longer lists are merged into optimistic pairs, which keeps the bound valid and the memory small.
const MOST_PAIRS: usize = 12;

pub(super) struct Tails {
    prices: Prices,
    jobs: usize,
    /// The pairs of state `left * jobs + last` are `pairs[starts[state]..starts[state + 1]]`.
    starts: Vec<u32>,
    pairs: Vec<[f64; 2]>,
}

impl Tails {
    pub fn new(shop: &Compact, prices: Prices, clock: &Clock) -> Result<Self, Halt> {
        let (jobs, price) = (shop.jobs, prices.makespan);
        let mut tails = Tails { prices, jobs, starts: vec![0], pairs: Vec::new() };
        let mut starting_with: Vec<Vec<[f64; 2]>> = vec![Vec::new(); jobs];
        let (mut middle, mut merged) = (Vec::new(), Vec::new());
        for left in 0..1usize << jobs {
            if left % 64 == 0 {
                Halt::if_expired(clock)?;
            }
            for job in members(left) {
                middle.clear();
                for (_, operation) in shop.options(job, 1) {
                    let (cost, time) = (prices.of_sums(operation), price * operation.duration);
                    let rest = tails.of(left ^ 1 << job, job).iter();
                    middle.extend(rest.map(|&[x, y]| [larger(x, y + time) + cost, y + time + cost]));
                }
                keep_best(&mut middle);
                starting_with[job].clear();
                for (_, operation) in shop.options(job, 0) {
                    let (cost, time) = (prices.of_sums(operation), price * operation.duration);
                    starting_with[job].extend(middle.iter().map(|&[x, y]| [x + time + cost, y + cost]));
                }
                keep_best(&mut starting_with[job]);
            }
            for last in 0..jobs {
                merged.clear();
                merged.extend((left == 0).then_some([0.0; 2]));
                for job in members(left).filter(|_| left >> last & 1 == 0) {
                    let [first, second] = shop.setup(last, job).map(|setup| price * setup);
                    // The second machine is never free before the first, so x below y gains nothing.
                    merged.extend(
                        starting_with[job].iter().map(|&[x, y]| [larger(x + first, y + second), y + second]),
                    );
                }
                keep_best(&mut merged);
                shorten(&mut merged);
                tails.pairs.extend(&merged);
                tails.starts.push(tails.pairs.len() as u32);
            }
        }
        Ok(tails)
    }

    fn of(&self, left: usize, last: usize) -> &[[f64; 2]] {
        let state = left * self.jobs + last;
        &self.pairs[self.starts[state] as usize..self.starts[state + 1] as usize]
    }

    /// No completion of a partial plan costs less.
    pub fn bound(&self, left: usize, last: usize, free: [f64; 2], sums: Sums) -> f64 {
        let [first, second] = free.map(|time| self.prices.makespan * time);
        let totals = self.of(left, last).iter().map(|&[x, y]| larger(first + x, second + y));
        totals.fold(f64::INFINITY, |least, total| if total < least { total } else { least })
            + self.prices.of_sums(sums)
    }
}

/// Keeps the non-dominated pairs, in ascending order of the first number.
fn keep_best(pairs: &mut Vec<[f64; 2]>) {
    pairs.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    pairs.dedup_by(|next, kept| next[1] >= kept[1]);
}

/// Replaces the neighbours that differ least by a pair as good as both.
fn shorten(pairs: &mut Vec<[f64; 2]>) {
    while pairs.len() > MOST_PAIRS {
        let loss = |i: usize| (pairs[i][0] - pairs[i - 1][0]).min(pairs[i - 1][1] - pairs[i][1]);
        let closest = (1..pairs.len()).min_by(|&a, &b| loss(a).total_cmp(&loss(b))).unwrap_or(1);
        pairs[closest - 1][1] = pairs.remove(closest)[1];
    }
}
