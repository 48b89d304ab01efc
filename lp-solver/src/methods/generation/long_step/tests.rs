//! The long-step simplex against the general one.

use super::*;
use crate::certify::verify;
use crate::methods::simplex::{Algorithm, Simplex, Status};
use crate::numerics::random::Random;
use crate::{Control, Problem, Settings};

const ROWS: usize = 6;

#[test]
fn random_masters_reach_the_optimum_of_the_simplex() {
    for seed in 0..200 {
        let mut random = Random::new(seed);
        let (groups, size) = (1 + random.below(30), 1 + random.below(5));
        let mut draw = |scale: f64| scale * (random.unit() - 0.5);
        let mut problem = Problem::default();
        for row in 0..ROWS + groups {
            let side = f64::from(row >= ROWS);
            problem.add_row(side, side);
        }
        for column in 0..groups * size {
            let entries: Vec<_> = (0..ROWS).map(|row| (row, draw(4.0))).collect();
            let entries = entries.into_iter().chain([(ROWS + column / size, 1.0)]);
            problem.add_column(draw(10.0), 0.0, f64::INFINITY, entries);
        }
        for (row, sign) in (0..ROWS).flat_map(|row| [(row, 1.0), (row, -1.0)]) {
            problem.add_column(5.0, 0.0, f64::INFINITY, [(row, sign)]);
        }
        for row in 0..ROWS {
            problem.add_column(0.0, draw(2.0) - 1.0, draw(2.0) + 1.0, [(row, -1.0)]);
        }

        let linking = |at| problem.matrix.entries(at).filter(|entry| entry.0 < ROWS).collect();
        let entries: Vec<Vec<_>> = (0..problem.columns()).map(linking).collect();
        let variable = |at: usize| MasterColumn {
            cost: problem.cost[at],
            lower: problem.column_lower[at],
            upper: problem.column_upper[at],
            entries: &entries[at],
        };
        let variables: Vec<_> = (0..problem.columns()).map(variable).collect();
        let starts: Vec<_> = (0..=groups).map(|group| group * size).collect();
        let duals = [(); ROWS].map(|()| draw(4.0).max(0.0));
        let result = LongStep::new(&variables, &starts, &duals).unwrap().solve(&|| true);
        let values: Vec<_> = result.unwrap().into_iter().map(|(_, value)| value).collect();

        let mut simplex = Simplex::new(&problem, &Settings::default());
        assert_eq!(simplex.solve(Algorithm::Auto, &Control::default()), Status::Optimal);
        assert_eq!(verify::optimal(&problem, &values, &simplex.duals()), Ok(()), "seed {seed}");
    }
}
