//! The update of one panel by another: `C -= A D B'`, where `A` and `B` are rows of the source.

use std::ops::Range;

use multiversion::multiversion;

use super::tile::{STRIP, TILE_ROWS, prefetch, tile};

/// A finished panel.
pub(super) struct Source<'a> {
    pub values: &'a [f64],
    pub width: usize,
    pub rows: &'a [u32],
}

impl Source<'_> {
    #[inline(always)]
    pub fn row(&self, at: usize) -> &[f64] {
        &self.values[at * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn pivots(&self) -> impl Iterator<Item = f64> {
        (0..self.width).map(|at| self.values[at * (self.width + 1)])
    }
}

/// Adjacent rows of the panel that is updated.
pub(super) struct Rows<'a> {
    pub values: &'a mut [f64],
    pub width: usize,
    pub first_column: usize,
    /// The place in the panel of each row of the matrix.
    pub place: &'a [u32],
    /// The rows of the panel before these.
    pub skipped: usize,
}

impl Rows<'_> {
    #[inline(always)]
    fn row(&mut self, row: u32) -> &mut [f64] {
        let start = (self.place[row as usize] as usize - self.skipped) * self.width;
        &mut self.values[start..][..self.width]
    }
}

#[derive(Default)]
pub(super) struct Scratch {
    /// `D B'`, cut into strips of columns.
    scaled: Vec<f64>,
}

/// Subtracts the product of the source's `rows` with those of its rows that are `columns` of the
/// target. Entries above the diagonal may change too, and are never read.
#[multiversion(targets("x86_64+avx2+fma"))]
pub(super) fn subtract(
    source: &Source<'_>,
    rows: Range<usize>,
    columns: Range<usize>,
    target: &mut Rows<'_>,
    scratch: &mut Scratch,
) {
    if source.width == 1 {
        return by_rank_one(source, rows, columns, target, &mut scratch.scaled);
    }
    let strips = pack(source, columns.clone(), &mut scratch.scaled);
    let mut row = rows.start;
    while row < rows.end {
        row += match rows.end - row {
            1 => by_tiles::<1>(source, row, columns.clone(), strips, target),
            2..TILE_ROWS => by_tiles::<2>(source, row, columns.clone(), strips, target),
            _ => by_tiles::<TILE_ROWS>(source, row, columns.clone(), strips, target),
        };
    }
}

#[inline(always)]
fn is_run(rising: &[u32]) -> bool {
    (rising[rising.len() - 1] - rising[0]) as usize == rising.len() - 1
}

#[inline(always)]
fn at_least(buffer: &mut Vec<f64>, len: usize) -> &mut [f64] {
    if buffer.len() < len {
        buffer.resize(len, 0.0);
    }
    &mut buffer[..len]
}

#[inline(always)]
fn by_rank_one(
    source: &Source,
    rows: Range<usize>,
    columns: Range<usize>,
    target: &mut Rows,
    scaled: &mut Vec<f64>,
) {
    let (names, scaled) = (&source.rows[columns.clone()], at_least(scaled, columns.len()));
    for (scaled, entry) in scaled.iter_mut().zip(&source.values[columns]) {
        *scaled = entry * source.values[0];
    }
    let first_column = target.first_column;
    let run = is_run(names).then(|| names[0] as usize - first_column);
    for (&row, &entry) in source.rows[rows.clone()].iter().zip(&source.values[rows]) {
        let entries = target.row(row);
        if let Some(first) = run {
            entries[first..].iter_mut().zip(&*scaled).for_each(|(it, other)| *it -= entry * other);
        } else {
            for (&column, other) in names.iter().zip(&*scaled) {
                entries[column as usize - first_column] -= entry * other;
            }
        }
    }
}

/// The source's rows `columns`, times its pivots and transposed, in strips that are filled up with zeros.
#[inline(always)]
fn pack<'a>(
    source: &Source,
    columns: Range<usize>,
    buffer: &'a mut Vec<f64>,
) -> &'a [[f64; STRIP]] {
    let strips = at_least(buffer, columns.len().next_multiple_of(STRIP) * source.width);
    let strips = strips.as_chunks_mut::<STRIP>().0;
    for (first, strip) in columns.clone().step_by(STRIP).zip(strips.chunks_exact_mut(source.width))
    {
        if first + STRIP <= columns.end {
            let rows = &source.values[first * source.width..][..STRIP * source.width];
            for (depth, (slots, pivot)) in strip.iter_mut().zip(source.pivots()).enumerate() {
                (0..STRIP).for_each(|at| slots[at] = rows[at * source.width + depth] * pivot);
            }
            continue;
        }
        strip.fill([0.0; STRIP]);
        for (column, at) in (first..columns.end).enumerate() {
            for ((slots, entry), pivot) in strip.iter_mut().zip(source.row(at)).zip(source.pivots())
            {
                slots[column % STRIP] = entry * pivot;
            }
        }
    }
    strips
}

/// The update of the `M` rows from the source's row `first` on. Returns `M`.
#[inline(always)]
fn by_tiles<const M: usize>(
    source: &Source,
    first: usize,
    columns: Range<usize>,
    strips: &[[f64; STRIP]],
    target: &mut Rows,
) -> usize {
    let (mut rows, mut starts) = ([source.values; M], [0; M]);
    for at in 0..M {
        rows[at] = source.row(first + at);
        let place = target.place[source.rows[first + at] as usize] as usize;
        starts[at] = (place - target.skipped) * target.width;
    }
    let names = &source.rows[columns.start..columns.end.min(first + M)];
    // The next rows of the source, and the tile of the target, are fetched while a product is summed.
    let mut ahead = source.values[(first + M) * source.width..].chunks(M * STRIP);
    for (names, strip) in names.chunks(STRIP).zip(strips.chunks_exact(source.width)) {
        if M == TILE_ROWS {
            ahead.next().unwrap_or_default().iter().step_by(STRIP).for_each(prefetch);
            let column = names[0] as usize - target.first_column;
            starts.iter().for_each(|start| prefetch(&target.values[start + column]));
        }
        let sums = tile(rows, strip);
        if names.len() == STRIP && is_run(names) {
            let column = names[0] as usize - target.first_column;
            for (start, sums) in starts.iter().zip(&sums) {
                let entries: &mut [f64; STRIP] =
                    target.values[start + column..].first_chunk_mut().expect("it is in the row");
                *entries = std::array::from_fn(|at| entries[at] - sums[at]);
            }
        } else {
            for (at, &name) in (0..STRIP).zip(names) {
                let entries = &mut target.values[name as usize - target.first_column..];
                (0..M).for_each(|row| entries[starts[row]] -= sums[row][at]);
            }
        }
    }
    M
}
