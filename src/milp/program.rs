//! An optimization problem, built before any solver sees it.

use std::hash::{BuildHasher, RandomState};
use std::ops::{Bound, RangeBounds};

use compact_str::CompactString;
use serde::Serialize;

use super::{Constraint, Expr, Var, position};
use crate::{Error, Result};

/// Variables, named families of constraints, and an objective.
///
/// Building never fails. A mistake, such as a NaN or a variable of another program, is reported
/// when the program is solved or written.
#[derive(Debug, Clone, Default)]
pub struct Program {
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Row>,
    pub(super) objective: Expr,
    pub(super) maximizes: bool,
    /// (column, weight): the objective also has weight × column².
    pub(super) squares: Vec<(usize, f64)>,
    pub(super) warm_start: Option<Vec<f64>>,
}

#[derive(Debug, Clone)]
pub(super) struct Column {
    pub var: Var,
    pub name: String,
    pub lower: f64,
    pub upper: f64,
    pub kind: Kind,
    /// The smallest amount of it that matters, where the builder knows.
    pub grain: Option<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Continuous,
    Integer,
    /// A count that may take fractions. Unlike a continuous variable it has no unit to rescale.
    Relaxed,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Row {
    pub family: CompactString,
    pub constraint: Constraint,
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
    /// A program with no variables, which minimizes 0.
    pub fn new() -> Self {
        Program::default()
    }

    /// Adds a variable that is 0 or 1.
    pub fn binary(&mut self, name: impl Into<String>) -> Var {
        self.add_column(name.into(), 0.0, 1.0, Kind::Integer)
    }

    /// Adds a whole number within `bounds`, such as `0.0..=10.0` or `0.0..`.
    pub fn integer(&mut self, name: impl Into<String>, bounds: impl RangeBounds<f64>) -> Var {
        let lower = match bounds.start_bound() {
            Bound::Excluded(limit) => limit.floor() + 1.0,
            other => limit_or(other, f64::NEG_INFINITY).ceil(),
        };
        let upper = match bounds.end_bound() {
            Bound::Excluded(limit) => limit.ceil() - 1.0,
            other => limit_or(other, f64::INFINITY).floor(),
        };
        self.add_column(name.into(), lower, upper, Kind::Integer)
    }

    /// Adds a real number within `bounds`, such as `0.0..=10.0`, `0.0..` or `..`. Both ends are allowed.
    pub fn continuous(&mut self, name: impl Into<String>, bounds: impl RangeBounds<f64>) -> Var {
        let lower = limit_or(bounds.start_bound(), f64::NEG_INFINITY);
        let upper = limit_or(bounds.end_bound(), f64::INFINITY);
        self.add_column(name.into(), lower, upper, Kind::Continuous)
    }

    fn add_column(&mut self, name: String, lower: f64, upper: f64, kind: Kind) -> Var {
        // Random, since a counter could start again in each cell of a notebook. No result depends on it.
        let tag = RandomState::new().hash_one(()) as u32;
        let var = Var { index: self.columns.len() as u32, tag };
        self.columns.push(Column { var, name, lower, upper, kind, grain: None });
        var
    }

    /// Adds a constraint to a family, such as all those of one equation of a paper.
    pub fn require(&mut self, family: &str, constraint: Constraint) {
        self.rows.push(Row { family: family.into(), constraint });
    }

    /// Removes every constraint of a family.
    pub fn remove(&mut self, family: &str) -> Result<()> {
        self.check_family(family)?;
        self.rows.retain(|row| row.family != family);
        Ok(())
    }

    /// Replaces the objective.
    pub fn minimize(&mut self, objective: impl Into<Expr>) {
        self.objective = objective.into().collected();
        self.maximizes = false;
    }

    /// Replaces the objective.
    pub fn maximize(&mut self, objective: impl Into<Expr>) {
        self.minimize(objective);
        self.maximizes = true;
    }

    /// What is minimized or maximized.
    pub fn objective(&self) -> Expr {
        self.objective.clone()
    }

    /// The variable with this name.
    pub fn variable(&self, name: &str) -> Result<Var> {
        let index = position("variable", name, self.columns.iter().map(|column| &column.name))?;
        if self.columns[index + 1..].iter().any(|column| column.name == name) {
            return Err(Error::Usage(format!("several variables are called `{name}`; name them apart")));
        }
        Ok(self.columns[index].var)
    }

    /// The linear relaxation: the same program, in which integers may take fractions.
    pub fn relaxed(&self) -> Program {
        let mut relaxed = Program { warm_start: None, ..self.clone() };
        self.integers().for_each(|column| relaxed.relax(column.var));
        relaxed
    }

    /// The numbers of variables and constraints.
    pub fn size(&self) -> ModelSize {
        let discrete_variables = self.integers().count();
        ModelSize {
            discrete_variables,
            continuous_variables: self.columns.len() - discrete_variables,
            constraints: self.rows.len(),
        }
    }

    /// Lets one integer variable take fractions.
    pub(crate) fn relax(&mut self, var: Var) {
        self.columns[var.column()].kind = Kind::Relaxed;
    }

    /// States the smallest amount that matters of a continuous variable, and of those that share
    /// constraints with it. Otherwise scaling takes the smallest number that it finds beside them.
    pub(crate) fn set_grain(&mut self, var: Var, grain: Option<f64>) {
        self.columns[var.column()].grain = grain;
    }

    /// Adds `weight` × `var`² to the objective, with a weight above 0. HiGHS takes no such term
    /// beside integer variables. Scale the numbers to about 1, and use [`Program::run_unscaled`].
    pub(crate) fn add_square(&mut self, var: Var, weight: f64) {
        self.squares.push((var.column(), weight));
    }

    /// Starts the search from the point where these integer variables are 1 and the others 0.
    /// HiGHS fills in the real variables, and ignores a start that it cannot complete.
    pub(crate) fn start_from(&mut self, ones: impl IntoIterator<Item = Var>) {
        let mut values = vec![0.0; self.columns.len()];
        ones.into_iter().for_each(|var| values[var.column()] = 1.0);
        self.warm_start = Some(values);
    }

    /// Whether this is `original` less some constraints, so that its bound holds for that too.
    /// It must have passed [`Program::check_extends`].
    pub(crate) fn relaxes(&self, original: &Program) -> bool {
        let mut rows = original.rows.iter();
        self.columns.len() == original.columns.len()
            && self.maximizes == original.maximizes
            && self.objective == original.objective
            && self.rows.iter().all(|row| rows.any(|other| other == row))
    }

    pub(super) fn owns(&self, var: Var) -> bool {
        self.columns.get(var.column()).is_some_and(|column| column.var == var)
    }

    pub(super) fn integers(&self) -> impl Iterator<Item = &Column> {
        self.columns.iter().filter(|column| column.kind == Kind::Integer)
    }

    /// The objective as HiGHS sees it.
    pub(super) fn minimized(&self) -> Expr {
        if self.maximizes { -&self.objective } else { self.objective() }
    }
}

fn limit_or(bound: Bound<&f64>, unbounded: f64) -> f64 {
    match bound {
        Bound::Included(&limit) | Bound::Excluded(&limit) => limit,
        Bound::Unbounded => unbounded,
    }
}
