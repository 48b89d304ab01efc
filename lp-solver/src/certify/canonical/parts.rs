//! The independent parts of a polyhedron, once its constant columns are taken out.

use crate::{Basis, Problem};

pub(super) struct Part {
    /// Its columns in the whole, in order.
    pub columns: Vec<usize>,
    pub problem: Problem,
    /// The statuses that its members have in the whole.
    pub basis: Basis,
}

impl Part {
    /// The parts of `set`, in which the columns that `moves` does not mark stay at `values`.
    pub(super) fn all<'a>(
        set: &'a Problem,
        values: &[f64],
        basis: &'a Basis,
        moves: &[bool],
    ) -> impl Iterator<Item = Self> + use<'a> {
        let mut waiting: Vec<bool> = (0..moves.len())
            .map(|j| moves[j] && set.column_lower[j] < set.column_upper[j])
            .collect();
        let constants = values.iter().zip(&waiting).map(|(&x, &moves)| if moves { 0.0 } else { x });
        let settled = set.matrix.times(&constants.collect::<Vec<_>>());
        let by_rows = set.matrix.transpose();
        let mut place: Vec<Option<usize>> = vec![None; set.rows()];
        (0..set.columns()).filter_map(move |seed| {
            let mut columns = std::mem::take(&mut waiting[seed]).then(|| vec![seed])?;
            let (mut problem, mut statuses) = (Problem::default(), Basis::default());
            let mut visited = 0;
            while let Some(&column) = columns.get(visited) {
                visited += 1;
                for (row, _) in set.matrix.entries(column) {
                    let (lower, upper) = (set.row_lower[row], set.row_upper[row]);
                    if place[row].is_none() && (lower.is_finite() || upper.is_finite()) {
                        place[row] =
                            Some(problem.add_row(lower - settled[row], upper - settled[row]));
                        statuses.rows.push(basis.rows[row]);
                        let others = by_rows.entries(row).map(|(other, _)| other);
                        columns.extend(others.filter(|&other| std::mem::take(&mut waiting[other])));
                    }
                }
            }
            columns.sort_unstable();
            for &column in &columns {
                let entries = set.matrix.entries(column);
                let entries = entries.filter_map(|(row, entry)| Some((place[row]?, entry)));
                problem.add_column(
                    0.0,
                    set.column_lower[column],
                    set.column_upper[column],
                    entries,
                );
                statuses.columns.push(basis.columns[column]);
            }
            Some(Self { columns, problem, basis: statuses })
        })
    }
}
