//! `wattshop convert`

use std::path::PathBuf;
use std::process::ExitCode;

use wattshop::Result;

use super::files::{Destination, Reading};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("target").args(["to", "out"]).required(true).multiple(true))]
pub struct Args {
    /// The instance
    file: PathBuf,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(args: Args) -> Result<ExitCode> {
    args.destination.write(&args.reading.instance(&args.file)?, &args.file)
}
