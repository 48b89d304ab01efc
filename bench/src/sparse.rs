//! A model in the solver's own form, for the benchmarks that call below the public API.

use std::collections::HashMap;
use std::path::Path;

use lp_model::format::FileError;
use lp_model::{Model, Sense};
use lp_solver::Problem;
use lp_solver::numerics::sparse::SparseMatrix;

/// The sparse form of a model file.
pub fn read(path: impl AsRef<Path>) -> Result<Problem, FileError> {
    Ok(of(&Model::read(path)?))
}

/// The sparse form of `model`, with integers relaxed, as a minimisation.
pub fn of(model: &Model) -> Problem {
    let orient = |cost: f64| if model.sense() == Sense::Maximize { 0.0 - cost } else { cost };
    let mut problem =
        Problem { offset: orient(model.objective().constant()), ..Problem::default() };
    let mut columns = HashMap::new();
    for var in model.variables() {
        let (cost, bounds) = (orient(model.cost(var)), model.bounds(var));
        columns.insert(var, problem.add_column(cost, bounds.lower, bounds.upper, []));
    }
    let mut by_rows = SparseMatrix::new(problem.columns());
    for constraint in model.constraints() {
        let bounds = model.bounds(constraint);
        problem.add_row(bounds.lower, bounds.upper);
        by_rows.push_column(model.row(constraint).terms().map(|(var, at)| (columns[&var], at)));
    }
    Problem { matrix: by_rows.transpose(), ..problem }
}
