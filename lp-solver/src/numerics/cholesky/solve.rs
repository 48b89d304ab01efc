//! Solving with the factors.

use multiversion::multiversion;

use super::Cholesky;
use super::dense::dot;
use super::panels::MAX_WIDTH;
use super::schedule::{Task, allot};
use crate::numerics::threads::Threads;

/// The entries below a panel's block are shared among the threads in runs of about this many.
const RUN_ENTRIES: usize = 24_000;

impl Cholesky {
    /// Replaces `vector`, which is in the order of elimination, by the solution.
    ///
    /// A task works on a copy of its part, so that no two write to the rows of their border.
    pub fn solve(&self, vector: &mut [f64], threads: &Threads) {
        let size = vector.len();
        let new_copy = || vec![0.0; size];
        for stage in &self.schedule.stages {
            let tasks = allot(stage, vector, |task| &task.columns);
            let changes = threads.map_with(tasks, new_copy, |copy, (task, own)| {
                copy[task.columns.clone()].copy_from_slice(own);
                task.border.iter().for_each(|&row| copy[row as usize] = 0.0);
                forward_all(self, &task.panels, copy, threads);
                own.copy_from_slice(&copy[task.columns.clone()]);
                border_of(task, copy)
            });
            changes.into_iter().flatten().for_each(|(row, change)| vector[row] += change);
        }
        forward_all(self, &self.schedule.top, vector, threads);
        backward_all(self, &self.schedule.top, vector, threads);
        for stage in self.schedule.stages.iter().rev() {
            let borders: Vec<_> = stage.iter().map(|task| border_of(task, vector)).collect();
            let tasks = allot(stage, vector, |task| &task.columns).into_iter().zip(borders);
            threads.map_with(tasks, new_copy, |copy, ((task, own), border)| {
                copy[task.columns.clone()].copy_from_slice(own);
                border.into_iter().for_each(|(row, value)| copy[row] = value);
                backward_all(self, &task.panels, copy, threads);
                own.copy_from_slice(&copy[task.columns.clone()]);
            });
        }
    }
}

fn border_of(task: &Task, vector: &[f64]) -> Vec<(usize, f64)> {
    task.border.iter().map(|&row| (row as usize, vector[row as usize])).collect()
}

/// Calls `narrow` with the width of a panel as a constant if it is small, and else `wide`.
macro_rules! by_width {
    ($width:expr, $narrow:ident, $wide:ident, $threads:expr, $($argument:expr),*) => {
        match $width {
            1 => $narrow::<1>($($argument),*),
            2 => $narrow::<2>($($argument),*),
            3 => $narrow::<3>($($argument),*),
            4 => $narrow::<4>($($argument),*),
            5 => $narrow::<5>($($argument),*),
            6 => $narrow::<6>($($argument),*),
            7 => $narrow::<7>($($argument),*),
            8 => $narrow::<8>($($argument),*),
            width => $wide(width, $($argument),*, $threads),
        }
    };
}

#[multiversion(targets("x86_64+avx2"))]
fn forward_all(factors: &Cholesky, numbers: &[u32], vector: &mut [f64], threads: &Threads) {
    let Cholesky { panels, values, .. } = factors;
    for panel in numbers.iter().map(|&it| &panels.list[it as usize]) {
        let (values, rows) = (&values[panel.offset..panel.end()], panels.rows(panel));
        by_width!(panel.width, forward_narrow, forward, threads, values, rows, vector);
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn backward_all(factors: &Cholesky, numbers: &[u32], vector: &mut [f64], threads: &Threads) {
    let Cholesky { panels, values, .. } = factors;
    for panel in numbers.iter().rev().map(|&it| &panels.list[it as usize]) {
        let (values, rows) = (&values[panel.offset..panel.end()], panels.rows(panel));
        by_width!(panel.width, backward_narrow, backward, threads, values, rows, vector);
    }
}

/// The rows of each run of a panel, an even number of them. `None` if there would be only one.
fn run_rows(width: usize, rows: usize) -> Option<usize> {
    let pairs = width * rows / (2 * RUN_ENTRIES);
    (pairs > 0).then(|| rows.div_ceil(2 * pairs))
}

/// One panel's part of the solve with `L D`.
#[inline(always)]
fn forward(width: usize, values: &[f64], rows: &[u32], vector: &mut [f64], threads: &Threads) {
    let end = rows[0] as usize + width;
    let (own, later) = vector[rows[0] as usize..].split_at_mut(width);
    let ((block, below), rows) = (values.split_at(width * width), &rows[width..]);
    for (at, entries) in block.chunks_exact(width).enumerate() {
        own[at] -= dot(&entries[..at], &own[..at]);
    }
    if let Some(run) = run_rows(width, rows.len()) {
        let sums = threads.map(below.chunks(run * width), |entries| products(entries, own));
        let sums = sums.iter().flatten();
        rows.iter().zip(sums).for_each(|(&row, sum)| later[row as usize - end] -= sum);
    } else {
        for (&row, entries) in rows.iter().zip(below.chunks_exact(width)) {
            later[row as usize - end] -= dot(entries, own);
        }
    }
    own.iter_mut().enumerate().for_each(|(at, value)| *value /= block[at * (width + 1)]);
}

/// The product of each of the `rows` with `vector`.
#[multiversion(targets("x86_64+avx2"))]
fn products(rows: &[f64], vector: &[f64]) -> Vec<f64> {
    let mut sums = vec![0.0; rows.len() / vector.len()];
    for (sum, row) in sums.iter_mut().zip(rows.chunks_exact(vector.len())) {
        *sum = dot(row, vector);
    }
    sums
}

#[inline(always)]
fn forward_narrow<const WIDTH: usize>(values: &[f64], rows: &[u32], vector: &mut [f64]) {
    let (block, below) = values.as_chunks::<WIDTH>().0.split_at(WIDTH);
    let stored = &mut vector[rows[0] as usize..][..WIDTH];
    let mut own = [0.0; WIDTH];
    for at in 0..WIDTH {
        own[at] =
            (0..at).fold(stored[at], |rest, earlier| rest - block[at][earlier] * own[earlier]);
        stored[at] = own[at] / block[at][at];
    }
    for (&row, entries) in rows[WIDTH..].iter().zip(below) {
        let sum = (1..WIDTH).fold(entries[0] * own[0], |sum, at| sum + entries[at] * own[at]);
        vector[row as usize] -= sum;
    }
}

/// One panel's part of the solve with `L'`.
#[inline(always)]
fn backward(width: usize, values: &[f64], rows: &[u32], vector: &mut [f64], threads: &Threads) {
    let (first, (block, below)) = (rows[0] as usize, values.split_at(width * width));
    let rows = &rows[width..];
    if let Some(run) = run_rows(width, rows.len()) {
        let runs = rows.chunks(run).zip(below.chunks(run * width));
        for changes in threads.map(runs, |(rows, below)| changes(rows, below, vector)) {
            vector[first..first + width].iter_mut().zip(changes).for_each(|(own, by)| *own += by);
        }
    } else {
        let (own, later) = vector[first..].split_at_mut(width);
        subtract_rows(own, rows, below, |row| later[row - first - width]);
    }
    let own = &mut vector[first..first + width];
    for (at, entries) in block.chunks_exact(width).enumerate().rev() {
        let value = own[at];
        subtract(&mut own[..at], entries, value);
    }
}

/// What some `rows` of a panel, with their entries in `below`, add to its own elements.
#[multiversion(targets("x86_64+avx2"))]
fn changes(rows: &[u32], below: &[f64], vector: &[f64]) -> [f64; MAX_WIDTH] {
    let mut changes = [0.0; MAX_WIDTH];
    subtract_rows(&mut changes[..below.len() / rows.len()], rows, below, |row| vector[row]);
    changes
}

#[inline(always)]
fn subtract_rows(own: &mut [f64], rows: &[u32], below: &[f64], known: impl Fn(usize) -> f64) {
    // Four rows at a time, so that `own` is read and written less often.
    let (width, (groups, rest)) = (own.len(), rows.as_chunks::<4>());
    for (rows, entries) in groups.iter().zip(below.chunks_exact(4 * width)) {
        let known = [
            known(rows[0] as usize),
            known(rows[1] as usize),
            known(rows[2] as usize),
            known(rows[3] as usize),
        ];
        let row = |at: usize| &entries[at * width..][..width];
        let (a, b, c, d) = (row(0), row(1), row(2), row(3));
        for at in 0..width {
            own[at] -=
                (a[at] * known[0] + b[at] * known[1]) + (c[at] * known[2] + d[at] * known[3]);
        }
    }
    for (&row, entries) in rest.iter().zip(below[4 * groups.len() * width..].chunks_exact(width)) {
        subtract(own, entries, known(row as usize));
    }
}

#[inline(always)]
fn subtract(own: &mut [f64], entries: &[f64], value: f64) {
    own.iter_mut().zip(entries).for_each(|(own, entry)| *own -= entry * value);
}

#[inline(always)]
fn backward_narrow<const WIDTH: usize>(values: &[f64], rows: &[u32], vector: &mut [f64]) {
    let (block, below) = values.as_chunks::<WIDTH>().0.split_at(WIDTH);
    let mut sums = [0.0; WIDTH];
    for (&row, entries) in rows[WIDTH..].iter().zip(below) {
        let value = vector[row as usize];
        (0..WIDTH).for_each(|at| sums[at] += entries[at] * value);
    }
    let own = &mut vector[rows[0] as usize..][..WIDTH];
    for at in (0..WIDTH).rev() {
        own[at] -= sums[at];
        (0..at).for_each(|earlier| sums[earlier] += block[at][earlier] * own[at]);
    }
}
