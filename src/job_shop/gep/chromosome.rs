//! Two genes of fixed length, and the operators of gene expression programming (Ferreira, 2001).
//!
//! A gene's head holds any symbol and its tail only attributes. With a tail one longer than the
//! head, every gene decodes to a whole formula, whatever the operators do.

use rand::RngExt;

use super::Rule;
use super::formula::{ATTRIBUTES, Formula, Function, Symbol};
use crate::search::Rng;

const GENES: usize = 2;
const MUTATIONS_PER_CHROMOSOME: f64 = 2.0;
const TRANSPOSITION_RATE: f64 = 0.1;
const POINT_RECOMBINATION_RATE: f64 = 0.3;
const GENE_RECOMBINATION_RATE: f64 = 0.1;

/// The routing gene, then the sequencing gene.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Chromosome(Vec<Symbol>);

impl Chromosome {
    pub fn random(head: usize, rng: &mut Rng) -> Self {
        let length = 2 * head + 1;
        Chromosome((0..GENES * length).map(|i| random_symbol(i % length < head, rng)).collect())
    }

    /// A chromosome that expresses `rule`, whose functions must fit in the head.
    pub fn expressing(rule: &Rule, head: usize, rng: &mut Rng) -> Self {
        let mut chromosome = Chromosome::random(head, rng);
        for (gene, formula) in chromosome.0.chunks_mut(2 * head + 1).zip([&rule.routing, &rule.sequencing]) {
            gene.iter_mut().zip(formula.symbols()).for_each(|(slot, symbol)| *slot = symbol);
        }
        chromosome
    }

    pub fn rule(&self) -> Rule {
        let (routing, sequencing) = self.0.split_at(self.gene_length());
        Rule { routing: Formula::from_karva(routing), sequencing: Formula::from_karva(sequencing) }
    }

    fn gene_length(&self) -> usize {
        self.0.len() / GENES
    }

    /// Mutation, then the three kinds of transposition.
    pub fn vary(&mut self, rng: &mut Rng) {
        let (length, head) = (self.gene_length(), self.gene_length() / 2);
        let chance = MUTATIONS_PER_CHROMOSOME / self.0.len() as f64;
        for (i, symbol) in self.0.iter_mut().enumerate() {
            if rng.random_bool(chance) {
                *symbol = random_symbol(i % length < head, rng);
            }
        }
        // Insertion sequence: a copy of any short run goes into a head, after its root.
        if head > 1 && rng.random_bool(TRANSPOSITION_RATE) {
            let (from, gene, at) =
                (rng.random_range(0..self.0.len()), rng.random_range(0..GENES), rng.random_range(1..head));
            self.transpose(from, gene, at, rng);
        }
        // Root insertion sequence: a run that starts with a function becomes the root.
        if rng.random_bool(TRANSPOSITION_RATE) {
            let gene = rng.random_range(0..GENES);
            let mut places = (rng.random_range(0..head)..head).map(|i| gene * length + i);
            if let Some(from) = places.find(|&i| matches!(self.0[i], Symbol::Function(_))) {
                self.transpose(from, gene, 0, rng);
            }
        }
        // Gene transposition: the two formulas change roles.
        if rng.random_bool(TRANSPOSITION_RATE / 4.0) {
            self.0.rotate_left(length);
        }
    }

    /// The head's last symbols make room, so the tail stays as it is.
    fn transpose(&mut self, from: usize, gene: usize, at: usize, rng: &mut Rng) {
        let length = self.gene_length();
        let target = gene * length + at..gene * length + length / 2;
        let run: Vec<Symbol> =
            self.0[from..].iter().copied().take(rng.random_range(1..=3).min(target.len())).collect();
        self.0[target.clone()].rotate_right(run.len());
        self.0[target][..run.len()].copy_from_slice(&run);
    }

    /// One-point, two-point and gene recombination.
    pub fn recombine(&mut self, other: &mut Chromosome, rng: &mut Rng) {
        let (total, length) = (self.0.len(), self.gene_length());
        let [a, b, c] = [(); 3].map(|()| rng.random_range(0..total));
        let gene = rng.random_range(0..GENES) * length;
        for (rate, part) in [
            (POINT_RECOMBINATION_RATE, a..total),
            (POINT_RECOMBINATION_RATE, b.min(c)..b.max(c)),
            (GENE_RECOMBINATION_RATE, gene..gene + length),
        ] {
            if rng.random_bool(rate) {
                self.0[part.clone()].swap_with_slice(&mut other.0[part]);
            }
        }
    }
}

fn random_symbol(in_head: bool, rng: &mut Rng) -> Symbol {
    if in_head && rng.random_bool(0.6) {
        Symbol::Function(Function::ALL[rng.random_range(0..Function::ALL.len())])
    } else {
        Symbol::Attribute(rng.random_range(0..ATTRIBUTES.len()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::seeded;

    #[test]
    fn karva_order_is_level_by_level() {
        let (function, attribute) = (Symbol::Function, Symbol::Attribute);
        let gene = [
            function(Function::Multiply),
            function(Function::Subtract),
            function(Function::Negate),
            attribute(0),
            attribute(1),
            attribute(2),
            attribute(3),
        ];
        let formula = Formula::from_karva(&gene);
        assert_eq!(formula.to_string(), "(time - energy) * -wait");
        assert_eq!(formula.value(&[7.0, 2.0, 3.0, 99.0, 0.0, 0.0, 0.0, 0.0]), -15.0);
    }

    #[test]
    fn every_offspring_keeps_its_tails_and_reads_back_from_its_text() {
        let mut rng = seeded(1, 0);
        for head in [1, 2, 7] {
            let (mut a, mut b) = (Chromosome::random(head, &mut rng), Chromosome::random(head, &mut rng));
            for _ in 0..2000 {
                a.vary(&mut rng);
                a.recombine(&mut b, &mut rng);
                assert!(
                    a.0.chunks(2 * head + 1)
                        .flat_map(|gene| &gene[head..])
                        .all(|symbol| matches!(symbol, Symbol::Attribute(_)))
                );
                let rule = a.rule();
                assert_eq!(Rule::new(&rule.routing(), &rule.sequencing()).unwrap(), rule);
            }
        }
    }
}
