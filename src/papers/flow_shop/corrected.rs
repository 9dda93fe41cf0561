//! The objectives, and the corrected model against a list of every plan.

use super::{budget, least, same};
use crate::Result;
use crate::flow_shop::{Exact, FlowShop, Milp, Objective, Pick, Schedule};
use crate::papers::Reproduction;
use crate::papers::printed::Publication;
use crate::report::{Chart, fixed};

pub(super) fn objectives(
    paper: &Publication,
    shop: &FlowShop,
    plans: &[Schedule],
    out: &mut Reproduction,
) -> Result<()> {
    let solution = Milp::default().objectives(&[Objective::Energy]).timetable(shop, budget())?;
    let drawn = solution.plan.power_profile(shop)?.energy();
    out.add(paper.claim("equation-2")?.holds_elsewhere(
        same(solution.objective, drawn),
        format!("{} kWh", fixed(solution.objective, 3)),
        format!(
            "At the least energy of three-jobs, the area under the power curve is {} kWh. The 60 in the equation \
             means that times are in minutes, and setups are charged as idle time.",
            fixed(drawn, 3)
        ),
    ));

    let follows =
        |plan: &&Schedule| same(gaps(plan), 2.0 * plan.makespan - plan.value(Objective::ProcessingTime));
    let (following, all) = (plans.iter().filter(follows).count(), plans.len());
    out.add(paper.claim("four-objectives")?.holds_elsewhere(
        following < all,
        format!("(4) = 2 × (3) − (1) in {following} of {all} plans"),
        format!(
            "In {following} of the {all} plans of three-jobs, the gaps between operations sum to twice the makespan \
             less the processing time. Equation 14 makes it so, which leaves three independent objectives."
        ),
    ));
    Ok(())
}

/// The idle time, from the gaps themselves.
fn gaps(plan: &Schedule) -> f64 {
    let before: f64 =
        plan.operations.iter().flatten().map(|operation| operation.start - operation.setup_start).sum();
    before + plan.operations.last().map_or(0.0, |pair| pair[1].end - pair[0].end)
}

pub(super) fn against_enumeration(
    paper: &Publication,
    shop: &FlowShop,
    plans: &[Schedule],
    out: &mut Reproduction,
) -> Result<()> {
    let payoff = Milp::default().payoff(shop, budget())?;
    let optima: Vec<String> =
        payoff.rows.iter().map(|(of, outcome)| format!("{of} {}", fixed(outcome.objective, 3))).collect();
    let agreeing =
        payoff.rows.iter().filter(|(of, outcome)| same(outcome.objective, least(plans, *of))).count();
    out.add(paper.claim("corrected-optima")?.holds_elsewhere(
        agreeing == payoff.rows.len(),
        optima.join(", "),
        format!("{agreeing} of the 4 equal the least among all {} plans of three-jobs.", plans.len()),
    ));
    out.add_table("payoff", payoff.table()?);

    let all: Vec<(f64, f64)> =
        plans.iter().map(|plan| (plan.makespan, plan.value(Objective::Energy))).collect();
    let listed = undominated(all.clone());
    let (swept, exact) = (Milp::default().solve(shop, budget())?, Exact::default().solve(shop, budget())?);
    let [swept_points, exact_points] = [&swept, &exact]
        .map(|front| front.points.iter().map(|point| (point.makespan, point.energy)).collect::<Vec<_>>());
    let shared = |points: &[(f64, f64)]| {
        points.iter().zip(&listed).filter(|(a, b)| same(a.0, b.0) && same(a.1, b.1)).count()
    };
    out.add(paper.claim("corrected-front")?.holds_elsewhere(
        swept_points.len() == listed.len() && shared(&swept_points) == listed.len(),
        format!("{} of {} points", shared(&swept_points), listed.len()),
        format!(
            "Of the {} plans of three-jobs, {} points are non-dominated. The ε-constraint sweep returns {} points, \
             and dynamic programming finds {} of the listed ones.",
            plans.len(),
            listed.len(),
            swept_points.len(),
            shared(&exact_points)
        ),
    ));
    out.add_table("front", swept.table(shop)?);
    let chart = Chart::new("Makespan (min)", "Energy (kWh)").points("Every plan", all);
    out.add_figure(
        "front",
        chart.points("The corrected model's front", swept_points).figure("Every plan of three-jobs")?,
    );
    out.add_figure("knee", swept.pick(shop, Pick::Knee)?.plan.gantt(shop)?);
    Ok(())
}

fn undominated(mut points: Vec<(f64, f64)>) -> Vec<(f64, f64)> {
    let rounded = |x: f64| (x * 1e6).round();
    points.sort_by(|a, b| rounded(a.0).total_cmp(&rounded(b.0)).then(a.1.total_cmp(&b.1)));
    points.dedup_by(|next, kept| rounded(next.1) >= rounded(kept.1));
    points
}
