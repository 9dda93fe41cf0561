//! The optimum in closed form.
//!
//! Once the pauses are fixed, the cost is *a*₁*p*₁ + *b*₁/*p*₁ + *a*₂*p*₂ + *b*₂/*p*₂ plus a constant.
//! Either the rates are equal, or each is best by itself. So each lies at a limit or at a
//! stationary point √(*b*/*a*), or, if it must be whole, next to one.

use super::rates::{Ranges, complete, conclude, round_down, round_up};
use super::{BlockingLine, Coupling, Plan};
use crate::input::Described;
use crate::search::Clock;
use crate::{Budget, Outcome, Result, StopReason};

/// The proved optimum, from a few dozen candidate rates. It takes microseconds, whatever the ranges.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Exact;

impl Exact {
    /// Solves the line. A chosen cycle time is *D*/*p*₂, since a pause never earns anything.
    pub fn solve(&self, line: &BlockingLine, budget: Budget) -> Result<Outcome<Plan>> {
        let clock = Clock::start(BlockingLine::MODEL, "exact", budget);
        let ranges = Ranges::of(line, &clock)?;
        let rates = candidates(line, ranges);
        let within =
            |(low, high): (f64, f64)| rates.iter().copied().filter(move |rate| (low..=high).contains(rate));
        let pairs = within(ranges.second).flat_map(|second| {
            let top = if line.coupling == Coupling::NoWait { second } else { ranges.first.1 };
            within((ranges.first.0.max(second), top)).map(move |first| [first, second])
        });
        let plans =
            pairs.map(|rates| complete(line, line.cycle_time.unwrap_or(line.demand / rates[1]), rates));
        conclude(line, &clock, plans.min_by(|a, b| a.0.total_cmp(&b.0)), true, StopReason::Finished)
    }
}

/// Every rate that either machine can have in an optimum, in order.
fn candidates(line: &BlockingLine, ranges: Ranges) -> Vec<f64> {
    let [first, second] = &line.machines;
    let terms = |machine: &super::Machine| {
        let (curve, price) = (machine.power_curve, line.energy_price * machine.power_curve.scale);
        (price * curve.quadratic, price * curve.constant)
    };
    let ((a1, b1), (a2, b2)) = (terms(first), terms(second));
    let holding = first.holding_cost.unwrap_or(0.0);
    let mut rates =
        vec![ranges.first.0, ranges.first.1, ranges.second.0, ranges.second.1, ((b1 - holding) / a1).sqrt()];
    // Slowing the second machine shortens the pause of whichever machines idle.
    for idling in [0.0, first.idle_cost, second.idle_cost, first.idle_cost + second.idle_cost] {
        rates.extend([((b2 + holding - idling) / a2).sqrt(), ((b1 + b2 - idling) / (a1 + a2)).sqrt()]);
    }
    // The lowest rate that leaves a machine the time to switch.
    rates.extend(line.cycle_time.into_iter().flat_map(|cycle_time| {
        [first, second].map(|machine| line.demand / (cycle_time - machine.switch_time))
    }));
    let mut rates: Vec<f64> = rates
        .into_iter()
        .filter(|rate| rate.is_finite())
        .flat_map(|rate| [round_down(line, rate), round_up(line, rate)])
        .collect();
    rates.sort_by(f64::total_cmp);
    rates.dedup();
    rates
}
