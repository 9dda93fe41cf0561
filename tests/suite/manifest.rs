//! Properties of the build itself.

use std::collections::BTreeSet;
use std::process::Command;

fn crates_with_features(edges: &str) -> BTreeSet<String> {
    let arguments = [
        "tree",
        "--locked",
        "--offline",
        "--prefix",
        "none",
        "--no-dedupe",
        "--format",
        "{p} {f}",
        "--edges",
        edges,
    ];
    let tree =
        Command::new(env!("CARGO")).args(arguments).current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
    assert!(tree.status.success(), "{}", String::from_utf8_lossy(&tree.stderr));
    String::from_utf8(tree.stdout).unwrap().lines().map(str::to_owned).collect()
}

#[test]
fn testing_changes_no_feature_of_a_dependency_and_so_rebuilds_none() {
    let (building, testing) =
        (crates_with_features("normal,build"), crates_with_features("normal,build,dev"));
    assert_eq!(building.difference(&testing).collect::<Vec<_>>(), Vec::<&String>::new());
}
