//! The mistakes that the tokens alone show. What comes from outside is left to the type checker.

use std::collections::{HashMap, HashSet};

use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::visit::{self, Visit};
use syn::{Expr, ExprIndex};

use crate::compiler::mistake::Mistake;
use crate::compiler::syntax::{
    Body, Clause, Declaration, Kind, Limits, Operator, Program, Statement, Term,
};
use crate::compiler::tokens::text;

/// The longest tuple that can be hashed.
const MOST_INDICES: usize = 12;

/// Finds the declared names in the terms, and breaks each statement that has mistakes.
pub fn program(program: &mut Program) {
    let mut checker = Checker::default();
    for statement in &mut program.statements {
        let mut bindings = Vec::new();
        match statement {
            Statement::Declaration(declaration) => {
                checker.declaration(declaration);
                bindings.extend(declaration.binding().cloned());
            }
            Statement::Objective(objective) => {
                checker.term(&mut objective.term);
                if std::mem::replace(&mut checker.has_objective, true) {
                    let fix = "keep one, or add them up with weights";
                    let problem = "a model has one objective, and this is a second";
                    checker.mistakes.push(Mistake::on(&objective.keyword, problem, fix));
                }
            }
            Statement::Broken(_, names) => checker.forget(names),
        }
        if !checker.mistakes.is_empty() {
            checker.forget(&bindings);
            *statement = Statement::Broken(std::mem::take(&mut checker.mistakes), bindings);
        }
    }
}

#[derive(Default)]
struct Checker {
    /// The variables and expressions so far, with the names of their indices.
    declared: HashMap<Ident, Vec<Ident>>,
    /// The fields of the handles so far.
    taken: HashSet<Ident>,
    /// The indices in force, which hide declarations.
    indices: Vec<Ident>,
    has_objective: bool,
    /// Those of the statement under way.
    mistakes: Vec<Mistake>,
}

impl Checker {
    fn forget(&mut self, names: &[Ident]) {
        for name in names {
            self.declared.remove(name);
        }
    }

    fn declaration(&mut self, declaration: &mut Declaration) {
        if let Some(name) = declaration.name.as_ref().filter(|n| !self.taken.insert(n.unraw())) {
            let fix = "rename one: each variable, expression and constraint has its own name";
            self.mistakes.push(Mistake::on(name, format!("`{name}` is declared twice"), fix));
        }
        let key = declaration.key();
        self.key(&declaration.clauses, &key);
        self.enter(&declaration.clauses);
        match &mut declaration.body {
            Body::Variable(limits) => self.limits(limits),
            Body::Expression(term) => self.term(term),
            Body::Comparison(left, _, right) => {
                self.term(left);
                self.term(right);
            }
            Body::Range(term, limits) => {
                self.term(term);
                self.limits(limits);
            }
        }
        self.indices.clear();
        self.declared.extend(declaration.binding().map(|name| (name.clone(), key)));
    }

    fn key(&mut self, clauses: &[Clause], key: &[Ident]) {
        let repeated = key.iter().enumerate().find(|(place, name)| key[..*place].contains(name));
        if let Some((_, name)) = repeated {
            let problem = format!("the index `{name}` is declared twice");
            self.mistakes.push(Mistake::on(name, problem, "give each index its own name"));
        } else if let Some(name) = key.get(MOST_INDICES) {
            let problem = format!("a key has at most {MOST_INDICES} parts");
            self.mistakes.push(Mistake::on(name, problem, "let one index range over tuples"));
        } else if let (Some(clause), []) = (clauses.first(), key) {
            let problem = "this family has no key, as its index binds no name";
            let fix = "name the index, as in `[i in 0..n]`";
            self.mistakes.push(match clause {
                Clause::For(pattern, _) => Mistake::on(pattern, problem, fix),
                Clause::If(condition) => Mistake::on(condition, problem, fix),
            });
        }
    }

    fn enter(&mut self, clauses: &[Clause]) {
        for clause in clauses {
            if let Clause::If(condition) = clause
                && let Some((name, used)) = self.variable_in(condition)
            {
                let problem = format!("a filter cannot use `{name}`: it has no value until solved");
                let fix = "filter on data and indices, and restrict variables by constraints";
                self.mistakes.push(Mistake::on(used, problem, fix));
            }
            self.indices.extend(clause.names());
        }
    }

    fn limits(&mut self, limits: &mut Limits) {
        for limit in [&mut limits.lower, &mut limits.upper, &mut limits.fixed].into_iter().flatten()
        {
            self.term(limit);
            if let Some(Term { tokens, .. }) = limit.variable() {
                let problem = format!("a bound must be data, but `{}` is a variable", text(tokens));
                let fix = "state this side as a constraint of its own, such as `x <= y;`";
                self.mistakes.push(Mistake::new(tokens, problem, fix));
            }
        }
        if let (Some(lower), Some(upper)) = (&limits.lower, &limits.upper)
            && lower.constant().zip(upper.constant()).is_some_and(|(lower, upper)| lower > upper)
        {
            let (least, most) = (text(&lower.tokens), text(&upper.tokens));
            let problem = format!("the lower bound `{least}` is above the upper bound `{most}`");
            self.mistakes.push(Mistake::new(&lower.tokens, problem, "swap them"));
        }
    }

    fn term(&mut self, term: &mut Term) {
        let before = self.mistakes.len();
        match &mut term.kind {
            Kind::Number(_) | Kind::Declared(..) => {}
            Kind::Rust(expr) => match self.operand(expr) {
                Ok(Some(arity)) => term.kind = Kind::Declared(expr.clone(), arity),
                Ok(None) => {}
                Err((problem, fix)) => {
                    let problem = format!("`{}` {problem}", text(&term.tokens));
                    self.mistakes.push(Mistake::new(&term.tokens, problem, fix));
                }
            },
            Kind::List(terms) => terms.iter_mut().for_each(|(_, term)| self.term(term)),
            Kind::Sum(body, clauses) => {
                let outer = self.indices.len();
                self.enter(clauses);
                self.term(body);
                self.indices.truncate(outer);
            }
            Kind::Binary(left, operator, right) => {
                self.term(left);
                self.term(right);
                let found =
                    nonlinearity(left, *operator, right).filter(|_| self.mistakes.len() == before);
                self.mistakes.extend(found.map(|(why, fix)| Mistake::new(&term.tokens, why, fix)));
            }
        }
    }

    /// The declaration that `expr` names, with the names of its indices.
    fn lookup<'a>(&'a self, expr: &'a Expr) -> Option<(&'a Ident, &'a [Ident])> {
        let Expr::Path(path) = expr else { return None };
        let name = path.path.get_ident().filter(|name| !self.indices.contains(name))?;
        Some((name, self.declared.get(name)?))
    }

    /// The number of indices of the declaration that `expr` is a member of; or a problem and fix.
    fn operand(&self, expr: &Expr) -> Result<Option<usize>, (String, String)> {
        let (base, index) = match expr {
            Expr::Index(ExprIndex { expr, index, .. }) => (&**expr, Some(&**index)),
            _ => (expr, None),
        };
        if let Some((name, _)) = index.and_then(|index| self.variable_in(index)) {
            let problem = format!("is not linear: its index uses the variable `{name}`");
            return Err((problem, "an index is data".into()));
        }
        let Some((name, key)) = self.lookup(base) else {
            return self.variable_in(base).map_or(Ok(None), |(name, _)| Err(function(base, name)));
        };
        let names = key.iter().map(Ident::to_string).collect::<Vec<_>>().join(", ");
        // A single index may hold a tuple, and a single declared one may range over tuples.
        let given = match index {
            None => 0,
            Some(_) if key.len() == 1 => 1,
            Some(Expr::Tuple(tuple)) => tuple.elems.len(),
            Some(Expr::Lit(_) | Expr::Binary(_)) => 1,
            Some(_) => key.len().max(1),
        };
        match (given, key.len()) {
            (given, wanted) if given == wanted => Ok(Some(wanted)),
            (_, 0) => {
                Err((format!("has an index, but `{name}` has none"), format!("write `{name}`")))
            }
            (0, _) => Err((
                "is a family, and needs an index".into(),
                format!("write `{name}[{names}]`, or `sum({name}[{names}] for ...)` for them all"),
            )),
            (given, wanted) => Err((
                format!("has the wrong number of indices: {given}, where `{name}` takes {wanted}"),
                format!("it is declared as `{name}[{names}]`"),
            )),
        }
    }

    /// The first use of a single variable in plain Rust, outside blocks and closures.
    fn variable_in<'a>(&'a self, expr: &'a Expr) -> Option<(&'a Ident, &'a Expr)> {
        struct Search<'a>(&'a Checker, Option<(&'a Ident, &'a Expr)>);
        impl<'a> Visit<'a> for Search<'a> {
            fn visit_expr(&mut self, expr: &'a Expr) {
                let found = match expr {
                    Expr::Index(index) => self.0.lookup(&index.expr),
                    _ => self.0.lookup(expr).filter(|(_, key)| key.is_empty()),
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

fn function(expr: &Expr, variable: &Ident) -> (String, String) {
    if let Expr::Call(call) = expr
        && matches!(&*call.func, Expr::Path(path) if path.path.is_ident("sum"))
    {
        return ("has no `for`".into(), "write `sum(term for pattern in set)`".into());
    }
    let fix = "a variable can only be added, and scaled by data; \
               Rust that returns a linear `Expr` goes in `{ }`";
    (format!("is not linear: it is a function of the variable `{variable}`"), fix.into())
}

/// The problem and the fix, if `left operator right` is not linear.
fn nonlinearity(left: &Term, operator: Operator, right: &Term) -> Option<(String, String)> {
    let quoted = || (text(&left.tokens), text(&right.tokens));
    match (left.variable(), operator, right.variable()) {
        (Some(_), Operator::Times, Some(variable)) => {
            let are_single = [left, right].iter().all(|t| matches!(t.kind, Kind::Declared(..)));
            let why = if are_single { "both are variables" } else { "both hold variables" };
            let ((left, right), name) = (quoted(), text(&variable.tokens));
            Some((
                format!("`{left}` times `{right}` is not linear: {why}"),
                format!("one factor must be data; if `{name}` is known, define it outside `lp!`"),
            ))
        }
        (_, Operator::Over, Some(_)) => Some((
            format!("division by `{}` is not linear: a divisor must be data", quoted().1),
            "if its sign is known, multiply both sides by it".into(),
        )),
        (Some(_), Operator::Remainder, _) | (_, Operator::Remainder, Some(_)) => Some((
            "`%` is not linear in a variable".into(),
            "both of its sides must be data".into(),
        )),
        _ => None,
    }
}
