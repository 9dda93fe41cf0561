//! The text format of the public two-machine instances: `key:` and then numbers.

use std::path::Path;

use super::instance::{MAX_JOBS, MAX_SPEEDS};
use super::{FlowShop, Job, Machine, Speed};
use crate::energy::TimeUnit;
use crate::input::schema::MAX_MAGNITUDE;
use crate::input::suggest;
use crate::{Diagnostic, Error, Instance, Result};

const KEYS: [&str; 11] = ["N", "M", "L", "p1j", "p2j", "vl", "Conv_l", "IdleConv_i", "pi_i", "S1jk", "S2jk"];
const ASSUMED_POWER: f64 = 60.0;

/// A key, and the numbers on its line and on the lines that follow.
struct Section {
    key: &'static str,
    line: usize,
    rows: Vec<(usize, Vec<f64>)>,
}

struct Reader<'a> {
    path: &'a Path,
    sections: Vec<Section>,
    problems: Vec<Diagnostic>,
}

pub(super) fn is_one(text: &str) -> bool {
    let keys = text.split(['\n', '\r']).filter_map(|line| line.split_once(':')).map(|(key, _)| key.trim());
    keys.take(KEYS.len()).filter(|key| KEYS.contains(key)).count() >= 2
}

pub(super) fn read(path: &Path, text: &str) -> Result<(FlowShop, Vec<String>)> {
    let mut reader = Reader { path, sections: Vec::new(), problems: Vec::new() };
    for (index, line) in text.replace("\r\n", "\n").split(['\n', '\r']).enumerate() {
        reader.take_line(index + 1, line);
    }
    reader.refuse()?;
    let (jobs, speeds) = (reader.count("N", 1, MAX_JOBS), reader.count("L", 1, MAX_SPEEDS));
    reader.count("M", 2, 2);
    reader.refuse()?;

    let mut notes = Vec::new();
    let times = ["p1j", "p2j"].map(|key| reader.list(key, jobs));
    let [factors, power_factors] = ["vl", "Conv_l"].map(|key| reader.list(key, speeds));
    let idle_factors = reader.list("IdleConv_i", 2);
    let powers = if reader.section("pi_i").is_some() {
        reader.list("pi_i", 2)
    } else {
        notes
            .push(format!("{} has no `pi_i`, so each machine's power is {ASSUMED_POWER} kW", path.display()));
        vec![ASSUMED_POWER; 2]
    };
    let mut setups = ["S1jk", "S2jk"].map(|key| reader.matrix(key, jobs));
    reader.refuse()?;

    let usual = speeds == 3 && factors.is_sorted_by(|a, b| a > b);
    let name =
        |l: usize| if usual { ["fast", "normal", "slow"][l].into() } else { format!("speed-{}", l + 1) };
    let shop = FlowShop {
        time_unit: TimeUnit::Minutes,
        speeds: (0..speeds).map(|l| Speed::new(name(l), factors[l], power_factors[l])).collect(),
        machines: [0, 1].map(|m| Machine {
            name: format!("M{}", m + 1),
            power: powers[m],
            idle_factor: idle_factors[m],
            setup_times: std::mem::take(&mut setups[m]),
        }),
        jobs: (0..jobs).map(|j| Job::new(format!("J{}", j + 1), [times[0][j], times[1][j]])).collect(),
    };
    shop.validate()?;
    Ok((shop, notes))
}

impl Reader<'_> {
    fn take_line(&mut self, line: usize, text: &str) {
        let numbers = match text.split_once(':') {
            None => text,
            Some((word, numbers)) => {
                let word = word.trim();
                let Some(key) = KEYS.into_iter().find(|&key| key == word) else {
                    return self.add(line, "", format!("`{word}` is not a known key"), suggest(word, &KEYS));
                };
                if self.section(key).is_some() {
                    self.add(line, key, "the key is given twice", "keep one");
                }
                self.sections.push(Section { key, line, rows: Vec::new() });
                numbers
            }
        };
        let key = self.sections.last().map_or("", |section| section.key);
        let positive = matches!(key, "vl" | "Conv_l");
        let mut row = Vec::new();
        for (index, word) in numbers.split_whitespace().enumerate() {
            let admitted = |x: &f64| (0.0..=MAX_MAGNITUDE).contains(x) && (*x > 0.0 || !positive);
            match word.parse().ok().filter(admitted).filter(|_| !key.is_empty()) {
                Some(number) => row.push(number),
                None if key.is_empty() => {
                    return self.add(line, "", format!("found `{word}` before any key"), "start with `N:`");
                }
                None => {
                    let least = if positive { "above 0" } else { "from 0" };
                    let remedy = format!("give a number {least} up to 1e12, with a point for decimals");
                    self.add(line, &format!("{key} #{}", index + 1), format!("found `{word}`"), remedy);
                }
            }
        }
        if let Some(section) = self.sections.last_mut().filter(|_| !row.is_empty()) {
            section.rows.push((line, row));
        }
    }

    fn section(&self, key: &str) -> Option<&Section> {
        self.sections.iter().find(|section| section.key == key)
    }

    /// Takes the line and the rows of a key that must be there.
    fn rows(&mut self, key: &str) -> Option<Section> {
        let index = self.sections.iter().position(|section| section.key == key);
        if index.is_none() {
            let problem = format!("`{key}:` is missing");
            self.problems.push(Diagnostic::new(Some(self.path), "", problem, "add it, with its numbers"));
        }
        index.map(|index| self.sections.remove(index))
    }

    fn count(&mut self, key: &str, least: usize, most: usize) -> usize {
        let line = self.section(key).map_or(0, |section| section.line);
        let &[count] = self.list(key, 1).as_slice() else { return 0 };
        if count.fract() != 0.0 || !(least as f64..=most as f64).contains(&count) {
            let wanted = if least == most {
                least.to_string()
            } else {
                format!("a whole number from {least} to {most}")
            };
            self.add(line, key, format!("found {count}"), format!("give {wanted}"));
        }
        count as usize
    }

    fn list(&mut self, key: &str, length: usize) -> Vec<f64> {
        let Some(Section { line, rows, .. }) = self.rows(key) else { return Vec::new() };
        let numbers: Vec<f64> = rows.into_iter().flat_map(|row| row.1).collect();
        if numbers.len() != length {
            self.add(line, key, format!("found {} numbers", numbers.len()), format!("give {length}"));
        }
        numbers
    }

    fn matrix(&mut self, key: &str, jobs: usize) -> Vec<Vec<f64>> {
        let Some(Section { line, rows, .. }) = self.rows(key) else { return Vec::new() };
        if rows.len() != jobs {
            let problem = format!("the matrix has {} rows for {jobs} jobs", rows.len());
            self.add(line, key, problem, format!("give {jobs} rows of {jobs}"));
        }
        for (i, (line, row)) in rows.iter().enumerate().filter(|(_, row)| row.1.len() != jobs) {
            let problem = format!("the row has {} entries for {jobs} jobs", row.len());
            self.add(
                *line,
                &format!("{key} row {}", i + 1),
                problem,
                "give one for each job that can follow",
            );
        }
        rows.into_iter().map(|row| row.1).collect()
    }

    fn add(&mut self, line: usize, key: &str, problem: impl Into<String>, remedy: impl Into<String>) {
        let place = if key.is_empty() { format!("line {line}") } else { format!("line {line}, {key}") };
        self.problems.push(Diagnostic::new(Some(self.path), place, problem.into(), remedy.into()));
    }

    fn refuse(&mut self) -> Result<()> {
        if self.problems.is_empty() { Ok(()) } else { Err(Error::Input(std::mem::take(&mut self.problems))) }
    }
}
