//! The shop and its plans as the solvers see them: indices, and objectives as linear forms.
//!
//! Charging both machines their idle power for the whole makespan, and each operation only what it
//! draws beyond that, makes every objective a multiple of the makespan plus a sum over operations.

use std::sync::Arc;

use super::evaluate::Evaluator;
use super::{FlowShop, Objective, Plan, Point};
use crate::Result;
use crate::arithmetic::larger;
use crate::search::pareto::{ParetoSet, Values};

pub(super) type Archive = ParetoSet<Arc<Candidate>>;

/// A plan by indices.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Candidate {
    pub order: Vec<u16>,
    /// By job, not by position.
    pub speeds: Vec<[u8; 2]>,
}

/// What operations add up to, apart from the makespan.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Sums {
    /// The kWh beyond the idle draw. Negative where idling draws more.
    pub surplus: f64,
    pub duration: f64,
}

/// An objective, or a weighted sum of them, as the price of a unit of each total.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Prices {
    /// Never negative.
    pub makespan: f64,
    surplus: f64,
    duration: f64,
}

pub(super) struct Compact {
    pub jobs: usize,
    /// With a last, empty job: the depot, which comes before the first job and after the last.
    pub times: Vec<[f64; 2]>,
    setups: Vec<[f64; 2]>,
    /// For each machine and speed, what a unit of a job's time adds.
    rates: [Vec<Sums>; 2],
    /// For each machine, the speeds that no other beats in duration and in every objective.
    pub useful: [Vec<u8>; 2],
    /// At least two: a lone objective is followed by its tie-breaker.
    pub objectives: Vec<Prices>,
    pub lone_objective: bool,
}

impl Sums {
    pub fn plus(self, other: Sums) -> Sums {
        Sums { surplus: self.surplus + other.surplus, duration: self.duration + other.duration }
    }
}

impl Prices {
    pub fn of(&self, makespan: f64, sums: Sums) -> f64 {
        self.makespan * makespan + self.of_sums(sums)
    }

    pub fn of_sums(&self, sums: Sums) -> f64 {
        self.surplus * sums.surplus + self.duration * sums.duration
    }
}

impl Compact {
    pub fn new(shop: &FlowShop, objectives: &[Objective]) -> Self {
        let (jobs, hours) = (shop.jobs.len(), shop.time_unit.hours());
        let setup = |from: usize, to: usize| {
            let row = if from == jobs { to } else { from };
            shop.machines
                .each_ref()
                .map(|machine| if to == jobs { 0.0 } else { machine.setup_times[row][to] })
        };
        let rates = shop.machines.each_ref().map(|machine| {
            let rates = shop.speeds.iter().map(|speed| Sums {
                surplus: hours * machine.power * (speed.power_factor - machine.idle_factor) / speed.factor,
                duration: 1.0 / speed.factor,
            });
            rates.collect::<Vec<_>>()
        });
        let standby = hours * shop.machines.iter().map(|m| m.power * m.idle_factor).sum::<f64>();
        let lone_objective = objectives.len() == 1;
        let tie_breaker = lone_objective.then(|| objectives[0].tie_breaker());
        let objectives: Vec<Prices> = (objectives.iter().copied().chain(tie_breaker))
            .map(|objective| match objective {
                Objective::Makespan => Prices { makespan: 1.0, ..Prices::default() },
                Objective::Energy => Prices { makespan: standby, surplus: 1.0, duration: 0.0 },
                Objective::ProcessingTime => Prices { duration: 1.0, ..Prices::default() },
                Objective::IdleTime => Prices { makespan: 2.0, surplus: 0.0, duration: -1.0 },
            })
            .collect();
        Compact {
            jobs,
            times: shop.jobs.iter().map(|job| job.times).chain([[0.0; 2]]).collect(),
            setups: (0..=jobs).flat_map(|from| (0..=jobs).map(move |to| setup(from, to))).collect(),
            useful: rates.each_ref().map(|rates| useful_speeds(rates, &objectives)),
            rates,
            objectives,
            lone_objective,
        }
    }

    /// The mean duration of an operation at the fastest speed.
    pub fn typical_duration(&self) -> f64 {
        self.times.iter().flatten().sum::<f64>() / (2 * self.jobs) as f64
            * self.rate(0, self.useful[0][0]).duration
    }

    pub fn depot(&self) -> usize {
        self.jobs
    }

    pub fn setup(&self, from: usize, to: usize) -> [f64; 2] {
        self.setups[from * (self.jobs + 1) + to]
    }

    pub fn rate(&self, machine: usize, speed: u8) -> Sums {
        self.rates[machine][usize::from(speed)]
    }

    pub fn operation(&self, job: usize, machine: usize, speed: u8) -> Sums {
        let (time, rate) = (self.times[job][machine], self.rate(machine, speed));
        Sums { surplus: time * rate.surplus, duration: time * rate.duration }
    }

    /// The speeds worth trying for an operation, each with what it adds.
    pub fn options(&self, job: usize, machine: usize) -> impl Iterator<Item = (u8, Sums)> + '_ {
        let count = if self.times[job][machine] > 0.0 { usize::MAX } else { 1 };
        self.useful[machine]
            .iter()
            .take(count)
            .map(move |&speed| (speed, self.operation(job, machine, speed)))
    }

    /// The objectives' sum with these weights, which must not be negative.
    pub fn weighted(&self, weights: &[f64]) -> Prices {
        self.objectives.iter().zip(weights).fold(Prices::default(), |sum, (prices, weight)| Prices {
            makespan: sum.makespan + weight * prices.makespan,
            surplus: sum.surplus + weight * prices.surplus,
            duration: sum.duration + weight * prices.duration,
        })
    }

    pub fn values(&self, makespan: f64, sums: Sums) -> Values {
        std::array::from_fn(|k| self.objectives.get(k).map_or(0.0, |prices| prices.of(makespan, sums)))
    }

    pub fn values_of(&self, candidate: &Candidate) -> Values {
        let (mut first, mut second, mut sums, mut previous) = (0.0, 0.0, Sums::default(), self.depot());
        for job in candidate.order.iter().map(|&job| usize::from(job)) {
            let (setup, speeds) = (self.setup(previous, job), candidate.speeds[job]);
            let operations = [self.operation(job, 0, speeds[0]), self.operation(job, 1, speeds[1])];
            first += setup[0] + operations[0].duration;
            second = larger(first, second + setup[1]) + operations[1].duration;
            (sums, previous) = (sums.plus(operations[0].plus(operations[1])), job);
        }
        self.values(second, sums)
    }
}

/// Fastest first.
fn useful_speeds(rates: &[Sums], objectives: &[Prices]) -> Vec<u8> {
    let mut speeds: Vec<usize> = (0..rates.len()).collect();
    let key = |speed: usize| (rates[speed].duration, rates[speed].surplus);
    speeds.sort_by(|&a, &b| key(a).0.total_cmp(&key(b).0).then(key(a).1.total_cmp(&key(b).1)));
    let beats = |a: usize, b: usize| objectives.iter().all(|of| of.of_sums(rates[a]) <= of.of_sums(rates[b]));
    let unbeaten = (0..speeds.len()).filter(|&i| !speeds[..i].iter().any(|&faster| beats(faster, speeds[i])));
    unbeaten.map(|i| speeds[i] as u8).collect()
}

impl Candidate {
    pub fn plan(&self, shop: &FlowShop) -> Plan {
        Plan::new(self.order.iter().map(|&job| usize::from(job)).map(|job| {
            (
                shop.jobs[job].name.as_str(),
                self.speeds[job].map(|l| shop.speeds[usize::from(l)].name.as_str()),
            )
        }))
    }
}

/// Passes each plan of an archive through the evaluator.
pub(super) fn verified(shop: &FlowShop, archive: &Archive) -> Result<Vec<Point>> {
    let evaluator = Evaluator::new(shop);
    archive.entries().iter().map(|(_, candidate)| evaluator.point(candidate.plan(shop))).collect()
}
