//! Solving the linear program of a round: by the simplex, or by a solver of the caller's.

use super::layout::Layout;
use crate::methods::generation::pool::Pool;
use crate::methods::generation::pricing_interface::{Column, Prices};
use crate::methods::simplex::{Algorithm, NewColumn, Simplex, Status};
use crate::numerics::tolerance::{DUAL, PRIMAL};
use crate::{Basis, Control, Failure, Problem, RowIndex, Settings, StopReason};

/// The master's primal and dual tolerance. A weight multiplies a whole block's solution, so it
/// needs more digits than the variables that it stands for.
pub(super) const MASTER_TOLERANCE: f64 = 1e-9;

/// A warm master that takes more pivots than this for each variable is stalled by rounding errors.
const PIVOTS_PER_VARIABLE: u64 = 10;

/// How often in a round the pool is searched for columns that improve the master.
const POOL_SEARCHES: usize = 2;

/// The counted work of passing over one entry of the pool.
const PRICING_WORK: u64 = 2;

/// A solver for restricted masters, in place of the simplex.
pub trait MasterSolver: Send {
    /// Solves one round's linear program.
    fn solve(&mut self, lp: MasterLp<'_>, control: &Control) -> Result<MasterSolution, Failure>;
}

/// The linear program of one round.
pub struct MasterLp<'a> {
    /// The master's rows, then convexity rows. Columns in groups are written as differences.
    pub problem: &'a Problem,
    /// The statuses that the last round left.
    pub basis: &'a Basis,
    /// The master's rows and own columns, as they were stated.
    pub master: &'a Problem,
    /// The columns of the pool, as they were offered.
    pub generated: Vec<&'a Column>,
}

/// The answer to a [`MasterLp`], in the rows and columns of its `problem`.
pub struct MasterSolution {
    /// How the solve ended. The vectors are read only after `Optimal` and `Unbounded`.
    pub status: Status,
    /// The value of each column.
    pub values: Vec<f64>,
    /// The dual of each row, after `Optimal`.
    pub duals: Vec<f64>,
    /// The step of each column, after `Unbounded`.
    pub ray: Vec<f64>,
    /// The statuses, of which any number may be basic.
    pub basis: Basis,
    /// False if the solver found the columns that had entered no better than the last ones.
    pub pivoted: bool,
    /// The counted work.
    pub work: u64,
}

/// Solves `problem`, and adds to it and to `layout` columns of the pool that improve its optimum.
pub(super) fn by_simplex(
    problem: &Problem,
    basis: &Basis,
    layout: &mut Layout<'_>,
    pool: &mut Pool,
    settings: &Settings,
    control: &Control,
) -> MasterSolution {
    let mut simplex = Simplex::new(problem, settings);
    simplex.set_tolerances(MASTER_TOLERANCE, MASTER_TOLERANCE);
    simplex.set_basis(basis);
    let (mut status, mut work) = (resolve(&mut simplex, control), 0);
    for _ in 0..POOL_SEARCHES {
        if status != Status::Optimal {
            break;
        }
        work += PRICING_WORK * pool.nonzeros() as u64;
        let duals = &layout.master_duals(&simplex.duals());
        let entering = pool.admit(Prices { duals, cost_weight: layout.cost_weight });
        if entering.is_empty() {
            break;
        }
        simplex.add_columns(entering.into_iter().map(|index| {
            let (cost, upper, entries) = layout.add_generated(pool, index);
            let entries = entries.into_iter().map(|(row, entry)| (RowIndex(row), entry));
            NewColumn { cost, lower: 0.0, upper, entries }
        }));
        status = resolve(&mut simplex, control);
    }
    MasterSolution {
        status,
        values: simplex.values(),
        duals: simplex.duals(),
        ray: if status == Status::Unbounded { simplex.ray().to_vec() } else { Vec::new() },
        basis: simplex.basis(),
        pivoted: simplex.iterations() > 0,
        work: work + simplex.work(),
    }
}

/// Solves from the present basis, to tight tolerances. If rounding errors prevent that, starts
/// afresh with the usual ones.
fn resolve(simplex: &mut Simplex, control: &Control) -> Status {
    let most_pivots = PIVOTS_PER_VARIABLE * (simplex.rows() + simplex.columns()) as u64;
    let limited = Control { iteration_limit: Some(most_pivots), ..control.clone() };
    match simplex.solve(Algorithm::Primal, &limited) {
        Status::Failed | Status::Infeasible | Status::Stopped(StopReason::IterationLimit) => {
            simplex.set_tolerances(PRIMAL, DUAL);
            simplex.set_basis(&Basis::default());
            simplex.solve(Algorithm::Dual, control)
        }
        status => status,
    }
}
