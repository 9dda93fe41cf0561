//! The cheapest times for given sizes and maintenance: a linear program, solved by one or two passes.

use super::BatchOrder;
use super::draft::Lot;

/// Where one batch spends time outside the machines.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Slot {
    /// Between the two machines.
    pub wait: f64,
    /// From its end on the second machine to the due date.
    pub stored: f64,
    /// How long the first machine stands before this batch, besides setup and maintenance.
    pub idle: f64,
}

/// A timing, with buffers that are used again.
#[derive(Debug, Clone, Default)]
pub(super) struct Timing {
    pub slots: Vec<Slot>,
    queue: Vec<Backlog>,
    avoidable: Vec<Backlog>,
}

/// Time by which the second machine falls behind the first, at one batch.
#[derive(Debug, Clone, Copy)]
struct Backlog {
    batch: usize,
    parts_before: f64,
    time: f64,
    /// What is saved, per unit of time, if the first machine stands instead.
    saving: f64,
}

impl Timing {
    /// Times `lots` to end at the due date, and returns the shortest span that they can have.
    pub fn fit(&mut self, order: &BatchOrder, lots: &[Lot]) -> f64 {
        let span = self.as_late_as_possible(order, lots);
        let [first, second] = &order.machines;
        if first.finished_holding_cost > second.finished_holding_cost {
            self.choose_idling(order, lots, (order.due_date - span).max(0.0));
            self.follow_idling(order, lots);
        }
        span
    }

    /// The paper's backward schedule. It is the cheapest unless parts cost more to hold between
    /// the machines than after them.
    fn as_late_as_possible(&mut self, order: &BatchOrder, lots: &[Lot]) -> f64 {
        let [first, second] = &order.machines;
        self.slots.resize(lots.len(), Slot::default());
        // How long before the due date each machine is next needed.
        let mut needed = [0.0_f64; 2];
        for (i, lot) in lots.iter().enumerate().rev() {
            let arrival = needed[1] + second.unit_time * lot.size;
            let end = needed[0].max(arrival);
            self.slots[i] = Slot { wait: end - arrival, stored: needed[1], idle: 0.0 };
            if let Some(next) = self.slots.get_mut(i + 1) {
                next.idle = end - needed[0];
            }
            needed = [
                end + first.unit_time * lot.size + first.changeover(lot.maintained[0]),
                arrival + second.changeover(lot.maintained[1]),
            ];
        }
        needed[0].max(needed[1])
    }

    /// A backlog either makes batches wait until the second machine catches up, or makes the first
    /// machine stand, which moves every earlier part forward and uses up `slack`. The newest backlog
    /// is the cheapest to keep, so it is caught up first.
    fn choose_idling(&mut self, order: &BatchOrder, lots: &[Lot], mut slack: f64) {
        let [between, after] = order.machines.each_ref().map(|machine| machine.finished_holding_cost);
        self.queue.clear();
        self.avoidable.clear();
        let mut parts_before = 0.0;
        for (batch, lot) in lots.iter().enumerate() {
            self.slots[batch].idle = 0.0;
            let time = lag(order, lots, batch);
            if time > 0.0 {
                self.queue.push(Backlog { batch, parts_before, time, saving: 0.0 });
            }
            let mut spare = -time;
            while spare > 0.0
                && let Some(newest) = self.queue.last_mut()
            {
                let time = spare.min(newest.time);
                let saving =
                    (between - after) * (parts_before - newest.parts_before) - after * newest.parts_before;
                if saving > 0.0 {
                    self.avoidable.push(Backlog { time, saving, ..*newest });
                }
                spare -= time;
                newest.time -= time;
                if newest.time <= 0.0 {
                    self.queue.pop();
                }
            }
            parts_before += lot.size;
        }
        // What is never caught up lengthens the plan either way.
        self.queue.iter().for_each(|backlog| self.slots[backlog.batch].idle += backlog.time);
        if self.avoidable.iter().map(|backlog| backlog.time).sum::<f64>() > slack {
            self.avoidable.sort_by(|a, b| b.saving.total_cmp(&a.saving));
        }
        for backlog in &self.avoidable {
            let time = backlog.time.min(slack);
            self.slots[backlog.batch].idle += time;
            slack -= time;
        }
    }

    fn follow_idling(&mut self, order: &BatchOrder, lots: &[Lot]) {
        let [first, second] = &order.machines;
        let mut wait = 0.0_f64;
        for (i, slot) in self.slots.iter_mut().enumerate() {
            wait = (wait + lag(order, lots, i) - slot.idle).max(0.0);
            slot.wait = wait;
        }
        let mut end = wait + lots.last().map_or(0.0, |last| second.unit_time * last.size);
        for (lot, slot) in lots.iter().zip(&mut self.slots).rev() {
            slot.stored = (end - slot.wait - second.unit_time * lot.size).max(0.0);
            end += first.unit_time * lot.size + first.changeover(lot.maintained[0]) + slot.idle;
        }
    }
}

/// How much longer the second machine takes to get ready for batch `i` than the first takes to make it.
fn lag(order: &BatchOrder, lots: &[Lot], i: usize) -> f64 {
    let [first, second] = &order.machines;
    let previous = if i == 0 { 0.0 } else { lots[i - 1].size };
    second.unit_time * previous + second.changeover(lots[i].maintained[1])
        - first.unit_time * lots[i].size
        - first.changeover(lots[i].maintained[0])
}
