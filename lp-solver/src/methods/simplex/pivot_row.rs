//! A row of the tableau, `y' [A I]`, over the variables that can enter.
//!
//! It is summed from the rows of `A` where `y` is not zero. Each row keeps the entries of the
//! *eligible* columns, those that are neither basic nor fixed, at its front.

use super::state::State;
use crate::numerics::sparse::{Entry, SparseMatrix, WorkVector};
use crate::numerics::tolerance::ZERO;

/// With fewer terms than this for each variable, noting which are touched beats a scan of all.
const SPARSE_SUM: f64 = 0.2;

#[derive(Clone, Default)]
pub(super) struct PivotRow {
    // Invariant: each of `entries` names an element of `sums`, which is zero unless `is_dense`.
    entries: Vec<Entry>,
    /// The start and the number of eligible entries of each row.
    spans: Vec<(u32, u32)>,
    /// For each of `entries`, its place in the matrix by columns; and the inverse.
    source: Vec<u32>,
    place: Vec<u32>,
    /// By variable.
    sums: Vec<f64>,
    /// Whether the result is in `sums`, and not yet listed.
    is_dense: bool,
    touched: Vec<u32>,
    result: Vec<Entry>,
    len: usize,
    pub work: u64,
}

impl PivotRow {
    pub fn rebuild(&mut self, matrix: &SparseMatrix, state: &[State]) {
        let rows = matrix.rows();
        self.spans.clear();
        self.spans.resize(rows, (0, 0));
        for column in 0..matrix.columns() {
            matrix.column(column).0.iter().for_each(|&row| self.spans[row as usize].1 += 1);
        }
        let (mut ends, mut start) = (Vec::with_capacity(rows), 0);
        for span in &mut self.spans {
            let len = std::mem::replace(span, (start, 0)).1;
            start += len;
            ends.push(start);
        }
        self.entries.resize(matrix.nonzeros(), Entry::default());
        self.source.resize(matrix.nonzeros(), 0);
        self.place.resize(matrix.nonzeros(), 0);
        for (column, state) in state[..matrix.columns()].iter().enumerate() {
            let is_eligible = state.can_enter();
            for (source, (row, value)) in matrix.span(column).zip(matrix.entries(column)) {
                let span = &mut self.spans[row];
                span.1 += u32::from(is_eligible);
                ends[row] -= u32::from(!is_eligible);
                let place = if is_eligible { span.0 + span.1 - 1 } else { ends[row] };
                self.entries[place as usize] = Entry::new(column, value);
                (self.source[place as usize], self.place[source]) = (source as u32, place);
            }
        }
        self.sums.clear();
        self.sums.resize(state.len(), 0.0);
        self.touched.resize(state.len() + 1, 0);
        self.result.resize(state.len() + 1, Entry::default());
        self.work += 5 * matrix.nonzeros() as u64;
    }

    /// Follows a variable that was not eligible and now is, or the reverse.
    #[inline(always)]
    pub fn set_eligible(&mut self, matrix: &SparseMatrix, variable: usize, is_eligible: bool) {
        if variable >= matrix.columns() {
            return;
        }
        for (source, &row) in matrix.span(variable).zip(matrix.column(variable).0) {
            let (start, eligible) = &mut self.spans[row as usize];
            *eligible -= u32::from(!is_eligible);
            let (from, to) = (self.place[source] as usize, (*start + *eligible) as usize);
            *eligible += u32::from(is_eligible);
            self.entries.swap(from, to);
            self.source.swap(from, to);
            self.place[self.source[from] as usize] = from as u32;
            self.place[source] = to as u32;
        }
    }

    /// The nonzeros by variable: of the eligible columns, and of all logicals that are not basic.
    #[inline(always)]
    pub fn entries(&self) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone + '_ {
        self.result[..self.len].iter().map(|entry| entry.parts())
    }

    /// Computes the row, and lists its nonzeros.
    #[inline(always)]
    pub fn compute(&mut self, multipliers: &WorkVector, state: &[State]) {
        self.compute_unlisted(multipliers, state);
        self.list();
    }

    /// Computes the row, but leaves it [`dense`](Self::dense) if it has many nonzeros.
    #[inline(always)]
    pub fn compute_unlisted(&mut self, multipliers: &WorkVector, state: &[State]) {
        if self.is_dense {
            self.sums.fill(0.0);
        }
        let (mut terms, mut len, columns) = (0, 0, state.len() - self.spans.len());
        for (row, multiplier) in multipliers.entries() {
            terms += self.spans[row].1 as usize;
            self.result[len] = Entry::new(columns + row, multiplier);
            len += usize::from(state[columns + row] != State::Basic);
        }
        self.is_dense = terms as f64 >= SPARSE_SUM * self.sums.len() as f64;
        if self.is_dense {
            self.result[..len]
                .iter()
                .for_each(|entry| self.sums[entry.index as usize] = entry.value);
            self.sum_rows::<false>(multipliers);
            self.work += self.sums.len() as u64 / 2;
        } else {
            let touched = self.sum_rows::<true>(multipliers);
            for &variable in &self.touched[..touched] {
                let sum = std::mem::take(&mut self.sums[variable as usize]);
                self.result[len] = Entry::new(variable as usize, sum);
                len += usize::from(sum.abs() > ZERO);
            }
            self.work += 4 * len as u64;
        }
        self.len = len;
        self.work += (terms + 4 * multipliers.len()) as u64;
    }

    /// Adds the entries of the fixed nonbasic columns to a row that is listed.
    pub fn include_fixed(&mut self, multipliers: &WorkVector, state: &[State]) {
        let mut touched = 0;
        for (row, multiplier) in multipliers.entries() {
            let (start, eligible) = self.spans[row];
            let end = self.spans.get(row + 1).map_or(self.entries.len(), |next| next.0 as usize);
            for entry in &self.entries[(start + eligible) as usize..end] {
                let (column, value) = entry.parts();
                if state[column] == State::Fixed {
                    self.touched[touched] = column as u32;
                    touched += usize::from(self.sums[column] == 0.0);
                    // A sum that cancels must not look untouched.
                    let sum = self.sums[column] + multiplier * value;
                    self.sums[column] = if sum == 0.0 { f64::MIN_POSITIVE } else { sum };
                }
            }
            self.work += (end - start as usize) as u64;
        }
        for &column in &self.touched[..touched] {
            let sum = std::mem::take(&mut self.sums[column as usize]);
            self.result[self.len] = Entry::new(column as usize, sum);
            self.len += usize::from(sum.abs() > ZERO);
        }
    }

    /// The counted work of [`add_products`](Self::add_products).
    #[inline(always)]
    pub fn products_work(&self, multipliers: &WorkVector) -> usize {
        multipliers.entries().map(|(row, _)| 4 + self.spans[row].1 as usize).sum()
    }

    /// Adds the product of each eligible column and each logical with other `multipliers` to `sums`.
    #[inline(always)]
    pub fn add_products(&self, multipliers: &WorkVector, sums: &mut [f64]) {
        let columns = sums.len() - self.spans.len();
        for (row, multiplier) in multipliers.entries() {
            let (start, eligible) = self.spans[row];
            for entry in &self.entries[start as usize..][..eligible as usize] {
                let (variable, value) = entry.parts();
                sums[variable] += multiplier * value;
            }
            sums[columns + row] += multiplier;
        }
    }

    /// The row with an element for each variable, if it is in that form.
    #[inline(always)]
    pub fn dense(&self) -> Option<&[f64]> {
        self.is_dense.then_some(&self.sums)
    }

    /// Makes [`entries`](Self::entries) valid.
    #[inline(always)]
    pub fn list(&mut self) {
        if !std::mem::take(&mut self.is_dense) {
            return;
        }
        let mut len = 0;
        for (variable, sum) in self.sums.iter_mut().map(std::mem::take).enumerate() {
            self.result[len] = Entry::new(variable, sum);
            len += usize::from(sum.abs() > ZERO);
        }
        self.len = len;
        self.work += (self.sums.len() / 2 + 4 * len) as u64;
    }

    /// Subtracts a `multiple` of the row from `target`, and uses the row up.
    #[inline(always)]
    pub fn subtract_from(&mut self, target: &mut [f64], multiple: f64) {
        if std::mem::take(&mut self.is_dense) {
            for (target, sum) in target.iter_mut().zip(&mut self.sums) {
                *target -= multiple * std::mem::take(sum);
            }
        } else {
            self.entries().for_each(|(variable, entry)| target[variable] -= multiple * entry);
        }
    }

    #[inline(always)]
    fn sum_rows<const NOTE: bool>(&mut self, multipliers: &WorkVector) -> usize {
        let (sums, noted, mut touched) = (&mut self.sums[..], &mut self.touched[..], 0);
        for (row, multiplier) in multipliers.entries() {
            let (start, eligible) = self.spans[row];
            for entry in &self.entries[start as usize..][..eligible as usize] {
                let (variable, value) = entry.parts();
                // SAFETY: by the invariant, which `rebuild` sets up and swaps keep.
                let sum = unsafe { sums.get_unchecked_mut(variable) };
                if NOTE {
                    // A sum that cancels is noted twice, which is harmless: the first visit takes it.
                    noted[touched] = variable as u32;
                    touched += usize::from(*sum == 0.0);
                }
                *sum += multiplier * value;
            }
        }
        touched
    }
}
