//! The least weighted sum of changes to bounds and rows that makes a problem feasible.
//!
//! It is the optimum of an elastic problem. Each side of a row gets a column that pays for passing
//! it. Each bound of a column gets a copy of that column, which pays for the part of the value
//! beyond the bound; so bounds do not become rows.

use super::{Member, TIGHT_TOLERANCE, TRIAL_NODES, Unfinished};
use crate::certify::verify;
use crate::integer::{self, Request, Row};
use crate::methods::simplex::{Algorithm, Simplex, Status};
use crate::numerics::tolerance::CANCELLED;
use crate::{Control, Hints, Method, Outcome, Point, Problem, Settings};

/// The members to move, and a point that is feasible once they are moved.
#[derive(Clone, Debug, PartialEq)]
pub struct Relaxation {
    /// `(member, old, new)` for each side that moves: rows in order, then bounds by column. A
    /// lower side falls and an upper side rises.
    pub moves: Vec<(Member, f64, f64)>,
    /// The value of each column.
    pub values: Vec<f64>,
}

/// The least relaxation, where moving a member by one costs its `weight`, which is positive.
/// Infinity holds it still; the result is `None` if such members conflict among themselves.
/// The `integer` columns stay whole.
pub fn relaxation(
    problem: &Problem,
    integer: &[bool],
    weight: impl Fn(Member) -> f64,
    control: &Control,
) -> Result<Option<Relaxation>, Unfinished> {
    let mut elastic = Elastic::new(problem, weight);
    let is_linear = !integer.contains(&true);
    let run = if is_linear {
        let settings = Settings { method: Method::Simplex, ..Settings::default() };
        crate::solve(&elastic.problem, &settings, Hints::default(), &control.inner())
    } else {
        let integer = elastic.keep_whole(problem, integer);
        let request = Request { node_limit: Some(TRIAL_NODES), ..Request::new(&integer) };
        integer::solve(&elastic.problem, request, &Settings::default(), &control.inner())
            .map(|answer| answer.run)
    };
    match run.map_err(Unfinished::Failed)?.outcome {
        Outcome::Optimal(point) if !is_linear => {
            Ok(Some(elastic.read(problem, integer, &point.values)))
        }
        Outcome::Optimal(point) => {
            let optimum = polished(&elastic.problem, &point, control).unwrap_or(point.values);
            Ok(Some(elastic.read(problem, integer, &optimum)))
        }
        Outcome::Infeasible { .. } => Ok(None),
        Outcome::Stopped { reason, .. } => Err(Unfinished::Stopped(reason)),
        _ => Err(Unfinished::numerical("the least relaxation was not found")),
    }
}

/// The optimum to a tighter tolerance, if that can be had. The total is often small beside the
/// data, and the relaxed problem has no room to spare.
fn polished(problem: &Problem, optimum: &Point, control: &Control) -> Option<Vec<f64>> {
    let mut simplex = Simplex::new(problem, &Settings::default());
    simplex.set_basis(optimum.basis.as_ref()?);
    simplex.set_tolerances(TIGHT_TOLERANCE, TIGHT_TOLERANCE);
    let iteration_limit = Some(problem.rows() as u64 + 1000);
    if simplex.solve(Algorithm::Auto, &Control { iteration_limit, ..control.inner() })
        != Status::Optimal
    {
        return None;
    }
    simplex.refine();
    Some(simplex.values()).filter(|it| verify::optimal(problem, it, &simplex.duals()).is_ok())
}

struct Elastic {
    /// The original columns, then one for each movable side.
    problem: Problem,
    movable: Vec<MovableSide>,
}

/// A side that may move.
struct MovableSide {
    member: Member,
    bound: f64,
    /// The direction that relaxes it: -1 for a lower side, 1 for an upper.
    outward: f64,
    /// Whether it is beyond its other side, so that it may have to move with its column at zero.
    crossed: bool,
}

impl Elastic {
    fn new(original: &Problem, weight: impl Fn(Member) -> f64) -> Self {
        let problem = Problem { cost: vec![0.0; original.columns()], ..original.clone() };
        let mut elastic = Self { problem: Problem { offset: 0.0, ..problem }, movable: Vec::new() };
        for row in 0..original.rows() {
            let (lower, upper) = (original.row_lower[row], original.row_upper[row]);
            let (member, crossed) = (Member::Row(row), lower > upper);
            let weight = weight(member);
            if crossed && weight.is_finite() {
                // Anywhere between crossed sides, their two moves add up to the same.
                (elastic.problem.row_lower[row], elastic.problem.row_upper[row]) = (upper, lower);
            }
            for (bound, outward) in [(lower, -1.0), (upper, 1.0)] {
                elastic.add(
                    MovableSide { member, bound, outward, crossed },
                    weight,
                    [(row, -outward)],
                );
            }
        }
        for column in 0..original.columns() {
            let (lower, upper) = (original.column_lower[column], original.column_upper[column]);
            let sides = [(Member::Lower(column), lower, -1.0), (Member::Upper(column), upper, 1.0)];
            let weights = sides.map(|side| if side.1.is_finite() { weight(side.0) } else { 0.0 });
            let crossed = lower > upper;
            if crossed {
                elastic.uncross(column, weights);
            }
            for ((member, bound, outward), weight) in sides.into_iter().zip(weights) {
                let copy = original.matrix.entries(column).map(|(row, a)| (row, outward * a));
                elastic.add(MovableSide { member, bound, outward, crossed }, weight, copy);
            }
        }
        elastic
    }

    fn add(
        &mut self,
        side: MovableSide,
        cost: f64,
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) {
        if side.bound.is_finite() && cost.is_finite() {
            self.problem.add_column(cost, 0.0, f64::INFINITY, entries);
            self.movable.push(side);
        }
    }

    /// Marks the columns that must be whole for each `integer` column of `original` to be.
    fn keep_whole(&mut self, original: &Problem, integer: &[bool]) -> Vec<bool> {
        let mut marks = integer.to_vec();
        marks.resize(self.problem.columns(), false);
        let mut parts: Vec<_> = (0..integer.len()).map(|column| vec![(column, 1.0)]).collect();
        for (copy, side) in (original.columns()..).zip(&self.movable) {
            if let Member::Lower(column) | Member::Upper(column) = side.member {
                parts[column].push((copy, side.outward));
            }
        }
        let mut sums = Vec::new();
        for (column, mut entries) in parts.into_iter().enumerate().filter(|it| integer[it.0]) {
            let bounds = [original.column_lower[column], original.column_upper[column]];
            let is_whole = bounds.iter().all(|bound| bound.round() == *bound);
            entries.iter().for_each(|part| marks[part.0] = is_whole);
            if !is_whole {
                // The parts on both sides of a fractional bound are fractions, and their sum is whole.
                let sum = self.problem.add_column(0.0, f64::NEG_INFINITY, f64::INFINITY, []);
                marks.push(true);
                entries.push((sum, -1.0));
                sums.push(Row { lower: 0.0, upper: 0.0, entries });
            }
        }
        integer::append_rows(&mut self.problem, &sums);
        marks
    }

    /// Lets a column lie between its crossed bounds, where it pays for passing both.
    fn uncross(&mut self, column: usize, [of_lower, of_upper]: [f64; 2]) {
        let problem = &mut self.problem;
        let (lower, upper) = (problem.column_lower[column], problem.column_upper[column]);
        if of_lower.is_finite() {
            problem.column_lower[column] = upper;
        }
        if of_upper.is_finite() {
            problem.column_upper[column] = lower;
        }
        if of_lower.is_finite() && of_upper.is_finite() {
            problem.cost[column] = of_upper - of_lower;
        }
    }

    fn read(&self, original: &Problem, integer: &[bool], optimum: &[f64]) -> Relaxation {
        let (values, amounts) = optimum.split_at(original.columns());
        let with_amounts = || self.movable.iter().zip(amounts);
        let mut values = values.to_vec();
        for (side, amount) in with_amounts() {
            if let Member::Lower(column) | Member::Upper(column) = side.member {
                values[column] += side.outward * amount;
            }
        }
        let whole = values.iter_mut().zip(integer).filter(|it| *it.1);
        whole.for_each(|(value, _)| *value = value.round());
        let activities = original.matrix.times(&values);
        let moves = with_amounts().filter_map(|(side, &amount)| {
            let level = match side.member {
                Member::Row(row) => activities[row],
                Member::Lower(column) | Member::Upper(column) => values[column],
            };
            // A side that the point passes by rounding alone does not move.
            let noise = CANCELLED * (1.0 + side.bound.abs());
            let moved =
                (side.crossed || amount > noise) && side.outward * (level - side.bound) > 0.0;
            moved.then_some((side.member, side.bound, level + 0.0))
        });
        Relaxation { moves: moves.collect(), values }
    }
}
