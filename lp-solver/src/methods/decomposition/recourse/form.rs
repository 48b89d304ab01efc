//! A block as the dual of a scenario.
//!
//! The block is `min d·y` over `M y <= q` and `y >= 0`, or with other signs. The scenario is
//! `min q·u` over `M'u >= -d` and `u >= 0`. Its duals are the block's values, and its values the
//! block's duals, negated. A column of the block with one entry is a bound on `u`, and not a row.

use crate::Problem;
use crate::numerics::sparse::SparseMatrix;

const INFINITY: f64 = f64::INFINITY;

/// The range of a number whose sign is restricted, or not.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Signs {
    may_be_negative: bool,
    may_be_positive: bool,
}

impl Signs {
    /// The sides of the row whose multiplier has these signs, if its right-hand side is `rhs`.
    pub fn sides(self, rhs: f64) -> (f64, f64) {
        let lower = if self.may_be_positive { rhs } else { -INFINITY };
        (lower, if self.may_be_negative { rhs } else { INFINITY })
    }

    fn bounds(self) -> (f64, f64) {
        let lower = if self.may_be_negative { -INFINITY } else { 0.0 };
        (lower, if self.may_be_positive { INFINITY } else { 0.0 })
    }

    /// `value`, or zero if rounding has given it a sign that it cannot have.
    pub fn clamp(self, value: f64) -> f64 {
        let is_allowed = if value > 0.0 { self.may_be_positive } else { self.may_be_negative };
        if is_allowed { value } else { 0.0 }
    }
}

/// What scenarios must have in common to share a simplex.
#[derive(PartialEq)]
pub(super) struct Pattern {
    pub matrix: SparseMatrix,
    /// Of each `y`, and of each `u`.
    pub of_columns: Vec<Signs>,
    pub of_rows: Vec<Signs>,
}

impl Pattern {
    /// The pattern and the `q` of a `block`, or the block again if it has a range or a bound that is
    /// not zero.
    pub fn of(block: Problem) -> Result<(Self, Vec<f64>), Box<Problem>> {
        let columns = || block.column_lower.iter().zip(&block.column_upper);
        let rows = || block.row_lower.iter().zip(&block.row_upper);
        let is_cone = |(&lower, &upper): (&f64, &f64)| {
            (lower == 0.0 || lower == -INFINITY) && (upper == 0.0 || upper == INFINITY)
        };
        let has_one_side = |(&lower, &upper): (&f64, &f64)| {
            lower == upper || lower == -INFINITY || upper == INFINITY
        };
        if !columns().all(is_cone) || !rows().all(has_one_side) {
            return Err(block.into());
        }
        let of_column = |(&lower, &upper): (&f64, &f64)| Signs {
            may_be_negative: lower < 0.0,
            may_be_positive: upper > 0.0,
        };
        let of_row = |(lower, upper): (&f64, &f64)| Signs {
            may_be_negative: lower.is_finite(),
            may_be_positive: upper.is_finite(),
        };
        let side = |(&lower, &upper): (&f64, &f64)| {
            [lower, upper].into_iter().find(|side| side.is_finite()).unwrap_or(0.0)
        };
        let (of_columns, of_rows) =
            (columns().map(of_column).collect(), rows().map(of_row).collect());
        let costs = rows().map(side).collect();
        Ok((Self { matrix: block.matrix, of_columns, of_rows }, costs))
    }
}

/// A column of the block with one entry.
#[derive(Clone, Copy)]
pub(super) struct Singleton {
    pub column: usize,
    pub entry: f64,
}

/// A bound of one `u`, and the singleton that sets it unless that is its sign.
#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub value: f64,
    pub source: Option<Singleton>,
}

pub(super) struct Form {
    pub pattern: Pattern,
    /// The column of the block that each row of the scenario stands for.
    pub rows: Vec<usize>,
    /// Each `u` that has singletons, with those.
    pub bounded: Vec<(usize, Vec<Singleton>)>,
}

impl Form {
    pub fn new(pattern: Pattern) -> Self {
        let matrix = &pattern.matrix;
        let (singletons, rows): (Vec<_>, _) =
            (0..matrix.columns()).partition(|&column| matrix.column_len(column) == 1);
        let mut by_row = vec![Vec::new(); matrix.rows()];
        for column in singletons {
            matrix
                .entries(column)
                .for_each(|(row, entry)| by_row[row].push(Singleton { column, entry }));
        }
        let bounded = by_row.into_iter().enumerate().filter(|it| !it.1.is_empty()).collect();
        Self { pattern, rows, bounded }
    }

    /// The scenario with these `costs`, right-hand sides of zero, and no bounds but its signs.
    pub fn problem(&self, costs: &[f64]) -> Problem {
        let Pattern { matrix, of_columns, of_rows } = &self.pattern;
        let mut by_rows = SparseMatrix::new(matrix.rows());
        self.rows.iter().for_each(|&column| by_rows.push_column(matrix.entries(column)));
        let (column_lower, column_upper) = of_rows.iter().map(|signs| signs.bounds()).unzip();
        let (row_lower, row_upper) = self.rows.iter().map(|&at| of_columns[at].sides(0.0)).unzip();
        let (matrix, cost) = (by_rows.transpose(), costs.to_vec());
        Problem { matrix, cost, offset: 0.0, column_lower, column_upper, row_lower, row_upper }
    }

    /// The tightest lower and upper bound on `u[at]`, if the block has these `costs`.
    pub fn bounds(&self, at: usize, singletons: &[Singleton], costs: &[f64]) -> [Bound; 2] {
        let (lower, upper) = self.pattern.of_rows[at].bounds();
        let [mut lower, mut upper] = [lower, upper].map(|value| Bound { value, source: None });
        for &singleton in singletons {
            let Singleton { column, entry } = singleton;
            let (low, high) = self.pattern.of_columns[column].sides(-costs[column]);
            let (low, high) = if entry > 0.0 { (low, high) } else { (high, low) };
            if low / entry > lower.value {
                lower = Bound { value: low / entry, source: Some(singleton) };
            }
            if high / entry < upper.value {
                upper = Bound { value: high / entry, source: Some(singleton) };
            }
        }
        [lower, upper]
    }
}

/// Gives the `reduced` cost of a `u` to the singleton whose bound it presses on, among the block's
/// `values`.
pub(super) fn charge(bounds: [Bound; 2], reduced: f64, values: &mut [f64]) {
    if let Some(Singleton { column, entry }) = bounds[usize::from(reduced < 0.0)].source {
        values[column] += reduced / entry;
    }
}
