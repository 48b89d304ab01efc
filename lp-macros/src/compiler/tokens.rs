//! Reading token trees, and quoting them in messages.

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenTree};

/// The two ends of a run of tokens. Stable Rust cannot join spans, but it underlines a whole
/// expression that starts at one and ends at the other.
#[derive(Clone, Copy)]
pub struct Extent {
    pub first: Span,
    pub last: Span,
}

impl Extent {
    pub fn at(span: Span) -> Self {
        Self { first: span, last: span }
    }

    pub fn of(tokens: &[TokenTree]) -> Self {
        let span = |token: Option<&TokenTree>| token.map_or_else(Span::call_site, TokenTree::span);
        Self { first: span(tokens.first()), last: span(tokens.last()) }
    }
}

/// A place in a run of tokens.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    tokens: &'a [TokenTree],
    position: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: &'a [TokenTree]) -> Self {
        Self { tokens, position: 0 }
    }

    pub fn rest(&self) -> &'a [TokenTree] {
        &self.tokens[self.position..]
    }

    pub fn is_at_end(&self) -> bool {
        self.rest().is_empty()
    }

    pub fn peek(&self, ahead: usize) -> Option<&'a TokenTree> {
        self.rest().get(ahead)
    }

    /// Passes `count` tokens, or as many as there are, and returns them.
    pub fn take(&mut self, count: usize) -> &'a [TokenTree] {
        let taken = &self.rest()[..count.min(self.rest().len())];
        self.position += taken.len();
        taken
    }

    /// The tokens passed since `start`.
    pub fn since(&self, start: Self) -> &'a [TokenTree] {
        &self.tokens[start.position..self.position]
    }

    /// The token just passed, if there is one.
    pub fn previous(&self) -> &'a [TokenTree] {
        &self.tokens[self.position.saturating_sub(1)..self.position]
    }

    /// The next token or, at the end, the last: what to blame for something that is missing.
    pub fn here(&self) -> &'a [TokenTree] {
        if self.is_at_end() { self.previous() } else { &self.rest()[..1] }
    }

    /// Whether the punctuation `operator` comes next.
    pub fn sees(&self, operator: &str) -> bool {
        operator.chars().enumerate().all(|(place, character)| {
            matches!(self.peek(place), Some(TokenTree::Punct(punct))
                if punct.as_char() == character
                    && (place + 1 == operator.len() || punct.spacing() == Spacing::Joint))
        })
    }

    pub fn eat(&mut self, operator: &str) -> bool {
        self.sees(operator) && !self.take(operator.len()).is_empty()
    }

    pub fn ident(&self) -> Option<&'a Ident> {
        match self.peek(0)? {
            TokenTree::Ident(ident) => Some(ident),
            _ => None,
        }
    }

    pub fn sees_word(&self, word: &str) -> bool {
        self.ident().is_some_and(|ident| ident == word)
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.sees_word(word) && !self.take(1).is_empty()
    }

    pub fn group(&self, delimiter: Delimiter) -> Option<&'a Group> {
        match self.peek(0)? {
            TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
            _ => None,
        }
    }

    /// The cursor `count` tokens on.
    pub fn skip(mut self, count: usize) -> Self {
        self.take(count);
        self
    }

    /// Whether the next token is on a later line than the one just passed.
    pub fn is_at_line_start(&self) -> bool {
        let (previous, next) =
            (self.previous().first().and_then(place), self.peek(0).and_then(place));
        previous.zip(next).is_some_and(|(previous, next)| previous.end().line() < next.line())
    }
}

/// The span with its file and line. Under the fuzzer there is no compiler to ask for them.
pub fn located(span: Span) -> Option<proc_macro::Span> {
    proc_macro::is_available().then(|| span.unwrap())
}

fn place(token: &TokenTree) -> Option<proc_macro::Span> {
    located(token.span())
}

pub fn inside(group: &Group) -> Vec<TokenTree> {
    group.stream().into_iter().collect()
}

pub fn is_punct(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}

pub fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
}

/// The token as a name, unless it is a keyword or no word at all.
pub fn as_name(token: &TokenTree) -> Option<Ident> {
    matches!(token, TokenTree::Ident(_)).then(|| syn::parse2(token.clone().into()).ok())?
}

/// Turns each `x[i, j]` into `x[(i, j)]`, which is Rust. The input of other macros stays as it is.
pub fn with_tuple_indices(tokens: impl IntoIterator<Item = TokenTree>) -> Vec<TokenTree> {
    let mut output: Vec<TokenTree> = Vec::new();
    for token in tokens {
        let is_macro_input = matches!(&output[..], [.., name, bang]
            if is_punct(bang, '!') && as_name(name).is_some());
        let (TokenTree::Group(group), false) = (&token, is_macro_input) else {
            output.push(token);
            continue;
        };
        let mut contents = with_tuple_indices(group.stream());
        let is_index = group.delimiter() == Delimiter::Bracket
            && contents.iter().any(|token| is_punct(token, ','))
            && !contents.iter().any(|token| is_word(token, "in"))
            && output.last().is_some_and(can_be_indexed);
        if is_index {
            let span = Span::mixed_site().located_at(group.span());
            contents = vec![regroup(Delimiter::Parenthesis, contents, span)];
        }
        output.push(regroup(group.delimiter(), contents, group.span()));
    }
    output
}

fn can_be_indexed(token: &TokenTree) -> bool {
    match token {
        TokenTree::Group(group) => group.delimiter() != Delimiter::Brace,
        TokenTree::Ident(_) => as_name(token).is_some(),
        TokenTree::Literal(_) => true,
        TokenTree::Punct(punct) => punct.as_char() == '?',
    }
}

fn regroup(delimiter: Delimiter, contents: Vec<TokenTree>, span: Span) -> TokenTree {
    let mut group = Group::new(delimiter, contents.into_iter().collect());
    group.set_span(span);
    group.into()
}

/// The characters of a quotation that leave room for the rest of a message.
const LONGEST_QUOTATION: usize = 48;

/// Tokens as the user wrote them, on one line and cut short.
pub fn text(tokens: &[TokenTree]) -> String {
    let mut text = String::new();
    let mut end = None;
    for token in tokens {
        let Some(span) = place(token) else {
            text += &format!(" {token}");
            continue;
        };
        if end.is_some_and(|end| end != (span.line(), span.column())) {
            text.push(' ');
        }
        text += &span.source_text().unwrap_or_else(|| token.to_string());
        end = Some((span.end().line(), span.end().column()));
    }
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    match text.char_indices().nth(LONGEST_QUOTATION) {
        Some((cut, _)) => format!("{}...", &text[..cut]),
        None => text,
    }
}
