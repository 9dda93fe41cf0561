//! The paper's reverse-flow stepwise enumeration (its section 4).

use super::rates::{Ranges, conclude, machine_cost};
use super::{BlockingLine, Coupling, Plan};
use crate::input::Described;
use crate::search::Clock;
use crate::{Budget, Error, Outcome, Result, StopReason};

const MAX_STEPS: usize = 1_000_000;

/// For each cycle time, tries every rate of the second machine, and for each of those every rate
/// of the first. An iteration is one combination. It proves its plan if it tries every whole rate.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Stepwise {
    /// The number of equal steps that a range of real rates is cut into.
    pub steps: usize,
}

impl Default for Stepwise {
    fn default() -> Self {
        Stepwise { steps: 200 }
    }
}

impl Stepwise {
    /// Solves the line. A chosen cycle time runs over the lower bounds *D*/*p*₂ of all the rates.
    pub fn solve(&self, line: &BlockingLine, budget: Budget) -> Result<Outcome<Plan>> {
        let clock = Clock::start(BlockingLine::MODEL, "stepwise", budget);
        if !(1..=MAX_STEPS).contains(&self.steps) {
            return Err(Error::Usage(format!("cannot take {} steps; ask for 1 to {MAX_STEPS}", self.steps)));
        }
        let ranges = Ranges::of(line, &clock)?;
        let seconds = self.grid(line, ranges.second);
        // Each cycle time comes with the first rate that is fast enough for it.
        let cycles: Vec<(f64, usize)> = match line.cycle_time {
            Some(cycle_time) => vec![(cycle_time, 0)],
            None => seconds.iter().enumerate().rev().map(|(i, rate)| (line.demand / rate, i)).collect(),
        };
        let firsts = self.grid(line, ranges.first);
        let (mut best, mut tried) = (None::<(f64, Plan)>, 0);
        for (cycle_time, slowest) in cycles {
            for &second in &seconds[slowest..] {
                let (second_cost, second_pause) = machine_cost(line, 1, second, second, cycle_time);
                let equal = (second >= ranges.first.0).then_some(second);
                let faster = if line.coupling == Coupling::NoWait {
                    &[]
                } else {
                    &firsts[firsts.partition_point(|&first| first <= second)..]
                };
                for first in equal.into_iter().chain(faster.iter().copied()) {
                    let due = tried % 4096 == 0 || clock.budget.iterations == Some(tried);
                    if let Some(stop_reason) = due.then(|| clock.stop_after(tried)).flatten() {
                        return conclude(line, &clock, best, false, stop_reason);
                    }
                    tried += 1;
                    let (first_cost, first_pause) = machine_cost(line, 0, first, second, cycle_time);
                    if best.is_none_or(|(cost, _)| first_cost + second_cost < cost) {
                        best = Some((
                            first_cost + second_cost,
                            Plan::new(cycle_time, [first, second], [first_pause, second_pause]),
                        ));
                    }
                }
            }
        }
        let every_rate = line.integer_rates
            && [ranges.first, ranges.second].iter().all(|(low, high)| high - low <= MAX_STEPS as f64);
        conclude(line, &clock, best, every_rate, StopReason::Finished)
    }

    fn grid(&self, line: &BlockingLine, (low, high): (f64, f64)) -> Vec<f64> {
        let steps = if line.integer_rates { ((high - low) as usize).min(MAX_STEPS) } else { self.steps };
        let rates =
            (0..=steps).map(|step| (low + (high - low) * step as f64 / steps.max(1) as f64).min(high));
        rates.map(|rate| if line.integer_rates { rate.round() } else { rate }).collect()
    }
}
