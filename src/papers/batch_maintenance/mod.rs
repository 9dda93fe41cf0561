//! Zahedi, Salim, Yusriski and Haris: batch sizes and maintenance on two deteriorating machines.

mod best_plans;
mod sensitivity;
mod single_batch;

use super::printed::Publication;
use super::{Effort, Reproduction};
use crate::batch_maintenance::{BatchOrder, Constant, Evaluation, Plan, Wear, evaluate};
use crate::report::{Figure, fixed};
use crate::{Budget, Result};

/// A plan of an order, with what the evaluator says of it.
struct Case {
    order: BatchOrder,
    plan: Plan,
    evaluation: Evaluation,
}

impl Case {
    fn new(order: &BatchOrder, plan: Plan) -> Result<Self> {
        Ok(Case { evaluation: evaluate(order, &plan)?, order: order.clone(), plan })
    }

    fn total(&self) -> f64 {
        self.evaluation.breakdown.total()
    }

    fn batches(&self) -> usize {
        self.plan.batches.len()
    }

    /// One figure for each machine, as the paper's tables pair them.
    fn pair(&self, decimals: usize, of: fn(&Wear) -> f64) -> String {
        self.evaluation.wear.map(|wear| fixed(of(&wear), decimals)).join(" and ")
    }

    fn gantt(&self, title: &str) -> Result<Figure> {
        self.plan.gantt_chart(&self.order)?.figure(title)
    }
}

/// For the methods that end by themselves.
fn to_the_end() -> Budget {
    Budget::iterations(u64::MAX)
}

pub(super) fn recompute(paper: &Publication, effort: Effort, out: &mut Reproduction) -> Result<()> {
    let order: BatchOrder = paper.instance("example")?;
    let stated_rates: BatchOrder = paper.instance("stated-rates")?;
    out.record_budget("sitm and constant", "deterministic, and run to their end");
    out.add_table("data", order.table()?);
    let one_run = Constant::default().batches(4).without_maintenance().solve(&order, to_the_end())?;
    out.add_figure(
        "figure1",
        Case::new(&order, one_run.plan)?.gantt("Figure 1: four batches in a single run")?,
    );
    out.add_figure("failures", order.failure_curves()?);
    single_batch::recompute(paper, &order, &stated_rates, out)?;
    best_plans::recompute(paper, effort, &order, &stated_rates, out)?;
    sensitivity::recompute(paper, &order, out)
}
