//! What the tables need of each stored run.

use serde_json::Value;

use super::design::Design;
use super::store::Record;
use crate::catalog::{value_at, way_to_a_number, why_no_plan};
use crate::{Diagnostic, Result};

#[derive(Debug, Clone)]
pub(super) struct Row {
    pub key: String,
    pub instance: String,
    pub method: String,
    pub seed: u64,
    pub status: Option<String>,
    pub stop_reason: Option<String>,
    /// Why it has no plan.
    pub reason: Option<String>,
    /// The study's measure.
    pub value: Option<f64>,
    /// What the measure stands for in this run, where that depends on the method's settings.
    pub quantity: String,
    pub objective: Option<f64>,
    pub lower_bound: Option<f64>,
    pub gap: Option<f64>,
    pub seconds: Option<f64>,
}

impl Row {
    pub fn new(key: String, record: &Record, measure: &str, value: Option<f64>) -> Row {
        let result = &record.result;
        let text = |key: &str| result[key].as_str().map(str::to_owned);
        let varies = ["objective", "lower_bound", "hypervolume"].contains(&measure)
            || measure.starts_with("breakdown.");
        Row {
            key,
            instance: record.instance.clone(),
            method: record.method.clone(),
            seed: record.seed,
            status: text("status"),
            stop_reason: text("stop_reason"),
            reason: why_no_plan(result),
            value,
            quantity: if varies { quantity(result) } else { String::new() },
            objective: result["objective"].as_f64(),
            lower_bound: result["lower_bound"].as_f64(),
            gap: result["gap"].as_f64(),
            seconds: result["seconds"].as_f64(),
        }
    }

    pub fn is(&self, status: &str) -> bool {
        self.status.as_deref() == Some(status)
    }
}

/// What was minimized, with each objective's weight and reference value, in no particular order.
fn quantity(result: &Value) -> String {
    let objectives =
        result["objectives"].as_array().into_iter().flatten().filter_map(Value::as_str).enumerate();
    let mut parts: Vec<String> = objectives
        .map(|(i, name)| format!("{name} {} {}", result["weights"][i], result["reference_point"][name]))
        .collect();
    parts.sort();
    format!("{} {}", result["minimized"], parts.join(" "))
}

/// The measure of a result with a plan, which may be null.
pub(super) fn measure_of(design: &Design, measure: &str, result: &Value) -> Result<Option<f64>> {
    let (problem, remedy) = match value_at(result, measure) {
        Ok(value) if value.is_number() || value.is_null() => return Ok(value.as_f64()),
        Ok(value) => (format!("`{measure}` is not a number"), way_to_a_number(measure, &value)),
        Err(remedy) => (format!("no result has `{measure}`"), remedy),
    };
    Err(Diagnostic::new(Some(&design.file), "measure", problem, remedy).into())
}
