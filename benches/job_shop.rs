//! The job shop's methods at three sizes.

use criterion::{BenchmarkId, Criterion, Throughput};
use wattshop::energy::Tariff;
use wattshop::job_shop::{Formulation, Generator, Gep, Milp, Objective, Rule, Search, retime};
use wattshop::prelude::*;

mod support;

fn shops(sizes: [(usize, usize, usize); 3]) -> [JobShop; 3] {
    sizes.map(|(jobs, operations, machines)| Generator::new(jobs, operations, machines).generate(1).unwrap())
}

const MODEL_SIZES: [(usize, usize, usize); 3] = [(4, 4, 4), (8, 5, 6), (12, 5, 8)];
const SEARCH_SIZES: [(usize, usize, usize); 3] = [(10, 5, 6), (20, 10, 10), (100, 10, 20)];

fn gep_evaluation(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("job-shop/gep-generations");
    group.throughput(Throughput::Elements(3 * Gep::default().population as u64));
    for shop in shops(SEARCH_SIZES) {
        let budget = Budget::iterations(2).threads(1);
        group.bench_function(BenchmarkId::from_parameter(shop.operations()), |bencher| {
            bencher.iter(|| Gep::default().solve(&shop, budget.clone()).unwrap())
        });
    }
}

fn model_building(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("job-shop/build");
    for shop in shops(MODEL_SIZES) {
        for formulation in [Formulation::Event, Formulation::Sequence, Formulation::Position] {
            group.bench_function(BenchmarkId::new(formulation.method(), shop.operations()), |bencher| {
                bencher.iter(|| Milp::new(formulation).size(&shop).unwrap())
            });
        }
    }
}

fn retiming(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("job-shop/retime");
    for shop in shops(MODEL_SIZES) {
        let plan = Rule::classic("mwkr").unwrap().apply(&shop, Objective::Energy).unwrap().plan;
        group.bench_function(BenchmarkId::from_parameter(shop.operations()), |bencher| {
            bencher.iter(|| retime(&shop, &plan, Budget::iterations(1000)).unwrap())
        });
    }
}

/// The hot loops: moves on one thread, enough of them to outweigh the bound and the first plans.
fn search_moves(criterion: &mut Criterion) {
    for (objective, moves) in
        [(Objective::Energy, 50_000), (Objective::Makespan, 5_000), (Objective::Cost, 100_000)]
    {
        let mut group = criterion.benchmark_group(format!("job-shop/search-{objective}"));
        group.throughput(Throughput::Elements(moves));
        for mut shop in shops(SEARCH_SIZES) {
            shop.tariff = Some(Tariff::new(12.0, [0.1, 0.3].repeat(100)));
            let (search, budget) = (Search::minimizing(objective), Budget::iterations(moves).threads(1));
            group.bench_function(BenchmarkId::from_parameter(shop.operations()), |bencher| {
                bencher.iter(|| search.solve(&shop, budget.clone()).unwrap())
            });
        }
    }
}

fn main() {
    support::run(&[gep_evaluation, model_building, retiming, search_moves]);
}
