//! The paper's text and tables against each other.

use crate::Result;
use crate::papers::Reproduction;
use crate::papers::printed::Publication;

const NO_INSTANCES: &str = "The instances are in Zhang and others (2017), which we could not obtain.";

/// A row of Table 1.
struct Run<'a> {
    label: &'a str,
    instance: &'a str,
    model: &'a str,
    relaxation: f64,
    objective: f64,
    discrete: f64,
    gap: Option<f64>,
}

impl Run<'_> {
    fn is_new(&self) -> bool {
        matches!(self.model, "M1" | "M2")
    }
}

pub(super) fn check(paper: &Publication, out: &mut Reproduction) -> Result<()> {
    let mut runs = Vec::new();
    for label in paper.rows("table1")? {
        let (value, (instance, model)) = (
            |column| paper.cell("table1", label, column)?.value(),
            label.split_once(' ').unwrap_or_default(),
        );
        runs.push(Run {
            label,
            instance,
            model,
            relaxation: value("relaxation")?,
            objective: value("objective")?,
            discrete: value("discrete")?,
            gap: value("gap (%)").ok(),
        });
    }
    table1(paper, &runs, out)?;
    table2(paper, &runs, out)
}

fn table1(paper: &Publication, runs: &[Run], out: &mut Reproduction) -> Result<()> {
    let pairs = || {
        runs.iter().flat_map(|a| {
            runs.iter().filter(move |b| a.instance == b.instance && a.model != b.model).map(move |b| (a, b))
        })
    };
    let mut without = |id: &str, exceptions: Vec<String>, rule: &str| -> Result<()> {
        let computed = if exceptions.is_empty() { "holds".to_owned() } else { exceptions.join("; ") };
        out.add(paper.claim(id)?.holds(exceptions.is_empty(), computed, rule));
        Ok(())
    };
    let unequal = pairs()
        .filter(|(a, b)| a.gap.is_none() && a.objective > b.objective)
        .map(|(a, _)| a.label.to_owned());
    without(
        "own.equal-optima",
        unequal.collect(),
        "Every row without a gap, against the others of its instance.",
    )?;
    let beaten = pairs()
        .filter(|(a, b)| a.model == "M1" && b.objective < a.objective)
        .map(|(a, b)| format!("{} beats it on {}", b.model, a.instance));
    without("own.m1-best", beaten.collect(), "M1's objective against the other rows of its instance.")?;
    let widest = |run: &Run| 100.0 * (1.0 - run.relaxation / run.objective);
    let too_wide = runs
        .iter()
        .filter(|run| run.gap.is_some_and(|gap| gap > widest(run) + 0.05))
        .map(|run| format!("{} allows {:.1}%", run.label, widest(run)));
    without(
        "own.gaps",
        too_wide.collect(),
        "A solver's bound is never below the relaxation, so the gap is at most 1 − relaxation / objective.",
    )?;
    let bound = |run: &Run| run.objective * (1.0 - (run.gap.unwrap_or(0.0) + 0.05) / 100.0);
    let below = pairs()
        .filter(|(a, b)| a.objective < bound(b))
        .map(|(a, b)| format!("{} is below {}'s {:.0}", a.label, b.model, bound(b)));
    without(
        "own.bounds",
        below.collect(),
        "Each objective against objective × (1 − gap) of the other models, allowing for rounding. Too few event points in M1 could explain it.",
    )?;

    let against_earlier: Vec<_> = pairs().filter(|(a, b)| a.is_new() && !b.is_new()).collect();
    let tighter = against_earlier.iter().filter(|(a, b)| a.relaxation > b.relaxation).count();
    let smaller = against_earlier.iter().filter(|(a, b)| a.discrete < b.discrete).count();
    for (id, count) in [("own.relaxation", tighter), ("own.size", smaller)] {
        let computed = format!("in {count} of {} pairs", against_earlier.len());
        out.add(paper.claim(id)?.holds(
            2 * count > against_earlier.len(),
            computed,
            "Each row of M1 or M2 against each earlier model on the same instance.",
        ));
    }
    Ok(())
}

fn table2(paper: &Publication, runs: &[Run], out: &mut Reproduction) -> Result<()> {
    let rows = paper.rows("table2")?;
    let (mut agreed, mut better, mut largest, mut wins) = (0, 0, (0.0, ""), Vec::new());
    for &instance in &rows {
        let value = |column| paper.cell("table2", instance, column)?.value();
        let (m1, gep, hybrid) = (value("M1").ok(), value("eGEP")?, value("hybrid")?);
        agreed += usize::from(
            m1 == runs
                .iter()
                .find(|run| run.instance == instance && run.model == "M1")
                .map(|run| run.objective),
        );
        better += usize::from(hybrid < gep);
        let saving = 100.0 * (1.0 - hybrid / gep);
        largest = if saving > largest.0 { (saving, instance) } else { largest };
        wins.extend(m1.is_some_and(|m1| m1 < hybrid).then_some(instance));
    }
    for (id, count) in [("own.tables-agree", agreed), ("own.hybrid-better", better)] {
        out.add(paper.claim(id)?.holds(
            count == rows.len(),
            format!("in {count} of {} rows", rows.len()),
            "Row by row in Table 2.",
        ));
    }
    out.add(
        paper
            .claim("own.saving")?
            .equals(largest.0, format!("The largest saving in Table 2 is that of {}.", largest.1))?,
    );
    out.add(paper.claim("own.crossover")?.holds(
        wins == rows[..4],
        format!("M1 wins on {}", wins.join(", ")),
        "Row by row in Table 2.",
    ));
    Ok(())
}

pub(super) fn list_untestable(paper: &Publication, out: &mut Reproduction) -> Result<()> {
    for row in paper.rows("table1")?.into_iter().filter(|row| row.ends_with("M2")) {
        out.add(paper.cell("table1", row, "objective")?.untestable(NO_INSTANCES));
    }
    out.add(paper.claim("table1.runs")?.untestable(NO_INSTANCES));
    for row in paper.rows("table2")? {
        for column in ["M1", "eGEP", "hybrid"] {
            let cell = paper.cell("table2", row, column)?;
            if cell.value().is_ok() {
                out.add(cell.untestable(NO_INSTANCES));
            }
        }
    }
    Ok(())
}
