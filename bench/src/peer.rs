//! Our problems in the form that microlp takes.

use lp_solver::Problem;
use microlp::{ComparisonOp, OptimizationDirection};

/// `source` as a microlp problem, with its variables. The objective's constant is left out.
pub fn for_microlp(source: &Problem) -> (microlp::Problem, Vec<microlp::Variable>) {
    let mut problem = microlp::Problem::new(OptimizationDirection::Minimize);
    let bounds = |column: usize| (source.column_lower[column], source.column_upper[column]);
    let variables: Vec<_> =
        (0..source.columns()).map(|at| problem.add_var(source.cost[at], bounds(at))).collect();
    let by_rows = source.matrix.transpose();
    for row in 0..source.rows() {
        let (lower, upper) = (source.row_lower[row], source.row_upper[row]);
        let sides: &[_] = if lower == upper {
            &[(ComparisonOp::Eq, lower)]
        } else {
            &[(ComparisonOp::Ge, lower), (ComparisonOp::Le, upper)]
        };
        for &(relation, side) in sides.iter().filter(|side| side.1.is_finite()) {
            let terms = by_rows.entries(row).map(|(column, entry)| (variables[column], entry));
            problem.add_constraint(terms, relation, side);
        }
    }
    (problem, variables)
}
