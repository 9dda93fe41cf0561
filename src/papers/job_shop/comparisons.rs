//! The paper's comparisons, tested on our shops.
//!
//! Where a run ends on its limit, another build of HiGHS may end elsewhere. Only "holds" or
//! "fails" is then pinned, and the counts go into the reason.

use super::experiment::{SMALL, Trial};
use crate::papers::Reproduction;
use crate::papers::printed::Publication;
use crate::{Result, Status};

const POSITION: usize = 0;
const M1: usize = 1;
const M2: usize = 2;
/// The paper's crossover lies between its ninth and tenth instance.
const MEDIUM: usize = 9;

pub(super) fn judge(paper: &Publication, trials: &[Trial], out: &mut Reproduction) -> Result<()> {
    let mut add = |id: &str, holds: bool, reason: String| -> Result<()> {
        out.add(
            paper
                .claim(&format!("ours.{id}"))?
                .holds_elsewhere(holds, if holds { "holds" } else { "fails" }, reason)
                .depending_on_effort(),
        );
        Ok(())
    };
    let count =
        |trials: &[Trial], test: &dyn Fn(&Trial) -> bool| trials.iter().filter(|trial| test(trial)).count();
    let names = |trials: &[Trial]| format!("{} to {}", trials[0].name, trials[trials.len() - 1].name);
    let (small, limited, all) = (&trials[..SMALL], &trials[SMALL..], names(trials));
    let energy = |trial: &Trial, model| trial.energy(model).unwrap_or(f64::INFINITY);

    let agreed = count(small, &|trial| {
        let proved = trial
            .models
            .iter()
            .all(|run| run.outcome.as_ref().is_ok_and(|outcome| outcome.status == Status::Optimal));
        proved
            && [M1, M2].into_iter().all(|model| {
                approx::relative_eq!(energy(trial, model), energy(trial, POSITION), max_relative = 1e-7)
            })
    });
    add(
        "equal-optima",
        agreed == SMALL,
        format!("All three models prove the same optimum on {agreed} of {}.", names(small)),
    )?;
    for (name, model) in [("m1", M1), ("m2", M2)] {
        let pair = |trial: &Trial| trial.models[model].relaxation.zip(trial.models[POSITION].relaxation);
        let solved = count(trials, &|trial| pair(trial).is_some());
        let [tighter, looser] = [1.0, -1.0].map(|sign| {
            count(trials, &|trial| {
                pair(trial).is_some_and(|(ours, theirs)| sign * (ours - theirs) > 1e-6 * theirs)
            })
        });
        let reason = format!(
            "Of the {solved} shops among {all} where both relaxations were solved, it is tighter than the position model's on {tighter} and looser on {looser}. We gave that model the same tightening as the other two."
        );
        add(&format!("relaxation.{name}"), 2 * tighter > solved, reason)?;
    }
    for (name, model) in [("m1", M1), ("m2", M2)] {
        let fewer = count(trials, &|trial| {
            trial.models[model].size.discrete_variables < trial.models[POSITION].size.discrete_variables
        });
        let shorter = count(trials, &|trial| {
            trial.models[model].size.constraints < trial.models[POSITION].size.constraints
        });
        let reason = format!(
            "On {all}, it has fewer discrete variables than the position model on {fewer}, and fewer constraints on {shorter}. We ask for most shops on both counts."
        );
        add(&format!("size.{name}"), 2 * fewer.min(shorter) > trials.len(), reason)?;
    }
    let [better, worse] = [1.0, -1.0].map(|sign| {
        count(limited, &|trial| {
            sign * (energy(trial, POSITION) - energy(trial, M1).min(energy(trial, M2))) > 1e-6
        })
    });
    add(
        "effort",
        better >= worse,
        format!(
            "On {}, the better of M1 and M2 beats the position model {better} times and loses {worse} times.",
            names(limited)
        ),
    )?;
    let [m1, m2] = [M1, M2].map(|model| count(trials, &|trial| trial.energy(model).is_some()));
    add(
        "robustness",
        m1 > m2,
        format!("Within the limits, M1 has a plan for {m1} of {all}, and M2 for {m2}."),
    )?;

    let (kept, gained) = (
        count(trials, &|trial| trial.hybrid <= trial.gep),
        count(trials, &|trial| trial.hybrid < trial.gep - 1e-6),
    );
    add(
        "hybrid-never-worse",
        kept == trials.len(),
        format!("On {all} it is no worse than our gep on {kept}, and better on {gained}."),
    )?;
    let saving = trials.iter().map(|trial| 100.0 * (1.0 - trial.hybrid / trial.gep)).fold(0.0, f64::max);
    let printed = paper.claim("ours.saving")?.value()?;
    add(
        "saving",
        saving >= printed / 2.0,
        format!(
            "The largest saving on {all} is {saving:.1}%; we ask for half the printed one. It depends on how much of a shop's energy is standby."
        ),
    )?;
    let (medium, large) = (&trials[SMALL..MEDIUM], &trials[MEDIUM..]);
    let wins = count(medium, &|trial| energy(trial, M1) < trial.hybrid - 1e-6);
    add(
        "medium",
        2 * wins > medium.len(),
        format!("Within the limits, M1 wins on {wins} of {}. The paper gave it an hour.", names(medium)),
    )?;
    let wins = count(large, &|trial| trial.hybrid < energy(trial, M1));
    add(
        "large",
        2 * wins > large.len(),
        format!("The hybrid wins on {wins} of {}, counting those where M1 has no plan.", names(large)),
    )
}
