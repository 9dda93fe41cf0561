//! The generations: keep the elite, breed the rest, and stop when nothing improves.

use super::operators::Breeder;
use super::{Evolution, Generation, Individual, Operators, Rng};
use crate::search::Clock;
use crate::{Budget, Error, Result, StopReason};

const MAX_POPULATION: usize = 100_000;
const MAX_GENES_IN_ALL: usize = 100_000_000;

/// The control parameters. The default is set 1 of the paper's Table 3.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Algorithm {
    /// The number of individuals.
    pub population: usize,
    /// The number of best individuals that pass unchanged into the next generation.
    pub elite_count: usize,
    /// The share of the other children that come from crossover; the rest come from mutation.
    pub crossover_fraction: f64,
    /// The chance that the default mutation draws a gene anew.
    pub mutation_probability: f64,
    /// It stops after this many generations without a better individual. The paper gives no such rule.
    pub stall_generations: u64,
}

impl Default for Algorithm {
    fn default() -> Self {
        Algorithm {
            population: 20,
            elite_count: 1,
            crossover_fraction: 0.8,
            mutation_probability: 0.01,
            stall_generations: 50,
        }
    }
}

impl Algorithm {
    /// Evolves individuals with this many genes towards a low `cost`. An iteration is one generation.
    /// A cost that is not a number counts as infinite.
    pub fn minimize(
        &self,
        genes: usize,
        cost: impl FnMut(&[f64]) -> f64,
        operators: Operators<'_>,
        budget: Budget,
    ) -> Result<Evolution> {
        self.evolve(genes, cost, operators, &Clock::start("", "ga", budget))
    }

    pub(crate) fn evolve(
        &self,
        genes: usize,
        mut cost: impl FnMut(&[f64]) -> f64,
        operators: Operators<'_>,
        clock: &Clock,
    ) -> Result<Evolution> {
        self.validate(genes)?;
        let mut rng = super::rng(clock.budget.seed);
        let mut breeder = Breeder::new(operators, self)?;
        let mut assess = |individuals: &mut [Individual]| {
            for individual in individuals {
                individual.cost = cost(&individual.genes).min(f64::INFINITY);
            }
        };

        let mut population: Vec<_> =
            (0..self.population).map(|_| Individual::random(genes, &mut rng)).collect();
        assess(&mut population);
        // Children are bred into these, which then change places with all but the elite.
        let mut children = population[self.elite_count..].to_vec();
        let mut best = population[0].clone();
        let mut history = Vec::new();
        let mut generation = 0;
        let mut improved_in = 0;
        let stop_reason = loop {
            population.sort_by(|a, b| a.cost.total_cmp(&b.cost));
            breeder.show(&population);
            history.push(Generation::of(&population));
            if population[0].cost < best.cost {
                best = population[0].clone();
                improved_in = generation;
                clock.report(best.cost, None);
            }
            if generation - improved_in >= self.stall_generations {
                break StopReason::Finished;
            }
            if let Some(reason) = clock.stop_after(generation) {
                break reason;
            }
            self.breed(&population, &mut children, &mut breeder, &mut rng)?;
            assess(&mut children);
            population[self.elite_count..].swap_with_slice(&mut children);
            generation += 1;
        };
        let evaluations = self.population as u64 + generation * children.len() as u64;
        Ok(Evolution { best, history, evaluations, stop_reason })
    }

    /// The crossover fraction of the children have two parents, and the others are mutants of one.
    fn breed(
        &self,
        parents: &[Individual],
        children: &mut [Individual],
        breeder: &mut Breeder,
        rng: &mut Rng,
    ) -> Result<()> {
        let costs: Vec<f64> = parents.iter().map(|parent| parent.cost).collect();
        let crossings = (self.crossover_fraction * children.len() as f64).round() as usize;
        let (crossed, mutants) = children.split_at_mut(crossings);
        for child in crossed {
            let mother = &parents[breeder.select(&costs, rng)?];
            let father = &parents[breeder.select(&costs, rng)?];
            breeder.cross(&mother.genes, &father.genes, &mut child.genes, rng)?;
        }
        for child in mutants {
            let parent = &parents[breeder.select(&costs, rng)?];
            breeder.mutate(&parent.genes, &mut child.genes, rng)?;
        }
        Ok(())
    }

    fn validate(&self, genes: usize) -> Result<()> {
        let problem = if !(2..=MAX_POPULATION).contains(&self.population) {
            format!("the population is {}; give 2 to {MAX_POPULATION}", self.population)
        } else if !(1..=MAX_GENES_IN_ALL / self.population).contains(&genes) {
            format!("there are {genes} genes; give 1 to {}", MAX_GENES_IN_ALL / self.population)
        } else if self.elite_count >= self.population {
            format!(
                "the elite count is {}; give less than the population of {}",
                self.elite_count, self.population
            )
        } else if !(0.0..=1.0).contains(&self.crossover_fraction) {
            format!("the crossover fraction is {}; give 0 to 1", self.crossover_fraction)
        } else if !(0.0..=1.0).contains(&self.mutation_probability) {
            format!("the mutation probability is {}; give 0 to 1", self.mutation_probability)
        } else {
            return Ok(());
        };
        Err(Error::Usage(problem))
    }
}
