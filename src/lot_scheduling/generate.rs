//! Seeded random instances.

use rand::RngExt;

use super::instance::MAX_ITEMS;
use super::{Item, LotScheduling};
use crate::search::seeded;
use crate::{Error, Result};

/// Random plants whose usual rates load the machine to about 70%.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Generator {
    /// The number of items.
    pub items: usize,
}

impl Generator {
    /// Plants with this many items.
    pub fn new(items: usize) -> Self {
        Generator { items }
    }

    /// The same seed gives the same plant.
    pub fn generate(&self, seed: u64) -> Result<LotScheduling> {
        if !(1..=MAX_ITEMS).contains(&self.items) {
            return Err(Error::Usage(format!(
                "cannot generate {} items; ask for 1 to {MAX_ITEMS}",
                self.items
            )));
        }
        let mut rng = seeded(seed, 0);
        let mut hundredths = |from: u32, to: u32| f64::from(rng.random_range(from..=to)) / 100.0;
        let items = (1..=self.items).map(|i| {
            let rate = hundredths(100, 2000) * 100.0;
            Item {
                name: format!("item {i}"),
                demand_rate: (1e4 * rate * hundredths(55, 85) / self.items as f64).ceil() / 1e4,
                production_rate: rate.round(),
                min_rate: Some((rate * hundredths(30, 80)).round()),
                max_rate: Some((rate * hundredths(110, 200)).round()),
                setup_cost: hundredths(1000, 30_000),
                setup_time: hundredths(50, 400),
                holding_cost: f64::from((hundredths(5, 500) * 100.0) as u32) / 1e6,
                energy_per_unit: (1e4 * hundredths(1000, 6000) / rate).round() / 1e4,
                setup_power_factor: hundredths(100, 160),
            }
        });
        Ok(LotScheduling {
            items: items.collect(),
            idle_power: hundredths(2000, 5000),
            energy_price: hundredths(10, 40),
            demand_charge: hundredths(2, 20),
            switch_power_factor: hundredths(150, 400),
            switch_time: hundredths(50, 300),
            power_limit: None,
            max_utilization: 0.95,
            peak_includes_setups: true,
        })
    }
}
