//! The disjunctive graph of a plan: machine orders, a topological order, heads and tails.

use crate::arithmetic::larger;
use crate::job_shop::shop::Shop;
use crate::job_shop::timetable::Timetable;

/// An operation. One more node, with no time, stands for "none".
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Node {
    pub time: f64,
    /// Its earliest end.
    pub end: f64,
    /// The longest path from its start to the end of the plan.
    pub tail: f64,
    pub job_before: u32,
    pub job_after: u32,
    pub before: u32,
    pub after: u32,
    pub machine: u32,
    pub choice: u32,
}

pub(super) struct Graph<'a> {
    shop: &'a Shop<'a>,
    pub nodes: Vec<Node>,
    pub sequences: Vec<Vec<u32>>,
    order: Vec<u32>,
    ranks: Vec<usize>,
    dragged: Vec<u32>,
    is_dragged: Vec<bool>,
    /// Heads and tails show every cycle only if no operation takes no time.
    least_time: f64,
}

impl<'a> Graph<'a> {
    pub fn new(shop: &'a Shop<'a>, timetable: &Timetable) -> Self {
        let count = shop.ops.len();
        let none = count as u32;
        let longest: f64 =
            shop.ops.iter().map(|op| op.choices.iter().map(|choice| choice.time).fold(0.0, f64::max)).sum();
        let mut graph = Graph {
            shop,
            nodes: vec![Node::default(); count + 1],
            sequences: (0..shop.machines.len()).map(|_| Vec::with_capacity(count.min(1024))).collect(),
            order: timetable.order(shop).into_iter().map(|op| op as u32).collect(),
            ranks: vec![0; count + 1],
            dragged: Vec::with_capacity(count),
            is_dragged: vec![false; count + 1],
            least_time: 1e-13 * longest.max(1e-3),
        };
        for rank in 0..count {
            let op = graph.order[rank];
            let (info, node) = (&shop.ops[op as usize], &mut graph.nodes[op as usize]);
            (node.job_before, node.job_after) =
                (if info.first { none } else { op - 1 }, if info.last { none } else { op + 1 });
            graph.ranks[op as usize] = rank;
            let place = graph.sequences[timetable.choice(shop, op as usize).machine].len();
            graph.link(op, timetable.choices[op as usize], place);
        }
        graph
    }

    pub fn none(&self) -> u32 {
        self.order.len() as u32
    }

    pub fn node(&self, op: u32) -> &Node {
        &self.nodes[op as usize]
    }

    /// Updates heads and tails, and gives the makespan.
    pub fn time(&mut self) -> f64 {
        let (nodes, mut makespan) = (self.nodes.as_mut_slice(), 0.0);
        for (&forward, &backward) in self.order.iter().zip(self.order.iter().rev()) {
            let node = nodes[forward as usize];
            let end =
                larger(nodes[node.job_before as usize].end, nodes[node.before as usize].end) + node.time;
            nodes[forward as usize].end = end;
            makespan = larger(makespan, end);
            let node = nodes[backward as usize];
            nodes[backward as usize].tail =
                larger(nodes[node.job_after as usize].tail, nodes[node.after as usize].tail) + node.time;
        }
        makespan
    }

    /// Gives `op` a choice, and this place among the other operations of that machine.
    pub fn relocate(&mut self, op: u32, choice: usize, place: usize) {
        let Node { before, after, machine, .. } = *self.node(op);
        self.sequences[machine as usize].retain(|&other| other != op);
        self.nodes[before as usize].after = after;
        self.nodes[after as usize].before = before;
        self.link(op, choice, place);
        let (Node { before, after, .. }, rank) = (*self.node(op), self.ranks[op as usize]);
        if before != self.none() && self.ranks[before as usize] > rank {
            self.drag(rank, self.ranks[before as usize], |node| [node.job_before, node.before]);
        } else if after != self.none() && self.ranks[after as usize] < rank {
            self.drag(rank, self.ranks[after as usize], |node| [node.job_after, node.after]);
        }
    }

    fn link(&mut self, op: u32, choice: usize, place: usize) {
        let (none, chosen) = (self.none(), &self.shop.ops[op as usize].choices[choice]);
        let sequence = &mut self.sequences[chosen.machine];
        let (before, after) = (
            place.checked_sub(1).map_or(none, |i| sequence[i]),
            sequence.get(place).copied().unwrap_or(none),
        );
        sequence.insert(place, op);
        let node = &mut self.nodes[op as usize];
        (node.time, node.machine, node.choice, node.before, node.after) =
            (larger(chosen.time, self.least_time), chosen.machine as u32, choice as u32, before, after);
        self.nodes[before as usize].after = op;
        self.nodes[after as usize].before = op;
    }

    /// Mends the order: the operation at rank `from` passes rank `to`, with all that must follow it.
    fn drag(&mut self, from: usize, to: usize, leaders: fn(&Node) -> [u32; 2]) {
        let rank = |step: usize| if to > from { from + step } else { from - step };
        let mut kept = 0;
        for step in 0..=from.abs_diff(to) {
            let op = self.order[rank(step)];
            if step == 0 || leaders(self.node(op)).iter().any(|&leader| self.is_dragged[leader as usize]) {
                self.is_dragged[op as usize] = true;
                self.dragged.push(op);
            } else {
                (self.order[rank(kept)], self.ranks[op as usize]) = (op, rank(kept));
                kept += 1;
            }
        }
        for (step, op) in (kept..).zip(self.dragged.drain(..)) {
            (self.order[rank(step)], self.ranks[op as usize], self.is_dragged[op as usize]) =
                (op, rank(step), false);
        }
    }

    /// Writes the earliest times into `timetable`.
    pub fn store(&self, timetable: &mut Timetable) {
        for &op in &self.order {
            let node = self.node(op);
            let end = |other: u32| {
                if other == self.none() { 0.0 } else { timetable.end(self.shop, other as usize) }
            };
            timetable.starts[op as usize] = larger(end(node.job_before), end(node.before));
            timetable.choices[op as usize] = node.choice as usize;
        }
    }
}
