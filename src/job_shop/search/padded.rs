//! Dates and closed time as a plain shop, for the tabu search.
//!
//! A wait becomes an operation on a machine of its own. A job gets one before it, as long as its
//! release, and one after it, as long as from its deadline to the horizon. A closed time becomes a
//! job that waits, takes its machine, and waits until the horizon. So a plan of the padded shop that
//! ends by the horizon keeps them all.

use super::schedule::Rules;
use super::stages::search_for_a_start;
use crate::Result;
use crate::job_shop::shop::Shop;
use crate::job_shop::timetable::Timetable;
use crate::job_shop::{Job, JobShop, Machine, Mode, Objective};
use crate::search::Clock;

/// No operation of the padded shop pauses, so it suits shops where few would, and where waits are few.
pub(super) fn suits(rules: &Rules) -> bool {
    let shop = rules.shop;
    let closed_times: usize = shop.calendars.iter().map(|calendar| calendar.closed().len()).sum();
    let has_other_rules =
        shop.has_setups() || shop.instance.power_limit.is_some() || shop.instance.past.is_some();
    shop.horizon.is_finite() && !has_other_rules && closed_times <= shop.ops.len()
}

/// Machines and an order that keep the deadlines and the horizon, or come close.
pub(super) fn timely_plan(rules: &Rules, stage: Clock) -> Result<Option<Timetable>> {
    let shop = rules.shop;
    let instance = padded(rules);
    let padded = Shop::of_valid(&instance, Objective::Makespan)?;
    let Some(found) = search_for_a_start(&padded, Vec::new(), Some(shop.horizon), stage)? else {
        return Ok(None);
    };
    let own_operations = || padded.jobs[..shop.jobs.len()].iter().flat_map(|job| job.start + 1..job.end - 1);
    let choices = own_operations().map(|op| found.choices[op]).collect();
    Ok(Some(Timetable::new(choices, own_operations().map(|op| found.starts[op]).collect())))
}

/// Its machines are named by their numbers.
fn padded(rules: &Rules) -> JobShop {
    let shop = rules.shop;
    let on = |machine: usize, time: f64| Mode::new(machine.to_string(), time.max(0.0), 0.0);
    let mut machines = shop.machines.len();
    let mut wait = |time: f64| {
        machines += 1;
        vec![on(machines - 1, time)]
    };
    let mut routes = Vec::new();
    for (job, operations) in shop.jobs.iter().enumerate() {
        let mut route = vec![wait(rules.release(job))];
        for op in &shop.ops[operations.clone()] {
            route.push(op.choices.iter().map(|choice| on(choice.machine, choice.time)).collect());
        }
        route.push(wait(shop.horizon - rules.deadline(job)));
        routes.push(route);
    }
    for (machine, calendar) in shop.calendars.iter().enumerate() {
        for &(from, to) in calendar.closed().iter().filter(|closed| closed.0 < shop.horizon) {
            let to = to.min(shop.horizon);
            routes.push(vec![wait(from), vec![on(machine, to - from)], wait(shop.horizon - to)]);
        }
    }
    let machines = (0..machines).map(|number| Machine::new(number.to_string(), 0.0));
    let jobs = routes.into_iter().enumerate().map(|(number, route)| Job::new(number.to_string(), route));
    JobShop::new(machines.collect(), jobs.collect())
}
