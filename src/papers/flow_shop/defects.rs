//! Each doubtful equation, on a shop small enough to see what it does.

use polars::df;

use super::{budget, every_plan, least, same};
use crate::flow_shop::{FlowShop, Formulation, Milp, Objective, Schedule, Timetable, evaluate};
use crate::papers::printed::Publication;
use crate::papers::{Claim, Reproduction};
use crate::report::{Table, fixed};
use crate::{Error, Result};

/// One reading of the model on one shop, with the makespan as its objective.
struct Trial {
    claim: &'static str,
    /// The shop, in words.
    name: &'static str,
    shop: FlowShop,
    formulation: Formulation,
    /// Why it would fail.
    cause: &'static str,
}

pub(super) fn test(
    paper: &Publication,
    three: &FlowShop,
    plans: &[Schedule],
    out: &mut Reproduction,
) -> Result<()> {
    out.add(processing_time(paper, three, plans)?);
    let mut rows = Vec::new();
    for trial in trials(paper)? {
        let truth = least(&every_plan(&trial.shop)?, Objective::Makespan);
        let solution = solve(&trial.shop, trial.formulation)?;
        let corrected = solve(&trial.shop, Formulation::Corrected)?.map(|solution| solution.objective);
        out.add(trial.judge(paper, solution.as_ref(), truth)?);
        rows.push((trial.claim, trial.name, solution.map(|solution| solution.objective), corrected, truth));
    }
    out.add(indices(paper, three)?);
    let frame = df!(
        "claim" => rows.iter().map(|row| row.0).collect::<Vec<_>>(),
        "shop" => rows.iter().map(|row| row.1).collect::<Vec<_>>(),
        "as printed" => rows.iter().map(|row| row.2).collect::<Vec<_>>(),
        "corrected" => rows.iter().map(|row| row.3).collect::<Vec<_>>(),
        "best of all plans" => rows.iter().map(|row| row.4).collect::<Vec<_>>(),
    )?;
    let note = "A blank means that the model has no solution.";
    out.add_table("defects", Table::new("The least makespan, by each reading", frame).decimals(1).note(note));

    let two: FlowShop = paper.instance("two-jobs")?;
    if let Some(solution) = solve(&two, Formulation::Printed)? {
        out.add_table("printed-times", solution.table(&two)?);
    }
    Ok(())
}

fn trials(paper: &Publication) -> Result<Vec<Trial>> {
    let two: FlowShop = paper.instance("two-jobs")?;
    let (mut one, mut long) = (two.clone(), two.clone());
    one.jobs.truncate(1);
    for machine in &mut one.machines {
        machine.setup_times = vec![vec![machine.setup_times[0][0]]];
    }
    let setups = long.machines.iter_mut().flat_map(|machine| machine.setup_times.iter_mut().flatten());
    long.jobs.iter_mut().flat_map(|job| &mut job.times).chain(setups).for_each(|time| *time *= 1e5);
    let trial = |claim, name, shop, formulation, cause| Trial { claim, name, shop, formulation, cause };
    Ok(vec![
        trial(
            "one-job",
            "job A of two-jobs",
            one,
            Formulation::Printed,
            "Equations 6 and 7 ask for a closed tour, in which every job has another job after it.",
        ),
        trial(
            "zero-times",
            "zero-times",
            paper.instance("zero-times")?,
            Formulation::Printed,
            "Only the passing of time stops the tour from splitting, so jobs that take none form a cycle of their \
             own and skip the setups to and from the others.",
        ),
        trial(
            "equation-9",
            "two-jobs",
            two.clone(),
            Formulation::PrintedEquation9,
            "The row depends on ω_jj, which no tour sets, so it never binds. It should depend on λ_j.",
        ),
        trial(
            "equation-12",
            "two-jobs",
            two.clone(),
            Formulation::PrintedEquation12,
            "With λ_j the tour is cut on the arc out of the flagged job, which therefore runs last and takes the \
             first setup with it. With λ_k it is cut on the arc into that job.",
        ),
        trial(
            "equation-16",
            "two-jobs",
            two,
            Formulation::PrintedEquation16,
            "It names an undefined m_j where λ_j is meant. A fraction of λ times the large number switches off \
             every sequencing row.",
        ),
        trial(
            "large-number",
            "two-jobs with times × 100,000",
            long,
            Formulation::Printed,
            "The row of the cut arc still binds once a machine works for more than 1,000,000 time units, which in \
             seconds is under twelve days.",
        ),
        trial(
            "printed-model",
            "three-jobs",
            paper.instance("three-jobs")?,
            Formulation::Printed,
            "Equations 9 and 12 together lose both first setups.",
        ),
    ])
}

impl Trial {
    fn judge(&self, paper: &Publication, solution: Option<&Timetable>, truth: f64) -> Result<Claim> {
        let (claim, best) = (paper.claim(self.claim)?, fixed(truth, 1));
        let Some(solution) = solution else {
            let reason = format!(
                "On {} the model has no solution, though a plan ends at {best}. {}",
                self.name, self.cause
            );
            return Ok(claim.holds_elsewhere(false, format!("no solution; best plan {best}"), reason));
        };
        let (found, violations) = (fixed(solution.objective, 1), solution.violations(&self.shop)?);
        let mut reason = format!(
            "On {} the model's makespan is {found}, and the best of all plans ends at {best}.",
            self.name
        );
        if let Some(violation) = violations.first() {
            let real = fixed(evaluate(&self.shop, &solution.plan)?.makespan, 1);
            reason += &format!(
                " In its solution {violation}; run in the shop, that plan ends at {real}. {}",
                self.cause
            );
        }
        let holds = violations.is_empty() && same(solution.objective, truth);
        Ok(claim.holds_elsewhere(holds, format!("makespan {found}; best plan {best}"), reason))
    }
}

fn solve(shop: &FlowShop, formulation: Formulation) -> Result<Option<Timetable>> {
    match Milp::default().formulation(formulation).timetable(shop, budget()) {
        Err(Error::NoPlan(_)) => Ok(None),
        solution => solution.map(Some),
    }
}

/// Objective 1 depends on equations 6 to 8 alone, so it shows whether they count each operation once.
fn processing_time(paper: &Publication, shop: &FlowShop, plans: &[Schedule]) -> Result<Claim> {
    let printed = Milp::default().formulation(Formulation::Printed).objectives(&[Objective::ProcessingTime]);
    let (found, truth) =
        (printed.timetable(shop, budget())?.objective, least(plans, Objective::ProcessingTime));
    Ok(paper.claim("equations-6-8")?.holds_elsewhere(
        same(found, truth),
        format!("processing time {}", fixed(found, 1)),
        format!("On three-jobs the least processing time of all plans is {}.", fixed(truth, 1)),
    ))
}

/// The paper defines p_jm and d_jkm, and equation 12 writes p_mk and d_mjk: job k in a machine's place.
fn indices(paper: &Publication, shop: &FlowShop) -> Result<Claim> {
    let jobs = shop.jobs.len();
    let arcs: Vec<usize> = (0..jobs).flat_map(|j| (0..jobs).filter(move |&k| k != j)).collect();
    let rows_per_arc = shop.machines.len() * shop.speeds.len();
    let undefined = rows_per_arc * arcs.iter().filter(|&&k| shop.machines.get(k).is_none()).count();
    let rows = rows_per_arc * arcs.len();
    Ok(paper.claim("equation-12-indices")?.holds_elsewhere(
        undefined == 0,
        format!("{undefined} of {rows} rows undefined"),
        format!(
            "It writes p_mk, u_mkℓ and d_mjk for p_km, u_kmℓ and d_jkm. On three-jobs, {undefined} of its {rows} rows \
             then name a third machine. Every model here uses the defined order."
        ),
    ))
}
