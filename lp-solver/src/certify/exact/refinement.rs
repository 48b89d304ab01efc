//! Iterative refinement of a basis, after Gleixner, Steffy and Wolter.
//!
//! The problem is the same with its origin moved to the exact basic solution, and with the exact
//! reduced costs in place of the costs. Magnified until the worst violations are about one, it is
//! a problem on which the floating-point simplex sees them. Only its final basis is used, so
//! nothing here needs to be accurate.

use super::fraction::Fraction;
use super::pivoting::Findings;
use super::vertex::Vertex;
use super::work::{Budget, Halt};
use crate::methods::simplex::{Algorithm, Simplex, Status};
use crate::{Basis, BasisStatus, Control, Problem, Settings, StopReason};

/// With fewer rows and columns than this, exact pivots cost less than a floating-point solve.
const LEAST_VARIABLES: usize = 40;
/// A round gains about seven digits, and two or three rounds are usual.
const MOST_ROUNDS: usize = 30;
/// A magnified bound beyond this is out of reach, and is left out.
const FARTHEST_BOUND: f64 = 1e12;
/// A magnified cost need not exceed this to keep its variable at its bound.
const LARGEST_COST: f64 = 1e7;

/// Moves `vertex`, which is one of `problem` with any bounds and costs, towards a final basis.
pub(super) fn refine(
    problem: &Problem,
    vertex: &mut Vertex,
    budget: &mut Budget,
) -> Result<Findings, Halt> {
    if vertex.form.variables() < LEAST_VARIABLES {
        return Ok(Findings::default());
    }
    let mut visited = Vec::new();
    while visited.len() < MOST_ROUNDS {
        let reduced = vertex.reduced_costs(&vertex.form.cost, budget)?;
        let primal = vertex.violations(budget)?.iter().map(|it| it.log2).reduce(f64::max);
        let improving = (0..reduced.len()).filter(|&at| vertex.improves(at, &reduced[at]));
        let dual = improving.map(|at| reduced[at].log2()).reduce(f64::max);
        if (primal.is_none() && dual.is_none()) || visited.contains(&vertex.status) {
            return Ok(Findings { reduced: Some(reduced), suspect: None });
        }
        visited.push(vertex.status.clone());
        let magnified = magnified(problem, vertex, &reduced, [primal, dual], budget)?;
        let (status, suspect) = solve(&magnified, &vertex.status, budget)?;
        let is_unchanged = status == vertex.status;
        if !is_unchanged {
            vertex.move_to(status, budget)?;
        }
        if is_unchanged || suspect.is_some() {
            return Ok(Findings { reduced: is_unchanged.then_some(reduced), suspect });
        }
    }
    Ok(Findings::default())
}

/// The problem about the vertex, with a column for each variable, as the rows' activities have
/// costs too. `worst` has the logarithms of the largest primal and dual violations.
fn magnified(
    problem: &Problem,
    vertex: &Vertex,
    reduced: &[Fraction],
    worst: [Option<f64>; 2],
    budget: &mut Budget,
) -> Result<Problem, Halt> {
    let [primal, dual] = worst.map(|log2| log2.map_or(0, |log2| (-log2).max(0.0) as i64));
    let largest_cost = LARGEST_COST * worst[1].map_or(1.0, |log2| log2.clamp(0.0, 900.0).exp2());
    let farthest = FARTHEST_BOUND * worst[0].map_or(1.0, |log2| log2.clamp(0.0, 900.0).exp2());
    let mut magnified = Problem::default();
    (0..problem.rows()).for_each(|_| _ = magnified.add_row(0.0, 0.0));
    for (variable, value) in vertex.values.iter().enumerate() {
        budget.spend(600 + 20 * (value.words() + reduced[variable].words()))?;
        let [lower, upper] = [(false, f64::NEG_INFINITY), (true, f64::INFINITY)].map(|side| {
            let bound = vertex.form.bound(variable, side.0);
            let distance = bound.map(|bound| bound.minus(value).scaled(primal).to_f64());
            distance.filter(|distance| distance.abs() <= farthest).unwrap_or(side.1)
        });
        let cost = reduced[variable].scaled(dual).to_f64().clamp(-largest_cost, largest_cost);
        match variable.checked_sub(problem.columns()) {
            None => magnified.add_column(cost, lower, upper, problem.matrix.entries(variable)),
            Some(row) => magnified.add_column(cost, lower, upper, [(row, -1.0)]),
        };
    }
    Ok(magnified)
}

/// The statuses at which the floating-point simplex ends, and the variable whose row or edge it
/// takes for a proof that there is no optimum.
fn solve(
    magnified: &Problem,
    start: &[BasisStatus],
    budget: &mut Budget,
) -> Result<(Vec<BasisStatus>, Option<usize>), Halt> {
    let (rows, variables) = (magnified.rows(), magnified.columns());
    let mut simplex = Simplex::new(magnified, &Settings::default());
    simplex.set_basis(&Basis { columns: start.to_vec(), rows: vec![BasisStatus::AtLower; rows] });
    let affordable = budget.work_left() / (magnified.matrix.nonzeros() as u64 + 1000);
    let limit = budget.pivots_left().min(affordable).min(1000 + 20 * variables as u64);
    let control = Control { iteration_limit: Some(limit), ..budget.control.clone() };
    let ending = simplex.solve(Algorithm::Auto, &control);
    budget.pivots += simplex.iterations();
    budget.spend(simplex.work() as usize + 100 * magnified.matrix.nonzeros())?;
    let Basis { columns: mut status, rows: equations } = simplex.basis();
    for row in (0..rows).filter(|&row| equations[row] == BasisStatus::Basic) {
        status[variables - rows + row] = BasisStatus::Basic;
    }
    let largest = |is_basic: bool, size: &dyn Fn(usize) -> f64| {
        let variables = (0..variables).filter(|&at| (status[at] == BasisStatus::Basic) == is_basic);
        variables.max_by(|&one, &other| size(one).abs().total_cmp(&size(other).abs()))
    };
    let suspect = match ending {
        Status::Stopped(reason) if reason != StopReason::IterationLimit => {
            return Err(Halt::Stopped(reason));
        }
        Status::Infeasible => largest(true, &|at| magnified.matrix.dot(at, simplex.farkas())),
        Status::Unbounded => largest(false, &|at| simplex.ray()[at]),
        _ => None,
    };
    Ok((status, suspect))
}
