//! Finds names such as `new-york`, which some programs write and the format reads as a difference.

use rustc_hash::FxHashSet;

use crate::format::error::{Fault, quoted};
use crate::format::lp::tokens::{Kind, Token, Tokens};

/// A warning about the first hyphenated word that has a part which the file never uses alone.
pub(super) fn warning<'a>(text: &'a str, mut tokens: Tokens<'a>) -> Option<Fault<'a>> {
    let (mut alone, mut hyphenated) = (FxHashSet::default(), Vec::new());
    let mut next = tokens.next().ok()?;
    while next.kind != Kind::EndOfFile {
        let (start, mut parts) = (next.text, vec![next]);
        next = tokens.next().ok()?;
        if parts[0].kind != Kind::Name {
            continue;
        }
        let mut ahead = tokens;
        while next.kind == Kind::Sign(-1.0)
            && next.gap.is_empty()
            && let Some(part) = ahead.next().ok().filter(is_part)
        {
            parts.push(part);
            next = ahead.next().ok()?;
            tokens = ahead;
        }
        // A file that puts no blanks around its other operators means a difference here too.
        if parts.len() > 1 && !next.gap.is_empty() {
            hyphenated.push((start, parts));
        } else {
            alone.extend(parts.iter().map(|part| part.text));
        }
    }
    let is_never_alone = |part: &Token| part.kind == Kind::Name && !alone.contains(part.text);
    let (start, parts) = hyphenated.iter().find(|(_, parts)| parts.iter().any(is_never_alone))?;
    let offset = start.as_ptr().addr() - text.as_ptr().addr();
    let length = parts.iter().map(|part| part.text.len() + 1).sum::<usize>() - 1;
    let word = &text[offset..offset + length];
    let message = "is read as a difference, since a name cannot hold a hyphen in LP format; \
                   if it is one name, rename it or use MPS";
    Some(Fault::new(word, format!("{} {message}", quoted(word))))
}

fn is_part(token: &Token) -> bool {
    token.gap.is_empty() && matches!(token.kind, Kind::Name | Kind::Number(_))
}
