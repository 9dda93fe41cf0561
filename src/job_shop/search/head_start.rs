//! Where an easier problem has a method that is far better at it, its answer is a start.

use super::first_plans::swept;
use super::pool::Pool;
use super::rounds::Rounds;
use super::scales::Scales;
use super::schedule::Rules;
use super::stages::{search_aside, search_for_a_start};
use super::tuning::{DEADLINES_SHARE, HEAD_START_SHARE, MOVES_PER_TABU_MOVE, UNLIMITED_SHARE};
use super::{padded, styles, tabu};
use crate::Result;
use crate::job_shop::Objective;
use crate::job_shop::shop::{Dates, Shop};
use crate::job_shop::timetable::Timetable;
use crate::search::Clock;

pub(super) fn give_a_head_start(
    rules: &Rules,
    scales: &Scales,
    rounds: &mut Rounds,
    pool: &mut Pool,
    clock: &Clock,
) -> Result<()> {
    let shop = rules.shop;
    let has_no_plan = pool.best_valid().is_none();
    let for_tabu = |share: f64| clock.share(share / MOVES_PER_TABU_MOVE, share);
    let found = if pool.is_good_enough() {
        None
    } else if shop.objective == Objective::Makespan && shop.instance.power_limit.is_some() && rules.plain {
        // Its order is good, and a cool run fits it to the limit without losing that.
        if let Some(fastest) = without_power_limit(shop, pool.lower_bound, for_tabu(UNLIMITED_SHARE))? {
            let stage = clock.share(UNLIMITED_SHARE, UNLIMITED_SHARE);
            rounds.refine(pool, &swept(rules, scales, fastest), styles::FITTING, &stage)?;
        }
        None
    } else if tabu::suits(rules)
        && styles::facility_rules_the_bill(shop, pool.best().timetable.makespan(shop))
    {
        search_aside(shop, Objective::Makespan, None, for_tabu(HEAD_START_SHARE))?
    } else if tabu::suits(rules) && has_no_plan {
        search_aside(shop, Objective::Makespan, Some(shop.horizon), for_tabu(DEADLINES_SHARE))?
    } else if has_no_plan && padded::suits(rules) {
        let timely = padded::timely_plan(rules, for_tabu(DEADLINES_SHARE))?;
        timely.map(|timely| swept(rules, scales, timely))
    } else {
        None
    };
    found.map_or(Ok(()), |timetable| pool.add(timetable))?;
    if pool.best_valid().is_none() && (0..shop.jobs.len()).any(|job| rules.deadline(job).is_finite()) {
        let timely = by_the_deadlines(rules, clock.share(DEADLINES_SHARE / 2.0, DEADLINES_SHARE))?;
        timely.map_or(Ok(()), |timetable| pool.add(timetable))?;
    }
    Ok(())
}

fn without_power_limit(shop: &Shop, target: f64, stage: Clock) -> Result<Option<Timetable>> {
    let mut unlimited = shop.instance.clone();
    unlimited.power_limit = None;
    search_aside(&Shop::new(&unlimited, None)?, Objective::Makespan, Some(target), stage)
}

/// With the deadlines as due dates, a plan without lateness keeps them, and all others show the way to it.
fn by_the_deadlines(rules: &Rules, stage: Clock) -> Result<Option<Timetable>> {
    let shop = rules.shop;
    let mut timely = shop.under(Objective::Tardiness)?;
    timely.horizon = f64::INFINITY;
    for (job, dates) in timely.dates.iter_mut().enumerate() {
        *dates = Dates { deadline: f64::INFINITY, due: rules.deadline(job), late_cost: 1.0, ..*dates };
    }
    search_for_a_start(&timely, Vec::new(), Some(0.0), stage)
}
