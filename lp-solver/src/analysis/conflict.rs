//! An irreducible conflict: members that cannot all hold, though any fewer of them can.
//!
//! A Farkas proof is a linear dependency among the members with a nonzero multiplier. They are irreducible
//! exactly if it is the only one (Gleeson and Ryan): any fewer are then independent, and can all
//! be held at their bounds at once. Nonbasic members are independent, so a proof that uses a
//! single basic member, as the dual simplex's does, settles every member whose multiplier is
//! clearly not zero. Each other member is dropped in turn: a verified point shows that it is
//! needed, and a verified proof gives a smaller conflict.

use rustc_hash::FxHashSet;

use super::subsystem::{NOISE_SHARE, Subsystem};
use super::{Member, TIGHT_TOLERANCE, Unfinished};
use crate::certify::verify;
use crate::methods::simplex::{Algorithm, Simplex, Status};
use crate::numerics::sort::Sort;
use crate::{
    BasisStatus, ColumnIndex, Control, Hints, Method, Outcome, Problem, RowIndex, Settings,
    StopReason,
};

/// A multiplier of this share of the largest is far above the error of a verified proof.
const CLEAR_SHARE: f64 = 1e-5;

/// A conflict with a member of a smaller share than this is worth a search for another.
const WELL_CONDITIONED_SHARE: f64 = 1e-8;

/// Members that are proven to conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// The rows in order, then the bounds by column.
    pub members: Vec<Member>,
    /// Why some member may be needless; `None` if each is proven to be needed.
    pub doubt: Option<NotMinimal>,
}

/// Why a conflict is not proven minimal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NotMinimal {
    /// A limit ended the search.
    Stopped(StopReason),
    /// Some member's part is lost in rounding, or without it no evidence passed verification.
    Rounding,
    /// Without some member, an integer search found neither a point nor a proof.
    Undecided,
}

/// Narrows the proof `farkas` down to an irreducible conflict, as far as `control` allows.
pub fn conflict(
    problem: &Problem,
    farkas: &[f64],
    control: &Control,
) -> Result<Conflict, Unfinished> {
    if let Some(members) = crossed_bounds(problem) {
        return Ok(Conflict { members, doubt: None });
    }
    let control = control.inner();
    let mut best = Found::starting_from(problem, farkas, &control)
        .ok_or_else(|| Unfinished::numerical("the proof of infeasibility does not close"))?;
    // Another proof often leads to a conflict that is smaller and better conditioned.
    for method in [Method::Primal, Method::Dual] {
        if best.least_share() >= WELL_CONDITIONED_SHARE || control.stop_reason(0).is_some() {
            break;
        }
        let settings = Settings { method, presolve: false, ..Settings::default() };
        let run = crate::solve(problem, &settings, Hints::default(), &control);
        if let Ok(Outcome::Infeasible { farkas }) = run.map(|run| run.outcome)
            && let Some(other) = Found::starting_from(problem, &farkas, &control)
            && other.least_share() > best.least_share()
        {
            best = other;
        }
    }
    // Without a member of so small a share the others hold only at a point too large for its check to count.
    let doubt = best.doubt.or((best.least_share() < NOISE_SHARE).then_some(NotMinimal::Rounding));
    let members = best.part.members().map(|member| best.part.in_whole(member)).collect();
    Ok(Conflict { members, doubt })
}

/// Where the search from one proof ended.
struct Found {
    part: Subsystem,
    doubt: Option<NotMinimal>,
}

impl Found {
    fn starting_from(problem: &Problem, farkas: &[f64], control: &Control) -> Option<Self> {
        let part = Subsystem::proven_by(problem, farkas)?;
        let mut search = Search { part, needed: FxHashSet::default(), control: control.clone() };
        let doubt = search.run().err();
        Some(Self { part: search.part, doubt })
    }

    /// The least share of any member in the proof, or zero if the search left a doubt.
    fn least_share(&self) -> f64 {
        let shares = self.part.shares().map(|(_, share)| share);
        if self.doubt.is_some() { 0.0 } else { shares.fold(1.0, f64::min) }
    }
}

fn crossed_bounds(problem: &Problem) -> Option<Vec<Member>> {
    let crossed = |lower: &[f64], upper: &[f64]| lower.iter().zip(upper).position(|(l, u)| l > u);
    let row = crossed(&problem.row_lower, &problem.row_upper).map(|row| vec![Member::Row(row)]);
    row.or_else(|| {
        let column = crossed(&problem.column_lower, &problem.column_upper)?;
        Some(vec![Member::Lower(column), Member::Upper(column)])
    })
}

struct Search {
    part: Subsystem,
    /// Members, in the whole problem's indices, without which `part` is feasible. That stays true
    /// as it narrows.
    needed: FxHashSet<Member>,
    control: Control,
}

/// What the other members do without one.
enum Trial {
    Feasible,
    Infeasible(Box<Subsystem>),
    Unknown,
}

impl Search {
    fn run(&mut self) -> Result<(), NotMinimal> {
        loop {
            self.settle_by_independence()?;
            match self.drop_one()? {
                Some(smaller) => self.part = smaller,
                None => return Ok(()),
            }
        }
    }

    /// Narrows to the dual simplex's own proof, and marks the members that its basis settles.
    fn settle_by_independence(&mut self) -> Result<(), NotMinimal> {
        let mut simplex = new_simplex(&self.part.problem);
        if self.solve(&mut simplex)? != Status::Infeasible {
            return Ok(());
        }
        let Some(circuit) = self.part.narrowed(&self.part.problem, simplex.farkas()) else {
            return Ok(());
        };
        let is_basic = |member: &Member| match *member {
            Member::Row(row) => simplex.status(RowIndex(row)) == BasisStatus::Basic,
            Member::Lower(column) | Member::Upper(column) => {
                simplex.status(ColumnIndex(column)) == BasisStatus::Basic
            }
        };
        let basic: FxHashSet<Member> =
            self.part.members().filter(is_basic).map(|it| self.part.in_whole(it)).collect();
        if circuit.members().filter(|&it| basic.contains(&circuit.in_whole(it))).count() == 1 {
            let clear = circuit.shares().filter(|&(_, share)| share >= CLEAR_SHARE);
            self.needed.extend(clear.map(|(member, _)| circuit.in_whole(member)));
        }
        self.part = circuit;
        Ok(())
    }

    /// Tries the open members, smallest share first, until the rest conflict without one of them.
    fn drop_one(&mut self) -> Result<Option<Subsystem>, NotMinimal> {
        let is_open = |&(member, _): &_| !self.needed.contains(&self.part.in_whole(member));
        let mut open: Vec<(Member, f64)> = self.part.shares().filter(is_open).collect();
        if open.is_empty() {
            return Ok(None);
        }
        open.sort_rising(|it| it.1);
        let mut trial = self.part.problem.clone();
        let mut simplex = new_simplex(&trial);
        let mut all_needed = true;
        for (member, _) in open {
            let bounds = replace_bounds(&mut trial, &mut simplex, member, FREE);
            match self.judge(&trial, &mut simplex)? {
                Trial::Feasible => drop(self.needed.insert(self.part.in_whole(member))),
                Trial::Infeasible(smaller) => return Ok(Some(*smaller)),
                Trial::Unknown => all_needed = false,
            }
            replace_bounds(&mut trial, &mut simplex, member, bounds);
        }
        if all_needed { Ok(None) } else { Err(NotMinimal::Rounding) }
    }

    /// Asks the warm `simplex`, and if its evidence fails, the whole pipeline from cold.
    fn judge(&self, trial: &Problem, simplex: &mut Simplex) -> Result<Trial, NotMinimal> {
        let warm = match self.solve(simplex)? {
            Status::Optimal if verify::feasible(trial, &simplex.values()).is_ok() => {
                Trial::Feasible
            }
            Status::Infeasible => self.proven(trial, simplex.farkas()),
            _ => Trial::Unknown,
        };
        if !matches!(warm, Trial::Unknown) {
            return Ok(warm);
        }
        let cold = crate::solve(trial, &Settings::default(), Hints::default(), &self.control);
        match cold.map(|run| run.outcome) {
            Ok(Outcome::Optimal(_)) => Ok(Trial::Feasible),
            Ok(Outcome::Infeasible { farkas }) => Ok(self.proven(trial, &farkas)),
            Ok(Outcome::Stopped { reason, .. }) => Err(NotMinimal::Stopped(reason)),
            _ => Ok(Trial::Unknown),
        }
    }

    fn proven(&self, trial: &Problem, farkas: &[f64]) -> Trial {
        let smaller = self.part.narrowed(trial, farkas);
        smaller.map_or(Trial::Unknown, |smaller| Trial::Infeasible(smaller.into()))
    }

    fn solve(&self, simplex: &mut Simplex) -> Result<Status, NotMinimal> {
        let stop = self.control.stop_reason(0);
        match stop.map_or_else(|| simplex.solve(Algorithm::Dual, &self.control), Status::Stopped) {
            Status::Stopped(reason) => Err(NotMinimal::Stopped(reason)),
            status => Ok(status),
        }
    }
}

const FREE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

fn new_simplex(problem: &Problem) -> Simplex {
    let mut simplex = Simplex::new(problem, &Settings::default());
    simplex.set_tolerances(TIGHT_TOLERANCE, crate::numerics::tolerance::DUAL);
    simplex
}

/// Sets both bounds of a member's row or column, and returns the old ones. In a subsystem a column
/// has no bound but the member.
fn replace_bounds(
    problem: &mut Problem,
    simplex: &mut Simplex,
    member: Member,
    (lower, upper): (f64, f64),
) -> (f64, f64) {
    let old = match member {
        Member::Row(row) => {
            simplex.set_bounds(RowIndex(row), lower, upper);
            (&mut problem.row_lower[row], &mut problem.row_upper[row])
        }
        Member::Lower(column) | Member::Upper(column) => {
            simplex.set_bounds(ColumnIndex(column), lower, upper);
            (&mut problem.column_lower[column], &mut problem.column_upper[column])
        }
    };
    (std::mem::replace(old.0, lower), std::mem::replace(old.1, upper))
}
