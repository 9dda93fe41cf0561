//! An order and its two machines.

use serde::{Deserialize, Serialize};

use crate::energy::TimeUnit;
use crate::input::schema::{Field, Kind, optional, required};
use crate::input::{Described, Problems};

/// An order of one item that passes two machines and is delivered whole.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BatchOrder {
    /// The unit of all times.
    #[serde(default)]
    pub time_unit: TimeUnit,
    /// The number of parts, q.
    pub quantity: f64,
    /// The time of delivery, d, counted from the earliest moment at which work can start.
    pub due_date: f64,
    /// Whether every batch holds a whole number of parts.
    #[serde(default)]
    pub integer_sizes: bool,
    /// The first and the second machine.
    pub machines: [Machine; 2],
}

/// A machine that wears as it works. Times are in the order's `time_unit`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Machine {
    /// Its name.
    pub name: String,
    /// The time to process one part, t.
    pub unit_time: f64,
    /// The time to set up for one batch, s.
    pub setup_time: f64,
    /// The cost of one setup, c_s.
    pub setup_cost: f64,
    /// The cost of holding a part that this machine has finished, per unit of time, c₁.
    pub finished_holding_cost: f64,
    /// The cost of holding an unfinished part of the batch in process, per unit of time, c₂.
    pub in_process_holding_cost: f64,
    /// The time of one preventive maintenance, t_PM.
    pub maintenance_time: f64,
    /// The cost of preventive maintenance, per run, c_PM.
    pub maintenance_cost: f64,
    /// The cost of one minimal repair, c_r.
    pub repair_cost: f64,
    /// The cost of reworking one defective part, c_w.
    pub rework_cost: f64,
    /// The age at which the machine goes out of control, α.
    pub weibull_scale: f64,
    /// How fast failures follow one another, β.
    pub weibull_shape: f64,
    /// The share of parts that are defective when made in control, p₁.
    pub defect_rate_in_control: f64,
    /// The share of parts that are defective when made out of control, p₂.
    pub defect_rate_out_of_control: f64,
}

impl Machine {
    /// The failures expected by this age: (age / α)^β, the paper's equation 7.
    ///
    /// ```
    /// use wattshop::{Instance, batch_maintenance::BatchOrder};
    /// let machine = &BatchOrder::example().machines[0];
    /// assert_eq!(machine.expected_failures(machine.weibull_scale), 1.0);
    /// ```
    pub fn expected_failures(&self, age: f64) -> f64 {
        (age / self.weibull_scale).powf(self.weibull_shape)
    }

    /// The time that a batch keeps the machine busy, which is also the age that it adds.
    pub(super) fn work(&self, size: f64) -> f64 {
        self.setup_time + self.unit_time * size
    }

    /// The pause that a batch needs before its processing.
    pub(super) fn changeover(&self, maintained: bool) -> f64 {
        self.setup_time + if maintained { self.maintenance_time } else { 0.0 }
    }

    /// How much more a part costs in rework when it is made out of control.
    pub(super) fn rework_surcharge(&self) -> f64 {
        self.rework_cost * (self.defect_rate_out_of_control - self.defect_rate_in_control)
    }
}

impl BatchOrder {
    /// The time to make the order as one batch, from the first setup to the last part.
    pub(super) fn single_batch_span(&self) -> f64 {
        let [first, second] = &self.machines;
        first.work(self.quantity).max(second.setup_time) + second.unit_time * self.quantity
    }
}

const MACHINE: Kind = Kind::Record(&[
    required("name", Kind::Text, "the machine's name"),
    required("unit_time", Kind::Positive, "the time to process one part"),
    required("setup_time", Kind::NonNegative, "the time to set up for one batch"),
    required("setup_cost", Kind::NonNegative, "the cost of one setup"),
    required(
        "finished_holding_cost",
        Kind::NonNegative,
        "the cost of holding a finished part, per unit of time",
    ),
    required(
        "in_process_holding_cost",
        Kind::NonNegative,
        "the cost of holding an unfinished part of the batch in process, per unit of time",
    ),
    required("maintenance_time", Kind::NonNegative, "the time of one preventive maintenance"),
    required("maintenance_cost", Kind::NonNegative, "the cost of preventive maintenance, per run"),
    required("repair_cost", Kind::NonNegative, "the cost of one repair"),
    required("rework_cost", Kind::NonNegative, "the cost of reworking one defective part"),
    required("weibull_scale", Kind::Positive, "the age at which the machine goes out of control"),
    required("weibull_shape", Kind::Positive, "the shape of the Weibull distribution of failures"),
    required("defect_rate_in_control", Kind::Fraction, "the share of defective parts in control"),
    required("defect_rate_out_of_control", Kind::Fraction, "the share of defective parts out of control"),
]);

impl Described for BatchOrder {
    const MODEL: &'static str = "batch-maintenance";
    const FIELDS: &'static [Field] = &[
        TimeUnit::FIELD,
        required("quantity", Kind::Positive, "the number of parts ordered"),
        required("due_date", Kind::Positive, "the time of delivery, counted from time 0"),
        optional("integer_sizes", Kind::Flag, "whether batches hold whole parts; false by default"),
        required("machines", Kind::List(&MACHINE, 2, 2), "the first and the second machine"),
    ];
    const EXAMPLE: &'static str = include_str!("example.toml");

    fn check_rules(&self, problems: &mut Problems) {
        problems.unique_names("/machines", self.machines.iter().map(|machine| &machine.name));
        if self.integer_sizes && self.quantity.fract() != 0.0 {
            problems.add(
                "/quantity",
                format!("{} parts cannot be split into whole batches", self.quantity),
                "give a whole number, or set `integer_sizes` to false",
            );
        }
        for (m, machine) in self.machines.iter().enumerate() {
            if machine.defect_rate_out_of_control < machine.defect_rate_in_control {
                problems.add(
                    format!("/machines/{m}/defect_rate_out_of_control"),
                    "the machine would make fewer defects out of control than in control",
                    "give at least `defect_rate_in_control`",
                );
            }
            if machine.expected_failures(machine.work(self.quantity)) > 1e100 {
                problems.add(
                    format!("/machines/{m}/weibull_shape"),
                    "the order made in one run would bring more than 1e100 failures",
                    "check this shape, and that `weibull_scale` is in the unit of `unit_time`",
                );
            }
        }
    }
}
