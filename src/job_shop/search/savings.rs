//! What planning around the tariff saves, against the plans that ignore it.

use polars::df;
use serde::Serialize;

use super::stages::search_for_a_start;
use super::{PROOF_SIMPLEX_ITERATIONS, PROVABLE_OPERATIONS};
use crate::energy::Tariff;
use crate::job_shop::evaluate::objective_of;
use crate::job_shop::shop::Shop;
use crate::job_shop::timetable::Timetable;
use crate::job_shop::{JobShop, Objective, Plan, Saving, milp, warm_start};
use crate::report::Table;
use crate::search::Clock;
use crate::{Outcome, Result};

/// Three plans under one tariff, or one series of carbon intensities.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Savings {
    /// The objective of the plan that was chosen.
    pub chosen: f64,
    /// That of the fastest plan found, started at time 0. `None` if none kept the limits, or if
    /// the objective counts lateness, which the fastest plan takes no care of.
    pub fastest: Option<f64>,
    /// That of the least-energy plan found, started at time 0. Where the objective counts lateness, that
    /// plan is the cheapest at one flat price, the mean, with the same costs of lateness.
    pub least_energy: Option<f64>,
    /// The saving against the better of those two, by its sources.
    pub split: Option<Saving>,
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
            .note("The other two are the best that a short search found, started at time 0."))
    }

    /// Shows the table in an evcxr notebook.
    pub fn evcxr_display(&self) {
        self.table().iter().for_each(Table::evcxr_display);
    }
}

/// The fastest plan and the least-energy plan, each with its objective under the tariff.
pub(super) struct Rivals<'a> {
    shop: &'a Shop<'a>,
    found: [Option<(Timetable, f64)>; 2],
}

impl<'a> Rivals<'a> {
    pub fn find(shop: &'a Shop<'a>, clock: &Clock) -> Result<Self> {
        let rival = |aside: &Shop, objective, start, stage| {
            let found = best_found(&aside.under(objective)?, start, stage)?;
            found.map(|timetable| objective_of(shop, &timetable).map(|value| (timetable, value))).transpose()
        };
        if counts_lateness(shop) {
            let flat = at_a_flat_price(shop);
            let flat = Shop::of_valid(&flat, Objective::Cost)?;
            return Ok(Rivals {
                shop,
                found: [None, rival(&flat, Objective::Cost, None, clock.share(0.25, 0.25))?],
            });
        }
        // A tabu move weighs a whole neighbourhood, so it counts for many annealing moves.
        let tabu_share = if shop.instance.power_limit.is_some() { 0.1 } else { 0.01 };
        let fastest = rival(shop, Objective::Makespan, None, clock.share(tabu_share, 0.1))?;
        // Under a tight horizon, it may be the only valid plan to start from.
        let start = fastest.as_ref().map(|(timetable, _)| timetable.clone());
        let least_energy = rival(shop, Objective::Energy, start, clock.share(0.15, 0.15 / 0.9))?;
        Ok(Rivals { shop, found: [fastest, least_energy] })
    }

    /// A rival that is not the best of its kind overstates the saving, and a small shop's can be proved.
    /// With a time limit alone, the search for it has tried that already.
    pub fn prove(&mut self, shop: &Shop, clock: &Clock) -> Result<()> {
        if shop.ops.len() > PROVABLE_OPERATIONS || clock.budget.iterations.is_none() || counts_lateness(shop)
        {
            return Ok(());
        }
        for (rival, objective) in self.found.iter_mut().zip([Objective::Makespan, Objective::Energy]) {
            let Some((found, value)) = rival else { continue };
            let aside = shop.under(objective)?;
            // The proof is an extra, and the models take no power limit.
            let Ok(proved) =
                milp::prove(&aside, Some(found), &clock.share(1.0, 0.1), PROOF_SIMPLEX_ITERATIONS)
            else {
                continue;
            };
            if proved.objective < objective_of(&aside, found)? * (1.0 - 1e-9) {
                *found = Timetable::of(shop, &proved.plan)?;
                *value = objective_of(shop, found)?;
            }
        }
        Ok(())
    }

    pub fn cheaper_than(&self, objective: f64) -> Option<&Timetable> {
        let cheaper =
            self.found.iter().flatten().filter(|rival| rival.1 < objective - 1e-9 * objective.abs());
        cheaper.min_by(|a, b| a.1.total_cmp(&b.1)).map(|rival| &rival.0)
    }

    pub fn timetables(&self) -> impl Iterator<Item = Timetable> + '_ {
        self.found.iter().flatten().map(|rival| rival.0.clone())
    }

    pub fn savings(&self, outcome: &Outcome<Plan>) -> Savings {
        let [fastest, least_energy] = self.found.each_ref().map(|rival| rival.as_ref().map(|rival| rival.1));
        let rival = self.found.iter().flatten().min_by(|a, b| a.1.total_cmp(&b.1));
        let chosen = Timetable::of(self.shop, &outcome.plan).ok();
        let split =
            chosen.zip(rival).and_then(|(chosen, rival)| Saving::between(self.shop, &chosen, &rival.0).ok());
        Savings { chosen: outcome.objective, fastest, least_energy, split }
    }
}

/// A rival also starts from the plan that is kept, if there is one.
fn best_found(shop: &Shop, start: Option<Timetable>, stage: Clock) -> Result<Option<Timetable>> {
    let mut starts = warm_start::timetables(shop, None)?;
    starts.extend(start);
    search_for_a_start(shop, starts, None, stage)
}

fn counts_lateness(shop: &Shop) -> bool {
    shop.lateness_weight > 0.0 && shop.has_due_dates()
}

/// The shop of a planner who minds kWh and due dates, and knows nothing of the hour's price, the sun or the peak.
/// The price rises by a trifle, so that of two equal plans the one that works earlier wins.
fn at_a_flat_price(shop: &Shop) -> JobShop {
    const STEPS: u32 = 32;
    const RISE: f64 = 0.01;
    let length = shop.horizon.max(f64::EPSILON);
    let price = (shop.rates.between(0.0, length) / length).max(0.0);
    let prices = (0..STEPS).map(|step| price * (1.0 + RISE * f64::from(step) / f64::from(STEPS)));
    let mut flat = shop.instance.clone();
    flat.horizon = Some(shop.horizon);
    flat.tariff = Some(Tariff { feed_in: price, ..Tariff::new(length / f64::from(STEPS), prices) });
    if flat.power_limit.is_none() {
        flat.base_load = None;
        flat.generation = None;
    }
    flat
}
