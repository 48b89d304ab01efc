//! RENS (Berthold): a search among the roundings of the LP's point.

use super::{Turn, neighbourhood};
use crate::integer::numbers::INTEGRALITY;
use crate::integer::search::Search;

pub(super) fn run(search: &mut Search<'_, '_>, turn: &mut Turn) {
    neighbourhood::explore(search, turn, |search, column| {
        let value = search.lp.values[column];
        [(value + INTEGRALITY).floor(), (value - INTEGRALITY).ceil()]
    });
}
