//! `wattshop completions`

use std::process::ExitCode;

use clap::CommandFactory;
use wattshop::Result;

#[derive(clap::Args)]
pub struct Args {
    /// The shell
    shell: clap_complete::Shell,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut super::Command::command(), "wattshop", &mut script);
    super::output::print(String::from_utf8_lossy(&script))
}
