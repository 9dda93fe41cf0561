//! Equations 1 to 16.

use super::Formulation;
use crate::flow_shop::compact::{Candidate, Compact};
use crate::flow_shop::{FlowShop, Objective};
use crate::milp::{self, Expr, Program, Var};

/// The paper's "very large number".
const PRINTED_BIG_M: f64 = 1e6;

pub(super) struct Model<'a> {
    shop: &'a FlowShop,
    formulation: Formulation,
    pub program: Program,
    /// λ, by job.
    first: Vec<Var>,
    /// ω, by job and successor. A job has no arc to itself.
    next: Vec<Vec<Option<Var>>>,
    /// u, by job, machine and speed.
    speed: Vec<[Vec<Var>; 2]>,
    /// c, by job and machine.
    pub end: Vec<[Var; 2]>,
    makespan: Var,
    /// t, by machine.
    idle: [Var; 2],
}

impl<'a> Model<'a> {
    pub fn new(shop: &'a FlowShop, formulation: Formulation) -> Self {
        let mut program = Program::default();
        let (jobs, speeds) = (0..shop.jobs.len(), 0..shop.speeds.len());
        let latest = if formulation == Formulation::Printed { f64::INFINITY } else { horizon(shop) };
        let flag = |j: usize| match formulation {
            Formulation::PrintedEquation16 => program.continuous(format!("lambda_{j}"), 0.0..=1.0),
            _ => program.binary(format!("lambda_{j}")),
        };
        let first = jobs.clone().map(flag).collect();
        let next = (jobs.clone())
            .map(|j| {
                jobs.clone().map(|k| (j != k).then(|| program.binary(format!("omega_{j}_{k}")))).collect()
            })
            .collect();
        let speed = (jobs.clone())
            .map(|j| {
                [0, 1].map(|m| speeds.clone().map(|l| program.binary(format!("u_{j}_{m}_{l}"))).collect())
            })
            .collect();
        let end =
            jobs.map(|j| [0, 1].map(|m| program.continuous(format!("c_{j}_{m}"), 0.0..=latest))).collect();
        let makespan = program.continuous("c_sup", 0.0..=latest);
        let idle = [0, 1].map(|m| program.continuous(format!("t_{m}"), 0.0..=latest));
        let mut model = Model { shop, formulation, program, first, next, speed, end, makespan, idle };
        model.choose();
        model.time_jobs();
        model.time_arcs();
        if formulation == Formulation::Corrected {
            model.forbid_timeless_cycles();
        }
        model
    }

    pub fn objective(&self, objective: Objective) -> Expr {
        match objective {
            Objective::Makespan => self.makespan.into(),
            Objective::Energy => self.shop.time_unit.hours() * (self.drawn(0) + self.drawn(1)),
            Objective::ProcessingTime => self.busy(0) + self.busy(1),
            Objective::IdleTime => self.idle[0] + self.idle[1],
        }
    }

    /// Equations 5 to 8.
    fn choose(&mut self) {
        let jobs = self.shop.jobs.len();
        self.program.require("one_first", self.first.iter().copied().sum::<Expr>().equals(1.0));
        // A lone job has no other job to follow.
        for j in (0..jobs).filter(|_| jobs > 1 || self.formulation == Formulation::Printed) {
            self.program
                .require("one_successor", self.next[j].iter().flatten().copied().sum::<Expr>().equals(1.0));
            self.program.require(
                "one_predecessor",
                self.next.iter().filter_map(|row| row[j]).sum::<Expr>().equals(1.0),
            );
        }
        for speeds in self.speed.iter().flatten() {
            self.program.require("one_speed", speeds.iter().copied().sum::<Expr>().equals(1.0));
        }
    }

    /// Equations 9 to 11, 13 and 14.
    fn time_jobs(&mut self) {
        for j in 0..self.shop.jobs.len() {
            let ([c1, c2], first) = (self.end[j], self.first[j]);
            let setup = self.shop.machines.each_ref().map(|machine| machine.setup_times[j][j]);
            let offset = self.program.continuous(format!("s_{j}"), 0.0..=f64::INFINITY);
            // As printed the row depends on an ω_jj that no tour has, so it never binds.
            if self.formulation.has_first_setup() {
                self.program
                    .require("first_setup", (setup[1] * (1.0 - first) + offset).at_least(setup[1] - c1));
            }
            for duration in self.durations(j, 0) {
                self.program.require("first_machine", c1.at_least(duration + setup[0] * first));
            }
            for duration in self.durations(j, 1) {
                self.program.require("second_machine", c2.at_least(c1 + offset + duration));
            }
            self.program.require("makespan", self.makespan.at_least(c2));
        }
        for m in 0..2 {
            self.program.require("idle", self.idle[m].equals(self.makespan - self.busy(m)));
        }
    }

    /// Equation 12, with its indices in the order of their definitions.
    fn time_arcs(&mut self) {
        let big = match self.formulation {
            Formulation::Printed | Formulation::PrintedEquation16 => PRINTED_BIG_M,
            _ => horizon(self.shop),
        };
        for (j, k, arc) in self.arcs() {
            let cut = self.first[if self.formulation.cuts_before_first() { k } else { j }];
            for m in 0..2 {
                let setup = self.shop.machines[m].setup_times[j][k];

                for duration in self.durations(k, m) {
                    let relaxed = big * cut + big * (1.0 - arc) + self.end[k][m];
                    self.program
                        .require("sequence", relaxed.at_least(self.end[j][m] + duration + setup * arc));
                }
            }
        }
    }

    /// Times rule out every cycle that misses the first job, unless it takes no time. Ranks rule those out.
    fn forbid_timeless_cycles(&mut self) {
        let (shop, jobs) = (self.shop, self.shop.jobs.len() as f64);
        let fastest = shop.speeds.iter().map(|speed| speed.factor).fold(0.0, f64::max);
        let negligible = 1e-5 * horizon(shop).max(1.0);
        let mut arcs = self.arcs();
        arcs.retain(|&(j, k, _)| {
            (0..2).all(|m| shop.machines[m].setup_times[j][k] + shop.jobs[k].times[m] / fastest <= negligible)
        });
        let ranked = if arcs.is_empty() { 0 } else { shop.jobs.len() };
        let rank: Vec<Var> =
            (0..ranked).map(|j| self.program.continuous(format!("rank_{j}"), 1.0..=jobs)).collect();
        for (j, k, arc) in arcs {
            let relaxed = jobs * self.first[k] + jobs * (1.0 - arc) + rank[k];
            self.program.require("rank", relaxed.at_least(rank[j] + 1.0));
        }
    }

    fn arcs(&self) -> Vec<(usize, usize, Var)> {
        let row =
            |j: usize| self.next[j].iter().enumerate().filter_map(move |(k, arc)| Some((j, k, (*arc)?)));
        (0..self.next.len()).flat_map(row).collect()
    }

    /// p u / r for each speed.
    fn terms(&self, job: usize, machine: usize) -> impl Iterator<Item = Expr> + '_ {
        let time = self.shop.jobs[job].times[machine];
        self.shop
            .speeds
            .iter()
            .zip(&self.speed[job][machine])
            .map(move |(speed, &chosen)| time / speed.factor * chosen)
    }

    /// The paper has a row per speed. One row with their sum admits the same plans, and is tighter.
    fn durations(&self, job: usize, machine: usize) -> Vec<Expr> {
        let terms = self.terms(job, machine);
        if self.formulation == Formulation::Printed { terms.collect() } else { vec![terms.sum()] }
    }

    fn busy(&self, machine: usize) -> Expr {
        (0..self.shop.jobs.len()).flat_map(|job| self.terms(job, machine)).sum()
    }

    fn drawn(&self, m: usize) -> Expr {
        let operations = (0..self.shop.jobs.len()).flat_map(|job| self.terms(job, m).zip(&self.shop.speeds));
        let processing: Expr = operations.map(|(duration, speed)| speed.power_factor * duration).sum();
        self.shop.machines[m].power * (processing + self.shop.machines[m].idle_factor * self.idle[m])
    }

    /// The job with λ = 1.
    pub fn flagged(&self, point: &milp::Point) -> usize {
        self.first.iter().position(|&first| point.is_set(first)).unwrap_or(0)
    }

    /// The tour from where it is cut. Jobs on other cycles, which the printed model allows, go last.
    pub fn decode(&self, point: &milp::Point) -> Candidate {
        let jobs = self.shop.jobs.len();
        let after = |j: usize| self.next[j].iter().position(|arc| arc.is_some_and(|arc| point.is_set(arc)));
        let flagged = self.flagged(point);
        let start = if self.formulation.cuts_before_first() { Some(flagged) } else { after(flagged) };
        let mut order = Vec::new();
        for job in std::iter::successors(start, |&j| after(j)).take(jobs).chain(0..jobs) {
            if !order.contains(&(job as u16)) {
                order.push(job as u16);
            }
        }
        let chosen =
            |speeds: &Vec<Var>| speeds.iter().position(|&speed| point.is_set(speed)).unwrap_or(0) as u8;
        Candidate { order, speeds: self.speed.iter().map(|pair| pair.each_ref().map(chosen)).collect() }
    }

    /// The binary variables that are 1 in a plan.
    pub fn encode(&self, plan: &Candidate) -> Vec<Var> {
        let order: Vec<usize> = plan.order.iter().map(|&job| job.into()).collect();
        let flagged = order[if self.formulation.cuts_before_first() { 0 } else { order.len() - 1 }];
        let arcs = order.iter().zip(order.iter().cycle().skip(1)).filter_map(|(&j, &k)| self.next[j][k]);
        let speeds =
            order.iter().flat_map(|&j| [0, 1].map(|m| self.speed[j][m][usize::from(plan.speeds[j][m])]));
        arcs.chain(speeds).chain([self.first[flagged]]).collect()
    }

    /// The jobs in the order of the instance, at the fastest speed.
    pub fn plain_plan(&self) -> Candidate {
        let shop = Compact::new(self.shop, &Objective::DEFAULT);
        Candidate {
            order: (0..shop.jobs as u16).collect(),
            speeds: vec![[shop.useful[0][0], shop.useful[1][0]]; shop.jobs],
        }
    }
}

/// No plan ends later, even counted with one operation more.
fn horizon(shop: &FlowShop) -> f64 {
    let slowest = shop.speeds.iter().map(|speed| speed.factor).fold(f64::INFINITY, f64::min);
    let longest_setup = |k: usize| {
        shop.machines.iter().flat_map(|machine| &machine.setup_times).map(|row| row[k]).fold(0.0, f64::max)
    };
    let times = || shop.jobs.iter().flat_map(|job| job.times);
    (times().sum::<f64>() + times().fold(0.0, f64::max)) / slowest
        + (0..shop.jobs.len()).map(longest_setup).sum::<f64>()
}
