//! Results go to standard output, everything else to standard error.

use std::fmt::Display;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use wattshop::catalog::{AnyInstance, Solution};
use wattshop::{Error, Result};

/// Prints a result. A reader that has gone, as in `| head`, is no error.
pub fn print(result: impl Display) -> Result<ExitCode> {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(result.to_string().as_bytes()).and_then(|()| stdout.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Error::Usage(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(ExitCode::SUCCESS),
    }
}

/// Prints a remark. A user's text in it must not drive the terminal.
pub fn tell(remark: impl Display) {
    let remark = remark.to_string().replace(|c: char| c.is_control() && c != '\n', " ");
    // There is nowhere left to report a failure to.
    let _ = writeln!(std::io::stderr(), "{remark}");
}

/// Reads an instance, and tells what the reader had to assume.
pub fn read_instance(path: &Path) -> Result<AnyInstance> {
    let instance = AnyInstance::read(path)?;
    instance.notes().iter().for_each(|note| tell(format!("note: {note}")));
    Ok(instance)
}

/// How `solve` and `check` show a plan.
#[derive(clap::Args)]
pub struct PlanOutput {
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Also write one self-contained page
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
}

impl PlanOutput {
    pub fn show(&self, result: Result<Solution>, instance: &Path) -> Result<ExitCode> {
        let solution = match result {
            Ok(solution) => solution,
            Err(error) => {
                if let Some(json) = Solution::json_of_failure(&error).filter(|_| self.json) {
                    print(format!("{json:#}\n"))?;
                }
                return Err(error);
            }
        };
        solution.warnings().iter().for_each(|warning| tell(format!("warning: {warning}")));
        // The plan is printed first, so that a report that cannot be written does not lose it.
        let status = if self.json { print(format!("{:#}\n", solution.to_json())) } else { print(&solution) }?;
        if let Some(report) = &self.report {
            let name = instance.file_name().unwrap_or_default().to_string_lossy();
            solution.page(&format!("Plan for {name}"))?.write(report)?;
            tell(format!("report: {}", report.display()));
        }
        Ok(status)
    }
}
