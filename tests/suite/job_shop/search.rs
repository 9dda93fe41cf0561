use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use wattshop::energy::Tariff;
use wattshop::job_shop::{Formulation, Generator, Hybrid, Milp, Objective, Search};
use wattshop::prelude::*;
use wattshop::{Outcome, StopReason};

use super::brute_force::Tiny;
use super::status_of;

#[track_caller]
fn assert_matches_brute_force(
    tiny: &Tiny,
    objective: Objective,
    seed: u64,
) -> Option<Outcome<job_shop::Plan>> {
    match (
        Search::minimizing(objective).solve(&tiny.shop, Budget::iterations(40_000).threads(2)),
        tiny.optimum(objective),
    ) {
        (Ok(outcome), Some(optimum)) => {
            assert!(
                (outcome.objective - optimum).abs() < 1e-6,
                "seed {seed}: {} against {optimum}",
                outcome.objective
            );
            assert!(outcome.lower_bound.unwrap() <= optimum + 1e-6, "seed {seed}");
            Some(outcome)
        }
        (Err(error), None) => {
            assert_eq!(error.exit_code(), 1, "seed {seed}: {error}");
            None
        }
        (outcome, optimum) => panic!("seed {seed}: {outcome:?} against {optimum:?}"),
    }
}

#[test]
fn energy_and_makespan_match_brute_force() {
    for seed in 100..140 {
        assert_matches_brute_force(
            &Tiny::new(seed),
            [Objective::Energy, Objective::Makespan][seed as usize % 4 / 3],
            seed,
        );
    }
}

#[test]
fn cost_with_a_demand_charge_matches_brute_force() {
    for seed in 0..24 {
        let mut tiny = Tiny::for_tariffs(seed);
        tiny.shop.tariff.as_mut().unwrap().demand_charge = [0.0, 0.05, 0.5][seed as usize % 3];
        assert_matches_brute_force(&tiny, Objective::Cost, seed);
    }
}

#[test]
fn a_power_limit_matches_brute_force_under_each_objective() {
    let mut binding = 0;
    for seed in 200..230 {
        let (mut tiny, objective) = (
            Tiny::for_tariffs(seed),
            [Objective::Cost, Objective::Energy, Objective::Makespan][seed as usize % 3],
        );
        let free = tiny.optimum(objective);
        tiny.shop.power_limit = Some(tiny.shop.facility_power + 10.0);
        binding += usize::from(
            assert_matches_brute_force(&tiny, objective, seed)
                .is_some_and(|limited| limited.objective > free.unwrap() + 1e-6),
        );
    }
    assert!(binding >= 5, "the limit binds in {binding} shops only");
}

#[test]
fn beyond_the_reach_of_its_own_proof_it_finds_what_a_milp_proves() {
    for seed in 0..3 {
        let mut generator = Generator::new(4, 5, 6);
        (generator.idle_power, generator.flexibility) = (6.0, 2);
        let shop = generator.generate(seed).unwrap();
        let found = Search::default().solve(&shop, Budget::iterations(1_000_000).threads(2)).unwrap();
        let mut milp = Milp::new(Formulation::Sequence);
        milp.warm_start = Some(found.plan);
        let proved = milp.solve(&shop, Budget::iterations(1_000_000)).unwrap();
        assert_eq!((proved.status, proved.objective), (Status::Optimal, found.objective), "seed {seed}");
        assert!(found.lower_bound.unwrap() <= proved.objective);
    }
}

#[test]
fn it_repeats_beats_the_hybrid_and_keeps_a_warm_start() {
    let shop = Generator::new(12, 5, 6).generate(7).unwrap();
    let solve = |search: &Search, iterations| {
        search.solve(&shop, Budget::iterations(iterations).seed(5).threads(3)).unwrap()
    };
    let found = solve(&Search::default(), 30_000);
    assert_eq!(
        (&found.plan, found.stop_reason),
        (&solve(&Search::default(), 30_000).plan, StopReason::IterationLimit)
    );
    assert!(found.objective < Hybrid::default().solve(&shop, Budget::iterations(30)).unwrap().objective);
    let mut warm = Search::default();
    warm.warm_start = Some(found.plan);
    assert!(solve(&warm, 10).objective <= found.objective);
}

#[test]
fn every_objective_gives_valid_plans_on_awkward_shops() {
    for seed in 0..12 {
        let mut shop = Generator::new(6, 4, 1 + seed as usize % 4).generate(seed).unwrap();
        for (i, mode) in shop.jobs.iter_mut().flat_map(|job| &mut job.operations).flatten().enumerate() {
            mode.time *= [0.0, 0.1, 1.0 / 3.0, 0.0, 1.7][i % 5];
        }
        shop.machines[0].switch_time = 0.0;
        shop.power_limit = (seed % 3 == 0).then_some(30.0);
        let mut tariff = Tariff::new(37.5, (0..16).map(|i| f64::from(i % 5) / 10.0 - 0.05));
        tariff.demand_charge = (seed % 2) as f64;
        shop.tariff = Some(tariff);
        for objective in [Objective::Energy, Objective::Makespan, Objective::Cost] {
            let (outcome, savings) = Search::minimizing(objective)
                .solve_with_savings(&shop, Budget::iterations(8000).threads(2))
                .unwrap();
            assert!(outcome.lower_bound.unwrap() <= outcome.objective);
            assert_eq!(savings.is_some(), objective == Objective::Cost);
            assert!(savings.is_none_or(
                |savings| savings.chosen <= savings.fastest.unwrap().min(savings.least_energy.unwrap())
            ));
        }
    }
}

#[test]
fn it_meets_a_tight_horizon_and_names_an_impossible_one() {
    let mut shop = Generator::new(8, 4, 5).generate(3).unwrap();
    let budget = || Budget::iterations(60_000).threads(2);
    let frugal = Search::default().solve(&shop, budget()).unwrap();
    let fastest = Search::minimizing(Objective::Makespan)
        .solve(&shop, Budget::iterations(10_000).threads(2))
        .unwrap()
        .objective;
    assert!(fastest < frugal.plan.makespan());
    shop.horizon = Some(fastest);
    assert!(Search::default().solve(&shop, budget()).unwrap().plan.makespan() <= fastest);
    shop.horizon = Some(fastest / 2.0);
    assert_eq!(status_of(Search::default().solve(&shop, budget()).unwrap_err()), Status::Infeasible);
}

#[test]
fn an_interrupt_returns_the_best_plan_so_far() {
    let (shop, flag) = (Generator::new(20, 5, 6).generate(1).unwrap(), Arc::new(AtomicBool::new(false)));
    let raise = Arc::clone(&flag);
    let budget = Budget::iterations(u64::MAX)
        .interrupted_by(flag)
        .on_progress(move |_| raise.store(true, Ordering::Relaxed));
    assert_eq!(Search::default().solve(&shop, budget).unwrap().stop_reason, StopReason::Interrupted);
}

#[test]
fn without_facility_power_a_plan_ends_as_early_as_its_energy_allows() {
    use job_shop::{Job, Machine, Mode, Plan, Slot};

    let route = |steps: &[(&str, f64)]| {
        steps.iter().map(|&(machine, time)| vec![Mode::new(machine, time, 1.0)]).collect()
    };
    let mut oven = Machine::new("oven", 9.0);
    (oven.switch_energy, oven.switch_time) = (Some(1.0), 4.0);
    let shop = JobShop::new(
        vec![Machine::new("saw", 2.0), oven],
        vec![
            Job::new("A", route(&[("saw", 1.0)])),
            Job::new("B", route(&[("oven", 5.0), ("saw", 1.0), ("oven", 2.0)])),
        ],
    );
    let loose = Plan::new([
        Slot::new("A", 1, "saw", 50.0, 51.0),
        Slot::new("B", 1, "oven", 7.0, 12.0),
        Slot::new("B", 2, "saw", 51.0, 52.0),
        Slot::new("B", 3, "oven", 90.0, 92.0),
    ]);
    let outcome = job_shop::retime(&shop, &loose, Budget::iterations(100)).unwrap();
    // A waits, so that the saw never stands, and the oven rests no longer than it must.
    let starts: Vec<f64> = outcome.plan.schedule.iter().map(|slot| slot.start).collect();
    assert_eq!((starts, outcome.objective), (vec![4.0, 0.0, 5.0, 9.0], 9.0 + 1.0));
}

#[test]
fn under_a_flat_price_nothing_is_saved_against_the_least_energy_plan() {
    let mut shop = JobShop::example();
    shop.tariff = Some(Tariff::new(480.0, [0.3]));
    let least = Milp::new(Formulation::Sequence).solve(&shop, Budget::iterations(10_000)).unwrap().objective;
    let (outcome, savings) =
        Search::minimizing(Objective::Cost).solve_with_savings(&shop, Budget::iterations(2_000)).unwrap();
    approx::assert_relative_eq!(savings.unwrap().least_energy.unwrap(), 0.3 * least, max_relative = 1e-9);
    approx::assert_relative_eq!(outcome.objective, 0.3 * least, max_relative = 1e-9);
}
