//! Power over time, and what it costs.

mod pause;
mod profile;
mod time_unit;

pub use pause::Pause;
pub use profile::PowerProfile;
pub use time_unit::TimeUnit;
