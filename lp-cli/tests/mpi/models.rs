//! One family of models, whole or in part, with each way to go wrong.

use lp_model::mpi::Cluster;
use lp_model::{Constraint, Method, Model, Options, Solution, lp};
use lp_solver::numerics::random::Random;

/// Enough that the blocks are grouped, and that a sample of them is solved first.
pub const MANY: usize = 240;

/// Fewer than the ranks of the largest job.
pub const FEW: usize = 3;

/// The plant that is at fault, if one is. With the parts dealt in turn, it is not rank 0's.
const ODD: usize = 1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Bounded,
    /// Only the linking rows bound the blocks.
    Rays,
    InfeasibleBlock,
    InfeasibleLinking,
    Unbounded,
}

/// Some of `count` plants, and the linking constraints. Each plant brings a constant of the
/// objective, and a variable that is in linking constraints alone.
pub fn plants(kind: Kind, count: usize, plants: &[usize]) -> (Model, Vec<Constraint>) {
    let datum = |p: usize, k: usize, what: usize| {
        0.5 + Random::new((p * 100 + k * 10 + what) as u64).unit()
    };
    let at_fault = |p: usize, fault| kind == fault && p == ODD;
    let overtime = if kind == Kind::Rays { f64::INFINITY } else { 1.0 };
    let least = if kind == Kind::InfeasibleLinking { 100 * count } else { count };
    let (model, plan) = lp! {
        var make[&p in plants, k in 0..4] >= 0;
        var 0 <= extra[&p in plants] <= overtime;
        var 0 <= buy[&p in plants] <= 0.5;
        var resell[&p in plants] >= 0;

        maximize sum(10 * datum(p, k, 0) * make[p, k] for &p in plants, k in 0..4)
            + sum(7 - 6 * datum(p, 0, 1) * extra[p] - 4 * datum(p, 1, 1) * buy[p] for &p in plants)
            + sum(resell[p] for &p in plants if at_fault(p, Kind::Unbounded))
            - sum(resell[p] for &p in plants if !at_fault(p, Kind::Unbounded));

        hours[&p in plants]: sum(datum(p, k, 2) * make[p, k] for k in 0..4) <= 8 + extra[p];
        mix[&p in plants]: make[p, 0] + make[p, 1] - make[p, 2] <= 2 + resell[p];
        order[&p in plants]:
            make[p, 2] + make[p, 3] >= 1 + (99 if at_fault(p, Kind::InfeasibleBlock));

        stuff[m in 0..2]: sum(datum(p, k, 3 + m) * make[p, k] for &p in plants, k in 0..4)
            - sum(buy[p] for &p in plants) <= 5 * count;
        total: sum(make[p, 0] for &p in plants) >= least;
    }
    .unwrap();
    (model, vec![plan.stuff[0], plan.stuff[1], plan.total])
}

pub fn whole(kind: Kind, count: usize) -> Model {
    plants(kind, count, &Vec::from_iter(0..count)).0
}

/// This rank's part, with the plants dealt in turn.
pub fn part(kind: Kind, count: usize, cluster: &Cluster) -> (Model, Vec<Constraint>) {
    plants(kind, count, &Vec::from_iter((cluster.rank()..count).step_by(cluster.size())))
}

pub fn on_threads(model: &Model) -> Solution {
    model.solve_with(&Options::default().method(Method::DantzigWolfe).threads(2)).unwrap()
}
