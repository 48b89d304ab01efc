//! Small random two-stage LPs.

use fastrand::Rng;

use crate::evidence::Case;
use crate::exact::{self, Truth, WholeLp};
use crate::random::{model, sides_around};

/// What differs between the scenarios.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scenarios {
    /// The sides of the rows. The costs differ by a factor, as probabilities make them.
    Sides,
    /// The costs and the bounds too.
    Costs,
    /// Every number.
    Everything,
    /// The sides, and one or two rows link the scenarios as well.
    UnderBudgets,
}

impl Scenarios {
    pub const ALL: [Self; 4] = [Self::Sides, Self::Costs, Self::Everything, Self::UnderBudgets];
}

/// A model and its exact answer. Half of the models state their first stage, and a third have units
/// from 1e-2 to 1e2.
pub fn case(kind: Scenarios, seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let (lp, first) = two_stage(kind, rng);
    let sign = if rng.bool() { 1.0 } else { -1.0 };
    let truth = match exact::solve(&lp) {
        Truth::Optimal(least) => Truth::Optimal(sign * least),
        other => other,
    };
    let powers = if seed.is_multiple_of(3) { 2 } else { 0 };
    let mut model = model(&lp, sign, || 10f64.powi(rng.i32(-powers..=powers)));
    if rng.bool() {
        model.set_first_stage(model.variables().take(first).collect::<Vec<_>>()).unwrap();
    }
    Case::new(model, truth)
}

fn numbers(count: usize, rng: &mut Rng) -> Vec<i64> {
    (0..count).map(|_| if rng.u8(..10) < 7 { rng.i64(-3..=3) } else { 0 }).collect()
}

/// An LP, and the number of its first columns that link the others.
fn two_stage(kind: Scenarios, rng: &mut Rng) -> (WholeLp, usize) {
    let (first, rows, columns) = (rng.usize(1..=3), rng.usize(1..=3), rng.usize(1..=4));
    let scenarios = rng.usize(2..=if kind == Scenarios::UnderBudgets { 6 } else { 4 });
    let (open, misses) = (rng.u8(2..=6), rng.i64(0..=1) * rng.i64(0..=6));
    let mut point: Vec<i64> = (0..first + columns).map(|_| rng.i64(-2..=3)).collect();
    let mut draw = |point: &[i64]| {
        let bounds: Vec<_> = point.iter().map(|&value| sides_around(value, 4, open, rng)).collect();
        let matrix: Vec<_> = (0..rows).map(|_| numbers(first + columns, rng)).collect();
        let sides = |_| if rng.u8(..4) == 0 { [Some(0); 2] } else { sides_around(0, 3, 4, rng) };
        let sides: Vec<_> = (0..rows).map(sides).collect();
        (numbers(first + columns, rng), bounds, matrix, sides)
    };
    let draws: Vec<_> = (0..scenarios).map(|_| draw(&point)).collect();
    let dot = |row: &[i64], point: &[i64]| row.iter().zip(point).map(|(a, x)| a * x).sum::<i64>();

    let (cost, bounds) = (draws[0].0[..first].to_vec(), draws[0].1[..first].to_vec());
    let mut lp = WholeLp { cost, bounds, rows: Vec::new() };
    for scenario in 0..scenarios {
        let own = |differs: bool| &draws[if differs { scenario } else { 0 }];
        let (cost, bounds, ..) = own(matches!(kind, Scenarios::Costs | Scenarios::Everything));
        let (_, _, matrix, sides) = own(kind == Scenarios::Everything);
        let weight = rng.i64(1..=3);
        lp.cost.extend(cost[first..].iter().map(|cost| weight * cost));
        lp.bounds.extend(&bounds[first..]);
        for (row, sides) in matrix.iter().zip(sides) {
            let level = dot(row, &point) + rng.i64(-misses..=misses);
            let mut entries = row[..first].to_vec();
            entries.resize(first + scenario * columns, 0);
            entries.extend(&row[first..]);
            lp.rows.push((entries, sides.map(|side| side.map(|side| side + level))));
        }
    }
    let second = point.split_off(first);
    point.extend(second.repeat(scenarios));
    let budgets = if kind == Scenarios::UnderBudgets { rng.usize(1..=2) } else { 0 };
    for length in [first].repeat(rng.usize(0..=2)).into_iter().chain([point.len()].repeat(budgets))
    {
        let entries = numbers(length, rng);
        let sides = sides_around(dot(&entries, &point), 2, 4, rng);
        lp.rows.push((entries, sides));
    }
    lp.rows.iter_mut().for_each(|row| row.0.resize(point.len(), 0));
    (lp, first)
}
