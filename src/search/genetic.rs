//! A generational genetic algorithm over genes from 0 to 1: rank selection, an elite, blend
//! crossover and uniform mutation.

use rand::RngExt;
use rand::distr::weighted::WeightedIndex;

use super::{Clock, StopReason, seeded};
use crate::{Error, Result};

const MAX_POPULATION: usize = 100_000;

pub(crate) struct Breeding {
    pub population: usize,
    pub elite_count: usize,
    pub crossover_fraction: f64,
    pub mutation_probability: f64,
    pub stall_generations: u64,
}

pub(crate) struct Evolved<const GENES: usize> {
    pub genes: [f64; GENES],
    pub evaluations: u64,
    pub stop_reason: StopReason,
}

/// The cheapest individual of any generation.
pub(crate) fn minimize<const GENES: usize>(
    breeding: &Breeding,
    clock: &Clock,
    cost: impl Fn(&[f64; GENES]) -> f64,
) -> Result<Evolved<GENES>> {
    breeding.validate()?;
    let mut rng = seeded(clock.budget.seed, 0);
    let by_rank = WeightedIndex::new((1..=breeding.population).map(|rank| 1.0 / (rank as f64).sqrt()))
        .map_err(Error::internal)?;
    let children = breeding.population - breeding.elite_count;
    let crossings = (breeding.crossover_fraction * children as f64).round() as usize;
    let mut population: Vec<_> = (0..breeding.population)
        .map(|_| std::array::from_fn(|_| rng.random()))
        .map(|genes| (cost(&genes), genes))
        .collect();
    let (mut best, mut improved_in, mut generation) = (population[0], 0, 0);
    loop {
        population.sort_by(|a, b| a.0.total_cmp(&b.0));
        if population[0].0 < best.0 {
            (best, improved_in) = (population[0], generation);
            clock.report(best.0, None);
        }
        let stalled =
            (generation - improved_in >= breeding.stall_generations).then_some(StopReason::Finished);
        if let Some(stop_reason) = stalled.or(clock.stop_after(generation)) {
            return Ok(Evolved {
                genes: best.1,
                evaluations: breeding.population as u64 + generation * children as u64,
                stop_reason,
            });
        }
        let mut next = population[..breeding.elite_count].to_vec();
        for child in 0..children {
            let mut genes = population[rng.sample(&by_rank)].1;
            if child < crossings {
                // Blend crossover reaches half the parents' distance beyond each of them.
                for (gene, other) in genes.iter_mut().zip(population[rng.sample(&by_rank)].1) {
                    *gene = (*gene + rng.random_range(-0.5..1.5) * (other - *gene)).clamp(0.0, 1.0);
                }
            } else {
                for gene in &mut genes {
                    if rng.random_bool(breeding.mutation_probability) {
                        *gene = rng.random();
                    }
                }
            }
            next.push((cost(&genes), genes));
        }
        population = next;
        generation += 1;
    }
}

impl Breeding {
    fn validate(&self) -> Result<()> {
        let problem = if !(2..=MAX_POPULATION).contains(&self.population) {
            format!("the population is {}; give 2 to {MAX_POPULATION}", self.population)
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
