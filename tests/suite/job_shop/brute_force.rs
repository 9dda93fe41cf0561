//! Tiny shops whose times are whole ticks, solved by trying every tick. Shares no code with the library.

use rand::RngExt;
use wattshop::energy::{Tariff, TimeUnit};
use wattshop::job_shop::{Job, JobShop, Machine, Mode, Objective};

use crate::support::rng;

pub struct Tiny {
    pub shop: JobShop,
    tick: f64,
}

const TICKS: usize = 12;

impl Tiny {
    pub fn new(seed: u64) -> Tiny {
        let mut rng = rng(seed);
        let (tick, time_unit) = [(1.0, TimeUnit::Hours), (0.35, TimeUnit::Hours), (7.5, TimeUnit::Minutes)]
            [rng.random_range(0..3)];
        let tick_hours = tick * time_unit.hours();
        let machines: Vec<Machine> = (0..rng.random_range(2..=3))
            .map(|m| {
                let mut machine = Machine::new(format!("M{m}"), f64::from(rng.random_range(0..=9)));
                machine.switch_energy =
                    rng.random_bool(0.8).then(|| tick_hours * f64::from(rng.random_range(0..=6)));
                machine.switch_time = tick * f64::from(rng.random_range(0..=3));
                machine.max_switches = rng.random_bool(0.4).then(|| rng.random_range(0..=1));
                machine
            })
            .collect();
        let lengths: &[usize] = [&[3, 2][..], &[2, 2, 1], &[5], &[4, 1]][rng.random_range(0..4)];
        let mut operation = || {
            let (first, count) =
                (rng.random_range(0..machines.len()), if rng.random_bool(0.3) { 2 } else { 1 });
            let mode = |i: usize| {
                Mode::new(
                    &machines[(first + i) % machines.len()].name,
                    tick * [0.0, 1.0, 1.0, 1.0, 2.0, 2.0, 3.0][rng.random_range(0..7)],
                    f64::from(rng.random_range(10..90)) / 10.0,
                )
            };
            (0..count).map(mode).collect()
        };
        let jobs = lengths
            .iter()
            .enumerate()
            .map(|(j, &length)| Job::new(format!("J{j}"), (0..length).map(|_| operation()).collect()))
            .collect();
        let mut shop = JobShop::new(machines, jobs);
        (shop.time_unit, shop.horizon) = (time_unit, Some(tick * TICKS as f64));
        shop.facility_power = f64::from(rng.random_range(0..=3));
        shop.tariff = Some(Tariff::new(
            2.0 * tick,
            (0..TICKS / 2).map(|_| f64::from(rng.random_range(-5..=45)) / 100.0),
        ));
        Tiny { shop, tick }
    }

    /// A switch without a switch time is priced at an instant, so its best time may not be a tick.
    pub fn for_tariffs(seed: u64) -> Tiny {
        let mut tiny = Tiny::new(seed);
        tiny.shop
            .machines
            .iter_mut()
            .for_each(|machine| machine.switch_time = machine.switch_time.max(tiny.tick));
        for mode in tiny.shop.jobs.iter_mut().flat_map(|job| &mut job.operations).flatten() {
            mode.time = mode.time.max(tiny.tick);
        }
        tiny
    }

    pub fn optimum(&self, objective: Objective) -> Option<f64> {
        let ops: Vec<(bool, &Vec<Mode>)> = self
            .shop
            .jobs
            .iter()
            .flat_map(|job| job.operations.iter().enumerate().map(|(i, modes)| (i == 0, modes)))
            .collect();
        Some(self.place(&ops, &mut Vec::new(), objective)).filter(|best| best.is_finite())
    }

    fn ticks(&self, time: f64) -> usize {
        (time / self.tick).round() as usize
    }

    /// `placed` holds (start, end, mode).
    fn place<'a>(
        &self,
        ops: &[(bool, &'a Vec<Mode>)],
        placed: &mut Vec<(usize, usize, &'a Mode)>,
        objective: Objective,
    ) -> f64 {
        let Some(&(first, modes)) = ops.get(placed.len()) else { return self.best_pauses(placed, objective) };
        let (ready, mut best) = (if first { 0 } else { placed[placed.len() - 1].1 }, f64::INFINITY);
        for mode in modes {
            for (start, end) in (ready..)
                .map(|start| (start, start + self.ticks(mode.time)))
                .take_while(|&(_, end)| end <= TICKS)
            {
                if placed
                    .iter()
                    .all(|other| other.2.machine != mode.machine || other.1 <= start || end <= other.0)
                {
                    placed.push((start, end, mode));
                    best = best.min(self.place(ops, placed, objective));
                    placed.pop();
                }
            }
        }
        best
    }

    fn best_pauses(&self, placed: &[(usize, usize, &Mode)], objective: Objective) -> f64 {
        let (shop, hours) = (&self.shop, self.tick * self.shop.time_unit.hours());
        let makespan = placed.iter().map(|op| op.1).max().unwrap();
        let mut gaps = Vec::new();
        for machine in &shop.machines {
            let mut spans: Vec<_> =
                placed.iter().filter(|op| op.2.machine == machine.name).map(|op| (op.0, op.1)).collect();
            spans.sort_unstable();
            gaps.extend(
                spans.windows(2).map(|pair| (machine, pair[0].1, pair[1].0)).filter(|gap| gap.1 < gap.2),
            );
        }
        let value = |offs: usize| {
            let (mut draw, mut sudden) = ([0.0; TICKS], 0.0);
            let mut add = |from: usize, to: usize, power: f64| {
                draw[from..to].iter_mut().for_each(|draw| *draw += power)
            };
            add(0, makespan, shop.facility_power);
            placed.iter().for_each(|op| add(op.0, op.1, op.2.power));
            for (i, &(machine, from, to)) in gaps.iter().enumerate() {
                if offs >> i & 1 == 0 {
                    add(from, to, machine.idle_power);
                    continue;
                }
                let (energy, length) = (machine.switch_energy?, self.ticks(machine.switch_time));
                let count = gaps
                    .iter()
                    .enumerate()
                    .filter(|(k, gap)| offs >> k & 1 == 1 && gap.0.name == machine.name)
                    .count();
                if to - from < length || machine.max_switches.is_some_and(|most| count > most) {
                    return None;
                }
                if length == 0 {
                    sudden += energy
                } else {
                    add(to - length, to, energy / (length as f64 * hours))
                }
            }
            let (peak, tariff) = (draw.iter().copied().fold(0.0, f64::max), shop.tariff.as_ref().unwrap());
            shop.power_limit.is_none_or(|limit| peak <= limit + 1e-9).then(|| match objective {
                Objective::Makespan => makespan as f64 * self.tick,
                Objective::Energy => draw.iter().sum::<f64>() * hours + sudden,
                _ => {
                    (0..TICKS).map(|t| draw[t] * hours * tariff.prices[t / 2]).sum::<f64>()
                        + tariff.demand_charge * peak
                }
            })
        };
        (0..1 << gaps.len()).filter_map(value).fold(f64::INFINITY, f64::min)
    }
}
