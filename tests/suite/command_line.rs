//! What the commands do alike for every model.

use approx::assert_relative_eq;
use serde_json::{Value, json};
use wattshop::catalog::{AnyInstance, MODELS};

use crate::support::Sandbox;

#[test]
fn every_method_solves_its_example_repeatably_and_check_agrees() {
    for model in MODELS {
        let folder = Sandbox::new();
        folder.write("a.toml", folder.run(&format!("example {}", model.name)).succeeds().stdout);
        for method in model.methods {
            // A whole sweep of the flow shop's MILP takes many seconds, and so does a round of `joint` when moves are checked.
            let iterations = match *method {
                "milp" => "50 --objectives makespan",
                "joint" => "2",
                _ => "50",
            };
            let solve = || {
                folder
                    .run(&format!(
                        "solve a.toml --method {method} --iterations {iterations} --seed 1 --threads 2 --json"
                    ))
                    .succeeds()
            };
            let (first, mut second) = (solve(), solve().json());
            let result = first.json();
            second["seconds"] = result["seconds"].clone();
            assert_eq!(result, second, "{method} does not repeat");
            assert_eq!((&result["model"], &result["method"]), (&json!(model.name), &json!(method)));
            assert!(result["status"].is_string() && result["stop_reason"].is_string());
            let checked =
                folder.write("plan.json", &first.stdout).run("check a.toml plan.json --json").succeeds();
            if let Some(objective) = result["objective"].as_f64() {
                let parts: f64 = result["breakdown"]
                    .as_object()
                    .unwrap()
                    .values()
                    .map(|part| part.as_f64().unwrap())
                    .sum();
                assert_relative_eq!(parts, objective, max_relative = 1e-12);
                assert_relative_eq!(
                    checked.json()["objective"].as_f64().unwrap(),
                    objective,
                    max_relative = 1e-12
                );
                assert!(result.get("lower_bound").is_some());
            }
        }
    }
}

#[test]
fn every_generator_repeats_with_its_seed_and_gives_a_readable_instance() {
    for model in MODELS {
        let generate =
            |seed| Sandbox::new().run(&format!("generate {} --seed {seed}", model.name)).succeeds().stdout;
        assert_eq!(generate(1), generate(1));
        assert_ne!(generate(1), generate(2));
        assert_eq!(AnyInstance::parse(&generate(1)).unwrap().to_toml().unwrap(), generate(1));
    }
}

/// The JSON pointer of each number in `value`.
fn numbers(value: &Value, at: &str) -> Vec<String> {
    match value {
        Value::Number(_) => vec![at.to_owned()],
        Value::Array(list) => {
            list.iter().enumerate().flat_map(|(i, entry)| numbers(entry, &format!("{at}/{i}"))).collect()
        }
        Value::Object(record) => {
            record.iter().flat_map(|(key, entry)| numbers(entry, &format!("{at}/{key}"))).collect()
        }
        _ => Vec::new(),
    }
}

#[test]
fn any_number_of_any_example_is_refused_by_name_when_it_is_nan_or_negative() {
    for model in MODELS {
        let example: Value =
            serde_json::from_str(&AnyInstance::parse(model.example).unwrap().to_json().unwrap()).unwrap();
        for at in numbers(&example, "") {
            let key = at.rsplit('/').find(|step| step.parse::<usize>().is_err()).unwrap();
            let mut spoiled = example.clone();
            *spoiled.pointer_mut(&at).unwrap() = json!(-12345.5);
            let negative = toml::to_string(&spoiled).unwrap();
            for (bad, text) in [("nan", negative.replace("-12345.5", "nan")), ("negative", negative)] {
                let message = AnyInstance::parse(&text).expect_err(&at).to_string();
                // A coefficient may be negative, until the curve is.
                let named = message.contains(key) || (bad == "negative" && message.contains("power_curve"));
                assert!(named && message.contains("line "), "{bad} at {at}: {message}");
            }
        }
    }
}

#[test]
fn all_errors_of_a_file_are_reported_together_with_their_places() {
    let folder = Sandbox::new();
    let example = folder.run("example lot-scheduling").stdout;
    let spoiled = example
        .replace("energy_price", "enrgy_price")
        .replace("setup_cost = 150.0\n", "")
        .replace("= 0.55", "= -0.55");
    let run = folder.write("plant.toml", spoiled).run("solve plant.toml").fails(
        2,
        &[
            "plant.toml: line 6, enrgy_price: `enrgy_price` is not a known key; did you mean `energy_price`?",
            "items #2 (trays): `setup_cost` is missing; add it: the cost of one setup",
            "items #3 (crates), energy_per_unit: found -0.55; give a finite number, 0 or more",
        ],
    );
    assert_eq!((run.stderr.lines().count(), run.stdout.as_str()), (3, ""));
}

#[test]
fn bad_usage_exits_2_with_a_remedy() {
    let folder = Sandbox::new();
    folder
        .write("a.toml", folder.run("example blocking-line").stdout)
        .write("new.toml", "model = \"blocking-line\"\nformat_version = 2");
    folder.run("solve a.toml --method stepwize").fails(2, &["did you mean `stepwise`?"]);
    folder.run("solve a.toml --population 5").fails(2, &["`exact` cannot honour --population"]);
    folder.run("solve a.toml --method ga --population 1").fails(2, &["population is 1"]);
    folder.run("solve a.toml --time-limit -1").fails(2, &["0 or more"]);
    folder.write("empty.dat", "\n").run("solve empty.dat").fails(2, &["empty.dat: the file is empty"]);
    folder.run("solve absent.toml").fails(2, &["absent.toml: cannot read"]);
    folder.run("solve new.toml").fails(2, &["upgrade wattshop"]);
    folder.run("reproduce lot-sheduling").fails(2, &["did you mean `lot-scheduling`?"]);
}

#[test]
fn check_exits_1_for_an_invalid_plan_and_warns_of_a_misstated_cost() {
    let folder = Sandbox::new();
    folder.write("a.toml", folder.run("example blocking-line").stdout);
    let plan = |rate: f64| {
        json!({ "cycle_time": 12, "rates": [rate, rate], "pauses": ["idle", "off"], "objective": 1 })
            .to_string()
    };
    let invalid =
        folder.write("plan.json", plan(99.0)).run("check a.toml plan.json --json").fails(1, &["max_rate"]);
    assert_eq!(invalid.json()["valid"], false);
    assert!(
        folder
            .write("plan.json", plan(20.0))
            .run("check a.toml plan.json")
            .succeeds()
            .stderr
            .contains("states an objective of 1,")
    );
}

#[test]
fn reproduce_writes_a_self_contained_report_from_an_empty_folder() {
    let folder = Sandbox::new();
    let run = folder.run("reproduce lot-scheduling blocking-line --out report --json").succeeds();
    for paper in run.json()["papers"].as_array().unwrap() {
        let id = paper["id"].as_str().unwrap();
        for claim in paper["claims"].as_array().unwrap() {
            assert!(
                ["id", "source", "printed", "computed", "verdict", "reason"]
                    .iter()
                    .all(|key| claim.get(key).is_some())
            );
        }
        let page = folder.read(&format!("report/{id}.html"));
        assert!(page.find("Verdicts").unwrap() < page.find("<svg").unwrap() && !page.contains("src="));
        assert!(folder.read("report/index.html").contains(&format!("href=\"{id}.html\"")));
        assert!(
            folder.path(&format!("report/{id}/table4.csv")).exists()
                && folder.path(&format!("report/{id}/figure4.svg")).exists()
        );
    }
}

#[test]
fn no_output_replaces_a_file_that_the_command_reads() {
    let folder = Sandbox::new();
    folder.run("example job-shop --out a.toml").succeeds();
    folder.run("example job-shop --out plant").succeeds();
    let plan = folder.run("solve a.toml --method gep --iterations 1 --save-rule rule.toml --json").succeeds();
    folder.write("plan.json", plan.stdout).write("prices.csv", "time,price\n06:00,0.3\n22:00,0.1\n");
    for (command, file, what) in [
        ("solve a.toml --prices prices.csv --export ./prices.csv", "prices.csv", "is what --prices reads"),
        ("solve a.toml --warm-start plan.json --report plan.json", "plan.json", "is what --warm-start reads"),
        ("check a.toml plan.json --report plan.json", "plan.json", "is the plan"),
        ("solve a.toml --method gep --save-rule a.toml", "a.toml", "is the instance"),
        ("solve plant --export plant/operations.csv", "plant/operations.csv", "is the instance"),
        ("solve plant/jobs.csv --export plant/machines.csv", "plant/machines.csv", "is the instance"),
    ] {
        let before = folder.read(file);
        folder.run(command).fails(2, &[what]);
        assert_eq!(folder.read(file), before);
    }
    for _ in 0..2 {
        folder.run("check plant plan.json --export plant/plan.csv").succeeds();
        folder.run("solve a.toml --method gep --rule rule.toml --save-rule ./rule.toml").succeeds();
    }
}
