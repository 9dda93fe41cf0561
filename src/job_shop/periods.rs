//! Stretches of time, among which the one at any moment is found at once.

use std::sync::Arc;

use super::Closed;

/// With this many cells for each period, most cells hold the end of one period at most.
const CELLS_PER_PERIOD: usize = 4;

/// Each period is (from, to). They are in order, and no two touch.
#[derive(Debug, Clone)]
pub(super) struct Periods {
    periods: Arc<[(f64, f64)]>,
    /// Time is cut into equal cells, since a binary search over all periods would take half of a search's time.
    cells_per_time: f64,
    /// For each cell, and for one more, how many periods end in earlier cells.
    ended: Arc<[u32]>,
}

impl Periods {
    /// Times that are at most `slack` apart become one period.
    pub fn merged<'a>(times: impl Iterator<Item = &'a Closed>, slack: f64) -> Self {
        let mut times: Vec<(f64, f64)> = times.map(|closed| (closed.from, closed.to)).collect();
        times.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut periods: Vec<(f64, f64)> = Vec::new();
        for (from, to) in times {
            match periods.last_mut() {
                Some(last) if from <= last.1 + slack => last.1 = last.1.max(to),
                _ => periods.push((from, to)),
            }
        }
        let cells = 1 + CELLS_PER_PERIOD * periods.len();
        let end = periods.last().map_or(0.0, |last| last.1);
        let cells_per_time = if end > 0.0 { cells as f64 / end } else { 0.0 };
        let ended_before =
            |cell| periods.partition_point(|&(_, to)| cell_at(to, cells_per_time, cells) < cell) as u32;
        let ended = (0..=cells).map(ended_before).collect();
        Periods { periods: periods.into(), cells_per_time, ended }
    }

    #[inline]
    pub fn all(&self) -> &[(f64, f64)] {
        &self.periods
    }

    #[inline]
    pub fn ending_after(&self, time: f64) -> &[(f64, f64)] {
        if self.periods.is_empty() {
            return &[];
        }
        let cell = cell_at(time, self.cells_per_time, self.ended.len() - 1);
        let first = self.ended[cell] as usize;
        let in_cell = &self.periods[first..self.ended[cell + 1] as usize];
        &self.periods[first + in_cell.partition_point(|&(_, to)| to <= time)..]
    }
}

/// The first and the last cell also take the times beyond them.
#[inline]
fn cell_at(time: f64, cells_per_time: f64, cells: usize) -> usize {
    ((time * cells_per_time) as u32 as usize).min(cells - 1)
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::search::seeded;

    #[test]
    fn the_cells_find_what_a_scan_finds() {
        for seed in 0..200 {
            let mut rng = seeded(seed, 0);
            let scale = 10f64.powi(rng.random_range(-6..7));
            let mut any_time = || scale * rng.random_range(-0.5..3.0f64).powi(7);
            let times: Vec<Closed> =
                (0..seed % 20).map(|_| any_time()).map(|from| Closed::down(from, from + scale)).collect();
            let periods = Periods::merged(times.iter(), 0.0);
            let edges = periods.all().iter().flat_map(|&(from, to)| [from, to.next_down(), to, any_time()]);
            for time in edges.chain([f64::NEG_INFINITY, 0.0, f64::INFINITY]) {
                let scanned: Vec<_> =
                    periods.all().iter().copied().filter(|period| period.1 > time).collect();
                assert_eq!(periods.ending_after(time), scanned, "seed {seed}, at {time}");
            }
        }
    }
}
