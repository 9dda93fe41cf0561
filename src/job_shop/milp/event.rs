//! M1: the unit-specific event model, on the state-task network of the jobs.
//!
//! An operation is a task, and a state lies between two operations of a job. Each machine has its
//! own times for the same numbered event points.

use super::frame::{Frame, Model, Placement, Start};
use super::gap::Gaps;
use crate::job_shop::shop::{Op, Shop};
use crate::job_shop::timetable::Timetable;
use crate::milp::{Expr, Program, Var};

/// w(i, j, n, n′): the task runs on this choice from event `from` to event `to`.
#[derive(Clone, Copy)]
struct Task {
    op: usize,
    choice: usize,
    from: usize,
    to: usize,
    runs: Var,
}

pub(super) fn nonzeros(frame: &Frame, events: usize, span: usize) -> usize {
    let per_event: usize = frame.eligible.iter().map(|ops| ops.len() * (2 * events + ops.len() + 20)).sum();
    per_event.saturating_mul(events).saturating_mul(span.min(events) + 1)
}

/// The lowest event of each operation: rising along a machine, and never falling along a job.
pub(super) fn events_of(shop: &Shop, timetable: &Timetable) -> Vec<usize> {
    let (mut events, mut next) = (vec![0; shop.ops.len()], vec![0; shop.machines.len()]);
    for op in timetable.order(shop) {
        let machine = timetable.choice(shop, op).machine;
        events[op] = next[machine].max(if shop.ops[op].first { 0 } else { events[op - 1] });
        next[machine] = events[op] + 1;
    }
    events
}

/// No plan has fewer event points.
pub(super) fn fewest_events(frame: &Frame) -> usize {
    let forced = frame
        .eligible
        .iter()
        .map(|ops| ops.iter().filter(|&&(op, _)| frame.shop.ops[op].choices.len() == 1).count());
    forced.fold(frame.shop.ops.len().div_ceil(frame.eligible.len()), usize::max)
}

/// The least time that the first n operations of any chain take, for n from 0.
///
/// An operation at event n follows a chain of n others, each of which ends before the next starts.
fn shortest_chains(shop: &Shop) -> Vec<f64> {
    let mut times: Vec<f64> = shop.ops.iter().map(|op| op.shortest).collect();
    times.sort_by(f64::total_cmp);
    let mut chains = vec![0.0];
    times.into_iter().for_each(|time| chains.push(chains[chains.len() - 1] + time));
    chains
}

/// No plan within the frame needs more: its longest chain must fit the makespan.
pub(super) fn sufficient_events(frame: &Frame) -> usize {
    let longest = shortest_chains(frame.shop).partition_point(|&length| length <= frame.latest + 1e-6) - 1;
    let mut tasks: Vec<usize> = frame.eligible.iter().map(Vec::len).collect();
    tasks.sort_unstable_by(|a, b| b.cmp(a));
    // Each step to another machine is one along a job, and takes an operation without raising the event.
    let on_machines =
        |machines: usize| longest.min(tasks[..machines].iter().sum()).saturating_sub(machines - 1);
    (1..=tasks.len().min(longest)).map(on_machines).fold(1, usize::max)
}

pub(super) fn build(frame: &Frame, events: usize, span: usize, warm: Option<&Start>) -> Model {
    let shop = frame.shop;
    let mut model = Model::new(frame);
    let lines: Vec<Timeline> =
        (0..shop.machines.len()).map(|m| Timeline::new(frame, &mut model, m, events, span)).collect();
    let mut tasks = vec![Vec::new(); shop.ops.len()];
    lines.iter().flat_map(|line| &line.tasks).for_each(|task| tasks[task.op].push(*task));
    link_states(frame, &mut model, &lines, &tasks);
    // Branching on a task's machine splits the tree more evenly than on one of its events.
    let mut assignments = Vec::new();
    for (o, op) in shop.ops.iter().enumerate().filter(|(_, op)| op.choices.len() > 1) {
        for (c, choice) in op.choices.iter().enumerate() {
            let (on, takes) = (model.program.binary(format!("on_{o}_{}", choice.machine)), model.takes(o, c));
            model.program.require("on", on.equals(takes));
            assignments.push((o, c, on));
        }
    }
    if span == 0 {
        forbid_late_events(shop, &mut model.program, &lines, &tasks);
    }
    model.complete(frame, lines.iter().map(|line| line.gap_energy.clone()).sum()); // (2), (4), (14)

    if let Some(Start { timetable, off_before, .. }) = warm {
        let at = events_of(shop, timetable);
        let chosen = tasks.iter().flatten().filter(|task| {
            (task.choice, task.from, task.to) == (timetable.choices[task.op], at[task.op], at[task.op])
        });
        let mut ones: Vec<Var> = chosen.map(|task| task.runs).collect();
        ones.extend(
            assignments
                .iter()
                .filter(|&&(op, choice, _)| timetable.choices[op] == choice)
                .map(|assignment| assignment.2),
        );
        for (line, sequence) in lines.iter().zip(timetable.sequences(shop)) {
            ones.extend(
                sequence
                    .windows(2)
                    .filter(|pair| off_before[pair[1]])
                    .filter_map(|pair| *line.offs.get(at[pair[0]])?),
            );
        }
        model.program.start_from(ones);
    }
    model
}

/// One machine's event points.
struct Timeline {
    tasks: Vec<Task>,
    starts: Vec<Var>,
    finishes: Vec<Var>,
    offs: Vec<Option<Var>>,
    gap_energy: Expr,
}

impl Timeline {
    fn new(frame: &Frame, model: &mut Model, m: usize, events: usize, span: usize) -> Self {
        let (shop, makespan, program) = (frame.shop, model.makespan, &mut model.program);
        let (opens, closes) = (frame.opens(m), frame.closes(m));
        let [starts, finishes] = ["begin", "finish"].map(|name| {
            (0..events)
                .map(|n| program.continuous(format!("{name}_{m}_{n}"), opens..=closes))
                .collect::<Vec<_>>()
        });
        let (mut tasks, chains) = (Vec::new(), shortest_chains(shop));
        for &(op, choice) in &frame.eligible[m] {
            let reach = events.min(chains.partition_point(|&length| length <= frame.latest_start(op) + 1e-6));
            for (from, to) in (0..reach).flat_map(|from| {
                (from..events.min(from.saturating_add(span).saturating_add(1))).map(move |to| (from, to))
            }) {
                tasks.push(Task {
                    op,
                    choice,
                    from,
                    to,
                    runs: program.binary(format!("w_{op}_{m}_{from}_{to}")),
                });
            }
        }
        let (mut gaps, mut offs) = (Gaps::new(&shop.machines[m]), Vec::new());
        for n in 0..events {
            program
                .require("one_task", running(&tasks, |task| (task.from..=task.to).contains(&n)).at_most(1.0)); // (1)
            let starting = tasks.iter().filter(|task| task.from == n);
            let duration: Expr =
                starting.map(|task| shop.ops[task.op].choices[task.choice].time * task.runs).sum();
            program.require("duration", finishes[n].equals(starts[n] + duration)); // (5)
            let margin = |of: &dyn Fn(&Op) -> f64| {
                tasks
                    .iter()
                    .filter(|task| task.from == n)
                    .map(|task| of(&shop.ops[task.op]) * task.runs)
                    .sum::<Expr>()
            };
            program.require("head", starts[n].at_least(margin(&|op| op.head.max(chains[n]))));
            program.require("tail", (finishes[n] + margin(&|op| op.tail)).at_most(makespan));
            if n + 1 < events {
                let gap = gaps.add(
                    program,
                    &format!("{m}_{n}"),
                    closes - opens,
                    running(&tasks, |task| task.to == n),
                ); // (6) to (8)
                program.require("gap", starts[n + 1].equals(finishes[n] + gap.length));
                offs.push(gap.off);
            }
        }
        // The margins before and after a machine's work may overlap if it has none.
        program.require(
            "makespan",
            (finishes[events - 1] + (frame.latest - closes).min(shop.longest_job() - opens))
                .at_most(makespan),
        ); // (13)
        let gap_energy = gaps.finish(program);
        for task in &tasks {
            model.placements[task.op][task.choice].push(Placement {
                chosen: task.runs,
                start: starts[task.from],
                off_after: offs.get(task.to).copied().flatten(),
            });
        }
        Timeline { tasks, starts, finishes, offs, gap_energy }
    }
}

fn running(tasks: &[Task], such_that: impl Fn(&Task) -> bool) -> Expr {
    tasks.iter().filter(|task| such_that(task)).map(|task| task.runs).sum()
}

/// A task consumes the state that its predecessor produces, at the same event or a later one.
///
/// Each state is produced once, so one time serves for the paper's T(s, n) at every event (12).
fn link_states(frame: &Frame, model: &mut Model, lines: &[Timeline], tasks: &[Vec<Task>]) {
    let (shop, makespan) = (frame.shop, model.makespan);
    // When the state before each operation is consumed.
    let consumed = frame.starts(&mut model.program);
    for (o, op) in shop.ops.iter().enumerate() {
        let produced = consumed[o] + model.duration(shop, o);
        let program = &mut model.program;
        program.require("state", produced.at_most(if op.last { makespan } else { consumed[o + 1] }));
        for n in 0..lines[0].starts.len() {
            if !op.last {
                program.require(
                    "available",
                    running(&tasks[o + 1], |task| task.from <= n)
                        .at_most(running(&tasks[o], |task| task.to <= n)),
                ); // (3)
            }
            for (c, choice) in op.choices.iter().enumerate() {
                let line = &lines[choice.machine];
                let not_from_n_on = 1.0 - running(&tasks[o], |task| task.choice == c && task.from >= n);
                let not_up_to_n = 1.0 - running(&tasks[o], |task| task.choice == c && task.from <= n);
                let early = (frame.closes(choice.machine) - frame.earliest_start(o) - choice.time).max(0.0);
                let late = (frame.latest_start(o) - frame.opens(choice.machine)).max(0.0);
                program.require(
                    "produced",
                    (consumed[o] + choice.time).at_least(line.finishes[n] - early * not_from_n_on),
                ); // (10)
                program.require("consumed", line.starts[n].at_least(consumed[o] - late * not_up_to_n)); // (11)
            }
        }
    }
}

/// Of the many numberings of one plan, keeps that of [`events_of`]: a task is at an event only if
/// its machine was busy at the one before, or its predecessor is at the same one.
fn forbid_late_events(shop: &Shop, program: &mut Program, lines: &[Timeline], tasks: &[Vec<Task>]) {
    for line in lines {
        for task in line.tasks.iter().filter(|task| task.from > 0) {
            let mut reasons = running(&line.tasks, |other| other.to + 1 == task.from && other.op != task.op);
            if !shop.ops[task.op].first {
                reasons += running(&tasks[task.op - 1], |other| other.to == task.from);
            }
            program.require("lowest_event", task.runs.at_most(reasons));
        }
    }
}
