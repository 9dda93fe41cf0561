//! M2: the sequence-based model, with immediate precedence. The numbers are the paper's equations.

mod variables;

use super::decisions::Decisions;
use super::frame::{Frame, Start};
use super::gap::{Gap, limit_switches};
use crate::milp::{Constraint, Expr, Program, constraint, sum};
use variables::{M2, Visit};

pub(super) fn nonzeros(frame: &Frame) -> usize {
    frame.eligible.iter().map(|ops| 16 * ops.len() * ops.len()).sum()
}

pub(super) fn build(frame: &Frame, warm: Option<&Start>) -> (Program, Decisions) {
    let mut program = Program::new();
    let m2 = M2::new(&mut program, frame);
    for (machine, visits) in m2.visits.iter().enumerate() {
        for visit in visits {
            program.require("preceded", first_or_preceded(visit));
            program.require("followed", followed_only_if_there(visit));
            visit.gap_after.constrain(&mut program, visit.successors.clone());
        }
        program.require("one_first", one_first(visits));
        program.require("machine_span", m2.machine_span(machine));
        let gaps: Vec<Gap> = visits.iter().map(|visit| visit.gap_after).collect();
        limit_switches(&mut program, &gaps);
    }
    for op in 0..frame.shop.ops.len() {
        if !frame.shop.ops[op].last {
            program.require("job", m2.job_order(op));
        }
        program.require("makespan", m2.ends_by_the_makespan(op));
    }
    for (&(a, b), arcs) in &m2.arcs {
        // 1 if b comes right after a, on any machine.
        let follows = sum(arcs.values());
        program.require("not_before", m2.not_before(a, b, &follows));
        program.require("not_after", m2.not_after(a, b, &follows));
        if let Some(rank) = m2.rank(a, b, &follows) {
            program.require("rank", rank);
        }
    }
    m2.decisions.complete(&mut program, frame, m2.visits.iter().flatten().map(|visit| &visit.gap_after));
    if let Some(start) = warm {
        program.start_from(m2.encode(start));
    }
    (program, m2.decisions)
}

/// (16) On its machine, an operation is the first or directly follows one other.
fn first_or_preceded(visit: &Visit) -> Constraint {
    constraint!(visit.first + &visit.predecessors == visit.on)
}

/// (17) It has at most one successor there, and none on another machine.
fn followed_only_if_there(visit: &Visit) -> Constraint {
    constraint!(&visit.successors <= visit.on)
}

/// (18) At most one operation is a machine's first.
fn one_first(visits: &[Visit]) -> Constraint {
    constraint!(sum(visits.iter().map(|visit| visit.first)) <= 1.0)
}

// (19), (20) and the objective (29) are in `Decisions`, and (21), (25) and (26) in `Gap`.

impl M2<'_> {
    /// (22) An operation ends before the next of its job starts.
    fn job_order(&self, op: usize) -> Constraint {
        self.decisions.job_order(self.frame.shop, op)
    }

    /// (23) If `b` directly follows `a`, it starts no sooner than the gap after `a` ends.
    fn not_before(&self, a: usize, b: usize, follows: &Expr) -> Constraint {
        let big_m = self.frame.latest - self.frame.earliest_start(b);
        constraint!(self.decisions.starts[b] >= &self.free_at[a] - big_m * (1.0 - follows))
    }

    /// (24) Nor does it start later, so that all the waiting is in the gap and is paid for.
    fn not_after(&self, a: usize, b: usize, follows: &Expr) -> Constraint {
        let frame = self.frame;
        let big_m = (frame.latest_start(b) - frame.earliest_start(a) - frame.shop.ops[a].shortest).max(0.0);
        constraint!(self.decisions.starts[b] <= &self.free_at[a] + big_m * (1.0 - follows))
    }

    /// (27) An operation and the gap after it end by the makespan.
    fn ends_by_the_makespan(&self, op: usize) -> Constraint {
        constraint!(&self.free_at[op] <= self.decisions.makespan)
    }

    /// (28) A machine's work and gaps fit in the makespan. We add the least time before and after them.
    fn machine_span(&self, machine: usize) -> Constraint {
        let visits = &self.visits[machine];
        let occupied = sum(visits.iter().map(|visit| visit.time * visit.on + visit.gap_after.length()));
        let before = sum(visits.iter().map(|visit| self.frame.earliest_start(visit.op) * visit.first));
        let is_used = sum(visits.iter().map(|visit| visit.first));
        let after = (self.frame.latest - self.frame.closes(machine)) * is_used;
        constraint!(before + occupied + after <= self.decisions.makespan)
    }

    /// Ours: ranks rise along a machine, since times cannot break a cycle of operations that take none.
    fn rank(&self, a: usize, b: usize, follows: &Expr) -> Option<Constraint> {
        let big_m = self.ranks.len() as f64 + 1.0;
        Some(constraint!(self.ranks[b]? >= self.ranks[a]? + 1.0 - big_m * (1.0 - follows)))
    }
}
