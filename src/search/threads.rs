//! The two ways in which a method uses its threads.

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::Clock;
use crate::{Error, Result};

impl Clock {
    /// For many small tasks: a pool of the budget's threads.
    pub fn thread_pool(&self) -> Result<ThreadPool> {
        ThreadPoolBuilder::new().num_threads(self.budget.threads).build().map_err(Error::internal)
    }
}

/// For tasks that end on the clock, and so must all run at once. The results keep the tasks' order.
pub(crate) fn side_by_side<T: Send, R: Send>(
    tasks: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> Result<Vec<R>> {
    let work = &work;
    let results: Vec<_> = std::thread::scope(|scope| {
        let threads: Vec<_> = tasks.into_iter().map(|task| scope.spawn(move || work(task))).collect();
        threads.into_iter().map(|thread| thread.join()).collect()
    });
    results.into_iter().map(|result| result.map_err(|_| Error::internal("a search thread failed"))).collect()
}
