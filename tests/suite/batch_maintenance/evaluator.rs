use approx::assert_relative_eq;
use wattshop::batch_maintenance::{Batch, BatchOrder, Plan, evaluate};
use wattshop::{Error, Instance};

use super::papers_order;

fn two_batches() -> Plan {
    Plan::new([
        Batch::new(100.0, [6_860.0, 10_990.0], [false, false]),
        Batch::new(100.0, [10_000.0, 13_000.0], [true, false]),
    ])
}

fn violations(order: &BatchOrder, change: impl FnOnce(&mut Vec<Batch>)) -> String {
    let mut plan = two_batches();
    change(&mut plan.batches);
    match evaluate(order, &plan) {
        Err(Error::InvalidPlan(violations)) => violations.join("\n"),
        other => panic!("{other:?}"),
    }
}

#[test]
fn two_batches_cost_what_they_do_by_hand() {
    let evaluation = evaluate(&papers_order(), &two_batches()).unwrap();
    let holding = 2.0 * (15.0 * 100.0 * 100.0 - 5.0 * 100.0) + 0.4 * 100.0 * (1_130.0 + 2_010.0);
    let expected = [holding, 16.0, 140.0, 160.0, 52.2 * 50.0];
    for ((_, cost), expected) in evaluation.breakdown.parts().zip(expected) {
        assert_relative_eq!(cost, expected, max_relative = 1e-12);
    }
    assert_eq!(Plan::timed(&papers_order(), &[100.0; 2], [&[2], &[]]).unwrap(), two_batches());
}

#[test]
fn a_run_of_exactly_the_weibull_scale_is_in_control() {
    let mut order = papers_order();
    order.machines[1].weibull_scale = 4_020.0;
    let wear = evaluate(&order, &two_batches()).unwrap().wear[1];
    assert_eq!((wear.repairs, wear.parts_out_of_control), (0.0, 0.0));
    order.machines[1].weibull_scale = 4_019.0;
    let wear = evaluate(&order, &two_batches()).unwrap().wear[1];
    assert_eq!((wear.repairs, wear.parts_out_of_control), (1.0, 0.05));
}

#[test]
fn a_setup_out_of_control_makes_no_parts() {
    let mut order = papers_order();
    order.machines[1].weibull_scale = 2_015.0;
    assert_eq!(evaluate(&order, &two_batches()).unwrap().wear[1].parts_out_of_control, 100.0);
}

#[test]
fn each_broken_rule_is_named() {
    type Change = fn(&mut Vec<Batch>);
    let cases: [(Change, &str); 10] = [
        (|batches| batches[0].size = 99.0, "hold 199 parts"),
        (|batches| batches[0].size = -1.0, "above 0"),
        (|batches| batches.clear(), "hold 0 parts"),
        (|batches| batches[0].starts[0] = 19.0, "its setup lasts until 20"),
        (|batches| batches[0].starts[0] = f64::NAN, "no finite start"),
        (|batches| batches[0].starts[0] += 1.0, "maintenance and setup last until 10001"),
        (|batches| batches[1].starts[0] += 1.0, "it arrives at 13001"),
        (|batches| batches[1].starts[1] += 1.0, "ends 1 after the due date"),
        (|batches| batches[0].maintenance_before[1] = true, "as good as new"),
        (|batches| (batches[0].size, batches[1].size) = (150.0, 50.0), "only the last run may outlast"),
    ];
    for (change, phrase) in cases {
        let found = violations(&papers_order(), change);
        assert!(found.contains(phrase), "no `{phrase}` in: {found}");
    }
    let mut whole = papers_order();
    whole.integer_sizes = true;
    let found = violations(&whole, |batches| batches[0].size = 99.5);
    assert!(found.contains("whole") && found.contains("hold 199.5 parts"), "{found}");
}

#[test]
fn contradictory_data_is_refused() {
    let mut order = BatchOrder::example();
    order.quantity = 10.5;
    order.machines[0].defect_rate_in_control = 0.9;
    order.machines[1].name = order.machines[0].name.clone();
    let Err(Error::Input(problems)) = order.validate() else { panic!("it was accepted") };
    assert_eq!(problems.len(), 3);
}

#[test]
fn the_gantt_chart_shows_every_state_and_keeps_names_as_text() {
    let mut order = papers_order();
    order.machines[0].name = "<b>&".into();
    let figure = two_batches().gantt(&order).unwrap();
    for word in ["Setup", "Maintenance", "In control", "Out of control", "&lt;b&gt;&amp;"] {
        assert!(figure.svg().contains(word), "no {word}");
    }
}
