//! The complete front, by dynamic programming over the set of jobs done and the last of them.

mod dominance;
mod labels;
mod tails;
mod zones;

use labels::{Halt, Labelling};
use zones::Zones;

use super::compact::Compact;
use super::{FlowShop, Front, Objective, Search};
use crate::input::Described;
use crate::search::Clock;
use crate::{Budget, Error, Instance, Result, StopReason};

/// Finds every non-dominated point, unsupported ones included, without a MILP.
///
/// A short [`Search`] gives a first front. A partial plan is then dropped if another of the same jobs
/// dominates it, or if its best completions cannot reach beyond that front. When the budget ends first, the
/// first front is returned as `feasible`. An iteration is one state: a set of jobs with its last job.
///
/// It refuses more than 14 jobs (8 with three or four objectives), and stops with an error rather than keep
/// more than about 500 MB of partial plans.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Exact {
    /// What to minimize; makespan and energy by default.
    pub objectives: Vec<Objective>,
}

impl Default for Exact {
    fn default() -> Self {
        Exact { objectives: Objective::DEFAULT.to_vec() }
    }
}

impl Exact {
    /// Sets what to minimize.
    pub fn objectives(self, objectives: &[Objective]) -> Self {
        Exact { objectives: objectives.to_vec() }
    }

    /// The whole front, with one plan for each point.
    pub fn solve(&self, shop: &FlowShop, budget: Budget) -> Result<Front> {
        let clock = Clock::start(FlowShop::MODEL, "exact", budget);
        shop.validate()?;
        Objective::check_list(&self.objectives)?;
        let (jobs, count) = (shop.jobs.len(), self.objectives.len());
        let most = if count <= 2 { 14 } else { 8 };
        if jobs > most {
            return Err(Error::Usage(format!(
                "`exact` takes at most {most} jobs with {count} objective(s), and the shop has {jobs}; use `search`"
            )));
        }
        let compact = Compact::new(shop, &self.objectives);
        let found = clock.thread_pool()?.install(|| {
            let mut first = clock.clone();
            first.budget.iterations = Some(((jobs as u64).pow(5) / 8).max(20));
            let mut found =
                Search::default().objectives(&self.objectives).max_points(5000).run(&compact, &first);
            let plans = Zones::new(&compact, &found.archive, &clock)
                .and_then(|zones| Labelling::new(&compact, &zones, &clock).complete(&mut found.archive));
            found.stop_reason = match plans {
                Ok(()) => StopReason::Proved,
                Err(Halt::Budget(reason)) => reason,
                Err(Halt::Memory) => {
                    return Err(Error::Usage(
                        "`exact` would need more than 500 MB for this shop's partial plans; use `search`"
                            .into(),
                    ));
                }
            };
            Ok(found)
        })?;
        Ok(Front::new(shop, &self.objectives, &clock, found.verified(shop)?))
    }
}

/// The members of a set of jobs.
fn members(set: usize) -> impl Iterator<Item = usize> + Clone {
    (0..usize::BITS - set.leading_zeros()).map(|job| job as usize).filter(move |job| set >> job & 1 == 1)
}
