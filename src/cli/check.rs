//! `wattshop check`

use std::path::PathBuf;
use std::process::ExitCode;

use wattshop::Result;

use super::flags::ModelFlags;
use super::output::{PlanOutput, read_instance};

#[derive(clap::Args)]
pub struct Args {
    /// The instance
    file: PathBuf,
    /// The plan, as `solve --json` prints it
    plan: PathBuf,
    #[command(flatten)]
    output: PlanOutput,
    #[command(flatten)]
    flags: ModelFlags<false>,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let instance = read_instance(&args.file)?;
    args.output.show(instance.check(&args.plan, args.flags.0), &args.file)
}
