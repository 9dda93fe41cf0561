//! A finished study as tables and figures.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use polars::df;

use super::design::Design;
use super::statistics::{deviation, difference, interval, mean, profile};
use super::store::Record;
use crate::catalog::value_at;
use crate::report::{Chart, Figure, Page, Table};
use crate::{Diagnostic, Result};

/// Every run of a study.
#[derive(Debug, Clone)]
pub struct Results {
    design: Design,
    measure: String,
    /// −1 where more is better.
    sign: f64,
    /// In the order of [`Design::trials`].
    rows: Vec<Row>,
    versions: BTreeSet<String>,
    /// Each warning, with the instances that it is about.
    warnings: BTreeMap<String, BTreeSet<String>>,
}

#[derive(Debug, Clone)]
struct Row {
    instance: String,
    method: String,
    seed: u64,
    status: Option<String>,
    stop_reason: Option<String>,
    reason: Option<String>,
    value: Option<f64>,
    lower_bound: Option<f64>,
    seconds: Option<f64>,
}

fn values(rows: &[Row]) -> Vec<f64> {
    rows.iter().filter_map(|row| row.value).collect()
}

impl Results {
    pub(super) fn new(design: &Design, records: impl Iterator<Item = Result<Record>>) -> Result<Self> {
        let (mut measure, mut rows, mut versions) = (design.measure.clone(), Vec::new(), BTreeSet::new());
        let mut all_warnings = BTreeMap::<_, BTreeSet<_>>::new();
        let mut warn = |warning: &String, instance: &String| {
            all_warnings.entry(warning.clone()).or_default().insert(instance.clone())
        };
        for instance in &design.instances {
            instance.item.notes().iter().for_each(|note| _ = warn(note, &instance.name));
        }
        for record in records {
            let Record { instance, method, seed, result, version, warnings, .. } = record?;
            warnings.iter().for_each(|warning| _ = warn(warning, &instance));
            let text = |key: &str| result[key].as_str().map(str::to_owned);
            let mut value = None;
            if text("reason").is_none() {
                let measure = measure.get_or_insert_with(|| {
                    if result["objective"].is_number() { "objective" } else { "hypervolume" }.to_owned()
                });
                let unusable = |remedy| {
                    Diagnostic::new(
                        Some(&design.file),
                        "measure",
                        format!("the result of `{method}` on `{instance}` has no `{measure}`"),
                        remedy,
                    )
                };
                value = value_at(&result, measure).map_err(unusable)?.as_f64();
            }
            let (lower_bound, seconds) = (result["lower_bound"].as_f64(), result["seconds"].as_f64());
            rows.push(Row {
                instance,
                method,
                seed,
                status: text("status"),
                stop_reason: text("stop_reason"),
                reason: text("reason"),
                value,
                lower_bound,
                seconds,
            });
            versions.insert(version);
        }
        let measure = measure.unwrap_or("objective".into());
        let sign = if design.maximize.unwrap_or(measure == "hypervolume") { -1.0 } else { 1.0 };
        Ok(Results { design: design.clone(), measure, sign, rows, versions, warnings: all_warnings })
    }

    /// What the readers had to assume and what the runs warned of, each once.
    pub fn warnings(&self) -> Vec<String> {
        let described = self.warnings.iter().filter_map(|(warning, instances)| match instances.len() {
            1 => Some(format!("{}: {warning}", instances.first()?)),
            count => Some(format!("{} and {} more: {warning}", instances.first()?, count - 1)),
        });
        described.collect()
    }

    /// Why methods refused runs, each reason once.
    pub fn refusals(&self) -> Vec<String> {
        let refused = self.rows.iter().filter(|row| row.status.as_deref() == Some("refused"));
        refused
            .filter_map(|row| Some(format!("{}: {}", row.method, row.reason.as_ref()?)))
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect()
    }

    /// The tidy table: one row per run.
    pub fn runs(&self) -> Result<Table> {
        let text = |of: fn(&Row) -> Option<&str>| self.rows.iter().map(of).collect::<Vec<_>>();
        let real = |of: fn(&Row) -> Option<f64>| self.rows.iter().map(of).collect::<Vec<_>>();
        let measure = if ["seed", "lower_bound", "seconds"].contains(&self.measure.as_str()) {
            "measure"
        } else {
            &self.measure
        };
        let frame = df!(
            "instance" => text(|row| Some(&row.instance)),
            "method" => text(|row| Some(&row.method)),
            "seed" => self.rows.iter().map(|row| row.seed).collect::<Vec<_>>(),
            "status" => text(|row| row.status.as_deref()),
            "stop_reason" => text(|row| row.stop_reason.as_deref()),
            measure => real(|row| row.value),
            "lower_bound" => real(|row| row.lower_bound),
            "seconds" => real(|row| row.seconds),
        )?;
        Ok(Table::new("Runs", frame))
    }

    /// For each instance and method, the spread of the measure over the seeds.
    pub fn summary(&self) -> Result<Table> {
        let groups = || self.rows.chunks(self.design.seeds.len());
        let real = |of: fn(&[f64]) -> Option<f64>| groups().map(|rows| of(&values(rows))).collect::<Vec<_>>();
        let frame = df!(
            "instance" => groups().map(|rows| rows[0].instance.as_str()).collect::<Vec<_>>(),
            "method" => groups().map(|rows| rows[0].method.as_str()).collect::<Vec<_>>(),
            "solved" => groups().map(|rows| values(rows).len() as u64).collect::<Vec<_>>(),
            "optimal" => groups().map(|rows| rows.iter().filter(|row| row.status.as_deref() == Some("optimal")).count() as u64).collect::<Vec<_>>(),
            "mean" => real(mean),
            "std" => real(deviation),
            "min" => real(|values| values.iter().copied().reduce(f64::min)),
            "max" => real(|values| values.iter().copied().reduce(f64::max)),
            "seconds" => groups().map(|rows| mean(&rows.iter().filter_map(|row| row.seconds).collect::<Vec<_>>())).collect::<Vec<_>>(),
        )?;
        Ok(Table::new(format!("Summary: {} over {} seeds", self.measure, self.design.seeds.len()), frame)
            .decimals(3))
    }

    /// The runs of one method that count as one case: an instance's, or a seed's if there is only one instance.
    fn cases(&self, method: usize) -> Vec<&[Row]> {
        let groups =
            self.rows.chunks(self.design.seeds.len()).skip(method).step_by(self.design.methods.len());
        if self.design.instances.len() > 1 {
            groups.collect()
        } else {
            groups.flat_map(|rows| rows.chunks(1)).collect()
        }
    }

    /// Each case's mean, or `None` if a run of it has no value.
    fn means(&self, method: usize, of: fn(&Row) -> Option<f64>) -> Vec<Option<f64>> {
        self.cases(method)
            .into_iter()
            .map(|rows| mean(&rows.iter().map(of).collect::<Option<Vec<_>>>()?))
            .collect()
    }

    /// For each two methods, the mean paired difference in the measure, with its 95% confidence interval.
    pub fn comparisons(&self) -> Result<Table> {
        let methods = &self.design.methods;
        let means: Vec<_> = (0..methods.len()).map(|method| self.means(method, |row| row.value)).collect();
        let pairs: Vec<(usize, usize)> =
            (0..methods.len()).flat_map(|a| (a + 1..methods.len()).map(move |b| (a, b))).collect();
        let differences: Vec<Vec<f64>> = pairs
            .iter()
            .map(|&(a, b)| {
                means[a].iter().zip(&means[b]).filter_map(|(a, b)| Some(difference((*a)?, (*b)?))).collect()
            })
            .collect();
        let count = |test: fn(f64) -> bool| {
            differences
                .iter()
                .map(|pair| pair.iter().filter(|&&difference| test(self.sign * difference)).count() as u64)
                .collect::<Vec<_>>()
        };
        let real =
            |of: fn(&[f64]) -> Option<f64>| differences.iter().map(|pair| of(pair)).collect::<Vec<_>>();
        let frame = df!(
            "method" => pairs.iter().map(|pair| methods[pair.0].name.as_str()).collect::<Vec<_>>(),
            "against" => pairs.iter().map(|pair| methods[pair.1].name.as_str()).collect::<Vec<_>>(),
            "pairs" => count(|_| true),
            "wins" => count(|difference| difference < 0.0),
            "ties" => count(|difference| difference == 0.0),
            "losses" => count(|difference| difference > 0.0),
            "difference (%)" => real(mean),
            "95% low" => real(|pair| Some(interval(pair)?.0)),
            "95% high" => real(|pair| Some(interval(pair)?.1)),
        )?;
        let unit = if self.design.instances.len() > 1 {
            "an instance that both solved with every seed, by its mean"
        } else {
            "a seed with which both solved the instance"
        };
        let note = format!("A pair is {unit}. The intervals are Student's, not corrected for their number.");
        Ok(Table::new(format!("Paired comparisons of {}", self.measure), frame).decimals(3).note(note))
    }

    /// Performance profiles of the measure and of the time. A case that a method did not solve never counts for it.
    pub fn profiles(&self) -> Result<Figure> {
        let panel = |chart: Chart, of: fn(&Row) -> Option<f64>, sign: f64, behind: fn(f64, f64) -> f64| {
            let means: Vec<_> = (0..self.design.methods.len()).map(|method| self.means(method, of)).collect();
            let best = |case: usize| {
                means.iter().filter_map(|means| means[case]).min_by(|a, b| (sign * a).total_cmp(&(sign * b)))
            };
            let distances: Vec<Vec<f64>> = means
                .iter()
                .map(|means| {
                    (0..means.len()).filter_map(|case| Some(behind(means[case]?, best(case)?))).collect()
                })
                .collect();
            let from = behind(1.0, 1.0);
            let to = 1.1 * distances.iter().flatten().copied().fold(from + 0.1, f64::max);
            let curves = self.design.methods.iter().zip(distances);
            curves.fold(chart.y_range(0.0, 104.0), |chart, (method, distances)| {
                chart.steps(&method.name, profile(distances, means[0].len(), (from, to)))
            })
        };
        let quality = Chart::new(
            format!("Distance from the best method's {} (%)", self.measure),
            "Cases within it (%)",
        );
        let time = Chart::new("Time, as a multiple of the fastest method's", "Cases within it (%)").log_x();
        Figure::stacked(
            "Performance profiles",
            [
                panel(
                    quality,
                    |row| row.value,
                    self.sign,
                    |value, best| 100.0 * (value - best).abs() / best.abs().max(1e-9),
                ),
                panel(
                    time,
                    |row| row.value.and(row.seconds),
                    1.0,
                    |seconds, best| seconds.max(1e-6) / best.max(1e-6),
                ),
            ],
        )
    }

    /// Writes the three tables as CSV, the profiles as SVG and a page with all of it, and returns that page's path.
    pub fn write(&self, out: impl AsRef<Path>) -> Result<PathBuf> {
        let (out, design) = (out.as_ref(), &self.design);
        let (summary, comparisons, profiles) = (self.summary()?, self.comparisons()?, self.profiles()?);
        for (name, table) in [("runs", &self.runs()?), ("summary", &summary), ("comparisons", &comparisons)] {
            table.write(out.join(format!("{name}.csv")))?;
        }
        profiles.write(out.join("profiles.svg"))?;
        let general = [
            ("wattshop".to_owned(), self.versions.iter().cloned().collect::<Vec<_>>().join(", ")),
            ("seeds".to_owned(), format!("{:?}", design.seeds)),
        ];
        let budgets = Table::facts(
            "Version, seeds and budgets",
            general
                .into_iter()
                .chain(design.methods.iter().map(|method| (method.name.clone(), method.item.describe()))),
        );
        let mut hashes: Vec<(String, String)> = design
            .instances
            .iter()
            .map(|instance| (instance.name.clone(), instance.sha256.clone()))
            .collect();
        for (name, path) in design
            .methods
            .iter()
            .flat_map(|method| method.item.files(design.folder()))
            .collect::<BTreeSet<_>>()
        {
            hashes.push((name, crate::files::sha256_of_path(&path)?));
        }
        let mut page =
            Page::new(format!("Study {}", design.file.file_stem().unwrap_or_default().to_string_lossy()));
        for warning in self.warnings() {
            page.paragraph(&format!("Warning: {warning}"));
        }
        for refusal in self.refusals() {
            page.paragraph(&format!("Refused by {refusal}"));
        }
        page.tables([&comparisons]).figure(&profiles).tables([&summary]).heading("How this was made");
        page.tables([&budgets, &Table::facts("SHA-256 of each input; of an instance, as JSON", hashes)])
            .write(out.join("index.html"))?;
        Ok(out.join("index.html"))
    }
}
