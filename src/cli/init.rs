//! `wattshop init`

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use wattshop::Result;
use wattshop::catalog::ModelInfo;
use wattshop::papers::PaperFolder;

use super::{flags, output};

#[derive(clap::Args)]
pub struct Args {
    /// The folder to start
    folder: PathBuf,
    /// The model that the paper is about
    #[arg(long, value_parser = flags::model_names(), default_value = "job-shop")]
    model: String,
}

pub fn run(args: Args) -> Result<ExitCode> {
    PaperFolder::create(&args.folder, ModelInfo::named(&args.model)?)?;
    output::tell(format!(
        "wrote paper.toml and instance.toml; edit them, and then run: wattshop reproduce {}",
        Path::new(".").join(&args.folder).display()
    ));
    Ok(ExitCode::SUCCESS)
}
