//! The way back from a value to its cell, for error messages.

use std::collections::HashMap;
use std::path::PathBuf;

use super::sheet::Sheet;
use crate::Diagnostic;

#[derive(Debug, Clone, Default)]
pub(crate) struct Places {
    /// Each table without its rows, and its columns by their pointers from a row.
    pub(super) tables: Vec<(Sheet, Vec<(String, usize)>)>,
    /// A pointer's table, and its row if it has one.
    pub(super) rows: HashMap<String, (usize, Option<usize>)>,
}

impl Places {
    /// The file of each table.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> + '_ {
        self.tables.iter().filter_map(|table| table.0.file.clone())
    }

    /// `key_path` names the value, after its cell.
    pub fn diagnostic(&self, at: &str, key_path: &str, problem: &str, remedy: &str) -> Option<Diagnostic> {
        let ends = at.match_indices('/').map(|(end, _)| end).chain([at.len()]);
        let (end, &(table, row)) = ends.rev().find_map(|end| Some((end, self.rows.get(&at[..end])?)))?;
        let (sheet, columns) = &self.tables[table];
        // A missing value is reported at its record, and names its key.
        let missing = problem
            .strip_prefix('`')
            .and_then(|rest| rest.strip_suffix("` is missing"))
            .map(|key| format!("{}/{key}", &at[end..]));
        let column = columns
            .iter()
            .find(|column| row.is_some() && column.0 == missing.as_deref().unwrap_or(&at[end..]));
        let mut diagnostic = sheet.diagnostic(row, column.map(|column| column.1), problem, remedy);
        if let Some(key) = key_path.rsplit(", ").next().filter(|_| column.is_some() && missing.is_none()) {
            diagnostic.place += &format!(" ({key})");
        }
        Some(diagnostic)
    }
}
