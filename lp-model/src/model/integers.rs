//! The builder's integer and binary variables.

use super::Model;
use crate::handle::Kind;
use crate::{Bounds, Family, Key, ModelError, Var};

impl Model {
    /// Adds a variable that takes only whole values within `bounds`.
    ///
    /// ```
    /// # let mut model = lp_model::Model::new();
    /// let vans = model.add_integer("vans", 0..)?;
    /// model.add_constraint("load", (4 * vans).at_least(10))?;
    /// model.minimize(vans)?;
    /// assert_eq!(model.solve()?.value(vans), 3.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    pub fn add_integer(
        &mut self,
        name: impl AsRef<str>,
        bounds: impl Into<Bounds>,
    ) -> Result<Var, ModelError> {
        self.add_one(Kind::Variable, name.as_ref(), |transaction| {
            transaction.integer(bounds.into())
        })
    }

    /// Adds an integer variable for each key, within the bounds that `bounds` gives for it.
    #[track_caller]
    pub fn add_integers<K: Key, B: Into<Bounds>>(
        &mut self,
        name: impl AsRef<str>,
        keys: impl IntoIterator<Item = K>,
        mut bounds: impl FnMut(&K) -> B,
    ) -> Result<Family<K, Var>, ModelError> {
        self.add_family(Kind::Variable, name.as_ref(), keys, |transaction, key| {
            transaction.integer(bounds(key).into())
        })
    }

    /// Adds a variable that is 0 or 1.
    #[track_caller]
    pub fn add_binary(&mut self, name: impl AsRef<str>) -> Result<Var, ModelError> {
        self.add_integer(name, 0..=1)
    }

    /// Adds a variable that is 0 or 1 for each key.
    ///
    /// ```
    /// # let mut model = lp_model::Model::new();
    /// let open = model.add_binaries("open", ["Oslo", "Rome"])?;
    /// assert!(model.is_integer(open["Rome"]) && model.bounds(open["Rome"]).upper == 1.0);
    /// # Ok::<(), lp_model::ModelError>(())
    /// ```
    #[track_caller]
    pub fn add_binaries<K: Key>(
        &mut self,
        name: impl AsRef<str>,
        keys: impl IntoIterator<Item = K>,
    ) -> Result<Family<K, Var>, ModelError> {
        self.add_integers(name, keys, |_| 0..=1)
    }

    /// Makes a variable integer, or continuous. Its bounds stay.
    ///
    /// ```
    /// # let mut model = lp_model::Model::new();
    /// let x = model.add_variable("x", 0.0..=2.5)?;
    /// model.maximize(x)?;
    /// model.set_integer(x, true)?;
    /// assert_eq!(model.solve()?.value(x), 2.0);
    /// model.set_integer(x, false)?;
    /// assert_eq!(model.solve()?.value(x), 2.5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    pub fn set_integer(&mut self, var: Var, is_integer: bool) -> Result<(), ModelError> {
        let index = self.editable(var, Ok(()))?;
        if self.is_integer(var) != is_integer {
            self.data_mut().mark_integer(index, is_integer);
        }
        Ok(())
    }

    /// Makes every variable continuous, which leaves the LP relaxation.
    pub fn relax(&mut self) {
        if !self.data.integer.is_empty() {
            self.data_mut().integer = Vec::new();
        }
    }

    /// Whether the variable takes only whole values. A binary one does.
    #[track_caller]
    pub fn is_integer(&self, var: Var) -> bool {
        self.data.integer.get(self.index_of(var)) == Some(&true)
    }

    /// The integer and binary variables, in declaration order.
    pub fn integer_variables(&self) -> impl Iterator<Item = Var> + '_ {
        self.variables().take(self.data.integer.len()).filter(|&var| self.is_integer(var))
    }
}

impl super::Data {
    pub(super) fn mark_integer(&mut self, index: usize, is_integer: bool) {
        self.integer.resize(self.integer.len().max(index + 1), false);
        self.integer[index] = is_integer;
    }
}
