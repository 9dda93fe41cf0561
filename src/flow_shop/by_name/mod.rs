//! Methods and settings by name, for the command line and studies.

mod check;
mod solutions;

use std::fmt::Display;
use std::str::FromStr;

use super::front::check_reference;
use super::{Auto, Exact, FlowShop, Formulation, Generator, Milp, Objective, Pick, Search};
use crate::catalog::{Model, Setting, Settings, Solution};
use crate::input::Document;
use crate::{Budget, Error, Result};

const FORMULATIONS: [(&str, Formulation); 5] = [
    ("corrected", Formulation::Corrected),
    ("printed", Formulation::Printed),
    ("printed-9", Formulation::PrintedEquation9),
    ("printed-12", Formulation::PrintedEquation12),
    ("printed-16", Formulation::PrintedEquation16),
];

impl Model for FlowShop {
    const METHODS: &'static [&'static str] = &["exact", "milp", "search"];
    const SETTINGS: &'static [Setting] = &[
        Setting::new(
            "objectives",
            "LIST",
            "of makespan, energy, processing_time, idle_time [default: makespan,energy]",
        ),
        Setting::new("deadline", "T", "give the plan of least energy with at most this makespan"),
        Setting::new("energy-budget", "KWH", "give the fastest plan with at most this energy"),
        Setting::new("knee", "", "give the plan at the knee of the front"),
        Setting::new("lexicographic", "", "with milp, minimize the objectives one after another"),
        Setting::new("weights", "LIST", "with milp, minimize the objectives' sum with these weights"),
        Setting::new("payoff", "", "with milp, give the pay-off table of all four objectives"),
        Setting::new(
            "formulation",
            "NAME",
            "with milp: corrected (default), printed, or printed-9, -12 or -16",
        ),
        Setting::new("step", "X", "with milp, the sweep's step as a fraction [default: 1e-6]"),
        Setting::new("max-points", "N", "with search, the most plans in the front"),
        Setting::new("reference", "LIST", "the hypervolume's reference point, one value per objective"),
    ];
    const GENERATOR_SETTINGS: &'static [Setting] = &[
        Setting::new("jobs", "N", "the number of jobs [default: 20]"),
        Setting::new("speeds", "N", "the number of speeds [default: 3]"),
        Setting::new("max-setup", "T", "the longest setup, in minutes [default: 50]"),
    ];

    fn solve_by_name(
        &self,
        method: Option<&str>,
        mut settings: Settings,
        budget: Budget,
    ) -> Result<Solution> {
        let named = take_list(&mut settings, "objectives")?;
        let objectives = named.clone().unwrap_or(Objective::DEFAULT.to_vec());
        Objective::check_list(&objectives)?;
        let mut pick = take_pick(&mut settings)?;
        let mut milp = Milp::default().objectives(&objectives);
        if method == Some("milp") {
            milp.formulation = settings.take_choice("formulation", &FORMULATIONS)?.unwrap_or_default();
            let (lexicographic, payoff) =
                (settings.take_switch("lexicographic")?, settings.take_switch("payoff")?);
            let weights: Option<Vec<f64>> = take_list(&mut settings, "weights")?;
            if [pick.is_some(), lexicographic, payoff, weights.is_some()]
                .into_iter()
                .filter(|&given| given)
                .count()
                > 1
            {
                return Err(only_one(
                    "--deadline, --energy-budget, --knee, --lexicographic, --weights and --payoff",
                ));
            }
            if payoff {
                named
                    .map_or(Ok(()), |_| Err(only_one("--objectives and --payoff, which covers all four")))?;
                settings.finish("milp --payoff")?;
                return solutions::of_payoff(&milp.payoff(self, budget)?)
                    .map(|solution| caveat(solution, &milp));
            } else if let Some(weights) = weights {
                settings.finish("milp --weights")?;
                let outcome = milp.weighted(self, &weights, budget)?;
                let solution = solutions::of_plan(self, &outcome, &objectives, Some(&weights));
                return solution.map(|solution| caveat(solution, &milp));
            }
            pick = pick.or(lexicographic.then_some(Pick::Least(objectives[0])));
        }
        pick = pick.or((objectives.len() == 1).then_some(Pick::Least(objectives[0])));
        let reference: Option<Vec<f64>> =
            if pick.is_none() { take_list(&mut settings, "reference")? } else { None };
        reference.as_deref().map_or(Ok(()), |reference| check_reference(reference, &objectives))?;
        pick.map_or(Ok(()), |pick| pick.check(&objectives))?;

        let mut search = Search { objectives: objectives.clone(), focus: pick, max_points: None };
        match method {
            None | Some("search") => search.max_points = settings.take("max-points")?,
            Some("milp") if pick.is_none_or(|pick| pick == Pick::Knee) => {
                milp.step = settings.take("step")?.unwrap_or(milp.step);
            }
            Some(_) => {}
        }
        settings.finish(method.unwrap_or("the default method"))?;
        let plan =
            |outcome, pick: Pick| solutions::of_plan(self, &outcome, &[pick.minimized(&objectives)], None);
        let front = match (method, pick) {
            (Some("milp"), Some(pick)) => {
                return Ok(caveat(plan(milp.pick(self, pick, budget)?, pick)?, &milp));
            }
            (Some("milp"), None) => milp.solve(self, budget)?,
            (Some("exact"), _) => Exact::default().objectives(&objectives).solve(self, budget)?,
            (None, _) if search.max_points.is_none() => Auto { search }.solve(self, budget)?,
            _ => search.solve(self, budget)?,
        };
        let solution = match (pick, reference) {
            (Some(pick), _) => plan(front.pick_in_valid(self, pick)?, pick),
            (None, Some(reference)) => solutions::of_front(self, front.with_reference(&reference)?),
            (None, None) => solutions::of_front(self, front),
        };
        Ok(caveat(solution?, &milp))
    }

    fn check_document(&self, plan: Document, settings: Settings) -> Result<Solution> {
        check::check(self, plan, settings)
    }

    fn generate_by_name(seed: u64, mut settings: Settings) -> Result<Self> {
        let usual = Generator::new(20);
        let generator = Generator {
            jobs: settings.take("jobs")?.unwrap_or(usual.jobs),
            speeds: settings.take("speeds")?.unwrap_or(usual.speeds),
            max_setup: settings.take("max-setup")?.unwrap_or(usual.max_setup),
        };
        settings.finish("generate")?;
        generator.generate(seed)
    }
}

fn take_pick(settings: &mut Settings) -> Result<Option<Pick>> {
    let picks = [
        settings.take("deadline")?.map(Pick::Deadline),
        settings.take("energy-budget")?.map(Pick::EnergyBudget),
        settings.take_switch("knee")?.then_some(Pick::Knee),
    ];
    match picks.into_iter().flatten().collect::<Vec<_>>()[..] {
        [] => Ok(None),
        [pick] => Ok(Some(pick)),
        _ => Err(only_one("--deadline, --energy-budget and --knee")),
    }
}

fn take_list<T: FromStr<Err: Display>>(settings: &mut Settings, name: &str) -> Result<Option<Vec<T>>> {
    let Some(text) = settings.take::<String>(name)? else { return Ok(None) };
    let entries = text.split(',').map(|word| word.trim().parse()).collect::<Result<_, _>>();
    entries.map(Some).map_err(|cause| Error::Usage(format!("--{name} cannot be `{text}`: {cause}")))
}

fn only_one(flags: &str) -> Error {
    Error::Usage(format!("give only one of {flags}"))
}

fn caveat(solution: Solution, milp: &Milp) -> Solution {
    if milp.formulation == Formulation::Corrected {
        return solution;
    }
    solution.with_warning(
        "the printed model can give times that cannot be run; its orders and speeds are shown with their real times",
    )
}
