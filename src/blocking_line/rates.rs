//! What the three methods share: the rates that are allowed, and the cost of a choice of them.

use super::{BlockingLine, Coupling, Plan, evaluate};
use crate::energy::Pause;
use crate::report::number;
use crate::search::Clock;
use crate::{Instance, Outcome, Result, StopReason};

/// Rounding may put a rate or a pause this far on the wrong side of its limit.
const SLACK: f64 = 1e-11;

/// The lowest and the highest rate of each machine. Every second rate in range has a first rate.
#[derive(Debug, Clone, Copy)]
pub(super) struct Ranges {
    pub first: (f64, f64),
    pub second: (f64, f64),
}

impl Ranges {
    /// Validates the line, and names the limit that it breaks if it has no plan.
    pub fn of(line: &BlockingLine, clock: &Clock) -> Result<Ranges> {
        line.validate()?;
        let [first, second] = &line.machines;
        let mut floors = vec![(second.min_rate, format!("the min_rate of `{}` is", second.name))];
        if let Some(cycle_time) = line.cycle_time {
            floors.push((
                line.demand / cycle_time,
                format!("a demand of {} in a cycle_time of {cycle_time} h needs a rate of", line.demand),
            ));
        }
        if line.coupling == Coupling::NoWait {
            floors.push((
                first.min_rate,
                format!("under no-wait both share one rate, and the min_rate of `{}` is", first.name),
            ));
        }
        let slower = if first.max_rate < second.max_rate { first } else { second };
        let whole = if line.integer_rates { " once integer_rates rounds them" } else { "" };
        let mut lowest: f64 = 0.0;
        for (floor, why) in floors {
            lowest = lowest.max(round_up(line, floor));
            if lowest > round_down(line, slower.max_rate) * (1.0 + SLACK) {
                return Err(clock.infeasible(format!(
                    "{why} {}, above the max_rate of `{}`, {}{whole}",
                    number(floor),
                    slower.name,
                    slower.max_rate
                )));
            }
        }
        let highest = round_down(line, slower.max_rate);
        let ranges = Ranges {
            first: (round_up(line, first.min_rate), round_down(line, first.max_rate)),
            second: (lowest.min(highest), highest),
        };
        if ranges.first.0 > ranges.first.1 {
            return Err(clock.infeasible(format!(
                "integer_rates finds no whole rate between the min_rate and the max_rate of `{}`",
                first.name
            )));
        }
        Ok(ranges)
    }
}

pub(super) fn round_up(line: &BlockingLine, rate: f64) -> f64 {
    if line.integer_rates { (rate * (1.0 - SLACK)).ceil() } else { rate }
}

pub(super) fn round_down(line: &BlockingLine, rate: f64) -> f64 {
    if line.integer_rates { rate.floor() } else { rate }
}

/// One machine's cost at `rate`, with the cheaper pause: a row of the paper's Table 1 or 2.
pub(super) fn machine_cost(
    line: &BlockingLine,
    index: usize,
    rate: f64,
    second_rate: f64,
    cycle_time: f64,
) -> (f64, Pause) {
    let machine = &line.machines[index];
    let producing = line.demand / rate;
    let occupied = line.demand / second_rate;
    // Equations 2 and 7, with the cost rate of equation 8.
    let production = line.energy_price * machine.power_curve.power(rate) * producing;
    // Equation 6. The second machine is occupied only while it produces.
    let holding = machine.holding_cost.unwrap_or(0.0) * (occupied - producing);
    // Equations 3 and 5.
    let pause = (cycle_time - occupied).max(0.0);
    let idling = machine.idle_cost * pause;
    let may_switch = pause >= machine.switch_time - SLACK * cycle_time.min(1e4);
    if may_switch && machine.switch_cost < idling {
        (production + holding + machine.switch_cost, Pause::Off)
    } else {
        (production + holding + idling, Pause::Idle)
    }
}

/// The plan with these rates and the cheaper pauses, and its cost.
pub(super) fn complete(line: &BlockingLine, cycle_time: f64, rates: [f64; 2]) -> (f64, Plan) {
    let first = machine_cost(line, 0, rates[0], rates[1], cycle_time);
    let second = machine_cost(line, 1, rates[1], rates[1], cycle_time);
    (first.0 + second.0, Plan::new(cycle_time, rates, [first.1, second.1]))
}

/// Hands the cheapest plan that a method saw to the evaluator. `proved` says that it saw the optimum.
pub(super) fn conclude(
    line: &BlockingLine,
    clock: &Clock,
    best: Option<(f64, Plan)>,
    proved: bool,
    stop_reason: StopReason,
) -> Result<Outcome<Plan>> {
    let (cost, plan) =
        best.ok_or_else(|| clock.unknown(stop_reason, "the budget ended before the first plan; raise it"))?;
    Ok(clock.outcome(plan, evaluate(line, &plan)?, proved.then_some(cost), stop_reason))
}
