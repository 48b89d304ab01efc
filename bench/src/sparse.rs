//! A model in the solver's own form, for the benchmarks that call below the public API.

use std::collections::HashMap;
use std::path::Path;

use lp_model::format::FileError;
use lp_model::{Bounds, Expr, Model, ModelError, Sense};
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

/// `problem` as a model whose variables and constraints have no names.
pub fn to_model(problem: &Problem) -> Result<Model, ModelError> {
    let (mut model, mut objective) = (Model::new(), Expr::new() + problem.offset);
    let mut rows = vec![Expr::new(); problem.rows()];
    for (column, &cost) in problem.cost.iter().enumerate() {
        let bounds = Bounds::new(problem.column_lower[column], problem.column_upper[column]);
        let var = model.add_variable("", bounds)?;
        objective.add_scaled(cost, var);
        problem.matrix.entries(column).for_each(|(row, entry)| rows[row].add_scaled(entry, var));
    }
    for (row, terms) in rows.into_iter().enumerate() {
        let bounds = Bounds::new(problem.row_lower[row], problem.row_upper[row]);
        model.add_constraint("", terms.within(bounds))?;
    }
    model.minimize(objective)?;
    Ok(model)
}
