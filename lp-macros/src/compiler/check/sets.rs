//! What the tokens show about sets and keys.

use std::rc::Rc;

use proc_macro2::Ident;
use quote::ToTokens;
use syn::{Expr, Lit, Pat};

use super::Checker;
use crate::compiler::mistake::Mistake;
use crate::compiler::syntax::{Clause, Declaration, Loop, Reuse};
use crate::compiler::tokens::text;

/// The longest tuple that can be hashed.
const MOST_INDICES: usize = 12;

const FILTER: &str = "a filter";

/// A name that a clause binds.
pub struct Index {
    pub name: Ident,
    /// Whether it runs over a range that is written in place, and so is an integer by value.
    pub is_counter: bool,
}

impl Checker {
    pub(super) fn is_index(&self, name: &Ident) -> bool {
        self.indices.iter().any(|index| index.name == *name)
    }

    /// Brings the indices of `clauses` into force.
    pub(super) fn enter(&mut self, clauses: &mut [Clause]) {
        for clause in clauses {
            let mut is_counter = false;
            match clause {
                Clause::If(condition) => self.condition(condition, FILTER),
                Clause::For(step) => {
                    step.reuse = self.reuse(&step.set);
                    is_counter = step.is_counter();
                    self.depth += 1;
                }
                Clause::Members(_) => self.depth += 1,
            }
            self.indices.extend(clause.names().into_iter().map(|name| Index { name, is_counter }));
        }
    }

    pub(super) fn condition(&mut self, condition: &Expr, what: &str) {
        if let Some((name, used)) = self.variable_in(condition) {
            let problem = format!("{what} cannot use `{name}`: it has no value until solved");
            let fix = match what {
                FILTER => "filter on data and indices, and restrict variables by constraints",
                _ => "use data and indices here, and restrict variables by constraints",
            };
            self.mistakes.push(Mistake::on(used, problem, fix));
        }
    }

    /// How a loop is to leave `set` intact.
    fn reuse(&mut self, set: &Expr) -> Reuse {
        let mut root = set;
        loop {
            root = match root {
                Expr::Field(field) => &field.base,
                Expr::Group(group) => &group.expr,
                // Nothing can be moved out of an index.
                Expr::Index(_) => return Reuse::Counted(Rc::new(2.into())),
                _ => break,
            };
        }
        let name = if let Expr::Path(path) = root { path.path.get_ident() } else { None };
        // A constant is made anew for each use.
        let Some(name) = name.filter(|name| !name.to_string().starts_with(char::is_uppercase))
        else {
            return Reuse::None;
        };
        if self.is_index(name) {
            return Reuse::Counted(Rc::new(1.into()));
        }
        let uses = self.set_uses.entry(set.to_token_stream().to_string()).or_default();
        uses.set(uses.get() + if self.depth > 0 { 2 } else { 1 });
        Reuse::Counted(uses.clone())
    }

    /// Whether `expr` is made of counters and integer literals alone.
    pub(super) fn is_integer(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Lit(literal) => matches!(literal.lit, Lit::Int(_)),
            Expr::Path(path) => {
                let index = self.indices.iter().rfind(|index| path.path.is_ident(&index.name));
                index.is_some_and(|index| index.is_counter)
            }
            Expr::Paren(inner) => self.is_integer(&inner.expr),
            Expr::Binary(both) => self.is_integer(&both.left) && self.is_integer(&both.right),
            _ => false,
        }
    }

    /// Checks the key of a declaration whose indices are in force.
    pub(super) fn key(&mut self, declaration: &mut Declaration) {
        let Declaration { key, clauses, .. } = declaration;
        let loops = clauses.iter().filter_map(Clause::as_loop);
        let names: Vec<Ident> = loops.clone().flat_map(Loop::names).collect();
        let repeated =
            names.iter().enumerate().find(|(place, name)| names[..*place].contains(name));
        if let Some((_, name)) = repeated {
            let problem = format!("the index `{name}` is declared twice");
            self.mistakes.push(Mistake::on(name, problem, "give each index its own name"));
        } else if let Some(part) = key.get(MOST_INDICES) {
            let problem = format!("a key has at most {MOST_INDICES} parts");
            self.mistakes.push(Mistake::on(
                &part.value,
                problem,
                "let one index range over tuples",
            ));
        } else if let (Some(clause), []) = (clauses.first(), &key[..]) {
            let problem = "this family has no key, as its index binds no name";
            let fix = "name the index, as in `[i in 0..n]`";
            self.mistakes.push(match clause {
                Clause::For(step) => Mistake::on(&step.pattern, problem, fix),
                Clause::If(expr) | Clause::Members(expr) => Mistake::on(expr, problem, fix),
            });
        }
        for part in key {
            self.condition(&part.value, "a key");
            part.is_integer = self.is_integer(&part.value);
            // The compiler drops an error that repeats another at the same place. So a set whose
            // items cannot be keys is blamed once, where it first serves.
            let written = text(&Vec::from_iter(part.value.to_token_stream()));
            let binds = |step: &&Loop| step.names().iter().any(|name| *name == written);
            if let Some(step) = loops.clone().find(binds) {
                let (pattern, set) = (step.pattern.to_token_stream(), step.set.to_token_stream());
                let origin = format!("{written}: {pattern} in {set}");
                part.blamed = *self.key_origins.entry(origin).or_insert(part.blamed);
            }
        }
    }
}

impl Loop {
    fn is_counter(&self) -> bool {
        let is_name =
            matches!(&self.pattern, Pat::Ident(it) if it.by_ref.is_none() && it.subpat.is_none());
        is_name && matches!(self.set, Expr::Range(_))
    }
}
