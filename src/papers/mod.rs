//! The papers, recomputed: each printed result as a claim with a verdict.
//!
//! ```no_run
//! use wattshop::papers::{Effort, Paper};
//! let paper = Paper::named("lot-scheduling")?.reproduce(Effort::Quick)?;
//! for claim in paper.claims() {
//!     println!("{}: {}", claim.id, claim.verdict);
//! }
//! assert!(paper.regressions().is_empty());
//! # Ok::<(), wattshop::Error>(())
//! ```

mod claim;
mod folder;
mod paper;
mod pins;
mod printed;
mod reproduction;
mod site;
mod summaries;

mod lot_scheduling;

mod blocking_line;

mod job_shop;

mod flow_shop;

mod batch_maintenance;

pub use claim::{Claim, Verdict};
pub use folder::PaperFolder;
pub use paper::{Effort, Paper};
pub use pins::Regression;
pub use reproduction::Reproduction;
pub use site::{to_json, write_report};
pub use summaries::{error_to_junit, error_to_markdown, to_junit, to_markdown};

/// The built-in papers, in the order of the course.
pub static PAPERS: &[Paper] = &[
    Paper::new("lot-scheduling", lot_scheduling::recompute),
    Paper::new("blocking-line", blocking_line::recompute),
    Paper::new("job-shop", job_shop::recompute),
    Paper::new("flow-shop", flow_shop::recompute),
    Paper::new("batch-maintenance", batch_maintenance::recompute),
];
