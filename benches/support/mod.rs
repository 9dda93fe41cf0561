//! What the criterion benchmarks share.

use std::time::Duration;

use criterion::Criterion;

/// Runs benchmarks with short measurements, which criterion's own flags can lengthen.
pub fn run(benchmarks: &[fn(&mut Criterion)]) {
    let quick = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1));
    let mut criterion = quick.configure_from_args();
    benchmarks.iter().for_each(|benchmark| benchmark(&mut criterion));
    criterion.final_summary();
}
