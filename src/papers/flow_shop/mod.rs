//! An unsigned formulation of the two-machine flow shop, with no results: its equations are the claims.

mod corrected;
mod defects;

use super::printed::Publication;
use super::{Effort, Reproduction};
use crate::flow_shop::{FlowShop, Objective, Plan, Schedule, evaluate};
use crate::{Budget, Result};

const NODES: u64 = 100_000;

fn budget() -> Budget {
    Budget::iterations(NODES).threads(1)
}

/// The schedule of every order with every choice of speeds.
fn every_plan(shop: &FlowShop) -> Result<Vec<Schedule>> {
    let names = || shop.speeds.iter().map(|speed| speed.name.as_str());
    let pairs: Vec<[&str; 2]> =
        names().flat_map(|first| names().map(move |second| [first, second])).collect();
    let mut plans: Vec<Vec<(&str, [&str; 2])>> = vec![Vec::new()];
    for _ in &shop.jobs {
        let mut longer = Vec::new();
        for plan in &plans {
            for job in shop.jobs.iter().filter(|job| plan.iter().all(|step| step.0 != job.name)) {
                longer.extend(
                    pairs.iter().map(|&pair| [plan.as_slice(), &[(job.name.as_str(), pair)]].concat()),
                );
            }
        }
        plans = longer;
    }
    plans.into_iter().map(|plan| evaluate(shop, &Plan::new(plan))).collect()
}

fn least(plans: &[Schedule], objective: Objective) -> f64 {
    plans.iter().map(|plan| plan.value(objective)).fold(f64::INFINITY, f64::min)
}

/// Equal within the solver's tolerances.
fn same(a: f64, b: f64) -> bool {
    approx::relative_eq!(a, b, epsilon = 1e-6, max_relative = 1e-5)
}

pub(super) fn recompute(paper: &Publication, _: Effort, out: &mut Reproduction) -> Result<()> {
    let shop: FlowShop = paper.instance("three-jobs")?;
    let plans = every_plan(&shop)?;
    out.record_budget("milp", format!("seed 0, at most {NODES} nodes per solve"));
    corrected::objectives(paper, &shop, &plans, out)?;
    defects::test(paper, &shop, &plans, out)?;
    corrected::against_enumeration(paper, &shop, &plans, out)
}
