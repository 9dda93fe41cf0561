//! The shop: its speeds, its two machines and its jobs.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::benchmark;
use crate::Result;
use crate::energy::TimeUnit;
use crate::input::schema::{Field, Kind, MAX_MAGNITUDE, required};
use crate::input::sheets::{Detail, Level};
use crate::input::{Described, Problems};

pub(super) const MAX_JOBS: usize = 1000;
pub(super) const MAX_SPEEDS: usize = 100;

/// Two machines that take the same jobs in the same order.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FlowShop {
    /// The unit of all times.
    #[serde(default)]
    pub time_unit: TimeUnit,
    /// The speeds at which either machine can run an operation (ℓ).
    pub speeds: Vec<Speed>,
    /// The first and the second machine (m).
    pub machines: [Machine; 2],
    /// The jobs (j).
    pub jobs: Vec<Job>,
}

/// A speed setting.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Speed {
    /// Its name.
    pub name: String,
    /// An operation lasts its time divided by this (r).
    pub factor: f64,
    /// An operation draws the machine's power times this (β).
    pub power_factor: f64,
}

/// One of the two machines.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Machine {
    /// Its name.
    pub name: String,
    /// Its draw at a power factor of 1, in kW (ρ).
    pub power: f64,
    /// When it is not processing, setups included, it draws its power times this (γ).
    pub idle_factor: f64,
    /// `setup_times[j][k]` precedes job `k` after job `j`; the diagonal precedes the first job (d).
    pub setup_times: Vec<Vec<f64>>,
}

/// A job, which visits the first machine and then the second.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Job {
    /// Its name.
    pub name: String,
    /// Its time on each machine at a speed factor of 1 (p).
    pub times: [f64; 2],
}

impl Speed {
    /// A speed with these values.
    pub fn new(name: impl Into<String>, factor: f64, power_factor: f64) -> Self {
        Speed { name: name.into(), factor, power_factor }
    }
}

impl Job {
    /// A job with these values.
    pub fn new(name: impl Into<String>, times: [f64; 2]) -> Self {
        Job { name: name.into(), times }
    }
}

const SPEED: Kind = Kind::Record(&[
    required("name", Kind::Text, "the speed's name"),
    required("factor", Kind::Positive, "what an operation's time is divided by"),
    required("power_factor", Kind::Positive, "what the machine's power is multiplied by"),
]);

const MACHINE: Kind = Kind::Record(&[
    required("name", Kind::Text, "the machine's name"),
    required("power", Kind::NonNegative, "the draw at a power factor of 1, in kW"),
    required("idle_factor", Kind::NonNegative, "the share of the power drawn when not processing"),
    required(
        "setup_times",
        Kind::List(&Kind::List(&Kind::NonNegative, 1, MAX_JOBS), 1, MAX_JOBS),
        "a row per job before and a column per job after, with the first job's setup on the diagonal",
    ),
]);

const JOB: Kind = Kind::Record(&[
    required("name", Kind::Text, "the job's name"),
    required("times", Kind::List(&Kind::NonNegative, 2, 2), "the times on the first and the second machine"),
]);

impl Described for FlowShop {
    const MODEL: &'static str = "flow-shop";
    const FIELDS: &'static [Field] = &[
        TimeUnit::FIELD,
        required("speeds", Kind::List(&SPEED, 1, MAX_SPEEDS), "the speeds that an operation can run at"),
        required("machines", Kind::List(&MACHINE, 2, 2), "the first and the second machine"),
        required("jobs", Kind::List(&JOB, 1, MAX_JOBS), "the jobs"),
    ];
    const EXAMPLE: &'static str = include_str!("example.toml");

    const DETAILS: &'static [Detail] = &[Detail {
        within: "machines",
        key: "setup_times",
        owner: Some("machine"),
        levels: &[Level::Named("from", "jobs"), Level::Named("to", "jobs")],
        value: "setup_time",
    }];

    fn check_rules(&self, problems: &mut Problems) {
        problems.unique_names("/speeds", self.speeds.iter().map(|speed| &speed.name));
        problems.unique_names("/machines", self.machines.iter().map(|machine| &machine.name));
        problems.unique_names("/jobs", self.jobs.iter().map(|job| &job.name));
        for (i, speed) in self.speeds.iter().enumerate().filter(|(_, s)| s.factor * MAX_MAGNITUDE < 1.0) {
            let problem = format!("{:e} is too small", speed.factor);
            problems.add(format!("/speeds/{i}/factor"), problem, "give at least 1e-12");
        }
        let jobs = self.jobs.len();
        for (m, machine) in self.machines.iter().enumerate() {
            let (at, rows) = (format!("/machines/{m}/setup_times"), &machine.setup_times);
            if rows.len() != jobs {
                let problem = format!("the matrix has {} rows for {jobs} jobs", rows.len());
                problems.add(&at, problem, format!("give {jobs} rows of {jobs}, in the order of `jobs`"));
            }
            for (i, row) in rows.iter().enumerate().filter(|(_, row)| row.len() != jobs) {
                let problem = format!("the row has {} entries for {jobs} jobs", row.len());
                problems.add(format!("{at}/{i}"), problem, "give one for each job that can follow");
            }
        }
    }

    fn read_benchmark(path: &Path, text: &str) -> Option<Result<(Self, Vec<String>)>> {
        benchmark::is_one(text).then(|| benchmark::read(path, text))
    }
}
