//! What planning around the tariff saves, against the plans that ignore it.

use polars::df;
use serde::Serialize;

use super::{PROVABLE_OPERATIONS, opening_moves, search_aside};
use crate::job_shop::evaluate::objective_of;
use crate::job_shop::shop::Shop;
use crate::job_shop::timetable::Timetable;
use crate::job_shop::{Objective, Plan};
use crate::report::Table;
use crate::search::Clock;
use crate::{Outcome, Result};

/// Three plans under one tariff, or one series of carbon intensities.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Savings {
    /// The objective of the plan that was chosen.
    pub chosen: f64,
    /// That of the fastest plan found, started at time 0. `None` if none kept the limits.
    pub fastest: Option<f64>,
    /// That of the least-energy plan found, started at time 0.
    pub least_energy: Option<f64>,
}

impl Savings {
    /// The three plans, and what the chosen one saves against the other two.
    pub fn table(&self) -> Result<Table> {
        let rivals = [self.fastest, self.least_energy, None];
        let frame = df!(
            "plan" => ["fastest", "least energy", "this plan"],
            "objective" => [self.fastest, self.least_energy, Some(self.chosen)],
            "saving" => rivals.map(|rival| Some(rival? - self.chosen)),
            "saving (%)" => rivals.map(|rival| rival.filter(|&rival| rival > 0.0).map(|rival| 100.0 * (1.0 - self.chosen / rival))),
        )?;
        Ok(Table::new("What this plan saves", frame)
            .decimals(2)
            .note("The other two are the best found in a quarter of the budget, started at time 0."))
    }

    /// Shows the table in an evcxr notebook.
    pub fn evcxr_display(&self) {
        self.table().iter().for_each(Table::evcxr_display);
    }
}

/// The fastest plan and the least-energy plan, each with its objective under the tariff.
pub(super) struct Rivals([Option<(Timetable, f64)>; 2]);

impl Rivals {
    pub fn find(shop: &Shop, clock: &Clock) -> Result<Self> {
        let rival = |objective, iterations, time| {
            let mut stage = clock.share(iterations, time);
            // A rival that is not the best of its kind would overstate the saving, and a small shop's can be proved.
            if shop.ops.len() <= PROVABLE_OPERATIONS {
                stage.budget.iterations =
                    stage.budget.iterations.map(|share| share.max(opening_moves(objective)));
            }
            let found = search_aside(shop, objective, None, stage)?;
            found.map(|timetable| objective_of(shop, &timetable).map(|value| (timetable, value))).transpose()
        };
        // A tabu move weighs a whole neighbourhood, so it counts for many annealing moves.
        let tabu_share = if shop.instance.power_limit.is_some() { 0.1 } else { 0.01 };
        Ok(Rivals([
            rival(Objective::Makespan, tabu_share, 0.1)?,
            rival(Objective::Energy, 0.15, 0.15 / 0.9)?,
        ]))
    }

    pub fn timetables(&self) -> impl Iterator<Item = Timetable> + '_ {
        self.0.iter().flatten().map(|rival| rival.0.clone())
    }

    pub fn savings(&self, outcome: &Outcome<Plan>) -> Savings {
        let [fastest, least_energy] = self.0.each_ref().map(|rival| rival.as_ref().map(|rival| rival.1));
        Savings { chosen: outcome.objective, fastest, least_energy }
    }
}
