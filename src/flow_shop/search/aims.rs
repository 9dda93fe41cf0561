//! Which part of the front to work on.

use super::Search;
use crate::flow_shop::Pick;
use crate::flow_shop::aim::{Aim, along};
use crate::flow_shop::compact::{Archive, Compact};
use crate::search::pareto::Values;

/// The parts that a front is cut into when all of it is covered.
const WINDOWS: usize = 12;

pub(super) struct Aims<'a> {
    pub search: &'a Search,
    pub shop: &'a Compact,
    pub archive: &'a Archive,
}

impl Aims<'_> {
    /// The tasks go through the front evenly, and return to its ends often.
    pub fn of_task(&self, task: u64) -> Aim {
        let (shop, archive, count) = (self.shop, self.archive, self.shop.objectives.len() as u64);
        // Multiples of an irrational step never bunch.
        let spread = |step: f64| (0.25 + task as f64 * step).fract();
        if let Some(aim) = self.focused(0.02 + 0.08 * spread(0.618_034)) {
            return aim;
        }
        match (task % (3 * count)).checked_sub(2 * count) {
            Some(objective) => Aim::extreme(shop, archive, objective as usize),
            None if count == 2 => Aim::window(shop, archive, spread(0.414_214), 0.15),
            None => {
                let steps = [0.414_214, 0.732_051, 0.236_068, 0.645_751];
                Aim::blend(shop, archive, steps.map(|step| spread(step).max(1e-3).ln().powi(2)))
            }
        }
    }

    /// Aims that cover the front together.
    pub fn all(&self) -> Vec<Aim> {
        let (shop, archive, count) = (self.shop, self.archive, self.shop.objectives.len());
        let mut aims: Vec<Aim> = self.focused(0.02).into_iter().collect();
        if !shop.lone_objective {
            aims.extend((0..count).map(|objective| Aim::extreme(shop, archive, objective)));
            aims.extend((0..WINDOWS).map(|i| match count {
                2 => Aim::window(shop, archive, (i as f64 + 0.5) / WINDOWS as f64, 1.0 / WINDOWS as f64),
                _ => self.of_task(i as u64),
            }));
        }
        aims
    }

    /// The aim when a single plan is wanted.
    pub fn focused(&self, width: f64) -> Option<Aim> {
        let (shop, archive, objectives) = (self.shop, self.archive, &self.search.objectives);
        let pick = if shop.lone_objective { Pick::Least(objectives[0]) } else { self.search.focus? };
        let minimized = pick.minimized(objectives);
        let objective = match (pick.cap(), self.index_of(pick)) {
            _ if pick == Pick::Knee => return None,
            (Some((capped, _)), None) => capped,
            // The limit binds unless the best plan of all meets it.
            (Some(_), Some(index)) if self.index_of(Pick::Least(minimized)) != Some(index) => {
                let centre = along(&archive.entries()[index].0, &archive.extent());
                return (objectives.len() == 2).then(|| Aim::window(shop, archive, centre, width));
            }
            _ => minimized,
        };
        Some(Aim::extreme(shop, archive, objectives.iter().position(|&other| other == objective)?))
    }

    /// The index of the archive's plan that the focus picks.
    pub fn picked(&self) -> Option<usize> {
        self.index_of(self.search.focus?)
    }

    fn index_of(&self, pick: Pick) -> Option<usize> {
        let values: Vec<Values> = self.archive.entries().iter().map(|entry| entry.0).collect();
        pick.among(&self.search.objectives, &values)
    }
}
