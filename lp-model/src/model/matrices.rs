//! A whole model from a cost vector, a matrix and bounds.

use std::fmt::Display;

use super::{Model, Sense};
use crate::error::Fault;
use crate::{
    Bounds, Constraint, Expr, Family, ModelError, ModelErrorKind, Number, SourceLine, Var,
};

/// A model with its variables `x[0]`, `x[1]`, ... and its constraints `row[0]`, `row[1]`, ...
type Built = (Model, Family<usize, Var>, Family<usize, Constraint>);

impl Model {
    /// A model from dense rows. It has a variable `x[j]` for each cost and a constraint `row[i]`
    /// for each row, which it returns too. Lengths that do not agree are an error.
    ///
    /// ```
    /// use lp_model::{Model, Sense};
    ///
    /// let rows = [[1, 1], [1, 3]];
    /// let (model, x, row) = Model::from_dense(Sense::Maximize, [3, 5], rows, [..=4, ..=6], [0.., 0..])?;
    /// let solution = model.solve()?;
    /// assert_eq!(format!("{:.9}", solution.value(x[0])), "3.000000000");
    /// assert_eq!(solution.dual(row[1]), 1.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    pub fn from_dense(
        sense: Sense,
        costs: impl IntoIterator<Item: Number>,
        rows: impl IntoIterator<Item: IntoIterator<Item: Number>>,
        row_bounds: impl IntoIterator<Item: Into<Bounds>>,
        variable_bounds: impl IntoIterator<Item: Into<Bounds>>,
    ) -> Result<Built, ModelError> {
        let (mut model, x) = Self::with_columns(sense, costs, variable_bounds)?;
        let mut sums = Vec::new();
        for (i, row) in rows.into_iter().enumerate() {
            let row: Vec<f64> = row.into_iter().map(|value| value.to_f64()).collect();
            if row.len() != x.len() {
                let problem =
                    format!("its length is {}, and that of the costs {}", row.len(), x.len());
                return Err(wrong_shape(format_args!("row[{i}]"), problem));
            }
            sums.push(x.values().copied().zip(row).filter(|term| term.1 != 0.0).collect());
        }
        let bounds: Vec<Bounds> = row_bounds.into_iter().map(Into::into).collect();
        if bounds.len() != sums.len() {
            let problem = format!(
                "the number of rows is {}, and of their bounds {}",
                sums.len(),
                bounds.len()
            );
            return Err(wrong_shape("row", problem));
        }
        let rows = model.add_rows(sums, &bounds)?;
        Ok((model, x, rows))
    }

    /// Like [`from_dense`](Self::from_dense), from `(row, column, value)` in any order. There is a
    /// row for each of `row_bounds`, and values at the same place are added up.
    ///
    /// ```
    /// use lp_model::{Bounds, Model, Sense};
    ///
    /// let entries = [(0, 0, 1.0), (1, 1, 2.0), (0, 1, 1.0)];
    /// let sides = [Bounds::fixed(4), Bounds::from(..=6)];
    /// let (model, _, row) = Model::from_triplets(Sense::Minimize, [2, 1], entries, sides, vec![0..; 2])?;
    /// assert_eq!(model.algebra(row[0]), "row[0]: x[0] + x[1] == 4");
    /// assert_eq!(model.solve()?.objective(), 5.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    pub fn from_triplets(
        sense: Sense,
        costs: impl IntoIterator<Item: Number>,
        entries: impl IntoIterator<Item = (usize, usize, impl Number)>,
        row_bounds: impl IntoIterator<Item: Into<Bounds>>,
        variable_bounds: impl IntoIterator<Item: Into<Bounds>>,
    ) -> Result<Built, ModelError> {
        let (mut model, x) = Self::with_columns(sense, costs, variable_bounds)?;
        let bounds: Vec<Bounds> = row_bounds.into_iter().map(Into::into).collect();
        let (mut sums, columns) = (vec![Expr::new(); bounds.len()], x.values().as_slice());
        for (i, j, value) in entries {
            let Some((sum, var)) = sums.get_mut(i).zip(columns.get(j)) else {
                let problem = format!(
                    "the entry ({i}, {j}) is outside the {} by {} matrix, whose indices start at 0",
                    bounds.len(),
                    x.len()
                );
                return Err(wrong_shape(format_args!("row[{i}]"), problem));
            };
            sum.add_scaled(value, var);
        }
        let rows = model.add_rows(sums, &bounds)?;
        Ok((model, x, rows))
    }

    #[track_caller]
    fn with_columns(
        sense: Sense,
        costs: impl IntoIterator<Item: Number>,
        bounds: impl IntoIterator<Item: Into<Bounds>>,
    ) -> Result<(Self, Family<usize, Var>), ModelError> {
        let costs: Vec<f64> = costs.into_iter().map(|cost| cost.to_f64()).collect();
        // One more than is needed tells a list that is too long, and ends one that has no end.
        let bounds: Vec<Bounds> =
            bounds.into_iter().take(costs.len() + 1).map(Into::into).collect();
        if bounds.len() != costs.len() {
            let amount = if bounds.len() < costs.len() { "fewer" } else { "more" };
            let problem =
                format!("there are {amount} bounds than costs, which number {}", costs.len());
            return Err(wrong_shape("x", problem));
        }
        let mut model = Self::new();
        let x = model.add_variables("x", 0..costs.len(), |&j| bounds[j])?;
        model.set_objective(sense, x.values().copied().zip(costs).collect::<Expr>())?;
        Ok((model, x))
    }

    #[track_caller]
    fn add_rows(
        &mut self,
        mut sums: Vec<Expr>,
        bounds: &[Bounds],
    ) -> Result<Family<usize, Constraint>, ModelError> {
        let relation = |&i: &usize| std::mem::take(&mut sums[i]).within(bounds[i]);
        self.add_constraints("row", 0..bounds.len(), relation)
    }
}

#[track_caller]
fn wrong_shape(member: impl Display, problem: String) -> ModelError {
    Fault::new(ModelErrorKind::WrongShape, problem).at(member, SourceLine::caller())
}
