//! The syntax tree of a model.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::visit::Visit;
use syn::{Expr, Pat, PatIdent};

use crate::compiler::mistake::Mistake;

pub struct Program {
    /// The `&mut Model` of `in ...;`.
    pub target: Option<TokenStream>,
    pub statements: Vec<Statement>,
}

pub enum Statement {
    Declaration(Box<Declaration>),
    Objective(Objective),
    /// A statement with mistakes, and the names that it may have meant to declare.
    Broken(Vec<Mistake>, Vec<Ident>),
}

pub struct Declaration {
    pub start: Span,
    /// Only a constraint may lack one.
    pub name: Option<Ident>,
    /// Empty, unless it declares a family.
    pub clauses: Vec<Clause>,
    pub body: Body,
}

pub enum Body {
    Variable(Limits),
    Expression(Term),
    /// `left <= right`, `left >= right` or `left == right`.
    Comparison(Term, Comparison, Term),
    /// `lower <= term <= upper`.
    Range(Term, Limits),
}

#[derive(Default)]
pub struct Limits {
    pub lower: Option<Term>,
    pub upper: Option<Term>,
    /// Both at once, by `==`.
    pub fixed: Option<Term>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Comparison {
    AtMost,
    AtLeast,
    Equal,
}

pub struct Objective {
    pub keyword: Ident,
    pub name: Option<Ident>,
    pub term: Term,
}

/// A step of an index set or of a sum.
pub enum Clause {
    For(Box<Pat>, Expr),
    If(Expr),
}

/// Model arithmetic, with the tokens that it was read from.
pub struct Term {
    pub kind: Kind,
    pub tokens: Vec<TokenTree>,
}

pub enum Kind {
    Number(f64),
    /// A number, a variable or an expression: only its type can tell.
    Rust(Box<Expr>),
    /// A variable or an expression of this `lp!`, with the number of indices that it was declared
    /// with. The check finds these among the former.
    Declared(Box<Expr>, usize),
    /// Terms with their signs.
    List(Vec<(f64, Term)>),
    Binary(Box<Term>, Operator, Box<Term>),
    Sum(Box<Term>, Vec<Clause>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Times,
    Over,
    Remainder,
}

impl Declaration {
    /// The name by which later statements know it. A label is none, so it hides no data.
    pub fn binding(&self) -> Option<&Ident> {
        self.name.as_ref().filter(|_| matches!(self.body, Body::Variable(_) | Body::Expression(_)))
    }

    /// The names that make up a member's key.
    pub fn key(&self) -> Vec<Ident> {
        let loops = self.clauses.iter().filter(|clause| matches!(clause, Clause::For(..)));
        loops.flat_map(Clause::names).collect()
    }
}

impl Clause {
    /// The names that it binds.
    pub fn names(&self) -> Vec<Ident> {
        struct Names(Vec<Ident>);
        impl Visit<'_> for Names {
            fn visit_pat_ident(&mut self, pattern: &PatIdent) {
                self.0.push(pattern.ident.clone());
            }
        }
        let mut names = Names(Vec::new());
        match self {
            Self::For(pattern, _) => names.visit_pat(pattern),
            Self::If(condition) => names.visit_expr(condition),
        }
        names.0
    }
}

impl Term {
    /// The first part that is known to be a variable, or an expression of variables.
    pub fn variable(&self) -> Option<&Self> {
        match &self.kind {
            Kind::Number(_) | Kind::Rust(_) => None,
            Kind::Declared(..) => Some(self),
            Kind::List(terms) => terms.iter().find_map(|(_, term)| term.variable()),
            Kind::Binary(left, _, right) => left.variable().or_else(|| right.variable()),
            Kind::Sum(term, _) => term.variable(),
        }
    }

    /// Its value, if it is made of literals alone.
    pub fn constant(&self) -> Option<f64> {
        match &self.kind {
            Kind::Number(value) => Some(*value),
            Kind::List(terms) => terms.iter().map(|(sign, t)| Some(sign * t.constant()?)).sum(),
            Kind::Binary(left, operator, right) => {
                let (right, left) = (right.constant()?, left.constant()?);
                Some(match operator {
                    Operator::Times => left * right,
                    Operator::Over => left / right,
                    Operator::Remainder => left % right,
                })
            }
            Kind::Rust(_) | Kind::Declared(..) | Kind::Sum(..) => None,
        }
    }
}
