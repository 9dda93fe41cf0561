//! Economic lot scheduling with energy and power costs: one machine makes every item once per cycle.
//!
//! ```
//! use wattshop::prelude::*;
//! let plant = LotScheduling::example();
//! let usual = lot_scheduling::Traditional::default().solve(&plant, Budget::default())?;
//! let best = lot_scheduling::Power::default().solve(&plant, Budget::default())?;
//! assert_eq!(best.status, Status::Optimal);
//! assert!(best.objective < usual.objective);
//! # Ok::<(), wattshop::Error>(())
//! ```

mod by_name;
mod evaluate;
mod figures;
mod fixed_rates;
mod generate;
mod instance;
mod limits;
mod plan;
mod power;

pub use evaluate::evaluate;
pub use fixed_rates::{Energy, Traditional};
pub use generate::Generator;
pub use instance::{Item, LotScheduling};
pub use plan::{Lot, Plan};
pub use power::Power;
