//! Making a loop, cold or from the pool and basis of another.

use super::{Generation, Purpose, Request};
use crate::methods::generation::artificials::Artificials;
use crate::methods::generation::bounds::Bounds;
use crate::methods::generation::pool::{Pool, Standing};
use crate::methods::generation::pricing_interface::{Fault, Master};
use crate::methods::generation::restricted::{MasterSolver, RestrictedMaster};
use crate::methods::generation::smoothing::Smoothing;
use crate::methods::generation::stabilized::StabilizedMaster;
use crate::methods::generation::stall::IdleRounds;
use crate::methods::generation::warm_start::WarmStart;
use crate::methods::generation::{column, lagrangian};
use crate::{Basis, Settings, Stabilization};

impl Generation {
    /// Prepares to minimise over the master's own columns and all that a pricer can generate. Reads
    /// the gap, the stabilisation and the simplex's options from `settings`.
    pub fn new(master: Master<'_>, settings: &Settings) -> Self {
        let guess = master.guess.map(<[f64]>::to_vec);
        let mut duals = guess.clone().unwrap_or_else(|| vec![0.0; master.problem.rows()]);
        lagrangian::clamp_signs(master.problem, &mut duals);
        let stabilization = settings.stabilization;
        let smooths = matches!(stabilization, Stabilization::Auto | Stabilization::Smoothing);
        Self {
            master: StabilizedMaster {
                restricted: RestrictedMaster::new(master.problem, settings),
                pool: Pool::new(master.groups),
                artificials: Artificials::default(),
                stabilization,
            },
            smoothing: smooths.then(Smoothing::new),
            bounds: Bounds::new(duals.clone(), settings.gap),
            idle: IdleRounds::default(),
            request: Some(Request {
                duals,
                cost_weight: 1.0,
                purpose: Purpose::FirstColumns { guess },
            }),
            last: None,
            pricing_work: 0,
        }
    }

    /// Like [`new`](Self::new), with the columns, basis and duals of `start`. The master must have
    /// the groups and the rows of the loop that `start` came from, [added ones](Self::master)
    /// included. Its bounds and costs may differ.
    pub fn resume(
        master: Master<'_>,
        start: WarmStart,
        settings: &Settings,
    ) -> Result<Self, Fault> {
        let WarmStart { columns, basis, mut duals } = start;
        let rows = master.problem.rows();
        columns.iter().try_for_each(|it| column::check(&it.column, rows, master.groups))?;
        duals.resize(rows, 0.0);
        let mut resumed = Self::new(Master { guess: Some(&duals), ..master }, settings);
        resumed.master.pool.fill(columns);
        resumed.master.restricted.basis = basis;
        Ok(resumed)
    }

    /// The present pool and basis, with the prices of the best bound.
    pub fn warm_start(&self) -> WarmStart {
        WarmStart {
            columns: self.master.pool.columns.clone(),
            basis: self.master.restricted.basis.clone(),
            duals: self.bounds.centre.clone(),
        }
    }

    /// The same with the columns by their ids, to make a start for a master with other rows.
    pub(crate) fn standings(&self) -> (impl Iterator<Item = (u64, Standing)>, Basis, Vec<f64>) {
        let columns = self.master.pool.columns.iter().map(|it| (it.column.id, it.standing()));
        (columns, self.master.restricted.basis.clone(), self.bounds.centre.clone())
    }

    /// Has `solver` solve the restricted masters, in place of the simplex.
    pub fn solve_masters_with(&mut self, solver: Box<dyn MasterSolver>) {
        self.master.restricted.solver = Some(solver);
    }

    /// The master, with the rows that the pricer has added.
    pub fn master(&self) -> Master<'_> {
        Master { groups: self.master.pool.groups, ..Master::new(&self.master.restricted.problem) }
    }

    /// Before the first round: adds the own columns, constant and groups of a master with the same
    /// rows.
    #[cfg(feature = "mpi")]
    pub(crate) fn append(&mut self, other: &crate::Problem, groups: usize) {
        let problem = &mut self.master.restricted.problem;
        problem.offset += other.offset;
        for (column, &cost) in other.cost.iter().enumerate() {
            let (lower, upper) = (other.column_lower[column], other.column_upper[column]);
            problem.add_column(cost, lower, upper, other.matrix.entries(column));
        }
        self.master.pool.groups += groups;
    }
}
