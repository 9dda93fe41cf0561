//! Truth for tiny orders, from code that shares nothing with the methods.

use approx::assert_relative_eq;
use highs::{HighsModelStatus, RowProblem, Sense};
use rand::RngExt;
use rand::seq::IndexedRandom;
use wattshop::Status;
use wattshop::batch_maintenance::{Batch, BatchOrder, Generator, Joint, Plan, evaluate};

use super::rounds;
use crate::support::rng;

/// An order with short setups and stops, so that a few parts are worth several batches and runs.
fn tiny_order(quantity: u32, seed: u64) -> BatchOrder {
    let rng = &mut rng(seed);
    let mut order = Generator::default().quantity(quantity).runs(2.5).integer_sizes().generate(seed).unwrap();
    for machine in &mut order.machines {
        machine.setup_time = *[0.0, 2.0, 9.0, 30.0].choose(rng).unwrap();
        machine.maintenance_time = *[0.0, 8.0, 40.0].choose(rng).unwrap();
        machine.finished_holding_cost *= [0.0, 10.0, 10.0, 40.0].choose(rng).unwrap();
        machine.in_process_holding_cost *= [0.0, 10.0, 40.0].choose(rng).unwrap();
        machine.setup_cost /= 8.0;
        machine.maintenance_cost /= 2.0;
    }
    order.due_date = order.earliest_due_date().unwrap() * [1.0, 1.05, 1.2, 3.0].choose(rng).unwrap();
    order
}

/// Every split into whole batches with every choice of maintenance, each started as early as possible.
fn every_plan(order: &BatchOrder, so_far: &mut Vec<Batch>, visit: &mut dyn FnMut(&[Batch])) {
    let left = order.quantity - so_far.iter().map(|batch| batch.size).sum::<f64>();
    if left == 0.0 {
        return visit(so_far);
    }
    for size in (1..=left as u32).map(f64::from) {
        for stops in 0..if so_far.is_empty() { 1 } else { 4 } {
            let mut batch = Batch::new(size, [0.0; 2], [stops & 1 != 0, stops & 2 != 0]);
            let ready = |m: usize| {
                so_far.last().map_or(0.0, |last| last.starts[m] + order.machines[m].unit_time * last.size)
                    + pause(order, &batch, m)
            };
            batch.starts = [ready(0), ready(1).max(ready(0) + order.machines[0].unit_time * size)];
            so_far.push(batch);
            every_plan(order, so_far, visit);
            so_far.pop();
        }
    }
}

fn pause(order: &BatchOrder, batch: &Batch, m: usize) -> f64 {
    order.machines[m].setup_time + f64::from(batch.maintenance_before[m]) * order.machines[m].maintenance_time
}

/// The cost at the starts that a linear program chooses.
fn cost_by_linear_program(order: &BatchOrder, batches: &[Batch]) -> f64 {
    let [between, after] = order.machines.each_ref().map(|machine| machine.finished_holding_cost);
    let time = |m: usize, batch: &Batch| order.machines[m].unit_time * batch.size;
    let mut problem = RowProblem::default();
    let starts: Vec<_> = (batches.iter())
        .map(|batch| {
            [0, 1].map(|m| {
                let cost = [-between, between - after][m] * batch.size;
                problem.add_column(cost, order.machines[m].setup_time..=order.due_date - time(m, batch))
            })
        })
        .collect();
    for (i, batch) in batches.iter().enumerate() {
        problem.add_row(time(0, batch).., [(starts[i][1], 1.0), (starts[i][0], -1.0)]);
        for m in (0..2).filter(|_| i > 0) {
            let gap = time(m, &batches[i - 1]) + pause(order, batch, m);
            problem.add_row(gap.., [(starts[i][m], 1.0), (starts[i - 1][m], -1.0)]);
        }
    }
    let mut model = problem.optimise(Sense::Minimise);
    model.set_option("threads", 1);
    let solved = model.solve();
    assert_eq!(solved.status(), HighsModelStatus::Optimal);
    let solution = solved.get_solution();
    let timed = (batches.iter().zip(solution.columns().chunks(2)))
        .map(|(batch, starts)| Batch::new(batch.size, [starts[0], starts[1]], batch.maintenance_before));
    evaluate(order, &Plan::new(timed)).unwrap().breakdown.total()
}

fn cost_as_timed(order: &BatchOrder, batches: &[Batch]) -> Option<f64> {
    let sizes: Vec<f64> = batches.iter().map(|batch| batch.size).collect();
    let stops = [0, 1]
        .map(|m| (1..=sizes.len()).filter(|i| batches[i - 1].maintenance_before[m]).collect::<Vec<_>>());
    let plan = Plan::timed(order, &sizes, [&stops[0], &stops[1]]).ok()?;
    Some(evaluate(order, &plan).unwrap().breakdown.total())
}

#[test]
fn the_timing_is_as_cheap_as_a_linear_programs() {
    for seed in 0..300 {
        let (mut order, rng) = (tiny_order(8, seed), &mut rng(seed + 1000));
        let mut batches: Vec<Batch> = (0..rng.random_range(1..12))
            .map(|i| {
                Batch::new(
                    rng.random_range(1..9).into(),
                    [0.0; 2],
                    [0, 1].map(|_| i > 0 && rng.random_bool(0.3)),
                )
            })
            .collect();
        let mut ends = [0.0_f64; 2];
        for batch in &mut batches {
            ends[0] += pause(&order, batch, 0) + order.machines[0].unit_time * batch.size;
            ends[1] =
                (ends[1] + pause(&order, batch, 1)).max(ends[0]) + order.machines[1].unit_time * batch.size;
        }
        order.quantity = batches.iter().map(|batch| batch.size).sum();
        order.due_date = ends[1] + [0.0, 10.0, 60.0, 5000.0].choose(rng).unwrap();
        order.machines.iter_mut().for_each(|machine| machine.weibull_scale = 1e6);
        let expected = cost_by_linear_program(&order, &batches);
        assert_relative_eq!(cost_as_timed(&order, &batches).unwrap(), expected, max_relative = 1e-9);
    }
}

#[test]
fn joint_proves_the_optimum_that_brute_force_finds() {
    for seed in 0..40 {
        let order = tiny_order(1 + seed as u32 % 6, seed);
        let (mut least, mut earliest) = (f64::INFINITY, f64::INFINITY);
        every_plan(&order, &mut Vec::new(), &mut |batches| {
            let last = batches[batches.len() - 1];
            earliest = earliest.min(last.starts[1] + order.machines[1].unit_time * last.size);
            if evaluate(&order, &Plan::new(batches.to_vec())).is_ok() {
                least = least.min(cost_as_timed(&order, batches).unwrap());
            }
        });
        assert_eq!(order.earliest_due_date().unwrap(), earliest, "seed {seed}");
        let outcome = Joint::default().solve(&order, rounds(1)).unwrap();
        assert_relative_eq!(outcome.objective, least, max_relative = 1e-9);
        assert_eq!(outcome.status, Status::Optimal, "seed {seed}");

        // A bound above the plan that comes with it is withheld, so these can fail.
        for integer_sizes in [true, false] {
            let mut order = order.clone();
            order.integer_sizes = integer_sizes;
            if integer_sizes || seed % 5 == 0 {
                let bound = Joint::default().solve(&order, rounds(0)).unwrap().lower_bound.unwrap();
                assert!(bound <= least * (1.0 + 1e-9), "seed {seed}: {bound} above {least}");
            }
        }
    }
}
