//! A matrix in compressed sparse columns.

/// A matrix stored by columns. Its [`transpose`](Self::transpose) gives access by rows.
///
/// A column holds each row at most once, in any order, and no zeros.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "mpi", serde(from = "Arrays"))]
pub struct SparseMatrix {
    rows: usize,
    start: Vec<u32>,
    // Invariant: every index is below `rows`.
    index: Vec<u32>,
    value: Vec<f64>,
}

/// The fields of a matrix that has come from another process, before they are checked.
#[cfg(feature = "mpi")]
type Arrays = (usize, Vec<u32>, Vec<u32>, Vec<f64>);

#[cfg(feature = "mpi")]
impl From<Arrays> for SparseMatrix {
    fn from((rows, start, index, value): Arrays) -> Self {
        Self::from_parts(rows, start, index, value)
    }
}

impl Default for SparseMatrix {
    fn default() -> Self {
        Self::new(0)
    }
}

impl SparseMatrix {
    /// A matrix with `rows` rows and no columns.
    pub fn new(rows: usize) -> Self {
        Self::with_capacity(rows, 0, 0)
    }

    /// Like [`new`](Self::new), with room reserved.
    pub fn with_capacity(rows: usize, columns: usize, nonzeros: usize) -> Self {
        let mut start = Vec::with_capacity(columns + 1);
        start.push(0);
        Self {
            rows,
            start,
            index: Vec::with_capacity(nonzeros),
            value: Vec::with_capacity(nonzeros),
        }
    }

    /// Takes over compressed columns: column `j` is `start[j]..start[j + 1]`.
    ///
    /// # Panics
    /// If the arrays do not describe a matrix with `rows` rows.
    pub fn from_parts(rows: usize, start: Vec<u32>, index: Vec<u32>, value: Vec<f64>) -> Self {
        assert!(start.first() == Some(&0) && start.is_sorted());
        assert!(start[start.len() - 1] as usize == index.len() && index.len() == value.len());
        assert!(index.iter().all(|&row| (row as usize) < rows));
        Self { rows, start, index, value }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.start.len() - 1
    }

    /// The number of stored entries.
    pub fn nonzeros(&self) -> usize {
        self.index.len()
    }

    /// Appends a column of `(row, value)` entries, leaving zeros out.
    ///
    /// # Panics
    /// If a row is out of range.
    pub fn push_column(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) {
        for (row, value) in entries {
            assert!(row < self.rows, "row {row} is outside the matrix");
            if value != 0.0 {
                self.index.push(row as u32);
                self.value.push(value);
            }
        }
        self.start.push(u32::try_from(self.index.len()).expect("at most 2^32 nonzeros"));
    }

    /// Appends `count` empty rows.
    pub fn add_empty_rows(&mut self, count: usize) {
        self.rows += count;
    }

    /// Appends the columns of `transposed` as rows.
    pub(crate) fn push_rows(&mut self, transposed: &Self) {
        assert_eq!(transposed.rows, self.columns());
        let (added, first) = (transposed.transpose(), self.rows);
        let nonzeros = self.nonzeros() + added.nonzeros();
        let mut joined = Self::with_capacity(first + added.rows, self.columns(), nonzeros);
        for column in 0..self.columns() {
            let (rows, values) = self.column(column);
            joined.index.extend_from_slice(rows);
            joined.value.extend_from_slice(values);
            joined.push_column(added.entries(column).map(|(row, value)| (first + row, value)));
        }
        *self = joined;
    }

    /// Keeps the rows and the columns that are marked, in their order.
    pub(crate) fn retain(&mut self, rows: &[bool], columns: &[bool]) {
        let mut count = 0;
        let mut next = || {
            count += 1;
            count - 1
        };
        let renumbered: Vec<_> = rows.iter().map(|&stays| stays.then(&mut next)).collect();
        let mut kept = Self::with_capacity(count, self.columns(), self.nonzeros());
        for column in (0..self.columns()).filter(|&column| columns[column]) {
            let entries = self.entries(column);
            kept.push_column(entries.filter_map(|(row, value)| Some((renumbered[row]?, value))));
        }
        *self = kept;
    }

    /// Gives each row its number in `numbers`, among `rows` rows, and sorts each column by them.
    pub(crate) fn renumber_rows(&mut self, numbers: &[u32], rows: usize) {
        assert!(numbers.iter().all(|&row| (row as usize) < rows));
        self.index.iter_mut().for_each(|row| *row = numbers[*row as usize]);
        self.rows = rows;
        *self = self.transpose().transpose();
    }

    /// Sets one entry, which may be new or become zero.
    pub(crate) fn set(&mut self, row: usize, column: usize, value: f64) {
        assert!(row < self.rows, "row {row} is outside the matrix");
        let span = self.span(column);
        let found = span.clone().find(|&at| self.index[at] as usize == row);
        let replaced = found.map_or(span.end..span.end, |at| at..at + 1);
        let entry = (value != 0.0).then_some((row as u32, value));
        let growth = i32::from(entry.is_some()) - i32::from(found.is_some());
        self.index.splice(replaced.clone(), entry.map(|entry| entry.0));
        self.value.splice(replaced, entry.map(|entry| entry.1));
        self.start[column + 1..].iter_mut().for_each(|at| *at = at.strict_add_signed(growth));
    }

    /// Multiplies each entry by the factors of its row and its column.
    pub(crate) fn scale(&mut self, rows: &[f64], columns: &[f64]) {
        for (column, factor) in columns.iter().enumerate() {
            for at in self.span(column) {
                self.value[at] *= factor * rows[self.index[at] as usize];
            }
        }
    }

    /// Where a column's entries lie among those of the whole matrix.
    #[inline]
    pub(crate) fn span(&self, column: usize) -> std::ops::Range<usize> {
        self.start[column] as usize..self.start[column + 1] as usize
    }

    /// The rows and the values of a column.
    #[inline]
    pub fn column(&self, column: usize) -> (&[u32], &[f64]) {
        let range = self.span(column);
        (&self.index[range.clone()], &self.value[range])
    }

    /// The number of entries in a column.
    #[inline]
    pub fn column_len(&self, column: usize) -> usize {
        (self.start[column + 1] - self.start[column]) as usize
    }

    /// The number of entries in each row.
    pub(crate) fn row_lengths(&self) -> Vec<u32> {
        let mut lengths = vec![0; self.rows];
        self.index.iter().for_each(|&row| lengths[row as usize] += 1);
        lengths
    }

    /// The `(row, value)` entries of a column.
    #[inline]
    pub fn entries(
        &self,
        column: usize,
    ) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone + '_ {
        let (rows, values) = self.column(column);
        rows.iter().zip(values).map(|(&row, &value)| (row as usize, value))
    }

    /// The `(row, value)` of every entry, column by column.
    #[inline]
    pub(crate) fn all_entries(&self) -> impl Iterator<Item = (usize, f64)> {
        self.index.iter().zip(&self.value).map(|(&row, &value)| (row as usize, value))
    }

    /// The product of a column with a dense vector over the rows.
    #[inline]
    pub fn dot(&self, column: usize, dense: &[f64]) -> f64 {
        self.entries(column).fold(0.0, |sum, (row, value)| sum + value * dense[row])
    }

    /// `A x`.
    pub fn times(&self, x: &[f64]) -> Vec<f64> {
        let mut product = vec![0.0; self.rows];
        for (column, &amount) in x.iter().enumerate().filter(|(_, amount)| **amount != 0.0) {
            for (row, value) in self.entries(column) {
                product[row] += value * amount;
            }
        }
        product
    }

    /// The transpose, whose columns are this matrix's rows, each in increasing order.
    pub fn transpose(&self) -> Self {
        let mut start = vec![0u32; self.rows + 2];
        for &row in &self.index {
            start[row as usize + 2] += 1;
        }
        for row in 2..start.len() {
            start[row] += start[row - 1];
        }
        let mut index = vec![0; self.nonzeros()];
        let mut value = vec![0.0; self.nonzeros()];
        for column in 0..self.columns() {
            for (row, entry) in self.entries(column) {
                let slot = start[row + 1] as usize;
                start[row + 1] += 1;
                index[slot] = column as u32;
                value[slot] = entry;
            }
        }
        start.pop();
        Self { rows: self.columns(), start, index, value }
    }
}
