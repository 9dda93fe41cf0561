//! A series of solves of one model within one budget.

use super::model::Model;
use super::{Formulation, MAX_JOBS};
use crate::flow_shop::compact::Candidate;
use crate::flow_shop::evaluate::Evaluator;
use crate::flow_shop::{FlowShop, Objective, Point};
use crate::input::Described;
use crate::milp::{self, Expr, Limits};
use crate::search::Clock;
use crate::search::pareto::{ParetoSet, Values};
use crate::{Budget, Error, Instance, Result, StopReason};

pub(super) struct Session<'a> {
    pub shop: &'a FlowShop,
    pub model: Model<'a>,
    pub clock: Clock,
    corrected: bool,
}

/// The end of one lexicographic minimization.
pub(super) struct Answer {
    pub point: Option<milp::Point>,
    /// Of the first objective, and only from the corrected model.
    pub lower_bound: Option<f64>,
    /// [`StopReason::Proved`] only if every stage was.
    pub stop_reason: StopReason,
}

impl<'a> Session<'a> {
    pub fn start(shop: &'a FlowShop, formulation: Formulation, budget: Budget) -> Result<Self> {
        let clock = Clock::start(FlowShop::MODEL, "milp", budget);
        shop.validate()?;
        if shop.jobs.len() > MAX_JOBS {
            let jobs = shop.jobs.len();
            return Err(Error::Usage(format!(
                "`milp` takes at most {MAX_JOBS} jobs, and the shop has {jobs}; use `search`"
            )));
        }
        Ok(Session {
            shop,
            model: Model::new(shop, formulation),
            clock,
            corrected: formulation == Formulation::Corrected,
        })
    }

    /// Minimizes each goal in turn, holding the earlier ones at their optima and each objective at its cap.
    pub fn minimize(&self, goals: &[Expr], caps: &[(Objective, f64)]) -> Result<Answer> {
        let mut program = self.model.program.clone();
        for &(objective, cap) in caps {
            program.require("cap", self.model.objective(objective).at_most(cap));
        }
        let mut answer = Answer { point: None, lower_bound: None, stop_reason: StopReason::Proved };
        let mut start: Candidate = self.model.plain_plan();
        for (stage, goal) in goals.iter().enumerate() {
            program.minimize(goal.clone());
            program.start_from(self.model.encode(&start));
            let solved = program
                .solve(&self.clock, Limits { nodes: self.clock.budget.iterations, ..Limits::default() })?;
            answer.stop_reason = solved.stop_reason;
            if stage == 0 {
                answer.lower_bound = solved.lower_bound.filter(|_| self.corrected);
            }
            let Some(point) = solved.point else { break };
            if stage == 0 && caps.is_empty() {
                self.clock.report(point.objective, answer.lower_bound);
            }
            program
                .require("held", goal.clone().at_most(point.objective + 2e-7 * point.objective.abs() + 1e-9));
            (start, answer.point) = (self.model.decode(&point), Some(point));
            if solved.stop_reason != StopReason::Proved {
                break;
            }
        }
        Ok(answer)
    }

    pub fn goals(&self, objectives: &[Objective]) -> Vec<Expr> {
        objectives.iter().map(|&objective| self.model.objective(objective)).collect()
    }

    /// A solution's order and speeds, timed by the evaluator.
    pub fn verified(&self, point: &milp::Point) -> Result<Point> {
        Evaluator::new(self.shop).point(self.model.decode(point).plan(self.shop))
    }

    /// A proof about the printed model is none about the shop.
    pub fn credited(&self, stop_reason: StopReason) -> StopReason {
        if stop_reason == StopReason::Proved && !self.corrected { StopReason::Finished } else { stop_reason }
    }

    pub fn nothing_found(&self, stop_reason: StopReason) -> Error {
        match self.credited(stop_reason) {
            StopReason::Proved => self.clock.infeasible("no plan meets the limit; raise it"),
            StopReason::Finished => {
                self.clock.unknown(StopReason::Finished, "this formulation has no solution")
            }
            reason => {
                self.clock.unknown(reason, "HiGHS found no plan within the budget; raise it, or use `search`")
            }
        }
    }

    /// The ε-constraint method. Each box below a corner is searched for its least first objective, and each
    /// new point splits the boxes that hold it. With two objectives only one box is ever open.
    pub fn sweep(
        &self,
        objectives: &[Objective],
        step: f64,
    ) -> Result<(Vec<Point>, Option<f64>, StopReason)> {
        let (goals, count) = (self.goals(objectives), objectives.len());
        let mut boxes: Vec<Values> = vec![[f64::INFINITY; 4]];
        let (mut points, mut bound, mut stop_reason) = (Vec::new(), None, StopReason::Proved);
        let mut margin = step;
        while let Some(corner) = boxes.pop() {
            let below = |k: usize| corner[k] - margin * corner[k].abs().max(1.0);
            let caps: Vec<_> =
                (0..count).filter(|&k| corner[k].is_finite()).map(|k| (objectives[k], below(k))).collect();
            let answer = self.minimize(&goals, &caps)?;
            bound = if points.is_empty() { answer.lower_bound } else { bound };
            if answer.stop_reason != StopReason::Proved {
                stop_reason = answer.stop_reason;
            }
            if let Some(solution) = answer.point {
                let point = self.verified(&solution)?;
                let values: Values = match self.corrected {
                    true => point.values(objectives),
                    false => {
                        std::array::from_fn(|k| goals.get(k).map_or(0.0, |goal| solution.value(goal.clone())))
                    }
                };
                points.push(point);
                boxes.push(corner);
                if (0..count).all(|k| values[k] < corner[k]) {
                    (boxes, margin) = (split(boxes, &values, count), step);
                } else {
                    // HiGHS's tolerances let a known point through, so a nearer one could be missed.
                    (margin, stop_reason) = (10.0 * margin, StopReason::Finished);
                }
            }
            if let Some(reason) = self.clock.expired().filter(|_| !boxes.is_empty()) {
                return Ok((points, bound, reason));
            }
        }
        Ok((points, bound, stop_reason))
    }
}

/// Replaces each box that holds `point` by its parts that the point does not dominate. The last box was
/// searched for its least first objective, so its part to the left is empty.
fn split(boxes: Vec<Values>, point: &Values, count: usize) -> Vec<Values> {
    let mut largest = ParetoSet::new(count);
    let mut add = |corner: Values| largest.offer(corner.map(|x| -x.min(1e300)), || corner);
    for (index, corner) in boxes.iter().enumerate() {
        if (0..count).all(|k| point[k] < corner[k]) {
            for k in usize::from(index + 1 == boxes.len())..count {
                add(std::array::from_fn(|i| if i == k { point[i] } else { corner[i] }));
            }
        } else {
            add(*corner);
        }
    }
    largest.into_entries().into_iter().map(|entry| entry.1).collect()
}
