//! Equations that are sums of other equations, found by Gaussian elimination.
//!
//! To the simplex such a row is only a slack that stays basic, so the search gets little work.
//! Whatever it has found when that runs out is still dependent.

use crate::numerics::sparse::SparseMatrix;
use crate::prepare::presolve::matrix::Matrix;
use crate::prepare::presolve::reducer::{Reducer, Row};

/// The work allowed for each entry of the equations that take part, and for any problem.
const WORK_PER_ENTRY: usize = 10;
const LEAST_WORK: usize = 2000;

/// The search needs two copies of the equations, which beyond this many entries would set the
/// peak of memory and cost more time than a few rows save.
const MOST_ENTRIES: usize = 100_000;

/// A pivot is at least this share of the largest entry of its column.
const PIVOT_SHARE: f64 = 0.1;

impl Reducer {
    pub fn dependent_equations(&mut self) {
        let Some((rows, core)) = self.entangled_equations() else { return };
        let mut budget = LEAST_WORK + WORK_PER_ENTRY * core.nonzeros();
        let (columns, mut matrix) = (core.columns(), Matrix::new(&core));
        drop(core);
        let mut sides: Vec<Row> = rows.iter().map(|&row| self.rows[row].clone()).collect();
        let mut longest = 2;
        while matrix.nonzeros() > 0 && budget > 0 {
            for column in 0..columns {
                if (1..=longest).contains(&matrix.column_len(column)) && budget > 0 {
                    let work = eliminate(&mut matrix, &mut sides, column, &mut self.scratch);
                    budget = budget.saturating_sub(work);
                }
            }
            longest *= 2;
        }
        for (at, side) in sides.iter().enumerate() {
            if side.alive && matrix.row_len(at) == 0 && side.bounds.lower() == 0.0 {
                self.remove_row(rows[at]);
            }
        }
    }

    /// The equations that are left once those with a column to themselves are peeled off, unless
    /// they are too large.
    fn entangled_equations(&self) -> Option<(Vec<usize>, SparseMatrix)> {
        let mut inside: Vec<bool> =
            self.rows.iter().map(|row| row.alive && row.bounds.is_point()).collect();
        let equations = (0..inside.len()).filter(|&row| inside[row]);
        if equations.map(|row| self.matrix.row_len(row)).sum::<usize>() > MOST_ENTRIES {
            return None;
        }
        let mut counts = vec![0u32; self.cost.len()];
        for row in (0..inside.len()).filter(|&row| inside[row]) {
            self.matrix.row(row).for_each(|(column, _)| counts[column] += 1);
        }
        let mut lonely: Vec<usize> = (0..counts.len()).filter(|&at| counts[at] == 1).collect();
        while let Some(column) = lonely.pop() {
            let mut rows = self.matrix.column(column).take_while(|_| counts[column] == 1);
            let Some((row, _)) = rows.find(|&(row, _)| inside[row]) else { continue };
            inside[row] = false;
            for (other, _) in self.matrix.row(row) {
                counts[other] -= 1;
                if counts[other] == 1 {
                    lonely.push(other);
                }
            }
        }
        let rows: Vec<usize> = (0..inside.len()).filter(|&row| inside[row]).collect();
        let mut place = vec![0; inside.len()];
        rows.iter().enumerate().for_each(|(at, &row)| place[row] = at);
        let mut core = SparseMatrix::new(rows.len());
        for column in (0..counts.len()).filter(|&column| counts[column] > 0) {
            let entries = self.matrix.column(column).filter(|&(row, _)| inside[row]);
            core.push_column(entries.map(|(row, entry)| (place[row], entry)));
        }
        Some((rows, core))
    }
}

/// Clears a column with the shortest row that is a safe pivot, and returns the work done.
fn eliminate(
    matrix: &mut Matrix,
    sides: &mut [Row],
    column: usize,
    [across, down]: &mut [Vec<(usize, f64)>; 2],
) -> usize {
    down.clear();
    matrix.clear_column(column, |row, entry| down.push((row, entry)));
    let largest = down.iter().fold(0.0, |most, at| at.1.abs().max(most));
    let safe = down.iter().filter(|at| at.1.abs() >= PIVOT_SHARE * largest);
    let Some(&(row, pivot)) = safe.min_by_key(|at| matrix.row_len(at.0)) else { return 1 };
    across.clear();
    matrix.clear_row(row, |other, entry| across.push((other, entry)));
    sides[row].alive = false;
    let rhs = sides[row].bounds.lower();
    let size = rhs.abs() + sides[row].moved;
    let mut work = 1;
    for &(target, entry) in down.iter().filter(|at| at.0 != row) {
        let ratio = entry / pivot;
        sides[target].shift(ratio * rhs, ratio.abs() * size);
        for &(other, value) in across.iter() {
            work += 1 + matrix.search_len(target, other);
            matrix.add(target, other, -ratio * value);
        }
    }
    work
}
