//! A finished study, and its tables of runs.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use polars::df;
use polars::prelude::Column;

use super::design::Design;
use super::rows::{Row, measure_of};
use super::statistics::{deviation, mean};
use super::store::Store;
use crate::Result;
use crate::catalog::why_no_plan;
use crate::report::Table;

/// Every run of a study.
#[derive(Debug, Clone)]
pub struct Results {
    pub(super) design: Design,
    pub(super) measure: String,
    /// −1 where more is better.
    pub(super) sign: f64,
    /// In the order of [`Design::trials`].
    pub(super) rows: Vec<Row>,
    pub(super) versions: BTreeSet<String>,
    pub(super) machines: BTreeSet<String>,
    warnings: Remarks,
}

/// Each remark, with the instances that it is about.
#[derive(Debug, Clone, Default)]
struct Remarks(BTreeMap<String, BTreeSet<String>>);

impl Remarks {
    fn add(&mut self, remark: impl Into<String>, instance: &str) {
        self.0.entry(remark.into()).or_default().insert(instance.to_owned());
    }

    /// Each remark, with its instances in a few words.
    fn each(&self) -> impl Iterator<Item = (&String, String)> {
        self.0.iter().filter_map(|(remark, instances)| match instances.len() {
            1 => Some((remark, instances.first()?.clone())),
            count => Some((remark, format!("{} and {} more", instances.first()?, count - 1))),
        })
    }
}

fn values(rows: &[Row]) -> Vec<f64> {
    rows.iter().filter_map(|row| row.value).collect()
}

impl Results {
    pub(super) fn load(design: &Design, store: &Store) -> Result<Self> {
        let (mut versions, mut machines, mut warnings) =
            (BTreeSet::new(), BTreeSet::new(), Remarks::default());
        let (mut measure, mut rows) = (design.measure.clone(), Vec::new());
        // One method may report what another does not. Only a measure that none has is a mistake.
        let (mut measured, mut mistake) = (false, None);
        for key in design.trials().map(|trial| trial.key()) {
            let (record, mut value) = (store.load(&key)?, None);
            let usual = if record.result["objective"].is_number() { "objective" } else { "hypervolume" };
            if why_no_plan(&record.result).is_none() {
                match measure_of(design, measure.get_or_insert(usual.into()), &record.result) {
                    Ok(found) => (value, measured) = (found, true),
                    Err(error) => {
                        warnings.add(
                            format!("`{}` gives no `{}`", record.method, measure.as_deref().unwrap_or(usual)),
                            &record.instance,
                        );
                        mistake = Some(error);
                    }
                }
            }
            rows.push(Row::new(key, &record, measure.as_deref().unwrap_or(usual), value));
            record.warnings.iter().for_each(|warning| warnings.add(warning, &record.instance));
            versions.insert(record.version);
            machines.extend(record.machine);
        }
        mistake.filter(|_| !measured).map_or(Ok(()), Err)?;
        let measure = measure.unwrap_or("objective".into());
        let sign = if design.maximize.unwrap_or(measure == "hypervolume") { -1.0 } else { 1.0 };
        let mut results =
            Results { design: design.clone(), measure, sign, rows, versions, machines, warnings };
        results.review();
        Ok(results)
    }

    /// Warns of what would mislead a reader of the tables.
    fn review(&mut self) {
        let mut first_with = HashMap::new();
        let runs = self.rows.chunks(self.design.methods.len() * self.design.seeds.len());
        for (instance, rows) in self.design.instances.iter().zip(runs) {
            instance.item.notes().iter().for_each(|note| self.warnings.add(note, &instance.name));
            let twin = *first_with.entry(&instance.sha256).or_insert(&instance.name);
            if *twin != instance.name {
                self.warnings
                    .add(format!("it is the same instance as {twin}, and counts again"), &instance.name);
            }
            let mut measured = rows.iter().filter(|row| row.value.is_some());
            let Some(first) = measured.next() else { continue };
            if let Some(other) = measured.find(|row| row.quantity != first.quantity) {
                let (a, b, measure) = (&first.method, &other.method, &self.measure);
                let warning = format!(
                    "the {measure} of `{a}` and of `{b}` are different quantities, and are not compared; \
                     set `measure` to one that they share, such as makespan or bill.cost"
                );
                self.warnings.add(warning, &instance.name);
            }
        }
    }

    /// What the readers had to assume, what the runs warned of, and what could mislead. Each is said once.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings.each().map(|(warning, instances)| format!("{instances}: {warning}")).collect()
    }

    /// Why methods refused runs, each reason once.
    pub fn refusals(&self) -> Vec<String> {
        let mut refusals = Remarks::default();
        for row in self.rows.iter().filter(|row| row.is("refused")) {
            refusals
                .add(format!("{}: {}", row.method, row.reason.as_deref().unwrap_or_default()), &row.instance);
        }
        refusals.each().map(|(refusal, instances)| format!("{refusal} (on {instances})")).collect()
    }

    /// The tidy table: one row per run.
    pub fn runs(&self) -> Result<Table> {
        let text = |of: fn(&Row) -> Option<&str>| self.rows.iter().map(of).collect::<Vec<_>>();
        let real = |of: fn(&Row) -> Option<f64>| self.rows.iter().map(of).collect::<Vec<_>>();
        let taken = ["seed", "lower_bound", "seconds"].contains(&self.measure.as_str());
        let mut frame = df!(
            "instance" => text(|row| Some(&row.instance)),
            "method" => text(|row| Some(&row.method)),
            "seed" => self.rows.iter().map(|row| row.seed).collect::<Vec<_>>(),
            "status" => text(|row| row.status.as_deref()),
            "stop_reason" => text(|row| row.stop_reason.as_deref()),
            if taken { "measure" } else { &self.measure } => real(|row| row.value),
            "lower_bound" => real(|row| row.lower_bound),
            "seconds" => real(|row| row.seconds),
        )?;
        let mut further = vec![
            Column::new("objective".into(), real(|row| row.objective)),
            Column::new("gap".into(), real(|row| row.gap)),
            Column::new("reason".into(), text(|row| row.reason.as_deref())),
            Column::new(
                "file".into(),
                self.rows.iter().map(|row| format!("runs/{}.json", row.key)).collect::<Vec<_>>(),
            ),
        ];
        further.retain(|column| column.name() != self.measure.as_str());
        frame.hstack_mut(&further)?;
        Ok(Table::new("Runs", frame))
    }

    /// For each instance and method, the spread of the measure over the seeds.
    pub fn summary(&self) -> Result<Table> {
        let seeds = self.design.seeds.len();
        let groups = || self.rows.chunks(seeds);
        let real = |of: fn(&[f64]) -> Option<f64>| groups().map(|rows| of(&values(rows))).collect::<Vec<_>>();
        let frame = df!(
            "instance" => groups().map(|rows| rows[0].instance.as_str()).collect::<Vec<_>>(),
            "method" => groups().map(|rows| rows[0].method.as_str()).collect::<Vec<_>>(),
            "solved" => groups().map(|rows| values(rows).len() as u64).collect::<Vec<_>>(),
            "optimal" => groups().map(|rows| rows.iter().filter(|row| row.is("optimal")).count() as u64).collect::<Vec<_>>(),
            "mean" => real(mean),
            "std" => real(deviation),
            "min" => real(|values| values.iter().copied().reduce(f64::min)),
            "max" => real(|values| values.iter().copied().reduce(f64::max)),
            "seconds" => groups().map(|rows| mean(&rows.iter().filter_map(|row| row.seconds).collect::<Vec<_>>())).collect::<Vec<_>>(),
        )?;
        let title =
            format!("Summary: {} over {seeds} seed{}", self.measure, if seeds == 1 { "" } else { "s" });
        Ok(Table::new(title, frame).decimals(3))
    }
}
