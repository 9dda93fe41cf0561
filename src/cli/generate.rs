//! `wattshop generate`

use std::process::ExitCode;

use wattshop::Result;
use wattshop::catalog::ModelInfo;

use super::files::Destination;
use super::flags::{self, ModelFlags};

#[derive(clap::Args)]
pub struct Args {
    /// The kind of instance
    #[arg(value_parser = flags::model_names())]
    model: String,
    /// The same seed and settings give the same instance
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    flags: ModelFlags<true>,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let instance = ModelInfo::named(&args.model)?.generate(args.seed, args.flags.settings)?;
    args.destination.write(&instance, args.model.as_ref())
}
