//! Section 4.2: both prices scaled by k. Figures 4 to 6, and Tables 6 and 7.

use polars::df;
use statrs::statistics::Statistics;

use super::{Case, MODELS, change, cost};
use crate::Result;
use crate::energy::Pause;
use crate::lot_scheduling::{Plan, evaluate};
use crate::papers::Reproduction;
use crate::papers::printed::Publication;
use crate::report::{Chart, Table};

const MULTIPLIERS: [f64; 3] = [0.5, 1.0, 2.0];
const ENERGY_PRICE: f64 = 0.5;
const DEMAND_CHARGE: f64 = 0.2;

pub(super) fn recompute(paper: &Publication, base: &Case, out: &mut Reproduction) -> Result<()> {
    let scaled = |k: f64| {
        base.but(|plant| (plant.energy_price, plant.demand_charge) = (k * ENERGY_PRICE, k * DEMAND_CHARGE))
    };
    let cases = MULTIPLIERS.into_iter().map(scaled).collect::<Result<Vec<_>>>()?;
    against(paper, &cases, 0, out)?;
    against(paper, &cases, 1, out)?;
    rates(paper, &cases, out)?;

    let cycles: Vec<f64> = cases.iter().map(|case| case.power().plan.cycle_time).collect();
    let computed = format!("{:.1}, {:.1}, {:.1} h", cycles[0], cycles[1], cycles[2]);
    out.add(paper.claim("figure6.cycle")?.holds(
        cycles.is_sorted_by(|a, b| a < b),
        computed,
        "The optimal T at k = 0.5, 1 and 2.",
    ));
    let mut curve = Vec::new();
    for k in (5..=20).map(|tenths| f64::from(tenths) / 10.0) {
        curve.push((k, scaled(k)?.power().plan.cycle_time));
    }
    let chart = Chart::new("Price multiplier k", "Cycle time T (h)")
        .line("Power model", curve)
        .points("The paper's k", MULTIPLIERS.into_iter().zip(cycles.clone()));
    out.add_figure("figure6", chart.figure("Figure 6: the optimal cycle time against k")?);
    let column = |model: usize| cases.iter().map(|case| case.costs("TC")[model]).collect::<Vec<_>>();
    let totals = df!("k" => MULTIPLIERS, "Traditional" => column(0), "Energy" => column(1), "Power" => column(2), "Power T (h)" => cycles)?;
    out.add_table(
        "sensitivity",
        Table::new("Total cost ($/h) against k", totals).decimals(3).column_decimals("k", 1),
    );
    Ok(())
}

/// Figure 4 or 5: the Power model against `MODELS[rival]`.
fn against(paper: &Publication, cases: &[Case], rival: usize, out: &mut Reproduction) -> Result<()> {
    let (figure, name) = (format!("figure{}", 4 + rival), MODELS[rival]);
    let changes = |row: &str| {
        cases.iter().map(|case| change(case.costs(row)[rival], case.costs(row)[2])).collect::<Vec<_>>()
    };
    for (id, row) in [("total", "TC"), ("energy", "EC")] {
        // The printed extremes are far from ours. One guess is that the rival was made to switch off.
        let mut forced = Vec::new();
        for case in cases {
            let off = Plan::at_usual_rates(&case.instance, case.outcomes[rival].plan.cycle_time, Pause::Off);
            forced.push(change(cost(&evaluate(&case.instance, &off)?, row), case.costs(row)[2]));
        }
        let ours = changes(row);
        let why = format!(
            "The optima give {:+.2}%, {:+.2}% and {:+.2}% at k = 0.5, 1 and 2. Were {name} made to switch off, they would give {:+.2}%, {:+.2}% and {:+.2}%.",
            ours[0], ours[1], ours[2], forced[0], forced[1], forced[2]
        );
        out.add(paper.claim(&format!("{figure}.{id}.low"))?.equals(Statistics::min(&ours), &why)?);
        out.add(paper.claim(&format!("{figure}.{id}.high"))?.equals(Statistics::max(&ours), why)?);
    }
    let saving = |case: &Case, row| case.costs(row)[rival] - case.costs(row)[2];
    let held = cases
        .iter()
        .filter(|case| saving(case, "TC") > 0.0 && saving(case, "PC") > saving(case, "TC") / 2.0)
        .count();
    let reason = "Counted where TC falls and PC makes more than half of the fall.";
    out.add(paper.claim(&format!("{figure}.cause"))?.holds(
        held == cases.len(),
        format!("at {held} of {} values of k", cases.len()),
        reason,
    ));
    let chart = Chart::new("Price multiplier", "Change in cost (%)")
        .categories(MULTIPLIERS.map(|k| format!("k = {k}")));
    let parts = [("TC", "Total"), ("SC", "Setup"), ("HC", "Holding"), ("EC", "Energy"), ("PC", "Power")];
    let chart = parts
        .into_iter()
        .fold(chart, |chart, (row, label)| chart.bars(format!("{label} ({row})"), changes(row)));
    out.add_figure(
        &figure,
        chart
            .figure(format!("Figure {}: the Power model's plan instead of the {name} model's", 4 + rival))?,
    );
    Ok(())
}

fn rates(paper: &Publication, cases: &[Case], out: &mut Reproduction) -> Result<()> {
    let plant = &cases[0].instance;
    let at = |k: usize| cases[k].power().plan.items.iter().map(|lot| lot.production_rate).collect::<Vec<_>>();
    let by_item: Vec<Vec<f64>> =
        (0..plant.items.len()).map(|i| (0..cases.len()).map(|k| at(k)[i]).collect()).collect();
    let means: Vec<f64> = by_item.iter().map(Statistics::mean).collect();
    let deviations: Vec<f64> = by_item.iter().map(Statistics::std_dev).collect();
    let variation: Vec<f64> =
        deviations.iter().zip(&means).map(|(deviation, mean)| 100.0 * deviation / mean).collect();
    let names = paper.rows("table7")?;
    let frame = df!("item" => &names, "k = 0.5" => at(0), "k = 1" => at(1), "k = 2" => at(2), "mean" => &means, "standard deviation" => deviations, "CV (%)" => &variation)?;
    out.add_table("table6", Table::new("Table 6, recomputed: optimal rates (units/h)", frame).decimals(2));
    let (most, of_k) = (Statistics::max(&variation), 100.0 * MULTIPLIERS.std_dev() / MULTIPLIERS.mean());
    let reason = format!("That of k is {of_k:.0}%; we read “far less” as under a fifth of it.");
    out.add(paper.claim("table6.robust")?.holds(most < of_k / 5.0, format!("largest CV {most:.2}%"), reason));

    let mut changes = Vec::new();
    for ((item, name), &mean) in plant.items.iter().zip(&names).zip(&means) {
        let printed = paper.cell("table7", name, "mean")?;
        let draw = |rate: f64| plant.idle_power + item.energy_per_unit * rate;
        let why = format!(
            "The printed mean draws {:.2} kW, and the mean of the optima {:.2} kW.",
            draw(printed.value()?),
            draw(mean)
        );
        let implied = printed.value()? / (1.0 + paper.cell("table7", name, "change")?.value()? / 100.0);
        let misprint = format!("A misprint: the row's own mean and percentage imply about {implied:.0}.");
        let usual = paper.cell("table7", name, "usual")?;
        // The other usual rates are input, copied from this table, so comparing them would test nothing.
        if !usual.matches(item.production_rate)? {
            out.add(usual.equals(item.production_rate, misprint)?);
        }
        out.add(printed.equals(mean, &why)?);
        changes.push(change(item.production_rate, mean));
        out.add(paper.cell("table7", name, "change")?.equals(change(item.production_rate, mean), why)?);
    }
    let usual: Vec<f64> = plant.items.iter().map(|item| item.production_rate).collect();
    let ours = df!("item" => names, "usual" => usual, "mean" => means, "change (%)" => changes)?;
    out.add_beside(
        "table7",
        paper.table("table7")?,
        Table::new("Table 7, recomputed: rates (units/h)", ours).decimals(2),
    );
    Ok(())
}
