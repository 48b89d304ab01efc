//! RINS (Danna, Rothberg and Le Pape): a search between the LP's point and the best point.

use super::{Turn, neighbourhood};
use crate::integer::numbers::INTEGRALITY;
use crate::integer::search::Search;

pub(super) fn run(search: &mut Search<'_, '_>, turn: &mut Turn) {
    neighbourhood::explore(search, turn, |search, column| {
        let value = search.lp.values[column];
        let best = search.points.best.as_ref().map_or(value, |best| best[column].round());
        [(value.min(best) + INTEGRALITY).floor(), (value.max(best) - INTEGRALITY).ceil()]
    });
}
