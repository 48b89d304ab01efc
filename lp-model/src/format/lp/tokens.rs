//! Splits an LP file into numbers, names, operators and section keywords.

use super::FREE_ROW;
use super::keywords::{Section, heading, phrase_length};
use crate::format::draft::keyword;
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
            _ => word(rest, starts_line, gap)?,
        };
        self.position += length;
        if kind == Kind::Label {
            self.position += rest[length..].find(':').map_or(0, |colon| colon + 1);
        }
        Ok(Token { kind, text: &rest[..length], gap, starts_line })
    }

    /// Passes a `Problem` heading at the start of the file, and returns the name under it.
    pub fn problem_name(&mut self) -> Option<&'a str> {
        let mut ahead = *self;
        ahead.skip_gap();
        let rest = &self.text[ahead.position..];
        let length = ["problem", "prob"].iter().find_map(|word| phrase_length(rest, word))?;
        ahead.position =
            self.text.len() - skip_blanks(&rest[length..]).trim_start_matches(':').len();
        *self = ahead;
        let on_own_line = ahead.skip_gap();
        if on_own_line && matches!(self.clone().next(), Ok(Token { kind: Kind::Section(_), .. })) {
            return Some("");
        }
        let name = self.text[ahead.position..].split(['\n', '\\']).next()?;
        self.position = ahead.position + name.len();
        Some(name.trim())
    }

    /// Whether a line ended in the gap.
    fn skip_gap(&mut self) -> bool {
        let mut line_ended = false;
        loop {
            let rest = &self.text.as_bytes()[self.position..];
            self.position += match rest {
                [b'\\', ..] if rest.starts_with(FREE_ROW.as_bytes()) => FREE_ROW.len(),
                [b'\\', ..] => {
                    let length = comment_length(rest);
                    line_ended |= rest[..length].contains(&b'\n');
                    length
                }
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

/// A comment ends with its line, or with a later one if `\*` opens it and `*\` closes it there.
///
/// The closing mark must be the next backslash, so a banner of stars hides nothing below it.
fn comment_length(rest: &[u8]) -> usize {
    let first_end = memchr::memchr(b'\n', rest).unwrap_or(rest.len());
    if !rest.starts_with(b"\\*") {
        return first_end;
    }
    match memchr::memchr(b'\\', &rest[1..]).map(|at| at + 1) {
        Some(at) if at > first_end && rest[at - 1] == b'*' => at + 1,
        _ => first_end,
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

fn word<'a>(rest: &'a str, starts_line: bool, gap: &str) -> Result<(Kind, usize), Fault<'a>> {
    let length = name_length(rest);
    let (word, after) = rest.split_at(length);
    // CPLEX lets a name start with these marks. Alone, or before a digit, they are mistakes.
    let is_stray = match word.as_bytes() {
        [] | [b']', ..] | [b',' | b';' | b'/'] | [b',' | b';' | b'/', b'0'..=b'9' | b'/', ..] => {
            true
        }
        [b'/', ..] => gap.is_empty(),
        _ => false,
    };
    if is_stray {
        return Err(stray_character(rest));
    }
    let indented = !gap.is_empty() && !gap.ends_with('\n');
    if starts_line && let Some((section, length)) = heading(rest, word, indented) {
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

fn is_label(rest: &str) -> bool {
    skip_blanks(&rest[name_length(rest)..]).starts_with(':')
}

pub(super) fn skip_blanks(text: &str) -> &str {
    text.trim_start_matches([' ', '\t', '\r', '\u{a0}'])
}

pub(super) fn name_length(text: &str) -> usize {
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
