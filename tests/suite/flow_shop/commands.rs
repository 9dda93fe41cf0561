use approx::assert_relative_eq;
use serde_json::json;

use crate::support::Sandbox;

fn with_example() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("shop.toml", sandbox.run("example flow-shop").succeeds().stdout);
    sandbox
}

#[test]
fn check_reads_a_whole_front() {
    let sandbox = with_example();
    let solved = sandbox.run("solve shop.toml --json --reference 450,420 --report front.html").succeeds();
    let checked =
        sandbox.write("front.json", &solved.stdout).run("check shop.toml front.json --json").succeeds();
    assert_eq!(checked.stderr, "");
    let (solved, checked) = (solved.json(), checked.json());
    assert_eq!((&solved["method"], &solved["status"]), (&json!("exact"), &json!("optimal")));
    assert_eq!(solved["reference_point"], json!({ "makespan": 450.0, "energy": 420.0 }));
    assert!(solved["hypervolume"].as_f64().unwrap() > 0.0);
    for key in ["front", "hypervolume", "knee_index"] {
        assert_eq!(checked[key], solved[key], "{key}");
    }
    assert_eq!(sandbox.read("front.html").matches("<svg").count(), 2);
}

#[test]
fn check_costs_a_single_plan_as_solve_did() {
    let sandbox = with_example();
    let small = include_str!("../../../reproductions/flow-shop/three-jobs.toml");
    sandbox.write("shop.toml", small);
    for flags in [
        "--deadline 110",
        "--energy-budget 130",
        "--knee",
        "--objectives idle-time",
        "--method search --iterations 50 --objectives makespan",
        "--method milp --weights 1,2",
        "--method milp --lexicographic --objectives processing_time,energy",
    ] {
        let solved = sandbox.run(&format!("solve shop.toml --json {flags}")).succeeds();
        let checked =
            sandbox.write("plan.json", &solved.stdout).run("check shop.toml plan.json --json").succeeds();
        let (solved, checked) = (solved.json(), checked.json());
        assert_eq!(checked["breakdown"], solved["breakdown"], "{flags}");
        assert_eq!(solved["front"][0]["sequence"], solved["sequence"]);
    }
}

#[test]
fn check_costs_a_bare_plan_and_doubts_stated_values() {
    let sandbox = Sandbox::new();
    sandbox.write("shop.toml", include_str!("../../../reproductions/flow-shop/two-jobs.toml"));
    let speeds = json!([["normal", "normal"], ["normal", "normal"]]);
    let plan = json!({ "sequence": ["A", "B"], "speeds": speeds, "makespan": 14 });
    let checked =
        sandbox.write("plan.json", plan.to_string()).run("check shop.toml plan.json --json").succeeds();
    assert_relative_eq!(checked.json()["objective"].as_f64().unwrap(), 20.6, epsilon = 1e-9);
    assert!(checked.stderr.contains("`makespan` is 22, not the stated 14"), "{}", checked.stderr);

    let front = json!({ "front": [plan, { "sequence": ["A", "A"], "speeds": speeds }] });
    sandbox
        .write("front.json", front.to_string())
        .run("check shop.toml front.json")
        .fails(1, &["plan 2: position 2"]);
}

#[test]
fn a_limit_that_no_plan_meets_exits_with_one() {
    let run =
        with_example().run("solve shop.toml --deadline 100 --json").fails(1, &["no plan has a makespan"]);
    assert_eq!(run.json()["status"], "infeasible");
}

#[test]
fn flags_that_cannot_be_honoured_are_refused() {
    let sandbox = with_example();
    for (flags, phrase) in [
        ("--objectives enrgy", "energy"),
        ("--objectives energy,energy", "twice"),
        ("--deadline 400 --knee", "only one"),
        ("--deadline nan", "finite"),
        ("--deadline 400 --objectives idle_time", "needs `energy`"),
        ("--weights 1,2", "--weights"),
        ("--method milp --weights 1", "2 weights"),
        ("--method exact --max-points 5", "--max-points"),
        ("--reference 1", "2 finite numbers"),
    ] {
        sandbox.run(&format!("solve shop.toml {flags}")).fails(2, &[phrase]);
    }
}

#[test]
fn a_generated_shop_is_repeatable_and_solvable() {
    let sandbox = Sandbox::new();
    let generate = || sandbox.run("generate flow-shop --seed 3 --jobs 16 --speeds 5").succeeds().stdout;
    assert_eq!(generate(), generate());
    let solved = sandbox
        .write("shop.toml", generate())
        .run("solve shop.toml --iterations 100 --json")
        .succeeds()
        .json();
    assert_eq!(solved["front"][0]["sequence"].as_array().unwrap().len(), 16);
    sandbox.run("generate flow-shop --jobs 0").fails(2, &["1 to 1000"]);
}
