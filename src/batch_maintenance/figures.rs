//! Tables and figures of orders, plans and traces.

use polars::df;

use super::{BatchOrder, Plan, Trace, evaluate};
use crate::report::{Chart, Colour, Figure, Span, Table, number};
use crate::{Instance, Result};

impl BatchOrder {
    /// The machines' data.
    pub fn table(&self) -> Result<Table> {
        self.validate()?;
        let records = serde_json::to_value(&self.machines).map_err(crate::Error::internal)?;
        let keys = records[0].as_object().into_iter().flat_map(|record| record.keys());
        let keys: Vec<&str> = keys.map(String::as_str).filter(|&key| key != "name").collect();
        let values = |m: usize| keys.iter().map(|&key| records[m][key].as_f64()).collect::<Vec<_>>();
        let frame = df!("key" => &keys, "first machine" => values(0), "second machine" => values(1))?;
        let title =
            format!("{} parts, due at {} {}", number(self.quantity), number(self.due_date), self.time_unit);
        Ok(Table::new(title, frame).note(format!(
            "The first machine is {}, and the second is {}.",
            self.machines[0].name, self.machines[1].name
        )))
    }

    /// Shows the machines' data in an evcxr notebook, or what is wrong with them.
    pub fn evcxr_display(&self) {
        self.table()
            .unwrap_or_else(|error| Table::facts("Invalid order", [("error", error.to_string())]))
            .evcxr_display();
    }

    /// Each machine's expected failures by age, and the whole repairs that are charged for them.
    pub fn failure_curves(&self) -> Result<Figure> {
        self.validate()?;
        let oldest = 3.0 * self.machines[0].weibull_scale.max(self.machines[1].weibull_scale);
        let charts = self.machines.iter().map(|machine| {
            let curve = (0..=400)
                .map(|k| oldest * f64::from(k) / 400.0)
                .map(|age| (age, machine.expected_failures(age)));
            Chart::new(format!("Age: setup and processing time in the run ({})", self.time_unit), "Failures")
                .heading(&machine.name)
                .line("Expected failures", curve.clone())
                .steps("Repairs charged", curve.map(|(age, failures)| (age, failures.floor())))
                .marker(machine.weibull_scale, "out of control")
        });
        Figure::stacked("Failures without maintenance", charts)
    }
}

impl Plan {
    /// One row per batch.
    pub fn table(&self, order: &BatchOrder) -> Result<Table> {
        evaluate(order, self)?;
        let column = |of: &dyn Fn(&super::Batch) -> f64| self.batches.iter().map(of).collect::<Vec<_>>();
        let end = |batch: &super::Batch, m: usize| batch.starts[m] + order.machines[m].unit_time * batch.size;
        let maintained = self.batches.iter().map(|batch| match batch.maintenance_before {
            [false, false] => "",
            [true, false] => "first",
            [false, true] => "second",
            [true, true] => "both",
        });
        let frame = df!(
            "batch" => (1..=self.batches.len() as u64).collect::<Vec<_>>(),
            "size" => column(&|batch| batch.size),
            "start on first" => column(&|batch| batch.starts[0]),
            "end on first" => column(&|batch| end(batch, 0)),
            "start on second" => column(&|batch| batch.starts[1]),
            "end on second" => column(&|batch| end(batch, 1)),
            "maintenance before" => maintained.collect::<Vec<_>>(),
        )?;
        let table = Table::new(format!("Batches, with times in {}", order.time_unit), frame).decimals(2);
        Ok(if order.integer_sizes { table.column_decimals("size", 0) } else { table })
    }

    /// A Gantt chart with setups, maintenance and the stretch that is out of control.
    pub fn gantt(&self, order: &BatchOrder) -> Result<Figure> {
        self.gantt_chart(order)?.figure("Batches and maintenance")
    }

    /// The Gantt chart as a panel, to give it a title or to stack it with others.
    pub fn gantt_chart(&self, order: &BatchOrder) -> Result<Chart> {
        let wear = evaluate(order, self)?.wear;
        let mut chart = Chart::new(format!("Time ({})", order.time_unit), "").marker(order.due_date, "due");
        for (m, machine) in order.machines.iter().enumerate() {
            let (mut spans, mut age) = (Vec::new(), 0.0);
            for (batch, i) in self.batches.iter().zip(1..) {
                let (start, setup) = (batch.starts[m], batch.starts[m] - machine.setup_time);
                if batch.maintenance_before[m] {
                    spans.push(
                        Span::new(
                            setup - machine.maintenance_time,
                            setup,
                            "Maintenance",
                            Colour::MAINTENANCE,
                        )
                        .thin(),
                    );
                    age = 0.0;
                }
                spans.push(Span::new(setup, start, "Setup", Colour::SETUP).thin());
                age += machine.work(batch.size);
                let end = start + machine.unit_time * batch.size;
                let beyond = age - machine.weibull_scale;
                let worn = wear[m].parts_out_of_control > 0.0 && beyond > 1e-9 * age;
                let turn = if worn { (end - beyond).max(start) } else { end };
                let rounded = |parts: f64| number((parts * 10.0).round() / 10.0);
                let split = start < turn && turn < end;
                let stretches = [
                    (start, turn, "In control", Colour::WORKING),
                    (turn, end, "Out of control", Colour::SWITCHING),
                ];

                spans.extend(stretches.map(|(from, to, kind, colour)| {
                    let share = if split {
                        format!("{} of ", rounded((to - from) / machine.unit_time))
                    } else {
                        String::new()
                    };
                    Span::new(from, to, kind, colour)
                        .label(share + &rounded(batch.size))
                        .detail(format!("batch {i}: {} parts", number(batch.size)))
                }));
            }
            chart = chart.lane(&machine.name, spans);
        }
        let begin = (0..2)
            .map(|m| self.batches[0].starts[m] - order.machines[m].setup_time)
            .fold(f64::INFINITY, f64::min);
        let margin = 0.02 * (order.due_date - begin);
        Ok(chart.x_range((begin - margin).max(0.0), order.due_date + 2.0 * margin))
    }
}

impl Trace {
    /// The cheapest step with each batch count, as (batches, total cost).
    pub fn cost_by_batch_count(&self) -> Vec<(f64, f64)> {
        let mut points: Vec<(f64, f64)> =
            self.steps.iter().map(|step| (step.batches as f64, step.total_cost)).collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        points.dedup_by_key(|point| point.0);
        points
    }

    /// The total cost of every step in turn, and the best so far.
    pub fn figure(&self) -> Result<Figure> {
        let costs = (1..).map(f64::from).zip(self.steps.iter().map(|step| step.total_cost));
        let best = costs.clone().scan(f64::INFINITY, |best, (step, cost)| {
            *best = cost.min(*best);
            Some((step, *best))
        });
        Chart::new("Step", "Total cost")
            .points("Each step", costs)
            .steps("Best so far", best)
            .figure("Algorithm SITM at work")
    }
}
