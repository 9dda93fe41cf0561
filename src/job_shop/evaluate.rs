//! The meaning of a plan: its rules and its costs. No solver code.

use std::collections::HashMap;

use super::shop::Shop;
use super::timetable::Timetable;
use super::{JobShop, Objective, Plan};
use crate::energy::{Pause, PowerProfile, Rates};
use crate::report::number;
use crate::tolerance::exceeds;
use crate::{Breakdown, Error, Result};

/// Verifies a plan and gives its parts under `objective`.
///
/// ```
/// use wattshop::job_shop::{Job, JobShop, Machine, Mode, Objective, Plan, Slot, evaluate};
/// let twice = vec![vec![Mode::new("lathe", 2.0, 5.0)]; 2];
/// let shop = JobShop::new(vec![Machine::new("lathe", 1.5)], vec![Job::new("shaft", twice)]);
/// let plan = Plan::new([Slot::new("shaft", 1, "lathe", 0.0, 2.0), Slot::new("shaft", 2, "lathe", 6.0, 8.0)]);
/// assert_eq!(evaluate(&shop, &plan, Objective::Energy)?.total(), 2.0 * 2.0 * 5.0 + 4.0 * 1.5);
/// # Ok::<(), wattshop::Error>(())
/// ```
pub fn evaluate(shop: &JobShop, plan: &Plan, objective: Objective) -> Result<Breakdown> {
    let shop = Shop::new(shop, Some(objective))?;
    Ok(verify(&shop, &Timetable::of(&shop, plan)?)?.breakdown)
}

/// As [`evaluate`], and writes into the plan what the evaluator chose for each gap left open.
pub(super) fn settle_gaps(shop: &JobShop, plan: &mut Plan, objective: Objective) -> Result<Breakdown> {
    let shop = Shop::new(shop, Some(objective))?;
    let Verified { breakdown, gaps } = verify(&shop, &Timetable::of(&shop, plan)?)?;
    let name = |op: usize| (shop.instance.jobs[shop.ops[op].job].name.clone(), shop.number(op));
    let chosen: HashMap<_, _> = gaps.iter().map(|gap| (name(gap.before), gap.pause)).collect();
    for slot in plan.schedule.iter_mut().filter(|slot| slot.gap_before.is_none()) {
        slot.gap_before = chosen.get(&(slot.job.clone(), slot.operation)).copied();
    }
    Ok(breakdown)
}

/// A timetable that keeps every rule.
pub(super) struct Verified {
    pub breakdown: Breakdown,
    pub gaps: Vec<Gap>,
}

/// The time between two operations on one machine.
#[derive(Debug, Clone, Copy)]
pub(super) struct Gap {
    pub machine: usize,
    /// The operation that ends it.
    pub before: usize,
    pub start: f64,
    pub end: f64,
    pub pause: Pause,
}

pub(super) fn verify(shop: &Shop, timetable: &Timetable) -> Result<Verified> {
    let mut violations = Vec::new();
    let verified = cost(shop, timetable, &mut violations);
    let makespan = timetable.makespan(shop);
    if exceeds(makespan, shop.horizon) {
        violations.push(format!(
            "the plan ends at {}, after the horizon of {}",
            number(makespan),
            number(shop.horizon)
        ));
    }
    if let Some(limit) = shop.instance.power_limit.filter(|_| violations.is_empty()) {
        let peak = profile(shop, timetable, &verified.gaps).peak();
        if exceeds(peak, limit) {
            violations
                .push(format!("the draw reaches {} kW, above the power_limit of {limit}", number(peak)));
        }
    }
    Error::unless_valid(violations).map(|()| verified)
}

/// The objective of a timetable that may overrun the horizon or the power limit, and breaks no other rule.
pub(super) fn objective_of(shop: &Shop, timetable: &Timetable) -> Result<f64> {
    let mut violations = Vec::new();
    let total = cost(shop, timetable, &mut violations).breakdown.total();
    Error::unless_valid(violations).map(|()| total)
}

fn cost(shop: &Shop, timetable: &Timetable, violations: &mut Vec<String>) -> Verified {
    for op in 0..shop.ops.len() {
        let (earliest, after) = if shop.ops[op].first {
            (0.0, "time")
        } else {
            (timetable.end(shop, op - 1), "the previous one ends at")
        };
        if exceeds(earliest, timetable.starts[op]) {
            violations.push(format!(
                "{} starts at {}, before {after} {}",
                shop.describe(op),
                number(timetable.starts[op]),
                number(earliest)
            ));
        }
    }
    let sequences = timetable.sequences(shop);
    let gaps: Vec<Gap> = sequences
        .iter()
        .enumerate()
        .flat_map(|(machine, sequence)| gaps(shop, timetable, machine, sequence, violations))
        .collect();
    let makespan = timetable.makespan(shop);
    if shop.objective == Objective::Makespan {
        return Verified { breakdown: Breakdown::new([("makespan", makespan)]), gaps };
    }
    let drawn = |power: f64, start: f64, end: f64| power * shop.hours * shop.rates.between(start, end);
    let processing = (0..shop.ops.len())
        .map(|op| drawn(timetable.choice(shop, op).power, timetable.starts[op], timetable.end(shop, op)));
    let paused = |pause| {
        gaps.iter().filter(|gap| gap.pause == pause).map(|gap| gap_cost(shop, &shop.rates, gap, pause)).sum()
    };
    let mut parts = vec![
        ("processing", processing.sum()),
        ("facility", drawn(shop.instance.facility_power, 0.0, makespan)),
        ("idle", paused(Pause::Idle)),
        ("switching", paused(Pause::Off)),
    ];
    if shop.objective == Objective::Cost {
        parts.push(("demand_charge", shop.rates.demand_charge * profile(shop, timetable, &gaps).peak()));
    }
    Verified { breakdown: Breakdown::new(parts), gaps }
}

/// One machine's gaps. Those that the plan leaves open go off where that saves the most.
fn gaps(
    shop: &Shop,
    timetable: &Timetable,
    machine: usize,
    sequence: &[usize],
    violations: &mut Vec<String>,
) -> Vec<Gap> {
    let (unit, name) = (&shop.machines[machine], &shop.instance.machines[machine].name);
    // Operations of no length may share a start, in any order. What one of them states holds for the gap before all.
    let together = sequence.chunk_by(|&a, &b| !exceeds(timetable.starts[b], timetable.starts[a]));
    let stated = together.flat_map(|ops| {
        let pause =
            ops.iter().filter_map(|&op| timetable.pauses[op]).max_by_key(|&pause| pause == Pause::Off);
        (0..ops.len()).map(move |i| pause.filter(|_| i == 0))
    });
    let (mut gaps, mut open) = (Vec::new(), Vec::new());
    for (pair, stated) in sequence.windows(2).zip(stated.skip(1)) {
        let (before, start, end) = (pair[1], timetable.end(shop, pair[0]), timetable.starts[pair[1]]);
        let pause = stated.unwrap_or(Pause::Idle);
        if exceeds(start, end) {
            violations.push(format!(
                "{} and {} overlap on `{name}`",
                shop.describe(pair[0]),
                shop.describe(before)
            ));
        } else if pause == Pause::Off && exceeds(start + unit.switch_time, end) {
            violations.push(format!(
                "`{name}` goes off for {} before {}, less than its switch_time of {}",
                number(end - start),
                shop.describe(before),
                unit.switch_time
            ));
        } else if exceeds(end, start) {
            gaps.push(Gap { machine, before, start, end, pause });
            open.push(stated.is_none() && !exceeds(start + unit.switch_time, end));
        }
    }
    let stated = gaps.iter().filter(|gap| gap.pause == Pause::Off).count();
    if stated > unit.max_switches {
        let limit =
            shop.instance.machines[machine].switch_energy.map_or("has no switch_energy".to_owned(), |_| {
                format!("its max_switches is {}", unit.max_switches)
            });
        violations.push(format!("`{name}` goes off {stated} times, and {limit}"));
    }
    // The makespan does not care, so there the gaps follow the energy.
    let flat = Rates::flat(1.0);
    let rates = if shop.objective == Objective::Makespan { &flat } else { &shop.rates };
    let open = gaps.iter_mut().zip(open).filter_map(|(gap, open)| open.then_some(gap));
    let mut savings: Vec<_> = open
        .map(|gap| (gap_cost(shop, rates, gap, Pause::Idle) - gap_cost(shop, rates, gap, Pause::Off), gap))
        .filter(|(saving, _)| *saving > 1e-12)
        .collect();
    savings.sort_by(|a, b| b.0.total_cmp(&a.0));
    savings
        .into_iter()
        .take(unit.max_switches.saturating_sub(stated))
        .for_each(|(_, gap)| gap.pause = Pause::Off);
    gaps
}

fn gap_cost(shop: &Shop, rates: &Rates, gap: &Gap, pause: Pause) -> f64 {
    let unit = &shop.machines[gap.machine];
    match pause {
        Pause::Idle => unit.idle_power * shop.hours * rates.between(gap.start, gap.end),
        Pause::Off if unit.switch_time > 0.0 => {
            unit.switch_energy * rates.between(gap.end - unit.switch_time, gap.end) / unit.switch_time
        }
        Pause::Off => unit.switch_energy * rates.at(gap.end),
    }
}

pub(super) fn profile(shop: &Shop, timetable: &Timetable, gaps: &[Gap]) -> PowerProfile {
    let mut draws = vec![(0.0, timetable.makespan(shop), shop.instance.facility_power)];
    draws.extend(
        (0..shop.ops.len())
            .map(|op| (timetable.starts[op], timetable.end(shop, op), timetable.choice(shop, op).power)),
    );
    let mut impulses = Vec::new();
    for gap in gaps {
        let unit = &shop.machines[gap.machine];
        match gap.pause {
            Pause::Idle => draws.push((gap.start, gap.end, unit.idle_power)),
            Pause::Off if unit.switch_time > 0.0 => draws.push((
                gap.end - unit.switch_time,
                gap.end,
                unit.switch_energy / (unit.switch_time * shop.hours),
            )),
            Pause::Off => impulses.push((gap.end, unit.switch_energy)),
        }
    }
    PowerProfile::new(shop.instance.time_unit, draws).with_impulses(impulses)
}
