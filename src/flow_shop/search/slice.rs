//! One task's part of the budget.

use crate::search::Clock;

/// A number of moves and, in a run without an iteration limit, a span of time.
#[derive(Clone, Copy)]
pub(super) struct Slice<'a> {
    pub clock: &'a Clock,
    pub moves: u64,
    pub seconds: Option<f64>,
}

impl<'a> Slice<'a> {
    pub fn part(self, share: f64) -> Self {
        let moves = (self.moves as f64 * share).ceil() as u64;
        Slice { moves, seconds: self.seconds.map(|seconds| seconds * share), ..self }
    }

    /// Starts the slice. Each item allows `batch` more moves, and is the fraction spent so far.
    pub fn batches(self, batch: u64) -> impl Iterator<Item = f64> + 'a {
        let started = self.clock.seconds();
        (0..self.moves.div_ceil(batch)).map_while(move |done| {
            let by_time = self.seconds.map_or(0.0, |span| (self.clock.seconds() - started) / span.max(1e-9));
            let spent = by_time.max((done * batch) as f64 / self.moves as f64);
            (spent < 1.0 && self.clock.expired().is_none()).then_some(spent)
        })
    }
}
