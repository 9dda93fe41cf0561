//! A plan with numbers in place of names.

use std::collections::HashMap;

use super::shop::{Choice, Shop};
use super::{Plan, Slot};
use crate::energy::Pause;
use crate::report::number;
use crate::tolerance::exceeds;
use crate::{Error, Result};

/// For each operation: the index of its choice, its start, and what the gap before it is spent on.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Timetable {
    pub choices: Vec<usize>,
    pub starts: Vec<f64>,
    pub pauses: Vec<Option<Pause>>,
}

impl Timetable {
    pub fn new(choices: Vec<usize>, starts: Vec<f64>) -> Self {
        Timetable { pauses: vec![None; choices.len()], choices, starts }
    }

    /// Matches a plan's slots with the shop's operations, and reports each that does not fit.
    pub fn of(shop: &Shop, plan: &Plan) -> Result<Self> {
        let instance = shop.instance;
        let jobs: HashMap<&str, usize> =
            instance.jobs.iter().enumerate().map(|(j, job)| (job.name.as_str(), j)).collect();
        let mut timetable = Timetable::new(vec![0; shop.ops.len()], vec![0.0; shop.ops.len()]);
        let (mut slots, mut violations) = (vec![0; shop.ops.len()], Vec::new());
        for slot in &plan.schedule {
            let op = jobs
                .get(slot.job.as_str())
                .and_then(|&job| shop.jobs[job].clone().nth(slot.operation.checked_sub(1)?));
            let Some(op) = op else {
                violations.push(format!(
                    "the instance has no operation {} of `{}`; operations count from 1",
                    slot.operation, slot.job
                ));
                continue;
            };
            slots[op] += 1;
            let choices = &shop.ops[op].choices;
            let Some(choice) =
                choices.iter().position(|choice| instance.machines[choice.machine].name == slot.machine)
            else {
                violations.push(format!("{} cannot run on `{}`", shop.describe(op), slot.machine));
                continue;
            };
            let (length, time) = (slot.end - slot.start, choices[choice].time);
            if !length.is_finite()
                || exceeds(slot.end, slot.start + time)
                || exceeds(slot.start + time, slot.end)
            {
                violations.push(format!(
                    "{} lasts {}, and takes {time} on `{}`",
                    shop.describe(op),
                    number(length),
                    slot.machine
                ));
            }
            (timetable.choices[op], timetable.starts[op], timetable.pauses[op]) =
                (choice, slot.start, slot.gap_before);
        }
        let miscounted = slots.iter().enumerate().filter(|&(_, &count)| count != 1);
        violations.extend(
            miscounted.map(|(op, count)| format!("{} is scheduled {count} times", shop.describe(op))),
        );
        Error::unless_valid(violations)?;
        Ok(timetable)
    }

    pub fn to_plan(&self, shop: &Shop) -> Plan {
        // Sums of decimal times pick up noise such as 0.30000000000000004.
        let tidy = |time: f64| if time < 1e6 { (time * 1e9).round().max(0.0) / 1e9 + 0.0 } else { time };
        Plan::new((0..shop.ops.len()).map(|op| Slot {
            job: shop.instance.jobs[shop.ops[op].job].name.clone(),
            operation: shop.number(op),
            machine: shop.instance.machines[self.choice(shop, op).machine].name.clone(),
            start: tidy(self.starts[op]),
            end: tidy(self.end(shop, op)),
            gap_before: self.pauses[op],
        }))
    }

    pub fn choice<'a>(&self, shop: &'a Shop, op: usize) -> &'a Choice {
        &shop.ops[op].choices[self.choices[op]]
    }

    pub fn end(&self, shop: &Shop, op: usize) -> f64 {
        self.starts[op] + self.choice(shop, op).time
    }

    pub fn makespan(&self, shop: &Shop) -> f64 {
        (0..shop.ops.len()).map(|op| self.end(shop, op)).fold(0.0, f64::max)
    }

    /// All operations, each after its predecessors in its job and on its machine. Midpoints order
    /// an operation of no length correctly, where starts would tie.
    pub fn order(&self, shop: &Shop) -> Vec<usize> {
        let mut middles: Vec<f64> =
            (0..shop.ops.len()).map(|op| self.starts[op] + self.choice(shop, op).time / 2.0).collect();
        for op in (1..middles.len()).filter(|&op| !shop.ops[op].first) {
            middles[op] = middles[op].max(middles[op - 1]);
        }
        let mut order: Vec<usize> = (0..shop.ops.len()).collect();
        order.sort_by(|&a, &b| middles[a].total_cmp(&middles[b]));
        order
    }

    /// Each machine's operations, in order.
    pub fn sequences(&self, shop: &Shop) -> Vec<Vec<usize>> {
        let mut sequences = vec![Vec::new(); shop.machines.len()];
        self.order(shop).into_iter().for_each(|op| sequences[self.choice(shop, op).machine].push(op));
        sequences
    }

    /// Turns an LP's times, which keep the rules only within its tolerances, into ones that keep
    /// them exactly. `off_after` marks the operations after which the machine is to go off.
    pub fn settled(mut self, shop: &Shop, off_after: &[bool]) -> Self {
        let mut free = vec![0.0; shop.machines.len()];
        for op in self.order(shop) {
            let machine = self.choice(shop, op).machine;
            let earliest = if shop.ops[op].first { 0.0 } else { self.end(shop, op - 1) }.max(free[machine]);
            let (start, round) = (self.starts[op], (self.starts[op] * 1e3).round() / 1e3);
            let start = if (start - round).abs() < 1e-6 { round } else { start };
            self.starts[op] = if start < earliest + 1e-6 { earliest } else { start };
            free[machine] =
                self.end(shop, op) + if off_after[op] { shop.machines[machine].switch_time } else { 0.0 };
        }
        self
    }
}
