//! Random shops.

use rand::RngExt;

use super::instance::{MAX_JOBS, MAX_SPEEDS};
use super::{FlowShop, Job, Machine, Speed};
use crate::energy::TimeUnit;
use crate::search::seeded;
use crate::{Error, Result};

/// Makes shops with whole times from 1 to 99 minutes, machines of 60 to 80 kW that idle at 5%,
/// and speed factors spread evenly from 1.2 to 0.8.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generator {
    /// The number of jobs.
    pub jobs: usize,
    /// The number of speeds; 3 by default.
    pub speeds: usize,
    /// The longest setup, in minutes; 50 by default.
    pub max_setup: u32,
}

impl Generator {
    /// Shops with this many jobs.
    pub fn new(jobs: usize) -> Self {
        Generator { jobs, speeds: 3, max_setup: 50 }
    }

    /// Sets the number of speeds.
    pub fn speeds(self, speeds: usize) -> Self {
        Generator { speeds, ..self }
    }

    /// Sets the longest setup, in minutes.
    pub fn max_setup(self, max_setup: u32) -> Self {
        Generator { max_setup, ..self }
    }

    /// A shop. The same seed gives the same one.
    pub fn generate(&self, seed: u64) -> Result<FlowShop> {
        for (what, count, most) in [("jobs", self.jobs, MAX_JOBS), ("speeds", self.speeds, MAX_SPEEDS)] {
            if !(1..=most).contains(&count) {
                return Err(Error::Usage(format!("a shop cannot have {count} {what}; give 1 to {most}")));
            }
        }
        let mut rng = seeded(seed, 0);
        let mut whole = |from: u32, to: u32| f64::from(rng.random_range(from..=to));
        let curvature = whole(100, 300) / 100.0;
        let jobs = (1..=self.jobs).map(|j| Job::new(format!("J{j}"), [whole(1, 99), whole(1, 99)])).collect();
        let machines = ["M1", "M2"].map(|name| Machine {
            name: name.into(),
            power: whole(60, 80),
            idle_factor: 0.05,
            setup_times: (0..self.jobs)
                .map(|_| (0..self.jobs).map(|_| whole(self.max_setup.min(1), self.max_setup)).collect())
                .collect(),
        });
        let speeds = (0..self.speeds).map(|l| self.speed(l, curvature)).collect();
        Ok(FlowShop { time_unit: TimeUnit::Minutes, speeds, machines, jobs })
    }

    /// Power grows faster than speed, so that haste costs energy.
    fn speed(&self, index: usize, curvature: f64) -> Speed {
        let rounded = |value: f64| (value * 1e4).round() / 1e4;
        let (name, factor) = match self.speeds {
            1 => ("normal".to_owned(), 1.0),
            3 => (["fast", "normal", "slow"][index].to_owned(), 1.2 - 0.2 * index as f64),
            count => (format!("speed-{}", index + 1), 1.2 - 0.4 * index as f64 / (count - 1) as f64),
        };
        let power_factor = factor * (1.0 + 0.25 * curvature * (factor * factor - 1.0));
        Speed::new(name, rounded(factor), rounded(power_factor))
    }
}
