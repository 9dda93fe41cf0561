//! Random changes to an operation list. Each says whether it changed the plan.

use rand::RngExt;

use super::timing::{EARLY, Entry, LATE, List, REST};
use crate::job_shop::search::weights::{Weights, below};
use crate::job_shop::shop::Shop;
use crate::search::Rng;

pub(super) struct Moves<'a> {
    pub shop: &'a Shop<'a>,
    pub weights: &'a Weights,
}

impl Moves<'_> {
    /// Gives an operation a machine, and a place between its neighbours in its job.
    pub fn relocate(&self, list: &mut List, rng: &mut Rng) -> bool {
        let from = below(list.entries.len(), rng);
        let choice = self.weights.choice(self.shop, list.entries[from].op as usize, rng);
        let reassigned = self.assign(list, from, choice);
        reinsert(self.shop, list, from, rng) || reassigned
    }

    /// Moves an operation to another machine, and one of that machine's operations away.
    pub fn eject(&self, list: &mut List, rng: &mut Rng) -> bool {
        let first = below(list.entries.len(), rng);
        let Entry { op, machine: vacated, .. } = list.entries[first];
        if !self.assign(list, first, self.weights.choice(self.shop, op as usize, rng)) {
            return false;
        }
        let (origin, machine) = (
            if below(3, rng) == 0 { below(list.entries.len(), rng) } else { first },
            list.entries[first].machine,
        );
        let Some(second) = neighbour(list, origin, machine, rng.random()).filter(|&second| second != first)
        else {
            return false;
        };
        let other = list.entries[second].op as usize;
        let swapping = self.shop.ops[other]
            .choices
            .iter()
            .position(|choice| choice.machine == vacated as usize)
            .filter(|_| rng.random());
        if !self.assign(list, second, swapping.unwrap_or_else(|| self.weights.choice(self.shop, other, rng)))
        {
            return false;
        }
        match below(3, rng) {
            0 => drop(reinsert(self.shop, list, second, rng)),
            1 if swapping.is_some() => drop(exchange(self.shop, list, first, second)),
            _ => {}
        }
        true
    }

    /// Moves an operation past the next few on its machine, with those of its job that are in the way.
    pub fn overtake(&self, list: &mut List, rng: &mut Rng) -> bool {
        let (from, forwards) = (below(list.entries.len(), rng), rng.random());
        let reassigned = below(4, rng) == 0
            && self.assign(list, from, self.weights.choice(self.shop, list.entries[from].op as usize, rng));
        let Entry { machine, job, .. } = list.entries[from];
        let passed = 1 + (rng.random::<u32>() | 64).trailing_zeros();
        let Some(to) = (0..passed).try_fold(from, |at, _| neighbour(list, at, machine, forwards)) else {
            return reassigned;
        };
        gather(&mut list.entries[from.min(to)..=from.max(to)], job, forwards);
        true
    }

    /// Moves all of a job by about the same distance.
    pub fn shift_job(&self, list: &mut List, rng: &mut Rng) -> bool {
        let (count, job) = (list.entries.len(), below(self.shop.jobs.len(), rng) as u32);
        let distance = 1 + below(count >> below(4, rng), rng);
        let entries = &mut list.entries;
        if rng.random() {
            let mut end = count;
            while let Some(from) = entries[..end].iter().rposition(|entry| entry.job == job) {
                let to = (from + distance).min(end - 1);
                entries[from..=to].rotate_left(1);
                end = to;
            }
        } else {
            let mut begin = 0;
            while let Some(from) =
                entries[begin..].iter().position(|entry| entry.job == job).map(|offset| begin + offset)
            {
                let to = from.saturating_sub(distance).max(begin);
                entries[to..=from].rotate_right(1);
                begin = to + 1;
            }
        }
        true
    }

    /// Lets two jobs of equal length take each other's places and, where they can, machines.
    pub fn swap_jobs(&self, list: &mut List, rng: &mut Rng) -> bool {
        let [a, b] = [(); 2].map(|()| below(self.shop.jobs.len(), rng));
        let (first, second) = (&self.shop.jobs[a], &self.shop.jobs[b]);
        if a == b || first.len() != second.len() {
            return false;
        }
        let (mut i, mut k, with_machines) = (0, 0, below(4, rng) == 0);
        for (op, other) in first.clone().zip(second.clone()) {
            let find = |from: usize, op: usize| {
                from + list.entries[from..].iter().position(|entry| entry.op as usize == op).unwrap_or(0)
            };
            (i, k) = (find(i, op), find(k, other));
            let machines = [list.entries[i].machine, list.entries[k].machine];
            list.entries.swap(i, k);
            for (at, machine) in [i, k].into_iter().zip(machines).filter(|_| with_machines) {
                if let Some(choice) = self.shop.ops[list.entries[at].op as usize]
                    .choices
                    .iter()
                    .position(|choice| choice.machine == machine as usize)
                {
                    self.assign(list, at, choice);
                }
            }
        }
        true
    }

    /// Changes an operation's marks, and says whether it now has any.
    pub fn mark(&self, list: &mut List, rng: &mut Rng) -> bool {
        let mut at = below(list.entries.len(), rng);
        let (machine, mut marks) =
            (list.entries[at].machine, [EARLY, EARLY | REST, REST, LATE][below(4, rng)]);
        if list.entries[at].marks != 0 && rng.random() {
            marks = 0;
        } else if marks == LATE || !self.shop.machines[machine as usize].gains_by_switching() {
            (at, marks) =
                (list.entries.iter().rposition(|entry| entry.machine == machine).unwrap_or(at), LATE);
        }
        set_marks(list, at, marks);
        marks != 0
    }

    fn assign(&self, list: &mut List, at: usize, choice: usize) -> bool {
        let entry = &mut list.entries[at];
        if entry.choice as usize == choice {
            return false;
        }
        let choices = &self.shop.ops[entry.op as usize].choices;
        list.processing += choices[choice].cost - choices[entry.choice as usize].cost;
        (entry.time, entry.machine, entry.choice) =
            (choices[choice].time, choices[choice].machine as u16, choice as u16);
        set_marks(list, at, 0);
        true
    }
}

pub(super) fn set_marks(list: &mut List, at: usize, marks: u8) {
    list.marked = list.marked + usize::from(marks != 0) - usize::from(list.entries[at].marks != 0);
    list.entries[at].marks = marks;
}

/// The next entry on `machine`, in one direction.
fn neighbour(list: &List, at: usize, machine: u16, forwards: bool) -> Option<usize> {
    if forwards {
        list.entries[at + 1..].iter().position(|entry| entry.machine == machine).map(|offset| at + 1 + offset)
    } else {
        list.entries[..at].iter().rposition(|entry| entry.machine == machine)
    }
}

/// The first and the last place that an entry may take without passing its own job.
fn window(shop: &Shop, list: &List, at: usize) -> (usize, usize) {
    let (job, op) = (list.entries[at].job, &shop.ops[list.entries[at].op as usize]);
    let before = if op.first { None } else { list.entries[..at].iter().rposition(|entry| entry.job == job) };
    let after = if op.last { None } else { list.entries[at + 1..].iter().position(|entry| entry.job == job) };
    (before.map_or(0, |before| before + 1), after.map_or(list.entries.len() - 1, |offset| at + offset))
}

/// Moves an entry within its window, and says whether it passed another on its machine.
fn reinsert(shop: &Shop, list: &mut List, from: usize, rng: &mut Rng) -> bool {
    let (low, high) = window(shop, list, from);
    let (to, machine) = (low + below(high - low + 1, rng), list.entries[from].machine);
    let stretch = &mut list.entries[from.min(to)..=from.max(to)];
    if to > from {
        stretch.rotate_left(1)
    } else {
        stretch.rotate_right(1)
    }
    stretch.iter().filter(|entry| entry.machine == machine).count() > 1
}

fn exchange(shop: &Shop, list: &mut List, a: usize, b: usize) -> bool {
    let (early, late) = (a.min(b), a.max(b));
    let allowed = window(shop, list, early).1 >= late && window(shop, list, late).0 <= early;
    if allowed {
        list.entries.swap(a, b);
    }
    allowed
}

/// Moves a job's entries to one end of a stretch, keeping all other order.
fn gather(stretch: &mut [Entry], job: u32, forwards: bool) {
    let (mut begin, mut end) = (0, stretch.len());
    if forwards {
        while let Some(at) = stretch[..end].iter().rposition(|entry| entry.job == job) {
            stretch[at..end].rotate_left(1);
            end -= 1;
        }
    } else {
        while let Some(offset) = stretch[begin..].iter().position(|entry| entry.job == job) {
            stretch[begin..=begin + offset].rotate_right(1);
            begin += 1;
        }
    }
}
