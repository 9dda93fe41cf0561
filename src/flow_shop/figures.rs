//! Tables and figures of plans and fronts.

use polars::prelude::{Column, DataFrame};

use super::{FlowShop, Front, Objective, Operation, Pick, Plan, Schedule, evaluate};
use crate::Result;
use crate::energy::PowerProfile;
use crate::report::{Chart, Colour, Figure, Span, Table, number};

impl Plan {
    /// Each job's speeds, starts and ends.
    pub fn table(&self, shop: &FlowShop) -> Result<Table> {
        self.table_of(shop, &evaluate(shop, self)?)
    }

    /// The total draw from time 0 to the makespan.
    pub fn power_profile(&self, shop: &FlowShop) -> Result<PowerProfile> {
        Ok(profile(shop, &evaluate(shop, self)?))
    }

    /// A Gantt chart with setups and speeds, over the power curve.
    pub fn gantt(&self, shop: &FlowShop) -> Result<Figure> {
        self.gantt_of(shop, &evaluate(shop, self)?)
    }

    pub(super) fn table_of(&self, shop: &FlowShop, schedule: &Schedule) -> Result<Table> {
        let mut columns = vec![Column::new("job".into(), &self.sequence)];
        for (m, machine) in shop.machines.iter().enumerate() {
            let name = |what: &str| format!("{} {what}", machine.name).into();
            let times = |of: fn(&Operation) -> f64| {
                schedule.operations.iter().map(|pair| of(&pair[m])).collect::<Vec<_>>()
            };
            columns.extend([
                Column::new(
                    name("speed"),
                    self.speeds.iter().map(|pair| pair[m].as_str()).collect::<Vec<_>>(),
                ),
                Column::new(name("setup"), times(|operation| operation.setup_end - operation.setup_start)),
                Column::new(name("start"), times(|operation| operation.start)),
                Column::new(name("end"), times(|operation| operation.end)),
            ]);
        }
        let values = Objective::ALL.map(|of| format!("{} {}", of.label(shop), number(schedule.value(of))));
        let title = format!("Schedule ({})", shop.time_unit);
        Ok(Table::new(title, DataFrame::new_infer_height(columns)?).decimals(2).note(values.join("; ")))
    }

    pub(super) fn gantt_of(&self, shop: &FlowShop, schedule: &Schedule) -> Result<Figure> {
        let mut chart = Chart::new(format!("Time ({})", shop.time_unit), "");
        for (m, machine) in shop.machines.iter().enumerate() {
            let mut spans = Vec::new();
            for (job, operation) in self.sequence.iter().zip(schedule.operations.iter().map(|pair| pair[m])) {
                let Operation { speed, setup_start, setup_end, start, end, power } = operation;
                let (kind, colour) = speed_style(shop, speed);
                let [from, to, power] = [start, end, power].map(number);
                let detail = format!("{job}, {}: {from} to {to}, {power} kW", shop.speeds[speed].name);
                spans.extend([
                    Span::new(setup_start, setup_end, "Setup", Colour::SETUP)
                        .detail(format!("setup for {job}"))
                        .thin(),
                    Span::new(setup_end, start, "Waiting", Colour::IDLE).thin(),
                    Span::new(start, end, kind, colour).label(job).detail(detail),
                ]);
            }
            let done = schedule.operations.last().map_or(0.0, |pair| pair[m].end);
            spans.push(Span::new(done, schedule.makespan, "Waiting", Colour::IDLE).thin());
            chart = chart.lane(&machine.name, spans);
        }
        let [makespan, energy] =
            Objective::DEFAULT.map(|of| number((schedule.value(of) * 100.0).round() / 100.0));
        let title = format!("{makespan} {}, {energy} kWh", shop.time_unit);
        Figure::stacked(title, [chart, profile(shop, schedule).chart()])
    }
}

/// From the fastest speed to the slowest. More speeds than colours share them in bands.
fn speed_style(shop: &FlowShop, speed: usize) -> (String, Colour) {
    const COLOURS: [Colour; 5] =
        [Colour::SWITCHING, Colour::WORKING, Colour::SKY, Colour::MAINTENANCE, Colour::HOLDING];
    let mut ranked: Vec<usize> = (0..shop.speeds.len()).collect();
    ranked.sort_by(|&a, &b| shop.speeds[b].factor.total_cmp(&shop.speeds[a].factor));
    let bands = ranked
        .chunks(ranked.len().div_ceil(COLOURS.len()))
        .zip(COLOURS.into_iter().skip(usize::from(ranked.len() < 3)));
    let name = |speed: usize| shop.speeds[speed].name.clone();
    match bands.into_iter().find(|(band, _)| band.contains(&speed)) {
        Some((&[first, .., last], colour)) => (format!("{} to {}", name(first), name(last)), colour),
        other => (name(speed), other.map_or(Colour::WORKING, |band| band.1)),
    }
}

pub(super) fn profile(shop: &FlowShop, schedule: &Schedule) -> PowerProfile {
    let mut draws = Vec::new();
    for (m, machine) in shop.machines.iter().enumerate() {
        let (idle, mut free) = (machine.power * machine.idle_factor, 0.0);
        for operation in schedule.operations.iter().map(|pair| pair[m]) {
            draws.extend([(free, operation.start, idle), (operation.start, operation.end, operation.power)]);
            free = operation.end;
        }
        draws.push((free, schedule.makespan, idle));
    }
    PowerProfile::new(shop.time_unit, draws)
}

impl Front {
    /// Every plan's four objectives and its sequence.
    pub fn table(&self, shop: &FlowShop) -> Result<Table> {
        self.sample(shop, self.points.len())
    }

    /// As [`table`](Self::table), with at most `rows` plans, evenly spread from the first to the last.
    pub fn sample(&self, shop: &FlowShop, rows: usize) -> Result<Table> {
        let (all, rows) = (self.points.len(), rows.min(self.points.len()));
        let shown: Vec<usize> = (0..rows).map(|row| row * (all - 1) / (rows - 1).max(1)).collect();
        let points = || shown.iter().map(|&index| &self.points[index]);
        let mut columns =
            vec![Column::new("plan".into(), shown.iter().map(|&i| i as u32 + 1).collect::<Vec<_>>())];
        columns.extend(Objective::ALL.map(|of| {
            Column::new(of.label(shop).into(), points().map(|point| point.value(of)).collect::<Vec<_>>())
        }));
        if shop.jobs.len() <= 14 {
            columns.push(Column::new(
                "sequence".into(),
                points().map(|point| point.sequence.join(", ")).collect::<Vec<_>>(),
            ));
        }
        let title = if rows < all { format!("Front: {rows} of {all} plans") } else { "Front".to_owned() };
        Ok(Table::new(title, DataFrame::new_infer_height(columns)?).decimals(2))
    }

    /// The second objective against the first, to draw alone or to add to.
    pub fn chart(&self, shop: &FlowShop) -> Chart {
        let x = self.objectives.first().copied().unwrap_or(Objective::Makespan);
        self.chart_of(shop, x, self.objectives.get(1).copied().unwrap_or(x.tie_breaker()))
    }

    /// Each further objective against the first, with the knee marked.
    pub fn figure(&self, shop: &FlowShop) -> Result<Figure> {
        let knee = self.pick(shop, Pick::Knee)?.plan;
        let x = self.objectives[0];
        let others = if self.objectives.len() > 1 { &self.objectives[1..] } else { &[x.tie_breaker()] };
        let charts = others
            .iter()
            .map(|&y| self.chart_of(shop, x, y).points("Knee", [(knee.value(x), knee.value(y))]));
        Figure::stacked(format!("The trade-off: {} plans", self.points.len()), charts)
    }

    fn chart_of(&self, shop: &FlowShop, x: Objective, y: Objective) -> Chart {
        let [x_label, y_label] = [x, y].map(|objective| {
            let label = objective.label(shop);
            label[..1].to_uppercase() + &label[1..]
        });
        let points = self.points.iter().map(|point| (point.value(x), point.value(y)));
        Chart::new(x_label, y_label).points(format!("Plans from {}", self.method), points)
    }
}
