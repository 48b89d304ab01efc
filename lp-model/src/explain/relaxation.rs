//! The least change that makes a model feasible.

use std::fmt;

use lp_solver::analysis::{self, Member};
use rustc_hash::FxHashMap;
use web_time::Instant;

use super::listing::{self, visible};
use super::{ExplainError, Restriction, Side};
use crate::text::{Decimals, Exact, counted};
use crate::{Bounds, Handle, Infeasible, Model, Options, Point};

/// Changes to right-hand sides and bounds that make a model feasible, with the least total.
///
/// Several relaxations may share that total; this is one of them. Integer variables stay whole.
#[derive(Clone, Debug)]
pub struct Relaxation {
    changes: Vec<Change>,
    total: f64,
    /// Of the relaxed model.
    point: Point,
}

/// One side that a [`Relaxation`] moves outward.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    /// The constraint or the bound.
    pub restriction: Restriction,
    /// The side: a lower one falls, an upper one rises.
    pub side: Side,
    /// Where the model has it.
    pub from: f64,
    /// Where the relaxed model has it.
    pub to: f64,
}

impl Infeasible {
    /// The least sum of changes to right-hand sides and bounds that makes the model feasible.
    ///
    /// ```
    /// # use lp_model::{Model, SolveError};
    /// let mut model = Model::new();
    /// let x = model.add_variable("x", 0..=1)?;
    /// model.add_constraint("need", (4 * x).at_least(6))?;
    /// let Err(SolveError::Infeasible(proof)) = model.solve() else { panic!("4 x cannot reach 6") };
    /// let relaxation = proof.relaxation()?;
    /// assert_eq!(relaxation.total(), 0.5);
    /// assert_eq!(relaxation.model().algebra(x), "0 <= x <= 1.5");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn relaxation(&self) -> Result<Relaxation, ExplainError> {
        self.relaxation_with(&Options::default(), |_| 1.0)
    }

    /// The least relaxation where each unit of change to a restriction counts `weight` times. A
    /// weight is positive, and infinity holds a restriction still. Of `options`, the time limit
    /// and the cancel flag apply.
    ///
    /// ```
    /// # use lp_model::{Model, Options, SolveError, explain::Restriction};
    /// # let mut model = Model::new();
    /// # let x = model.add_variable("x", 0..=1)?;
    /// # let need = model.add_constraint("need", (4 * x).at_least(6))?;
    /// # let Err(SolveError::Infeasible(proof)) = model.solve() else { panic!() };
    /// let bounds_stay = |it| if let Restriction::Bound(..) = it { f64::INFINITY } else { 1.0 };
    /// let relaxation = proof.relaxation_with(&Options::default(), bounds_stay)?;
    /// assert_eq!(relaxation.model().algebra(need), "need: 4 x >= 4");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn relaxation_with(
        &self,
        options: &Options,
        mut weight: impl FnMut(Restriction) -> f64,
    ) -> Result<Relaxation, ExplainError> {
        let model = self.model();
        let (control, lowered) = (options.control(model.sense(), Instant::now()), model.lower());
        let mut weights = FxHashMap::default();
        for member in Member::all(&lowered.problem) {
            let Some(restriction) = Restriction::new(&lowered, member) else {
                weights.insert(member, f64::INFINITY);
                continue;
            };
            match weight(restriction) {
                weight if weight > 0.0 => weights.insert(member, weight),
                _ => return Err(ExplainError::InvalidWeight(restriction.phrase(model))),
            };
        }
        let found = analysis::relaxation(
            &lowered.problem,
            &lowered.integer_columns(),
            |it| weights[&it],
            &control,
        )
        .map_err(ExplainError::of)?
        .ok_or(ExplainError::NoRelaxation)?;
        let (mut relaxed, mut changes, mut total) = (model.clone(), Vec::new(), 0.0);
        for (member, from, to) in found.moves {
            let side = if to < from { Side::Lower } else { Side::Upper };
            let restriction = Restriction::new(&lowered, member).expect("helpers do not move");
            match restriction {
                Restriction::Constraint(constraint) => {
                    move_side(&mut relaxed, constraint, side, to)
                }
                Restriction::Bound(var, _) | Restriction::Integer(var) => {
                    move_side(&mut relaxed, var, side, to)
                }
            }
            changes.push(Change { restriction, side, from, to });
            total += weights[&member] * (to - from).abs();
        }
        Ok(Relaxation { changes, total, point: Point::new(&relaxed.lower(), found.values) })
    }
}

fn move_side<H: Handle>(model: &mut Model, handle: H, side: Side, to: f64) {
    let old = model.bounds(handle);
    let new =
        if side == Side::Lower { Bounds { lower: to, ..old } } else { Bounds { upper: to, ..old } };
    model.set_bounds(handle, new).expect("a verified point is finite");
}

impl Relaxation {
    /// The changes: those to constraints and then those to bounds, each in declaration order.
    /// There are none if the model is infeasible by less than the solver's tolerance.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// The sum of the changes' sizes, each times its weight.
    pub fn total(&self) -> f64 {
        self.total
    }

    /// The model with the changes made. It takes the original's handles, and is ready to solve.
    pub fn model(&self) -> &Model {
        self.point.model()
    }

    /// A feasible point of that model, found with no regard to the objective.
    pub fn point(&self) -> &Point {
        &self.point
    }
}

impl fmt::Display for Relaxation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.changes.is_empty() {
            return f.write_str("least relaxation: smaller than the solver's tolerance");
        }
        let (model, decimals) = (self.model(), Decimals::of(f));
        let changes = counted(self.changes.len(), "change");
        write!(f, "least relaxation: {changes}, {} in total", visible(self.total, decimals))?;
        listing::write(f, &self.changes, |change| {
            let (name, what) = match change.restriction {
                Restriction::Constraint(constraint) => (model.name_of(constraint), "side"),
                Restriction::Bound(var, _) | Restriction::Integer(var) => {
                    (model.name_of(var), "bound")
                }
            };
            let text = format!(
                "{name}: move the {} {what} by {}, from {} to {}",
                change.side.word(),
                visible(change.to - change.from, decimals),
                Exact(change.from),
                decimals.text(change.to),
            );
            (text, change.restriction.source_line(model))
        })
    }
}
