//! Changes to what a model already has.

use super::Model;
use super::declare::{check_bounds, check_finite};
use crate::error::Fault;
use crate::handle::Kind;
use crate::{Bounds, Constraint, Handle, ModelError, ModelErrorKind, Number, SourceLine, Var};

impl Model {
    /// Names the model, for the files that it is written to.
    pub fn set_name(&mut self, name: impl AsRef<str>) {
        self.data_mut().name = name.as_ref().into();
    }

    /// Names the objective.
    pub fn set_objective_name(&mut self, name: impl AsRef<str>) {
        self.data_mut().objective_name = name.as_ref().into();
    }

    /// Replaces both bounds of a variable or a constraint.
    #[track_caller]
    pub fn set_bounds<H: Handle>(
        &mut self,
        handle: H,
        bounds: impl Into<Bounds>,
    ) -> Result<(), ModelError> {
        let bounds = bounds.into();
        let index = self.editable(handle, check_bounds(bounds))?;
        if H::KIND == Kind::Constraint {
            self.editable(handle, self.data.check_row(self.data.pieces_of(index), bounds))?;
        }
        let problem = &mut self.data_mut().problem;
        let (lower, upper) = match H::KIND {
            Kind::Variable => (&mut problem.column_lower, &mut problem.column_upper),
            _ => (&mut problem.row_lower, &mut problem.row_upper),
        };
        (lower[index], upper[index]) = (bounds.lower, bounds.upper);
        Ok(())
    }

    /// Replaces the right-hand side of a `<=`, `>=` or `==` constraint, as it stands with its
    /// variables moved left and its constants right.
    ///
    /// ```
    /// # let mut model = lp_model::Model::new();
    /// # let x = model.add_variable("x", 0..)?;
    /// let cap = model.add_constraint("cap", (2 * x + 1).at_most(5))?;
    /// model.set_rhs(cap, 7)?;
    /// assert_eq!(model.algebra(cap), "cap: 2 x <= 7");
    /// # Ok::<(), lp_model::ModelError>(())
    /// ```
    #[track_caller]
    pub fn set_rhs(&mut self, constraint: Constraint, rhs: impl Number) -> Result<(), ModelError> {
        self.editable(constraint, Ok(()))?;
        let Bounds { lower, upper } = self.bounds(constraint);
        let bounds = match (lower.is_finite(), upper.is_finite()) {
            (true, false) => Bounds::new(rhs, upper),
            (false, true) => Bounds::new(lower, rhs),
            _ if lower == upper => Bounds::fixed(rhs),
            _ => {
                let problem =
                    "a ranged or free row has no single right-hand side: use `set_bounds`";
                let fault = Fault::new(ModelErrorKind::NoRightHandSide, problem);
                return Err(fault.at(self.name_of(constraint), SourceLine::caller()));
            }
        };
        self.set_bounds(constraint, bounds)
    }

    /// Replaces a variable's coefficient in the objective, outside any `abs`, `max` or `min`.
    #[track_caller]
    pub fn set_cost(&mut self, var: Var, cost: impl Number) -> Result<(), ModelError> {
        let column = self.editable(var, check_finite(cost.to_f64(), || "the cost".into()))?;
        self.data_mut().problem.cost[column] = self.sense().orient(cost.to_f64());
        Ok(())
    }

    /// Replaces a variable's coefficient in a constraint, outside any `abs`, `max` or `min`.
    /// This also gives a new variable its column.
    #[track_caller]
    pub fn set_coefficient(
        &mut self,
        constraint: Constraint,
        var: Var,
        coefficient: impl Number,
    ) -> Result<(), ModelError> {
        let value = coefficient.to_f64();
        let check = self.data.live_index(&self.lineage, Kind::Variable, var.0).and_then(|_| {
            check_finite(value, || format!("the coefficient of `{}`", self.name_of(var)))
        });
        let row = self.editable(constraint, check)?;
        if value != 0.0 {
            self.enter_block(constraint, var)?;
        }
        self.data_mut().coefficients.set(row, var.0.index(), value);
        Ok(())
    }

    /// Removes a constraint, or a variable from wherever it stands. All other handles stay valid,
    /// and the name is free again. In later solutions, its value or its dual is zero.
    #[track_caller]
    pub fn remove<H: Handle>(&mut self, handle: H) -> Result<(), ModelError> {
        let index = self.editable(handle, Ok(()))?;
        let data = self.data_mut();
        data.catalog_mut(H::KIND).remove(index);
        if H::KIND == Kind::Constraint {
            data.row_pieces.remove(&index);
        }
        Ok(())
    }

    /// The index of `handle`, if it can be edited and the new data passed their `check`.
    #[track_caller]
    pub(super) fn editable<H: Handle>(
        &self,
        handle: H,
        check: Result<(), Fault>,
    ) -> Result<usize, ModelError> {
        let source = SourceLine::caller();
        let index = self.data.live_index(&self.lineage, H::KIND, handle.id());
        index.and_then(|index| check.map(|()| index)).map_err(|fault| {
            let member =
                if self.owns(handle) { self.name_of(handle) } else { H::KIND.noun().into() };
            fault.at(member, source)
        })
    }
}
