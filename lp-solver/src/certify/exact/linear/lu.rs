//! A sparse factorisation `L D U` modulo a prime. Any nonzero pivot is as good as another, so
//! Markowitz's rule looks at fill alone.

use super::field::Field;
use super::{Deficiency, Entry, NONE};
use crate::certify::exact::work::{Budget, Halt};
use crate::numerics::factor::Buckets;

/// The pivot is the best in this many of the shortest rows and columns.
const SEARCHED_LINES: usize = 4;

/// The `(index, factor)` entries of a row or a column.
type Line = Vec<(u32, u64)>;

struct Pivot {
    /// The row and the column.
    place: [usize; 2],
    inverse: u64,
    /// The column of `L` and the row of `U`, without their ones.
    lines: [Line; 2],
}

pub(super) struct Lu {
    pub field: Field,
    pub nonzeros: usize,
    pivots: Vec<Pivot>,
}

impl Lu {
    pub fn new(
        size: usize,
        entries: &[Entry<'_>],
        field: Field,
        budget: &mut Budget,
    ) -> Result<Result<Self, Deficiency>, Halt> {
        budget.spend(40 * entries.len())?;
        let mut active = Active::new(size, entries, field);
        let mut pivots = Vec::with_capacity(size);
        while let Some((row, column)) = active.choose_pivot() {
            pivots.push(active.eliminate(row, column, budget)?);
        }
        if pivots.len() < size {
            let unused = |side: usize| {
                let mut is_used = vec![false; size];
                pivots.iter().for_each(|pivot| is_used[pivot.place[side]] = true);
                (0..size).filter(|&at| !is_used[at]).collect()
            };
            return Ok(Err(Deficiency { rows: unused(0), columns: unused(1) }));
        }
        let nonzeros = pivots.iter().flat_map(|pivot| &pivot.lines).map(Vec::len).sum();
        Ok(Ok(Self { field, nonzeros, pivots }))
    }

    /// The solution for the right-hand `sides`, which are overwritten.
    pub fn solve(&self, sides: &mut [u64], is_transposed: bool) -> Vec<u64> {
        let (field, first, second) = (self.field, is_transposed as usize, !is_transposed as usize);
        for pivot in &self.pivots {
            let value = sides[pivot.place[first]];
            if value != 0 {
                for &(at, factor) in &pivot.lines[first] {
                    let side = &mut sides[at as usize];
                    *side = field.minus(*side, field.times(factor, value));
                }
            }
        }
        let mut solution = vec![0; sides.len()];
        for pivot in self.pivots.iter().rev() {
            let value = field.times(pivot.inverse, sides[pivot.place[first]]);
            let known = field.dot(&pivot.lines[second], &solution);
            solution[pivot.place[second]] = field.minus(value, known);
        }
        solution
    }
}

/// The part of the matrix that is still to be eliminated. It holds no zeros.
struct Active {
    field: Field,
    rows: Vec<Line>,
    /// The rows in which each column has an entry.
    columns: Vec<Vec<u32>>,
    rows_by_length: Buckets,
    columns_by_length: Buckets,
    /// For the columns of the pivot row: its entry, and the last row that was found to share it.
    marks: Vec<(u64, usize)>,
}

impl Active {
    fn new(size: usize, entries: &[Entry<'_>], field: Field) -> Self {
        let (mut rows, mut columns) = (vec![Line::new(); size], vec![Vec::new(); size]);
        for &(row, column, value) in entries {
            let factor = field.factor(field.residue(value));
            if factor != 0 {
                rows[row].push((column as u32, factor));
                columns[column].push(row as u32);
            }
        }
        let (mut rows_by_length, mut columns_by_length) = (Buckets::default(), Buckets::default());
        rows_by_length.reset(size, size);
        columns_by_length.reset(size, size);
        for at in 0..size {
            rows_by_length.insert(at, rows[at].len());
            columns_by_length.insert(at, columns[at].len());
        }
        let marks = vec![(0, NONE); size];
        Self { field, rows, columns, rows_by_length, columns_by_length, marks }
    }

    fn choose_pivot(&self) -> Option<(usize, usize)> {
        let fill = |&(row, column): &(usize, usize)| {
            (self.rows[row].len() - 1) * (self.columns[column].len() - 1)
        };
        let best_of_each_line = (1..=self.rows.len()).flat_map(|length| {
            let in_columns = self.columns_by_length.with_count(length).filter_map(move |column| {
                self.columns[column].iter().map(|&row| (row as usize, column)).min_by_key(fill)
            });
            let in_rows = self.rows_by_length.with_count(length).filter_map(move |row| {
                self.rows[row].iter().map(|entry| (row, entry.0 as usize)).min_by_key(fill)
            });
            in_columns.chain(in_rows)
        });
        best_of_each_line.take(SEARCHED_LINES).min_by_key(fill)
    }

    fn eliminate(&mut self, row: usize, column: usize, budget: &mut Budget) -> Result<Pivot, Halt> {
        let field = self.field;
        self.rows_by_length.remove(row);
        self.columns_by_length.remove(column);
        let mut upper = std::mem::take(&mut self.rows[row]);
        let inverse = field.invert(take_entry(&mut upper, column));
        for (at, value) in &mut upper {
            *value = field.times(*value, inverse);
            self.marks[*at as usize] = (*value, NONE);
            self.columns_by_length.remove(*at as usize);
            remove_row(&mut self.columns[*at as usize], row);
        }
        budget.spend(600 + 20 * upper.len())?;
        let mut lower = Line::new();
        for other in std::mem::take(&mut self.columns[column]) {
            if other as usize != row {
                let factor = take_entry(&mut self.rows[other as usize], column);
                lower.push((other, field.times(factor, inverse)));
                self.subtract(other as usize, factor, &upper);
                budget.spend(30 + 5 * self.rows[other as usize].len())?;
            }
        }
        for &(at, _) in &upper {
            self.marks[at as usize].0 = 0;
            self.columns_by_length.insert(at as usize, self.columns[at as usize].len());
        }
        Ok(Pivot { place: [row, column], inverse, lines: [lower, upper] })
    }

    /// Subtracts `factor` times the pivot row from `row`.
    fn subtract(&mut self, row: usize, factor: u64, pivot_row: &Line) {
        let (field, line, mut shared) = (self.field, &mut self.rows[row], 0);
        line.retain_mut(|(at, value)| {
            let mark = &mut self.marks[*at as usize];
            if mark.0 != 0 {
                (mark.1, shared) = (row, shared + 1);
                *value = field.minus(*value, field.times(factor, mark.0));
                if *value == 0 {
                    remove_row(&mut self.columns[*at as usize], row);
                }
            }
            *value != 0
        });
        if shared < pivot_row.len() {
            for &(at, value) in pivot_row.iter().filter(|it| self.marks[it.0 as usize].1 != row) {
                line.push((at, field.minus(0, field.times(factor, value))));
                self.columns[at as usize].push(row as u32);
            }
        }
        self.rows_by_length.remove(row);
        self.rows_by_length.insert(row, line.len());
    }
}

fn take_entry(line: &mut Line, column: usize) -> u64 {
    let at = line.iter().position(|entry| entry.0 as usize == column);
    line.swap_remove(at.expect("the rows and the columns agree")).1
}

fn remove_row(column: &mut Vec<u32>, row: usize) {
    let at = column.iter().position(|&it| it as usize == row);
    column.swap_remove(at.expect("the rows and the columns agree"));
}
