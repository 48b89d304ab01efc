//! The restrictions that cannot all hold.

use std::fmt;

use lp_solver::Control;
use lp_solver::analysis::{self, IntegerMember, Member, NotMinimal};
use web_time::Instant;

use super::listing;
use super::pieces::without_helpers;
use super::{ExplainError, Restriction, Side};
use crate::text::counted;
use crate::vocabulary::Translate;
use crate::{Constraint, Infeasible, Model, Options, StopReason, Var};

/// Constraints, bounds and integer variables that are proven not to hold together, whatever the rest of the model.
///
/// If it [is minimal](Self::is_minimal), the others can hold once any one of them is dropped. A
/// model may have several conflicts, so fixing this one may uncover the next.
#[derive(Clone, Debug)]
pub struct Conflict {
    model: Model,
    members: Vec<Restriction>,
    doubt: Option<NotMinimal>,
}

impl Infeasible {
    /// Narrows the proof down to an irreducible conflict.
    ///
    /// ```
    /// # use lp_model::{Model, SolveError, explain::Side};
    /// let mut model = Model::new();
    /// let (x, y) = (model.add_variable("x", 0..=1)?, model.add_variable("y", 0..=9)?);
    /// model.add_constraint("total", (x + y).at_most(8))?;
    /// let need = model.add_constraint("need", x.at_least(2))?;
    /// let Err(SolveError::Infeasible(proof)) = model.solve() else { panic!("x cannot reach 2") };
    /// let conflict = proof.conflict()?;
    /// assert!(conflict.is_minimal());
    /// assert!(conflict.constraints().eq([need]) && conflict.bounds().eq([(x, Side::Upper)]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn conflict(&self) -> Result<Conflict, ExplainError> {
        self.conflict_with(&Options::default())
    }

    /// Like [`conflict`](Self::conflict), on the threads of `options`, and under their time limit and
    /// cancel flag. If either ends the search, the result is still a conflict, but not proven minimal.
    pub fn conflict_with(&self, options: &Options) -> Result<Conflict, ExplainError> {
        let control = options.control(self.model().sense(), Instant::now());
        if self.rests_on_integers() {
            return Ok(Conflict::with_integers(self.model(), &control));
        }
        let lowered = self.model().lower();
        let farkas = self.lower(&lowered);
        let found =
            analysis::conflict(&lowered.problem, &farkas, &control).map_err(ExplainError::of)?;
        let found = without_helpers(&lowered, found, &control);
        let members = found.members.iter().filter_map(|&it| Restriction::new(&lowered, it));
        let members = members.collect();
        Ok(Conflict { model: self.model().clone(), members, doubt: found.doubt })
    }
}

impl Conflict {
    /// For a model whose relaxation is feasible.
    fn with_integers(model: &Model, control: &Control) -> Self {
        let lowered = model.lower();
        let (problem, integer) = (&*lowered.problem, lowered.integer_columns());
        let restriction = |member| match member {
            IntegerMember::Linear(member) => Restriction::new(&lowered, member),
            IntegerMember::Whole(column) => Some(Restriction::Integer(lowered.variable(column))),
        };
        let whole = (0..integer.len()).filter(|&column| integer[column]).map(IntegerMember::Whole);
        let all = Member::all(problem).map(IntegerMember::Linear).chain(whole);
        let candidates: Vec<_> = all.filter(|&member| restriction(member).is_some()).collect();
        let (members, doubt) = analysis::integer_conflict(problem, &integer, &candidates, control);
        let members = members.into_iter().filter_map(restriction).collect();
        Self { model: model.clone(), members, doubt }
    }

    /// The model as it was solved.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The constraints, then the bounds, then the integer variables, each in declaration order.
    pub fn members(&self) -> &[Restriction] {
        &self.members
    }

    /// The members that are constraints.
    pub fn constraints(&self) -> impl Iterator<Item = Constraint> + '_ {
        self.members.iter().filter_map(|member| match *member {
            Restriction::Constraint(constraint) => Some(constraint),
            _ => None,
        })
    }

    /// The members that are bounds of variables.
    pub fn bounds(&self) -> impl Iterator<Item = (Var, Side)> + '_ {
        self.members.iter().filter_map(|member| match *member {
            Restriction::Bound(var, side) => Some((var, side)),
            _ => None,
        })
    }

    /// The variables whose being whole is a member. There are none if the relaxation is infeasible.
    pub fn integers(&self) -> impl Iterator<Item = Var> + '_ {
        self.members.iter().filter_map(|member| match *member {
            Restriction::Integer(var) => Some(var),
            _ => None,
        })
    }

    /// Whether every member is proven to be needed. If not, the search was
    /// [stopped](Self::stop_reason), or the need for some member could not be decided.
    pub fn is_minimal(&self) -> bool {
        self.doubt.is_none()
    }

    /// What ended the search early, if anything did.
    pub fn stop_reason(&self) -> Option<StopReason> {
        match self.doubt {
            Some(NotMinimal::Stopped(reason)) => Some(StopReason::raise(reason)),
            _ => None,
        }
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts = [
            (self.constraints().count(), "constraint"),
            (self.bounds().count(), "bound"),
            (self.integers().count(), "integer variable"),
        ];
        let counts = counts.iter().filter(|count| count.0 > 0).map(|&(n, noun)| counted(n, noun));
        write!(f, "conflict: {} cannot hold", counts.collect::<Vec<_>>().join(" and "))?;
        if self.members.len() > 1 {
            f.write_str(" together")?;
        }
        listing::write(f, &self.members, |member| {
            (member.algebra(&self.model), member.source_line(&self.model))
        })?;
        match self.doubt {
            None if self.members.len() == 1 => Ok(()),
            None => f.write_str("\nwithout any one of them, the others can"),
            Some(NotMinimal::Stopped(reason)) => {
                let why = StopReason::raise(reason).phrase();
                write!(f, "\nnot proven minimal: the search was stopped ({why})")
            }
            Some(NotMinimal::Undecided) => {
                f.write_str("\nnot proven minimal: a search without one of them did not end")
            }
            Some(NotMinimal::Rounding) => {
                f.write_str("\nnot proven minimal: rounding errors hide whether each is needed")
            }
        }
    }
}
