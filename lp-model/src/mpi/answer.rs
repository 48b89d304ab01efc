//! What a rank knows of the answer to a model that is spread over the ranks.

use std::fmt;
use std::time::Duration;

use lp_solver::Outcome;
use lp_solver::cluster::PartRun;
use rustc_hash::FxHashMap;

use crate::model::Lowered;
use crate::number::gap;
use crate::vocabulary::Translate;
use crate::{Constraint, Family, Linear, Point, Solution, SolveError, Statistics, StopReason, Var};

/// One rank's share of a solution, which the ranks have verified together.
///
/// The objective, the bound, and the activities and duals of linking constraints are those of the
/// whole model, and the same on every rank. Reading with a handle of another model panics.
#[derive(Clone)]
pub struct PartSolution {
    /// Its objective and its linking activities are only this part's terms.
    own: Solution,
    objective: f64,
    linking: FxHashMap<Constraint, f64>,
}

impl PartSolution {
    /// The objective of the whole model, every part's constant included.
    pub fn objective(&self) -> f64 {
        self.objective
    }

    /// Whether it is optimal. It is, unless [`Options::gap`](crate::Options::gap) ended the solve.
    pub fn is_optimal(&self) -> bool {
        self.own.is_optimal()
    }

    /// A proven bound on the optimum: the objective itself, if this is optimal.
    pub fn bound(&self) -> f64 {
        if self.is_optimal() { self.objective } else { self.own.bound() }
    }

    /// `|objective - bound| / max(1, |objective|)`.
    pub fn gap(&self) -> f64 {
        gap(self.objective, self.bound())
    }

    /// The value of one of this part's variables or expressions.
    #[track_caller]
    pub fn value(&self, of: impl Linear) -> f64 {
        self.own.value(of)
    }

    /// The values of a family of variables or expressions, under its keys.
    pub fn values<K, T: Linear>(&self, family: &Family<K, T>) -> Family<K, f64> {
        self.own.values(family)
    }

    /// A variable's cost, less the duals times its coefficients.
    #[track_caller]
    pub fn reduced_cost(&self, var: Var) -> f64 {
        self.own.reduced_cost(var)
    }

    /// The left-hand side of a constraint; of a linking one, its sum over the ranks.
    #[track_caller]
    pub fn activity(&self, constraint: Constraint) -> f64 {
        let own = self.own.activity(constraint);
        self.linking.get(&constraint).copied().unwrap_or(own)
    }

    /// The change of the whole objective per unit added to the right-hand side.
    #[track_caller]
    pub fn dual(&self, constraint: Constraint) -> f64 {
        self.own.dual(constraint)
    }

    /// The duals of a family of constraints, under its keys.
    pub fn duals<K>(&self, family: &Family<K, Constraint>) -> Family<K, f64> {
        self.own.duals(family)
    }

    /// The work that it took. The blocks in it are this part's.
    pub fn statistics(&self) -> &Statistics {
        self.own.statistics()
    }
}

impl fmt::Debug for PartSolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PartSolution {{ objective: {}, bound: {}, .. }}", self.objective, self.bound())
    }
}

/// Why there is no [`PartSolution`]. Every rank gets the same variant, with its share of the
/// evidence, which the ranks have verified together.
#[derive(Clone)]
#[non_exhaustive]
pub enum PartError {
    /// No point meets the constraints and bounds of all parts.
    #[non_exhaustive]
    Infeasible {
        /// This part's multipliers in the proof, as in [`Infeasible`](crate::Infeasible::farkas).
        /// A linking constraint has the same on every rank, and counts once.
        farkas: Vec<(Constraint, f64)>,
    },
    /// The objective improves without end.
    #[non_exhaustive]
    Unbounded {
        /// This part's share of a feasible point.
        point: Box<Point>,
        /// This part's steps in an improving direction. The largest on any rank has size one.
        ray: Vec<(Var, f64)>,
    },
    /// A limit or a cancellation ended the solve.
    #[non_exhaustive]
    Stopped {
        /// What stopped it.
        reason: StopReason,
        /// This part's share of the best feasible point, if one was reached.
        best: Option<Box<Point>>,
        /// The whole objective at that point.
        objective: Option<f64>,
        /// A proven bound on the optimum, if one was reached.
        bound: Option<f64>,
    },
    /// The parts or options do not fit, a rank has left, or no answer passed verification.
    Failed(SolveError),
}

impl fmt::Display for PartError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Infeasible { .. } => {
                f.write_str("infeasible: the constraints and bounds of the parts cannot all hold")
            }
            Self::Unbounded { .. } => f.write_str("unbounded: the objective improves without end"),
            Self::Stopped { reason, .. } => write!(f, "stopped: {}", reason.phrase()),
            Self::Failed(error) => fmt::Display::fmt(error, f),
        }
    }
}

// `unwrap` and `fn main() -> Result` show this form.
impl fmt::Debug for PartError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for PartError {}

/// Gives a verified run on `part` its names and its sense.
pub(super) fn conclude(
    part: &Lowered<'_>,
    PartRun { run, totals }: PartRun,
    elapsed: Duration,
) -> Result<PartSolution, PartError> {
    let (sense, statistics) = (part.model.sense(), Statistics::new(part, &run, elapsed));
    let objective = totals.objective.map(|objective| sense.orient(objective) + 0.0);
    let nonzeros = |dense: Vec<f64>| {
        let nonzero = dense.into_iter().enumerate().filter(|(_, item)| *item != 0.0);
        nonzero.map(|(index, item)| (index, item / totals.largest))
    };
    let share = |values| Box::new(Point::new(part, values));
    let (point, bound) = match run.outcome {
        Outcome::Optimal(point) => (point, None),
        Outcome::WithinGap { point, bound } => (point, Some(bound)),
        Outcome::Infeasible { farkas } => {
            let farkas = nonzeros(farkas).map(|(row, y)| (part.constraint(row), y)).collect();
            return Err(PartError::Infeasible { farkas });
        }
        Outcome::Unbounded { values, ray } => {
            let ray = nonzeros(ray).map(|(column, step)| (part.variable(column), step)).collect();
            return Err(PartError::Unbounded { point: share(values), ray });
        }
        Outcome::Stopped { reason, values, bound, .. } => {
            let reason = StopReason::raise(reason);
            let bound = bound.is_finite().then(|| sense.orient(bound));
            return Err(PartError::Stopped { reason, best: values.map(share), objective, bound });
        }
    };
    Ok(PartSolution {
        own: Solution::new(part, point, bound, statistics),
        objective: objective.expect("a verified point has an objective"),
        linking: totals
            .activities
            .iter()
            .map(|&(row, sum)| (part.constraint(row.0), sum))
            .collect(),
    })
}
