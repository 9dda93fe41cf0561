mod brute_force;
mod evaluator;
pub mod formats;
mod milp;
mod public_data;
mod rules;
mod search;

use wattshop::Error;
use wattshop::job_shop::Formulation;
use wattshop::prelude::*;

const FORMULATIONS: [Formulation; 3] = [Formulation::Event, Formulation::Sequence, Formulation::Position];

fn status_of(error: Error) -> Status {
    match error {
        Error::NoPlan(no_plan) => no_plan.status,
        other => panic!("{other}"),
    }
}

#[test]
fn the_paper_keeps_its_snapshot_and_its_verdicts() {
    use wattshop::papers::Verdict;

    use crate::support::{claim, reproduce_and_compare_with_snapshot};

    let paper = reproduce_and_compare_with_snapshot("job-shop");
    approx::assert_abs_diff_eq!(
        claim(&paper, "own.saving").computed.as_f64().unwrap(),
        14.59,
        epsilon = 0.005
    );
    assert!(claim(&paper, "own.m1-best").computed.as_str().unwrap().contains("M2 beats it on Ex9"));
    assert!(claim(&paper, "own.gaps").computed.as_str().unwrap().contains("Ex6 MZSR"));
    assert_eq!(claim(&paper, "table1.ex1-m2.objective").verdict, Verdict::Untestable);
    assert_eq!(claim(&paper, "ours.equal-optima").verdict, Verdict::Supported);
}
