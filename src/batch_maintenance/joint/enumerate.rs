//! Branch and bound over every plan of a small order with whole sizes.

use crate::batch_maintenance::BatchOrder;
use crate::batch_maintenance::bound::{Relaxation, TimePrices};
use crate::batch_maintenance::draft::{Costing, Draft, Lot, is_late, outlasts, wear_cost};
use crate::search::Clock;

const MAX_QUANTITY: f64 = 60.0;
const MAX_NODES: u64 = 8_000_000;

/// Whether no plan is cheaper than `best`, which it replaces by any cheaper one that it meets
/// within `max_batches`.
pub(super) fn prove(
    order: &BatchOrder,
    time_prices: &TimePrices,
    best: &mut Draft,
    max_batches: usize,
    clock: &Clock,
) -> bool {
    if !order.integer_sizes || order.quantity > MAX_QUANTITY || order.quantity > max_batches as f64 {
        return false;
    }
    let relaxation = Relaxation::solve(order, time_prices, order.quantity as usize, false);
    let root = Node { made: 0, priced: relaxation.fixed, ages: [0.0; 2], run_starts: [0; 2], ends: [0.0; 2] };
    Tree { costing: Costing::new(order), relaxation, best, clock, lots: Vec::new(), nodes: 0 }.explore(root)
}

/// What the batches chosen so far add up to.
#[derive(Clone, Copy)]
struct Node {
    made: usize,
    /// Their cost in the relaxation.
    priced: f64,
    ages: [f64; 2],
    /// The batch that began each machine's current run.
    run_starts: [usize; 2],
    /// When each machine can finish them at the earliest.
    ends: [f64; 2],
}

struct Tree<'a> {
    costing: Costing<'a>,
    relaxation: Relaxation<'a>,
    best: &'a mut Draft,
    clock: &'a Clock,
    lots: Vec<Lot>,
    nodes: u64,
}

impl Tree<'_> {
    /// False if it gave up.
    fn explore(&mut self, node: Node) -> bool {
        let order = self.costing.order;
        let quantity = order.quantity as usize;
        if node.made == quantity {
            if let Some(cost) = self.costing.cost(&self.lots).filter(|&cost| cost < self.best.cost) {
                *self.best = Draft { lots: self.lots.clone(), cost };
            }
            return true;
        }
        let may_stop = |m: usize| node.made > 0 && !outlasts(&order.machines[m], node.ages[m]);
        let stops = [[false, false], [true, false], [false, true], [true, true]];
        for maintained in stops.into_iter().filter(|stops| (0..2).all(|m| !stops[m] || may_stop(m))) {
            for size in 1..=quantity - node.made {
                self.nodes += 1;
                if self.nodes > MAX_NODES
                    || (self.nodes.is_multiple_of(4096) && self.clock.expired().is_some())
                {
                    return false;
                }
                let child = self.child(node, size, maintained);
                self.lots.push(Lot { size: size as f64, maintained });
                let finished = !self.is_promising(&child) || self.explore(child);
                self.lots.pop();
                if !finished {
                    return false;
                }
            }
        }
        true
    }

    fn child(&self, node: Node, size: usize, maintained: [bool; 2]) -> Node {
        let mut child = Node { made: node.made + size, ..node };
        child.priced += self.relaxation.batch(node.made, child.made);
        let mut arrival = 0.0;
        for (m, machine) in self.costing.order.machines.iter().enumerate() {
            if maintained[m] {
                (child.ages[m], child.run_starts[m]) = (0.0, self.lots.len());
                child.priced += self.relaxation.stop(m, node.made);
            }
            child.ages[m] += machine.work(size as f64);
            child.ends[m] = (node.ends[m] + machine.changeover(maintained[m])).max(arrival)
                + machine.unit_time * size as f64;
            arrival = child.ends[m];
        }
        child
    }

    fn is_promising(&self, node: &Node) -> bool {
        let order = self.costing.order;
        let rest = order.quantity - node.made as f64;
        let mut bound = node.priced + self.relaxation.batches_from[node.made];
        for (m, machine) in order.machines.iter().enumerate() {
            let more = if rest > 0.0 { machine.work(rest) } else { 0.0 };
            if bound >= self.best.cost || is_late(order, node.ends[m] + more) {
                return false;
            }
            let run = &self.lots[node.run_starts[m]..];
            let sizes = run.iter().map(|lot| lot.size).chain((rest > 0.0).then_some(rest));
            let as_last_run =
                wear_cost(machine, node.ages[m] + more, run.len() + usize::from(rest > 0.0), sizes);
            let age_at = |at: usize| {
                node.ages[m] + if at > node.made { machine.work((at - node.made) as f64) } else { 0.0 }
            };
            let stops = (node.made..order.quantity as usize).take_while(|&at| !outlasts(machine, age_at(at)));
            bound += stops
                .map(|at| self.relaxation.stop(m, at) + self.relaxation.runs_from[m][at])
                .fold(as_last_run, f64::min);
        }
        bound < self.best.cost
    }
}
