//! A point in fractions.

use lp_solver::certify::exact::Fraction as Rational;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Fraction;
use crate::expression::{Function, PieceTerm, inner_first};
use crate::model::{ByHandle, Lowered};
use crate::{Constraint, Family, Linear, Model, Sense, Var};

/// A point that meets every bound and constraint with no tolerance: see
/// [`Point::exact`](crate::Point::exact).
///
/// Reading it with a handle of another model, or one added since, panics.
#[derive(Clone, Debug)]
pub struct ExactPoint {
    model: Model,
    objective: Rational,
    /// Values and activities.
    levels: ByHandle<Rational>,
}

impl ExactPoint {
    pub(crate) fn new(lowered: &Lowered<'_>, mut values: Vec<Rational>) -> Self {
        let (model, problem) = (lowered.model, &*lowered.problem);
        // A solver may leave a helper beyond the value of its piece.
        let terms: Vec<_> = lowered.helpers.iter().map(|it| (it.piece.clone(), 1.0)).collect();
        let value = |var| lowered.position(var).map_or(Rational::ZERO, |at| values[at].clone());
        let pieces = piece_values(&terms, &value);
        for (value, (piece, _)) in values[model.variable_count()..].iter_mut().zip(&terms) {
            *value = pieces[&piece.address()].clone();
        }
        let mut objective = decimal(problem.offset);
        let mut activities = vec![Rational::ZERO; problem.rows()];
        for (column, value) in values.iter().enumerate().filter(|(_, value)| !value.is_zero()) {
            objective = objective + decimal(problem.cost[column]).times(value);
            for (row, entry) in problem.matrix.entries(column) {
                let sum = std::mem::replace(&mut activities[row], Rational::ZERO);
                activities[row] = sum + decimal(entry).times(value);
            }
        }
        let levels = ByHandle {
            variables: lowered.by_variable(values, Rational::ZERO),
            constraints: lowered.by_constraint(activities, Rational::ZERO),
        };
        Self { model: model.clone(), objective: oriented(model.sense(), objective), levels }
    }

    pub(super) fn model(&self) -> &Model {
        &self.model
    }

    /// The objective, constant included.
    pub fn objective(&self) -> Fraction {
        Fraction(self.objective.clone())
    }

    /// The value of a variable or an expression. It panics if a coefficient is not finite.
    #[track_caller]
    pub fn value(&self, of: impl Linear) -> Fraction {
        let value = |var| self.levels.get(&self.model, var);
        let (terms, constant) = of.parts();
        Fraction(sum(constant, terms, of.pieces(), &value, &piece_values(of.pieces(), &value)))
    }

    /// The values of a family of variables or expressions, under its keys.
    pub fn values<K, T: Linear>(&self, family: &Family<K, T>) -> Family<K, Fraction> {
        family.map(|member| self.value(member))
    }

    /// The left-hand side of a constraint, with its variables moved left and its constants right.
    #[track_caller]
    pub fn activity(&self, constraint: Constraint) -> Fraction {
        Fraction(self.levels.get(&self.model, constraint))
    }
}

/// Like [`Sense::orient`].
pub(super) fn oriented(sense: Sense, value: Rational) -> Rational {
    if sense == Sense::Maximize { -value } else { value }
}

fn decimal(number: f64) -> Rational {
    Rational::from_decimal(number).expect("an infinite or NaN coefficient has no exact value")
}

/// The value of each piece in `terms`, and of those nested in them, by address.
fn piece_values(
    terms: &[PieceTerm],
    value: &impl Fn(Var) -> Rational,
) -> FxHashMap<usize, Rational> {
    let mut known = FxHashMap::default();
    for piece in inner_first(terms, &mut FxHashSet::default()) {
        let arguments = piece
            .arguments
            .iter()
            .map(|it| sum(it.constant, it.terms(), &it.pieces, value, &known));
        let result = match piece.function {
            Function::Abs => arguments.flat_map(|it| [-it.clone(), it]).max(),
            Function::Max => arguments.max(),
            Function::Min => arguments.min(),
        };
        known.insert(piece.address(), result.expect("a piece of an empty set has no value"));
    }
    known
}

fn sum(
    constant: f64,
    terms: impl Iterator<Item = (Var, f64)>,
    pieces: &[PieceTerm],
    value: &impl Fn(Var) -> Rational,
    known: &FxHashMap<usize, Rational>,
) -> Rational {
    let linear = terms.map(|(var, factor)| decimal(factor).times(&value(var)));
    let pieces = pieces.iter().map(|(it, factor)| decimal(*factor).times(&known[&it.address()]));
    linear.chain(pieces).fold(decimal(constant), |sum, term| sum + term)
}
