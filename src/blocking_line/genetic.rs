//! The paper's genetic algorithm (its section 5.1), over *T*, *p*₁ and *p*₂.

use super::rates::{Ranges, complete, conclude};
use super::{BlockingLine, Coupling, Plan};
use crate::input::Described;
use crate::search::Clock;
use crate::search::genetic::{Breeding, minimize};
use crate::{Budget, Outcome, Result};

/// The default is the paper's set 1. An iteration is one generation.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Genetic {
    /// The number of individuals.
    pub population: usize,
    /// The number of best individuals that pass unchanged into the next generation.
    pub elite_count: usize,
    /// The share of the other children that come from crossover; the rest come from mutation.
    pub crossover_fraction: f64,
    /// The chance that uniform mutation draws a gene anew.
    pub mutation_probability: f64,
    /// It stops after this many generations without a better plan. The paper gives no such rule.
    pub stall_generations: u64,
}

impl Default for Genetic {
    fn default() -> Self {
        Genetic {
            population: 20,
            elite_count: 1,
            crossover_fraction: 0.8,
            mutation_probability: 0.01,
            stall_generations: 50,
        }
    }
}

impl Genetic {
    /// Solves the line, with no bound on how good the plan is.
    pub fn solve(&self, line: &BlockingLine, budget: Budget) -> Result<Outcome<Plan>> {
        Ok(self.solve_counting(line, budget)?.0)
    }

    /// Also gives the number of plans that were costed: a measure of effort that needs no clock.
    pub fn solve_counting(&self, line: &BlockingLine, budget: Budget) -> Result<(Outcome<Plan>, u64)> {
        let clock = Clock::start(BlockingLine::MODEL, "ga", budget);
        let ranges = Ranges::of(line, &clock)?;
        let Genetic { population, elite_count, crossover_fraction, mutation_probability, stall_generations } =
            *self;
        let breeding =
            Breeding { population, elite_count, crossover_fraction, mutation_probability, stall_generations };
        let evolved = minimize(&breeding, &clock, |genes| decode(line, ranges, genes).0)?;
        let outcome =
            conclude(line, &clock, Some(decode(line, ranges, &evolved.genes)), false, evolved.stop_reason)?;
        Ok((outcome, evolved.evaluations))
    }
}

/// Each gene spans its variable's range. A first rate or a cycle time that is too low is raised.
fn decode(line: &BlockingLine, ranges: Ranges, &[cycle, first, second]: &[f64; 3]) -> (f64, Plan) {
    let rate = |gene: f64, (low, high): (f64, f64)| {
        if line.integer_rates {
            (low + gene * (high - low + 1.0)).floor().min(high)
        } else {
            low + gene * (high - low)
        }
    };
    let second = rate(second, ranges.second);
    let first =
        if line.coupling == Coupling::NoWait { second } else { rate(first, ranges.first).max(second) };
    let (shortest, longest) = (line.demand / ranges.second.1, line.demand / ranges.second.0);
    let chosen = (shortest + cycle * (longest - shortest)).max(line.demand / second);
    complete(line, line.cycle_time.unwrap_or(chosen), [first, second])
}
