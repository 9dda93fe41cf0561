//! An .xlsx workbook, read by calamine.

use std::io::{Cursor, Read};
use std::path::Path;

use calamine::{DataRef, Reader, Xlsx};

use super::sheet::{Cell, MAX_CELLS, MAX_COLUMNS, Sheet};
use crate::{Diagnostic, Error, Result};

const MAX_UNPACKED_BYTES: u64 = 512 << 20;
const MAX_PARTS: usize = 2000;

pub(super) fn parse(bytes: &[u8], path: &Path) -> Result<Vec<Sheet>> {
    let unreadable = |cause: &dyn std::fmt::Display| -> Error {
        Diagnostic::new(
            Some(path),
            "",
            format!("this is not a readable .xlsx workbook ({cause})"),
            "save it again as .xlsx without a password, or as CSV files",
        )
        .into()
    };
    let too_large = |what: String| {
        Error::from(Diagnostic::new(
            Some(path),
            "",
            format!("the workbook has more than {what}"),
            "copy the tables into a new one",
        ))
    };
    // An archive can lie about its sizes, so they are measured.
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|cause| unreadable(&cause))?;
    let stated = archive.decompressed_size().unwrap_or(0);
    let mut room = if stated > u128::from(MAX_UNPACKED_BYTES) { 0 } else { MAX_UNPACKED_BYTES };
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|cause| unreadable(&cause))?;
        room -=
            std::io::copy(&mut part.take(room), &mut std::io::sink()).map_err(|cause| unreadable(&cause))?;
        if room == 0 || index >= MAX_PARTS {
            return Err(too_large(format!(
                "{} MiB unpacked, or {MAX_PARTS} parts",
                MAX_UNPACKED_BYTES >> 20
            )));
        }
    }
    let mut workbook =
        Xlsx::new(Cursor::new(bytes)).map_err(|cause: calamine::XlsxError| unreadable(&cause))?;
    let worksheets =
        workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
    let (names, mut sheets, mut count): (Vec<String>, _, _) =
        (worksheets.map(|sheet| sheet.name.clone()).collect(), Vec::new(), 0);
    for name in names {
        // Cells come one by one with their true places. A range would allocate all between two far corners.
        let mut reader = workbook.worksheet_cells_reader(&name).map_err(|cause| unreadable(&cause))?;
        let mut sheet = Sheet { name, file: Some(path.to_owned()), ..Sheet::default() };
        let (mut number, mut cells) = (0, Vec::new());
        while let Some(found) = reader.next_cell().map_err(|cause| unreadable(&cause))? {
            let ((row, column), value) = (found.get_position(), cell(found.get_value()));
            if value == Cell::Empty || column as usize >= MAX_COLUMNS {
                continue;
            }
            if row as usize + 1 != number {
                sheet.push(std::mem::replace(&mut number, row as usize + 1), std::mem::take(&mut cells));
            }
            count += (column as usize + 1).saturating_sub(cells.len());
            if count > MAX_CELLS {
                return Err(too_large(format!("{MAX_CELLS} cells")));
            }
            cells.resize(cells.len().max(column as usize + 1), Cell::Empty);
            cells[column as usize] = value;
        }
        sheet.push(number, cells);
        sheets.push(sheet);
    }
    Ok(sheets)
}

fn cell(value: &DataRef) -> Cell {
    match value {
        DataRef::Empty => Cell::Empty,
        DataRef::Int(number) => Cell::Number(*number as f64),
        DataRef::Float(number) => Cell::Number(*number),
        DataRef::String(text) => Cell::of_text(text),
        DataRef::SharedString(text) => Cell::of_text(text),
        DataRef::Bool(flag) => Cell::Text(flag.to_string()),
        DataRef::DateTime(date) if (0.0..3e6).contains(&date.as_f64()) => {
            let (year, month, day, hour, minute, second, milli) = date.to_ymd_hms_milli();
            // A serial date such as 45306.0104166 falls just short of its minute.
            let civil = jiff::civil::DateTime::new(
                year as i16,
                month as i8,
                day as i8,
                hour as i8,
                minute as i8,
                second as i8,
                i32::from(milli) * 1_000_000,
            );
            match civil.and_then(|civil| civil.round(jiff::Unit::Second)) {
                Ok(civil) if date.as_f64() > 1.0 => Cell::Date(civil.to_string()),
                _ => Cell::Date(format!(
                    "{0:02}:{1:02}",
                    (date.as_f64() * 1440.0).round() as u64 / 60,
                    (date.as_f64() * 1440.0).round() as u64 % 60
                )),
            }
        }
        DataRef::DateTime(date) => Cell::Error(format!("the date number {}", date.as_f64())),
        DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => Cell::Date(text.clone()),
        DataRef::Error(error) => Cell::Error(error.to_string()),
    }
}
