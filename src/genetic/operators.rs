//! Selection, crossover and mutation. The paper names none of its operators, so the defaults are ours.

use rand::RngExt;
use rand::distr::weighted::WeightedIndex;

use super::{Algorithm, Individual, Rng};
use crate::{Error, Result};

/// How far beyond each parent a blended gene can fall, as a share of the distance between them.
const BLEND_REACH: f64 = 0.5;

/// Rank selection: the chance of the *k*th cheapest is proportional to 1/√*k*.
fn chances_by_rank(population: usize) -> Result<WeightedIndex<f64>> {
    WeightedIndex::new((1..=population).map(|rank| 1.0 / (rank as f64).sqrt())).map_err(Error::internal)
}

/// Blend crossover: each gene falls on the line through the parents' genes.
fn blend(mother: &[f64], father: &[f64], child: &mut [f64], rng: &mut Rng) {
    for (gene, (from, to)) in child.iter_mut().zip(mother.iter().zip(father)) {
        let share = rng.random_range(-BLEND_REACH..1.0 + BLEND_REACH);
        *gene = (from + share * (to - from)).clamp(0.0, 1.0);
    }
}

/// Uniform mutation: each gene is drawn anew with this probability.
fn redraw(parent: &[f64], probability: f64, child: &mut [f64], rng: &mut Rng) {
    for (gene, &inherited) in child.iter_mut().zip(parent) {
        *gene = if rng.random_bool(probability) { rng.random() } else { inherited };
    }
}

type Selection<'a> = Box<dyn FnMut(&[f64], &mut Rng) -> usize + 'a>;
type Crossover<'a> = Box<dyn FnMut(&[f64], &[f64], &mut Rng) -> Vec<f64> + 'a>;
type Mutation<'a> = Box<dyn FnMut(&[f64], &mut Rng) -> Vec<f64> + 'a>;
type Watcher<'a> = Box<dyn FnMut(&[Individual]) + 'a>;

/// The parts that can be replaced. The default is rank selection, blend crossover and uniform mutation.
///
/// A child's gene below 0 becomes 0, and one above 1 becomes 1.
#[derive(Default)]
pub struct Operators<'a> {
    selection: Option<Selection<'a>>,
    crossover: Option<Crossover<'a>>,
    mutation: Option<Mutation<'a>>,
    watcher: Option<Watcher<'a>>,
}

impl<'a> Operators<'a> {
    /// Sets how a parent is chosen: from the population's costs, in ascending order, to an index into them.
    pub fn selection(self, select: impl FnMut(&[f64], &mut Rng) -> usize + 'a) -> Self {
        Operators { selection: Some(Box::new(select)), ..self }
    }

    /// Sets how the genes of two parents make those of one child.
    pub fn crossover(self, cross: impl FnMut(&[f64], &[f64], &mut Rng) -> Vec<f64> + 'a) -> Self {
        Operators { crossover: Some(Box::new(cross)), ..self }
    }

    /// Sets how the genes of one parent make those of a child.
    pub fn mutation(self, mutate: impl FnMut(&[f64], &mut Rng) -> Vec<f64> + 'a) -> Self {
        Operators { mutation: Some(Box::new(mutate)), ..self }
    }

    /// Shows `watcher` each generation, with its cheapest individual first.
    pub fn watch(self, watcher: impl FnMut(&[Individual]) + 'a) -> Self {
        Operators { watcher: Some(Box::new(watcher)), ..self }
    }
}

impl std::fmt::Debug for Operators<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Operators").finish_non_exhaustive()
    }
}

/// The operators of one run: the chosen ones, whose results it checks, and otherwise the defaults.
pub(super) struct Breeder<'a> {
    chosen: Operators<'a>,
    chances: WeightedIndex<f64>,
    mutation_probability: f64,
}

impl<'a> Breeder<'a> {
    pub fn new(chosen: Operators<'a>, algorithm: &Algorithm) -> Result<Self> {
        let chances = chances_by_rank(algorithm.population)?;
        Ok(Breeder { chosen, chances, mutation_probability: algorithm.mutation_probability })
    }

    #[inline]
    pub fn select(&mut self, costs: &[f64], rng: &mut Rng) -> Result<usize> {
        match &mut self.chosen.selection {
            Some(select) => among(select(costs, rng), costs.len()),
            None => Ok(rng.sample(&self.chances)),
        }
    }

    pub fn cross(&mut self, mother: &[f64], father: &[f64], child: &mut [f64], rng: &mut Rng) -> Result<()> {
        match &mut self.chosen.crossover {
            Some(cross) => adopt(&cross(mother, father, rng), child, "crossover")?,
            None => blend(mother, father, child, rng),
        }
        Ok(())
    }

    pub fn mutate(&mut self, parent: &[f64], child: &mut [f64], rng: &mut Rng) -> Result<()> {
        match &mut self.chosen.mutation {
            Some(mutate) => adopt(&mutate(parent, rng), child, "mutation")?,
            None => redraw(parent, self.mutation_probability, child, rng),
        }
        Ok(())
    }

    pub fn show(&mut self, population: &[Individual]) {
        if let Some(watch) = &mut self.chosen.watcher {
            watch(population);
        }
    }
}

fn among(index: usize, population: usize) -> Result<usize> {
    if index >= population {
        let last = population - 1;
        return Err(Error::Usage(format!("the selection chose individual {index}; choose 0 to {last}")));
    }
    Ok(index)
}

/// Gives the child the genes that a chosen operator made.
fn adopt(made: &[f64], child: &mut [f64], operator: &str) -> Result<()> {
    if made.len() != child.len() {
        let problem = format!("the {operator} made a child of {} genes; give it {}", made.len(), child.len());
        return Err(Error::Usage(problem));
    }
    if made.iter().any(|gene| gene.is_nan()) {
        return Err(Error::Usage(format!("the {operator} made a gene that is not a number; give 0 to 1")));
    }
    for (gene, made) in child.iter_mut().zip(made) {
        *gene = made.clamp(0.0, 1.0);
    }
    Ok(())
}
