use std::collections::BTreeMap;
use std::process::Stdio;
use std::time::Duration;

use crate::support::Sandbox;

const STUDY: &str = r#"
instances = ["shops/*.toml"]
seeds = [1, 2, 3]
[[methods]]
method = "search"
iterations = 3000
[[methods]]
name = "rule"
method = "gep"
settings = { rule = "lpt" }
"#;

fn study() -> Sandbox {
    let folder = Sandbox::new();
    for seed in 1..=3 {
        folder.run(&format!("generate job-shop --seed {seed} --out shops/{seed}.toml")).succeeds();
    }
    folder.write("study.toml", STUDY);
    folder
}

/// The tidy table without its last column, the seconds.
fn table(folder: &Sandbox, out: &str) -> Vec<String> {
    folder
        .read(&format!("{out}/runs.csv"))
        .lines()
        .map(|line| line.rsplit_once(',').unwrap().0.to_owned())
        .collect()
}

fn stored(folder: &Sandbox, out: &str) -> BTreeMap<String, String> {
    let names = std::fs::read_dir(folder.path(out).join("runs"))
        .into_iter()
        .flatten()
        .map(|file| file.unwrap().file_name().into_string().unwrap());
    names
        .filter(|name| name.ends_with(".json"))
        .map(|name| (name.clone(), folder.read(&format!("{out}/runs/{name}"))))
        .collect()
}

#[test]
fn a_study_gives_the_results_of_single_runs_with_their_statistics() {
    let folder = study();
    folder.run("study study.toml --out all").succeeds();
    let single =
        folder.run("solve shops/2.toml --seed 3 --iterations 3000 --threads 1 --json").json()["objective"]
            .as_f64()
            .unwrap();
    let rows = table(&folder, "all");
    assert_eq!(
        (rows.len(), rows[0].as_str()),
        (19, "instance,method,seed,status,stop_reason,objective,lower_bound")
    );
    assert!(
        rows[9].starts_with(&format!("shops/2.toml,search,3,feasible,iteration-limit,{single},")),
        "{}",
        rows[9]
    );
    assert!(folder.read("all/comparisons.csv").contains("search,rule,3,3,0,0,-"));
    assert!(
        ["Performance profiles", "SHA-256", "3000 iterations"]
            .iter()
            .all(|text| folder.read("all/index.html").contains(text))
    );
}

#[test]
fn shards_merge_to_the_table_of_a_local_run_also_through_the_job_array() {
    let folder = study();
    folder.run("study study.toml --out all").succeeds();
    for shard in 1..=4 {
        folder.run(&format!("study study.toml --out part{shard} --shard {shard}/4")).succeeds();
    }
    folder
        .run("study study.toml --out merged --merge part1 part2 part3")
        .fails(1, &["4 of 18 runs are not done"]);
    folder.run("study study.toml --out merged --merge part4").succeeds();
    assert_eq!(table(&folder, "merged"), table(&folder, "all"));

    let out = "it's $(here) now";
    let script = folder.run(&format!("study study.toml --out \"{out}\" --slurm 2")).succeeds().stdout;
    assert!(script.contains("#SBATCH --array=1-2\n"));
    for task in ["1", "2"] {
        assert!(
            std::process::Command::new("sh")
                .args(["-c", &script])
                .env("SLURM_ARRAY_TASK_ID", task)
                .output()
                .unwrap()
                .status
                .success()
        );
    }
    assert_eq!(table(&folder, out), table(&folder, "all"));
}

#[test]
fn after_a_kill_nothing_is_lost_or_repeated() {
    let folder = study();
    let mut child = folder
        .command("study study.toml --out killed --jobs 1")
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while stored(&folder, "killed").len() < 3 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    let before = stored(&folder, "killed");
    let resumed = folder.run("study study.toml --out killed").succeeds();
    assert!(resumed.stderr.contains(&format!("{} runs to do", 18 - before.len())));
    // A repeated run would have other seconds.
    assert!(before.iter().all(|(name, run)| stored(&folder, "killed")[name] == *run));
    folder.run("study study.toml --out all").succeeds();
    assert_eq!(table(&folder, "killed"), table(&folder, "all"));
}

#[test]
fn a_write_that_fails_stops_the_study_and_leaves_no_half_run() {
    let folder = study();
    folder.run("study study.toml --out full --shard 1/2").succeeds();
    let before = stored(&folder, "full");
    // A limit on the size of files makes a write fail part of the way, as a full disk does.
    let limited = format!(
        "trap '' XFSZ; ulimit -f 1; exec '{}' study study.toml --out full",
        env!("CARGO_BIN_EXE_wattshop")
    );
    let failed = std::process::Command::new("sh")
        .args(["-c", &limited])
        .current_dir(folder.path(""))
        .output()
        .unwrap();
    assert!(
        failed.status.code() == Some(2) && String::from_utf8_lossy(&failed.stderr).contains("cannot write")
    );
    assert_eq!(stored(&folder, "full"), before);
    assert!(folder.run("study study.toml --out full").succeeds().stderr.contains("9 runs to do"));
}

#[test]
fn a_changed_input_is_noticed_and_only_its_runs_are_redone() {
    let folder = study();
    folder.run("study study.toml --out all").succeeds();
    folder.write("shops/1.toml", format!("# a remark\n{}", folder.read("shops/1.toml")));
    folder.write(
        "shops/2.toml",
        folder.read("shops/2.toml").replace("facility_power = 5", "facility_power = 6"),
    );
    let again = folder.run("study study.toml --out all").succeeds().stderr;
    assert!(
        again.contains("instance `shops/2.toml` has changed")
            && again.contains("6 runs to do")
            && !again.contains("1.toml"),
        "{again}"
    );
    let again = folder
        .write("study.toml", STUDY.replace("lpt", "spt"))
        .run("study study.toml --out all")
        .succeeds()
        .stderr;
    assert!(again.contains("method `rule` has changed") && again.contains("9 runs to do"), "{again}");
}

#[test]
fn a_mistake_in_the_study_is_found_before_any_run() {
    let folder = study();
    let spoiled = STUDY
        .replace("\"gep\"", "\"gpe\"")
        .replace("rule =", "rules =")
        .replace("\"shops/*.toml\"", "\"shops/*.toml\", \"none*\"");
    folder
        .write("study.toml", spoiled)
        .run("study study.toml --out all")
        .fails(2, &["no method `gpe`", "did you mean `rule`?", "no file matches `none*`"]);
    assert!(!folder.path("all").exists());
    folder.run("example study --out example.toml").succeeds();
    folder.run("study example.toml --out example --shard 1/9").succeeds();
}

#[test]
fn what_a_reader_assumed_is_told_once() {
    let folder = study();
    folder
        .write("shops/opl.dat", crate::job_shop::formats::OPL)
        .write("p.csv", "time,price\n06:00,0.3\n22:00,0.1\n");
    let study = "instances = ['shops/*']\niterations = 9\nmethods = [{ settings = { prices = 'p.csv' } }]";
    let told = folder.write("study.toml", study).run("study study.toml --out all").succeeds().stderr;
    for shown in [told, folder.read("all/index.html")] {
        assert_eq!(shown.matches("opl.dat: an OPL file has no facility_power").count(), 1, "{shown}");
        assert_eq!(shown.matches("1.toml and 3 more: the prices have no unit").count(), 1, "{shown}");
    }
}
