//! An order of the jobs, with a speed for each operation.

use std::ops::Deref;

use serde::{Deserialize, Serialize};

use super::Objective;
use crate::input::Document;
use crate::input::schema::{Field, Kind, UnknownKeys, required};
use crate::report::{Table, number};
use crate::search::pareto::Values;
use crate::{Breakdown, Result};

/// The decisions. Every operation starts as early as its setup and its job allow.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plan {
    /// The jobs' names, in the order that both machines take them.
    pub sequence: Vec<String>,
    /// The names of each job's speeds on the first and the second machine, in sequence order.
    pub speeds: Vec<[String; 2]>,
}

pub(super) const LONGEST: usize = 1_000_000;
pub(super) const SEQUENCE: Field =
    required("sequence", Kind::List(&Kind::Text, 0, LONGEST), "the jobs' names, in order");
pub(super) const SPEEDS: Field = required(
    "speeds",
    Kind::List(&Kind::List(&Kind::Text, 2, 2), 0, LONGEST),
    "the names of each job's two speeds, in sequence order",
);

impl Plan {
    pub(super) const FIELDS: &[Field] = &[SEQUENCE, SPEEDS];

    /// A plan from each job's name and its two speeds, in order.
    pub fn new<'a>(jobs: impl IntoIterator<Item = (&'a str, [&'a str; 2])>) -> Self {
        let (sequence, speeds) =
            jobs.into_iter().map(|(job, speeds)| (job.to_owned(), speeds.map(str::to_owned))).unzip();
        Plan { sequence, speeds }
    }

    /// Reads what `wattshop solve --json` prints for one picked plan.
    pub fn read(path: impl AsRef<std::path::Path>) -> Result<Self> {
        Document::read(path.as_ref())?.decode(Plan::FIELDS, UnknownKeys::Skip)
    }

    fn facts(&self) -> [(String, String); 3] {
        let speeds =
            |m: usize| self.speeds.iter().map(|pair| pair[m].as_str()).collect::<Vec<_>>().join(", ");
        [
            ("sequence".into(), self.sequence.join(", ")),
            ("speeds, first machine".into(), speeds(0)),
            ("speeds, second machine".into(), speeds(1)),
        ]
    }

    /// Shows the decisions in an evcxr notebook.
    pub fn evcxr_display(&self) {
        Table::facts("Plan", self.facts()).evcxr_display();
    }
}

/// A plan that has passed the evaluator, with its four objectives. It dereferences to the plan.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Point {
    /// When the last job leaves the second machine, in the shop's time unit.
    pub makespan: f64,
    /// In kWh.
    pub energy: f64,
    /// The sum of the operations' durations.
    pub processing_time: f64,
    /// The time that the two machines spend not processing.
    pub idle_time: f64,
    /// The decisions.
    #[serde(flatten)]
    pub plan: Plan,
}

impl Point {
    /// One of the four objectives.
    pub fn value(&self, objective: Objective) -> f64 {
        [self.makespan, self.energy, self.processing_time, self.idle_time][objective as usize]
    }

    pub(super) fn values(&self, objectives: &[Objective]) -> Values {
        std::array::from_fn(|k| objectives.get(k).map_or(0.0, |&objective| self.value(objective)))
    }

    pub(super) fn weighted(&self, objectives: &[Objective], weights: &[f64]) -> Breakdown {
        Breakdown::new(
            objectives.iter().zip(weights).map(|(&of, weight)| (of.name(), weight * self.value(of))),
        )
    }

    /// Shows the objectives and the decisions in an evcxr notebook.
    pub fn evcxr_display(&self) {
        let values = Objective::ALL.map(|of| (of.name().replace('_', " "), number(self.value(of))));
        Table::facts("Plan", values.into_iter().chain(self.plan.facts())).evcxr_display();
    }
}

impl Deref for Point {
    type Target = Plan;

    fn deref(&self) -> &Plan {
        &self.plan
    }
}
