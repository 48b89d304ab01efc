//! Dynamic constraint aggregation of a column-generation master.

use lp_solver::certify::verify;
use lp_solver::methods::degeneracy::AggregatedMaster;
use lp_solver::methods::generation::{
    Column, Ending, Generation, Interruption, Master, Offer, Pricer, Prices,
};
use lp_solver::numerics::random::Random;
use lp_solver::{Control, Failure, Hints, Outcome, Problem, Settings, Stabilization};

use crate::problems;

/// Offers the cheapest column of each of some shelves of a problem's columns.
struct Shelves<'a> {
    problem: &'a Problem,
    /// Whether each shelf is a group, with an empty column so that it can stay unused.
    grouped: bool,
}

const SHELVES: usize = 12;

impl Pricer for Shelves<'_> {
    fn price(&mut self, prices: Prices<'_>, _: &Control) -> Result<Offer, Interruption> {
        let problem = self.problem;
        let priced =
            |j: usize| prices.cost_weight * problem.cost[j] - problem.matrix.dot(j, prices.duals);
        let cheapest = |shelf: usize| {
            let group = self.grouped.then_some(shelf);
            let on_shelf = (shelf..problem.columns()).step_by(SHELVES);
            match on_shelf.min_by(|&a, &b| priced(a).total_cmp(&priced(b))) {
                Some(best) if !self.grouped || priced(best) < 0.0 => {
                    let entries = problem.matrix.entries(best).collect();
                    Column { id: best as u64, group, cost: problem.cost[best], entries }
                }
                _ => Column {
                    id: (problem.columns() + shelf) as u64,
                    group,
                    cost: 0.0,
                    entries: vec![],
                },
            }
        };
        Ok(Offer { columns: (0..SHELVES).map(cheapest).collect(), ..Offer::default() })
    }
}

fn generate_by_dca(
    problem: &Problem,
    grouped: bool,
    stabilization: Stabilization,
) -> Result<Ending, Failure> {
    let mut rows = Problem::default();
    (0..problem.rows())
        .for_each(|row| _ = rows.add_row(problem.row_lower[row], problem.row_upper[row]));
    let master = Master { groups: if grouped { SHELVES } else { 0 }, ..Master::new(&rows) };
    let settings = Settings { stabilization, ..Settings::default() };
    let mut generation = Generation::new(master, &settings);
    generation.solve_masters_with(Box::new(AggregatedMaster::new(&rows, &settings)?));
    let generated =
        generation.run(&mut Shelves { problem, grouped }, u64::MAX, &Control::default());
    Ok(generated?.unwrap().ending)
}

/// The same problem with every column written down.
fn with_shelf_rows(problem: &Problem) -> Problem {
    let mut whole = problem.clone();
    let first = whole.rows();
    (0..SHELVES).for_each(|_| _ = whole.add_row(f64::NEG_INFINITY, 1.0));
    whole.matrix = lp_solver::numerics::sparse::SparseMatrix::new(whole.rows());
    for column in 0..problem.columns() {
        whole
            .matrix
            .push_column(problem.matrix.entries(column).chain([(first + column % SHELVES, 1.0)]));
    }
    whole
}

#[test]
fn an_aggregated_master_reaches_the_optimum_of_all_columns() {
    let mut optima = 0;
    for seed in 0..48 {
        let problem = problems::pairings(&mut Random::new(seed), 6 + seed as usize % 9, 12);
        let grouped = seed % 2 == 0;
        let stabilization =
            [Stabilization::Auto, Stabilization::Off, Stabilization::Box][seed as usize / 2 % 3];
        let whole = if grouped { with_shelf_rows(&problem) } else { problem.clone() };
        let direct =
            lp_solver::solve(&whole, &Settings::default(), Hints::default(), &Control::default());
        match (generate_by_dca(&problem, grouped, stabilization).unwrap(), direct.unwrap().outcome)
        {
            (Ending::Optimal { mix, .. }, Outcome::Optimal(point)) => {
                let mut values = vec![0.0; whole.columns() + SHELVES];
                mix.weights.iter().for_each(|&(id, weight)| values[id as usize] += weight);
                verify::optimal(&whole, &values[..whole.columns()], &point.duals).unwrap();
                optima += 1;
            }
            (Ending::Infeasible { .. }, Outcome::Infeasible { .. }) => {}
            endings => panic!("seed {seed}: {endings:?}"),
        }
    }
    assert!((24..48).contains(&optima), "{optima} of 48 are optimal");
}

#[test]
fn a_master_without_partitioning_rows_is_refused() {
    let mut covering = problems::pairings(&mut Random::new(0), 6, 12);
    covering.row_upper.fill(f64::INFINITY);
    let refusal = generate_by_dca(&covering, false, Stabilization::Auto).unwrap_err();
    assert!(matches!(refusal, Failure::NotApplicable(why) if why.contains("set-partitioning")));
}
