//! The one tolerance of the evaluators.

/// Whether `value` is above `limit` by more than rounding: 1e-6, plus 1e-12 of the limit.
pub(crate) fn exceeds(value: f64, limit: f64) -> bool {
    value - limit > 1e-6 + 1e-12 * limit.abs()
}
