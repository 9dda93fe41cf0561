//! The earliest due date that an order can meet.
//!
//! Maintenance only adds time, since the last run may be of any length. What is left is lot
//! streaming on two machines: for a given batch count and span, making each batch in turn as large
//! as the span allows gives a plan if there is one.

use super::BatchOrder;
use super::draft::{Lot, is_late};
use super::timing::Timing;
use crate::report::number;
use crate::search::Clock;
use crate::{Error, Instance, Result, StopReason};

/// Batch counts are tried up to here, which only setups of next to no time make worth while.
const COUNTS: usize = 2_000;

/// The plan with the shortest span.
pub(super) struct Fastest {
    pub lots: Vec<Lot>,
    pub span: f64,
    /// No plan within the limit on batches, tried or not, is shorter than this.
    floor: f64,
}

impl BatchOrder {
    /// The earliest due date that a plan of up to 2,000 batches can meet, rounded up to seven digits.
    pub fn earliest_due_date(&self) -> Result<f64> {
        self.validate()?;
        Ok(Fastest::find(self, COUNTS).due_date(self))
    }
}

impl Fastest {
    pub fn find(order: &BatchOrder, max_batches: usize) -> Self {
        let mut timing = Timing::default();
        let mut best =
            Fastest { lots: vec![Lot::new(order.quantity)], span: order.single_batch_span(), floor: 0.0 };
        let most = max_batches.min(COUNTS);
        // The powers of two go first, so that most other counts are dismissed by one test.
        for count in (1..=most.ilog2()).map(|power| 1 << power).chain((2..=most).rev()) {
            let (mut low, mut high) = (busiest(order, count), best.span * (1.0 - 1e-12));
            if low > high || fill(order, count, high).is_none() {
                continue;
            }
            for _ in 0..52 {
                let middle = (low + high) / 2.0;
                if fill(order, count, middle).is_some() { high = middle } else { low = middle }
            }
            if let Some(lots) = fill(order, count, high) {
                best.span = timing.fit(order, &lots);
                best.lots = lots;
            }
        }
        best.floor = if most < max_batches { best.span.min(busiest(order, most + 1)) } else { best.span };
        best
    }

    /// The fastest plan if it is on time, or else the error that names the earliest due date.
    pub fn on_time(order: &BatchOrder, max_batches: usize, clock: &Clock) -> Result<Self> {
        let fastest = Fastest::find(order, max_batches);
        if is_late(order, fastest.span) {
            Err(fastest.refusal(order, max_batches, clock))
        } else {
            Ok(fastest)
        }
    }

    fn refusal(&self, order: &BatchOrder, max_batches: usize, clock: &Clock) -> Error {
        let within = if max_batches < super::MAX_BATCHES {
            format!(" of at most {max_batches} batches")
        } else {
            String::new()
        };
        let (due, unit, earliest) = (order.due_date, order.time_unit, number(self.due_date(order)));
        if is_late(order, self.floor) {
            clock.infeasible(format!(
                "no plan{within} meets the due date of {due} {unit}; the earliest that can be met is {earliest} {unit}"
            ))
        } else {
            clock.unknown(
                StopReason::Finished,
                format!(
                    "no plan of up to {COUNTS} batches meets the due date of {due} {unit}; \
                     the earliest found that can be met is {earliest} {unit}"
                ),
            )
        }
    }

    /// Rounded up, so that the date can be met as it is printed.
    fn due_date(&self, order: &BatchOrder) -> f64 {
        let scale = 10f64.powi((6 - self.span.log10().floor() as i32).clamp(1, 8));
        ((self.span - 0.5e-11 * order.single_batch_span()) * scale).ceil() / scale
    }
}

/// The work of the busier machine with this many batches.
fn busiest(order: &BatchOrder, count: usize) -> f64 {
    let work = order.machines.each_ref().map(|m| m.setup_time * count as f64 + m.unit_time * order.quantity);
    work[0].max(work[1])
}

/// At most `count` lots within `span`, which must allow for the second machine's own work.
fn fill(order: &BatchOrder, count: usize, span: f64) -> Option<Vec<Lot>> {
    let [first, second] = &order.machines;
    let (mut lots, mut made) = (Vec::new(), 0.0);
    for k in 1..=count {
        let setups = first.setup_time * k as f64 + second.setup_time * (count - k) as f64;
        let mut reach = (span - setups - second.unit_time * (order.quantity - made)) / first.unit_time;
        if order.integer_sizes {
            reach = reach.floor();
        }
        if reach < made {
            return None;
        }
        if reach > made {
            lots.push(Lot::new(reach.min(order.quantity) - made));
        }
        if reach >= order.quantity {
            return Some(lots);
        }
        made = reach;
    }
    None
}
