//! The plain Rust of a model, with two additions that leave its meaning as it is: maps take
//! several indices, and a division of integers that is easy to miss gives a warning.

use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{BinOp, Block, Expr, Stmt};

use super::{code, index};
use crate::compiler::syntax::is_float;

/// A set, a condition, a key or an index.
pub fn rust(expr: &Expr) -> TokenStream {
    rewritten(expr, false)
}

/// An operand of model arithmetic.
pub fn operand(expr: &Expr) -> TokenStream {
    match expr {
        Expr::Index(indexed) => index::outside(indexed),
        _ => rewritten(expr, true),
    }
}

/// The method whose version for integers is deprecated, at the user's own tokens.
pub fn division_warning(at: Span) -> Ident {
    Ident::new("integer_division", at)
}

fn rewritten(expr: &Expr, is_value: bool) -> TokenStream {
    let mut expr = expr.clone();
    rewrite(&mut expr, is_value);
    expr.into_token_stream()
}

/// `is_value` holds for what reads like model arithmetic. It does not in an index, an argument
/// or a condition, where a division of integers is expected. Blocks and closures are left alone.
fn rewrite(expr: &mut Expr, is_value: bool) {
    let plain = |expr: &mut Expr| rewrite(expr, false);
    match expr {
        Expr::Index(indexed) => {
            if matches!(*indexed.index, Expr::Tuple(_)) && index::is_place(&indexed.expr) {
                let parts = index::unguarded(&indexed.index);
                *indexed.index = Expr::Verbatim(index::map_key(indexed, &parts));
            } else {
                plain(&mut indexed.index);
            }
            plain(&mut indexed.expr);
        }
        Expr::Binary(both) => {
            let is_suspect =
                matches!(both.op, BinOp::Div(_)) && !is_float(&both.left) && !is_float(&both.right);
            rewrite(&mut both.left, is_value);
            rewrite(&mut both.right, is_value);
            if is_value && is_suspect {
                let warning = division_warning(both.op.span());
                *expr = Expr::Verbatim(code!(__lp::Divided(#both).#warning()));
            }
        }
        Expr::MethodCall(call) => {
            rewrite(&mut call.receiver, is_value);
            call.args.iter_mut().for_each(plain);
        }
        Expr::If(choice) => {
            plain(&mut choice.cond);
            rewrite_result(&mut choice.then_branch, is_value);
            choice.else_branch.iter_mut().for_each(|(_, branch)| rewrite_branch(branch, is_value));
        }
        Expr::Match(choice) => {
            plain(&mut choice.expr);
            choice.arms.iter_mut().for_each(|arm| rewrite_branch(&mut arm.body, is_value));
        }
        Expr::Paren(inner) => rewrite(&mut inner.expr, is_value),
        Expr::Cast(cast) => rewrite(&mut cast.expr, is_value),
        Expr::Unary(unary) => rewrite(&mut unary.expr, is_value),
        Expr::Group(inner) => plain(&mut inner.expr),
        Expr::Field(field) => plain(&mut field.base),
        Expr::Reference(to) => plain(&mut to.expr),
        Expr::Try(tried) => plain(&mut tried.expr),
        Expr::Let(binding) => plain(&mut binding.expr),
        Expr::Call(call) => call.args.iter_mut().for_each(plain),
        Expr::Tuple(tuple) => tuple.elems.iter_mut().for_each(plain),
        Expr::Range(range) => range.start.iter_mut().chain(&mut range.end).for_each(|it| plain(it)),
        _ => {}
    }
}

fn rewrite_branch(branch: &mut Expr, is_value: bool) {
    match branch {
        Expr::Block(braces) => rewrite_result(&mut braces.block, is_value),
        _ => rewrite(branch, is_value),
    }
}

fn rewrite_result(block: &mut Block, is_value: bool) {
    if let Some(Stmt::Expr(result, None)) = block.stmts.last_mut() {
        rewrite(result, is_value);
    }
}
