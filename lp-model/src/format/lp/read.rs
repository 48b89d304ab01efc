//! Parses the sections of an LP file.

use std::borrow::Cow;

use lp_solver::sparse::SparseMatrix;
use rustc_hash::FxHashSet;

use super::tokens::{Kind, Relation, Section, Token, Tokens};
use super::{PROBLEM_NAME, UPPER_SIDE};
use crate::format::draft::{Draft, NameSet};
use crate::format::error::{Fault, quoted};
use crate::format::number::{self, Sides};

type Parsed<'a, T = ()> = Result<T, Fault<'a>>;

pub(in crate::format) fn read(text: &str) -> Parsed<'_, Draft<'_>> {
    let mut tokens = Tokens::new(text);
    let token = tokens.next()?;
    let mut parser = Parser { tokens, token, found: Found::default(), draft: Draft::default() };
    let name = token.gap.lines().find_map(|line| line.strip_prefix(PROBLEM_NAME));
    parser.draft.name = name.unwrap_or_default().trim().into();
    parser.sections()?;
    Ok(parser.finish())
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    token: Token<'a>,
    found: Found<'a>,
    draft: Draft<'a>,
}

#[derive(Default)]
struct Found<'a> {
    columns: NameSet<'a>,
    labels: FxHashSet<&'a str>,
    /// The sum being read, and where each column was last put in it.
    terms: Vec<(usize, f64)>,
    place: Vec<u32>,
    /// A column for each row.
    by_row: SparseMatrix,
    binaries: Vec<usize>,
    negative_uppers: Vec<(usize, &'a str)>,
    first_unused: Option<&'a str>,
    sides: Sides<'a>,
}

impl<'a> Parser<'a> {
    fn advance(&mut self) -> Parsed<'a, Token<'a>> {
        Ok(std::mem::replace(&mut self.token, self.tokens.next()?))
    }

    #[cold]
    fn expected(&self, what: &str) -> Fault<'a> {
        let found = match self.token.kind {
            Kind::EndOfFile => "but the file ends, so it may be cut short".to_owned(),
            Kind::Section(_) => format!("found the keyword {}", quoted(self.token.text)),
            Kind::Label => format!("found the label {}", quoted(self.token.text)),
            _ => format!("found {}", quoted(self.token.text)),
        };
        Fault::new(self.token.text, format!("expected {what}, {found}"))
    }

    fn in_section(&self) -> bool {
        !matches!(self.token.kind, Kind::Section(_) | Kind::EndOfFile)
    }

    fn sections(&mut self) -> Parsed<'a> {
        match self.token.kind {
            Kind::Section(Section::Objective { maximize }) => self.objective(maximize)?,
            Kind::Section(Section::Constraints) => {}
            Kind::Label if crate::format::draft::maximizes(self.token.text).is_some() => {
                let message = "expected Minimize or Maximize with no colon; \
                               this looks like lp_solve's format, and only CPLEX LP is read";
                return Err(Fault::new(self.token.text, message));
            }
            _ => return Err(self.expected("Minimize or Maximize")),
        }
        loop {
            let Kind::Section(section) = self.token.kind else { return Err(self.expected("End")) };
            let header = self.token.text;
            match section {
                Section::End => return self.after_end(),
                Section::Objective { .. } => {
                    return Err(Fault::new(header, "a model has one objective, which comes first"));
                }
                _ => self.advance()?,
            };
            while self.in_section() {
                match section {
                    Section::Constraints => self.constraint()?,
                    Section::Bounds => self.bound()?,
                    Section::Unsupported(what) => return Err(Fault::unsupported(header, what)),
                    _ => self.integer(section == Section::Binaries)?,
                }
            }
        }
    }

    /// Text after `End` is refused, since a variable of that name would cut the model short.
    fn after_end(&mut self) -> Parsed<'a> {
        self.advance()?;
        match self.token.kind {
            Kind::EndOfFile => Ok(()),
            _ => Err(self.expected("nothing but comments after End")),
        }
    }

    fn objective(&mut self, maximize: bool) -> Parsed<'a> {
        self.advance()?;
        self.draft.maximize = maximize;
        if self.token.kind == Kind::Label {
            self.draft.objective_name = self.advance()?.text.into();
        }
        let start = self.token.text;
        self.draft.problem.offset = number::coefficient(self.sum()?, start)?;
        for &(column, cost) in &self.found.terms {
            self.draft.problem.cost[column] = cost;
        }
        if self.in_section() { Err(self.expected("`+`, `-` or Subject To")) } else { Ok(()) }
    }

    /// Reads terms into `found.terms`, and returns the sum of the constants among them.
    fn sum(&mut self) -> Parsed<'a, f64> {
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
                Kind::Sign(_) => {}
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

    fn variable(&mut self) -> Parsed<'a, usize> {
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

    /// A variable that the objective or a row should have named already.
    fn known_variable(&mut self) -> Parsed<'a, usize> {
        let (name, known) = (self.token.text, self.found.columns.len());
        let column = self.variable()?;
        if column == known {
            self.found.first_unused.get_or_insert(name);
        }
        Ok(column)
    }

    fn relation(&mut self, expected: &str) -> Parsed<'a, Relation> {
        let Kind::Relation(relation) = self.token.kind else { return Err(self.expected(expected)) };
        self.advance()?;
        Ok(relation)
    }

    fn side(&mut self) -> Parsed<'a, (f64, &'a str)> {
        let sign = self.signs()?;
        let Kind::Number(size) = self.token.kind else { return Err(self.expected("a number")) };
        let at = self.advance()?.text;
        Ok((self.found.sides.read(sign * size, at), at))
    }

    /// Whether a number comes next, and nothing else on its line.
    fn only_a_number_follows(&self) -> Parsed<'a, bool> {
        let (mut tokens, mut token) = (self.tokens, self.token);
        while let Kind::Sign(_) = token.kind {
            token = tokens.next()?;
        }
        Ok(matches!(token.kind, Kind::Number(_)) && tokens.next()?.starts_line)
    }

    fn constraint(&mut self) -> Parsed<'a> {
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

    fn bound(&mut self) -> Parsed<'a> {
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
            sides = [Some(f64::NEG_INFINITY), Some(f64::INFINITY)];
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

    fn integer(&mut self, binary: bool) -> Parsed<'a> {
        self.draft.first_integer.get_or_insert(self.token.text);
        let column = self.known_variable()?;
        self.draft.integer[column] = true;
        if binary {
            self.found.binaries.push(column);
        }
        Ok(())
    }

    fn finish(self) -> Draft<'a> {
        let Self { found, mut draft, .. } = self;
        let problem = &mut draft.problem;
        problem.matrix = found.by_row.transpose();
        for column in found.binaries {
            problem.column_lower[column] = problem.column_lower[column].max(0.0);
            problem.column_upper[column] = problem.column_upper[column].min(1.0);
        }
        let crossed = found.negative_uppers.into_iter().find(|&(column, _)| {
            problem.column_lower[column] == 0.0 && problem.column_upper[column] < 0.0
        });
        let crossed = crossed.map(|(_, name)| {
            let message = "has a negative upper bound, but its lower bound stays 0 in LP format, \
                           so the model is infeasible; for no lower bound, put `-inf <=` before it";
            Fault::new(name, format!("{} {message}", quoted(name)))
        });
        let unused = found.first_unused.map(|name| {
            let message = "is in no row and not in the objective; is it misspelt?";
            Fault::new(name, format!("{} {message}", quoted(name)))
        });
        draft.warnings.extend([crossed, unused, found.sides.warning()].into_iter().flatten());
        draft.column_names = found.columns.into_iter().map(Cow::Borrowed).collect();
        for (row, name) in draft.row_names.iter_mut().enumerate().filter(|it| it.1.is_empty()) {
            let mut made = format!("c{}", row + 1);
            while found.labels.contains(made.as_str()) {
                made.push('_');
            }
            *name = made.into();
        }
        draft
    }
}

/// Sets the lower side, the upper side or both, each at most once.
fn restrict<'a>(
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
