//! One cycle of the line.

use polars::df;
use serde::{Deserialize, Serialize};

use super::{BlockingLine, evaluate};
use crate::Result;
use crate::energy::Pause;
use crate::input::Document;
use crate::input::schema::Kind::{List, Number};
use crate::input::schema::{Field, UnknownKeys, required};
use crate::report::{Table, number};

/// The decisions: *T*, the two rates and how each machine spends the pause.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plan {
    /// *T*, in hours.
    pub cycle_time: f64,
    /// *p*₁ and *p*₂, in units per hour.
    pub rates: [f64; 2],
    /// What each machine does between two cycles.
    pub pauses: [Pause; 2],
}

impl Plan {
    pub(super) const FIELDS: &[Field] = &[
        required("cycle_time", Number, "the length of a cycle, in hours"),
        required("rates", List(&Number, 2, 2), "the rate of each machine, in units per hour"),
        required("pauses", List(&Pause::KIND, 2, 2), "idle or off, for each machine"),
    ];

    /// A plan to evaluate.
    pub fn new(cycle_time: f64, rates: [f64; 2], pauses: [Pause; 2]) -> Self {
        Plan { cycle_time, rates, pauses }
    }

    /// Reads what `wattshop solve --json` prints.
    pub fn read(path: impl AsRef<std::path::Path>) -> Result<Self> {
        Document::read(path.as_ref())?.decode(Plan::FIELDS, UnknownKeys::Skip)
    }

    /// Shows the decisions in an evcxr notebook.
    pub fn evcxr_display(&self) {
        let facts = [
            ("cycle time (h)", number(self.cycle_time)),
            ("rates (units/h)", self.rates.map(number).join(" and ")),
            ("pauses", self.pauses.map(|pause| pause.to_string()).join(" and ")),
        ];
        Table::facts("Plan", facts).evcxr_display();
    }

    /// *T* − *D*/*p*₂, the hours for which both machines pause.
    pub fn pause_time(&self, line: &BlockingLine) -> f64 {
        self.cycle_time - line.demand / self.rates[1]
    }

    /// *D* (1/*p*₂ − 1/*p*₁), the hours per cycle for which the first machine holds finished units.
    pub fn holding_time(&self, line: &BlockingLine) -> f64 {
        line.demand * (1.0 / self.rates[1] - 1.0 / self.rates[0])
    }

    /// Each machine's rate and draw, and its hours in each state.
    pub fn table(&self, line: &BlockingLine) -> Result<Table> {
        evaluate(line, self)?;
        let frame = df!(
            "machine" => line.machines.each_ref().map(|machine| machine.name.as_str()),
            "rate (units/h)" => self.rates,
            "draw (kW)" => [0, 1].map(|i| line.machines[i].power_curve.power(self.rates[i])),
            "producing (h)" => self.rates.map(|rate| line.demand / rate),
            "holding (h)" => [self.holding_time(line), 0.0],
            "pause (h)" => [self.pause_time(line).max(0.0); 2],
            "pause" => self.pauses.map(|pause| pause.to_string()),
        )?;
        Ok(Table::new(format!("A cycle of {} h", number(self.cycle_time)), frame).decimals(3))
    }
}
