//! One run of a model: its big-M, its size check, and M1's search over the number of event points.

use super::frame::{Frame, Model, Start};
use super::{Formulation, Milp, MilpRun, event, position, sequence};
use crate::job_shop::bound::{Bound, latest_makespan};
use crate::job_shop::conclude::conclude;
use crate::job_shop::dispatch::greedy;
use crate::job_shop::evaluate::verify;
use crate::job_shop::shop::Shop;
use crate::job_shop::timetable::Timetable;
use crate::milp::{Limits, Program, Solved};
use crate::report::number;
use crate::search::Clock;
use crate::{Error, Result, StopReason};

/// Beyond this, building takes over a second and HiGHS does not leave the root in hours.
const MAX_NONZEROS: usize = 6_000_000;

/// Up to this many event points, M1 can hope for a proof.
const FEW_EVENTS: usize = 13;
const SCOUTING_NODES: u64 = 300;

pub(super) struct Run<'a> {
    milp: &'a Milp,
    frame: Frame<'a>,
    clock: &'a Clock,
    bound: Bound,
    best: Option<Start>,
    /// The event points of a plan that is known to exist.
    known_events: Option<usize>,
}

impl<'a> Run<'a> {
    pub fn new(milp: &'a Milp, shop: &'a Shop<'a>, clock: &'a Clock) -> Result<Self> {
        shop.refuse_tariffs_and_limits(milp.formulation.method())?;
        if ![0, shop.machines.len()].contains(&milp.task_limits.len())
            || milp.task_limits.iter().any(|limits| limits.is_empty())
        {
            return Err(Error::Usage(format!(
                "give task limits for all {} machines, each with its minimum at most its maximum",
                shop.machines.len()
            )));
        }
        if milp.event_points.is_some_and(|events| !(1..=shop.ops.len()).contains(&events)) {
            return Err(Error::Usage(format!(
                "give 1 to {} event points; one per operation always suffices",
                shop.ops.len()
            )));
        }
        let frame = Frame {
            shop,
            latest: latest_makespan(shop, None),
            eligible: shop.eligible(),
            task_limits: &milp.task_limits,
        };
        let mut run = Run { milp, frame, clock, bound: Bound::of(shop), best: None, known_events: None };
        run.check_size(milp.event_points.unwrap_or(event::fewest_events(&run.frame)))?;
        shop.check_possible(run.bound.makespan, clock)?;
        // A greedy plan only narrows the time windows. It is no incumbent, so the models stand on their own.
        let greedy = greedy(shop, &run.bound.machine_prices)
            .filter_map(|timetable| Some((verify(shop, &timetable).ok()?.breakdown.total(), timetable)));
        if let Some((objective, timetable)) =
            greedy.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|_| milp.task_limits.is_empty())
        {
            run.known_events = Some(events_needed(shop, &timetable));
            if milp.event_points.is_none_or(|events| Some(events) >= run.known_events) {
                run.narrow(objective);
            }
        }
        if let Some(plan) = &milp.warm_start {
            let timetable = Timetable::of(shop, plan)?;
            let tasks = timetable.sequences(shop);
            if milp.task_limits.iter().zip(&tasks).any(|(limits, tasks)| !limits.contains(&tasks.len())) {
                return Err(Error::Usage(
                    "the warm start breaks the task limits; leave one of them out".into(),
                ));
            }
            run.known_events = Some(events_needed(shop, &timetable));
            run.offer(timetable)?;
        }
        Ok(run)
    }

    pub fn whole_model(&self) -> Result<Program> {
        let events = self.milp.event_points.unwrap_or(event::sufficient_events(&self.frame));
        self.check_size(events)?;
        Ok(self.build(events).program)
    }

    pub fn solve(mut self) -> Result<MilpRun> {
        let (shop, clock) = (self.frame.shop, self.clock);
        let limits = Limits {
            nodes: clock.budget.iterations,
            simplex_iterations: self.milp.simplex_iterations,
            lean: true,
        };
        let has_events = self.milp.formulation == Formulation::Event;

        let fewest = event::fewest_events(&self.frame);
        // Far too few event points make a packing problem that is harder than the shop.
        let roomy = self.known_events.map_or(fewest, |known| fewest.max(known.saturating_sub(1)));
        let mut events = self.milp.event_points.unwrap_or(roomy);
        self.check_size(events)?;
        loop {
            // The incumbent must fit, or HiGHS could not start from it.
            if let Some(best) = self.best.as_ref().filter(|_| self.milp.event_points.is_none()) {
                events = events.max(events_needed(shop, &best.timetable));
            }
            let (model, before) = (self.build(events), self.objective());
            let suffices = !has_events || events >= event::sufficient_events(&self.frame);
            let relaxed = model.program.relaxed().solve(clock, limits)?;
            let relaxation = relaxed.lower_bound;
            // Close to a number that suffices, a model only has to find a plan that narrows the windows.
            let scouting = !suffices
                && self.milp.event_points.is_none()
                && event::sufficient_events(&self.frame) <= FEW_EVENTS;
            let limits = if scouting {
                Limits { nodes: Some(limits.nodes.unwrap_or(u64::MAX).min(SCOUTING_NODES)), ..limits }
            } else {
                limits
            };
            // A relaxation that the limits cut short would stall the root as well.
            let solved = if relaxation.is_some() {
                model.program.solve(clock, limits)?
            } else {
                Solved { point: None, ..relaxed }
            };
            if let Some(point) = &solved.point {
                self.offer(model.timetable(shop, point)).map_err(Error::internal)?;
            }
            let enough = event::sufficient_events(&self.frame);
            let next = if (scouting || before.is_some()) && before == self.objective() {
                enough
            } else {
                enough.min(events + 1)
            };
            let open = self.objective().is_none_or(|best| best > self.bound.objective * (1.0 + 1e-9));
            let settled = solved.stop_reason == StopReason::Proved;
            let unfinished = if settled {
                events < enough
            } else {
                scouting && clock.expired().is_none() && self.milp.simplex_iterations.is_none()
            };
            let goes_on = has_events && self.milp.event_points.is_none() && open && unfinished;
            if goes_on && self.check_size(next).is_ok() {
                events = next;
                continue;
            }
            let general = self.milp.task_limits.is_empty() && (suffices || events >= enough);
            let outcome = match self.conclude(&solved, general) {
                Err(Error::NoPlan(no_plan)) => Err(*no_plan),
                other => Ok(other?),
            };
            return Ok(MilpRun {
                size: model.program.size(),
                relaxation,
                event_points: has_events.then_some(events),
                model_bound: solved.lower_bound,
                outcome,
            });
        }
    }

    /// `general` says that the model holds an optimal plan of the shop, if the shop has one.
    fn conclude(&self, solved: &Solved, general: bool) -> Result<crate::Outcome<crate::job_shop::Plan>> {
        let (shop, clock) = (self.frame.shop, self.clock);
        let proved = solved.stop_reason == StopReason::Proved;
        let stop_reason = if proved { StopReason::Finished } else { solved.stop_reason };
        match &self.best {
            Some(best) => {
                let bound = solved
                    .lower_bound
                    .filter(|_| general)
                    .map_or(self.bound.objective, |bound| bound.max(self.bound.objective));
                // HiGHS's tolerances let its optimum undercut the true one by a little.
                let met = proved
                    && general
                    && approx::relative_eq!(bound, best.objective, epsilon = 1e-6, max_relative = 1e-6);
                conclude(
                    shop,
                    clock,
                    &best.timetable,
                    Some(if met { best.objective } else { bound }),
                    stop_reason,
                )
            }
            None if proved && general => {
                Err(clock.infeasible(format!("no plan ends by the horizon of {}", number(shop.horizon))))
            }
            None if proved => Err(clock.unknown(
                stop_reason,
                "the model has no plan with these event points and task limits; allow more",
            )),
            None => Err(clock.unknown(
                stop_reason,
                "the budget ended before the first plan; raise it, give a warm start, or use method `search`",
            )),
        }
    }

    fn objective(&self) -> Option<f64> {
        self.best.as_ref().map(|best| best.objective)
    }

    fn offer(&mut self, timetable: Timetable) -> Result<()> {
        let verified = verify(self.frame.shop, &timetable)?;
        let objective = verified.breakdown.total();
        if self.objective().is_none_or(|best| objective < best * (1.0 - 1e-9)) {
            self.clock.report(objective, Some(self.bound.objective));
            self.narrow(objective);
            self.best = Some(Start::new(timetable, objective, &verified.gaps));
        }
        Ok(())
    }

    fn narrow(&mut self, objective: f64) {
        self.frame.latest = self
            .frame
            .latest
            .min(latest_makespan(self.frame.shop, Some(objective - self.frame.shop.least_processing())));
    }

    fn build(&self, events: usize) -> Model {
        match self.milp.formulation {
            Formulation::Event => event::build(&self.frame, events, self.milp.delta_n, self.best.as_ref()),
            Formulation::Sequence => sequence::build(&self.frame, self.best.as_ref()),
            Formulation::Position => position::build(&self.frame, self.best.as_ref()),
        }
    }

    fn check_size(&self, events: usize) -> Result<()> {
        let nonzeros = match self.milp.formulation {
            Formulation::Event => event::nonzeros(&self.frame, events, self.milp.delta_n),
            Formulation::Sequence => sequence::nonzeros(&self.frame),
            Formulation::Position => position::nonzeros(&self.frame),
        };
        if nonzeros <= MAX_NONZEROS {
            return Ok(());
        }
        let (method, millions) = (self.milp.formulation.method(), nonzeros / 1_000_000);
        Err(Error::Usage(format!(
            "the model is too large: `{method}` would need about {millions} million coefficients, and builds at most {}; use method `search` or `hybrid`",
            MAX_NONZEROS / 1_000_000
        )))
    }
}

fn events_needed(shop: &Shop, timetable: &Timetable) -> usize {
    event::events_of(shop, timetable).into_iter().max().unwrap_or(0) + 1
}

/// For the search on a small shop: M2, started from `best` if there is one.
pub(in crate::job_shop) fn prove(
    shop: &Shop,
    best: Option<&Timetable>,
    clock: &Clock,
    simplex_iterations: u64,
) -> Result<crate::Outcome<crate::job_shop::Plan>> {
    let warm_start = best.map(|best| best.to_plan(shop));
    let milp =
        Milp { warm_start, simplex_iterations: Some(simplex_iterations), ..Milp::new(Formulation::Sequence) };
    let mut clock = clock.clone();
    (clock.budget.iterations, clock.budget.observer) = (None, None);
    Ok(Run::new(&milp, shop, &clock)?.solve()?.outcome?)
}
