//! The sections about single variables: `Bounds`, `Generals` and `Binaries`.

use super::phrases::restrict;
use super::{Parsed, Parser};
use crate::format::error::{Fault, quoted};
use crate::format::lp::tokens::Kind;

impl<'a> Parser<'a> {
    pub(super) fn bound(&mut self) -> Parsed<'a> {
        let mut sides = [None; 2];
        let starts_with_number = self.token.kind != Kind::Name;
        if starts_with_number {
            let ((left, at), relation) = (self.side()?, self.relation("`<=`, `>=` or `=`")?);
            restrict(&mut sides, relation.mirrored(), left, at)?;
        }
        let name = self.token.text;
        let column = self.known_variable()?;
        if !starts_with_number && self.token.text.eq_ignore_ascii_case("free") {
            self.advance()?;
            sides[0] = Some(f64::NEG_INFINITY);
            self.warn_if_bounded(column, name);
        } else if !starts_with_number || matches!(self.token.kind, Kind::Relation(_)) {
            let (relation, (right, at)) = (self.relation("`<=`, `>=`, `=` or free")?, self.side()?);
            restrict(&mut sides, relation, right, at)?;
        }
        if let Some(lower) = sides[0] {
            self.draft.problem.column_lower[column] = lower;
        }
        if let Some(upper) = sides[1] {
            self.draft.problem.column_upper[column] = upper;
            if upper < 0.0 && sides[0].is_none() {
                self.found.negative_uppers.push((column, name));
            }
        }
        Ok(())
    }

    /// CLP and python-mip write `x <= 3` and then `x Free` for a variable with no lower bound.
    fn warn_if_bounded(&mut self, column: usize, name: &'a str) {
        let problem = &self.draft.problem;
        let lower = problem.column_lower[column];
        let outcome = if problem.column_upper[column].is_finite() {
            "keeps its upper bound and loses its lower one, as in CLP and SCIP; \
             HiGHS and GLPK drop both"
        } else if lower.is_finite() && lower != 0.0 {
            "loses its lower bound"
        } else {
            return;
        };
        let message =
            || format!("{} is declared free after a bound, so it {outcome}", quoted(name));
        self.found.bounded_then_free.get_or_insert_with(|| Fault::new(name, message()));
    }

    pub(super) fn integer(&mut self, binary: bool) -> Parsed<'a> {
        self.draft.first_integer.get_or_insert(self.token.text);
        let column = self.known_variable()?;
        self.draft.integer[column] = true;
        if binary {
            self.found.binaries.push(column);
        }
        Ok(())
    }

    /// A variable that the objective or a row should have named already.
    fn known_variable(&mut self) -> Parsed<'a, usize> {
        let (name, known) = (self.token.text, self.found.columns.len());
        let column = self.variable()?;
        if column == known {
            self.found.first_unused.get_or_insert(name);
        }
        Ok(column)
    }
}
