use approx::assert_abs_diff_eq;
use wattshop::flow_shop::{Auto, Exact, FlowShop, Generator, Objective};
use wattshop::{Budget, Error, Instance, Status, StopReason};

use super::{every_plan, millionths, objective_sets, odd_shop, points_of, true_front};
use crate::support::public_data;

fn unlimited() -> Budget {
    Budget::iterations(u64::MAX).threads(2)
}

#[test]
fn equals_brute_force_for_every_set_of_objectives() {
    let sizes = [(1, 1), (1, 3), (2, 7), (3, 3), (4, 2), (6, 1)];
    for (seed, (jobs, speeds)) in (0..24).zip(sizes.into_iter().cycle()) {
        let shop = odd_shop(jobs, speeds, seed);
        let plans = every_plan(&shop);
        for objectives in objective_sets() {
            let front = Exact::default().objectives(&objectives).solve(&shop, unlimited()).unwrap();
            assert_eq!(front.status, Status::Optimal);
            assert_eq!(points_of(&front), true_front(&plans, &objectives), "seed {seed}, {objectives:?}");
        }
    }
}

/// With three objectives nothing is pruned by bounds, so that front holds the pruned one.
#[test]
fn bounds_lose_no_point_of_shops_too_large_for_brute_force() {
    for seed in 0..8 {
        let shop =
            if seed % 2 == 0 { odd_shop(6, 2, seed) } else { Generator::new(5).generate(seed).unwrap() };
        let wide = Exact::default().objectives(&Objective::ALL[..3]).solve(&shop, unlimited()).unwrap();
        let plans: Vec<[f64; 4]> =
            wide.points.iter().map(|point| Objective::ALL.map(|of| point.value(of))).collect();
        let front = Exact::default().solve(&shop, unlimited()).unwrap();
        assert_eq!(points_of(&front), true_front(&plans, &Objective::ALL[..2]), "seed {seed}");
    }
}

#[test]
fn the_front_does_not_depend_on_the_search_that_starts_it() {
    let shop = Generator::new(8).generate(3).unwrap();
    let [one, other] = [1, 2].map(|seed| Exact::default().solve(&shop, unlimited().seed(seed)).unwrap());
    assert_eq!(points_of(&one), points_of(&other));
}

#[test]
fn a_lone_objective_breaks_ties_by_energy() {
    for seed in 0..10 {
        let shop = odd_shop(4, 2, seed);
        let front = Exact::default().objectives(&[Objective::Makespan]).solve(&shop, unlimited()).unwrap();
        let best = &true_front(&every_plan(&shop), &Objective::ALL[..2])[0];
        assert_eq!(millionths(front.points[0].energy), best[1], "seed {seed}");
    }
}

#[test]
fn refuses_a_large_shop_which_the_default_method_searches() {
    let shop = Generator::new(40).generate(1).unwrap();
    let refusal = Exact::default().solve(&shop, unlimited()).unwrap_err();
    assert!(matches!(&refusal, Error::Usage(text) if text.contains("use `search`")), "{refusal}");
    assert_eq!(Auto::default().solve(&shop, Budget::iterations(100)).unwrap().method, "search");
    assert_eq!(Auto::default().solve(&FlowShop::example(), Budget::iterations(1)).unwrap().method, "exact");
}

#[test]
fn an_unfinished_proof_is_not_optimal() {
    let shop = Generator::new(7).generate(1).unwrap();
    for (budget, reason) in
        [(Budget::iterations(10), StopReason::IterationLimit), (Budget::seconds(0.0), StopReason::TimeLimit)]
    {
        let front = Exact::default().solve(&shop, budget).unwrap();
        assert_eq!((front.status, front.stop_reason), (Status::Feasible, reason));
    }
}

#[test]
#[ignore = "needs the public data"]
fn matches_every_point_of_the_reference_fronts() {
    let folder = public_data("flow-shop");
    let mut reader = csv::Reader::from_path(folder.join("exact_fronts.csv")).unwrap();
    let rows: Vec<(String, f64, f64)> = reader.deserialize().map(Result::unwrap).collect();
    let fronts: Vec<_> = rows.chunk_by(|a, b| a.0 == b.0).collect();
    assert_eq!(fronts.len(), 12);
    for expected in fronts {
        let shop = FlowShop::read(folder.join(format!("{}.txt", expected[0].0))).unwrap();
        let front = Exact::default().solve(&shop, unlimited()).unwrap();
        assert_eq!(front.points.len(), expected.len(), "{}", expected[0].0);
        for (point, (_, makespan, energy)) in front.points.iter().zip(expected) {
            assert_abs_diff_eq!(point.makespan, makespan, epsilon = 1e-6);
            assert_abs_diff_eq!(point.energy, energy, epsilon = 1e-6);
        }
    }
}
