//! A bound that holds at one value of a binary column, as a row that holds at both.

use super::Round;
use crate::integer::domain::Side;
use crate::integer::mip::Row;
use crate::integer::numbers::HUGE;

/// A cut must be violated by this share of the distance between the two bounds.
const LEAST_VIOLATION: f64 = 1e-3;

pub(super) fn separate(round: &mut Round<'_>) {
    let view = round.view;
    for (literal, implied) in
        round.implications.iter().filter(|it| view.is_fractional(it.0.column()))
    {
        let (switch, is_one) = (literal.column(), literal.side == Side::Lower);
        let share = if is_one { view.values[switch] } else { 1.0 - view.values[switch] };
        round.work += 4 * implied.len() as u64;
        // The clique separator has the pairs of binary columns.
        for bound in implied.iter().filter(|bound| !view.is_binary(bound.column())) {
            let (column, sign) = (bound.column(), bound.side.sign());
            let (tight, loose) =
                (sign * bound.value, sign * view.bounds[column][bound.side as usize]);
            let gain = loose - tight;
            let violation = sign * view.values[column] - (loose - gain * share);
            if gain > 0.0 && loose.abs() < HUGE / 1e4 && violation > LEAST_VIOLATION * gain {
                let (entry, upper) = if is_one { (gain, loose) } else { (-gain, tight) };
                round.cuts.push(Row::at_most(vec![(column, sign), (switch, entry)], upper));
            }
        }
    }
}
