//! Seeded random instances.

use rand::RngExt;

use super::{BlockingLine, Coupling, Machine, PowerCurve};
use crate::search::seeded;
use crate::{Instance, Result};

/// Random lines whose cycle time leaves a pause at the top rates.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Generator {
    /// *D*, in units per cycle.
    pub demand: f64,
}

impl Generator {
    /// Lines with this demand.
    pub fn new(demand: f64) -> Self {
        Generator { demand }
    }

    /// The same seed gives the same line.
    pub fn generate(&self, seed: u64) -> Result<BlockingLine> {
        let mut rng = seeded(seed, 0);
        let mut tenths = |from: u32, to: u32| f64::from(rng.random_range(from..=to)) / 10.0;
        let machines = ["first", "second"].map(|name| Machine {
            name: name.to_owned(),
            min_rate: tenths(10, 80),
            max_rate: tenths(250, 450),
            power_curve: PowerCurve {
                scale: tenths(1, 5) / 8.0,
                quadratic: tenths(10, 25),
                linear: -tenths(0, 380),
                constant: tenths(4000, 14_000),
            },
            idle_cost: tenths(1, 60),
            switch_cost: tenths(5, 300),
            switch_time: tenths(0, 30),
            holding_cost: (name == "first").then(|| tenths(1, 80)),
        });
        let cycle_time = Some((self.demand / tenths(50, 200)).ceil().max(1.0));
        let line = BlockingLine {
            demand: self.demand,
            cycle_time,
            energy_price: tenths(1, 3),
            integer_rates: false,
            coupling: Coupling::Blocking,
            machines,
        };
        line.validate()?;
        Ok(line)
    }
}
