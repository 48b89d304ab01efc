//! Equations that no whole numbers meet, whatever the bounds.
//!
//! Branching alone never proves that of unbounded columns. Here the continuous columns are
//! eliminated by row operations, and Euclid's algorithm on the integer ones gives Hermite's form,
//! in which each equation is a test of divisibility. All of it is exact, in 128 bits.

use crate::integer::mip::Mip;
use crate::integer::numbers::{common_step, reach};

/// Larger systems are not tried, as the elimination is dense.
const MAX_CELLS: usize = 40_000;
/// An equation is used if its numbers are multiples of one step, and at most this many steps.
const LARGEST_WHOLE: f64 = 1e7;

/// True only if it is proven.
pub(in crate::integer) fn has_no_whole_solution(mip: &Mip) -> bool {
    let is_unbounded = |at| (mip.bounds(at).1 - mip.bounds(at).0).is_infinite();
    mip.integer_columns().any(is_unbounded) && has_solution(mip) == Some(false)
}

/// `None` if the system is too large, or a number overflows.
fn has_solution(mip: &Mip) -> Option<bool> {
    let (columns, mut equations) = (mip.integer.len(), Vec::new());
    for mut row in mip.rows() {
        if row.entries.iter().all(|entry| mip.integer[entry.0])
            && let Some(step) = common_step(row.entries.iter().map(|it| it.1), LARGEST_WHOLE)
        {
            let down = |side: f64| step * reach(0.0, step, side, side.abs(), true);
            (row.lower, row.upper) = (-down(-row.lower), down(row.upper));
        }
        if row.lower > row.upper {
            return Some(false);
        } else if !row.is_equation() {
            continue;
        }
        let numbers = row.entries.iter().map(|entry| entry.1).chain([row.upper]);
        let Some(step) = common_step(numbers, LARGEST_WHOLE) else { continue };
        if (equations.len() + 1) * columns > MAX_CELLS {
            return None;
        }
        // The right-hand side is last.
        let mut equation = vec![0i128; columns + 1];
        for &(column, entry) in row.entries.iter().chain(&[(columns, row.upper)]) {
            equation[column] = (entry / step).round() as i128;
        }
        equations.push(equation);
    }
    for column in (0..columns).filter(|&column| !mip.integer[column]) {
        let Some(at) = equations.iter().position(|it| it[column] != 0) else { continue };
        let pivot = equations.swap_remove(at);
        for equation in equations.iter_mut().filter(|it| it[column] != 0) {
            let factor = equation[column];
            for (entry, own) in equation.iter_mut().zip(&pivot) {
                *entry = entry.checked_mul(pivot[column])?.checked_sub(own.checked_mul(factor)?)?;
            }
        }
    }
    while let Some(last) = equations.last() {
        let used = (0..columns).filter(|&column| last[column] != 0);
        let Some(least) = used.clone().min_by_key(|&column| last[column].unsigned_abs()) else {
            if last[columns] != 0 {
                return Some(false);
            }
            equations.pop();
            continue;
        };
        let is_alone = used.clone().count() == 1;
        let multiple = |column: usize| Some((column, last[column].checked_div(last[least])?));
        let others = used.filter(|&column| column != least).chain([columns]);
        for (column, multiple) in others.map(multiple).collect::<Option<Vec<_>>>()? {
            for equation in &mut equations {
                equation[column] =
                    equation[column].checked_sub(equation[least].checked_mul(multiple)?)?;
            }
        }
        // The column is now zero, or else the remainder shows that there is no solution.
        equations.iter_mut().filter(|_| is_alone).for_each(|equation| equation[least] = 0);
    }
    Some(true)
}
