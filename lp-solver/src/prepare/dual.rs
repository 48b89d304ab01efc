//! The dual of a problem, as a problem of the same form, and the way back from its outcomes.
//!
//! Each column is measured from an anchor `a`: one of its bounds, or zero. The dual is then
//!
//! ```text
//! min  -(b - A a)·y - (h - a)·z - (c·a + k)   subject to   A'y + z <= c
//! ```
//!
//! with a multiplier `y` for each side `b` of a row, and `z` for each bound `h` that is not an
//! anchor. The row of a column is `>=` if it is anchored at its upper bound, an equation if at
//! zero, and free if the column is fixed. So row `j` of the dual stands for column `j`, and column
//! `i` for row `i`; the other multipliers follow them.
//!
//! The optimum is minus the primal's, and the dual's own duals `p` give the point `x = a - p`. A ray
//! of the dual proves the primal infeasible, and a proof that the dual is infeasible is a primal ray.

use std::sync::Arc;

use crate::numerics::sum::CompensatedSum;
use crate::numerics::tolerance::ROUNDED;
use crate::{
    Basis, BasisStatus, ColumnIndex, Control, Outcome, Point, Problem, Progress, ProgressCallback,
    RowIndex, Start, Variable,
};

/// A value that is measured from a bound this far away would keep only nine digits after the point.
const FARTHEST_ANCHOR: f64 = 1e6;

const INFINITY: f64 = f64::INFINITY;

/// The dual of a problem whose bounds do not cross.
#[derive(Clone)]
pub(crate) struct Dual {
    problem: Problem,
    anchors: Vec<f64>,
    /// The bound that each column after the first `rows` stands for.
    second_sides: Vec<(Variable, BasisStatus)>,
    /// The primal's number of rows.
    rows: usize,
}

impl Dual {
    pub fn of(primal: &Problem) -> Self {
        let (rows, columns) = (primal.rows(), primal.columns());
        let mut problem = Problem { matrix: primal.matrix.transpose(), ..Problem::default() };
        let (mut anchors, mut second_sides) = (Vec::with_capacity(columns), Vec::new());
        for (column, &cost) in primal.cost.iter().enumerate() {
            let (lower, upper) = (primal.column_lower[column], primal.column_upper[column]);
            let rest = resting_place(lower, upper);
            let (anchor, sides) = match rest {
                _ if lower == upper => (lower, (-INFINITY, INFINITY)),
                BasisStatus::AtLower => (lower, (-INFINITY, cost)),
                BasisStatus::AtUpper => (upper, (cost, INFINITY)),
                _ => (0.0, (cost, cost)),
            };
            anchors.push(anchor);
            problem.row_lower.push(sides.0);
            problem.row_upper.push(sides.1);
            for (side, bound) in [(BasisStatus::AtLower, lower), (BasisStatus::AtUpper, upper)] {
                if side != rest && bound.is_finite() && lower != upper {
                    second_sides.push((ColumnIndex(column).into(), side));
                }
            }
        }
        problem.offset = -primal.objective(&anchors);

        let at_anchors = primal.row_sums(&anchors);
        for (row, activity) in at_anchors.iter().enumerate() {
            let (lower, upper) = (primal.row_lower[row], primal.row_upper[row]);
            let (side, signs) = match (lower.is_finite(), upper.is_finite()) {
                _ if lower == upper => (lower, (-INFINITY, INFINITY)),
                (true, _) => (lower, signs(BasisStatus::AtLower)),
                (false, true) => (upper, signs(BasisStatus::AtUpper)),
                (false, false) => (0.0, (0.0, 0.0)),
            };
            problem.cost.push(excess(activity, side));
            problem.column_lower.push(signs.0);
            problem.column_upper.push(signs.1);
            if lower.is_finite() && upper.is_finite() && lower != upper {
                second_sides.push((RowIndex(row).into(), BasisStatus::AtUpper));
            }
        }

        for &(variable, side) in &second_sides {
            let (cost, entries) = match variable {
                Variable::Row(RowIndex(row)) => {
                    let entries = problem.matrix.entries(row).collect();
                    (excess(&at_anchors[row], primal.row_upper[row]), entries)
                }
                Variable::Column(ColumnIndex(column)) => {
                    let weight = if side == BasisStatus::AtLower { 1.0 } else { -1.0 };
                    (anchors[column] - primal.column_side(column, weight), vec![(column, 1.0)])
                }
            };
            problem.add_column(cost, signs(side).0, signs(side).1, entries);
        }
        Self { problem, anchors, second_sides, rows }
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The dual of the primal without its costs. It is never infeasible: it gives a feasible point
    /// of the primal, or a proof that there is none.
    pub fn without_costs(&self) -> Self {
        let mut dual = self.clone();
        let sides = dual.problem.row_lower.iter_mut().chain(&mut dual.problem.row_upper);
        sides.filter(|side| side.is_finite()).for_each(|side| *side = 0.0);
        dual.problem.offset = 0.0;
        dual
    }

    /// The row or the column of the primal whose bound each column of the dual stands for.
    pub fn origins(&self) -> impl Iterator<Item = Variable> {
        let rows = (0..self.rows).map(|row| RowIndex(row).into());
        rows.chain(self.second_sides.iter().map(|&(variable, _)| variable))
    }

    /// An `outcome` of the dual as one of the `primal`.
    ///
    /// An infeasible dual gives a ray, but no point: the values that come with it are the anchors,
    /// and need not be feasible. [`with_ray`] completes it.
    pub fn restore(&self, primal: &Problem, outcome: Outcome) -> Outcome {
        let bound = |values: &[f64]| -self.problem.objective(values);
        match outcome {
            Outcome::Optimal(point) => Outcome::Optimal(self.primal_point(primal, &point)),
            Outcome::WithinGap { point, .. } => Outcome::WithinGap {
                bound: bound(&point.values),
                point: self.primal_point(primal, &point),
            },
            Outcome::Unbounded { ray, .. } => Outcome::Infeasible { farkas: self.row_duals(&ray) },
            Outcome::Infeasible { farkas } => {
                let ray = farkas.iter().map(|multiplier| 0.0 - multiplier).collect();
                Outcome::Unbounded { values: self.anchors.clone(), ray }
            }
            Outcome::Stopped { reason, values, duals, .. } => Outcome::Stopped {
                reason,
                values: duals.map(|duals| self.primal_values(primal, &duals)),
                bound: values.as_deref().map_or(-INFINITY, bound),
                duals: values.map(|values| self.row_duals(&values)),
            },
        }
    }

    /// Where a method paused on the dual, as a start for the `primal`.
    pub fn restore_start(&self, primal: &Problem, start: Start) -> Start {
        match start {
            Start::Basis(basis) => Start::Basis(self.primal_basis(&basis)),
            Start::Optimum(point) => Start::Optimum(self.primal_point(primal, &point)),
            Start::Cold | Start::Point(_) => Start::Cold,
        }
    }

    /// The point of the `primal` that the dual's `duals` stand for.
    pub fn primal_values(&self, primal: &Problem, duals: &[f64]) -> Vec<f64> {
        let value = |(column, (anchor, dual)): (usize, (&f64, &f64))| {
            (anchor - dual).max(primal.column_lower[column]).min(primal.column_upper[column])
        };
        self.anchors.iter().zip(duals).enumerate().map(value).collect()
    }

    /// The multiplier of each row of the primal: the sum of those of its sides.
    fn row_duals(&self, values: &[f64]) -> Vec<f64> {
        let mut duals = vec![0.0; self.rows];
        for (origin, value) in self.origins().zip(values) {
            if let Variable::Row(RowIndex(row)) = origin {
                duals[row] += value;
            }
        }
        duals
    }

    fn primal_point(&self, primal: &Problem, point: &Point) -> Point {
        let mut values = self.primal_values(primal, &point.duals);
        let mut basis = point.basis.as_ref().map(|basis| self.primal_basis(basis));
        let mut is_vertex = true;
        for (column, status) in basis.iter().flat_map(|basis| basis.columns.iter().enumerate()) {
            let (lower, upper) = (primal.column_lower[column], primal.column_upper[column]);
            match status {
                BasisStatus::AtLower => values[column] = lower,
                BasisStatus::AtUpper => values[column] = upper,
                BasisStatus::Free => is_vertex &= lower.is_infinite() && upper.is_infinite(),
                BasisStatus::Basic => {}
            }
        }
        basis.take_if(|_| !is_vertex);
        Point { values, duals: self.row_duals(&point.values), basis }
    }

    /// A variable of the primal rests at the bound whose multiplier is basic.
    fn primal_basis(&self, basis: &Basis) -> Basis {
        let Problem { row_lower, row_upper, column_lower, column_upper, .. } = &self.problem;
        let rest = |status: &BasisStatus, has_lower: bool, has_upper: bool| match status {
            BasisStatus::Basic if has_lower => BasisStatus::AtLower,
            BasisStatus::Basic if has_upper => BasisStatus::AtUpper,
            BasisStatus::Basic => BasisStatus::Free,
            _ => BasisStatus::Basic,
        };
        let column = |(at, status): (usize, _)| {
            rest(status, row_lower[at].is_infinite(), row_upper[at].is_infinite())
        };
        let row = |(at, status): (usize, _)| {
            rest(status, column_upper[at].is_infinite(), column_lower[at].is_infinite())
        };
        let (first, second) = basis.columns.split_at(self.rows);
        let mut primal = Basis {
            columns: basis.rows.iter().enumerate().map(column).collect(),
            rows: first.iter().enumerate().map(row).collect(),
        };
        for (&(variable, side), status) in self.second_sides.iter().zip(second) {
            match variable {
                _ if *status != BasisStatus::Basic => {}
                Variable::Row(RowIndex(at)) => primal.rows[at] = side,
                Variable::Column(ColumnIndex(at)) => primal.columns[at] = side,
            }
        }
        primal
    }
}

/// The bound that a column is measured from, or `Free` for zero.
fn resting_place(lower: f64, upper: f64) -> BasisStatus {
    let is_across_zero = lower < 0.0 && 0.0 < upper;
    if is_across_zero && (-lower).min(upper) > FARTHEST_ANCHOR {
        BasisStatus::Free
    } else if lower.abs() <= upper.abs() {
        BasisStatus::AtLower
    } else {
        BasisStatus::AtUpper
    }
}

/// How far `activity` is above `side`. What rounding leaves of a zero could make the dual unbounded.
fn excess(activity: &CompensatedSum, side: f64) -> f64 {
    let excess = activity.minus(side);
    if excess.abs() <= ROUNDED * activity.size() { 0.0 } else { excess }
}

/// The bounds of the multiplier of one `side`.
fn signs(side: BasisStatus) -> (f64, f64) {
    if side == BasisStatus::AtLower { (0.0, INFINITY) } else { (-INFINITY, 0.0) }
}

/// The outcome of a problem that has an improving `ray`, given its outcome `without_costs`.
pub(crate) fn with_ray(without_costs: Outcome, ray: Vec<f64>) -> Outcome {
    match without_costs {
        Outcome::Optimal(point) | Outcome::WithinGap { point, .. } => {
            Outcome::Unbounded { values: point.values, ray }
        }
        Outcome::Stopped { reason, values, .. } => Outcome::stopped(reason, values),
        other => other,
    }
}

/// The control for a method that works on the dual: its objective is the primal's bound, negated.
pub(crate) fn mirrored(control: &Control) -> Control {
    let watch = |watcher: ProgressCallback| -> ProgressCallback {
        Arc::new(move |&Progress { iterations, nodes, objective, bound }: &Progress| {
            let (objective, bound) = (bound.map(|it| -it), objective.map(|it| -it));
            watcher(&Progress { iterations, nodes, objective, bound })
        })
    };
    Control { progress: control.progress.clone().map(watch), ..control.clone() }
}
