//! The paper's step-wise algorithm.

use polars::df;

use super::draft::{Costing, Draft, Lot, is_late, tidy};
use super::earliest::Fastest;
use super::sizing::{self, Aim, MAX_SIZED};
use super::{BatchOrder, MAX_BATCHES, Plan};
use crate::input::Described;
use crate::report::{Table, number};
use crate::search::Clock;
use crate::{Budget, Instance, Outcome, Result, StopReason};

/// Algorithm SITM: for each combination of run counts, add batches while the total cost falls.
///
/// Each batch count is sized with rework and repairs left out, and they are added afterwards.
/// An iteration sizes one batch count for one combination.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Sitm;

/// What [`Sitm`] tried.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Trace {
    /// The limit on batches, N (equation 23), but at least 1.
    pub max_batches: usize,
    /// The limit on each machine's runs, g (equation 24), but at least 1.
    pub max_runs: [usize; 2],
    /// The steps that gave a plan, in order.
    pub steps: Vec<Step>,
}

/// One batch count for one combination of runs.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// The runs on each machine.
    pub runs: [usize; 2],
    /// The number of batches.
    pub batches: usize,
    /// The cost that the sizes minimize, without the rework and repairs of a worn machine.
    pub relaxed_cost: f64,
    /// The cost with them, TC.
    pub total_cost: f64,
}

impl Sitm {
    /// The cheapest plan of all combinations.
    pub fn solve(&self, order: &BatchOrder, budget: Budget) -> Result<Outcome<Plan>> {
        Ok(self.solve_traced(order, budget)?.0)
    }

    /// As [`solve`](Self::solve), with every step that led there.
    pub fn solve_traced(&self, order: &BatchOrder, budget: Budget) -> Result<(Outcome<Plan>, Trace)> {
        let clock = Clock::start(BatchOrder::MODEL, "sitm", budget);
        order.validate()?;
        let mut search = Search { order, clock: &clock, trace: Trace::limits(order), best: None, done: 0 };
        if !is_late(order, order.single_batch_span()) {
            let stop_reason = search.run().unwrap_or(StopReason::Finished);
            if let Some(best) = search.best {
                return Ok((best.outcome(order, &clock, None, stop_reason)?, search.trace));
            }
        }
        Fastest::on_time(order, MAX_BATCHES, &clock)?;
        Err(clock.unknown(
            StopReason::Finished,
            format!(
                "`sitm` stops at its feasibility test, since a single batch needs a due date of {} {unit}; \
                 method `joint` can meet any from {} {unit}",
                number(order.single_batch_span()),
                order.earliest_due_date()?,
                unit = order.time_unit
            ),
        ))
    }
}

struct Search<'a> {
    order: &'a BatchOrder,
    clock: &'a Clock,
    trace: Trace,
    best: Option<Draft>,
    done: u64,
}

impl Search<'_> {
    /// Returns why it stopped, if that was before the end.
    fn run(&mut self) -> Option<StopReason> {
        let whole = if self.order.integer_sizes { self.order.quantity as usize } else { usize::MAX };
        let most = self.trace.max_batches.min(MAX_SIZED).min(whole);
        let [first, second] = self.trace.max_runs.map(|runs| runs.min(most));
        (1..=second).find_map(|k2| (1..=first).find_map(|k1| self.add_batches([k1, k2], most)))
    }

    fn add_batches(&mut self, runs: [usize; 2], most: usize) -> Option<StopReason> {
        let mut costing = Costing::new(self.order);
        let mut relaxed = Costing { counts_wear: false, ..costing.clone() };
        let mut previous: Option<Draft> = None;
        for batches in runs[0].max(runs[1])..=most {
            if let Some(stop_reason) = self.clock.stop_after(self.done).filter(|_| self.done > 0) {
                return Some(stop_reason);
            }
            self.done += 1;
            let start = starting_lots(self.order, previous.as_ref(), batches, runs);
            let sized = sizing::resize(&mut relaxed, &start, Aim::LOWEST, self.clock)?;
            let draft = costing.draft(sized.lots).filter(|draft| draft.lots.len() == batches)?;
            self.trace.steps.push(Step { runs, batches, relaxed_cost: sized.cost, total_cost: draft.cost });
            if previous.is_some_and(|previous| draft.cost >= previous.cost) {
                break;
            }
            if self.best.as_ref().is_none_or(|best| draft.cost < best.cost) {
                self.clock.report(draft.cost, None);
                self.best = Some(draft.clone());
            }
            previous = Some(draft);
        }
        None
    }
}

/// The sizes of the step before, spread over one more batch, and split into runs.
///
/// The paper does not say which batches go to which run. Here the last run takes what fits within
/// the Weibull scale, or what the others cannot take, and the others share the rest evenly.
fn starting_lots(order: &BatchOrder, previous: Option<&Draft>, count: usize, runs: [usize; 2]) -> Vec<Lot> {
    let like = |i: usize| {
        previous.map_or(1.0, |draft| draft.lots[(2 * i + 1) * draft.lots.len() / (2 * count)].size)
    };
    let shape: Vec<Lot> = (0..count).map(|i| Lot::new(like(i))).collect();
    let mut lots = tidy(&BatchOrder { integer_sizes: false, ..order.clone() }, &shape);
    let count = lots.len();
    for (m, machine) in order.machines.iter().enumerate() {
        let ages =
            lots.iter().scan(0.0, |age, lot| Some(std::mem::replace(age, *age + machine.work(lot.size))));
        let ages: Vec<f64> = ages.collect();
        let total: f64 = lots.iter().map(|lot| machine.work(lot.size)).sum();
        let stops = runs[m].min(count) - 1;
        let last = machine.weibull_scale.min(total - stops as f64 * total / count as f64);
        let length = machine.weibull_scale.min((total - last) / stops as f64);
        let mut from = 1;
        for stop in 1..=stops {
            let miss = |i: &usize| (ages[*i] - length * stop as f64).abs();
            let nearest =
                (from..count - (stops - stop)).min_by(|a, b| miss(a).total_cmp(&miss(b))).unwrap_or(from);
            lots[nearest].maintained[m] = true;
            from = nearest + 1;
        }
    }
    lots
}

impl Trace {
    fn limits(order: &BatchOrder) -> Self {
        let [a, b] = &order.machines;
        let stops = (order.due_date / a.weibull_scale.min(b.weibull_scale)).ceil();
        let spare = order.due_date
            - stops * a.maintenance_time.max(b.maintenance_time)
            - order.quantity * a.unit_time.max(b.unit_time);
        Trace {
            max_batches: ((spare / a.setup_time.min(b.setup_time)) as usize).max(1),
            max_runs: [a, b].map(|machine| ((order.due_date / machine.weibull_scale) as usize).max(1)),
            steps: Vec::new(),
        }
    }

    /// The cheapest step of each combination of runs: the set of the paper's step 29.
    pub fn table(&self) -> Result<Table> {
        let combinations = self.steps.chunk_by(|a, b| a.runs == b.runs);
        let best: Vec<&Step> = combinations
            .filter_map(|steps| steps.iter().min_by(|a, b| a.total_cost.total_cmp(&b.total_cost)))
            .collect();
        let counts = |of: fn(&Step) -> usize| best.iter().map(|step| of(step) as u64).collect::<Vec<_>>();
        let costs = |of: fn(&Step) -> f64| best.iter().map(|step| of(step)).collect::<Vec<_>>();
        let frame = df!(
            "runs on the first" => counts(|step| step.runs[0]),
            "runs on the second" => counts(|step| step.runs[1]),
            "batches" => counts(|step| step.batches),
            "without rework and repairs" => costs(|step| step.relaxed_cost),
            "total cost" => costs(|step| step.total_cost),
        )?;
        Ok(Table::new("The best step of each combination of runs", frame).decimals(1))
    }

    /// Shows the table in an evcxr notebook.
    pub fn evcxr_display(&self) {
        self.table().iter().for_each(Table::evcxr_display);
    }
}
