//! A common cycle.

use polars::df;
use serde::{Deserialize, Serialize};

use super::{Item, LotScheduling, evaluate};
use crate::Result;
use crate::energy::Pause;
use crate::input::Document;
use crate::input::schema::Kind::{List, Number, Record, Text};
use crate::input::schema::{Field, UnknownKeys, required};
use crate::report::{Table, number};

/// The decisions: *T*, what happens in the pause, and each item's *p*.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plan {
    /// *T*, in hours.
    pub cycle_time: f64,
    /// How the machine spends what is left of the cycle.
    pub pause: Pause,
    /// One lot per item, in the order of production.
    pub items: Vec<Lot>,
}

/// The production of one item in a cycle.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Lot {
    /// The item's name.
    pub name: String,
    /// *p*, in units per hour.
    pub production_rate: f64,
}

const LOT: &[Field] = &[
    required("name", Text, "the item's name"),
    required("production_rate", Number, "its rate, in units per hour"),
];

impl Plan {
    pub(super) const FIELDS: &[Field] = &[
        required("cycle_time", Number, "the length of a cycle, in hours"),
        required("pause", Pause::KIND, "idle or off"),
        required("items", List(&Record(LOT), 0, super::instance::MAX_ITEMS), "each item's rate"),
    ];

    /// A cycle at each item's usual `production_rate`.
    pub fn at_usual_rates(instance: &LotScheduling, cycle_time: f64, pause: Pause) -> Plan {
        Plan::new(instance, cycle_time, pause, instance.items.iter().map(|item| item.production_rate))
    }

    /// A cycle with these rates, in the order of the instance's items.
    pub fn new(
        instance: &LotScheduling,
        cycle_time: f64,
        pause: Pause,
        rates: impl IntoIterator<Item = f64>,
    ) -> Plan {
        let items = instance
            .items
            .iter()
            .zip(rates)
            .map(|(item, production_rate)| Lot { name: item.name.clone(), production_rate });
        Plan { cycle_time, pause, items: items.collect() }
    }

    /// Reads what `wattshop solve --json` prints.
    pub fn read(path: impl AsRef<std::path::Path>) -> Result<Self> {
        Document::read(path.as_ref())?.decode(Plan::FIELDS, UnknownKeys::Skip)
    }

    /// Shows the decisions in an evcxr notebook.
    pub fn evcxr_display(&self) {
        let cycle = [
            ("cycle time (h)".to_owned(), number(self.cycle_time)),
            ("pause".to_owned(), self.pause.to_string()),
        ];
        let rates = self
            .items
            .iter()
            .map(|lot| (format!("rate of {} (units/h)", lot.name), number(lot.production_rate)));
        Table::facts("Plan", cycle.into_iter().chain(rates)).evcxr_display();
    }

    /// Each lot's item and rate. A lot of an unknown item is left out, and the evaluator reports it.
    pub(super) fn lots<'a>(&self, instance: &'a LotScheduling) -> Vec<(&'a Item, f64)> {
        let items: std::collections::HashMap<&str, &Item> =
            instance.items.iter().map(|item| (item.name.as_str(), item)).collect();
        self.items
            .iter()
            .filter_map(|lot| Some((*items.get(lot.name.as_str())?, lot.production_rate)))
            .collect()
    }

    /// Σ *r*/*p*, the share of the cycle that goes to production.
    pub fn utilization(&self, instance: &LotScheduling) -> f64 {
        self.lots(instance).iter().map(|(item, rate)| item.demand_rate / rate).sum()
    }

    /// *x*, the hours of a cycle without setup or production (equation 12).
    pub fn pause_time(&self, instance: &LotScheduling) -> f64 {
        self.cycle_time * (1.0 - self.utilization(instance)) - instance.total(|item| item.setup_time)
    }

    /// The peak that is charged and limited, in kW (equation 6).
    pub fn peak_power(&self, instance: &LotScheduling) -> f64 {
        let switching = if self.pause == Pause::Off { instance.switch_power() } else { 0.0 };
        self.working_peak(instance).max(switching)
    }

    /// *LBE*, the pause in hours beyond which switching off is cheaper than idling (equation 2).
    /// It is infinite if idling is free.
    ///
    /// ```
    /// use wattshop::prelude::*;
    /// let mut plant = LotScheduling::example();
    /// plant.demand_charge = 0.0;
    /// let plan = lot_scheduling::Plan::at_usual_rates(&plant, 100.0, Pause::Idle);
    /// assert_eq!(plan.break_even(&plant), plant.switch_power_factor * plant.switch_time);
    /// ```
    pub fn break_even(&self, instance: &LotScheduling) -> f64 {
        let idling = instance.idle_power * instance.energy_price;
        if idling == 0.0 {
            return f64::INFINITY;
        }
        let higher_peak = (instance.switch_power() - self.working_peak(instance)).max(0.0);
        instance.switch_power_factor * instance.switch_time
            + higher_peak * instance.demand_charge * self.cycle_time / idling
    }

    fn working_peak(&self, instance: &LotScheduling) -> f64 {
        let production =
            self.lots(instance).into_iter().map(|(item, rate)| instance.production_power(item, rate));
        production.fold(instance.setup_peak(), f64::max)
    }

    /// Each item's rate, lot size, run time and draw.
    pub fn table(&self, instance: &LotScheduling) -> Result<Table> {
        evaluate(instance, self)?;
        let lots = self.lots(instance);
        let column = |of: &dyn Fn(&Item, f64) -> f64| {
            lots.iter().map(|&(item, rate)| of(item, rate)).collect::<Vec<_>>()
        };
        let frame = df!(
            "item" => lots.iter().map(|(item, _)| item.name.as_str()).collect::<Vec<_>>(),
            "rate (units/h)" => column(&|_, rate| rate),
            "lot size" => column(&|item, _| item.demand_rate * self.cycle_time),
            "run (h)" => column(&|item, rate| item.demand_rate * self.cycle_time / rate),
            "draw (kW)" => column(&|item, rate| instance.production_power(item, rate)),
        )?;
        let (pause, peak) = (self.pause_time(instance).max(0.0), self.peak_power(instance));
        let title = format!(
            "A cycle of {} h with {pause:.2} h {}, and a peak of {peak:.2} kW",
            number(self.cycle_time),
            self.pause
        );
        Ok(Table::new(title, frame).decimals(2))
    }
}
