//! The order in which the blocks of a round are solved. It does not depend on the threads.

use rustc_hash::FxHashMap;

use super::block::Block;
use crate::numerics::sort::Sort;

/// A block with its index.
type Numbered<'a> = (usize, &'a mut Block);

/// Takes out one scenario of each shape for which a team needs a start, and one that has a basis if
/// there is any. These are solved first, and give the others a basis that suits the prices.
pub(super) fn leaders_and_others(
    blocks: Vec<Numbered<'_>>,
) -> (Vec<Numbered<'_>>, Vec<Numbered<'_>>) {
    let scenarios = || blocks.iter().filter_map(|it| Some((it.0, it.1.solver.scenario()?)));
    let mut leaders = FxHashMap::default();
    for (index, scenario) in scenarios().filter(|it| it.1.needs_start()) {
        leaders.entry(scenario.shape).or_insert(index);
    }
    if leaders.is_empty() {
        return (Vec::new(), blocks);
    }
    for (index, scenario) in scenarios().filter(|it| !it.1.needs_start()) {
        leaders.entry(scenario.shape).and_modify(|leader| *leader = index);
    }
    blocks.into_iter().partition(|(index, block)| {
        block.solver.scenario().is_some_and(|it| leaders.get(&it.shape) == Some(index))
    })
}

/// The `blocks` in lots that may be solved at the same time: a team of scenarios, or one other block.
pub(super) fn teams<'a, 'b>(blocks: &'a mut [Numbered<'b>]) -> Vec<&'a mut [Numbered<'b>]> {
    let team = |(_, block): &Numbered<'_>| block.solver.scenario().map(|it| it.team_number);
    blocks.sort_rising(|block| team(block).map_or(0, |number| number + 1));
    blocks.chunk_by_mut(|a, b| team(a).is_some() && team(a) == team(b)).collect()
}
