//! The plain Rust in a term: which of it is a declared variable, and which misuses one.

use proc_macro2::{Ident, TokenTree};
use syn::visit::{self, Visit};
use syn::{Expr, ExprIndex};

use super::{Checker, Declared, own_function};
use crate::compiler::mistake::Mistake;
use crate::compiler::syntax::{Call, Clause, Kind, Member, Term, is_float};

/// A problem, which continues a sentence about the operand, and its fix.
type Objection = (String, String);

impl Checker {
    /// The declaration that `expr` names.
    fn lookup<'a>(&'a self, expr: &'a Expr) -> Option<(&'a Ident, &'a Declared)> {
        let Expr::Path(path) = expr else { return None };
        let name = path.path.get_ident().filter(|name| !self.is_index(name))?;
        Some((name, self.declared.get(name)?))
    }

    /// Whether `set` is a declared family, or a reference to one.
    pub(super) fn is_family(&self, set: &Expr) -> bool {
        let set = if let Expr::Reference(to) = set { &to.expr } else { set };
        self.lookup(set).is_some_and(|(_, declared)| !declared.key.is_empty())
    }

    /// Decides whether `call` is ours or the user's.
    pub(super) fn resolve(&mut self, call: Call, tokens: &[TokenTree]) -> Result<Kind, Mistake> {
        let Call { name, ours, rust } = call;
        let Expr::Call(written) = &rust else { return Ok(Kind::Rust(rust.into())) };
        // The user's function can take neither a variable nor a whole family that is declared here.
        let is_ours = self.variable_in(&rust).is_some()
            || written.args.iter().any(|argument| self.lookup(argument).is_some());
        let is_theirs = !is_ours
            && (ours.is_err()
                || self.is_index(&name)
                || *self.own.entry(name.clone()).or_insert_with(|| own_function::may_exist(&name)));
        if is_theirs {
            return Ok(Kind::Rust(rust.into()));
        }
        let clauses = match &ours {
            Ok(Kind::Sum(_, clauses)) => &clauses[..],
            Ok(Kind::Piece(piece)) => &piece.arguments[0].1,
            _ => &[],
        };
        match clauses {
            [Clause::Members(set)] if self.variable_in(set).is_some() => {
                Err(Mistake::no_loop(tokens))
            }
            _ => ours,
        }
    }

    /// The declared member that `expr` is, if it is one.
    pub(super) fn operand(&self, expr: &Expr) -> Result<Option<Member>, Objection> {
        let (base, index) = match expr {
            Expr::Index(ExprIndex { expr, index, .. }) => (&**expr, Some(&**index)),
            _ => (expr, None),
        };
        if let Some((name, _)) = index.and_then(|index| self.variable_in(index)) {
            let problem = format!("is not linear: its index uses the variable `{name}`");
            return Err((problem, "an index is data".into()));
        }
        let Some((name, Declared { key, has_integer_key, shape, .. })) = self.lookup(base) else {
            // In braces, a function may take a variable and give an expression.
            let misused = self.variable_in(base).filter(|_| !self.is_in_braces);
            return misused.map_or(Ok(None), |(name, _)| Err(function(base, name)));
        };
        let names = key.join(", ");
        // A single index may hold a tuple, and a single declared one may range over tuples.
        let (given, is_integer) = match index {
            None => (0, false),
            Some(index) if key.len() == 1 => (1, self.is_integer(index)),
            Some(Expr::Tuple(tuple)) => {
                (tuple.elems.len(), tuple.elems.iter().all(|part| self.is_integer(part)))
            }
            Some(Expr::Lit(_) | Expr::Binary(_)) => (1, false),
            Some(_) => (key.len().max(1), false),
        };
        match (given, key.len()) {
            (given, arity) if given == arity => {
                let is_key_itself = is_integer && *has_integer_key;
                Ok(Some(Member { arity, is_key_itself, shape: *shape }))
            }
            (_, 0) => {
                Err((format!("has an index, but `{name}` has none"), format!("write `{name}`")))
            }
            (0, _) => Err((
                "is a family, and needs an index".into(),
                format!("write `{name}[{names}]`, or `sum({name})` for them all"),
            )),
            (given, wanted) => Err((
                format!("has the wrong number of indices: {given}, where `{name}` takes {wanted}"),
                format!("it is declared as `{name}[{names}]`"),
            )),
        }
    }

    /// The first use of a single variable in plain Rust, outside blocks and closures.
    pub(super) fn variable_in<'a>(&'a self, expr: &'a Expr) -> Option<(&'a Ident, &'a Expr)> {
        struct Search<'a>(&'a Checker, Option<(&'a Ident, &'a Expr)>);
        impl<'a> Visit<'a> for Search<'a> {
            fn visit_expr(&mut self, expr: &'a Expr) {
                let found = match expr {
                    Expr::Index(index) => self.0.lookup(&index.expr),
                    _ => self.0.lookup(expr).filter(|(_, declared)| declared.key.is_empty()),
                };
                self.1 = self.1.or(found.map(|(name, _)| (name, expr)));
                visit::visit_expr(self, expr);
            }
            fn visit_block(&mut self, _: &syn::Block) {}
            fn visit_arm(&mut self, _: &syn::Arm) {}
            fn visit_expr_closure(&mut self, _: &syn::ExprClosure) {}
        }
        let mut search = Search(self, None);
        // Operands are borrowed anyway, so `&profit` is `profit`.
        let is_borrow = matches!(expr, Expr::Reference(to) if self.lookup(&to.expr).is_some());
        if !is_borrow {
            search.visit_expr(expr);
        }
        search.1
    }
}

fn function(expr: &Expr, variable: &Ident) -> Objection {
    let problem = format!("is not linear: it is a function of the variable `{variable}`");
    let method =
        if let Expr::MethodCall(call) = expr { call.method.to_string() } else { "".into() };
    let fix = match method.as_str() {
        "abs" => "write `abs(term)`, which is allowed where the model stays convex".into(),
        "max" | "min" => {
            format!("write `{method}(a, b)`, which is allowed where the model stays convex")
        }
        _ => "a variable can only be added, and scaled by data; \
              Rust that returns a linear `Expr` goes in `{ }`"
            .into(),
    };
    (problem, fix)
}

/// `left / right` in a branch of Rust's `if`, if it may be a division of integers.
pub fn quotient(left: &Term, right: &Term) -> Option<Kind> {
    let rust = |side: &Term| {
        let parsed =
            side.is_plain_data().then(|| syn::parse2(side.tokens.iter().cloned().collect()));
        parsed?.ok().filter(|expr| !is_float(expr))
    };
    Some(Kind::Quotient([rust(left)?, rust(right)?].into()))
}
