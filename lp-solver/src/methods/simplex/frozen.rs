//! An earlier optimal basis, which can be tested under other bounds without being loaded.

use super::Simplex;
use crate::numerics::factor::FlatInverse;
use crate::{Basis, BasisStatus};

/// A basis of one [`Simplex`] or of any with its matrix and settings.
pub(crate) struct FrozenBasis {
    pub basis: Basis,
    heading: Box<[u32]>,
    inverse: Option<FlatInverse>,
}

impl Simplex {
    /// The present `basis`, which a solve has just ended at.
    pub(crate) fn freeze(&mut self, basis: Basis) -> FrozenBasis {
        let inverse = self.vertex.factor.lu().flattened();
        self.vertex.work += inverse.as_ref().map_or(0, |inverse| 2 * inverse.work());
        FrozenBasis { basis, heading: self.vertex.heading.as_slice().into(), inverse }
    }

    /// The value of each column at `frozen` under the present bounds, if that point is feasible. No
    /// bound that the basis rests on may have become infinite.
    pub(crate) fn feasible_values(&mut self, frozen: &FrozenBasis) -> Option<Vec<f64>> {
        let (form, inverse) = (&self.vertex.form, frozen.inverse.as_ref()?);
        let (columns, tolerance) = (form.columns(), self.tolerance.primal);
        self.vertex.work += inverse.work() + form.variables() as u64;
        let resting = |variable: usize, status, at_lower| match status {
            BasisStatus::Basic | BasisStatus::Free => 0.0,
            _ if status == at_lower => form.lower[variable],
            _ => form.upper[variable],
        };
        // A logical is the negated activity of its row.
        let mut sums = Vec::with_capacity(2 * form.rows());
        let rows = (columns..).zip(&frozen.basis.rows);
        sums.extend(rows.map(|(logical, &status)| -resting(logical, status, BasisStatus::AtUpper)));
        let mut values = vec![0.0; columns];
        for (column, &status) in frozen.basis.columns.iter().enumerate() {
            let value = resting(column, status, BasisStatus::AtLower);
            if value != 0.0 {
                form.matrix.entries(column).for_each(|(row, entry)| sums[row] -= entry * value);
                values[column] = value * form.unit[column];
            } else if form.lower[column] > 0.0 || form.upper[column] < 0.0 {
                (status == BasisStatus::Basic).then_some(())?;
            }
        }
        for (&variable, value) in frozen.heading.iter().zip(inverse.solve(&mut sums)) {
            let at = variable as usize;
            (form.lower[at] - tolerance..=form.upper[at] + tolerance)
                .contains(&value)
                .then_some(())?;
            if let Some(column) = values.get_mut(at) {
                *column = value * form.unit[at];
            }
        }
        Some(values)
    }
}
