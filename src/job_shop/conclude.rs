//! The last step of every method: from its timetable to a verified outcome.

use super::Plan;
use super::evaluate::verify;
use super::shop::Shop;
use super::tighten::tightened;
use super::timetable::Timetable;
use crate::search::Clock;
use crate::{Error, Outcome, Result, StopReason};

/// The plan is costed as a user's would be, from its own numbers.
pub(super) fn conclude(
    shop: &Shop,
    clock: &Clock,
    timetable: &Timetable,
    lower_bound: Option<f64>,
    stop_reason: StopReason,
) -> Result<Outcome<Plan>> {
    let mut plan = tightened(shop, timetable).as_ref().unwrap_or(timetable).to_plan(shop);
    let verified =
        Timetable::of(shop, &plan).and_then(|timetable| verify(shop, &timetable)).map_err(Error::internal)?;
    plan.schedule.iter_mut().for_each(|slot| slot.gap_before = None);
    verified.gaps.iter().for_each(|gap| plan.schedule[gap.before].gap_before = Some(gap.pause));
    Ok(clock.outcome(plan, verified.breakdown, lower_bound, stop_reason))
}
