//! The elimination within one panel, which is stored by rows.

use multiversion::multiversion;

use super::tile::{STRIP, TILE_ROWS, tile};

/// A pivot below this share of its terms is rounding noise, as that of a dependent row is.
const CANCELLED_PIVOT: f64 = 1e-15;

/// Such a pivot becomes this share of its terms: so far above the noise in its column that the
/// column changes nothing after it.
const REPLACED_PIVOT: f64 = 1e-8;

#[inline(always)]
pub(super) fn dot(left: &[f64], right: &[f64]) -> f64 {
    let ((left, left_rest), (right, right_rest)) = (left.as_chunks::<8>(), right.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (left, right) in left.iter().zip(right) {
        (0..8).for_each(|lane| sums[lane] += left[lane] * right[lane]);
    }
    let halves: [f64; 4] = std::array::from_fn(|lane| sums[lane] + sums[lane + 4]);
    let rest = left_rest.iter().zip(right_rest).fold(0.0, |sum, (left, right)| sum + left * right);
    (halves[0] + halves[2]) + (halves[1] + halves[3]) + rest
}

/// Replaces the lower triangle of the square `block` by `L`, with `D` on the diagonal. `sizes` are the
/// magnitudes of the terms of the diagonal so far.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn factorize(block: &mut [f64], signs: &[f64], sizes: &[f64]) {
    let width = signs.len();
    for at in 0..width {
        let (done, rest) = block.split_at_mut(at * width);
        let row = &mut rest[..=at];
        for (column, earlier) in done.chunks_exact(width).enumerate() {
            row[column] -= dot(&row[..column], &earlier[..column]);
        }
        let (mut pivot, mut size) = (row[at], sizes[at]);
        for (column, earlier) in done.chunks_exact(width).enumerate() {
            let entry = row[column] / earlier[column];
            pivot -= entry * row[column];
            size += (entry * row[column]).abs();
            row[column] = entry;
        }
        row[at] = match () {
            () if pivot * signs[at] > CANCELLED_PIVOT * size => pivot,
            () if size > 0.0 => signs[at] * (REPLACED_PIVOT * size).max(pivot.abs()),
            () => signs[at],
        };
    }
}

/// Replaces `rows` by `rows L^-T D^-1`, with the factors in `block`.
#[multiversion(targets("x86_64+avx2+fma"))]
pub(super) fn eliminate(block: &[f64], width: usize, rows: &mut [f64]) {
    match width {
        1 => eliminate_narrow::<1>(block, rows),
        2 => eliminate_narrow::<2>(block, rows),
        3 => eliminate_narrow::<3>(block, rows),
        4 => eliminate_narrow::<4>(block, rows),
        _ => eliminate_by_strips(block, width, rows),
    }
}

#[inline(always)]
fn eliminate_narrow<const WIDTH: usize>(block: &[f64], rows: &mut [f64]) {
    let block = &block.as_chunks::<WIDTH>().0[..WIDTH];
    let inverses: [f64; WIDTH] = std::array::from_fn(|at| 1.0 / block[at][at]);
    for row in rows.as_chunks_mut::<WIDTH>().0 {
        for column in 1..WIDTH {
            (0..column).for_each(|earlier| row[column] -= row[earlier] * block[column][earlier]);
        }
        (0..WIDTH).for_each(|column| row[column] *= inverses[column]);
    }
}

#[inline(always)]
fn eliminate_by_strips(block: &[f64], width: usize, rows: &mut [f64]) {
    // `L'`, cut into strips of columns.
    let mut strips = vec![[0.0; STRIP]; width.div_ceil(STRIP) * width];
    for (column, entries) in block.chunks_exact(width).enumerate() {
        let strip = &mut strips[column / STRIP * width..];
        strip
            .iter_mut()
            .zip(&entries[..column])
            .for_each(|(slots, &it)| slots[column % STRIP] = it);
    }
    let inverses: Vec<f64> = block.iter().step_by(width + 1).map(|pivot| 1.0 / pivot).collect();
    for group in rows.chunks_mut(TILE_ROWS * width) {
        let last = group.len() - width;
        for (first, strip) in (0..width).step_by(STRIP).zip(strips.chunks_exact(width)) {
            let sums: [_; TILE_ROWS] =
                tile(std::array::from_fn(|at| &group[last.min(at * width)..]), &strip[..first]);
            for (row, sums) in group.chunks_exact_mut(width).zip(&sums) {
                let (entries, triangle) = (&mut row[first..], &strip[first..]);
                match (entries.first_chunk_mut::<STRIP>(), triangle.first_chunk::<STRIP>()) {
                    (Some(entries), Some(triangle)) => substitute(entries, sums, triangle),
                    _ => substitute(entries, sums, triangle),
                }
            }
        }
        for row in group.chunks_exact_mut(width) {
            row.iter_mut().zip(&inverses).for_each(|(entry, inverse)| *entry *= inverse);
        }
    }
}

/// Solves for at most a strip of `entries`, less their `sums`, with a unit upper `triangle`.
#[inline(always)]
fn substitute(entries: &mut [f64], sums: &[f64; STRIP], triangle: &[[f64; STRIP]]) {
    let mut sums = *sums;
    for ((at, entry), factors) in (0..STRIP).zip(entries).zip(triangle) {
        *entry -= sums[at];
        sums = std::array::from_fn(|later| sums[later] + *entry * factors[later]);
    }
}
