//! The tasks that threads can take in a factorisation or a solve.
//!
//! Subtrees of the elimination tree do not depend on each other. The first stage takes small ones,
//! each later stage what is left of larger ones, and the last the rest of the whole tree.

use std::ops::Range;

use super::Panels;

/// For each stage but the last, the share of the whole work that a subtree may have.
const STAGE_SHARES: [f64; 3] = [0.04, 0.2, 0.65];

/// Less work than this is not worth a task, and is left to a later stage.
const LEAST_TASK: u64 = 20_000;

/// Adjacent subtrees.
pub(super) struct Task {
    /// Their panels that no earlier stage takes, in order.
    pub panels: Vec<u32>,
    /// The columns and the values of all their panels.
    pub columns: Range<usize>,
    pub values: Range<usize>,
    /// The later rows in which they have entries.
    pub border: Vec<u32>,
    work: u64,
}

pub(super) struct Schedule {
    /// The tasks of each stage, from left to right.
    pub stages: Vec<Vec<Task>>,
    /// The panels that are left.
    pub top: Vec<u32>,
}

impl Schedule {
    pub fn new(panels: &Panels) -> Self {
        let count = panels.list.len();
        let mut below: Vec<u64> = panels.list.iter().map(|panel| panel.work).collect();
        let mut first_below: Vec<usize> = (0..count).collect();
        for (number, panel) in panels.list.iter().enumerate() {
            if let Some(parent) = panel.parent() {
                below[parent] += below[number];
                first_below[parent] = first_below[parent].min(first_below[number]);
            }
        }
        let (mut stages, mut is_taken) = (Vec::new(), vec![false; count]);
        for limit in STAGE_SHARES.map(|it| (it * panels.factor_work() as f64) as u64) {
            let mut runs: Vec<(Range<usize>, u64)> = Vec::new();
            for (number, panel) in panels.list.iter().enumerate() {
                if below[number] > limit || panel.parent().is_some_and(|it| below[it] <= limit) {
                    continue;
                }
                // Only small subtrees are joined, as large ones are better run side by side.
                match runs.last_mut() {
                    Some((run, work))
                        if stages.is_empty()
                            && run.end == first_below[number]
                            && *work + below[number] <= limit =>
                    {
                        (run.end, *work) = (number + 1, *work + below[number]);
                    }
                    _ => runs.push((first_below[number]..number + 1, below[number])),
                }
            }
            let worthwhile = runs.into_iter().filter(|(_, work)| *work >= LEAST_TASK);
            let mut tasks: Vec<_> =
                worthwhile.map(|(run, _)| Task::new(panels, run, &is_taken)).collect();
            tasks.retain(|task| task.work >= LEAST_TASK);
            if tasks.len() > 1 {
                tasks.iter().flat_map(|it| &it.panels).for_each(|&it| is_taken[it as usize] = true);
                stages.push(tasks);
            }
        }
        Self { stages, top: (0..count as u32).filter(|&it| !is_taken[it as usize]).collect() }
    }
}

impl Task {
    fn new(panels: &Panels, run: Range<usize>, is_taken: &[bool]) -> Self {
        let (first, last) = (&panels.list[run.start], &panels.list[run.end - 1]);
        let roots = panels.list[run.clone()].iter().filter(|it| it.parent() >= Some(run.end));
        let mut border: Vec<u32> =
            roots.flat_map(|root| &panels.rows(root)[root.width..]).copied().collect();
        border.sort_unstable();
        border.dedup();
        let own: Vec<u32> = run.filter(|&it| !is_taken[it]).map(|it| it as u32).collect();
        Self {
            work: own.iter().map(|&it| panels.list[it as usize].work).sum(),
            panels: own,
            columns: first.first..last.first + last.width,
            values: first.offset..last.end(),
            border,
        }
    }
}

/// Each task of a `stage` with its `range` of the `numbers`.
pub(super) fn allot<'a>(
    stage: &'a [Task],
    mut numbers: &'a mut [f64],
    range: fn(&Task) -> &Range<usize>,
) -> Vec<(&'a Task, &'a mut [f64])> {
    let (mut allotted, mut taken) = (Vec::with_capacity(stage.len()), 0);
    for task in stage {
        let &Range { start, end } = range(task);
        let (own, later) = numbers[start - taken..].split_at_mut(end - start);
        allotted.push((task, own));
        (numbers, taken) = (later, end);
    }
    allotted
}
