//! The declarations of one `lp!`, which stand or fall together.

use std::cell::OnceCell;

use super::Row;
use crate::error::Fault;
use crate::handle::Kind;
use crate::model::declare::{Heading, Transaction};
use crate::{Bounds, Constraint, Expr, Family, Key, Model, ModelError, Sense, SourceLine, Var};

/// The bounds of `left - right` for `<=`.
pub const AT_MOST: Bounds = Bounds { upper: 0.0, ..Bounds::FREE };
/// Those for `>=`.
pub const AT_LEAST: Bounds = Bounds { lower: 0.0, ..Bounds::FREE };
/// Those for `==`.
pub const EQUAL: Bounds = Bounds { lower: 0.0, upper: 0.0 };

/// The name, file and line of a statement.
type Place = (&'static str, &'static str, u32);

/// What a declaration makes.
pub trait Member {
    const KIND: Kind;
}

impl Member for Var {
    const KIND: Kind = Kind::Variable;
}

impl Member for Constraint {
    const KIND: Kind = Kind::Constraint;
}

impl Member for Expr {
    const KIND: Kind = Kind::Expression;
}

/// A member that has yet to be named, or what is wrong with it.
pub struct Stored<T>(Result<T, Fault>);

/// A family under way.
pub struct Members<K, T>(Vec<K>, Vec<T>);

impl<K, T> Default for Members<K, T> {
    fn default() -> Self {
        Self(Vec::new(), Vec::new())
    }
}

pub struct Scope<'a> {
    transaction: Transaction<'a>,
    /// The first key that a family lacked. The member under way fails with it.
    pub(super) miss: OnceCell<Fault>,
}

impl<'a> Scope<'a> {
    pub fn new(model: &'a mut Model) -> Self {
        Self { transaction: Transaction::new(model), miss: OnceCell::new() }
    }

    #[inline]
    fn store<T>(&mut self, by: impl FnOnce(&mut Transaction<'a>) -> Result<T, Fault>) -> Stored<T> {
        Stored(match self.miss.get() {
            Some(fault) => Err(fault.clone()),
            None => by(&mut self.transaction),
        })
    }

    #[inline]
    pub fn variable(&mut self, bounds: Bounds) -> Stored<Var> {
        self.store(|transaction| transaction.variable(bounds))
    }

    pub fn constraint(&mut self, row: &mut Row, bounds: Bounds) -> Stored<Constraint> {
        let stored = self.store(|transaction| transaction.constraint(&mut row.0, bounds));
        row.0.terms.clear();
        row.0.pieces.clear();
        row.0.constant = 0.0;
        stored
    }

    pub fn expression(&mut self, row: &mut Row) -> Stored<Expr> {
        self.store(|transaction| transaction.expression(std::mem::take(&mut row.0)))
    }

    pub fn objective(&mut self, at: &Place, sense: Sense, row: &mut Row) -> Result<(), ModelError> {
        let Heading { name, source, .. } = heading::<Expr>(at);
        let objective = std::mem::take(&mut row.0);
        let stored = self.store(|transaction| transaction.objective(sense, name, objective));
        stored.0.map_err(|fault| fault.at(if name.is_empty() { "objective" } else { name }, source))
    }

    pub fn one<T: Member>(&mut self, at: &Place, stored: Stored<T>) -> Result<T, ModelError> {
        let heading = heading::<T>(at);
        let member = stored.0.map_err(|fault| self.transaction.blame(fault, heading, None))?;
        self.transaction.name_one(heading).map(|()| member)
    }

    #[inline]
    pub fn push<K: Key, T: Member>(
        &self,
        at: &Place,
        members: &mut Members<K, T>,
        key: K,
        stored: Stored<T>,
    ) -> Result<(), ModelError> {
        let blame = |fault| self.transaction.blame(fault, heading::<T>(at), Some(&key));
        members.1.push(stored.0.map_err(blame)?);
        members.0.push(key);
        Ok(())
    }

    pub fn family<K: Key, T: Member>(
        &mut self,
        at: &Place,
        members: Members<K, T>,
    ) -> Result<Family<K, T>, ModelError> {
        self.transaction.name_family(heading::<T>(at), members.0, members.1)
    }

    pub fn commit<H>(self, row: Row, handles: H) -> Result<H, ModelError> {
        drop(row);
        self.transaction.commit();
        Ok(handles)
    }
}

fn heading<T: Member>(&(name, file, line): &Place) -> Heading<'static> {
    Heading { kind: T::KIND, name, source: SourceLine { file, line } }
}
