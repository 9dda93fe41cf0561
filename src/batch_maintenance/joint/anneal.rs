//! Simulated annealing over sizes and maintenance, among valid plans only.

use rand::RngExt;

use super::moves;
use crate::batch_maintenance::draft::{Costing, Draft};
use crate::search::{Clock, Rng};

const MOVES_PER_BATCH: usize = 5_000;
/// A move costs every batch again, so long plans get fewer moves.
const MAX_WORK: usize = 15_000_000;
/// The last temperature as a share of the first.
const COOLING: f64 = 1e-3;

/// The best plan of the cooler half, which may be worse than `start`: its sizes are still rough.
pub(super) fn anneal(costing: &mut Costing, start: &Draft, rng: &mut Rng, clock: &Clock) -> Draft {
    let (order, prices, count) = (costing.order, costing.prices, start.lots.len());
    let moves = (MOVES_PER_BATCH * count.max(4)).min(MAX_WORK / count);
    let size = order.quantity / count as f64;
    let stops: f64 = order.machines.iter().map(|machine| machine.maintenance_cost).sum();
    let per_batch = prices.square * size * size + prices.setup + stops / 4.0;
    let mut temperature = per_batch * 10f64.powf(rng.random_range(-2.5..0.0)) / (count as f64).sqrt();
    let decay = COOLING.powf(1.0 / moves as f64);
    let (mut current, mut best, mut trial) = (start.clone(), start.clone(), Vec::new());
    for done in 0..moves {
        if done % 128 == 0 && clock.expired().is_some() {
            break;
        }
        temperature *= decay;
        trial.clone_from(&current.lots);
        let changed = match rng.random_range(0..10) {
            0..6 => moves::transfer(order, &mut trial, rng),
            6 => moves::transfer(order, &mut trial, rng) && moves::transfer(order, &mut trial, rng),
            7 => moves::restructure(order, &mut trial, rng) && moves::transfer(order, &mut trial, rng),
            _ => moves::restructure(order, &mut trial, rng),
        };
        if changed
            && let Some(cost) = costing.cost(&trial)
            && cost <= current.cost - temperature * rng.random::<f64>().ln()
        {
            std::mem::swap(&mut current.lots, &mut trial);
            current.cost = cost;
        }
        if current.cost < best.cost || (done == moves / 2 && best.cost >= start.cost) {
            best.lots.clone_from(&current.lots);
            best.cost = current.cost;
        }
    }
    best
}
