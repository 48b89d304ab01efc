//! The phrases that every section is made of: sums, variables, relations and their sides.

use super::{Found, Parsed, Parser};
use crate::format::error::{Fault, quoted};
use crate::format::lp::tokens::{Kind, Relation, Token};
use crate::format::number;

impl<'a> Parser<'a> {
    pub(super) fn advance(&mut self) -> Parsed<'a, Token<'a>> {
        let passed = std::mem::replace(&mut self.token, self.tokens.next()?);
        if let Kind::Section(section) = self.token.kind
            && self.keyword_is_variable(section, passed.kind)
        {
            self.token.kind = Kind::Name;
        }
        Ok(passed)
    }

    #[cold]
    pub(super) fn expected(&self, what: &str) -> Fault<'a> {
        let found = match self.token.kind {
            Kind::EndOfFile => "but the file ends, so it may be cut short".to_owned(),
            Kind::Section(_) => format!("found the keyword {}", quoted(self.token.text)),
            Kind::Label => format!("found the label {}", quoted(self.token.text)),
            _ => format!("found {}", quoted(self.token.text)),
        };
        Fault::new(self.token.text, format!("expected {what}, {found}"))
    }

    /// Reads terms into `found.terms`, and returns the sum of the constants among them.
    pub(super) fn sum(&mut self) -> Parsed<'a, f64> {
        self.found.terms.clear();
        let mut constant = 0.0;
        if !matches!(self.token.kind, Kind::Sign(_) | Kind::Number(_) | Kind::Name) {
            return Ok(constant);
        }
        loop {
            let sign = self.signs()?;
            let first = self.token;
            match first.kind {
                Kind::Name => self.term(sign, first.text)?,
                Kind::Number(size) => {
                    self.advance()?;
                    if self.token.kind == Kind::Times {
                        self.advance()?;
                        self.term(sign * size, first.text)?;
                    } else if self.token.kind == Kind::Name {
                        self.term(sign * size, first.text)?;
                    } else {
                        constant += sign * size;
                    }
                }
                _ => return Err(self.expected("a number or a variable")),
            }
            match self.token.kind {
                Kind::Sign(sign) => {
                    self.found.has_hyphen |= sign < 0.0 && self.token.gap.is_empty()
                }
                Kind::Times => return Err(Fault::unsupported(self.token.text, "a product")),
                _ => return Ok(constant),
            }
        }
    }

    fn signs(&mut self) -> Parsed<'a, f64> {
        let mut product = 1.0;
        while let Kind::Sign(sign) = self.token.kind {
            product *= sign;
            self.advance()?;
        }
        Ok(product)
    }

    fn term(&mut self, coefficient: f64, at: &'a str) -> Parsed<'a> {
        let column = self.variable()?;
        let Found { terms, place, .. } = &mut self.found;
        let total = match terms.get_mut(place[column] as usize) {
            Some((earlier, total)) if *earlier == column => {
                *total += coefficient;
                *total
            }
            _ => {
                place[column] = terms.len() as u32;
                terms.push((column, coefficient));
                coefficient
            }
        };
        number::coefficient(total, at).map(drop)
    }

    pub(super) fn variable(&mut self) -> Parsed<'a, usize> {
        if self.token.kind != Kind::Name {
            return Err(self.expected("a variable"));
        }
        let name = self.advance()?.text;
        let (column, is_new) = self.found.columns.insert_full(name);
        if is_new {
            self.draft.problem.add_column(0.0, 0.0, f64::INFINITY, []);
            self.draft.integer.push(false);
            self.found.place.push(0);
            self.found.by_row.add_empty_rows(1);
        }
        Ok(column)
    }

    pub(super) fn relation(&mut self, expected: &str) -> Parsed<'a, Relation> {
        let Kind::Relation(relation) = self.token.kind else { return Err(self.expected(expected)) };
        self.advance()?;
        Ok(relation)
    }

    pub(super) fn side(&mut self) -> Parsed<'a, (f64, &'a str)> {
        let sign = self.signs()?;
        let Kind::Number(size) = self.token.kind else { return Err(self.expected("a number")) };
        let at = self.advance()?.text;
        Ok((self.found.sides.read(sign * size, at), at))
    }
}

/// Sets the lower side, the upper side or both, each at most once.
pub(super) fn restrict<'a>(
    sides: &mut [Option<f64>; 2],
    relation: Relation,
    value: f64,
    at: &'a str,
) -> Parsed<'a> {
    let restricted = match relation {
        Relation::AtLeast => &mut sides[..1],
        Relation::AtMost => &mut sides[1..],
        Relation::Equal => &mut sides[..],
    };
    if restricted.iter().any(Option::is_some) {
        return Err(Fault::new(at, "expected both comparisons to be `<=`, or both `>=`"));
    }
    restricted.fill(Some(value));
    number::check_sides(sides[0].unwrap_or(0.0), sides[1].unwrap_or(0.0), at)
}
