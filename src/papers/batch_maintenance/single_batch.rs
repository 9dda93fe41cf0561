//! The worked example: the whole order as one batch.

use super::Case;
use crate::Result;
use crate::batch_maintenance::{BatchOrder, Plan};
use crate::papers::Reproduction;
use crate::papers::printed::Publication;
use crate::report::fixed;

pub(super) fn recompute(
    paper: &Publication,
    order: &BatchOrder,
    stated_rates: &BatchOrder,
    out: &mut Reproduction,
) -> Result<()> {
    let case = Case::new(order, Plan::timed(order, &[order.quantity], [&[], &[]])?)?;
    let claim = |name: &str| paper.claim(&format!("single-batch.{name}"));
    let part = |name: &str| case.evaluation.breakdown.get(name).unwrap_or_default();
    let wear = case.evaluation.wear;

    let relaxed = part("holding") + part("setup") + part("maintenance");
    out.add(
        claim("relaxed-cost")?.equals(relaxed, "Equation 4, with one setup and one run on each machine.")?,
    );
    let mut rounded_rework = 0.0;
    for (m, name) in ["parts-first", "parts-second"].into_iter().enumerate() {
        let why = "The parts made after the machine's age passes its Weibull scale.";
        out.add(claim(name)?.equals(wear[m].defective_parts, why)?);
        rounded_rework += order.machines[m].rework_cost * (100.0 * wear[m].defective_parts).round() / 100.0;
    }
    let repairs = case.pair(0, |wear| wear.repairs);
    out.add(claim("repairs")?.reads(&repairs, "The whole part of (age / α)^β."));
    out.add(claim("total")?.equals(
        case.total(),
        format!(
            "With the parts to rework rounded to two decimals, as the paper prints them, the total is {}.",
            fixed(relaxed + part("repair") + rounded_rework, 1)
        ),
    )?);

    let floor = order.holding_bound(1);
    out.add(claim("optimal")?.holds(
        part("holding") <= floor * (1.0 + 1e-9),
        format!("holding {}, bound {}", fixed(part("holding"), 1), fixed(floor, 1)),
        "Only the holding cost of a single batch depends on its timing, and no timing goes below the bound.",
    ));

    let stated = Case::new(stated_rates, case.plan.clone())?;
    let rates =
        stated_rates.machines.each_ref().map(|machine| machine.defect_rate_out_of_control.to_string());
    out.add(claim("defect-rates")?.reads(
        stated.pair(2, |wear| wear.defective_parts),
        format!(
            "The paper reworks every part made out of control. With its stated rates of {} the total is {}.",
            rates.join(" and "),
            fixed(stated.total(), 1)
        ),
    ));

    let by_equation_11 = [0, 1].map(|m| {
        let machine = &order.machines[m];
        let span =
            order.due_date - case.plan.batches[0].starts[m] - machine.setup_time + machine.weibull_scale;
        fixed(machine.expected_failures(span).floor(), 0)
    });
    out.add(claim("equation-11")?.reads(
        by_equation_11.join(" and "),
        format!(
            "Equation 11 adds α to the time from the run's start to the due date. \
             The run's own length in its place gives {repairs}, and that is what we use."
        ),
    ));
    out.add_table("single-batch", case.evaluation.table());
    out.add_figure("figure2", case.gantt("Figure 2: a single batch")?);
    Ok(())
}
