//! What a conflict is made of, and what a relaxation moves.

use lp_solver::analysis::Member;

use crate::model::Lowered;
use crate::text::Exact;
use crate::{Constraint, Model, SourceLine, Var};

/// One of the two bounds of a variable or a constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Side {
    /// The least value.
    Lower,
    /// The greatest value.
    Upper,
}

/// Something that a feasible point must meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Restriction {
    /// A constraint, with all its sides.
    Constraint(Constraint),
    /// One bound of a variable.
    Bound(Var, Side),
    /// That a variable is whole. A conflict may have one, and a relaxation never moves it.
    Integer(Var),
}

impl Restriction {
    /// `None` for a row or a bound that defines a convex piece.
    pub(super) fn new(lowered: &Lowered<'_>, member: Member) -> Option<Self> {
        Some(match member {
            Member::Row(row) if lowered.is_helper_row(row) => return None,
            Member::Lower(at) | Member::Upper(at) if lowered.is_helper_column(at) => return None,
            Member::Row(row) => Self::Constraint(lowered.constraint(row)),
            Member::Lower(column) => Self::Bound(lowered.variable(column), Side::Lower),
            Member::Upper(column) => Self::Bound(lowered.variable(column), Side::Upper),
        })
    }

    /// `wood: 4 tables + chairs <= 100`, or `chairs >= 0`.
    pub(super) fn algebra(self, model: &Model) -> String {
        match self {
            Self::Constraint(constraint) => model.algebra(constraint),
            Self::Bound(var, side) => {
                let bounds = model.bounds(var);
                let bound = if side == Side::Lower { bounds.lower } else { bounds.upper };
                format!("{} {} {}", model.name_of(var), side.relation(), Exact(bound))
            }
            Self::Integer(var) => format!("{} is whole", model.name_of(var)),
        }
    }

    /// For a message: `` `wood` ``, or ``the lower bound of `chairs` ``.
    pub(super) fn phrase(self, model: &Model) -> String {
        match self {
            Self::Constraint(constraint) => format!("`{}`", model.name_of(constraint)),
            Self::Bound(var, side) => {
                format!("the {} bound of `{}`", side.word(), model.name_of(var))
            }
            Self::Integer(var) => format!("the integrality of `{}`", model.name_of(var)),
        }
    }

    pub(super) fn source_line(self, model: &Model) -> Option<SourceLine> {
        match self {
            Self::Constraint(constraint) => model.source_line(constraint),
            Self::Bound(var, _) | Self::Integer(var) => model.source_line(var),
        }
    }
}

impl Side {
    pub(super) fn word(self) -> &'static str {
        if self == Self::Lower { "lower" } else { "upper" }
    }

    fn relation(self) -> &'static str {
        if self == Self::Lower { ">=" } else { "<=" }
    }
}
