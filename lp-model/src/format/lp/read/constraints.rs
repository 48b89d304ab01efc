//! The rows under `Subject To`.

use super::phrases::restrict;
use super::{Parsed, Parser};
use crate::format::error::{Fault, quoted};
use crate::format::lp::UPPER_SIDE;
use crate::format::lp::tokens::Kind;
use crate::format::number;

impl<'a> Parser<'a> {
    pub(super) fn constraint(&mut self) -> Parsed<'a> {
        const OPERATOR: &str = "`+`, `-`, `<=`, `>=` or `=`";
        let first = self.token;
        let label = if first.kind == Kind::Label { self.advance()?.text } else { "" };
        let mut sides = [None; 2];
        let mut constant = self.sum()?;
        let relation = self.relation(OPERATOR)?;
        if self.found.terms.is_empty() && !self.only_a_number_follows()? {
            let left = self.found.sides.read(constant, first.text);
            restrict(&mut sides, relation.mirrored(), left, first.text)?;
            constant = self.sum()?;
            if self.found.terms.is_empty() || matches!(self.token.kind, Kind::Relation(_)) {
                let (relation, (right, at)) = (self.relation(OPERATOR)?, self.side()?);
                restrict(&mut sides, relation, right, at)?;
            }
        } else {
            let (right, at) = self.side()?;
            restrict(&mut sides, relation, right, at)?;
        }
        // Otherwise the `y` of `x >= 2 y` would silently start the next row.
        if !self.token.starts_line && self.token.kind != Kind::Label {
            return Err(self.expected("a new line after the right-hand side, which is one number"));
        }
        let constant = number::coefficient(constant, first.text)?;
        let lower = sides[0].unwrap_or(f64::NEG_INFINITY) - constant;
        let upper = sides[1].unwrap_or(f64::INFINITY) - constant;
        number::check_sides(lower, upper, first.text)?;
        if first.gap.contains(UPPER_SIDE) && self.join_to_row_above(lower, upper) {
            return Ok(());
        }
        if !label.is_empty() && !self.found.labels.insert(label) {
            return Err(Fault::new(label, format!("row {} is declared twice", quoted(label))));
        }
        self.found.by_row.push_column(self.found.terms.iter().copied());
        self.draft.problem.add_row(lower, upper);
        self.draft.row_names.push(label.into());
        Ok(())
    }

    /// Joins the two halves of a range, unless an edit has made them differ.
    fn join_to_row_above(&mut self, lower: f64, upper: f64) -> bool {
        let Some(above) = self.draft.problem.rows().checked_sub(1) else { return false };
        let terms = self.found.terms.iter().copied().filter(|term| term.1 != 0.0);
        let upper_above = &mut self.draft.problem.row_upper[above];
        let joins = (lower, *upper_above) == (f64::NEG_INFINITY, f64::INFINITY)
            && self.found.by_row.entries(above).eq(terms);
        if joins {
            *upper_above = upper;
        }
        joins
    }

    /// Whether a number comes next, and nothing else on its line.
    fn only_a_number_follows(&self) -> Parsed<'a, bool> {
        let (mut tokens, mut token) = (self.tokens, self.token);
        while let Kind::Sign(_) = token.kind {
            token = tokens.next()?;
        }
        Ok(matches!(token.kind, Kind::Number(_)) && tokens.next()?.starts_line)
    }
}
