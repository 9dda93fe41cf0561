//! The plan that the search works on. A move edits it in place, and can take the edit back.
//!
//! Every move goes the same way: it changes machines, order or times, a timing mends the rest
//! (`sweep` or `push`, both by the `rules`), and `costs` prices the operations that have changed.

mod close_gaps;
mod costs;
mod dispatch;
mod draws;
mod headroom;
mod load;
mod order;
mod push;
mod rules;
mod sweep;
mod within_limit;

use crate::arithmetic::larger;
use crate::energy::Pause;
use crate::job_shop::calendar::Run;
use crate::job_shop::shop::{Choice, Setup, Shop};
use crate::job_shop::timetable::Timetable;
pub(super) use costs::Tally;
pub(super) use dispatch::Dispatch;
pub(super) use load::{Load, Reading};
pub(super) use push::Direction;
pub(super) use rules::Rules;
pub(super) use sweep::{Estimate, Mark, Sweep};

/// An operation, in its machine's ring. Each ring has one more node, which holds no operation.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Node {
    pub start: f64,
    pub end: f64,
    /// The time that its choice takes, without pauses.
    pub time: f64,
    pub job: u32,
    pub machine: u32,
    pub choice: u32,
    family: u32,
    run: Run,
    /// Its neighbours on its machine.
    pub before: u32,
    pub after: u32,
    /// The edit that last changed it.
    edited: u32,
    pub mark: Mark,
    /// What its gaps should be spent on. Without a preference, whatever costs less.
    pub preference: Option<Pause>,
    pub priced: Priced,
}

/// What follows from an operation's place, as `costs` last found it.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Priced {
    setup: Setup,
    /// Where the gap before it begins.
    gap_start: f64,
    work_cost: f64,
    gap_cost: f64,
    /// Bit 0 is set if the machine goes off in the gap before it, and bit n for its nth pause.
    pub off: u32,
    /// In how many of those it would go off, were there no limit. A ring's node has its machine's sum.
    wanted: u32,
}

pub(super) struct Schedule<'a> {
    pub shop: &'a Shop<'a>,
    pub rules: Rules<'a>,
    /// The operations, and then the rings.
    nodes: Vec<Node>,
    /// All operations, each after those before it in its job and on its machine. A `push` leaves
    /// this to be sorted again.
    order: Vec<u32>,
    /// What the current edit has changed, as it was.
    journal: Vec<(u32, Node)>,
    old_order: Vec<u32>,
    reordered: bool,
    edit: u32,
    /// Whether it matters what gaps are spent on beyond their cost, because the total draw counts.
    pub minds_the_load: bool,
    // Room to work in, kept so that a move allocates nothing.
    queue: Vec<u32>,
    keyed: Vec<(f64, u32)>,
    switch_offs: Vec<costs::SwitchOff>,
}

impl<'a> Schedule<'a> {
    /// With the timetable's machines, order and starts, which a `sweep` must yet bring within the
    /// rules. Every operation is in the journal, and so is yet to be priced.
    pub fn new(rules: &'a Rules<'a>, timetable: &Timetable) -> Self {
        let shop = rules.shop;
        let count = shop.ops.len();
        let operations = shop.ops.iter().map(|op| Node { job: op.job as u32, ..Node::default() });
        let rings = (count..count + shop.machines.len()).map(|ring| Node {
            before: ring as u32,
            after: ring as u32,
            ..Node::default()
        });
        let mut order: Vec<u32> = timetable.order(shop).into_iter().map(|op| op as u32).collect();
        order.sort_by(|&a, &b| rules.kept_start(a).total_cmp(&rules.kept_start(b)));
        let mut schedule = Schedule {
            shop,
            rules: *rules,
            nodes: operations.chain(rings).collect(),
            order,
            journal: Vec::with_capacity(count + shop.machines.len()),
            old_order: Vec::new(),
            reordered: false,
            edit: 1,
            minds_the_load: Load::matters(shop),
            queue: Vec::new(),
            keyed: Vec::new(),
            switch_offs: Vec::new(),
        };
        for op in 0..count {
            let choice = shop.ops[op].kept.map_or(timetable.choices[op], |kept| kept.choice);
            schedule.assign(op as u32, choice);
            schedule.set_start(op as u32, timetable.starts[op]);
            schedule.nodes[op].preference = timetable.pauses[op].filter(|_| schedule.minds_the_load);
        }
        schedule
    }

    #[inline]
    pub fn node(&self, op: u32) -> &Node {
        &self.nodes[op as usize]
    }

    #[inline]
    pub fn choice(&self, op: u32) -> &'a Choice {
        &self.shop.ops[op as usize].choices[self.node(op).choice as usize]
    }

    /// The number of operations.
    #[inline]
    pub fn len(&self) -> usize {
        self.order.len()
    }

    #[inline]
    pub fn ring(&self, machine: u32) -> u32 {
        self.len() as u32 + machine
    }

    #[inline]
    pub fn is_op(&self, node: u32) -> bool {
        (node as usize) < self.len()
    }

    /// A machine's operations, in order.
    pub fn sequence(&self, machine: u32) -> impl Iterator<Item = u32> + '_ {
        let first = self.node(self.ring(machine)).after;
        std::iter::successors(Some(first), |&op| Some(self.node(op).after)).take_while(|&op| self.is_op(op))
    }

    /// The kWh that the current edit adds to the processing.
    pub fn added_processing(&self) -> f64 {
        let changed = self.journal.iter().filter(|(op, _)| self.is_op(*op));
        let cost = |op: u32, node: &Node| self.shop.ops[op as usize].choices[node.choice as usize].cost;
        changed.map(|(op, old)| cost(*op, self.node(*op)) - cost(*op, old)).sum()
    }

    /// When the job of `op` is ready for it.
    #[inline]
    pub fn ready(&self, op: u32) -> f64 {
        let operation = &self.shop.ops[op as usize];
        if operation.first { self.rules.release(operation.job) } else { self.node(op - 1).end }
    }

    pub fn makespan(&self) -> f64 {
        self.nodes[self.len()..].iter().map(|ring| self.node(ring.before).end).fold(0.0, larger)
    }

    #[inline]
    pub fn order(&self) -> &[u32] {
        &self.order
    }

    /// The order, to change.
    pub fn reorder(&mut self) -> &mut [u32] {
        if !self.reordered {
            self.old_order.clone_from(&self.order);
            self.reordered = true;
        }
        &mut self.order
    }

    /// A node to change, noted in the journal first.
    #[inline(always)]
    pub fn change(&mut self, op: u32) -> &mut Node {
        let node = &mut self.nodes[op as usize];
        if node.edited != self.edit {
            self.journal.push((op, *node));
            node.edited = self.edit;
        }
        node
    }

    #[inline]
    fn is_changed(&self, op: u32) -> bool {
        self.node(op).edited == self.edit
    }

    /// Gives an operation a choice, and leaves its links to the caller.
    #[inline]
    pub fn assign(&mut self, op: u32, choice: usize) {
        let chosen = &self.shop.ops[op as usize].choices[choice];
        let node = self.change(op);
        node.choose(choice, chosen);
        node.mark = Mark::None;
        node.preference = None;
    }

    #[inline(always)]
    pub fn set_start(&mut self, op: u32, start: f64) {
        let end = self.rules.end(self.node(op), start);
        let node = self.change(op);
        node.start = start;
        node.end = end;
    }

    #[inline]
    pub fn unlink(&mut self, op: u32) {
        let Node { before, after, .. } = *self.change(op);
        self.change(before).after = after;
        self.change(after).before = before;
    }

    /// Puts an unlinked operation on a machine. It may overlap others until they are pushed.
    pub fn link_after(&mut self, op: u32, choice: usize, start: f64, before: u32) {
        self.assign(op, choice);
        self.set_start(op, start);
        let after = self.node(before).after;
        self.change(op).before = before;
        self.change(op).after = after;
        self.change(before).after = op;
        self.change(after).before = op;
    }

    /// The same, where its time says.
    pub fn link(&mut self, op: u32, choice: usize, start: f64) {
        let chosen = &self.shop.ops[op as usize].choices[choice];
        let before = self.place_for(chosen.machine as u32, start + chosen.time / 2.0);
        self.link_after(op, choice, start, before);
    }

    /// The node on `machine` after which something centred on `time` belongs.
    pub fn place_for(&self, machine: u32, time: f64) -> u32 {
        let ring = self.ring(machine);
        let mut before = self.node(ring).before;
        while before != ring && self.node(before).start + self.node(before).end > 2.0 * time {
            before = self.node(before).before;
        }
        before
    }

    pub fn is_edited(&self) -> bool {
        self.reordered || !self.journal.is_empty()
    }

    pub fn keep(&mut self) {
        self.journal.clear();
        self.reordered = false;
        self.edit = self.edit.wrapping_add(1);
        if self.edit == 0 {
            self.nodes.iter_mut().for_each(|node| node.edited = 0);
            self.edit = 1;
        }
    }

    pub fn undo(&mut self) {
        for (op, node) in self.journal.drain(..) {
            self.nodes[op as usize] = node;
        }
        if std::mem::take(&mut self.reordered) {
            std::mem::swap(&mut self.order, &mut self.old_order);
        }
    }

    pub fn store(&self, timetable: &mut Timetable) {
        for op in 0..self.len() as u32 {
            self.store_node(op, self.node(op), timetable);
        }
    }

    /// Stores the plan as it was before the current edit.
    pub fn store_unedited(&self, timetable: &mut Timetable) {
        self.store(timetable);
        for (op, node) in self.journal.iter().filter(|(op, _)| self.is_op(*op)) {
            self.store_node(*op, node, timetable);
        }
    }

    #[inline]
    fn store_node(&self, op: u32, node: &Node, timetable: &mut Timetable) {
        let index = op as usize;
        timetable.choices[index] = node.choice as usize;
        timetable.starts[index] = node.start;
        // Otherwise the evaluator's own choice, the cheapest, is the one that was priced.
        if self.minds_the_load {
            timetable.pauses[index] = Some(node.priced.pause(0));
            timetable.stops[index].clear();
            timetable.stops[index]
                .extend((1..=self.rules.pauses(node).len()).map(|gap| node.priced.pause(gap)));
        }
    }
}

impl Node {
    /// Copies what the timings read of a choice, which saves them looking it up.
    #[inline]
    fn choose(&mut self, index: usize, choice: &Choice) {
        self.choice = index as u32;
        self.machine = choice.machine as u32;
        self.time = choice.time;
        self.family = choice.family;
        self.run = choice.run;
    }
}

impl Priced {
    fn pause(&self, gap: usize) -> Pause {
        if self.off.unbounded_shr(gap as u32) & 1 == 1 { Pause::Off } else { Pause::Idle }
    }
}
