//! The left-looking factorisation: a panel takes the updates of earlier ones, and is then eliminated.

use super::panels::{MAX_WIDTH, Panel, Panels};
use super::schedule::allot;
use super::tile::TILE_ROWS;
use super::update::{Rows, Scratch, Source, subtract};
use super::{Cholesky, LowerTriangle, dense};
use crate::numerics::threads::Threads;

/// A panel with this much work is shared among the threads, in runs of at most so many rows.
const LARGE_PANEL: u64 = 60_000;
const TASK_ROWS: usize = 360;

/// What the computation of a panel reads.
#[derive(Clone, Copy)]
struct Input<'a> {
    panels: &'a Panels,
    matrix: &'a LowerTriangle,
    is_definite: bool,
    threads: &'a Threads,
    must_stop: &'a (dyn Fn() -> bool + Sync),
}

/// The values of the panels before the present one, from `offset` on.
#[derive(Clone, Copy)]
struct Finished<'a> {
    values: &'a [f64],
    offset: usize,
}

impl Cholesky {
    /// Factorises `matrix`, which has the pattern that the panels were made for. A pivot that has
    /// cancelled is replaced by a small one of the right sign. False if `must_stop` ended the work.
    pub fn factorize(
        &mut self,
        matrix: &LowerTriangle,
        threads: &Threads,
        must_stop: &(dyn Fn() -> bool + Sync),
    ) -> bool {
        let Self { panels, schedule, values } = self;
        let is_definite = matrix.signs.iter().all(|&it| it > 0.0);
        let input = Input { panels, matrix, is_definite, threads, must_stop };
        let new_scratch = || (vec![0; matrix.signs.len()], Scratch::default());
        let compute = |scratch: &mut _, panels: &[u32], values: &mut [f64], offset| {
            panels.iter().all(|&it| input.compute(it as usize, values, offset, scratch))
        };
        for stage in &schedule.stages {
            let tasks = allot(stage, values, |task| &task.values);
            let done = threads.map_with(tasks, new_scratch, |scratch, (task, values)| {
                compute(scratch, &task.panels, values, task.values.start)
            });
            if done.contains(&false) || must_stop() {
                return false;
            }
        }
        compute(&mut new_scratch(), &schedule.top, values, 0)
    }
}

impl Input<'_> {
    /// Computes the panel `number` within `values`, which begin at `offset`.
    fn compute(
        self,
        number: usize,
        values: &mut [f64],
        offset: usize,
        (place, scratch): &mut (Vec<u32>, Scratch),
    ) -> bool {
        let panel = &self.panels.list[number];
        let is_large = panel.work >= LARGE_PANEL;
        if is_large && (self.must_stop)() {
            return false;
        }
        let (width, rows) = (panel.width, self.panels.rows(panel));
        let (before, own) = values[..panel.end() - offset].split_at_mut(panel.offset - offset);
        let finished = Finished { values: before, offset };
        (0..).zip(rows).for_each(|(at, &row)| place[row as usize] = at);
        self.load(panel, place, own);
        let sizes = &mut [0.0; MAX_WIDTH][..width];
        self.pivot_sizes(number, finished, own, sizes);

        let threads = Some(self.threads).filter(|it| is_large && it.count() > 1);
        let task_rows = rows.len().div_ceil(2 * rows.len().div_ceil(2 * TASK_ROWS));
        let task_rows = task_rows.next_multiple_of(TILE_ROWS);
        let update = |scratch: &mut Scratch, (task, values): (usize, &mut [f64])| {
            let skipped = task * task_rows;
            let rows = &rows[skipped..][..values.len() / width];
            let target = Rows { values, width, first_column: panel.first, place, skipped };
            self.update(number, finished, rows, target, scratch);
        };
        if let Some(threads) = threads {
            let tasks = own.chunks_mut(task_rows * width).enumerate();
            threads.map_with(tasks, Scratch::default, update);
        } else {
            update(scratch, (0, own));
        }

        let (block, below) = own.split_at_mut(width * width);
        dense::factorize(block, &self.matrix.signs[panel.first..][..width], sizes);
        if let Some(threads) = threads {
            let tasks = below.chunks_mut(task_rows * width);
            threads.map(tasks, |rows| dense::eliminate(block, width, rows));
        } else {
            dense::eliminate(block, width, below);
        }
        true
    }

    fn load(self, panel: &Panel, place: &[u32], values: &mut [f64]) {
        values.fill(0.0);
        for column in 0..panel.width {
            let span = self.matrix.span(panel.first + column);
            for (&row, &value) in
                self.matrix.index[span.clone()].iter().zip(&self.matrix.value[span])
            {
                values[place[row as usize] as usize * panel.width + column] = value;
            }
        }
    }

    /// The magnitude of the terms of each pivot of a panel that has just been loaded. In a definite
    /// matrix, the updates add up to less than the diagonal.
    fn pivot_sizes(self, number: usize, finished: Finished, own: &[f64], sizes: &mut [f64]) {
        let panel = &self.panels.list[number];
        for (column, size) in sizes.iter_mut().enumerate() {
            *size = own[column * (panel.width + 1)].abs();
        }
        for update in self.panels.updates(number).iter().filter(|_| !self.is_definite) {
            let source = self.source(update.source, finished);
            for at in update.start as usize..update.end as usize {
                let terms = source.row(at).iter().zip(source.pivots());
                let size: f64 = terms.map(|(entry, pivot)| entry * entry * pivot.abs()).sum();
                sizes[source.rows[at] as usize - panel.first] += size;
            }
        }
    }

    /// Subtracts all updates from the `rows` of a panel that `target` holds.
    fn update(
        self,
        number: usize,
        finished: Finished,
        rows: &[u32],
        mut target: Rows,
        scratch: &mut Scratch,
    ) {
        let is_whole = rows.len() == self.panels.list[number].height();
        for update in self.panels.updates(number) {
            let source = self.source(update.source, finished);
            let columns = update.start as usize..update.end as usize;
            let mut reach = columns.start..source.rows.len();
            if !is_whole {
                reach.start = reach.start.max(source.rows.partition_point(|&it| it < rows[0]));
                reach.end = source.rows.partition_point(|&it| it <= rows[rows.len() - 1]);
            }
            if !reach.is_empty() {
                subtract(&source, reach, columns, &mut target, scratch);
            }
        }
    }
}

impl<'a> Input<'a> {
    #[inline(always)]
    fn source(self, number: u32, finished: Finished<'a>) -> Source<'a> {
        let panel = &self.panels.list[number as usize];
        let values =
            &finished.values[panel.offset - finished.offset..panel.end() - finished.offset];
        Source { values, width: panel.width, rows: self.panels.rows(panel) }
    }
}
