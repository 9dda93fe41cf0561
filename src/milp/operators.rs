//! The arithmetic of linear expressions.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use super::{Expr, Var};

impl<T: Into<Expr>> AddAssign<T> for Expr {
    fn add_assign(&mut self, other: T) {
        let other = other.into();
        other.terms.iter().for_each(|&term| self.terms.push(term));
        self.constant += other.constant;
    }
}

impl<T: Into<Expr>> SubAssign<T> for Expr {
    fn sub_assign(&mut self, other: T) {
        *self += -other.into();
    }
}

impl<T: Into<Expr>> Sum<T> for Expr {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Expr {
        let mut total = Expr::default();
        terms.for_each(|term| total += term);
        total
    }
}

impl Expr {
    fn map_numbers(mut self, change: impl Fn(f64) -> f64) -> Expr {
        self.terms.iter_mut().for_each(|term| term.1 = change(term.1));
        self.constant = change(self.constant);
        self
    }
}

macro_rules! linear_operators {
    ($($operand:ty),+) => {$(
        impl<T: Into<Expr>> Add<T> for $operand {
            type Output = Expr;
            fn add(self, other: T) -> Expr {
                let mut total: Expr = self.into();
                total.add_assign(other);
                total
            }
        }

        impl<T: Into<Expr>> Sub<T> for $operand {
            type Output = Expr;
            fn sub(self, other: T) -> Expr {
                let mut difference: Expr = self.into();
                difference.sub_assign(other);
                difference
            }
        }

        impl Mul<f64> for $operand {
            type Output = Expr;
            fn mul(self, factor: f64) -> Expr {
                Expr::map_numbers(self.into(), |number| number * factor)
            }
        }

        impl Div<f64> for $operand {
            type Output = Expr;
            fn div(self, divisor: f64) -> Expr {
                Expr::map_numbers(self.into(), |number| number / divisor)
            }
        }

        impl Neg for $operand {
            type Output = Expr;
            fn neg(self) -> Expr {
                Expr::map_numbers(self.into(), f64::neg)
            }
        }

        impl Add<$operand> for f64 {
            type Output = Expr;
            fn add(self, other: $operand) -> Expr {
                Expr::from(self) + other
            }
        }

        impl Sub<$operand> for f64 {
            type Output = Expr;
            fn sub(self, other: $operand) -> Expr {
                Expr::from(self) - other
            }
        }

        impl Mul<$operand> for f64 {
            type Output = Expr;
            fn mul(self, other: $operand) -> Expr {
                other * self
            }
        }

        impl Mul<$operand> for &f64 {
            type Output = Expr;
            fn mul(self, other: $operand) -> Expr {
                other * *self
            }
        }
    )+};
}

linear_operators!(Var, &Var, Expr, &Expr);
