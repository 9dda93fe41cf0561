//! A position-based model: our stand-in for the earlier models that the paper compares with.

use super::frame::{Frame, Model, Placement, Start};
use super::gap::Gaps;
use crate::job_shop::shop::Op;
use crate::milp::{Expr, Var};

pub(super) fn nonzeros(frame: &Frame) -> usize {
    frame.eligible.iter().map(|ops| 14 * ops.len() * ops.len()).sum()
}

pub(super) fn build(frame: &Frame, warm: Option<&Start>) -> Model {
    let (shop, count) = (frame.shop, frame.shop.ops.len());
    let mut model = Model::new(frame);
    let (makespan, program) = (model.makespan, &mut model.program);
    let starts = frame.starts(program);
    let mut gap_energy = Expr::default();

    for (m, eligible) in frame.eligible.iter().enumerate() {
        let (opens, closes) = (frame.opens(m), frame.closes(m));
        let positions = 0..eligible.len();
        let begins: Vec<Var> =
            positions.clone().map(|k| program.continuous(format!("begin_{m}_{k}"), opens..=closes)).collect();
        let at: Vec<Vec<Var>> = positions
            .clone()
            .map(|k| eligible.iter().map(|(op, _)| program.binary(format!("at_{op}_{m}_{k}"))).collect())
            .collect();
        let filled = |k: usize| at[k].iter().copied().sum::<Expr>();
        let mut gaps = Gaps::new(&shop.machines[m]);
        for k in positions {
            program.require(
                "filled_in_order",
                filled(k).at_most(if k == 0 { Expr::from(1.0) } else { filled(k - 1) }),
            );
            let ends = begins[k]
                + eligible
                    .iter()
                    .zip(&at[k])
                    .map(|(&(op, choice), &at)| shop.ops[op].choices[choice].time * at)
                    .sum::<Expr>();
            let margin = |of: fn(&Op) -> f64| {
                eligible.iter().zip(&at[k]).map(|(&(op, _), &at)| of(&shop.ops[op]) * at).sum::<Expr>()
            };
            program.require("head", begins[k].at_least(margin(|op| op.head)));
            program.require("tail", (ends.clone() + margin(|op| op.tail)).at_most(makespan));
            let mut off_after = None;
            if let Some(&next) = begins.get(k + 1) {
                let gap = gaps.add(program, &format!("{m}_{k}"), closes - opens, filled(k + 1));
                program.require("gap", (ends + gap.length).equals(next));
                off_after = gap.off;
            } else {
                program.require(
                    "machine_span",
                    (ends + (frame.latest - closes) * filled(0))
                        .at_most(makespan + opens * (1.0 - filled(0))),
                );
            }
            for (&(op, choice), &chosen) in eligible.iter().zip(&at[k]) {
                program.require(
                    "not_before",
                    begins[k]
                        .at_least(starts[op] - (frame.latest_start(op) - opens).max(0.0) * (1.0 - chosen)),
                );
                program.require(
                    "not_after",
                    begins[k]
                        .at_most(starts[op] + (closes - frame.earliest_start(op)).max(0.0) * (1.0 - chosen)),
                );
                model.placements[op][choice].push(Placement { chosen, start: starts[op], off_after });
            }
        }
        gap_energy += gaps.finish(program);
    }
    for op in 0..count {
        let ends = starts[op] + model.duration(shop, op);
        model.program.require("job", ends.at_most(if shop.ops[op].last { makespan } else { starts[op + 1] }));
    }
    model.complete(frame, gap_energy);

    if let Some(Start { timetable, off_before, .. }) = warm {
        let mut ones = Vec::new();
        for sequence in timetable.sequences(shop) {
            for (k, &op) in sequence.iter().enumerate() {
                let placement = model.placements[op][timetable.choices[op]][k];
                ones.push(placement.chosen);
                ones.extend(
                    placement.off_after.filter(|_| sequence.get(k + 1).is_some_and(|&next| off_before[next])),
                );
            }
        }
        model.program.start_from(ones);
    }
    model
}
