//! Tells a heading from a variable of the same name, such as `gen` or `bin`, that starts a line.

use super::Parser;
use crate::format::error::{Fault, quoted};
use crate::format::lp::keywords::Section;
use crate::format::lp::tokens::{Kind, Token};

impl Parser<'_> {
    /// Whether the current token, a keyword of `section`, is a variable. It follows `before`.
    #[cold]
    pub(super) fn keyword_is_variable(&mut self, section: Section, before: Kind) -> bool {
        let (word, mut ahead) = (self.token, self.tokens);
        let Ok(next) = ahead.next() else { return false };
        if !is_one_word(word) || next.kind == Kind::EndOfFile {
            return false;
        }
        if matches!(next.kind, Kind::Relation(_))
            || matches!(before, Kind::Sign(_) | Kind::Times | Kind::Relation(_))
        {
            return true;
        }
        let sign_follows = matches!(next.kind, Kind::Sign(_));
        let may_start_with_sign = matches!(section, Section::Bounds | Section::Constraints);
        match self.heading.kind {
            Kind::Section(Section::Objective { .. }) if before != Kind::Name => {
                let is_whole_objective = !matches!(before, Kind::Number(_))
                    && section != Section::Constraints
                    && matches!(next.kind, Kind::Section(_))
                    && indent(word) > indent(self.heading);
                is_whole_objective
                    || sign_follows && !may_start_with_sign
                    || self.objective_goes_on()
            }
            Kind::Section(Section::Constraints | Section::LazyConstraints | Section::UserCuts) => {
                sign_follows && (before == Kind::Label || !may_start_with_sign)
            }
            Kind::Section(Section::Bounds) => next.text.eq_ignore_ascii_case("free"),
            Kind::Section(Section::Generals | Section::Binaries) => {
                self.is_listed_variable(section)
            }
            _ => false,
        }
    }

    /// Whether only terms stand between the current token and a heading of constraints.
    fn objective_goes_on(&mut self) -> bool {
        let mut ahead = self.tokens;
        // The answer is kept, so that an objective of many keywords is scanned once.
        while self.found.objective_end.is_none() {
            let Ok(token) = ahead.next() else { break };
            match token.kind {
                Kind::Section(Section::Constraints) if indent(token) <= indent(self.token) => {
                    self.found.objective_end = Some(token.text);
                }
                Kind::Sign(_) | Kind::Number(_) | Kind::Name | Kind::Times => {}
                Kind::Section(_) if is_one_word(token) => {}
                _ => break,
            }
        }
        self.found.objective_end.is_some_and(|end| self.token.text.as_ptr() < end.as_ptr())
    }

    /// In a list of variables, only the layout can tell.
    fn is_listed_variable(&mut self, section: Section) -> bool {
        let (word, heading) = (self.token, self.heading);
        if !self.found.columns.contains(word.text) {
            return false;
        }
        let style = |it: Token| [0, 1].map(|at| it.text.as_bytes()[at].is_ascii_uppercase());
        let cannot_be_next = matches!(section, Section::Objective { .. } | Section::End);
        if cannot_be_next || indent(word) > indent(heading) || style(word) != style(heading) {
            return true;
        }
        let message = "is read as a heading, but a variable has that name too; indent the variable";
        let warning = || Fault::new(word.text, format!("{} {message}", quoted(word.text)));
        self.found.doubtful_heading.get_or_insert_with(warning);
        false
    }
}

/// A heading of two words, or with a colon or a hyphen, cannot be a name.
fn is_one_word(token: Token) -> bool {
    !token.text.contains(|letter: char| letter.is_whitespace() || letter == ':' || letter == '-')
}

fn indent(token: Token) -> usize {
    token.gap.rsplit('\n').next().map_or(0, str::len)
}
