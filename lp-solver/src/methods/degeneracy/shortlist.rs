//! Choosing the best few of many candidates.

/// Keeps the `count` items of least score, in no particular order.
pub(super) fn keep_least<T>(items: &mut Vec<(f64, T)>, count: usize) {
    if items.len() > count {
        items.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0));
        items.truncate(count);
    }
}

/// How many columns may join a problem with this many rows at once: enough to change its basis,
/// and in a small problem enough to be worth a pass over all columns.
pub(super) fn batch(rows: usize) -> usize {
    rows + 100
}
