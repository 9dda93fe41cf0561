use approx::assert_relative_eq;
use wattshop::flow_shop::{Exact, FlowShop, Front, Objective, Pick, Plan, evaluate};
use wattshop::{Budget, Error, Instance, Status};

use super::{odd_shop, paper_shop};

fn front_of(shop: &FlowShop, objectives: &[Objective]) -> Front {
    Exact::default().objectives(objectives).solve(shop, Budget::iterations(u64::MAX)).unwrap()
}

#[test]
fn two_jobs_cost_what_they_do_by_hand() {
    let plan = Plan::new([("A", ["normal"; 2]), ("B", ["normal"; 2])]);
    let schedule = evaluate(&paper_shop("two-jobs"), &plan).unwrap();
    let ends: Vec<[f64; 2]> =
        schedule.operations.iter().map(|pair| pair.map(|operation| operation.end)).collect();
    assert_eq!(ends, [[9.0, 18.0], [15.0, 22.0]]);
    assert_relative_eq!(
        Objective::ALL.map(|of| schedule.value(of))[..],
        [22.0, 20.6, 18.0, 26.0],
        epsilon = 1e-12
    );
}

#[test]
fn every_broken_rule_is_reported() {
    let mut plan = Plan::new([("A", ["normal", "warp"]), ("A", ["normal"; 2]), ("Z", ["normal"; 2])]);
    plan.speeds.pop();
    let Err(Error::InvalidPlan(violations)) = evaluate(&paper_shop("two-jobs"), &plan) else { panic!() };
    for (violation, phrase) in
        violations.iter().zip(["twice", "no job `Z`", "`B` is not", "2 pairs", "no speed `warp`"])
    {
        assert!(violation.contains(phrase), "{violation}");
    }
    assert_eq!(violations.len(), 5);
}

#[test]
fn the_area_under_the_power_curve_is_the_energy() {
    for seed in 0..10 {
        let shop = odd_shop(4, 3, seed);
        for point in front_of(&shop, &Objective::ALL[..2]).points.iter().step_by(7) {
            assert_relative_eq!(
                point.power_profile(&shop).unwrap().energy(),
                point.energy,
                max_relative = 1e-9
            );
        }
    }
}

#[test]
fn picks_respect_their_limits_exactly() {
    let shop = FlowShop::example();
    let front = front_of(&shop, &Objective::ALL[..2]);
    let (before, point, after) = (&front.points[9], &front.points[10], &front.points[11]);
    let picked = |pick| front.pick(&shop, pick).unwrap().plan;
    assert_eq!(&picked(Pick::Deadline(point.makespan)), point);
    assert_eq!(&picked(Pick::Deadline(point.makespan - 1e-4)), before);
    assert_eq!(&picked(Pick::EnergyBudget(point.energy)), point);
    assert_eq!(&picked(Pick::EnergyBudget(point.energy - 1e-4)), after);
    let impossible = front.pick(&shop, Pick::Deadline(1.0));
    assert!(matches!(impossible, Err(Error::NoPlan(no_plan)) if no_plan.status == Status::Infeasible));
}

#[test]
fn the_knee_is_farthest_below_the_line_between_the_ends() {
    let shop = FlowShop::example();
    let front = front_of(&shop, &Objective::ALL[..2]);
    let (fast, frugal) = (&front.points[0], front.points.last().unwrap());
    let slope = (frugal.energy - fast.energy) / (frugal.makespan - fast.makespan);
    let depth = |makespan: f64, energy: f64| fast.energy + slope * (makespan - fast.makespan) - energy;
    let knee = front.pick(&shop, Pick::Knee).unwrap().plan;
    assert!(
        front
            .points
            .iter()
            .all(|point| depth(point.makespan, point.energy) <= depth(knee.makespan, knee.energy) + 1e-6)
    );
}

#[test]
fn the_hypervolume_equals_inclusion_and_exclusion() {
    let shop = paper_shop("three-jobs");
    for count in 1..=4 {
        let mut front = front_of(&shop, &Objective::ALL[4 - count..]);
        front.points = front.points.iter().step_by(front.points.len().div_ceil(10)).cloned().collect();
        let reference: Vec<f64> = front.reference_point.iter().map(|value| 0.97 * value.1).collect();
        let volume = |subset: u32| {
            let chosen = || front.points.iter().enumerate().filter(|(i, _)| subset >> i & 1 == 1);
            let sides = front.objectives.iter().zip(&reference).map(|(&of, limit)| {
                chosen().map(|(_, point)| limit - point.value(of)).fold(f64::INFINITY, f64::min).max(0.0)
            });
            sides.product::<f64>() * if subset.count_ones() % 2 == 1 { 1.0 } else { -1.0 }
        };
        let expected: f64 = (1..1 << front.points.len()).map(volume).sum();
        assert!(expected > 0.0);
        assert_relative_eq!(
            front.with_reference(&reference).unwrap().hypervolume,
            expected,
            max_relative = 1e-9
        );
    }
}
