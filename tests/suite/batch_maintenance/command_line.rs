use wattshop::Instance;

use super::papers_order;
use crate::support::Sandbox;

fn with_due_date(due_date: f64) -> Sandbox {
    let (sandbox, mut order) = (Sandbox::new(), papers_order());
    order.due_date = due_date;
    order.write(sandbox.path("order.toml")).unwrap();
    sandbox
}

#[test]
fn check_accepts_what_each_method_prints_and_refuses_a_late_plan() {
    let sandbox = Sandbox::new();
    sandbox.write("order.toml", sandbox.run("example batch-maintenance").succeeds().stdout);
    for flags in
        ["--iterations 1", "--method sitm --iterations 20", "--method constant --batches 6 --no-maintenance"]
    {
        let mut solved = sandbox.run(&format!("solve order.toml --json {flags}")).succeeds().json();
        sandbox.write("plan.json", solved.to_string());
        let checked = sandbox.run("check order.toml plan.json --json").succeeds().json();
        assert_eq!(checked["objective"], solved["objective"]);
        solved["batches"].as_array_mut().unwrap().last_mut().unwrap()["starts"][1] = 6_000.into();
        sandbox.write("plan.json", solved.to_string());
        sandbox.run("check order.toml plan.json").fails(1, &["after the due date"]);
    }
}

#[test]
fn a_due_date_that_cannot_be_met_exits_1_with_the_earliest_that_can() {
    let earliest = papers_order().earliest_due_date().unwrap();
    for method in ["joint", "sitm", "constant"] {
        let run = with_due_date(6_000.0).run(&format!("solve order.toml --json --method {method}"));
        assert_eq!(run.fails(1, &[&earliest.to_string()]).json()["status"], "infeasible");
    }
    with_due_date(earliest).run("solve order.toml --iterations 0").succeeds();
}

#[test]
fn a_method_that_finds_no_plan_does_not_call_the_order_infeasible() {
    for method in ["sitm", "constant --batches 2"] {
        let run = with_due_date(7_000.0).run(&format!("solve order.toml --json --method {method}"));
        assert_eq!(run.fails(1, &["`joint`"]).json()["status"], "unknown");
    }
}

#[test]
fn a_flag_of_another_method_or_out_of_range_is_refused() {
    let sandbox = with_due_date(15_000.0);
    sandbox.run("solve order.toml --batches 3").fails(2, &["--batches"]);
    sandbox.run("solve order.toml --method constant --batches 0").fails(2, &["1 to 10000"]);
    sandbox.run("solve order.toml --max-batches 0").fails(2, &["1 to 10000"]);
    sandbox.run("generate batch-maintenance --due-factor 0.5").fails(2, &["due factor"]);
}

#[test]
fn generated_orders_depend_on_the_seed_alone() {
    let sandbox = Sandbox::new();
    let generate = |seed: u64| {
        sandbox.run(&format!("generate batch-maintenance --seed {seed} --integer-sizes")).succeeds().stdout
    };
    assert_eq!(generate(1), generate(1));
    assert_ne!(generate(1), generate(2));
}
