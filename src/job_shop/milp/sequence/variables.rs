//! M2's variables, with the paper's symbols.

use std::collections::BTreeMap;

use crate::job_shop::milp::decisions::{Decisions, Placement};
use crate::job_shop::milp::frame::{Frame, Start};
use crate::job_shop::milp::gap::Gap;
use crate::milp::{Expr, Program, Var};

/// An operation shorter than this, among times of an ordinary size, could vanish in HiGHS's tolerances.
const INSTANT: f64 = 1e-3;

pub(super) struct M2<'a> {
    pub frame: &'a Frame<'a>,
    pub decisions: Decisions,
    /// For each machine, the operations that it can do.
    pub visits: Vec<Vec<Visit>>,
    /// x: whether the second operation directly follows the first, by machine.
    pub arcs: BTreeMap<(usize, usize), BTreeMap<usize, Var>>,
    /// When each operation and the gap after it, CT, end, on whichever machine.
    pub free_at: Vec<Expr>,
    /// Only for operations that take no time.
    pub ranks: Vec<Option<Var>>,
}

/// An operation on one of its machines.
pub(super) struct Visit {
    pub op: usize,
    pub time: f64,
    /// w: whether it runs there.
    pub on: Var,
    /// XF: whether it is the first there.
    pub first: Var,
    /// The sums of the arcs x into it and out of it.
    pub predecessors: Expr,
    pub successors: Expr,
    pub gap_after: Gap,
}

impl<'a> M2<'a> {
    pub fn new(program: &mut Program, frame: &'a Frame<'a>) -> Self {
        let shop = frame.shop;
        let count = shop.ops.len();
        let decisions = Decisions::new(shop, frame.makespan(program), frame.starts(program));
        let mut m2 = M2 {
            frame,
            free_at: decisions.starts.iter().map(Expr::from).collect(),
            decisions,
            visits: Vec::new(),
            arcs: BTreeMap::new(),
            ranks: Vec::new(),
        };
        for machine in 0..shop.machines.len() {
            m2.add_arcs(program, machine);
            let visits = frame.eligible[machine].iter().map(|&(op, choice)| m2.visit(program, op, choice));
            let visits = visits.collect();
            m2.visits.push(visits);
        }
        for (o, op) in shop.ops.iter().enumerate() {
            let is_instant = op.shortest < shop.tolerance.scaled(INSTANT);
            m2.ranks.push(is_instant.then(|| program.continuous(format!("rank_{o}"), 0.0..=count as f64)));
        }
        m2
    }

    /// Leaves out the arcs that go backwards in a job, or that the time windows rule out.
    fn add_arcs(&mut self, program: &mut Program, machine: usize) {
        let frame = self.frame;
        let ops = &frame.shop.ops;
        for &(a, choice) in &frame.eligible[machine] {
            let earliest_end = frame.earliest_start(a) + ops[a].choices[choice].time;
            for &(b, _) in &frame.eligible[machine] {
                let backwards = b <= a && ops[a].job == ops[b].job;
                if !backwards && frame.fits(earliest_end, frame.latest_start(b)) {
                    let arc = program.binary(format!("next_{a}_{b}_{machine}"));
                    self.arcs.entry((a, b)).or_default().insert(machine, arc);
                }
            }
        }
    }

    fn visit(&mut self, program: &mut Program, op: usize, choice: usize) -> Visit {
        let frame = self.frame;
        let machine = frame.shop.ops[op].choices[choice].machine;
        let time = frame.shop.ops[op].choices[choice].time;
        let others = || frame.eligible[machine].iter().map(|other| other.0);
        let longest_gap = frame.closes(machine) - frame.earliest_start(op) - time;
        let visit = Visit {
            op,
            time,
            on: program.binary(format!("on_{op}_{machine}")),
            first: program.binary(format!("first_{op}_{machine}")),
            predecessors: others().filter_map(|other| self.arc(other, op, machine)).sum(),
            successors: others().filter_map(|other| self.arc(op, other, machine)).sum(),
            gap_after: Gap::new(program, frame.shop, machine, &format!("{op}_{machine}"), longest_gap),
        };
        self.free_at[op] += time * visit.on + visit.gap_after.length();
        let start = self.decisions.starts[op];
        let placement = Placement { chosen: visit.on, start, off_after: visit.gap_after.off() };
        self.decisions.placements[op][choice].push(placement);
        visit
    }

    fn arc(&self, a: usize, b: usize, machine: usize) -> Option<Var> {
        self.arcs.get(&(a, b))?.get(&machine).copied()
    }

    /// The binary variables that are 1 in a plan.
    pub fn encode(&self, start: &Start) -> Vec<Var> {
        let mut ones = Vec::new();
        for (machine, sequence) in start.timetable.sequences(self.frame.shop).iter().enumerate() {
            for visit in &self.visits[machine] {
                let Some(place) = sequence.iter().position(|&op| op == visit.op) else { continue };
                ones.push(visit.on);
                ones.extend((place == 0).then_some(visit.first));
                if let Some(&next) = sequence.get(place + 1) {
                    ones.extend(self.arc(visit.op, next, machine));
                    ones.extend(visit.gap_after.off().filter(|_| start.off_before[next]));
                }
            }
        }
        ones
    }
}
