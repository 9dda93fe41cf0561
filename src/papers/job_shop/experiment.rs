//! Every method on 15 generated shops of our own.

use rayon::prelude::*;

use crate::job_shop::{
    Formulation, Generator, Gep, Hybrid, JobShop, Milp, MilpRun, Objective, Plan, Rule, Search,
};
use crate::papers::{Effort, Reproduction};
use crate::{Budget, Outcome, Result};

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

pub(super) struct Trial {
    pub name: String,
    pub shop: JobShop,
    /// In the order of [`MODELS`].
    pub models: Vec<MilpRun>,
    /// The best classic rule's name and energy.
    pub classic: (&'static str, f64),
    pub rule: Rule,
    pub gep: f64,
    pub hybrid: f64,
    pub search: Outcome<Plan>,
}

impl Trial {
    pub fn energy(&self, model: usize) -> Option<f64> {
        self.models[model].outcome.as_ref().ok().map(|outcome| outcome.objective)
    }
}

pub(super) fn run(effort: Effort, out: &mut Reproduction) -> Result<Vec<Trial>> {
    let full = effort == Effort::Full;
    let (generations, moves) = if full { (300, 10_000_000) } else { (30, 100_000) };
    out.record_budget("shops", "`generate job-shop` with seeds 1 to 15, for G1 to G15");
    out.record_budget("MILP models", if full { "120 s each, on one thread" } else { "small shops to optimality; the others 80,000 simplex iterations divided by the number of operations" });
    out.record_budget("gep and hybrid", format!("seed 1, {generations} generations"));
    out.record_budget("search", format!("seed 1, {moves} moves on one thread"));
    let trial = |index: usize| {
        let (jobs, operations, machines) = SIZES[index];
        let shop = Generator::new(jobs, operations, machines).generate(index as u64 + 1)?;
        let model = |&(_, formulation): &(&str, Formulation)| {
            // An iteration costs more on a larger model, so this is about the same work for each shop.
            let simplex_iterations = (!full && index >= SMALL).then(|| 80_000 / shop.operations() as u64);
            Milp { simplex_iterations, ..Milp::new(formulation) }
                .run(&shop, if full { Budget::seconds(120.0) } else { Budget::iterations(1_000_000) })
        };
        let budget = |iterations| Budget::iterations(iterations).seed(1).threads(1);
        let mut classic = ("", f64::INFINITY);
        for name in Rule::classics() {
            let energy = Rule::classic(name)?.apply(&shop, Objective::Energy)?.objective;
            classic = if energy < classic.1 { (name, energy) } else { classic };
        }
        let (rule, gep) = Gep::default().evolve(&shop, budget(generations))?;
        Ok(Trial {
            name: format!("G{}", index + 1),
            models: MODELS.iter().map(model).collect::<Result<_>>()?,
            classic,
            gep: gep.objective,
            hybrid: Hybrid { rule: Some(rule.clone()), ..Hybrid::default() }
                .solve(&shop, budget(generations))?
                .objective,
            search: Search::default().solve(&shop, budget(moves))?,
            rule,
            shop,
        })
    };
    (0..SIZES.len()).into_par_iter().with_max_len(1).map(trial).collect()
}
