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

/// Solves `entering` together with a unit vector, and compares both with the single solves.
fn solve_in_a_pair(factor: &mut Factor, entering: &mut WorkVector, unit: usize, density: f64) {
    let mut other = WorkVector::new(entering.values().len());
    other.insert(unit, 1.0);
    let mut singles = [entering.clone(), other.clone()];
    singles.iter_mut().for_each(|vector| factor.solve(vector));
    (entering.density, other.density) = (density, density);
    factor.solve_paired(entering, &mut other);
    for (paired, single) in [&*entering, &other].into_iter().zip(&singles) {
        assert!(paired.values().iter().zip(single.values()).all(|(a, b)| (a - b).abs() < 1e-9));
        assert_eq!(paired.len(), paired.values().iter().filter(|&&it| it != 0.0).count());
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
                if method == BasisUpdate::ForrestTomlin && variable % 3 > 0 {
                    let density = f64::from(variable % 3 - 1);
                    solve_in_a_pair(&mut factor, &mut entering, random.below(rows), density);
                } else {
                    factor.solve_entering(&mut entering);
                }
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
fn sparse_solves_in_a_large_basis_pass_over_most_row_etas() {
    let (rows, updates, mut random) = (3000, 1400, Random::new(3));
    let matrix = random_matrix(&mut random, rows, updates, 3);
    let mut basic: Vec<u32> = (updates as u32..(updates + rows) as u32).collect();
    let mut factor = Factor::new(BasisUpdate::ForrestTomlin);
    factor.factorize(&matrix, &basic).unwrap();
    let mut entering = WorkVector::new(rows);
    for variable in 0..updates {
        entering.clear();
        matrix.entries(variable).for_each(|(row, value)| entering.insert(row, value));
        solve_in_a_pair(&mut factor, &mut entering, random.below(rows), 0.0);
        let (position, pivot) =
            entering.entries().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).unwrap();
        assert!((factor.pivot_by_row(position).unwrap() - pivot).abs() < 1e-9);
        factor.update(position, &entering);
        basic[position] = variable as u32;
        if variable % 20 == 0 {
            assert_solves(&mut factor, &matrix, &basic, matrix.column(variable).0[0] as usize);
        }
    }
    let before = factor.work;
    entering.clear();
    entering.density = 0.0;
    entering.insert(0, 1.0);
    factor.solve(&mut entering);
    assert!(4 * (factor.work - before) < factor.lu.row_etas.file.work());
}

#[test]
fn dense_rows_are_eliminated_like_others() {
    let matrix = chain_with_dense_columns(500, 4, 1.0).transpose();
    let basic: Vec<u32> = (0..500).collect();
    let mut factor = Factor::new(BasisUpdate::ForrestTomlin);
    factor.factorize(&matrix, &basic).unwrap();
    (0..500).step_by(83).for_each(|unit| assert_solves(&mut factor, &matrix, &basic, unit));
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

/// Columns that link each row to the next, and then `dense` ones that lack every third row.
fn chain_with_dense_columns(rows: usize, dense: usize, first_row: f64) -> SparseMatrix {
    let (mut random, mut matrix) = (Random::new(2), SparseMatrix::new(rows));
    for row in 0..rows - dense {
        matrix.push_column([(row, 1.0), (row + 1, -1.0)]);
    }
    for column in 0..dense {
        let size = |row| if row == 0 { first_row } else { 1.0 };
        let held = (0..rows).filter(|row| row % 3 != column % 3 || *row >= rows - dense);
        matrix.push_column(held.map(|row| (row, size(row) * (random.unit() - 0.5))));
    }
    matrix
}

#[test]
fn dense_columns_do_not_make_the_elimination_quadratic() {
    let work = |rows: usize, first_row| {
        let matrix = chain_with_dense_columns(rows, 4, first_row);
        let basic: Vec<u32> = (0..rows as u32).collect();
        let mut factor = Factor::new(BasisUpdate::ForrestTomlin);
        factor.factorize(&matrix, &basic).unwrap();
        let work = factor.work;
        assert_solves(&mut factor, &matrix, &basic, rows / 2);
        work
    };
    for first_row in [1.0, 1e3] {
        assert!(work(4000, first_row) < 12 * work(400, first_row));
    }
}

#[test]
fn a_selection_keeps_its_factors_unless_logicals_fill_much_of_it() {
    let (rows, columns) = (600, 900);
    let matrix = random_matrix(&mut Random::new(9), rows, columns, 4);
    let offered: Vec<u32> = (0..columns as u32).collect();
    let [stopped, whole] = [true, false].map(|must_stop| {
        let mut factor = Factor::new(BasisUpdate::ForrestTomlin);
        let chosen = factor.select(&matrix, &offered, &|| must_stop);
        let basic: Vec<u32> = chosen.basis.into_iter().map(|it| it as u32).collect();
        assert_eq!(chosen.is_factorized, !must_stop);
        if must_stop {
            factor.factorize(&matrix, &basic).unwrap();
        }
        (0..rows).step_by(50).for_each(|unit| assert_solves(&mut factor, &matrix, &basic, unit));
        basic.iter().filter(|&&it| (it as usize) < columns).count()
    });
    assert!(stopped < rows / 4 && whole > rows * 9 / 10, "{stopped} and {whole}");
}
