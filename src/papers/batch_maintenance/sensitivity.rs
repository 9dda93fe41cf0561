//! Table 3: what the holding costs do to the plan of Algorithm SITM.

use polars::df;
use rayon::prelude::*;

use super::{Case, to_the_end};
use crate::Result;
use crate::batch_maintenance::{BatchOrder, Plan, Sitm};
use crate::papers::Reproduction;
use crate::papers::printed::Publication;
use crate::report::{Table, fixed};

/// A case of the table, or our reading of a misprinted one.
struct Row {
    finished: f64,
    in_process: f64,
    case: Case,
}

pub(super) fn recompute(paper: &Publication, base: &BatchOrder, out: &mut Reproduction) -> Result<()> {
    let labels = paper.rows("table3")?;
    let printed = |label: &str, column: &str| paper.cell("table3", label, column)?.value();
    let mut costs = labels
        .iter()
        .map(|label| Ok((printed(label, "c1")?, printed(label, "c2")?)))
        .collect::<Result<Vec<_>>>()?;
    // The table lists its costs as rising, so those below the first probably lost a factor of ten.
    let (finished, in_process) = costs[0];
    let misprints: Vec<_> =
        costs.iter().filter(|costs| costs.0 < finished).map(|costs| (10.0 * costs.0, costs.1)).collect();
    costs.extend(misprints);
    let rows: Vec<Row> =
        costs.into_par_iter().with_max_len(1).map(|costs| solve(base, costs)).collect::<Result<_>>()?;

    for (label, Row { case, .. }) in labels.iter().zip(&rows) {
        let (batches, total) = (printed(label, "batches")?, printed(label, "total")?);
        let floor = case.order.holding_bound(batches as usize);
        let single = Plan::timed(&case.order, &[base.quantity], [&[], &[]])?;
        let single = Case::new(&case.order, single)?.total();
        let why = if floor > total {
            format!(
                "With the printed {batches} batches the holding cost alone is at least {}.",
                floor.floor()
            )
        } else if single < total {
            format!(
                "Even a single batch costs only {}, so the holding cost is probably misprinted.",
                single.ceil()
            )
        } else {
            format!("The paper has {batches} batches.")
        };
        let why = format!("{why} The algorithm as we read it ends with {} batches.", case.batches());
        out.add(paper.cell("table3", label, "total")?.equals(case.total(), why)?);
    }

    let rising = |keep: &dyn Fn(&Row) -> bool| {
        let mut kept: Vec<&Row> = rows.iter().filter(|row| keep(row)).collect();
        kept.sort_by(|a, b| (a.finished + a.in_process).total_cmp(&(b.finished + b.in_process)));
        kept
    };
    let (by_finished, by_in_process) =
        (rising(&|row| row.in_process == in_process), rising(&|row| row.finished == finished));
    let list = |values: &[f64]| values.iter().map(|&value| fixed(value, 0)).collect::<Vec<_>>().join(", ");
    let mut trend = |id: &str, rows: &[&Row], of: fn(&Case) -> f64, sign: f64| -> Result<()> {
        let values: Vec<f64> = rows.iter().map(|row| of(&row.case)).collect();
        let holds = values.is_sorted_by(|a, b| sign * a <= sign * b) && values.first() != values.last();
        let costs: Vec<String> =
            rows.iter().map(|row| format!("({}, {})", row.finished, row.in_process)).collect();
        let why = format!("From Algorithm SITM, with (c1, c2) = {}.", costs.join(", "));
        out.add(paper.claim(&format!("sensitivity.{id}"))?.holds(holds, list(&values), why));
        Ok(())
    };
    trend("finished-fewer-batches", &by_finished, |case| case.batches() as f64, -1.0)?;
    trend("finished-lower-total", &by_finished, Case::total, -1.0)?;
    trend("in-process-more-batches", &by_in_process, |case| case.batches() as f64, 1.0)?;

    let same_finished = labels.iter().zip(&rows).filter(|(_, row)| row.finished == finished);
    let totals = same_finished.map(|(label, _)| printed(label, "total")).collect::<Result<Vec<f64>>>()?;
    out.add(paper.claim("sensitivity.printed-order")?.holds(
        totals.is_sorted(),
        list(&totals),
        "Every plan costs more as c2 rises, so the least total cannot fall.",
    ));

    let column = |of: fn(&Row) -> f64| rows.iter().map(of).collect::<Vec<_>>();
    let text = |of: fn(&Case) -> String| rows.iter().map(|row| of(&row.case)).collect::<Vec<_>>();
    let frame = df!(
        "c1" => column(|row| row.finished),
        "c2" => column(|row| row.in_process),
        "batches" => rows.iter().map(|row| row.case.batches() as u64).collect::<Vec<_>>(),
        "runs" => text(|case| case.pair(0, |wear| wear.runs as f64)),
        "parts to rework" => text(|case| case.pair(1, |wear| wear.defective_parts)),
        "repairs" => text(|case| case.pair(0, |wear| wear.repairs)),
        "total" => column(|row| row.case.total()),
    )?;
    let table = Table::new("Table 3: sensitivity of Algorithm SITM to the holding costs", frame)
        .column_decimals("total", 1)
        .note("The last rows read the printed 0.16 and 0.20 as ten times as much.");
    out.add_beside("table3", paper.table("table3")?, table);
    Ok(())
}

fn solve(base: &BatchOrder, (finished, in_process): (f64, f64)) -> Result<Row> {
    let mut order = base.clone();
    for machine in &mut order.machines {
        (machine.finished_holding_cost, machine.in_process_holding_cost) = (finished, in_process);
    }
    let plan = Sitm.solve(&order, to_the_end())?.plan;
    Ok(Row { finished, in_process, case: Case::new(&order, plan)? })
}
