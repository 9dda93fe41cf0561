//! Power over time, and what it costs.

mod pause;
mod profile;
mod tariff;
mod time_unit;

pub use pause::Pause;
pub use profile::PowerProfile;
pub(crate) use tariff::Rates;
pub use tariff::{CarbonIntensity, Tariff};
pub use time_unit::TimeUnit;
