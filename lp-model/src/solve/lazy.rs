//! Constraints that are given only once a point breaks them.

use std::cell::RefCell;

use lp_solver::certify::exact::Answer;
use lp_solver::integer::Row;
use lp_solver::{Outcome, Run};

use crate::model::Lowered;
use crate::{Bounds, Expr, Model, ModelError, Options, Point, Relation, Solution, SolveError};

impl Model {
    /// Solves a model that has more constraints than it states.
    ///
    /// `broken` is shown each point that would be accepted, and returns constraints that the point
    /// breaks, or none. They must be linear, and hold for every point that it would accept. It runs on
    /// the calling thread.
    ///
    /// The answer's model is this one with the constraints that were needed, as the family `lazy`.
    /// A mistake in one ends the solve with [`SolveError::InvalidOption`].
    ///
    /// ```
    /// use lp_model::{Options, lp};
    ///
    /// let (model, v) = lp! { var x, binary; var y, binary; maximize 3 * x + 2 * y; }?;
    /// let solution = model.solve_lazy(&Options::default(), |point| {
    ///     let is_both = point.value(v.x + v.y) == 2.0;
    ///     if is_both { vec![(v.x + v.y).at_most(1)] } else { Vec::new() }
    /// })?;
    /// assert_eq!(solution.objective(), 3.0);
    /// assert_eq!(solution.constraint("lazy[0]").unwrap().activity, 1.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn solve_lazy(
        &self,
        options: &Options,
        broken: impl FnMut(&Point) -> Vec<Relation>,
    ) -> Result<Solution, SolveError> {
        let callback = RefCell::new(Callback { broken, checker: self.clone(), mistake: None });
        let rows =
            |lowered: &Lowered<'_>, values: &[f64]| callback.borrow_mut().rows(lowered, values);
        let answer = self.solve_integer(options, Some(&rows));
        match callback.into_inner().mistake {
            Some(why) => {
                Err(SolveError::InvalidOption(format!("a lazy constraint is wrong: {why}")))
            }
            None => answer,
        }
    }
}

struct Callback<F> {
    broken: F,
    /// A copy of the model that takes each constraint, to check it and to merge its terms.
    checker: Model,
    mistake: Option<String>,
}

impl<F: FnMut(&Point) -> Vec<Relation>> Callback<F> {
    fn rows(&mut self, lowered: &Lowered<'_>, values: &[f64]) -> Vec<Row> {
        if self.mistake.is_none() {
            let relations = (self.broken)(&Point::new(lowered, values.to_vec()));
            match relations.into_iter().map(|it| self.row(lowered, it)).collect() {
                Ok(rows) => return rows,
                Err(error) => self.mistake = Some(error.problem().into()),
            }
        }
        // No point meets this row, so the search ends.
        vec![Row { lower: 1.0, upper: 1.0, entries: Vec::new() }]
    }

    fn row(&mut self, lowered: &Lowered<'_>, relation: Relation) -> Result<Row, ModelError> {
        relation.check_linear("", "a lazy constraint")?;
        let constraint = self.checker.add_constraint("", relation)?;
        let column = |var| lowered.position(var).expect("the checker has the same variables");
        let entries =
            self.checker.row(constraint).terms().map(|(var, at)| (column(var), at)).collect();
        let Bounds { lower, upper } = self.checker.bounds(constraint);
        Ok(Row { lower, upper, entries })
    }
}

/// The model of `lowered`, with `rows` as a family of constraints.
pub(super) fn with_rows(lowered: &Lowered<'_>, rows: &[Row]) -> Model {
    let mut model = lowered.model.clone();
    let relation = |&at: &usize| {
        let mut sum = Expr::new();
        for &(column, entry) in &rows[at].entries {
            sum.add_scaled(entry, lowered.variable(column));
        }
        sum.within(Bounds::new(rows[at].lower, rows[at].upper))
    };
    // The rows have been checked, so only a name that is taken can fail.
    let mut name = String::from("lazy");
    while model.add_constraints(&name, 0..rows.len(), relation).is_err() {
        name.push('_');
    }
    model
}

/// Puts the last `count` rows of an answer before those of the convex pieces, which start at
/// `first_helper`, as a lowered model has them.
pub(super) fn reorder(
    run: &mut Run,
    exact: Option<&mut Answer>,
    first_helper: usize,
    count: usize,
) {
    fn rotate<T>(by_row: &mut [T], first_helper: usize, count: usize) {
        if by_row.len() >= first_helper + count {
            by_row[first_helper..].rotate_right(count);
        }
    }
    match &mut run.outcome {
        Outcome::Optimal(point) | Outcome::WithinGap { point, .. } => {
            rotate(&mut point.duals, first_helper, count);
            point.basis.iter_mut().for_each(|basis| rotate(&mut basis.rows, first_helper, count));
        }
        Outcome::Infeasible { farkas } => rotate(farkas, first_helper, count),
        _ => {}
    }
    if let Some(Answer::Optimal(optimum)) = exact {
        rotate(&mut optimum.duals, first_helper, count);
    }
}
