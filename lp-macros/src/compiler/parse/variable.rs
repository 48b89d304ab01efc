//! `var lower <= name[indices] <= upper, kind`, in which all but the name may be left out.

use proc_macro2::{Delimiter, Ident};

use super::clause::IndexSet;
use super::comparison::{Chain, chain};
use super::{index_set, integrality, name, term};
use crate::compiler::mistake::{Mistake, Result};
use crate::compiler::syntax::{Body, Comparison, Limits, Term};
use crate::compiler::tokens::{Cursor, as_name, inside, is_word, text};

/// A bare name may be the variable or its bound, so it is read as a term at first.
enum Side {
    Family(Ident, IndexSet),
    Term(Term),
}

impl Side {
    fn read(cursor: &mut Cursor<'_>) -> Result<Self> {
        let brackets = cursor.ident().and(cursor.skip(1).group(Delimiter::Bracket));
        if brackets.is_some_and(|group| inside(group).iter().any(|token| is_word(token, "in"))) {
            Ok(Self::Family(name(cursor)?, index_set(cursor)?))
        } else {
            term::term(cursor).map(Self::Term)
        }
    }

    /// How much it looks like the variable.
    fn likeness(&self) -> u8 {
        match self {
            Self::Family(..) => 2,
            Self::Term(term) => u8::from(as_name(&term.tokens[0]).is_some()),
        }
    }

    fn into_variable(self) -> Result<(Ident, IndexSet)> {
        let tokens = match self {
            Self::Family(name, indices) => return Ok((name, indices)),
            Self::Term(term) => term.tokens,
        };
        let mut cursor = Cursor::new(&tokens);
        if let Ok(name) = name(&mut cursor) {
            let indices = index_set(&mut cursor)?;
            if cursor.is_at_end() {
                return Ok((name, indices));
            }
        }
        let problem = format!("expected the name of a variable, not `{}`", text(&tokens));
        Err(Mistake::new(&tokens, problem, "write `var x >= 0;` or `var 0 <= x[i in set] <= 1;`"))
    }

    fn into_bound(self) -> Result<Option<Term>> {
        match self {
            Self::Term(term) => Ok(Some(term)),
            Self::Family(name, _) => {
                let fix = "the variable stands between its bounds: `var 0 <= x[i in set] <= 1;`";
                Err(Mistake::on(&name, format!("`{name}` is declared in a bound's place"), fix))
            }
        }
    }
}

pub fn declaration(cursor: &mut Cursor<'_>) -> Result<(Ident, IndexSet, Body)> {
    cursor.take(1);
    let mut limits = Limits::default();
    let variable = match chain(cursor, Side::read)? {
        Chain::One(variable) => variable,
        Chain::Two(left, comparison, right) => {
            let is_reversed = right.likeness() > left.likeness();
            let (variable, bound) = if is_reversed { (right, left) } else { (left, right) };
            let limit = match (comparison, is_reversed) {
                (Comparison::Equal, _) => &mut limits.fixed,
                (Comparison::AtMost, false) | (Comparison::AtLeast, true) => &mut limits.upper,
                _ => &mut limits.lower,
            };
            *limit = bound.into_bound()?;
            variable
        }
        Chain::Three([lower, variable, upper]) => {
            (limits.lower, limits.upper) = (lower.into_bound()?, upper.into_bound()?);
            variable
        }
    };
    let domain = integrality::domain(cursor)?;
    let (name, indices) = variable.into_variable()?;
    Ok((name, indices, Body::Variable(limits, domain)))
}
