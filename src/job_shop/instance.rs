//! The data of a flexible job shop.

use std::collections::HashSet;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::energy::{CarbonIntensity, Tariff, TimeUnit};
use crate::input::schema::Kind::{List, NonNegative, Positive, Record, Text, Whole};
use crate::input::schema::{Field, optional, required};
use crate::input::sheets::{Detail, Level};
use crate::input::{Described, Problems, suggest};
use crate::report::number;
use crate::tolerance::exceeds;

/// Machines, and jobs whose operations each run on one of several machines.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct JobShop {
    /// The unit of all times.
    #[serde(default)]
    pub time_unit: TimeUnit,
    /// What the building draws from time 0 to the makespan, in kW.
    #[serde(default)]
    pub facility_power: f64,
    /// The time by which every job must end.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub horizon: Option<f64>,
    /// The highest total draw allowed, in kW.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub power_limit: Option<f64>,
    /// The prices for [`Objective::Cost`](super::Objective::Cost).
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tariff: Option<Tariff>,
    /// The emissions for [`Objective::Carbon`](super::Objective::Carbon).
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub carbon: Option<CarbonIntensity>,
    /// The machines.
    pub machines: Vec<Machine>,
    /// The jobs.
    pub jobs: Vec<Job>,
}

/// A machine. It draws nothing before its first operation or after its last.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Machine {
    /// Its name, unique in the shop.
    pub name: String,
    /// Its draw on standby between two operations, in kW.
    pub idle_power: f64,
    /// The kWh to switch it off and on. Without this it never goes off.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub switch_energy: Option<f64>,
    /// The shortest gap in which it can go off.
    #[serde(default)]
    pub switch_time: f64,
    /// How often it may go off.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_switches: Option<usize>,
}

/// A chain of operations.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Job {
    /// Its name, unique in the shop.
    pub name: String,
    /// In order, each with one mode per machine that can do it.
    pub operations: Vec<Vec<Mode>>,
}

/// One way to do an operation.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mode {
    /// The machine's name.
    pub machine: String,
    /// How long it takes there.
    pub time: f64,
    /// The draw meanwhile, in kW.
    pub power: f64,
}

impl Machine {
    /// A machine that never goes off.
    pub fn new(name: impl Into<String>, idle_power: f64) -> Self {
        Machine { name: name.into(), idle_power, switch_energy: None, switch_time: 0.0, max_switches: None }
    }
}

impl Job {
    /// A job with these operations.
    pub fn new(name: impl Into<String>, operations: Vec<Vec<Mode>>) -> Self {
        Job { name: name.into(), operations }
    }
}

impl Mode {
    /// `power` is in kW.
    pub fn new(machine: impl Into<String>, time: f64, power: f64) -> Self {
        Mode { machine: machine.into(), time, power }
    }
}

impl JobShop {
    /// A shop in hours, without facility power or limits.
    pub fn new(machines: Vec<Machine>, jobs: Vec<Job>) -> Self {
        JobShop { machines, jobs, ..JobShop::default() }
    }

    /// The number of operations of all jobs.
    pub fn operations(&self) -> usize {
        self.jobs.iter().map(|job| job.operations.len()).sum()
    }

    /// Whether anything in the shop draws power.
    pub(super) fn has_power_data(&self) -> bool {
        let mut modes = self.jobs.iter().flat_map(|job| &job.operations).flatten();
        self.facility_power > 0.0
            || self.machines.iter().any(|machine| machine.idle_power > 0.0)
            || modes.any(|mode| mode.power > 0.0)
    }
}

pub(super) const MAX_MACHINES: usize = 10_000;
pub(super) const MAX_OPERATIONS: usize = 200_000;

const MACHINE: &[Field] = &[
    required("name", Text, "the machine's name"),
    required("idle_power", NonNegative, "the draw on standby, in kW"),
    optional(
        "switch_energy",
        NonNegative,
        "the kWh to switch off and on; without it, the machine never goes off",
    ),
    optional("switch_time", NonNegative, "the shortest gap in which it can go off; 0 by default"),
    optional("max_switches", Whole(0), "how often it may go off; no limit by default"),
];

const MODE: &[Field] = &[
    required("machine", Text, "the name of a machine that can do the operation"),
    required("time", NonNegative, "how long the operation takes there"),
    required("power", NonNegative, "the draw meanwhile, in kW"),
];

const JOB: &[Field] = &[
    required("name", Text, "the job's name"),
    required(
        "operations",
        List(&List(&Record(MODE), 1, MAX_MACHINES), 1, MAX_OPERATIONS),
        "its operations in order, each a list of the ways to do it",
    ),
];

impl Described for JobShop {
    const MODEL: &'static str = "job-shop";
    const EXAMPLE: &'static str = include_str!("example.toml");
    const FIELDS: &'static [Field] = &[
        TimeUnit::FIELD,
        optional(
            "facility_power",
            NonNegative,
            "the building's draw until the makespan, in kW; 0 by default",
        ),
        optional("horizon", NonNegative, "the time by which every job must end"),
        optional("power_limit", Positive, "the highest total draw allowed, in kW"),
        optional("tariff", Record(Tariff::FIELDS), "the prices, for the objective cost"),
        optional("carbon", Record(CarbonIntensity::FIELDS), "the emissions, for the objective carbon"),
        required("machines", List(&Record(MACHINE), 1, MAX_MACHINES), "the machines"),
        required("jobs", List(&Record(JOB), 1, MAX_OPERATIONS), "the jobs"),
    ];

    const DETAILS: &'static [Detail] = &[
        Detail {
            within: "jobs",
            key: "operations",
            owner: Some("job"),
            levels: &[Level::Numbered("operation"), Level::InOrder],
            value: "",
        },
        Detail {
            within: "tariff",
            key: "prices",
            owner: None,
            levels: &[Level::Numbered("step")],
            value: "price",
        },
        Detail {
            within: "carbon",
            key: "intensities",
            owner: None,
            levels: &[Level::Numbered("step")],
            value: "intensity",
        },
    ];

    fn check_rules(&self, problems: &mut Problems) {
        problems.unique_names("/machines", self.machines.iter().map(|machine| &machine.name));
        problems.unique_names("/jobs", self.jobs.iter().map(|job| &job.name));
        if self.operations() > MAX_OPERATIONS {
            problems.add(
                "/jobs",
                format!("there are {} operations", self.operations()),
                format!("split the shop into parts of at most {MAX_OPERATIONS}"),
            );
        }
        self.check_machine_names(problems);
        let series = [
            ("/tariff/prices", self.tariff.as_ref().map(Tariff::rates)),
            ("/carbon/intensities", self.carbon.as_ref().map(CarbonIntensity::rates)),
        ];
        for (at, rates) in series {
            if let Some((rates, horizon)) =
                rates.zip(self.horizon).filter(|(rates, horizon)| exceeds(*horizon, rates.end()))
            {
                problems.add(
                    at,
                    format!("the values end at {}, before the horizon of {horizon}", number(rates.end())),
                    "add values, or shorten the horizon",
                );
            }
        }
    }

    fn read_benchmark(path: &Path, text: &str) -> Option<Result<(Self, Vec<String>)>> {
        super::formats::read(path, text)
    }
}

impl JobShop {
    fn check_machine_names(&self, problems: &mut Problems) {
        let names: Vec<&str> = self.machines.iter().map(|machine| machine.name.as_str()).collect();
        let (known, mut reported, mut seen) =
            (HashSet::<&str>::from_iter(names.iter().copied()), HashSet::new(), HashSet::new());
        for (j, job) in self.jobs.iter().enumerate() {
            for (o, modes) in job.operations.iter().enumerate() {
                seen.clear();
                for (m, name) in modes.iter().map(|mode| mode.machine.as_str()).enumerate() {
                    let at = || format!("/jobs/{j}/operations/{o}/{m}/machine");
                    if !known.contains(name) && reported.len() < 100 && reported.insert(name) {
                        problems.add(at(), format!("there is no machine `{name}`"), suggest(name, &names));
                    } else if !seen.insert(name) {
                        problems.add(
                            at(),
                            format!("the operation lists `{name}` twice"),
                            "keep one entry per machine",
                        );
                    }
                }
            }
        }
    }
}
