//! The point of a polyhedron that takes each column in turn as near to zero as it can be.

use super::parts::Part;
use super::{Noise, optimize};
use crate::methods::simplex::{Simplex, Status};
use crate::{Basis, ColumnIndex, Control, Problem, Settings};

/// That point of `set`, whose costs are zero. `start` is a feasible basis, if one is known.
pub(super) fn nearest(
    set: &Problem,
    start: Option<&Basis>,
    noise: &Noise,
    control: &Control,
) -> Result<Vec<f64>, Status> {
    let mut simplex = Simplex::new(set, &Settings::default());
    start.into_iter().for_each(|basis| simplex.set_basis(basis));
    optimize(&mut simplex, noise, control)?;
    let (mut values, basis) = (simplex.values(), simplex.basis());
    // Each column may take a solve, so those are kept as small as they can be.
    let moves = movable(&mut simplex, noise);
    for part in Part::all(set, &values, &basis, &moves) {
        let found = column_by_column(&part, noise, control)?;
        part.columns.iter().zip(found).for_each(|(&column, value)| values[column] = value);
    }
    Ok(values)
}

/// Marks the columns that some edge from the vertex changes. The others are constant in the set.
fn movable(simplex: &mut Simplex, noise: &Noise) -> Vec<bool> {
    let columns = simplex.columns();
    let mut moves = vec![false; columns + simplex.rows()];
    for open in simplex.keep_optimal_face(noise.size) {
        moves[open.number(columns)] = true;
        simplex
            .tableau_column(open)
            .into_iter()
            .for_each(|(basic, _)| moves[basic.number(columns)] = true);
    }
    moves.truncate(columns);
    moves
}

fn column_by_column(part: &Part, noise: &Noise, control: &Control) -> Result<Vec<f64>, Status> {
    let mut simplex = Simplex::new(&part.problem, &Settings::default());
    simplex.set_basis(&part.basis);
    optimize(&mut simplex, noise, control)?;
    let mut values = simplex.values();
    for column in 0..values.len() {
        let ((lower, upper), unit) =
            (simplex.bounds(ColumnIndex(column)), simplex.unit(ColumnIndex(column)));
        let best = 0f64.clamp(lower, upper);
        if lower == upper || (values[column] - best).abs() <= noise.size * unit {
            simplex.set_bounds(ColumnIndex(column), best, best);
            continue;
        }
        // The set is convex, so a column that can pass zero can also stop there.
        let (sign, lower, upper) =
            if values[column] > best { (1.0, best, upper) } else { (-1.0, lower, best) };
        simplex.set_bounds(ColumnIndex(column), lower, upper);
        simplex.set_cost(ColumnIndex(column), sign / unit);
        optimize(&mut simplex, noise, control)?;
        values = simplex.values();
        // Holding others at their bounds, and not this column at a computed value, adds no error.
        if simplex.keep_optimal_face(noise.size).is_empty() {
            break;
        }
        simplex.set_cost(ColumnIndex(column), 0.0);
    }
    Ok(values)
}
