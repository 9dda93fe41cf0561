//! `wattshop solve`

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use wattshop::catalog::{MODELS, Request};
use wattshop::{Budget, Result};

use super::files::Reading;
use super::flags::ModelFlags;
use super::output::PlanOutput;
use super::progress;

#[derive(clap::Args)]
pub struct Args {
    /// The instance
    file: PathBuf,
    #[arg(long, value_name = "M", help = methods())]
    method: Option<String>,
    /// Wall time in seconds [default: 9, or none with --iterations]
    #[arg(long, value_name = "S", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<f64>,
    /// A repeatable limit on the work; each method's manual page says what it counts
    #[arg(long, value_name = "N")]
    iterations: Option<u64>,
    /// The seed of the random numbers
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Threads [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    threads: Option<u16>,
    #[command(flatten)]
    output: PlanOutput,
    #[command(flatten)]
    flags: ModelFlags<false>,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let started = Instant::now();
    let interrupt = progress::interrupt_flag();
    let instance = args.reading.instance(&args.file)?;
    args.output.spare(&instance, None, &args.flags.files)?;
    let mut budget = Budget::limited(args.time_limit, args.iterations);
    if let Some(threads) = args.threads {
        budget = budget.threads(threads.into());
    }
    let spinner = progress::spinner("solving");
    let line = spinner.clone();
    let mut request = Request::default();
    request.method = args.method;
    request.settings = args.flags.settings;
    request.budget = (budget.seed(args.seed).interrupted_by(interrupt))
        .on_progress(move |progress| line.set_message(progress::describe(progress)))
        .less_seconds(started.elapsed().as_secs_f64());
    let result = instance.solve(request);
    spinner.finish_and_clear();
    args.output.show(result, &args.file)
}

fn methods() -> String {
    let lines: String =
        MODELS.iter().map(|model| format!("\n{}: {}", model.name, model.methods.join(", "))).collect();
    format!("The method; without it, a good one is chosen{lines}")
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|seconds: &f64| seconds.is_finite() && *seconds >= 0.0)
        .ok_or("give a number of seconds, 0 or more")
}
