//! The proof of an answer, with no tolerance. It uses neither the basis nor its factors.

use super::answer::{Answer, Optimum};
use super::form::{Form, zeros};
use super::fraction::Fraction;
use super::integer::product_work;
use super::work::{Budget, Halt};
use dashu_int::IBig;

/// Whether `answer` is right for `form`, whose bounds do not cross.
pub(super) fn holds(form: &Form, answer: &Answer, budget: &mut Budget) -> Result<bool, Halt> {
    match answer {
        Answer::Optimal(optimum) => is_optimal(form, optimum, budget),
        Answer::Infeasible { farkas } => {
            // The weighted variables sum to zero at any solution of the equations.
            let weights = reduced_costs(form, &zeros(form.columns), farkas, budget)?;
            let mut terms = Vec::new();
            for (variable, weight) in weights.iter().enumerate().filter(|it| !it.1.is_zero()) {
                let Some(bound) = form.bound(variable, weight.sign().is_lt()) else {
                    return Ok(false);
                };
                terms.push((weight, bound));
            }
            Ok(sum_of_products(Fraction::ZERO, terms, budget)?.sign().is_gt())
        }
        Answer::Unbounded { values, ray } => {
            let slope = sum_of_products(Fraction::ZERO, form.cost.iter().zip(ray), budget)?;
            let meets_no_bound = |(variable, step): (usize, &Fraction)| {
                step.is_zero() || form.bound(variable, step.sign().is_gt()).is_none()
            };
            Ok(slope.sign().is_lt()
                && is_feasible(form, &with_activities(form, values, budget)?)
                && with_activities(form, ray, budget)?.iter().enumerate().all(meets_no_bound))
        }
    }
}

/// A feasible point is optimal if each variable with a reduced cost is at the bound it presses on.
fn is_optimal(form: &Form, optimum: &Optimum, budget: &mut Budget) -> Result<bool, Halt> {
    let values = with_activities(form, &optimum.values, budget)?;
    let reduced = reduced_costs(form, &form.cost, &optimum.duals, budget)?;
    let is_complementary = |(variable, reduced): (usize, &Fraction)| {
        reduced.is_zero() || form.bound(variable, reduced.sign().is_lt()) == Some(&values[variable])
    };
    Ok(is_feasible(form, &values) && reduced.iter().enumerate().all(is_complementary))
}

fn is_feasible(form: &Form, values: &[Fraction]) -> bool {
    values.iter().enumerate().all(|(variable, it)| form.violated_bound(variable, it).is_none())
}

/// The values of the columns, followed by the activities of the rows.
pub(super) fn with_activities(
    form: &Form,
    columns: &[Fraction],
    budget: &mut Budget,
) -> Result<Vec<Fraction>, Halt> {
    let mut values = [columns, &zeros(form.rows)].concat();
    for row in 0..form.rows {
        let scale = -&form.column(form.columns + row)[0].1;
        values[form.columns + row] = form.residual(row, &values, budget)?.over(&scale);
    }
    Ok(values)
}

/// `cost - A'y` for the columns, followed by the `duals` `y`.
pub(super) fn reduced_costs(
    form: &Form,
    cost: &[Fraction],
    duals: &[Fraction],
    budget: &mut Budget,
) -> Result<Vec<Fraction>, Halt> {
    let multiplier = |row: usize| duals[row].clone().over(&form.column(form.columns + row)[0].1);
    let multipliers: Vec<_> = (0..form.rows).map(multiplier).collect();
    let columns = (0..form.columns).map(|at| form.priced(at, &cost[at], &multipliers, budget));
    columns.chain(duals.iter().cloned().map(Ok)).collect()
}

pub(super) fn sum_of_products<'a>(
    mut sum: Fraction,
    pairs: impl IntoIterator<Item = (&'a Fraction, &'a Fraction)>,
    budget: &mut Budget,
) -> Result<Fraction, Halt> {
    for (one, other) in pairs {
        let work = sum.add_product(&IBig::ONE, &one.times(other));
        budget.spend(work + 2 * product_work(one.words(), other.words()))?;
    }
    Ok(sum)
}
