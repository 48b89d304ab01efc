//! The mistakes that are particular to integer and binary variables.

use super::Checker;
use crate::compiler::mistake::Mistake;
use crate::compiler::syntax::{Domain, Kind, Limits, Operator, Term};
use crate::compiler::tokens::{as_name, text};

/// The mistake in literal bounds that do not suit the kind of their variable.
pub fn bounds(limits: &Limits, domain: Domain) -> Option<Mistake> {
    let sides = [&limits.lower, &limits.upper].map(|it| it.as_ref().or(limits.fixed.as_ref()));
    let [lower, upper] = sides.map(|side| side.and_then(|it| Some((it, it.constant()?))));
    let is_outside = |(_, value): &(&Term, f64)| !(0.0..=1.0).contains(value);
    if domain == Domain::Binary
        && let Some((bound, _)) = lower.into_iter().chain(upper).find(is_outside)
    {
        let problem = format!("a binary variable is 0 or 1, and never `{}`", text(&bound.tokens));
        return Some(Mistake::new(&bound.tokens, problem, "drop the bound, or write `, integer`"));
    }
    let ((bound, least), (_, most)) = lower.zip(upper)?;
    (domain != Domain::Continuous && least.ceil() > most).then(|| {
        let fix = "widen them, or leave the variable continuous";
        Mistake::new(&bound.tokens, "no whole number is within these bounds", fix)
    })
}

impl Checker {
    /// The fix for a product in which a binary variable is meant to switch the other factor off.
    pub(super) fn switch_instead(
        &self,
        left: &Term,
        operator: Operator,
        right: &Term,
    ) -> Option<String> {
        let is_binary = |term: &Term| {
            let declared = as_name(&term.tokens[0]).and_then(|name| self.declared.get(&name));
            matches!(term.kind, Kind::Declared(..)) && declared.is_some_and(|it| it.is_binary)
        };
        let pairs = [(left, right), (right, left)].into_iter();
        let (switch, other) =
            pairs.filter(|_| operator == Operator::Times).find(|it| is_binary(it.0))?;
        let (switch, other) = (text(&switch.tokens), text(&other.tokens));
        Some(format!(
            "use `{other}` alone, and switch it off with `{other} <= most * {switch};`, \
             where `most` is the most that it can be"
        ))
    }
}
