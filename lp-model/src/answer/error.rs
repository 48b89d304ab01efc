//! The ends of a solve that are not a solution, each with its evidence.

use std::fmt;

use lp_solver::Failure;
use lp_solver::certify::exact::Fraction as Rational;

use crate::model::Lowered;
use crate::text::{Decimals, SHORT_LIST, Table};
use crate::{Constraint, ExactPoint, Fraction, Handle, Model, Point, Statistics, StopReason, Var};

/// Why there is no [`Solution`](crate::Solution).
///
/// `Display` suits a snapshot test. It rounds to six decimals, or as in `{:.2}`, and cuts a long
/// list short unless it is asked with `{:#}`. After an [exact](crate::Options::exact) solve it shows
/// fractions.
///
/// ```
/// # use lp_model::{Model, SolveError};
/// let mut model = Model::new();
/// let x = model.add_variable("x", 0..=1)?;
/// let need = model.add_constraint("need", x.at_least(2))?;
/// let Err(SolveError::Infeasible(proof)) = model.solve() else { panic!("x cannot reach 2") };
/// assert_eq!(proof.farkas(), [(need, 1.0)]);
/// # Ok::<(), lp_model::ModelError>(())
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub enum SolveError {
    /// No point meets all constraints and bounds.
    Infeasible(Box<Infeasible>),
    /// The objective improves without end.
    Unbounded(Box<Unbounded>),
    /// A limit or a cancellation ended the solve.
    Stopped(Box<Stopped>),
    /// What was asked needs an LP, and the model has integer variables: see [`Model::relax`].
    #[non_exhaustive]
    IntegerVariables {
        /// The name of the first.
        first: String,
        /// How many there are.
        count: usize,
    },
    /// An option has a value that means nothing, or that this kind of solve cannot honour.
    InvalidOption(String),
    /// The forced method does not apply to the model.
    NotApplicable(String),
    /// Rounding errors left no answer that passes verification.
    Numerical(String),
    /// The ranks of an MPI job cannot work together: one has left, or their parts do not fit.
    Cluster(String),
}

impl SolveError {
    pub(crate) fn of(failure: Failure) -> Self {
        match failure {
            Failure::NotApplicable(why) => Self::NotApplicable(why),
            Failure::Numerical(what) => Self::Numerical(what),
            Failure::Cluster(why) => Self::Cluster(why),
        }
    }

    /// The work that was done, if the error is a finding about the model or a stop.
    pub fn statistics(&self) -> Option<&Statistics> {
        match self {
            Self::Infeasible(infeasible) => Some(&infeasible.statistics),
            Self::Unbounded(unbounded) => Some(&unbounded.statistics),
            Self::Stopped(stopped) => Some(&stopped.statistics),
            _ => None,
        }
    }
}

/// A verified proof that a model is infeasible.
#[derive(Clone, Debug)]
pub struct Infeasible {
    model: Model,
    farkas: Vec<(Constraint, f64)>,
    /// The multipliers of the rows of convex pieces, on the same scale.
    helper_farkas: Vec<f64>,
    exact_farkas: Option<Vec<(Constraint, Fraction)>>,
    statistics: Statistics,
}

impl Infeasible {
    pub(crate) fn new(lowered: &Lowered<'_>, farkas: &[f64], statistics: Statistics) -> Self {
        let (own, of_helpers) = farkas.split_at(lowered.model.constraint_count().min(farkas.len()));
        let scale = largest(own).max(f64::MIN_POSITIVE);
        let helper_farkas = of_helpers.iter().map(|multiplier| multiplier / scale).collect();
        let farkas = normalized(own, |row| lowered.constraint(row));
        Self { model: lowered.model.clone(), farkas, helper_farkas, exact_farkas: None, statistics }
    }

    /// The same with the fractions that it was rounded from.
    pub(crate) fn with_fractions(self, lowered: &Lowered<'_>, farkas: &[Rational]) -> Self {
        let own = &farkas[..lowered.model.constraint_count()];
        Self { exact_farkas: Some(normalized_exactly(own, |row| lowered.constraint(row))), ..self }
    }

    /// A multiplier for each row of `lowered`, which is that of its own model.
    pub(crate) fn lower(&self, lowered: &Lowered<'_>) -> Vec<f64> {
        let mut farkas = vec![0.0; self.model.constraint_count()];
        for &(constraint, multiplier) in &self.farkas {
            farkas[lowered.position(constraint).expect("the proof is of this model")] = multiplier;
        }
        farkas.extend(&self.helper_farkas);
        farkas.resize(lowered.problem.rows(), 0.0);
        farkas
    }

    /// The model as it was solved.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Multipliers that add constraints up to one that no point within the variables' bounds meets.
    ///
    /// One is positive on a constraint's lower side and negative on its upper, and the largest has
    /// size one. There are none if the bounds of a single variable or constraint cross, or if the
    /// model is infeasible only because of its integer variables.
    pub fn farkas(&self) -> &[(Constraint, f64)] {
        &self.farkas
    }

    /// The multipliers in fractions, if [`Options::exact`](crate::Options::exact) asked for them.
    ///
    /// ```
    /// # use lp_model::{Options, SolveError, lp};
    /// let (model, v) = lp! { var x; low: 3 * x >= 1; high: x <= 0.3333333333333; }?;
    /// let answer = model.solve_with(&Options::default().exact(true));
    /// let Err(SolveError::Infeasible(proof)) = answer else { panic!("a third is more") };
    /// let (constraint, multiplier) = &proof.exact_farkas().unwrap()[0];
    /// assert_eq!((*constraint, multiplier.to_string()), (v.low, "1/3".into()));
    /// # Ok::<(), lp_model::ModelError>(())
    /// ```
    pub fn exact_farkas(&self) -> Option<&[(Constraint, Fraction)]> {
        self.exact_farkas.as_deref()
    }

    /// The work that was done.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// Whether the proof is a search that found no whole point, and not a sum of constraints.
    pub(crate) fn rests_on_integers(&self) -> bool {
        self.statistics.nodes.is_some() && self.farkas.is_empty() && self.crossed().is_empty()
    }

    /// The variables and constraints whose own bounds cross, as algebra.
    pub(super) fn crossed(&self) -> Vec<String> {
        fn crossed<H: Handle>(model: &Model, handle: H) -> Option<String> {
            let bounds = model.bounds(handle);
            (bounds.lower > bounds.upper).then(|| model.algebra(handle))
        }
        let variables = self.model.variables().filter_map(|var| crossed(&self.model, var));
        variables.chain(self.model.constraints().filter_map(|c| crossed(&self.model, c))).collect()
    }
}

/// A verified proof that a model is unbounded.
#[derive(Clone, Debug)]
pub struct Unbounded {
    point: Point,
    ray: Vec<(Var, f64)>,
    exact_ray: Option<Vec<(Var, Fraction)>>,
    statistics: Statistics,
}

impl Unbounded {
    pub(crate) fn new(
        lowered: &Lowered<'_>,
        values: Vec<f64>,
        ray: &[f64],
        statistics: Statistics,
    ) -> Self {
        let ray =
            normalized(&ray[..lowered.model.variable_count()], |column| lowered.variable(column));
        Self { point: Point::new(lowered, values), ray, exact_ray: None, statistics }
    }

    /// The same with the fractions that it was rounded from.
    pub(crate) fn with_fractions(
        mut self,
        lowered: &Lowered<'_>,
        values: Vec<Rational>,
        ray: &[Rational],
    ) -> Self {
        let own = &ray[..lowered.model.variable_count()];
        self.exact_ray = Some(normalized_exactly(own, |column| lowered.variable(column)));
        self.point.exact = Some(ExactPoint::new(lowered, values).into());
        self
    }

    /// The model as it was solved.
    pub fn model(&self) -> &Model {
        self.point.model()
    }

    /// A feasible point to start from.
    pub fn point(&self) -> &Point {
        &self.point
    }

    /// A direction that stays feasible and improves the objective. Its largest step has size one.
    pub fn ray(&self) -> &[(Var, f64)] {
        &self.ray
    }

    /// The direction in fractions, if [`Options::exact`](crate::Options::exact) asked for it.
    pub fn exact_ray(&self) -> Option<&[(Var, Fraction)]> {
        self.exact_ray.as_deref()
    }

    /// The work that was done.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }
}

/// What a solve had reached when it was stopped.
#[derive(Clone, Debug)]
pub struct Stopped {
    pub(crate) reason: StopReason,
    pub(crate) best: Option<Point>,
    pub(crate) bound: Option<f64>,
    pub(crate) statistics: Statistics,
}

impl Stopped {
    /// What stopped it.
    pub fn reason(&self) -> StopReason {
        self.reason
    }

    /// The best feasible point, if one was reached.
    pub fn best(&self) -> Option<&Point> {
        self.best.as_ref()
    }

    /// A proven bound on the optimum, if one was reached.
    pub fn bound(&self) -> Option<f64> {
        self.bound
    }

    /// The work that was done.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| largest.max(value.abs()))
}

/// The nonzeros of a certificate, whose scale is arbitrary, with the largest of size one.
fn normalized<H>(dense: &[f64], handle: impl Fn(usize) -> H) -> Vec<(H, f64)> {
    let largest = largest(dense);
    let nonzero = dense.iter().enumerate().filter(|(_, value)| **value != 0.0);
    nonzero.map(|(index, value)| (handle(index), value / largest)).collect()
}

fn normalized_exactly<H>(dense: &[Rational], handle: impl Fn(usize) -> H) -> Vec<(H, Fraction)> {
    let nonzero = || dense.iter().enumerate().filter(|(_, value)| !value.is_zero());
    let largest = nonzero().flat_map(|(_, value)| [value.clone(), -value.clone()]).max();
    let Some(scale) = largest.map(|it| it.reciprocal()) else { return Vec::new() };
    nonzero().map(|(index, value)| (handle(index), Fraction(value.times(&scale)))).collect()
}

impl SolveError {
    pub(super) fn write(&self, f: &mut fmt::Formatter<'_>, decimals: Decimals) -> fmt::Result {
        let most = if f.alternate() { usize::MAX } else { SHORT_LIST };
        match self {
            Self::Infeasible(proof) => {
                let crossed = proof.crossed();
                if !crossed.is_empty() {
                    f.write_str("infeasible: a lower bound is above its upper bound")?;
                    let rows = crossed.into_iter().map(|line| (line.into(), []));
                    return Table::new("bounds", [], rows, decimals).cut(most).write(f);
                }
                if proof.rests_on_integers() {
                    return f.write_str("infeasible: no point has whole values where it must");
                }
                f.write_str("infeasible: within the variables' bounds, these cannot all hold")?;
                if let Some(exact) = proof.exact_farkas() {
                    let rows = exact.iter().map(|(row, y)| (proof.model.name_of(*row), [y]));
                    return Table::exact("constraint", ["multiplier"], rows).cut(most).write(f);
                }
                let rows = shown(&proof.farkas).map(|(row, y)| (proof.model.name_of(row), [y]));
                Table::new("constraint", ["multiplier"], rows, decimals).cut(most).write(f)
            }
            Self::Unbounded(proof) => {
                f.write_str("unbounded: the objective improves without end in this direction")?;
                if let Some(exact) = proof.exact_ray() {
                    let rows =
                        exact.iter().map(|(var, step)| (proof.model().name_of(*var), [step]));
                    return Table::exact("variable", ["step"], rows).cut(most).write(f);
                }
                let rows =
                    shown(&proof.ray).map(|(var, step)| (proof.model().name_of(var), [step]));
                Table::new("variable", ["step"], rows, decimals).cut(most).write(f)
            }
            Self::Stopped(stopped) => {
                write!(f, "stopped: {}", stopped.reason.phrase())?;
                match &stopped.best {
                    Some(best) => write!(f, "\nobjective: {}", decimals.text(best.objective()))?,
                    None => f.write_str("\nno feasible point was reached")?,
                }
                stopped.bound.map_or(Ok(()), |bound| write!(f, "\nbound: {}", decimals.text(bound)))
            }
            Self::IntegerVariables { first, count } => write!(
                f,
                "this needs an LP, and the model has integer variables ({count}, first `{first}`): \
                 relax it to solve its LP relaxation"
            ),
            Self::InvalidOption(why) | Self::NotApplicable(why) | Self::Cluster(why) => {
                f.write_str(why)
            }
            Self::Numerical(what) => write!(f, "numerical trouble: {what}"),
        }
    }
}

/// The entries of a normalized certificate that are more than rounding noise.
pub(crate) fn shown<H: Copy>(entries: &[(H, f64)]) -> impl Iterator<Item = (H, f64)> {
    entries
        .iter()
        .copied()
        .filter(|entry| entry.1.abs() >= lp_solver::numerics::tolerance::CANCELLED)
}

impl fmt::Display for SolveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, Decimals::of(f))
    }
}

// `unwrap` and `fn main() -> Result` show this form, so it is the readable one too.
impl fmt::Debug for SolveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for SolveError {}
