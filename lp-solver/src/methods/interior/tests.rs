//! The method on its own, where no retry can cover for it.

use super::*;
use crate::certify::verify;
use crate::methods::simplex::{Algorithm, Simplex, Status};
use crate::numerics::random::Random;

const INFINITY: f64 = f64::INFINITY;

/// A fit in absolute values: free, dense columns, and two singletons in each equation.
pub(crate) fn fit(observations: usize, features: usize, seed: u64) -> Problem {
    let (mut problem, mut random) = (Problem::default(), Random::new(seed));
    for row in 0..observations {
        let seen = 10.0 * random.unit();
        problem.add_row(seen, seen);
        problem.add_column(0.7, 0.0, INFINITY, [(row, 1.0)]);
        problem.add_column(0.3, 0.0, INFINITY, [(row, -1.0)]);
    }
    for _ in 0..features {
        let entries = (0..observations).map(|row| (row, random.unit() - 0.3));
        problem.add_column(0.0, -INFINITY, INFINITY, entries);
    }
    problem
}

/// A packing with four entries in each column, and upper bounds on some.
pub(crate) fn packing(rows: usize, columns: usize, seed: u64) -> Problem {
    let (mut problem, mut random) = (Problem::default(), Random::new(seed));
    (0..rows).for_each(|_| _ = problem.add_row(-INFINITY, 5.0 + 10.0 * random.unit()));
    for column in 0..columns {
        let entry = |part: usize| (part * (rows / 4) + random.below(rows / 4), 0.5 + random.unit());
        let entries: Vec<_> = (0..4).map(entry).collect();
        let upper = if column % 3 == 0 { 1.0 } else { INFINITY };
        problem.add_column(-1.0 - random.unit(), 0.0, upper, entries);
    }
    problem
}

/// An assignment with many tied costs. Its rows are dependent, and its optimum is far from unique.
fn assignment(size: usize) -> Problem {
    let (mut problem, mut random) = (Problem::default(), Random::new(1));
    (0..2 * size).for_each(|_| _ = problem.add_row(1.0, 1.0));
    for pair in 0..size * size {
        let entries = [(pair / size, 1.0), (size + pair % size, 1.0)];
        problem.add_column(1.0 + random.below(3) as f64, 0.0, INFINITY, entries);
    }
    problem
}

/// The values of a decision process: free columns under many more short rows.
fn values_of_states(states: usize) -> Problem {
    let (mut problem, mut random) = (Problem::default(), Random::new(1));
    let mut columns = vec![Vec::new(); states];
    for state in (0..8 * states).map(|action| action / 8) {
        let row = problem.add_row(random.unit(), INFINITY);
        columns[state].push((row, 1.0));
        columns[(state + 1 + random.below(states - 1)) % states].push((row, -0.9));
    }
    columns.into_iter().for_each(|it| _ = problem.add_column(1.0, -INFINITY, INFINITY, it));
    problem
}

/// A packing whose columns are half full, but for some short ones.
fn dense_packing(rows: usize) -> Problem {
    let (mut problem, mut random) = (packing(rows, rows, 1), Random::new(1));
    for _ in 0..2 * rows {
        let entries: Vec<_> = (0..rows).map(|row| (row, 0.2 * random.unit() - 0.1)).collect();
        problem.add_column(-1.0, 0.0, INFINITY, entries.into_iter().filter(|it| it.1 > 0.0));
    }
    problem
}

fn models() -> [Problem; 5] {
    [packing(80, 300, 1), fit(300, 5, 1), assignment(25), values_of_states(60), dense_packing(70)]
}

fn solved(problem: &Problem, crosses_over: bool, slice: u64) -> Option<Run> {
    let (settings, threads) = (Settings::default(), Threads::new(Some(1)));
    let mut method = InteriorPoint::new(problem, &settings, &threads, crosses_over);
    let mut limit = 0u64;
    while method.forecast().is_some() {
        limit = limit.saturating_add(slice);
        if let Some(run) = method.run(limit, &Control::default()).unwrap() {
            return Some(run);
        }
    }
    None
}

#[test]
fn conjugate_gradients_stand_in_for_a_dense_factor_until_they_fail() {
    let mut with_dense_column = packing(1800, 4000, 2);
    with_dense_column.add_column(-400.0, 0.0, INFINITY, (0..1800).map(|row| (row, 1.0)));
    for problem in [packing(1800, 4000, 1), with_dense_column] {
        let (settings, threads) = (Settings::default(), Threads::new(Some(2)));
        let mut method = InteriorPoint::new(&problem, &settings, &threads, false);
        // For each iteration, whether it uses an incomplete factor, unless it uses the complete one.
        let mut ways = Vec::new();
        let run = loop {
            if let Stage::Path(path) = &method.stage {
                ways.push(path.newton.system.gradients.as_ref().map(|it| {
                    matches!(it.preconditioner, preconditioner::Preconditioner::Incomplete(..))
                }));
            }
            if let Some(run) = method.run(method.work() + 1, &Control::default()).unwrap() {
                break run;
            }
        };
        assert!(ways[2].is_some(), "{ways:?}");
        ways.dedup();
        assert_eq!(ways, [Some(false), Some(true), None]);
        assert!(matches!(run.outcome, Outcome::Optimal(_)));
        assert_eq!(verify::outcome(&problem, &run.outcome), Ok(()));
    }
}

#[test]
fn the_path_alone_ends_at_a_verified_optimum() {
    for problem in models() {
        let run = solved(&problem, false, u64::MAX).unwrap();
        assert!(matches!(run.outcome, Outcome::Optimal(Point { basis: None, .. })));
        assert_eq!(verify::outcome(&problem, &run.outcome), Ok(()));
        assert!((3..30).contains(&run.iterations), "{}", run.iterations);
    }
}

#[test]
fn the_matrix_suits_the_shape() {
    let chosen = models().map(|problem| {
        let form = Form::new(&problem, false, Threads::caller());
        let mut analysis = Analysis::new(&form);
        while analysis.next_work().is_some() {
            analysis.step(&form, &|| false);
        }
        let (ordered, lines) = analysis.finish(&form);
        (ordered.reduction.is_dual, ordered.reduction.kept(&lines).count())
    });
    assert_eq!(chosen, [(false, 0), (false, 5), (false, 0), (true, 0), (false, 0)]);
}

#[test]
fn the_crossover_ends_at_a_basis_that_needs_no_pivot() {
    for problem in models() {
        let run = solved(&problem, true, u64::MAX).unwrap();
        assert_eq!(verify::outcome(&problem, &run.outcome), Ok(()));
        let Outcome::Optimal(Point { basis: Some(basis), .. }) = &run.outcome else { panic!() };
        let mut simplex = Simplex::new(&problem, &Settings::default());
        simplex.set_basis(basis);
        assert_eq!(simplex.solve(Algorithm::Auto, &Control::default()), Status::Optimal);
        assert_eq!(simplex.iterations(), 0);
    }
}

#[test]
fn pauses_change_nothing() {
    for problem in models() {
        assert_eq!(solved(&problem, true, 5000), solved(&problem, true, u64::MAX));
    }
}

#[test]
fn the_threads_change_no_bit() {
    for problem in [fit(6000, 5, 2), values_of_states(1500), assignment(110), dense_packing(330)] {
        let settings = Settings::default();
        let [alone, shared] = [1, 3].map(|count| {
            let threads = Threads::exactly(Some(count));
            let mut method = InteriorPoint::new(&problem, &settings, &threads, false);
            assert!(method.form.parts.iter().len() > 3);
            method.run(u64::MAX, &Control::default()).unwrap().unwrap()
        });
        assert_eq!(verify::outcome(&problem, &alone.outcome), Ok(()));
        assert!(alone == shared);
    }
}

#[test]
fn it_gives_up_where_there_is_no_optimum() {
    let mut infeasible = assignment(10);
    (infeasible.row_lower[0], infeasible.row_upper[0]) = (2.0, 2.0);
    let mut unbounded = packing(40, 100, 1);
    unbounded.add_column(-1.0, 0.0, INFINITY, [(0, -1.0)]);
    assert_eq!([infeasible, unbounded].map(|it| solved(&it, true, u64::MAX)), [None, None]);
}

#[test]
fn a_factor_beyond_the_memory_is_refused_with_its_size() {
    assert_eq!(system::require_memory(1e3), Ok(()));
    let message = system::require_memory(1e17).unwrap_err().to_string();
    assert!(message.contains("needs 800000000.0 GB for its factor"), "{message}");
}
