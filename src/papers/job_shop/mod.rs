//! Rakovitis and others: two MILP models, evolved rules and a hybrid for the flexible job shop.

mod comparisons;
mod exhibits;
mod experiment;
mod own_tables;

use super::printed::Publication;
use super::{Effort, Reproduction};
use crate::Result;

pub(super) fn recompute(paper: &Publication, effort: Effort, out: &mut Reproduction) -> Result<()> {
    own_tables::check(paper, out)?;
    let trials = experiment::run(effort, out)?;
    comparisons::judge(paper, &trials, out)?;
    own_tables::list_untestable(paper, out)?;
    exhibits::add(paper, &trials, out)
}
