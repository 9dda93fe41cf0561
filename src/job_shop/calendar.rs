//! When a machine is closed, and what that does to an operation.

use super::Closed;
use super::periods::Periods;
use crate::tolerance::Tolerance;

/// An operation starts strictly before its machine closes, so there is no last moment to start in.
/// This much before, in time units, stands in for it.
const LAST_MOMENT: f64 = 1e-3;

/// What an operation does when its machine closes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Run {
    /// It must have ended.
    #[default]
    Unbroken,
    /// It stops, and goes on at the reopening.
    Pausable,
    /// It runs on.
    Unattended,
}

#[derive(Debug, Clone)]
pub(super) struct Calendar {
    closed: Periods,
    /// The closed times that stop even an unattended machine.
    down: Periods,
    slack: f64,
    last_moment: f64,
}

impl Calendar {
    pub fn new(times: &[Closed], tolerance: Tolerance) -> Self {
        let slack = tolerance.slack(times.iter().map(|closed| closed.from).fold(0.0, f64::max));
        Calendar {
            closed: Periods::merged(times.iter(), slack),
            down: Periods::merged(times.iter().filter(|closed| closed.down), slack),
            slack,
            last_moment: tolerance.scaled(LAST_MOMENT).max(4.0 * slack),
        }
    }

    #[inline]
    pub fn is_always_open(&self) -> bool {
        self.closed().is_empty()
    }

    #[inline]
    pub fn closed(&self) -> &[(f64, f64)] {
        self.closed.all()
    }

    /// The closed times that are not over at `time`.
    #[inline]
    fn ahead(&self, time: f64) -> &[(f64, f64)] {
        self.closed.ending_after(time + self.slack)
    }

    /// The first time out of order that reaches into the time from `start` to `end`.
    #[inline]
    fn first_down(&self, start: f64, end: f64) -> Option<(f64, f64)> {
        self.down
            .ending_after(start + self.slack)
            .first()
            .copied()
            .filter(|&(from, _)| from < end - self.slack)
    }

    /// The first closed time that forbids this start, if any does.
    #[inline]
    pub fn obstacle(&self, start: f64, setup: f64, time: f64, run: Run) -> Option<(f64, f64)> {
        let &(from, to) = self.ahead(start - setup).first()?;
        if from <= start + self.slack {
            return Some((from, to));
        }
        match run {
            Run::Unbroken => (from < start + time - self.slack).then_some((from, to)),
            Run::Pausable => None,
            Run::Unattended => self.first_down(start, start + time),
        }
    }

    /// The end of an operation that validly starts then.
    #[inline]
    pub fn end(&self, start: f64, time: f64, run: Run) -> f64 {
        let mut end = start + time;
        if run == Run::Pausable && !self.is_always_open() {
            for &(from, to) in self.ahead(start) {
                if from >= end - self.slack {
                    break;
                }
                end += to - from.max(start);
            }
        }
        end
    }

    /// The least valid start at or after `from`, with the setup directly before it.
    #[inline]
    pub fn earliest_start(&self, from: f64, setup: f64, time: f64, run: Run) -> f64 {
        let mut start = from.max(setup);
        while let Some((_, reopening)) = self.obstacle(start, setup, time, run) {
            start = reopening + setup;
        }
        start
    }

    /// The greatest valid start that ends by `end_by`, or minus infinity.
    #[inline]
    pub fn latest_start(&self, end_by: f64, setup: f64, time: f64, run: Run) -> f64 {
        let mut start = end_by - time;
        if run == Run::Pausable {
            let begun = self.closed().partition_point(|&(from, _)| from < end_by);
            for &(from, to) in self.closed()[..begun].iter().rev() {
                if to <= start + self.slack {
                    break;
                }
                start -= to.min(end_by) - from;
            }
        }
        while let Some((closing, _)) = self.obstacle(start, setup, time, run) {
            let must_end = match run {
                Run::Unbroken => true,
                Run::Pausable => false,
                Run::Unattended => {
                    self.down.all().binary_search_by(|down| down.0.total_cmp(&closing)).is_ok()
                }
            };
            start = closing - if must_end { time.max(self.last_moment) } else { self.last_moment };
        }
        if start < setup - self.slack { f64::NEG_INFINITY } else { start.max(setup) }
    }

    /// The closed times inside a pausable operation.
    #[inline]
    pub fn pauses(&self, start: f64, end: f64) -> &[(f64, f64)] {
        let ahead = self.ahead(start);
        &ahead[..ahead.iter().take_while(|&&(from, _)| from < end - self.slack).count()]
    }
}
