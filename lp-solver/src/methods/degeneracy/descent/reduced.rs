//! The reduced problem of the Improved Primal Simplex.
//!
//! Some columns span a subspace. A variable is *compatible* if its column lies in that subspace.
//! While only compatible variables move, all rows follow from as many as the subspace has
//! dimensions, so the simplex works on a smaller basis with few degenerate members.
//!
//! Unit columns in the other rows `Z` complete the spanning columns to a basis `T`. A column `a` is
//! compatible if `T^-1 a` is zero in `Z`, which one product with `w = T^-T v` tells, for a random
//! `v` that is nonzero in `Z` alone: the Positive Edge test.

use super::residual::{Direction, Residual};
use crate::methods::degeneracy::effort::SimplexEffort;
use crate::methods::degeneracy::shortlist::{batch, keep_least};
use crate::methods::simplex::{Algorithm, NewColumn, Simplex, Status};
use crate::numerics::factor::Factor;
use crate::numerics::random::Random;
use crate::numerics::sort::Sort;
use crate::numerics::sparse::WorkVector;
use crate::numerics::sum::Sum;
use crate::numerics::tolerance::DUAL;
use crate::{Basis, BasisStatus, Control, Problem, RowIndex, Settings};

/// A product with `w` that is this small beside its terms is zero.
const ORTHOGONAL: f64 = 1e-10;

/// How far the optimum may miss a row that was left out, relative to the row's terms.
const IMPLIED: f64 = 1e-9;

/// The subspace that some variables' columns span.
struct Span {
    /// Whether each variable is one of the independent columns.
    spanning: Vec<bool>,
    /// Whether each row is one of the independent rows.
    kept_rows: Vec<bool>,
    /// `w`, which is orthogonal to the subspace and, almost surely, to nothing else.
    normal: Vec<f64>,
}

impl Span {
    /// `None` if rounding errors leave the rank in doubt.
    fn new(residual: &Residual, members: &[usize], settings: &Settings) -> Option<Self> {
        let (rows, columns) = (residual.rows(), residual.columns());
        let mut spanning = vec![false; residual.variables()];
        members.iter().for_each(|&variable| spanning[variable] = true);
        let mut basic: Vec<u32> = members.iter().map(|&member| member as u32).collect();
        let mut kept_rows = vec![true; rows];
        let mut normal = WorkVector::new(rows);

        let mut factor = Factor::new(settings.update);
        if let Err(deficiency) = factor.factorize(&residual.matrix, &basic) {
            deficiency.positions.iter().for_each(|&at| spanning[members[at]] = false);
            basic = members.iter().filter(|&&j| spanning[j]).map(|&j| j as u32).collect();
            let mut random = Random::new(rows as u64);
            for row in deficiency.rows {
                kept_rows[row] = false;
                normal.insert(basic.len(), 1.0 + random.unit());
                basic.push((columns + row) as u32);
            }
            factor.factorize(&residual.matrix, &basic).ok()?;
            factor.solve_transposed(&mut normal);
        }
        Some(Self { spanning, kept_rows, normal: normal.values().to_vec() })
    }

    fn holds(&self, variable: usize, residual: &Residual) -> bool {
        let terms = residual.matrix.entries(variable).map(|(row, entry)| entry * self.normal[row]);
        let sum = Sum::of(terms);
        sum.value.abs() <= ORTHOGONAL * (1.0 + sum.size)
    }

    /// Whether `changes` leave the dependent rows as they are. They do not if a column that is
    /// barely outside the span passed for compatible.
    fn meets_other_rows(&self, changes: &Direction, residual: &Residual) -> bool {
        let mut sums = vec![Sum { value: 0.0, size: 1.0 }; residual.rows()];
        for &(variable, change) in changes {
            for (row, entry) in residual.matrix.entries(variable) {
                sums[row].add(entry * change);
            }
        }
        let mut rows = sums.iter().zip(&self.kept_rows);
        rows.all(|(sum, &kept)| kept || sum.value.abs() <= IMPLIED * sum.size)
    }
}

/// Moves to the best point in the span of `members`, which are in order and include the interior
/// variables.
///
/// The pricing problem alone decides how the solve ends, so on any trouble the point just stays.
pub(super) fn optimize(
    residual: &mut Residual,
    members: &[usize],
    settings: &Settings,
    effort: &mut SimplexEffort,
    control: &Control,
) {
    let Some(span) = Span::new(residual, members, settings) else { return };
    let mut reduced = Reduced::new(residual, &span, members, settings);
    effort.reduced_rows.push(reduced.simplex.rows());
    loop {
        if effort.solve(&mut reduced.simplex, Algorithm::Primal, control) != Status::Optimal {
            return;
        }
        if !reduced.add_compatible_variables() {
            break;
        }
    }
    let changes = reduced.variables.iter().copied().zip(reduced.simplex.values());
    let changes: Direction = changes.filter(|change| change.1 != 0.0).collect();
    if reduced.simplex.objective() < 0.0 && span.meets_other_rows(&changes, residual) {
        changes.into_iter().for_each(|(variable, change)| residual.values[variable] += change);
    }
}

/// The independent rows, over the changes of those compatible variables that have been added.
struct Reduced<'a> {
    residual: &'a Residual,
    simplex: Simplex,
    place_of_row: Vec<Option<usize>>,
    /// The variable of each of the simplex's columns.
    variables: Vec<usize>,
    /// The compatible variables that are not among those.
    waiting: Vec<usize>,
}

impl<'a> Reduced<'a> {
    fn new(residual: &'a Residual, span: &Span, members: &[usize], settings: &Settings) -> Self {
        let mut rows = Problem::default();
        let place = |&kept: &bool| kept.then(|| rows.add_row(0.0, 0.0));
        let place_of_row = span.kept_rows.iter().map(place).collect();
        let mut simplex = Simplex::new(&rows, &Settings { scaling: false, ..settings.clone() });
        simplex.set_tolerances(IMPLIED, DUAL);
        let waits = |&variable: &usize| {
            members.binary_search(&variable).is_err()
                && !residual.is_fixed(variable)
                && span.holds(variable, residual)
        };
        let waiting = (0..residual.variables()).filter(waits).collect();
        let mut reduced = Self { residual, simplex, place_of_row, variables: Vec::new(), waiting };
        reduced.add(members);
        if members.iter().all(|&member| span.spanning[member]) {
            let columns = vec![BasisStatus::Basic; members.len()];
            let rows = vec![BasisStatus::AtLower; members.len()];
            reduced.simplex.set_basis(&Basis { columns, rows });
        } else {
            reduced.simplex.set_point(&vec![0.0; members.len()]);
        }
        reduced
    }

    fn add(&mut self, variables: &[usize]) {
        let (residual, place_of_row) = (self.residual, &self.place_of_row);
        self.simplex.add_columns(variables.iter().map(|&variable| {
            let entries = residual.matrix.entries(variable);
            let entries =
                entries.filter_map(|(row, entry)| Some((RowIndex(place_of_row[row]?), entry)));
            let (lower, upper) = residual.room(variable);
            NewColumn { cost: residual.cost[variable], lower, upper, entries }
        }));
        self.variables.extend(variables);
    }

    /// Adds the waiting variables that improve the most. False if none does.
    fn add_compatible_variables(&mut self) -> bool {
        let dual =
            |place: &Option<usize>| place.map_or(0.0, |row| self.simplex.dual(RowIndex(row)));
        let duals: Vec<f64> = self.place_of_row.iter().map(dual).collect();
        let improving = |(at, &variable): (usize, &usize)| {
            let reduced = self.residual.cost[variable] - self.residual.matrix.dot(variable, &duals);
            let improves = reduced.abs() > DUAL && self.residual.can_move(variable, -reduced);
            improves.then_some((-reduced.abs(), at))
        };
        let mut best: Vec<_> = self.waiting.iter().enumerate().filter_map(improving).collect();
        keep_least(&mut best, batch(self.simplex.rows()));
        best.sort_falling(|&(_, at)| at);
        let joining: Vec<_> = best.iter().map(|&(_, at)| self.waiting.swap_remove(at)).collect();
        self.add(&joining);
        !best.is_empty()
    }
}
