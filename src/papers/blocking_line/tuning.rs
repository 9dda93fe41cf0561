//! Table 3: the genetic algorithm's four settings, over many seeds and against the exact optimum.

use polars::df;
use statrs::statistics::Statistics;

use super::{optimum, with_demand};
use crate::blocking_line::{BlockingLine, Genetic, Stepwise};
use crate::papers::printed::Publication;
use crate::papers::{Effort, Reproduction};
use crate::report::Table;
use crate::{Budget, Result, Status};

const GENERATIONS: u64 = 100;

struct Sample {
    costs: Vec<f64>,
    evaluations: Vec<f64>,
}

pub(super) fn recompute(
    paper: &Publication,
    study: &BlockingLine,
    effort: Effort,
    out: &mut Reproduction,
) -> Result<()> {
    let seeds = if effort == Effort::Full { 5000 } else { 200 };
    // The paper does not name its "basic instance". Its algorithm chooses T as well as the rates.
    let line = with_demand(study, study.demand, None);
    let tested_on = format!(
        "The paper's instance is not given. Ours is Table 4 with D = {} and T free, over {seeds} seeds.",
        line.demand
    );
    out.record_budget(
        "ga",
        format!(
            "seeds 1 to {seeds}; {GENERATIONS} generations, or {} without gain",
            Genetic::default().stall_generations
        ),
    );
    let best = optimum(&line)?.objective;

    let enumerated = Stepwise::default().solve(&line, Budget::iterations(100_000))?;
    let reason = format!(
        "On Table 4 with T free and whole rates to 40, the stepwise method ends at {:.5}, and the exact one at {best:.5}. The paper's ranges are not given.",
        enumerated.objective
    );
    let finished = enumerated.status == Status::Optimal;
    out.add(paper.claim("enumeration")?.holds_elsewhere(
        !finished,
        format!("{} within 100,000 combinations", enumerated.status),
        reason,
    ));

    let sets = paper.rows("table3")?;
    let samples =
        sets.iter().map(|set| sample(&genetic(paper, set)?, &line, seeds)).collect::<Result<Vec<_>>>()?;
    let hits = |sample: &Sample| {
        100.0 * sample.costs.iter().filter(|&&cost| cost <= best + 1e-9).count() as f64 / seeds as f64
    };
    let reason = format!("{tested_on} We ask for the optimum in most runs.");
    out.add(
        paper
            .claim("table3.optimum")?
            .holds_elsewhere(
                hits(&samples[0]) > 50.0,
                format!("in {:.1}% of runs", hits(&samples[0])),
                reason,
            )
            .depending_on_effort(),
    );
    let against_first = |of: fn(&Sample) -> &[f64]| {
        samples
            .iter()
            .map(|sample| 100.0 * (of(sample).mean() / of(&samples[0]).mean() - 1.0))
            .collect::<Vec<_>>()
    };
    let (work, gap) = (against_first(|sample| &sample.evaluations), against_first(|sample| &sample.costs));
    for (column, ours, measure) in
        [("time", &work, "plans costed, which stand for time"), ("gap", &gap, "cost")]
    {
        for (set, ours) in sets.iter().zip(ours).skip(1) {
            let printed = paper.cell("table3", set, column)?;
            let alike = (0.5..=2.0).contains(&(ours / printed.value()?));
            let reason = format!(
                "{tested_on} This is the change in mean {measure}; we ask for the printed sign, within a factor of two."
            );
            out.add(printed.holds_elsewhere(alike, format!("{ours:+.2}%"), reason).depending_on_effort());
        }
    }
    let above = |of: fn(&[f64]) -> f64| {
        samples.iter().map(|sample| 100.0 * (of(&sample.costs) / best - 1.0)).collect::<Vec<_>>()
    };
    let ours = df!(
        "set" => &sets,
        "work (%)" => &work,
        "gap to set 1 (%)" => &gap,
        "mean gap (%)" => above(|costs| costs.mean()),
        "standard deviation (%)" => samples.iter().map(|sample| 100.0 * sample.costs.as_slice().std_dev() / best).collect::<Vec<_>>(),
        "best gap (%)" => above(|costs| Statistics::min(costs)),
        "worst gap (%)" => above(|costs| Statistics::max(costs)),
        "optimal runs (%)" => samples.iter().map(hits).collect::<Vec<_>>(),
    )?;
    let note = format!(
        "{tested_on} Work is plans costed, against set 1. The other gaps are to the exact optimum, {best:.5} €."
    );
    out.add_beside(
        "table3",
        paper.table("table3")?,
        Table::new("Table 3, on our instance", ours).decimals(2).note(note),
    );
    Ok(())
}

/// The settings are the table's input columns.
fn genetic(paper: &Publication, set: &str) -> Result<Genetic> {
    let setting = |column| paper.cell("table3", set, column)?.value();
    Ok(Genetic {
        population: setting("population")? as usize,
        elite_count: setting("elite")? as usize,
        crossover_fraction: setting("crossover")?,
        mutation_probability: setting("mutation")? / 100.0,
        ..Genetic::default()
    })
}

fn sample(genetic: &Genetic, line: &BlockingLine, seeds: u64) -> Result<Sample> {
    let budget = Budget::iterations(GENERATIONS);
    let runs = (1..=seeds).map(|seed| {
        genetic
            .solve_counting(line, budget.clone().seed(seed))
            .map(|(outcome, count)| (outcome.objective, count as f64))
    });
    let (costs, evaluations) = runs.collect::<Result<_>>()?;
    Ok(Sample { costs, evaluations })
}
