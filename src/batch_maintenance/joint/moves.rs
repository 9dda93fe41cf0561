//! Random changes to a list of lots. Each returns false if it found nothing to change.

use rand::RngExt;

use crate::batch_maintenance::BatchOrder;
use crate::batch_maintenance::constant::fill_runs;
use crate::batch_maintenance::draft::{Lot, tidy};
use crate::search::Rng;

/// Moves parts from one batch to another, mostly a neighbour.
pub(super) fn transfer(order: &BatchOrder, lots: &mut [Lot], rng: &mut Rng) -> bool {
    let count = lots.len();
    let from = rng.random_range(0..count);
    let distance = if rng.random_bool(0.6) { 1 } else { rng.random_range(1..=count.min(12)) };
    let to = if rng.random() { from + distance } else { from.wrapping_sub(distance) };
    if to >= count {
        return false;
    }
    if rng.random_bool(0.05) {
        (lots[from].size, lots[to].size) = (lots[to].size, lots[from].size);
        return true;
    }
    let parts = lots[from].size * rng.random::<f64>() / f64::from(1 << rng.random_range(0..9));
    let parts = if order.integer_sizes { parts.ceil() } else { parts };
    lots[from].size -= parts;
    lots[to].size += parts;
    lots[from].size > 0.0
}

/// Changes the batch count or the maintenance.
pub(super) fn restructure(order: &BatchOrder, lots: &mut Vec<Lot>, rng: &mut Rng) -> bool {
    let machines: &[usize] = [&[0][..], &[1], &[0, 1]][rng.random_range(0..3)];
    let at = rng.random_range(0..lots.len());
    match rng.random_range(0..10) {
        0..4 => return recut(order, lots, at, rng),
        4..7 => return shift_stop(lots, machines, at, rng),
        7 => machines.iter().for_each(|&m| fill_runs(order, lots, m, at)),
        8 => machines.iter().for_each(|&m| lots[at].maintained[m] = at > 0),
        _ => {
            let Some(stop) = next_stop(lots, machines[0], at) else { return false };
            machines.iter().for_each(|&m| lots[stop].maintained[m] = false);
        }
    }
    true
}

fn next_stop(lots: &[Lot], m: usize, from: usize) -> Option<usize> {
    (from..lots.len()).chain(0..from).find(|&i| lots[i].maintained[m])
}

/// Moves one stop, or it and all before it, to the next batch or the one before.
fn shift_stop(lots: &mut [Lot], machines: &[usize], near: usize, rng: &mut Rng) -> bool {
    let Some(stop) = next_stop(lots, machines[0], near) else { return false };
    let (from, later) = (if rng.random_bool(0.2) { 1 } else { stop }, rng.random::<bool>());
    if later && stop + 1 == lots.len() {
        return false;
    }
    for &m in machines {
        for k in from..=stop {
            let (i, to) = if later { (stop + from - k, stop + from - k + 1) } else { (k, k - 1) };
            if std::mem::take(&mut lots[i].maintained[m]) {
                lots[to].maintained[m] = to > 0;
            }
        }
    }
    true
}

/// Cuts a few neighbouring batches into one more or one fewer, with sizes of the same shape.
fn recut(order: &BatchOrder, lots: &mut Vec<Lot>, from: usize, rng: &mut Rng) -> bool {
    let old = rng.random_range(1..=6).min(lots.len() - from);
    let new = if rng.random() { old + 1 } else { old - 1 };
    if new == 0 {
        return false;
    }
    let window = &lots[from..from + old];
    let made_by = |k: usize| {
        let (whole, rest) = (k * old / new, (k * old % new) as f64 / new as f64);
        window[..whole].iter().map(|lot| lot.size).sum::<f64>()
            + window.get(whole).map_or(0.0, |lot| rest * lot.size)
    };
    let mut cut: Vec<Lot> = (0..new).map(|k| Lot::new(made_by(k + 1) - made_by(k))).collect();
    if (old, new) == (1, 2) {
        let part = window[0].size * rng.random::<f64>();
        (cut[0].size, cut[1].size) = (part, window[0].size - part);
    }
    for (i, lot) in window.iter().enumerate() {
        let nearest = &mut cut[((i * new + old / 2) / old).min(new - 1)];
        nearest.maintained = [0, 1].map(|m| nearest.maintained[m] || lot.maintained[m]);
    }
    lots.splice(from..from + old, cut);
    *lots = tidy(order, lots);
    true
}
