//! `, integer` and `, binary`, and the messages for other languages' ways to say them.

use proc_macro2::TokenTree;

use crate::compiler::mistake::{Mistake, Result};
use crate::compiler::syntax::Domain;
use crate::compiler::tokens::{Cursor, is_punct, is_word, text};

/// Our word for what `token` may mean: a keyword of another modelling language, or a Rust type.
fn meaning(token: &TokenTree) -> Option<&'static str> {
    match token.to_string().to_lowercase().as_str() {
        "int" | "integer" | "integers" | "integral" | "general" => Some("integer"),
        "i8" | "i16" | "i32" | "i64" | "isize" | "u8" | "u16" | "u32" | "u64" | "usize" => {
            Some("integer")
        }
        "bin" | "binary" | "binaries" | "bool" | "boolean" => Some("binary"),
        _ => None,
    }
}

/// Reads what follows the bounds of a `var`.
pub fn domain(cursor: &mut Cursor<'_>) -> Result<Domain> {
    if !cursor.sees(",") {
        return Ok(Domain::Continuous);
    }
    let comma = cursor.take(1);
    let domain = if cursor.eat_word("integer") {
        Domain::Integer
    } else if cursor.eat_word("binary") {
        Domain::Binary
    } else {
        let fix = "give each variable a `var` of its own, and both bounds as `var 0 <= x <= 1;`";
        return Err(Mistake::new(comma, "`var` takes no list", fix));
    };
    Ok(domain)
}

/// The better message for a broken statement that asks for integers in another manner than ours.
pub fn slip(statement: Cursor<'_>) -> Option<Mistake> {
    let tokens = statement.rest();
    let is_var = statement.sees_word("var");
    let follows = |at: usize, mark| at > 0 && is_punct(&tokens[at - 1], mark);
    // In a bound, `n as usize` and `i32::MAX` are data.
    let is_data = |at: usize| {
        (at > 0 && is_word(&tokens[at - 1], "as"))
            || follows(at, '.')
            || statement.skip(at + 1).sees("::")
    };
    let may_ask = |at| at == 0 || follows(at, ',') || (is_var && !is_data(at));
    let mut asking = (0..tokens.len()).filter(|&at| may_ask(at) && meaning(&tokens[at]).is_some());
    let at = asking.next()?;
    let (word, ours) = (&tokens[at], meaning(&tokens[at])?);
    let bounds = if ours == "binary" { "" } else { " >= 0" };
    let form = format!("write `var x{bounds}, {ours};`, or `var x[i in set]{bounds}, {ours};`");
    let (word, problem, fix) = if at > 0 && !is_var {
        let fix = format!("put `, {ours}` on a `var`; to make a sum whole, equate it to one");
        (word, format!("only a variable can be {ours}"), fix)
    } else if let Some(second) = asking.next() {
        let fix = "keep one: a binary variable is an integer between 0 and 1".into();
        (&tokens[second], "a variable has one kind, and this is a second".into(), fix)
    } else if !follows(at, ',') {
        (word, "the kind of a variable comes last, after a comma".into(), form)
    } else if !is_word(word, ours) {
        (word, format!("`{}` is not a kind of variable", text(&tokens[at..=at])), form)
    } else if at + 1 < tokens.len() {
        (word, format!("`{ours}` comes last, after the index and the bounds"), form)
    } else {
        return None;
    };
    Some(Mistake::on(word, problem, fix))
}
