//! `paper.toml` in a user's folder.

use std::path::Path;

use serde::Deserialize;

use crate::Result;
use crate::catalog::Recipe;
use crate::input::schema::Kind::{Figure, Flag, List, NonNegative, Record, Text, Whole};
use crate::input::schema::{Field, UnknownKeys, optional, required};
use crate::input::{Document, Problems, suggest};

#[derive(Deserialize)]
pub(super) struct Manifest {
    pub title: String,
    #[serde(default)]
    pub citation: String,
    #[serde(default)]
    pub summary: String,
    #[serde(default)]
    pub runs: Vec<Run>,
    pub claims: Vec<Statement>,
    #[serde(flatten)]
    defaults: Recipe,
}

#[derive(Deserialize)]
pub(super) struct Run {
    pub name: String,
    pub instance: String,
    pub plan: Option<String>,
    #[serde(default)]
    pub seed: u64,
    #[serde(default)]
    pub substitute: bool,
    #[serde(flatten)]
    pub recipe: Recipe,
}

#[derive(Deserialize)]
pub(super) struct Statement {
    pub id: String,
    #[serde(default)]
    pub source: String,
    pub statement: Option<String>,
    run: Option<String>,
    value: Option<String>,
    pub printed: Option<String>,
    pub tolerance: Option<f64>,
    #[serde(default)]
    pub optimum: bool,
    at_most: Option<String>,
    saving_over: Option<String>,
    mean_of: Option<Vec<String>>,
    untestable: Option<String>,
}

/// How a claim is tested. A pair of names is its run, then the rival.
#[derive(Clone, Copy)]
pub(super) enum Test<'a> {
    Value(&'a str),
    AtMost(&'a str, &'a str),
    Saving(&'a str, &'a str),
    Mean(&'a [String]),
    Untestable(&'a str),
}

impl Statement {
    pub fn path(&self) -> &str {
        self.value.as_deref().unwrap_or("objective")
    }

    /// Whether its computed value is a percentage.
    fn is_percent(&self, earlier: &[Statement]) -> bool {
        match self.test() {
            Some(Test::Saving(..)) => true,
            Some(Test::Mean(ids)) => earlier
                .iter()
                .position(|claim| claim.id == ids[0])
                .is_some_and(|i| earlier[i].is_percent(&earlier[..i])),
            _ => self.printed.as_ref().is_some_and(|printed| printed.ends_with('%')),
        }
    }

    /// `None` if its keys give no test, or more than one.
    pub fn test(&self) -> Option<Test<'_>> {
        let (run, printed) = (self.run.as_deref(), self.printed.is_some());
        let tested = match (run, printed, &self.at_most, &self.saving_over, &self.mean_of) {
            (Some(run), true, None, None, None) => Some(Test::Value(run)),
            (Some(run), false, Some(rival), None, None) => Some(Test::AtMost(run, rival)),
            (Some(run), true, None, Some(rival), None) if !self.optimum => Some(Test::Saving(run, rival)),
            (None, true, None, None, Some(ids)) if !self.optimum => Some(Test::Mean(ids)),
            _ => None,
        };
        tested.xor(self.untestable.as_deref().map(Test::Untestable))
    }
}

const RUN: &[Field] = &[
    required("name", Text, "what claims call this run"),
    required("instance", Text, "the instance's file, relative to this one"),
    optional("plan", Text, "a plan to verify and cost, instead of solving"),
    optional("seed", Whole(0), "the seed; 0 by default"),
    optional("substitute", Flag, "whether the instance stands in for one that the paper does not publish"),
    Recipe::METHOD,
    Recipe::SETTINGS,
    Recipe::ITERATIONS,
    Recipe::TIME_LIMIT,
    Recipe::THREADS,
];

const CLAIM: &[Field] = &[
    required("id", Text, "a name for the claim"),
    optional("source", Text, "where the paper makes it"),
    optional("statement", Text, "what it says"),
    optional("run", Text, "the run that tests it"),
    optional("value", Text, "a path into the run's JSON result; objective by default"),
    optional("printed", Figure, "what the paper prints"),
    optional("tolerance", NonNegative, "the difference to accept; by default, the printed precision"),
    optional("optimum", Flag, "whether the printed value is a claimed minimum, which a lower one improves"),
    optional("at_most", Text, "another run, whose value this one's is claimed not to exceed"),
    optional("saving_over", Text, "another run, on whose value this one's saves the printed percentage"),
    optional("mean_of", List(&Text, 1, 10_000), "earlier claims, whose mean is the printed value"),
    optional("untestable", Text, "what is missing for a test"),
];

const FIELDS: &[Field] = &[
    required("title", Text, "the paper's title"),
    optional("citation", Text, "its authors and where it appeared"),
    optional("summary", Text, "a few sentences for the top of the report"),
    optional("runs", List(&Record(RUN), 0, 10_000), "what to solve"),
    required("claims", List(&Record(CLAIM), 1, 10_000), "what to compare"),
    Recipe::SETTINGS,
    Recipe::ITERATIONS,
    Recipe::TIME_LIMIT,
    Recipe::THREADS,
];

impl Manifest {
    pub fn read(path: &Path) -> Result<(Manifest, Document)> {
        let mut document = Document::read(path)?;
        let mut manifest: Manifest = document.decode(FIELDS, UnknownKeys::Refuse)?;
        for run in &mut manifest.runs {
            run.recipe = std::mem::take(&mut run.recipe).or(&manifest.defaults);
        }
        let mut problems = Problems::default();
        problems.unique_names("/runs", manifest.runs.iter().map(|run| &run.name));
        let runs: Vec<&str> = manifest.runs.iter().map(|run| run.name.as_str()).collect();
        let mut earlier = Vec::new();
        for (i, claim) in manifest.claims.iter().enumerate() {
            claim.check(&format!("/claims/{i}"), &runs, &earlier, &mut problems);
            claim.check_percent(&format!("/claims/{i}"), &manifest.claims[..i], &mut problems);
            earlier.push(claim.id.as_str());
        }
        document.refuse(problems)?;
        Ok((manifest, document))
    }
}

impl Statement {
    fn check_percent(&self, at: &str, earlier: &[Statement], problems: &mut Problems) {
        let signed = self.printed.as_ref().is_some_and(|printed| printed.ends_with('%'));
        match self.test() {
            Some(Test::Value(_)) if signed && self.path() != "gap" => {
                problems.add(
                    format!("{at}/printed"),
                    format!("`{}` is no percentage", self.path()),
                    "leave out the sign, or compare two runs with `saving_over`",
                );
            }
            Some(Test::Mean(ids)) => {
                let mut named = earlier.iter().filter(|claim| ids.contains(&claim.id));
                let percent = signed || self.is_percent(earlier);
                if let Some(odd) = named.find(|claim| claim.is_percent(earlier) != percent) {
                    problems.add(
                        format!("{at}/mean_of"),
                        format!("`{}` mixes percentages with other numbers", odd.id),
                        "write all with %, or none",
                    );
                }
            }
            _ => {}
        }
    }

    fn check(&self, at: &str, runs: &[&str], earlier: &[&str], problems: &mut Problems) {
        let id = self.id.as_str();
        if id.contains(|c: char| c == '|' || c.is_control()) {
            problems.add(format!("{at}/id"), format!("`{id}` holds a `|` or a line break"), "leave that out");
        } else if earlier.contains(&id) {
            problems.add(
                format!("{at}/id"),
                format!("`{id}` is used twice"),
                "give each claim an id of its own",
            );
        }
        for (key, run) in [("run", &self.run), ("at_most", &self.at_most), ("saving_over", &self.saving_over)]
        {
            if let Some(run) = run.as_deref().filter(|run| !runs.contains(run)) {
                problems.add(format!("{at}/{key}"), format!("there is no run `{run}`"), suggest(run, runs));
            }
        }
        for id in self.mean_of.iter().flatten().filter(|id| !earlier.contains(&id.as_str())) {
            problems.add(
                format!("{at}/mean_of"),
                format!("no claim `{id}` comes before this one"),
                suggest(id, earlier),
            );
        }
        if self.test().is_none() {
            problems.add(
                at,
                "the claim does not say how to test it, or says so in two ways",
                "give `run` and `printed`; or `run` and `at_most`; or `run`, `saving_over` and `printed`; or `mean_of` and `printed`; or `untestable`",
            );
        }
    }
}
