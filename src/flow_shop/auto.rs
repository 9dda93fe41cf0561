//! The default method: exact where it will finish, else search.

use super::{Exact, FlowShop, Front, Objective, Pick, Search};
use crate::input::Described;
use crate::search::Clock;
use crate::{Budget, Error, Instance, Result, Status, StopReason};

/// Gives [`Exact`] most of the time on a small shop, and [`Search`] whatever it does not finish.
/// An iteration limit applies to the search alone.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Auto {
    /// The objectives, and the settings of the search.
    pub search: Search,
}

impl Auto {
    /// Sets what to minimize.
    pub fn objectives(self, objectives: &[Objective]) -> Self {
        Auto { search: self.search.objectives(objectives) }
    }

    /// See [`Search::focus`].
    pub fn focus(self, pick: Pick) -> Self {
        Auto { search: self.search.focus(pick) }
    }

    /// The front, whose `method` says which method made it.
    pub fn solve(&self, shop: &FlowShop, budget: Budget) -> Result<Front> {
        let clock = Clock::start(FlowShop::MODEL, "search", budget.clone());
        let objectives = &self.search.objectives;
        if shop.jobs.len() <= if objectives.len() <= 2 { 13 } else { 7 } {
            shop.validate()?;
            let seconds = budget.seconds.map(|seconds| 0.7 * seconds);
            match Exact::default()
                .objectives(objectives)
                .solve(shop, Budget { seconds, iterations: None, ..budget })
            {
                Ok(front)
                    if front.status == Status::Optimal || front.stop_reason == StopReason::Interrupted =>
                {
                    return Ok(front);
                }
                // It ran out of time, or refused for want of memory.
                Ok(_) | Err(Error::Usage(_)) => {}
                Err(error) => return Err(error),
            }
        }
        self.search.solve_on(shop, &clock)
    }
}
