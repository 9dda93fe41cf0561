//! A heuristic front for shops of any size.

mod aims;
mod anneal;
mod assignment;
mod polish;
mod relaxation;
mod run;
mod slice;
mod speeds;
mod trace;

use super::compact::{Archive, Compact, verified};
use super::front::{Findings, Floor};
use super::{FlowShop, Front, Objective, Pick};
use crate::input::Described;
use crate::search::Clock;
use crate::{Budget, Instance, Result, StopReason};

/// Anneals job orders for weighted sums of the objectives, chooses each order's speeds by a beam search,
/// and polishes the plans by Pareto local search.
///
/// An iteration is 100 proposed moves, counted over all threads.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Search {
    /// What to minimize; makespan and energy by default.
    pub objectives: Vec<Objective>,
    /// The most plans to return. By default 1000, or 100,000 / jobs beyond 100 jobs, and fewer if the
    /// time limit is too short to print that many.
    pub max_points: Option<usize>,
    /// The plan that will be picked, if that is known.
    pub focus: Option<Pick>,
}

impl Default for Search {
    fn default() -> Self {
        Search { objectives: Objective::DEFAULT.to_vec(), max_points: None, focus: None }
    }
}

/// An archive, with what [`Findings`] needs besides.
pub(super) struct Searched {
    pub archive: Archive,
    pub lower_bounds: Vec<f64>,
    pub floors: Vec<Floor>,
    pub stop_reason: StopReason,
}

impl Search {
    /// Sets what to minimize.
    pub fn objectives(self, objectives: &[Objective]) -> Self {
        Search { objectives: objectives.to_vec(), ..self }
    }

    /// Sets the most plans to return. The best in each objective is always among them.
    pub fn max_points(self, max_points: usize) -> Self {
        Search { max_points: Some(max_points), ..self }
    }

    /// Spends most of the budget near the plan that will be picked, at the cost of the rest of the front.
    pub fn focus(self, pick: Pick) -> Self {
        Search { focus: Some(pick), ..self }
    }

    /// The best front found within the budget.
    pub fn solve(&self, shop: &FlowShop, budget: Budget) -> Result<Front> {
        self.solve_on(shop, &Clock::start(FlowShop::MODEL, "search", budget))
    }

    pub(super) fn solve_on(&self, shop: &FlowShop, clock: &Clock) -> Result<Front> {
        shop.validate()?;
        self.focus.unwrap_or(Pick::Knee).check(&self.objectives)?;
        let compact = Compact::new(shop, &self.objectives);
        let found = clock.thread_pool()?.install(|| self.run(&compact, clock));
        Ok(Front::new(shop, &self.objectives, clock, found.verified(shop)?))
    }

    /// Runs on the threads of the current pool.
    pub(super) fn run(&self, shop: &Compact, clock: &Clock) -> Searched {
        run::Run::new(self, shop, clock).finish()
    }
}

impl Searched {
    pub fn verified(self, shop: &FlowShop) -> Result<Findings> {
        let Searched { archive, lower_bounds, floors, stop_reason } = self;
        Ok(Findings { points: verified(shop, &archive)?, lower_bounds, floors, stop_reason })
    }
}

/// For each objective, a value that no plan is below.
pub(super) fn lower_bounds(shop: &FlowShop, objectives: &[Objective]) -> Vec<f64> {
    let (shop, clock) =
        (Compact::new(shop, objectives), Clock::start(FlowShop::MODEL, "bound", Budget::default()));
    let assignments = [0.0, 0.5, 1.0].map(|share| assignment::Assignment::solve(&shop, share, &clock));
    shop.objectives.iter().map(|of| assignment::lower_bound(&shop, of, &assignments)).collect()
}
