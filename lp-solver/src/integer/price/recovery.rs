//! From patterns and their weights to the model's own columns.

use super::reformulation::{Pattern, Reformulation};
use super::restriction::Share;
use crate::integer::numbers::INTEGRALITY;

/// The model's point for the master's `own` values and these shares, in which the weights of each
/// subclass add up to a whole number.
///
/// The patterns of a subclass fill its blocks one after another. Those with the same integer values
/// are neighbours, so the point is whole if each such set has a whole weight.
pub(super) fn values<'a>(
    model: &Reformulation,
    columns: usize,
    own: &[f64],
    mix: impl Iterator<Item = &'a Share>,
) -> Vec<f64> {
    let mut values = vec![0.0; columns];
    model.own.iter().zip(own).for_each(|(&column, &value)| values[column] = value);
    let whole_part = |pattern: &'a Pattern| {
        let integer = &model.classes[pattern.class].block.integer;
        pattern.values.iter().filter(move |it| integer[it.0]).map(|it| (it.0, it.1 as i64))
    };
    let mut mix: Vec<&Share> = mix.collect();
    mix.sort_by(|a, b| {
        let by_subclass = a.subclass.cmp(&b.subclass);
        by_subclass.then_with(|| whole_part(&b.pattern).cmp(whole_part(&a.pattern)))
    });
    // For each class, the blocks that are filled.
    let mut filled = vec![0.0; model.classes.len()];
    for Share { pattern, weight, .. } in mix {
        let (from, members) = (filled[pattern.class], &model.classes[pattern.class].members);
        let to: f64 = from + weight;
        let to = if (to - to.round()).abs() <= INTEGRALITY / 10.0 { to.round() } else { to };
        for (block, columns) in
            members.iter().enumerate().take(to.ceil() as usize).skip(from as usize)
        {
            let share = to.min(block as f64 + 1.0) - from.max(block as f64);
            pattern.values.iter().for_each(|it| values[columns[it.0]] += share * it.1);
        }
        filled[pattern.class] = to;
    }
    values
}
