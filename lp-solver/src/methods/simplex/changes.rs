//! Finding the edits that lead from one problem to another.

use super::{NewColumn, NewRow, Simplex};
use crate::{ColumnIndex, Problem, RowIndex};

/// Each changed entry may take a pass over the matrix. Beyond this many a new simplex is cheaper, and
/// its scaling fits better.
const MAX_CHANGED_ENTRIES: usize = 16;

impl Simplex {
    /// A copy that holds `new`, where this one holds `old`. `None` if `new` has fewer rows or
    /// columns, or differs in many entries.
    pub fn with_changes(&self, old: &Problem, new: &Problem) -> Option<Self> {
        if new.rows() < old.rows() || new.columns() < old.columns() {
            return None;
        }
        let entries =
            if old.matrix == new.matrix { Vec::new() } else { changed_entries(old, new)? };
        let mut simplex = self.clone();
        for (row, column, value) in entries {
            simplex.set_coefficient(row, column, value);
        }
        simplex.append(old, new);
        if old.cost != new.cost {
            simplex.set_costs(&new.cost);
        }
        simplex.vertex.form.offset = new.offset;
        for column in 0..old.columns() {
            let (lower, upper) = (new.column_lower[column], new.column_upper[column]);
            if (lower, upper) != (old.column_lower[column], old.column_upper[column]) {
                simplex.set_bounds(ColumnIndex(column), lower, upper);
            }
        }
        for row in 0..old.rows() {
            let (lower, upper) = (new.row_lower[row], new.row_upper[row]);
            if (lower, upper) != (old.row_lower[row], old.row_upper[row]) {
                simplex.set_bounds(RowIndex(row), lower, upper);
            }
        }
        Some(simplex)
    }

    /// Adds the rows and columns that only `new` has.
    fn append(&mut self, old: &Problem, new: &Problem) {
        if new.rows() > old.rows() {
            let mut rows = vec![Vec::new(); new.rows() - old.rows()];
            for column in 0..old.columns() {
                for (row, value) in new.matrix.entries(column).filter(|it| it.0 >= old.rows()) {
                    rows[row - old.rows()].push((ColumnIndex(column), value));
                }
            }
            self.add_rows((old.rows()..).zip(rows).map(|(row, entries)| NewRow {
                lower: new.row_lower[row],
                upper: new.row_upper[row],
                entries,
            }));
        }
        if new.columns() > old.columns() {
            let columns = (old.columns()..new.columns()).map(ColumnIndex);
            self.add_columns(columns.map(|column| NewColumn::of(new, column)));
        }
    }
}

/// The entries of `new` that differ from those of `old`, in the rows and columns that both have.
fn changed_entries(old: &Problem, new: &Problem) -> Option<Vec<(RowIndex, ColumnIndex, f64)>> {
    let (mut changed, mut before) = (Vec::new(), vec![0.0; old.rows()]);
    for column in 0..old.columns() {
        if old.matrix.column(column) == new.matrix.column(column) {
            continue;
        }
        old.matrix.entries(column).for_each(|(row, value)| before[row] = value);
        let kept = new.matrix.entries(column).filter(|&(row, _)| row < old.rows());
        // Each old entry is cleared once it is seen, so those that remain have gone.
        for (row, value) in kept.chain(old.matrix.entries(column).map(|(row, _)| (row, 0.0))) {
            if std::mem::take(&mut before[row]) != value {
                changed.push((RowIndex(row), ColumnIndex(column), value));
            }
        }
        if changed.len() > MAX_CHANGED_ENTRIES {
            return None;
        }
    }
    Some(changed)
}
