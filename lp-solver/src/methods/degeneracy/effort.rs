//! The pivots and the work of the linear programs that a method solves.

use crate::methods::simplex::{Algorithm, Simplex, Status};
use crate::{Control, Failure};

/// Totals over all the linear programs that a method solved.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SimplexEffort {
    /// The simplex's pivots.
    pub pivots: u64,
    /// Those of them that made no progress.
    pub degenerate_pivots: u64,
    /// The counted work: the simplex's, and the method's own passes over the matrix.
    pub work: u64,
    /// The rows of each reduced or aggregated problem.
    pub reduced_rows: Vec<usize>,
}

impl SimplexEffort {
    /// Solves within `control`'s time, and counts what that takes.
    pub(super) fn solve(
        &mut self,
        simplex: &mut Simplex,
        algorithm: Algorithm,
        control: &Control,
    ) -> Status {
        let before = (simplex.iterations(), simplex.degenerate_iterations(), simplex.work());
        let status = simplex.solve(algorithm, &control.inner());
        self.pivots += simplex.iterations() - before.0;
        self.degenerate_pivots += simplex.degenerate_iterations() - before.1;
        self.work += simplex.work() - before.2;
        status
    }

    /// Counts a pass of the method over this many entries.
    pub(super) fn count_pass(&mut self, entries: usize) {
        /// The counted work of one entry.
        const ENTRY_WORK: u64 = 2;
        self.work += ENTRY_WORK * entries as u64;
    }

    /// The mean of `reduced_rows`, rounded.
    pub fn mean_rows(&self) -> Option<usize> {
        let count = self.reduced_rows.len();
        (self.reduced_rows.iter().sum::<usize>() + count / 2).checked_div(count)
    }
}

pub(super) fn unsolved(what: &str) -> Failure {
    Failure::Numerical(format!("the {what} could not be solved"))
}
