//! Rows that are multiples of another row.

use rustc_hash::FxHashMap;

use crate::Problem;
use crate::numerics::tolerance::CANCELLED;

/// `(earlier, later)` for each row that is a multiple of an earlier one and limits it on the same
/// side, so that one of the two limits is redundant. Two rows that only make a range are no repeat.
pub fn repeated_rows(problem: &Problem) -> Vec<(usize, usize)> {
    let rows = problem.matrix.transpose();
    // Entries relative to the first are the same for all multiples.
    let shape = |row: usize| {
        let first = rows.column(row).1[0];
        rows.entries(row).map(move |(column, entry)| (column, entry / first))
    };
    let agree = |a: usize, b: usize| {
        shape(a).zip(shape(b)).all(|(a, b)| (a.1 - b.1).abs() <= CANCELLED * a.1.abs())
    };
    // For each shape in single precision, the first row to limit it from below and from above.
    let mut first_limits = FxHashMap::<Vec<(usize, u32)>, [Option<usize>; 2]>::default();
    let mut repeats = Vec::new();
    for row in (0..problem.rows()).filter(|&row| rows.column_len(row) > 0) {
        let mut limits = [problem.row_lower[row].is_finite(), problem.row_upper[row].is_finite()];
        if rows.column(row).1[0] < 0.0 {
            limits.reverse();
        }
        let key = shape(row).map(|(column, ratio)| (column, (ratio as f32).to_bits())).collect();
        let sides = first_limits.entry(key).or_default().iter_mut().zip(limits);
        let firsts = sides.filter(|side| side.1).map(|(first, _)| *first.get_or_insert(row));
        let earlier = firsts.filter(|&first| first != row && agree(first, row)).min();
        repeats.extend(earlier.map(|earlier| (earlier, row)));
    }
    repeats
}
