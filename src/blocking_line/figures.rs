//! A cycle as a timeline of the five energy states.

use super::{BlockingLine, Plan, evaluate};
use crate::Result;
use crate::energy::{Pause, PowerProfile, TimeUnit};
use crate::report::{Chart, Colour, Figure, Span};

/// With more units than this, production and holding are each gathered into this many stretches.
const UNITS_DRAWN: f64 = 2000.0;

/// One state of one machine, with its draw in kW.
#[derive(Clone, Copy)]
struct Phase {
    start: f64,
    end: f64,
    power: f64,
    state: (&'static str, Colour),
}

const PRODUCTION: (&str, Colour) = ("Production", Colour::WORKING);

/// The energy that `cost` buys. Only production has a power curve; the other states have costs.
fn energy_for(line: &BlockingLine, cost: f64) -> f64 {
    if line.energy_price > 0.0 { cost / line.energy_price } else { 0.0 }
}

impl Plan {
    /// The second machine starts one unit after the first.
    fn offset(&self, line: &BlockingLine, index: usize) -> f64 {
        index as f64 * line.demand.min(1.0) / self.rates[1]
    }

    /// One machine's states from 0 to the cycle time. What runs over comes round to the start.
    fn phases(&self, line: &BlockingLine, index: usize) -> Vec<Phase> {
        let (machine, rate) = (&line.machines[index], self.rates[index]);
        let mut phases = Vec::new();
        let mut now = self.offset(line, index);
        let mut add = |hours: f64, power, state| {
            let (start, end) = (now, now + hours);
            phases.push(Phase { start, end: end.min(self.cycle_time), power, state });
            phases.push(Phase {
                start: (start - self.cycle_time).max(0.0),
                end: end - self.cycle_time,
                power,
                state,
            });
            now = end;
        };
        let stretches = line.demand.ceil().min(UNITS_DRAWN);
        let units = line.demand / stretches;
        for _ in 0..stretches as usize {
            add(units / rate, machine.power_curve.power(rate), PRODUCTION);
            add(
                units * (1.0 / self.rates[1] - 1.0 / rate),
                energy_for(line, machine.holding_cost.unwrap_or(0.0)),
                ("Holding", Colour::HOLDING),
            );
        }
        let pause = self.pause_time(line).max(0.0);
        match self.pauses[index] {
            Pause::Idle => add(pause, energy_for(line, machine.idle_cost), ("Idle", Colour::IDLE)),
            Pause::Off => {
                add(pause - machine.switch_time, 0.0, ("Off", Colour::OFF));
                add(
                    machine.switch_time,
                    energy_for(line, machine.switch_cost) / machine.switch_time,
                    ("Switch-on", Colour::SWITCHING),
                );
            }
        }
        phases.retain(|phase| phase.end - phase.start > 1e-12 * self.cycle_time);
        phases
    }

    /// The draw over one cycle. Holding, idling and switching draw what their costs would buy at
    /// the line's `energy_price`.
    pub fn power_profile(&self, line: &BlockingLine) -> Result<PowerProfile> {
        evaluate(line, self)?;
        let draws = (0..2)
            .flat_map(|index| self.phases(line, index))
            .map(|phase| (phase.start, phase.end, phase.power));
        let sudden = (0..2)
            .filter(|&index| self.pauses[index] == Pause::Off && line.machines[index].switch_time == 0.0);
        let impulses = sudden
            .map(|index| (self.offset(line, index), energy_for(line, line.machines[index].switch_cost)));
        Ok(PowerProfile::new(TimeUnit::Hours, draws).with_impulses(impulses))
    }

    /// The states of both machines, to stack with other charts.
    pub fn states(&self, line: &BlockingLine) -> Result<Chart> {
        evaluate(line, self)?;
        Ok((0..2).fold(Chart::new("Time (h)", ""), |chart, index| {
            let spans = self.phases(line, index).into_iter().map(|Phase { start, end, power, state }| {
                let span = Span::new(start, end, state.0, state.1)
                    .detail(format!("{}: {start:.2} to {end:.2} h, {power:.1} kW", state.0));
                if state == PRODUCTION { span } else { span.thin() }
            });
            chart.lane(&line.machines[index].name, spans)
        }))
    }

    /// The states of both machines over the power curve.
    pub fn gantt(&self, line: &BlockingLine) -> Result<Figure> {
        Figure::stacked(
            "Energy states and power over one cycle",
            [self.states(line)?, self.power_profile(line)?.chart()],
        )
    }
}
