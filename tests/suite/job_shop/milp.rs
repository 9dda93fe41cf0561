use approx::{assert_abs_diff_eq, assert_relative_eq};
use wattshop::job_shop::{Formulation, Generator, Milp, Objective, Rule};
use wattshop::prelude::*;

use super::brute_force::Tiny;
use super::{FORMULATIONS, status_of};
use crate::support::Sandbox;

fn ample() -> Budget {
    Budget::iterations(1_000_000)
}

#[test]
fn every_model_proves_the_optimum_of_brute_force() {
    let mut switched = 0;
    for seed in 0..60 {
        let tiny = Tiny::new(seed);
        let objective = if seed % 5 == 0 { Objective::Makespan } else { Objective::Energy };
        let optimum = tiny.optimum(objective);
        for formulation in FORMULATIONS {
            let mut milp = Milp::new(formulation);
            (milp.objective, milp.delta_n) = (Some(objective), usize::from(seed % 4 == 1));
            let run = milp.run(&tiny.shop, ample()).map(|run| (run.relaxation, run.outcome));
            match (run, optimum) {
                (Ok((relaxation, Ok(outcome))), Some(optimum)) => {
                    assert_eq!(outcome.status, Status::Optimal, "seed {seed}, {formulation:?}: {outcome:?}");
                    assert!(
                        (outcome.objective - optimum).abs() < 1e-6,
                        "seed {seed}, {formulation:?}: {} against {optimum}",
                        outcome.objective
                    );
                    assert!(relaxation.unwrap() <= optimum + 1e-6);
                    switched += outcome
                        .plan
                        .schedule
                        .iter()
                        .filter(|slot| slot.gap_before == Some(Pause::Off))
                        .count();
                }
                (Err(error), None) => assert_eq!(status_of(error), Status::Infeasible),
                (Ok((_, Err(no_plan))), None) => assert_eq!(no_plan.status, Status::Infeasible),
                (run, _) => panic!("seed {seed}, {formulation:?}: {run:?} against {optimum:?}"),
            }
        }
    }
    assert!(switched > 30, "the shops hardly test switching");
}

#[test]
fn a_short_horizon_is_infeasible_and_a_spent_budget_unknown() {
    let mut shop = Generator::new(3, 3, 3).generate(4).unwrap();
    for formulation in FORMULATIONS {
        assert_eq!(
            status_of(Milp::new(formulation).solve(&shop, Budget::seconds(0.0)).unwrap_err()),
            Status::Unknown
        );
    }
    let mut fastest = Milp::new(Formulation::Sequence);
    fastest.objective = Some(Objective::Makespan);
    shop.horizon = Some(fastest.solve(&shop, ample()).unwrap().objective - 0.5);
    for formulation in FORMULATIONS {
        assert_eq!(status_of(Milp::new(formulation).solve(&shop, ample()).unwrap_err()), Status::Infeasible);
    }
}

#[test]
fn a_model_too_large_is_refused_with_a_pointer() {
    let shop = Generator::new(200, 10, 10).generate(1).unwrap();
    for formulation in FORMULATIONS {
        let message = Milp::new(formulation).solve(&shop, ample()).unwrap_err().to_string();
        assert!(message.contains("too large") && message.contains("`search`"), "{message}");
    }
}

#[test]
fn a_warm_start_is_never_lost() {
    let shop = Generator::new(5, 4, 4).generate(2).unwrap();
    let start = Rule::classic("spt").unwrap().apply(&shop, Objective::Energy).unwrap();
    for formulation in FORMULATIONS {
        let mut milp = Milp::new(formulation);
        (milp.warm_start, milp.simplex_iterations) = (Some(start.plan.clone()), Some(3000));
        assert_eq!(milp.solve(&shop, Budget::seconds(0.0)).unwrap().objective, start.objective);
        // HiGHS retimes the start when it completes it, which shows that it took it.
        assert!(
            milp.solve(&shop, Budget::iterations(1)).unwrap().objective < start.objective,
            "{formulation:?}"
        );
    }
}

#[test]
fn too_few_event_points_or_task_limits_prove_nothing() {
    let shop = JobShop::example();
    let optimum = Milp::new(Formulation::Event).solve(&shop, ample()).unwrap().objective;
    let mut few = Milp::new(Formulation::Event);
    few.event_points = Some(2);
    assert_eq!(status_of(few.solve(&shop, ample()).unwrap_err()), Status::Unknown);
    for formulation in FORMULATIONS {
        let mut limited = Milp::new(formulation);
        limited.task_limits = vec![0..=9, 3..=3, 0..=9, 0..=9];
        let outcome = limited.solve(&shop, ample()).unwrap();
        assert_eq!(outcome.plan.schedule.iter().filter(|slot| slot.machine == "old press").count(), 3);
        assert!(
            outcome.objective > optimum
                && outcome.status == Status::Feasible
                && outcome.lower_bound.unwrap() <= optimum
        );
    }
}

#[test]
fn a_written_model_gives_another_solver_the_same_optimum() {
    let (shop, folder) = (JobShop::example(), Sandbox::new());
    for (formulation, file) in FORMULATIONS.into_iter().zip(["m.lp", "m.mps", "m.LP"]) {
        let milp = Milp::new(formulation);
        milp.write_model(&shop, folder.path(file)).unwrap();
        let copy = folder.write(&file.to_lowercase(), folder.read(file)).path(&file.to_lowercase());
        let mut model = highs::Model::new(highs::ColProblem::new());
        model.set_option("threads", 1);
        let name = std::ffi::CString::new(copy.to_str().unwrap()).unwrap();
        // SAFETY: the model is live and the name ends in NUL.
        assert_eq!(unsafe { highs_sys::Highs_readModel(model.as_mut_ptr(), name.as_ptr()) }, 0);
        assert_eq!(model.num_rows(), milp.size(&shop).unwrap().constraints);
        assert_relative_eq!(
            model.solve().objective_value(),
            milp.solve(&shop, ample()).unwrap().objective,
            max_relative = 1e-4
        );
    }
}

#[test]
fn the_command_line_reports_the_columns_of_table_1() {
    let folder = Sandbox::new();
    let result = folder
        .write("a.toml", JobShop::example().to_toml().unwrap())
        .run("solve a.toml --method event-milp --json")
        .succeeds()
        .json();
    for key in [
        "relaxation",
        "objective",
        "gap",
        "discrete_variables",
        "continuous_variables",
        "constraints",
        "seconds",
        "event_points",
    ] {
        assert!(result[key].is_number(), "{key}");
    }
    assert_abs_diff_eq!(result["gap"].as_f64().unwrap(), 0.0, epsilon = 1e-7);
    folder.run("solve a.toml --method sequence-milp --delta-n 1").fails(2, &["cannot honour --delta-n"]);
    for method in ["event-milp", "sequence-milp", "position-milp", "gep", "hybrid"] {
        folder
            .run(&format!("solve a.toml --method {method} --power-limit 70"))
            .fails(2, &[method, "power_limit"]);
    }
}
