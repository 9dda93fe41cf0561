//! Linear expressions, so that constraints read like their equations.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Sub};

/// A variable of one [`Program`](super::Program).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Var(pub(super) usize);

/// A constant plus a weighted sum of variables.
#[derive(Debug, Clone, Default)]
pub(crate) struct Expr {
    pub(super) terms: Vec<(usize, f64)>,
    pub(super) constant: f64,
}

/// `lower` ≤ the sum of `terms` ≤ `upper`, with each variable named once.
#[derive(Debug, Clone)]
pub(crate) struct Constraint {
    pub(super) terms: Vec<(usize, f64)>,
    pub(super) lower: f64,
    pub(super) upper: f64,
}

impl Expr {
    pub fn at_most(self, other: impl Into<Expr>) -> Constraint {
        (self - other).within(f64::NEG_INFINITY, 0.0)
    }

    pub fn at_least(self, other: impl Into<Expr>) -> Constraint {
        (self - other).within(0.0, f64::INFINITY)
    }

    pub fn equals(self, other: impl Into<Expr>) -> Constraint {
        (self - other).within(0.0, 0.0)
    }

    pub fn within(mut self, lower: f64, upper: f64) -> Constraint {
        self.terms.sort_by_key(|term| term.0);
        self.terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += next.1;
            }
            same
        });
        self.terms.retain(|term| term.1 != 0.0);
        Constraint { terms: self.terms, lower: lower - self.constant, upper: upper - self.constant }
    }
}

impl Var {
    pub fn at_most(self, other: impl Into<Expr>) -> Constraint {
        Expr::from(self).at_most(other)
    }

    pub fn at_least(self, other: impl Into<Expr>) -> Constraint {
        Expr::from(self).at_least(other)
    }

    pub fn equals(self, other: impl Into<Expr>) -> Constraint {
        Expr::from(self).equals(other)
    }
}

impl From<Var> for Expr {
    fn from(var: Var) -> Expr {
        1.0 * var
    }
}

impl From<f64> for Expr {
    fn from(constant: f64) -> Expr {
        Expr { terms: Vec::new(), constant }
    }
}

impl<T: Into<Expr>> AddAssign<T> for Expr {
    fn add_assign(&mut self, other: T) {
        let other = other.into();
        self.terms.extend(other.terms);
        self.constant += other.constant;
    }
}

impl<T: Into<Expr>> Add<T> for Expr {
    type Output = Expr;
    fn add(mut self, other: T) -> Expr {
        self += other;
        self
    }
}

impl<T: Into<Expr>> Sub<T> for Expr {
    type Output = Expr;
    fn sub(self, other: T) -> Expr {
        self + -1.0 * other.into()
    }
}

impl<T: Into<Expr>> Add<T> for Var {
    type Output = Expr;
    fn add(self, other: T) -> Expr {
        Expr::from(self) + other
    }
}

impl<T: Into<Expr>> Sub<T> for Var {
    type Output = Expr;
    fn sub(self, other: T) -> Expr {
        Expr::from(self) - other
    }
}

impl Sub<Var> for f64 {
    type Output = Expr;
    fn sub(self, var: Var) -> Expr {
        Expr::from(self) - var
    }
}

impl Sub<Expr> for f64 {
    type Output = Expr;
    fn sub(self, expr: Expr) -> Expr {
        Expr::from(self) - expr
    }
}

impl Mul<Var> for f64 {
    type Output = Expr;
    fn mul(self, var: Var) -> Expr {
        Expr { terms: vec![(var.0, self)], constant: 0.0 }
    }
}

impl Mul<Expr> for f64 {
    type Output = Expr;
    fn mul(self, mut expr: Expr) -> Expr {
        expr.terms.iter_mut().for_each(|term| term.1 *= self);
        expr.constant *= self;
        expr
    }
}

impl<T: Into<Expr>> Sum<T> for Expr {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Expr {
        terms.fold(Expr::default(), Add::add)
    }
}
