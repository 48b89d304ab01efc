//! The declarations of one `lp!`, which stand or fall together.

use std::fmt::Debug;

use super::{Arguments, Function, Misses, Missing, Row};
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

/// What a statement makes.
#[derive(Clone, Copy, PartialEq)]
pub enum Statement {
    Variable,
    Constraint,
    Expression,
    Objective,
}

/// A member that has yet to be named, or what is wrong with it.
pub struct Stored<T>(Result<T, Fault>);

/// A family under way.
pub struct Members<K, T>(Vec<K>, Vec<T>);

impl<K, T> Members<K, T> {
    #[expect(clippy::new_without_default, reason = "only the macro makes one")]
    pub fn new() -> Self {
        Self(Vec::new(), Vec::new())
    }
}

pub struct Scope<'a> {
    transaction: Transaction<'a>,
    /// That of the statement under way.
    heading: Heading<'static>,
    is_objective: bool,
    pub(super) misses: Misses,
}

impl<'a> Scope<'a> {
    pub fn new(model: &'a mut Model) -> Self {
        let heading = Heading { kind: Kind::Expression, name: "", source: SourceLine::caller() };
        let transaction = Transaction::new(model);
        Self { transaction, heading, is_objective: false, misses: Misses::default() }
    }

    pub fn begin(&mut self, what: Statement, name: &'static str, file: &'static str, line: u32) {
        let kind = match what {
            Statement::Variable => Kind::Variable,
            Statement::Constraint => Kind::Constraint,
            Statement::Expression | Statement::Objective => Kind::Expression,
        };
        self.heading = Heading { kind, name, source: SourceLine { file, line } };
        self.is_objective = what == Statement::Objective;
    }

    #[inline]
    fn store<T>(&mut self, by: impl FnOnce(&mut Transaction<'a>) -> Result<T, Fault>) -> Stored<T> {
        Stored(match self.misses.first() {
            Some(fault) => Err(fault),
            None => by(&mut self.transaction),
        })
    }

    #[cold]
    fn blame(&self, fault: Fault, key: Option<&dyn Debug>) -> ModelError {
        match self.heading {
            Heading { name: "", source, .. } if self.is_objective => fault.at("objective", source),
            heading => self.transaction.blame(fault, heading, key),
        }
    }

    /// Ends the macro for a key that a map lacks. `key` is `()` outside a family's member.
    #[cold]
    pub fn abort<H>(&self, Missing(fault): Missing, key: &dyn Debug) -> Result<H, ModelError> {
        let key = Some(key).filter(|key| format!("{key:?}") != "()");
        Err(self.blame(self.misses.first().unwrap_or(fault), key))
    }

    /// Adds `factor * function(arguments)` to `row`.
    pub fn piece(&self, row: &mut Row, factor: f64, function: Function, arguments: Arguments) {
        if arguments.0.is_empty() {
            self.misses.note(function.empty_set());
        } else {
            row.add(factor, &function.of(arguments.0));
        }
    }

    #[inline]
    pub fn variable(&mut self, bounds: Bounds) -> Stored<Var> {
        self.store(|transaction| transaction.variable(bounds))
    }

    pub fn integer(&mut self, bounds: Bounds) -> Stored<Var> {
        self.store(|transaction| transaction.integer(bounds))
    }

    pub fn binary(&mut self, bounds: Bounds) -> Stored<Var> {
        self.store(|transaction| transaction.binary(bounds))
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

    pub fn objective(&mut self, sense: Sense, row: &mut Row) -> Result<(), ModelError> {
        let (name, objective) = (self.heading.name, std::mem::take(&mut row.0));
        let stored = self.store(|transaction| transaction.objective(sense, name, objective));
        stored.0.map_err(|fault| self.blame(fault, None))
    }

    pub fn one<T>(&mut self, stored: Stored<T>) -> Result<T, ModelError> {
        let member = stored.0.map_err(|fault| self.blame(fault, None))?;
        self.transaction.name_one(self.heading).map(|()| member)
    }

    #[inline]
    pub fn push<K: Key, T>(
        &self,
        members: &mut Members<K, T>,
        key: K,
        stored: Stored<T>,
    ) -> Result<(), ModelError> {
        members.1.push(stored.0.map_err(|fault| self.blame(fault, Some(&key)))?);
        members.0.push(key);
        Ok(())
    }

    pub fn family<K: Key, T>(
        &mut self,
        members: Members<K, T>,
    ) -> Result<Family<K, T>, ModelError> {
        self.transaction.name_family(self.heading, members.0, members.1)
    }

    pub fn commit<H>(self, row: Row, handles: H) -> Result<H, ModelError> {
        drop(row);
        self.transaction.commit();
        Ok(handles)
    }
}
