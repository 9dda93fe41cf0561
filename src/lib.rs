//! Energy-aware production scheduling.

pub mod catalog;
pub mod energy;
mod error;
mod files;
mod input;
mod milp;
pub mod papers;
pub mod report;
mod search;
pub mod study;
mod tolerance;

pub mod batch_maintenance;
pub mod blocking_line;
pub mod flow_shop;
pub mod job_shop;
pub mod lot_scheduling;

pub use error::{Diagnostic, Error, Result};
#[doc(hidden)]
pub use files::write_atomically;
pub use input::{DecimalMark, Dialect, FORMAT_VERSION, Format, Instance};
pub use milp::ModelSize;
/// The polars that tables are made of.
pub use polars;
pub use search::{Breakdown, Budget, NoPlan, Outcome, Progress, Status, StopReason};

/// Everything that a notebook needs: `use wattshop::prelude::*;`.
pub mod prelude {
    pub use crate::batch_maintenance::{self, BatchOrder};
    pub use crate::blocking_line::{self, BlockingLine};
    pub use crate::energy::{self, Pause, Series, SeriesOptions, Tariff};
    pub use crate::flow_shop::{self, FlowShop};
    pub use crate::job_shop::{self, JobShop};
    pub use crate::lot_scheduling::{self, LotScheduling};
    pub use crate::papers::{self, Effort, Paper};
    pub use crate::polars::df;
    pub use crate::polars::prelude::DataFrame;
    pub use crate::report::{Chart, Figure, Table};
    pub use crate::{Budget, Instance, Status};
}

/// Implements `Display` for field-less enums with the word that serde writes for each.
macro_rules! display_as_serialized {
    ($($name:ty),+) => {$(
        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                serde::Serialize::serialize(self, f)
            }
        }
    )+};
}
pub(crate) use display_as_serialized;
