//! A valid instance under one objective, with numbers in place of names. All methods work on this.

use std::collections::HashMap;
use std::ops::Range;

use super::{JobShop, Objective};
use crate::energy::{CarbonIntensity, Rates, Tariff};
use crate::report::number;
use crate::search::Clock;
use crate::tolerance::exceeds;
use crate::{Error, Instance, Result};

#[derive(Debug, Clone)]
pub(super) struct Shop<'a> {
    pub instance: &'a JobShop,
    pub objective: Objective,
    /// The operations of all jobs, job by job.
    pub ops: Vec<Op>,
    pub jobs: Vec<Range<usize>>,
    pub machines: Vec<Unit>,
    /// Hours per time unit.
    pub hours: f64,
    /// Infinite where there is none.
    pub horizon: f64,
    /// What a kWh counts for over time: its price, its CO₂, 1, or 0 under the makespan.
    pub rates: Rates,
    /// Under energy or makespan, what a unit of makespan adds to the objective.
    pub makespan_weight: f64,
}

#[derive(Debug, Clone)]
pub(super) struct Op {
    pub job: usize,
    pub first: bool,
    pub last: bool,
    pub choices: Vec<Choice>,
    pub shortest: f64,
    /// The least time that the job needs before this operation, and after it.
    pub head: f64,
    pub tail: f64,
}

/// A mode of an operation.
#[derive(Debug, Clone, Copy)]
pub(super) struct Choice {
    pub machine: usize,
    pub time: f64,
    pub power: f64,
    /// In kWh, or 0 under the makespan.
    pub cost: f64,
}

/// A machine.
#[derive(Debug, Clone, Copy)]
pub(super) struct Unit {
    pub idle_power: f64,
    /// In kWh per time unit, or 0 under the makespan.
    pub idle_cost: f64,
    pub switch_energy: f64,
    pub switch_time: f64,
    /// 0 for a machine that never goes off.
    pub max_switches: usize,
}

impl Unit {
    /// Whether switching off can ever lower the energy.
    pub fn gains_by_switching(&self) -> bool {
        self.max_switches > 0 && self.idle_cost > 0.0
    }

    /// The shortest gap in which switching off is allowed and saves energy.
    pub fn break_even(&self) -> f64 {
        if self.gains_by_switching() {
            self.switch_time.max(self.switch_energy / self.idle_cost)
        } else {
            f64::INFINITY
        }
    }
}

impl<'a> Shop<'a> {
    pub fn new(instance: &'a JobShop, objective: Option<Objective>) -> Result<Self> {
        instance.validate()?;
        Shop::of_valid(instance, objective.unwrap_or_else(|| Objective::default_for(instance)))
    }

    /// The same shop under another objective, within the same horizon.
    pub fn under(&self, objective: Objective) -> Result<Self> {
        Ok(Shop { horizon: self.horizon, ..Shop::of_valid(self.instance, objective)? })
    }

    fn of_valid(instance: &'a JobShop, objective: Objective) -> Result<Self> {
        let missing = |key: &str, flag: &str| {
            Error::Usage(format!("the objective {objective} needs a `{key}` in the instance, or {flag} FILE"))
        };
        let rates = match objective {
            Objective::Energy => Rates::flat(1.0),
            Objective::Makespan => Rates::flat(0.0),
            Objective::Cost => {
                instance.tariff.as_ref().map(Tariff::rates).ok_or_else(|| missing("tariff", "--prices"))?
            }
            Objective::Carbon => instance
                .carbon
                .as_ref()
                .map(CarbonIntensity::rates)
                .ok_or_else(|| missing("carbon", "--carbon"))?,
        };
        let hours = instance.time_unit.hours();
        let weight = if objective == Objective::Makespan { 0.0 } else { hours };
        let index: HashMap<&str, usize> =
            instance.machines.iter().enumerate().map(|(i, machine)| (machine.name.as_str(), i)).collect();
        let (mut ops, mut jobs) = (Vec::<Op>::new(), Vec::new());
        for (job, operations) in instance.jobs.iter().map(|job| &job.operations).enumerate() {
            let (from, mut head) = (ops.len(), 0.0);
            for (i, modes) in operations.iter().enumerate() {
                let choices = modes.iter().map(|mode| Choice {
                    machine: index[mode.machine.as_str()],
                    time: mode.time,
                    power: mode.power,
                    cost: mode.power * mode.time * weight,
                });
                let shortest = modes.iter().map(|mode| mode.time).fold(f64::INFINITY, f64::min);
                ops.push(Op {
                    job,
                    first: i == 0,
                    last: i + 1 == operations.len(),
                    choices: choices.collect(),
                    shortest,
                    head,
                    tail: 0.0,
                });
                head += shortest;
            }
            ops[from..].iter_mut().for_each(|op| op.tail = (head - op.head - op.shortest).max(0.0));
            jobs.push(from..ops.len());
        }
        let machines = instance.machines.iter().map(|machine| Unit {
            idle_power: machine.idle_power,
            idle_cost: machine.idle_power * weight,
            switch_energy: machine.switch_energy.unwrap_or(0.0),
            switch_time: machine.switch_time,
            max_switches: machine
                .switch_energy
                .map_or(0, |_| machine.max_switches.unwrap_or(usize::MAX).min(ops.len())),
        });
        Ok(Shop {
            machines: machines.collect(),
            horizon: instance.horizon.unwrap_or(if objective.varies_with_time() {
                rates.end()
            } else {
                f64::INFINITY
            }),
            makespan_weight: if objective == Objective::Makespan {
                1.0
            } else {
                instance.facility_power * hours
            },
            instance,
            objective,
            ops,
            jobs,
            hours,
            rates,
        })
    }

    /// For the paper's methods, which know neither tariffs nor a limit on power.
    pub fn refuse_tariffs_and_limits(&self, method: &str) -> Result<()> {
        let setting = if self.objective.varies_with_time() {
            format!("--objective {}", self.objective)
        } else if self.instance.power_limit.is_some() {
            "the instance's power_limit".to_owned()
        } else {
            return Ok(());
        };
        Err(Error::Usage(format!("`{method}` cannot honour {setting}; use method `search`")))
    }

    /// Fails at once if a bound shows that no plan keeps the horizon and the power limit.
    pub fn check_possible(&self, makespan_bound: f64, clock: &Clock) -> Result<()> {
        if exceeds(makespan_bound, self.horizon) {
            return Err(clock.infeasible(format!(
                "no plan ends before {}, and the horizon is {}",
                number(makespan_bound),
                number(self.horizon)
            )));
        }
        let Some(limit) = self.instance.power_limit else { return Ok(()) };
        for (o, op) in self.ops.iter().enumerate() {
            let draws = op.choices.iter().map(|choice| {
                if choice.time > 0.0 { choice.power + self.instance.facility_power } else { 0.0 }
            });
            let least = draws.fold(f64::INFINITY, f64::min);
            if exceeds(least, limit) {
                return Err(clock.infeasible(format!(
                    "{} draws at least {} kW with the facility, above the power_limit of {limit}",
                    self.describe(o),
                    number(least)
                )));
            }
        }
        Ok(())
    }

    /// An operation's number within its job, from 1.
    pub fn number(&self, op: usize) -> usize {
        op - self.jobs[self.ops[op].job].start + 1
    }

    pub fn describe(&self, op: usize) -> String {
        format!("operation {} of `{}`", self.number(op), self.instance.jobs[self.ops[op].job].name)
    }

    /// For each machine, the operations that it can do, each with the index of that choice.
    pub fn eligible(&self) -> Vec<Vec<(usize, usize)>> {
        let mut eligible = vec![Vec::new(); self.machines.len()];
        for (o, op) in self.ops.iter().enumerate() {
            op.choices.iter().enumerate().for_each(|(c, choice)| eligible[choice.machine].push((o, c)));
        }
        eligible
    }

    /// The time that the longest job takes on its fastest machines.
    pub fn longest_job(&self) -> f64 {
        self.ops.iter().map(|op| op.head + op.shortest + op.tail).fold(0.0, f64::max)
    }

    /// The least processing cost of all operations.
    pub fn least_processing(&self) -> f64 {
        self.ops
            .iter()
            .map(|op| op.choices.iter().map(|choice| choice.cost).fold(f64::INFINITY, f64::min))
            .sum()
    }
}
