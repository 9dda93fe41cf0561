//! The two earlier models, which keep each item's usual rate and choose the cycle by a formula.

use super::{LotScheduling, Plan, evaluate, limits};
use crate::energy::Pause;
use crate::input::Described;
use crate::input::schema::MAX_MAGNITUDE;
use crate::search::Clock;
use crate::{Budget, Error, Instance, Outcome, Result, StopReason};

/// The classical common cycle, *T* = √(Σ*A* / *H*), which sees setup and holding costs alone.
/// The pause follows the break-even rule.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Traditional;

/// The best cycle at the usual rates once energy is charged. The pause follows the break-even rule.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Energy;

impl Traditional {
    /// Solves in closed form. The result has all four costs, and no bound on what other rates could save.
    pub fn solve(&self, instance: &LotScheduling, budget: Budget) -> Result<Outcome<Plan>> {
        let clock = Clock::start(LotScheduling::MODEL, "traditional", budget);
        instance.validate()?;
        let cycle = best_cycle(instance, instance.total(|item| item.setup_cost), Pause::Idle);
        cheaper(instance, &clock, [cycle, cycle])
    }
}

impl Energy {
    /// Solves in closed form. The result has all four costs, and no bound on what other rates could save.
    pub fn solve(&self, instance: &LotScheduling, budget: Budget) -> Result<Outcome<Plan>> {
        let clock = Clock::start(LotScheduling::MODEL, "energy", budget);
        instance.validate()?;
        cheaper(
            instance,
            &clock,
            [Pause::Idle, Pause::Off]
                .map(|pause| best_cycle(instance, cost_per_cycle(instance, pause), pause)),
        )
    }
}

/// The part of the cost that is paid once per cycle, however long. Under an idle pause a setup
/// costs only what it draws above the idling that it displaces.
pub(super) fn cost_per_cycle(instance: &LotScheduling, pause: Pause) -> f64 {
    let setups = instance.total(|item| item.setup_power_factor * item.setup_time);
    let idle_hours = match pause {
        Pause::Idle => setups - instance.total(|item| item.setup_time),
        Pause::Off => setups + instance.switch_power_factor * instance.switch_time,
    };
    instance.total(|item| item.setup_cost) + instance.energy_price * instance.idle_power * idle_hours
}

/// The hours of a cycle that production cannot have.
pub(super) fn reserved_time(instance: &LotScheduling, pause: Pause) -> f64 {
    instance.total(|item| item.setup_time) + if pause == Pause::Off { instance.switch_time } else { 0.0 }
}

/// The *T* that minimizes `per_cycle` / *T* + *HT* and leaves room for the setups and the pause.
fn best_cycle(instance: &LotScheduling, per_cycle: f64, pause: Pause) -> f64 {
    let load = |item: &super::Item| item.demand_rate / item.production_rate;
    let holding = instance.total(|item| item.holding_cost * item.demand_rate * (1.0 - load(item)) / 2.0);
    let shortest = reserved_time(instance, pause) / (1.0 - instance.total(load));
    let cycle = (per_cycle / holding).sqrt().max(shortest);
    // Where the rates are too low for any cycle, the evaluator says why.
    if cycle > 0.0 { cycle.min(MAX_MAGNITUDE) } else { 1.0 }
}

/// The cheaper of idling and switching off, each at its own cycle time.
fn cheaper(instance: &LotScheduling, clock: &Clock, [idle, off]: [f64; 2]) -> Result<Outcome<Plan>> {
    if let Some(reason) = limits::impossibility(instance) {
        return Err(clock.infeasible(reason));
    }
    let (idle, off) =
        (Plan::at_usual_rates(instance, idle, Pause::Idle), Plan::at_usual_rates(instance, off, Pause::Off));
    let (plan, costs) = match (evaluate(instance, &idle), evaluate(instance, &off)) {
        (Ok(idling), Ok(switching)) if switching.total() < idling.total() => (off, switching),
        (Ok(idling), _) => (idle, idling),
        (Err(Error::InvalidPlan(broken)), _) => {
            let reason = format!(
                "at each item's production_rate, {}; method `power` chooses rates that work",
                broken[0]
            );
            return Err(clock.unknown(StopReason::Finished, reason));
        }
        (Err(error), _) => return Err(error),
    };
    Ok(clock.outcome(plan, costs, None, StopReason::Finished))
}
