//! The progress line, and Ctrl-C.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use wattshop::Progress;

/// A spinner on standard error that clears itself. indicatif hides it unless that is a terminal.
pub fn spinner(message: &str) -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {elapsed:>3} {wide_msg}")
        .unwrap_or(ProgressStyle::default_spinner());
    let spinner = ProgressBar::new_spinner()
        .with_style(style)
        .with_message(message.to_owned())
        .with_finish(ProgressFinish::AndClear);
    spinner.enable_steady_tick(Duration::from_millis(120));
    spinner
}

pub fn describe(progress: Progress) -> String {
    let bound = progress.lower_bound.map(|bound| format!(", lower bound {bound:.2}"));
    format!("best {:.2}{}", progress.objective, bound.unwrap_or_default())
}

/// A flag that the first Ctrl-C sets. The second ends the program.
pub fn interrupt_flag() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    let shared = Arc::clone(&flag);
    let installed = ctrlc::set_handler(move || {
        if shared.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
    });
    if let Err(cause) = installed {
        super::output::tell(format!("warning: Ctrl-C will not keep the best plan: {cause}"));
    }
    flag
}
