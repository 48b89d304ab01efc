//! Integer models of ten variables, built and solved, beside microlp.
//!
//! `cargo run --release -p lp-bench --features compare --bin small`

use std::error::Error;
use std::time::Instant;

use lp_model::lp;
use lp_solver::numerics::random::Random;
use microlp::{ComparisonOp, OptimizationDirection, Problem};

type Fallible<T> = Result<T, Box<dyn Error>>;

const MODELS: u64 = 2000;
const ITEMS: usize = 10;

/// Items with profits, each taken at most so often, under rows that half of them would fill.
struct Knapsacks {
    profits: Vec<f64>,
    weights: Vec<Vec<f64>>,
    capacities: Vec<f64>,
    copies: i32,
}

impl Knapsacks {
    fn new(seed: u64, rows: usize, copies: i32) -> Self {
        let mut random = Random::new(seed);
        let mut draw = || (0..ITEMS).map(|_| (5 + random.below(45)) as f64).collect::<Vec<_>>();
        let weights: Vec<_> = (0..rows).map(|_| draw()).collect();
        let half = |row: &Vec<f64>| (row.iter().sum::<f64>() * f64::from(copies) / 2.0).round();
        Self { profits: draw(), capacities: weights.iter().map(half).collect(), weights, copies }
    }

    fn ours(&self) -> Fallible<f64> {
        let Self { profits, weights, capacities, copies } = self;
        let (model, _) = lp! {
            var 0 <= take[i in 0..ITEMS] <= copies, integer;
            maximize sum(profits[i] * take[i] for i in 0..ITEMS);
            [r in 0..weights.len()]: sum(weights[r][i] * take[i] for i in 0..ITEMS) <= capacities[r];
        }?;
        Ok(model.solve()?.objective())
    }

    fn of_microlp(&self) -> Fallible<f64> {
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let add = |&profit: &f64| problem.add_integer_var(profit, (0, self.copies));
        let take: Vec<_> = self.profits.iter().map(add).collect();
        for (row, &capacity) in self.weights.iter().zip(&self.capacities) {
            let terms = take.iter().copied().zip(row.iter().copied());
            problem.add_constraint(terms, ComparisonOp::Le, capacity);
        }
        Ok(problem.solve()?.solution().ok_or("microlp was interrupted")?.objective())
    }
}

/// The optima, and the mean microseconds for each.
fn timed(
    models: &[Knapsacks],
    solve: fn(&Knapsacks) -> Fallible<f64>,
) -> Fallible<(Vec<f64>, f64)> {
    let started = Instant::now();
    let optima = models.iter().map(solve).collect::<Fallible<_>>()?;
    Ok((optima, 1e6 * started.elapsed().as_secs_f64() / models.len() as f64))
}

fn main() -> Fallible<()> {
    println!("| rows | most copies | lp-model, µs | microlp, µs | times as fast |");
    println!("| ---: | ---: | ---: | ---: | ---: |");
    for (rows, copies) in [(1, 1), (3, 1), (3, 5), (8, 5)] {
        let models: Vec<_> = (0..MODELS).map(|seed| Knapsacks::new(seed, rows, copies)).collect();
        let (ours, own) = timed(&models, Knapsacks::ours)?;
        let (theirs, other) = timed(&models, Knapsacks::of_microlp)?;
        if let Some(seed) = ours.iter().zip(&theirs).position(|(a, b)| (a - b).abs() > 1e-3) {
            return Err(format!("the optima of seed {seed} differ").into());
        }
        println!("| {rows} | {copies} | {own:.0} | {other:.0} | {:.2} |", other / own);
    }
    Ok(())
}
