//! What the paper says in words about its model and its base case.

use polars::df;

use super::{Case, change};
use crate::Result;
use crate::energy::Pause;
use crate::lot_scheduling::{Plan, evaluate};
use crate::papers::printed::Publication;
use crate::papers::{Claim, Reproduction};
use crate::report::Table;

pub(super) fn recompute(paper: &Publication, base: &Case, out: &mut Reproduction) -> Result<()> {
    let (energy, peak) = (base.costs("EC"), base.peaks());
    let against_traditional = |model: usize| {
        format!(
            "energy {:+.2}%, peak {:+.2}%",
            change(energy[0], energy[model]),
            change(peak[0], peak[model])
        )
    };
    let same_rates =
        "Both keep the usual rates, so their peaks are equal, as the paper's next sentence says.";
    out.add(paper.claim("figure3.energy")?.holds(
        energy[1] < energy[0] && peak[1] > peak[0],
        against_traditional(1),
        same_rates,
    ));
    let against_energy =
        format!("Against Energy, its energy changes by {:+.2}%.", change(energy[1], energy[2]));
    out.add(paper.claim("figure3.power")?.holds(
        energy[2] < energy[0] && peak[2] < peak[0],
        against_traditional(2),
        against_energy,
    ));
    let switching = base.outcomes.iter().filter(|outcome| outcome.plan.pause == Pause::Off).count();
    out.add(paper.claim("figure3.no-switching")?.holds(
        switching == 0,
        format!("{switching} of 3 switch off"),
        "Table 5 has each pause beside its break-even length.",
    ));
    out.add(break_even(paper, base)?);

    let uncharged = base.but(|plant| plant.demand_charge = 0.0)?;
    let (without, with) = (uncharged.power().plan.pause, base.power().plan.pause);
    let reason = "The Power model on the base case, with ep = 0 and with the paper's ep.";
    out.add(paper.claim("conclusion.switching")?.holds(
        (without, with) == (Pause::Off, Pause::Idle),
        format!("{without} without the charge, {with} with it"),
        reason,
    ));
    out.add(paper.claim("run-time")?.untestable(
        "It depends on the authors' computer, solver settings and starting point, which are not given.",
    ));
    variants(paper, base, out)
}

/// Compares the rule with the two costs themselves, over cycles on both sides of it.
fn break_even(paper: &Publication, base: &Case) -> Result<Claim> {
    let (mut agreed, mut tried, mut off) = (0, 0, 0);
    for demand_charge in [0.0, 0.002, 0.005, base.instance.demand_charge] {
        let mut plant = base.instance.clone();
        plant.demand_charge = demand_charge;
        for cycle in (280..1500).step_by(60).map(f64::from) {
            let [idling, switching] =
                [Pause::Idle, Pause::Off].map(|pause| Plan::at_usual_rates(&plant, cycle, pause));
            let pays = evaluate(&plant, &switching)?.total() < evaluate(&plant, &idling)?.total();
            tried += 1;
            off += usize::from(pays);
            agreed += usize::from(pays == (idling.pause_time(&plant) > idling.break_even(&plant)));
        }
    }
    let reason = format!(
        "The rule against both costs, at {tried} pairs of T and ep on the paper's items; switching off pays in {off}."
    );
    Ok(paper.claim("break-even")?.holds(agreed == tried, format!("agrees in {agreed} of {tried}"), reason))
}

/// The base case without the appendix's cap, and with setups in the peak.
fn variants(paper: &Publication, base: &Case, out: &mut Reproduction) -> Result<()> {
    let uncapped = base.but(|plant| plant.max_utilization = 1.0)?;
    let counted = base.but(|plant| plant.peak_includes_setups = true)?;
    let saving = |case: &Case| -change(case.costs("TC")[0], case.costs("TC")[2]);

    let (with, without) = (base.power().objective, uncapped.power().objective);
    let reason = format!(
        "The code also caps the utilization at {}, which the text does not mention. These are the optima with and without that cap.",
        base.instance.max_utilization
    );
    out.add(paper.claim("appendix.constraints")?.holds(
        (with - without).abs() < 1e-6,
        format!("{with:.4} against {without:.4}"),
        reason,
    ));

    let (charged, highest) = (base.peaks()[2], base.power().plan.power_profile(&base.instance)?.peak());
    let reason = format!(
        "Equation 6 leaves setups out. When they count, Power saves {:.2}% against Traditional instead of {:.2}%.",
        saving(&counted),
        saving(base)
    );
    out.add(paper.claim("peak.setups")?.holds(
        highest <= charged + 1e-6,
        format!("{charged:.2} kW charged, {highest:.2} kW drawn"),
        reason,
    ));

    let column = |of: &dyn Fn(&Case) -> f64| [base, &uncapped, &counted].map(of);
    let frame = df!(
        "variant" => ["As in the paper", "No cap on utilization", "Setups count toward the peak"],
        "Traditional TC ($/h)" => column(&|case| case.costs("TC")[0]),
        "Energy TC ($/h)" => column(&|case| case.costs("TC")[1]),
        "Power TC ($/h)" => column(&|case| case.costs("TC")[2]),
        "Power T (h)" => column(&|case| case.power().plan.cycle_time),
        "Power peak (kW)" => column(&|case| case.peaks()[2]),
        "saving (%)" => column(&saving),
    )?;
    out.add_table(
        "variants",
        Table::new("What the paper's two silent choices are worth", frame)
            .decimals(2)
            .note("The saving is that of Power against Traditional."),
    );
    Ok(())
}
