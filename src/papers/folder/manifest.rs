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
    pub run: Option<String>,
    pub value: Option<String>,
    pub printed: Option<String>,
    pub tolerance: Option<f64>,
    #[serde(default)]
    pub optimum: bool,
    pub at_most: Option<String>,
    pub untestable: Option<String>,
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
    optional("untestable", Text, "what is missing for a test"),
];

const FIELDS: &[Field] = &[
    required("title", Text, "the paper's title"),
    optional("citation", Text, "its authors and where it appeared"),
    optional("summary", Text, "a few sentences for the top of the report"),
    optional("runs", List(&Record(RUN), 0, 10_000), "what to solve"),
    required("claims", List(&Record(CLAIM), 1, 10_000), "what to compare"),
];

impl Manifest {
    pub fn read(path: &Path) -> Result<(Manifest, Document)> {
        let mut document = Document::read(path)?;
        let manifest: Manifest = document.decode(FIELDS, UnknownKeys::Refuse)?;
        let mut problems = Problems::default();
        problems.unique_names("/runs", manifest.runs.iter().map(|run| &run.name));
        let runs: Vec<&str> = manifest.runs.iter().map(|run| run.name.as_str()).collect();
        for (i, claim) in manifest.claims.iter().enumerate() {
            let at = format!("/claims/{i}");
            if claim.id.contains(|c: char| c == '|' || c.is_control())
                || manifest.claims[..i].iter().any(|earlier| earlier.id == claim.id)
            {
                problems.add(
                    format!("{at}/id"),
                    format!("`{}` is used twice, or holds a `|` or a line break", claim.id),
                    "give each claim a plain id of its own",
                );
            }
            for (key, run) in [("run", &claim.run), ("at_most", &claim.at_most)] {
                if let Some(run) = run.as_deref().filter(|run| !runs.contains(run)) {
                    problems.add(
                        format!("{at}/{key}"),
                        format!("there is no run `{run}`"),
                        suggest(run, &runs),
                    );
                }
            }
            let tested = claim.run.is_some() && claim.printed.is_some() != claim.at_most.is_some();
            if tested == claim.untestable.is_some() {
                problems.add(
                    at,
                    "the claim does not say how to test it",
                    "give `run` with either `printed` or `at_most`, or give `untestable`",
                );
            }
        }
        document.refuse(problems)?;
        Ok((manifest, document))
    }
}
