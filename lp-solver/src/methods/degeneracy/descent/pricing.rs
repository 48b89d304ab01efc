//! The pricing problem, which IPS calls the complementary problem:
//!
//! ```text
//! μ = min c·y   subject to   [A -I] y = 0,   Σ |y_j| <= 1 over j outside S,
//! ```
//!
//! where a variable outside `S` moves only where it has room, and one in `S` moves freely. The
//! duals of the rows fix the reduced costs in `S` at zero and make the least of the others, `μ`,
//! as large as it can be. Eliminating `S` is left to the simplex, in whose basis it stays.
//!
//! Every pivot of the primal simplex would be degenerate here, so the dual solves it. One simplex
//! serves all rounds, and holds only the moves that have had a negative reduced cost so far.

use super::priced::{Priced, STATIONARY};
use super::residual::{Direction, Residual};
use crate::methods::degeneracy::effort::{SimplexEffort, unsolved};
use crate::methods::degeneracy::shortlist::{batch, keep_least};
use crate::methods::simplex::{Algorithm, NewColumn, Simplex, Status};
use crate::numerics::sort::Sort;
use crate::numerics::tolerance::CANCELLED;
use crate::{
    Basis, BasisStatus, ColumnIndex, Control, Failure, Pricing, Problem, RowIndex, Settings,
};

/// A bound that no move can reach. It keeps every basis dual feasible, whatever joins it.
const MOVE_BOUND: f64 = 2.0;

/// A direction's errors are multiplied by the step, so it needs more digits than a point.
const DIRECTION_TOLERANCE: f64 = 1e-10;

/// A change this small, in a direction of length one, is rounding noise.
const NOISE: f64 = 1e-13;

/// The batches of moves that are worth holding.
const MAX_BATCHES: usize = 5;

/// No direction has a mean below the least reduced cost. One with this share of it is near enough.
const ACCEPTED_SHARE: f64 = 0.1;

#[derive(Clone, Copy, PartialEq, Eq)]
enum MoveKind {
    Up,
    Down,
    /// In either direction and outside the sum, as a member of `S`.
    Free,
}

#[derive(Clone, Copy)]
struct Move {
    variable: usize,
    kind: MoveKind,
    /// Whether the present point and `S` allow it.
    open: bool,
}

impl MoveKind {
    fn sign(self) -> f64 {
        if self == Self::Down { -1.0 } else { 1.0 }
    }

    fn bounds(self, open: bool) -> (f64, f64) {
        match self {
            _ if !open => (0.0, 0.0),
            Self::Free => (f64::NEG_INFINITY, f64::INFINITY),
            Self::Up | Self::Down => (0.0, MOVE_BOUND),
        }
    }

    fn is_open(self, variable: usize, residual: &Residual, chosen: &[bool]) -> bool {
        match self {
            Self::Free => chosen[variable],
            _ => !chosen[variable] && residual.can_move(variable, self.sign()),
        }
    }
}

pub(super) struct PricingProblem {
    simplex: Simplex,
    /// One for each column of the simplex.
    moves: Vec<Move>,
    /// Whether each kind of move of each variable is among the moves.
    held: Vec<[bool; 3]>,
    settings: Settings,
}

impl PricingProblem {
    pub fn new(residual: &Residual, settings: &Settings) -> Self {
        let mut problem = Problem::default();
        for _ in 0..residual.rows() {
            problem.add_row(0.0, 0.0);
        }
        problem.add_row(f64::NEG_INFINITY, 1.0);
        let settings = Settings { scaling: false, pricing: Pricing::Auto, ..settings.clone() };
        let mut simplex = Simplex::new(&problem, &settings);
        simplex.set_tolerances(DIRECTION_TOLERANCE, STATIONARY);
        let held = vec![[false; 3]; residual.variables()];
        Self { simplex, moves: Vec::new(), held, settings }
    }

    /// Finds the direction of least mean cost, with `chosen` marking `S`; or, if `accepts_inexact`,
    /// the first that comes near it.
    pub fn solve(
        &mut self,
        residual: &Residual,
        chosen: &[bool],
        accepts_inexact: bool,
        effort: &mut SimplexEffort,
        control: &Control,
    ) -> Result<Priced, Failure> {
        self.drop_costly_moves(residual);
        self.follow(residual, chosen);
        let mut afresh = false;
        loop {
            match effort.solve(&mut self.simplex, Algorithm::Dual, control) {
                Status::Optimal => {}
                Status::Unbounded => {
                    let direction = self.direction(self.simplex.ray(), residual, chosen);
                    return Ok(Priced::Improving { direction, mean: f64::NEG_INFINITY });
                }
                Status::Stopped(reason) => return Ok(Priced::Stopped(reason)),
                // The zero direction is feasible, so this is a rounding error.
                Status::Infeasible | Status::Failed if afresh => {
                    return Err(unsolved("pricing problem"));
                }
                Status::Infeasible | Status::Failed => {
                    afresh = true;
                    *self = Self::new(residual, &self.settings);
                    self.follow(residual, chosen);
                    continue;
                }
            }
            let mut duals = self.simplex.duals();
            let mean = duals.pop().unwrap_or_default();
            let amounts = self.simplex.values();
            effort.count_pass(residual.matrix.nonzeros());
            let joined = self.add_cheap_moves(residual, chosen, &duals, mean);
            if joined.is_some_and(|least| !accepts_inexact || mean >= ACCEPTED_SHARE * least) {
                continue;
            }
            let direction = self.direction(&amounts, residual, chosen);
            let priced = Priced::judge(direction, mean, residual, || duals);
            if joined.is_none() || matches!(priced, Priced::Improving { .. }) {
                return Ok(priced);
            }
        }
    }

    /// Opens and closes moves to match the point and `S`.
    fn follow(&mut self, residual: &Residual, chosen: &[bool]) {
        for (column, held) in self.moves.iter_mut().enumerate() {
            let open = held.kind.is_open(held.variable, residual, chosen);
            if std::mem::replace(&mut held.open, open) != open {
                let (lower, upper) = held.kind.bounds(open);
                self.simplex.set_bounds(ColumnIndex(column), lower, upper);
            }
        }
        for variable in (0..chosen.len()).filter(|&variable| chosen[variable]) {
            if !self.held[variable][MoveKind::Free as usize] {
                self.add(variable, MoveKind::Free);
            }
        }
        self.append_columns(residual);
        let is_member = |held: &Move| held.open && held.kind == MoveKind::Free;
        if self.moves.iter().filter(|held| is_member(held)).count() == residual.rows() {
            // If `S` is a basis, this start leaves room for one move, as in the primal simplex.
            let status = |basic| if basic { BasisStatus::Basic } else { BasisStatus::AtLower };
            self.simplex.set_basis(&Basis {
                columns: self.moves.iter().map(|held| status(is_member(held))).collect(),
                rows: (0..=residual.rows()).map(|row| status(row == residual.rows())).collect(),
            });
        }
    }

    /// Gives the simplex a column for each move that has been added.
    fn append_columns(&mut self, residual: &Residual) {
        let new_moves = &self.moves[self.simplex.columns()..];
        self.simplex.add_columns(new_moves.iter().map(|&Move { variable, kind, .. }| {
            let (sign, (lower, upper)) = (kind.sign(), kind.bounds(true));
            let entries = residual.matrix.entries(variable).map(move |(row, it)| (row, sign * it));
            let in_sum = (kind != MoveKind::Free).then_some((residual.rows(), 1.0));
            let entries = entries.chain(in_sum).map(|(row, entry)| (RowIndex(row), entry));
            NewColumn { cost: sign * residual.cost[variable], lower, upper, entries }
        }));
    }

    fn add(&mut self, variable: usize, kind: MoveKind) {
        self.moves.push(Move { variable, kind, open: true });
        self.held[variable][kind as usize] = true;
    }

    /// Adds the moves whose reduced cost is furthest below `mean`, and returns the least such cost.
    fn add_cheap_moves(
        &mut self,
        residual: &Residual,
        chosen: &[bool],
        duals: &[f64],
        mean: f64,
    ) -> Option<f64> {
        let mut cheap = Vec::new();
        for (variable, cost) in residual.cost.iter().enumerate() {
            let reduced = cost - residual.matrix.dot(variable, duals);
            let kind = if reduced < 0.0 { MoveKind::Up } else { MoveKind::Down };
            if -reduced.abs() < mean - STATIONARY - CANCELLED * cost.abs()
                && !self.held[variable][kind as usize]
                && kind.is_open(variable, residual, chosen)
            {
                cheap.push((-reduced.abs(), (variable, kind)));
            }
        }
        keep_least(&mut cheap, batch(residual.rows()));
        cheap.iter().for_each(|&(_, (variable, kind))| self.add(variable, kind));
        self.append_columns(residual);
        cheap.iter().map(|it| it.0).reduce(f64::min)
    }

    /// Halves the moves once they are too many.
    fn drop_costly_moves(&mut self, residual: &Residual) {
        let limit = MAX_BATCHES * batch(residual.rows());
        if self.moves.len() <= limit {
            return;
        }
        let mut dropped: Vec<bool> = (0..self.moves.len())
            .map(|column| self.simplex.status(ColumnIndex(column)) != BasisStatus::Basic)
            .collect();
        let open = (0..self.moves.len()).filter(|&at| dropped[at] && self.moves[at].open);
        let mut kept =
            open.map(|column| (self.simplex.reduced_cost(ColumnIndex(column)), column)).collect();
        keep_least(&mut kept, limit / 2);
        kept.iter().for_each(|&(_, column)| dropped[column] = false);
        self.simplex.remove_columns(&dropped);
        let mut dropped = dropped.into_iter();
        self.moves.retain(|held| {
            let stays = dropped.next() == Some(false);
            self.held[held.variable][held.kind as usize] = stays;
            stays
        });
    }

    /// Nets the `amounts` of the moves by variable, and drops changes within the tolerances.
    fn direction(&self, amounts: &[f64], residual: &Residual, chosen: &[bool]) -> Direction {
        let moved = self.moves.iter().zip(amounts).filter(|(held, y)| held.open && **y != 0.0);
        let mut parts: Direction =
            moved.map(|(held, amount)| (held.variable, held.kind.sign() * amount)).collect();
        parts.sort_rising(|part| part.0);
        let net = |same: &[(usize, f64)]| (same[0].0, same.iter().map(|part| part.1).sum::<f64>());
        let real = |&(variable, change): &(usize, f64)| match residual.can_move(variable, change) {
            true => change.abs() > NOISE,
            false => chosen[variable] && change.abs() > DIRECTION_TOLERANCE,
        };
        parts.chunk_by(|a, b| a.0 == b.0).map(net).filter(real).collect()
    }
}
