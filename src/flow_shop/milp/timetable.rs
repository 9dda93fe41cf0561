//! The times that a formulation itself gives, to hold against the shop's rules.

use polars::df;

use crate::flow_shop::evaluate::Evaluator;
use crate::flow_shop::{FlowShop, Plan};
use crate::report::{Table, number};
use crate::{Instance, Result};

/// A solution of the MILP before the evaluator has timed it. With the printed model it may not be runnable.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Timetable {
    /// The order in which the model runs the jobs, and its speeds.
    pub plan: Plan,
    /// The job with λ = 1, which the model calls the first.
    pub flagged_first: String,
    /// The model's completion times on the first and the second machine (c), in sequence order.
    pub ends: Vec<[f64; 2]>,
    /// The model's value of the objective.
    pub objective: f64,
}

impl Timetable {
    /// The operations that end before they possibly can, in words. Empty if there is none.
    pub fn violations(&self, shop: &FlowShop) -> Result<Vec<String>> {
        let rows = self.plan.sequence.iter().zip(&self.ends).zip(self.earliest(shop)?);
        let early = rows.flat_map(|((job, ends), earliest)| {
            (0..2).filter(move |&m| ends[m] < earliest[m] - 1e-5 * earliest[m].max(1.0)).map(move |m| {
                let (machine, end, earliest) =
                    (&shop.machines[m].name, rounded(ends[m]), number(earliest[m]));
                format!("{job} leaves {machine} at {}, but cannot before {earliest}", number(end))
            })
        });
        Ok(early.collect())
    }

    /// The model's completion times beside the earliest that the shop allows.
    pub fn table(&self, shop: &FlowShop) -> Result<Table> {
        let earliest = self.earliest(shop)?;
        let column =
            |times: &[[f64; 2]], m: usize| times.iter().map(|pair| rounded(pair[m])).collect::<Vec<_>>();
        let frame = df!(
            "job" => &self.plan.sequence,
            "first machine: model" => column(&self.ends, 0),
            "first machine: earliest" => column(&earliest, 0),
            "second machine: model" => column(&self.ends, 1),
            "second machine: earliest" => column(&earliest, 1),
        )?;
        let note = format!("The model flags {} as the first job.", self.flagged_first);
        Ok(Table::new(format!("Completion times ({})", shop.time_unit), frame).note(note))
    }

    /// Shows the order and the model's objective in an evcxr notebook.
    pub fn evcxr_display(&self) {
        let facts = [
            ("sequence", self.plan.sequence.join(", ")),
            ("flagged first", self.flagged_first.clone()),
            ("objective", number(rounded(self.objective))),
        ];
        Table::facts("The model's solution", facts).evcxr_display();
    }

    fn earliest(&self, shop: &FlowShop) -> Result<Vec<[f64; 2]>> {
        shop.validate()?;
        let schedule = Evaluator::new(shop).schedule(&self.plan)?;
        Ok(schedule.operations.iter().map(|pair| pair.map(|operation| operation.end)).collect())
    }
}

/// Hides the noise of the solver's tolerances.
fn rounded(time: f64) -> f64 {
    (time * 1e4).round() / 1e4
}
