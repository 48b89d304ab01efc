//! The problem that the tree gets: presolved, without its independent parts, and with less symmetry.

use super::Knowledge;
use super::parts::Parts;
use crate::integer::goal::Goal;
use crate::integer::mip::Mip;
use crate::integer::monitor::Monitor;
use crate::integer::presolve::{Infeasible, Postsolve, has_no_whole_solution, presolve};
use crate::integer::symmetry;

/// The work that probing may spend in vain: a fixed part, and one for each entry of the matrix.
const PROBING_WORK: u64 = 5_000_000;
const PROBING_WORK_PER_ENTRY: u64 = 500;

pub(super) struct Reduced {
    pub mip: Mip,
    pub postsolves: Vec<Postsolve>,
    pub parts: Parts,
    /// Whether symmetry is still to be looked for.
    seeks_symmetry: bool,
}

impl Reduced {
    pub fn new(mip: Mip, goal: &Goal) -> Self {
        Self { parts: Parts::new(goal), seeks_symmetry: goal.is_main, ..Self::whole(mip) }
    }

    /// For a search that is only presolved.
    pub fn whole(mip: Mip) -> Self {
        Self { mip, postsolves: Vec::new(), parts: Parts::none(), seeks_symmetry: false }
    }

    /// Reduces the problem if the `goal` allows, and takes the `knowledge` along.
    pub fn prepare(
        &mut self,
        knowledge: &mut Knowledge,
        goal: &Goal,
        monitor: &mut Monitor,
    ) -> Result<(), Infeasible> {
        if self.mip.problem.has_crossed_bounds() {
            return Err(Infeasible);
        }
        if goal.presolves {
            self.presolve(knowledge, goal, monitor)?;
            if self.parts.fix(&mut self.mip, &mut knowledge.witness, monitor)? {
                self.presolve(knowledge, goal, monitor)?;
            }
            if std::mem::take(&mut self.seeks_symmetry)
                && symmetry::add_rows(&mut self.mip, knowledge.witness.as_mut(), monitor)
            {
                self.presolve(knowledge, goal, monitor)?;
            }
        }
        if has_no_whole_solution(&self.mip) { Err(Infeasible) } else { Ok(()) }
    }

    fn presolve(
        &mut self,
        knowledge: &mut Knowledge,
        goal: &Goal,
        monitor: &mut Monitor,
    ) -> Result<(), Infeasible> {
        let entries = self.mip.problem.matrix.nonzeros() as u64;
        let work = PROBING_WORK + PROBING_WORK_PER_ENTRY * entries;
        // Each presolve leaves less for the next to find.
        let work = work / if goal.nesting > 0 { 10 } else { 1 + 2 * self.postsolves.len() as u64 };
        let reduced = presolve(&self.mip, knowledge.witness.take(), work, monitor)?;
        reduced.witness.iter().for_each(|witness| witness.check_problem(&reduced.mip));
        (self.mip, knowledge.witness) = (reduced.mip, reduced.witness);
        let postsolve = reduced.postsolve;
        knowledge.cuts.rows = postsolve.reduce(&knowledge.cuts.rows, &self.mip.problem);
        knowledge.pseudocosts = knowledge.pseudocosts.take().map(|it| it.reduced(&postsolve));
        self.postsolves.push(postsolve);
        Ok(())
    }
}
