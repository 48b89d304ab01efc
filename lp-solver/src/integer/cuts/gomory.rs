//! Gomory's mixed-integer cuts: the rounding of a tableau row whose basic variable is fractional.
//!
//! Only the row's multipliers are taken from the simplex. The sum is formed again from the LP's
//! rows, so an error in the factors makes a cut weaker and never wrong.

use super::Round;
use crate::Variable;
use crate::integer::numbers::fractionality;
use crate::numerics::sort::Sort;

const LEAST_FRACTIONALITY: f64 = 0.005;
const MAX_ROWS: usize = 80;
/// A row with more entries, beyond half the columns, seldom gives a cut that is sparse enough.
const LONG_ROW: usize = 200;
/// A multiplier is noise below this share of the largest, and spoils the sum below the second.
const NOISE: f64 = 1e-11;
const LEAST_MULTIPLIER: f64 = 1e-6;

pub(super) fn separate(round: &mut Round<'_>) {
    let (view, simplex) = (round.view, round.simplex.take().expect("it is listed as needing one"));
    let basics = simplex.basic_variables().map(|it| it.number(view.columns));
    let rate = |at: usize| (fractionality(view.values[at]), at);
    let mut candidates: Vec<_> = basics.filter(|&at| view.integer[at]).map(rate).collect();
    candidates.retain(|it| it.0 > LEAST_FRACTIONALITY);
    let rank = |it: &(f64, usize)| it.0 - if it.1 < view.columns { 0.0 } else { 0.25 };
    candidates.sort_rising(|it| it.1);
    candidates.sort_falling(rank);
    for (_, basic) in candidates.into_iter().take(MAX_ROWS) {
        if round.is_spent() {
            break;
        }
        let rates = simplex.tableau_row(Variable::from_number(basic, view.columns));
        round.work += 10 * rates.len() as u64;
        if rates.len() > LONG_ROW + view.columns / 2 {
            continue;
        }
        let own = basic.checked_sub(view.columns).map(|row| (row, -1.0));
        let of_row = |(variable, rate): (Variable, f64)| {
            Some((variable.number(view.columns).checked_sub(view.columns)?, rate))
        };
        let mut multipliers: Vec<(usize, f64)> =
            rates.into_iter().filter_map(of_row).chain(own).collect();
        let size = |&(row, rate): &(usize, f64)| rate.abs() * simplex.unit(crate::RowIndex(row));
        let largest = multipliers.iter().map(size).fold(0.0, f64::max);
        multipliers.retain(|it| size(it) > NOISE * largest);
        if multipliers.iter().any(|it| size(it) < LEAST_MULTIPLIER * largest) {
            continue;
        }
        round.start_sum();
        multipliers.into_iter().for_each(|(row, rate)| round.add_to_sum(row, rate));
        round.round_sum(1.0, None);
        round.round_sum(-1.0, None);
    }
}
