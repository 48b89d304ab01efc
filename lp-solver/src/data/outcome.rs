//! What a solve returns.

use crate::{Basis, Blocks, Method, Problem, Reason, StopReason};

/// A feasible point with its duals.
///
/// A dual is positive on a row's lower side and negative on its upper; likewise a reduced cost.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Point {
    /// The value of each column.
    pub values: Vec<f64>,
    /// The dual of each row.
    pub duals: Vec<f64>,
    /// The basis, if the point is a vertex and the method knows it.
    pub basis: Option<Basis>,
}

/// How a solve ended, with the evidence.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// The point is optimal, and its duals prove it.
    Optimal(Point),
    /// The point is feasible, and its duals prove a bound within the requested gap.
    WithinGap {
        /// The point.
        point: Point,
        /// The proven lower bound.
        bound: f64,
    },
    /// No point is feasible.
    Infeasible {
        /// A multiplier for each row, signed like a dual, whose sum of rows no point within the
        /// column bounds can meet. All zero if a single row's or column's bounds cross.
        farkas: Vec<f64>,
    },
    /// The objective falls without end.
    Unbounded {
        /// A feasible point.
        values: Vec<f64>,
        /// A direction that stays feasible and lowers the objective.
        ray: Vec<f64>,
    },
    /// A limit ended the solve.
    Stopped {
        /// Which limit.
        reason: StopReason,
        /// The best feasible point, if one was reached.
        values: Option<Vec<f64>>,
        /// Duals that prove the bound, if the method has any.
        duals: Option<Vec<f64>>,
        /// A lower bound, or minus infinity. Certification keeps only what the duals prove.
        bound: f64,
    },
}

impl Outcome {
    /// A stop with no bound.
    pub fn stopped(reason: StopReason, values: Option<Vec<f64>>) -> Self {
        Self::Stopped { reason, values, duals: None, bound: f64::NEG_INFINITY }
    }

    /// The point and the bound of this outcome, for a solve that was stopped before it could go
    /// further.
    pub(crate) fn into_stopped(self, problem: &Problem, reason: StopReason) -> Self {
        let (bound, point) = match self {
            Self::Optimal(point) => (problem.objective(&point.values), point),
            Self::WithinGap { point, bound } => (bound, point),
            Self::Unbounded { values, .. } => return Self::stopped(reason, Some(values)),
            Self::Infeasible { .. } => return Self::stopped(reason, None),
            Self::Stopped { .. } => return self,
        };
        Self::Stopped { reason, values: Some(point.values), duals: Some(point.duals), bound }
    }

    /// The feasible point, if there is one.
    pub fn values(&self) -> Option<&[f64]> {
        match self {
            Self::Optimal(point) | Self::WithinGap { point, .. } => Some(&point.values),
            Self::Unbounded { values, .. } => Some(values),
            Self::Stopped { values, .. } => values.as_deref(),
            Self::Infeasible { .. } => None,
        }
    }

    /// The objective that it says no point is below.
    pub(crate) fn lower_bound(&self, problem: &Problem) -> f64 {
        match self {
            Self::Optimal(point) => problem.objective(&point.values),
            Self::WithinGap { bound, .. } | Self::Stopped { bound, .. } => *bound,
            Self::Infeasible { .. } => f64::INFINITY,
            Self::Unbounded { .. } => f64::NEG_INFINITY,
        }
    }

    /// Every vector of the evidence.
    pub(crate) fn vectors(&mut self) -> Vec<(Axis, &mut Vec<f64>)> {
        match self {
            Self::Optimal(point) | Self::WithinGap { point, .. } => {
                vec![(Axis::Columns, &mut point.values), (Axis::Rows, &mut point.duals)]
            }
            Self::Infeasible { farkas } => vec![(Axis::Rows, farkas)],
            Self::Unbounded { values, ray } => vec![(Axis::Columns, values), (Axis::Columns, ray)],
            Self::Stopped { values, duals, .. } => {
                let values = values.iter_mut().map(|values| (Axis::Columns, values));
                values.chain(duals.iter_mut().map(|duals| (Axis::Rows, duals))).collect()
            }
        }
    }
}

/// What a vector has an element for.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Axis {
    Rows,
    Columns,
}

/// The bounds after one round of column generation.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub struct Round {
    /// The master's value; infinite until it is feasible.
    pub objective: f64,
    /// The best Lagrangian bound so far; minus infinity until there is one.
    pub bound: f64,
}

/// One block's part in the final point.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct BlockUse {
    /// The cost of the block's columns.
    pub cost: f64,
    /// Its nonzero `(row, activity)` in linking rows.
    pub linking: Vec<(usize, f64)>,
}

/// What a decomposition did, in the indices of the problem that it was given.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DecompositionLog {
    /// The partition.
    pub blocks: Blocks,
    /// The bounds after each round.
    pub rounds: Vec<Round>,
    /// Each block's part in the final point; empty if there is no point.
    pub uses: Vec<BlockUse>,
}

/// An outcome, and how it was reached.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    /// How the solve ended.
    pub outcome: Outcome,
    /// The method that did the work: never `Auto` or `Simplex`.
    pub method: Method,
    /// Why that method, and what followed it.
    pub reason: Reason,
    /// Pivots, or rounds for the methods that have them.
    pub iterations: u64,
    /// Those of the iterations that made no progress.
    pub degenerate_iterations: u64,
    /// Present after Dantzig-Wolfe.
    pub decomposition: Option<DecompositionLog>,
    /// The optimum as exact arithmetic found it, if it was asked. Where large terms cancel, the cost
    /// of the rounded point is less accurate.
    pub exact_objective: Option<f64>,
}

impl Run {
    /// A run of `method` with no iterations and no reason yet.
    pub fn new(outcome: Outcome, method: Method) -> Self {
        Self {
            outcome,
            method,
            reason: Reason::default(),
            iterations: 0,
            degenerate_iterations: 0,
            decomposition: None,
            exact_objective: None,
        }
    }
}

/// Why there is no answer that can be trusted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub enum Failure {
    /// The forced method does not apply to the problem.
    #[error("{0}")]
    NotApplicable(String),
    /// Rounding errors defeated the method, or its answer failed verification.
    #[error("numerical trouble: {0}")]
    Numerical(String),
    /// The ranks of an MPI job cannot work together.
    #[error("{0}")]
    Cluster(String),
}
