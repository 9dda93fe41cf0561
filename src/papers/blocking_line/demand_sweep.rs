//! Section 6.1: every demand from 1 to 500. Figure 4, the five findings and Appendix B.

use polars::df;

use super::{optimum, pauses, rates, with_demand};
use crate::blocking_line::{BlockingLine, Plan, evaluate};
use crate::energy::Pause::{Idle, Off};
use crate::papers::printed::Publication;
use crate::papers::{Claim, Reproduction};
use crate::report::{Chart, Figure, Table};
use crate::{Outcome, Result};

/// One demand, solved at the study's cycle time and with the cycle time free.
struct Point {
    line: BlockingLine,
    fixed: Outcome<Plan>,
    free: Outcome<Plan>,
}

pub(super) fn recompute(paper: &Publication, study: &BlockingLine, out: &mut Reproduction) -> Result<()> {
    let mut points = Vec::new();
    for demand in (1..=500).map(f64::from) {
        let line = with_demand(study, demand, study.cycle_time);
        points.push(Point {
            fixed: optimum(&line)?,
            free: optimum(&with_demand(study, demand, None))?,
            line,
        });
    }
    let regimes: Vec<&[Point]> = points.chunk_by(|a, b| a.fixed.plan == b.fixed.plan).collect();
    exhibits(&points, &regimes, out)?;
    let plans: Vec<&Plan> = regimes.iter().map(|regime| &regime[0].fixed.plan).collect();
    let story = regimes.iter().map(|regime| {
        format!(
            "{} {} from D = {}",
            rates(&regime[0].fixed.plan),
            pauses(&regime[0].fixed.plan),
            regime[0].line.demand
        )
    });
    let story = format!("At T = 24 h the optimum is {}.", story.collect::<Vec<_>>().join(", then "));
    out.add(paper.claim("rates.low-demand")?.reads(rates(plans[0]), &story));
    out.add(paper.claim("rates.high-demand")?.reads(rates(plans[plans.len() - 1]), &story));

    let switches = plans.windows(2).filter(|pair| pair[0].pauses != pair[1].pauses).count();
    out.add(paper.claim("finding1")?.holds(switches > 0, format!("changes of pause: {switches}"), &story));
    let count = |test: &dyn Fn(&Point) -> bool| points.iter().filter(|point| test(point)).count();
    let of_all = |count: usize| format!("at {count} of {} demands", points.len());
    let holding = count(&|point| point.fixed.plan.holding_time(&point.line) > 0.0);
    out.add(paper.claim("finding2")?.holds(holding > 0, of_all(holding), &story));
    let (first, last) = (points[0].fixed.objective, points[points.len() - 1].fixed.objective);
    let rising = points.is_sorted_by(|a, b| a.fixed.objective < b.fixed.objective);
    out.add(paper.claim("finding3")?.holds(
        rising,
        format!("{first:.4} to {last:.4} €"),
        "Every step from D = 1 to 500 is checked.",
    ));
    let together = plans
        .windows(2)
        .zip(&regimes[1..])
        .filter(|(pair, _)| pair[0].pauses != pair[1].pauses && pair[0].rates != pair[1].rates);
    let together: Vec<String> = together.map(|(_, regime)| regime[0].line.demand.to_string()).collect();
    out.add(paper.claim("finding4")?.holds(
        !together.is_empty(),
        format!("at D = {}", together.join(", ")),
        story,
    ));

    // The exact method assumes finding 5, so the test fixes longer cycles and solves each afresh.
    let mut lowest = 0;
    for point in &points {
        let longer = [1.001, 1.05, 1.5, 4.0].map(|factor| {
            optimum(&with_demand(study, point.line.demand, Some(factor * point.free.plan.cycle_time)))
        });
        lowest += usize::from(
            longer
                .into_iter()
                .collect::<Result<Vec<_>>>()?
                .iter()
                .all(|longer| longer.objective > point.free.objective),
        );
    }
    let reason = "T = D/p2 against the optima at fixed cycles 0.1%, 5%, 50% and 300% longer.";
    out.add(paper.claim("finding5")?.holds(lowest == points.len(), of_all(lowest), reason));
    let below = count(&|point| point.free.objective < point.fixed.objective);
    out.add(paper.claim("figure4.lower-bound")?.holds(
        below == points.len(),
        of_all(below),
        "Against T = 24 h, as in the figure.",
    ));
    out.add(appendix_b(paper, &points)?);
    Ok(())
}

/// A mixed pause is an idle one of ε hours followed by an off one, so it is costed as those two.
fn appendix_b(paper: &Publication, points: &[Point]) -> Result<Claim> {
    let (mut tried, mut worse) = (0, 0);
    for point in points.iter().step_by(10) {
        let (best, line) = (point.fixed.plan, with_demand(&point.line, point.line.demand, None));
        let busy = line.demand / best.rates[1];
        let cost = |pause: f64, pauses| {
            evaluate(&line, &Plan::new(busy + pause, best.rates, pauses)).map(|costs| costs.total())
        };
        for share in [0.01, 0.25, 0.5, 0.75, 0.99] {
            let idle = share * best.pause_time(&line);
            for pauses in [[Off, Idle], [Idle, Off], [Off, Off]] {
                let mixed = cost(idle, [Idle; 2])? - cost(0.0, [Idle; 2])?
                    + cost(best.pause_time(&line) - idle, pauses)?;
                tried += 1;
                worse += usize::from(mixed > point.fixed.objective);
            }
        }
    }
    let reason = "Every tenth demand, with 1% to 99% of the pause idle before one machine or both go off.";
    Ok(paper.claim("appendix-b")?.holds(worse == tried, format!("dearer in {worse} of {tried}"), reason))
}

fn exhibits(points: &[Point], regimes: &[&[Point]], out: &mut Reproduction) -> Result<()> {
    let chart = |points: &[Point], x_label: &str| {
        let chart = Chart::new(x_label, "Cost per cycle (€)")
            .line("T = 24 h", points.iter().map(|point| (point.line.demand, point.fixed.objective)))
            .dashed(
                "T at its lower bound",
                points.iter().map(|point| (point.line.demand, point.free.objective)),
            );
        let changes = regimes[1..]
            .iter()
            .map(|regime| &regime[0])
            .filter(|change| change.line.demand <= points.len() as f64);
        changes.fold(chart, |chart, Point { line, fixed, .. }| {
            chart.marker(
                line.demand,
                format!("D = {}: to {} {}", line.demand, rates(&fixed.plan), pauses(&fixed.plan)),
            )
        })
    };
    let panels = [chart(points, "Demand D (units)"), chart(&points[..60], "Demand D (units), enlarged")];
    out.add_figure(
        "figure4",
        Figure::stacked("Figure 4: the least cost against demand, with its change points", panels)?,
    );
    let ends = |of: fn(&Point) -> f64| -> [Vec<f64>; 2] {
        [
            regimes.iter().map(|regime| of(&regime[0])).collect(),
            regimes.iter().map(|regime| of(&regime[regime.len() - 1])).collect(),
        ]
    };
    let ([from, to], [first_cost, last_cost]) =
        (ends(|point| point.line.demand), ends(|point| point.fixed.objective));
    let words =
        |of: fn(&Plan) -> String| regimes.iter().map(|regime| of(&regime[0].fixed.plan)).collect::<Vec<_>>();
    let frame = df!("from D" => from, "to D" => to, "p1/p2" => words(rates), "pauses" => words(pauses), "first cost (€)" => first_cost, "last cost (€)" => last_cost)?;
    out.add_table(
        "change-points",
        Table::new("The optimal plans of Figure 4, at T = 24 h", frame)
            .decimals(5)
            .column_decimals("from D", 0)
            .column_decimals("to D", 0),
    );
    Ok(())
}
