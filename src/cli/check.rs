//! `wattshop check`

use std::path::PathBuf;
use std::process::ExitCode;

use wattshop::Result;

use super::files::Reading;
use super::flags::ModelFlags;
use super::output::PlanOutput;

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
    #[command(flatten)]
    reading: Reading,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let instance = args.reading.instance(&args.file)?;
    args.output.spare(&instance, Some(&args.plan), &args.flags.files)?;
    args.output.show(instance.check(&args.plan, args.flags.settings), &args.file)
}
