//! Instances × methods × seeds: resumable, in shards, with statistics.
//!
//! ```no_run
//! use wattshop::study::{Execution, Study};
//! let study = Study::read("study.toml")?;
//! study.run("results", &Execution::default())?;
//! println!("{}", study.results("results")?.comparisons()?);
//! # Ok::<(), wattshop::Error>(())
//! ```

mod comparisons;
mod design;
mod rehearsal;
mod report;
mod results;
mod rows;
mod slurm;
mod statistics;
mod store;
mod worker;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rayon::prelude::*;

use crate::{Error, Result};
use design::{Design, Trial};
pub use results::Results;
use store::{Record, Store};
use worker::{Worker, describe_machine};

/// A study, with its instances read.
#[derive(Debug, Clone)]
pub struct Study(Design);

/// The `number`th of `count` equal parts of a study, from 1. It parses from `I/N`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shard {
    number: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let shard = text.split_once('/').and_then(|(number, count)| {
            Some(Shard { number: number.parse().ok()?, count: count.parse().ok()? })
        });
        shard
            .filter(|shard| (1..=shard.count).contains(&shard.number))
            .ok_or("give I/N with I from 1 to N, such as 2/8")
    }
}

/// How to run a study. None of this changes a result, unless its run has a time limit.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Execution {
    /// Only this part of the runs.
    pub shard: Option<Shard>,
    /// How many runs at once; by default, as many as fill the cores.
    pub jobs: Option<usize>,
    /// Once set, the runs under way are dropped and no more start.
    pub interrupt: Arc<AtomicBool>,
    /// Called after each run, once it is stored.
    pub on_run: Option<Arc<dyn Fn() + Send + Sync>>,
}

impl Study {
    /// A commented study to edit.
    pub const EXAMPLE: &str = include_str!("template.toml");

    /// Reads a study's file and its instances.
    pub fn read(path: impl AsRef<Path>) -> Result<Study> {
        Design::read(path.as_ref()).map(Study)
    }

    /// The number of runs.
    pub fn runs(&self) -> usize {
        self.0.instances.len() * self.0.methods.len() * self.0.seeds.len()
    }

    /// How many runs, of the shard or of all, are not yet stored in `out`.
    pub fn remaining(&self, out: impl AsRef<Path>, shard: Option<Shard>) -> usize {
        self.open_trials(&Store::of(out.as_ref()), shard).len()
    }

    /// The instances and methods that have changed since `out` stored runs of them. Those runs
    /// are kept, and not used.
    pub fn changed_inputs(&self, out: impl AsRef<Path>) -> Result<Vec<String>> {
        let store = Store::of(out.as_ref());
        let (done, open): (Vec<Trial>, Vec<Trial>) =
            self.0.trials().partition(|trial| store.has(&trial.key()));
        // What has a run as it is now has not changed, whatever older runs there are.
        let unchanged: HashSet<&String> =
            done.iter().flat_map(|trial| [&trial.instance.sha256, &trial.method.sha256]).collect();
        let open: HashMap<_, _> = open
            .iter()
            .map(|trial| ((&trial.instance.name, &trial.method.name, trial.seed), trial))
            .collect();
        let mut changed = BTreeSet::new();
        for (old, _) in self.strays(&store)? {
            let Some(Trial { instance, method, .. }) = open.get(&(&old.instance, &old.method, old.seed))
            else {
                continue;
            };
            if instance.sha256 != old.instance_sha256 && !unchanged.contains(&instance.sha256) {
                changed.insert(format!("instance `{}`", instance.name));
            }
            if method.sha256 != old.method_sha256 && !unchanged.contains(&method.sha256) {
                // With the same settings as before, one of their files is what changed.
                let files: Vec<String> = method
                    .item
                    .files(self.0.folder())
                    .into_iter()
                    .map(|file| format!("`{}`", file.0))
                    .collect();
                let by_file = old.recipe == method.item.describe() && !files.is_empty();
                changed.insert(if by_file {
                    format!("the file {}", files.join(" or "))
                } else {
                    format!("method `{}`", method.name)
                });
            }
        }
        Ok(changed.into_iter().collect())
    }

    /// Does the runs that `out` lacks, and stores each as soon as it ends.
    pub fn run(&self, out: impl AsRef<Path>, execution: &Execution) -> Result<()> {
        let store = Store::of(out.as_ref());
        self.adopt_renamed(&store, &store)?;
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let jobs = execution.jobs.unwrap_or(cores / self.threads()).clamp(1, 1024);
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(jobs)
            .stack_size(16 << 20)
            .build()
            .map_err(Error::internal)?;
        let worker = Worker {
            design: &self.0,
            store: &store,
            execution,
            machine: describe_machine(cores, jobs),
            crowded: jobs * self.threads() > cores,
        };
        let trials = self.open_trials(&store, execution.shard);
        pool.install(|| trials.into_iter().par_bridge().try_for_each(|trial| worker.perform(trial)))
    }

    /// Copies this study's runs from a folder, such as that of a shard that ran elsewhere. A run is
    /// also found if its instance or its method has since got another name.
    pub fn merge(&self, from: impl AsRef<Path>, out: impl AsRef<Path>) -> Result<()> {
        let (source, store) = (Store::of(from.as_ref()), Store::of(out.as_ref()));
        if !from.as_ref().is_dir() {
            return Err(Error::Usage(format!(
                "{}: there is no such folder to merge",
                from.as_ref().display()
            )));
        }
        let keys = self.open_trials(&store, None).into_iter().map(|trial| trial.key());
        keys.filter(|key| source.has(key)).try_for_each(|key| store.save(&key, &source.load(&key)?))?;
        self.adopt_renamed(&source, &store)
    }

    /// The tables and figures. Every run must be stored in `out`.
    pub fn results(&self, out: impl AsRef<Path>) -> Result<Results> {
        let (store, missing) = (Store::of(out.as_ref()), self.remaining(&out, None));
        if missing > 0 {
            return Err(Error::Usage(format!(
                "{} lacks {missing} of the {} runs; run the study, or merge its shards",
                out.as_ref().display(),
                self.runs()
            )));
        }
        Results::load(&self.0, &store)
    }

    fn threads(&self) -> usize {
        self.0.methods.iter().filter_map(|method| method.item.threads).max().unwrap_or(1)
    }

    fn open_trials(&self, store: &Store, shard: Option<Shard>) -> Vec<Trial<'_>> {
        // Dealt method by method, so that no shard gets all the runs of a slow one.
        let mut trials: Vec<Trial> = self.0.trials().collect();
        trials.sort_by_key(|trial| &trial.method.name);
        let Shard { number, count } = shard.unwrap_or(Shard { number: 1, count: 1 });
        trials.into_iter().skip(number - 1).step_by(count).filter(|trial| !store.has(&trial.key())).collect()
    }

    /// The stored runs that the study does not ask for under their names, each with its key. One that
    /// cannot be read is of no use, and another shard may just have adopted it.
    fn strays<'a>(&self, store: &'a Store) -> Result<impl Iterator<Item = (Record, String)> + 'a> {
        let current: HashSet<String> = self.0.trials().map(|trial| trial.key()).collect();
        let keys = store.keys()?.into_iter().filter(move |key| !current.contains(key));
        Ok(keys.filter_map(|key| Some((store.load(&key).ok()?, key))))
    }

    /// Within one folder a run moves to its new name, so that it counts once.
    fn adopt_renamed(&self, source: &Store, store: &Store) -> Result<()> {
        let mut open: HashMap<_, Vec<Trial>> = HashMap::new();
        for trial in self.open_trials(store, None) {
            open.entry((trial.instance.sha256.clone(), trial.method.sha256.clone(), trial.seed))
                .or_default()
                .push(trial);
        }
        if open.is_empty() {
            return Ok(());
        }
        for (old, key) in self.strays(source)? {
            let content = (old.instance_sha256.clone(), old.method_sha256.clone(), old.seed);
            if let Some(trial) = open.get_mut(&content).and_then(Vec::pop) {
                store.save(&trial.key(), &old.renamed(trial))?;
                store.remove(&key)?;
            }
        }
        Ok(())
    }
}
