//! Verifies, times and costs a plan. No solver code is used.

use std::collections::HashMap;

use serde::Serialize;

use super::{FlowShop, Objective, Plan, Point};
use crate::report::{Table, number};
use crate::{Breakdown, Error, Instance, Result};

/// A valid plan's times and energy.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Schedule {
    /// Each job's operations on the first and the second machine, in sequence order.
    pub operations: Vec<[Operation; 2]>,
    /// When the last job leaves the second machine.
    pub makespan: f64,
    /// How long each machine processes.
    pub busy: [f64; 2],
    /// The kWh drawn while processing.
    pub processing_energy: f64,
    /// The kWh drawn in setups and waits, from time 0 to the makespan.
    pub idle_energy: f64,
}

/// One job on one machine. Its setup starts as soon as the machine is free.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Operation {
    /// The index of its speed in the shop.
    pub speed: usize,
    /// When its setup starts.
    pub setup_start: f64,
    /// When its setup ends.
    pub setup_end: f64,
    /// When processing starts.
    pub start: f64,
    /// When processing ends.
    pub end: f64,
    /// The draw while processing, in kW.
    pub power: f64,
}

/// Times and costs a plan, or reports every rule that it breaks.
///
/// ```
/// use wattshop::flow_shop::{FlowShop, Objective, Plan, evaluate};
/// use wattshop::Instance;
/// let shop = FlowShop::example();
/// let plan = Plan::new(shop.jobs.iter().map(|job| (job.name.as_str(), ["normal", "normal"])));
/// assert_eq!(evaluate(&shop, &plan)?.value(Objective::ProcessingTime), 495.0);
/// # Ok::<(), wattshop::Error>(())
/// ```
pub fn evaluate(shop: &FlowShop, plan: &Plan) -> Result<Schedule> {
    shop.validate()?;
    Evaluator::new(shop).schedule(plan)
}

/// Evaluates many plans of a shop that has been validated.
pub(super) struct Evaluator<'a> {
    shop: &'a FlowShop,
    jobs: HashMap<&'a str, usize>,
}

impl<'a> Evaluator<'a> {
    pub fn new(shop: &'a FlowShop) -> Self {
        Evaluator {
            shop,
            jobs: shop.jobs.iter().enumerate().map(|(j, job)| (job.name.as_str(), j)).collect(),
        }
    }

    pub fn point(&self, plan: Plan) -> Result<Point> {
        let schedule = self.schedule(&plan)?;
        let [makespan, energy, processing_time, idle_time] = Objective::ALL.map(|of| schedule.value(of));
        Ok(Point { makespan, energy, processing_time, idle_time, plan })
    }

    pub fn schedule(&self, plan: &Plan) -> Result<Schedule> {
        let FlowShop { machines, jobs, speeds, time_unit } = self.shop;
        let (mut free, mut busy, mut drawn) = ([0.0; 2], [0.0; 2], 0.0);
        let mut previous = None;
        let mut operations = Vec::with_capacity(jobs.len());
        for (job, chosen) in self.resolve(plan)? {
            let mut arrival = 0.0;
            operations.push([0, 1].map(|m| {
                let (speed, setup_start) = (&speeds[chosen[m]], free[m]);
                let setup_end = setup_start + machines[m].setup_times[previous.unwrap_or(job)][job];
                let start = f64::max(setup_end, arrival);
                let duration = jobs[job].times[m] / speed.factor;
                let (end, power) = (start + duration, machines[m].power * speed.power_factor);
                (free[m], arrival) = (end, end);
                busy[m] += duration;
                drawn += duration * power;
                Operation { speed: chosen[m], setup_start, setup_end, start, end, power }
            }));
            previous = Some(job);
        }
        let makespan = free[1];
        let standby = |m: usize| (makespan - busy[m]) * machines[m].power * machines[m].idle_factor;
        let [processing_energy, idle_energy] =
            [drawn, standby(0) + standby(1)].map(|x| x * time_unit.hours());
        Ok(Schedule { operations, makespan, busy, processing_energy, idle_energy })
    }

    /// The indices of each job and its speeds.
    fn resolve(&self, plan: &Plan) -> Result<Vec<(usize, [usize; 2])>> {
        let mut violations = Vec::new();
        let mut seen = vec![false; self.shop.jobs.len()];
        let mut order = Vec::new();
        for (position, name) in (1..).zip(&plan.sequence) {
            match self.jobs.get(name.as_str()) {
                None => violations.push(format!("position {position}: the shop has no job `{name}`")),
                Some(&job) if std::mem::replace(&mut seen[job], true) => {
                    violations.push(format!("position {position}: job `{name}` is in the sequence twice"));
                }
                Some(&job) => order.push(job),
            }
        }
        let missing = self.shop.jobs.iter().zip(seen).filter(|(_, seen)| !seen);
        violations.extend(missing.map(|(job, _)| format!("job `{}` is not in the sequence", job.name)));
        let (pairs, jobs) = (plan.speeds.len(), plan.sequence.len());
        if pairs != jobs {
            violations.push(format!("there are {pairs} pairs of speeds for a sequence of {jobs}"));
        }
        let mut speed = |position: usize, name: &String| {
            self.shop.speeds.iter().position(|speed| speed.name == *name).unwrap_or_else(|| {
                violations.push(format!("position {position}: the shop has no speed `{name}`"));
                0
            })
        };
        let speeds: Vec<[usize; 2]> =
            (1..).zip(&plan.speeds).map(|(at, pair)| pair.each_ref().map(|name| speed(at, name))).collect();
        Error::unless_valid(violations)?;
        Ok(order.into_iter().zip(speeds).collect())
    }
}

impl Schedule {
    /// One of the four objectives.
    pub fn value(&self, objective: Objective) -> f64 {
        self.breakdown(objective).total()
    }

    /// The parts of one objective.
    pub fn breakdown(&self, objective: Objective) -> Breakdown {
        let by_machine =
            |times: [f64; 2]| Breakdown::new(["first_machine", "second_machine"].into_iter().zip(times));
        match objective {
            Objective::Makespan => Breakdown::new([("makespan", self.makespan)]),
            Objective::Energy => {
                Breakdown::new([("processing", self.processing_energy), ("idle", self.idle_energy)])
            }
            Objective::ProcessingTime => by_machine(self.busy),
            Objective::IdleTime => by_machine(self.busy.map(|busy| self.makespan - busy)),
        }
    }

    /// Shows the four objectives in an evcxr notebook.
    pub fn evcxr_display(&self) {
        let values = Objective::ALL.map(|of| (of.name().replace('_', " "), number(self.value(of))));
        Table::facts("Objectives", values).evcxr_display();
    }
}
