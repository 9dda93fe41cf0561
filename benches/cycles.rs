//! The two cyclic models: the Power model of lot scheduling, and the blocking line's methods.

use criterion::{BenchmarkId, Criterion};
use wattshop::prelude::*;

mod support;

fn power_model(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("lot-scheduling/power");
    let paper: LotScheduling = Paper::named("lot-scheduling").unwrap().instance("base-case").unwrap();
    let generated = [100, 1000].map(|items| lot_scheduling::Generator::new(items).generate(1).unwrap());
    let budget = Budget::iterations(10_000);
    for plant in [paper].iter().chain(&generated) {
        group.bench_with_input(BenchmarkId::from_parameter(plant.items.len()), plant, |bencher, plant| {
            bencher.iter(|| {
                assert_eq!(
                    lot_scheduling::Power::default().solve(plant, budget.clone()).unwrap().status,
                    Status::Optimal
                )
            });
        });
    }
}

fn blocking_line(criterion: &mut Criterion) {
    let line: BlockingLine = Paper::named("blocking-line").unwrap().instance("numerical-study").unwrap();
    let (mut group, budget) = (criterion.benchmark_group("blocking-line"), Budget::iterations(100).seed(1));
    for population in [20, 40] {
        let mut genetic = blocking_line::Genetic::default();
        genetic.population = population;
        group.bench_function(BenchmarkId::new("ga", population), |bencher| {
            bencher.iter(|| genetic.solve(&line, budget.clone()).unwrap())
        });
    }
    group.bench_function("exact", |bencher| {
        bencher.iter(|| blocking_line::Exact::default().solve(&line, budget.clone()).unwrap())
    });
}

fn main() {
    support::run(&[power_model, blocking_line]);
}
