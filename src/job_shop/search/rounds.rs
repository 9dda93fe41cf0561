//! Rounds of one stint per thread. Threads meet only between rounds, so a run is repeatable.

use std::sync::atomic::AtomicBool;

use rand::RngExt;

use super::pool::Pool;
use super::stint::{Cooling, Stint};
use super::tabu::{self, crossover, random_timetable};
use crate::job_shop::shop::Shop;
use crate::job_shop::timetable::Timetable;
use crate::search::{Clock, Rng, seeded, side_by_side};
use crate::{Result, StopReason};

/// Each run is this much longer than the last, so good plans come early and most time goes to long runs.
const GROWTH: u64 = 4;

pub(super) trait Anneal {
    /// From hot enough to forget a plan to cold enough to keep one.
    fn heat(&self) -> Cooling;

    /// The best timetable on the way.
    fn anneal(&mut self, start: &Timetable, cooling: Cooling, stint: Stint, rng: &mut Rng) -> Timetable;
}

pub(super) struct Rounds<'a> {
    shop: &'a Shop<'a>,
    clock: &'a Clock,
    rngs: Vec<Rng>,
    /// Moves per thread so far.
    done: u64,
    round: usize,
}

impl<'a> Rounds<'a> {
    pub fn new(shop: &'a Shop<'a>, clock: &'a Clock) -> Self {
        let rngs = (0..clock.budget.threads as u64).map(|thread| seeded(clock.budget.seed, thread)).collect();
        Rounds { shop, clock, rngs, done: 0, round: 0 }
    }

    /// Anneals in ever longer runs, up to the length beyond which restarts pay better. It returns
    /// [`StopReason::Finished`] after `until` moves.
    pub fn anneal<A: Anneal>(
        &mut self,
        pool: &mut Pool,
        new: impl Fn() -> A + Sync,
        until: u64,
    ) -> Result<StopReason> {
        let ops = self.shop.ops.len() as u64;
        let longest = (1000 * ops * ops).max(20_000);
        let (mut moves, mut moves_per_second) =
            ((200 * ops).min(1 + 20_000_000 / ops).max(self.done).min(longest), f64::INFINITY);
        loop {
            if let Some(stop_reason) = self.stop_reason(pool, until) {
                return Ok(stop_reason);
            }
            // A run that would leave too little for a longer one takes all that is left, unless a proof is to follow.
            let by_time = || self.clock.seconds_left().map_or(f64::INFINITY, |left| left * moves_per_second);
            let left = self.clock.budget.iterations.map_or_else(by_time, |limit| (limit - self.done) as f64);
            let next = if moves < longest { GROWTH as f64 } else { 1.5 };
            let last = left < moves as f64 * if until == u64::MAX { next } else { 1.0 };
            let (sweeps, round) = (if last { left } else { moves as f64 } / ops as f64, self.round);
            let stint_moves =
                if last { self.clock.budget.iterations.map_or(u64::MAX, |_| left as u64) } else { moves };
            let started = self.clock.seconds();
            self.round(pool, stint_moves, |thread, pool, stint, rng| {
                let mut annealer = new();
                // Every other run starts afresh. Alone on the last run, a thread has no second chance.
                let restart = (round + thread) % 2 == 0 || (last && thread == 0);
                let among = if moves < longest || last { 1 } else { pool.members.len() };
                let start =
                    &pool.members[rng.random_range(0..among).min(rng.random_range(0..among))].timetable;
                // A short run could not recover from the full heat.
                let (full, share) =
                    (annealer.heat(), (sweeps / 500.0).min(1.0) * if restart { 1.0 } else { 0.35 });
                let cooling = Cooling { from: (share * full.from).max(2.0 * full.to), ..full };
                annealer.anneal(start, cooling, stint, rng)
            })?;
            moves_per_second = moves as f64 / (self.clock.seconds() - started);
            moves = (moves * GROWTH).min(longest);
        }
    }

    /// A memetic search: each stint improves a child of two plans of the pool by tabu search.
    pub fn breed(&mut self, pool: &mut Pool, until: u64) -> Result<StopReason> {
        let (shop, ops) = (self.shop, self.shop.ops.len() as u64);
        // A large shop needs all its time for one plan.
        pool.capacity = (3000 / ops).clamp(1, 30) as usize;
        let (threads, first_round) = (self.rngs.len(), self.round);
        loop {
            if let Some(stop_reason) = self.stop_reason(pool, until) {
                return Ok(stop_reason);
            }
            let moves =
                (25 * ops).min(self.clock.budget.iterations.map_or(u64::MAX, |limit| limit - self.done));
            let born = (self.round - first_round) * threads;
            self.round(pool, moves, |thread, pool, stint, rng| {
                let (members, child) = (&pool.members, born + thread);
                let start = if child < threads || pool.capacity < 4 {
                    members[child % members.len()].timetable.clone()
                } else if child < pool.capacity || members.len() < 2 {
                    random_timetable(shop, rng)
                } else {
                    let parents = rand::seq::index::sample(rng, members.len(), 2);
                    crossover(
                        shop,
                        &members[parents.index(0)].timetable,
                        &members[parents.index(1)].timetable,
                        rng,
                    )
                };
                tabu::improve(shop, &start, stint, rng)
            })?;
        }
    }

    fn stop_reason(&self, pool: &Pool, until: u64) -> Option<StopReason> {
        let out_of_time = (self.clock.budget.iterations.is_none()
            && self.deadline().is_some_and(|end| self.clock.seconds() >= end))
        .then_some(StopReason::TimeLimit);
        let reached = pool.is_good_enough().then_some(StopReason::Finished);
        reached
            .or(self.clock.stop_after(self.done))
            .or(out_of_time)
            .or((self.done >= until).then_some(StopReason::Finished))
    }

    /// Leaves the time to cost, verify and print the last plans.
    fn deadline(&self) -> Option<f64> {
        self.clock.budget.seconds.map(|limit| limit - 5e-6 * self.shop.ops.len() as f64)
    }

    fn round(
        &mut self,
        pool: &mut Pool,
        moves: u64,
        work: impl Fn(usize, &Pool, Stint, &mut Rng) -> Timetable + Sync,
    ) -> Result<()> {
        let span = self
            .deadline()
            .filter(|_| self.clock.budget.iterations.is_none())
            .map(|end| (self.clock.seconds(), end));
        let stint =
            Stint { clock: self.clock, moves, span, target: pool.target(), solved: &AtomicBool::new(false) };
        let found = side_by_side(self.rngs.iter_mut().enumerate(), |(thread, rng)| {
            // The generators are neighbours in memory, where threads would fight over their cache line.
            let mut own = rng.clone();
            let found = work(thread, pool, stint, &mut own);
            *rng = own;
            found
        })?;
        (self.done, self.round) = (self.done.saturating_add(moves), self.round + 1);
        found.into_iter().try_for_each(|timetable| pool.add(timetable))
    }
}
