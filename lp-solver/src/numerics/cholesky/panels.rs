//! The layout of the factor: runs of columns with one pattern, and the updates between them.

use std::ops::Range;

use super::{LowerTriangle, NONE, Ordering};
use crate::numerics::sort::Sort;

/// A wider supernode is cut into panels, so that a panel's part of a product stays in the cache.
pub(super) const MAX_WIDTH: usize = 128;

/// The multiplications of a dense product in a unit of counted work.
const DENSE_RATE: u64 = 14;

/// Adjacent columns of the factor, stored as a dense block.
#[derive(Clone)]
pub(super) struct Panel {
    /// Its first column.
    pub first: usize,
    pub width: usize,
    /// Where its rows are listed. They begin with its own columns.
    rows: Range<usize>,
    /// Where its values begin.
    pub offset: usize,
    /// The counted work of computing it.
    pub work: u64,
    /// The first panel that it updates.
    parent: u32,
}

impl Panel {
    pub fn parent(&self) -> Option<usize> {
        (self.parent != NONE).then_some(self.parent as usize)
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// Where its values end.
    pub fn end(&self) -> usize {
        self.offset + self.width * self.height()
    }
}

/// An earlier panel whose rows `start..end` are columns of the panel that it updates.
#[derive(Clone, Copy, Default)]
pub(super) struct Update {
    pub source: u32,
    pub start: u32,
    pub end: u32,
}

pub(crate) struct Panels {
    pub(super) list: Vec<Panel>,
    rows: Vec<u32>,
    update_start: Vec<usize>,
    updates: Vec<Update>,
}

impl Panels {
    pub fn new(matrix: &LowerTriangle, ordering: &Ordering) -> Self {
        let (list, rows) = lay_out(matrix, &supernodes(ordering));
        let mut panels = Self { list, rows, update_start: Vec::new(), updates: Vec::new() };
        let mut panel_of = Vec::with_capacity(ordering.order.len());
        for (number, panel) in panels.list.iter().enumerate() {
            panel_of.resize(panel.first + panel.width, number);
        }
        panels.list_updates(&panel_of);
        panels
    }

    /// The number of values of the factor.
    pub fn stored(&self) -> usize {
        self.list.last().map_or(0, Panel::end)
    }

    /// The counted work of a factorisation.
    pub fn factor_work(&self) -> u64 {
        self.list.iter().map(|panel| panel.work).sum()
    }

    /// The counted work of a solve.
    pub fn solve_work(&self) -> u64 {
        let rows: usize = self.list.iter().map(Panel::height).sum();
        (self.stored() / 2 + 3 * rows / 2 + 15 * self.list.len()) as u64
    }

    #[inline(always)]
    pub(super) fn rows(&self, panel: &Panel) -> &[u32] {
        &self.rows[panel.rows.clone()]
    }

    #[inline(always)]
    pub(super) fn updates(&self, panel: usize) -> &[Update] {
        &self.updates[self.update_start[panel]..self.update_start[panel + 1]]
    }

    fn list_updates(&mut self, panel_of: &[usize]) {
        let mut found = Vec::new();
        for (source, panel) in (0..).zip(&self.list) {
            let mut start = panel.width as u32;
            let below = &self.rows(panel)[panel.width..];
            for run in below.chunk_by(|&a, &b| panel_of[a as usize] == panel_of[b as usize]) {
                let end = start + run.len() as u32;
                found.push((panel_of[run[0] as usize] as u32, Update { source, start, end }));
                start = end;
            }
        }
        found.sort_rising(|&(target, _)| target);
        self.update_start = vec![0; self.list.len() + 1];
        for &(target, Update { source, start, end }) in &found {
            let source = &mut self.list[source as usize];
            source.parent = source.parent.min(target);
            let (depth, rows) = (source.width as u64, source.height() as u64 - u64::from(start));
            let columns = u64::from(end - start);
            let products = rows * columns.next_multiple_of(4) * (depth + 6) / DENSE_RATE;
            self.list[target as usize].work += 40 + 2 * rows + depth * columns + products;
            self.update_start[target as usize + 1] += 1;
        }
        (0..self.list.len()).for_each(|at| self.update_start[at + 1] += self.update_start[at]);
        self.updates = found.into_iter().map(|(_, update)| update).collect();
    }
}

/// Runs of columns that are stored with one pattern. A run joins its parent if that stores few zeros.
fn supernodes(ordering: &Ordering) -> Vec<Range<usize>> {
    let Ordering { parent, counts, .. } = ordering;
    // Each run with the number of its true entries.
    let mut runs: Vec<(Range<usize>, u64)> = Vec::new();
    let mut next = 0;
    while next < parent.len() {
        let mut run = next..next + 1;
        let continues = |at: usize| parent[at - 1] == at as u32 && counts[at - 1] == counts[at] + 1;
        while run.end < parent.len() && continues(run.end) {
            run.end += 1;
        }
        next = run.end;
        let mut entries: u64 = counts[run.clone()].iter().map(|&count| u64::from(count)).sum();
        while let Some((child, child_entries)) = runs.last()
            && (parent[child.end - 1] as usize) < run.end
        {
            let width = (run.end - child.start) as u64;
            let stored = width * (width - 1) / 2 + width * u64::from(counts[run.end - 1]);
            let zeros = stored - entries - child_entries;
            let allowed_percent = match width {
                0..=4 => 40,
                5..=16 => 25,
                17..=48 => 10,
                _ => 4,
            };
            if 100 * zeros > allowed_percent * stored {
                break;
            }
            (run.start, entries) = (child.start, entries + child_entries);
            runs.pop();
        }
        runs.push((run, entries));
    }
    runs.into_iter().map(|(run, _)| run).collect()
}

/// The panels and their rows. A supernode has the rows of its own columns and of its children.
fn lay_out(matrix: &LowerTriangle, supernodes: &[Range<usize>]) -> (Vec<Panel>, Vec<u32>) {
    let (mut panels, mut rows) = (Vec::<Panel>::new(), Vec::<u32>::new());
    let mut seen_by = vec![NONE; matrix.signs.len()];
    // The rows below the supernodes whose parents are still to come.
    let mut orphans: Vec<Range<usize>> = Vec::new();
    let mut below = Vec::new();
    for (number, columns) in (0..).zip(supernodes) {
        let mut include = |candidates: &[u32]| {
            for &row in candidates.iter().filter(|&&row| row as usize >= columns.end) {
                if std::mem::replace(&mut seen_by[row as usize], number) != number {
                    below.push(row);
                }
            }
        };
        while let Some(child) = orphans.pop_if(|it| (rows[it.start] as usize) < columns.end) {
            include(&rows[child]);
        }
        include(&matrix.index[matrix.start[columns.start]..matrix.start[columns.end]]);
        below.sort();
        let start = rows.len();
        rows.extend(columns.start as u32..columns.end as u32);
        if !below.is_empty() {
            orphans.push(rows.len()..rows.len() + below.len());
        }
        rows.append(&mut below);
        let even_width = columns.len().div_ceil(columns.len().div_ceil(MAX_WIDTH));
        let even_width = even_width.next_multiple_of(8);
        for first in columns.clone().step_by(even_width) {
            let (width, rows) =
                (even_width.min(columns.end - first), start + first - columns.start..rows.len());
            let work = 60 + (rows.len() * (width * (width + 30) / 10 + 2)) as u64;
            let offset = panels.last().map_or(0, Panel::end);
            panels.push(Panel { first, width, rows, offset, work, parent: NONE });
        }
    }
    (panels, rows)
}
