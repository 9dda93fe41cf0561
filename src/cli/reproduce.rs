//! `wattshop reproduce`

use std::path::PathBuf;
use std::process::ExitCode;

use wattshop::Result;
use wattshop::papers::{self, Effort, PAPERS, Paper};

use super::output::{print, tell};
use super::progress;

#[derive(clap::Args)]
pub struct Args {
    /// Built-in papers, named as their models [default: all]
    #[arg(value_name = "PAPER")]
    papers: Vec<String>,
    /// The folder for the report
    #[arg(long, value_name = "DIR", default_value = "wattshop-report")]
    out: PathBuf,
    /// Use long limits instead of short, repeatable ones
    #[arg(long)]
    full: bool,
    /// Print the claims as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let named = args.papers.iter().map(|name| Paper::named(name)).collect::<Result<Vec<_>>>()?;
    let effort = if args.full { Effort::Full } else { Effort::Quick };
    let mut reproductions = Vec::new();
    for paper in if named.is_empty() { PAPERS } else { &named } {
        let spinner = progress::spinner(paper.id());
        let reproduction = paper.reproduce(effort)?;
        spinner.finish_and_clear();
        if !args.json {
            print(format!("{}\n", reproduction.verdicts()?))?;
        }
        reproductions.push(reproduction);
    }
    if args.json {
        print(format!("{:#}\n", papers::to_json(&reproductions)))?;
    }
    let mut status = ExitCode::SUCCESS;
    for paper in &reproductions {
        for regression in paper.regressions() {
            tell(format!("regressed: {} {regression}", paper.id()));
            status = ExitCode::FAILURE;
        }
    }
    tell(format!("report: {}", papers::write_report(&reproductions, &args.out)?.display()));
    Ok(status)
}
