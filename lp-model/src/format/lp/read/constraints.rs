//! The rows under `Subject To`.

use rustc_hash::FxHashMap;

use super::phrases::restrict;
use super::{Parsed, Parser};
use crate::format::error::{Fault, and_more, quoted};
use crate::format::lp::tokens::Kind;
use crate::format::lp::{PLACEHOLDER, UPPER_SIDE};
use crate::format::number;

impl<'a> Parser<'a> {
    pub(super) fn constraint(&mut self, is_cut: bool) -> Parsed<'a> {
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
        if is_cut {
            self.draft.first_cut.get_or_insert(first.text);
            return Ok(());
        }
        let says_nothing =
            || lower <= 0.0 && upper >= 0.0 && self.found.terms.iter().all(|term| term.1 == 0.0);
        if first.gap.contains(PLACEHOLDER) && says_nothing() {
            return Ok(());
        }
        if first.gap.contains(UPPER_SIDE) && self.join_to_row_above(lower, upper) {
            return Ok(());
        }
        if !label.is_empty() && !self.found.labels.insert(label) {
            self.found.repeated_labels.push((self.draft.row_names.len(), label));
        }
        self.found.by_row.push_column(self.found.terms.iter().copied());
        self.draft.problem.add_row(lower, upper);
        self.draft.row_names.push(label.into());
        Ok(())
    }

    /// Passes the level that Gurobi puts on the line of `Lazy Constraints`.
    pub(super) fn lazy_level(&mut self) -> Parsed<'a> {
        if !self.token.starts_line && matches!(self.token.kind, Kind::Number(_)) {
            let next = self.tokens.clone().next()?;
            if next.starts_line || next.kind == Kind::Label {
                self.advance()?;
            }
        }
        Ok(())
    }

    /// Names the rows that have no label, or the label of an earlier row.
    pub(super) fn name_rows(&mut self) {
        let (names, labels) = (&mut self.draft.row_names, &self.found.labels);
        for (row, name) in names.iter_mut().enumerate().filter(|it| it.1.is_empty()) {
            let mut made = format!("c{}", row + 1);
            while labels.contains(made.as_str()) {
                made.push('_');
            }
            *name = made.into();
        }
        let mut last_numbers = FxHashMap::default();
        for &(row, label) in &self.found.repeated_labels {
            let number = last_numbers.entry(label).or_insert(1u64);
            while labels.contains(&*names[row]) {
                *number += 1;
                names[row] = format!("{label}_{number}").into();
            }
        }
        if let [(row, label), others @ ..] = &self.found.repeated_labels[..] {
            let (old, new, more) = (quoted(label), quoted(&names[*row]), and_more(others.len()));
            let message =
                format!("an earlier row is labelled {old}, so this one is named {new}{more}");
            self.draft.warnings.push(Fault::new(label, message));
        }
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
