//! What the tests share.

use std::path::{Path, PathBuf};
use std::process::Command;

use rand::SeedableRng;
use serde_json::Value;
use wattshop::papers::{Claim, Effort, Paper, Reproduction};

pub fn rng(seed: u64) -> rand_pcg::Pcg64 {
    rand_pcg::Pcg64::seed_from_u64(seed)
}

/// A folder of the public benchmark data. Tests that need it are `#[ignore]`d, and run by
/// `./run test --data FOLDER`.
pub fn public_data(folder: &str) -> PathBuf {
    Path::new(&std::env::var_os("WATTSHOP_DATA").expect("WATTSHOP_DATA names the data folder")).join(folder)
}

/// Reproduces a paper and compares it with `snapshots/papers/<id>.snap`.
pub fn reproduce_and_compare_with_snapshot(id: &str) -> Reproduction {
    let paper = Paper::named(id).unwrap().reproduce(Effort::Quick).unwrap();
    insta::with_settings!({ snapshot_path => "../../snapshots/papers", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(id, paper.pins());
    });
    paper
}

pub fn claim<'a>(paper: &'a Reproduction, id: &str) -> &'a Claim {
    paper.claims().iter().find(|claim| claim.id == id).unwrap_or_else(|| panic!("no claim {id}"))
}

/// An empty folder to run the command line in.
pub struct Sandbox(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Sandbox(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// `arguments` is split as a shell would.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_wattshop"));
        command.args(shlex::split(arguments).unwrap()).current_dir(self.0.path());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            status: output.status.code().unwrap(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}

impl Run {
    #[track_caller]
    pub fn succeeds(self) -> Self {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self
    }

    /// Asserts the exit status, and that standard error holds each of `phrases`.
    #[track_caller]
    pub fn fails(self, status: i32, phrases: &[&str]) -> Self {
        assert_eq!(self.status, status, "{}", self.stderr);
        for phrase in phrases {
            assert!(self.stderr.contains(phrase), "no `{phrase}` in: {}", self.stderr);
        }
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}
