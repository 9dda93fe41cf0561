//! A cycle as a timeline: machine states, power and stock.

use super::{LotScheduling, Plan, evaluate};
use crate::Result;
use crate::energy::{Pause, PowerProfile, TimeUnit};
use crate::report::{Chart, Colour, Figure, Span};

/// One state of the machine, with its draw in kW.
struct Phase<'a> {
    start: f64,
    end: f64,
    power: f64,
    state: (&'static str, Colour),
    item: &'a str,
}

const PRODUCTION: (&str, Colour) = ("Production", Colour::WORKING);

impl Plan {
    fn phases<'a>(&self, instance: &'a LotScheduling) -> Result<Vec<Phase<'a>>> {
        evaluate(instance, self)?;
        let mut phases = Vec::new();
        let mut now = 0.0;
        let mut add = |hours: f64, power, state, item| {
            phases.push(Phase { start: now, end: now + hours, power, state, item });
            now += hours;
        };
        for (item, rate) in self.lots(instance) {
            add(
                item.setup_time,
                item.setup_power_factor * instance.idle_power,
                ("Setup", Colour::SETUP),
                item.name.as_str(),
            );
            add(
                item.demand_rate * self.cycle_time / rate,
                instance.production_power(item, rate),
                PRODUCTION,
                &item.name,
            );
        }
        let pause = self.pause_time(instance).max(0.0);
        match self.pause {
            Pause::Idle => add(pause, instance.idle_power, ("Idle", Colour::IDLE), ""),
            Pause::Off => {
                let switching = ("Shutdown or startup", Colour::SWITCHING);
                add(instance.switch_time / 2.0, instance.switch_power(), switching, "");
                add((pause - instance.switch_time).max(0.0), 0.0, ("Off", Colour::OFF), "");
                add(instance.switch_time / 2.0, instance.switch_power(), switching, "");
            }
        }
        Ok(phases)
    }

    /// The draw over one cycle, setups included.
    pub fn power_profile(&self, instance: &LotScheduling) -> Result<PowerProfile> {
        Ok(PowerProfile::new(
            TimeUnit::Hours,
            self.phases(instance)?.iter().map(|phase| (phase.start, phase.end, phase.power)),
        ))
    }

    /// The machine's states over its power curve.
    pub fn gantt(&self, instance: &LotScheduling) -> Result<Figure> {
        Figure::stacked(
            "Machine states and power over one cycle",
            [self.states(instance)?, self.power_profile(instance)?.chart()],
        )
    }

    /// The stock of each item over the machine's states. Beyond seven items, the first seven.
    pub fn inventory(&self, instance: &LotScheduling) -> Result<Figure> {
        let runs = self.phases(instance)?.into_iter().filter(|phase| phase.state == PRODUCTION);
        let mut stocks = Chart::new("Time (h)", "Stock (units)");
        for (run, (item, rate)) in runs.zip(self.lots(instance)).take(7) {
            let (carried, top) =
                (item.demand_rate * run.start, (rate - item.demand_rate) * (run.end - run.start));
            stocks = stocks.line(
                run.item,
                [(0.0, carried), (run.start, 0.0), (run.end, top), (self.cycle_time, carried)],
            );
        }
        Figure::stacked("Stock over one common cycle", [stocks, self.states(instance)?])
    }

    fn states(&self, instance: &LotScheduling) -> Result<Chart> {
        let spans = self.phases(instance)?.into_iter().map(|Phase { start, end, power, state, item }| {
            let span = Span::new(start, end, state.0, state.1)
                .detail(format!("{} {item}: {start:.2} to {end:.2} h, {power:.1} kW", state.0));
            if state == PRODUCTION { span.label(item) } else { span.thin() }
        });
        Ok(Chart::new("Time (h)", "").lane("Machine", spans))
    }
}
