//! From a point of the reduced problem to one of the original.

use crate::integer::mip::Row;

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

    /// `row` in the reduced columns, unless it has one that was substituted.
    pub fn reduce(&self, row: &Row) -> Option<Row> {
        let (mut entries, mut constant) = (Vec::new(), 0.0);
        for &(column, entry) in &row.entries {
            match self.kept.binary_search(&column) {
                Ok(reduced) => entries.push((reduced, entry)),
                Err(_) => constant += entry * self.fixed[column],
            }
        }
        let (lower, upper) = (row.lower - constant, row.upper - constant);
        (constant.is_finite() && !entries.is_empty()).then_some(Row { lower, upper, entries })
    }
}
