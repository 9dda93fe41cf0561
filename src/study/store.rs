//! Finished runs, one file each. A file appears whole or not at all, so a study survives any crash,
//! and shards need no lock.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::design::Trial;
use crate::files::write_atomically;
use crate::{Diagnostic, Error, FORMAT_VERSION, Result};

/// A run, with all that it depended on.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Record {
    format_version: u64,
    /// Of the wattshop that made it.
    pub version: String,
    pub instance: String,
    pub instance_sha256: String,
    pub method: String,
    pub method_sha256: String,
    pub recipe: String,
    pub seed: u64,
    /// As `solve --json` prints it, plan and all.
    pub result: Value,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    /// What it ran on, since its seconds depend on that.
    pub machine: Option<String>,
}

impl Record {
    pub fn new(trial: Trial, result: Value, warnings: Vec<String>, machine: &str) -> Self {
        Record {
            format_version: FORMAT_VERSION,
            version: env!("CARGO_PKG_VERSION").to_owned(),
            instance: trial.instance.name.clone(),
            instance_sha256: trial.instance.sha256.clone(),
            method: trial.method.name.clone(),
            method_sha256: trial.method.sha256.clone(),
            recipe: trial.method.item.describe(),
            seed: trial.seed,
            result,
            warnings,
            machine: Some(machine.to_owned()),
        }
    }

    /// The same run under the names that `trial` gives it.
    pub fn renamed(&self, trial: Trial) -> Self {
        Record { instance: trial.instance.name.clone(), method: trial.method.name.clone(), ..self.clone() }
    }
}

pub(super) struct Store(PathBuf);

impl Store {
    pub fn of(out: &Path) -> Store {
        Store(out.join("runs"))
    }

    fn path(&self, key: &str) -> PathBuf {
        self.0.join(format!("{key}.json"))
    }

    pub fn keys(&self) -> Result<Vec<String>> {
        let entries = match std::fs::read_dir(&self.0) {
            Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => return Ok(Vec::new()),
            entries => entries
                .and_then(|entries| entries.collect::<std::io::Result<Vec<_>>>())
                .map_err(Error::io("list", &self.0))?,
        };
        let mut keys: Vec<String> = entries
            .iter()
            .filter_map(|entry| Some(entry.file_name().to_str()?.strip_suffix(".json")?.to_owned()))
            .collect();
        keys.retain(|key| key.bytes().all(|byte| byte.is_ascii_hexdigit()));
        keys.sort();
        Ok(keys)
    }

    pub fn has(&self, key: &str) -> bool {
        self.path(key).exists()
    }

    pub fn load(&self, key: &str) -> Result<Record> {
        let path = self.path(key);
        let stored: Value = serde_json::from_slice(&std::fs::read(&path).map_err(Error::io("read", &path))?)
            .unwrap_or_default();
        let error = |problem: String, remedy| Error::from(Diagnostic::new(Some(&path), "", problem, remedy));
        if let Some(version) = stored["format_version"].as_u64().filter(|&version| version > FORMAT_VERSION) {
            return Err(error(format!("the run has format {version}"), "upgrade wattshop"));
        }
        Record::deserialize(stored)
            .map_err(|_| error("the file is damaged".into(), "delete it, and its run is done again"))
    }

    pub fn remove(&self, key: &str) -> Result<()> {
        match std::fs::remove_file(self.path(key)) {
            Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => Ok(()),
            removed => removed.map_err(Error::io("remove", &self.path(key))),
        }
    }

    pub fn save(&self, key: &str, record: &Record) -> Result<()> {
        write_atomically(&self.path(key), serde_json::to_vec(record).map_err(Error::internal)?)
    }
}
