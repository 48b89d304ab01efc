//! Arithmetic and checks on single generated columns.

use super::pricing_interface::{Column, Fault, Offer, Prices};
use crate::numerics::sort::Sort;
use crate::numerics::sum::is_negligible;

/// A difference this small beside its operands is the rounding of the blocks' solves.
const SAME_ENTRY: f64 = 1e-11;

/// A column's cost at `prices`, and the sum of the magnitudes of its terms.
pub(super) fn priced_cost(column: &Column, prices: Prices<'_>) -> (f64, f64) {
    prices.charge(column.cost, &column.entries)
}

/// Checks an offer against a master of `rows` rows and `groups` groups.
pub(crate) fn check_offer(offer: &Offer, rows: usize, groups: usize) -> Result<(), Fault> {
    offer.columns.iter().try_for_each(|column| check(column, rows, groups))?;
    let is_false = offer.least.is_some_and(|least| least.is_nan() || least == f64::INFINITY);
    if is_false { Err(Fault::FalseBound) } else { Ok(()) }
}

/// Checks a column likewise.
pub(super) fn check(column: &Column, rows: usize, groups: usize) -> Result<(), Fault> {
    if !column.cost.is_finite() || column.entries.iter().any(|(_, value)| !value.is_finite()) {
        Err(Fault::NotFinite(column.id))
    } else if column.group.is_some_and(|group| group >= groups)
        || column.entries.iter().any(|&(row, _)| row >= rows)
    {
        Err(Fault::OutOfRange(column.id))
    } else {
        Ok(())
    }
}

/// Sorts entries, adds up those of the same index and drops zeros.
pub(crate) fn merge_entries(entries: &mut Vec<(usize, f64)>) {
    entries.sort_rising(|&(index, _)| index);
    entries.dedup_by(|later, earlier| {
        let same = later.0 == earlier.0;
        if same {
            earlier.1 += later.1;
        }
        same
    });
    entries.retain(|&(_, value)| value != 0.0);
}

/// The entries of `column - key`.
pub(super) fn difference(column: &Column, key: &Column) -> Vec<(usize, f64)> {
    let mut entries = Vec::with_capacity(column.entries.len() + 1);
    let mut others = key.entries.iter().copied().peekable();
    for &(row, value) in &column.entries {
        while let Some((row, other)) = others.next_if(|&(other_row, _)| other_row < row) {
            entries.push((row, -other));
        }
        let other = others.next_if(|&(other_row, _)| other_row == row).map_or(0.0, |entry| entry.1);
        if !is_negligible(value - other, SAME_ENTRY, value.abs()) {
            entries.push((row, value - other));
        }
    }
    entries.extend(others.map(|(row, other)| (row, -other)));
    entries
}
