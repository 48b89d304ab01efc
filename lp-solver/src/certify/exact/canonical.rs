//! The canonical answer in fractions: in the set of right answers, the point that takes each
//! coordinate in turn as near to zero as the earlier ones allow.

use super::answer::{Answer, normalized};
use super::check::{reduced_costs, with_activities};
use super::form::{Form, zeros};
use super::fraction::Fraction;
use super::optimize;
use super::pivoting::Verdict;
use super::vertex::Vertex;
use super::work::{Budget, Halt};
use crate::certify::canonical::sets;
use crate::{Basis, BasisStatus, Problem};

/// The canonical answer to `problem`, from a final `vertex` of its `form`.
pub(super) fn answer(
    problem: &Problem,
    form: &Form,
    mut vertex: Vertex,
    verdict: Verdict,
    budget: &mut Budget,
) -> Result<Answer, Halt> {
    match verdict {
        Verdict::Optimal(reduced) => {
            let (basis, first_values) = (vertex.basis(&reduced), vertex.values.clone());
            let (dual_set, dual_basis) = optimal_duals(problem, &vertex, budget)?;
            let duals = nearest_in(&dual_set, Some(&dual_basis), budget)?;
            let prices = reduced_costs(form, &form.cost, &duals, budget)?;
            keep_optimal_face(&mut vertex, &reduced);
            let values = with_activities(form, &nearest(problem, vertex, budget)?, budget)?;
            let basis = (values == first_values && prices == reduced).then_some(basis);
            Answer::optimal(form, values, prices, basis, budget)
        }
        Verdict::Infeasible(_) => {
            let sides = nearest_in(&sets::proofs(problem), None, budget)?;
            let rows = sides.chunks(2).take(problem.rows());
            let farkas: Vec<_> = rows.map(|sides| sides[0].minus(&sides[1])).collect();
            Ok(Answer::Infeasible { farkas: normalized(&farkas, budget)? })
        }
        Verdict::Unbounded(_) => Ok(Answer::Unbounded {
            values: nearest(problem, vertex, budget)?,
            ray: normalized(&nearest_in(&sets::rays(problem), None, budget)?, budget)?,
        }),
    }
}

/// The set of optimal duals, with a feasible basis. Only a bound that the optimum touches has a
/// price. Column `i` is the dual `y[i]`, and row `j` is `A'y` at column `j`.
fn optimal_duals(
    problem: &Problem,
    optimum: &Vertex,
    budget: &mut Budget,
) -> Result<(Problem, Basis), Halt> {
    let mut set = Problem { matrix: problem.matrix.transpose(), ..Problem::default() };
    let mut basis = Basis::default();
    for (variable, value) in optimum.values.iter().enumerate() {
        budget.spend(100 + 4 * value.words())?;
        let reach = |is_upper| match optimum.form.bound(variable, is_upper) {
            Some(bound) if bound == value => f64::INFINITY,
            _ => 0.0,
        };
        let (least, most) = (-reach(true), reach(false));
        let status =
            if optimum.is_basic(variable) { BasisStatus::Free } else { BasisStatus::Basic };
        if let Some(cost) = problem.cost.get(variable) {
            set.row_lower.push(cost - most);
            set.row_upper.push(cost - least);
            basis.rows.push(status);
        } else {
            set.cost.push(0.0);
            set.column_lower.push(least);
            set.column_upper.push(most);
            basis.columns.push(status);
        }
    }
    Ok((set, basis))
}

/// The canonical point of `set`, which has no costs and is not empty.
fn nearest_in(
    set: &Problem,
    start: Option<&Basis>,
    budget: &mut Budget,
) -> Result<Vec<Fraction>, Halt> {
    let (vertex, _) = super::final_vertex(set, start, budget)?;
    nearest(set, vertex, budget)
}

/// The canonical point within the bounds of a feasible `vertex` of `problem`.
fn nearest(
    problem: &Problem,
    mut vertex: Vertex,
    budget: &mut Budget,
) -> Result<Vec<Fraction>, Halt> {
    let (columns, variables) = (problem.columns(), vertex.form.variables());
    let (mut may_move, mut edges_last_followed) = (vec![true; variables], usize::MAX);
    for column in 0..columns {
        if !may_move[column] || vertex.form.is_fixed(column) {
            continue;
        }
        let zero = Fraction::ZERO;
        let best = vertex.form.violated_bound(column, &zero).map_or(&zero, |it| it.0).clone();
        let side = vertex.values[column].cmp(&best);
        if side.is_eq() {
            fix(&mut vertex, column, best);
            continue;
        }
        budget.spend(20 * variables)?;
        let is_open = |&at: &usize| !vertex.is_basic(at) && !vertex.form.is_fixed(at);
        let open: Vec<_> = (0..variables).filter(is_open).collect();
        let waiting = (column..columns).filter(|&at| may_move[at] && vertex.is_basic(at)).count();
        // An edge costs one solve, and so does a basic column that turns out to be constant.
        if open.len() <= waiting.min(edges_last_followed / 2) {
            (may_move, edges_last_followed) = (moved_by(&vertex, &open, budget)?, open.len());
            if !may_move[column] {
                continue;
            }
        }
        // The set is convex, so a column that can pass zero can also stop there.
        let bounds = if side.is_gt() { &mut vertex.form.lower } else { &mut vertex.form.upper };
        bounds[column] = Some(best);
        vertex.form.cost = zeros(variables);
        vertex.form.cost[column] = if side.is_gt() { Fraction::ONE } else { -Fraction::ONE };
        let Verdict::Optimal(reduced) = optimize(problem, &mut vertex, budget)? else {
            unreachable!("the set is not empty, and the column has a bound on its way");
        };
        keep_optimal_face(&mut vertex, &reduced);
    }
    vertex.values.truncate(columns);
    Ok(vertex.values)
}

/// Marks the variables that the edges of the `open` ones change. The others are constant.
fn moved_by(vertex: &Vertex, open: &[usize], budget: &mut Budget) -> Result<Vec<bool>, Halt> {
    let mut moves = vec![false; vertex.values.len()];
    for &variable in open {
        let edge = vertex.edge(variable, true, budget)?;
        moves.iter_mut().zip(edge).for_each(|(moves, step)| *moves |= !step.is_zero());
    }
    Ok(moves)
}

/// Fixes each variable that has a reduced cost, so that only optimal points remain feasible.
fn keep_optimal_face(vertex: &mut Vertex, reduced: &[Fraction]) {
    for variable in (0..reduced.len()).filter(|&variable| !reduced[variable].is_zero()) {
        let bound = vertex.form.bound(variable, reduced[variable].sign().is_lt());
        fix(vertex, variable, bound.expect("the basis is optimal").clone());
    }
}

/// Fixes a variable at `value`, which it has.
fn fix(vertex: &mut Vertex, variable: usize, value: Fraction) {
    vertex.form.lower[variable] = Some(value.clone());
    vertex.form.upper[variable] = Some(value);
    if !vertex.is_basic(variable) {
        vertex.rest(variable, false);
    }
}
