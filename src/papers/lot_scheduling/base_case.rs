//! Tables 4 and 5, and the comparisons that the text draws from them.

use polars::df;

use super::{Case, MODELS, change, cost};
use crate::Result;
use crate::energy::Pause;
use crate::lot_scheduling::{LotScheduling, Plan, evaluate};
use crate::papers::Reproduction;
use crate::papers::printed::Publication;
use crate::report::Table;

pub(super) fn recompute(paper: &Publication, base: &Case, out: &mut Reproduction) -> Result<()> {
    table4(paper, base, out)?;
    table5(paper, base, out)?;
    for (id, row) in [("logistics", "SC + HC"), ("energy", "EC"), ("power", "PC"), ("total", "TC")] {
        let (lowest, _) =
            MODELS.into_iter().zip(base.costs(row)).min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        out.add(paper.claim(&format!("lowest.{id}"))?.reads(lowest, "See our Table 4."));
    }
    for (id, row, rival) in [("logistics", "SC + HC", 0), ("energy", "EC", 1), ("power", "PC", 1)] {
        let printed = |row, model| paper.cell("table4", row, model)?.value();
        let own = change(printed(row, MODELS[rival])?, printed(row, "Power")?);
        let total = change(printed("TC", MODELS[rival])?, printed("TC", "Power")?);
        let why = format!(
            "Our optima are other plans. The paper's own Table 4 gives {own:+.2}% for {row}, and {total:+.2}% for TC."
        );
        out.add(
            paper
                .claim(&format!("change.{id}"))?
                .equals(change(base.costs(row)[rival], base.costs(row)[2]), why)?,
        );
    }
    Ok(())
}

/// The cycle that charges setups their whole draw, forgetting the idling that they displace.
fn shortcut_cycle(plant: &LotScheduling) -> f64 {
    let (mut per_cycle, mut holding) = (0.0, 0.0);
    for item in &plant.items {
        per_cycle += item.setup_cost
            + plant.energy_price * plant.idle_power * item.setup_power_factor * item.setup_time;
        holding +=
            item.holding_cost * item.demand_rate * (1.0 - item.demand_rate / item.production_rate) / 2.0;
    }
    (per_cycle / holding).sqrt()
}

fn table4(paper: &Publication, base: &Case, out: &mut Reproduction) -> Result<()> {
    let shortcut = Plan::at_usual_rates(&base.instance, shortcut_cycle(&base.instance), Pause::Idle);
    let shortcut_costs = evaluate(&base.instance, &shortcut)?;
    let rows = paper.rows("table4")?;
    for (i, (model, outcome)) in MODELS.into_iter().zip(&base.outcomes).enumerate() {
        let cycle = outcome.plan.cycle_time;
        for &row in &rows {
            let why = match model {
                "Energy" => format!(
                    "The best T is {cycle:.1} h. A T of {:.1} h, which leaves out the idle energy that setups displace, gives {:.3}.",
                    shortcut.cycle_time,
                    cost(&shortcut_costs, row)
                ),
                "Power" => format!(
                    "Our plan is {}, with T = {cycle:.1} h and a peak of {:.2} kW; the printed one is another.",
                    outcome.status,
                    base.peaks()[i]
                ),
                _ => format!("The classical cycle is {cycle:.1} h."),
            };
            let (cell, ours) = (paper.cell("table4", row, model)?, base.costs(row)[i]);
            out.add(if row == "TC" { cell.minimum(ours, why) } else { cell.equals(ours, why) }?);
        }
    }
    let column = |model: usize| rows.iter().map(|row| base.costs(row)[model]).collect::<Vec<_>>();
    let ours = df!(
        "cost" => &rows,
        "Traditional" => column(0),
        "Energy" => column(1),
        "Power" => column(2),
        "Energy, shortcut T" => rows.iter().map(|row| cost(&shortcut_costs, row)).collect::<Vec<_>>(),
    )?;
    let note = "The last column takes T = √((ΣA + eWΣfs) / H), which leaves out the idle energy that setups displace.";
    out.add_beside(
        "table4",
        paper.table("table4")?,
        Table::new("Table 4, recomputed: cost per hour ($)", ours).decimals(4).note(note),
    );
    Ok(())
}

fn table5(paper: &Publication, base: &Case, out: &mut Reproduction) -> Result<()> {
    for (model, peak) in MODELS.into_iter().zip(base.peaks()) {
        out.add(
            paper
                .cell("table5", model, "peak")?
                .equals(peak, "The printed plan is not the optimum, which has this peak.")?,
        );
    }
    let plant = &base.instance;
    let column = |of: &dyn Fn(&Plan) -> f64| base.outcomes.each_ref().map(|outcome| of(&outcome.plan));
    let ours = df!(
        "model" => MODELS,
        "peak (kW)" => base.peaks(),
        "T (h)" => column(&|plan| plan.cycle_time),
        "pause (h)" => column(&|plan| plan.pause_time(plant)),
        "LBE (h)" => column(&|plan| plan.break_even(plant)),
        "pause" => base.outcomes.each_ref().map(|outcome| outcome.plan.pause.to_string()),
    )?;
    out.add_beside(
        "table5",
        paper.table("table5")?,
        Table::new("Table 5, recomputed: the three plans", ours).decimals(2),
    );
    Ok(())
}
