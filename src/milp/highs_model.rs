//! Hands a program to HiGHS, or writes it for another solver.

use std::ffi::CString;
use std::path::Path;

use highs::{HessianFormat, Model, RowProblem, Sense};
use highs_sys::{HighsInt, STATUS_ERROR};

use super::Program;
use crate::files::write_atomically;
use crate::{Error, Result};

impl Program {
    pub(super) fn to_highs(&self) -> Result<Model> {
        let mut costs = vec![0.0; self.columns.len()];
        self.objective.terms.iter().for_each(|&(column, cost)| costs[column] += cost);
        let mut problem = RowProblem::default();
        let columns: Vec<_> = (self.columns.iter().zip(costs))
            .map(|(column, cost)| {
                problem.add_column_with_integrality(cost, column.bounds.clone(), column.integer)
            })
            .collect();
        for (_, row) in &self.rows {
            problem.add_row(
                row.lower..=row.upper,
                row.terms.iter().map(|&(column, factor)| (columns[column], factor)),
            );
        }
        let mut model = problem.try_optimise(Sense::Minimise).map_err(|_| {
            Error::Usage(
                "HiGHS refused the model's numbers as too large; use larger units, or another method".into(),
            )
        })?;
        model.make_quiet();
        if !self.squares.is_empty() {
            let mut diagonal = vec![0.0; self.columns.len()];
            self.squares.iter().for_each(|&(column, weight)| diagonal[column] += 2.0 * weight);
            let hessian = diagonal.into_iter().enumerate().map(|entry| [entry]);
            model.try_pass_hessian(HessianFormat::Triangular, hessian).map_err(Error::internal)?;
            // The active-set method can cycle, and reports to no callback.
            let steps = 100 + 5 * (self.columns.len() + self.rows.len());
            model.set_option("qp_iteration_limit", i32::try_from(steps).unwrap_or(i32::MAX));
        }
        // SAFETY: the pointer is that of a live model.
        unsafe { highs_sys::Highs_changeObjectiveOffset(model.as_mut_ptr(), self.objective.constant) };
        Ok(model)
    }

    /// Writes the program atomically as LP or MPS, as the path's extension says.
    pub fn write(&self, path: &Path) -> Result<()> {
        let extension =
            path.extension().and_then(|extension| extension.to_str()).map(str::to_ascii_lowercase);
        let Some(extension @ ("lp" | "mps")) = extension.as_deref() else {
            return Err(Error::Usage(format!(
                "{}: a model is written as LP or MPS; end the name in .lp or .mps",
                path.display()
            )));
        };
        let folder = tempfile::tempdir().map_err(Error::io("make a draft of", path))?;
        let draft = folder.path().join(format!("model.{extension}"));
        let c_string = |text: &[u8]| CString::new(text).map_err(Error::internal);
        let mut model = self.to_highs()?;
        let highs = model.as_mut_ptr();
        // SAFETY: `highs` is a live model with these columns and rows, and HiGHS copies each string.
        let status = unsafe {
            for (i, column) in self.columns.iter().enumerate() {
                highs_sys::Highs_passColName(
                    highs,
                    i as HighsInt,
                    c_string(column.name.as_bytes())?.as_ptr(),
                );
            }
            for (i, (family, _)) in self.rows.iter().enumerate() {
                highs_sys::Highs_passRowName(
                    highs,
                    i as HighsInt,
                    c_string(format!("{family}_{i}").as_bytes())?.as_ptr(),
                );
            }
            highs_sys::Highs_writeModel(highs, c_string(draft.as_os_str().as_encoded_bytes())?.as_ptr())
        };
        if status == STATUS_ERROR {
            return Err(Error::internal("HiGHS could not write the model"));
        }
        write_atomically(path, std::fs::read(&draft).map_err(Error::io("read the draft of", path))?)
    }
}
