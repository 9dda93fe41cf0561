//! Whether any plan exists, and if not, which limit forbids it.

use super::{Item, LotScheduling};
use crate::input::schema::MAX_MAGNITUDE;
use crate::report::number;

/// The highest rate of an item by its own limit, or the highest that a plan file can state.
pub(super) fn max_rate(item: &Item) -> f64 {
    item.max_rate.unwrap_or(MAX_MAGNITUDE)
}

pub(super) fn min_rate(item: &Item) -> f64 {
    item.demand_rate.max(item.min_rate.unwrap_or(0.0))
}

/// Names the limit that no choice of rates and cycle time can keep.
pub(super) fn impossibility(instance: &LotScheduling) -> Option<String> {
    let limit = instance.power_limit.unwrap_or(f64::INFINITY);
    if instance.setup_peak() > limit {
        return Some(format!(
            "a setup draws {} kW, above the power_limit of {limit}",
            number(instance.setup_peak())
        ));
    }
    let (mut utilization, mut held_back) = (0.0, false);
    for item in &instance.items {
        let (name, demand) = (&item.name, item.demand_rate);
        if demand > max_rate(item) {
            return Some(format!(
                "the demand_rate of `{name}`, {demand}, is above its max_rate of {}",
                max_rate(item)
            ));
        }
        let least_draw = instance.production_power(item, min_rate(item));
        if least_draw > limit {
            return Some(format!(
                "`{name}` draws {} kW at its lowest rate, above the power_limit of {limit}",
                number(least_draw)
            ));
        }
        // Equation 11. Without energy_per_unit the quotient is infinite or NaN, and `min` skips both.
        let fastest = max_rate(item).min((limit - instance.idle_power) / item.energy_per_unit);
        held_back |= fastest < max_rate(item);
        utilization += demand / fastest;
    }
    let by = if held_back { "the power_limit and max_rate allow" } else { "max_rate allows" };
    let needs =
        format!("at the highest rates that {by}, the demand needs a utilization of {}", number(utilization));
    if utilization > instance.max_utilization + 1e-12 {
        return Some(format!("{needs}, above the max_utilization of {}", instance.max_utilization));
    }
    (utilization >= 1.0 && instance.total(|item| item.setup_time) > 0.0)
        .then(|| format!("{needs}, which leaves no time for setups"))
}
