//! Columns whose reduced cost has a known sign.
//!
//! A column with no upper bound has `c - a·y >= 0` for every dual solution and, with `c = 0`, in
//! every proof of infeasibility. With the signs of the other duals, that may bound one dual. The
//! bounds of the duals then bound the reduced costs of other columns.

use crate::prepare::presolve::activity::Extreme;
use crate::prepare::presolve::interval::{HUGE, Interval, ROUNDING, Side};
use crate::prepare::presolve::reducer::Reducer;

/// What is known of a row's dual.
#[derive(Clone, Copy)]
struct Dual {
    /// From the row's own sides.
    sign: Interval,
    implied: Interval,
    /// The column that gave each implied bound, which holds only while that column is there.
    source: [Option<u32>; 2],
}

impl Reducer {
    /// Fixes the columns that the bounds of the duals send to one side.
    pub fn dominated_columns(&mut self) {
        let mut duals: Vec<_> = self.rows.iter().map(|row| Dual::new(row.bounds)).collect();
        let mut any = false;
        for column in 0..self.cost.len() {
            for side in Side::BOTH {
                if self.column_alive[column] && !self.bounds[column].has(side) {
                    any |= self.bound_duals(column, side, &mut duals);
                }
            }
        }
        for column in (0..self.cost.len()).filter(|_| any) {
            let is_dominated = |&side: &Side| {
                self.bounds[column][side].abs() <= HUGE && self.leans_on(column, side, &duals)
            };
            if self.column_alive[column]
                && let Some(side) = Side::BOTH.into_iter().find(is_dominated)
            {
                self.fix_at(column, side);
            }
        }
    }

    /// Uses that `a·y` cannot pass the cost on the side where the column has no bound.
    fn bound_duals(&self, column: usize, open: Side, duals: &mut [Dual]) -> bool {
        // A dual's sign makes its term zero or infinite at the far end.
        let is_infinite = |at: &(usize, f64)| !duals[at.0].sign.has(open.opposite().times(at.1));
        let mut infinite = self.matrix.column(column).filter(is_infinite);
        let only = infinite.next();
        if infinite.next().is_some() {
            return false;
        }
        let mut found = false;
        for (row, entry) in self.matrix.column(column) {
            let (side, bound) = (open.times(entry), self.cost[column] / entry);
            let dual = &mut duals[row];
            if only.is_none_or(|only| only.0 == row)
                && side.outward() * (dual.implied[side] - bound) > 0.0
            {
                dual.implied[side] = bound;
                dual.source[side as usize] = Some(column as u32);
                found = true;
            }
        }
        found
    }

    /// Whether the sign of the reduced cost selects `side` for all duals within their bounds.
    fn leans_on(&self, column: usize, side: Side, duals: &[Dual]) -> bool {
        let mut priced = Extreme::default();
        for (row, entry) in self.matrix.column(column) {
            let (dual, end) = (&duals[row], side.opposite().times(entry));
            let holds =
                |source: u32| source as usize != column && self.column_alive[source as usize];
            let bounds =
                if dual.source[end as usize].is_some_and(holds) { dual.implied } else { dual.sign };
            if !bounds.has(end) {
                return false;
            }
            priced.add(entry * bounds[end]);
        }
        priced.infinite == 0
            && side.outward() * (self.cost[column] - priced.sum) <= ROUNDING * priced.size
    }
}

impl Dual {
    fn new(row: Interval) -> Self {
        let mut sign = Interval::ALL;
        for side in Side::BOTH.into_iter().filter(|&side| !row.has(side)) {
            sign[side.opposite()] = 0.0;
        }
        Self { sign, implied: sign, source: [None; 2] }
    }
}
