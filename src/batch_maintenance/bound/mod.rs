//! Lower bounds on the cost of every plan.
//!
//! For given sizes the timing is a linear program. Any solution of its dual puts a price on each
//! machine's time. If the price depends only on how many parts are already made, the dual's value
//! is a sum over batches and stops, and shortest paths minimize it over all plans at once. Every
//! such price gives a valid bound, and cutting planes look for the highest.

mod cutting_planes;
mod relaxation;

pub(super) use cutting_planes::tighten;
pub(super) use relaxation::{Relaxation, TimePrices};

use super::BatchOrder;
use super::draft::Prices;

impl BatchOrder {
    /// No plan with at most this many batches has a lower holding cost.
    ///
    /// Each batch waits at least for the second machine to process the later ones, and the sum of
    /// squared sizes is least when they are equal.
    pub fn holding_bound(&self, batches: usize) -> f64 {
        let (prices, quantity) = (Prices::of(self), self.quantity);
        let behind = prices.after * self.machines[1].unit_time / 2.0;
        let per_part = self
            .machines
            .iter()
            .map(|m| (m.in_process_holding_cost - m.finished_holding_cost) / 2.0 * m.unit_time);
        ((prices.square - behind) / batches as f64 + behind) * quantity * quantity
            + per_part.sum::<f64>() * quantity
    }
}
