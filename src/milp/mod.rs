//! Linear, mixed-integer and convex quadratic programs. The only code that knows HiGHS.

mod expression;
mod highs_model;
mod program;
mod solve;

pub(crate) use expression::{Expr, Var};
pub use program::ModelSize;
pub(crate) use program::Program;
pub(crate) use solve::{Limits, Point, Solved};
