//! The builder: adding variables, constraints, named expressions and the objective.

use super::declare::{Heading, Transaction};
use super::{Model, Sense};
use crate::error::Fault;
use crate::handle::Kind;
use crate::{Bounds, Constraint, Expr, Family, Key, Linear, ModelError, Relation, SourceLine, Var};

impl Model {
    /// Adds a variable within `bounds`: `0..`, `..=5`, `1.5..=4.0`, or `..` for a free one.
    ///
    /// Here and below, a name is a `&str` or a `String`. It must be new among those of its kind,
    /// or else empty.
    #[track_caller]
    pub fn add_variable(
        &mut self,
        name: impl AsRef<str>,
        bounds: impl Into<Bounds>,
    ) -> Result<Var, ModelError> {
        self.add_one(Kind::Variable, name.as_ref(), |transaction| {
            transaction.variable(bounds.into())
        })
    }

    /// Adds a variable for each key, within the bounds that `bounds` gives for it.
    ///
    /// ```
    /// # let mut model = lp_model::Model::new();
    /// let room = [40.0, 25.0];
    /// let keys = (0..2).flat_map(|plant| (0..12).map(move |month| (plant, month)));
    /// let stock = model.add_variables("stock", keys, |&(plant, _)| 0.0..=room[plant])?;
    /// assert_eq!(model.bounds(stock[(1, 7)]).upper, 25.0);
    /// # Ok::<(), lp_model::ModelError>(())
    /// ```
    #[track_caller]
    pub fn add_variables<K: Key, B: Into<Bounds>>(
        &mut self,
        name: impl AsRef<str>,
        keys: impl IntoIterator<Item = K>,
        mut bounds: impl FnMut(&K) -> B,
    ) -> Result<Family<K, Var>, ModelError> {
        self.add_family(Kind::Variable, name.as_ref(), keys, |transaction, key| {
            transaction.variable(bounds(key).into())
        })
    }

    /// Adds a constraint, such as `(x + 2 * y).at_most(5)`.
    #[track_caller]
    pub fn add_constraint(
        &mut self,
        name: impl AsRef<str>,
        mut relation: Relation,
    ) -> Result<Constraint, ModelError> {
        self.add_one(Kind::Constraint, name.as_ref(), |transaction| {
            transaction.constraint(&mut relation.expression, relation.bounds)
        })
    }

    /// Adds a constraint for each key.
    ///
    /// ```
    /// # let mut model = lp_model::Model::new();
    /// let level = model.add_variables("level", 0..4, |_| ..)?;
    /// let ramp = model.add_constraints("ramp", 1..4, |&t| (level[t] - level[t - 1]).within(-2..=2))?;
    /// assert_eq!(model.algebra(ramp[1]), "ramp[1]: -2 <= -level[0] + level[1] <= 2");
    /// # Ok::<(), lp_model::ModelError>(())
    /// ```
    #[track_caller]
    pub fn add_constraints<K: Key>(
        &mut self,
        name: impl AsRef<str>,
        keys: impl IntoIterator<Item = K>,
        mut relation: impl FnMut(&K) -> Relation,
    ) -> Result<Family<K, Constraint>, ModelError> {
        self.add_family(Kind::Constraint, name.as_ref(), keys, |transaction, key| {
            let Relation { mut expression, bounds } = relation(key);
            transaction.constraint(&mut expression, bounds)
        })
    }

    /// Names an expression, so that printed solutions show its value. It adds nothing to the LP.
    #[track_caller]
    pub fn add_expression(
        &mut self,
        name: impl AsRef<str>,
        expression: impl Linear,
    ) -> Result<Expr, ModelError> {
        self.add_one(Kind::Expression, name.as_ref(), |transaction| {
            transaction.expression(expression.into_expr())
        })
    }

    /// Names an expression for each key.
    #[track_caller]
    pub fn add_expressions<K: Key, E: Linear>(
        &mut self,
        name: impl AsRef<str>,
        keys: impl IntoIterator<Item = K>,
        mut expression: impl FnMut(&K) -> E,
    ) -> Result<Family<K, Expr>, ModelError> {
        self.add_family(Kind::Expression, name.as_ref(), keys, |transaction, key| {
            transaction.expression(expression(key).into_expr())
        })
    }

    /// Replaces the objective with one to be minimised.
    #[track_caller]
    pub fn minimize(&mut self, objective: impl Linear) -> Result<(), ModelError> {
        self.set_objective(Sense::Minimize, objective)
    }

    /// Replaces the objective with one to be maximised.
    #[track_caller]
    pub fn maximize(&mut self, objective: impl Linear) -> Result<(), ModelError> {
        self.set_objective(Sense::Maximize, objective)
    }

    /// Replaces the objective and its sense. Its name stays.
    #[track_caller]
    pub fn set_objective(
        &mut self,
        sense: Sense,
        objective: impl Linear,
    ) -> Result<(), ModelError> {
        let (name, source) = (self.data.objective_name.clone(), SourceLine::caller());
        let mut transaction = Transaction::new(self);
        let checked = transaction.objective(sense, &name, objective.into_expr());
        checked.map_err(|fault| fault.at("objective", source))?;
        transaction.commit();
        Ok(())
    }

    #[track_caller]
    pub(super) fn add_one<T>(
        &mut self,
        kind: Kind,
        name: &str,
        store: impl FnOnce(&mut Transaction<'_>) -> Result<T, Fault>,
    ) -> Result<T, ModelError> {
        let heading = Heading { kind, name, source: SourceLine::caller() };
        let mut transaction = Transaction::new(self);
        let member =
            store(&mut transaction).map_err(|fault| transaction.blame(fault, heading, None))?;
        transaction.name_one(heading)?;
        transaction.commit();
        Ok(member)
    }

    #[track_caller]
    pub(super) fn add_family<K: Key, T>(
        &mut self,
        kind: Kind,
        name: &str,
        keys: impl IntoIterator<Item = K>,
        mut store: impl FnMut(&mut Transaction<'_>, &K) -> Result<T, Fault>,
    ) -> Result<Family<K, T>, ModelError> {
        let heading = Heading { kind, name, source: SourceLine::caller() };
        let mut transaction = Transaction::new(self);
        let keys: Vec<K> = keys.into_iter().collect();
        let mut members = Vec::with_capacity(keys.len());
        for key in &keys {
            let member = store(&mut transaction, key);
            members.push(member.map_err(|fault| transaction.blame(fault, heading, Some(key)))?);
        }
        let family = transaction.name_family(heading, keys, members)?;
        transaction.commit();
        Ok(family)
    }
}
