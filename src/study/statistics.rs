//! Paired differences and performance profiles.

use statrs::distribution::{ContinuousCDF, StudentsT};
use statrs::statistics::Statistics;

pub(super) fn mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| values.mean())
}

pub(super) fn deviation(values: &[f64]) -> Option<f64> {
    (values.len() > 1).then(|| values.std_dev())
}

/// The 95% confidence interval of the mean, by Student's t. Values that are all equal, as when a
/// method ignores its seed, say nothing about their spread.
pub(super) fn interval(values: &[f64]) -> Option<(f64, f64)> {
    let count = values.len() as f64;
    let spread = deviation(values).filter(|&spread| spread > 1e-12)?;
    let half = StudentsT::new(0.0, 1.0, count - 1.0).ok()?.inverse_cdf(0.975) * spread / count.sqrt();
    Some((mean(values)? - half, mean(values)? + half))
}

/// How much larger `a` is than `b`, in percent of their mean size, so that swapping them only changes the sign.
pub(super) fn difference(a: f64, b: f64) -> f64 {
    if approx::relative_eq!(a, b, max_relative = 1e-9) { 0.0 } else { 200.0 * (a - b) / (a.abs() + b.abs()) }
}

/// For each x, the percentage of `cases` whose value is at most x, as steps from `from` to `to` (Dolan and Moré, 2002).
pub(super) fn profile(mut values: Vec<f64>, cases: usize, (from, to): (f64, f64)) -> Vec<(f64, f64)> {
    values.sort_by(f64::total_cmp);
    let share = |x: f64| (x, 100.0 * values.partition_point(|&value| value <= x) as f64 / cases as f64);
    [from].into_iter().chain(values.iter().copied()).chain([to]).map(share).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_is_that_of_students_sleep_data() {
        let (low, high) = interval(&[1.2, 2.4, 1.3, 1.3, 0.0, 1.0, 1.8, 0.8, 4.6, 1.4]).unwrap();
        approx::assert_abs_diff_eq!(
            [low, high].as_slice(),
            [0.700_114, 2.459_886].as_slice(),
            epsilon = 1e-5
        );
        assert_eq!((interval(&[1.0]), interval(&[0.1; 3])), (None, None));
    }

    #[test]
    fn a_profile_never_counts_a_failure() {
        assert_eq!(
            profile(vec![3.0, 1.0], 4, (1.0, 5.0)),
            [(1.0, 25.0), (1.0, 25.0), (3.0, 50.0), (5.0, 50.0)]
        );
    }
}
