//! The data of a two-machine line.

use serde::{Deserialize, Serialize};

use crate::input::schema::Kind::{Choice, Flag, List, NonNegative, Number, Positive, Record, Text};
use crate::input::schema::{Field, optional, required};
use crate::input::{Described, Problems};
use crate::report::number;

/// Two machines in series that make the same number of units in every cycle. Times are in hours.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BlockingLine {
    /// *D*, in units per cycle.
    pub demand: f64,
    /// *T*, in hours. `None` lets the method choose it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cycle_time: Option<f64>,
    /// The price of one kWh drawn in production.
    pub energy_price: f64,
    /// Whether the rates must be whole numbers.
    #[serde(default)]
    pub integer_rates: bool,
    /// Whether a finished unit may wait on the first machine.
    #[serde(default)]
    pub coupling: Coupling,
    /// The first machine and the second.
    pub machines: [Machine; 2],
}

/// What happens to a unit that the first machine has finished.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Coupling {
    /// It is held there until the second machine is free, so *p*₁ ≥ *p*₂.
    #[default]
    Blocking,
    /// It must move on at once, so *p*₁ = *p*₂.
    NoWait,
}

/// One machine of the line.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Machine {
    /// Its name.
    pub name: String,
    /// The lowest *p*, in units per hour.
    pub min_rate: f64,
    /// The highest *p*, in units per hour.
    pub max_rate: f64,
    /// Its draw in production.
    pub power_curve: PowerCurve,
    /// The cost of an idle hour.
    pub idle_cost: f64,
    /// The cost of switching on.
    pub switch_cost: f64,
    /// The hours to switch on. A shorter pause must be idle.
    pub switch_time: f64,
    /// The cost of holding a finished unit for an hour. Only the first machine has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub holding_cost: Option<f64>,
}

/// λ (α*p*² + β*p* + γ) kW at the rate *p* (equation 8).
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PowerCurve {
    /// λ
    pub scale: f64,
    /// α
    pub quadratic: f64,
    /// β
    pub linear: f64,
    /// γ
    pub constant: f64,
}

impl PowerCurve {
    /// The draw in kW at `rate` units per hour.
    pub fn power(&self, rate: f64) -> f64 {
        self.scale * ((self.quadratic * rate + self.linear) * rate + self.constant)
    }
}

const CURVE: &[Field] = &[
    required("scale", NonNegative, "the factor on the whole curve, which gives kW"),
    required("quadratic", Number, "the coefficient of the rate squared"),
    required("linear", Number, "the coefficient of the rate"),
    required("constant", Number, "the constant term"),
];

const MACHINE: &[Field] = &[
    required("name", Text, "the machine's name"),
    required("min_rate", Positive, "the lowest rate, in units per hour"),
    required("max_rate", Positive, "the highest rate, in units per hour"),
    required("power_curve", Record(CURVE), "the draw in production: scale, quadratic, linear and constant"),
    required("idle_cost", NonNegative, "the cost of an idle hour"),
    required("switch_cost", NonNegative, "the cost of switching on"),
    required("switch_time", NonNegative, "the hours to switch on"),
    optional(
        "holding_cost",
        NonNegative,
        "the cost of holding a finished unit for an hour; first machine only",
    ),
];

impl Described for BlockingLine {
    const MODEL: &'static str = "blocking-line";
    const EXAMPLE: &'static str = include_str!("example.toml");
    const FIELDS: &'static [Field] = &[
        required("demand", Positive, "the units to make in each cycle"),
        optional("cycle_time", Positive, "the length of a cycle, in hours; chosen if omitted"),
        required("energy_price", NonNegative, "the price of one kWh"),
        optional("integer_rates", Flag, "whether rates must be whole numbers; false by default"),
        optional("coupling", Choice(&["blocking", "no-wait"]), "blocking (the default) or no-wait"),
        required("machines", List(&Record(MACHINE), 2, 2), "the first machine and the second"),
    ];

    fn check_rules(&self, problems: &mut Problems) {
        problems.unique_names("/machines", self.machines.iter().map(|machine| &machine.name));
        for (i, Machine { min_rate, max_rate, power_curve: curve, .. }) in self.machines.iter().enumerate() {
            if min_rate > max_rate {
                problems.add(
                    format!("/machines/{i}/min_rate"),
                    format!("{min_rate} is above the max_rate of {max_rate}"),
                    "swap or correct them",
                );
                continue;
            }
            let vertex = (-curve.linear / (2.0 * curve.quadratic)).max(*min_rate).min(*max_rate);
            if let Some(rate) =
                [*min_rate, vertex, *max_rate].into_iter().find(|&rate| curve.power(rate) < -1e-9)
            {
                let problem =
                    format!("the draw is {} kW at the rate {}", number(curve.power(rate)), number(rate));
                problems.add(
                    format!("/machines/{i}/power_curve"),
                    problem,
                    "correct the curve, or narrow the rates to where it holds",
                );
            }
        }
        if self.machines[0].holding_cost.is_none() && self.coupling == Coupling::Blocking {
            problems.add(
                "/machines/0",
                "`holding_cost` is missing",
                "add it: the cost of holding a finished unit for an hour",
            );
        }
        if self.machines[1].holding_cost.is_some_and(|cost| cost != 0.0) {
            problems.add("/machines/1/holding_cost", "the second machine never holds a unit", "remove it");
        }
    }
}
