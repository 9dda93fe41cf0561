//! Tables 1 and 2, and the saving between them.

use polars::df;

use super::{Case, to_the_end};
use crate::batch_maintenance::{BatchOrder, Constant, Joint, Plan, Sitm, Trace};
use crate::papers::printed::Publication;
use crate::papers::{Effort, Reproduction};
use crate::report::{Chart, Figure, Table, fixed};
use crate::{Budget, Result};

/// The practice of section 5.4: ten equal batches, with the first machine maintained after four.
const PRACTICE: (usize, usize) = (10, 5);

pub(super) fn recompute(
    paper: &Publication,
    effort: Effort,
    order: &BatchOrder,
    stated_rates: &BatchOrder,
    out: &mut Reproduction,
) -> Result<()> {
    let rounds = if effort == Effort::Quick { 8 } else { 200 };
    out.record_budget("joint", format!("at most {rounds} rounds, seed 0, 2 threads"));
    let joint = |joint: Joint, order: &BatchOrder| -> Result<(Case, f64)> {
        let outcome = joint.solve(order, Budget::iterations(rounds).threads(2))?;
        Ok((Case::new(order, outcome.plan)?, outcome.lower_bound.unwrap_or_default()))
    };
    let printed_batches = paper.cell("table1", "SITM", "batches")?.value()? as usize;
    let ((best, bound), (stated, stated_bound)) =
        (joint(Joint::default(), order)?, joint(Joint::default(), stated_rates)?);
    let (few, _) = joint(Joint::default().max_batches(printed_batches), order)?;
    let (sitm, trace) = Sitm.solve_traced(order, to_the_end())?;
    let sitm = Case::new(order, sitm.plan)?;

    let run_limits = trace.max_runs.map(|runs| runs.to_string()).join(" and ");
    out.add(paper.claim("run-limits")?.reads(run_limits, "The whole part of d / α."));
    for (id, case, bound) in
        [("table1.best-total", &best, bound), ("table1.stated-rates", &stated, stated_bound)]
    {
        let why = format!(
            "`joint` finds a plan of {} batches. No plan costs less than {}.",
            case.batches(),
            bound.floor()
        );
        out.add(paper.claim(id)?.minimum(case.total(), why)?.depending_on_effort());
    }
    let why = format!(
        "The algorithm as we read it ends with {} batches. The paper does not say which batches go to which run.",
        sitm.batches()
    );
    out.add(paper.claim("table1.algorithm")?.equals(sitm.total(), why)?);
    let why = format!(
        "With {printed_batches} batches the holding cost alone is at least {}, whatever their sizes and times. \
         Ours is the best such plan that we found.",
        order.holding_bound(printed_batches).floor()
    );
    out.add(paper.claim("table1.three-batches")?.equals(few.total(), why)?.depending_on_effort());
    let cases = [
        ("SITM", &sitm),
        ("Joint", &best),
        ("Joint, as few batches", &few),
        ("Joint, stated rates", &stated),
    ];
    compare_counts(paper, ("table1", "SITM"), &sitm, out)?;
    out.add_beside("table1", paper.table("table1")?, table("Table 1: the best plans", &cases)?);
    out.add_table("combinations", trace.table()?);
    out.add_figure("trace", trace.figure()?);
    let panels =
        [("Algorithm SITM", &sitm), ("Everything chosen together", &best), ("Table 1's batch count", &few)];
    let panels = panels.into_iter().map(|(name, case)| {
        Ok(case
            .plan
            .gantt_chart(order)?
            .x_range(0.45 * order.due_date, 1.02 * order.due_date)
            .heading(format!("{name}: ${}", fixed(case.total(), 0))))
    });
    out.add_figure(
        "figure3",
        Figure::stacked("Figure 3: the best plans", panels.collect::<Result<Vec<_>>>()?)?,
    );
    out.add_figure("batch-count", cost_by_batch_count(paper, &trace, &best)?);
    practice(paper, &best, out)
}

fn practice(paper: &Publication, best: &Case, out: &mut Reproduction) -> Result<()> {
    let (order, (batches, maintained)) = (&best.order, PRACTICE);
    let sizes = vec![order.quantity / batches as f64; batches];
    let as_printed = Case::new(order, Plan::timed(order, &sizes, [&[maintained], &[]])?)?;
    let constant = |method: Constant| Case::new(order, method.solve(order, to_the_end())?.plan);
    let reactive = constant(Constant::default().batches(batches).without_maintenance())?;
    let planned = constant(Constant::default().batches(batches))?;
    let any_count = constant(Constant::default())?;
    let why = format!(
        "Equation 13 at the cheapest timing. With no preventive maintenance, as the text describes the practice, \
         it is {}; with the best that we found, {}.",
        fixed(reactive.total(), 1),
        fixed(planned.total(), 1)
    );
    out.add(paper.claim("table2.total")?.equals(as_printed.total(), why)?);
    compare_counts(paper, ("table2", "Constant"), &as_printed, out)?;
    let cases = [
        ("In Table 2's runs", &as_printed),
        ("No maintenance", &reactive),
        ("Best maintenance", &planned),
        ("Best count and maintenance", &any_count),
    ];
    out.add_beside("table2", paper.table("table2")?, table("Table 2: equal batches", &cases)?);
    out.add_figure("figure4", as_printed.gantt("Figure 4: ten batches of 20, in Table 2's runs")?);

    let (high, low) = (paper.claim("table2.total")?.value()?, paper.claim("table1.best-total")?.value()?);
    let share = |saving: f64, of: f64| 100.0 * saving / of;
    let why = format!("Dividing by the lower total instead gives {}%.", fixed(share(high - low, low), 1));
    out.add(paper.claim("saving.as-printed")?.equals(share(high - low, high), why)?);
    let saving = as_printed.total() - best.total();
    let why = format!(
        "Our totals are {} and {}. As a share of the practice's cost the saving is {}%; \
         over the best equal batches, {} of them, it is {}%.",
        fixed(as_printed.total(), 1),
        fixed(best.total(), 1),
        fixed(share(saving, as_printed.total()), 1),
        any_count.batches(),
        fixed(share(any_count.total() - best.total(), any_count.total()), 1)
    );
    out.add(
        paper.claim("saving.recomputed")?.equals(share(saving, best.total()), why)?.depending_on_effort(),
    );
    Ok(())
}

/// The parts to rework and the repairs of a printed row.
fn compare_counts(
    paper: &Publication,
    (table, row): (&str, &str),
    case: &Case,
    out: &mut Reproduction,
) -> Result<()> {
    let why = format!(
        "In our plan of {} batches the last runs end at ages {}.",
        case.batches(),
        case.pair(0, |wear| wear.final_age)
    );
    out.add(
        paper.cell(table, row, "parts to rework")?.reads(case.pair(2, |wear| wear.defective_parts), &why),
    );
    out.add(paper.cell(table, row, "repairs")?.reads(case.pair(0, |wear| wear.repairs), &why));
    Ok(())
}

fn table(title: &str, cases: &[(&str, &Case)]) -> Result<Table> {
    let column = |of: &dyn Fn(&Case) -> String| cases.iter().map(|case| of(case.1)).collect::<Vec<_>>();
    let per_run = |case: &Case, m: usize| {
        let mut counts: Vec<String> = case.plan.runs(m).map(|run| run.len().to_string()).collect();
        counts.reverse();
        counts.join(" + ")
    };
    let frame = df!(
        "plan" => cases.iter().map(|case| case.0).collect::<Vec<_>>(),
        "batches" => cases.iter().map(|case| case.1.batches() as u64).collect::<Vec<_>>(),
        "per run, first" => column(&|case| per_run(case, 0)),
        "per run, second" => column(&|case| per_run(case, 1)),
        "parts to rework" => column(&|case| case.pair(2, |wear| wear.defective_parts)),
        "repairs" => column(&|case| case.pair(0, |wear| wear.repairs)),
        "total" => cases.iter().map(|case| case.1.total()).collect::<Vec<_>>(),
    )?;
    Ok(Table::new(title, frame)
        .decimals(2)
        .note("Runs are counted backward from the due date, as in the paper."))
}

fn cost_by_batch_count(paper: &Publication, trace: &Trace, best: &Case) -> Result<Figure> {
    let (order, counts) = (&best.order, 2..=20);
    let thousands = |(batches, cost): (f64, f64)| (batches, cost / 1000.0);
    let equal = counts.clone().map(|batches| {
        Ok(thousands((
            batches as f64,
            Constant::default().batches(batches).solve(order, to_the_end())?.objective,
        )))
    });
    let printed =
        (paper.cell("table1", "SITM", "batches")?.value()?, paper.cell("table1", "SITM", "total")?.value()?);
    Chart::new("Batches", "Total cost ($1,000)")
        .line("Equal batches", equal.collect::<Result<Vec<_>>>()?)
        .line("SITM", trace.cost_by_batch_count().into_iter().skip(1).map(thousands))
        .points("Joint", [thousands((best.batches() as f64, best.total()))])
        .dashed(
            "Bound on holding alone",
            counts.map(|batches| thousands((batches as f64, order.holding_bound(batches)))),
        )
        .points("Table 1, as printed", [thousands(printed)])
        .figure("Cost against the number of batches")
}
