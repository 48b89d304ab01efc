//! The traits that users' programs count on, which a change to a private field could take away.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;

use lp_model::explain::*;
use lp_model::format::*;
use lp_model::generation::{Column, Generated, GenerationError, Offer};
use lp_model::*;

macro_rules! implement {
    ([$($bounds:tt)*]: $($kind:ty),* $(,)?) => {
        const _: () = {
            const fn implements<T: Debug + Send + Sync + 'static + $($bounds)*>() {}
            $(implements::<$kind>();)*
        };
    };
}

implement!([Copy + Eq + Hash]:
    Var, Constraint, Sense, SourceLine, BasisStatus, StopReason, Restriction, Side, Format,
    ModelErrorKind, FileErrorKind, WarningKind,
);
implement!([Copy + Eq + Hash + Default]: Method, Pricing, BasisUpdate, Stabilization);
implement!([Copy + PartialEq]: Bounds, Progress, Round, RuleCandidate, Change);
implement!([Copy + Display]: Rounded<'static, Solution>, Rounded<'static, SolveError>);
implement!([Clone + Default]: Model, Expr, Options, Reader, Offer<String>);
implement!([Clone + Display]:
    Model, Solution, Conflict, Relaxation, Runaway, Sensitivity, Warning, FileWarning,
);
implement!([Clone]:
    Family<String, Var>, Relation, Point, Basis, Blocks, Structure, Statistics, Decomposition,
    BlockUse, Infeasible, Unbounded, Stopped, Column<String>, Generated<String>,
);
implement!([Clone + Error]: ModelError, SolveError, FileError, ExplainError);
implement!([Error]: GenerationError<String>);
