//! A user's own paper: a folder with a manifest, instances and pinned results.

mod judge;
mod manifest;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::{Effort, Reproduction, pins};
use crate::catalog::{AnyInstance, ModelInfo, Recipe, Solution, value_at, why_no_plan};
use crate::files::{sha256_of_path, write_atomically};
use crate::input::{Dialect, Problems, text};
use crate::report::fixed;
use crate::{Diagnostic, Error, FORMAT_VERSION, Result, StopReason};
use judge::Judge;
use manifest::{Manifest, Run, Test};

const MANIFEST: &str = "paper.toml";
const PINS: &str = "pinned.txt";
const UNPINNED: &str =
    "no results are pinned, so nothing can regress; pin them with --update, and keep pinned.txt";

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

    /// The files that it reads, as far as they can be found.
    pub fn files(&self) -> Vec<PathBuf> {
        let mut files = vec![self.path.join(MANIFEST), self.path.join(PINS)];
        for run in Manifest::read(&files[0]).map(|(manifest, _)| manifest.runs).unwrap_or_default() {
            let instance = AnyInstance::read(self.path.join(&run.instance)).ok();
            files.extend(self.inputs(&run, instance.as_ref()).into_iter().map(|input| input.1));
        }
        files
    }

    /// Does the runs, judges the claims, and compares them with the pins if there are any.
    pub fn reproduce(&self) -> Result<Reproduction> {
        let (manifest, document) = Manifest::read(&self.path.join(MANIFEST))?;
        let pins = self.is_pinned().then(|| self.pins()).transpose()?;
        let read = |(i, run): (usize, &Run)| match AnyInstance::read(self.path.join(&run.instance)) {
            Err(error @ Error::Io { .. }) => {
                let remedy = "give a path relative to this file, with / between its parts";
                Err(document.error(&format!("/runs/{i}/instance"), error, remedy))
            }
            instance => instance,
        };
        let instances = manifest.runs.iter().enumerate().map(read).collect::<Result<Vec<_>>>()?;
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
        let mut judged = Vec::new();
        for (claim, test) in manifest.claims.iter().filter_map(|claim| Some((claim, claim.test()?))) {
            judged.push(
                Judge { claim, results: &results, earlier: &judged, document: &document }.verdict(test)?,
            );
            if claim.path() == "seconds" && matches!(test, Test::Value(_) | Test::Saving(..)) {
                out.warnings.push(format!(
                    "claim {}: a time does not repeat, so it will regress; make it `untestable`",
                    claim.id
                ));
            }
        }
        judged.into_iter().for_each(|(claim, _)| out.add(claim));
        match pins {
            Some(pins) => out.compare_with(&pins, Effort::Quick),
            None => out.warnings.push(UNPINNED.into()),
        }
        Ok(out)
    }

    /// Pins the values and verdicts of `reproduction`, which then has no regressions.
    pub fn pin(&self, reproduction: &mut Reproduction) -> Result<()> {
        let pins = format!("format_version = {FORMAT_VERSION}\n{}", reproduction.pins());
        write_atomically(&self.path.join(PINS), &pins)?;
        reproduction.compare_with(&pins, Effort::Quick);
        reproduction.warnings.retain(|warning| warning != UNPINNED);
        Ok(())
    }

    fn pins(&self) -> Result<String> {
        let path = self.path.join(PINS);
        let pins = text::decode(&text::read_bytes(&path)?, &path, &Dialect::default())?.content;
        let first = format!("format_version = {FORMAT_VERSION}");
        let (line, problem, remedy) = match pins.lines().next() {
            Some(line) if line == first => match pins::flaw(&pins) {
                Some((line, problem)) => (line, problem, "mend it"),
                None => return Ok(pins),
            },
            Some(line) if line.starts_with("format_version") => {
                (1, format!("this is not format {FORMAT_VERSION}"), "upgrade wattshop")
            }
            _ => (1, format!("the file does not start with `{first}`"), "restore it"),
        };
        let remedy = format!("{remedy}, or delete the file and pin again with --update");
        Err(Diagnostic::new(Some(&path), format!("line {line}"), problem, remedy).into())
    }

    /// The folder's name, fit to name a file of the report.
    pub fn id(&self) -> String {
        let path = self.path.join(".").canonicalize().unwrap_or_default();
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .replace(|c: char| !c.is_alphanumeric() && c != '_', "-");
        if name.is_empty() || name.eq_ignore_ascii_case("index") { "paper".to_owned() } else { name }
    }

    /// What a run reads, each by its name in the report.
    fn inputs(&self, run: &Run, instance: Option<&AnyInstance>) -> Vec<(String, PathBuf)> {
        let named =
            [&run.instance].into_iter().chain(&run.plan).map(|name| (name.clone(), self.path.join(name)));
        // A folder, or one of its CSV files, stands for all its tables.
        let is_folder = self.path.join(&run.instance).is_dir();
        let tables = instance.into_iter().flat_map(AnyInstance::files).map(|file| {
            let (instance, table) = (Path::new(&run.instance), file.file_name().unwrap_or_default());
            let name = if is_folder { instance.join(table) } else { instance.with_file_name(table) };
            (name.to_string_lossy().into_owned(), file.clone())
        });
        named.chain(tables).chain(run.recipe.files(&self.path)).collect()
    }

    /// A run without a valid plan has a result too, which says so.
    fn perform(
        &self,
        run: &Run,
        instance: &AnyInstance,
        index: usize,
        out: &mut Reproduction,
    ) -> Result<Value> {
        for (name, path) in self.inputs(run, Some(instance)) {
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
        if run.plan.is_some() && run.recipe.method.is_some() {
            warn("it checks a `plan`, so its `method` is not used");
        }
        let solution = match solved {
            Ok(solution) => solution,
            Err(error) => {
                let result = Solution::json_of_failure(&error).ok_or(error)?;
                warn(&format!("it has no valid plan: {}", why_no_plan(&result).unwrap_or_default()));
                return Ok(result);
            }
        };
        solution.warnings().iter().for_each(|warning| warn(warning));
        let result = solution.to_json();
        if result["stop_reason"] == StopReason::TimeLimit.to_string() {
            warn("it ended on the clock, so its result may not repeat; limit it by `iterations` alone");
        }
        if let Some(table) = solution.tables().first() {
            out.add_table(
                &format!("run-{index}"),
                table.retitled(format!("Run {}: {}", run.name, table.title())),
            );
        }
        for (k, figure) in solution.figures()?.into_iter().enumerate() {
            out.add_figure(&format!("run-{index}-figure-{}", k + 1), figure);
        }
        Ok(result)
    }
}
