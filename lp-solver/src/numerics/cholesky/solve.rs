//! Solving with the factors.

use multiversion::multiversion;

use super::Cholesky;
use super::dense::dot;

impl Cholesky {
    /// Replaces `vector`, which is in the order of elimination, by the solution.
    pub fn solve(&self, vector: &mut [f64]) {
        solve(self, vector);
    }
}

/// Calls `narrow` with the width of a panel as a constant if it is small, and else `wide`.
macro_rules! by_width {
    ($width:expr, $narrow:ident, $wide:ident, $($argument:expr),*) => {
        match $width {
            1 => $narrow::<1>($($argument),*),
            2 => $narrow::<2>($($argument),*),
            3 => $narrow::<3>($($argument),*),
            4 => $narrow::<4>($($argument),*),
            5 => $narrow::<5>($($argument),*),
            6 => $narrow::<6>($($argument),*),
            7 => $narrow::<7>($($argument),*),
            8 => $narrow::<8>($($argument),*),
            width => $wide(width, $($argument),*),
        }
    };
}

#[multiversion(targets("x86_64+avx2"))]
fn solve(factors: &Cholesky, vector: &mut [f64]) {
    let Cholesky { panels, values } = factors;
    for panel in &panels.list {
        let (values, rows) = (&values[panel.offset..panel.end()], panels.rows(panel));
        by_width!(panel.width, forward_narrow, forward, values, rows, vector);
    }
    for panel in panels.list.iter().rev() {
        let (values, rows) = (&values[panel.offset..panel.end()], panels.rows(panel));
        by_width!(panel.width, backward_narrow, backward, values, rows, vector);
    }
}

/// One panel's part of the solve with `L D`.
#[inline(always)]
fn forward(width: usize, values: &[f64], rows: &[u32], vector: &mut [f64]) {
    let end = rows[0] as usize + width;
    let (own, later) = vector[rows[0] as usize..].split_at_mut(width);
    let (block, below) = values.split_at(width * width);
    for (at, entries) in block.chunks_exact(width).enumerate() {
        own[at] -= dot(&entries[..at], &own[..at]);
    }
    for (&row, entries) in rows[width..].iter().zip(below.chunks_exact(width)) {
        later[row as usize - end] -= dot(entries, own);
    }
    own.iter_mut().enumerate().for_each(|(at, value)| *value /= block[at * (width + 1)]);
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
fn backward(width: usize, values: &[f64], rows: &[u32], vector: &mut [f64]) {
    let end = rows[0] as usize + width;
    let (own, later) = vector[rows[0] as usize..].split_at_mut(width);
    let (block, below) = values.split_at(width * width);
    let subtract = |own: &mut [f64], entries: &[f64], value: f64| {
        own.iter_mut().zip(entries).for_each(|(own, entry)| *own -= entry * value);
    };
    // Four rows at a time, so that `own` is read and written less often.
    let (groups, rest) = rows[width..].as_chunks::<4>();
    for (rows, entries) in groups.iter().zip(below.chunks_exact(4 * width)) {
        let known = [0, 1, 2, 3].map(|at| later[rows[at] as usize - end]);
        let [a, b, c, d] = [0, 1, 2, 3].map(|at| &entries[at * width..][..width]);
        for at in 0..width {
            own[at] -=
                (a[at] * known[0] + b[at] * known[1]) + (c[at] * known[2] + d[at] * known[3]);
        }
    }
    for (&row, entries) in rest.iter().zip(below[4 * groups.len() * width..].chunks_exact(width)) {
        subtract(own, entries, later[row as usize - end]);
    }
    for (at, entries) in block.chunks_exact(width).enumerate().rev() {
        let value = own[at];
        subtract(&mut own[..at], entries, value);
    }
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
