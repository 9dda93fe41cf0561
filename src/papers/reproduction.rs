//! Everything that recomputing one paper gives.

use polars::df;

use super::{Claim, Effort, Regression, Verdict, pins};
use crate::input::suggest;
use crate::report::{Figure, Table};
use crate::{Error, Result};

/// A paper's claims with their verdicts, and our tables and figures.
#[derive(Debug, Clone)]
pub struct Reproduction {
    pub(super) id: String,
    pub(super) title: String,
    pub(super) citation: String,
    pub(super) summary: String,
    pub(super) exhibits: Vec<(String, Exhibit)>,
    /// Seeds and budgets, as (what, value).
    pub(super) budgets: Vec<(String, String)>,
    /// (file, SHA-256).
    pub(super) inputs: Vec<(String, String)>,
    pub(super) warnings: Vec<String>,
    claims: Vec<Claim>,
    regressions: Vec<Regression>,
}

#[derive(Debug, Clone)]
pub(super) enum Exhibit {
    Table { ours: Table, printed: Option<Box<Table>> },
    Figure(Figure),
}

impl Reproduction {
    pub(super) fn new(id: &str, title: &str, citation: &str, summary: &str) -> Self {
        Reproduction {
            id: id.to_owned(),
            title: title.to_owned(),
            citation: citation.to_owned(),
            summary: summary.trim().to_owned(),
            exhibits: Vec::new(),
            budgets: Vec::new(),
            inputs: Vec::new(),
            warnings: Vec::new(),
            claims: Vec::new(),
            regressions: Vec::new(),
        }
    }

    pub(super) fn add(&mut self, claim: Claim) {
        self.claims.push(claim);
    }

    /// `name` is in kebab case, and names the CSV file.
    pub(super) fn add_table(&mut self, name: &str, ours: Table) {
        self.exhibits.push((name.to_owned(), Exhibit::Table { ours, printed: None }));
    }

    /// Adds our table, to be shown beside the printed one.
    pub(super) fn add_beside(&mut self, name: &str, printed: Table, ours: Table) {
        self.exhibits.push((name.to_owned(), Exhibit::Table { ours, printed: Some(Box::new(printed)) }));
    }

    pub(super) fn add_figure(&mut self, name: &str, figure: Figure) {
        self.exhibits.push((name.to_owned(), Exhibit::Figure(figure)));
    }

    /// Records the seeds and limits that a method ran with.
    pub(super) fn record_budget(&mut self, what: impl Into<String>, budget: impl Into<String>) {
        self.budgets.push((what.into(), budget.into()));
    }

    pub(super) fn record_input(&mut self, name: &str, sha256: String) {
        if self.inputs.iter().all(|input| input.0 != name) {
            self.inputs.push((name.to_owned(), sha256));
        }
    }

    /// The version, the seeds and budgets, and each input's hash.
    pub(super) fn provenance(&self) -> impl Iterator<Item = (String, String)> + '_ {
        let hashes = self.inputs.iter().map(|(name, hash)| (format!("SHA-256 of {name}"), hash.clone()));
        [("wattshop".to_owned(), env!("CARGO_PKG_VERSION").to_owned())]
            .into_iter()
            .chain(self.budgets.clone())
            .chain(hashes)
    }

    pub(super) fn compare_with(&mut self, pins: &str, effort: Effort) {
        self.regressions = pins::regressions(pins, &self.claims, effort);
    }

    /// The paper's name.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Every claim, in the paper's order.
    pub fn claims(&self) -> &[Claim] {
        &self.claims
    }

    /// The claims that have left their pins.
    pub fn regressions(&self) -> &[Regression] {
        &self.regressions
    }

    /// What a folder's readers had to assume, and why a run of it may not repeat.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// One line of `id | verdict | computed` per claim: what a snapshot pins.
    pub fn pins(&self) -> String {
        pins::render(&self.claims)
    }

    /// How many claims have this verdict.
    pub fn count(&self, verdict: Verdict) -> usize {
        self.claims.iter().filter(|claim| claim.verdict == verdict).count()
    }

    /// A row of a summary: the count of each of `Verdict::ALL`, then that of the regressions.
    pub(super) fn counts(&self) -> impl Iterator<Item = String> + '_ {
        let verdicts = Verdict::ALL.into_iter().map(|verdict| self.count(verdict));
        verdicts.chain([self.regressions.len()]).map(|count| count.to_string())
    }

    /// The count of each verdict that occurs, in words.
    pub fn tally(&self) -> String {
        let counts = Verdict::ALL.into_iter().filter(|&verdict| self.count(verdict) > 0);
        counts.map(|verdict| format!("{} {verdict}", self.count(verdict))).collect::<Vec<_>>().join(", ")
    }

    /// Each claim's printed value, computed value and verdict.
    pub fn verdicts(&self) -> Result<Table> {
        let table = self.reasons("")?;
        Ok(Table::new(
            format!("{}: {}", self.id, self.tally()),
            table.frame().select(["claim", "verdict", "printed", "computed"])?,
        ))
    }

    /// The claims whose id starts with `prefix`, with the reason for each verdict.
    pub fn reasons(&self, prefix: &str) -> Result<Table> {
        let claims: Vec<&Claim> = self.claims.iter().filter(|claim| claim.id.starts_with(prefix)).collect();
        if claims.is_empty() && !prefix.is_empty() {
            let ids: Vec<&str> = self.claims.iter().map(|claim| claim.id.as_str()).collect();
            return Err(Error::Usage(format!(
                "no claim of {} starts with `{prefix}`; {}",
                self.id,
                suggest(prefix, &ids)
            )));
        }
        let column = |of: fn(&Claim) -> String| claims.iter().map(|claim| of(claim)).collect::<Vec<_>>();
        let frame = df!(
            "claim" => column(|claim| claim.id.clone()),
            "statement" => column(|claim| claim.statement.clone()),
            "printed" => column(|claim| claim.printed_text.clone()),
            "computed" => column(|claim| claim.computed_text.clone()),
            "verdict" => column(|claim| claim.verdict.to_string()),
            "reason" => column(|claim| claim.reason.clone()),
        )?;
        Ok(Table::new("Claims", frame))
    }

    /// Our table with this name, such as `table4`.
    pub fn table(&self, name: &str) -> Result<Table> {
        self.find("table", name, |exhibit| match exhibit {
            Exhibit::Table { ours, .. } => Some(ours),
            Exhibit::Figure(_) => None,
        })
    }

    /// The table with this name as the paper printed it.
    pub fn printed_table(&self, name: &str) -> Result<Table> {
        self.find("printed table", name, |exhibit| match exhibit {
            Exhibit::Table { printed, .. } => printed.as_deref(),
            Exhibit::Figure(_) => None,
        })
    }

    /// Our figure with this name, such as `figure3`.
    pub fn figure(&self, name: &str) -> Result<Figure> {
        self.find("figure", name, |exhibit| match exhibit {
            Exhibit::Figure(figure) => Some(figure),
            Exhibit::Table { .. } => None,
        })
    }

    /// Shows the count of each verdict in an evcxr notebook.
    pub fn evcxr_display(&self) {
        let counts = Verdict::ALL.into_iter().filter(|&verdict| self.count(verdict) > 0);
        let counts = counts.map(|verdict| (verdict.to_string(), self.count(verdict).to_string()));
        Table::facts(
            "Verdicts",
            counts.chain([("regressed".to_owned(), self.regressions.len().to_string())]),
        )
        .evcxr_display();
    }

    fn find<T: Clone>(&self, kind: &str, name: &str, pick: fn(&Exhibit) -> Option<&T>) -> Result<T> {
        let (names, all): (Vec<&str>, Vec<&T>) =
            self.exhibits.iter().filter_map(|(name, exhibit)| Some((name.as_str(), pick(exhibit)?))).unzip();
        let found = names.iter().position(|&other| other == name).map(|i| all[i].clone());
        found.ok_or_else(|| {
            Error::Usage(format!("{} has no {kind} `{name}`; use one of: {}", self.id, names.join(", ")))
        })
    }
}
