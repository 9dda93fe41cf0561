use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use approx::assert_relative_eq;
use wattshop::flow_shop::{Exact, Generator, Objective, Pick, Search};
use wattshop::{Budget, Status, StopReason};

use super::{every_plan, objective_sets, odd_shop};

fn iterations(count: u64) -> Budget {
    Budget::iterations(count).threads(2)
}

#[test]
fn reaches_nearly_all_of_the_exact_hypervolume() {
    for seed in 0..6 {
        let shop =
            if seed % 2 == 0 { odd_shop(7, 3, seed) } else { Generator::new(8).generate(seed).unwrap() };
        let exact = Exact::default().solve(&shop, iterations(u64::MAX)).unwrap();
        // The tightest usual reference, just beyond the front's two ends.
        let reference = [1.001 * exact.points.last().unwrap().makespan, 1.001 * exact.points[0].energy];
        let found = Search::default().solve(&shop, iterations(20_000)).unwrap();
        let [found, exact] =
            [found, exact].map(|front| front.with_reference(&reference).unwrap().hypervolume);
        assert!((0.995..=1.0 + 1e-9).contains(&(found / exact)), "seed {seed}: {}", found / exact);
    }
}

#[test]
fn no_plan_is_below_the_lower_bounds() {
    for seed in 0..60 {
        let shop = odd_shop(1 + seed as usize % 4, 1 + seed as usize % 3, seed);
        let plans = every_plan(&shop);
        let front = Search::default().objectives(&Objective::ALL).solve(&shop, iterations(0)).unwrap();
        for (objective, bound) in front.lower_bounds {
            assert!(
                plans.iter().all(|plan| plan[objective as usize] >= bound - 1e-7),
                "seed {seed}, {objective}"
            );
        }
    }
}

/// A gap would be a stretch of the front that the choice of speeds cannot reach.
#[test]
fn a_large_front_has_no_gaps() {
    for (jobs, speeds) in [(400, 3), (80, 20)] {
        let shop = Generator::new(jobs).speeds(speeds).generate(1).unwrap();
        let points = Search::default().solve(&shop, iterations(100)).unwrap().points;
        let range = points[0].energy - points.last().unwrap().energy;
        // At its fast end a front can really be steep.
        assert!(
            points[3..].windows(2).all(|pair| pair[0].energy - pair[1].energy < 0.04 * range),
            "{jobs} jobs"
        );
    }
}

#[test]
fn proves_johnsons_order_optimal_where_the_bound_is_tight() {
    let mut shop = Generator::new(60).speeds(1).max_setup(0).generate(4).unwrap();
    shop.jobs.iter_mut().for_each(|job| job.times[0] += 100.0);
    let front = Search::default().objectives(&[Objective::Makespan]).solve(&shop, iterations(1000)).unwrap();
    let last = shop.jobs.iter().map(|job| job.times[1]).fold(f64::INFINITY, f64::min);
    assert_eq!(front.status, Status::Optimal);
    assert_relative_eq!(
        front.points[0].makespan,
        shop.jobs.iter().map(|job| job.times[0]).sum::<f64>() + last
    );
}

#[test]
fn comes_close_to_its_bounds_on_a_large_shop() {
    let front =
        Search::default().solve(&Generator::new(150).generate(1).unwrap(), iterations(30_000)).unwrap();
    for &(objective, bound) in &front.lower_bounds {
        assert!((1.0..1.04).contains(&(front.best(objective) / bound)), "{objective}");
    }
}

#[test]
fn gives_non_dominated_plans_for_odd_shops_and_every_set_of_objectives() {
    for (seed, objectives) in (0..).zip(objective_sets()) {
        let shop = odd_shop(25, [1, 2, 12][seed as usize % 3], seed);
        let front =
            Search::default().objectives(&objectives).max_points(40).solve(&shop, iterations(200)).unwrap();
        assert!((1..=40).contains(&front.points.len()));
        for (i, point) in front.points.iter().enumerate() {
            let covers = |other: &&wattshop::flow_shop::Point| {
                objectives.iter().all(|&of| other.value(of) <= point.value(of))
            };
            assert_eq!(front.points.iter().filter(covers).count(), 1, "{objectives:?}, plan {i}");
        }
    }
}

#[test]
fn the_same_budget_gives_the_same_front() {
    let shop = Generator::new(30).generate(2).unwrap();
    let solve =
        |seed| Search::default().solve(&shop, Budget::iterations(3000).threads(3).seed(seed)).unwrap().points;
    assert_eq!(solve(5), solve(5));
    assert_ne!(solve(5), solve(6));
}

#[test]
fn a_focused_search_finds_the_exact_pick() {
    let shop = Generator::new(8).generate(9).unwrap();
    let exact = Exact::default().solve(&shop, iterations(u64::MAX)).unwrap();
    let middle = &exact.points[exact.points.len() / 2];
    for pick in [Pick::Deadline(middle.makespan), Pick::EnergyBudget(middle.energy)] {
        let front = Search::default().focus(pick).max_points(5).solve(&shop, iterations(10_000)).unwrap();
        assert_relative_eq!(front.pick(&shop, pick).unwrap().plan.energy, middle.energy, max_relative = 1e-9);
    }
}

#[test]
fn a_picks_bound_takes_its_limit_into_account() {
    let shop = Generator::new(100).generate(1).unwrap();
    let front = Search::default().solve(&shop, iterations(10_000)).unwrap();
    let middle = &front.points[front.points.len() / 2];
    for pick in [Pick::Deadline(middle.makespan), Pick::EnergyBudget(middle.energy), Pick::Knee] {
        let gap = front.pick(&shop, pick).unwrap().gap().unwrap();
        assert!(0.0 < gap && gap < 0.03, "{pick:?}: {gap}");
    }
    for seed in 0..20 {
        let shop = odd_shop(5, 3, seed);
        let rough = Search::default().max_points(3).solve(&shop, iterations(0)).unwrap();
        for point in Exact::default().solve(&shop, iterations(u64::MAX)).unwrap().points.iter().step_by(9) {
            if let Ok(outcome) = rough.pick(&shop, Pick::Deadline(point.makespan)) {
                assert!(outcome.lower_bound.unwrap() <= point.energy * (1.0 + 1e-7), "seed {seed}");
            }
        }
    }
}

#[test]
fn a_shop_with_nothing_to_do_or_to_save_has_one_plan() {
    let mut shop = Generator::new(20).max_setup(0).generate(1).unwrap();
    shop.machines.iter_mut().for_each(|machine| machine.power = 0.0);
    assert_eq!(Search::default().solve(&shop, iterations(100)).unwrap().points.len(), 1);
    shop.jobs.iter_mut().for_each(|job| job.times = [0.0; 2]);
    let front = Search::default().solve(&shop, iterations(100)).unwrap();
    assert_eq!((front.status, front.points[0].makespan, front.points.len()), (Status::Optimal, 0.0, 1));
}

#[test]
fn an_interrupt_still_gives_plans() {
    let budget = Budget::seconds(600.0).interrupted_by(Arc::new(AtomicBool::new(true)));
    let front = Search::default().solve(&Generator::new(50).generate(1).unwrap(), budget).unwrap();
    assert_eq!(front.stop_reason, StopReason::Interrupted);
    assert_eq!(front.points[0].sequence.len(), 50);
}
