//! M2: the sequence-based model, with immediate precedence.

use std::collections::BTreeMap;

use super::frame::{Frame, Model, Placement, Start};
use super::gap::Gaps;
use crate::milp::{Expr, Var};

pub(super) fn nonzeros(frame: &Frame) -> usize {
    frame.eligible.iter().map(|ops| 16 * ops.len() * ops.len()).sum()
}

pub(super) fn build(frame: &Frame, warm: Option<&Start>) -> Model {
    let (shop, count) = (frame.shop, frame.shop.ops.len());
    let mut model = Model::new(frame);
    let (makespan, program) = (model.makespan, &mut model.program);
    let starts = frame.starts(program);
    let (mut idle_after, mut gap_energy) = (vec![Expr::default(); count], Expr::default());
    // For each pair, its arcs on the machines that both can use.
    let mut arcs: BTreeMap<(usize, usize), Vec<(usize, Var)>> = BTreeMap::new();
    let mut firsts = BTreeMap::new();

    for (m, eligible) in frame.eligible.iter().enumerate() {
        let (mut incoming, mut outgoing) =
            (vec![Expr::default(); eligible.len()], vec![Expr::default(); eligible.len()]);
        for (i, &(a, choice)) in eligible.iter().enumerate() {
            for (k, &(b, _)) in eligible.iter().enumerate() {
                let backwards = b <= a && shop.ops[a].job == shop.ops[b].job;
                if !backwards
                    && frame.earliest_start(a) + shop.ops[a].choices[choice].time
                        <= frame.latest_start(b) + 1e-6
                {
                    let arc = program.binary(format!("next_{a}_{b}_{m}"));
                    outgoing[i] += arc;
                    incoming[k] += arc;
                    arcs.entry((a, b)).or_default().push((m, arc));
                }
            }
        }
        let (mut gaps, mut span, mut leaders) =
            (Gaps::new(&shop.machines[m]), Expr::default(), Expr::default());
        for ((&(op, choice), incoming), outgoing) in eligible.iter().zip(incoming).zip(outgoing) {
            let time = shop.ops[op].choices[choice].time;
            let (chosen, first) =
                (program.binary(format!("on_{op}_{m}")), program.binary(format!("first_{op}_{m}")));
            program.require("preceded", (first + incoming).equals(chosen)); // (16)
            program.require("followed", outgoing.clone().at_most(chosen)); // (17)
            let gap = gaps.add(
                program,
                &format!("{op}_{m}"),
                frame.closes(m) - frame.earliest_start(op) - time,
                outgoing,
            ); // (21), (25), (26)
            span += time * chosen + gap.length.clone() + frame.earliest_start(op) * first;
            idle_after[op] += gap.length;
            leaders += first;
            firsts.insert((op, m), first);
            model.placements[op][choice].push(Placement { chosen, start: starts[op], off_after: gap.off });
        }
        program.require("one_first", leaders.clone().at_most(1.0)); // (18)
        program
            .require("machine_span", (span + (frame.latest - frame.closes(m)) * leaders).at_most(makespan)); // (28)
        gap_energy += gaps.finish(program);
    }

    let durations: Vec<Expr> = (0..count).map(|op| model.duration(shop, op)).collect();
    let program = &mut model.program;
    let free_at = |op: usize| starts[op] + durations[op].clone() + idle_after[op].clone();
    for op in 0..count {
        if !shop.ops[op].last {
            program.require("job", (starts[op] + durations[op].clone()).at_most(starts[op + 1])); // (22)
        }
        program.require("makespan", free_at(op).at_most(makespan)); // (27)
    }
    // Times alone cannot break a cycle of operations that take none.
    let ranks: Vec<Option<Var>> = (0..count)
        .map(|op| {
            (shop.ops[op].shortest < 1e-3)
                .then(|| program.continuous(format!("rank_{op}"), 0.0..=count as f64))
        })
        .collect();
    for (&(a, b), on_machines) in &arcs {
        let apart = 1.0 - on_machines.iter().map(|arc| arc.1).sum::<Expr>();
        let (early, late) = (
            frame.latest - frame.earliest_start(b),
            frame.latest_start(b) - frame.earliest_start(a) - shop.ops[a].shortest,
        );
        program.require("not_before", starts[b].at_least(free_at(a) - early * apart.clone())); // (23)
        program.require("not_after", starts[b].at_most(free_at(a) + late.max(0.0) * apart.clone())); // (24)
        if let Some((before, after)) = ranks[a].zip(ranks[b]) {
            program.require("rank", after.at_least(before + 1.0 - (count as f64 + 1.0) * apart));
        }
    }
    model.complete(frame, gap_energy); // (19), (20), (29)

    if let Some(Start { timetable, off_before, .. }) = warm {
        let placed = |op: usize| model.placements[op][timetable.choices[op]][0];
        let mut ones: Vec<Var> = (0..count).map(|op| placed(op).chosen).collect();
        for (m, sequence) in timetable.sequences(shop).iter().enumerate() {
            ones.extend(sequence.first().map(|&op| firsts[&(op, m)]));
            for pair in sequence.windows(2) {
                ones.extend(
                    arcs.get(&(pair[0], pair[1]))
                        .into_iter()
                        .flatten()
                        .filter(|arc| arc.0 == m)
                        .map(|arc| arc.1),
                );
                ones.extend(placed(pair[0]).off_after.filter(|_| off_before[pair[1]]));
            }
        }
        model.program.start_from(ones);
    }
    model
}
