//! Ferretti, Glock and Zanoni: lot scheduling with a charge on peak power.

mod base_case;
mod exhibits;
mod findings;
mod sensitivity;

use super::printed::Publication;
use super::{Effort, Reproduction};
use crate::lot_scheduling::{Energy, LotScheduling, Plan, Power, Traditional};
use crate::{Breakdown, Budget, Outcome, Result};

const MODELS: [&str; 3] = ["Traditional", "Energy", "Power"];

/// An instance with its plan under each of [`MODELS`].
struct Case {
    instance: LotScheduling,
    outcomes: [Outcome<Plan>; 3],
}

impl Case {
    fn solve(instance: LotScheduling) -> Result<Case> {
        let budget = || Budget::iterations(10_000);
        let outcomes = [
            Traditional.solve(&instance, budget())?,
            Energy.solve(&instance, budget())?,
            Power.solve(&instance, budget())?,
        ];
        Ok(Case { instance, outcomes })
    }

    /// The same case after `change`.
    fn but(&self, change: impl FnOnce(&mut LotScheduling)) -> Result<Case> {
        let mut instance = self.instance.clone();
        change(&mut instance);
        Case::solve(instance)
    }

    fn power(&self) -> &Outcome<Plan> {
        &self.outcomes[2]
    }

    fn costs(&self, row: &str) -> [f64; 3] {
        self.outcomes.each_ref().map(|outcome| cost(&outcome.breakdown, row))
    }

    fn peaks(&self) -> [f64; 3] {
        self.outcomes.each_ref().map(|outcome| outcome.plan.peak_power(&self.instance))
    }
}

/// A cost by the paper's name for it, such as `TC` or `SC + HC`.
fn cost(costs: &Breakdown, row: &str) -> f64 {
    let part = |symbol| match symbol {
        "SC" => costs.get("setup"),
        "HC" => costs.get("holding"),
        "EC" => costs.get("energy"),
        "PC" => costs.get("power"),
        _ => Some(costs.total()),
    };
    row.split(" + ").filter_map(part).sum()
}

/// The change from `from` to `to`, in percent.
fn change(from: f64, to: f64) -> f64 {
    100.0 * (to / from - 1.0)
}

pub(super) fn recompute(paper: &Publication, _: Effort, out: &mut Reproduction) -> Result<()> {
    let base = Case::solve(paper.instance("base-case")?)?;
    out.record_budget("all three methods", "deterministic, and run to their end");
    exhibits::data(&base, out)?;
    base_case::recompute(paper, &base, out)?;
    exhibits::cycles(&base, out)?;
    findings::recompute(paper, &base, out)?;
    sensitivity::recompute(paper, &base, out)
}
