//! The best times and switch-offs for a fixed assignment and order: the sequence model with its
//! precedence variables fixed.

use super::bound::latest_makespan;
use super::conclude::conclude;
use super::evaluate::verify;
use super::milp::gap::Gaps;
use super::shop::Shop;
use super::timetable::Timetable;
use super::{JobShop, Objective, Plan};
use crate::energy::Pause;
use crate::input::Described;
use crate::milp::{Expr, Limits, Program};
use crate::search::Clock;
use crate::{Budget, Outcome, Result, StopReason};

/// Keeps each operation's machine and each machine's order, and chooses the starts and the
/// switch-offs with the least energy. An iteration is a branch-and-bound node.
///
/// The result stops as [`StopReason::Finished`] when no other timing is better.
pub fn retime(shop: &JobShop, plan: &Plan, budget: Budget) -> Result<Outcome<Plan>> {
    let clock = Clock::start(JobShop::MODEL, "retime", budget);
    let shop = Shop::new(shop, Some(Objective::Energy))?;
    shop.refuse_tariffs_and_limits("retime")?;
    let (best, stop_reason) = best_timing(
        &shop,
        &Timetable::of(&shop, plan)?,
        &clock,
        Limits { nodes: clock.budget.iterations, ..Limits::default() },
    )?;
    conclude(&shop, &clock, &best, None, stop_reason)
}

/// Never worse than `given`, which must be valid.
pub(super) fn best_timing(
    shop: &Shop,
    given: &Timetable,
    clock: &Clock,
    limits: Limits,
) -> Result<(Timetable, StopReason)> {
    let before = verify(shop, given)?;
    let ops = 0..shop.ops.len();
    let time = |op: usize| given.choice(shop, op).time;
    let processing: f64 = ops.clone().map(|op| given.choice(shop, op).cost).sum();
    let latest = latest_makespan(shop, Some(before.breakdown.total() - processing)).max(given.makespan(shop));
    let (heads, tails) = heads_and_tails(shop, given);

    let mut program = Program::default();
    let makespan = program.continuous("makespan", 0.0..=latest);
    let starts: Vec<_> = ops
        .clone()
        .map(|op| program.continuous(format!("start_{op}"), heads[op]..=(latest - tails[op]).max(heads[op])))
        .collect();
    for op in ops.clone() {
        program.require(
            "job",
            (starts[op] + time(op)).at_most(if shop.ops[op].last { makespan } else { starts[op + 1] }),
        );
    }
    let mut was_off = vec![false; shop.ops.len()];
    before.gaps.iter().for_each(|gap| was_off[gap.before] = gap.pause == Pause::Off);
    let (mut energy, mut switches, mut start_off) =
        (shop.makespan_weight * makespan + processing, Vec::new(), Vec::new());
    for (unit, sequence) in shop.machines.iter().zip(given.sequences(shop)) {
        let mut gaps = Gaps::new(unit);
        for pair in sequence.windows(2) {
            let (op, next) = (pair[0], pair[1]);
            let gap = gaps.add(
                &mut program,
                &op.to_string(),
                latest - tails[next] - heads[op] - time(op),
                Expr::from(1.0),
            );
            program.require("gap", (starts[op] + time(op) + gap.length).equals(starts[next]));
            switches.extend(gap.off.map(|off| (op, off)));
            start_off.extend(gap.off.filter(|_| was_off[next]));
        }
        energy += gaps.finish(&mut program);
    }
    program.minimize(energy);
    program.start_from(start_off);

    let solved = program.solve(clock, limits)?;
    let stop_reason =
        if solved.stop_reason == StopReason::Proved { StopReason::Finished } else { solved.stop_reason };
    let retimed = solved.point.map(|point| {
        let mut off_after = vec![false; shop.ops.len()];
        switches.iter().for_each(|&(op, off)| off_after[op] = point.is_set(off));
        Timetable::new(given.choices.clone(), starts.iter().map(|&start| point.value(start)).collect())
            .settled(shop, &off_after)
    });
    let better = retimed.filter(|retimed| {
        verify(shop, retimed).is_ok_and(|after| after.breakdown.total() < before.breakdown.total() - 1e-9)
    });
    Ok((better.unwrap_or_else(|| given.clone()), stop_reason))
}

/// Each operation's earliest start, and the least time from its start to the end.
fn heads_and_tails(shop: &Shop, timetable: &Timetable) -> (Vec<f64>, Vec<f64>) {
    let longest_paths = |order: &mut dyn Iterator<Item = usize>| {
        let (mut jobs, mut machines, mut paths) =
            (vec![0.0; shop.jobs.len()], vec![0.0; shop.machines.len()], vec![0.0; shop.ops.len()]);
        for op in order {
            let (job, choice) = (shop.ops[op].job, timetable.choice(shop, op));
            paths[op] = f64::max(jobs[job], machines[choice.machine]);
            (jobs[job], machines[choice.machine]) = (paths[op] + choice.time, paths[op] + choice.time);
        }
        paths
    };
    let order = timetable.order(shop);
    let after = longest_paths(&mut order.iter().copied().rev());
    (
        longest_paths(&mut order.into_iter()),
        after.iter().enumerate().map(|(op, after)| after + timetable.choice(shop, op).time).collect(),
    )
}
