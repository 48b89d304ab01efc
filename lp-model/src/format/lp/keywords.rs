//! The section headings of CPLEX LP, with the spellings of CPLEX, Gurobi, Xpress, SCIP and GLPK.

use super::tokens::{name_length, skip_blanks};
use crate::format::draft::maximizes;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Section {
    Objective { maximize: bool },
    SeveralObjectives,
    Constraints,
    LazyConstraints,
    UserCuts,
    Bounds,
    Generals,
    Binaries,
    End,
    Unsupported(&'static str),
}

/// A phrase comes before any other that is its beginning.
const HEADINGS: [(Section, &[&str]); 14] = [
    (Section::Constraints, &["subject to", "such that", "subjectto", "suchthat"]),
    (Section::Constraints, &["st", "st.", "s.t.", "s.t"]),
    (Section::LazyConstraints, &["lazy constraints", "delayed rows"]),
    (Section::UserCuts, &["user cuts", "model cuts"]),
    (Section::Bounds, &["bounds", "bound"]),
    (
        Section::Unsupported("general constraints"),
        &["general constraints", "general constraint", "gencons", "g.c."],
    ),
    (Section::Generals, &["generals", "general", "gens", "gen"]),
    (Section::Generals, &["integers", "integer", "ints", "int"]),
    (Section::Binaries, &["binaries", "binary", "bins", "bin"]),
    (
        Section::Unsupported("a semi-integer or partially integer variable"),
        &["semi integers", "semi integer", "s.i.", "partial integers", "partial integer", "p.i."],
    ),
    (
        Section::Unsupported("a semi-continuous variable"),
        &["semi-continuous", "semi continuous", "semis", "semi", "s.c."],
    ),
    (Section::Unsupported("special ordered sets"), &["sos"]),
    (Section::Unsupported("a piecewise-linear function"), &["pwlobj", "pwl"]),
    (Section::End, &["end"]),
];

/// The section whose heading starts `rest`, and the heading's length. `word` is the first word.
///
/// A keyword that the line goes on to use as a name is no heading.
pub(super) fn heading(rest: &str, word: &str, indented: bool) -> Option<(Section, usize)> {
    let (section, length) = phrase(rest, word)?;
    let after = skip_blanks(&rest[length..]);
    if let Some(beyond) = after.strip_prefix(':') {
        let is_heading = length > word.len() || !indented && skip_blanks(beyond).starts_with('\n');
        return is_heading.then_some((section, rest.len() - beyond.len()));
    }
    let takes_terms = matches!(
        section,
        Section::Objective { .. } | Section::Constraints | Section::LazyConstraints
    );
    let is_name = after.starts_with(['<', '>', '='])
        || after.starts_with(['+', '-']) && indented && !takes_terms
        || phrase_length(after, "free").is_some();
    (!is_name).then_some((section, length))
}

fn phrase(rest: &str, word: &str) -> Option<(Section, usize)> {
    let after = &rest[word.len()..];
    if let Some(maximize) = maximizes(word) {
        let several = ["multi-objectives", "multi-objective"];
        return Some(match several.iter().find_map(|it| phrase_length(skip_blanks(after), it)) {
            Some(length) => {
                (Section::SeveralObjectives, rest.len() - skip_blanks(after).len() + length)
            }
            None => (Section::Objective { maximize }, word.len()),
        });
    }
    let listed = HEADINGS.iter().find_map(|&(section, phrases)| {
        phrases.iter().find_map(|phrase| Some((section, phrase_length(rest, phrase)?)))
    });
    listed.or_else(|| {
        // Alone on their lines, these two may have their second word on the next, or lack it.
        let pairs = [("subject", "to"), ("such", "that")];
        let (_, second) = pairs.iter().find(|pair| pair.0.eq_ignore_ascii_case(word))?;
        let next = skip_blanks(after).strip_prefix('\n')?.trim_ascii_start();
        let length = phrase_length(next, second).map(|length| rest.len() - next.len() + length);
        Some((Section::Constraints, length.unwrap_or(word.len())))
    })
}

/// The length of `phrase` at the start of `text`, in any case and with any blanks between words.
pub(super) fn phrase_length(text: &str, phrase: &str) -> Option<usize> {
    if !text.as_bytes().first()?.eq_ignore_ascii_case(&phrase.as_bytes()[0]) {
        return None;
    }
    let mut rest = text;
    for word in phrase.split(' ') {
        let (start, after) = skip_blanks(rest).split_at_checked(word.len())?;
        if !start.eq_ignore_ascii_case(word) || name_length(after) > 0 {
            return None;
        }
        rest = after;
    }
    Some(text.len() - rest.len())
}

/// Whether some reader could take `name` for a keyword, or for a part of one.
pub(in crate::format) fn is_reserved(name: &str) -> bool {
    let parts = ["free", "subject", "to", "such", "that", "lazy", "user"];
    let phrases = HEADINGS.iter().flat_map(|(_, phrases)| phrases.iter());
    phrases.chain(&parts).any(|word| word.eq_ignore_ascii_case(name)) || maximizes(name).is_some()
}
