//! Prices and carbon intensities by the calendar, and the steps that they give a plan.

mod columns;
mod read;
mod times;

use std::path::{Path, PathBuf};

use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};

use super::tariff::MAX_STEPS;
use super::{CarbonIntensity, Tariff, TimeUnit};
use crate::arithmetic::gcd;
use crate::{Diagnostic, Dialect, Error, Result};
use columns::Quantity;
use times::When;

/// Where a daily tariff starts when no one names a day. No clock change soon follows it.
const ANY_DAY: jiff::civil::Date = jiff::civil::date(2001, 1, 1);

/// What a file of prices or intensities may leave open. Each is needed only where an error asks for it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SeriesOptions {
    /// The heading of the column to read, or a part that only it has.
    pub column: Option<String>,
    /// `kWh`, `MWh` or `ct/kWh` for prices; `g/kWh` or `kg/kWh` for carbon.
    pub unit: Option<String>,
    /// Of times without an offset, such as `Europe/Berlin`.
    pub time_zone: Option<String>,
    /// Whether `01/02/2024` is the first of February.
    pub day_first: Option<bool>,
    /// The encoding and the decimal mark.
    pub dialect: Dialect,
}

/// A time series, or a tariff that repeats each day, from a CSV file or a workbook.
#[derive(Debug, Clone)]
pub struct Series {
    file: PathBuf,
    zone: TimeZone,
    values: Values,
    start: Option<Timestamp>,
    notes: Vec<String>,
}

/// Per kWh.
#[derive(Debug, Clone)]
enum Values {
    /// In time order. Each holds for `minutes`; a time that no entry covers is a hole.
    Dated { minutes: i64, entries: Vec<Entry> },
    /// Each holds from its minute of the day until the next.
    Daily(Vec<(i64, f64)>),
}

#[derive(Debug, Clone, Copy)]
struct Entry {
    time: Timestamp,
    row: usize,
    value: Option<f64>,
}

impl Series {
    /// Reads prices, and converts them to per kWh.
    pub fn read_prices(path: impl AsRef<Path>, options: &SeriesOptions) -> Result<Series> {
        read::series(path.as_ref(), Quantity::Price, options)
    }

    /// Reads carbon intensities, and converts them to kg per kWh.
    pub fn read_carbon(path: impl AsRef<Path>, options: &SeriesOptions) -> Result<Series> {
        read::series(path.as_ref(), Quantity::Carbon, options)
    }

    /// Puts the plan's time 0 at `start`, such as `2024-01-15 06:00`, in the series' time zone unless
    /// it has an offset. Without this, time 0 is the series' first time, or midnight for a daily tariff.
    pub fn starting_at(mut self, start: &str) -> Result<Series> {
        let bad = |why: &str| Error::Usage(format!("--start cannot be `{start}`: {why}"));
        let civil = match (times::parse(start, None), &self.values) {
            (Ok(When::Instant(time)), _) => self.zone.to_datetime(time),
            (Ok(When::Civil(civil)), _) => civil,
            (Ok(When::OfDay(minute)), _) => self
                .zone
                .to_datetime(self.origin())
                .start_of_day()
                .saturating_add(SignedDuration::from_mins(minute)),
            _ => return Err(bad("give a date and a time such as 2024-01-15T06:00")),
        };
        let start = match times::parse(start, None) {
            Ok(When::Instant(time)) => time,
            _ => self
                .zone
                .to_ambiguous_timestamp(civil)
                .unambiguous()
                .map_err(|_| bad("the clocks change then; add an offset such as +01:00"))?,
        };
        if civil.second() != 0 || civil.subsec_nanosecond() != 0 {
            return Err(bad("give a whole minute"));
        }
        self.start = Some(start);
        Ok(self)
    }

    /// What the reader had to assume, and the holes that it saw.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The prices from time 0 to `until`, in `unit`; with `None`, to the end of the series.
    /// A hole, or an end that comes too early, is an error.
    pub fn tariff(&self, unit: TimeUnit, until: Option<f64>) -> Result<Tariff> {
        self.steps(unit, until).map(|(step, prices)| Tariff::new(step, prices))
    }

    /// The same, for a series of carbon intensities.
    pub fn carbon(&self, unit: TimeUnit, until: Option<f64>) -> Result<CarbonIntensity> {
        self.steps(unit, until).map(|(step, intensities)| CarbonIntensity::new(step, intensities))
    }

    /// The instant of time 0, with its offset, if the series or the user has given it a date.
    pub(crate) fn start_text(&self) -> Option<String> {
        let dated = self.start.is_some() || matches!(self.values, Values::Dated { .. });
        dated.then(|| self.local(self.origin()))
    }

    /// The same for people: only the time of day, if no day was named.
    pub(crate) fn start_label(&self) -> Option<String> {
        let start = self.zone.to_datetime(self.origin());
        let undated = matches!(self.values, Values::Daily(_)) && start.date() == ANY_DAY;
        self.start_text().map(|text| if undated { start.strftime("%H:%M").to_string() } else { text })
    }

    pub(crate) fn zone_name(&self) -> Option<&str> {
        self.zone.iana_name()
    }

    fn origin(&self) -> Timestamp {
        self.start.unwrap_or_else(|| match &self.values {
            Values::Dated { entries, .. } => entries[0].time,
            Values::Daily(_) => self.zone.to_timestamp(ANY_DAY.at(0, 0, 0, 0)).unwrap_or_default(),
        })
    }

    fn local(&self, time: Timestamp) -> String {
        time.to_zoned_datetime(self.zone.clone()).strftime("%Y-%m-%dT%H:%M%:z").to_string()
    }

    fn error(&self, row: Option<usize>, problem: String, remedy: &str) -> Error {
        Diagnostic::new(
            Some(&self.file),
            row.map(|row| format!("row {row}")).unwrap_or_default(),
            problem,
            remedy,
        )
        .into()
    }

    fn steps(&self, unit: TimeUnit, until: Option<f64>) -> Result<(f64, Vec<f64>)> {
        let origin = self.origin();
        let minutes_to = |time: Timestamp| time.duration_since(origin).as_mins();
        // A start between two of the series' times cuts its steps finer.
        let (step, end) = match &self.values {
            Values::Dated { minutes, entries } => (
                gcd(*minutes, minutes_to(entries[0].time)),
                Some(minutes_to(entries[entries.len() - 1].time) + minutes),
            ),
            Values::Daily(changes) => (
                changes
                    .iter()
                    .map(|change| change.0)
                    .fold(gcd(60, self.zone.to_datetime(origin).minute().into()), gcd),
                None,
            ),
        };
        let wanted = until.map(|until| until * unit.hours() * 60.0).or(end.map(|end| end as f64));
        let wanted = wanted.ok_or_else(|| {
            self.error(
                None,
                "a daily tariff has no end".into(),
                "give the instance a horizon, or give --horizon",
            )
        })?;
        let count = (wanted / step as f64 - 1e-7).ceil().max(1.0);
        if count > MAX_STEPS as f64 && end.is_none_or(|end| wanted <= end as f64) {
            return Err(self.error(
                None,
                format!("the plan would span more than {MAX_STEPS} steps"),
                "check time_unit, or shorten the horizon",
            ));
        }
        let values = (0..count as i64).map(|i| {
            self.value_at(
                origin
                    .checked_add(SignedDuration::from_mins(i * step))
                    .map_err(|cause| Error::Usage(cause.to_string()))?,
                wanted,
            )
        });
        Ok((step as f64 / (60.0 * unit.hours()), values.collect::<Result<_>>()?))
    }

    fn value_at(&self, time: Timestamp, wanted_minutes: f64) -> Result<f64> {
        let (minutes, entries) = match &self.values {
            Values::Dated { minutes, entries } => (*minutes, entries),
            Values::Daily(changes) => {
                let local = self.zone.to_datetime(time);
                let minute = i64::from(local.hour()) * 60 + i64::from(local.minute());
                return Ok(changes[changes
                    .partition_point(|change| change.0 <= minute)
                    .checked_sub(1)
                    .unwrap_or(changes.len() - 1)]
                .1);
            }
        };
        let Some(index) = entries.partition_point(|entry| entry.time <= time).checked_sub(1) else {
            return Err(self.error(
                None,
                format!(
                    "the series begins at {}, after the start at {}",
                    self.local(entries[0].time),
                    self.local(time)
                ),
                "give a later --start, or a longer series",
            ));
        };
        let (entry, when) = (entries[index], self.local(time));
        match entry.value.filter(|_| time.duration_since(entry.time).as_mins() < minutes) {
            Some(value) => Ok(value),
            None if entries[index + 1..].iter().all(|later| later.value.is_none()) => {
                let problem = format!(
                    "the series ends too early: it has no value from {when}, and the plan needs {} h from {}",
                    crate::report::number(wanted_minutes / 60.0),
                    self.local(self.origin())
                );
                Err(self.error(
                    Some(entry.row),
                    problem,
                    "give a longer series, an earlier --start or a shorter horizon",
                ))
            }
            None => Err(self.error(
                Some(entry.row),
                format!("the series has a hole: no value for {when}"),
                "fill it in; if the clocks changed then, give --time-zone",
            )),
        }
    }
}
