//! The choices that steer a solve.

use crate::{Basis, Blocks, Control};

/// The algorithm that solves a model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Method {
    /// Whichever finishes first in a race of those that may suit the problem.
    #[default]
    Auto,
    /// The primal or the dual simplex, whichever suits the model.
    Simplex,
    /// The primal simplex.
    Primal,
    /// The dual simplex.
    Dual,
    /// Dantzig-Wolfe decomposition.
    DantzigWolfe,
    /// Benders decomposition.
    Benders,
    /// The Improved Primal Simplex.
    Ips,
    /// Minimum mean cycle cancelling.
    Mmcc,
    /// Dynamic constraint aggregation, for set-partitioning rows.
    Dca,
    /// Vector space decomposition by a rule of your own, which only `solve_by_rule` has.
    VectorSpace,
    /// Branch-and-cut, for problems with integer columns.
    BranchAndCut,
    /// The primal-dual interior-point method.
    InteriorPoint,
    /// Branch-and-price, for problems whose integer columns are in blocks.
    BranchAndPrice,
}

/// How the simplex chooses its pivots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Pricing {
    /// Whichever suits the model and the method.
    #[default]
    Auto,
    /// The largest violation.
    Dantzig,
    /// The largest violation in a window that moves on.
    Partial,
    /// The violation with the lowest index.
    Bland,
    /// The largest violation relative to an estimate of the edge's length.
    Devex,
    /// The largest violation relative to the edge's length.
    SteepestEdge,
    /// Devex, with a preference for pivots that are not degenerate.
    PositiveEdge,
}

/// How the factors of the basis follow a pivot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum BasisUpdate {
    /// Replace a column of the upper factor, which keeps it sparse.
    #[default]
    ForrestTomlin,
    /// Append the entering column to a file of eta matrices.
    ProductForm,
}

/// How column generation damps the swings of its prices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub enum Stabilization {
    /// Whichever measures best.
    #[default]
    Auto,
    /// The master's duals are used as they are.
    Off,
    /// Prices lie between the master's duals and the best so far, with a self-adjusting weight.
    Smoothing,
    /// Duals pay a penalty for leaving a box around the best prices so far (du Merle).
    Box,
}

/// The options of a solve.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    /// The algorithm.
    pub method: Method,
    /// The simplex's pivot rule.
    pub pricing: Pricing,
    /// The simplex's basis update.
    pub update: BasisUpdate,
    /// The damping of prices in column generation.
    pub stabilization: Stabilization,
    /// Whether to reduce the problem first.
    pub presolve: bool,
    /// Whether to scale rows and columns.
    pub scaling: bool,
    /// The most threads to use; `None` for one per core.
    pub threads: Option<usize>,
    /// A method with a bound may stop once `objective - bound <= gap * max(1, |objective|)`.
    pub gap: f64,
    /// Whether to return the canonical one of the optimal answers.
    pub canonical: bool,
    /// Whether an optimum must be a vertex with its basis, whatever the method.
    pub crossover: bool,
    /// Whether the interior-point method, if it is asked for, may end without its crossover.
    pub skips_crossover: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            pricing: Pricing::Auto,
            update: BasisUpdate::ForrestTomlin,
            stabilization: Stabilization::Auto,
            presolve: true,
            scaling: true,
            threads: None,
            gap: 0.0,
            canonical: false,
            crossover: false,
            skips_crossover: false,
        }
    }
}

/// What the caller knows about a problem beyond its numbers.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hints<'a> {
    /// A basis to start from.
    pub basis: Option<&'a Basis>,
    /// The blocks, as the user stated them.
    pub blocks: Option<&'a Blocks>,
    /// Runs of rows that were declared together, each a candidate for the linking rows.
    pub row_families: &'a [std::ops::Range<usize>],
    /// Whether each column is in the first stage, as the user stated it.
    pub first_stage: Option<&'a [bool]>,
    /// Runs of columns that were declared together, each a candidate for the linking columns.
    pub column_families: &'a [std::ops::Range<usize>],
}

impl Settings {
    /// These, with the limit on threads of `control` if they have none.
    pub(crate) fn under(&self, control: &Control) -> Self {
        Self { threads: self.threads.or(control.threads), ..self.clone() }
    }

    /// For an LP inside a search, whose nodes already take all threads.
    pub(crate) fn of_inner_lp() -> Self {
        Self { method: Method::Simplex, threads: Some(1), ..Self::default() }
    }
}
