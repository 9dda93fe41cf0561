//! `wattshop example`

use std::process::ExitCode;

use wattshop::Result;
use wattshop::catalog::ModelInfo;

use super::{flags, output};

#[derive(clap::Args)]
pub struct Args {
    /// The kind of instance
    #[arg(value_parser = flags::model_names())]
    model: String,
}

pub fn run(args: Args) -> Result<ExitCode> {
    output::print(ModelInfo::named(&args.model)?.example)
}
