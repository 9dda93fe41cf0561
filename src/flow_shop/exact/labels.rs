//! The forward pass: non-dominated partial plans for each set of jobs and last job.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::dominance::Sieve;
use super::members;
use super::zones::Zones;
use crate::StopReason;
use crate::arithmetic::larger;
use crate::flow_shop::compact::{Archive, Candidate, Compact, Sums};
use crate::search::Clock;

const MOST_LABELS: usize = 500_000_000 / size_of::<Label>();
/// Filtering a label takes about this many times its own memory.
const FILTER_COPIES: usize = 6;
/// A state's new labels are filtered whenever this many more have gathered.
const FILTER_EVERY: usize = 100_000;

/// Why the proof was given up.
pub(super) enum Halt {
    Budget(StopReason),
    Memory,
}

impl Halt {
    pub fn if_expired(clock: &Clock) -> Result<(), Halt> {
        clock.expired().map_or(Ok(()), |reason| Err(Halt::Budget(reason)))
    }
}

/// A partial plan.
#[derive(Clone, Copy, Default)]
struct Label {
    free: [f64; 2],
    sums: Sums,
    /// The zones that it may still reach, as bits.
    zones: u64,
    /// The label that it extends, among those that end with the job `previous`.
    parent: u32,
    previous: u8,
    speeds: [u8; 2],
}

pub(super) struct Labelling<'a> {
    shop: &'a Compact,
    zones: &'a Zones,
    clock: &'a Clock,
    /// Indexed by `done * jobs + last`.
    states: Vec<Vec<Label>>,
    stored: AtomicUsize,
    most: usize,
}

impl<'a> Labelling<'a> {
    pub fn new(shop: &'a Compact, zones: &'a Zones, clock: &'a Clock) -> Self {
        Labelling {
            shop,
            zones,
            clock,
            states: vec![Vec::new(); shop.jobs << shop.jobs],
            stored: 0.into(),
            most: MOST_LABELS,
        }
    }

    /// Adds to the archive every non-dominated point that it lacks.
    pub fn complete(mut self, archive: &mut Archive) -> Result<(), Halt> {
        let (jobs, mut visited) = (self.shop.jobs, 0);
        for size in 1..=jobs as u32 {
            let sets = (0..1usize << jobs).filter(|done| done.count_ones() == size);
            let layer: Vec<(usize, usize)> =
                sets.flat_map(|done| members(done).map(move |last| (done, last))).collect();
            visited += layer.len() as u64;
            if let Some(reason) = self.clock.stop_after(visited - 1) {
                return Err(Halt::Budget(reason));
            }
            let labels: Vec<Vec<Label>> =
                layer.par_iter().map(|&(done, last)| self.labels(done, last)).collect::<Result<_, _>>()?;
            for ((done, last), labels) in layer.into_iter().zip(labels) {
                self.states[done * jobs + last] = labels;
            }
        }
        let all = (1 << jobs) - 1;
        for last in 0..jobs {
            Halt::if_expired(self.clock)?;
            for label in &self.states[all * jobs + last] {
                archive.offer(self.shop.values(label.free[1], label.sums), || {
                    Arc::new(self.retrace(last, *label))
                });
            }
        }
        Ok(())
    }

    fn labels(&self, done: usize, last: usize) -> Result<Vec<Label>, Halt> {
        let shop = self.shop;
        let (before, left) = (done ^ 1 << last, done ^ ((1 << shop.jobs) - 1));
        let start = [Label { zones: u64::MAX, ..Label::default() }];
        let sources =
            members(before).map(|previous| (previous, &self.states[before * shop.jobs + previous][..]));
        let (mut labels, mut filter_at) = (Vec::new(), FILTER_EVERY);
        for (previous, parents) in sources.chain((before == 0).then_some((shop.depot(), &start[..]))) {
            let setup = shop.setup(previous, last);
            for (index, parent) in parents.iter().enumerate() {
                for (first_speed, first) in shop.options(last, 0) {
                    let arrival = parent.free[0] + setup[0] + first.duration;
                    for (second_speed, second) in shop.options(last, 1) {
                        let free = [arrival, larger(arrival, parent.free[1] + setup[1]) + second.duration];
                        let sums = parent.sums.plus(first).plus(second);
                        let zones = self.zones.within_reach(parent.zones, left, last, free, sums);
                        if zones != 0 {
                            let (parent, speeds) = (index as u32, [first_speed, second_speed]);
                            labels.push(Label {
                                free,
                                sums,
                                zones,
                                parent,
                                previous: previous as u8,
                                speeds,
                            });
                        }
                    }
                }
                if index % 64 == 63 {
                    Halt::if_expired(self.clock)?;
                }
                if labels.len() >= filter_at {
                    labels = self.undominated(&labels, left)?;
                    filter_at = 2 * labels.len() + FILTER_EVERY;
                }
            }
        }
        let labels = self.undominated(&labels, left)?;
        if self.stored.fetch_add(labels.len(), Ordering::Relaxed) > self.most {
            return Err(Halt::Memory);
        }
        Ok(labels)
    }

    fn undominated(&self, labels: &[Label], left: usize) -> Result<Vec<Label>, Halt> {
        if self.stored.load(Ordering::Relaxed) + FILTER_COPIES * labels.len() > self.most {
            return Err(Halt::Memory);
        }
        if self.shop.objectives.len() == 2 {
            self.filter::<4>(labels, left)
        } else {
            self.filter::<8>(labels, left)
        }
    }

    /// One label dominates another if, with the makespan taken from either machine, it is no worse in any
    /// objective: the same completion then ends later by no more than the larger of the two differences.
    fn filter<const N: usize>(&self, labels: &[Label], left: usize) -> Result<Vec<Label>, Halt> {
        let key = |label: &Label| -> [f64; N] {
            let time = |i: usize| label.free[if left == 0 { 1 } else { i % 2 }];
            std::array::from_fn(|i| {
                self.shop.objectives.get(i / 2).map_or(0.0, |of| of.of(time(i), label.sums))
            })
        };
        let keys: Vec<[f64; N]> = labels.iter().map(key).collect();
        let (mut sieve, mut kept) = (Sieve::new(&keys, 2 * self.shop.objectives.len()), Vec::new());
        for (count, index) in sieve.order().into_iter().enumerate() {
            if count % 256 == 255 {
                Halt::if_expired(self.clock)?;
            }
            kept.extend(sieve.keep(index).then_some(labels[index]));
        }
        kept.shrink_to_fit();
        Ok(kept)
    }

    fn retrace(&self, mut last: usize, mut label: Label) -> Candidate {
        let jobs = self.shop.jobs;
        let mut candidate = Candidate { order: vec![0; jobs], speeds: vec![[0; 2]; jobs] };
        let mut done = (1 << jobs) - 1;
        for position in (0..jobs).rev() {
            (candidate.order[position], candidate.speeds[last]) = (last as u16, label.speeds);
            if position > 0 {
                (done, last) = (done ^ 1 << last, label.previous.into());
                label = self.states[done * jobs + last][label.parent as usize];
            }
        }
        candidate
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Budget;
    use crate::flow_shop::{Generator, Objective};

    #[test]
    fn the_memory_for_filtering_counts_toward_the_limit() {
        // Two jobs at ten speeds store at most 20,200 labels, and filter 10,000 at once.
        let shop = Compact::new(&Generator::new(2).speeds(10).generate(1).unwrap(), &Objective::ALL);
        let clock = Clock::start("flow-shop", "exact", Budget::iterations(100));
        let Ok(zones) = Zones::new(&shop, &Archive::new(4), &clock) else { panic!("no limit was reached") };
        let within =
            |most| Labelling { most, ..Labelling::new(&shop, &zones, &clock) }.complete(&mut Archive::new(4));
        assert!(matches!(within(25_000), Err(Halt::Memory)));
        assert!(within(100_000).is_ok());
    }
}
