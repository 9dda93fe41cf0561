//! A user's own paper: a folder with a manifest, instances and pinned results.

mod manifest;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::printed::Printed;
use super::{Claim, Effort, Reproduction, Verdict};
use crate::catalog::{AnyInstance, ModelInfo, Recipe, value_at};
use crate::files::{sha256_of_path, write_atomically};
use crate::input::{Dialect, Document, Problems, text};
use crate::report::{Table, fixed, number};
use crate::{Diagnostic, Error, FORMAT_VERSION, Result, StopReason};
use manifest::{Manifest, Run, Statement};

const MANIFEST: &str = "paper.toml";
const PINS: &str = "pinned.txt";

/// A folder whose `paper.toml` names runs, and the claims to test with them.
#[derive(Debug, Clone)]
pub struct PaperFolder {
    path: PathBuf,
}

impl PaperFolder {
    /// The folder at `path`, which may also name its `paper.toml`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let path = if path.ends_with(MANIFEST) { path.parent().unwrap_or(path) } else { path };
        if !path.join(MANIFEST).is_file() {
            return Err(Diagnostic::new(
                Some(path),
                "",
                format!("there is no {MANIFEST} here"),
                "start one with `wattshop init FOLDER`",
            )
            .into());
        }
        Ok(PaperFolder { path: path.to_owned() })
    }

    /// Starts a folder with a commented manifest and the model's example. It replaces no file.
    pub fn create(path: impl AsRef<Path>, model: &ModelInfo) -> Result<Self> {
        let path = path.as_ref();
        let (manifest, instance) = (path.join(MANIFEST), path.join("instance.toml"));
        if let Some(taken) = [&manifest, &instance].into_iter().find(|file| file.exists()) {
            return Err(Error::Usage(format!("{} exists; give another folder", taken.display())));
        }
        let (method, iterations) = (model.methods[0], model.typical_iterations);
        let recipe =
            Recipe { method: Some(method.to_owned()), iterations: Some(iterations), ..Recipe::default() };
        let result = AnyInstance::parse(model.example)?.solve(recipe.request(path, 1))?.to_json();
        let value = if result["objective"].is_number() { "objective" } else { "front.1.makespan" };
        let printed =
            fixed(value_at(&result, value).map_err(Error::internal)?.as_f64().unwrap_or_default(), 2);
        let blanks = [
            ("{method}", method),
            ("{iterations}", &iterations.to_string()),
            ("{value}", value),
            ("{printed}", &printed),
        ];
        write_atomically(&instance, model.example)?;
        write_atomically(
            &manifest,
            blanks.iter().fold(include_str!("template.toml").to_owned(), |text, (blank, filled)| {
                text.replace(blank, filled)
            }),
        )?;
        Ok(PaperFolder { path: path.to_owned() })
    }

    /// Whether it has results to regress from.
    pub fn is_pinned(&self) -> bool {
        self.path.join(PINS).exists()
    }

    /// Does the runs, judges the claims, and compares them with the pins if there are any.
    pub fn reproduce(&self) -> Result<Reproduction> {
        let (manifest, document) = Manifest::read(&self.path.join(MANIFEST))?;
        let pins = self.is_pinned().then(|| self.pins()).transpose()?;
        let instances = manifest
            .runs
            .iter()
            .map(|run| AnyInstance::read(self.path.join(&run.instance)))
            .collect::<Result<Vec<_>>>()?;
        let mut problems = Problems::default();
        for (i, (run, instance)) in manifest.runs.iter().zip(&instances).enumerate() {
            run.recipe.check(instance.model(), &format!("/runs/{i}"), &mut problems);
        }
        document.refuse(problems)?;

        let mut out = Reproduction::new(&self.id(), &manifest.title, &manifest.citation, &manifest.summary);
        out.record_input(MANIFEST, sha256_of_path(&self.path.join(MANIFEST))?);
        let mut results = HashMap::new();
        for (i, (run, instance)) in manifest.runs.iter().zip(&instances).enumerate() {
            let result = self.perform(run, instance, i + 1, &mut out).map_err(|error| match error {
                Error::Usage(problem) => document.error(&format!("/runs/{i}"), problem, "change the run"),
                other => other,
            });
            results.insert(run.name.as_str(), (run, result?));
        }
        for (i, statement) in manifest.claims.iter().enumerate() {
            out.add(judge(statement, &results, &document, &format!("/claims/{i}"))?);
        }
        if let Some(pins) = pins {
            out.compare_with(&pins, Effort::Quick);
        }
        Ok(out)
    }

    /// Pins the values and verdicts of `reproduction`, which then has no regressions.
    pub fn pin(&self, reproduction: &mut Reproduction) -> Result<()> {
        let pins = format!("format_version = {FORMAT_VERSION}\n{}", reproduction.pins());
        write_atomically(&self.path.join(PINS), &pins)?;
        reproduction.compare_with(&pins, Effort::Quick);
        Ok(())
    }

    fn pins(&self) -> Result<String> {
        let path = self.path.join(PINS);
        let pins = text::decode(&text::read_bytes(&path)?, &path, &Dialect::default())?.content;
        if pins.lines().next() != Some(&format!("format_version = {FORMAT_VERSION}")) {
            return Err(Diagnostic::new(
                Some(&path),
                "line 1",
                format!("this is not format {FORMAT_VERSION}"),
                "upgrade wattshop, or delete the file and pin again with --update",
            )
            .into());
        }
        Ok(pins)
    }

    /// The folder's name, fit to name a file of the report.
    fn id(&self) -> String {
        let path = self.path.join(".").canonicalize().unwrap_or_default();
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .replace(|c: char| !c.is_alphanumeric() && c != '_', "-");
        if name.is_empty() || name.eq_ignore_ascii_case("index") { "paper".to_owned() } else { name }
    }

    /// A run without a valid plan has a result too, which says so.
    fn perform(
        &self,
        run: &Run,
        instance: &AnyInstance,
        index: usize,
        out: &mut Reproduction,
    ) -> Result<Value> {
        let files =
            [&run.instance].into_iter().chain(&run.plan).map(|name| (name.clone(), self.path.join(name)));
        // One CSV file stands for the tables beside it.
        let tables =
            instance.files().iter().filter(|_| !self.path.join(&run.instance).is_dir()).map(|file| {
                let name = Path::new(&run.instance).with_file_name(file.file_name().unwrap_or_default());
                (name.to_string_lossy().into_owned(), file.clone())
            });
        for (name, path) in files.chain(tables).chain(run.recipe.files(&self.path)) {
            out.record_input(&name, sha256_of_path(&path)?);
        }
        let request = run.recipe.request(&self.path, run.seed);
        let (how, solved) = match &run.plan {
            Some(plan) => {
                (format!("a check of {plan}"), instance.check(self.path.join(plan), request.settings))
            }
            None => (format!("{}, seed {}", run.recipe.describe(), run.seed), instance.solve(request)),
        };
        out.record_budget(&run.name, how);
        let mut warn = |warning: &str| out.warnings.push(format!("run {}: {warning}", run.name));
        instance.notes().iter().for_each(|note| warn(note));
        let solution = match solved {
            Ok(solution) => solution,
            Err(error) => return crate::catalog::Solution::json_of_failure(&error).ok_or(error),
        };
        solution.warnings().iter().for_each(|warning| warn(warning));
        let result = solution.to_json();
        if result["stop_reason"] == StopReason::TimeLimit.to_string() {
            warn("it ended on the clock, so its result may not repeat; limit it by `iterations` alone");
        }
        if let Some(table) = solution.tables().first() {
            out.add_table(
                &format!("run-{index}"),
                Table::new(format!("Run {}: {}", run.name, table.title()), table.frame().clone()),
            );
        }
        for (k, figure) in solution.figures()?.into_iter().enumerate() {
            out.add_figure(&format!("run-{index}-figure-{}", k + 1), figure);
        }
        Ok(result)
    }
}

fn judge(
    claim: &Statement,
    results: &HashMap<&str, (&Run, Value)>,
    document: &Document,
    at: &str,
) -> Result<Claim> {
    let path = claim.value.as_deref().unwrap_or("objective");
    let statement = claim.statement.clone().unwrap_or_else(|| {
        claim.run.as_ref().map_or_else(|| claim.id.clone(), |run| format!("{path} of run {run}"))
    });
    let printed = Printed {
        id: claim.id.clone(),
        source: claim.source.clone(),
        statement,
        text: claim.printed.clone().unwrap_or_else(|| "holds".into()),
    };
    let Some(name) = claim.run.as_deref().filter(|_| claim.untestable.is_none()) else {
        return Ok(printed.untestable(claim.untestable.clone().unwrap_or_default()));
    };
    let value_in = |run: &str| {
        let result = &results[run].1;
        let failed = result.get("reason").or(result.get("violations"));
        match (value_at(result, path), failed) {
            (Ok(value), _) if !value.is_null() => Ok(Ok(value)),
            (_, Some(why)) => Ok(Err(format!("Run {run} has no valid plan: {why}"))),
            (Ok(_), None) => Ok(Err(format!("Run {run} has no value for {path}."))),
            (Err(remedy), None) => {
                Err(document.error(&format!("{at}/value"), format!("run `{run}` has no `{path}`"), remedy))
            }
        }
    };
    let (value, rival) = (value_in(name)?, claim.at_most.as_deref().map(value_in).transpose()?.transpose());
    let mut judged = match (value, rival) {
        (Err(why), _) | (_, Err(why)) => printed.holds(false, "none", why),
        (Ok(value), Ok(Some(rival))) => {
            let (ours, theirs) = value.as_f64().zip(rival.as_f64()).ok_or_else(|| {
                document.error(
                    &format!("{at}/value"),
                    format!("`{path}` is not a number"),
                    "compare a number",
                )
            })?;
            let holds = ours <= theirs + claim.tolerance.unwrap_or(1e-9 * theirs.abs());
            printed.holds(
                holds,
                if holds { "holds" } else { "fails" },
                format!("{} in run {name}, against {}.", number(ours), number(theirs)),
            )
        }
        (Ok(Value::Number(value)), _) => {
            compare(claim, &printed, value.as_f64().unwrap_or_default(), document, at)?
        }
        (Ok(value), _) => printed.reads(
            value.as_str().map_or_else(|| value.to_string(), str::to_owned).replace(char::is_control, " "),
            format!("This is what run {name} gives."),
        ),
    };
    let substitutes: Vec<&str> = [Some(name), claim.at_most.as_deref()]
        .into_iter()
        .flatten()
        .map(|run| results[run].0)
        .filter(|run| run.substitute)
        .map(|run| run.instance.as_str())
        .collect();
    if let Some(instance) = substitutes.first() {
        judged.verdict =
            if judged.verdict == Verdict::Reproduced { Verdict::Supported } else { Verdict::NotSupported };
        judged.reason += &format!(" Tested on {instance}, which is not the paper's.");
    }
    Ok(judged)
}

fn compare(
    claim: &Statement,
    printed: &Printed,
    computed: f64,
    document: &Document,
    at: &str,
) -> Result<Claim> {
    // In a manifest, 1,234 could be either number.
    let Some(expected) = printed.number().filter(|_| !printed.text.contains([',', 'e', 'E', '%'])) else {
        return Err(document.error(
            &format!("{at}/printed"),
            format!("`{}` is not a plain number", printed.text),
            "write digits with a decimal point, and nothing else",
        ));
    };
    let why_not = format!("The computed value is {} away.", number((computed - expected).abs()));
    let mut judged =
        if claim.optimum { printed.minimum(computed, &why_not) } else { printed.equals(computed, &why_not) }?;
    if let Some(tolerance) = claim.tolerance {
        let otherwise =
            if claim.optimum && computed < expected { Verdict::Improved } else { Verdict::Differs };
        let within = approx::abs_diff_eq!(computed, expected, epsilon = tolerance * (1.0 + 1e-9));
        (judged.verdict, judged.reason) = if within {
            (Verdict::Reproduced, format!("Within the tolerance of {tolerance}."))
        } else {
            (otherwise, why_not)
        };
    }
    Ok(judged)
}
