//! `wattshop example`

use std::path::Path;
use std::process::ExitCode;

use clap::builder::PossibleValuesParser;
use wattshop::catalog::{AnyInstance, MODELS, ModelInfo};
use wattshop::study::Study;
use wattshop::{Format, Result, write_atomically};

use super::files::Destination;
use super::output;

#[derive(clap::Args)]
pub struct Args {
    /// The kind of instance, or a study
    #[arg(value_parser = PossibleValuesParser::new(MODELS.iter().map(|model| model.name).chain(["study"])))]
    model: String,
    #[command(flatten)]
    destination: Destination,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let (name, is_study) = (Path::new(&args.model), args.model == "study");
    let example = if is_study { Study::EXAMPLE } else { ModelInfo::named(&args.model)?.example };
    if args.destination.format() != Format::Toml {
        if is_study {
            return Err(wattshop::Error::Usage(
                "a study is a TOML file; leave out --to, and end --out in .toml".into(),
            ));
        }
        return args.destination.write(&AnyInstance::parse(example)?, name);
    }
    // As it is written, with its comments.
    match args.destination.path(name)? {
        Some(path) => write_atomically(&path, example).map(|()| ExitCode::SUCCESS),
        None => output::print(example),
    }
}
