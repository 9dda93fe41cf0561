//! Equal batches: the practice that the paper compares itself with.

use super::draft::{Costing, Draft, Lot, outlasts};
use super::earliest::Fastest;
use super::{BatchOrder, MAX_BATCHES, Plan};
use crate::input::Described;
use crate::search::Clock;
use crate::{Budget, Error, Instance, Outcome, Result, StopReason};

/// Batches of one size. Whole sizes differ by at most one part, and the larger come first.
///
/// An iteration tries one batch count.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Constant {
    /// The number of batches. With `None` the cheapest is chosen.
    pub batches: Option<usize>,
    /// Whether preventive maintenance is planned where it pays. If not, each machine has one run.
    pub maintenance: bool,
}

impl Default for Constant {
    fn default() -> Self {
        Constant { batches: None, maintenance: true }
    }
}

impl Constant {
    /// Sets the number of batches.
    pub fn batches(self, batches: usize) -> Self {
        Constant { batches: Some(batches), ..self }
    }

    /// Plans no preventive maintenance.
    pub fn without_maintenance(self) -> Self {
        Constant { maintenance: false, ..self }
    }

    /// The cheapest plan of equal batches that it finds.
    pub fn solve(&self, order: &BatchOrder, budget: Budget) -> Result<Outcome<Plan>> {
        let clock = Clock::start(BatchOrder::MODEL, "constant", budget);
        order.validate()?;
        let most = most_batches(order);
        if let Some(batches) = self.batches.filter(|batches| !(1..=most).contains(batches)) {
            return Err(Error::Usage(format!(
                "this order cannot have {batches} batches; ask for 1 to {most}"
            )));
        }
        let (best, stop_reason) = self.search(&mut Costing::new(order), |done| clock.stop_after(done));
        if let Some(best) = best {
            clock.report(best.cost, None);
            return best.outcome(order, &clock, None, stop_reason);
        }
        Fastest::on_time(order, MAX_BATCHES, &clock)?;
        let tried = self.batches.map_or("equal batches".into(), |batches| format!("{batches} equal batches"));
        Err(clock.unknown(
            stop_reason,
            format!(
                "no plan of {tried} was found that meets the due date; method `joint` can meet any from {} {}",
                order.earliest_due_date()?,
                order.time_unit
            ),
        ))
    }

    pub(super) fn search(
        &self,
        costing: &mut Costing,
        stop_after: impl Fn(u64) -> Option<StopReason>,
    ) -> (Option<Draft>, StopReason) {
        if let Some(count) = self.batches {
            return (self.plan(costing, count), StopReason::Finished);
        }
        let most = most_batches(costing.order).min(costing.max_batches);
        let mut best: Option<Draft> = None;
        // Every count up to 50, and then steps of 4%.
        let counts = std::iter::successors(Some(1), |&count| {
            (count < most).then(|| most.min(count + (count / 25).max(1)))
        });
        for (count, done) in counts.zip(0..) {
            if best.as_ref().is_some_and(|best| least_cost(costing, count) >= best.cost) {
                break;
            }
            if let Some(stop_reason) = stop_after(done).filter(|_| done > 0) {
                return (best, stop_reason);
            }
            if let Some(draft) = self.plan(costing, count) {
                draft.challenge(&mut best);
            }
        }
        (best, StopReason::Finished)
    }

    fn plan(&self, costing: &mut Costing, count: usize) -> Option<Draft> {
        let order = costing.order;
        let even = order.quantity / count as f64;
        let larger = order.quantity - even.floor() * count as f64;
        let size =
            |i: usize| if order.integer_sizes { even.floor() + f64::from((i as f64) < larger) } else { even };
        let mut best = costing.draft((0..count).map(|i| Lot::new(size(i))).collect())?;
        if self.maintenance {
            place_maintenance(costing, &mut best);
        }
        Some(best)
    }
}

fn most_batches(order: &BatchOrder) -> usize {
    if order.integer_sizes { MAX_BATCHES.min(order.quantity as usize) } else { MAX_BATCHES }
}

/// What the setups, and the wait behind the second machine, cost with `count` or more equal batches.
fn least_cost(costing: &Costing, count: usize) -> f64 {
    let (prices, second, quantity) = (costing.prices, &costing.order.machines[1], costing.order.quantity);
    let behind = second.unit_time * quantity + second.setup_time * (count - 1) as f64;
    prices.fixed + prices.setup * count as f64 + prices.after * quantity * behind / 2.0
}

/// Tries each start of the last run, on either machine or both, until none is cheaper.
fn place_maintenance(costing: &mut Costing, best: &mut Draft) {
    let count = best.lots.len();
    let mut lots = best.lots.clone();
    loop {
        let before = best.cost;
        for machines in [&[0, 1][..], &[0], &[1]] {
            let stride = count.div_ceil(24);
            for fine in [false, true].into_iter().take(stride) {
                let now = best.lots.iter().rposition(|lot| lot.maintained[machines[0]]).unwrap_or(0);
                let starts = if fine {
                    (now.saturating_sub(stride)..count.min(now + stride)).step_by(stride.div_ceil(8))
                } else {
                    (0..count).step_by(stride)
                };
                for last_run in starts {
                    lots.copy_from_slice(&best.lots);
                    machines.iter().for_each(|&m| fill_runs(costing.order, &mut lots, m, last_run));
                    if let Some(cost) = costing.cost(&lots).filter(|&cost| cost < best.cost) {
                        *best = Draft { lots: lots.clone(), cost };
                    }
                }
            }
        }
        if best.cost >= before {
            return;
        }
    }
}

/// Starts the last run of machine `m` at `last_run`, and fills the earlier runs backward from it.
/// That gives the fewest stops, each with the fewest parts already waiting for the due date.
pub(super) fn fill_runs(order: &BatchOrder, lots: &mut [Lot], m: usize, last_run: usize) {
    let machine = &order.machines[m];
    lots.iter_mut().for_each(|lot| lot.maintained[m] = false);
    lots[last_run].maintained[m] = last_run > 0;
    let mut age = 0.0;
    for i in (0..last_run).rev() {
        age += machine.work(lots[i].size);
        if outlasts(machine, age) {
            lots[i + 1].maintained[m] = true;
            age = machine.work(lots[i].size);
        }
    }
}
