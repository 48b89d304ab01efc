//! Errors and warnings that point at a place in a file.

use std::fmt;
use std::io;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// How much of a line is shown on each side of the fault, and of the fault itself.
const SHOWN_BYTES: usize = 60;

/// A complaint about `at`, which is a slice of the text being read.
#[derive(Debug)]
pub(super) struct Fault<'a> {
    pub kind: FileErrorKind,
    pub at: &'a str,
    pub message: String,
}

impl<'a> Fault<'a> {
    pub fn new(at: &'a str, message: impl Into<String>) -> Self {
        Self { kind: FileErrorKind::Invalid, at, message: message.into() }
    }

    pub fn unsupported(at: &'a str, what: &str) -> Self {
        let message = format!("{what} cannot be read: only linear programs are supported");
        Self { kind: FileErrorKind::Unsupported, at, message }
    }

    pub fn several_objectives(at: &'a str) -> Self {
        let message = "this is a multi-objective model, and only one objective can be read; \
                       keep one of them, or write their weighted sum";
        Self { kind: FileErrorKind::Unsupported, at, message: message.into() }
    }

    /// A warning about a variable that only its bounds or its type name.
    pub fn unused_variable(name: &'a str) -> Self {
        let message = "is in no row and not in the objective; is it misspelt?";
        Self::new(name, format!("{} {message}", quoted(name)))
    }

    /// A fault just after the last thing in `text`.
    pub fn at_end(text: &'a str, message: impl Into<String>) -> Self {
        let end = text.trim_end().len();
        Self::new(&text[end..end], message)
    }
}

/// A word of the file as a message shows it: in backticks, short, and harmless to a terminal.
pub(super) fn quoted(word: &str) -> String {
    let shown = &word[..word.floor_char_boundary(SHOWN_BYTES)];
    let mut quoted = String::from("`");
    for letter in shown.chars() {
        match letter {
            '\'' | '"' | '\\' => quoted.push(letter),
            _ => quoted.extend(letter.escape_debug()),
        }
    }
    quoted + if shown.len() < word.len() { "...`" } else { "`" }
}

/// Ends a warning that also holds in `count` other places.
pub(super) fn and_more(count: usize) -> String {
    if count == 0 { String::new() } else { format!(" (and so for {count} more)") }
}

/// The broad cause of a [`FileError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FileErrorKind {
    /// The system could not read or write the file.
    Io(io::ErrorKind),
    /// The file breaks the rules of its format, or does not fit the model.
    Invalid,
    /// The file holds more than a linear program, or the model holds what the format cannot.
    Unsupported,
    /// The file has integer variables, and the reader was told to
    /// [refuse](super::Reader::refuse_integers) them.
    Integer,
    /// The file is past a limit on size, or memory ran out.
    TooLarge,
}

/// Why a file could not be read or written.
///
/// It displays as `FILE:LINE: message`, followed by the line with the fault underlined.
#[derive(Clone)]
pub struct FileError {
    kind: FileErrorKind,
    remark: Box<Remark>,
}

impl FileError {
    pub(super) fn new(kind: FileErrorKind, file: &str, message: impl Into<String>) -> Self {
        Self { kind, remark: Box::new(Remark::about_file(file, message.into())) }
    }

    pub(super) fn io(file: &str, action: &str, error: &io::Error) -> Self {
        Self::new(FileErrorKind::Io(error.kind()), file, format!("cannot {action}: {error}"))
    }

    pub(super) fn located(file: &str, text: &str, fault: Fault<'_>) -> Self {
        Self { kind: fault.kind, remark: Box::new(Remark::located(file, text, fault)) }
    }

    pub(super) fn on_line(mut self, line: usize) -> Self {
        self.remark.line = Some(line);
        self
    }

    /// The broad cause.
    pub fn kind(&self) -> FileErrorKind {
        self.kind
    }

    /// The line of the fault, counted from 1, unless it concerns the whole file.
    pub fn line(&self) -> Option<usize> {
        self.remark.line
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.remark.message
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.remark.fmt(out)
    }
}

// `main` and `unwrap` show errors through `Debug`, and the excerpt is what their reader needs.
impl fmt::Debug for FileError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for FileError {}

/// A place where a file could mean two things, or what other programs will misread in one.
///
/// It displays like a [`FileError`].
#[derive(Clone, Debug)]
pub struct FileWarning(Remark);

impl FileWarning {
    pub(super) fn about_file(file: &str, message: String) -> Self {
        Self(Remark::about_file(file, message))
    }

    pub(super) fn located(file: &str, text: &str, fault: Fault<'_>) -> Self {
        Self(Remark::located(file, text, fault))
    }

    /// The line concerned, counted from 1, unless the warning concerns the whole file.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// The warning without its place.
    pub fn message(&self) -> &str {
        &self.0.message
    }
}

impl fmt::Display for FileWarning {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

#[derive(Clone, Debug)]
struct Remark {
    file: String,
    line: Option<usize>,
    message: String,
    /// The line, shortened, and the part of it to underline.
    excerpt: Option<(String, Range<usize>)>,
}

impl Remark {
    fn about_file(file: &str, message: String) -> Self {
        Self { file: file.to_owned(), line: None, message, excerpt: None }
    }

    fn located(file: &str, text: &str, fault: Fault<'_>) -> Self {
        let mut remark = Self::about_file(file, fault.message);
        let start = fault.at.as_ptr().addr().wrapping_sub(text.as_ptr().addr());
        if let Some((before, after)) = text.split_at_checked(start) {
            remark.line = Some(1 + memchr::memchr_iter(b'\n', before.as_bytes()).count());
            remark.excerpt =
                Some(excerpt(before, after, fault.at.len())).filter(|it| !it.0.is_empty());
        }
        remark
    }
}

fn excerpt(before: &str, after: &str, marked: usize) -> (String, Range<usize>) {
    let before = before.rsplit('\n').next().unwrap_or_default();
    let after = after.split('\n').next().unwrap_or_default().trim_end();
    let head = &before[before.ceil_char_boundary(before.len().saturating_sub(SHOWN_BYTES))..];
    let (mark, rest) = after.split_at(after.floor_char_boundary(marked.min(SHOWN_BYTES)));
    let tail = &rest[..rest.floor_char_boundary(SHOWN_BYTES)];
    let cut = |shown: &str, whole: &str| if shown.len() < whole.len() { "..." } else { "" };
    let clean = |part: &str| part.replace(char::is_control, " ");
    let (head, mark) = (cut(head, before).to_owned() + &clean(head), clean(mark));
    let span = head.len()..head.len() + mark.len();
    (head + &mark + &clean(tail) + cut(tail, rest), span)
}

impl fmt::Display for Remark {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(line) = self.line else { return write!(out, "{}: {}", self.file, self.message) };
        write!(out, "{}:{line}: {}", self.file, self.message)?;
        let Some((source, span)) = &self.excerpt else { return Ok(()) };
        let underline = AnnotationKind::Primary.span(span.clone());
        let snippet = Snippet::source(source).line_start(line).annotation(underline);
        let group = Group::with_level(Level::ERROR).element(snippet);
        let drawn = Renderer::plain().term_width(4 * SHOWN_BYTES).render(&[group]);
        write!(out, "\n{}", drawn.trim_end())
    }
}
