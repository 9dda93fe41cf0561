//! Simulated annealing over sizes and maintenance.
//!
//! It may pass the due date and the limits on age for a rising fine. Under a tight due date the
//! valid plans lie far apart, and no single move leads from one to another.

use rand::RngExt;

use super::moves;
use crate::batch_maintenance::Machine;
use crate::batch_maintenance::draft::{Costing, Draft, Lot};
use crate::search::{Clock, Rng};

const MOVES_PER_BATCH: usize = 5_000;
/// A move costs every batch again, so long plans get fewer moves.
const MAX_WORK: usize = 15_000_000;
/// The last temperature and the last fine, as multiples of the first.
const COOLING: f64 = 1e-3;
const STIFFENING: f64 = 100.0;

/// Replaces `best` by any cheaper valid plan that it meets, and returns the lots that it ends
/// with. Their sizes are still rough. `time_price` is what time before the due date is worth.
pub(super) fn anneal(
    costing: &mut Costing,
    best: &mut Draft,
    time_price: f64,
    rng: &mut Rng,
    clock: &Clock,
) -> Vec<Lot> {
    let (order, prices, count) = (costing.order, costing.prices, best.lots.len());
    let moves = (MOVES_PER_BATCH * count.max(4)).min(MAX_WORK / count);
    let size = order.quantity / count as f64;
    let both = |of: &dyn Fn(&Machine) -> f64| order.machines.iter().map(of).sum::<f64>();
    let per_batch = prices.square * size * size
        + prices.setup
        + both(&|machine| machine.maintenance_cost / 4.0 + time_price * machine.setup_time);
    let mut temperature = per_batch * 10f64.powf(rng.random_range(-2.0..0.3)) / (count as f64).sqrt();
    let per_time = time_price
        + both(&|machine| machine.rework_surcharge() / machine.unit_time)
        + best.cost / order.single_batch_span();
    let mut fine = per_time * 10f64.powf(rng.random_range(-0.7..1.0));
    let [cooling, stiffening] = [COOLING, STIFFENING].map(|total| total.powf(1.0 / moves as f64));
    let (mut lots, mut cost, mut excess, mut trial) = (best.lots.clone(), best.cost, 0.0, Vec::new());
    for done in 0..moves {
        if done % 128 == 0 && clock.expired().is_some() {
            break;
        }
        temperature *= cooling;
        fine *= stiffening;
        trial.clone_from(&lots);
        let changed = match rng.random_range(0..10) {
            0..6 => moves::transfer(order, &mut trial, rng),
            6 => moves::transfer(order, &mut trial, rng) && moves::transfer(order, &mut trial, rng),
            7 => moves::restructure(order, &mut trial, rng) && moves::transfer(order, &mut trial, rng),
            _ => moves::restructure(order, &mut trial, rng),
        };
        let Some((new_cost, new_excess)) = changed.then(|| costing.cost_and_excess(&trial)).flatten() else {
            continue;
        };
        if new_excess == 0.0 && new_cost < best.cost {
            best.lots.clone_from(&trial);
            best.cost = new_cost;
        }
        if new_cost - cost + fine * (new_excess - excess) <= -temperature * rng.random::<f64>().ln() {
            std::mem::swap(&mut lots, &mut trial);
            (cost, excess) = (new_cost, new_excess);
        }
    }
    lots
}
