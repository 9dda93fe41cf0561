//! The Gantt chart over the power curve, and where the energy goes.

use super::evaluate::{Gap, profile, verify};
use super::shop::Shop;
use super::timetable::Timetable;
use super::{JobShop, Objective, Plan};
use crate::Result;
use crate::energy::{Pause, PowerProfile, rate_charts};
use crate::report::{Chart, Colour, Figure, Span, number};

impl Plan {
    fn verified<'a>(&self, instance: &'a JobShop) -> Result<(Shop<'a>, Timetable, Vec<Gap>)> {
        let shop = Shop::new(instance, Some(Objective::Energy))?;
        let timetable = Timetable::of(&shop, self)?;
        let gaps = verify(&shop, &timetable)?.gaps;
        Ok((shop, timetable, gaps))
    }

    /// The total draw over time.
    pub fn power_profile(&self, shop: &JobShop) -> Result<PowerProfile> {
        let (shop, timetable, gaps) = self.verified(shop)?;
        Ok(profile(&shop, &timetable, &gaps))
    }

    /// Each machine's work, standby and time off, over the shop's prices and the power curve.
    pub fn gantt(&self, instance: &JobShop) -> Result<Figure> {
        let (shop, timetable, gaps) = self.verified(instance)?;
        let unit = instance.time_unit;
        let when = |start: f64, end: f64| format!("{} to {} {unit}", number(start), number(end));
        let mut lanes = vec![Vec::new(); shop.machines.len()];
        for op in 0..shop.ops.len() {
            let (choice, job) = (timetable.choice(&shop, op), &instance.jobs[shop.ops[op].job].name);
            let (start, end) = (timetable.starts[op], timetable.end(&shop, op));
            let detail = format!(
                "{job}, operation {}\n{}: {}, {} kW",
                shop.number(op),
                instance.machines[choice.machine].name,
                when(start, end),
                choice.power
            );
            lanes[choice.machine]
                .push(Span::new(start, end, "Working", Colour::WORKING).label(job).detail(detail));
        }
        for gap in &gaps {
            let restart = if gap.pause == Pause::Off {
                gap.end - shop.machines[gap.machine].switch_time
            } else {
                gap.end
            };
            let waiting =
                if gap.pause == Pause::Off { ("Off", Colour::OFF) } else { ("Standby", Colour::IDLE) };
            for (start, end, (kind, colour)) in
                [(gap.start, restart, waiting), (restart, gap.end, ("Switching", Colour::SWITCHING))]
            {
                lanes[gap.machine].push(
                    Span::new(start, end, kind, colour)
                        .thin()
                        .detail(format!("{kind}: {}", when(start, end))),
                );
            }
        }
        let chart = instance
            .machines
            .iter()
            .zip(lanes)
            .fold(Chart::new(format!("Time ({unit})"), ""), |chart, (machine, spans)| {
                chart.lane(&machine.name, spans)
            });
        if !instance.has_power_data() {
            return chart.figure("Schedule");
        }
        let mut power = profile(&shop, &timetable, &gaps).chart();
        if let Some(limit) = instance.power_limit {
            power = power.dashed("Power limit", [(0.0, limit), (self.makespan(), limit)]);
        }
        let rates = rate_charts(instance.tariff.as_ref(), instance.carbon.as_ref(), unit, self.makespan());
        Figure::stacked("Schedule and power", [chart].into_iter().chain(rates).chain([power]))
    }

    /// The energy of each machine and of the facility, by state. Beyond 12 machines, they are summed.
    pub fn energy_breakdown(&self, instance: &JobShop) -> Result<Figure> {
        let (shop, timetable, gaps) = self.verified(instance)?;
        let apart = shop.machines.len() <= 12;
        let mut names: Vec<&str> = if apart {
            instance.machines.iter().map(|machine| machine.name.as_str()).collect()
        } else {
            vec!["All machines"]
        };
        let group = |machine: usize| if apart { machine } else { 0 };
        let [mut working, mut standby, mut switching] = [(); 3].map(|()| vec![0.0; names.len()]);
        (0..shop.ops.len())
            .map(|op| timetable.choice(&shop, op))
            .for_each(|choice| working[group(choice.machine)] += choice.cost);
        for gap in gaps {
            match gap.pause {
                Pause::Idle => {
                    standby[group(gap.machine)] +=
                        shop.machines[gap.machine].idle_cost * (gap.end - gap.start)
                }
                Pause::Off => switching[group(gap.machine)] += shop.machines[gap.machine].switch_energy,
            }
        }
        names.push("Facility");
        working.push(shop.makespan_weight * self.makespan());
        (Chart::new("", "Energy (kWh)").categories(names))
            .bars("Working", working)
            .bars("Standby", standby)
            .colour(Colour::IDLE)
            .bars("Switching", switching)
            .colour(Colour::SWITCHING)
            .figure("Where the energy goes")
    }
}
