//! Splits an LP file into numbers, names, operators and section keywords.

use crate::format::draft::{keyword, maximizes};
use crate::format::error::{Fault, quoted};
use crate::format::number;

/// How far an index such as `[t-1]` may run. A limit keeps unclosed brackets from costing much.
const MAX_INDEX_BYTES: usize = 255;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

impl Relation {
    pub fn mirrored(self) -> Self {
        match self {
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Equal => Self::Equal,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Section {
    Objective { maximize: bool },
    Constraints,
    Bounds,
    Generals,
    Binaries,
    End,
    Unsupported(&'static str),
}

/// Longer phrases come before their beginnings.
const SECTIONS: [(&str, Section); 24] = [
    ("subject to", Section::Constraints),
    ("such that", Section::Constraints),
    ("lazy constraints", Section::Constraints),
    ("st", Section::Constraints),
    ("st.", Section::Constraints),
    ("s.t.", Section::Constraints),
    ("bounds", Section::Bounds),
    ("bound", Section::Bounds),
    ("general constraints", Section::Unsupported("general constraints")),
    ("generals", Section::Generals),
    ("general", Section::Generals),
    ("gen", Section::Generals),
    ("integers", Section::Generals),
    ("integer", Section::Generals),
    ("binaries", Section::Binaries),
    ("binary", Section::Binaries),
    ("bin", Section::Binaries),
    ("semi-continuous", Section::Unsupported("a semi-continuous variable")),
    ("semis", Section::Unsupported("a semi-continuous variable")),
    ("semi", Section::Unsupported("a semi-continuous variable")),
    ("sos", Section::Unsupported("special ordered sets")),
    ("pwlobj", Section::Unsupported("a piecewise-linear objective")),
    ("user cuts", Section::Unsupported("user cuts")),
    ("end", Section::End),
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Number(f64),
    Name,
    /// A name with the colon after it; the token's text is the name.
    Label,
    Sign(f64),
    Times,
    Relation(Relation),
    Section(Section),
    EndOfFile,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// The blanks and comments before it.
    pub gap: &'a str,
    pub starts_line: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Tokens<'a> {
    text: &'a str,
    position: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, position: 0 }
    }

    pub fn next(&mut self) -> Result<Token<'a>, Fault<'a>> {
        let gap_start = self.position;
        let starts_line = self.skip_gap() || gap_start == 0;
        let (gap, rest) = self.text[gap_start..].split_at(self.position - gap_start);
        let (kind, length) = match rest.as_bytes() {
            [] => {
                let text = Fault::at_end(self.text, "").at;
                return Ok(Token { kind: Kind::EndOfFile, text, gap, starts_line: true });
            }
            [b'-', b'>', ..] => {
                return Err(Fault::unsupported(&rest[..2], "an indicator constraint"));
            }
            [b'[' | b'^', ..] => return Err(Fault::unsupported(&rest[..1], "a quadratic term")),
            [b'+', ..] => (Kind::Sign(1.0), 1),
            [b'-', ..] => (Kind::Sign(-1.0), 1),
            [b'*', ..] => (Kind::Times, 1),
            [b'<', b'=', ..] | [b'=', b'<', ..] => (Kind::Relation(Relation::AtMost), 2),
            [b'>', b'=', ..] | [b'=', b'>', ..] => (Kind::Relation(Relation::AtLeast), 2),
            [b'=', b'=', ..] => (Kind::Relation(Relation::Equal), 2),
            [b'<', ..] => (Kind::Relation(Relation::AtMost), 1),
            [b'>', ..] => (Kind::Relation(Relation::AtLeast), 1),
            [b'=', ..] => (Kind::Relation(Relation::Equal), 1),
            [b'0'..=b'9' | b'.', ..] if !(starts_line && is_label(rest)) => number(rest)?,
            _ => word(rest, starts_line, !gap.is_empty() && !gap.ends_with('\n'))?,
        };
        self.position += length;
        if kind == Kind::Label {
            self.position += rest[length..].find(':').map_or(0, |colon| colon + 1);
        }
        Ok(Token { kind, text: &rest[..length], gap, starts_line })
    }

    /// Whether a line ended in the gap.
    fn skip_gap(&mut self) -> bool {
        let mut line_ended = false;
        loop {
            let rest = &self.text.as_bytes()[self.position..];
            self.position += match rest {
                [b'\\', ..] => memchr::memchr(b'\n', rest).unwrap_or(rest.len()),
                [blank, ..] if blank.is_ascii_whitespace() => {
                    line_ended |= *blank == b'\n';
                    1
                }
                // A no-break space, as text pasted from a web page has.
                [0xc2, 0xa0, ..] => 2,
                _ => return line_ended,
            };
        }
    }
}

fn number(rest: &str) -> Result<(Kind, usize), Fault<'_>> {
    let bytes = rest.as_bytes();
    let run = |from: usize, within: fn(&u8) -> bool| {
        from + bytes[from..].iter().take_while(|byte| within(byte)).count()
    };
    let mut length = run(0, |byte| matches!(byte, b'0'..=b'9' | b'.' | b','));
    match bytes[length..] {
        [b'e' | b'E', b'0'..=b'9', ..] => length = run(length + 1, u8::is_ascii_digit),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => length = run(length + 2, u8::is_ascii_digit),
        _ => {}
    }
    if let [b'.' | b',' | b'_' | b'\'', b'0'..=b'9', ..] = bytes[length..] {
        return Err(number::not_a_number(&rest[..run(length + 1, u8::is_ascii_digit)]));
    }
    Ok((Kind::Number(number::parse(&rest[..length])?), length))
}

fn word(rest: &str, starts_line: bool, indented: bool) -> Result<(Kind, usize), Fault<'_>> {
    let length = name_length(rest);
    let (word, after) = rest.split_at(length);
    if length == 0 || word.starts_with(['/', ',', ';', ']']) {
        return Err(stray_character(rest));
    }
    if starts_line && let Some((section, length)) = section(rest, word, indented) {
        return Ok((Kind::Section(section), length));
    }
    let kind = if skip_blanks(after).starts_with(':') {
        Kind::Label
    } else if word.eq_ignore_ascii_case("nan") {
        return Err(number::not_a_number(word));
    } else {
        let infinity = Kind::Number(f64::INFINITY);
        keyword(word, &[("inf", infinity), ("infinity", infinity)]).unwrap_or(Kind::Name)
    };
    Ok((kind, length))
}

/// A keyword opens a section at the start of a line, unless the line goes on to use it as a name.
fn section(rest: &str, word: &str, indented: bool) -> Option<(Section, usize)> {
    let objective = maximizes(word).map(|maximize| (Section::Objective { maximize }, word.len()));
    let (section, length) = objective.or_else(|| {
        SECTIONS.iter().find_map(|&(phrase, section)| Some((section, phrase_length(rest, phrase)?)))
    })?;
    let after = skip_blanks(&rest[length..]);
    if let Some(beyond) = after.strip_prefix(':') {
        let is_heading = length > word.len() || !indented && skip_blanks(beyond).starts_with('\n');
        return is_heading.then_some((section, rest.len() - beyond.len()));
    }
    let takes_terms = matches!(section, Section::Objective { .. } | Section::Constraints);
    let is_name = after.starts_with(['<', '>', '='])
        || after.starts_with(['+', '-']) && indented && !takes_terms
        || phrase_length(after, "free").is_some();
    (!is_name).then_some((section, length))
}

/// The length of `phrase` at the start of `text`, in any case and with any blanks between words.
fn phrase_length(text: &str, phrase: &str) -> Option<usize> {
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

/// Whether the reader could take `name` for a keyword, or for the start of one.
pub(in crate::format) fn is_reserved(name: &str) -> bool {
    let starts = SECTIONS.iter().filter_map(|(phrase, _)| phrase.split(' ').next());
    starts.chain(["free", "int", "to", "that"]).any(|word| word.eq_ignore_ascii_case(name))
        || maximizes(name).is_some()
}

fn is_label(rest: &str) -> bool {
    skip_blanks(&rest[name_length(rest)..]).starts_with(':')
}

fn skip_blanks(text: &str) -> &str {
    text.trim_start_matches([' ', '\t', '\r', '\u{a0}'])
}

fn name_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let mut length = 0;
    loop {
        length += match bytes[length..] {
            [] | [..=b' ' | b'+' | b'-' | b'*' | b'^' | b'<' | b'>' | b'=' | b':' | b'\\', ..] => {
                return length;
            }
            [b'[', ..] if length == 0 => return 0,
            [b'[', ..] => index_length(&bytes[length..], b']'),
            [b'(', ..] if length > 0 => index_length(&bytes[length..], b')'),
            // A no-break space, a dash, a minus sign, or a typeset inequality.
            [0xc2, 0xa0, ..] | [0xe2, 0x80, 0x93, ..] | [0xe2, 0x88, 0x92, ..] => return length,
            [0xe2, 0x89, 0xa4 | 0xa5, ..] => return length,
            _ => 1,
        };
    }
}

/// Operators belong to a name inside brackets that close before any blank: `stock[t-1]`.
fn index_length(bytes: &[u8], closer: u8) -> usize {
    let mut inside = bytes.iter().take(MAX_INDEX_BYTES).take_while(|&&byte| byte > b' ');
    inside.position(|&byte| byte == closer).map_or(1, |position| position + 1)
}

#[cold]
fn stray_character(rest: &str) -> Fault<'_> {
    let at = &rest[..rest.ceil_char_boundary(1)];
    let hint = match at {
        ";" => "; CPLEX LP has no semicolons, so this may be lp_solve's format",
        "/" => "; write a fraction as a decimal number, and start a comment with `\\`",
        "\u{2212}" | "\u{2013}" => "; write the minus sign as a plain `-`",
        "≤" | "≥" => "; write `<=` or `>=`",
        _ => "",
    };
    Fault::new(at, format!("expected a number, a name or an operator, found {}{hint}", quoted(at)))
}
