use super::*;
use crate::numerics::random::Random;

fn random_matrix(
    random: &mut Random,
    rows: usize,
    columns: usize,
    per_column: usize,
) -> SparseMatrix {
    let mut matrix = SparseMatrix::new(rows);
    for _ in 0..columns {
        let mut chosen: Vec<usize> = (0..per_column).map(|_| random.below(rows)).collect();
        chosen.sort_unstable();
        chosen.dedup();
        matrix.push_column(chosen.into_iter().map(|row| (row, random.unit() * 4.0 - 2.0)));
    }
    matrix
}

fn column(matrix: &SparseMatrix, variable: u32) -> Vec<(usize, f64)> {
    match (variable as usize).checked_sub(matrix.columns()) {
        None => matrix.entries(variable as usize).collect(),
        Some(row) => vec![(row, 1.0)],
    }
}

/// Multiplies both solves back, with the marking and with the scanning kernel.
fn assert_solves(factor: &mut Factor, matrix: &SparseMatrix, basic: &[u32], unit: usize) {
    for density in [0.0, 1.0] {
        let mut vector = WorkVector::new(basic.len());
        vector.density = density;
        vector.insert(unit, 1.0);
        factor.solve(&mut vector);
        let mut product = vec![0.0; basic.len()];
        for (position, amount) in vector.entries() {
            column(matrix, basic[position])
                .iter()
                .for_each(|&(row, value)| product[row] += amount * value);
        }
        vector.clear();
        vector.density = density;
        vector.insert(unit, 1.0);
        factor.solve_transposed(&mut vector);
        for (index, &variable) in basic.iter().enumerate() {
            let expected = f64::from(index == unit);
            let dot: f64 = column(matrix, variable)
                .iter()
                .map(|&(row, value)| value * vector.values()[row])
                .sum();
            assert!((product[index] - expected).abs() < 1e-8 && (dot - expected).abs() < 1e-8);
        }
    }
}

#[test]
fn solves_stay_right_through_updates_and_refactorisations() {
    let mut random = Random::new(1);
    for method in [BasisUpdate::ForrestTomlin, BasisUpdate::ProductForm] {
        for (rows, per_column) in [(1, 1), (7, 3), (40, 30), (150, 2), (150, 6)] {
            let matrix = random_matrix(&mut random, rows, 3 * rows, per_column);
            let mut basic: Vec<u32> = (3 * rows as u32..4 * rows as u32).collect();
            let mut factor = Factor::new(method);
            factor.factorize(&matrix, &basic).unwrap();
            let (mut entering, mut row) = (WorkVector::new(rows), WorkVector::new(rows));
            for variable in 0..3 * rows as u32 {
                entering.clear();
                column(&matrix, variable)
                    .into_iter()
                    .for_each(|(row, value)| entering.insert(row, value));
                factor.solve_entering(&mut entering);
                let (position, _) =
                    entering.entries().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).unwrap();
                factor.solve_leaving(position, &mut row);
                factor.update(position, &entering);
                basic[position] = variable;
                assert_solves(&mut factor, &matrix, &basic, random.below(rows));
                if factor.is_full() {
                    factor.factorize(&matrix, &basic).unwrap();
                }
            }
        }
    }
}

#[test]
fn a_dependent_column_is_named_with_the_row_that_it_leaves_open() {
    let mut matrix = SparseMatrix::new(3);
    matrix.push_column([(0, 1.0), (1, 2.0)]);
    matrix.push_column([(1, 1.0), (2, 3.0)]);
    matrix.push_column([(0, 1.0), (1, 3.0), (2, 3.0)]);
    let mut factor = Factor::new(BasisUpdate::ForrestTomlin);
    let mut basic = [0, 1, 2];
    let Deficiency { positions, rows } = factor.factorize(&matrix, &basic).unwrap_err();
    assert_eq!((positions.len(), rows.len()), (1, 1));
    basic[positions[0]] = 3 + rows[0] as u32;
    factor.factorize(&matrix, &basic).unwrap();
    assert_solves(&mut factor, &matrix, &basic, 1);
}
