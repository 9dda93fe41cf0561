use wattshop::catalog::MODELS;

use crate::support::Sandbox;

#[test]
fn a_new_folder_of_any_model_reproduces_at_once() {
    for model in MODELS {
        let folder = Sandbox::new();
        folder.run(&format!("init mine --model {}", model.name)).succeeds();
        let run = folder.run("reproduce mine --json").succeeds();
        assert_eq!(run.json()["papers"][0]["claims"][0]["verdict"], "reproduced");
        assert!(run.stderr.contains("--update"));
        folder.run("init mine").fails(2, &["exists"]);
    }
}

const MANIFEST: &str = r#"
title = "A <b>bold</b> | paper"
runs = [
    { name = "exact", instance = "line.toml" },
    { name = "ga", instance = "line.toml", method = "ga", iterations = 2, settings = { population = 4 } },
    { name = "printed", instance = "line.toml", plan = "plan.json" },
    { name = "other", instance = "line.toml", substitute = true },
]
claims = [
    { id = "idle", run = "printed", value = "breakdown.idle", printed = "18.00" },
    { id = "near", run = "printed", value = "rates.1", printed = "20.4", tolerance = 0.5 },
    { id = "far", run = "printed", value = "rates.2", printed = "20.4" },
    { id = "word", run = "printed", value = "pauses.2", printed = "off" },
    { id = "minimum", run = "exact", printed = "999", optimum = true },
    { id = "ranking", run = "ga", at_most = "exact" },
    { id = "elsewhere", run = "other", at_most = "ga" },
    { id = "secret", untestable = "No data." },
]
"#;

fn paper() -> Sandbox {
    let folder = Sandbox::new();
    folder.write("p/paper.toml", MANIFEST).write("p/line.toml", folder.run("example blocking-line").stdout);
    folder.write("p/plan.json", r#"{"cycle_time": 12, "rates": [20, 20], "pauses": ["idle", "off"]}"#);
    folder
}

#[test]
fn each_kind_of_claim_gets_its_verdict_and_the_report_its_provenance() {
    let report = paper().run("reproduce p --json").succeeds().json();
    let verdicts: Vec<&str> = report["papers"][0]["claims"]
        .as_array()
        .unwrap()
        .iter()
        .map(|claim| claim["verdict"].as_str().unwrap())
        .collect();
    assert_eq!(
        verdicts,
        [
            "reproduced",
            "reproduced",
            "differs",
            "reproduced",
            "improved",
            "differs",
            "supported",
            "untestable"
        ]
    );
    assert_eq!(report["version"], env!("CARGO_PKG_VERSION"));
    assert_eq!(report["papers"][0]["budgets"]["ga"], "ga, 2 iterations, threads = 1, population = 4, seed 0");
    assert_eq!(report["papers"][0]["sha256"].as_object().unwrap().len(), 3);
}

#[test]
fn a_pinned_folder_exits_1_with_the_difference_when_a_result_moves() {
    let folder = paper();
    folder.run("reproduce p --update").succeeds();
    assert!(!folder.run("reproduce p").succeeds().stderr.contains("warning"));
    folder
        .write("p/line.toml", folder.read("p/line.toml").replace("idle_cost = 3.0", "idle_cost = 3.5"))
        .write("p/paper.toml", MANIFEST.replace("\"secret\"", "\"renamed\""));
    folder.run("reproduce p --junit j.xml --markdown s.md").fails(
        1,
        &[
            "regressed: p idle: pinned 18.000 (reproduced), now 21.000 (differs)",
            "secret: pinned - (untestable), now gone",
        ],
    );
    assert!(folder.read("j.xml").contains("name=\"idle\"><failure message=\"idle: pinned 18.000"));
    assert!(
        folder.read("s.md").contains("**Regressed:** idle")
            && folder.read("s.md").contains(r"A \<b\>bold\</b\> \| paper")
    );
    folder.run("reproduce p --update").succeeds();
    folder.run("reproduce p").succeeds();
}

#[test]
fn a_mistake_in_the_manifest_is_placed() {
    for (from, to, expected) in [
        ("breakdown.idle", "breakdown.idel", "did you mean `idle`?"),
        ("at_most = \"exact\"", "at_most = \"exakt\"", "there is no run `exakt`"),
        ("\"18.00\"", "18.00", "in quotes"),
        ("population", "steps", "`ga` cannot honour --steps"),
        (", untestable = \"No data.\"", "", "does not say how to test it"),
    ] {
        paper()
            .write("p/paper.toml", MANIFEST.replace(from, to))
            .run("reproduce p")
            .fails(2, &["paper.toml: line", expected]);
    }
}

#[test]
fn a_report_hashes_every_table_and_tells_what_was_assumed_or_will_not_repeat() {
    let folder = Sandbox::new();
    folder.run("generate job-shop --out p/shop").succeeds();
    folder.write("p/shop/jobs.csv", folder.read("p/shop/jobs.csv").replacen("name", "name,colour", 1));
    let manifest = r#"
        title = "t"
        runs = [{ name = "a", instance = "shop/jobs.csv", time_limit = 0.01 }]
        claims = [{ id = "a", run = "a", printed = "1" }]"#;
    let run = folder.write("p/paper.toml", manifest).run("reproduce p --json --markdown s.md").succeeds();
    let report = &run.json()["papers"][0];
    assert!(report["sha256"]["shop/operations.csv"].is_string(), "{report}");
    assert_eq!(report["warnings"].as_array().unwrap().len(), 2);
    for shown in [run.stderr, folder.read("s.md"), folder.read("wattshop-report/p.html")] {
        assert!(shown.contains("colour") && shown.contains("ended on the clock"), "{shown}");
    }
}
