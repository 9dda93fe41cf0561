//! A first plan under a power limit.

use crate::energy::Pause;
use crate::job_shop::shop::Shop;
use crate::job_shop::timetable::Timetable;

/// Keeps the order of the starts, and holds each operation back until its draw fits. Machines
/// stay on standby from their first operation to their last.
///
/// An operation that does not fit even when nothing else runs starts then, for the search to mend.
pub fn within_power_limit(shop: &Shop, mut timetable: Timetable) -> Timetable {
    let Some(limit) = shop.instance.power_limit else { return timetable };
    let mut order = timetable.order(shop);
    order.sort_by(|&a, &b| timetable.starts[a].total_cmp(&timetable.starts[b]));
    let mut left: Vec<usize> = timetable.sequences(shop).iter().map(Vec::len).collect();
    // Each machine's last end, its draw until then, and its draw afterwards.
    let mut machines = vec![(0.0, 0.0, 0.0); shop.machines.len()];
    let mut now: f64 = 0.0;
    for op in order {
        let choice = *timetable.choice(shop, op);
        left[choice.machine] -= 1;
        let standby = if left[choice.machine] > 0 { shop.machines[choice.machine].idle_power } else { 0.0 };
        now = now.max(machines[choice.machine].0).max(if shop.ops[op].first {
            0.0
        } else {
            timetable.end(shop, op - 1)
        });
        machines[choice.machine] = (now, 0.0, choice.power.max(standby));
        loop {
            let draw: f64 = machines
                .iter()
                .map(|&(end, working, after)| if end > now { f64::max(working, after) } else { after })
                .sum();
            let next_end = machines.iter().map(|machine| machine.0).filter(|&end| end > now).reduce(f64::min);
            match next_end.filter(|_| draw + shop.instance.facility_power > limit) {
                Some(end) => now = end,
                None => break,
            }
        }
        (timetable.starts[op], timetable.pauses[op]) = (now, Some(Pause::Idle));
        machines[choice.machine] = (now + choice.time, choice.power, standby);
    }
    timetable
}
