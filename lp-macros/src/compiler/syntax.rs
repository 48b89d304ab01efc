//! The syntax tree of a model.

use std::cell::Cell;
use std::rc::Rc;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::spanned::Spanned;
use syn::visit::Visit;
use syn::{Expr, Lit, Pat, PatIdent, Type};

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
    /// These two are empty, unless it declares a family.
    pub key: Vec<KeyPart>,
    pub clauses: Vec<Clause>,
    pub body: Body,
}

/// What stands before `for` in a declaration, or else a name that its loops bind.
pub struct KeyPart {
    pub value: Expr,
    /// Where an error is shown if its type cannot be a key.
    pub blamed: Span,
    /// Whether the check has found it to be an integer.
    pub is_integer: bool,
}

pub enum Body {
    Variable(Limits, Domain),
    Expression(Term),
    /// `left <= right`, `left >= right` or `left == right`.
    Comparison(Term, Comparison, Term),
    /// `lower <= term <= upper`.
    Range(Term, Limits),
}

/// The values that a variable may take within its bounds.
#[derive(Clone, Copy, PartialEq)]
pub enum Domain {
    Continuous,
    Integer,
    Binary,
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
    For(Box<Loop>),
    If(Expr),
    /// A loop over the members of a family or a collection, for [`Kind::Member`].
    Members(Expr),
}

/// `pattern in set`.
pub struct Loop {
    pub pattern: Pat,
    pub set: Expr,
    pub reuse: Reuse,
}

/// Whether a set must outlast its loop. The check finds out.
pub enum Reuse {
    /// It is made for this loop.
    None,
    /// It has a name, and the macro runs over it this often: once, or more.
    Counted(Rc<Cell<usize>>),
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
    /// A variable or an expression of this `lp!`. The check finds these among the former.
    Declared(Box<Expr>, Member),
    /// Terms with their signs.
    List(Vec<(f64, Term)>),
    Binary(Box<Term>, Operator, Box<Term>),
    Sum(Box<Term>, Vec<Clause>),
    /// The item of a [`Clause::Members`].
    Member {
        is_variable: bool,
    },
    Choice(Box<Choice>),
    Piece(Box<Piece>),
    /// The check replaces it with one of its two meanings.
    Call(Box<Call>),
    /// A division in a branch of Rust's `if`, which for integers rounds as it does in Rust.
    Quotient(Box<[Expr; 2]>),
}

/// What is known about a declared variable or expression where it is used.
#[derive(Clone, Copy)]
pub struct Member {
    /// The number of parts in its key.
    pub arity: usize,
    /// Whether the index is known to have the key's own type, as both are integers.
    pub is_key_itself: bool,
    pub shape: Shape,
}

/// What the literal signs of an expression's pieces allow it to be. A linear one is both.
#[derive(Clone, Copy)]
pub struct Shape {
    pub is_convex: bool,
    pub is_concave: bool,
}

pub struct Choice {
    pub condition: Expr,
    pub then: Term,
    /// Zero, if there is none.
    pub otherwise: Option<Term>,
    /// Whether it is written as Rust's `if`.
    pub has_braces: bool,
}

/// `abs`, `max` or `min`.
pub struct Piece {
    pub function: Function,
    /// Each gives one argument for each pass of its clauses.
    pub arguments: Vec<(Term, Vec<Clause>)>,
    /// Whether the model is convex only if the arguments turn out to be data.
    pub must_be_data: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Function {
    Abs,
    Max,
    Min,
}

/// A call of `abs`, `max`, `min` or `sum` that is also valid Rust.
pub struct Call {
    pub name: Ident,
    pub ours: Result<Kind, Mistake>,
    pub rust: Expr,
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
        self.name.as_ref().filter(|_| matches!(self.body, Body::Variable(..) | Body::Expression(_)))
    }
}

impl Objective {
    pub fn is_maximized(&self) -> bool {
        self.keyword.to_string().starts_with("max")
    }
}

impl KeyPart {
    pub fn new(value: Expr) -> Self {
        Self { blamed: value.span(), value, is_integer: false }
    }
}

/// Collects the names that patterns bind.
#[derive(Default)]
struct Names(Vec<Ident>);

impl Visit<'_> for Names {
    fn visit_pat_ident(&mut self, pattern: &PatIdent) {
        self.0.push(pattern.ident.clone());
    }
}

impl Loop {
    /// The names that it binds.
    pub fn names(&self) -> Vec<Ident> {
        let mut names = Names::default();
        names.visit_pat(&self.pattern);
        names.0
    }
}

impl Clause {
    pub fn as_loop(&self) -> Option<&Loop> {
        if let Self::For(step) = self { Some(step) } else { None }
    }

    /// The names that it binds.
    pub fn names(&self) -> Vec<Ident> {
        match self {
            Self::For(step) => step.names(),
            Self::If(condition) => names_in(condition),
            Self::Members(_) => Vec::new(),
        }
    }
}

/// The names that `condition` binds, by `let`.
pub fn names_in(condition: &Expr) -> Vec<Ident> {
    let mut names = Names::default();
    names.visit_expr(condition);
    names.0
}

/// Whether the tokens show that `expr` is a float.
pub fn is_float(expr: &Expr) -> bool {
    match expr {
        Expr::Lit(literal) => matches!(literal.lit, Lit::Float(_)),
        Expr::Cast(cast) => {
            matches!(&*cast.ty, Type::Path(to) if to.path.is_ident("f64") || to.path.is_ident("f32"))
        }
        Expr::Paren(inner) => is_float(&inner.expr),
        Expr::Unary(unary) => is_float(&unary.expr),
        Expr::Binary(both) => is_float(&both.left) || is_float(&both.right),
        _ => false,
    }
}

impl Choice {
    pub fn branches(&self) -> impl Iterator<Item = &Term> {
        [&self.then].into_iter().chain(&self.otherwise)
    }

    pub fn branches_mut(&mut self) -> impl Iterator<Item = &mut Term> {
        [&mut self.then].into_iter().chain(&mut self.otherwise)
    }
}

impl Function {
    pub fn name(self) -> &'static str {
        match self {
            Self::Abs => "abs",
            Self::Max => "max",
            Self::Min => "min",
        }
    }
}

impl Term {
    /// The first part that is known to be a variable, or an expression of variables.
    pub fn variable(&self) -> Option<&Self> {
        match &self.kind {
            Kind::Declared(..) | Kind::Member { is_variable: true } => Some(self),
            Kind::List(terms) => terms.iter().find_map(|(_, term)| term.variable()),
            Kind::Binary(left, _, right) => left.variable().or_else(|| right.variable()),
            Kind::Sum(term, _) => term.variable(),
            Kind::Choice(choice) => choice.branches().find_map(Self::variable),
            Kind::Piece(piece) => piece.arguments.iter().find_map(|(term, _)| term.variable()),
            _ => None,
        }
    }

    /// Whether it has no declared variable, and nothing that Rust lacks.
    pub fn is_plain_data(&self) -> bool {
        match &self.kind {
            Kind::Number(_) | Kind::Rust(_) | Kind::Quotient(_) => true,
            Kind::List(terms) => terms.iter().all(|(_, term)| term.is_plain_data()),
            Kind::Binary(left, _, right) => left.is_plain_data() && right.is_plain_data(),
            Kind::Choice(choice) => choice.has_braces && choice.branches().all(Self::is_plain_data),
            _ => false,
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
            _ => None,
        }
    }
}
