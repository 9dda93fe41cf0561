//! Gene expression programming, which evolves a dispatching rule for a shop.

mod chromosome;
mod formula;
mod parse;
mod rule;

use rand::RngExt;
use rayon::prelude::*;

use super::bound::Bound;
use super::evaluate::objective_of;
use super::shop::Shop;
use super::{JobShop, Objective, Plan};
use crate::input::Described;
use crate::search::{Clock, seeded};
use crate::{Budget, Error, Outcome, Result, StopReason};
use chromosome::Chromosome;
pub use rule::Rule;

/// Without a limit on iterations, the evolution ends after this many generations.
const GENERATIONS: u64 = 100;
const MAX_POPULATION: usize = 100_000;
const MAX_HEAD: usize = formula::MAX_SYMBOLS / 2;

/// Evolves a [`Rule`], starting from the classic rules and random ones. An iteration is one
/// generation, and there are 100 unless the budget gives a number.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Gep {
    /// Energy or makespan; by default, [`Objective::default_for`] the shop.
    pub objective: Option<Objective>,
    /// The number of chromosomes.
    pub population: usize,
    /// The length of a gene's head, which is the most operators that a formula can have.
    pub head_length: usize,
}

impl Default for Gep {
    fn default() -> Self {
        Gep { objective: None, population: 60, head_length: 7 }
    }
}

/// The overrun of the horizon, then the objective.
type Fitness = (f64, f64);

impl Gep {
    /// The plan of the best rule.
    pub fn solve(&self, shop: &JobShop, budget: Budget) -> Result<Outcome<Plan>> {
        Ok(self.evolve(shop, budget)?.1)
    }

    /// The best rule, and its plan. The result does not depend on the number of threads.
    pub fn evolve(&self, shop: &JobShop, budget: Budget) -> Result<(Rule, Outcome<Plan>)> {
        let clock = Clock::start(JobShop::MODEL, "gep", budget);
        let shop = Shop::new(shop, self.objective)?;
        let bound = check(&shop, "gep", &clock)?;
        let (rule, stop_reason) = self.best_rule(&shop, &clock)?;
        let outcome = rule.conclude(&shop, &clock, &bound, stop_reason)?;
        Ok((rule, outcome))
    }

    pub(super) fn best_rule(&self, shop: &Shop, clock: &Clock) -> Result<(Rule, StopReason)> {
        if !(2..=MAX_POPULATION).contains(&self.population) || !(1..=MAX_HEAD).contains(&self.head_length) {
            return Err(Error::Usage(format!(
                "gep needs a population of 2 to {MAX_POPULATION}, and a head length of 1 to {MAX_HEAD}"
            )));
        }
        let pool = clock.thread_pool()?;
        let mut rng = seeded(clock.budget.seed, 0);
        let classics = Rule::classics().into_iter().map(Rule::classic).collect::<Result<Vec<_>>>()?;
        let mut population: Vec<Chromosome> =
            classics.iter().map(|rule| Chromosome::expressing(rule, self.head_length, &mut rng)).collect();
        population.resize_with(self.population, || Chromosome::random(self.head_length, &mut rng));
        let mut best = (fitness(shop, &population[0].rule()), population[0].clone());
        for generation in 0.. {
            let rate = |chromosome: &Chromosome| {
                if clock.expired().is_some() { UNFIT } else { fitness(shop, &chromosome.rule()) }
            };
            let scores: Vec<Fitness> = pool.install(|| population.par_iter().map(rate).collect());
            for (&score, chromosome) in scores.iter().zip(&population) {
                if score < best.0 {
                    best = (score, chromosome.clone());
                    clock.report(score.1, None);
                }
            }
            let finished = (clock.budget.iterations.is_none() && generation >= GENERATIONS)
                .then_some(StopReason::Finished);
            if let Some(stop_reason) = clock.stop_after(generation).or(finished) {
                return Ok((best.1.rule(), stop_reason));
            }
            let mut tournament = || {
                let (a, b) = (rng.random_range(0..population.len()), rng.random_range(0..population.len()));
                population[if scores[b] < scores[a] { b } else { a }].clone()
            };
            population = (0..self.population).map(|_| tournament()).collect();
            population.iter_mut().for_each(|chromosome| chromosome.vary(&mut rng));
            for pair in population.chunks_mut(2) {
                if let [a, b] = pair {
                    a.recombine(b, &mut rng);
                }
            }
            population[0] = best.1.clone();
        }
        Ok((best.1.rule(), StopReason::Finished))
    }
}

const UNFIT: Fitness = (f64::INFINITY, f64::INFINITY);

fn fitness(shop: &Shop, rule: &Rule) -> Fitness {
    let timetable = rule.schedule(shop);
    objective_of(shop, &timetable)
        .map_or(UNFIT, |objective| ((timetable.makespan(shop) - shop.horizon).max(0.0), objective))
}

/// Refuses what a rule cannot honour, and what no plan can keep.
pub(super) fn check(shop: &Shop, method: &str, clock: &Clock) -> Result<Bound> {
    shop.refuse_tariffs_and_limits(method)?;
    let bound = Bound::of(shop);
    shop.check_possible(bound.makespan, clock)?;
    Ok(bound)
}
