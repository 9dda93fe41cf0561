//! The search's rounds. In each, every thread works on its own part of the front, and the results are
//! merged in a fixed order, so a run with an iteration limit is repeatable.

use std::sync::Arc;

use rand::RngExt;
use rayon::prelude::*;

use super::aims::Aims;
use super::anneal::Annealer;
use super::assignment::{Assignment, lower_bound};
use super::relaxation::{LEVELS, Relaxation};
use super::slice::Slice;
use super::speeds::Beam;
use super::trace::trace;
use super::{Search, Searched, polish};
use crate::StopReason;

use crate::flow_shop::aim::Aim;
use crate::flow_shop::compact::{Archive, Candidate, Compact};
use crate::flow_shop::front::Floor;
use crate::search::pareto::Values;
use crate::search::{Clock, seeded};

const MOVES_PER_ITERATION: u64 = 100;
/// The time to verify and print one job of one plan, with room to spare.
const SECONDS_PER_ENTRY: f64 = 2.5e-6;

pub(super) struct Run<'a> {
    search: &'a Search,
    shop: &'a Compact,
    clock: &'a Clock,
    max_points: usize,
    assignments: Vec<Assignment>,
    lower_bounds: Vec<f64>,
    /// Orders to start from.
    orders: Vec<Vec<u16>>,
    archive: Archive,
}

impl<'a> Run<'a> {
    pub fn new(search: &'a Search, shop: &'a Compact, clock: &'a Clock) -> Self {
        let blends = if shop.jobs <= 200 { 8 } else { 4 };
        let assignments: Vec<Assignment> = (0..=blends)
            .into_par_iter()
            .map(|i| Assignment::solve(shop, f64::from(i) / f64::from(blends), clock))
            .collect();
        let mut orders: Vec<Vec<u16>> = assignments.iter().map(|solved| solved.order.clone()).collect();
        orders.push(johnson(shop));
        let mut archive = Archive::new(shop.objectives.len());
        for order in &orders {
            for rank in 0..shop.useful[0].len().max(shop.useful[1].len()) {
                let pair = shop.useful.each_ref().map(|useful| useful[rank.min(useful.len() - 1)]);
                let plain = Candidate { order: order.clone(), speeds: vec![pair; shop.jobs] };
                archive.offer(shop.values_of(&plain), || Arc::new(plain));
            }
        }
        let seconds = clock.budget.seconds.filter(|_| clock.budget.iterations.is_none());
        let entries = seconds.map_or(1e5, |seconds| ((0.15 * seconds + 0.05) / SECONDS_PER_ENTRY).min(1e5));
        Run {
            search,
            shop,
            clock,
            max_points: search.max_points.unwrap_or((entries as usize / shop.jobs).min(1000)),
            lower_bounds: shop.objectives.iter().map(|of| lower_bound(shop, of, &assignments)).collect(),
            assignments,
            orders,
            archive,
        }
    }

    pub fn finish(mut self) -> Searched {
        let aim = self.aims().of_task(0);
        let rough = self.traced(self.best_orders(&aim)[0], &aim);
        self.archive.merge(rough.into_entries());
        let (started, width) = (self.clock.seconds(), (10_000 / self.shop.jobs).min(96));
        self.give_speeds(1, width);
        // The last pass has two orders and beams twice as wide.
        let last_pass = 5.0 * (self.clock.seconds() - started) + 5e-5 * self.shop.jobs as f64;
        let one_plan = self.shop.lone_objective || self.search.focus.is_some();
        let entries = self.max_points.min(5000) * self.shop.jobs / if one_plan { 5 } else { 1 };
        let seconds = self.clock.seconds_left().map(|left| {
            left - last_pass.min(0.3 * left) - (SECONDS_PER_ENTRY * entries as f64).min(0.3 * left)
        });
        let stop_reason = self.rounds(seconds);
        self.refine_pick();
        self.give_speeds(2, 2 * width);
        let floors = self.floors();
        self.thin(self.max_points);
        if self.shop.lone_objective {
            let best = self.archive.entries()[0].clone();
            self.archive = Archive::new(2);
            self.archive.merge([best]);
        }
        Searched { archive: self.archive, lower_bounds: self.lower_bounds, floors, stop_reason }
    }

    fn rounds(&mut self, seconds: Option<f64>) -> StopReason {
        let (clock, threads) = (self.clock, self.clock.budget.threads as u64);
        let moves =
            clock.budget.iterations.map(|count| count.saturating_mul(MOVES_PER_ITERATION).div_ceil(threads));
        let end = seconds.map(|seconds| clock.seconds() + seconds);
        // Beyond this length, several short runs do better than one long one.
        let longest = 2000 + 30 * (self.shop.jobs as u64).pow(3);
        let (mut done, mut round) = (0, 0);
        loop {
            let time_left = end.map(|end| end - clock.seconds());
            if self.meets_bounds() {
                return StopReason::Finished;
            } else if moves.is_some_and(|moves| done >= moves) {
                return StopReason::IterationLimit;
            } else if clock.expired().is_some() || time_left.is_some_and(|left| left <= 0.0) {
                return clock.expired().unwrap_or(StopReason::TimeLimit);
            }
            let share = if round == 0 { 0.25 } else { 0.04 };
            let allowed = |moves: u64| (((moves as f64 * share) as u64).max(1000)).min(moves - done);
            let slice = Slice {
                clock,
                moves: moves.map_or(longest, allowed).min(longest),
                seconds: seconds
                    .zip(time_left)
                    .filter(|_| moves.is_none())
                    .map(|(all, left)| left.min(all * share)),
            };
            let tasks = round * threads..(round + 1) * threads;
            let results: Vec<_> =
                tasks.into_par_iter().map(|task| self.task(task, round == 0, slice)).collect();
            let before = self.archive.entries()[0].0[0];
            for (order, found) in results {
                self.remember(order);
                self.archive.merge(found);
            }
            self.thin(
                self.max_points.saturating_mul(if self.shop.objectives.len() == 2 { 3 } else { 1 }).max(500),
            );
            if round == 0 || self.archive.entries()[0].0[0] < before {
                clock.report(self.archive.entries()[0].0[0], Some(self.lower_bounds[0]));
            }
            (done, round) = (done + slice.moves, round + 1);
        }
    }

    /// Anneals one order, gives it speeds and polishes. Returns the order and the new plans.
    fn task(&self, task: u64, first: bool, slice: Slice<'_>) -> (Vec<u16>, Vec<(Values, Arc<Candidate>)>) {
        let (shop, mut rng) = (self.shop, seeded(self.clock.budget.seed, task));
        let aim = self.aims().of_task(task);
        let polishing = (10.0 / shop.jobs as f64).powi(2).clamp(0.02, 0.7);

        // In a small shop, whole speeds can favour an order that the relaxation ranks lower. A run that is cut
        // short, and so stays warm, samples those.
        let sampling = shop.jobs <= 12 && !first && rng.random();
        let heat = if first { 0.7 } else { rng.random_range(0.2..0.6) * if sampling { 4.0 } else { 1.0 } };
        let annealer = Annealer { shop, assignments: &self.assignments, prices: aim.prices, heat };
        let annealing = if sampling { Slice { moves: 1, ..slice } } else { slice.part(1.0 - polishing) };
        let order = annealer.run(self.best_orders(&aim)[0], annealing, &mut rng);

        let (mut archive, width) = (self.archive.clone(), (20_000 / shop.jobs).min(512));
        archive.merge(self.traced(&order, &aim).into_entries());
        self.beam(&order, width).offer(&aim, &mut archive);
        let near: Vec<_> =
            archive.entries().iter().filter(|entry| aim.stretch.contains(&entry.0[0])).collect();
        if !near.is_empty() {
            let known = Arc::clone(&near[rng.random_range(0..near.len())].1);
            let around = (shop.jobs > 30).then_some(&*known);
            Beam { around, ..self.beam(&known.order, width) }.offer(&aim, &mut archive);
        }
        polish::polish(shop, &aim, slice.part(polishing), &mut rng, &mut archive);
        // A plan that the shared archive holds too is not new.
        (order, archive.into_entries().into_iter().filter(|entry| Arc::strong_count(&entry.1) == 1).collect())
    }

    fn aims(&self) -> Aims<'_> {
        Aims { search: self.search, shop: self.shop, archive: &self.archive }
    }

    /// The rough front of one order. In a small shop a beam reaches as far by itself.
    fn traced(&self, order: &[u16], aim: &Aim) -> Archive {
        if self.shop.objectives.len() > 2 || self.shop.lone_objective || self.shop.jobs <= 15 {
            return Archive::new(2);
        }
        trace(&self.beam(order, 8), &self.archive, &aim.stretch, self.max_points.clamp(100, 400))
    }

    /// Chooses speeds for the best `orders` orders of each part of the front.
    fn give_speeds(&mut self, orders: usize, width: usize) {
        let found: Vec<Archive> = (self.aims().all().par_iter())
            .map(|aim| {
                let mut found = Archive::new(self.shop.objectives.len());
                for order in self.best_orders(aim).into_iter().take(orders) {
                    self.beam(order, width).offer(aim, &mut found);
                }
                found
            })
            .collect();
        found.into_iter().for_each(|found| self.archive.merge(found.into_entries()));
    }

    /// Chooses the speeds anew around the plan that the focus picks.
    fn refine_pick(&mut self) {
        if let Some((index, aim)) = self.aims().picked().zip(self.aims().focused(0.02)) {
            let picked = Arc::clone(&self.archive.entries()[index].1);
            let mut found = Archive::new(self.shop.objectives.len());
            Beam { around: Some(&picked), ..self.beam(&picked.order, 512) }.offer(&aim, &mut found);
            self.archive.merge(found.into_entries());
        }
    }

    /// The beam is narrowed so that many speeds do not take much longer than a few.
    fn beam<'b>(&'b self, order: &'b [u16], width: usize) -> Beam<'b> {
        let width = (width * 4 / self.shop.useful[0].len().max(4)).max(3);
        Beam { shop: self.shop, clock: self.clock, order, width, around: None }
    }

    fn best_orders(&self, aim: &Aim) -> Vec<&[u16]> {
        let relaxation = Relaxation::<LEVELS>::new(self.shop, &aim.prices);
        let mut costed: Vec<_> =
            self.orders.iter().map(|order| (relaxation.cost(self.shop, order), order.as_slice())).collect();
        costed.sort_by(|a, b| a.0.total_cmp(&b.0));
        costed.into_iter().map(|entry| entry.1).collect()
    }

    fn remember(&mut self, order: Vec<u16>) {
        if self.orders.len() >= 100 {
            let aims = self.aims().all();
            let best = aims.iter().flat_map(|aim| self.best_orders(aim).into_iter().take(3));
            self.orders = best.map(<[u16]>::to_vec).collect();
            self.orders.sort();
            self.orders.dedup();
        }
        if !self.orders.contains(&order) {
            self.orders.push(order);
        }
    }

    /// Thins the archive, but keeps the plan that the focus picks.
    fn thin(&mut self, limit: usize) {
        let picked = self.aims().picked().map(|index| self.archive.entries()[index].clone());
        self.archive.thin(limit - usize::from(picked.is_some() && limit > 0));
        self.archive.merge(picked);
    }

    /// Lower bounds that face each part of a front of two objectives.
    fn floors(&self) -> Vec<Floor> {
        let aims = if self.search.objectives.len() == 2 { self.aims().all() } else { Vec::new() };
        let floor = |aim: &Aim| Floor {
            weights: [aim.weights[0], aim.weights[1]],
            least: lower_bound(self.shop, &aim.prices, &self.assignments),
        };
        aims.iter().map(floor).collect()
    }

    /// Whether one plan is at the lower bound of every objective.
    fn meets_bounds(&self) -> bool {
        let best = self.archive.entries()[0].0;
        (0..self.search.objectives.len()).all(|k| self.lower_bounds[k] >= best[k] - 1e-10 * best[k].abs())
    }
}

/// Johnson's rule, which minimizes the makespan at one speed without setups.
fn johnson(shop: &Compact) -> Vec<u16> {
    let key = |job: u16| {
        let [first, second] = shop.times[usize::from(job)];
        if first < second { (false, first) } else { (true, -second) }
    };
    let mut order: Vec<u16> = (0..shop.jobs as u16).collect();
    order.sort_by(|&a, &b| key(a).0.cmp(&key(b).0).then(key(a).1.total_cmp(&key(b).1)));
    order
}
