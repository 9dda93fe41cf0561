//! Variables, linear expressions and constraints.

use std::fmt;

use smallvec::{SmallVec, smallvec};

/// Variables with their factors. Most expressions have few, and then need no allocation.
pub(super) type Terms = SmallVec<[(Var, f64); 4]>;

/// A variable of one [`Program`](super::Program), and of the clones made of it afterwards.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var {
    pub(super) index: u32,
    /// Tells it from the variable with the same index in another program.
    pub(super) tag: u32,
}

impl Var {
    pub(super) fn column(self) -> usize {
        self.index as usize
    }
}

impl fmt::Debug for Var {
    /// Without the tag, which differs from run to run.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Var({})", self.index)
    }
}

/// A constant plus a weighted sum of variables.
///
/// Expressions, variables and numbers can be added and subtracted. Either of the first two can be
/// multiplied or divided by a number. Write `&expression` to use one again.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Expr {
    pub(super) terms: Terms,
    pub(super) constant: f64,
}

/// A linear equation or inequality, as [`constraint!`](super::constraint) makes it.
#[derive(Debug, Clone, PartialEq)]
#[must_use = "a constraint has no effect until a program requires it"]
pub struct Constraint {
    /// Each variable is named once.
    pub(super) terms: Terms,
    pub(super) lower: f64,
    pub(super) upper: f64,
}

/// The sum of variables, expressions or numbers: the Σ of an equation.
pub fn sum(terms: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
    terms.into_iter().sum()
}

/// Makes a [`Constraint`] from two linear expressions joined by `<=`, `>=` or `==`.
#[doc(hidden)]
#[macro_export]
macro_rules! __milp_constraint {
    (@left [$($left:tt)+] <= $right:expr) => { $crate::milp::Expr::from($($left)+).at_most($right) };
    (@left [$($left:tt)+] >= $right:expr) => { $crate::milp::Expr::from($($left)+).at_least($right) };
    (@left [$($left:tt)+] == $right:expr) => { $crate::milp::Expr::from($($left)+).equals($right) };
    (@left [$($left:tt)*] $next:tt $($rest:tt)*) => {
        $crate::milp::constraint!(@left [$($left)* $next] $($rest)*)
    };
    (@left [$($left:tt)*]) => { compile_error!("a constraint has two sides, joined by <=, >= or ==") };
    ($($all:tt)*) => { $crate::milp::constraint!(@left [] $($all)*) };
}

impl Expr {
    /// The same as `constraint!(self <= other)`.
    pub fn at_most(self, other: impl Into<Expr>) -> Constraint {
        (self - other).within(f64::NEG_INFINITY, 0.0)
    }

    /// The same as `constraint!(self >= other)`.
    pub fn at_least(self, other: impl Into<Expr>) -> Constraint {
        (self - other).within(0.0, f64::INFINITY)
    }

    /// The same as `constraint!(self == other)`.
    pub fn equals(self, other: impl Into<Expr>) -> Constraint {
        (self - other).within(0.0, 0.0)
    }

    pub(crate) fn within(self, lower: f64, upper: f64) -> Constraint {
        let Expr { terms, constant } = self.collected();
        let moved = |limit: f64| if limit.is_finite() { limit - constant } else { limit };
        Constraint { terms, lower: moved(lower), upper: moved(upper) }
    }

    /// The same expression with each variable named once, in order.
    pub(super) fn collected(mut self) -> Expr {
        self.terms.sort_by_key(|term| term.0);
        self.terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += next.1;
            }
            same
        });
        self.terms.retain(|term| term.1 != 0.0);
        self
    }
}

impl From<Var> for Expr {
    #[inline]
    fn from(var: Var) -> Expr {
        Expr { terms: smallvec![(var, 1.0)], constant: 0.0 }
    }
}

impl From<f64> for Expr {
    #[inline]
    fn from(constant: f64) -> Expr {
        Expr { terms: Terms::new(), constant }
    }
}

impl From<&Var> for Expr {
    fn from(var: &Var) -> Expr {
        Expr::from(*var)
    }
}

impl From<&f64> for Expr {
    fn from(constant: &f64) -> Expr {
        Expr::from(*constant)
    }
}

impl From<&Expr> for Expr {
    fn from(expr: &Expr) -> Expr {
        expr.clone()
    }
}
