//! What the three formulations share: the time windows that keep big-M tight, and the objective.

use std::ops::RangeInclusive;

use crate::energy::Pause;
use crate::job_shop::evaluate::Gap;
use crate::job_shop::shop::Shop;
use crate::job_shop::timetable::Timetable;
use crate::milp::{Expr, Point, Program, Var};

/// A shop with a makespan that some optimal plan keeps.
pub(super) struct Frame<'a> {
    pub shop: &'a Shop<'a>,
    pub latest: f64,
    /// For each machine, the (operation, choice) pairs that it can do.
    pub eligible: Vec<Vec<(usize, usize)>>,
    pub task_limits: &'a [RangeInclusive<usize>],
}

/// A plan to start from.
pub(super) struct Start {
    pub timetable: Timetable,
    pub objective: f64,
    /// For each operation, whether its machine is off before it.
    pub off_before: Vec<bool>,
}

impl Start {
    pub fn new(timetable: Timetable, objective: f64, gaps: &[Gap]) -> Self {
        let mut off_before = vec![false; timetable.starts.len()];
        gaps.iter().for_each(|gap| off_before[gap.before] = gap.pause == Pause::Off);
        Start { timetable, objective, off_before }
    }
}

/// A program, with the way from its solution back to a timetable.
pub(super) struct Model {
    pub program: Program,
    pub makespan: Var,
    /// For each operation and choice, the variables that place it, each with its start and its switch.
    pub placements: Vec<Vec<Vec<Placement>>>,
}

#[derive(Clone, Copy)]
pub(super) struct Placement {
    pub chosen: Var,
    pub start: Var,
    pub off_after: Option<Var>,
}

impl Frame<'_> {
    pub fn earliest_start(&self, op: usize) -> f64 {
        self.shop.ops[op].head
    }

    pub fn latest_start(&self, op: usize) -> f64 {
        (self.latest - self.shop.ops[op].tail - self.shop.ops[op].shortest).max(self.earliest_start(op))
    }

    /// A start variable for each operation, within its window.
    pub fn starts(&self, program: &mut Program) -> Vec<Var> {
        let start =
            |op| program.continuous(format!("start_{op}"), self.earliest_start(op)..=self.latest_start(op));
        (0..self.shop.ops.len()).map(start).collect()
    }

    /// No operation starts on the machine before this.
    pub fn opens(&self, machine: usize) -> f64 {
        self.eligible[machine].iter().map(|&(op, _)| self.earliest_start(op)).reduce(f64::min).unwrap_or(0.0)
    }

    /// No operation ends on the machine after this.
    pub fn closes(&self, machine: usize) -> f64 {
        self.eligible[machine]
            .iter()
            .map(|&(op, _)| self.latest - self.shop.ops[op].tail)
            .fold(self.opens(machine), f64::max)
    }
}

impl Model {
    /// A program with the makespan, and no operation placed yet.
    pub fn new(frame: &Frame) -> Self {
        let mut program = Program::default();
        let makespan = program.continuous("makespan", 0.0..=frame.latest);
        let placements = frame.shop.ops.iter().map(|op| vec![Vec::new(); op.choices.len()]).collect();
        Model { program, makespan, placements }
    }

    /// 1 if the operation takes this choice.
    pub fn takes(&self, op: usize, choice: usize) -> Expr {
        self.placements[op][choice].iter().map(|placement| placement.chosen).sum()
    }

    pub fn duration(&self, shop: &Shop, op: usize) -> Expr {
        shop.ops[op].choices.iter().enumerate().map(|(c, choice)| choice.time * self.takes(op, c)).sum()
    }

    /// Places each operation once, limits each machine's tasks, and sets the objective.
    pub fn complete(&mut self, frame: &Frame, gaps: Expr) {
        let mut objective = frame.shop.makespan_weight * self.makespan + gaps;
        for (o, op) in frame.shop.ops.iter().enumerate() {
            let placed: Expr = (0..op.choices.len()).map(|c| self.takes(o, c)).sum();
            self.program.require("once", placed.equals(1.0));
            objective +=
                op.choices.iter().enumerate().map(|(c, choice)| choice.cost * self.takes(o, c)).sum::<Expr>();
        }
        for (eligible, limits) in frame.eligible.iter().zip(frame.task_limits) {
            let tasks: Expr = eligible.iter().map(|&(op, choice)| self.takes(op, choice)).sum();
            self.program.require(
                "tasks",
                tasks.within(*limits.start() as f64, (*limits.end()).min(frame.shop.ops.len()) as f64),
            );
        }
        self.program.minimize(objective);
    }

    pub fn timetable(&self, shop: &Shop, point: &Point) -> Timetable {
        let count = shop.ops.len();
        let (mut timetable, mut off_after) =
            (Timetable::new(vec![0; count], vec![0.0; count]), vec![false; count]);
        for (op, choices) in self.placements.iter().enumerate() {
            for (choice, placements) in choices.iter().enumerate() {
                for placement in placements.iter().filter(|placement| point.is_set(placement.chosen)) {
                    (timetable.choices[op], timetable.starts[op]) = (choice, point.value(placement.start));
                    off_after[op] = placement.off_after.is_some_and(|off| point.is_set(off));
                }
            }
        }
        timetable.settled(shop, &off_after)
    }
}
