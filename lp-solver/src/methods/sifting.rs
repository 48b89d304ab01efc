//! Sifting: the simplex for problems with far more columns than rows.
//!
//! Most such columns end at zero. So a small working set is solved, the other columns are priced
//! with its duals, or with its proof of infeasibility, and the most promising join it.

use std::ops::ControlFlow;

use crate::methods::simplex::{NewColumn, Simplex};
use crate::numerics::sort::Sort;
use crate::numerics::sparse::SparseMatrix;
use crate::numerics::tolerance::CERTIFICATE;
use crate::{BasisStatus, ColumnIndex, Outcome, Problem, Settings};

/// Sifting pays from this many columns for each row.
const WIDE: usize = 20;
/// Below this many, it pays only if the working set is nearly right from the start: with many rows,
/// each further round takes as many pivots as the dual simplex needs for the whole.
const VERY_WIDE: usize = 100;
/// Below this many columns, pricing them all in each pivot costs next to nothing.
const FEWEST_COLUMNS: usize = 3000;
/// The first working set has this many columns for each row.
const FIRST_PER_ROW: usize = 3;
/// A round adds as many columns as there are rows, and at least this many.
const LEAST_BATCH: usize = 200;

/// Whether the problem is wide, and most of its columns are dual feasible at a lower bound of zero.
pub(crate) fn suits(problem: &Problem) -> bool {
    let stays_at_zero =
        |&column: &usize| can_be_left_out(problem, column) && problem.cost[column] >= 0.0;
    let least = (WIDE * problem.rows()).max(FEWEST_COLUMNS);
    problem.columns() >= least
        && 10 * (0..problem.columns()).filter(stays_at_zero).count() >= 9 * problem.columns()
}

/// Finds a feasible point of `problem` by having `solve` solve growing parts of it.
pub(crate) fn find_feasible(
    problem: &Problem,
    settings: &Settings,
    mut solve: impl FnMut(&mut Simplex) -> Option<Outcome>,
) -> Option<Outcome> {
    let mut sifting = Sifting::new(problem, settings, false);
    loop {
        let outcome = solve(&mut sifting.simplex)?;
        if let ControlFlow::Break(outcome) = sifting.after(outcome) {
            return outcome;
        }
    }
}

/// A working set of columns, and the simplex on it.
pub(crate) struct Sifting<'a> {
    pub simplex: Simplex,
    problem: &'a Problem,
    is_working: Vec<bool>,
    working: Vec<usize>,
    /// If not, the first part that is feasible is the last.
    minimizes: bool,
}

impl<'a> Sifting<'a> {
    pub fn new(problem: &'a Problem, settings: &Settings, minimizes: bool) -> Self {
        let is_working = first_working_set(problem);
        let working: Vec<usize> =
            (0..problem.columns()).filter(|&column| is_working[column]).collect();
        let simplex = Simplex::new(&restricted(problem, &working), settings);
        Self { simplex, problem, is_working, working, minimizes }
    }

    /// Takes the `outcome` of the present part, and adds the columns that can improve on it. It ends
    /// with the outcome of the whole if there are none, or with `None` if sifting does not pay.
    pub fn after(&mut self, outcome: Outcome) -> ControlFlow<Option<Outcome>> {
        let Self { problem, minimizes, .. } = *self;
        let priced = match &outcome {
            Outcome::Optimal(point) if minimizes => {
                price(problem, &self.is_working, &point.duals, 1.0)
            }
            Outcome::Infeasible { farkas } => price(problem, &self.is_working, farkas, 0.0),
            _ => Vec::new(),
        };
        let improving = priced.iter().filter(|(slope, _)| *slope < -CERTIFICATE).count();
        if improving == 0 {
            return ControlFlow::Break(Some(widen(outcome, &self.working, problem.columns())));
        }
        let rows = problem.rows();
        let is_far_from_optimal = rows > LEAST_BATCH && improving > rows;
        if minimizes && is_far_from_optimal && problem.columns() < VERY_WIDE * rows {
            return ControlFlow::Break(None);
        }
        // Columns that nearly improve are likely to be wanted next.
        let added: Vec<_> = least(priced, rows.min(4 * improving).max(LEAST_BATCH)).collect();
        let columns = added.iter().map(|&column| NewColumn::of(problem, ColumnIndex(column)));
        self.simplex.add_columns(columns);
        added.iter().for_each(|&column| self.is_working[column] = true);
        self.working.extend(added);
        ControlFlow::Continue(())
    }
}

/// The reduced cost of each column that is left out, and the column.
fn price(
    problem: &Problem,
    is_working: &[bool],
    prices: &[f64],
    cost_weight: f64,
) -> Vec<(f64, usize)> {
    let left_out = (0..problem.columns()).filter(|&column| !is_working[column]);
    let slope = |column| cost_weight * problem.cost[column] - problem.matrix.dot(column, prices);
    left_out.map(|column| (slope(column), column)).collect()
}

fn least(mut priced: Vec<(f64, usize)>, count: usize) -> impl Iterator<Item = usize> {
    let count = count.min(priced.len());
    priced.select_nth_unstable_by(count - 1, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    priced.into_iter().take(count).map(|(_, column)| column)
}

/// Turns an outcome for the `working` columns into one for all `columns`.
fn widen(mut outcome: Outcome, working: &[usize], columns: usize) -> Outcome {
    fn spread<T: Copy>(list: &mut Vec<T>, rest: T, working: &[usize], columns: usize) {
        let part = std::mem::replace(list, vec![rest; columns]);
        working.iter().zip(part).for_each(|(&column, item)| list[column] = item);
    }
    let spread_values = |values: &mut Vec<f64>| spread(values, 0.0, working, columns);
    match &mut outcome {
        Outcome::Optimal(point) | Outcome::WithinGap { point, .. } => {
            spread_values(&mut point.values);
            if let Some(basis) = &mut point.basis {
                spread(&mut basis.columns, BasisStatus::AtLower, working, columns);
            }
        }
        Outcome::Infeasible { .. } => {}
        Outcome::Unbounded { values, ray } => [values, ray].into_iter().for_each(spread_values),
        Outcome::Stopped { values, bound, .. } => {
            values.iter_mut().for_each(spread_values);
            *bound = f64::NEG_INFINITY;
        }
    }
    outcome
}

fn can_be_left_out(problem: &Problem, column: usize) -> bool {
    problem.column_lower[column] == 0.0
}

/// The columns that cannot be left out, and for each row those that cover it most cheaply.
fn first_working_set(problem: &Problem) -> Vec<bool> {
    let mut cheapest = vec![[(f64::INFINITY, usize::MAX); FIRST_PER_ROW]; problem.rows()];
    for column in 0..problem.columns() {
        let price = problem.cost[column] / problem.matrix.column_len(column) as f64;
        for &row in problem.matrix.column(column).0 {
            let best = &mut cheapest[row as usize];
            if price < best[FIRST_PER_ROW - 1].0 {
                best[FIRST_PER_ROW - 1] = (price, column);
                best.sort_rising(|it| it.0);
            }
        }
    }
    let is_needed = |column| {
        !can_be_left_out(problem, column)
            || problem.cost[column] < 0.0
            || problem.matrix.column_len(column) == 1
    };
    let mut is_working: Vec<bool> = (0..problem.columns()).map(is_needed).collect();
    for &(_, column) in cheapest.iter().flatten().filter(|(price, _)| price.is_finite()) {
        is_working[column] = true;
    }
    is_working
}

fn restricted(problem: &Problem, columns: &[usize]) -> Problem {
    let mut part = Problem {
        matrix: SparseMatrix::new(problem.rows()),
        offset: problem.offset,
        row_lower: problem.row_lower.clone(),
        row_upper: problem.row_upper.clone(),
        ..Problem::default()
    };
    for &column in columns {
        let (lower, upper) = (problem.column_lower[column], problem.column_upper[column]);
        part.add_column(problem.cost[column], lower, upper, problem.matrix.entries(column));
    }
    part
}
