//! Small random problems in which every rule often finds something.

use crate::Problem;
use crate::numerics::random::Random;

const INFINITY: f64 = f64::INFINITY;

fn whole(random: &mut Random, reach: usize) -> f64 {
    random.below(2 * reach + 1) as f64 - reach as f64
}

fn factor(random: &mut Random) -> f64 {
    [1.0, -1.0, 1.0, -1.0, 2.0, -2.0, 3.0, -0.5][random.below(8)]
}

/// Bounds of every kind, which hold `value` and often touch it.
fn around(random: &mut Random, value: f64) -> (f64, f64) {
    let (lower, upper) = (value - random.below(3) as f64, value + random.below(4) as f64);
    match random.below(10) {
        0 => (-INFINITY, INFINITY),
        1..=3 => (lower, INFINITY),
        4..=5 => (-INFINITY, upper),
        _ => (lower, upper),
    }
}

pub fn problem(seed: u64) -> Problem {
    let random = &mut Random::new(seed);
    let size = [4, 6, 9, 20][random.below(4)];
    let (rows, columns) = (1 + random.below(size), 1 + random.below(size));
    let mut cost: Vec<_> = (0..columns).map(|_| whole(random, 3) * whole(random, 1)).collect();
    let mut matrix = matrix(random, rows, columns);
    for _ in 0..random.below(3) {
        let (copy, source, ratio) = (random.below(columns), random.below(columns), factor(random));
        matrix.iter_mut().for_each(|row| row[copy] = ratio * row[source]);
        cost[copy] = ratio * cost[source] + whole(random, 1);
    }
    let point: Vec<_> = (0..columns).map(|_| whole(random, 3)).collect();
    let bounds: Vec<_> = point.iter().map(|&value| around(random, value)).collect();
    let (equations, strays) = (random.below(8), random.below(3) == 0);
    let mut problem = Problem { offset: whole(random, 5), ..Problem::default() };
    for entries in &matrix {
        let stray = if strays { whole(random, 2) } else { 0.0 };
        let value = entries.iter().zip(&point).fold(stray, |sum, (entry, x)| sum + entry * x);
        let (lower, upper) =
            if random.below(10) < equations { (value, value) } else { around(random, value) };
        problem.add_row(lower, upper);
    }
    // Units that are not powers of two bring in rounding.
    let rounds = random.below(2) == 0;
    for (column, (lower, upper)) in bounds.into_iter().enumerate() {
        let unit = if rounds { [0.1, 0.7, 3.0, 30.0][random.below(4)] } else { 1.0 };
        let entries = matrix.iter().map(|row| row[column] * unit).enumerate();
        problem.add_column(cost[column] * unit, lower / unit, upper / unit, entries);
    }
    problem
}

/// Short rows, some of which are a multiple of an earlier one or a sum of two.
fn matrix(random: &mut Random, rows: usize, columns: usize) -> Vec<Vec<f64>> {
    let mut matrix: Vec<Vec<f64>> = Vec::new();
    for row in 0..rows {
        let mut entries = vec![0.0; columns];
        if row > 0 && random.below(5) == 0 {
            for _ in 0..=random.below(2) {
                let (source, ratio) = (&matrix[random.below(row)], factor(random));
                entries.iter_mut().zip(source).for_each(|(sum, entry)| *sum += ratio * entry);
            }
        } else {
            for _ in 0..random.below(6) {
                entries[random.below(columns)] = factor(random);
            }
        }
        matrix.push(entries);
    }
    matrix
}
