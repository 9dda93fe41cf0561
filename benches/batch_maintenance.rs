//! The evaluator and the three methods, on the paper's order and on one ten times as large.

mod support;

use criterion::{Criterion, SamplingMode};
use wattshop::Budget;
use wattshop::batch_maintenance::{BatchOrder, Constant, Joint, Sitm, evaluate};
use wattshop::papers::Paper;

fn batch_maintenance(criterion: &mut Criterion) {
    let paper: BatchOrder = Paper::named("batch-maintenance").unwrap().instance("example").unwrap();
    let mut tenfold = paper.clone();
    (tenfold.quantity, tenfold.due_date) = (10.0 * paper.quantity, 10.0 * paper.due_date);
    let budget = |iterations| Budget::iterations(iterations).threads(2);

    let mut group = criterion.benchmark_group("batch-maintenance");
    group.sampling_mode(SamplingMode::Flat);
    let plan = Constant::default().solve(&paper, budget(1000)).unwrap().plan;
    group.bench_function("evaluate", |b| b.iter(|| evaluate(&paper, &plan).unwrap()));
    group.bench_function("sitm", |b| b.iter(|| Sitm::default().solve(&paper, budget(1000)).unwrap()));
    for (name, order) in [("paper", &paper), ("tenfold", &tenfold)] {
        group.bench_function(format!("constant/{name}"), |b| {
            b.iter(|| Constant::default().solve(order, budget(1000)).unwrap())
        });
        group.bench_function(format!("joint, bound and two rounds/{name}"), |b| {
            b.iter(|| Joint::default().solve(order, budget(2)).unwrap())
        });
    }
    group.finish();
}

fn main() {
    support::run(&[batch_maintenance]);
}
