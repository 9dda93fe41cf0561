//! Published optima. The limits are repeatable ones; `benches/peers` measures the times.

use approx::assert_abs_diff_eq;
use wattshop::job_shop::{Milp, Objective, Search};
use wattshop::prelude::*;

use super::FORMULATIONS;
use crate::support::public_data;

fn rows(folder: &str, file: &str) -> Vec<csv::StringRecord> {
    csv::Reader::from_path(public_data(folder).join(file)).unwrap().records().map(Result::unwrap).collect()
}

/// The shops whose names start with `prefix`, with their objectives and proved optima.
fn proved(prefix: &str) -> Vec<(JobShop, Objective, f64)> {
    let published = rows("energy-job-shop", "reference.csv")
        .into_iter()
        .filter(|row| &row[2] == "yes" && row[0].starts_with(prefix));
    let published = published.map(|row| {
        (
            public_data("energy-job-shop").join(format!("{}.dat", &row[0])),
            Objective::Energy,
            row[1].parse().unwrap(),
        )
    });
    let small = rows("small-shops", "optima.csv").into_iter().filter(|row| row[0].starts_with(prefix));
    let small = small.map(|row| {
        (
            public_data("small-shops").join(format!("{}.json", &row[0])),
            if &row[1] == "cost" { Objective::Cost } else { Objective::Energy },
            row[2].parse().unwrap(),
        )
    });
    let shops: Vec<_> = published
        .chain(small)
        .map(|(path, objective, optimum)| (JobShop::read(path).unwrap(), objective, optimum))
        .collect();
    assert!(!shops.is_empty());
    shops
}

#[test]
#[ignore = "needs the public data"]
fn all_three_models_prove_the_small_optima() {
    for (shop, _, optimum) in ["sfjs", "switching"].into_iter().flat_map(proved) {
        for formulation in FORMULATIONS {
            let outcome = Milp::new(formulation).solve(&shop, Budget::iterations(1_000_000)).unwrap();
            assert_eq!(outcome.status, Status::Optimal);
            assert_abs_diff_eq!(outcome.objective, optimum, epsilon = 1e-6);
        }
    }
}

#[test]
#[ignore = "needs the public data"]
fn the_search_reaches_the_proved_optima() {
    for (shop, objective, optimum) in ["sfjs", "mfjs", "switching", "tariff"].into_iter().flat_map(proved) {
        let outcome =
            Search::minimizing(objective).solve(&shop, Budget::iterations(1_000_000).threads(2)).unwrap();
        assert_abs_diff_eq!(outcome.objective, optimum, epsilon = 1e-6);
    }
}

#[test]
#[ignore = "needs the public data"]
fn every_file_reads_and_no_bound_passes_a_known_plan() {
    let bound =
        |shop: &JobShop| Search::default().solve(shop, Budget::iterations(0)).unwrap().lower_bound.unwrap();
    for row in rows("energy-job-shop", "reference.csv") {
        let shop = JobShop::read(public_data("energy-job-shop").join(format!("{}.dat", &row[0]))).unwrap();
        let known = [&row[1], &row[3], &row[4]]
            .into_iter()
            .filter_map(|value| value.parse().ok())
            .fold(f64::INFINITY, f64::min);
        assert!(bound(&shop) <= known + 1e-6, "{}", &row[0]);
    }
    let read = |name: &str| JobShop::read(public_data("job-shop").join(name)).unwrap();
    for (i, best) in
        [40.0, 26.0, 204.0, 60.0, 172.0, 57.0, 139.0, 523.0, 307.0, 193.0].into_iter().enumerate()
    {
        assert!(bound(&read(&format!("Mk{:02}.fjs", i + 1))) <= best);
    }
    for (name, optimum) in [("ft06", 55.0), ("la01", 666.0), ("Mk01.fjs", 40.0)] {
        assert_eq!(
            Search::default().solve(&read(name), Budget::iterations(20_000).threads(2)).unwrap().objective,
            optimum
        );
    }
    for name in ["ft10", "naderi-1.fjs", "naderi-7.fjs", "edata-orb7.fjs"] {
        Search::default().solve(&read(name), Budget::iterations(2000)).unwrap();
    }
}
