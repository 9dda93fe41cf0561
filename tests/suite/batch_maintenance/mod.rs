mod brute_force;
mod command_line;
mod evaluator;
mod methods;

use wattshop::Budget;
use wattshop::batch_maintenance::BatchOrder;
use wattshop::papers::{Paper, Verdict};

use crate::support::{claim, reproduce_and_compare_with_snapshot};

fn papers_order() -> BatchOrder {
    Paper::named("batch-maintenance").unwrap().instance("example").unwrap()
}

fn rounds(rounds: u64) -> Budget {
    Budget::iterations(rounds).threads(2)
}

#[test]
fn the_paper_matches_its_snapshot_and_values_computed_independently() {
    let paper = reproduce_and_compare_with_snapshot("batch-maintenance");
    let computed = |id| claim(&paper, id).computed.as_f64().unwrap();
    assert!((computed("single-batch.total") - 605_635.0).abs() < 1e-6);
    assert!(computed("table1.best-total") <= 260_792.0);
    assert!(computed("table1.stated-rates") <= 258_174.9);
    assert!((305_666.0..=328_149.85).contains(&computed("table1.three-batches")));
    assert!((computed("table2.total") - 289_180.0).abs() < 1e-6);
    assert_eq!(claim(&paper, "table1.best-total").verdict, Verdict::Improved);
    assert!(claim(&paper, "table1.three-batches").reason.contains("305666"));
}
