//! Random orders.

use rand::RngExt;

use super::{BatchOrder, Machine};
use crate::energy::TimeUnit;
use crate::search::{Rng, seeded};
use crate::{Error, Instance, Result};

/// Makes random orders. Either machine may be the slower, and either may be the dearer to wait behind.
///
/// ```
/// use wattshop::batch_maintenance::Generator;
/// let order = Generator::default().quantity(50).integer_sizes().generate(7)?;
/// assert!(order.earliest_due_date()? < order.due_date);
/// # Ok::<(), wattshop::Error>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Generator {
    /// The number of parts.
    pub quantity: u32,
    /// About how many runs a machine needs to stay in control.
    pub runs: f64,
    /// The due date as a multiple of the earliest that can be met.
    pub due_factor: f64,
    /// Whether batches hold whole parts.
    pub integer_sizes: bool,
}

impl Default for Generator {
    fn default() -> Self {
        Generator { quantity: 200, runs: 3.0, due_factor: 2.0, integer_sizes: false }
    }
}

impl Generator {
    /// Sets the number of parts.
    pub fn quantity(self, quantity: u32) -> Self {
        Generator { quantity, ..self }
    }

    /// Sets about how many runs a machine needs to stay in control.
    pub fn runs(self, runs: f64) -> Self {
        Generator { runs, ..self }
    }

    /// Sets the due date as a multiple of the earliest that can be met.
    pub fn due_factor(self, due_factor: f64) -> Self {
        Generator { due_factor, ..self }
    }

    /// Asks for batches of whole parts.
    pub fn integer_sizes(self) -> Self {
        Generator { integer_sizes: true, ..self }
    }

    /// The same seed and settings give the same order.
    pub fn generate(&self, seed: u64) -> Result<BatchOrder> {
        if self.quantity == 0 || !(0.01..=1e4).contains(&self.runs) || !(1.0..=1e3).contains(&self.due_factor)
        {
            return Err(Error::Usage(
                "give a quantity of 1 or more, runs from 0.01 to 10,000 and a due factor from 1 to 1,000"
                    .into(),
            ));
        }
        let rng = &mut seeded(seed, 0);
        let mut order = BatchOrder {
            time_unit: TimeUnit::Minutes,
            quantity: self.quantity.into(),
            due_date: 1.0,
            integer_sizes: self.integer_sizes,
            machines: ["First", "Second"].map(|name| self.machine(name, rng)),
        };
        order.due_date = (self.due_factor * order.earliest_due_date()?).ceil();
        order.validate()?;
        Ok(order)
    }

    fn machine(&self, name: &str, rng: &mut Rng) -> Machine {
        let mut draw = |low: u32, high: u32, per: f64| f64::from(rng.random_range(low..=high)) / per;
        let (unit_time, setup_time) = (draw(8, 40, 1.0), draw(5, 60, 1.0));
        let run = f64::from(self.quantity) * unit_time / self.runs * draw(70, 140, 100.0);
        Machine {
            name: name.to_owned(),
            unit_time,
            setup_time,
            setup_cost: draw(2, 80, 1.0),
            finished_holding_cost: draw(5, 100, 1000.0),
            in_process_holding_cost: draw(5, 60, 1000.0),
            maintenance_time: draw(30, 200, 1.0),
            maintenance_cost: draw(20, 200, 1.0),
            repair_cost: draw(100, 900, 1.0),
            rework_cost: draw(30, 300, 1.0),
            weibull_scale: (run + setup_time).ceil(),
            weibull_shape: draw(110, 250, 100.0),
            defect_rate_in_control: draw(0, 3, 100.0),
            defect_rate_out_of_control: draw(10, 60, 100.0),
        }
    }
}
