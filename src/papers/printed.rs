//! What a paper printed, from `reproductions/<paper>/paper.toml`. It is read only to be compared.

use std::collections::BTreeMap;

use polars::prelude::{Column, DataFrame};
use serde::Deserialize;

use super::{Claim, Paper};
use crate::report::Table;
use crate::{Error, Instance, Result};

/// A paper's citation, statements and tables.
pub(super) struct Publication {
    pub title: String,
    pub citation: String,
    pub summary: String,
    paper: Paper,
    claims: BTreeMap<String, Statement>,
    tables: BTreeMap<String, PrintedTable>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    title: String,
    citation: String,
    summary: String,
    claims: BTreeMap<String, Statement>,
    #[serde(default)]
    tables: BTreeMap<String, PrintedTable>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Statement {
    source: String,
    statement: String,
    /// As text, which keeps the printed precision. A finding in words has none.
    printed: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PrintedTable {
    source: String,
    title: String,
    columns: Vec<String>,
    /// The first cell of a row is its label.
    rows: Vec<Vec<String>>,
}

/// One printed value or finding, waiting for its verdict.
#[derive(Debug, Clone)]
pub(super) struct Printed {
    pub id: String,
    pub source: String,
    pub statement: String,
    pub text: String,
}

impl Publication {
    pub fn parse(paper: Paper, text: &str) -> Result<Self> {
        let Stored { title, citation, summary, claims, tables } =
            toml::from_str(text).map_err(Error::internal)?;
        Ok(Publication { title, citation, summary, paper, claims, tables })
    }

    pub fn instance<I: Instance>(&self, name: &str) -> Result<I> {
        self.paper.instance(name)
    }

    /// The entry `id` of `[claims]`.
    pub fn claim(&self, id: &str) -> Result<Printed> {
        let Statement { source, statement, printed } = self.claims.get(id).ok_or_else(|| self.lacks(id))?;
        let text = printed.clone().unwrap_or_else(|| "holds".to_owned());
        Ok(Printed { id: id.to_owned(), source: source.clone(), statement: statement.clone(), text })
    }

    /// A cell of `[tables.<table>]`. Its id is `table.row.column`, in kebab case.
    pub fn cell(&self, table: &str, row: &str, column: &str) -> Result<Printed> {
        let printed = self.tables.get(table).ok_or_else(|| self.lacks(table))?;
        let cells = printed.rows.iter().find(|cells| cells[0] == row).ok_or_else(|| self.lacks(row))?;
        let index =
            printed.columns.iter().position(|name| name == column).ok_or_else(|| self.lacks(column))?;
        Ok(Printed {
            id: format!("{table}.{}.{}", kebab(row), kebab(column)),
            source: printed.source.clone(),
            statement: format!("{row}: {column}"),
            text: cells.get(index).ok_or_else(|| self.lacks(column))?.clone(),
        })
    }

    /// The labels of a table's rows.
    pub fn rows(&self, table: &str) -> Result<Vec<&str>> {
        let printed = self.tables.get(table).ok_or_else(|| self.lacks(table))?;
        Ok(printed.rows.iter().map(|cells| cells[0].as_str()).collect())
    }

    /// A whole table, as printed.
    pub fn table(&self, table: &str) -> Result<Table> {
        let printed = self.tables.get(table).ok_or_else(|| self.lacks(table))?;
        let columns = printed.columns.iter().enumerate().map(|(i, name)| {
            let cells: Vec<&str> =
                printed.rows.iter().map(|cells| cells.get(i).map_or("", String::as_str)).collect();
            Column::new(name.into(), cells)
        });
        let title = format!("{}, as printed: {}", printed.source, printed.title);
        Ok(Table::new(title, DataFrame::new_infer_height(columns.collect())?))
    }

    /// Fails if a statement has no verdict, or an id has two.
    pub fn check_all_tested(&self, claims: &[Claim]) -> Result<()> {
        for id in self.claims.keys().chain(claims.iter().map(|claim| &claim.id)) {
            let verdicts = claims.iter().filter(|claim| claim.id == *id).count();
            if verdicts != 1 {
                return Err(Error::internal(format!(
                    "claim `{id}` of {} has {verdicts} verdicts",
                    self.paper.id()
                )));
            }
        }
        Ok(())
    }

    fn lacks(&self, name: &str) -> Error {
        Error::internal(format!("the printed values of {} have no `{name}`", self.paper.id()))
    }
}

impl Printed {
    /// The printed number, without its thousands separators or percent sign.
    pub fn value(&self) -> Result<f64> {
        self.number()
            .ok_or_else(|| Error::internal(format!("`{}` of claim {} is not a number", self.text, self.id)))
    }

    pub(super) fn number(&self) -> Option<f64> {
        self.text
            .trim_end_matches('%')
            .replace(',', "")
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite())
    }

    pub(super) fn decimals(&self) -> usize {
        self.text.trim_end_matches('%').split_once('.').map_or(0, |(_, decimals)| decimals.len())
    }
}

fn kebab(label: &str) -> String {
    let words: Vec<&str> =
        label.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    words.join("-").to_lowercase()
}
