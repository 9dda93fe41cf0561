//! Every method on 15 generated shops of our own, and the hybrid on shops with more standby.

use rayon::prelude::*;

use crate::job_shop::{Formulation, Generator, Gep, Hybrid, JobShop, Milp, MilpRun, Rule};
use crate::papers::{Effort, Reproduction};
use crate::{Budget, Result};

/// (jobs, operations per job, machines). Like the paper's, five are small, six medium and four large.
const SIZES: [(usize, usize, usize); 15] = [
    (2, 2, 2),
    (2, 3, 3),
    (3, 2, 2),
    (2, 4, 3),
    (3, 3, 4),
    (3, 4, 4),
    (4, 3, 4),
    (4, 4, 5),
    (5, 4, 5),
    (6, 4, 6),
    (8, 4, 6),
    (12, 5, 8),
    (15, 6, 9),
    (16, 7, 10),
    (18, 8, 12),
];
pub(super) const SMALL: usize = 5;

pub(super) const MODELS: [(&str, Formulation); 3] =
    [("position", Formulation::Position), ("M1", Formulation::Event), ("M2", Formulation::Sequence)];
pub(super) const POSITION: usize = 0;
pub(super) const M1: usize = 1;
pub(super) const M2: usize = 2;

/// Simplex iterations times operations. An iteration costs more on a larger model, so this is about
/// the same work for each shop.
const WORK: u64 = 80_000;
const FULL_SECONDS: f64 = 120.0;
/// More than any run needs.
const NODES: u64 = 1_000_000;

/// The mean standby draws of the waiting shops, in kW.
const IDLE_POWERS: [f64; 6] = [1.0, 2.0, 4.0, 8.0, 16.0, 32.0];
const WAITING_SHOPS: u64 = 5;

pub(super) struct Experiment {
    pub trials: Vec<Trial>,
    /// Shops whose machines wait often and never switch off, at each of [`IDLE_POWERS`].
    pub waiting: Vec<Retiming>,
}

pub(super) struct Trial {
    pub name: String,
    pub shop: JobShop,
    pub simplex_iterations: Option<u64>,
    /// In the order of [`MODELS`].
    pub models: Vec<MilpRun>,
    pub retiming: Retiming,
}

/// An evolved rule's plan, before and after the hybrid retimes it. Energies are in kWh.
pub(super) struct Retiming {
    pub name: String,
    pub rule: Rule,
    pub gep: f64,
    /// The part of `gep` that goes into standby and switching.
    pub pauses: f64,
    pub hybrid: f64,
}

pub(super) fn run(effort: Effort, out: &mut Reproduction) -> Result<Experiment> {
    let generations = if effort == Effort::Full { 300 } else { 30 };
    let limits = match effort {
        Effort::Full => format!("{FULL_SECONDS} s each, on one thread"),
        Effort::Quick => format!(
            "small shops to optimality; the others {WORK} simplex iterations divided by the number of operations"
        ),
    };
    out.record_budget("shops", "`generate job-shop` with seeds 1 to 15, for G1 to G15");
    out.record_budget("MILP models", limits);
    out.record_budget("gep and hybrid", format!("seed 1, {generations} generations"));

    let trials = (0..SIZES.len()).into_par_iter().with_max_len(1);
    let trials = trials.map(|index| Trial::run(index, effort, generations));
    let (trials, waiting) =
        rayon::join(|| trials.collect::<Result<_>>(), || retime_waiting_shops(generations));
    Ok(Experiment { trials: trials?, waiting: waiting? })
}

fn retime_waiting_shops(generations: u64) -> Result<Vec<Retiming>> {
    let cases: Vec<_> = (1..=WAITING_SHOPS).flat_map(|seed| IDLE_POWERS.map(|power| (seed, power))).collect();
    let retime = |(seed, idle_power)| {
        Retiming::run(format!("W{seed} at {idle_power} kW"), &waiting_shop(idle_power, seed)?, generations)
    };
    cases.into_par_iter().map(retime).collect()
}

/// More machines than jobs, so that they wait often.
fn waiting_shop(idle_power: f64, seed: u64) -> Result<JobShop> {
    let mut shop = Generator { idle_power, flexibility: 2, ..Generator::new(10, 6, 15) }.generate(seed)?;
    shop.machines.iter_mut().for_each(|machine| machine.switch_energy = None);
    Ok(shop)
}

/// Such as "G1 to G5".
pub(super) fn names(trials: &[Trial]) -> String {
    format!("{} to {}", trials[0].name, trials[trials.len() - 1].name)
}

impl Trial {
    fn run(index: usize, effort: Effort, generations: u64) -> Result<Trial> {
        let (jobs, operations, machines) = SIZES[index];
        // M1 and M2 are the models' names here.
        let generator =
            Generator { machine_prefix: "unit ".into(), ..Generator::new(jobs, operations, machines) };
        let shop = generator.generate(index as u64 + 1)?;
        let name = format!("G{}", index + 1);
        let limited = effort == Effort::Quick && index >= SMALL;
        let simplex_iterations = limited.then(|| WORK / shop.operations() as u64);
        let budget =
            if effort == Effort::Full { Budget::seconds(FULL_SECONDS) } else { Budget::iterations(NODES) };
        let solve = |(_, formulation)| {
            Milp { simplex_iterations, ..Milp::new(formulation) }.run(&shop, budget.clone())
        };
        let models = MODELS.into_par_iter().with_max_len(1).map(solve).collect::<Result<_>>()?;
        let retiming = Retiming::run(name.clone(), &shop, generations)?;
        Ok(Trial { name, shop, simplex_iterations, models, retiming })
    }

    /// Infinite if the model found no plan.
    pub fn energy(&self, model: usize) -> f64 {
        self.models[model].outcome.as_ref().map_or(f64::INFINITY, |outcome| outcome.objective)
    }
}

impl Retiming {
    fn run(name: String, shop: &JobShop, generations: u64) -> Result<Retiming> {
        let budget = Budget::iterations(generations).seed(1).threads(1);
        let (rule, gep) = Gep::default().evolve(shop, budget.clone())?;
        let hybrid = Hybrid { rule: Some(rule.clone()), ..Hybrid::default() }.solve(shop, budget)?;
        let pauses = ["idle", "switching"].iter().filter_map(|part| gep.breakdown.get(part)).sum();
        Ok(Retiming { name, rule, gep: gep.objective, pauses, hybrid: hybrid.objective })
    }

    /// The share of standby and switching, in percent. A rule's plan already ends as early as its order
    /// allows, so no retiming can save more.
    pub fn share(&self) -> f64 {
        100.0 * self.pauses / self.gep
    }

    /// In percent.
    pub fn saving(&self) -> f64 {
        100.0 * (1.0 - self.hybrid / self.gep)
    }
}
