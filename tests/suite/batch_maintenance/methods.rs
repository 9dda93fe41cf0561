use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use approx::assert_relative_eq;
use wattshop::batch_maintenance::{BatchOrder, Constant, Generator, Joint, Sitm};
use wattshop::{Budget, Error, Instance, Status, StopReason};

use super::{papers_order, rounds};

#[test]
fn joint_never_loses_to_the_other_methods() {
    for seed in 0..8 {
        let mut order = Generator::default().quantity(80).runs(2.0).due_factor(4.0).generate(seed).unwrap();
        order.integer_sizes = seed >= 4;
        let [first, second] = &mut order.machines;
        if (first.unit_time > second.unit_time) == (seed & 1 == 0) {
            std::mem::swap(first, second);
        }
        if (first.finished_holding_cost > second.finished_holding_cost) == (seed & 2 == 0) {
            std::mem::swap(&mut first.finished_holding_cost, &mut second.finished_holding_cost);
        }
        let joint = Joint::default().solve(&order, rounds(2)).unwrap();
        let sitm = Sitm::default().solve(&order, rounds(60)).unwrap();
        let constant = Constant::default().solve(&order, rounds(1000)).unwrap();
        assert!(joint.objective <= sitm.objective.min(constant.objective) * (1.0 + 1e-9), "seed {seed}");
        assert!(joint.gap().unwrap() < 0.05, "seed {seed}: {:?}", joint.gap());
    }
}

#[test]
fn a_tenfold_order_with_many_runs_ends_near_its_bound() {
    let mut order = papers_order();
    (order.quantity, order.due_date) = (2_000.0, 150_000.0);
    let outcome = Joint::default().solve(&order, rounds(2)).unwrap();
    assert!(outcome.plan.runs(1).count() >= 8);
    assert!(outcome.gap().unwrap() < 0.005, "{:?}", outcome.gap());
}

#[test]
fn the_earliest_due_date_can_be_met_and_none_before_it() {
    for seed in 0..6 {
        let mut order = Generator::default().quantity(70).generate(seed).unwrap();
        order.integer_sizes = seed % 2 == 0;
        order.due_date = order.earliest_due_date().unwrap();
        Joint::default().solve(&order, rounds(0)).unwrap();
        order.due_date -= 0.01;
        let Err(Error::NoPlan(refusal)) = Joint::default().solve(&order, rounds(0)) else {
            panic!("seed {seed}")
        };
        assert_eq!(refusal.status, Status::Infeasible);
    }
}

#[test]
fn without_setups_the_earliest_date_is_only_the_earliest_found() {
    let mut order = papers_order();
    for machine in &mut order.machines {
        (machine.setup_time, machine.unit_time) = (0.0, 10.0);
    }
    // With n equal batches the span is 2000 + 2000 / n.
    order.due_date = 2_000.5;
    let Err(Error::NoPlan(refusal)) = Joint::default().solve(&order, rounds(0)) else { panic!("it was met") };
    assert_eq!(refusal.status, Status::Unknown);
    assert!(refusal.reason.contains("2001"), "{}", refusal.reason);
}

#[test]
fn the_same_seed_gives_the_same_plan() {
    let solve = || Joint::default().solve(&BatchOrder::example(), rounds(2).seed(5)).unwrap().plan;
    assert_eq!(solve(), solve());
}

#[test]
fn every_method_has_a_plan_when_interrupted_at_once() {
    let (order, stop) =
        (papers_order(), || Budget::default().interrupted_by(Arc::new(AtomicBool::new(true))));
    let outcomes = [
        Joint::default().solve(&order, stop()),
        Sitm::default().solve(&order, stop()),
        Constant::default().solve(&order, stop()),
    ];
    for outcome in outcomes {
        assert_eq!(outcome.unwrap().stop_reason, StopReason::Interrupted);
    }
}

#[test]
fn ten_equal_batches_get_their_best_maintenance() {
    let (order, ten) = (papers_order(), Constant::default().batches(10));
    assert_relative_eq!(ten.solve(&order, rounds(1)).unwrap().objective, 285_772.0, max_relative = 1e-12);
    let reactive = ten.without_maintenance().solve(&order, rounds(1)).unwrap().plan;
    assert_eq!([0, 1].map(|m| reactive.runs(m).count()), [1, 1]);
}

#[test]
fn equal_whole_batches_differ_by_at_most_one_part() {
    let outcome = Constant::default().batches(7).solve(&BatchOrder::example(), rounds(1)).unwrap();
    assert_eq!(outcome.plan.sizes(), [69.0, 69.0, 69.0, 69.0, 68.0, 68.0, 68.0]);
}

#[test]
fn sitm_keeps_to_the_papers_limits_and_returns_its_cheapest_step() {
    let (outcome, trace) = Sitm::default().solve_traced(&papers_order(), rounds(10_000)).unwrap();
    assert_eq!((trace.max_batches, trace.max_runs), (792, [3, 5]));
    assert_relative_eq!(trace.steps[0].relaxed_cost, 599_098.0, max_relative = 1e-12);
    assert_eq!(trace.table().unwrap().frame().height(), 15);
    let cheapest = trace.steps.iter().map(|step| step.total_cost).fold(f64::INFINITY, f64::min);
    assert_relative_eq!(outcome.objective, cheapest, max_relative = 1e-9);
}
