//! From a point of the reduced problem to one of the original.

use rustc_hash::FxHashMap;

use crate::Problem;
use crate::integer::combination::Combination;
use crate::integer::mip::Row;
use crate::integer::numbers::SUM_ERROR;

/// A cut that needs more substitutions would be too dense to keep.
const MAX_SUBSTITUTIONS: usize = 100;

/// A column that was taken out. It gets a value that meets the `rows` that it was in at the time.
#[derive(Clone)]
pub(super) struct Removal {
    pub column: usize,
    pub bounds: [f64; 2],
    pub is_integer: bool,
    pub rows: Vec<Row>,
}

#[derive(Clone)]
pub(in crate::integer) struct Postsolve {
    /// The original of each reduced column.
    pub kept: Vec<usize>,
    /// The value of each original column that was fixed, or NaN.
    pub(super) fixed: Vec<f64>,
    pub(super) removals: Vec<Removal>,
}

impl Removal {
    /// The value nearest to zero that the others' `values` allow.
    pub fn value(&self, values: &[f64]) -> f64 {
        let [mut lower, mut upper] = self.bounds;
        for row in &self.rows {
            let (mut own, mut rest) = (0.0, 0.0);
            for &(column, entry) in &row.entries {
                if column == self.column { own = entry } else { rest += entry * values[column] }
            }
            let (one, other) = ((row.lower - rest) / own, (row.upper - rest) / own);
            (lower, upper) = (lower.max(one.min(other)), upper.min(one.max(other)));
        }
        if self.is_integer {
            let near = crate::integer::numbers::INTEGRALITY;
            (lower, upper) = ((lower - near).ceil(), (upper + near).floor());
        }
        let value = if lower > upper && self.is_integer {
            (0.5 * (lower + upper)).round()
        } else {
            lower.max(upper.min(0.0))
        };
        value.clamp(self.bounds[0], self.bounds[1])
    }
}

impl Postsolve {
    pub fn restore(&self, reduced: &[f64]) -> Vec<f64> {
        let mut values = self.fixed.clone();
        self.kept.iter().zip(reduced).for_each(|(&column, &value)| values[column] = value);
        for removal in self.removals.iter().rev() {
            values[removal.column] = removal.value(&values);
        }
        values
    }

    /// The items of the columns that stay.
    pub fn select<T: Clone>(&self, items: &[T]) -> Vec<T> {
        self.kept.iter().map(|&column| items[column].clone()).collect()
    }

    /// The `cuts` in the columns of the `reduced` problem, without those that have a column that no
    /// equation gives.
    pub fn reduce(&self, cuts: &[Row], reduced: &Problem) -> Vec<Row> {
        if cuts.is_empty() {
            return Vec::new();
        }
        let equations = self.removals.iter().filter_map(|removal| match &removal.rows[..] {
            [row] if row.is_equation() => Some((removal.column, row)),
            _ => None,
        });
        let equations: FxHashMap<usize, &Row> = equations.collect();
        let mut sum = Combination::default();
        cuts.iter().filter_map(|cut| self.reduce_cut(cut, reduced, &equations, &mut sum)).collect()
    }

    fn reduce_cut(
        &self,
        cut: &Row,
        reduced: &Problem,
        equations: &FxHashMap<usize, &Row>,
        sum: &mut Combination,
    ) -> Option<Row> {
        sum.reset(self.kept.len());
        let (mut terms, mut substitutions) = (cut.entries.clone(), 0);
        let (mut upper, mut size) = (cut.upper, 0.0);
        while let Some((column, entry)) = terms.pop() {
            if let Ok(kept) = self.kept.binary_search(&column) {
                sum.add(kept, entry);
                continue;
            }
            let mut constant = entry * self.fixed[column];
            if constant.is_nan() {
                let equation =
                    equations.get(&column).filter(|_| substitutions < MAX_SUBSTITUTIONS)?;
                let factor = entry / equation.entries.iter().find(|it| it.0 == column)?.1;
                let others = equation.entries.iter().filter(|it| it.0 != column);
                terms.extend(others.map(|&(other, value)| (other, -factor * value)));
                (constant, substitutions) = (factor * equation.upper, substitutions + 1);
            }
            (upper, size) = (upper - constant, size + constant.abs());
        }
        let mut entries = Vec::new();
        for (column, entry, terms) in sum.iter() {
            if entry.abs() > SUM_ERROR * terms {
                entries.push((column, entry));
            } else {
                // What is left of terms that cancel is of unknown sign, and counts over the whole range.
                let (lower, upper) = (reduced.column_lower[column], reduced.column_upper[column]);
                size += 2.0 * terms * lower.abs().max(upper.abs());
            }
        }
        (!entries.is_empty() && size.is_finite())
            .then(|| Row::at_most(entries, upper + SUM_ERROR * size))
    }
}

#[cfg(test)]
#[test]
fn a_reduced_cut_has_the_slack_of_the_original() {
    // Column 0 stays and 1 is 3. Then x2 = 5 - 2 x3, x3 = 1 + x0, and no equation gives x4.
    let removal = |column, lower, upper, entries: &[(usize, f64)]| Removal {
        column,
        bounds: [-100.0, 100.0],
        is_integer: false,
        rows: vec![Row { lower, upper, entries: entries.to_vec() }],
    };
    let postsolve = Postsolve {
        kept: vec![0],
        fixed: vec![f64::NAN, 3.0, f64::NAN, f64::NAN, f64::NAN],
        removals: vec![
            removal(2, 5.0, 5.0, &[(2, 1.0), (3, 2.0)]),
            removal(3, 2.0, 2.0, &[(3, 2.0), (0, -2.0)]),
            removal(4, 1.0, f64::INFINITY, &[(4, 1.0), (0, 1.0)]),
        ],
    };
    let cut = Row::at_most(vec![(0, 1.0), (1, 2.0), (2, 4.0)], 30.0);
    let mut problem = Problem::default();
    problem.add_column(0.0, 0.0, 10.0, []);
    let reduced = postsolve.reduce(&[cut, Row::at_most(vec![(0, 1.0), (4, 1.0)], 1.0)], &problem);
    let [Row { entries, upper, .. }] = &reduced[..] else { panic!("{} cuts", reduced.len()) };
    assert_eq!(entries, &[(0, -7.0)]);
    assert!((12.0..12.0 + 1e-9).contains(upper), "{upper}");
}

#[cfg(test)]
#[test]
fn a_coefficient_that_nearly_cancels_still_counts_over_a_wide_range() {
    // With x2 = x1, the cut x0 - x1 + (1 - 2^-52) x2 <= 1 allows x0 = 2 at x1 = 2^52.
    let rows = vec![Row { lower: 0.0, upper: 0.0, entries: vec![(2, 1.0), (1, -1.0)] }];
    let removal = Removal { column: 2, bounds: [0.0, f64::INFINITY], is_integer: false, rows };
    let postsolve =
        Postsolve { kept: vec![0, 1], fixed: vec![f64::NAN; 3], removals: vec![removal] };
    let cut = [Row::at_most(vec![(0, 1.0), (1, -1.0), (2, 1.0 - f64::EPSILON)], 1.0)];
    let sides = [1.0, 1.0 / f64::EPSILON, f64::INFINITY].map(|upper| {
        let mut problem = Problem::default();
        problem.add_column(0.0, 0.0, 5.0, []);
        problem.add_column(0.0, 0.0, upper, []);
        postsolve.reduce(&cut, &problem).first().map(|it| it.upper)
    });
    assert!(matches!(sides, [Some(1.0..1.000_001), Some(2.0..), None]), "{sides:?}");
}
