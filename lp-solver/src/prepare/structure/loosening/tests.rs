use super::Loosened;
use super::deduction::ForcingKind;
use crate::certify::verify;
use crate::methods::simplex::{Algorithm, Simplex};
use crate::numerics::random::Random;
use crate::{Control, Outcome, Problem, Settings};

const INF: f64 = f64::INFINITY;

/// Short rows of small whole numbers around a point that is often at its bounds, so that many rows
/// pin their columns or are idle.
fn random_problem(seed: u64) -> Problem {
    let mut random = Random::new(seed);
    let mut pick = |of: &[f64]| of[random.below(of.len())];
    let (mut problem, mut point) = (Problem::default(), Vec::new());
    (0..7).for_each(|_| _ = problem.add_row(0.0, 0.0));
    for _ in 0..8 {
        let entry = |row| (row, pick(&[0.0, 0.0, 1.0]) * pick(&[-2.0, -1.0, 1.0, 3.0]));
        let entries: Vec<_> = (0..7).map(entry).collect();
        let value = pick(&[-1.0, 0.0, 2.0]);
        let [below, above] = [0; 2].map(|_| pick(&[0.0, 0.0, 1.0, 2.0, INF]));
        problem.add_column(pick(&[-2.0, 0.0, 1.0, 3.0]), value - below, value + above, entries);
        point.push(value);
    }
    for (row, activity) in problem.matrix.times(&point).into_iter().enumerate() {
        let centre = activity + pick(&[0.0, 0.0, 0.0, 1.0]) * pick(&[0.0, 0.0, 1.0, -2.0]);
        let [below, above] = [0; 2].map(|_| pick(&[0.0, 0.0, 4.0, INF]));
        (problem.row_lower[row], problem.row_upper[row]) = (centre - below, centre + above);
    }
    problem
}

#[test]
fn every_kind_of_answer_is_restored_with_its_proof() {
    let (mut outcomes, mut forcing_rows) = ([0; 3], [0; 3]);
    for seed in 0..3000 {
        let problem = random_problem(seed);
        let Some(loosened) = Loosened::new(&problem) else { continue };
        let mut simplex = Simplex::new(&loosened.problem, &Settings::default());
        let status = simplex.solve(Algorithm::Auto, &Control::default());
        let outcome = loosened.outcome(&problem, simplex.outcome(status).unwrap());
        assert_eq!(verify::outcome(&problem, &outcome), Ok(()), "seed {seed}");
        loosened.forcing_rows.iter().for_each(|forcing| forcing_rows[forcing.kind as usize] += 1);
        match outcome {
            Outcome::Optimal(point) => {
                assert!((problem.objective(&point.values) - simplex.objective()).abs() < 1e-9);
                let mut whole = Simplex::new(&problem, &Settings::default());
                whole.set_basis(&loosened.basis(&problem, &simplex.basis()));
                whole.solve(Algorithm::Primal, &Control::default());
                assert_eq!(whole.iterations(), whole.degenerate_iterations(), "seed {seed}");
                outcomes[0] += 1;
            }
            Outcome::Infeasible { .. } => outcomes[1] += 1,
            _ => outcomes[2] += 1,
        }
    }
    assert!(
        outcomes.iter().chain(&forcing_rows).all(|&count| count > 50),
        "{outcomes:?} {forcing_rows:?}"
    );
}

#[test]
fn one_fixed_column_fixes_the_next_in_any_order_of_the_rows() {
    // x0 = 1 in the last row, and x(i + 1) = 2 x(i) in those before it.
    let mut problem = Problem::default();
    (0..5).for_each(|row| _ = problem.add_row(f64::from(row / 4), f64::from(row / 4)));
    for own in (0..5usize).rev() {
        let next = own.checked_sub(1).map(|row| (row, -2.0));
        problem.add_column(1.0, -INF, INF, [(own, 1.0)].into_iter().chain(next));
    }
    let loosened = Loosened::new(&problem).unwrap();
    assert_eq!(loosened.fixed_values, [1.0, 2.0, 4.0, 8.0, 16.0]);
    assert!(loosened.forcing_rows.iter().all(|forcing| forcing.kind == ForcingKind::Equation));
    assert_eq!(loosened.problem, Problem { offset: 31.0, ..Problem::default() });
}

#[test]
fn families_keep_their_remaining_rows() {
    let mut problem = Problem::default();
    [1.0, INF, 1.0, 9.0, 1.0].into_iter().for_each(|upper| _ = problem.add_row(-INF, upper));
    (0..2).for_each(|_| _ = problem.add_column(1.0, 0.0, 1.0, (0..5).map(|row| (row, 1.0))));
    assert_eq!(Loosened::new(&problem).unwrap().ranges(&[0..2, 2..3, 3..5]), [0..1, 1..2, 2..3]);
}
