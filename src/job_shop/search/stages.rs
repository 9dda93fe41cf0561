//! The search from its first plans to its last.

use super::first_plans::{add_first_plans, swept};
use super::head_start::give_a_head_start;
use super::pool::Pool;
use super::rounds::Rounds;
use super::scales::Scales;
use super::schedule::Rules;
use super::tuning::*;
use super::{styles, tabu};
use crate::job_shop::bound::{self, Bound};
use crate::job_shop::conclude::conclude;
use crate::job_shop::retime::best_timing;
use crate::job_shop::shop::Shop;
use crate::job_shop::timetable::Timetable;
use crate::job_shop::{Objective, Plan, explain, milp};
use crate::milp::Limits;
use crate::search::Clock;
use crate::{Error, Outcome, Result, Status, StopReason};

/// The starts may break any rule. One that is valid is never better than the result.
pub(in crate::job_shop) fn search(
    shop: &Shop,
    starts: Vec<Timetable>,
    target: Option<f64>,
    clock: &Clock,
) -> Result<Outcome<Plan>> {
    let bound = Bound::of(shop);
    shop.check_possible(bound.makespan, clock)?;
    let rules = Rules::new(shop);
    let scales = Scales::new(&rules, &bound);
    let mut pool = Pool::new(&rules, &scales, clock, bound.objective, target);
    for timetable in starts {
        pool.add(timetable.clone())?;
        pool.add(swept(&rules, &scales, timetable))?;
    }
    add_first_plans(&rules, &scales, &bound, &mut pool, clock)?;

    let mut stages = Stages {
        shop,
        rounds: Rounds::new(&rules, &scales, bound.makespan, clock),
        pool,
        clock,
        share_left: 1.0,
        caveat: None,
    };
    let stop_reason = if shop.objective == Objective::Makespan && tabu::suits(&rules) {
        stages.by_tabu_search()?
    } else {
        give_a_head_start(&rules, &scales, &mut stages.rounds, &mut stages.pool, clock)?;
        stages.by_annealing(&bound)?
    };
    let pool = stages.pool;
    match pool.best_valid() {
        Some(best) => Ok(conclude(shop, clock, &best.timetable, Some(pool.lower_bound), stop_reason)?
            .with_caveat(stages.caveat)),
        None => Err(clock.unknown(stop_reason, explain::why_no_plan(shop, &pool.best().timetable))),
    }
}

/// A plan for another objective, if one is found. Its values would mislead the progress report.
pub(in crate::job_shop) fn search_aside(
    shop: &Shop,
    objective: Objective,
    target: Option<f64>,
    stage: Clock,
) -> Result<Option<Timetable>> {
    search_for_a_start(&shop.under(objective)?, Vec::new(), target, stage)
}

pub(super) fn search_for_a_start(
    shop: &Shop,
    starts: Vec<Timetable>,
    target: Option<f64>,
    stage: Clock,
) -> Result<Option<Timetable>> {
    match search(shop, starts, target, &stage.unobserved()) {
        Ok(outcome) => Timetable::of(shop, &outcome.plan).map(Some),
        Err(Error::NoPlan(no_plan)) if no_plan.status == Status::Unknown => Ok(None),
        Err(error) => Err(error),
    }
}

struct Stages<'a> {
    shop: &'a Shop<'a>,
    rounds: Rounds<'a>,
    pool: Pool<'a>,
    clock: &'a Clock,
    /// The share of the iterations that no stage has had.
    share_left: f64,
    /// Why the sequence model was not trusted to raise the bound.
    caveat: Option<String>,
}

impl Stages<'_> {
    fn by_tabu_search(&mut self) -> Result<StopReason> {
        if self.is_small() {
            self.rounds.breed(&mut self.pool, self.clock, TABU_MOVES_BEFORE_PROOF)?;
            self.prove()?;
        }
        self.rounds.breed(&mut self.pool, self.clock, u64::MAX)
    }

    fn by_annealing(&mut self, bound: &Bound) -> Result<StopReason> {
        let most_moves = if self.is_small() { MOVES_BEFORE_PROOF } else { u64::MAX };
        let stage = self.stage(WARM_UP_SHARE);
        self.rounds.warm_up(&mut self.pool, &stage, most_moves)?;
        if self.is_small() {
            self.prove()?;
        }
        if let Some(best) = self.pool.to_improve() {
            let raised =
                bound::raised(self.shop, bound, best.objective, &self.clock.share(BOUND_SHARE, BOUND_SHARE));
            self.pool.raise_bound(raised);
        }
        let stage = self.stage(1.0 - POLISH_SHARE);
        self.rounds.anneal(&mut self.pool, &stage)?;
        let retimed = self.can_retime();
        let stage = self.stage(if retimed { 1.0 - RETIMING_SHARE } else { 1.0 });
        let best = self.pool.best().timetable.clone();
        let stop_reason = self.rounds.refine(&mut self.pool, &best, styles::POLISHING, &stage)?;
        if retimed {
            self.retime()?;
        }
        Ok(stop_reason)
    }

    /// A clock with this share of what is left.
    fn stage(&mut self, share: f64) -> Clock {
        let stage = self.clock.share(share * self.share_left, share);
        self.share_left *= 1.0 - share;
        stage
    }

    fn is_small(&self) -> bool {
        self.shop.ops.len() <= PROVABLE_OPERATIONS && self.models_apply()
    }

    fn can_retime(&self) -> bool {
        self.shop.objective == Objective::Energy
            && self.shop.ops.len() <= RETIMED_OPERATIONS
            && self.models_apply()
    }

    fn models_apply(&self) -> bool {
        self.shop.refuse_tariffs_and_limits("search").is_ok()
    }

    /// Lets the sequence model raise the bound, or find what the search has missed.
    fn prove(&mut self) -> Result<()> {
        if self.pool.is_good_enough()
            || self.clock.budget.iterations.is_some_and(|moves| moves < self.moves_worth_a_proof())
        {
            return Ok(());
        }
        let best = self.pool.best_valid().map(|best| &best.timetable);
        match milp::prove(self.shop, best, &self.clock.share(1.0, PROOF_SHARE), PROOF_SIMPLEX_ITERATIONS) {
            Ok(outcome) => {
                self.pool.raise_bound(outcome.lower_bound.unwrap_or(0.0));
                self.caveat = outcome.caveat;
                self.pool.add(Timetable::of(self.shop, &outcome.plan)?)
            }
            Err(Error::NoPlan(no_plan)) if no_plan.status == Status::Infeasible => {
                Err(Error::NoPlan(no_plan))
            }
            // The proof is an extra: the search goes on without it.
            Err(_) => Ok(()),
        }
    }

    fn moves_worth_a_proof(&self) -> u64 {
        if self.shop.objective == Objective::Makespan { TABU_MOVES_BEFORE_PROOF } else { MOVES_BEFORE_PROOF }
    }

    /// The best times for the best plan's machines and order. Like the proof, this is an extra.
    fn retime(&mut self) -> Result<()> {
        let limits = Limits { simplex_iterations: Some(RETIMING_SIMPLEX_ITERATIONS), ..Limits::default() };
        match self.pool.to_improve().map(|best| best_timing(self.shop, &best.timetable, self.clock, limits)) {
            Some(Ok((timetable, _))) => self.pool.add(timetable),
            _ => Ok(()),
        }
    }
}
