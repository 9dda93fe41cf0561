//! What a run of the genetic algorithm found, and how it got there.

use rand::RngExt;

use super::Rng;
use crate::StopReason;
use crate::report::Chart;

/// One member of a population.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Individual {
    /// Each from 0 to 1.
    pub genes: Vec<f64>,
    /// What the genes cost.
    pub cost: f64,
}

impl Individual {
    /// It is yet to be costed.
    pub(super) fn random(genes: usize, rng: &mut Rng) -> Self {
        Individual { genes: (0..genes).map(|_| rng.random()).collect(), cost: f64::INFINITY }
    }
}

/// The costs in one generation.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Generation {
    /// The lowest cost.
    pub best: f64,
    /// The median cost. Once it meets the lowest, crossover has little left to combine.
    pub median: f64,
}

impl Generation {
    pub(super) fn of(sorted: &[Individual]) -> Self {
        let middle = [(sorted.len() - 1) / 2, sorted.len() / 2].map(|index| sorted[index].cost);
        Generation { best: sorted[0].cost, median: middle[0].midpoint(middle[1]) }
    }
}

/// The result of a run.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Evolution {
    /// The cheapest individual of any generation.
    pub best: Individual,
    /// Every generation, from the random one that the run starts with.
    pub history: Vec<Generation>,
    /// The number of individuals that were costed: a measure of effort that needs no clock.
    pub evaluations: u64,
    /// Why the run stopped.
    pub stop_reason: StopReason,
}

impl Evolution {
    /// The convergence plot: the lowest and the median cost of each generation.
    pub fn chart(&self) -> Chart {
        let generations = || (0..).map(f64::from).zip(&self.history);
        Chart::new("Generation", "Cost")
            .line("Best", generations().map(|(number, costs)| (number, costs.best)))
            .line("Median", generations().map(|(number, costs)| (number, costs.median)))
    }

    /// Shows the convergence plot in an evcxr notebook.
    pub fn evcxr_display(&self) {
        self.chart().evcxr_display();
    }
}
