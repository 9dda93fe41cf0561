//! A line of two machines with no buffer between them: rates, cycle time and switching off.
//!
//! ```
//! use wattshop::prelude::*;
//! let line = BlockingLine::example();
//! let best = blocking_line::Exact::default().solve(&line, Budget::default())?;
//! let evolved = blocking_line::Genetic::default().solve(&line, Budget::iterations(100).seed(1))?;
//! assert_eq!(best.status, Status::Optimal);
//! assert!(best.objective <= evolved.objective);
//! # Ok::<(), wattshop::Error>(())
//! ```

mod by_name;
mod evaluate;
mod exact;
mod figures;
mod generate;
mod genetic;
mod instance;
mod plan;
mod rates;
mod stepwise;

pub use evaluate::evaluate;
pub use exact::Exact;
pub use generate::Generator;
pub use genetic::Genetic;
pub use instance::{BlockingLine, Coupling, Machine, PowerCurve};
pub use plan::Plan;
pub use stepwise::Stepwise;
