//! Two solves in one pass over the factors, as each pivot of dual steepest edge needs.

use multiversion::multiversion;

use super::Factor;
use super::scratch::Pair;
use crate::BasisUpdate;
use crate::numerics::sparse::{Entry, WorkVector};
use crate::numerics::tolerance::ZERO;

/// Two results with a lower density than this seldom pass the same lines.
const LEAST_DENSITY: f64 = 0.005;
/// Nor does pairing pay if the column has less than this share of the other's density.
const LEAST_SHARE: f64 = 0.05;
/// Scanning pairs costs more than scanning numbers, so marks pay up to a higher density.
const MARKED_DENSITY: f64 = 0.25;

impl Factor {
    /// Whether [`solve_paired`](Self::solve_paired) is likely to beat two solves.
    #[inline(always)]
    pub fn pairs_well(&self, column: &WorkVector, other: &WorkVector) -> bool {
        self.method == BasisUpdate::ForrestTomlin
            && column.density > LEAST_DENSITY.max(LEAST_SHARE * other.density)
    }

    /// Does [`solve_entering`](Self::solve_entering) for `column`, and [`solve`](Self::solve) for
    /// `other`. It needs Forrest-Tomlin updates.
    pub fn solve_paired(&mut self, column: &mut WorkVector, other: &mut WorkVector) {
        solve(self, column, other);
    }

    #[inline(always)]
    fn forward_paired<const MARK: bool>(
        &mut self,
        column: &mut WorkVector,
        other: &mut WorkVector,
    ) {
        let (lu, scratch) = (&mut self.lu, &mut self.pairs);
        scratch.resize(lu.rows + super::update_limit(lu.rows));
        other.drain(|row, value| {
            scratch.set::<MARK>(lu.slot_of_row[row] as usize, Pair([0.0, value]))
        });
        column.drain(|row, value| {
            let slot = lu.slot_of_row[row] as usize;
            scratch.set::<MARK>(slot, Pair([value, scratch.values[slot].0[1]]));
        });
        self.work += lu.lower.solve_unit::<MARK, true>(scratch);
        let eta_work = lu.row_etas.solve::<MARK>(scratch);
        self.spike.clear();
        scratch.visit::<MARK, false>(lu.position_of_slot.len(), |slot, Pair([value, _])| {
            if value.abs() > ZERO {
                self.spike.push(Entry::new(slot, value));
            }
        });
        let upper_work = lu.upper.solve::<MARK, false, true, _>(scratch, |slot, Pair(values)| {
            let position = lu.position_of_slot[slot] as usize;
            column.insert_if(values[0].abs() > ZERO, position, values[0]);
            other.insert_if(values[1].abs() > ZERO, position, values[1]);
        });
        self.count_solve(upper_work + upper_work / 4, eta_work);
    }
}

#[multiversion(targets("x86_64+avx2+fma+bmi1+bmi2+lzcnt+popcnt"))]
fn solve(factor: &mut Factor, column: &mut WorkVector, other: &mut WorkVector) {
    if column.density.max(other.density) < MARKED_DENSITY {
        factor.forward_paired::<true>(column, other);
    } else {
        factor.forward_paired::<false>(column, other);
    }
    column.note_density();
    other.note_density();
}
