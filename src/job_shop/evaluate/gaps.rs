//! When a machine waits, and whether it goes off meanwhile.

use crate::energy::{Pause, Rates};
use crate::job_shop::shop::{Setup, Shop};
use crate::job_shop::timetable::Timetable;
use crate::report::number;

/// The time between an operation and the next one's setup, or a pause within an operation.
#[derive(Debug, Clone, Copy)]
pub(in crate::job_shop) struct Gap {
    pub machine: usize,
    /// The operation that starts or goes on after it.
    pub before: usize,
    /// Whether it lies within that operation.
    pub within: bool,
    pub start: f64,
    pub end: f64,
    pub pause: Pause,
}

impl Gap {
    /// What it counts for under `rates`, if it is spent so.
    pub(super) fn cost(&self, shop: &Shop, rates: &Rates, pause: Pause) -> f64 {
        let unit = &shop.machines[self.machine];
        match pause {
            Pause::Idle => unit.idle_power * shop.hours * rates.between(self.start, self.end),
            Pause::Off if unit.switch_time > 0.0 => {
                unit.switch_energy * rates.between(self.end - unit.switch_time, self.end) / unit.switch_time
            }
            Pause::Off => unit.switch_energy * rates.at(self.end),
        }
    }
}

/// One machine's gaps, in order. Those that the plan leaves open go off where that saves the most.
pub(super) fn of_machine(
    shop: &Shop,
    timetable: &Timetable,
    setups: &[Setup],
    sequence: &[usize],
    violations: &mut Vec<String>,
) -> Vec<Gap> {
    let Some(&first) = sequence.first() else { return Vec::new() };
    let machine = timetable.choice(shop, first).machine;
    let name = &shop.instance.machines[machine].name;
    let switch_time = shop.machines[machine].switch_time;
    let later = |a: f64, b: f64| shop.tolerance.exceeds(a, b);
    let mut gaps = Vec::new();
    let mut open = Vec::new();
    for (gap, stated) in waits(shop, timetable, setups, sequence) {
        let is_short = later(gap.start + switch_time, gap.end);
        if later(gap.start, gap.end) {
            violations.push(clash(shop, timetable, sequence, &gap));
        } else if stated == Some(Pause::Off) && is_short {
            violations.push(format!(
                "`{name}` goes off for {} {} {}, less than its switch_time of {switch_time}",
                number(gap.end - gap.start),
                if gap.within { "within" } else { "before" },
                shop.describe(gap.before),
            ));
        } else if later(gap.end, gap.start) {
            if stated.is_none() && !is_short {
                open.push(gaps.len());
            }
            gaps.push(Gap { pause: stated.unwrap_or(Pause::Idle), ..gap });
        }
    }
    let allowed = shop.machines[machine].max_switches;
    let stated = gaps.iter().filter(|gap| gap.pause == Pause::Off).count();
    if stated > allowed {
        let limit = match shop.instance.machines[machine].switch_energy {
            Some(_) => format!("its max_switches is {allowed}"),
            None => "has no switch_energy".to_owned(),
        };
        violations.push(format!("`{name}` goes off {stated} times, and {limit}"));
    }
    switch_off(shop, &mut gaps, open, allowed.saturating_sub(stated));
    gaps
}

/// Every wait, however short, with what the plan says of it.
fn waits(
    shop: &Shop,
    timetable: &Timetable,
    setups: &[Setup],
    sequence: &[usize],
) -> Vec<(Gap, Option<Pause>)> {
    // Operations of no length may share a start, in any order. What one of them states holds for the gap before all.
    let together =
        sequence.chunk_by(|&a, &b| !shop.tolerance.exceeds(timetable.starts[b], timetable.starts[a]));
    let stated = together.flat_map(|ops| {
        let pause =
            ops.iter().filter_map(|&op| timetable.pauses[op]).max_by_key(|&pause| pause == Pause::Off);
        (0..ops.len()).map(move |i| pause.filter(|_| i == 0))
    });
    let mut waits = Vec::with_capacity(sequence.len());
    let mut free = None;
    for (&op, stated) in sequence.iter().zip(stated) {
        let machine = timetable.choice(shop, op).machine;
        let gap = |start, end, within| Gap { machine, before: op, within, start, end, pause: Pause::Idle };
        waits.extend(free.map(|free| (gap(free, timetable.starts[op] - setups[op].time, false), stated)));
        for (i, &(from, to)) in timetable.closed_within(shop, op).iter().enumerate() {
            waits.push((gap(from, to, true), timetable.stops[op].get(i).copied()));
        }
        free = Some(timetable.end(shop, op));
    }
    waits
}

/// Describes a gap that ends before it starts.
fn clash(shop: &Shop, timetable: &Timetable, sequence: &[usize], gap: &Gap) -> String {
    let name = &shop.instance.machines[gap.machine].name;
    let previous = sequence.windows(2).find(|pair| pair[1] == gap.before).map_or(gap.before, |pair| pair[0]);
    let [previous, next] = [previous, gap.before].map(|op| shop.describe(op));
    let start = timetable.starts[gap.before];
    if shop.tolerance.exceeds(gap.start, start) {
        return format!("{previous} and {next} overlap on `{name}`");
    }
    format!(
        "{previous} and {next} leave no room for the setup of {} on `{name}`",
        shop.length(start - gap.end)
    )
}

/// Switches off in at most `allowed` of the `open` gaps.
fn switch_off(shop: &Shop, gaps: &mut [Gap], open: Vec<usize>, allowed: usize) {
    // Where the objective does not care, the gaps follow the energy.
    let flat = Rates::flat(1.0);
    let rates = if shop.objective.counts_energy() { &shop.rates } else { &flat };
    let saving = |index: usize| {
        let [idle, off] = [Pause::Idle, Pause::Off].map(|pause| gaps[index].cost(shop, rates, pause));
        // A tie, rounding aside, stays on standby.
        (idle - off > 1e-12 * idle.abs()).then_some((idle - off, index))
    };
    let mut savings: Vec<(f64, usize)> = open.into_iter().filter_map(saving).collect();
    savings.sort_by(|a, b| b.0.total_cmp(&a.0));
    savings.into_iter().take(allowed).for_each(|(_, index)| gaps[index].pause = Pause::Off);
}
