//! A minimization problem, built before any solver sees it.

use std::ops::RangeInclusive;

use serde::Serialize;

use super::expression::{Constraint, Expr, Var};

/// Variables, constraints and an objective to minimize.
///
/// Names appear in LP and MPS files: use letters, digits and `_`, and never a user's text.
#[derive(Debug, Clone, Default)]
pub(crate) struct Program {
    pub(super) columns: Vec<Column>,
    /// Each with the name of its family, such as `precedence`.
    pub(super) rows: Vec<(&'static str, Constraint)>,
    pub(super) objective: Expr,
    /// (column, weight): the objective also has weight × column².
    pub(super) squares: Vec<(usize, f64)>,
    pub(super) warm_start: Option<Vec<f64>>,
}

#[derive(Debug, Clone)]
pub(super) struct Column {
    pub name: String,
    pub bounds: RangeInclusive<f64>,
    pub integer: bool,
}

/// The size of a mixed-integer model as written, before presolve.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ModelSize {
    /// Binary and integer variables.
    pub discrete_variables: usize,
    /// Real variables.
    pub continuous_variables: usize,
    /// Rows.
    pub constraints: usize,
}

impl Program {
    pub fn binary(&mut self, name: impl Into<String>) -> Var {
        self.column(name.into(), 0.0..=1.0, true)
    }

    pub fn continuous(&mut self, name: impl Into<String>, bounds: RangeInclusive<f64>) -> Var {
        self.column(name.into(), bounds, false)
    }

    fn column(&mut self, name: String, bounds: RangeInclusive<f64>, integer: bool) -> Var {
        self.columns.push(Column { name, bounds, integer });
        Var(self.columns.len() - 1)
    }

    pub fn require(&mut self, family: &'static str, constraint: Constraint) {
        self.rows.push((family, constraint));
    }

    pub fn minimize(&mut self, objective: impl Into<Expr>) {
        self.objective = objective.into();
    }

    /// Adds `weight` × `var`² to the objective, with a weight above 0. HiGHS takes no such term
    /// beside integer variables, and needs the numbers scaled to about 1.
    pub fn add_square(&mut self, var: Var, weight: f64) {
        self.squares.push((var.0, weight));
    }

    /// Starts the search from the point where these integer variables are 1 and the others 0.
    /// HiGHS fills in the real variables, and ignores a start that it cannot complete.
    pub fn start_from(&mut self, ones: impl IntoIterator<Item = Var>) {
        let mut values = vec![0.0; self.columns.len()];
        ones.into_iter().for_each(|var| values[var.0] = 1.0);
        self.warm_start = Some(values);
    }

    /// The linear relaxation.
    pub fn relaxed(&self) -> Program {
        let mut relaxed = Program { warm_start: None, ..self.clone() };
        relaxed.columns.iter_mut().for_each(|column| column.integer = false);
        relaxed
    }

    pub fn size(&self) -> ModelSize {
        let discrete_variables = self.columns.iter().filter(|column| column.integer).count();
        ModelSize {
            discrete_variables,
            continuous_variables: self.columns.len() - discrete_variables,
            constraints: self.rows.len(),
        }
    }
}
