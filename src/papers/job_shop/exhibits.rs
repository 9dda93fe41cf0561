//! The paper's two figures, and the shape of its two tables on our shops.

use polars::df;

use super::experiment::{MODELS, SMALL, Trial};
use crate::Result;
use crate::job_shop::{JobShop, MilpRun, Objective, Rule};
use crate::papers::Reproduction;
use crate::papers::printed::Publication;
use crate::report::{Chart, Colour, Figure, Span, Table};

pub(super) fn add(paper: &Publication, trials: &[Trial], out: &mut Reproduction) -> Result<()> {
    out.add_figure("figure1", facility(&trials[SMALL - 1])?);
    let lathe: JobShop = paper.instance("one-machine")?;
    let profile =
        Rule::classic("fifo")?.apply(&lathe, Objective::Energy)?.plan.power_profile(&lathe)?.chart();
    let states = [
        (0.0, "working"),
        (12.0, "standby"),
        (20.0, "working"),
        (30.0, "off"),
        (54.0, "switch"),
        (60.0, "working"),
    ];
    let curve =
        states.into_iter().fold(profile.y_range(0.0, 12.5), |chart, (from, state)| chart.marker(from, state));
    out.add_figure("figure2", curve.figure("Figure 2: the draw of one machine")?);
    out.add_table("shops", shops(trials)?);
    out.add_beside("table1", paper.table("table1")?, table1(trials)?);
    out.add_beside("table2", paper.table("table2")?, table2(&trials[SMALL..])?);
    out.add_figure("methods", above_search(&trials[SMALL..])?);
    let shown = &trials[SMALL + 5];
    out.add_figure("gantt", shown.search.plan.gantt(&shown.shop)?);
    out.add_figure("breakdown", shown.search.plan.energy_breakdown(&shown.shop)?);
    Ok(())
}

/// Each operation has a column, and a box on each machine that can do it.
fn facility(trial: &Trial) -> Result<Figure> {
    let operations = || {
        trial
            .shop
            .jobs
            .iter()
            .enumerate()
            .flat_map(|(j, job)| job.operations.iter().map(move |modes| (j, job, modes)))
    };
    let names = trial
        .shop
        .jobs
        .iter()
        .flat_map(|job| (1..=job.operations.len()).map(move |number| format!("{}.{number}", job.name)));
    let chart = trial.shop.machines.iter().fold(
        Chart::new("Job and operation", "").categories(names),
        |chart, machine| {
            let boxes = (0..).map(f64::from).zip(operations()).filter_map(|(x, (j, job, modes))| {
                let mode = modes.iter().find(|mode| mode.machine == machine.name)?;
                Some(Span::new(x - 0.4, x + 0.4, &job.name, Colour::nth(j)).label(format!("{} h", mode.time)))
            });
            chart.lane(&machine.name, boxes)
        },
    );
    chart.figure(format!("Figure 1: which machine can do which operation, in our shop {}", trial.name))
}

fn shops(trials: &[Trial]) -> Result<Table> {
    let count =
        |of: fn(&JobShop) -> usize| trials.iter().map(|trial| of(&trial.shop) as u64).collect::<Vec<_>>();
    let text = |of: fn(&Trial) -> String| trials.iter().map(of).collect::<Vec<_>>();
    let frame = df!(
        "shop" => text(|trial| trial.name.clone()),
        "jobs" => count(|shop| shop.jobs.len()),
        "operations" => count(JobShop::operations),
        "machines" => count(|shop| shop.machines.len()),
        "evolved routing" => text(|trial| trial.rule.routing()),
        "evolved sequencing" => text(|trial| trial.rule.sequencing()),
    )?;
    Ok(Table::new("Our 15 generated shops, which are not the paper's", frame))
}

fn table1(trials: &[Trial]) -> Result<Table> {
    let runs = || trials.iter().flat_map(|trial| &trial.models);
    let real = |of: fn(&MilpRun) -> Option<f64>| runs().map(of).collect::<Vec<_>>();
    let whole = |of: fn(&MilpRun) -> Option<usize>| {
        runs().map(|run| of(run).map(|count| count as u64)).collect::<Vec<_>>()
    };
    let frame = df!(
        "run" => trials.iter().flat_map(|trial| MODELS.map(|model| format!("{} {}", trial.name, model.0))).collect::<Vec<_>>(),
        "events" => whole(|run| run.event_points),
        "time (s)" => real(|run| Some(run.outcome.as_ref().map_or_else(|no_plan| no_plan.seconds, |outcome| outcome.seconds))),
        "relaxation" => real(|run| run.relaxation),
        "objective" => real(|run| Some(run.outcome.as_ref().ok()?.objective)),
        "discrete" => whole(|run| Some(run.size.discrete_variables)),
        "continuous" => whole(|run| Some(run.size.continuous_variables)),
        "constraints" => whole(|run| Some(run.size.constraints)),
        "gap (%)" => real(|run| Some(100.0 * run.outcome.as_ref().ok()?.gap()?)),
    )?;
    let note = "An empty cell was not reached within the limit. A gap is to a bound on the shop, not merely on M1's event points; M1's size is that of its last model.";
    Ok(Table::new("Table 1, on our shops: energy (kWh)", frame).decimals(2).note(note))
}

fn table2(trials: &[Trial]) -> Result<Table> {
    let column = |of: fn(&Trial) -> Option<f64>| trials.iter().map(of).collect::<Vec<_>>();
    let frame = df!(
        "shop" => trials.iter().map(|trial| trial.name.as_str()).collect::<Vec<_>>(),
        "M1" => column(|trial| trial.energy(1)),
        "best classic rule" => trials.iter().map(|trial| trial.classic.0).collect::<Vec<_>>(),
        "its energy" => column(|trial| Some(trial.classic.1)),
        "gep" => column(|trial| Some(trial.gep)),
        "hybrid" => column(|trial| Some(trial.hybrid)),
        "search" => column(|trial| Some(trial.search.objective)),
        "lower bound" => column(|trial| trial.search.lower_bound),
    )?;
    Ok(Table::new("Table 2, on our shops: energy (kWh)", frame)
        .decimals(1)
        .note("`search` is wattshop's own method, and is not in the paper."))
}

fn above_search(trials: &[Trial]) -> Result<Figure> {
    let above = |of: fn(&Trial) -> f64| {
        trials.iter().map(move |trial| 100.0 * (of(trial) / trial.search.objective - 1.0))
    };
    (Chart::new("Shop", "Energy above search's (%)").categories(trials.iter().map(|trial| &trial.name)))
        .bars("Best classic rule", above(|trial| trial.classic.1))
        .bars("gep", above(|trial| trial.gep))
        .bars("hybrid", above(|trial| trial.hybrid))
        .figure("What the paper's rule-based methods leave on the table")
}
