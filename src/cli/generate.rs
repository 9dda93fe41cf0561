//! `wattshop generate`

use std::process::ExitCode;

use wattshop::Result;
use wattshop::catalog::ModelInfo;

use super::flags::{self, ModelFlags};
use super::output;

#[derive(clap::Args)]
pub struct Args {
    /// The kind of instance
    #[arg(value_parser = flags::model_names())]
    model: String,
    /// The same seed and settings give the same instance
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Print JSON instead of TOML
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: ModelFlags<true>,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let instance = ModelInfo::named(&args.model)?.generate(args.seed, args.flags.0)?;
    output::print(if args.json { instance.to_json()? } else { instance.to_toml()? })
}
