//! The words that users and the solver both have. Ours are promised, and the solver's may change.

/// A public enum with a counterpart in the solver. Unlike `From`, this is hidden from users.
pub(crate) trait Translate {
    type Solver;

    fn lower(self) -> Self::Solver;
    fn raise(word: Self::Solver) -> Self;
}

/// Declares enums whose counterparts have the same names and variants.
macro_rules! translated {
    ($($(#[$about:meta])* $name:ident { $($(#[$about_variant:meta])* $variant:ident,)* })*) => {$(
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$about_variant])* $variant,)*
        }

        impl Translate for $name {
            type Solver = lp_solver::$name;

            fn lower(self) -> Self::Solver {
                match self {
                    $(Self::$variant => lp_solver::$name::$variant,)*
                }
            }

            fn raise(word: Self::Solver) -> Self {
                match word {
                    $(lp_solver::$name::$variant => Self::$variant,)*
                }
            }
        }
    )*};
}

translated! {
    /// The algorithm that solves a model.
    #[derive(Default)]
    Method {
        /// Whichever finishes first in a race of those that may suit the model.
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
        /// The Improved Primal Simplex.
        Ips,
        /// Minimum mean cycle cancelling.
        Mmcc,
        /// Dynamic constraint aggregation, for set-partitioning rows.
        Dca,
        /// Vector space decomposition by a rule of your own, which only
        /// [`Model::solve_by_rule`](crate::Model::solve_by_rule) has.
        VectorSpace,
        /// Branch-and-cut, for models with integer variables.
        BranchAndCut,
        /// The primal-dual interior-point method. It ends at a vertex, unless
        /// [`Options::crossover`](crate::Options::crossover) is set to `false`.
        InteriorPoint,
        /// Benders decomposition, for blocks that a first stage of variables ties together.
        Benders,
        /// Branch-and-price, for models whose integer variables are in blocks.
        BranchAndPrice,
    }

    /// How the simplex chooses its pivots.
    #[derive(Default)]
    Pricing {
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
    #[derive(Default)]
    BasisUpdate {
        /// Replace a column of the upper factor, which keeps it sparse.
        #[default]
        ForrestTomlin,
        /// Append the entering column to a file of eta matrices.
        ProductForm,
    }

    /// How column generation damps the swings of its prices.
    #[derive(Default)]
    Stabilization {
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

    /// The place of a variable, or of a constraint's activity, in a basis.
    BasisStatus {
        /// Determined by the others.
        Basic,
        /// Held at its lower bound.
        AtLower,
        /// Held at its upper bound.
        AtUpper,
        /// Without bounds, and held at zero.
        Free,
    }

    /// Why a solve ended early.
    StopReason {
        /// The time limit passed.
        TimeLimit,
        /// The iteration limit was reached.
        IterationLimit,
        /// The solve was cancelled.
        Cancelled,
        /// The node limit of an integer search was reached.
        NodeLimit,
    }
}

impl StopReason {
    /// For a message, after `stopped:`.
    pub(crate) fn phrase(self) -> &'static str {
        match self {
            Self::TimeLimit => "time limit",
            Self::IterationLimit => "iteration limit",
            Self::Cancelled => "cancelled",
            Self::NodeLimit => "node limit",
        }
    }
}
