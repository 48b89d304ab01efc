//! Cut-set inequalities of fixed-charge networks (Ortega and Wolsey).
//!
//! A sum of balance rows says that the inflows meet a demand. An inflow that needs a switch to be
//! on then counts for at most the demand times that switch. The sum grows across the inflow that
//! counts for most, until all together fall short.

use super::Round;
use super::view::View;
use crate::integer::mip::Row;
use crate::integer::numbers::{HUGE, SUM_ERROR};
use crate::numerics::sort::Sort;

/// A sum has at most this many rows.
const MAX_ROWS: usize = 60;
/// The inflows must fall short by this share of the demand.
const LEAST_VIOLATION: f64 = 0.01;
/// A smaller demand, as a share of the terms that make it up, may be a rounding error.
const LEAST_DEMAND: f64 = 1e-6;

/// `weight` times a column's distance from a `bound`.
#[derive(Clone, Copy)]
struct Inflow {
    column: usize,
    weight: f64,
    bound: f64,
}

pub(super) fn separate(round: &mut Round<'_>) {
    let view = round.view;
    let has_switch = |&(column, _): &(usize, f64)| view.anchors[column][1].variable.is_some();
    let is_balance = |row: usize| {
        let row = &view.rows[row].row;
        row.entries.iter().filter(|it| !view.integer[it.0]).count() > 1 || row.is_equation()
    };
    let is_balance: Vec<bool> = (0..view.mip.problem.rows()).map(is_balance).collect();
    let (mut inflows, mut is_covered) = (Vec::new(), vec![false; is_balance.len()]);
    for start in (0..is_balance.len()).filter(|&row| is_balance[row]) {
        let row = &view.rows[start].row;
        for sign in [1.0, -1.0].into_iter().filter(|_| row.entries.iter().any(has_switch)) {
            if round.is_spent() || is_covered[start] || side(row, sign).is_infinite() {
                continue;
            }
            round.start_sum();
            let (mut used, mut factor, mut level) = (vec![start], sign, [0.0; 2]);
            while used.len() <= MAX_ROWS {
                let row = &view.rows[used[used.len() - 1]].row;
                round.rounding.sum.add_scaled(factor, &row.entries);
                level = [
                    level[0] + factor * side(row, factor),
                    level[1] + (factor * side(row, factor)).abs(),
                ];
                round.work += 12 * round.rounding.sum.len() as u64;
                let Some(demand) = read_inflows(round, level, &mut inflows) else { break };
                let amount = |inflow: &Inflow| counted(view, *inflow, demand).amount(view);
                if inflows.iter().map(amount).sum::<f64>() < (1.0 - LEAST_VIOLATION) * demand {
                    round.cuts.push(cut(round, &inflows, demand));
                    used.iter().for_each(|&row| is_covered[row] = true);
                    break;
                }
                let crossing = |inflow: &Inflow| {
                    let rows = view
                        .mip
                        .problem
                        .matrix
                        .entries(inflow.column)
                        .filter(|it| is_balance[it.0]);
                    let mut ways = rows.map(|(row, entry)| (row, -inflow.weight / entry));
                    ways.find(|&(row, factor)| {
                        side(&view.rows[row].row, factor).is_finite() && !used.contains(&row)
                    })
                };
                let open = inflows
                    .iter()
                    .filter(|it| !view.integer[it.column] && amount(it) > 1e-6 * demand);
                let ways = open.filter_map(|inflow| Some((amount(inflow), crossing(inflow)?)));
                let Some((_, next)) = ways.max_by(|a, b| a.0.total_cmp(&b.0)) else { break };
                used.push(next.0);
                factor = next.1;
            }
        }
    }
}

/// The side at which `factor` times the row is least.
fn side(row: &Row, factor: f64) -> f64 {
    if factor > 0.0 { row.lower } else { row.upper }
}

/// The demand that is left of the sum's `level`, a value with its size, once all columns are
/// measured from their lower bounds. Outflows only add to it, and are left out.
fn read_inflows(round: &Round<'_>, level: [f64; 2], inflows: &mut Vec<Inflow>) -> Option<f64> {
    let [mut demand, mut size] = level;
    inflows.clear();
    for (column, weight, terms) in
        round.rounding.sum.iter().filter(|it| it.1.abs() > SUM_ERROR * it.2)
    {
        let [bound, upper] = round.view.bounds[column];
        (bound.abs() < HUGE).then_some(())?;
        demand -= weight * bound;
        size += terms * bound.abs();
        inflows.extend((weight > 0.0 && bound < upper).then_some(Inflow { column, weight, bound }));
    }
    (demand > LEAST_DEMAND * size.max(1.0)).then_some(demand - SUM_ERROR * size)
}

impl Inflow {
    fn amount(self, view: &View<'_>) -> f64 {
        self.weight * (view.values[self.column] - self.bound)
    }
}

/// The inflow or its switch, whichever counts for less at the point.
fn counted(view: &View<'_>, inflow: Inflow, demand: f64) -> Inflow {
    if view.integer[inflow.column] {
        return Inflow { weight: inflow.weight.min(demand), ..inflow };
    }
    let is_switch = |it: &super::view::VariableBound| {
        it.slope > 0.0 && it.constant <= inflow.bound && view.bounds[it.switch][0] == 0.0
    };
    let switch = view.anchors[inflow.column][1].variable.filter(is_switch).map(|it| Inflow {
        column: it.switch,
        weight: demand.min(inflow.weight * it.slope),
        bound: 0.0,
    });
    switch.filter(|it| it.amount(view) <= inflow.amount(view) + 1e-9 * demand).unwrap_or(inflow)
}

fn cut(round: &Round<'_>, inflows: &[Inflow], demand: f64) -> Row {
    let mut terms: Vec<_> = inflows.iter().map(|&it| counted(round.view, it, demand)).collect();
    terms.sort_rising(|term| term.column);
    let upper = -demand - terms.iter().map(|term| term.weight * term.bound).sum::<f64>();
    let entry = |same: &[Inflow]| (same[0].column, -same.iter().map(|it| it.weight).sum::<f64>());
    Row::at_most(terms.chunk_by(|a, b| a.column == b.column).map(entry).collect(), upper)
}
