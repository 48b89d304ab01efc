//! Sifting: the simplex for problems with far more columns than rows.
//!
//! Most such columns end at zero. So a small working set is solved, the other columns are priced
//! with its duals, or with its proof of infeasibility, and the most promising join it.

use crate::methods::simplex::Simplex;
use crate::numerics::sparse::SparseMatrix;
use crate::numerics::tolerance::CERTIFICATE;
use crate::{BasisStatus, Outcome, Problem, Settings};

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

/// Whether the problem is wide, with most columns content to rest at zero.
pub(crate) fn suits(problem: &Problem) -> bool {
    let content = |&column: &usize| can_wait(problem, column) && problem.cost[column] >= 0.0;
    let least = (WIDE * problem.rows()).max(FEWEST_COLUMNS);
    problem.columns() >= least
        && 10 * (0..problem.columns()).filter(content).count() >= 9 * problem.columns()
}

/// Solves `problem` by having `solve` solve growing parts of it, unless that turns out not to pay.
pub(crate) fn sift(
    problem: &Problem,
    settings: &Settings,
    solve: impl FnMut(&mut Simplex) -> Option<Outcome>,
) -> Option<Outcome> {
    grow(problem, settings, solve, true)
}

/// Likewise, but ends with the first part that is feasible.
pub(crate) fn find_feasible(
    problem: &Problem,
    settings: &Settings,
    solve: impl FnMut(&mut Simplex) -> Option<Outcome>,
) -> Option<Outcome> {
    grow(problem, settings, solve, false)
}

fn grow(
    problem: &Problem,
    settings: &Settings,
    mut solve: impl FnMut(&mut Simplex) -> Option<Outcome>,
    minimizes: bool,
) -> Option<Outcome> {
    let mut is_working = first_working_set(problem);
    let mut working: Vec<usize> =
        (0..problem.columns()).filter(|&column| is_working[column]).collect();
    let mut simplex = Simplex::new(&restricted(problem, &working), settings);
    loop {
        let outcome = solve(&mut simplex)?;
        let priced = match &outcome {
            Outcome::Optimal(point) if minimizes => price(problem, &is_working, &point.duals, 1.0),
            Outcome::Infeasible { farkas } => price(problem, &is_working, farkas, 0.0),
            _ => Vec::new(),
        };
        let improving = priced.iter().filter(|(slope, _)| *slope < -CERTIFICATE).count();
        if improving == 0 {
            return Some(widen(outcome, &working, problem.columns()));
        }
        let rows = problem.rows();
        let is_far_off = rows > LEAST_BATCH && improving > rows;
        if minimizes && is_far_off && problem.columns() < VERY_WIDE * rows {
            return None;
        }
        // Columns that nearly improve are likely to be wanted next.
        for column in least(priced, rows.min(4 * improving).max(LEAST_BATCH)) {
            let (cost, upper) = (problem.cost[column], problem.column_upper[column]);
            simplex.add_column(cost, 0.0, upper, problem.matrix.entries(column));
            is_working[column] = true;
            working.push(column);
        }
    }
}

/// The reduced cost of each waiting column, and the column.
fn price(
    problem: &Problem,
    is_working: &[bool],
    prices: &[f64],
    cost_weight: f64,
) -> Vec<(f64, usize)> {
    let waiting = (0..problem.columns()).filter(|&column| !is_working[column]);
    let slope = |column| cost_weight * problem.cost[column] - problem.matrix.dot(column, prices);
    waiting.map(|column| (slope(column), column)).collect()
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
        Outcome::Stopped { values, .. } => values.iter_mut().for_each(spread_values),
    }
    outcome
}

fn can_wait(problem: &Problem, column: usize) -> bool {
    problem.column_lower[column] == 0.0
}

/// The columns that cannot wait, and for each row those that cover it most cheaply.
fn first_working_set(problem: &Problem) -> Vec<bool> {
    let mut cheapest = vec![[(f64::INFINITY, usize::MAX); FIRST_PER_ROW]; problem.rows()];
    for column in 0..problem.columns() {
        let price = problem.cost[column] / problem.matrix.column_len(column) as f64;
        for &row in problem.matrix.column(column).0 {
            let best = &mut cheapest[row as usize];
            if price < best[FIRST_PER_ROW - 1].0 {
                best[FIRST_PER_ROW - 1] = (price, column);
                best.sort_by(|a, b| a.0.total_cmp(&b.0));
            }
        }
    }
    let must_work = |column| {
        !can_wait(problem, column)
            || problem.cost[column] < 0.0
            || problem.matrix.column_len(column) == 1
    };
    let mut is_working: Vec<bool> = (0..problem.columns()).map(must_work).collect();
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
