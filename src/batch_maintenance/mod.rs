//! Batch sizes and maintenance for one order on two deteriorating machines.
//!
//! An order passes two machines in batches and is delivered whole at its due date. Small batches
//! cut the cost of holding parts and add setups. A machine that runs too long makes defects and
//! fails, and maintaining it takes time and money. After Zahedi, Salim, Yusriski and Haris (2019).
//!
//! ```
//! use wattshop::batch_maintenance::{BatchOrder, Constant, Joint, evaluate};
//! use wattshop::{Budget, Instance};
//! let order = BatchOrder::example();
//! let best = Joint::default().solve(&order, Budget::iterations(2).threads(2))?;
//! let equal = Constant::default().solve(&order, Budget::default())?;
//! assert!(best.objective < equal.objective);
//! assert_eq!(evaluate(&order, &best.plan)?.breakdown, best.breakdown);
//! # Ok::<(), wattshop::Error>(())
//! ```

mod bound;
mod by_name;
mod constant;
mod draft;
mod earliest;
mod evaluate;
mod figures;
mod generate;
mod instance;
mod joint;
mod plan;
mod sitm;
mod sizing;
mod timing;

pub use constant::Constant;
pub use evaluate::{Evaluation, Wear, evaluate};
pub use generate::Generator;
pub use instance::{BatchOrder, Machine};
pub use joint::Joint;
pub use plan::{Batch, Plan};
pub use sitm::{Sitm, Step, Trace};

/// No method makes more batches than this.
const MAX_BATCHES: usize = 10_000;
