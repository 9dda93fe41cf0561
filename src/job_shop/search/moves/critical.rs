//! Critical paths: the chain of operations, each waiting for the one before, that makes a job late or
//! the plan long. Only a change to that chain can make the job end sooner.

use super::Mover;

impl Mover<'_, '_> {
    /// Any operation on the critical path to a late job or, if none is late, to the end of the plan.
    pub(super) fn critical_op(&mut self) -> u32 {
        let last = self.late_op().unwrap_or_else(|| self.last_op());
        let length = self.path_to(last).count();
        let step = self.below(length);
        self.path_to(last).nth(step).unwrap_or(last)
    }

    /// The last operation of a job that misses its due date or its deadline.
    fn late_op(&mut self) -> Option<u32> {
        let jobs = self.shop.jobs.len();
        let first = self.below(jobs);
        let schedule = &*self.schedule;
        let last_op = |job: usize| self.shop.jobs[job].end as u32 - 1;
        let is_late = |&job: &usize| schedule.node(last_op(job)).end > schedule.rules.latest_free_end(job);
        (first..jobs).chain(0..first).find(is_late).map(last_op)
    }

    fn last_op(&self) -> u32 {
        let schedule = &*self.schedule;
        let machines = 0..self.shop.machines.len() as u32;
        let lasts = machines.map(|machine| schedule.node(schedule.ring(machine)).before);
        let by_end = |&a: &u32, &b: &u32| schedule.node(a).end.total_cmp(&schedule.node(b).end);
        lasts.filter(|&op| schedule.is_op(op)).max_by(by_end).unwrap_or(0)
    }

    /// From the last operation back to the first.
    fn path_to(&self, last: u32) -> impl Iterator<Item = u32> + '_ {
        std::iter::successors(Some(last), |&op| {
            let before = self.schedule.node(op).before;
            if self.schedule.is_op(before) && self.right_after(before, op) >= self.schedule.ready(op) {
                return Some(before);
            }
            (!self.shop.ops[op as usize].first).then(|| op - 1)
        })
    }
}
