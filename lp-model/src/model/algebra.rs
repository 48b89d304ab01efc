//! A model and its parts as readable algebra.

use std::fmt::{self, Write};

use super::{Data, Model, Sense};
use crate::expression::Piece;
use crate::handle::Kind;
use crate::text::Exact;
use crate::{Bounds, Constraint, Expr, Handle};

impl Model {
    /// A constraint as algebra, such as `wood: 4 tables + chairs <= 100`, or a variable with its
    /// bounds, such as `0 <= chairs <= 40`.
    #[track_caller]
    pub fn algebra<H: Handle>(&self, handle: H) -> String {
        let (name, bounds) = (self.name_of(handle), self.bounds(handle));
        match H::KIND {
            Kind::Variable => bounded(&name, bounds),
            _ => {
                let row = self.row(Constraint(handle.id()));
                format!("{name}: {}", bounded(&self.data.expression_algebra(&row), bounds))
            }
        }
    }
}

/// Pieces that are nested deeper than this are printed as `max(...)`. Shared pieces could
/// otherwise make a text that doubles in length with each level.
const DEEPEST: usize = 6;

impl Data {
    /// An expression as algebra: `2 x - y + abs(x - 3) + 1`.
    pub(super) fn expression_algebra(&self, expression: &Expr) -> String {
        self.nested_algebra(expression, 0)
    }

    fn nested_algebra(&self, expression: &Expr, depth: usize) -> String {
        let terms = expression.terms().map(|(var, value)| (var.0.index(), value));
        let terms = terms.filter(|term| !self.variables.is_removed(term.0));
        let terms = terms.map(|(index, value)| (Some(self.variables.name(index)), value));
        let pieces = expression.pieces.iter();
        let pieces = pieces.map(|(it, value)| (Some(self.piece_algebra(it, depth).into()), *value));
        let constant = (expression.constant != 0.0).then_some((None, expression.constant));
        let mut text = String::new();
        for (name, coefficient) in terms.chain(pieces).chain(constant) {
            text += match (text.is_empty(), coefficient < 0.0) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let size = Exact(coefficient.abs());
            // Writing to a string cannot fail.
            let _ = match name {
                None => write!(text, "{size}"),
                Some(name) if size.0 == 1.0 => text.write_str(&name),
                Some(name) => write!(text, "{size} {name}"),
            };
        }
        if text.is_empty() { "0".into() } else { text }
    }

    fn piece_algebra(&self, piece: &Piece, depth: usize) -> String {
        let arguments: Vec<String> = match depth {
            DEEPEST.. => vec!["...".into()],
            _ => piece.arguments.iter().map(|it| self.nested_algebra(it, depth + 1)).collect(),
        };
        format!("{}({})", piece.function.name(), arguments.join(", "))
    }
}

/// `text` between its bounds.
fn bounded(text: &str, bounds: Bounds) -> String {
    let (lower, upper) = (Exact(bounds.lower), Exact(bounds.upper));
    match (bounds.lower > f64::NEG_INFINITY, bounds.upper < f64::INFINITY) {
        (false, false) => format!("{text} free"),
        (true, false) => format!("{text} >= {lower}"),
        (false, true) => format!("{text} <= {upper}"),
        _ if bounds.lower == bounds.upper => format!("{text} == {lower}"),
        _ => format!("{lower} <= {text} <= {upper}"),
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.sense() == Sense::Minimize { "minimize\n  " } else { "maximize\n  " })?;
        if !self.objective_name().is_empty() {
            write!(f, "{}: ", self.objective_name())?;
        }
        f.write_str(&self.data.expression_algebra(&self.objective()))?;
        section(f, "subject to", self.constraints().map(|constraint| self.algebra(constraint)))?;
        let mark = |var| if self.is_integer(var) { ", integer" } else { "" };
        section(f, "variables", self.variables().map(|var| self.algebra(var) + mark(var)))?;
        let defined = |(name, value)| format!("{name} = {}", self.data.expression_algebra(value));
        section(f, "expressions", self.expressions().map(defined))
    }
}

fn section(
    f: &mut fmt::Formatter<'_>,
    title: &str,
    lines: impl Iterator<Item = String>,
) -> fmt::Result {
    for (number, line) in lines.enumerate() {
        if number == 0 {
            write!(f, "\n{title}")?;
        }
        write!(f, "\n  {line}")?;
    }
    Ok(())
}
