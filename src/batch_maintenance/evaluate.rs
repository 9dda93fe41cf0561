//! Verifies and costs a plan. No solver code is used here.

use serde::Serialize;

use super::{Batch, BatchOrder, Machine, Plan};
use crate::report::{Table, number};
use crate::{Breakdown, Error, Instance, Result};

/// What a valid plan costs, and what it does to each machine.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Evaluation {
    /// `holding`, `setup`, `maintenance`, `repair` and `rework`: the paper's equation 13.
    pub breakdown: Breakdown,
    /// The wear of the first and the second machine.
    pub wear: [Wear; 2],
}

/// What a plan does to one machine.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Wear {
    /// The number of runs, g.
    pub runs: usize,
    /// The setup and processing time of the last run.
    pub final_age: f64,
    /// The parts made after the machine went out of control.
    pub parts_out_of_control: f64,
    /// The expected number of defective parts, M (equation 8).
    pub defective_parts: f64,
    /// The number of repairs, n_CM: a whole number.
    pub repairs: f64,
}

/// Checks every rule of the model and returns the plan's costs. All broken rules are reported together.
///
/// Times and ages may be off by a relative 1e-9 of the work, and the sum of the sizes by 1e-7.
pub fn evaluate(order: &BatchOrder, plan: &Plan) -> Result<Evaluation> {
    order.validate()?;
    let mut violations = size_violations(order, plan);
    for m in 0..2 {
        violations.extend(time_violations(order, plan, m));
        violations.extend(run_violations(&order.machines[m], plan, m));
    }
    Error::unless_valid(violations)?;
    let wear = [0, 1].map(|m| wear(&order.machines[m], plan, m));
    let both = |cost: &dyn Fn(&Machine, &Wear) -> f64| -> f64 {
        order.machines.iter().zip(&wear).map(|(machine, wear)| cost(machine, wear)).sum()
    };
    let breakdown = Breakdown::new([
        ("holding", plan.batches.iter().map(|batch| holding_cost(order, batch)).sum()),
        ("setup", both(&|machine, _| machine.setup_cost * plan.batches.len() as f64)),
        ("maintenance", both(&|machine, wear| machine.maintenance_cost * wear.runs as f64)),
        ("repair", both(&|machine, wear| machine.repair_cost * wear.repairs)),
        ("rework", both(&|machine, wear| machine.rework_cost * wear.defective_parts)),
    ]);
    if !breakdown.total().is_finite() {
        return Err(Error::InvalidPlan(vec!["its repairs are too many to count".into()]));
    }
    Ok(Evaluation { breakdown, wear })
}

/// The paper's equation 4.
fn holding_cost(order: &BatchOrder, batch: &Batch) -> f64 {
    let size = batch.size;
    let collected = [batch.starts[1], order.due_date];
    let on_machine = |m: usize| {
        let Machine {
            unit_time, finished_holding_cost: finished, in_process_holding_cost: unfinished, ..
        } = order.machines[m];
        let waiting = (collected[m] - batch.starts[m] - unit_time * size).max(0.0);
        (finished + unfinished) / 2.0 * unit_time * size * size
            + (unfinished - finished) / 2.0 * unit_time * size
            + finished * size * waiting
    };
    on_machine(0) + on_machine(1)
}

fn outlasts(machine: &Machine, age: f64) -> bool {
    age > machine.weibull_scale * (1.0 + 1e-9)
}

fn wear(machine: &Machine, plan: &Plan, m: usize) -> Wear {
    let (mut age, mut parts_out_of_control) = (0.0, 0.0);
    for batch in plan.runs(m).last().unwrap_or_default() {
        age += machine.work(batch.size);
        if outlasts(machine, age) {
            parts_out_of_control += batch.size.min((age - machine.weibull_scale) / machine.unit_time);
        }
    }
    let parts: f64 = plan.batches.iter().map(|batch| batch.size).sum();
    // The factor keeps a whole number of failures from being rounded to just below itself.
    let failures = machine.expected_failures(age) * (1.0 + 1e-12);
    Wear {
        runs: plan.runs(m).count(),
        final_age: age,
        parts_out_of_control,
        defective_parts: machine.defect_rate_in_control * (parts - parts_out_of_control)
            + machine.defect_rate_out_of_control * parts_out_of_control,
        repairs: if outlasts(machine, age) { failures.floor() } else { 0.0 },
    }
}

fn size_violations(order: &BatchOrder, plan: &Plan) -> Vec<String> {
    let mut found = Vec::new();
    for (batch, i) in plan.batches.iter().zip(1..) {
        if !(batch.size.is_finite() && batch.size > 0.0) {
            found.push(format!("batch {i} has size {}; a size must be above 0", batch.size));
        } else if order.integer_sizes && (batch.size - batch.size.round()).abs() > 1e-6 {
            found
                .push(format!("batch {i} has {} parts, and `integer_sizes` asks for whole ones", batch.size));
        }
    }
    let total = plan.batches.iter().fold(0.0, |total, batch| total + batch.size);
    if (total - order.quantity).abs() > (1e-7 * order.quantity).min(0.5) {
        found.push(format!("the batches hold {total} parts, and the order is for {}", order.quantity));
    }
    found
}

fn time_violations(order: &BatchOrder, plan: &Plan, m: usize) -> Vec<String> {
    let Machine { name, unit_time, .. } = &order.machines[m];
    let slack = 1e-9 * order.single_batch_span() + 8.0 * f64::EPSILON * order.due_date;
    let mut found = Vec::new();
    let mut free = 0.0;
    for (batch, i) in plan.batches.iter().zip(1..) {
        let start = batch.starts[m];
        if !start.is_finite() {
            found.push(format!("batch {i} has no finite start on `{name}`"));
            continue;
        }
        let mut not_before = |earliest: f64, why: &str| {
            if start < earliest - slack {
                let (start, earliest, early) = (number(start), number(earliest), number(earliest - start));
                found.push(format!(
                    "batch {i} starts on `{name}` at {start}, {early} too early: {why} {earliest}"
                ));
            }
        };
        let maintained = batch.maintenance_before[m] && i > 1;
        not_before(
            free + order.machines[m].changeover(maintained),
            if maintained { "maintenance and setup last until" } else { "its setup lasts until" },
        );
        if m == 1 {
            not_before(batch.starts[0] + order.machines[0].unit_time * batch.size, "it arrives at");
        }
        free = start + unit_time * batch.size;
    }
    if m == 1 && free > order.due_date + slack {
        let (late, due_date) = (number(free - order.due_date), number(order.due_date));
        found.push(format!("the last batch ends {late} after the due date, {due_date}"));
    }
    found
}

fn run_violations(machine: &Machine, plan: &Plan, m: usize) -> Vec<String> {
    let name = &machine.name;
    let mut found = Vec::new();
    if plan.batches.first().is_some_and(|batch| batch.maintenance_before[m]) {
        found.push(format!("batch 1 has maintenance before it on `{name}`, which starts as good as new"));
    }
    for (run, k) in plan.runs(m).zip(1..plan.runs(m).count()) {
        let age: f64 = run.iter().map(|batch| machine.work(batch.size)).sum();
        if outlasts(machine, age) {
            found.push(format!(
                "run {k} on `{name}` lasts {}; only the last run may outlast `weibull_scale`, {}",
                number(age),
                number(machine.weibull_scale)
            ));
        }
    }
    found
}

impl Evaluation {
    /// The costs and the wear.
    pub fn table(&self) -> Table {
        let costs = self.breakdown.parts().chain([("total", self.breakdown.total())]);
        Table::facts("Costs and wear", costs.map(|(part, cost)| (part, number(cost))).chain(self.wear_rows()))
    }

    /// Shows the costs and the wear in an evcxr notebook.
    pub fn evcxr_display(&self) {
        self.table().evcxr_display();
    }

    pub(super) fn wear_table(&self) -> Table {
        Table::facts("Wear of the first and the second machine", self.wear_rows())
    }

    fn wear_rows(&self) -> [(&'static str, String); 5] {
        let pair = |of: fn(&Wear) -> f64| self.wear.map(|wear| number(of(&wear))).join(" and ");
        [
            ("runs", pair(|wear| wear.runs as f64)),
            ("age at the end", pair(|wear| wear.final_age)),
            ("parts out of control", pair(|wear| wear.parts_out_of_control)),
            ("defective parts", pair(|wear| wear.defective_parts)),
            ("repairs", pair(|wear| wear.repairs)),
        ]
    }
}
