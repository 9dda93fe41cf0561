//! A plan with numbers in place of names.

use super::calendar::Run;
use super::evaluate::Gap;
use super::shop::{Choice, Setup, Shop};
use super::{Plan, Slot};
use crate::energy::Pause;
use crate::report::number;
use crate::{Error, Result};

/// For each operation: the index of its choice, its start, and what the gap before it is spent on.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Timetable {
    pub choices: Vec<usize>,
    pub starts: Vec<f64>,
    pub pauses: Vec<Option<Pause>>,
    /// What the machine does in each pause within the operation. None given leaves them to the evaluator.
    pub stops: Vec<Vec<Pause>>,
}

impl Timetable {
    pub fn new(choices: Vec<usize>, starts: Vec<f64>) -> Self {
        Timetable {
            pauses: vec![None; choices.len()],
            stops: vec![Vec::new(); choices.len()],
            choices,
            starts,
        }
    }

    /// Matches a plan's slots with the shop's operations, and reports each that does not fit.
    pub fn of(shop: &Shop, plan: &Plan) -> Result<Self> {
        let operation = shop.finder();
        let mut timetable = Timetable::new(vec![0; shop.ops.len()], vec![0.0; shop.ops.len()]);
        let mut slots = vec![0; shop.ops.len()];
        let mut violations = Vec::new();
        for slot in &plan.schedule {
            let Some(op) = operation(slot) else {
                violations.push(format!(
                    "the instance has no operation {} of `{}`; operations count from 1",
                    slot.operation, slot.job
                ));
                continue;
            };
            slots[op] += 1;
            let Some(choice) = shop.choice_on(op, &slot.machine) else {
                violations.push(format!("{} cannot run on `{}`", shop.describe(op), slot.machine));
                continue;
            };
            timetable.choices[op] = choice;
            timetable.starts[op] = slot.start;
            timetable.pauses[op] = slot.gap_before;
            timetable.stops[op].clone_from(&slot.pauses);
            violations.extend(timetable.mismatch(shop, op, slot));
        }
        let miscounted = slots.iter().enumerate().filter(|&(_, &count)| count != 1);
        violations.extend(
            miscounted.map(|(op, count)| format!("{} is scheduled {count} times", shop.describe(op))),
        );
        Error::unless_valid(violations)?;
        Ok(timetable)
    }

    /// What is wrong with the end or the pauses that a slot states.
    fn mismatch(&self, shop: &Shop, op: usize, slot: &Slot) -> Option<String> {
        let end = self.end(shop, op);
        let length = slot.end - slot.start;
        let pauses = self.closed_within(shop, op).len();
        if !length.is_finite()
            || shop.tolerance.exceeds(slot.end, end)
            || shop.tolerance.exceeds(end, slot.end)
        {
            let paused = if pauses > 0 {
                format!(", so that it ends at {} after its pauses", shop.when(end))
            } else {
                String::new()
            };
            let time = self.choice(shop, op).time;
            return Some(format!(
                "{} lasts {}, and takes {time} on `{}`{paused}",
                shop.describe(op),
                number(length),
                slot.machine
            ));
        }
        (!slot.pauses.is_empty() && slot.pauses.len() != pauses)
            .then(|| format!("{} lists {} pauses, and has {pauses}", shop.describe(op), slot.pauses.len()))
    }

    /// States how each gap is spent, and nothing else.
    pub fn state(&mut self, gaps: &[Gap]) {
        self.pauses.fill(None);
        self.stops.iter_mut().for_each(Vec::clear);
        for gap in gaps {
            if gap.within {
                self.stops[gap.before].push(gap.pause);
            } else {
                self.pauses[gap.before] = Some(gap.pause);
            }
        }
    }

    pub fn to_plan(&self, shop: &Shop) -> Plan {
        Plan::new((0..shop.ops.len()).map(|op| Slot {
            gap_before: self.pauses[op],
            pauses: self.stops[op].clone(),
            ..shop.slot(op, self.choices[op], self.starts[op])
        }))
    }

    pub fn choice<'a>(&self, shop: &'a Shop, op: usize) -> &'a Choice {
        &shop.ops[op].choices[self.choices[op]]
    }

    #[inline]
    pub fn end(&self, shop: &Shop, op: usize) -> f64 {
        shop.end(op, self.choices[op], self.starts[op])
    }

    /// The closed times in which an operation pauses.
    pub fn closed_within<'a>(&self, shop: &'a Shop, op: usize) -> &'a [(f64, f64)] {
        let choice = self.choice(shop, op);
        let calendar = &shop.calendars[choice.machine];
        if choice.run != Run::Pausable || calendar.is_always_open() {
            return &[];
        }
        calendar.pauses(self.starts[op], self.end(shop, op))
    }

    /// The times from and to which an operation is worked on.
    pub fn spells<'a>(&self, shop: &'a Shop, op: usize) -> impl Iterator<Item = (f64, f64)> + 'a {
        let pauses = self.closed_within(shop, op);
        let starts = [self.starts[op]].into_iter().chain(pauses.iter().map(|pause| pause.1));
        starts.zip(pauses.iter().map(|pause| pause.0).chain([self.end(shop, op)]))
    }

    /// How long after its due date a job ends, or 0.
    pub fn lateness(&self, shop: &Shop, job: usize) -> f64 {
        let end = self.end(shop, shop.jobs[job].end - 1);
        let due = shop.dates[job].due;
        if shop.tolerance.exceeds(end, due) { end - due } else { 0.0 }
    }

    /// The setup before each operation.
    pub fn setups(&self, shop: &Shop) -> Vec<Setup> {
        let mut setups = vec![Setup::default(); shop.ops.len()];
        if shop.has_setups() {
            let mut families = vec![None; shop.machines.len()];
            for op in self.order(shop) {
                let Choice { machine, family, .. } = *self.choice(shop, op);
                setups[op] = shop.setup(machine, families[machine].replace(family), family);
            }
        }
        setups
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
        let noise = shop.tolerance.slack(0.0);
        let steps = (1e3 / shop.tolerance.scaled(1.0)).round();
        let mut free = vec![0.0; shop.machines.len()];
        for op in self.order(shop) {
            let machine = self.choice(shop, op).machine;
            let earliest = if shop.ops[op].first { 0.0 } else { self.end(shop, op - 1) }.max(free[machine]);
            let round = (self.starts[op] * steps).round() / steps;
            let start = if (self.starts[op] - round).abs() < noise { round } else { self.starts[op] };
            self.starts[op] = if shop.tolerance.exceeds(start, earliest) { start } else { earliest };
            free[machine] =
                self.end(shop, op) + if off_after[op] { shop.machines[machine].switch_time } else { 0.0 };
        }
        self
    }
}
