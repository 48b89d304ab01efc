//! The objective's constant in a file.
//!
//! Readers disagree on the sign of a constant, or refuse it. So it is written as the cost of a
//! variable that is fixed at 1, and a comment tells our readers to take that variable out again.
//! Without the comment, a variable of the same name is an ordinary one.

use std::io::{self, Write};

use lp_solver::numerics::sparse::SparseMatrix;

use super::draft::{Draft, leading_comments};
use super::names::unused_name;
use crate::Model;

const NOTE: &str = "lpmodel: the objective's constant is the cost of ";

/// The name of the variable that carries the constant of `model`, if it has one.
pub(super) fn variable_name(model: &Model) -> Option<String> {
    let is_taken = |name: &str| model.variable(name).is_some();
    (model.objective().constant() != 0.0).then(|| unused_name("Constant", is_taken))
}

pub(super) fn announce(out: &mut dyn Write, comment: char, spelling: &str) -> io::Result<()> {
    writeln!(out, "{comment} {NOTE}{spelling}")
}

/// Turns the announced variable back into a constant, unless an edit has given it another use.
pub(super) fn restore(draft: &mut Draft<'_>, text: &str) {
    let announced = leading_comments(text).find_map(|comment| comment.strip_prefix(NOTE));
    let position = |name| draft.column_names.iter().rposition(|it| it == name);
    let Some(column) = announced.and_then(position) else { return };
    let problem = &mut draft.problem;
    let offset = problem.offset + problem.cost[column];
    if (problem.column_lower[column], problem.column_upper[column]) != (1.0, 1.0)
        || problem.matrix.column_len(column) > 0
        || draft.integer[column]
        || !offset.is_finite()
    {
        return;
    }
    let old = &problem.matrix;
    let mut matrix = SparseMatrix::with_capacity(old.rows(), old.columns(), old.nonzeros());
    (0..old.columns())
        .filter(|&it| it != column)
        .for_each(|it| matrix.push_column(old.entries(it)));
    (problem.matrix, problem.offset) = (matrix, offset);
    for values in [&mut problem.cost, &mut problem.column_lower, &mut problem.column_upper] {
        values.remove(column);
    }
    draft.integer.remove(column);
    draft.column_names.remove(column);
}
