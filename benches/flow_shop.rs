//! The flow shop's evaluator and methods, on generated shops.

use criterion::{BenchmarkId, Criterion};
use wattshop::Budget;
use wattshop::flow_shop::{Exact, FlowShop, Generator, Milp, Plan, Search, evaluate};

mod support;

fn shop(jobs: usize) -> FlowShop {
    Generator::new(jobs).generate(1).unwrap()
}

fn flow_shop(criterion: &mut Criterion) {
    let unlimited = || Budget::iterations(u64::MAX);
    let mut group = criterion.benchmark_group("flow-shop");
    group.bench_with_input(BenchmarkId::new("evaluate", 120), &shop(120), |bencher, shop| {
        let plan = Plan::new(shop.jobs.iter().map(|job| (job.name.as_str(), ["normal"; 2])));
        bencher.iter(|| evaluate(shop, &plan).unwrap());
    });
    for jobs in [3, 5, 8, 10] {
        group.bench_with_input(BenchmarkId::new("exact", jobs), &shop(jobs), |bencher, shop| {
            bencher.iter(|| Exact::default().solve(shop, unlimited()).unwrap());
        });
    }
    group.bench_with_input(BenchmarkId::new("milp, lexicographic", 4), &shop(4), |bencher, shop| {
        bencher.iter(|| Milp::default().lexicographic(shop, unlimited()).unwrap());
    });
    for jobs in [20, 120, 500] {
        group.bench_with_input(
            BenchmarkId::new("search, 10000 iterations", jobs),
            &shop(jobs),
            |bencher, shop| {
                bencher.iter(|| Search::default().solve(shop, Budget::iterations(10_000)).unwrap());
            },
        );
    }
    group.finish();
}

fn main() {
    support::run(&[flow_shop]);
}
