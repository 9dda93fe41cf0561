//! From a table of times and values to a series.

use std::collections::HashSet;
use std::path::Path;

use jiff::tz::{AmbiguousOffset, TimeZone};

use super::columns::Quantity;
use super::times::{self, Unread, When};
use super::{Entry, Series, SeriesOptions, Values};
use crate::input::sheets::{Book, Cell, Row, Sheet, plain};
use crate::{Diagnostic, Error, Result};

const NO_VALUE: [&str; 8] = ["-", "–", "n/a", "n/e", "na", "nan", "null", "#n/a"];

/// Where a sheet's times are.
struct Layout<'a> {
    sheet: &'a Sheet,
    header: Option<&'a Row>,
    body: &'a [Row],
    time: usize,
    /// The date and the time of day are in two columns.
    split: bool,
}

fn when_in(row: &Row, column: usize) -> Result<When, Unread> {
    times::parse(&row.cell(column).text(), None)
}

impl<'a> Layout<'a> {
    fn of(sheet: &'a Sheet) -> Option<Self> {
        let time_column =
            |row: &Row| (0..row.cells.len()).find(|&column| when_in(row, column) != Err(Unread::NotATime));
        let has_value = |row: &Row| {
            row.cells.iter().any(|cell| {
                sheet.number(cell) != Ok(None) || NO_VALUE.contains(&cell.text().to_lowercase().as_str())
            })
        };
        let (first, time) = sheet
            .rows
            .iter()
            .enumerate()
            .take(100)
            .filter(|(_, row)| has_value(row))
            .find_map(|(i, row)| Some((i, time_column(row)?)))?;
        // Rows with a time and no value, between the header and the first value, are holes.
        let first = sheet.rows[..first]
            .iter()
            .rposition(|row| when_in(row, time) == Err(Unread::NotATime))
            .map_or(0, |header| header + 1);
        let body = &sheet.rows[first..];
        let date_only =
            |row: &Row| !row.cell(time).text().contains(':') || row.cell(time).text().ends_with("T00:00:00");
        let split =
            body.iter().take(3).all(date_only) && matches!(when_in(&body[0], time + 1), Ok(When::OfDay(_)));
        Some(Layout { sheet, header: first.checked_sub(1).map(|i| &sheet.rows[i]), body, time, split })
    }

    fn heading(&self, column: usize) -> String {
        self.header
            .map(|header| header.cell(column).text().into_owned())
            .filter(|heading| !heading.is_empty())
            .unwrap_or_else(|| format!("column {}", column + 1))
    }

    fn time_text(&self, row: &Row) -> String {
        let text = row.cell(self.time).text();
        if self.split {
            format!("{} {}", text.trim_end_matches("T00:00:00"), row.cell(self.time + 1).text())
        } else {
            text.into_owned()
        }
    }

    fn error(
        &self,
        row: Option<&Row>,
        column: Option<usize>,
        problem: impl std::fmt::Display,
        remedy: impl std::fmt::Display,
    ) -> Diagnostic {
        self.sheet.diagnostic(row.map(|row| row.number), column, problem, remedy)
    }

    /// Each row's time and value, with all errors together.
    fn rows(
        &self,
        column: usize,
        quantity: Quantity,
        day_first: Option<bool>,
    ) -> Result<Vec<(When, usize, Option<f64>)>> {
        let texts: Vec<String> = self.body.iter().map(|row| self.time_text(row)).collect();
        let day_first = day_first.or_else(|| times::order_shown(texts.iter().map(String::as_str)));
        let (mut rows, mut errors) = (Vec::new(), Vec::new());
        for (row, text) in self.body.iter().zip(&texts) {
            let cell = row.cell(column);
            let value = match self.sheet.number(cell) {
                Ok(Some(value)) if value.abs() > 1e12 || (quantity == Quantity::Carbon && value < 0.0) => {
                    Err((format!("found {value}"), "check the value"))
                }
                Ok(None)
                    if *cell != Cell::Empty && !NO_VALUE.contains(&cell.text().to_lowercase().as_str()) =>
                {
                    Err((format!("found `{:.40}`", cell.text()), "give a number"))
                }
                _ if self.sheet.delimiter.is_some()
                    && self.header.is_some_and(|header| row.cells.len() > header.cells.len()) =>
                {
                    Err((
                        "the row has more cells than the header".into(),
                        "quote each value that holds the delimiter",
                    ))
                }
                value => value,
            };
            match (times::parse(text, day_first), value) {
                (Ok(when), Ok(value)) => rows.push((when, row.number, value)),
                // A footnote has neither a time nor a value.
                (Err(Unread::NotATime), Ok(None)) => {}
                (Err(Unread::NotATime), _) => errors.push(self.error(
                    Some(row),
                    Some(self.time),
                    format!("`{text:.40}` is not a time"),
                    "give one such as 2024-01-15 06:00",
                )),
                (Err(Unread::DayOrMonthFirst), _) => {
                    return Err(self
                        .error(
                            Some(row),
                            Some(self.time),
                            format!("in `{text}` the day or the month could come first"),
                            "say which with --date-order dmy or --date-order mdy",
                        )
                        .into());
                }
                (_, Err((problem, remedy))) => {
                    errors.push(self.error(Some(row), Some(column), problem, remedy))
                }
            }
        }
        if errors.is_empty() { Ok(rows) } else { Err(Error::Input(errors)) }
    }
}

pub(super) fn series(path: &Path, quantity: Quantity, options: &SeriesOptions) -> Result<Series> {
    let book = Book::of_file(path, &options.dialect)?;
    let mut layouts: Vec<Layout> = book.sheets.iter().filter_map(Layout::of).collect();
    let layout = match layouts.len() {
        1 => layouts.remove(0),
        0 => {
            return Err(Diagnostic::new(
                Some(path),
                "",
                "no row has a time and a value",
                "give rows such as `2024-01-15 06:00,0.21`, or `06:00,0.21` for a daily tariff",
            )
            .into());
        }
        _ => {
            return Err(Diagnostic::new(
                Some(path),
                "",
                "several sheets hold a series",
                "save the one that is meant as a file of its own",
            )
            .into());
        }
    };
    let unsettled = |(problem, remedy)| Error::from(layout.error(layout.header, None, problem, remedy));
    let width = layout.header.unwrap_or(&layout.body[0]).cells.len().max(layout.body[0].cells.len());
    let numeric = (0..width)
        .filter(|&column| layout.body.iter().any(|row| layout.sheet.number(row.cell(column)) != Ok(None)));
    let column = quantity
        .choose(
            &numeric.map(|column| (column, layout.heading(column))).collect::<Vec<_>>(),
            options.column.as_deref(),
        )
        .map_err(unsettled)?;
    let mut rows = layout.rows(column, quantity, options.day_first)?;
    let largest =
        rows.iter().filter_map(|row| row.2).fold(0.0, |largest: f64, value| largest.max(value.abs()));
    let (divisor, note) =
        quantity.divisor(&layout.heading(column), options.unit.as_deref(), largest).map_err(unsettled)?;
    rows.iter_mut().for_each(|row| row.2 = row.2.map(|value| value / divisor));

    let mut notes: Vec<String> = book.notes.iter().cloned().chain(note).collect();
    let smard = matches!(plain(&layout.heading(layout.time)).as_str(), "datumvon" | "startdate")
        && layout.heading(column).contains("[€/MWh]");
    if smard && options.time_zone.is_none() {
        notes.push("the file looks like SMARD's, so its times are read as Europe/Berlin".into());
    }
    let zone = match options.time_zone.as_deref().or(smard.then_some("Europe/Berlin")) {
        Some(name) => TimeZone::get(name).map_err(|_| {
            Error::Usage(format!("--time-zone cannot be `{name}`; give a name such as Europe/Berlin or UTC"))
        })?,
        // The first row's offset, so that a start without one means the time that the file shows.
        None => jiff::fmt::temporal::Pieces::parse(&layout.time_text(&layout.body[0]))
            .ok()
            .and_then(|pieces| pieces.to_numeric_offset())
            .map_or(TimeZone::UTC, TimeZone::fixed),
    };
    let values = if rows.iter().all(|row| matches!(row.0, When::OfDay(_))) {
        daily(&layout, &rows)?
    } else {
        let in_utc = layout.heading(layout.time).to_uppercase().contains("UTC");
        dated(&layout, rows, &if in_utc { TimeZone::UTC } else { zone.clone() }, &mut notes)?
    };
    Ok(Series { file: path.to_owned(), zone, values, start: None, notes })
}

fn daily(layout: &Layout, rows: &[(When, usize, Option<f64>)]) -> Result<Values> {
    let error = |row: usize, problem: &str, remedy: &str| {
        Error::from(layout.sheet.diagnostic(Some(row), None, problem, remedy))
    };
    let mut changes = Vec::new();
    for &(when, row, value) in rows {
        let (When::OfDay(minute), Some(value)) = (when, value) else {
            return Err(error(row, "the tariff has a hole: no value", "fill it in"));
        };
        changes.push((minute % 1440, value, row));
    }
    changes.sort_by_key(|change| change.0);
    for (i, &(minute, _, number)) in changes.iter().enumerate() {
        let next = changes[(i + 1) % changes.len()].0;
        if next == minute && i + 1 < changes.len() {
            return Err(error(number, "two rows start at this time", "keep one"));
        }
        let row =
            &layout.body[layout.body.partition_point(|row| row.number < number).min(layout.body.len() - 1)];
        if matches!(when_in(row, layout.time + 1), Ok(When::OfDay(end)) if end % 1440 != next) {
            return Err(error(
                number,
                "the tariff has a hole or an overlap: no period starts where this one ends",
                "cover each minute of the day once",
            ));
        }
    }
    Ok(Values::Daily(changes.into_iter().map(|(minute, value, _)| (minute, value)).collect()))
}

fn dated(
    layout: &Layout,
    mut rows: Vec<(When, usize, Option<f64>)>,
    zone: &TimeZone,
    notes: &mut Vec<String>,
) -> Result<Values> {
    let error = |row: usize, problem: String, remedy: &str| {
        Error::from(layout.sheet.diagnostic(Some(row), Some(layout.time), problem, remedy))
    };
    if matches!((rows[0].0, rows[rows.len() - 1].0), (When::Civil(first), When::Civil(last)) if first > last)
    {
        rows.reverse();
    }
    let (mut entries, mut repeated) = (Vec::new(), HashSet::new());
    for (when, row, value) in rows {
        let time = match when {
            When::Instant(time) => Ok(time),
            When::OfDay(_) => {
                return Err(error(
                    row,
                    "the time has no date, and other rows have one".into(),
                    "give every row a date, or none",
                ));
            }
            When::Civil(civil) => match zone.to_ambiguous_timestamp(civil).offset() {
                AmbiguousOffset::Unambiguous { offset } => offset.to_timestamp(civil),
                // When the clocks go back, the hour comes twice.
                AmbiguousOffset::Fold { before, after } => {
                    if repeated.insert(civil) { before } else { after }.to_timestamp(civil)
                }
                AmbiguousOffset::Gap { .. } if value.is_none() => continue,
                AmbiguousOffset::Gap { .. } => {
                    return Err(error(row, format!("the clocks skip {civil}"), "check --time-zone"));
                }
            },
        };
        entries.push(Entry {
            time: time.map_err(|cause| error(row, cause.to_string(), "check the date"))?,
            row,
            value,
        });
    }
    entries.sort_by_key(|entry| entry.time);
    let seconds = |pair: &[Entry]| pair[1].time.duration_since(pair[0].time).as_secs();
    let Some(closest) = entries.windows(2).min_by_key(|pair| seconds(pair)) else {
        return Err(layout
            .error(None, None, "one row does not show how long its value holds", "give at least two")
            .into());
    };
    let mut step = seconds(closest);
    if step == 0 {
        return Err(error(
            closest[1].row,
            format!("row {} has the same time", closest[0].row),
            "keep one; if the clocks went back then, give --time-zone",
        ));
    }
    if let Some(odd) =
        entries.windows(2).find(|pair| step % 60 != 0 || 3600 % step != 0 || seconds(pair) % step != 0)
    {
        return Err(error(
            odd[1].row,
            format!("the time is {} minutes after the one before", seconds(odd) as f64 / 60.0),
            "give equal steps that divide an hour, such as 15, 30 or 60 minutes, without holes",
        ));
    }
    // A file of quarter hours lists an hourly market at the full hours only.
    let on_the_hour = |entry: &Entry| zone.to_datetime(entry.time).minute() == 0;
    if step < 3600
        && entries.len() as i64 * step >= 4 * 3600
        && entries.iter().all(|entry| entry.value.is_some() == on_the_hour(entry))
    {
        notes.push(
            "the column has a value at each full hour and at no other time, and is read as hourly".into(),
        );
        entries.retain(on_the_hour);
        step = 3600;
    }
    if let Some(hole) = entries.windows(2).find(|pair| pair[0].value.is_none() || seconds(pair) > step) {
        notes.push(format!(
            "the series has a hole at row {}, and cannot bill a plan that reaches it",
            hole[0].row
        ));
    }
    Ok(Values::Dated { minutes: step / 60, entries })
}
